//! Each front end's names for the settings that the library's messages speak of.

use crate::error::Setting;

/// Each setting with its option in the command, and its keyword in Python.
const NAMES: [(Setting, &str, &str); 9] = [
    (Setting::Tolerance, "--tol", "tol"),
    (Setting::AbsoluteTolerance, "--atol", "atol"),
    (Setting::MaxEvaluations, "--max-evaluations", "max_evaluations"),
    (Setting::Margin, "--margin", "margin"),
    (Setting::Degree, "--degree", "degree"),
    (Setting::Samples, "--samples", "samples"),
    (Setting::Method, "--method", "method"),
    (Setting::PerBody, "--per-body", "per_body"),
    (Setting::Smooth, "--smooth", "smooth"),
];

/// Where a message is shown.
#[derive(Clone, Copy)]
pub enum FrontEnd {
    /// The `cubature` command.
    Command,
    /// The Python package.
    Python,
}

impl FrontEnd {
    /// A `message` of the library, with this front end's names for the settings in it. An error comes with its source.
    pub fn worded(self, message: impl std::fmt::Display) -> String {
        NAMES.iter().fold(format!("{message:#}"), |message, (setting, option, keyword)| {
            let with_name = |rest: &str| match (self, rest.strip_prefix(" = ")) {
                (Self::Command, Some(value)) if value.starts_with('"') => {
                    format!("{option} {}", value.replacen('"', "", 2))
                }
                (Self::Command, Some(value)) => format!("{option} {value}"),
                (Self::Command, None) => format!("{option}{rest}"),
                (Self::Python, Some(value)) => format!("{keyword}={value}"),
                (Self::Python, None) => format!("`{keyword}`{rest}"),
            };
            let setting = setting.to_string();
            let mut parts = message.split(&setting);
            parts.next().map(String::from).into_iter().chain(parts.map(with_name)).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_names_its_own_options() {
        let message = format!(
            "loosen {}, or try {} = 0.5 in `margin` or {} = \"lean\"",
            Setting::Tolerance,
            Setting::Margin,
            Setting::Method
        );
        assert_eq!(
            FrontEnd::Command.worded(&message),
            "loosen --tol, or try --margin 0.5 in `margin` or --method lean"
        );
        assert_eq!(
            FrontEnd::Python.worded(&message),
            "loosen `tol`, or try margin=0.5 in `margin` or method=\"lean\""
        );
    }
}
