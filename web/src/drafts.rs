//! Keeps drafts (unsaved text) in the browser's storage. Each open page writes under a key of its own, so no page
//! overwrites another's draft.

use std::collections::BTreeMap;

use mapsto::hosting::{Link, Program, RuleFileDraft, UnsavedDraft};
use serde::{Deserialize, Serialize};

/// The prefix of the storage keys. It includes the version of the records' format.
const PREFIX: &str = "mapsto-draft-1-";

pub trait Storage {
    fn items(&self, prefix: &str) -> BTreeMap<String, String>;

    /// Stores an item, and returns whether it will outlast the page. If not, it is kept until the page is closed.
    fn set(&self, key: &str, value: &str) -> bool;

    /// Whether an item that was set will outlast the page.
    fn is_persistent(&self, key: &str) -> bool;

    fn remove(&self, key: &str);

    /// Returns the milliseconds since 1970.
    fn time(&self) -> u64;
}

#[derive(Serialize, Deserialize)]
struct DraftRecord {
    /// A link to the program that the text was typed into.
    saved: String,
    /// A link to what was running, which may be an earlier state of the text.
    ran: String,
    text: String,
    #[serde(default)]
    rules: Vec<RuleFileDraft>,
    /// When the text was last changed.
    #[serde(default)]
    time: Option<u64>,
}

/// A draft that some page has stored.
pub struct StoredDraft {
    pub key: String,
    pub last_run: Link,
    pub draft: UnsavedDraft,
    pub time: u64,
}

/// Returns the time at which a page was opened, with which its keys begin. It dates a record that has no time.
pub fn time_in_key(key: &str, prefix: &str) -> u64 {
    key.trim_start_matches(prefix).split('-').next().and_then(|time| time.parse().ok()).unwrap_or(0)
}

fn rule_texts(program: &Program) -> impl Iterator<Item = &'static str> {
    program.language.rule_files.iter().map(|file| file.text)
}

pub struct Drafts {
    page_id: String,
    /// How many drafts this page has set aside.
    set_aside: u64,
}

impl Drafts {
    /// `page_id` must be unique to this page, and sort after the ids of earlier pages.
    pub fn new(page_id: &str) -> Self {
        Self { page_id: page_id.to_owned(), set_aside: 0 }
    }

    pub fn own_key(&self) -> String {
        format!("{PREFIX}{}-{:09}", self.page_id, self.set_aside)
    }

    /// Stores this page's draft, and returns whether it will outlast the page.
    pub fn keep(&self, storage: &dyn Storage, ran: &Link, UnsavedDraft { saved, text, rules }: UnsavedDraft) -> bool {
        let saved = Link { program: saved, step: 0, ..ran.clone() }.fragment();
        // A draft that is only stored again, or taken over from another page, keeps its date.
        let unchanged = records(storage).find(|(_, other)| other.text == text && other.rules == rules);
        let time = unchanged.and_then(|(_, other)| other.time).or(Some(storage.time()));
        let record = DraftRecord { saved, ran: ran.fragment(), text, rules, time };
        serde_json::to_string(&record).is_ok_and(|json| storage.set(&self.own_key(), &json))
    }

    /// Leaves this page's draft in storage, as if another page had left it. The next draft gets a new key.
    pub fn set_aside(&mut self) {
        self.set_aside += 1;
    }

    /// Removes other pages' copies of a draft that this page has kept.
    pub fn remove_duplicates(&self, storage: &dyn Storage, draft: &UnsavedDraft) {
        let texts = |rules: &[RuleFileDraft]| rules.iter().map(|file| file.text.clone()).collect::<Vec<_>>();
        let is_alike = |other: &DraftRecord| other.text == draft.text && texts(&other.rules) == texts(&draft.rules);
        for (key, _) in records(storage).filter(|(key, other)| *key != self.own_key() && is_alike(other)) {
            storage.remove(&key);
        }
    }

    pub fn discard(&self, storage: &dyn Storage) {
        storage.remove(&self.own_key());
    }

    /// Whether closing the page would lose a draft.
    pub fn are_at_risk(storage: &dyn Storage) -> bool {
        storage.items(PREFIX).keys().any(|key| !storage.is_persistent(key))
    }

    /// Returns the drafts of every page, the latest first.
    pub fn all(storage: &dyn Storage) -> Vec<StoredDraft> {
        let stored_draft = |(key, DraftRecord { saved, ran, text, rules, time }): (String, _)| {
            let draft = UnsavedDraft { saved: Link::read(&saved).ok()?.program, text, rules };
            let time = time.unwrap_or_else(|| time_in_key(&key, PREFIX));
            Some(StoredDraft { key, last_run: Link::read(&ran).ok()?, draft, time })
        };
        let mut drafts: Vec<_> = records(storage).filter_map(stored_draft).collect();
        drafts.sort_by_key(|stored_draft| std::cmp::Reverse(stored_draft.time));
        drafts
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
        Self::all(storage)
            .into_iter()
            .filter(|stored_draft| stored_draft.key != self.own_key() && belongs(stored_draft))
            .min_by_key(|stored_draft| Some(stored_draft.key.as_str()) != preferred)
    }
}

fn records(storage: &dyn Storage) -> impl Iterator<Item = (String, DraftRecord)> {
    storage.items(PREFIX).into_iter().rev().filter_map(|(key, json)| Some((key, serde_json::from_str(&json).ok()?)))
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

        fn time(&self) -> u64 {
            100 + self.borrow().len() as u64
        }
    }

    fn link() -> Link {
        Link::read(ONE_PLUS_TWO).unwrap()
    }

    fn draft(text: &str) -> UnsavedDraft {
        UnsavedDraft { saved: link().program, text: text.to_owned(), rules: Vec::new() }
    }

    fn keep(storage: &MockStorage, id: &str, text: &str) {
        assert!(Drafts::new(id).keep(storage, &link(), draft(text)));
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
        assert_eq!(Drafts::all(&storage)[0].time, 1);
        keep(&storage, "3", "7");
        assert_eq!(storage.borrow().len(), 3);
    }

    #[test]
    fn two_pages_on_one_program_each_keep_their_text() {
        let storage = MockStorage::default();
        keep(&storage, "1", "first");
        keep(&storage, "2", "second");
        assert_eq!(found(&storage, None).as_deref(), Some("second"));
        assert_eq!(found(&storage, Some(&Drafts::new("1").own_key())).as_deref(), Some("first"));
    }

    #[test]
    fn a_draft_that_is_taken_over_is_stored_once() {
        let storage = MockStorage::default();
        keep(&storage, "1", "same");
        keep(&storage, "2", "same");
        Drafts::new("2").remove_duplicates(&storage, &draft("same"));
        let left: Vec<_> = Drafts::all(&storage).into_iter().map(|it| (it.key, it.time)).collect();
        assert_eq!(left, [(Drafts::new("2").own_key(), 100)]);
    }

    #[test]
    fn drafts_that_differ_only_in_their_rules_are_both_kept() {
        let storage = MockStorage::default();
        let mut drafts = Drafts::new("1");
        for text in ["language A", "language B"] {
            let rules = vec![RuleFileDraft { stem: "mine".to_owned(), saved: String::new(), text: text.to_owned() }];
            let draft = UnsavedDraft { rules, ..draft("same") };
            drafts.keep(&storage, &link(), draft.clone());
            drafts.remove_duplicates(&storage, &draft);
            drafts.set_aside();
        }
        let texts: Vec<_> = Drafts::all(&storage).into_iter().map(|it| it.draft.rules[0].text.clone()).collect();
        assert_eq!(texts, ["language B", "language A"]);
    }
}
