//! Tells a host with controls of its own what it needs to know of the stepper's screen.

use ratatui::layout::Rect;

use super::{StepperAreas, StepperScreen};
use crate::stepper::Stepper;
use crate::tui::draw::Viewport;
use crate::tui::keymap::{FooterHints, InputFocus};
use crate::tui::overlays::QuestionText;
use crate::tui::panes::{BottomPane, PaneChoice};
use crate::view::{Line, PaneKey};

impl StepperScreen {
    pub fn screen_reader_text(&self, stepper: &Stepper, viewport: Viewport) -> Line {
        let scene = self.scene(stepper, viewport);
        self.overlay
            .as_ref()
            .map_or_else(|| BottomPane::screen_reader_text(&scene), |overlay| overlay.screen_reader_text(&scene))
    }

    /// Returns the panes that a screen reader should read out: the overlay's, or else the one with the focus.
    pub fn panes_to_speak(&self) -> Vec<PaneKey> {
        self.overlay.as_ref().map_or_else(|| self.focus.pane.into_iter().collect(), |it| it.panes_to_speak().to_vec())
    }

    pub fn input_focus(&self) -> InputFocus {
        match (&self.overlay, self.focus.pane) {
            (Some(_), _) => InputFocus::Overlay,
            (None, Some(_)) => InputFocus::Pane,
            (None, None) => InputFocus::Stepper,
        }
    }

    /// Returns the timeline's row, unless it is hidden.
    pub fn timeline_area(&self, viewport: Viewport) -> Option<Rect> {
        (!self.hides_next_step()).then(|| StepperAreas::new(viewport).timeline)
    }

    pub fn overlay_hints(&self) -> Option<FooterHints> {
        self.overlay.as_ref().map(|overlay| overlay.hints())
    }

    pub fn question(&self) -> Option<QuestionText> {
        self.overlay.as_ref()?.question()
    }

    /// Returns the panes that a small window can show, and the one that it shows alone.
    pub fn panes_to_choose(&self) -> (&[PaneKey], Option<PaneKey>) {
        (&self.pane_keys, self.focus.shown_alone)
    }

    /// Shows the chosen panes, closing whatever covers them.
    pub fn choose_panes(&mut self, choice: PaneChoice) {
        self.pane_choice = choice;
        self.focus.set(None);
        self.overlay.take_if(|overlay| overlay.question().is_none());
    }
}
