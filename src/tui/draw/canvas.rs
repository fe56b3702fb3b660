//! Defines [`Canvas`], which wraps a ratatui buffer and records each cell's style and click target. Styles become
//! colours only at the end, so one drawing serves the terminal, plain text and SVG.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Color, Modifier};
use ratatui::symbols::border;
use ratatui::symbols::merge::MergeStrategy;
use ratatui::widgets::{Block, Widget};
use unicode_width::UnicodeWidthStr;

use super::target::{PanePart, Region, Target};
use crate::export::{Paint, Theme};
use crate::view::{Line, Mark, Notation, OutputCharset, PaneKey, Style, TextKind, say};

/// The columns that a pane's text leaves blank: the one that [`inset`] adds on the left, and one on the right.
pub const INSET_MARGINS: usize = 2;
/// The later lines of wrapped text are indented by this much, so that they are seen to continue the first.
pub const HANGING_INDENT: usize = 2;

pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    styles: Vec<Style>,
    /// The click targets in the order in which they were drawn, so a later target covers an earlier one.
    targets: Vec<(Rect, Option<Target>)>,
    /// The panes in the order in which they were drawn.
    pub panes: Vec<DrawnPane>,
    pub notation: Notation,
    pub cursor: Option<Position>,
}

#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub struct DrawnPane {
    pub key: PaneKey,
    pub title: Line,
    /// The area inside the border.
    pub inside: Rect,
    pub hidden_above: usize,
    pub hidden_below: usize,
}

/// The lines of a pane that are in view, and how many rows are hidden above and below them.
#[derive(Default)]
pub struct VisibleLines {
    pub lines: Vec<Line>,
    /// Where the selectable rows are drawn. A pane that can only be scrolled has no regions.
    pub regions: Vec<Region>,
    pub hidden_above: usize,
    pub hidden_below: usize,
    /// The row to select, or the line to scroll to, when the count of rows hidden above is clicked.
    pub target_above: usize,
    /// The row to select, or the line to scroll to, when the count of rows hidden below is clicked.
    pub target_below: usize,
}

impl VisibleLines {
    /// Chooses the first row to show, keeping `margin` rows on each side of the row `anchor`. The pane scrolls a page
    /// at a time, so that most steps do not scroll it.
    fn first_visible_row(count: usize, anchor: usize, height: usize, margin: usize) -> usize {
        let from = anchor.saturating_sub(margin);
        let page = height.saturating_sub(2 * margin).max(1);
        (from - from % page).min(count.saturating_sub(height))
    }

    pub fn scrolled_to(mut lines: Vec<Line>, first: usize, height: usize) -> Self {
        let first = first.min(lines.len().saturating_sub(height));
        let hidden_below = lines.len().saturating_sub(first + height);
        lines.truncate(first + height);
        Self {
            lines: lines.split_off(first),
            regions: Vec::new(),
            hidden_above: first,
            hidden_below,
            target_above: first.saturating_sub(height),
            target_below: first + height,
        }
    }

