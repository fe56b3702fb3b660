//! What outlasts a page: its address, its draft, and its place for after a reload.

use std::rc::Rc;

use mapsto::hosting::{App, Attention, Link, Source};
use serde::{Deserialize, Serialize};

use crate::browser::Tab;
use crate::downloads;
use crate::drafts::Drafts;

/// What a reload should bring back, besides the address.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// The key of the page's draft.
    pub draft: Option<String>,
    pub is_editing: bool,
}

impl Place {
    pub fn read(json: Option<String>) -> Self {
        json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
    }
}

pub struct Memory {
    pub drafts: Drafts,
    /// The fragment and the place as the browser has them; `None` if it may have others.
    remembered: Option<(String, Place)>,
    /// The last of the interface's openings that the browser's history has an entry for.
    openings: u64,
    /// What was running when the draft was last stored, if there is one.
    drafted: Option<Rc<Source>>,
    /// Whether the browser has refused to store the unsaved text.
    pub is_at_risk: bool,
}

impl Memory {
    /// The address is left as it is until a program is open, so that a damaged link can still be looked at.
    pub fn new(id: &str) -> Self {
        Self {
            drafts: Drafts::new(id),
            remembered: Some(Default::default()),
            openings: 0,
            drafted: None,
            is_at_risk: false,
        }
    }

    /// For when the interface has been given what is in the address, which so needs no entry of its own.
    pub fn note_the_address(&mut self, app: &App<Tab>) {
        self.openings = app.openings;
        self.remembered.take_if(|(fragment, _)| !fragment.is_empty());
    }

    pub fn update(&mut self, app: &mut App<Tab>) {
        app.update_rescue_copy();
        let link = app.link();
        let running = link.as_ref().map(|link| &link.program.source);
        let is_as_drafted = self.drafted.as_ref().zip(running).is_some_and(|(then, now)| Rc::ptr_eq(then, now));
        if std::mem::take(&mut app.host.is_edited) || (self.drafted.is_some() && !is_as_drafted) {
            self.store_draft(app, link.as_ref());
            // A draft that is new to this page may have come from another, or from the copy of a download.
            if !is_as_drafted
                && !self.is_at_risk
                && let Some(draft) = app.draft()
            {
                self.drafts.take_over(&app.host.browser, &draft.text);
                downloads::forget(&app.host.browser, &draft.text);
            }
        }
        let draft = self.drafted.is_some().then(|| self.drafts.own_key().to_owned());
        let place = Place { draft, is_editing: app.attention() == Attention::Editor };
        let now = (link.as_ref().map_or_else(String::new, Link::fragment), place);
        let is_a_new_program = std::mem::replace(&mut self.openings, app.openings) != app.openings;
        if self.remembered.as_ref() != Some(&now)
            && let Ok(place) = serde_json::to_string(&now.1)
        {
            app.host.browser.remember(&now.0, &place, is_a_new_program);
            self.remembered = Some(now);
        }
    }

    pub fn store_draft(&mut self, app: &App<Tab>, link: Option<&Link>) {
        let (storage, unsaved) = (&app.host.browser, link.zip(app.draft()));
        self.drafted = unsaved.as_ref().map(|(link, _)| link.program.source.clone());
        self.is_at_risk = match unsaved {
            Some((link, draft)) => !self.drafts.keep(storage, link, draft),
            None => {
                self.drafts.discard(storage);
                false
            }
        };
    }
}
