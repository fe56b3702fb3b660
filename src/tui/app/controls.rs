//! Provides what the web page needs beyond keys and a grid of cells: buttons, screen-reader text and the selection.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::{ActiveScreen, App};
use crate::export::Theme;
use crate::machine::Direction::{Back, Forward};
use crate::tui::event::Key;
use crate::tui::host::Host;
use crate::tui::keymap::{Button, InputFocus, KeyHint};
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::workspace::Workspace;
use crate::view::{Line, Presentation, TextKind};

type LabelledAction = (Action, &'static str);

const MOVE_BUTTONS: [LabelledAction; 4] = [
    (Action::End(Back), "start"),
    (Action::Step(Back), "← back"),
    (Action::Step(Forward), "step →"),
    (Action::End(Forward), "end"),
];
/// The position of "end" in [`MOVE_BUTTONS`].
const END_BUTTON_INDEX: usize = 3;
const STEPPER_BUTTONS: [LabelledAction; 5] = [
    (Action::NextView, "view"),
    (Action::NextGrain, "grain"),
    (Action::Edit, "edit"),
    (Action::Show(OverlayKind::Quiz), "quiz"),
    (Action::Gallery, "gallery"),
];
/// There are as many of these as of [`STEPPER_BUTTONS`], so that the move buttons stay in their places.
const PANE_BUTTONS: [LabelledAction; STEPPER_BUTTONS.len()] = [
    (Action::Select(Back), "↑"),
    (Action::Select(Forward), "↓"),
    (Action::Open, "open"),
    (Action::Why, "why"),
    (Action::Close, "done"),
];
const MENU_BUTTONS: [LabelledAction; 15] = [
    (Action::Breakpoint, "breakpoint"),
    (Action::Why, "why this value"),
    (Action::Over(Forward), "over the call"),
    (Action::Out(Forward), "out of the call"),
    (Action::Continue(Forward), "continue"),
    (Action::Play, "play or pause"),
    (Action::Zoom, "zoom a pane"),
    (Action::Focus(Forward), "next pane"),
    (Action::Fold, "fold names"),
    (Action::Show(OverlayKind::Trace), "trace"),
    (Action::Show(OverlayKind::Rules), "rules"),
    (Action::Show(OverlayKind::Derivation), "derivation"),
    (Action::Show(OverlayKind::Typing), "typing"),
    (Action::Command, "command…"),
    (Action::Show(OverlayKind::Help), "help"),
];

impl<H: Host> App<H> {
    pub fn input_focus(&self) -> InputFocus {
        match (&self.dialog, self.active_screen, &self.workspace.session) {
            (Some(dialog), ..) if dialog.is_prompt() => InputFocus::Prompt,
            (Some(_), ..) => InputFocus::Confirmation,
            _ if self.must_queue_events() => InputFocus::Busy,
            (None, ActiveScreen::Editor, _) => InputFocus::Editor,
            (None, ActiveScreen::Stepper, Some(session)) => session.screen.input_focus(),
            (None, ActiveScreen::Gallery | ActiveScreen::Stepper, _) => InputFocus::Gallery,
        }
    }

    /// Returns the buttons that apply to whatever has the input focus.
    pub fn buttons(&self) -> Vec<Button> {
        let footer = self.footer();
        let mut hints = Vec::new();
        match (self.input_focus(), footer.dialog) {
            (_, Some(dialog)) => hints = dialog.answer_hints(),
            (InputFocus::Stepper, _) => hints.extend(self.move_hints().chain(hints_for(&STEPPER_BUTTONS))),
            (InputFocus::Pane, _) => hints.extend(self.move_hints().chain(hints_for(&PANE_BUTTONS))),
            (InputFocus::Busy, _) => hints.push(KEYS.hint(&[Action::Close], "interrupt")),
            (InputFocus::Editor, _) => {
                hints.push(KeyHint::new(&[Key::Left, Key::Right], "move"));
                hints.extend(footer.hints.optional.into_iter().chain(footer.hints.always_shown));
            }
            _ => hints.extend(footer.hints.optional.into_iter().chain(footer.hints.always_shown)),
        }
        let quits = |button: &Button| button.keys.iter().all(|key| KEYS.action(*key) == Some(Action::Quit));
        hints.into_iter().flat_map(|hint| hint.buttons).filter(|button| !quits(button)).collect()
    }

    /// Returns the hints for the move buttons. At a limit that offers a way on, "enter" takes the place of "end".
    fn move_hints(&self) -> impl Iterator<Item = KeyHint> {
        let mut moves = MOVE_BUTTONS;
        if self.workspace.session.as_ref().is_some_and(|session| session.stepper.offer().is_some()) {
            moves[END_BUTTON_INDEX] = (Action::Open, "enter");
        }
        moves.into_iter().map(|(action, label)| KEYS.hint(&[action], label))
    }

    /// Returns the stepper's less common buttons, for a menu.
    pub fn menu_buttons(&self) -> Vec<Button> {
        if !matches!(self.input_focus(), InputFocus::Stepper | InputFocus::Pane) {
            return Vec::new();
        }
        let export = KEYS.hint(&[Action::Command], "").followed_by("export");
        hints_for(&MENU_BUTTONS).chain([export]).flat_map(|hint| hint.buttons).collect()
    }

    /// Returns what a screen reader should say about the current screen.
    pub fn screen_reader_text(&self) -> String {
        let Workspace { document, session, .. } = &self.workspace;
        let screen = match (&self.dialog, self.active_screen, document, session) {
            _ if !self.viewport.is_large_enough() => self.viewport.too_small_message(),
            (Some(dialog), ..) => dialog.line(),
            (None, ActiveScreen::Editor, Some(document), _) => self.editor.screen_reader_text(document),
            (None, ActiveScreen::Stepper, _, Some(it)) => it.screen.screen_reader_text(&it.stepper, self.viewport),
            (None, ..) => self.gallery.screen_reader_text(),
        };
        let words = Line::join(self.message.iter().cloned().chain([screen]), " ");
        self.viewport.notation.with_marks_as_styles().text(&words.with_single_spaces())
    }

    /// Returns the screen's lines and the cursor's position.
    pub fn screen(&self) -> (Vec<Line>, Option<Position>) {
        let mut buffer = Buffer::empty(self.viewport.area);
        let canvas = self.draw(&mut buffer);
        (canvas.lines(), canvas.cursor)
    }

    /// Whether the interface handles a drag from here, so that the browser must not select text. This includes the
    /// second press of a double click, at which a browser would otherwise select a word and report no click.
    pub fn handles_drag_from(&self, at: Position) -> bool {
        match (self.input_focus(), &self.workspace.session) {
            _ if self.awaits_a_second_click_at(at) => true,
            (InputFocus::Editor, _) => true,
            (InputFocus::Stepper | InputFocus::Pane | InputFocus::Overlay, Some(session)) => {
                session.screen.timeline_area(self.viewport).is_some_and(|area| area.contains(at))
            }
            _ => false,
        }
    }

    pub fn selected_text(&self) -> Option<String> {
        self.workspace.document.as_ref().filter(|_| self.input_focus() == InputFocus::Editor)?.text()?.selected()
    }

    /// Shows a message until the next key.
    pub fn show_message(&mut self, message: &str) {
        self.message = Some(Line::message(message));
    }

    pub fn show_error(&mut self, message: &str) {
        self.message = Some(Line::message(message).styled(TextKind::Bad));
    }

    /// Whether the lecture view is showing, for which a host should use large type.
    pub fn is_lecture_view(&self) -> bool {
        let session = self.workspace.session.as_ref().filter(|_| self.active_screen != ActiveScreen::Gallery);
        session.is_some_and(|session| session.screen.presentation == Presentation::Lecture)
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    pub fn set_theme(&mut self, theme: Theme) {
        self.theme = theme;
    }
}

fn hints_for(actions: &[LabelledAction]) -> impl Iterator<Item = KeyHint> {
    actions.iter().map(|&(action, label)| KEYS.hint(&[action], label))
}
