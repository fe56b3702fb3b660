//! Implements the editor's screen, which shows the text of the program or of a rule file and, as it is typed, any error in it.

use std::cell::RefCell;
use std::rc::Rc;

use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::editor_status::EditorStatus;
use crate::lang::{Language, language_to_offer};
use crate::machine::Check;
use crate::machine::Direction::{Back, Forward};
use crate::source::{Diagnostic, Source, Span, Token};
use crate::tui::document::{Document, DocumentTitle, WhichFile};
use crate::tui::draw::{
    Canvas, INSET_MARGINS, Listing, PanePart, Region, Target, Viewport, VisibleLines, inner_size, inset, pane_contents,
    split_off_bottom,
};
use crate::tui::event::{Key, KeyPress, Mouse, MouseAction};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{EDITOR_KEYS, EditorAction};
use crate::tui::request::{LeaveAction, Request};
use crate::tui::rule_file_lexicon::rule_file_tokens;
use crate::tui::text::{TextBuffer, TextCursor};
use crate::view::{Line, Mark, Notation, PaneKey, TextKind, say};

const STATUS_ROWS: usize = 3;
const TEXT: PaneKey = PaneKey("text");
const STATUS: PaneKey = PaneKey("status");
/// How much of a line before the cursor is measured. No window is wider than this.
const MAX_MEASURED_BYTES: usize = 8000;
/// The columns that are kept in view from the cursor on, which are enough for a wide character.
const CURSOR_COLUMNS: usize = 2;

#[derive(Default)]
pub struct EditorScreen {
    /// The first line in view.
    top: usize,
    /// The first column in view.
    left: usize,
    /// The first visible line of the status pane. The next key resets this.
    status_top: usize,
    /// Where the cursor was, and how many edits there had been, when the wheel was last turned. Until either changes
    /// or a key is pressed, the cursor may be out of view.
    scrolled_at: Option<(TextCursor, u64)>,
    /// The drag that a click in the text has begun. A drag that began anywhere else selects nothing.
    drag: Option<Drag>,
    /// The cached analysis of the text last drawn. It is validated against the text itself, not a count of edits.
    analysis: RefCell<Option<Rc<Analysis>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Drag {
    /// The pointer has not left the cell that was clicked.
    PressedAt(Position),
    Selecting,
}

struct Analysis {
    source: Rc<Source>,
    language: &'static Language,
    tokens: Vec<Token>,
    /// The result of starting a program. It is `None` for a rule file, which the document reads.
    check: Option<Result<Check, Diagnostic>>,
    /// Another language that a program with a syntax error is plainly in.
    offer: Option<&'static Language>,
}

/// The text being edited, and the areas of the window in which the editor's parts are drawn.
struct EditorLayout<'a> {
    listing: Listing<'a>,
    cursor: TextCursor,
    notation: Notation,
    header: Rect,
    /// The editing pane, including its border.
    frame: Rect,
    /// The area for the text itself, to the right of the line numbers.
    text: Rect,
    status: Rect,
}

