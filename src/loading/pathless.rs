//! Names the rule files that have no path: those that come in a link or a draft, and those of a new language.

use crate::rule_file::EXTENSION;
use crate::source::Source;

const FOLDER: &str = "<no path>/";

/// Makes a rule file without a path. `position` is its place among the language's files. Each place gets a folder of its
/// own, since a file may extend another file of the same name.
pub fn pathless_file(position: usize, stem: &str, text: &str) -> Source {
    Source::new(&format!("{FOLDER}{position}/{stem}.{EXTENSION}"), text)
}

pub fn is_pathless(file_name: &str) -> bool {
    file_name.starts_with(FOLDER)
}
