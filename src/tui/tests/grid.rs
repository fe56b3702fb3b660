//! Lets tests read a drawn screen as a user reads it: by its characters, its borders and its highlights.

use std::ops::Range;

use crate::view::{Line, Mark, Style, TextKind};

/// The border characters from which a line goes downward.
const DOWNWARD_BORDERS: &str = "│├┤┬┼┌┐";

#[derive(PartialEq)]
pub struct Grid {
    rows: Vec<Vec<(String, Style)>>,
}

/// A pane, as recognised from its title and its borders.
pub struct DrawnPane {
    pub title: &'static str,
    /// The row that has the pane's title.
    pub top: usize,
    /// The columns between the pane's borders.
    pub columns: Range<usize>,
}

impl Grid {
    pub fn from_lines(lines: &[Line]) -> Self {
        let cells_of = |line: &Line| {
            let mut cells = Vec::new();
            for (cell, width, style) in line.cells() {
                cells.push((cell.to_owned(), style));
                cells.extend((1..width).map(|_| (String::new(), style)));
            }
            cells
        };
        Self { rows: lines.iter().map(cells_of).collect() }
    }

    pub fn width(&self) -> usize {
        self.rows[0].len()
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn at(&self, x: usize, y: usize) -> &str {
        self.rows.get(y).and_then(|row| row.get(x)).map_or(" ", |(cell, _)| cell)
    }

    pub fn is_one_of(&self, x: usize, y: usize, characters: &str) -> bool {
        characters.contains(self.at(x, y))
    }

    pub fn text(&self, columns: Range<usize>, y: usize) -> String {
        columns.map(|x| self.at(x, y)).collect()
    }

    /// Returns the text of some cells, without the elaboration that a row drops when it is short of room.
    pub fn text_without_elaboration(&self, columns: Range<usize>, y: usize) -> String {
        columns.filter(|&x| !self.rows[y][x].1.has(Mark::Elaboration)).map(|x| self.at(x, y)).collect()
    }

    pub fn row(&self, y: usize) -> String {
        self.text(0..self.width(), y)
    }

    /// Returns the columns around a cell, up to the nearest of the characters in `ends` on either side.
    pub fn span_around(&self, x: usize, y: usize, ends: &str) -> Range<usize> {
        let first = (0..=x).rfind(|&x| self.is_one_of(x, y, ends)).map_or(0, |x| x + 1);
        first..(x..self.width()).find(|&x| self.is_one_of(x, y, ends)).unwrap_or(self.width())
    }

    /// Returns the N of the heading's `step N of M`.
    pub fn step(&self) -> u64 {
        let heading = self.row(0);
        heading.rsplit_once("step ").unwrap().1.split(' ').next().unwrap().parse().unwrap()
    }

    /// Returns each row that has highlighted cells, with the columns from the first such cell to the last.
    pub fn highlights(&self) -> Vec<(usize, Range<usize>)> {
        let of_row = |(y, row): (usize, &Vec<(String, Style)>)| {
            let is_highlighted = |(_, style): &(String, Style)| style.has(Mark::Selected);
            Some((y, row.iter().position(is_highlighted)?..row.iter().rposition(is_highlighted)? + 1))
        };
        self.rows.iter().enumerate().filter_map(of_row).collect()
    }

    pub fn has_the_redex_in(&self, y: usize) -> bool {
        self.rows[y].iter().any(|(_, style)| style.has(Mark::Redex))
    }

    /// Finds the pane that contains a cell, counting the pane's top and left borders.
    pub fn pane_at(&self, x: usize, y: usize, titles: &[&'static str]) -> Option<DrawnPane> {
        let titled = |left: usize, top: usize| {
            let is_in_a_border = self.is_one_of(left, top, "┌├┬┼─");
            let is_bold = self.rows[top].get(left + 2).is_some_and(|(_, style)| style.kind == TextKind::Title);
            if self.at(left + 1, top) != " " || !(is_in_a_border || is_bold) {
                return None;
            }
            let text = self.text(left + 2..self.width(), top);
            let text = text.trim_start_matches('[');
            let title = titles.iter().find(|title| text.starts_with(**title))?;
            // Only in the machine view does a pane have a border at the edge of the window.
            let is_a_border = |x: usize| (top + 1..=y.max(top + 1)).all(|y| self.is_one_of(x, y, DOWNWARD_BORDERS));
            let is_a_divider = |x: &usize| self.is_one_of(*x, top, DOWNWARD_BORDERS) && is_a_border(*x);
            let right = (left + 1..self.width()).find(is_a_divider).unwrap_or(self.width() - 1);
            let has_its_left = is_a_border(left) || (left == 0 && self.at(0, top) == "─");
            (has_its_left && x < right).then_some(DrawnPane { title, top, columns: left + 1..right })
        };
        (1..=y).rev().find_map(|top| (0..=x).rev().find_map(|left| titled(left, top)))
    }
}

impl std::fmt::Display for Grid {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (0..self.height()).try_for_each(|y| writeln!(out, "{}", self.row(y)))
    }
}
