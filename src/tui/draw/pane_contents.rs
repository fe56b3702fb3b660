//! Lays out the contents of a pane (a term, a list of rows, or the source), and picks the lines that are visible.

use ratatui::layout::Rect;

use super::canvas::{HANGING_INDENT, INSET_MARGINS, VisibleLines, inner_size, inset};
use super::listing::Listing;
use super::target::{PanePart, Region};
use crate::stepper::BreakpointSet;
use crate::view::{Budget, Doc, Flow, Fragment, Line, Mark, Notation, Rows, TextKind, say};

/// The most lines of Source that are kept in view on each side of the redex.
const CONTEXT_LINES: usize = 3;
/// The context takes at most one line in this many on each side, so that a short pane has lines left between.
const CONTEXT_HEIGHT_DIVISOR: usize = 3;
/// In a pane narrower than this, an inference has its rule's name beside it rather than on a bar.
const MIN_WIDTH_FOR_BARS: usize = 40;
/// An inference with a bar takes one row for the bar and at least one for the judgement.
const ROWS_PER_BARRED_INFERENCE: usize = 2;
/// A rule's name that stands beside its judgement has a space on each side.
const SPACES_AROUND_RULE_NAME: usize = 2;
/// The room is divided by each of these in turn, to find a budget at which a judgement fits on one line.
const JUDGEMENT_BUDGET_DIVISORS: [usize; 3] = [2, 4, 8];
/// Beyond this many rows of a tall derivation there is no point in trying the longer forms of a judgement.
const ROWS_WITH_LONGER_JUDGEMENTS: usize = 5;
/// The usual hanging indent, and one column for the margin that a row begins with.
const ROW_HANGING_INDENT: usize = 3;
/// An inline row takes at least a character, a comma and a space, which bounds how many can fit.
const MIN_INLINE_ROW_WIDTH: usize = 3;
/// The columns of a gutter besides the line number: one before it for a flag, and one after it.
const GUTTER_PADDING: usize = 2;

/// Lays out a term, shortened to fit, and scrolled to its redex or hole if it is still too tall. If `first` is given,
/// the term is not shortened to the pane's height, and is scrolled to that line.
pub fn term(doc: &Doc, area: Rect, first: Option<usize>, notation: Notation) -> VisibleLines {
    let (width, height) = inner_size(area);
    let lines =
        doc.fitted(width.saturating_sub(INSET_MARGINS), if first.is_some() { usize::MAX } else { height }, notation);
    let line_to_show = lines.iter().position(|line| line.fragments.iter().any(Fragment::is_in_focus));
    let line_to_show = line_to_show.or_else(|| lines.iter().position(|line| line.has(Mark::Changed))).unwrap_or(0);
    let first = first.unwrap_or_else(|| if line_to_show < height { 0 } else { line_to_show - (height.max(1) - 1) / 2 });
    VisibleLines::scrolled_to(inset(lines), first, height)
}

pub fn rows(rows: &Rows, area: Rect, selected: Option<usize>, notation: Notation) -> VisibleLines {
    let (width, height) = inner_size(area);
    let width = width.saturating_sub(1);
    if rows.count == 0 {
        return VisibleLines::scrolled_to(
            notation.wrapped(&Line::new(TextKind::Faint, rows.when_empty), width, 1),
            0,
            height,
        );
    }
    if rows.flow == Flow::Inline && selected.is_none() {
        return inline_rows(rows, width, height, notation);
    }
    VisibleLines::page_of_rows(rows.count, selected.unwrap_or(rows.anchor), height, 0, |index| {
        let mut row = rows.get(index).unwrap_or_default();
        let is_selected = selected == Some(index);
        if let Some((rule, judgement)) = row.inference.take_if(|_| !is_selected) {
            let has_bar = ROWS_PER_BARRED_INFERENCE * rows.count <= height && width >= MIN_WIDTH_FOR_BARS;
            let name = Line::new(TextKind::Rule, rule);
            let room = width.saturating_sub(if has_bar { 1 } else { rule.len() + SPACES_AROUND_RULE_NAME });
            let longer = JUDGEMENT_BUDGET_DIVISORS
                .map(|divisor| room / divisor)
                .into_iter()
                .filter(|_| index < ROWS_WITH_LONGER_JUDGEMENTS);
            let fitting = longer.map(|budget| judgement(Budget(budget))).find(|line| notation.line(line).fits(room));
            let fitting = fitting.unwrap_or_else(|| judgement(Budget(0)));
            if has_bar {
                let mut lines = notation.wrapped(&fitting, room, HANGING_INDENT);
                let bar = "─".repeat(notation.width(&fitting).min(room.saturating_sub(rule.len() + 1)));
                lines.insert(0, notation.line(say!("{} {}", bar, name)));
                return inset(lines);
            }
            row.text = say!(" {} {}", name, fitting);
        }
        match row.into_text() {
            text if is_selected => {
                notation.wrapped(&say!(">{}", text.without_margin()).marked(Mark::Selected), width, ROW_HANGING_INDENT)
            }
            text => row_lines(text, width, notation),
        }
    })
}

