//! Stores what must survive a reload or the browser's Back button: the page's address, its draft (unsaved text), and
//! which screen is showing.

use std::rc::Rc;

use mapsto::hosting::{App, Link, ShownScreen, Source, StartScreen, WhichFile};
use serde::{Deserialize, Serialize};

use crate::browser::BrowserHost;
use crate::downloads;
use crate::drafts::Drafts;

/// What a reload should bring back, besides the address. Each entry of the browser's history has one.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReloadState {
    /// The storage key of the page's draft.
    pub draft: Option<String>,
    pub screen: Option<ShownScreen>,
    /// The file in the editor.
    pub file: Option<WhichFile>,
}

impl ReloadState {
    pub fn read(json: Option<String>) -> Option<Self> {
        serde_json::from_str(&json?).ok()
    }

    pub fn start_screen(&self) -> StartScreen {
        match (self.screen, self.file) {
            (Some(ShownScreen::Editor), Some(WhichFile::Rules(_))) => StartScreen::Rules,
            (Some(ShownScreen::Editor), _) => StartScreen::Editor,
            (Some(ShownScreen::Stepper | ShownScreen::Gallery) | None, _) => StartScreen::Stepper,
        }
    }
}

/// What an entry of the browser's history shows. Going to another of these adds an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HistoryEntry {
    Gallery,
    /// A program, by the value of `App::programs_opened`.
    Program(u64),
}

impl HistoryEntry {
    fn of(app: &App<BrowserHost>) -> Self {
        if app.shown_screen() == ShownScreen::Gallery { Self::Gallery } else { Self::Program(app.programs_opened) }
    }
}

pub struct Persistence {
    pub drafts: Drafts,
    /// The fragment and the reload state that the browser holds, or `None` if they are not known.
    remembered: Option<(String, ReloadState)>,
    entry: HistoryEntry,
    /// The source that was running when the draft was last stored, or `None` if there is no draft.
    source_at_last_draft: Option<Rc<Source>>,
    /// Whether the browser has refused to store the unsaved text.
    pub is_draft_at_risk: bool,
}

impl Persistence {
    /// Starts out leaving the address alone until a program is open, so that a damaged link can still be looked at.
    pub fn new(id: &str) -> Self {
        let at_the_gallery = ReloadState { screen: Some(ShownScreen::Gallery), ..ReloadState::default() };
        Self {
            drafts: Drafts::new(id),
            remembered: Some((String::new(), at_the_gallery)),
            entry: HistoryEntry::Gallery,
            source_at_last_draft: None,
            is_draft_at_risk: false,
        }
    }

    /// Records that what is showing came from the address, and so needs no new history entry.
    pub fn note_opened_from_address(&mut self, app: &App<BrowserHost>) {
        self.entry = HistoryEntry::of(app);
        self.remembered.take_if(|(fragment, _)| !fragment.is_empty());
    }

    pub fn has_a_draft(&self) -> bool {
        self.source_at_last_draft.is_some()
    }

    /// Keeps the unsaved text among the drafts, whatever is opened next.
    pub fn set_draft_aside(&mut self, app: &App<BrowserHost>) {
        self.store_draft(app, app.link().as_ref());
        if self.source_at_last_draft.take().is_some() {
            self.drafts.set_aside();
        }
    }

    pub fn update(&mut self, app: &mut App<BrowserHost>) {
        app.update_rescue_copies();
        let link = app.link();
        let running = link.as_ref().map(|link| &link.program.source);
        let is_as_drafted =
            self.source_at_last_draft.as_ref().zip(running).is_some_and(|(then, now)| Rc::ptr_eq(then, now));
        if std::mem::take(&mut app.host.is_edited) || (self.has_a_draft() && !is_as_drafted) {
            self.store_draft(app, link.as_ref());
            if !is_as_drafted && !self.is_draft_at_risk {
                self.remove_originals(app);
            }
        }
        self.update_address(app, link);
    }

    /// A new draft may have come from another page, or from a download's copy. This removes those originals.
    fn remove_originals(&self, app: &App<BrowserHost>) {
        let Some(draft) = app.draft() else { return };
        let storage = &app.host.browser;
        self.drafts.remove_duplicates(storage, &draft);
        let rule_files = draft.rules.iter().map(|file| (file.saved.as_str(), file.text.as_str()));
        for (saved, text) in rule_files.chain([(draft.saved.source.text(), draft.text.as_str())]) {
            if saved != text {
                downloads::forget(storage, text);
            }
        }
    }

    fn update_address(&mut self, app: &App<BrowserHost>, link: Option<Link>) {
        let screen = app.shown_screen();
        let link = link.filter(|_| screen != ShownScreen::Gallery);
        let reload_state = ReloadState {
            draft: (link.is_some() && self.has_a_draft()).then(|| self.drafts.own_key()),
            screen: Some(screen),
            file: app.edited_file().filter(|_| screen == ShownScreen::Editor),
        };
        let now = (link.as_ref().map_or_else(String::new, Link::fragment), reload_state);
        let is_a_new_entry = std::mem::replace(&mut self.entry, HistoryEntry::of(app)) != self.entry;
        if (is_a_new_entry || self.remembered.as_ref() != Some(&now))
            && let Ok(reload_state) = serde_json::to_string(&now.1)
        {
            app.host.browser.remember(&now.0, &reload_state, is_a_new_entry);
            self.remembered = Some(now);
        }
    }

    pub fn store_draft(&mut self, app: &App<BrowserHost>, link: Option<&Link>) {
        let storage = &app.host.browser;
        let unsaved = link.zip(app.draft());
        self.source_at_last_draft = unsaved.as_ref().map(|(link, _)| link.program.source.clone());
        self.is_draft_at_risk = match unsaved {
            Some((link, draft)) => !self.drafts.keep(storage, link, draft),
            None => {
                self.drafts.discard(storage);
                false
            }
        };
    }
}
