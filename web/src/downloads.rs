//! Keeps copies of the programs that were saved as downloads. A page is never told whether a download was refused or
//! cancelled, so the text stays in the browser's storage, and the menu offers it.

use std::rc::Rc;

use mapsto::hosting::{Link, Program, Source, UnsavedDraft};
use serde::{Deserialize, Serialize};

use crate::drafts::{Storage, StoredDraft, excerpt};

/// The prefix of the storage keys. It includes the version of the records' format.
const PREFIX: &str = "mapsto-download-1-";

#[derive(Serialize, Deserialize)]
struct DownloadRecord {
    /// A link with the program's name, language and options, and an empty text.
    blank: String,
    text: String,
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

    /// Keeps a copy of `saved`, which replaces the copy that it was edited from, as saving a file again would. Returns
    /// whether the copy will outlast the page.
    pub fn keep(&mut self, storage: &dyn Storage, saved: &Program, previous: &Program) -> bool {
        let text = saved.source.text();
        if text.is_empty() {
            return true;
        }
        let is_replaced = |copy: &StoredDraft| {
            copy.draft.saved.short_name() == saved.short_name()
                && [text, previous.source.text()].contains(&copy.draft.text.as_str())
        };
        let replaced: Vec<_> = all(storage).into_iter().filter(is_replaced).collect();

        self.count += 1;
        let key = format!("{PREFIX}{}-{:09}", self.page_id, self.count);
        let blank = Link::to(with_text(saved, ""));
        let record = DownloadRecord { blank: blank.fragment(), text: text.to_owned() };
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

/// Returns every page's copies, the latest first. Each opens as unsaved text, so it can be saved again or discarded.
pub fn all(storage: &dyn Storage) -> Vec<StoredDraft> {
    let read = |(key, json): (String, String)| {
        let DownloadRecord { blank, text } = serde_json::from_str(&json).ok()?;
        let blank = Link::read(&blank).ok()?;
        let last_run = Link { program: with_text(&blank.program, &text), ..blank.clone() };
        Some(StoredDraft { key, last_run, draft: UnsavedDraft { saved: blank.program, text, rules: Vec::new() } })
    };
    storage.items(PREFIX).into_iter().rev().filter_map(read).collect()
}

pub fn label(copy: &StoredDraft) -> String {
    let first_line = copy.draft.text.lines().find(|line| !line.trim().is_empty());
    format!("Copy of {}: {}", copy.draft.saved.short_name(), excerpt(first_line.unwrap_or_default()))
}

/// Removes the copies of a text that is now known to be kept somewhere else.
pub fn forget(storage: &dyn Storage, text: &str) {
    for copy in all(storage).iter().filter(|copy| copy.draft.text == text) {
        storage.remove(&copy.key);
    }
}

/// Whether closing the page would lose a copy.
pub fn are_at_risk(storage: &dyn Storage) -> bool {
    storage.items(PREFIX).keys().any(|key| !storage.is_persistent(key))
}

fn with_text(program: &Program, text: &str) -> Program {
    Program { source: Rc::new(Source::new(program.short_name(), text)), ..program.clone() }
}
