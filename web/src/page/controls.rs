//! Holds the methods of [`Page`] behind the buttons and the menu.

use std::path::PathBuf;

use mapsto::hosting::{Button, Event, Key, OpenRequest, StartScreen, Theme};
use wasm_bindgen::prelude::*;

use super::{MenuAction, Page};
use crate::downloads;
use crate::drafts::StoredDraft;
use crate::frame::ButtonLabel;
use crate::palette::ColourScheme;

#[wasm_bindgen]
impl Page {
    /// Presses the button that had this index in the last frame.
    pub fn press(&mut self, index: usize) {
        if let Some(button) = self.buttons.get(index).cloned() {
            self.press_button(button);
        }
    }

    /// Returns the menu's labels: the stepper's rarer buttons, other pages' drafts, and the copies of downloads.
    pub fn menu(&mut self) -> Vec<String> {
        let storage = &self.app.host.browser;
        let mut entries = Vec::new();
        for button in self.app.menu_buttons() {
            entries.push((ButtonLabel::from_button(&button).label, MenuAction::Press(button)));
        }
        for draft in self.persistence.drafts.others(storage) {
            entries.push((draft.label(), MenuAction::Resume(Box::new(draft))));
        }
        for copy in downloads::all(storage) {
            entries.push((downloads::label(&copy), MenuAction::Resume(Box::new(copy))));
        }
        let (labels, actions) = entries.into_iter().unzip();
        self.menu = actions;
        labels
    }

    pub fn choose(&mut self, index: usize) {
        match std::mem::take(&mut self.menu).into_iter().nth(index) {
            Some(MenuAction::Press(button)) => self.press_button(button),
            Some(MenuAction::Resume(stored_draft)) => {
                let StoredDraft { last_run, draft, .. } = *stored_draft;
                self.app.request_open(OpenRequest {
                    link: last_run,
                    stored: None,
                    draft: Some(draft),
                    start_screen: StartScreen::Editor,
                });
                self.settle();
            }
            None => {}
        }
    }

    #[wasm_bindgen(js_name = saveProgram)]
    pub fn save_program(&mut self) {
        self.handle([Event::Key(Key::Ctrl('s').into())]);
    }

    #[wasm_bindgen(js_name = copyLink)]
    pub fn copy_link(&mut self) {
        self.app.copy_link();
    }

    /// Returns the file name for "Save as a page", and the link fragment that the saved page is to hold.
    #[wasm_bindgen(js_name = asAPage)]
    pub fn as_a_page(&mut self) -> Option<Vec<String>> {
        let link = self.app.link_to_share()?;
        let name = PathBuf::from(link.program.short_name()).with_extension("html").to_string_lossy().into_owned();
        self.app.show_message(&format!(
            "Downloading {name}, a page that opens at this step{}.",
            self.app.omitted_edits_note()
        ));
        Some(vec![name, link.fragment()])
    }

    #[wasm_bindgen(js_name = switchScheme)]
    pub fn switch_scheme(&mut self) {
        self.app.set_theme(match (self.palette().scheme, self.app.host.preferred_scheme) {
            (ColourScheme::Light, ColourScheme::Light) => Theme::Dark,
            (ColourScheme::Dark, ColourScheme::Dark) => Theme::Light,
            _ => Theme::Auto,
        });
        self.settle();
    }
}

impl Page {
    fn press_button(&mut self, button: Button) {
        self.handle(button.keys.into_iter().map(|key| Event::Key(key.into())));
    }
}
