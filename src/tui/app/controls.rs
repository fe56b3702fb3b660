//! What a host with more than a keyboard and a grid asks: its buttons, its screen reader, its clipboard.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::{App, Screen};
use crate::export::Theme;
use crate::machine::Direction::{Back, Forward};
use crate::tui::event::Key;
use crate::tui::host::Host;
use crate::tui::keymap::{Attention, Button, Hint};
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::tui::workspace::Workspace;
use crate::view::{Line, Presentation, TextKind};

type Labelled = (Action, &'static str);

const MOVES: [Labelled; 4] = [
    (Action::End(Back), "start"),
    (Action::Step(Back), "← back"),
    (Action::Step(Forward), "step →"),
    (Action::End(Forward), "end"),
];
const USUAL: [Labelled; 5] = [
    (Action::NextView, "view"),
    (Action::NextGrain, "grain"),
    (Action::Edit, "edit"),
    (Action::Show(Overlaid::Quiz), "quiz"),
    (Action::Gallery, "gallery"),
];
/// As many as the usual ones, so that the moves stay in their places.
const IN_A_PANE: [Labelled; USUAL.len()] = [
    (Action::Select(Back), "↑"),
    (Action::Select(Forward), "↓"),
    (Action::Open, "open"),
    (Action::Why, "why"),
    (Action::Close, "done"),
];
const RARER: [Labelled; 15] = [
    (Action::Breakpoint, "breakpoint"),
    (Action::Why, "why this value"),
    (Action::Over(Forward), "over the call"),
    (Action::Out(Forward), "out of the call"),
    (Action::Continue(Forward), "continue"),
    (Action::Play, "play or pause"),
    (Action::Zoom, "zoom a pane"),
    (Action::Focus(Forward), "next pane"),
    (Action::Fold, "fold names"),
    (Action::Show(Overlaid::Trace), "trace"),
    (Action::Show(Overlaid::Rules), "rules"),
    (Action::Show(Overlaid::Derivation), "derivation"),
    (Action::Show(Overlaid::Typing), "typing"),
    (Action::Command, "command…"),
    (Action::Show(Overlaid::Help), "help"),
];

impl<H: Host> App<H> {
    pub fn attention(&self) -> Attention {
        match (&self.dialog, self.showing, &self.workspace.session) {
            (Some(dialog), ..) if dialog.is_prompt() => Attention::Prompt,
            (Some(_), ..) => Attention::Question,
            _ if self.is_held_by_a_move() => Attention::Waiting,
            (None, Screen::Editor, _) => Attention::Editor,
            (None, Screen::Stepper, Some(session)) => session.screen.attention(),
            (None, Screen::Gallery | Screen::Stepper, _) => Attention::Gallery,
        }
    }

    /// Those that are of use just now.
    pub fn buttons(&self) -> Vec<Button> {
        let (footer, mut hints) = (self.footer(), Vec::new());
        match (self.attention(), footer.dialog) {
            (_, Some(dialog)) => hints = dialog.answers(),
            (Attention::Run, _) => hints.extend(self.moves().chain(hinted(&USUAL))),
            (Attention::Pane, _) => hints.extend(self.moves().chain(hinted(&IN_A_PANE))),
            (Attention::Waiting, _) => hints.push(KEYS.hint(&[Action::Close], "interrupt")),
            (Attention::Editor, _) => {
                hints.push(Hint::new(&[Key::Left, Key::Right], "move"));
                hints.extend(footer.hints.useful.into_iter().chain(footer.hints.ways_out));
            }
            _ => hints.extend(footer.hints.useful.into_iter().chain(footer.hints.ways_out)),
        }
        let quits = |button: &Button| button.keys.iter().all(|key| KEYS.action(*key) == Some(Action::Quit));
        hints.into_iter().flat_map(|hint| hint.buttons).filter(|button| !quits(button)).collect()
    }

    /// At a limit, there is no end to go to, but there may be an offer to take.
    fn moves(&self) -> impl Iterator<Item = Hint> {
        let mut moves = MOVES;
        if self.workspace.session.as_ref().is_some_and(|session| session.stepper.offer().is_some()) {
            moves[3] = (Action::Open, "enter");
        }
        moves.into_iter().map(|(action, label)| KEYS.hint(&[action], label))
    }

    /// The rest of the stepper's, for a menu.
    pub fn more_buttons(&self) -> Vec<Button> {
        if !matches!(self.attention(), Attention::Run | Attention::Pane) {
            return Vec::new();
        }
        let export = KEYS.hint(&[Action::Command], "").followed_by("export");
        hinted(&RARER).chain([export]).flat_map(|hint| hint.buttons).collect()
    }

    /// What a screen reader is to say of the screen as it is now.
    pub fn spoken(&self) -> String {
        let Workspace { document, session, .. } = &self.workspace;
        let screen = match (&self.dialog, self.showing, document, session) {
            _ if !self.viewport.is_large_enough() => self.viewport.complaint(),
            (Some(dialog), ..) => dialog.line(),
            (None, Screen::Editor, Some(document), _) => self.editor.spoken(document),
            (None, Screen::Stepper, _, Some(it)) => it.screen.spoken(&it.stepper, self.viewport),
            (None, ..) => self.gallery.spoken(),
        };
        let words = Line::join(self.message.iter().cloned().chain([screen]), " ");
        self.viewport.notation.with_marks_as_styles().text(&words.with_single_spaces())
    }

    /// The screen, and where the cursor belongs.
    pub fn screen(&self) -> (Vec<Line>, Option<Position>) {
        let mut buffer = Buffer::empty(self.viewport.area);
        let canvas = self.draw(&mut buffer);
        (canvas.lines(), canvas.cursor)
    }

    /// Whether a drag from here is the interface's own, and so no way to select the screen's text. So is the second
    /// press of a double click, at which a browser would otherwise select a word and report no click.
    pub fn takes_a_drag_from(&self, at: Position) -> bool {
        match (self.attention(), &self.workspace.session) {
            _ if self.awaits_a_second_click_at(at) => true,
            (Attention::Editor, _) => true,
            (Attention::Run | Attention::Pane | Attention::Overlay, Some(session)) => {
                session.screen.is_on_the_timeline(at, self.viewport)
            }
            _ => false,
        }
    }

    pub fn selected_text(&self) -> Option<String> {
        self.workspace.document.as_ref().filter(|_| self.attention() == Attention::Editor)?.text()?.selected()
    }

    /// Until the next key.
    pub fn say(&mut self, message: &str) {
        self.message = Some(Line::message(message));
    }

    pub fn complain(&mut self, message: &str) {
        self.message = Some(Line::message(message).styled(TextKind::Bad));
    }

    /// Whether the view is the one that is made for large type.
    pub fn is_for_the_back_row(&self) -> bool {
        let session = self.workspace.session.as_ref().filter(|_| self.showing != Screen::Gallery);
        session.is_some_and(|session| session.screen.presentation == Presentation::Lecture)
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    pub fn set_theme(&mut self, theme: Theme) {
        self.theme = theme;
    }
}

fn hinted(actions: &[Labelled]) -> impl Iterator<Item = Hint> {
    actions.iter().map(|&(action, label)| KEYS.hint(&[action], label))
}
