//! Keeps account of the labels in a handout, so that each one that it cites is defined, and only once.

use std::collections::{HashSet, VecDeque};

use crate::machine::{FoldedName, Snapshot, Terms};
use crate::view::{Definition, Doc, Label, Line, Pane, Rows, say};

/// Closures can form a chain as long as the run, in which each definition cites one more.
const MAX_DEFINED_AT_ONCE: usize = 200;
const MAX_PANE_ROWS: usize = 200;
/// Nobody reads a pane that is too long for a page, so it gives only this many rows around the one in use.
const ROWS_OF_A_RUNAWAY: usize = 8;
/// Past this many characters, a pane counts as too long for a page however few its rows.
const MAX_PANE_WIDTH: usize = 20_000;

#[derive(Default)]
pub struct Legend {
    /// Defined, or found to need no definition, as a bound variable such as e₁ does not.
    settled: HashSet<Label>,
    cited: VecDeque<Label>,
    folded_names: HashSet<String>,
}

impl Legend {
    pub fn cite(&mut self, line: &Line) {
        self.cited.extend(Label::all_in(line).filter(|label| !self.settled.contains(label)));
    }

    /// A pane defines the label in its title, and a row the label with which it opens.
    pub fn read_pane(&mut self, pane: &Pane, rows: &[Line]) {
        self.settled.extend(Label::all_in(&pane.title));
        for row in rows {
            let first = row.fragments.iter().find(|run| !run.text.is_empty()).filter(|run| !run.style.is_users_text());
            self.settled.extend(first.and_then(|run| Label::opening(&run.text)));
            self.cite(row);
        }
    }

    /// Defines the folded names that a state is the first to use.
    pub fn folded_names(&mut self, instant: &Snapshot) -> Vec<Doc> {
        let all = instant.terms().map(Terms::folded_names).unwrap_or_default();
        all.into_iter().filter(|it| self.folded_names.insert(it.name.to_string())).map(FoldedName::equation).collect()
    }

    /// Defines what has been cited so far, and what those definitions cite. Each is looked for in `instants`.
    pub fn definitions(&mut self, instants: &[&Snapshot]) -> Vec<Line> {
        let mut lines = Vec::new();
        while lines.len() < MAX_DEFINED_AT_ONCE
            && let Some(label) = self.cited.pop_front()
        {
            if !self.settled.insert(label) {
                continue;
            }
            let meaning = match instants.iter().find_map(|instant| instant.define(label)) {
                Some(Definition::Bindings(rows)) => say!("{{}}", Line::join(page_rows(&rows), "; ")),
                Some(Definition::Phrase(phrase)) => phrase,
                None => continue,
            };
            self.cite(&meaning);
            lines.push(say!("{} = {}", label.to_string(), meaning));
        }
        let left: HashSet<_> = self.cited.drain(..).filter(|label| !self.settled.contains(label)).collect();
        if !left.is_empty() {
            lines.push(say!("+ {} more, not defined here", left.len()));
            self.settled.extend(left);
        }
        lines
    }
}

/// Every row, unless there are too many for a page.
pub fn page_rows(rows: &Rows) -> Vec<Line> {
    if rows.count > MAX_PANE_ROWS {
        return rows.written(ROWS_OF_A_RUNAWAY);
    }
    let mut lines = Vec::new();
    let mut width = 0;
    for row in (0..rows.count).filter_map(|index| rows.get(index)) {
        let line = row.into_text().written();
        width += line.fragments.iter().map(|run| run.text.chars().count()).sum::<usize>();
        if width > MAX_PANE_WIDTH {
            return rows.written(ROWS_OF_A_RUNAWAY);
        }
        lines.push(line);
    }
    lines
}
