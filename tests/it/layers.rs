//! Checks the source against the layers that `docs/architecture.md` describes, by reading the paths that it imports.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The folders of `src/`. Each may use only those before it.
const LAYERS: [&str; 12] =
    ["source", "view", "ast", "machine", "lang", "stepper", "lesson", "export", "link", "tui", "terminal", "cli"];

/// Returns every file under a folder except the tests, each with its text up to any inline tests.
fn files_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        match path.file_stem().unwrap().to_str() {
            Some("tests") => {}
            _ if path.is_dir() => files.extend(files_in(&path)),
            _ => {
                let text = fs::read_to_string(&path).unwrap();
                files.push((path, text.split("mod tests {").next().unwrap().to_owned()));
            }
        }
    }
    files
}

fn source_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name)
}

/// Yields the names that follow `prefix` in a text.
fn names_after<'a>(prefix: &'a str, text: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn each_layer_uses_only_those_above_it() {
    for (index, name) in LAYERS.iter().enumerate() {
        for (path, text) in files_in(&source_folder(name)) {
            let below = names_after("crate::", &text).find(|used| LAYERS[index + 1..].contains(used));
            assert_eq!(below, None, "{}", path.display());
            let host_api =
                ["crossterm::", "clap::", "std::fs", "Instant::now"].into_iter().find(|word| text.contains(word));
            assert!(["terminal", "cli"].contains(name) || host_api.is_none(), "{} uses {host_api:?}", path.display());
        }
    }
}

#[test]
fn the_parts_of_the_interface_form_no_circle() {
    for folder in
        ["stepper", "tui", "tui/panes", "tui/draw", "tui/overlays", "tui/screens", "terminal"].map(source_folder)
    {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (path, text) in files_in(&folder) {
            let part =
                path.strip_prefix(&folder).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
            let prefix = if path.parent() == Some(&folder) { "super::" } else { "crate::tui::" };
            let used = names_after(prefix, &text).filter(|used| *used != part).map(str::to_owned);
            uses.entry(part.to_owned()).or_default().extend(used);
        }
        assert!(uses.values().any(|used| !used.is_empty()));
        while let Some(free) = uses.iter().find(|(_, used)| used.iter().all(|part| !uses.contains_key(part))) {
            uses.remove(&free.0.clone());
        }
        assert!(uses.is_empty(), "in {}: {uses:?}", folder.display());
    }
}