/// Lays out one row. A row that is too long loses its padding, and then its elaboration, before it wraps.
fn row_lines(text: Line, width: usize, notation: Notation) -> Vec<Line> {
    let whole = notation.line(&text);
    if whole.fits(width) {
        return vec![whole];
    }
    let tight = text.with_narrow_gaps();
    let shortened = if notation.line(&tight).fits(width) { tight } else { tight.omitting(Mark::Elaboration) };
    notation.wrapped(&shortened, width, ROW_HANGING_INDENT)
}

/// Lays out as many rows as fit when they are joined by commas and wrapped like words.
fn inline_rows(rows: &Rows, width: usize, height: usize, notation: Notation) -> VisibleLines {
    let words =
        |most: usize| rows.lines_near_anchor(most).into_iter().map(|row| row.without_margin().with_single_spaces());
    let flowed = |most: usize| inset(notation.wrapped(&Line::join(words(most), ", "), width.saturating_sub(1), 0));
    let most = if rows.count <= width * height && flowed(rows.count).len() <= height {
        rows.count
    } else {
        let counts: Vec<_> = (1..rows.count.min(width * height / MIN_INLINE_ROW_WIDTH)).collect();
        counts.partition_point(|&most| flowed(most).len() <= height).max(1)
    };

    let shown = rows.range_near_anchor(most);
    let before = shown.start.checked_sub(1).map(PanePart::OutOfView);
    let after = (shown.end < rows.count).then_some(PanePart::OutOfView(shown.end));
    let parts = before.into_iter().chain(shown.clone().map(PanePart::Row)).chain(after);
    let lines = flowed(most);
    let regions = regions_of_words(parts.zip(words(most).map(|word| notation.line(word))), &lines);
    VisibleLines { regions, target_below: shown.end.min(rows.count - 1), ..VisibleLines::scrolled_to(lines, 0, height) }
}

/// Finds where each word is in `lines`, which are the words joined by commas and then wrapped. Wrapping adds and
/// removes only spaces, so the other cells are still in the same order.
fn regions_of_words(words: impl Iterator<Item = (PanePart, Line)>, lines: &[Line]) -> Vec<Region> {
    let mut owners = words.flat_map(|(part, word)| {
        let cells = word.cells().filter(|(cell, ..)| *cell != " ").count();
        let comma = 1;
        std::iter::repeat_n(part, cells + comma)
    });
    let mut regions: Vec<Region> = Vec::new();
    for (line, text) in lines.iter().enumerate() {
        let mut column = 0;
        for (cell, width, _) in text.cells() {
            if cell != " "
                && let Some(part) = owners.next()
            {
                match regions.last_mut() {
                    Some(last) if last.line == line && last.part == part => last.columns.end = column + width,
                    _ => regions.push(Region { line, columns: column..column + width, part }),
                }
            }
            column += width;
        }
    }
    regions
}

/// Lays out the source, scrolled to the selected line, or else to its first mark.
pub fn source(
    listing: &Listing,
    area: Rect,
    selected: Option<usize>,
    marks: &BreakpointSet,
    notation: Notation,
) -> VisibleLines {
    let (width, height) = inner_size(area);
    let digits = listing.line_number_width();
    let anchor = selected.unwrap_or_else(|| first_marked_line(listing));
    let margin = (height.saturating_sub(1) / CONTEXT_HEIGHT_DIVISOR).min(CONTEXT_LINES);
    VisibleLines::page_of_rows(listing.source.line_count(), anchor, height, margin, |index| {
        let flag = if marks.lines.contains(&(index + 1)) { Line::new(TextKind::Bad, "●") } else { say!(" ") };
        let number = Line::new(TextKind::Faint, format!("{:digits$}", index + 1));
        let gutter = match selected == Some(index) {
            true => say!("{}{}", flag, say!("{}>", number).marked(Mark::Selected)),
            false => say!("{}{} ", flag, number),
        };
        let gutter = notation.line(&gutter);
        let text = listing.line(index + 1);
        let hang = text.indentation() + HANGING_INDENT;
        let lines = notation.wrapped(&text, width.saturating_sub(gutter.width()), hang).into_iter().enumerate();
        lines
            .map(|(row, line)| say!("{}{}", if row == 0 { gutter.clone() } else { Line::spaces(gutter.width()) }, line))
            .collect()
    })
}

pub fn gutter_width(listing: &Listing) -> usize {
    listing.line_number_width() + GUTTER_PADDING
}

pub fn first_marked_line(listing: &Listing) -> usize {
    listing.marks.first().map_or(0, |(span, _)| listing.source.line_of(span.start()) - 1)
}
