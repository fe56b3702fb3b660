//! Holds the rule files that have been opened or saved during this visit. They stand in for the program's folder, in
//! which a terminal would find the file that an `extends` line or an extension names.

use std::collections::BTreeMap;
use std::path::Path;

use mapsto::hosting::FileStamp;

#[derive(Default)]
pub struct Folder {
    /// Each file's text and the number of its version, by its name in lower case.
    files: BTreeMap<String, (String, u64)>,
    versions: u64,
}

impl Folder {
    pub fn put(&mut self, name: &str, text: &str) {
        self.versions += 1;
        self.files.insert(name.to_lowercase(), (text.to_owned(), self.versions));
    }

    pub fn names(&self) -> Vec<&str> {
        self.files.keys().map(String::as_str).collect()
    }

    pub fn text(&self, path: &Path) -> Option<&str> {
        self.file(path).map(|(text, _)| text.as_str())
    }

    pub fn stamp(&self, path: &Path) -> Option<FileStamp> {
        self.file(path).map(|(text, version)| FileStamp {
            modified: None,
            length: text.len() as u64,
            inode: Some(*version),
        })
    }

    fn file(&self, path: &Path) -> Option<&(String, u64)> {
        self.files.get(&path.file_name()?.to_string_lossy().to_lowercase())
    }
}
