//! One state, as much of it as may be shown, and the room for it.

use ratatui::layout::Rect;

use super::layout_cache::{LayoutCache, LayoutContext};
use crate::machine::Snapshot;
use crate::source::Token;
use crate::stepper::Stepper;
use crate::view::{Notation, Presentation};

/// How much of the next step the screen gives away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disclosure {
    Nothing,
    Redex,
    /// The redex, but no pane's plain words for its notation.
    RedexWithoutGlosses,
    Everything,
}

pub struct Scene<'a> {
    pub stepper: &'a Stepper,
    pub now: Snapshot,
    pub tokens: &'a [Token],
    pub layout_cache: &'a LayoutCache,
    pub presentation: Presentation,
    pub disclosure: Disclosure,
    /// Between the line about the last step and the timeline.
    pub body: Rect,
    pub notation: Notation,
}

impl Scene<'_> {
    pub fn layout_context(&self) -> LayoutContext<'_> {
        let area = match self.presentation {
            Presentation::Machine => self.body,
            // It says nothing of the last step, and draws no border at the bottom.
            Presentation::Lecture | Presentation::Diagram => {
                Rect { y: self.body.y - 1, height: self.body.height + 2, ..self.body }
            }
        };
        LayoutContext {
            stepper: self.stepper,
            layout_cache: self.layout_cache,
            presentation: self.presentation,
            area,
            notation: self.notation,
        }
    }
}
