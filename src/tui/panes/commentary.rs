//! What is said of the next stride, under the panes.

use crate::machine::{Grain, Snapshot, Stride};
use crate::view::{Line, Mark, Notation, Presentation, TextKind};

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
            // The picture has the machine's labels, which a step's own sentence uses.
            (Presentation::Diagram, Grain::Rule) => (None, now.sentence()),
            (Presentation::Lecture | Presentation::Diagram, _) => (None, stride.sentence.clone()),
        };
        let warning = now.recurrence().map(|recurrence| recurrence.sentence().styled(TextKind::Bad));
        Self { schema: schema.unwrap_or_default(), sentence, warning: warning.unwrap_or_default() }
    }

    /// Takes each of the other's parts that is the longer.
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

    /// The rows for any with parts no longer than its own. A shorter sentence may wrap worse, so that gets some slack.
    pub fn rows_to_reserve(&self, width: usize, notation: Notation) -> usize {
        let rows = |part: &Line, width| if part.is_empty() { 0 } else { notation.wrapped(part, width, 2).len() };
        let slack = if rows(&self.sentence, width) > 1 { 4 } else { 0 };
        rows(&self.schema, width) + rows(&self.sentence, width - slack) + rows(&self.warning, width)
    }

    pub fn without_elaboration(self) -> Self {
        Self { sentence: self.sentence.omitting(Mark::Elaboration), ..self }
    }

    pub fn wrapped(&self, width: usize, notation: Notation) -> Vec<Line> {
        let parts = [&self.schema, &self.sentence, &self.warning].into_iter().filter(|part| !part.is_empty());
        parts.flat_map(|part| notation.wrapped(part, width, 2)).collect()
    }
}
