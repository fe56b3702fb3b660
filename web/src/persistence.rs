//! What outlasts a page: its address, its draft, and its place for after a reload.

use std::rc::Rc;

use mapsto::hosting::{App, InputFocus, Link, Source};
use serde::{Deserialize, Serialize};

use crate::browser::BrowserHost;
use crate::downloads;
use crate::drafts::Drafts;

/// What a reload should bring back, besides the address.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct ReloadState {
    /// The key of the page's draft.
    pub draft: Option<String>,
    pub is_editing: bool,
}

impl ReloadState {
    pub fn read(json: Option<String>) -> Self {
        json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
    }
}

pub struct Persistence {
    pub drafts: Drafts,
    /// The fragment and the place as the browser has them; `None` if it may have others.
    remembered: Option<(String, ReloadState)>,
    /// The last of the interface's openings that the browser's history has an entry for.
    programs_in_history: u64,
    /// What was running when the draft was last stored, if there is one.
    source_at_last_draft: Option<Rc<Source>>,
    /// Whether the browser has refused to store the unsaved text.
    pub is_draft_at_risk: bool,
}

impl Persistence {
    /// The address is left as it is until a program is open, so that a damaged link can still be looked at.
    pub fn new(id: &str) -> Self {
        Self {
            drafts: Drafts::new(id),
            remembered: Some(Default::default()),
            programs_in_history: 0,
            source_at_last_draft: None,
            is_draft_at_risk: false,
        }
    }

    /// For when the interface has been given what is in the address, which so needs no entry of its own.
    pub fn note_opened_from_address(&mut self, app: &App<BrowserHost>) {
        self.programs_in_history = app.programs_opened;
        self.remembered.take_if(|(fragment, _)| !fragment.is_empty());
    }

    pub fn update(&mut self, app: &mut App<BrowserHost>) {
        app.update_rescue_copy();
        let link = app.link();
        let running = link.as_ref().map(|link| &link.program.source);
        let is_as_drafted =
            self.source_at_last_draft.as_ref().zip(running).is_some_and(|(then, now)| Rc::ptr_eq(then, now));
        if std::mem::take(&mut app.host.is_edited) || (self.source_at_last_draft.is_some() && !is_as_drafted) {
            self.store_draft(app, link.as_ref());
            // A draft that is new to this page may have come from another, or from the copy of a download.
            if !is_as_drafted
                && !self.is_draft_at_risk
                && let Some(draft) = app.draft()
            {
                self.drafts.remove_duplicates(&app.host.browser, &draft.text);
                downloads::forget(&app.host.browser, &draft.text);
            }
        }
        let draft = self.source_at_last_draft.is_some().then(|| self.drafts.own_key().to_owned());
        let reload_state = ReloadState { draft, is_editing: app.input_focus() == InputFocus::Editor };
        let now = (link.as_ref().map_or_else(String::new, Link::fragment), reload_state);
        let is_a_new_program =
            std::mem::replace(&mut self.programs_in_history, app.programs_opened) != app.programs_opened;
        if self.remembered.as_ref() != Some(&now)
            && let Ok(reload_state) = serde_json::to_string(&now.1)
        {
            app.host.browser.remember(&now.0, &reload_state, is_a_new_program);
            self.remembered = Some(now);
        }
    }

    pub fn store_draft(&mut self, app: &App<BrowserHost>, link: Option<&Link>) {
        let (storage, unsaved) = (&app.host.browser, link.zip(app.draft()));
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
