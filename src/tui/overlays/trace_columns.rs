//! The rows of the trace list while two runs are side by side. Each run keeps to a column of its own.

use crate::machine::{Side, Sides};
use crate::view::{Line, Notation, TextKind, say};

/// In a narrower column the rules' names are left out, so that there is room to read the code.
const MIN_CODE_WIDTH: usize = 16;
const DIVIDER: &str = " ┆ ";

pub struct TraceColumns {
    width: usize,
    /// How wide each column's labels are, if it has room for them.
    label_widths: [Option<usize>; 2],
    notation: Notation,
}

impl TraceColumns {
    /// For the states that are in view, in a pane that has `width` for both columns.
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

    /// `above` is the state in the row above. A run that has not moved since then does not repeat its code until it is
    /// about to, so each column reads as that run's own trace. `code` writes a run's state in a given width.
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

/// The rule that a run takes in this step of the pair, or why it takes none.
fn label(side: &Side) -> Line {
    match (side.next_rule(), side.snapshot.final_verdict()) {
        (Some(rule), _) => Line::new(TextKind::Rule, rule.name),
        (None, Some(verdict)) => Line::new(TextKind::Rule, verdict.title),
        (None, None) => Line::new(TextKind::Faint, "waits"),
    }
}
