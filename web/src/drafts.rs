//! Unsaved text in the browser's storage. Each open page writes under a key of its own, so none overwrites another's.

use std::collections::BTreeMap;

use mapsto::hosting::{Draft, Link};
use serde::{Deserialize, Serialize};

/// With the version of the records' format.
const PREFIX: &str = "mapsto-draft-1-";
const MAX_EXCERPT_CHARS: usize = 40;

pub trait Storage {
    fn items(&self, prefix: &str) -> BTreeMap<String, String>;

    /// Returns whether the item will outlast the page. If not, it is still there until the page is closed.
    fn set(&self, key: &str, value: &str) -> bool;

    /// Whether an item that was set will outlast the page.
    fn is_lasting(&self, key: &str) -> bool;

    fn remove(&self, key: &str);
}

#[derive(Serialize, Deserialize)]
struct Record {
    /// A link to the program that the text was typed into.
    saved: String,
    /// A link to what was running, which may be an earlier state of the text.
    ran: String,
    text: String,
}

/// A draft that some page has stored.
pub struct Kept {
    pub key: String,
    pub ran: Link,
    pub draft: Draft,
}

impl Kept {
    /// With the first line that was changed, to tell it from other drafts of the program.
    pub fn label(&self) -> String {
        let Draft { saved, text } = &self.draft;
        let old = saved.source.text().lines().chain(std::iter::repeat(""));
        let changed = text.lines().zip(old).find(|(new, old)| new != old).map(|(new, _)| new);
        format!("Unsaved in {}: {}", saved.short_name(), excerpt(changed.unwrap_or_default()))
    }
}

/// As much of a line as fits in the menu.
pub fn excerpt(line: &str) -> String {
    line.trim().chars().take(MAX_EXCERPT_CHARS).collect()
}

pub struct Drafts {
    own_key: String,
}

impl Drafts {
    /// `id` is this page's alone, and sorts after those of earlier ones.
    pub fn new(id: &str) -> Self {
        Self { own_key: format!("{PREFIX}{id}") }
    }

    pub fn own_key(&self) -> &str {
        &self.own_key
    }

    /// Returns whether it could.
    pub fn keep(&self, storage: &dyn Storage, ran: &Link, Draft { saved, text }: Draft) -> bool {
        let saved = Link { program: saved, step: 0, ..ran.clone() }.fragment();
        let record = Record { saved, ran: ran.fragment(), text };
        serde_json::to_string(&record).is_ok_and(|json| storage.set(&self.own_key, &json))
    }

    /// Removes other pages' copies of a text that this page has kept.
    pub fn take_over(&self, storage: &dyn Storage, text: &str) {
        for (key, _) in self.records(storage).filter(|(_, other)| other.text == text) {
            storage.remove(&key);
        }
    }

    pub fn discard(&self, storage: &dyn Storage) {
        storage.remove(&self.own_key);
    }

    /// Those of other pages, the latest first.
    pub fn others(&self, storage: &dyn Storage) -> Vec<Kept> {
        let kept = |(key, Record { saved, ran, text })| {
            let draft = Draft { saved: Link::read(&saved).ok()?.program, text };
            Some(Kept { key, ran: Link::read(&ran).ok()?, draft })
        };
        self.records(storage).filter_map(kept).collect()
    }

    /// One that was typed into a link's program, or that has run as it: the `preferred` one, or else the latest.
    pub fn belonging_to(&self, storage: &dyn Storage, link: &Link, preferred: Option<&str>) -> Option<Kept> {
        let belongs = |kept: &Kept| {
            [&kept.draft.saved, &kept.ran.program].iter().any(|program| {
                program.source.text() == link.program.source.text()
                    && program.language.exact_name() == link.program.language.exact_name()
            })
        };
        self.others(storage).into_iter().filter(belongs).min_by_key(|kept| Some(kept.key.as_str()) != preferred)
    }

    fn records(&self, storage: &dyn Storage) -> impl Iterator<Item = (String, Record)> {
        let others = storage.items(PREFIX).into_iter().rev().filter(|(key, _)| *key != self.own_key);
        others.filter_map(|(key, json)| Some((key, serde_json::from_str(&json).ok()?)))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    type Shelf = RefCell<BTreeMap<String, String>>;

    const ONE_PLUS_TWO: &str = "v=1&lang=miniml&text=eNozVNBWMAIAAm0Azw";

    impl Storage for Shelf {
        fn items(&self, _: &str) -> BTreeMap<String, String> {
            self.borrow().clone()
        }

        fn set(&self, key: &str, value: &str) -> bool {
            self.borrow_mut().insert(key.to_owned(), value.to_owned());
            true
        }

        fn is_lasting(&self, _: &str) -> bool {
            true
        }

        fn remove(&self, key: &str) {
            self.borrow_mut().remove(key);
        }
    }

    fn link() -> Link {
        Link::read(ONE_PLUS_TWO).unwrap()
    }

    fn keep(shelf: &Shelf, id: &str, text: &str) {
        assert!(Drafts::new(id).keep(shelf, &link(), Draft { saved: link().program, text: text.to_owned() }));
    }

    fn found(shelf: &Shelf, preferred: Option<&str>) -> Option<String> {
        Drafts::new("9").belonging_to(shelf, &link(), preferred).map(|kept| kept.draft.text)
    }

    #[test]
    fn version_1_is_read_and_what_is_not_ours_is_left_alone() {
        let shelf = Shelf::default();
        shelf.set("mapsto-draft-1-1", &format!(r#"{{"saved":"{ONE_PLUS_TWO}","ran":"{ONE_PLUS_TWO}","text":"1 +"}}"#));
        shelf.set("mapsto-draft-1-2", "{");
        assert_eq!(found(&shelf, None).as_deref(), Some("1 +"));
        keep(&shelf, "3", "7");
        assert_eq!(shelf.borrow().len(), 3);
    }

    #[test]
    fn two_pages_on_one_program_each_keep_their_text() {
        let shelf = Shelf::default();
        keep(&shelf, "1", "first");
        keep(&shelf, "2", "second");
        assert_eq!(found(&shelf, None).as_deref(), Some("second"));
        assert_eq!(found(&shelf, Some("mapsto-draft-1-1")).as_deref(), Some("first"));
    }

    #[test]
    fn a_draft_that_is_taken_over_is_stored_once() {
        let shelf = Shelf::default();
        keep(&shelf, "1", "same");
        keep(&shelf, "2", "same");
        Drafts::new("2").take_over(&shelf, "same");
        assert_eq!(shelf.borrow().keys().collect::<Vec<_>>(), ["mapsto-draft-1-2"]);
    }
}