    /// Returns the page that contains the row `anchor`, in a list of `count` rows. If that row takes several lines, its
    /// first line with the redex is kept in view.
    pub fn page_of_rows(
        count: usize,
        anchor: usize,
        height: usize,
        margin: usize,
        mut lines_of: impl FnMut(usize) -> Vec<Line>,
    ) -> Self {
        let first = Self::first_visible_row(count, anchor, height, margin);
        let page =
            (first..count.min(first + height)).flat_map(|row| lines_of(row).into_iter().map(move |line| (row, line)));
        let (rows, lines): (Vec<_>, Vec<_>) = page.unzip();
        let anchor_lines = || (0..rows.len()).filter(|&index| rows[index] == anchor);
        let anchor_line = anchor_lines().find(|&index| lines[index].has(Mark::Redex)).or_else(|| anchor_lines().next());
        let top = Self::first_visible_row(lines.len(), anchor_line.unwrap_or(0), height, margin);
        let Self { mut lines, hidden_above: top, .. } = Self::scrolled_to(lines, top, height);
        // A last row that does not fit whole is dropped, since its start would read as a sentence cut short.
        if let Some(&cut) = rows.get(top + lines.len()).filter(|&&cut| cut > anchor) {
            lines.truncate(rows[top..].iter().take_while(|&&row| row < cut).count());
        }
        // A row counts as out of view if any of its lines is.
        let hidden_above = top.checked_sub(1).map_or(first, |line| rows[line] + 1);
        let hidden_below = rows.get(top + lines.len()).map_or(count.saturating_sub(first + height), |row| count - row);
        let shown_rows = rows[top..top + lines.len()].iter().enumerate();
        Self {
            regions: shown_rows.map(|(line, &row)| Region::whole_line(line, PanePart::Row(row))).collect(),
            lines,
            hidden_above,
            hidden_below,
            // Selecting the anchor again would scroll nothing, even if some of its own lines are out of view.
            target_above: hidden_above.min(anchor).saturating_sub(1),
            target_below: (count - hidden_below).max(anchor + 1).min(count.saturating_sub(1)),
        }
    }
}

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, notation: Notation) -> Self {
        buffer.reset();
        let styles = vec![Style::default(); buffer.content.len()];
        Self { styles, targets: Vec::new(), panes: Vec::new(), buffer, notation, cursor: None }
    }

    /// Records what has been drawn in an area, for a click to find.
    pub fn set_target(&mut self, area: Rect, target: Target) {
        self.targets.push((area, Some(target)));
    }

    pub fn target_at(&self, cell: Position) -> Option<Target> {
        self.targets.iter().rfind(|(area, _)| area.contains(cell))?.1
    }

    /// Draws a line that is in this canvas's notation already, on the first row of `area`.
    pub fn put(&mut self, area: Rect, line: &Line) {
        let area = area.intersection(self.buffer.area);
        let mut x = area.x;
        for (cell, width, style) in line.cells().filter(|(_, width, _)| *width > 0 && area.height > 0) {
            let Some(past) = u16::try_from(width).ok().map(|width| x + width).filter(|past| *past <= area.right())
            else {
                break;
            };
            for column in x..past {
                let index = self.buffer.index_of(column, area.y);
                self.buffer.content[index].set_symbol(if column == x { cell } else { " " });
                self.styles[index] = style;
            }
            x = past;
        }
    }

    pub fn put_all(&mut self, area: Rect, lines: &[Line]) {
        for (row, line) in area.rows().zip(lines) {
            self.put(row, line);
        }
    }

    /// Draws a line in this canvas's notation, ending in `…` if it does not fit.
    pub fn write(&mut self, area: Rect, line: &Line) {
        self.put(area, &self.notation.clipped(line, area.width.into()));
    }

    /// Draws one line at the left of a row and another at the right. If both do not fit, the left one is clipped.
    pub fn write_left_and_right(&mut self, area: Rect, left: &Line, right: &Line) {
        let right = self.notation.clipped(right, area.width.into());
        let room = area.width - right.width() as u16;
        self.write(Rect { width: if right.is_empty() { room } else { room.saturating_sub(1) }, ..area }, left);
        self.put(Rect { x: area.x + room, width: area.width - room, ..area }, &right);
    }

    /// Draws a pane's border. Neighbours share their borders, so all borders must be drawn before any title.
    pub fn draw_border(&mut self, area: Rect) {
        let block = match self.notation.charset {
            OutputCharset::Unicode => Block::bordered().merge_borders(MergeStrategy::Exact),
            OutputCharset::Ascii => Block::bordered().border_set(ASCII_BORDER),
        };
        let area = area.intersection(self.buffer.area);
        block.render(area, self.buffer);
        let inside = area.inner(Margin::new(1, 1));
        for at in area.positions().filter(|at| !inside.contains(*at)) {
            self.styles[self.buffer.index_of(at.x, at.y)] = TextKind::Faint.into();
        }
    }

    /// Draws dividers, for the views that have no borders: a horizontal line over each pane in the first column or row
    /// of `whole`, and a vertical line between columns.
    pub fn draw_dividers(&mut self, panes: impl Iterator<Item = Rect> + Clone, whole: Rect) {
        let notation = self.notation;
        let faint = |symbol, count: u16| Line::new(TextKind::Faint, notation.symbol(symbol).repeat(count.into()));
        for pane in panes.clone().filter(|pane| pane.x == whole.x || pane.y == whole.y) {
            self.put(Rect { x: whole.x, width: whole.width, ..pane }, &faint("─", whole.width));
        }
        for pane in panes.clone().filter(|pane| pane.x > whole.x) {
            let has_horizontal_line = |y: u16| panes.clone().any(|other| other.x == whole.x && other.y == y);
            for y in pane.top()..pane.bottom() {
                let symbol = if !has_horizontal_line(y) {
                    "│"
                } else if y == pane.y {
                    "┬"
                } else {
                    "┴"
                };
                self.put(Rect::new(pane.x, y, 1, 1), &faint(symbol, 1));
            }
        }
    }

    /// Removes any junction from the start of a top border, where a title of up to `width` may be drawn.
    pub fn clear_title_space(&mut self, area: Rect, width: usize) {
        let top = Rect { height: 1, ..area }.inner(Margin::new(1, 0)).intersection(self.buffer.area);
        for at in top.positions().take(width + 2) {
            if matches!(self.buffer[at].symbol(), "┴" | "+") {
                self.buffer[at].set_symbol(self.notation.symbol("─"));
            }
        }
    }

    /// Draws a pane's title and contents, and records its click targets. The top border counts the hidden rows.
    pub fn fill_pane(&mut self, key: PaneKey, area: Rect, title: &Line, visible: &VisibleLines) {
        let inside = area.inner(Margin::new(1, 1));
        self.panes.push(DrawnPane {
            key,
            title: title.clone(),
            inside,
            hidden_above: visible.hidden_above,
            hidden_below: visible.hidden_below,
        });
        let (hidden_above, hidden_below) = match (visible.hidden_above, visible.hidden_below) {
            (0, 0) => (Line::default(), Line::default()),
            (0, below) => (Line::default(), say!(" + {} more ", below)),
            (above, 0) => (say!(" + {} above ", above), Line::default()),
            (above, below) => (say!(" + {} above,", above), say!(" {} more ", below)),
        };
        let hidden = say!("{}{}", hidden_above, &hidden_below);
        let top = Rect { height: 1, ..area }.inner(Margin::new(1, 0)).intersection(self.buffer.area);
        // The title and the count are shortened rather than cover a junction, which would then come and go.
        let is_plain = |at: &Position| self.buffer[*at].symbol() == self.notation.symbol("─");
        let before_junction = top.positions().take_while(is_plain).count();
        let after_junction = top.positions().collect::<Vec<_>>().into_iter().rev().take_while(is_plain).count();
        let width = |line: &Line| self.notation.width(line);
        let is_cramped = |title: &Line| width(title) + width(&hidden) >= top.width.into();
        let title = say!(" {} ", title.clone().styled(TextKind::Title));
        let title =
            if is_cramped(&title) || width(&title) > before_junction { title.omitting(Mark::Aside) } else { title };
        let is_brief = !hidden.is_empty() && (is_cramped(&title) || width(&hidden) > after_junction);
        let hidden = if is_brief { say!(" +{} ", visible.hidden_above + visible.hidden_below) } else { hidden };
        let width_below = if is_brief && visible.hidden_below > 0 { width(&hidden) } else { width(&hidden_below) };
        let counts = [(width(&hidden), visible.target_above), (width_below, visible.target_below)];
        self.write_left_and_right(top, &title, &hidden);
        self.put_all(inside, &visible.lines);

        // The right and bottom borders belong to the neighbours, and the bottom one has the next pane's title.
        let own = Rect { width: area.width.saturating_sub(1), height: area.height.saturating_sub(1), ..area };
        self.set_target(own, Target::Pane(key, PanePart::Background));
        for (width, row) in counts {
            self.set_target(last_columns(top, width), Target::Pane(key, PanePart::OutOfView(row)));
        }
        for Region { line, columns, part } in &visible.regions {
            if let Some(row) = inside.rows().nth(*line) {
                self.set_target(columns_of(row, columns.clone()), Target::Pane(key, *part));
            }
        }
    }

    pub fn draw_pane(&mut self, key: PaneKey, area: Rect, title: &Line, visible: &VisibleLines) {
        self.draw_border(area);
        self.fill_pane(key, area, title, visible);
    }

    pub fn clear(&mut self, area: Rect) {
        self.targets.push((area, None));
        for at in area.intersection(self.buffer.area).positions() {
            let index = self.buffer.index_of(at.x, at.y);
            self.buffer.content[index].reset();
            self.styles[index] = Style::default();
        }
    }

    /// Gives each cell the theme's colours and attributes, and returns where the terminal's cursor belongs.
    pub fn apply_theme(self, theme: Theme) -> Option<Position> {
        for (cell, style) in self.buffer.content.iter_mut().zip(self.styles) {
            let Paint { foreground, background, bold, dim, underline, reverse } = theme.paint(style);
            let flags = [
                (bold, Modifier::BOLD),
                (dim, Modifier::DIM),
                (underline, Modifier::UNDERLINED),
                (reverse, Modifier::REVERSED),
            ];
            cell.modifier = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).collect();
            cell.fg = foreground.map_or(Color::Reset, Color::Indexed);
            cell.bg = background.map_or(Color::Reset, Color::Indexed);
        }
        self.cursor
    }

    pub fn lines(&self) -> Vec<Line> {
        self.lines_in(self.buffer.area)
    }

    pub fn lines_in(&self, area: Rect) -> Vec<Line> {
        let line = |row: Rect| {
            let mut line = Line::default();
            let mut x = row.x;
            while x < row.right() {
                let index = self.buffer.index_of(x, row.y);
                let symbol = self.buffer.content[index].symbol();
                line.push_merged(symbol, self.styles[index]);
                x += symbol.width().max(1) as u16;
            }
            line
        };
        area.intersection(self.buffer.area).rows().map(line).collect()
    }
}

