//! The insides of panes: a term, rows, or the source.

use ratatui::layout::Rect;

use super::canvas::{Window, inset, room};
use super::listing::Listing;
use crate::stepper::Marks;
use crate::view::{Budget, Doc, Flow, Ink, Line, Mark, Notation, PaneKey, Rows, Tile, say};

/// Gives each pane its area. Neighbours share a border, so it is the room between borders that is divided.
pub fn arrange(tile: &Tile, area: Rect, areas: &mut Vec<(PaneKey, Rect)>) {
    let (parts, length) = match tile {
        Tile::Pane(key) => return areas.push((*key, area)),
        Tile::Across(parts) => (parts, area.width),
        Tile::Down(parts) => (parts, area.height),
    };
    let total: u32 = parts.iter().map(|(weight, _)| u32::from(*weight)).sum();
    let (mut passed, mut start) = (0, 0);
    for (weight, part) in *parts {
        passed += u32::from(*weight);
        let end = (passed * u32::from(length.saturating_sub(1))).div_ceil(total) as u16;
        let share = match tile {
            Tile::Across(_) => Rect { x: area.x + start, width: end - start + 1, ..area },
            _ => Rect { y: area.y + start, height: end - start + 1, ..area },
        };
        arrange(part, share, areas);
        start = end;
    }
}

/// A term, scrolled to `first`, or else to its redex or hole.
pub fn term(doc: &Doc, area: Rect, first: Option<usize>, notation: Notation) -> Window {
    let (width, height) = room(area);
    let lines = doc.fitted(width.saturating_sub(1), height, notation);
    let is_hole = |line: &Line| line.runs.iter().any(|run| run.style.ink == Ink::Hole);
    let interest = lines.iter().position(|line| line.has(Mark::Redex) || is_hole(line));
    let interest = interest.or_else(|| lines.iter().position(|line| line.has(Mark::Changed))).unwrap_or(0);
    let first = first.unwrap_or_else(|| if interest < height { 0 } else { interest - (height.max(1) - 1) / 2 });
    Window::from_line(inset(lines), first, height)
}

pub fn rows(rows: &Rows, area: Rect, selected: Option<usize>, wraps: bool, notation: Notation) -> Window {
    let (width, height) = room(area);
    if rows.count == 0 {
        return Window::from_line(notation.wrapped(&Line::new(Ink::Faint, rows.when_empty), width, 1), 0, height);
    }
    if rows.flow == Flow::Inline && selected.is_none() {
        return Window::from_line(inline(rows, width, height, notation), 0, height);
    }
    Window::of_rows(rows.count, selected.unwrap_or(rows.anchor), height, |index| {
        let (mut row, is_selected) = (rows.get(index).unwrap_or_default(), selected == Some(index));
        if let Some((rule, judgement)) = row.inference.take_if(|_| !is_selected) {
            let (has_bar, name) = (2 * rows.count <= height, Line::new(Ink::Rule, rule));
            let room = width.saturating_sub(if has_bar { 2 } else { rule.len() + 2 });
            // Deep in a tall derivation there is no point in trying the longer form.
            let longer = (has_bar || index < 2)
                .then(|| judgement(Budget(room / 3)))
                .filter(|line| notation.line(line).width() <= room);
            let fitting = longer.unwrap_or_else(|| judgement(Budget(room / 10)));
            if has_bar {
                let fitting = notation.clipped(&fitting, room);
                let bar = "─".repeat(fitting.width().min(room.saturating_sub(rule.len() + 1)));
                return inset(vec![notation.line(&say!("{} {}", bar, name)), fitting]);
            }
            row.text = say!(" {} {}", name, fitting);
        }
        let text = row.into_text();
        let text = if is_selected { say!(">{}", text.without_margin()).marked(Mark::Selected) } else { text };
        if wraps || rows.flow == Flow::Wrapped || is_selected {
            notation.wrapped(&text, width, 3)
        } else {
            vec![notation.clipped(&text, width)]
        }
    })
}

/// As many rows as fit when they follow each other like words.
fn inline(rows: &Rows, width: usize, height: usize, notation: Notation) -> Vec<Line> {
    let flowed = |most: usize| {
        let words = rows.sample(most).into_iter().map(|row| row.without_margin().squeezed());
        inset(notation.wrapped(&Line::join(words, ", "), width.saturating_sub(1), 0))
    };
    let counts: Vec<_> = (1..rows.count.min(width * height / 3)).collect();
    let whole = (rows.count <= width * height).then(|| flowed(rows.count)).filter(|lines| lines.len() <= height);
    whole.unwrap_or_else(|| flowed(counts.partition_point(|&most| flowed(most).len() <= height).max(1)))
}

/// The source, with its first mark in view unless a line is selected.
pub fn source(listing: &Listing, area: Rect, selected: Option<usize>, marks: &Marks, notation: Notation) -> Window {
    let ((width, height), digits) = (room(area), listing.digits());
    let anchor = selected.unwrap_or_else(|| first_marked_line(listing));
    Window::of_rows(listing.source.line_count(), anchor, height, |index| {
        let flag = if marks.lines.contains(&(index + 1)) { Line::new(Ink::Bad, "●") } else { say!(" ") };
        let number = Line::new(Ink::Faint, format!("{:digits$}", index + 1));
        let gutter = match selected == Some(index) {
            true => say!("{}{}", flag, say!("{}>", number).marked(Mark::Selected)),
            false => say!("{}{} ", flag, number),
        };
        let (gutter, text) = (notation.line(&gutter), listing.line(index + 1));
        let hang = text.indentation() + 2;
        let lines = notation.wrapped(&text, width.saturating_sub(gutter.width()), hang).into_iter().enumerate();
        lines
            .map(|(row, line)| say!("{}{}", if row == 0 { gutter.clone() } else { Line::spaces(gutter.width()) }, line))
            .collect()
    })
}

pub fn first_marked_line(listing: &Listing) -> usize {
    listing.marks.first().map_or(0, |(span, _)| listing.source.line_of(span.start()) - 1)
}
