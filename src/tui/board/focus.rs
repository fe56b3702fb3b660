//! Which pane has the keyboard, and what is selected in it.

use crate::machine::Direction;
use crate::stepper::Stepper;
use crate::view::{Body, Budget, PaneKey, Presentation, Row};

/// The pane with the next rule, or the verdict.
pub const RULE_PANE: PaneKey = PaneKey("rule");

#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub pane: Option<PaneKey>,
    /// A row; or in a pane without rows, the first line in view. Until it is set, the pane shows what the step uses.
    pub selected: Option<usize>,
    pub is_zoomed: bool,
}

impl Focus {
    pub fn set(&mut self, pane: Option<PaneKey>) {
        if self.pane != pane {
            self.pane = pane;
            self.selected = None;
        }
        self.is_zoomed &= pane.is_some();
    }

    pub fn pass_on(&mut self, direction: Direction, panes: &[PaneKey]) {
        let panes = panes.iter().copied().chain([RULE_PANE]);
        let mut order: Vec<_> = panes.map(Some).chain((!self.is_zoomed).then_some(None)).collect();
        if direction == Direction::Back {
            order.reverse();
        }
        let here = order.iter().position(|pane| *pane == self.pane).unwrap_or(0);
        self.set(order[(here + 1) % order.len()]);
    }

    pub fn toggle_zoom(&mut self, stepper: &Stepper, panes: &[PaneKey]) {
        let by_default = panes.first().copied().filter(|_| !stepper.is_at_end()).unwrap_or(RULE_PANE);
        self.set(self.pane.or(Some(by_default)));
        self.is_zoomed = !self.is_zoomed;
    }

    /// With no pane in focus, this scrolls the verdict, or else starts from the redex's line of Source.
    pub fn select(&mut self, direction: Direction, rows: u64, stepper: &Stepper, panes: &[PaneKey]) {
        let from = match self.pane {
            Some(_) => self.selected.unwrap_or(0),
            None if stepper.is_at_end() => {
                self.pane = Some(RULE_PANE);
                0
            }
            None if !panes.contains(&PaneKey::SOURCE) => {
                self.pane = panes.first().copied();
                0
            }
            None => {
                let line = self.line(stepper);
                self.pane = Some(PaneKey::SOURCE);
                line - 1
            }
        };
        self.selected = Some(direction.moved(from, rows));
    }

    pub fn row(&self, stepper: &Stepper, presentation: Presentation) -> Option<Row> {
        let (key, selected) = self.pane.zip(self.selected)?;
        match stepper.now().presented(presentation, Budget(0)).into_iter().find(|pane| pane.key == key)?.body {
            Body::Rows(rows) => rows.get(selected),
            Body::Term(_) => None,
        }
    }

    /// The selected line of Source, or else the redex's.
    pub fn line(&self, stepper: &Stepper) -> usize {
        match self.selected.filter(|_| self.pane == Some(PaneKey::SOURCE)) {
            Some(index) => index + 1,
            None => stepper.now().place.map_or(1, |place| stepper.program.source.line_of(place.start())),
        }
    }
}
