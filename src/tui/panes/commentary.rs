//! Builds the text under the panes that explains the next stride (the steps from here to the next stop): the rule's
//! schema, a sentence, and a warning if the run is known never to end.

use crate::machine::{Grain, Snapshot, Stride};
use crate::tui::draw::HANGING_INDENT;
use crate::view::{Line, Mark, Notation, Presentation, TextKind};

/// A sentence that wraps is measured in this many fewer columns, because a shorter one may wrap worse.
const WRAPPING_SLACK: usize = 4;

#[derive(Default)]
pub struct Commentary {
    schema: Line,
    pub sentence: Line,
    warning: Line,
}

impl Commentary {
    pub fn new(now: &Snapshot, stride: &Stride, presentation: Presentation, grain: Grain) -> Self {
        let (schema, sentence) = match (presentation, grain) {
            (Presentation::Machine, Grain::Rule) => (now.next_rule_schema(), now.sentence()),
            (Presentation::Machine, Grain::Statement | Grain::Call) => {
                (now.next_rule_schema(), stride.sentence.clone())
            }
            // The diagram shows the machine's labels, so it can use the step's own sentence, which cites them.
            (Presentation::Diagram, Grain::Rule) => (None, now.sentence()),
            (Presentation::Lecture | Presentation::Diagram, _) => (None, stride.sentence.clone()),
        };
        let warning = now.recurrence().map(|recurrence| recurrence.sentence().styled(TextKind::Bad));
        Self { schema: schema.unwrap_or_default(), sentence, warning: warning.unwrap_or_default() }
    }

    /// Replaces each part (schema, sentence or warning) with `other`'s, where that is longer.
    pub fn keep_longer_parts(&mut self, other: Self) {
        let parts = [
            (&mut self.schema, other.schema),
            (&mut self.sentence, other.sentence),
            (&mut self.warning, other.warning),
        ];
        let length = |line: &Line| line.fragments.iter().map(|fragment| fragment.text.chars().count()).sum::<usize>();
        for (own, other) in parts {
            if length(&other) > length(own) {
                *own = other;
            }
        }
    }

    /// Returns enough rows for any commentary whose parts are no longer than this one's. The sentence gets some slack,
    /// because a shorter sentence may wrap worse.
    pub fn rows_to_reserve(&self, width: usize, notation: Notation) -> usize {
        let rows =
            |part: &Line, width| if part.is_empty() { 0 } else { notation.wrapped(part, width, HANGING_INDENT).len() };
        let slack = if rows(&self.sentence, width) > 1 { WRAPPING_SLACK } else { 0 };
        rows(&self.schema, width) + rows(&self.sentence, width - slack) + rows(&self.warning, width)
    }

    pub fn without_elaboration(self) -> Self {
        Self { sentence: self.sentence.omitting(Mark::Elaboration), ..self }
    }

    pub fn wrapped(&self, width: usize, notation: Notation) -> Vec<Line> {
        let parts = [&self.schema, &self.sentence, &self.warning].into_iter().filter(|part| !part.is_empty());
        parts.flat_map(|part| notation.wrapped(part, width, HANGING_INDENT)).collect()
    }
}
