//! One word for one thing: no two types of the crate have the same name.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 3] = ["src", "domains", "kernels"];
const KEYWORDS: [&str; 5] = ["struct", "enum", "union", "trait", "type"];

/// The Rust files at or under `path`, other than those of unit tests.
fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| sources(entry.unwrap().path())).collect()
    } else if path.extension().is_some_and(|end| end == "rs") && !path.ends_with("tests.rs") {
        vec![path]
    } else {
        vec![]
    }
}

/// The type that a `line` declares at the top level of its file.
fn declared(line: &str) -> Option<&str> {
    let line = match line.strip_prefix("pub(") {
        Some(restricted) => restricted.split_once(") ")?.1,
        None => line.trim_start_matches("pub "),
    };
    let (keyword, rest) = line.trim_start_matches("unsafe ").split_once(' ')?;
    let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    KEYWORDS.contains(&keyword).then_some(name)
}

/// Each experiment has these two types, by the convention of the macro that lists them.
fn is_conventional(name: &str, file: &Path) -> bool {
    file.starts_with("src/report/experiment") && ["Settings", "Findings"].contains(&name)
}

#[test]
fn no_two_types_share_a_name() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files: Vec<_> = FOLDERS.iter().flat_map(|folder| sources(root.join(folder))).collect();
    files.sort();
    let (mut homes, mut clashes) = (HashMap::new(), vec![]);
    for path in &files {
        let (text, file) = (fs::read_to_string(path).unwrap(), path.strip_prefix(root).unwrap());
        for name in text.lines().filter_map(declared).filter(|name| !is_conventional(name, file)) {
            let home = *homes.entry(name.to_owned()).or_insert(file);
            if home != file {
                clashes.push(format!("`{name}` is in {} and {}", home.display(), file.display()));
            }
        }
    }
    assert!(homes.contains_key("Cubature"), "the declarations were not found");
    assert!(clashes.is_empty(), "give each type a name of its own:\n{}", clashes.join("\n"));
}
