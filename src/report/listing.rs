//! The code and the settings that stand beside each figure and table, as highlighted HTML.

use super::source::{ReportSource, SETTINGS};
use crate::report::experiment::{Experiment, SHARED};
use serde::Serialize;
use serde_json::Value;
use synoptic::TokOpt;

/// An experiment's listing starts here. Before it are only imports and the lists of fields.
const RUN: &str = "pub(super) fn run";
const TESTS: &str = "#[cfg(test)]";

#[derive(Serialize)]
pub(super) struct CodeListing {
    path: String,
    /// The line of the file at which the code starts.
    line: usize,
    code: String,
    settings: Option<String>,
}

impl CodeListing {
    pub fn of(experiment: &Experiment, source: &ReportSource, settings: &Value) -> Self {
        let Experiment { name, code, .. } = experiment;
        let settings =
            section(source.text(SETTINGS), name).unwrap_or_else(|| format!("{settings:#}"));
        Self {
            settings: Some(highlighted(&settings, "yaml")),
            ..Self::cut(format!("src/report/experiment/{name}.rs"), code, RUN)
        }
    }

    /// The files that the experiments share, from the first item after their imports.
    pub fn shared() -> Vec<Self> {
        let cut = |&(path, code): &(&str, &str)| {
            let is_item =
                |line: &&str| ["///", "pub", "const"].iter().any(|start| line.starts_with(start));
            Self::cut(path.into(), code, code.lines().find(is_item).unwrap_or_default())
        };
        SHARED.iter().map(cut).collect()
    }

    /// The code from the line that begins with `start`, up to the tests.
    fn cut(path: String, code: &str, start: &str) -> Self {
        let skipped = code.lines().position(|line| line.starts_with(start)).unwrap_or(0);
        let lines: Vec<_> = code.lines().skip(skipped).take_while(|&line| line != TESTS).collect();
        Self {
            path,
            line: skipped + 1,
            code: highlighted(lines.join("\n").trim_end(), "rs"),
            settings: None,
        }
    }
}

/// The block of a YAML file under a top-level key, with its comments, if it is written as a block.
fn section(yaml: &str, key: &str) -> Option<String> {
    let heading = format!("{key}:");
    let mut lines = yaml.lines().skip_while(|line| !line.starts_with(&heading));
    let first = lines.next()?;
    let indented = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '-']));
    Some(std::iter::once(first).chain(indented).collect::<Vec<_>>().join("\n").trim_end().into())
}

/// Escaped text with a `<span>` for each token that `style.css` colours.
fn highlighted(text: &str, extension: &str) -> String {
    const TAB: usize = 4;
    const COLOURED: [&str; 7] =
        ["comment", "string", "keyword", "key", "digit", "function", "macro"];
    let Some(mut highlighter) = synoptic::from_extension(extension, TAB) else {
        return super::escape(text);
    };
    let lines: Vec<String> = text.lines().map(String::from).collect();
    highlighter.run(&lines);
    let token = |token: TokOpt| match token {
        TokOpt::Some(text, kind) if COLOURED.contains(&kind.as_str()) => {
            format!("<span class=\"{kind}\">{}</span>", super::escape(&text))
        }
        TokOpt::Some(text, _) | TokOpt::None(text) => super::escape(&text),
    };
    let line =
        |(k, line): (usize, &String)| highlighter.line(k, line).into_iter().map(token).collect();
    lines.iter().enumerate().map(line).collect::<Vec<String>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::experiment::ALL;

    #[test]
    fn each_listing_is_its_file_from_run_on() {
        for experiment in ALL {
            let listing = CodeListing::of(experiment, &ReportSource::built_in(), &Value::Null);
            let xml = format!("<pre>{}</pre>", listing.code);
            let document = roxmltree::Document::parse(&xml).unwrap();
            let text: String = document
                .descendants()
                .filter(|node| node.is_text())
                .filter_map(|node| node.text())
                .collect();
            assert!(
                text.starts_with(RUN) && experiment.code.contains(&text),
                "{}",
                experiment.name
            );
            assert!(
                listing.code.contains("class=\"keyword\"")
                    && listing.settings.unwrap().contains("class=\"key\"")
            );
        }
    }
}