impl EditorScreen {
    pub fn press(&mut self, press: KeyPress, text: &mut TextBuffer) -> Option<Request> {
        self.status_top = 0;
        self.scrolled_at = None;
        self.drag = None;
        match (EDITOR_KEYS.action(press.key), press.key) {
            (Some(EditorAction::Run), _) => return Some(Request::RunText),
            (Some(EditorAction::Save), _) => return Some(Request::Save { then: None }),
            (Some(EditorAction::NextFile), _) => return Some(Request::EditNextFile),
            (Some(EditorAction::Leave), _) => return Some(Request::LeaveEditor),
            (Some(EditorAction::Quit), _) => return Some(Request::ConfirmAndLeave(LeaveAction::Quit)),
            (Some(EditorAction::Undo), _) => text.undo(),
            (Some(EditorAction::Redo), _) => text.redo(),
            (Some(EditorAction::SelectAll), _) => text.select_all(),
            (Some(EditorAction::Cut), _) => text.cut(),
            (Some(EditorAction::Copy), _) => return text.copy().map(Request::CopyText),
            (Some(EditorAction::Paste), _) => text.paste(),
            (Some(EditorAction::DeleteWord), _) => text.delete_word(),
            (None, Key::Char(c)) => text.insert(&c.to_string()),
            (None, Key::Tab) => text.indent(),
            (None, Key::Enter) => text.break_line(),
            (None, Key::Backspace) => text.delete(Back),
            (None, Key::Delete) => text.delete(Forward),
            (None, _) => text.move_by_key(press),
        }
        None
    }

    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>, document: &mut Document, viewport: Viewport) {
        let source = document.shown_file().source();
        let text = document.edit();
        let layout = EditorLayout::new(plain_listing(&source), text.cursor(), viewport);
        // A drag past an edge reaches out of view, and so scrolls.
        let row = (self.top + usize::from(mouse.position.y)).saturating_sub(layout.text.y.into());
        let cell = (self.left + usize::from(mouse.position.x)).saturating_sub(layout.text.x.into());
        let column = if row < text.line_count() { layout.column_at(row, cell) } else { usize::MAX };
        self.drag.take_if(|_| mouse.action == MouseAction::Click);
        match (mouse.action, target) {
            (MouseAction::Scroll(direction), _) => {
                self.top = if direction == Forward { self.top + 1 } else { self.top.saturating_sub(1) };
                self.scrolled_at = Some((text.cursor(), text.edit_count()));
            }
            (MouseAction::Click, Some(Target::Pane(TEXT, PanePart::Row(_)))) => {
                self.drag = Some(Drag::PressedAt(mouse.position));
                text.jump(row, column);
            }
            (MouseAction::Click, Some(Target::Pane(TEXT, PanePart::OutOfView(row)))) => {
                self.scrolled_at = None;
                text.jump(row, 0);
            }
            (MouseAction::Click, Some(Target::Pane(STATUS, PanePart::OutOfView(line)))) => self.status_top = line,
            (MouseAction::Drag, _) if self.drag.is_some_and(|drag| drag != Drag::PressedAt(mouse.position)) => {
                self.drag = Some(Drag::Selecting);
                text.set_selecting(true);
                text.move_to(row, column);
            }
            (MouseAction::Click | MouseAction::Drag, _) => {}
        }
    }

    /// Keeps the cursor in view, unless the wheel has scrolled away from it.
    pub fn settle(&mut self, document: &Document, viewport: Viewport) {
        let Some(text) = document.text() else { return };
        let source = document.shown_file().source();
        let layout = EditorLayout::new(plain_listing(&source), text.cursor(), viewport);
        let row = layout.cursor.row;
        let column = layout.cursor_cell();
        let width = usize::from(layout.text.width);
        let height = usize::from(layout.text.height);
        // Lines are not left hidden above while there is spare room below, as there may be after the window grows.
        self.top = self.top.min(text.line_count().saturating_sub(height));
        self.scrolled_at.take_if(|then| *then != (text.cursor(), text.edit_count()));
        if self.scrolled_at.is_none() {
            self.top = self.top.clamp((row + 1).saturating_sub(height), row);
        }
        self.left =
            if column + CURSOR_COLUMNS < width { 0 } else { self.left.clamp(column + CURSOR_COLUMNS - width, column) };
    }

    pub fn draw(&self, canvas: &mut Canvas, document: &Document, viewport: Viewport) {
        let Some(text) = document.text() else { return };
        let analysis = self.analysis_of(document);
        let source = &analysis.source;
        let EditorStatus { title: status_title, sentence, faults } = analysis.status(document);
        let selection = text.selection().map(|[start, end]| Span::new(start.offset_in(source), end.offset_in(source)));
        let selection = selection.map(|span| (span, Mark::Selected));
        let marks = selection.into_iter().chain(faults.iter().map(|span| (*span, Mark::Related))).collect();
        let listing = Listing { source, tokens: &analysis.tokens, marks };
        let layout = EditorLayout::new(listing, text.cursor(), viewport);

        let place = format!("line {}, column {}", layout.cursor.row + 1, layout.cursor.column + 1);
        let DocumentTitle { name, suffix } = document.shown_title();
        let title = say!("{}{} · {}", name, suffix, analysis.language.name);
        canvas.write_left_and_right(layout.header, &title, &place.into());
        canvas.draw_border(layout.frame);
        let status = inset(layout.notation.wrapped(&sentence, inner_size(layout.status).0 - INSET_MARGINS, 0));
        canvas.draw_pane(
            STATUS,
            layout.status,
            &status_title,
            &VisibleLines::scrolled_to(status, self.status_top, STATUS_ROWS),
        );
        let faulty_lines: Vec<_> = faults.iter().map(|span| source.line_of(span.start())).collect();
        canvas.fill_pane(
            TEXT,
            layout.frame,
            &say!("Edit"),
            &self.visible_lines(&layout, text.line_count(), &faulty_lines),
        );
        let column = layout.cursor_cell().saturating_sub(self.left);
        let row = layout.cursor.row.checked_sub(self.top).filter(|row| *row < layout.text.height.into());
        canvas.cursor = row.map(|row| Position::new(layout.text.x + column as u16, layout.text.y + row as u16));
    }

    /// `next_file` is the file to offer, if the program has rule files that can be edited.
    pub fn hints(&self, next_file: Option<WhichFile>) -> FooterHints {
        let hint = |(action, description)| EDITOR_KEYS.hint(&[action], description);
        let next_file = next_file.map(|which| match which {
            WhichFile::Program => (EditorAction::NextFile, "program"),
            WhichFile::Rules(0) => (EditorAction::NextFile, "rules"),
            WhichFile::Rules(_) => (EditorAction::NextFile, "next file"),
        });
        let first = [(EditorAction::Run, "run"), (EditorAction::Save, "save")];
        let last = [(EditorAction::Undo, "undo"), (EditorAction::Redo, "redo"), (EditorAction::SelectAll, "all")];
        let optional = first.into_iter().chain(next_file).chain(last).map(hint).collect();
        FooterHints { optional, always_shown: vec![hint((EditorAction::Leave, "back"))] }
    }

    fn analysis_of(&self, document: &Document) -> Rc<Analysis> {
        let program = document.program();
        let language = program.language;
        let is_program = document.shown == WhichFile::Program;
        let source = if is_program { program.source.clone() } else { document.shown_file().source() };
        let mut known = self.analysis.borrow_mut();
        known.take_if(|old| {
            (old.source.name(), old.source.text()) != (source.name(), source.text())
                || !std::ptr::eq(old.language, language)
        });
        let analyse = || {
            let tokens = if is_program { language.lexicon.tokens(&source) } else { rule_file_tokens(&source) };
            let check = is_program.then(|| program.start().map(|run| run.check().clone()));
            let offer = matches!(check, Some(Err(_))).then(|| language_to_offer(&program)).flatten();
            Rc::new(Analysis { tokens, source, language, check, offer })
        };
        known.get_or_insert_with(analyse).clone()
    }

    fn visible_lines(&self, layout: &EditorLayout, lines: usize, faulty_lines: &[usize]) -> VisibleLines {
        let line = |number: usize| {
            let flag = if faulty_lines.contains(&number) { Line::new(TextKind::Bad, "✗") } else { say!(" ") };
            let digits = Line::new(TextKind::Faint, format!("{number:0$}", layout.listing.line_number_width()));
            let gutter = layout.notation.line(say!("{}{}{}", flag, digits, if self.left > 0 { "<" } else { " " }));
            let shown = layout.part_of_line(number, usize::MAX).columns(self.left..usize::MAX);
            say!("{}{}", gutter, shown.clipped(layout.text.width.into(), layout.notation.ellipsis()))
        };
        let height = usize::from(layout.text.height);
        let past = self.top + height;
        VisibleLines {
            lines: (self.top + 1..=lines.min(past)).map(line).collect(),
            regions: (0..height).map(|line| Region::whole_line(line, PanePart::Row(self.top + line))).collect(),
            hidden_above: self.top,
            hidden_below: lines.saturating_sub(past),
            target_above: self.top.saturating_sub(height),
            target_below: (past + height).min(lines).saturating_sub(1),
        }
    }
}

