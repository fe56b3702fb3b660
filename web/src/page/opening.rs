//! Holds the methods of [`Page`] that open a program from the address, a file or the clipboard.

use std::path::PathBuf;

use mapsto::hosting::{Event, Link, MAX_FILE_BYTES, OpenRequest, StartScreen, StoredFile, decode};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::downloads;
use crate::persistence::ReloadState;

/// Which stored draft, if any, to restore when a link is opened.
enum DraftToResume<'a> {
    Nothing,
    Latest,
    Preferred(&'a str),
}

#[wasm_bindgen]
impl Page {
    /// Opens the fragment that the page was loaded with. `place` is the [`ReloadState`] stored with it, as JSON.
    pub fn start(&mut self, fragment: &str, place: Option<String>, has_failed: bool) {
        let is_reloaded = place.is_some();
        let place = ReloadState::read(place);
        // A reloaded iframe that had no draft must not take the draft of another iframe.
        let drafts = match &place.draft {
            None if is_reloaded && self.app.host.browser.is_framed() => DraftToResume::Nothing,
            None => DraftToResume::Latest,
            Some(key) => DraftToResume::Preferred(key),
        };
        let start_screen = match (has_failed, place.is_editing) {
            (true, _) => StartScreen::EditorWithoutRunning,
            (false, true) => StartScreen::Editor,
            (false, false) => StartScreen::Stepper,
        };
        if !fragment.is_empty() {
            self.open_link(fragment, drafts, start_screen);
            self.persistence.note_opened_from_address(&self.app);
        } else if !self.persistence.drafts.others(&self.app.host.browser).is_empty() {
            self.app.show_message("Unsaved text from an earlier visit is kept under More.");
        }
        if has_failed {
            self.app.show_error("mapsto had to stop: it ran out of room here, or met a fault. Your text is kept.");
        }
        self.settle();
    }

    /// Opens the new fragment after the user has changed the address.
    pub fn follow(&mut self, fragment: &str) {
        if fragment.is_empty() {
            self.app.show_the_gallery();
        } else {
            self.open_link(fragment, DraftToResume::Latest, StartScreen::Stepper);
        }
        self.persistence.note_opened_from_address(&self.app);
        self.settle();
    }

    /// Returns how many bytes of a file the script need read: one more than the limit, to detect a longer file.
    #[wasm_bindgen(getter = bytesToRead)]
    pub fn bytes_to_read(&self) -> usize {
        MAX_FILE_BYTES + 1
    }

    /// Opens a file that the user chose. `bytes` is `None` if the browser could not read it.
    #[wasm_bindgen(js_name = openFile)]
    pub fn open_file(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        match bytes.as_deref().map(decode) {
            Some(Ok((text, encoding))) => {
                // If this file was one of our downloads, it has arrived, and its copy is no longer needed.
                downloads::forget(&self.app.host.browser, &text);
                let stored = StoredFile { path: PathBuf::from(name), encoding, stamp: None };
                self.app.request_open_text(Some(name), &text, Some(stored));
            }
            Some(Err(why)) => self.app.show_error(&format!("Cannot open {name}: {why}.")),
            None => self.app.show_error(&format!("Cannot open {name}: it is a folder, or cannot be read.")),
        }
        self.settle();
    }

    /// Pastes into the editor or the prompt. Anywhere else, opens the text as a link or a program.
    pub fn paste(&mut self, text: &str) {
        if self.takes_text() {
            return self.handle([Event::Paste(text.to_owned())]);
        }
        if let Some(fragment) = Link::fragment_in(text) {
            self.open_link(fragment, DraftToResume::Latest, StartScreen::Stepper);
            return self.settle();
        }
        match decode(text.as_bytes()) {
            Ok((text, _)) if text.trim().is_empty() => {}
            Ok((text, _)) => self.app.request_open_text(None, &text, None),
            Err(why) => self.app.show_error(&format!("Cannot open what was pasted: {why}.")),
        }
        self.settle();
    }
}

impl Page {
    fn open_link(&mut self, fragment: &str, drafts: DraftToResume, start_screen: StartScreen) {
        match Link::read(fragment) {
            Ok(link) => {
                let belonging =
                    |preferred| self.persistence.drafts.belonging_to(&self.app.host.browser, &link, preferred);
                let stored_draft = match drafts {
                    DraftToResume::Nothing => None,
                    DraftToResume::Latest => belonging(None),
                    DraftToResume::Preferred(key) => belonging(Some(key)),
                };
                self.app.request_open(OpenRequest {
                    link,
                    stored: None,
                    draft: stored_draft.map(|stored_draft| stored_draft.draft),
                    start_screen,
                });
            }
            Err(damage) => self.app.show_error(&format!("Cannot open this link: {damage}.")),
        }
    }
}
