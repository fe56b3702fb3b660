//! A picture in box-drawing characters.

use std::collections::HashMap;
use std::ops::Range;

use super::graph::Reachability;
use super::grid::{Cell, Heading};
use super::node_content::{FaceLine, Outline};
use super::picture::{Item, Picture, Placed};
use super::route::Emphasis;
use crate::view::{Line, Mark, Notation, Style, TextKind, say};

/// A box's corners, clockwise from the top left, then its level and its upright side.
struct Border([&'static str; 4], &'static str, &'static str);

const PLAIN: Border = Border(["┌", "┐", "┘", "└"], "─", "│");
const CURRENT: Border = Border(["╔", "╗", "╝", "╚"], "═", "║");
const FADED: Border = Border(["┌", "┐", "┘", "└"], "┄", "┆");

impl Picture {
    /// Some of its rows. Its faces must have been dressed in this notation.
    pub fn text(&self, rows: Range<usize>, selected: Option<Item>, notation: Notation) -> Vec<Line> {
        let mut pieces: Vec<Vec<(usize, Line)>> = vec![Vec::new(); rows.len()];
        let mut put = |cell: Cell, line: Line| {
            if let Some(row) = cell.y.checked_sub(rows.start).and_then(|row| pieces.get_mut(row)) {
                row.push((cell.x, line));
            }
        };
        for node in self.nodes.iter().filter(|node| node.area.corner.y < rows.end && rows.start < node.area.bottom()) {
            let entry = selected.filter(|item| item.node == node.id).map(|item| item.entry);
            for (index, line) in node_lines(node, notation).into_iter().enumerate() {
                let is_selected = entry.is_some_and(|entry| node.row_of(entry) == Some(index));
                // Arrows run under a closure's circles.
                let indent = if node.face.outline == Outline::Circles && index > 0 {
                    node.face.outline.inset().width
                } else {
                    0
                };
                put(
                    Cell { x: node.area.corner.x + indent, y: node.area.corner.y + index },
                    selected_if(is_selected, line),
                );
            }
        }
        for (cell, (glyph, emphasis)) in self.strokes() {
            put(cell, Line::new(style_of(emphasis), notation.symbol(glyph)));
        }
        let join = |mut pieces: Vec<(usize, Line)>| {
            pieces.sort_by_key(|(x, _)| *x);
            let (mut line, mut column) = (Line::default(), 0);
            for (x, piece) in pieces {
                line.append(Line::spaces(x.saturating_sub(column)));
                column = x.max(column) + piece.width();
                line.append(piece);
            }
            line
        };
        pieces.into_iter().map(join).collect()
    }

    fn strokes(&self) -> HashMap<Cell, (&'static str, Emphasis)> {
        let mut arms: HashMap<Cell, (u8, Emphasis)> = HashMap::new();
        for route in &self.routes {
            for (cell, own) in route.arms() {
                let (all, emphasis) = arms.entry(cell).or_insert((0, route.emphasis));
                *all |= own;
                *emphasis = route.emphasis.max(*emphasis);
            }
        }
        let stroke = |(cell, (arms, emphasis))| (cell, (glyph(arms, emphasis), emphasis));
        let mut strokes: HashMap<_, _> = arms.into_iter().map(stroke).collect();
        for route in &self.routes {
            if let Some((glyph, _)) = route.cells.last().and_then(|head| strokes.get_mut(head)) {
                *glyph = ["▲", "▼", "◀", "▶"][route.entering as usize];
            }
        }
        strokes
    }
}

/// Without colours, a selection shows by the `>` that takes the place of its first cell.
fn selected_if(is_selected: bool, line: Line) -> Line {
    if is_selected { say!(">{}", line.columns(1..usize::MAX)).marked(Mark::Selected) } else { line }
}

fn style_of(emphasis: Emphasis) -> Style {
    match emphasis {
        Emphasis::Faded => TextKind::Faint.into(),
        Emphasis::Plain => TextKind::Plain.into(),
        Emphasis::Lookup => Style::from(TextKind::Good).with(Mark::Changed),
    }
}

fn glyph(arms: u8, emphasis: Emphasis) -> &'static str {
    let has = |heading: Heading| arms & heading.bit() != 0;
    let straight = |[faded, plain, lookup]: [&'static str; 3]| match emphasis {
        Emphasis::Faded => faded,
        Emphasis::Plain => plain,
        Emphasis::Lookup => lookup,
    };
    let join = |plain, lookup| straight([plain, plain, lookup]);
    match (has(Heading::Up), has(Heading::Down), has(Heading::Left), has(Heading::Right)) {
        (_, _, false, false) => straight(["┆", "│", "┃"]),
        (false, false, _, _) => straight(["┄", "─", "━"]),
        (true, true, true, true) => join("┼", "╋"),
        (true, true, true, false) => join("┤", "┫"),
        (true, true, false, true) => join("├", "┣"),
        (true, false, true, true) => join("┴", "┻"),
        (false, true, true, true) => join("┬", "┳"),
        (true, false, true, false) => join("╯", "┛"),
        (true, false, false, true) => join("╰", "┗"),
        (false, true, true, false) => join("╮", "┓"),
        (false, true, false, true) => join("╭", "┏"),
    }
}

fn node_lines(node: &Placed, notation: Notation) -> Vec<Line> {
    let (width, face) = (node.area.size.width, &node.face);
    let (Border([top_left, top_right, bottom_right, bottom_left], level, upright), ink) = match node.standing {
        Reachability::Current => (CURRENT, TextKind::Good),
        Reachability::Waiting(_) | Reachability::Reachable => (PLAIN, TextKind::Plain),
        Reachability::Unreachable => (FADED, TextKind::Faint),
    };
    let sign = |symbol| Line::new(ink, notation.symbol(symbol));
    let run_of = |symbol, count: usize| Line::new(ink, notation.symbol(symbol).repeat(count));
    let between = |left, FaceLine { text: line, to, .. }: &FaceLine, right| {
        let room = width.saturating_sub(line.width() + 2);
        let rest = match to {
            Some(_) => say!(
                "{}{}",
                Line::from(notation.symbol("●")),
                Line::from(notation.symbol("─").repeat(room.saturating_sub(1)))
            ),
            None => Line::spaces(room),
        };
        say!("{}{}{}{}", sign(left), line, rest, sign(right))
    };
    let border = |left, words: &Line, right| {
        let words = if words.is_empty() { Line::default() } else { say!(" {} ", words) };
        say!("{}{}{}{}", sign(left), &words, run_of(level, width.saturating_sub(words.width() + 2)), sign(right))
    };
    let lines: Vec<_> = match face.outline {
        Outline::Box => {
            let way_out = if node.standing == Reachability::Current { "╫" } else { "┼" };
            let rows =
                face.lines.iter().map(|line| between(upright, line, if line.to.is_some() { way_out } else { upright }));
            let (top, bottom) =
                (border(top_left, &face.title, top_right), border(bottom_left, &face.footer, bottom_right));
            [top].into_iter().chain(rows).chain([bottom]).collect()
        }
        Outline::Tag => face.lines.iter().map(|line| between("[", line, "]")).collect(),
        Outline::Pill => face.lines.iter().map(|line| between("(", line, ")")).collect(),
        Outline::Circles => {
            let circles = |index| if index == 0 { say!("{} {} ", sign("◉"), sign("◉")) } else { Line::default() };
            face.lines.iter().enumerate().map(|(index, line)| say!("{}{}", circles(index), &line.text)).collect()
        }
    };
    lines
        .into_iter()
        .map(|line| if node.standing == Reachability::Unreachable { line.styled(TextKind::Faint) } else { line })
        .collect()
}
