//! The insides of panes: a term, rows, or the source.

use ratatui::layout::{Constraint, Layout, Rect, Spacing};

use super::canvas::{Window, inset, room};
use super::listing::Listing;
use crate::tui::session::Marks;
use crate::view::{Doc, Flow, Ink, Line, Mark, Notation, PaneKey, Row, Rows, Tile, say};

/// Gives each pane its area, borders included.
pub fn arrange(tile: &Tile, area: Rect, areas: &mut Vec<(PaneKey, Rect)>) {
    let (parts, layout) = match tile {
        Tile::Pane(key) => return areas.push((*key, area)),
        Tile::Across(parts) => (parts, Layout::horizontal([0; 0])),
        Tile::Down(parts) => (parts, Layout::vertical([0; 0])),
    };
    let layout =
        layout.constraints(parts.iter().map(|(weight, _)| Constraint::Fill(*weight))).spacing(Spacing::Overlap(1));
    parts.iter().zip(layout.split(area).iter()).for_each(|((_, part), area)| arrange(part, *area, areas));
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
        let flowed = |most: usize| notation.wrapped(&Line::join(rows.sample(most), ","), width, 1);
        let most = (1..=rows.count.min(width * height / 3))
            .collect::<Vec<_>>()
            .partition_point(|&most| most < rows.count && flowed(most).len() <= height);
        let whole = (rows.count <= width * height).then(|| flowed(rows.count)).filter(|lines| lines.len() <= height);
        return Window::from_line(whole.unwrap_or_else(|| flowed(most.max(1))), 0, height);
    }
    Window::of_rows(rows.count, selected.unwrap_or(rows.anchor), height, |index| {
        let (Row { text, inference, .. }, is_selected) = (rows.get(index).unwrap_or_default(), selected == Some(index));
        if let Some((rule, judgement)) = inference.filter(|_| 2 * rows.count <= height && !is_selected) {
            let judgement = notation.clipped(&judgement, width.saturating_sub(1));
            let bar = "─".repeat(judgement.width().min(width.saturating_sub(rule.len() + 2)));
            return inset(vec![notation.line(&say!("{} {}", bar, Line::new(Ink::Rule, rule))), judgement]);
        }
        let text = if is_selected { say!(">{}", text.without_margin()).marked(Mark::Selected) } else { text };
        if wraps || rows.flow == Flow::Wrapped || is_selected {
            notation.wrapped(&text, width, 3)
        } else {
            vec![notation.clipped(&text, width)]
        }
    })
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
        let hang = text.cells().take_while(|cell| cell.0 == " ").count() + 2;
        let lines = notation.wrapped(&text, width.saturating_sub(gutter.width()), hang).into_iter().enumerate();
        lines
            .map(|(row, line)| say!("{}{}", if row == 0 { gutter.clone() } else { Line::spaces(gutter.width()) }, line))
            .collect()
    })
}

pub fn first_marked_line(listing: &Listing) -> usize {
    listing.marks.first().map_or(0, |(span, _)| listing.source.line_of(span.start()) - 1)
}
