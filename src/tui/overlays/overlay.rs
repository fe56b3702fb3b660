//! Defines the [`Overlay`] trait, through which the stepper's screen drives an overlay, and the key hints that several
//! overlays share.

use std::io;

use super::question_text::QuestionText;
use crate::export::Output;
use crate::machine::Direction::{self, Back, Forward};
use crate::stepper::{Notice, Stepper};
use crate::tui::draw::{Canvas, PanePart};
use crate::tui::event::Key;
use crate::tui::keymap::{FooterHints, KeyHint};
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::panes::{BottomPane, Disclosure, Scene};
use crate::tui::request::Request;
use crate::view::{Line, PaneKey, Presentation};

pub trait Overlay {
    fn handle(&mut self, input: OverlayInput, stepper: &mut Stepper) -> OverlayReply;

    /// Updates the overlay's selection and scrolling to match the run and the window, before it is drawn.
    fn settle(&mut self, _scene: &Scene) {}

    fn draw(&self, canvas: &mut Canvas, scene: &Scene);

    fn hints(&self) -> FooterHints;

    /// Returns what a link must open to show this overlay, or `None` if a link cannot show it.
    fn kind(&self) -> Option<OverlayKind>;

    /// Handles a click on a pane that the overlay drew, or on a pane that was drawn under it.
    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> OverlayReply;

    /// Scrolls a pane by a line. The wheel comes here only while the next step is hidden, and otherwise selects.
    fn scroll(&mut self, _pane: PaneKey, _direction: Direction) {}

    /// Returns whether Enter would act on the selected row, in which case a double click does the same.
    fn can_open_selection(&self) -> bool {
        false
    }

    /// Returns the text for a screen reader while the overlay is open.
    fn screen_reader_text(&self, scene: &Scene) -> Line {
        BottomPane::screen_reader_text(scene)
    }

    /// Returns the panes of the overlay that a screen reader reads out before that text.
    fn panes_to_speak(&self) -> &'static [PaneKey] {
        &[]
    }

    /// Returns the question that the overlay is asking, if it asks any.
    fn question(&self) -> Option<QuestionText> {
        None
    }

    /// Returns how many steps beyond the current one the overlay shows, given its height in rows.
    fn steps_shown_ahead(&self, _rows: usize) -> u64 {
        0
    }

    /// Returns how much of the next step may be shown. Anything but `Everything` also hides the timeline, and disables
    /// repeat counts such as `50l`.
    fn disclosure(&self) -> Disclosure {
        Disclosure::Everything
    }

    /// Returns the view whose panes the overlay draws, if it draws any. This is ignored for a popup.
    fn presentation(&self) -> Presentation {
        Presentation::Machine
    }

    /// Returns whether the overlay covers only some of the panes, which are then drawn under it.
    fn is_a_popup(&self) -> bool {
        false
    }

    /// Returns whether the overlay comes back after another overlay, opened on top of it, closes.
    fn stays_until_closed(&self) -> bool {
        false
    }

    /// Returns whether the overlay stays open when the program changes.
    fn survives_program_change(&self) -> bool {
        false
    }

    /// Writes the overlay's contents for an export, and returns a phrase that names what was written. Returns `None` if
    /// it has nothing to export.
    fn export(&self, _stepper: &Stepper, _output: &mut Output) -> Option<io::Result<Line>> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct OverlayInput {
    pub key: Key,
    /// The action bound to the key. [`Action::Page`] arrives as [`Action::Select`], with a larger `times`.
    pub action: Option<Action>,
    pub times: u64,
}

pub enum OverlayReply {
    Handled(Option<Notice>),
    Close(Option<Notice>),
    /// The overlay has not used the input, so the stepper's screen should handle it.
    PassOn,
    CloseAndPassOn,
    Request(Request),
}

impl OverlayInput {
    /// Returns the usual reply to a key that an overlay has no use for. For a key that acts on the run, the reply comes
    /// from `otherwise`.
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