/// Returns the width and height inside an area's border.
pub fn inner_size(area: Rect) -> (usize, usize) {
    (area.width.saturating_sub(2).into(), area.height.saturating_sub(2).into())
}

/// Returns the part of an area that lies in `columns`, which are counted from the area's left edge.
pub fn columns_of(area: Rect, columns: Range<usize>) -> Rect {
    let within = |column: usize| u16::try_from(column).unwrap_or(u16::MAX).min(area.width);
    let first = within(columns.start);
    let past = within(columns.end);
    Rect { x: area.x + first, width: past.saturating_sub(first), ..area }
}

pub fn last_columns(area: Rect, count: usize) -> Rect {
    columns_of(area, usize::from(area.width).saturating_sub(count)..usize::MAX)
}

/// Indents lines by one column, to set them off from the border.
pub fn inset(lines: Vec<Line>) -> Vec<Line> {
    lines.into_iter().map(|line| say!(" {}", line)).collect()
}

/// Splits a bordered area into an upper and a lower part that share a border. The lower has `rows` rows inside.
pub fn split_off_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    let height = u16::try_from(rows + 2).unwrap_or(u16::MAX).min(area.height);
    let y = area.bottom() - height;
    (Rect { height: y - area.y + 1, ..area }, Rect { y, height, ..area })
}
