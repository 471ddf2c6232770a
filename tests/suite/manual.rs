//! The examples in the README and in `docs/` are run as they are written.
//!
//! A `yaml` or `text` block that starts with `# NAME` is that file. In a `console` block, each line
//! that starts with `$` is run, and the lines after it are what it prints: numbers agree to nine
//! digits, and `…` stands for the rest. The Rust examples are doctests.

use crate::common::{Run, Sandbox, checkout};
use std::path::Path;
use std::process::Command;

/// The words of `text`, with the sign of an imaginary part joined to its number.
fn words(text: &str) -> Vec<String> {
    let text = text.replace(" + ", " ").replace(" - ", " -");
    text.split([' ', ',', '\n']).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn agrees(printed: &str, shown: &str) -> bool {
    let number = |word: &str| word.trim_end_matches('i').parse::<f64>().ok();
    let same = |(a, b): (&String, &String)| {
        a == b
            || number(a)
                .zip(number(b))
                .is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * b.abs() + 1e-13)
    };
    let (printed, shown) = (words(printed), words(shown.split('…').next().unwrap()));
    printed.len() >= shown.len() && printed.iter().zip(&shown).all(same)
}

fn run_examples(page: &str) {
    let sandbox = Sandbox::new();
    let text = std::fs::read_to_string(checkout().join(page)).unwrap();
    let path = format!(
        "{}:{}",
        Path::new(env!("CARGO_BIN_EXE_cubature")).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut commands = 0;
    for (language, body) in
        text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
    {
        if let ("yaml" | "text", Some(rest)) = (language, body.strip_prefix("# ")) {
            sandbox.write(rest.lines().next().unwrap(), body);
        }
        for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let run = Run::of(
                Command::new("sh")
                    .args(["-c", command])
                    .current_dir(sandbox.path(""))
                    .env("PATH", &path)
                    .env_remove("CUBATURE_PLUGINS"),
            );
            let printed = if shown.starts_with("error:") { run.err } else { run.succeeds().out };
            assert!(agrees(&printed, shown), "{page}: `{command}` printed\n{printed}");
            commands += 1;
        }
    }
    assert!(commands > 0);
}

#[test]
fn the_readme() {
    run_examples("README.md");
}

#[test]
fn the_tutorial() {
    run_examples("docs/tutorial.md");
}

#[test]
fn the_page_on_rules() {
    run_examples("docs/rules.md");
}

#[test]
fn the_page_on_many_shapes() {
    run_examples("docs/many.md");
}

#[test]
fn the_command_line_page() {
    run_examples("docs/command-line.md");
}

#[test]
fn the_plugins_page() {
    run_examples("docs/plugins.md");
}

#[test]
fn the_report_page() {
    run_examples("docs/report.md");
}

#[test]
fn the_fields_page() {
    run_examples("docs/fields.md");
}

#[test]
fn the_integrals_page() {
    run_examples("docs/integrals.md");
}

#[test]
fn the_certificates_page() {
    run_examples("docs/certificates.md");
}

#[test]
fn the_boundary_files_page() {
    run_examples("docs/boundary-files.md");
}
