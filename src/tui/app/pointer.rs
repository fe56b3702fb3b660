//! Handles the mouse: finds what is drawn under the pointer, and recognises double clicks.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::click::{FirstClick, SecondClick};
use super::{ActiveScreen, App};
use crate::tui::draw::{PanePart, Target};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::host::Host;
use crate::tui::request::Request;
use crate::tui::workspace::Session;
use crate::view::PaneKey;

/// The longest pause between the clicks of a double click. It is what most desktops allow.
const DOUBLE_CLICK_INTERVAL: Duration = Duration::from_millis(500);

impl<H: Host> App<H> {
    pub(super) fn mouse(&mut self, mouse: Mouse) -> Option<Request> {
        if self.dialog.is_some() || !self.viewport.is_large_enough() {
            return None;
        }
        match mouse.action {
            MouseAction::Click => self.click(mouse),
            // A drag stays with the target that it began on, wherever the pointer has moved.
            MouseAction::Drag => self.pass_to_the_screen(mouse, None),
            MouseAction::Scroll(_) => {
                self.first_click = None;
                self.pass_to_the_screen(mouse, self.target_at(mouse.position))
            }
        }
    }

    /// Whether a click on this cell, just now, would be the second of a double click.
    pub(super) fn awaits_a_second_click_at(&self, cell: Position) -> bool {
        self.first_click
            .is_some_and(|first| first.cell == cell && self.host.now() <= first.time + DOUBLE_CLICK_INTERVAL)
    }

    fn click(&mut self, mouse: Mouse) -> Option<Request> {
        let is_second = self.awaits_a_second_click_at(mouse.position);
        match self.first_click.take().filter(|_| is_second).map(|first| first.second) {
            Some(SecondClick::Opens) => return self.press(Key::Enter.into()),
            Some(SecondClick::IsIgnored) => return None,
            Some(SecondClick::IsAnotherClick) | None => {}
        }
        // A message may cover the timeline, so the target is found before the message is cleared.
        let target = self.target_at(mouse.position);
        self.message = None;
        let request = self.pass_to_the_screen(mouse, target);
        let has_changed_screen = self.active_screen == ActiveScreen::Gallery && request.is_some();
        let second = match target {
            _ if has_changed_screen => Some(SecondClick::IsIgnored),
            Some(Target::Pane(pane, PanePart::Row(_))) if self.can_open_a_row_of(pane) => Some(SecondClick::Opens),
            Some(Target::Pane(_, PanePart::OutOfView(_))) => Some(SecondClick::IsAnotherClick),
            _ => None,
        };
        self.first_click = second.map(|second| FirstClick { cell: mouse.position, time: self.host.now(), second });
        request
    }

    /// Whether Enter would open the row that has just been clicked in a pane.
    fn can_open_a_row_of(&self, pane: PaneKey) -> bool {
        match (self.active_screen, &self.workspace.session) {
            (ActiveScreen::Gallery, _) => self.gallery.opens_on_double_click(pane),
            (ActiveScreen::Stepper, Some(Session { stepper, screen })) => screen.can_open_selection(stepper),
            (ActiveScreen::Stepper, None) | (ActiveScreen::Editor, _) => false,
        }
    }

    pub(super) fn target_at(&self, cell: Position) -> Option<Target> {
        self.draw(&mut Buffer::empty(self.viewport.area)).target_at(cell)
    }

    fn pass_to_the_screen(&mut self, mouse: Mouse, target: Option<Target>) -> Option<Request> {
        let stepper_viewport = self.stepper_viewport();
        match self.active_screen {
            ActiveScreen::Gallery => self.gallery.mouse(mouse, target),
            ActiveScreen::Editor => {
                self.editor.mouse(mouse, target, self.workspace.document.as_mut()?, self.viewport);
                None
            }
            ActiveScreen::Stepper => {
                let Session { stepper, screen } = self.workspace.session.as_mut()?;
                screen.mouse(mouse, target, stepper, stepper_viewport, self.host.now())
            }
        }
    }
}
