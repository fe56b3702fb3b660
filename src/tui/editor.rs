//! The editor. `ratatui-textarea` keeps the text and its history; the keys and the drawing are ours.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Position, Rect};
use ratatui_textarea::{CursorMove, TextArea};
use unicode_segmentation::UnicodeSegmentation;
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
    ("Ctrl+arrows Alt+arrows", "Move by words"),
    ("Shift+arrows / Ctrl+A", "Select / select all"),
    ("Ctrl+X / Ctrl+K / Ctrl+V", "Cut / copy / paste; the terminal's own paste works too"),
    ("Esc", "Leave the editor; the text is kept"),
];

pub struct Editor {
    pub area: TextArea<'static>,
    /// How many times the text may have changed.
    pub edits: u64,
    /// The first line and column in view. Drawing keeps the cursor within them.
    pub scroll: (usize, usize),
    /// The text area's own would be overwritten by whatever is deleted.
    clipboard: String,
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
        Self { area, edits: 0, scroll: (0, 0), clipboard: String::new(), analysis: None }
    }

    /// As a source would hold it, which is without a byte-order mark.
    pub fn text(&self) -> String {
        self.area.lines().join("\n").trim_start_matches('\u{feff}').to_owned()
    }

    /// The screen is drawn from this, so it is checked against the text itself and not a record of edits.
    pub fn analyse(&mut self, program: Program) -> &Analysis {
        self.analysis.take_if(|old| old.program.source.text() != program.source.text());
        self.analysis.get_or_insert_with(|| {
            let check = program.start().map(|run| run.check().clone());
            Analysis { tokens: program.language.lexicon.tokens(&program.source), program, check }
        })
    }

    /// Puts `text` in place of the selection. Inserting nothing changes nothing.
    pub fn insert(&mut self, text: &str) {
        // A file with a NUL would be refused as binary, and a byte-order mark is no part of a text.
        let text = unify_line_ends(text).replace(['\0', '\u{feff}'], "");
        if !text.is_empty() {
            self.change(|area| area.insert_str(text));
        }
    }

    pub fn replace(&mut self, text: &str) {
        let (row, column) = (self.area.cursor().0, self.area.cursor().1);
        *self = Self { edits: self.edits, clipboard: std::mem::take(&mut self.clipboard), ..Self::new(text) };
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

    /// The text area's own word on whether it changed anything is not to be trusted.
    fn change(&mut self, edit: impl FnOnce(&mut TextArea<'static>) -> bool) {
        edit(&mut self.area);
        self.edits += 1;
    }

    fn line(&self) -> &str {
        self.area.lines().get(self.area.cursor().0).map_or("", String::as_str)
    }

    /// The columns of the grapheme that holds this column of the cursor's line.
    fn grapheme_at(&self, column: usize) -> Option<Range<usize>> {
        let mut start = 0;
        for grapheme in self.line().graphemes(true) {
            let end = start + grapheme.chars().count();
            if column < end {
                return Some(start..end);
            }
            start = end;
        }
        None
    }

    fn has_selection(&self) -> bool {
        self.area.selection_range().is_some_and(|(start, end)| start != end)
    }

    /// Deletes the selection, or else up to the edge of the next grapheme, or else a line break.
    fn delete(&mut self, direction: Direction) {
        if self.has_selection() {
            return self.change(TextArea::delete_char);
        }
        self.area.cancel_selection();
        let column = self.area.cursor().1;
        if direction == Direction::Forward {
            match self.grapheme_at(column) {
                Some(grapheme) => self.change(|area| area.delete_str(grapheme.end - column)),
                None => self.change(TextArea::delete_next_char),
            }
            return;
        }
        match column.checked_sub(1).and_then(|before| self.grapheme_at(before)) {
            // In one edit, so that one undo brings it all back.
            Some(grapheme) if self.move_to_column(grapheme.start) => {
                self.change(|area| area.delete_str(column - grapheme.start))
            }
            Some(grapheme) => (grapheme.start..column).for_each(|_| self.change(TextArea::delete_char)),
            None => self.change(TextArea::delete_char),
        }
    }

    fn copy(&mut self) {
        if self.has_selection() {
            self.area.copy();
            self.clipboard = self.area.yank_text();
        }
    }

    fn cut(&mut self) {
        if self.has_selection() {
            self.change(TextArea::cut);
            self.clipboard = self.area.yank_text();
        }
    }

    /// The text area's own stops at line or column 65,535.
    fn select_all(&mut self) {
        self.jump(0, 0);
        self.area.start_selection();
        self.area.move_cursor(CursorMove::Bottom);
        self.area.move_cursor(CursorMove::End);
    }

    /// Returns whether it could: the text area cannot jump past line or column 65,535.
    fn move_to_column(&mut self, column: usize) -> bool {
        let (Ok(row), Ok(column)) = (self.area.cursor().0.try_into(), column.try_into()) else { return false };
        self.area.move_cursor(CursorMove::Jump(row, column));
        true
    }

    /// The text area's own moves go by width, and so pass over an accent at either end of a line.
    fn move_sideways(&mut self, direction: Direction) {
        let column = self.area.cursor().1;
        let (next, otherwise) = match direction {
            Direction::Forward => ((column < self.line().chars().count()).then_some(column + 1), CursorMove::Forward),
            Direction::Back => (column.checked_sub(1), CursorMove::Back),
        };
        if !next.is_some_and(|next| self.move_to_column(next)) {
            self.area.move_cursor(otherwise);
            self.leave_grapheme();
        }
    }

    /// After a move by width, which may end between a letter and its accent.
    fn leave_grapheme(&mut self) {
        let column = self.area.cursor().1;
        if let Some(grapheme) = self.grapheme_at(column).filter(|grapheme| grapheme.start < column) {
            self.move_to_column(grapheme.end);
        }
    }

    fn move_lines(&mut self, direction: Direction, lines: u64) {
        let one = if direction == Direction::Forward { CursorMove::Down } else { CursorMove::Up };
        (0..lines).for_each(|_| self.area.move_cursor(one));
        self.leave_grapheme();
    }

    fn press(&mut self, event: KeyEvent) {
        match Key::from(event) {
            Key::Char(c) => self.insert(&c.to_string()),
            Key::Code(KeyCode::Tab) => self.insert("  "),
            Key::Code(KeyCode::Enter) => {
                let before = self.line().chars().take(self.area.cursor().1);
                let indent: String = before.take_while(|c| matches!(c, ' ' | '\t')).collect();
                self.insert(&format!("\n{indent}"));
            }
            Key::Code(KeyCode::Backspace) => self.delete(Direction::Back),
            Key::Code(KeyCode::Delete) => self.delete(Direction::Forward),
            Key::Ctrl('w') => self.change(TextArea::delete_word),
            Key::Ctrl('z') => self.change(TextArea::undo),
            Key::Ctrl('y') => self.change(TextArea::redo),
            Key::Ctrl('x') => self.cut(),
            Key::Ctrl('v') => self.insert(&self.clipboard.clone()),
            Key::Ctrl('k') => self.copy(),
            Key::Ctrl('a') => self.select_all(),
            Key::Code(code) => self.move_cursor(code, event.modifiers),
            Key::Alt(code @ (KeyCode::Left | KeyCode::Right)) => self.move_cursor(code, event.modifiers),
            // What macOS's terminals send for Option with an arrow.
            Key::Alt(KeyCode::Char('b')) => self.move_cursor(KeyCode::Left, KeyModifiers::ALT),
            Key::Alt(KeyCode::Char('f')) => self.move_cursor(KeyCode::Right, KeyModifiers::ALT),
            Key::Ctrl(_) | Key::Alt(_) => {}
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
            (KeyCode::Up, _) => return self.move_lines(Direction::Back, 1),
            (KeyCode::Down, _) => return self.move_lines(Direction::Forward, 1),
            (KeyCode::Left, false) => return self.move_sideways(Direction::Back),
            (KeyCode::Right, false) => return self.move_sideways(Direction::Forward),
            (KeyCode::Left, true) => &[CursorMove::WordBack],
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
    /// Opens the editor; on the redex if the text is what is running, or else on the error that the file has.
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
        } else if !document.is_unsaved() {
            document.go_to_error();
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
