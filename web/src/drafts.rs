//! Keeps drafts (unsaved text) in the browser's storage. Each open page writes under a key of its own, so no page
//! overwrites another's draft.

use std::collections::BTreeMap;

use mapsto::hosting::{Link, Program, UnsavedDraft};
use serde::{Deserialize, Serialize};

/// The prefix of the storage keys. It includes the version of the records' format.
const PREFIX: &str = "mapsto-draft-1-";
const MAX_EXCERPT_CHARS: usize = 40;

pub trait Storage {
    fn items(&self, prefix: &str) -> BTreeMap<String, String>;

    /// Stores an item, and returns whether it will outlast the page. If not, it is kept until the page is closed.
    fn set(&self, key: &str, value: &str) -> bool;

    /// Whether an item that was set will outlast the page.
    fn is_persistent(&self, key: &str) -> bool;

    fn remove(&self, key: &str);
}

#[derive(Serialize, Deserialize)]
struct DraftRecord {
    /// A link to the program that the text was typed into.
    saved: String,
    /// A link to what was running, which may be an earlier state of the text.
    ran: String,
    text: String,
}

/// A draft that some page has stored.
pub struct StoredDraft {
    pub key: String,
    pub last_run: Link,
    pub draft: UnsavedDraft,
}

impl StoredDraft {
    /// Returns a label for the menu. It quotes the first changed line, to tell apart the drafts of one program.
    pub fn label(&self) -> String {
        let UnsavedDraft { saved, text, .. } = &self.draft;
        let old = saved.source.text().lines().chain(std::iter::repeat(""));
        let changed = text.lines().zip(old).find(|(new, old)| new != old).map(|(new, _)| new);
        format!("Unsaved in {}: {}", saved.short_name(), excerpt(changed.unwrap_or_default()))
    }
}

/// Returns as much of a line as fits in the menu.
pub fn excerpt(line: &str) -> String {
    line.trim().chars().take(MAX_EXCERPT_CHARS).collect()
}

fn rule_texts(program: &Program) -> impl Iterator<Item = &'static str> {
    program.language.rule_files.iter().map(|file| file.text)
}

pub struct Drafts {
    own_key: String,
}

impl Drafts {
    /// `id` must be unique to this page, and sort after the ids of earlier pages.
    pub fn new(id: &str) -> Self {
        Self { own_key: format!("{PREFIX}{id}") }
    }

    pub fn own_key(&self) -> &str {
        &self.own_key
    }

    /// Stores this page's draft, and returns whether it will outlast the page.
    pub fn keep(&self, storage: &dyn Storage, ran: &Link, UnsavedDraft { saved, text, .. }: UnsavedDraft) -> bool {
        let saved = Link { program: saved, step: 0, ..ran.clone() }.fragment();
        let record = DraftRecord { saved, ran: ran.fragment(), text };
        serde_json::to_string(&record).is_ok_and(|json| storage.set(&self.own_key, &json))
    }

    /// Removes other pages' copies of a text that this page has kept.
    pub fn remove_duplicates(&self, storage: &dyn Storage, text: &str) {
        for (key, _) in self.other_records(storage).filter(|(_, other)| other.text == text) {
            storage.remove(&key);
        }
    }

    pub fn discard(&self, storage: &dyn Storage) {
        storage.remove(&self.own_key);
    }

    /// Returns the drafts of other pages, the latest first.
    pub fn others(&self, storage: &dyn Storage) -> Vec<StoredDraft> {
        let stored_draft = |(key, DraftRecord { saved, ran, text })| {
            let draft = UnsavedDraft { saved: Link::read(&saved).ok()?.program, text, rules: Vec::new() };
            Some(StoredDraft { key, last_run: Link::read(&ran).ok()?, draft })
        };
        self.other_records(storage).filter_map(stored_draft).collect()
    }

    /// Finds a draft that was typed into the link's program, or has run as it: the `preferred` key's, or the latest.
    pub fn belonging_to(&self, storage: &dyn Storage, link: &Link, preferred: Option<&str>) -> Option<StoredDraft> {
        let belongs = |stored_draft: &StoredDraft| {
            [&stored_draft.draft.saved, &stored_draft.last_run.program].iter().any(|program| {
                program.source.text() == link.program.source.text()
                    && program.language.exact_name() == link.program.language.exact_name()
                    && rule_texts(program).eq(rule_texts(&link.program))
            })
        };
        self.others(storage)
            .into_iter()
            .filter(belongs)
            .min_by_key(|stored_draft| Some(stored_draft.key.as_str()) != preferred)
    }

    fn other_records(&self, storage: &dyn Storage) -> impl Iterator<Item = (String, DraftRecord)> {
        let others = storage.items(PREFIX).into_iter().rev().filter(|(key, _)| *key != self.own_key);
        others.filter_map(|(key, json)| Some((key, serde_json::from_str(&json).ok()?)))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    type MockStorage = RefCell<BTreeMap<String, String>>;

    const ONE_PLUS_TWO: &str = "v=1&lang=miniml&text=eNozVNBWMAIAAm0Azw";

    impl Storage for MockStorage {
        fn items(&self, _: &str) -> BTreeMap<String, String> {
            self.borrow().clone()
        }

        fn set(&self, key: &str, value: &str) -> bool {
            self.borrow_mut().insert(key.to_owned(), value.to_owned());
            true
        }

        fn is_persistent(&self, _: &str) -> bool {
            true
        }

        fn remove(&self, key: &str) {
            self.borrow_mut().remove(key);
        }
    }

    fn link() -> Link {
        Link::read(ONE_PLUS_TWO).unwrap()
    }

    fn keep(storage: &MockStorage, id: &str, text: &str) {
        assert!(Drafts::new(id).keep(
            storage,
            &link(),
            UnsavedDraft { saved: link().program, text: text.to_owned(), rules: Vec::new() }
        ));
    }

    fn found(storage: &MockStorage, preferred: Option<&str>) -> Option<String> {
        Drafts::new("9").belonging_to(storage, &link(), preferred).map(|stored_draft| stored_draft.draft.text)
    }

    #[test]
    fn version_1_is_read_and_what_is_not_ours_is_left_alone() {
        let storage = MockStorage::default();
        storage
            .set("mapsto-draft-1-1", &format!(r#"{{"saved":"{ONE_PLUS_TWO}","ran":"{ONE_PLUS_TWO}","text":"1 +"}}"#));
        storage.set("mapsto-draft-1-2", "{");
        assert_eq!(found(&storage, None).as_deref(), Some("1 +"));
        keep(&storage, "3", "7");
        assert_eq!(storage.borrow().len(), 3);
    }

    #[test]
    fn two_pages_on_one_program_each_keep_their_text() {
        let storage = MockStorage::default();
        keep(&storage, "1", "first");
        keep(&storage, "2", "second");
        assert_eq!(found(&storage, None).as_deref(), Some("second"));
        assert_eq!(found(&storage, Some("mapsto-draft-1-1")).as_deref(), Some("first"));
    }

    #[test]
    fn a_draft_that_is_taken_over_is_stored_once() {
        let storage = MockStorage::default();
        keep(&storage, "1", "same");
        keep(&storage, "2", "same");
        Drafts::new("2").remove_duplicates(&storage, "same");
        assert_eq!(storage.borrow().keys().collect::<Vec<_>>(), ["mapsto-draft-1-2"]);
    }
}
