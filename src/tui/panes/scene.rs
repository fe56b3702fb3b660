//! Defines [`Scene`], which gathers everything that is needed to draw one state in the stepper's screen.

use ratatui::layout::Rect;

use super::layout_cache::{LayoutCache, LayoutContext};
use crate::machine::Snapshot;
use crate::source::Token;
use crate::stepper::Stepper;
use crate::tui::draw::WindowKind;
use crate::view::{Notation, Presentation};

/// How much the screen reveals about the next step. Only the quiz reveals less than everything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disclosure {
    Nothing,
    Redex,
    /// The redex is marked, but the panes leave out the plain words that explain their notation.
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
    /// The area between the line about the last step and the timeline.
    pub body: Rect,
    pub notation: Notation,
    pub window: WindowKind,
}

impl Scene<'_> {
    pub fn layout_context(&self) -> LayoutContext<'_> {
        let area = match self.presentation {
            Presentation::Machine => self.body,
            // These views have no line about the last step and no bottom border, so they gain two rows.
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
