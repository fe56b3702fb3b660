//! Opens the guided first run, and keeps its guide in step with what the user does.

use super::{ActiveScreen, App};
use crate::stepper::ViewOptions;
use crate::tui::draw::Viewport;
use crate::tui::event::Key;
use crate::tui::guide::{Guide, GuideStage};
use crate::tui::host::Host;
use crate::tui::keymap::InputFocus;
use crate::tui::keys::{Action, KEYS};
use crate::tui::request::Request;
use crate::tui::screens::GuidePanel;
use crate::tui::workspace::{Session, Workspace};
use crate::view::Line;

impl<H: Host> App<H> {
    /// Returns what the guide says now. It waits out of sight while the stepper's panes are not what has the keys.
    pub fn guide(&self) -> Option<GuideStage> {
        Some(self.guide.as_ref()?.stage(&self.session_with_panes_in_view()?.stepper))
    }

    pub fn dismiss_guide(&mut self) {
        self.guide = None;
        self.settle();
    }

    /// Opens the guide's program in the default view and grain, since those are what the guide describes.
    pub(super) fn start_guided_run(&mut self) -> Option<Request> {
        let program = Guide::program();
        let run = match program.start() {
            Ok(run) => run,
            Err(error) => return Some(Request::ShowMessage(Line::message(&error.summary(&program.source)))),
        };
        self.switch_workspace(Workspace::running(program, run, None, 0, ViewOptions::default()));
        self.guide = Some(Guide::new());
        None
    }

    /// Lets the guide see a key that is on its way to the stepper.
    pub(super) fn show_key_to_guide(&mut self, key: Key) {
        let Some(focus) = self.session_with_panes_in_view().map(|session| session.screen.input_focus()) else { return };
        let (Some(guide), Some(session)) = (&mut self.guide, &self.workspace.session) else { return };
        match KEYS.action(key) {
            Some(Action::Why) => guide.note_why(&session.stepper),
            // While a pane has the focus, Esc is for the pane.
            Some(Action::Close) if focus == InputFocus::Stepper => self.dismiss_guide(),
            _ => {}
        }
    }

    pub(super) fn update_guide(&mut self) {
        let Some(guide) = &mut self.guide else { return };
        let is_done = guide.is_at_last_stage() && self.active_screen == ActiveScreen::Gallery;
        match &self.workspace.session {
            Some(session) if Guide::describes(&session.stepper) && !is_done => guide.follow(&session.stepper),
            _ => self.guide = None,
        }
    }

    pub(super) fn guide_panel(&self) -> Option<GuidePanel> {
        GuidePanel::new(self.guide_to_draw()?, self.viewport)
    }

    /// Returns the guide's words for the footer, if the window has no room for its box.
    pub(super) fn guide_message(&self) -> Option<Line> {
        self.guide_to_draw().filter(|_| self.guide_panel().is_none()).map(GuidePanel::as_message)
    }

    /// Returns the part of the window that the guide leaves to the stepper.
    pub(super) fn stepper_viewport(&self) -> Viewport {
        self.guide_panel().map_or(self.viewport, |panel| panel.stepper_viewport)
    }

    fn guide_to_draw(&self) -> Option<GuideStage> {
        self.guide().filter(|_| !self.host.has_own_controls())
    }

    fn session_with_panes_in_view(&self) -> Option<&Session> {
        let session = self.workspace.session.as_ref().filter(|_| self.active_screen == ActiveScreen::Stepper)?;
        (session.screen.input_focus() != InputFocus::Overlay).then_some(session)
    }
}
