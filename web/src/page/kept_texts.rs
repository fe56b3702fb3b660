//! Holds the methods of [`Page`] that list, open and delete the texts that the browser keeps: drafts, and the copies of
//! downloads.

use mapsto::hosting::{Link, OpenRequest, StartScreen, UnsavedDraft, stem_of};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Page, to_json};
use crate::downloads::{self, StoredCopy};
use crate::drafts::{Drafts, Storage, StoredDraft};

const PREVIEW_LINES: usize = 4;
const PREVIEW_COLUMNS: usize = 80;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct KeptText {
    key: String,
    kind: KeptKind,
    /// The names of the files that have been edited.
    name: String,
    language: Option<&'static str>,
    time: u64,
    line_count: usize,
    preview: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum KeptKind {
    /// The draft of the program that is open in this page.
    Open,
    Draft,
    Download,
}

#[wasm_bindgen]
impl Page {
    /// Returns every [`KeptText`], the latest first.
    #[wasm_bindgen(js_name = keptTexts)]
    pub fn kept_texts(&mut self) -> Result<String, JsError> {
        self.settle();
        let storage = &self.app.host.browser;
        let own_key = self.persistence.drafts.own_key();
        let drafts = Drafts::all(storage).into_iter().map(|draft| KeptText::of_draft(draft, &own_key));
        let mut texts: Vec<_> = drafts.chain(downloads::all(storage).into_iter().map(KeptText::of_copy)).collect();
        texts.sort_by_key(|text| std::cmp::Reverse(text.time));
        to_json(&texts)
    }

    /// Opens a kept text as unsaved text, so that it can be saved again.
    #[wasm_bindgen(js_name = openKept)]
    pub fn open_kept(&mut self, key: &str) {
        let storage = &self.app.host.browser;
        let draft = Drafts::all(storage).into_iter().find(|draft| draft.key == key);
        let copy = downloads::all(storage).into_iter().find(|copy| copy.key == key);
        match (draft, copy) {
            _ if key == self.persistence.drafts.own_key() => self.app.edit_unsaved_file(),
            (Some(StoredDraft { last_run, draft, .. }), _) => self.resume(last_run, draft),
            (None, Some(StoredCopy { blank: Some(saved), text, .. })) => {
                let link = Link::to(downloads::with_text(&saved, &text));
                self.resume(link, UnsavedDraft { saved, text, rules: Vec::new() });
            }
            (None, Some(StoredCopy { blank: None, name, text, .. })) => {
                self.app.open_rules(stem_of(&name), "", &text, None)
            }
            (None, None) => self.app.show_error("That text is gone: another tab has opened or deleted it."),
        }
        self.settle();
    }

    #[wasm_bindgen(js_name = deleteKept)]
    pub fn delete_kept(&mut self, key: &str) {
        if key == self.persistence.drafts.own_key() {
            self.app.quit_to_gallery();
        }
        self.app.host.browser.remove(key);
        self.settle();
    }
}

impl Page {
    fn resume(&mut self, link: Link, draft: UnsavedDraft) {
        let has_edited_rules = draft.rules.iter().any(|file| file.saved != file.text);
        let start_screen = if has_edited_rules { StartScreen::Rules } else { StartScreen::Editor };
        self.app.request_open(OpenRequest { link, stored: None, draft: Some(draft), start_screen });
    }
}

impl KeptText {
    fn of_draft(StoredDraft { key, draft, time, .. }: StoredDraft, own_key: &str) -> Self {
        let program = (draft.saved.short_name().to_owned(), draft.saved.source.text(), draft.text.as_str());
        let rules =
            draft.rules.iter().map(|file| (format!("{}.rules", file.stem), file.saved.as_str(), file.text.as_str()));
        let mut files: Vec<_> = rules.chain([program]).collect();
        if files.iter().any(|(_, saved, text)| saved != text) {
            files.retain(|(_, saved, text)| saved != text);
        }
        let (saved, text) = files.first().map_or(("", ""), |(_, saved, text)| (saved, text));
        Self {
            kind: if key == own_key { KeptKind::Open } else { KeptKind::Draft },
            key,
            name: files.iter().map(|(name, ..)| name.as_str()).collect::<Vec<_>>().join(", "),
            language: Some(draft.saved.language.name),
            time,
            line_count: text.lines().count(),
            preview: preview(saved, text),
        }
    }

    fn of_copy(StoredCopy { key, name, text, time, blank }: StoredCopy) -> Self {
        let language = blank.map(|program| program.language.name);
        Self {
            key,
            kind: KeptKind::Download,
            name,
            language,
            time,
            line_count: text.lines().count(),
            preview: preview("", &text),
        }
    }
}

/// Returns a few lines from the first change on, since the drafts of one program begin alike.
fn preview(saved: &str, text: &str) -> String {
    let unchanged = text.lines().zip(saved.lines()).take_while(|(new, old)| new == old).count();
    let first = unchanged.min(text.lines().count().saturating_sub(1));
    let lines = text.lines().skip(first).filter(|line| !line.trim().is_empty()).take(PREVIEW_LINES);
    lines.map(|line| line.chars().take(PREVIEW_COLUMNS).collect::<String>()).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_preview_begins_at_the_first_change() {
        assert_eq!(preview("let\n  x = 1\nin x", "let\n  x = 2\n\nin x"), "  x = 2\nin x");
        assert_eq!(preview("a\nb\nc", "a\nb"), "b");
    }
}
