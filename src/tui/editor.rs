//! The editor. `ratatui-textarea` keeps the text and its history; the keys and the drawing are ours.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Position, Rect};
use ratatui_textarea::{CursorMove, TextArea};
use unicode_width::UnicodeWidthChar;

use super::app::{App, Screen};
use super::dialog::Departure;
use super::keys::Key;
use crate::lang::Program;
use crate::machine::{Check, Direction};
use crate::source::{Diagnostic, Token, unify_line_ends};
use crate::view::say;

pub const EDITOR_KEYS: &[(&str, &str)] = &[
    ("Ctrl+R F5", "Run the text, keeping the place in the trace"),
    ("Ctrl+S", "Save"),
    ("Ctrl+Z / Ctrl+Y", "Undo / redo"),
    ("Shift+arrows / Ctrl+A", "Select / select all"),
    ("Ctrl+X / Ctrl+K / Ctrl+V", "Cut / copy / paste; the terminal's own paste works too"),
    ("Esc", "Leave the editor; the text is kept"),
];

pub struct Editor {
    pub area: TextArea<'static>,
    /// How many times the text has changed.
    pub edits: u64,
    /// The first line and column in view. Drawing keeps the cursor within them.
    pub scroll: (usize, usize),
    analysis: Option<Analysis>,
}

/// What is known about the text as it stands.
pub struct Analysis {
    pub program: Program,
    pub tokens: Vec<Token>,
    pub check: Result<Check, Diagnostic>,
}

const PAGE: u64 = 15;

impl Editor {
    pub fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(str::to_owned).collect());
        area.set_max_histories(100_000);
        Self { area, edits: 0, scroll: (0, 0), analysis: None }
    }

    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    pub fn analyse(&mut self, program: impl FnOnce() -> Program) -> &Analysis {
        self.analysis.get_or_insert_with(|| {
            let program = program();
            let check = program.start().map(|run| run.check().clone());
            Analysis { tokens: program.language.lexicon.tokens(&program.source), program, check }
        })
    }

    pub fn paste(&mut self, text: &str) {
        self.change(|area| area.insert_str(unify_line_ends(text)));
    }

    pub fn replace(&mut self, text: &str) {
        let (row, column) = (self.area.cursor().0, self.area.cursor().1);
        *self = Self { edits: self.edits, ..Self::new(text) };
        self.jump(row, column);
    }

    pub fn jump(&mut self, row: usize, column: usize) {
        let narrow = |place: usize| u16::try_from(place).unwrap_or(u16::MAX);
        self.area.cancel_selection();
        self.area.move_cursor(CursorMove::Jump(narrow(row), narrow(column)));
    }

    pub fn mouse(&mut self, scrolled: Option<Direction>, clicked: Option<Position>, text: Rect) {
        scrolled.into_iter().for_each(|direction| self.move_lines(direction, 1));
        if let Some(at) = clicked.filter(|at| text.contains(*at)) {
            let (row, wanted) =
                (self.scroll.0 + usize::from(at.y - text.y), self.scroll.1 + usize::from(at.x - text.x));
            let mut width = 0;
            let passed = self.area.lines().get(row).map(|line| {
                let fits = |c: &char| {
                    width += if *c == '\t' { 4 - width % 4 } else { c.width().unwrap_or(2) };
                    width <= wanted
                };
                line.chars().take_while(fits).count()
            });
            self.jump(row, passed.unwrap_or(usize::MAX));
        }
    }

    fn change(&mut self, edit: impl FnOnce(&mut TextArea<'static>) -> bool) {
        if edit(&mut self.area) {
            (self.edits, self.analysis) = (self.edits + 1, None);
        }
    }

    fn move_lines(&mut self, direction: Direction, lines: u64) {
        let one = if direction == Direction::Forward { CursorMove::Down } else { CursorMove::Up };
        (0..lines).for_each(|_| self.area.move_cursor(one));
    }

    fn press(&mut self, event: KeyEvent) {
        match Key::from(event) {
            Key::Char(c) => self.change(|area| area.insert_str(c.to_string())),
            Key::Code(KeyCode::Tab) => self.change(|area| area.insert_str("  ")),
            Key::Code(KeyCode::Enter) => self.change(|area| {
                let line = area.lines().get(area.cursor().0).map_or("", String::as_str);
                let indent: String =
                    line.chars().take(area.cursor().1).take_while(|c| matches!(c, ' ' | '\t')).collect();
                area.insert_str(format!("\n{indent}"))
            }),
            Key::Code(KeyCode::Backspace) => self.change(TextArea::delete_char),
            Key::Code(KeyCode::Delete) => self.change(TextArea::delete_next_char),
            Key::Ctrl('w') => self.change(TextArea::delete_word),
            Key::Ctrl('z') => self.change(TextArea::undo),
            Key::Ctrl('y') => self.change(TextArea::redo),
            Key::Ctrl('x') => self.change(TextArea::cut),
            Key::Ctrl('v') => self.change(TextArea::paste),
            Key::Ctrl('k') => self.area.copy(),
            Key::Ctrl('a') => self.area.select_all(),
            Key::Code(code) => self.move_cursor(code, event.modifiers),
            Key::Ctrl(_) => {}
        }
    }

    fn move_cursor(&mut self, code: KeyCode, modifiers: KeyModifiers) {
        match (modifiers.contains(KeyModifiers::SHIFT), self.area.is_selecting()) {
            (true, false) => self.area.start_selection(),
            (false, true) => self.area.cancel_selection(),
            _ => {}
        }
        let is_long = modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
        let moves: &[CursorMove] = match (code, is_long) {
            (KeyCode::PageUp, _) => return self.move_lines(Direction::Back, PAGE),
            (KeyCode::PageDown, _) => return self.move_lines(Direction::Forward, PAGE),
            (KeyCode::Up, _) => &[CursorMove::Up],
            (KeyCode::Down, _) => &[CursorMove::Down],
            (KeyCode::Left, false) => &[CursorMove::Back],
            (KeyCode::Left, true) => &[CursorMove::WordBack],
            (KeyCode::Right, false) => &[CursorMove::Forward],
            (KeyCode::Right, true) => &[CursorMove::WordForward],
            (KeyCode::Home, false) => &[CursorMove::Head],
            (KeyCode::Home, true) => &[CursorMove::Top, CursorMove::Head],
            (KeyCode::End, false) => &[CursorMove::End],
            (KeyCode::End, true) => &[CursorMove::Bottom, CursorMove::End],
            _ => &[],
        };
        moves.iter().for_each(|&one| self.area.move_cursor(one));
    }
}

