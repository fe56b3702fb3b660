//! Defines [`Page`], the object that the page's scripts call. Its methods are grouped by topic in the submodules. Data
//! with any structure crosses as JSON, whose types are in `web/page/types.d.ts`.

mod dialogs;
mod editor;
mod gallery;
mod input;
mod kept_texts;
mod known_text;
mod opening;
mod screen;
mod state;

use mapsto::hosting::{App, ColouredText, Event, Host, HostRequest, Language, Notation, Settings, Theme, ViewOptions};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use self::known_text::KnownText;
use crate::browser::{Browser, BrowserHost, MILLISECONDS_PER_SECOND};
use crate::downloads::{self, Downloads};
use crate::drafts::Drafts;
use crate::folder::Folder;
use crate::frame::DisplayedScreen;
use crate::palette::{ColourScheme, PagePalette};
use crate::persistence::Persistence;

/// Enough heap for most runs. Until it is used, it takes only address space.
const INITIAL_HEAP_BYTES: usize = 64 << 20;

#[wasm_bindgen]
pub struct Page {
    app: App<BrowserHost>,
    persistence: Persistence,
    /// The stepper's screen as it was in the last frame.
    shown: DisplayedScreen,
    /// What the editor's text field holds, or `None` while the editor is not showing.
    known_text: Option<KnownText>,
    /// The colours of that text, once they have been asked for.
    coloured_text: Option<ColouredText>,
    /// The user's own languages that have been in the editor, which its language menu goes on offering.
    own_languages: Vec<&'static Language>,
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
            folder: Folder::default(),
            is_edited: false,
            preferred_scheme: ColourScheme::Light,
        };
        Self {
            app: App::new(host, Notation::STYLED, Theme::Auto, Settings::default(), ViewOptions::default()),
            persistence: Persistence::new(id),
            shown: DisplayedScreen::default(),
            known_text: None,
            coloured_text: None,
            own_languages: Vec::new(),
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
        self.app.host.is_edited = true;
        self.settle();
        Drafts::are_at_risk(&self.app.host.browser) || downloads::are_at_risk(&self.app.host.browser)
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

fn to_json(value: &impl Serialize) -> Result<String, JsError> {
    Ok(serde_json::to_string(value)?)
}
