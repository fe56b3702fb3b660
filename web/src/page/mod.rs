//! Defines [`Page`], the object that the page's scripts call. Its methods are grouped by topic in the submodules.

mod controls;
mod input;
mod opening;
mod screen;

use mapsto::hosting::{App, Button, Event, Host, HostRequest, Notation, Settings, Theme, ViewOptions};
use wasm_bindgen::prelude::*;

use crate::browser::{Browser, BrowserHost, MILLISECONDS_PER_SECOND};
use crate::downloads::{self, Downloads};
use crate::drafts::StoredDraft;
use crate::frame::DisplayedScreen;
use crate::palette::{ColourScheme, PagePalette};
use crate::persistence::Persistence;
use crate::typing::FieldTracker;

/// Enough heap for most runs. Until it is used, it takes only address space.
const INITIAL_HEAP_BYTES: usize = 64 << 20;

#[wasm_bindgen]
pub struct Page {
    app: App<BrowserHost>,
    persistence: Persistence,
    field_tracker: FieldTracker,
    /// The screen as it was in the last frame. `buttons` and `menu` are likewise those that were last shown.
    shown: DisplayedScreen,
    buttons: Vec<Button>,
    menu: Vec<MenuAction>,
}

#[wasm_bindgen]
impl Page {
    /// `id` must be unique to this page, and sort after the ids of earlier pages.
    #[wasm_bindgen(constructor)]
    pub fn new(browser: Browser, id: &str) -> Self {
        // A browser is slow to grow a module's memory, and the allocator would ask for 64 KiB at a time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(INITIAL_HEAP_BYTES)));
        let host = BrowserHost {
            browser,
            downloads: Downloads::new(id),
            is_edited: false,
            preferred_scheme: ColourScheme::Light,
        };
        Self {
            app: App::new(host, Notation::STYLED, Theme::Auto, Settings::default(), ViewOptions::default()),
            persistence: Persistence::new(id),
            field_tracker: FieldTracker::default(),
            shown: DisplayedScreen::default(),
            buttons: Vec::new(),
            menu: Vec::new(),
        }
    }

    /// Does one time slice of work. Returns the milliseconds until more work is due, or `None` if none is.
    pub fn advance(&mut self) -> Option<f64> {
        let has_work = self.app.tick() || self.app.is_busy();
        if has_work {
            self.app.work();
            self.settle();
        }
        if self.app.is_busy() {
            return Some(0.0);
        }
        Some(self.app.next_step_due()?.saturating_sub(self.app.host.now()).as_secs_f64() * MILLISECONDS_PER_SECOND)
    }

    /// Stores the draft again, since another page may have removed it. Returns whether closing would lose any text.
    pub fn leave(&mut self) -> bool {
        self.persistence.store_draft(&self.app, self.app.link().as_ref());
        self.persistence.is_draft_at_risk || downloads::are_at_risk(&self.app.host.browser)
    }
}

impl Page {
    fn handle(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.app.handle(event);
        }
        self.settle();
    }

    /// Handles any host request, and stores the address and the draft. It follows whatever may change the text or step.
    fn settle(&mut self) {
        match self.app.host_request {
            Some(HostRequest::Quit) => self.app.quit_to_gallery(),
            Some(HostRequest::Suspend | HostRequest::Repaint) | None => self.app.host_request = None,
        }
        self.persistence.update(&mut self.app);
    }

    fn palette(&self) -> PagePalette {
        PagePalette::new(self.app.theme(), self.app.host.preferred_scheme)
    }
}

/// What choosing an entry of the menu does.
enum MenuAction {
    Press(Button),
    Resume(Box<StoredDraft>),
}
