//! The buttons and the menu.

use std::path::PathBuf;

use mapsto::hosting::{Button, Event, Key, OpenRequest, StartScreen, Theme};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::downloads;
use crate::drafts::Kept;
use crate::frame::Face;
use crate::look::Scheme;

pub enum Choice {
    Press(Button),
    Resume(Box<Kept>),
}

#[wasm_bindgen]
impl Page {
    /// One of the last frame's buttons.
    pub fn press(&mut self, index: usize) {
        if let Some(button) = self.buttons.get(index).cloned() {
            self.type_out(button);
        }
    }

    /// The labels of the stepper's rarer buttons, of other pages' drafts, and of the copies of downloads.
    pub fn menu(&mut self) -> Vec<String> {
        let storage = &self.app.host.browser;
        let mut entries = Vec::new();
        for button in self.app.more_buttons() {
            entries.push((Face::of(&button).label, Choice::Press(button)));
        }
        for draft in self.memory.drafts.others(storage) {
            entries.push((draft.label(), Choice::Resume(Box::new(draft))));
        }
        for copy in downloads::all(storage) {
            entries.push((downloads::label(&copy), Choice::Resume(Box::new(copy))));
        }
        let (labels, choices) = entries.into_iter().unzip();
        self.menu = choices;
        labels
    }

    pub fn choose(&mut self, index: usize) {
        match std::mem::take(&mut self.menu).into_iter().nth(index) {
            Some(Choice::Press(button)) => self.type_out(button),
            Some(Choice::Resume(kept)) => {
                let Kept { ran, draft, .. } = *kept;
                self.app.offer(OpenRequest {
                    link: ran,
                    stored: None,
                    draft: Some(draft),
                    welcome: StartScreen::Editor,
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

    /// The name for a page that holds this run, and the fragment that it is to hold.
    #[wasm_bindgen(js_name = asAPage)]
    pub fn as_a_page(&mut self) -> Option<Vec<String>> {
        let link = self.app.link_to_share()?;
        let name = PathBuf::from(link.program.short_name()).with_extension("html").to_string_lossy().into_owned();
        self.app.say(&format!("Downloading {name}, a page that opens at this step{}.", self.app.left_out()));
        Some(vec![name, link.fragment()])
    }

    #[wasm_bindgen(js_name = switchScheme)]
    pub fn switch_scheme(&mut self) {
        self.app.set_theme(match (self.look().scheme, self.app.host.preferred) {
            (Scheme::Light, Scheme::Light) => Theme::Dark,
            (Scheme::Dark, Scheme::Dark) => Theme::Light,
            _ => Theme::Auto,
        });
        self.settle();
    }
}

impl Page {
    fn type_out(&mut self, button: Button) {
        self.handle(button.keys.into_iter().map(|key| Event::Key(key.into())));
    }
}
