//! The editor's screen: the text, and what is wrong with it so far.

use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};

use super::canvas::{Canvas, Window, inset, room, split_off};
use super::listing::Listing;
use crate::machine::Check;
use crate::source::{Diagnostic, Source, Span};
use crate::tui::app::App;
use crate::tui::editor::Analysis;
use crate::view::{Ink, Line, Mark, say};

const STATUS_ROWS: usize = 3;
/// How much of a line before the cursor is measured; no window is wider.
const MAX_MEASURED_BYTES: usize = 8000;

pub fn draw(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let Some(document) = &mut app.document else { return };
    let (notation, one) = (canvas.notation, Constraint::Length(1));
    let [header, body, _] = Layout::vertical([one, Constraint::Fill(1), one]).areas(area);
    let (text_area, status_area) = split_off(body, STATUS_ROWS);
    let (name, program) = (Line::new(Ink::Name, document.name().to_owned()), document.program());
    let unsaved = if document.is_unsaved() { " (unsaved)" } else { "" };

    let editor = document.editor();
    let (row, column, selection) = (editor.area.cursor().0, editor.area.cursor().1, editor.area.selection_range());
    let (lines, (top, left)) = (editor.area.lines().len(), editor.scroll);
    let Analysis { program, tokens, check } = editor.analyse(program);
    let source = &program.source;
    let (status, error) = status(check, source);
    let offset = |(row, column): (usize, usize)| {
        let line = source.line_span(row + 1);
        source.slice(line).char_indices().nth(column).map_or(line.end(), |(index, _)| line.start() + index)
    };
    let selection = selection.map(|(start, end)| (Span::new(offset(start), offset(end)), Mark::Selected));
    let blamed = error.and_then(Diagnostic::span).filter(|_| !source.text().trim().is_empty());
    let listing = Listing {
        source,
        tokens,
        marks: selection.into_iter().chain(blamed.map(|span| (span, Mark::Related))).collect(),
    };

    let (gutter, cursor) = (listing.digits() + 2, offset((row, column)));
    let (width, height) = (room(text_area).0.saturating_sub(gutter).max(2), room(text_area).1);
    // A very long line is shown from some way before the cursor, so that it costs no more than a short one.
    let visible_part = |number: usize, end: usize| {
        let line = source.line_span(number);
        let start = if number == row + 1 {
            source.boundary(cursor.saturating_sub(MAX_MEASURED_BYTES).max(line.start()))
        } else {
            line.start()
        };
        let end = source.boundary(end.min(line.end()).min(start + 2 * MAX_MEASURED_BYTES));
        without_invisibles(notation.line(&listing.part(Span::new(start, end))))
    };
    let cursor_column = visible_part(row + 1, cursor).width();
    // No line stays out of view above while there is room for it below, as after the window grows.
    let top = top.min(lines.saturating_sub(height)).clamp((row + 1).saturating_sub(height), row);
    let left = if cursor_column + 2 < width { 0 } else { left.clamp(cursor_column + 2 - width, cursor_column) };
    let blamed_line = blamed.map(|span| source.line_of(span.start()));
    let line = |number: usize| {
        let flag = if blamed_line == Some(number) { Line::new(Ink::Bad, "✗") } else { say!(" ") };
        let digits = Line::new(Ink::Faint, format!("{number:0$}", gutter - 2));
        let gutter = notation.line(&say!("{}{}{}", flag, digits, if left > 0 { "<" } else { " " }));
        say!(
            "{}{}",
            gutter,
            visible_part(number, usize::MAX).columns(left..usize::MAX).clipped(width, notation.ellipsis())
        )
    };
    let shown = (top + 1..=lines.min(top + height)).map(line).collect();
    let window = Window { lines: shown, rows: Vec::new(), above: top, below: lines.saturating_sub(top + height) };

    let place = format!("line {}, column {}", row + 1, column + 1);
    canvas.write_apart(
        header.inner(Margin::new(1, 0)),
        &say!("{}{} · {}", name, unsaved, program.language.name),
        &place.into(),
    );
    canvas.border(text_area);
    let status_lines = inset(notation.wrapped(&status.1, room(status_area).0 - 2, 0));
    canvas.boxed(status_area, &status.0, &Window::from_line(status_lines, 0, STATUS_ROWS));
    canvas.fill(text_area, &say!("Edit"), &window);
    let text = Rect::new(text_area.x + 1 + gutter as u16, text_area.y + 1, width as u16, height as u16);
    canvas.cursor = Some(Position::new(text.x + (cursor_column - left) as u16, text.y + (row - top) as u16));
    (app.regions.text, editor.scroll) = (text, (top, left));
}

/// Spells out what would take no cell, such as an accent with no letter, since it is saved all the same.
fn without_invisibles(line: Line) -> Line {
    let mut visible = Line::default();
    for (cell, width, style) in line.cells() {
        if width > 0 {
            visible.push_cell(cell, style);
        } else {
            visible.push(style, cell.chars().map(|c| format!("<U+{:04X}>", u32::from(c))).collect::<String>());
        }
    }
    visible
}

/// A title and a sentence, and the error if there is one.
fn status<'a>(check: &'a Result<Check, Diagnostic>, source: &Source) -> ((Line, Line), Option<&'a Diagnostic>) {
    let ready = |found: Line| ((Line::new(Ink::Good, "Ready"), say!("{}Ctrl+R runs it.", found)), None);
    let faulty = |title: Line, error: &'a Diagnostic| ((title, Line::message(&error.summary(source))), Some(error));
    match check {
        _ if source.text().trim().is_empty() => ((say!("Empty"), say!("Type or paste a program.")), None),
        Ok(Check::SyntaxOnly) => ready(Line::default()),
        Ok(Check::Passed(result)) => ready(say!("Checked: {}. ", Line::from(result.clone()).clipped(200, "…"))),
        Ok(Check::Failed(word, error)) => faulty(say!("It will run, but it is {}", Line::new(Ink::Bad, *word)), error),
        Ok(Check::GaveUp(error)) => faulty(say!("It will run"), error),
        Err(error) => faulty(Line::new(Ink::Bad, "Syntax error"), error),
    }
}