impl Analysis {
    fn status(&self, document: &Document) -> EditorStatus {
        match &self.check {
            Some(check) => EditorStatus::of_program(check, &self.source).offering(self.offer),
            None => {
                let cursor_line = document.text().map_or(1, |text| text.cursor().row + 1);
                EditorStatus::of_rules(document.rules(), &self.source, cursor_line)
            }
        }
    }
}

impl<'a> EditorLayout<'a> {
    fn new(listing: Listing<'a>, cursor: TextCursor, viewport: Viewport) -> Self {
        let one = Constraint::Length(1);
        let [header, body, _] = Layout::vertical([one, Constraint::Fill(1), one]).areas(viewport.area);
        let (frame, status) = split_off_bottom(body, STATUS_ROWS);
        let inside = frame.inner(Margin::new(1, 1));
        let gutter = pane_contents::gutter_width(&listing) as u16;
        let text = Rect {
            x: inside.x + gutter,
            width: inside.width.saturating_sub(gutter).max(CURSOR_COLUMNS as u16),
            ..inside
        };
        let header = header.inner(Margin::new(1, 0));
        Self { listing, cursor, notation: viewport.notation, header, frame, text, status }
    }

    /// Returns how many cells of the cursor's line come before the cursor.
    fn cursor_cell(&self) -> usize {
        self.part_of_line(self.cursor.row + 1, self.cursor.offset_in(self.listing.source)).width()
    }

