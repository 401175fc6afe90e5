//! The layers of `docs/architecture.md` point one way.

use std::{fs, path::Path};

/// A module may use those of its own row and of the rows above.
const LAYERS: &[&[&str]] = &[
    &["characters", "encoding", "limits", "severity", "wording"],
    &["schema"],
    &["syntax"],
    &["fix", "model"],
    &["geometry", "highlight"],
    &["files", "reading"],
    &["job"],
    &["source"],
    &["rules"],
    &["diagnostic", "manual", "settings"],
    &["checker"],
    &["explain", "format", "ide", "picture", "trace"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&module))
}

/// The lines under `path` that are no comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn no_module_uses_a_later_layer() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for rest in code(&path).split("crate::").skip(1) {
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(layer(used).is_some_and(|used| used <= own), "{module} uses `{used}`");
        }
    }
}
