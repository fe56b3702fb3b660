//! Tells a host which screen to show, and gives it the stepper's lines and what a pointer can do there.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use serde::{Deserialize, Serialize};

use crate::export::Theme;
use crate::machine::{Direction, Grain};
use crate::stepper::ViewOptions;
use crate::tui::app::{ActiveScreen, App};
use crate::tui::draw::{DrawnPane, Target, Viewport, WindowKind};
use crate::tui::host::Host;
use crate::tui::keymap::InputFocus;
use crate::tui::notices;
use crate::tui::overlays::QuestionText;
use crate::tui::panes::PaneChoice;
use crate::tui::workspace::Session;
use crate::view::{Line, Presentation, TextKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ShownScreen {
    Gallery,
    Stepper,
    Editor,
}

/// One of the tabs with which a small window chooses its pane. The first tab shows them all.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PaneTab {
    pub label: String,
    pub is_chosen: bool,
}

impl<H: Host> App<H> {
    pub fn shown_screen(&self) -> ShownScreen {
        match self.active_screen {
            ActiveScreen::Editor => ShownScreen::Editor,
            ActiveScreen::Stepper if self.workspace.session.is_some() => ShownScreen::Stepper,
            ActiveScreen::Stepper | ActiveScreen::Gallery => ShownScreen::Gallery,
        }
    }

    pub fn input_focus(&self) -> InputFocus {
        match (&self.dialog, self.shown_screen(), self.session_in_view()) {
            (Some(_), ..) => InputFocus::Dialog,
            _ if self.must_queue_events() => InputFocus::Busy,
            (None, _, Some(session)) => session.screen.input_focus(),
            (None, ShownScreen::Editor, None) => InputFocus::Editor,
            (None, ShownScreen::Gallery | ShownScreen::Stepper, None) => InputFocus::Gallery,
        }
    }

    pub fn set_window(&mut self, size: Size, kind: WindowKind) {
        self.viewport = Viewport { kind, ..Viewport::new(size, self.viewport.notation) };
        self.settle();
    }

    pub fn stepper_lines(&self) -> Vec<Line> {
        self.lines()
    }

    /// Returns the timeline's row, unless it is hidden.
    pub fn timeline_area(&self) -> Option<Rect> {
        self.session_in_view()?.screen.timeline_area(self.viewport)
    }

    /// Whether the interface handles a drag from here, so that the browser must not select text. This includes the
    /// second press of a double click, at which a browser would otherwise select a word and report no click.
    pub fn handles_drag_from(&self, at: Position) -> bool {
        self.awaits_a_second_click_at(at) || self.timeline_area().is_some_and(|area| area.contains(at))
    }

    /// Whether the pane at this cell has rows out of view in a direction. If not, the wheel can scroll something else.
    pub fn can_scroll(&self, at: Position, direction: Direction) -> bool {
        let mut buffer = Buffer::empty(self.viewport.area);
        let canvas = self.draw(&mut buffer);
        let Some(Target::Pane(key, _)) = canvas.target_at(at) else { return false };
        let hidden =
            |pane: &DrawnPane| if direction == Direction::Back { pane.hidden_above } else { pane.hidden_below };
        canvas.panes.iter().any(|pane| pane.key == key && hidden(pane) > 0)
    }

    /// Returns the quiz's question, if the window is too small for the screen to hold it.
    pub fn question_for_host(&self) -> Option<QuestionText> {
        self.session_in_view().filter(|_| self.viewport.kind == WindowKind::Small)?.screen.question()
    }

    /// Returns a small window's tabs. There are none during a question, or if the view has only one pane.
    pub fn pane_tabs(&self) -> Vec<PaneTab> {
        let session = self.session_in_view().filter(|_| self.viewport.kind == WindowKind::Small);
        let Some(Session { screen, .. }) = session.filter(|it| it.screen.question().is_none()) else {
            return Vec::new();
        };
        let (keys, shown_alone) = screen.panes_to_choose();
        if keys.len() < 2 {
            return Vec::new();
        }
        let tabs = keys.iter().map(|key| PaneTab {
            label: Line::new(TextKind::Plain, key.0.replace('_', " ")).capitalised().to_string(),
            is_chosen: shown_alone == Some(*key),
        });
        [PaneTab { label: "All".to_owned(), is_chosen: shown_alone.is_none() }].into_iter().chain(tabs).collect()
    }

    pub fn choose_pane_tab(&mut self, index: usize) {
        if let Some(Session { screen, .. }) = &mut self.workspace.session {
            let key = index.checked_sub(1).and_then(|index| screen.panes_to_choose().0.get(index).copied());
            screen.choose_panes(key.map_or(PaneChoice::All, PaneChoice::One));
        }
        self.message = None;
        self.settle();
    }

    pub fn view_options(&self) -> Option<ViewOptions> {
        self.session_in_view().map(|it| it.screen.view_options(&it.stepper))
    }

    pub fn set_view(&mut self, view: Presentation) {
        if let Some(Session { screen, .. }) = &mut self.workspace.session {
            screen.presentation = view;
            screen.chosen_view = Some(view);
        }
        self.settle();
    }

    pub fn set_grain(&mut self, grain: Grain) {
        if let Some(Session { stepper, .. }) = &mut self.workspace.session {
            stepper.grain = grain;
            self.message = Some(notices::describe_grain(grain));
        }
        self.settle();
    }

    /// Whether the run on the screen is of an earlier text than the editor has.
    pub fn is_run_stale(&self) -> bool {
        self.session_in_view().is_some() && self.workspace.is_run_stale()
    }

    /// Returns the message for a screen that the host draws. The stepper draws its own.
    pub fn message_for_host(&self) -> Option<&Line> {
        self.message.as_ref().filter(|_| self.session_in_view().is_none())
    }

    /// Shows a message until the next key.
    pub fn show_message(&mut self, message: &str) {
        self.message = Some(Line::message(message));
    }

    pub fn show_error(&mut self, message: &str) {
        self.message = Some(Line::message(message).styled(TextKind::Bad));
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    pub fn set_theme(&mut self, theme: Theme) {
        self.theme = theme;
    }

    pub(super) fn session_in_view(&self) -> Option<&Session> {
        self.workspace.session.as_ref().filter(|_| self.active_screen == ActiveScreen::Stepper)
    }
}