    /// Returns the column, in characters, of the text that is drawn `cell` cells into a row.
    fn column_at(&self, row: usize, cell: usize) -> usize {
        let line = self.listing.source.line_span(row + 1);
        let text = self.listing.source.slice(line);
        let ends: Vec<_> = text.grapheme_indices(true).map(|(start, grapheme)| start + grapheme.len()).collect();
        let is_before = |end: &usize| self.part_of_line(row + 1, line.start() + end).width() <= cell;
        ends[..ends.partition_point(is_before)].last().map_or(0, |&end| text[..end].chars().count())
    }

    /// Returns a line up to the byte offset `end`. A very long line starts some way before the cursor, so that it costs
    /// no more than a short one.
    fn part_of_line(&self, number: usize, end: usize) -> Line {
        let source = self.listing.source;
        let line = source.line_span(number);
        let wanted = if number == self.cursor.row + 1 { self.cursor.offset_in(source) } else { 0 };
        let start = source.next_char_boundary(wanted.saturating_sub(MAX_MEASURED_BYTES).max(line.start()));
        let end = source.next_char_boundary(end.min(line.end()).min(start + 2 * MAX_MEASURED_BYTES));
        spell_out_invisibles(self.notation.line(self.listing.line_part(Span::new(start, end))))
    }
}

fn plain_listing(source: &Source) -> Listing<'_> {
    Listing { source, tokens: &[], marks: Vec::new() }
}

/// Spells out characters of zero width, such as an accent with no letter, since they are still saved.
fn spell_out_invisibles(line: Line) -> Line {
    let mut visible = Line::default();
    for (cell, width, style) in line.cells() {
        if width > 0 {
            visible.push_merged(cell, style);
        } else {
            visible.push(style, cell.chars().map(|c| format!("<U+{:04X}>", u32::from(c))).collect::<String>());
        }
    }
    visible
}
