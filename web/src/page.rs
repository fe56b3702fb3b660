//! What the page's scripts call.

use std::path::PathBuf;

use mapsto::hosting::{
    App, Arrival, Attention, Button, Direction, Event, Host, Key, Link, MAX_FILE_BYTES, Manner, Mouse, MouseAction,
    Notation, Position, Settings, Size, Stored, Theme, Welcome, Wish, decode,
};
use wasm_bindgen::prelude::*;

use crate::browser::{Browser, KeyboardEvent, Tab};
use crate::drafts::Kept;
use crate::frame::{Face, Frame, Look, Scheme, Shown};
use crate::keys::Stroke;
use crate::memory::{Memory, Place};
use crate::typing::{AT_REST, Typist};

#[wasm_bindgen]
pub struct Page {
    app: App<Tab>,
    memory: Memory,
    typist: Typist,
    preferred: Scheme,
    /// As they were in the last frame.
    shown: Shown,
    buttons: Vec<Button>,
    menu: Vec<Choice>,
}

/// Which stored draft of a link's program comes back with it.
enum Resuming<'a> {
    Nothing,
    Latest,
    Preferably(&'a str),
}

enum Choice {
    Press(Button),
    Resume(Box<Kept>),
}

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Gesture {
    Click,
    Drag,
    ScrollUp,
    ScrollDown,
}

/// Starting, and opening programs.
#[wasm_bindgen]
impl Page {
    /// `id` is this page's alone, and sorts after those of earlier ones.
    #[wasm_bindgen(constructor)]
    pub fn new(browser: Browser, id: &str) -> Self {
        let host = Tab { browser, is_edited: false };
        Self {
            app: App::new(host, Notation::STYLED, Theme::Auto, Settings::default(), Manner::default()),
            memory: Memory::new(id),
            typist: Typist::default(),
            preferred: Scheme::Light,
            shown: Shown::default(),
            buttons: Vec::new(),
            menu: Vec::new(),
        }
    }

    /// `place` is what was last remembered with this fragment, if anything.
    pub fn start(&mut self, fragment: &str, place: Option<String>, has_failed: bool) {
        let (is_reloaded, place) = (place.is_some(), Place::read(place));
        // A frame that had no draft must not take its neighbour's.
        let drafts = match &place.draft {
            None if is_reloaded && self.app.host.browser.is_framed() => Resuming::Nothing,
            None => Resuming::Latest,
            Some(key) => Resuming::Preferably(key),
        };
        let welcome = match (has_failed, place.is_editing) {
            (true, _) => Welcome::Unrun,
            (false, true) => Welcome::Editor,
            (false, false) => Welcome::Stepper,
        };
        if !fragment.is_empty() {
            self.open_link(fragment, drafts, welcome);
            self.memory.note_the_address(&self.app);
        } else if !self.memory.drafts.others(&self.app.host.browser).is_empty() {
            self.app.say("Unsaved text from an earlier visit is kept under More.");
        }
        if has_failed {
            self.app.complain("mapsto had to stop: it ran out of room here, or met a fault. Your text is kept.");
        }
        self.settle();
    }

    /// For when the user has changed the address.
    pub fn follow(&mut self, fragment: &str) {
        if fragment.is_empty() {
            self.app.show_the_gallery();
        } else {
            self.open_link(fragment, Resuming::Latest, Welcome::Stepper);
        }
        self.memory.note_the_address(&self.app);
        self.settle();
    }

    /// Of a file, only the first so many bytes need be given.
    #[wasm_bindgen(getter = bytesToRead)]
    pub fn bytes_to_read(&self) -> usize {
        MAX_FILE_BYTES + 1
    }

    /// There are no `bytes` if the browser could not read it.
    #[wasm_bindgen(js_name = openFile)]
    pub fn open_file(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        match bytes.as_deref().map(decode) {
            Some(Ok((text, encoding))) => {
                let stored = Stored { path: PathBuf::from(name), encoding, stamp: None };
                self.app.offer_text(Some(name), &text, Some(stored));
            }
            Some(Err(why)) => self.app.complain(&format!("Cannot open {name}: {why}.")),
            None => self.app.complain(&format!("Cannot open {name}: it is a folder, or cannot be read.")),
        }
        self.settle();
    }

