//! Draws a diagram's picture as lines of box-drawing characters.

use std::collections::HashMap;
use std::ops::Range;

use super::graph::Reachability;
use super::grid::{Cell, Heading};
use super::node_content::{ContentLine, NodeOutline};
use super::picture::{Picture, PlacedNode, SelectableItem};
use super::route::Emphasis;
use crate::view::{Line, Mark, Notation, Style, TextKind, say};

/// A box's corners, clockwise from the top left, then its horizontal side and its vertical side.
struct Border([&'static str; 4], &'static str, &'static str);

const PLAIN: Border = Border(["┌", "┐", "┘", "└"], "─", "│");
const CURRENT: Border = Border(["╔", "╗", "╝", "╚"], "═", "║");
const FADED: Border = Border(["┌", "┐", "┘", "└"], "┄", "┆");

impl Picture {
    /// Draws some rows of the picture. The picture must have been made with a `TextFormat` of the same notation.
    pub fn text(&self, rows: Range<usize>, selected: Option<SelectableItem>, notation: Notation) -> Vec<Line> {
        let mut pieces: Vec<Vec<(usize, Line)>> = vec![Vec::new(); rows.len()];
        let mut put = |cell: Cell, line: Line| {
            if let Some(row) = cell.y.checked_sub(rows.start).and_then(|row| pieces.get_mut(row)) {
                row.push((cell.x, line));
            }
        };
        for node in self.nodes.iter().filter(|node| node.area.corner.y < rows.end && rows.start < node.area.bottom()) {
            let binding = selected.filter(|item| item.node == node.id).map(|item| item.binding);
            for (index, line) in node_lines(node, notation).into_iter().enumerate() {
                let is_selected = binding.is_some_and(|binding| node.row_of(binding) == Some(index));
                // Arrows run under a closure's circles.
                let indent = if node.content.outline == NodeOutline::Circles && index > 0 {
                    node.content.outline.inset().width
                } else {
                    0
                };
                put(
                    Cell { x: node.area.corner.x + indent, y: node.area.corner.y + index },
                    selected_if(is_selected, line),
                );
            }
        }
        for (cell, (glyph, emphasis)) in self.arrow_glyphs() {
            put(cell, Line::new(style_of(emphasis), notation.symbol(glyph)));
        }
        let join = |mut pieces: Vec<(usize, Line)>| {
            pieces.sort_by_key(|(x, _)| *x);
            let mut line = Line::default();
            let mut column = 0;
            for (x, piece) in pieces {
                line.append(Line::spaces(x.saturating_sub(column)));
                column = x.max(column) + piece.width();
                line.append(piece);
            }
            line
        };
        pieces.into_iter().map(join).collect()
    }

    fn arrow_glyphs(&self) -> HashMap<Cell, (&'static str, Emphasis)> {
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

/// Marks a selected line, and replaces its first cell with `>` so that the selection shows without colours.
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

fn node_lines(node: &PlacedNode, notation: Notation) -> Vec<Line> {
    let width = node.area.size.width;
    let content = &node.content;
    let (Border([top_left, top_right, bottom_right, bottom_left], horizontal, vertical), kind) = match node.reachability
    {
        Reachability::Current => (CURRENT, TextKind::Good),
        Reachability::OnStack(_) | Reachability::Reachable => (PLAIN, TextKind::Plain),
        Reachability::Unreachable => (FADED, TextKind::Faint),
    };
    let sign = |symbol| Line::new(kind, notation.symbol(symbol));
    let repeated = |symbol, count: usize| Line::new(kind, notation.symbol(symbol).repeat(count));
    let between = |left, ContentLine { text: line, to, .. }: &ContentLine, right| {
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
        say!("{}{}{}{}", sign(left), &words, repeated(horizontal, width.saturating_sub(words.width() + 2)), sign(right))
    };
    let lines: Vec<_> = match content.outline {
        NodeOutline::Box => {
            let crossing = if node.reachability == Reachability::Current { "╫" } else { "┼" };
            let rows = content
                .lines
                .iter()
                .map(|line| between(vertical, line, if line.to.is_some() { crossing } else { vertical }));
            let top = border(top_left, &content.title, top_right);
            let bottom = border(bottom_left, &content.footer, bottom_right);
            [top].into_iter().chain(rows).chain([bottom]).collect()
        }
        NodeOutline::Tag => content.lines.iter().map(|line| between("[", line, "]")).collect(),
        NodeOutline::Pill => content.lines.iter().map(|line| between("(", line, ")")).collect(),
        NodeOutline::Circles => {
            let circles = |index| if index == 0 { say!("{} {} ", sign("◉"), sign("◉")) } else { Line::default() };
            content.lines.iter().enumerate().map(|(index, line)| say!("{}{}", circles(index), &line.text)).collect()
        }
    };
    lines
        .into_iter()
        .map(|line| if node.reachability == Reachability::Unreachable { line.styled(TextKind::Faint) } else { line })
        .collect()
}
