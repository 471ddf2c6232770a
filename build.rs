//! Registers every `.rs` file in `domains/` and `kernels/`, lists the report's source, and records the commit.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A change in one of these compiles the crate anyway, so the commit is noted anew then. Git itself is not
/// watched, or every commit would compile the crate. `report` as a whole also holds the output.
const COMPILED: [&str; 5] = ["src", "domains", "kernels", "report/sections", "Cargo.toml"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    COMPILED.iter().for_each(|path| println!("cargo::rerun-if-changed={path}"));
    for (folder, object) in [("domains", "Boundary"), ("kernels", "Antiderivative")] {
        fs::write(out.join(format!("{folder}.rs")), registry(&root.join(folder), object)?)?;
    }
    fs::write(out.join("report.rs"), report_source(&root.join("report"))?)?;
    println!(
        "cargo::rustc-env=CUBATURE_COMMIT={}",
        commit(&root).unwrap_or_else(|| "unknown".into())
    );
    Ok(())
}

/// The files of `folder` that have one of the `extensions` and are not hidden, in order.
fn files(folder: &Path, extensions: &[&str]) -> std::io::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    files.retain(|file| {
        let is_hidden = file.file_name().unwrap_or_default().to_string_lossy().starts_with('.');
        !is_hidden && file.extension().is_some_and(|own| extensions.iter().any(|&one| own == one))
    });
    files.sort();
    Ok(files)
}

/// The list of the report's settings, claims and templates: each name with its text.
fn report_source(root: &Path) -> Result<String, Box<dyn std::error::Error>> {
    let mut entries = String::new();
    for folder in ["", "sections/"] {
        for file in files(&root.join(folder), &["yaml", "html", "css"])? {
            let name = format!("{folder}{}", file.file_name().unwrap_or_default().display());
            writeln!(entries, "({name:?}, include_str!({file:?})),")?;
        }
    }
    Ok(format!("&[\n{entries}]\n"))
}

/// A module for each file, and the list of their names, first doc lines and `build` functions.
fn registry(folder: &Path, object: &str) -> Result<String, Box<dyn std::error::Error>> {
    let (mut modules, mut entries) = (String::new(), String::new());
    for file in &files(folder, &["rs"])? {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let (module, name, source) =
            (stem.replace('-', "_"), stem.replace('_', "-"), fs::read_to_string(file)?);
        let summary =
            source.lines().find_map(|line| line.strip_prefix("//!")).unwrap_or_default().trim();
        writeln!(modules, "#[path = {file:?}]\nmod r#{module};\npub use r#{module}::*;")?;
        writeln!(
            entries,
            "({name:?}, {summary:?}, |parameters| Ok(Box::new(r#{module}::build(parameters)?))),"
        )?;
    }
    Ok(format!(
        "{modules}pub(crate) const BUILT_IN: &[crate::plugin::BuiltIn<dyn crate::{object}>] = &[\n{entries}];\n"
    ))
}

/// The commit that `cargo package` noted, or else that of the checkout.
fn commit(root: &Path) -> Option<String> {
    if let Ok(noted) = fs::read_to_string(root.join(".cargo_vcs_info.json")) {
        return Some(noted.split_once("\"sha1\"")?.1.split('"').nth(1)?.get(..12)?.into());
    }
    let git = |arguments: &[&str]| {
        let output = Command::new("git").args(arguments).current_dir(root).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    // Without this, a copy inside some other repository would take that one's commit.
    root.join(".git").exists().then_some(())?;
    let commit = git(&["rev-parse", "--short=12", "HEAD"])?;
    let changes = git(&[&["status", "--porcelain", "--"], &COMPILED[..]].concat())?;
    Some(if changes.is_empty() { commit } else { commit + " with changes" })
}