    /// Where no text is being typed, it is a link or a program to open.
    pub fn paste(&mut self, text: &str) {
        if self.is_typing() {
            return self.handle([Event::Paste(text.to_owned())]);
        }
        let link = text
            .trim()
            .split_once('#')
            .filter(|(page, rest)| !page.contains(char::is_whitespace) && rest.starts_with("v="));
        if let Some((_, fragment)) = link {
            self.open_link(fragment, Resuming::Latest, Welcome::Stepper);
            return self.settle();
        }
        match decode(text.as_bytes()) {
            Ok((text, _)) if text.trim().is_empty() => {}
            Ok((text, _)) => self.app.offer_text(None, &text, None),
            Err(why) => self.app.complain(&format!("Cannot open what was pasted: {why}.")),
        }
        self.settle();
    }
}

/// Keys, the pointer and buttons.
#[wasm_bindgen]
impl Page {
    /// Returns whether the key was taken.
    pub fn key(&mut self, event: &KeyboardEvent) -> bool {
        let Some(press) = Stroke::from(event).meaning(self.app.attention()) else { return false };
        if press.key == Key::Ctrl('k')
            && let Some(text) = self.app.selected_text()
        {
            self.app.host.browser.copy(&text);
        }
        self.handle([Event::Key(press)]);
        // From a frame's last pane, Tab goes on to the rest of the course's page.
        !(press.key == Key::Tab && self.app.attention() == Attention::Run && self.app.host.browser.is_framed())
    }

    #[wasm_bindgen(getter = isTyping)]
    pub fn is_typing(&self) -> bool {
        matches!(self.app.attention(), Attention::Editor | Attention::Prompt)
    }

    /// Takes what the text field holds, and returns what it is to hold.
    pub fn typed(&mut self, field: &str, is_final: bool) -> String {
        let events = self.typist.follow(field, is_final);
        self.handle(events);
        if is_final { AT_REST } else { field }.to_owned()
    }

    #[wasm_bindgen(getter = fieldAtRest)]
    pub fn field_at_rest(&self) -> String {
        AT_REST.to_owned()
    }

    /// The editor's selection, if it has one.
    pub fn copy(&self) -> Option<String> {
        self.app.selected_text()
    }

    pub fn cut(&mut self) -> Option<String> {
        let text = self.app.selected_text()?;
        self.handle([Event::Key(Key::Ctrl('x').into())]);
        Some(text)
    }

    #[wasm_bindgen(js_name = takesADragFrom)]
    pub fn takes_a_drag_from(&self, column: u16, row: u16) -> bool {
        self.app.takes_a_drag_from(Position::new(column, row))
    }

    pub fn point(&mut self, gesture: Gesture, column: u16, row: u16) {
        let action = match gesture {
            Gesture::Click => MouseAction::Click,
            Gesture::Drag => MouseAction::Drag,
            Gesture::ScrollUp => MouseAction::Scroll(Direction::Back),
            Gesture::ScrollDown => MouseAction::Scroll(Direction::Forward),
        };
        self.handle([Event::Mouse(Mouse { action, at: Position::new(column, row) })]);
    }

    /// One of the last frame's buttons.
    pub fn press(&mut self, index: usize) {
        if let Some(button) = self.buttons.get(index).cloned() {
            self.type_out(button);
        }
    }

    /// The labels of the stepper's rarer buttons, and of other pages' drafts.
    pub fn menu(&mut self) -> Vec<String> {
        let drafts = self.memory.drafts.others(&self.app.host.browser).into_iter().map(Box::new).map(Choice::Resume);
        self.menu = self.app.more_buttons().into_iter().map(Choice::Press).chain(drafts).collect();
        let label = |choice: &Choice| match choice {
            Choice::Press(button) => Face::of(button).label,
            Choice::Resume(kept) => kept.label(),
        };
        self.menu.iter().map(label).collect()
    }

