//! Defines what a handout says about each of two runs that are side by side, as data for any format to write.

use crate::machine::{Side, Sides};
use crate::view::{Budget, Doc, Line, Mark, Notation, PaneKey, TextKind, say};

/// The panes that a column shows, besides its code.
pub const SHOWN_PANES: [PaneKey; 2] = [PaneKey::ENVIRONMENT, PaneKey::STACK];
/// A longer term is taken to come from a runaway program, and is cut down to the surroundings of its redex.
const TERM_BUDGET: Budget = Budget(1200);

/// One run's half of a row.
pub struct RunColumn {
    code: Doc,
    /// The panes and definitions that are written under the code.
    pub notes: Vec<Doc>,
    rule: Line,
}

impl RunColumn {
    pub fn both(sides: &Sides) -> [Self; 2] {
        let [left, right] = sides.print_both(TERM_BUDGET);
        [Self::new(&sides.lead, left), Self::new(&sides.follower, right)]
    }

    fn new(side: &Side, code: Doc) -> Self {
        let rule = match (side.next_rule(), side.snapshot.final_verdict()) {
            (Some(rule), _) => say!("↦ {}", Line::new(TextKind::Rule, rule.name)),
            (None, Some(end)) => say!("({})", end.title.to_lowercase()).styled(TextKind::Faint),
            (None, None) => Line::new(TextKind::Faint, "(waits)"),
        };
        Self { code: code.unmarked(Mark::Changed), notes: Vec::new(), rule }
    }

    pub fn lines(&self, width: usize, notation: Notation) -> Vec<Line> {
        let passages = [&self.code].into_iter().chain(&self.notes).flat_map(|doc| doc.layout(width, notation));
        passages.chain([notation.line(&self.rule)]).collect()
    }
}
