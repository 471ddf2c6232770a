//! What the command and the Python package share: the meaning of their options and their warnings.
//! Not part of the library's interface.

mod field;
mod integral;
mod options;
mod subject;
mod wording;

pub use field::FittedField;
pub use integral::{integrate, remarks_on_integral};
pub use options::{FitOptions, parse_formula, warning_on_rule};
pub use subject::{Request, Subject, certify_file, read_rule, registry};
pub use wording::FrontEnd;

/// Something to tell the user.
pub enum Remark {
    /// It may be left unsaid.
    Note(String),
    /// It must be shown.
    Warning(String),
}

/// Hears the remarks.
pub type Listener<'a> = &'a dyn Fn(Remark);
