//! Holds a text that is being edited, with its cursor, selection and undo history. It wraps the text area of
//! `ratatui-textarea`, and works around that crate's limits.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use ratatui_textarea::{CursorMove, TextArea};
use unicode_segmentation::UnicodeSegmentation;

use super::event::{Key, KeyPress};
use crate::machine::Direction;
use crate::source::{Source, unify_line_ends};

/// The number of lines that PageUp and PageDown move the cursor by.
const PAGE_LINES: u64 = 15;
const INDENT: &str = "  ";
/// The number of edits that are kept for undoing. It is large because each typed character is an edit.
const MAX_UNDO_HISTORY: usize = 100_000;

pub struct TextBuffer {
    area: TextArea<'static>,
    /// The number of edits so far, some of which may have changed nothing.
    edit_count: u64,
    /// A separate clipboard, since any deletion overwrites the text area's own.
    pub clipboard: String,
    /// The text area records the indenting of lines as two edits: it removes them, and puts them back indented. These
    /// are hashes of the text before, between and after each such pair, so that Undo and Redo never stop halfway.
    indent_hashes: Vec<[u64; 3]>,
}

/// A position in the text. Both parts count from 0, and the column counts characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TextCursor {
    pub row: usize,
    pub column: usize,
}

impl TextCursor {
    /// Returns the cursor's byte offset in a source that has the buffer's text.
    pub fn offset_in(self, source: &Source) -> usize {
        let line = source.line_span(self.row + 1);
        source.slice(line).char_indices().nth(self.column).map_or(line.end(), |(index, _)| line.start() + index)
    }
}

/// How far the cursor moves at once.
#[derive(Clone, Copy)]
enum MoveUnit {
    Word,
    Line,
    WholeText,
}

