//! Holds the methods of [`Page`] that open a program from the address, files or the clipboard.

use mapsto::hosting::{GivenFile, Link, MAX_FILE_BYTES, OpenRequest, ShownScreen, StartScreen, decode};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::downloads;
use crate::persistence::ReloadState;

/// The files that the user has chosen or dropped together.
#[wasm_bindgen]
#[derive(Default)]
pub struct ChosenFiles {
    files: Vec<GivenFile>,
    /// Why each of the others cannot be opened.
    errors: Vec<String>,
}

#[wasm_bindgen]
impl ChosenFiles {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// `bytes` is `None` if the browser could not read the file.
    pub fn add(&mut self, name: String, bytes: Option<Vec<u8>>) {
        match bytes.as_deref().map(decode) {
            Some(Ok((text, encoding))) => self.files.push(GivenFile { name, text, encoding }),
            Some(Err(why)) => self.errors.push(format!("Cannot open {name}: {why}.")),
            None => self.errors.push(format!("Cannot open {name}: it is a folder, or cannot be read.")),
        }
    }
}

#[wasm_bindgen]
impl Page {
    /// Opens the fragment that the page was loaded with. `place` is the [`ReloadState`] stored with it, if any.
    pub fn start(&mut self, fragment: &str, place: Option<String>, has_failed: bool) {
        let place = ReloadState::read(place);
        if let Some(link) = self.link_in_address(fragment, place.as_ref()) {
            let mut request = self.request_for(link, place.as_ref());
            if has_failed {
                request.start_screen = StartScreen::EditorWithoutRunning;
            }
            self.app.request_open(request);
        }
        self.persistence.note_opened_from_address(&self.app);
        if has_failed {
            self.app.show_error("mapsto had to stop: it ran out of room here, or met a fault. Your text is kept.");
        }
        self.settle();
    }

    /// Shows what a new address holds. `place` is given if the browser has gone back or forward to it.
    pub fn follow(&mut self, fragment: &str, place: Option<String>) {
        let place = ReloadState::read(place);
        if is_the_gallery(fragment, place.as_ref()) {
            self.app.show_the_gallery();
        }
        match (self.link_in_address(fragment, place.as_ref()), &place) {
            (None, _) => {}
            (Some(link), None) => self.app.request_open(self.request_for(link, None)),
            (Some(_), Some(place)) if self.is_open_behind_the_gallery(fragment) => match place.file {
                Some(file) => self.app.show_file(file),
                None => self.app.return_to_program(),
            },
            // A question would leave the address at one entry and the screen at another.
            (Some(link), Some(place)) => {
                self.persistence.set_draft_aside(&self.app);
                self.app.open_without_asking(self.request_for(link, Some(place)));
            }
        }
        self.persistence.note_opened_from_address(&self.app);
        self.settle();
    }

    /// Returns how many bytes of a file the script need read: one more than the limit, to detect a longer file.
    #[wasm_bindgen(getter = bytesToRead)]
    pub fn bytes_to_read(&self) -> usize {
        MAX_FILE_BYTES + 1
    }

    #[wasm_bindgen(js_name = openFiles)]
    pub fn open_files(&mut self, ChosenFiles { files, errors }: ChosenFiles) {
        for file in &files {
            // If this file was one of our downloads, it has arrived, and its copy is no longer needed.
            downloads::forget(&self.app.host.browser, &file.text);
            if file.holds_rules() {
                self.app.host.folder.put(&file.name, &file.text);
            }
        }
        self.app.open_files(&files);
        if !errors.is_empty() {
            self.app.show_error(&errors.join(" "));
        }
        self.settle();
    }

    /// Opens a text as a link, a rule file or a program.
    pub fn paste(&mut self, text: &str) {
        match (Link::fragment_in(text), decode(text.as_bytes())) {
            (Some(fragment), _) => {
                if let Some(link) = self.read_link(fragment) {
                    self.app.request_open(self.request_for(link, None));
                }
            }
            (None, Ok((text, _))) if text.trim().is_empty() => {}
            (None, Ok((text, _))) => self.app.open_pasted_text(&text),
            (None, Err(why)) => self.app.show_error(&format!("Cannot open what was pasted: {why}.")),
        }
        self.settle();
    }
}

impl Page {
    fn link_in_address(&mut self, fragment: &str, place: Option<&ReloadState>) -> Option<Link> {
        if is_the_gallery(fragment, place) { None } else { self.read_link(fragment) }
    }

    fn read_link(&mut self, fragment: &str) -> Option<Link> {
        Link::read(fragment)
            .inspect_err(|damage| self.app.show_error(&format!("Cannot open this link: {damage}.")))
            .ok()
    }

    fn is_open_behind_the_gallery(&self, fragment: &str) -> bool {
        self.app.shown_screen() == ShownScreen::Gallery
            && self.app.link().is_some_and(|open| open.fragment() == fragment)
    }

    /// A link that is followed afresh takes up the latest draft of its program. One that is returned to takes a draft only
    /// if it had one, so that an iframe never takes the draft of another.
    fn request_for(&self, link: Link, place: Option<&ReloadState>) -> OpenRequest {
        let belonging = |preferred| self.persistence.drafts.belonging_to(&self.app.host.browser, &link, preferred);
        let stored_draft = match place {
            None => belonging(None),
            Some(place) => place.draft.as_deref().and_then(|key| belonging(Some(key))),
        };
        let start_screen = place.map_or(StartScreen::Stepper, ReloadState::start_screen);
        OpenRequest { link, stored: None, draft: stored_draft.map(|it| it.draft), start_screen }
    }
}

/// A saved page has a link even when its address has none, so the place counts too.
fn is_the_gallery(fragment: &str, place: Option<&ReloadState>) -> bool {
    fragment.is_empty() || place.is_some_and(|place| place.screen == Some(ShownScreen::Gallery))
}
