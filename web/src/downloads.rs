//! Keeps copies of the files that were saved as downloads. A page is never told whether a download was refused or
//! cancelled, so the text stays in the browser's storage, and is listed with the drafts.

use std::rc::Rc;

use mapsto::hosting::{Download, Link, Program, Source};
use serde::{Deserialize, Serialize};

use crate::drafts::{Storage, time_in_key};

/// The prefix of the storage keys. It includes the version of the records' format.
const PREFIX: &str = "mapsto-download-1-";

#[derive(Serialize, Deserialize)]
struct DownloadRecord {
    /// A link with the program's name, language and options, and an empty text. It is empty for a rule file.
    blank: String,
    text: String,
    /// The file's name, if it is a rule file.
    #[serde(default)]
    rule_file: Option<String>,
    #[serde(default)]
    time: Option<u64>,
}

pub struct StoredCopy {
    pub key: String,
    pub name: String,
    pub text: String,
    pub time: u64,
    /// The program with an empty text, or `None` for a rule file.
    pub blank: Option<Program>,
}

pub struct Downloads {
    page_id: String,
    /// How many copies this page has made.
    count: u64,
}

impl Downloads {
    /// `page_id` must be unique to this page, and sort after the ids of earlier pages.
    pub fn new(page_id: &str) -> Self {
        Self { page_id: page_id.to_owned(), count: 0 }
    }

    /// Keeps a copy of a download, which replaces the copy that it was edited from, as saving a file again would. Returns
    /// whether the copy will outlast the page.
    pub fn keep(&mut self, storage: &dyn Storage, download: &Download) -> bool {
        let text = download.file.text();
        if text.is_empty() {
            return true;
        }
        let name = download.program.map_or(download.file.name(), Program::short_name);
        let is_replaced =
            |copy: &StoredCopy| copy.name == name && [text, download.previous_text].contains(&copy.text.as_str());
        let replaced: Vec<_> = all(storage).into_iter().filter(is_replaced).collect();

        self.count += 1;
        let key = format!("{PREFIX}{}-{:09}", self.page_id, self.count);
        let record = DownloadRecord {
            blank: download.program.map_or_else(String::new, |program| Link::to(with_text(program, "")).fragment()),
            text: text.to_owned(),
            rule_file: download.program.is_none().then(|| name.to_owned()),
            time: Some(storage.time()),
        };
        let is_stored = serde_json::to_string(&record).is_ok_and(|json| storage.set(&key, &json));
        for copy in replaced {
            // If the new copy could not be stored, an older stored copy is better than none.
            if is_stored || !storage.is_persistent(&copy.key) {
                storage.remove(&copy.key);
            }
        }
        is_stored
    }
}

/// Returns every page's copies.
pub fn all(storage: &dyn Storage) -> Vec<StoredCopy> {
    let read = |(key, json): (String, String)| {
        let DownloadRecord { blank, text, rule_file, time } = serde_json::from_str(&json).ok()?;
        let blank = if rule_file.is_none() { Some(Link::read(&blank).ok()?.program) } else { None };
        let name = rule_file.or_else(|| Some(blank.as_ref()?.short_name().to_owned()))?;
        Some(StoredCopy { time: time.unwrap_or_else(|| time_in_key(&key, PREFIX)), key, name, text, blank })
    };
    storage.items(PREFIX).into_iter().filter_map(read).collect()
}

/// Removes the copies of a text that is now known to be kept somewhere else.
pub fn forget(storage: &dyn Storage, text: &str) {
    for copy in all(storage).iter().filter(|copy| copy.text == text) {
        storage.remove(&copy.key);
    }
}

/// Whether closing the page would lose a copy.
pub fn are_at_risk(storage: &dyn Storage) -> bool {
    storage.items(PREFIX).keys().any(|key| !storage.is_persistent(key))
}

pub fn with_text(program: &Program, text: &str) -> Program {
    Program { source: Rc::new(Source::new(program.short_name(), text)), ..program.clone() }
}