impl TextBuffer {
    pub fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(str::to_owned).collect());
        area.set_max_histories(MAX_UNDO_HISTORY);
        Self { area, edit_count: 0, clipboard: String::new(), indent_hashes: Vec::new() }
    }

    /// Returns the text as a `Source` would hold it, which is without a byte-order mark.
    pub fn contents(&self) -> String {
        self.area.lines().join("\n").trim_start_matches('\u{feff}').to_owned()
    }

    pub fn edit_count(&self) -> u64 {
        self.edit_count
    }

    pub fn line_count(&self) -> usize {
        self.area.lines().len()
    }

    pub fn cursor(&self) -> TextCursor {
        TextCursor { row: self.area.cursor().0, column: self.area.cursor().1 }
    }

    pub fn selection(&self) -> Option<[TextCursor; 2]> {
        let (start, end) = self.area.selection_range()?;
        Some([start, end].map(|(row, column)| TextCursor { row, column }))
    }

    /// Puts `text` in place of the selection. Inserting nothing changes nothing.
    pub fn insert(&mut self, text: &str) {
        // A file with a NUL would be refused as binary, and a byte-order mark is no part of a text.
        let text = unify_line_ends(text).replace(['\0', '\u{feff}'], "");
        if !text.is_empty() {
            self.apply_edit(|area| area.insert_str(text));
        }
    }

    /// Starts a new line with the indentation of the current line.
    pub fn break_line(&mut self) {
        let before = self.current_line().chars().take(self.cursor().column);
        let indent: String = before.take_while(|c| matches!(c, ' ' | '\t')).collect();
        self.insert(&format!("\n{indent}"));
    }

    /// Indents the selected lines, and leaves them selected. With no selection, inserts the indent at the cursor.
    pub fn indent(&mut self) {
        let Some([start, end]) = self.selection().filter(|_| self.has_selection()) else { return self.insert(INDENT) };
        // A selection that ends at the start of a line has none of that line.
        let last_row = if end.column == 0 { end.row - 1 } else { end.row };
        // The text area cannot jump any further down.
        if last_row > u16::MAX.into() {
            return;
        }
        self.select_rows(start.row, last_row);
        let Some(lines) = self.selected() else { return };
        let indented = |line: &str| if line.is_empty() { String::new() } else { format!("{INDENT}{line}") };
        let lines: Vec<_> = lines.split('\n').map(indented).collect();
        let before = self.hash();
        self.apply_edit(TextArea::delete_char);
        let between = self.hash();
        self.apply_edit(|area| area.insert_str(lines.join("\n")));
        self.indent_hashes.push([before, between, self.hash()]);
        self.select_rows(start.row, last_row);
    }

    fn select_rows(&mut self, first: usize, last: usize) {
        self.jump(first, 0);
        self.area.start_selection();
        self.move_to(last, 0);
        self.area.move_cursor(CursorMove::End);
    }

    fn hash(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.area.lines().hash(&mut hasher);
        hasher.finish()
    }

    pub fn paste(&mut self) {
        self.insert(&self.clipboard.clone());
    }

    pub fn delete_word(&mut self) {
        self.apply_edit(TextArea::delete_word);
    }

    pub fn undo(&mut self) {
        let from = self.hash();
        self.apply_edit(TextArea::undo);
        let to = self.hash();
        if self.indent_hashes.iter().any(|&[_, between, after]| (after, between) == (from, to)) {
            self.apply_edit(TextArea::undo);
        }
    }

    pub fn redo(&mut self) {
        let from = self.hash();
        self.apply_edit(TextArea::redo);
        let to = self.hash();
        if self.indent_hashes.iter().any(|&[before, between, _]| (before, between) == (from, to)) {
            self.apply_edit(TextArea::redo);
        }
    }

    pub fn replace(&mut self, text: &str) {
        let TextCursor { row, column } = self.cursor();
        self.area = Self::new(text).area;
        self.edit_count += 1;
        self.jump(row, column);
    }

    pub fn jump(&mut self, row: usize, column: usize) {
        self.area.cancel_selection();
        self.move_to(row, column);
    }

    /// Moves the cursor, and with it the end of any selection.
    pub fn move_to(&mut self, row: usize, column: usize) {
        let narrow = |place: usize| u16::try_from(place).unwrap_or(u16::MAX);
        self.area.move_cursor(CursorMove::Jump(narrow(row), narrow(column)));
    }

    /// Sets whether the next move extends the selection.
    pub fn set_selecting(&mut self, is_selecting: bool) {
        match (is_selecting, self.area.is_selecting()) {
            (true, false) => self.area.start_selection(),
            (false, true) => self.area.cancel_selection(),
            _ => {}
        }
    }

    /// Moves the cursor if the key is a cursor key, and extends the selection if Shift is held.
    pub fn move_by_key(&mut self, press: KeyPress) {
        let direction = match press.key {
            // Alt+b and Alt+f are what macOS's terminals send for Option with an arrow.
            Key::Left | Key::AltLeft | Key::Alt('b') | Key::Up | Key::PageUp | Key::Home => Direction::Back,
            Key::Right | Key::AltRight | Key::Alt('f') | Key::Down | Key::PageDown | Key::End => Direction::Forward,
            _ => return,
        };
        self.set_selecting(press.with_shift);
        match (press.key, press.with_control) {
            (Key::Up | Key::Down, _) => self.move_lines(direction, 1),
            (Key::PageUp | Key::PageDown, _) => self.move_lines(direction, PAGE_LINES),
            (Key::Home | Key::End, false) => self.move_over(MoveUnit::Line, direction),
            (Key::Home | Key::End, true) => self.move_over(MoveUnit::WholeText, direction),
            (Key::Left | Key::Right, false) => self.move_sideways(direction),
            _ => self.move_over(MoveUnit::Word, direction),
        }
    }

    fn move_over(&mut self, unit: MoveUnit, direction: Direction) {
        let moves: &[CursorMove] = match (unit, direction) {
            (MoveUnit::Word, Direction::Back) => &[CursorMove::WordBack],
            (MoveUnit::Word, Direction::Forward) => &[CursorMove::WordForward],
            (MoveUnit::Line, Direction::Back) => &[CursorMove::Head],
            (MoveUnit::Line, Direction::Forward) => &[CursorMove::End],
            (MoveUnit::WholeText, Direction::Back) => &[CursorMove::Top, CursorMove::Head],
            (MoveUnit::WholeText, Direction::Forward) => &[CursorMove::Bottom, CursorMove::End],
        };
        for &one in moves {
            self.area.move_cursor(one);
        }
    }

    /// Applies an edit and always counts it, since the text area does not reliably report whether anything changed.
    fn apply_edit(&mut self, edit: impl FnOnce(&mut TextArea<'static>) -> bool) {
        edit(&mut self.area);
        self.edit_count += 1;
    }

    fn current_line(&self) -> &str {
        self.area.lines().get(self.area.cursor().0).map_or("", String::as_str)
    }

    /// Returns the columns of the grapheme that holds this column of the cursor's line.
    fn grapheme_at(&self, column: usize) -> Option<Range<usize>> {
        let mut start = 0;
        for grapheme in self.current_line().graphemes(true) {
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
    pub fn delete(&mut self, direction: Direction) {
        if self.has_selection() {
            return self.apply_edit(TextArea::delete_char);
        }
        self.area.cancel_selection();
        let column = self.area.cursor().1;
        if direction == Direction::Forward {
            match self.grapheme_at(column) {
                Some(grapheme) => self.apply_edit(|area| area.delete_str(grapheme.end - column)),
                None => self.apply_edit(TextArea::delete_next_char),
            }
            return;
        }
        match column.checked_sub(1).and_then(|before| self.grapheme_at(before)) {
            // The grapheme is deleted in one edit, so that one undo restores all of it.
            Some(grapheme) if self.move_to_column(grapheme.start) => {
                self.apply_edit(|area| area.delete_str(column - grapheme.start))
            }
            Some(grapheme) => {
                for _ in grapheme.start..column {
                    self.apply_edit(TextArea::delete_char);
                }
            }
            None => self.apply_edit(TextArea::delete_char),
        }
    }

    pub fn selected(&self) -> Option<String> {
        let mut area = self.has_selection().then(|| self.area.clone())?;
        area.copy();
        Some(area.yank_text())
    }

    /// Copies the selection to the editor's clipboard, and returns it.
    pub fn copy(&mut self) -> Option<String> {
        self.has_selection().then(|| {
            self.area.copy();
            self.clipboard = self.area.yank_text();
            self.clipboard.clone()
        })
    }

    pub fn cut(&mut self) {
        if self.has_selection() {
            self.apply_edit(TextArea::cut);
            self.clipboard = self.area.yank_text();
        }
    }

    /// Selects the whole text. The text area's own `select_all` stops at line or column 65,535.
    pub fn select_all(&mut self) {
        self.jump(0, 0);
        self.area.start_selection();
        self.area.move_cursor(CursorMove::Bottom);
        self.area.move_cursor(CursorMove::End);
    }

    /// Returns whether the cursor was moved: the text area cannot jump past line or column 65,535.
    fn move_to_column(&mut self, column: usize) -> bool {
        let (Ok(row), Ok(column)) = (self.area.cursor().0.try_into(), column.try_into()) else { return false };
        self.area.move_cursor(CursorMove::Jump(row, column));
        true
    }

    /// Moves by one character. The text area's own moves go by width, and so skip an accent at either end of a line.
    fn move_sideways(&mut self, direction: Direction) {
        let column = self.area.cursor().1;
        let (next, otherwise) = match direction {
            Direction::Forward => {
                ((column < self.current_line().chars().count()).then_some(column + 1), CursorMove::Forward)
            }
            Direction::Back => (column.checked_sub(1), CursorMove::Back),
        };
        if !next.is_some_and(|next| self.move_to_column(next)) {
            self.area.move_cursor(otherwise);
            self.snap_to_grapheme_end();
        }
    }

    /// Moves the cursor out of a grapheme, since a move by width may end between a letter and its accent.
    fn snap_to_grapheme_end(&mut self) {
        let column = self.area.cursor().1;
        if let Some(grapheme) = self.grapheme_at(column).filter(|grapheme| grapheme.start < column) {
            self.move_to_column(grapheme.end);
        }
    }

    fn move_lines(&mut self, direction: Direction, lines: u64) {
        let one = if direction == Direction::Forward { CursorMove::Down } else { CursorMove::Up };
        for _ in 0..lines {
            self.area.move_cursor(one);
        }
        self.snap_to_grapheme_end();
    }
}