    pub fn choose(&mut self, index: usize) {
        match std::mem::take(&mut self.menu).into_iter().nth(index) {
            Some(Choice::Press(button)) => self.type_out(button),
            Some(Choice::Resume(kept)) => {
                let Kept { ran, draft, .. } = *kept;
                self.app.offer(Arrival { link: ran, stored: None, draft: Some(draft), welcome: Welcome::Editor });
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
        self.app.say(&format!("Saved {name}, a page that opens at this step{}.", self.app.left_out()));
        Some(vec![name, link.fragment()])
    }

    #[wasm_bindgen(js_name = switchScheme)]
    pub fn switch_scheme(&mut self) {
        self.app.set_theme(match (self.look().scheme, self.preferred) {
            (Scheme::Light, Scheme::Light) => Theme::Dark,
            (Scheme::Dark, Scheme::Dark) => Theme::Light,
            _ => Theme::Auto,
        });
        self.settle();
    }
}

/// Time, and the screen.
#[wasm_bindgen]
impl Page {
    pub fn resize(&mut self, columns: u16, rows: u16, prefers_dark: bool) {
        self.preferred = if prefers_dark { Scheme::Dark } else { Scheme::Light };
        self.app.resize(Size::new(columns, rows));
        self.shown = Shown::default();
    }

    /// Does a slice of work. Returns in how many milliseconds there will be more, if ever.
    pub fn advance(&mut self) -> Option<f64> {
        let has_work = self.app.tick() || self.app.is_busy();
        if has_work {
            self.app.work();
            self.settle();
        }
        if self.app.is_busy() {
            return Some(0.0);
        }
        Some(self.app.next_step_due()?.saturating_sub(self.app.host.now()).as_secs_f64() * 1000.0)
    }

    /// As JSON.
    pub fn frame(&mut self) -> Result<String, JsError> {
        let (look, (lines, cursor)) = (self.look(), self.app.screen());
        self.buttons = self.app.buttons();
        let name = self.app.link().map(|link| format!("{} · ", link.program.short_name()));
        Ok(serde_json::to_string(&Frame {
            changes: self.shown.change_to(lines, look),
            cursor: cursor.map(|at| (at.x, at.y)),
            colours: look.colours(),
            title: format!("{}mapsto", name.unwrap_or_default()),
            spoken: self.app.spoken(),
            buttons: self.buttons.iter().map(Face::of).collect(),
            is_for_the_back_row: self.app.is_for_the_back_row(),
            has_link: self.app.link_to_share().is_some(),
        })?)
    }

    /// Stores the draft again, since another page may have taken it over. Returns whether any text would be lost.
    pub fn leave(&mut self) -> bool {
        self.memory.store_draft(&self.app, self.app.link().as_ref());
        self.memory.is_at_risk
    }
}

impl Page {
    fn open_link(&mut self, fragment: &str, drafts: Resuming, welcome: Welcome) {
        match Link::read(fragment) {
            Ok(link) => {
                let belonging = |preferred| self.memory.drafts.belonging_to(&self.app.host.browser, &link, preferred);
                let kept = match drafts {
                    Resuming::Nothing => None,
                    Resuming::Latest => belonging(None),
                    Resuming::Preferably(key) => belonging(Some(key)),
                };
                self.app.offer(Arrival { link, stored: None, draft: kept.map(|kept| kept.draft), welcome });
            }
            Err(damage) => self.app.complain(&format!("Cannot open this link: {damage}.")),
        }
    }

    fn type_out(&mut self, button: Button) {
        self.handle(button.keys.into_iter().map(|key| Event::Key(key.into())));
    }

    fn handle(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.app.handle(event);
        }
        self.settle();
    }

    /// After anything that may have changed the text or the place.
    fn settle(&mut self) {
        if self.app.wish.take() == Some(Wish::Quit) {
            self.app.stay();
        }
        self.memory.update(&mut self.app);
    }

    fn look(&self) -> Look {
        Look::new(self.app.theme(), self.preferred)
    }
}
