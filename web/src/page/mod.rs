//! What the page's scripts call.

mod controls;
mod input;
mod opening;
mod screen;

use mapsto::hosting::{App, Button, Event, Host, Notation, Settings, Theme, ViewOptions, Wish};
use wasm_bindgen::prelude::*;

use self::controls::Choice;
use crate::browser::{Browser, Tab};
use crate::downloads::{self, Downloads};
use crate::frame::Shown;
use crate::look::{Look, Scheme};
use crate::memory::Memory;
use crate::typing::Typist;

/// What most runs come to. It is only addresses until it is used.
const FIRST_HEAP_BYTES: usize = 64 << 20;

#[wasm_bindgen]
pub struct Page {
    app: App<Tab>,
    memory: Memory,
    typist: Typist,
    /// As they were in the last frame.
    shown: Shown,
    buttons: Vec<Button>,
    menu: Vec<Choice>,
}

#[wasm_bindgen]
impl Page {
    /// `id` is this page's alone, and sorts after those of earlier ones.
    #[wasm_bindgen(constructor)]
    pub fn new(browser: Browser, id: &str) -> Self {
        // A browser is slow to grow a module's memory, and the allocator would ask for 64 KiB at a time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(FIRST_HEAP_BYTES)));
        let host = Tab { browser, downloads: Downloads::new(id), is_edited: false, preferred: Scheme::Light };
        Self {
            app: App::new(host, Notation::STYLED, Theme::Auto, Settings::default(), ViewOptions::default()),
            memory: Memory::new(id),
            typist: Typist::default(),
            shown: Shown::default(),
            buttons: Vec::new(),
            menu: Vec::new(),
        }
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

    /// Stores the draft again, since another page may have taken it over. Returns whether any text would be lost.
    pub fn leave(&mut self) -> bool {
        self.memory.store_draft(&self.app, self.app.link().as_ref());
        self.memory.is_at_risk || downloads::are_at_risk(&self.app.host.browser)
    }
}

impl Page {
    fn handle(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.app.handle(event);
        }
        self.settle();
    }

    /// After anything that may have changed the text or the place.
    fn settle(&mut self) {
        match self.app.wish {
            Some(Wish::Quit) => self.app.stay(),
            Some(Wish::Suspend | Wish::Repaint) | None => self.app.wish = None,
        }
        self.memory.update(&mut self.app);
    }

    fn look(&self) -> Look {
        Look::new(self.app.theme(), self.app.host.preferred)
    }
}
