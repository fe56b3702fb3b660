//! Lays out the rows of the trace list when two runs are shown side by side, each run in its own column.

use crate::machine::{Side, Sides};
use crate::view::{Line, Notation, TextKind, say};

/// Rule names are left out of a column unless they leave at least this much width for the code.
const MIN_CODE_WIDTH: usize = 16;
const DIVIDER: &str = " ┆ ";

pub struct TraceColumns {
    width: usize,
    /// The width of each column's labels, or `None` if the column has no room for labels.
    label_widths: [Option<usize>; 2],
    notation: Notation,
}

impl TraceColumns {
    /// Sizes the columns for the visible states, in a pane that has `width` for both columns together.
    pub fn new(states: &[&Sides], width: usize, notation: Notation) -> Self {
        let width = width.saturating_sub(DIVIDER.chars().count()) / 2;
        let label_width = |column: usize| {
            let widest = states.iter().map(|sides| label(sides.both()[column]).width()).max()?;
            (widest + MIN_CODE_WIDTH < width).then_some(widest)
        };
        Self { width, label_widths: [0, 1].map(label_width), notation }
    }

    pub fn headings(&self, sides: &Sides) -> Line {
        self.joined(sides.both().map(|side| self.notation.clipped(Line::new(TextKind::Title, side.name), self.width)))
    }

    /// Lays out one row. `above` is the state in the row above, and `code` prints a run's state in a given width. A run
    /// that is waiting does not repeat its code until it is about to move, so each column reads as its own trace.
    pub fn row(&self, sides: &Sides, above: Option<&Sides>, code: impl Fn(&Side, usize) -> Line) -> Line {
        let cell = |column: usize| {
            let side = sides.both()[column];
            let has_not_moved = above.is_some_and(|above| above.both()[column].snapshot.step == side.snapshot.step);
            match self.label_widths[column] {
                _ if has_not_moved && side.snapshot.next_rule.is_none() => Line::default(),
                _ if has_not_moved && !side.takes_next_step => label(side),
                Some(width) => say!("{} {}", label(side).padded(width), code(side, self.width - width - 1)),
                None => code(side, self.width),
            }
        };
        self.joined([0, 1].map(cell))
    }

    fn joined(&self, [left, right]: [Line; 2]) -> Line {
        say!("{}{}{}", left.padded(self.width), self.notation.line(Line::new(TextKind::Faint, DIVIDER)), right)
    }
}

/// Returns the rule that one run takes in this step of the pair, or the reason why it takes none.
fn label(side: &Side) -> Line {
    match (side.next_rule(), side.snapshot.final_verdict()) {
        (Some(rule), _) => Line::new(TextKind::Rule, rule.name),
        (None, Some(verdict)) => Line::new(TextKind::Rule, verdict.title),
        (None, None) => Line::new(TextKind::Faint, "waits"),
    }
}
