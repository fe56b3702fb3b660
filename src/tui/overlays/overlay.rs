//! What the stepper's screen asks of an overlay.

use std::io;

use crate::export::Output;
use crate::machine::Direction::{Back, Forward};
use crate::stepper::{Notice, Stepper};
use crate::tui::draw::{Canvas, PanePart};
use crate::tui::event::Key;
use crate::tui::keymap::{FooterHints, KeyHint};
use crate::tui::keys::{Action, KEYS};
use crate::tui::panes::{BottomPane, Disclosure, Scene};
use crate::tui::request::Request;
use crate::view::{Line, PaneKey, Presentation};

pub trait Overlay {
    fn handle(&mut self, input: OverlayInput, stepper: &mut Stepper) -> OverlayReply;

    /// Brings what it has selected and scrolled in line with the run and the window.
    fn settle(&mut self, _scene: &Scene) {}

    fn draw(&self, canvas: &mut Canvas, scene: &Scene);

    fn hints(&self) -> FooterHints;

    /// Takes a click on a part of a pane that it drew, or that was drawn under it.
    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> OverlayReply;

    /// Whether Enter would do something with the selected row, so that a double click can stand for it.
    fn can_open_selection(&self) -> bool {
        false
    }

    /// What a screen reader is told while it is open.
    fn screen_reader_text(&self, scene: &Scene) -> Line {
        BottomPane::screen_reader_text(scene)
    }

    /// How many steps past the present one it shows.
    fn steps_shown_ahead(&self, _rows: usize) -> u64 {
        0
    }

    /// Anything but `Everything` also keeps counts, the panes' mouse and the timeline from the user.
    fn disclosure(&self) -> Disclosure {
        Disclosure::Everything
    }

    /// The view whose panes it draws, if it draws any and is no popup.
    fn presentation(&self) -> Presentation {
        Presentation::Machine
    }

    /// Whether it covers only some of the panes, which are then drawn under it.
    fn is_a_popup(&self) -> bool {
        false
    }

    /// Whether it comes back when an overlay that was opened on top of it closes.
    fn stays_until_closed(&self) -> bool {
        false
    }

    /// Whether it stays open when the program changes.
    fn survives_program_change(&self) -> bool {
        false
    }

    /// Writes what it shows, if `:export` is to write that in place of the trace, and says what that was.
    fn export(&self, _stepper: &Stepper, _output: &mut Output) -> Option<io::Result<Line>> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct OverlayInput {
    pub key: Key,
    /// A page comes as so many rows.
    pub action: Option<Action>,
    pub times: u64,
}

pub enum OverlayReply {
    Handled(Option<Notice>),
    Close(Option<Notice>),
    /// The screen is to act on it.
    PassOn,
    CloseAndPassOn,
    Request(Request),
}

impl OverlayInput {
    /// What most overlays do with a key that they have no use for. `otherwise` is for one that acts on the run.
    pub fn default_reply(self, otherwise: impl FnOnce() -> OverlayReply) -> OverlayReply {
        match self.action {
            Some(Action::Close) => OverlayReply::Close(None),
            None | Some(Action::Focus(_) | Action::Zoom | Action::Open) => OverlayReply::Handled(None),
            Some(Action::Command | Action::CopyLink | Action::Quit) => OverlayReply::PassOn,
            Some(_) => otherwise(),
        }
    }
}

pub fn hints_with_close(optional: Vec<KeyHint>) -> FooterHints {
    FooterHints { optional, always_shown: vec![KEYS.hint(&[Action::Close], "close")] }
}

pub fn up_and_down_hint(description: &'static str) -> KeyHint {
    KEYS.hint(&[Action::Select(Back), Action::Select(Forward)], description)
}

pub fn step_hint() -> KeyHint {
    KEYS.hint(&[Action::Step(Back), Action::Step(Forward)], "step")
}

pub fn page_hint() -> KeyHint {
    KEYS.hint(&[Action::Page(Forward), Action::Page(Back)], "page")
}

pub fn export_hint() -> KeyHint {
    KEYS.hint(&[Action::Command], "FILE").followed_by("export")
}