impl App {
    /// Opens the editor; on the redex, if the text is what is running.
    pub(super) fn edit(&mut self) {
        let Some(document) = &mut self.document else { return };
        if let Some(session) =
            self.session.as_ref().filter(|session| session.program.source.text() == document.program().source.text())
        {
            let (source, line) = (&session.program.source, session.selected_line());
            let (whole, place) = (source.line_span(line), session.now().place.unwrap_or_default());
            let before =
                crate::source::Span::new(whole.start(), if whole.contains(place.start()) { place.start() } else { 0 });
            document.editor().jump(line - 1, source.slice(before).chars().count());
        }
        self.screen = Screen::Editor;
    }

    pub(super) fn press_in_editor(&mut self, event: KeyEvent) {
        let Some(document) = &mut self.document else { return };
        match Key::from(event) {
            Key::Ctrl('r') | Key::Code(KeyCode::F(5)) => {
                let program = document.program();
                match self.rerun(program) {
                    Ok(()) => self.screen = Screen::Stepper,
                    Err(why) => self.message = Some(say!("Cannot run yet: {}", why)),
                }
            }
            Key::Code(KeyCode::Esc) => {
                let program = document.program();
                let is_running =
                    self.session.as_ref().is_some_and(|session| session.program.source.text() == program.source.text());
                self.message = (!is_running).then(|| say!("Your text is kept, but has not been run: e returns to it."));
                self.screen = if self.session.is_some() { Screen::Stepper } else { Screen::Gallery };
            }
            Key::Ctrl('q') => self.depart(Departure::Quit),
            _ => document.editor().press(event),
        }
    }
}
