//! Which pane has the keyboard, and what is selected in it.

use crate::machine::Direction;
use crate::stepper::Stepper;
use crate::view::{Body, Budget, Pane, PaneKey, Presentation, Row};

/// The pane with the next rule, or the verdict.
pub const RULE_PANE: PaneKey = PaneKey("rule");

#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub pane: Option<PaneKey>,
    /// A row; or in a pane without rows, the first line in view. Until it is set, the pane shows what the step uses.
    pub selected: Option<usize>,
    pub is_zoomed: bool,
    /// A selected frame shows its own environment in place of the current one. If the focus has been clicked into
    /// that, this is the pane and the row of the frame, so that its environment stays on the screen.
    pub previewed_from: Option<(PaneKey, usize)>,
}

impl Focus {
    pub fn set(&mut self, pane: Option<PaneKey>) {
        if self.pane != pane {
            self.pane = pane;
            self.selected = None;
            self.previewed_from = None;
        }
        self.is_zoomed &= pane.is_some();
    }

    /// Gives the focus to a pane as it is drawn now, even if that is the selected row's preview.
    pub fn focus_as_drawn(&mut self, key: PaneKey, stepper: &Stepper, presentation: Presentation) {
        let preview = self.selected_row(stepper, presentation).and_then(|row| row.preview);
        let previewing_row = self.pane.zip(self.selected).filter(|_| preview.is_some_and(|pane| pane().key == key));
        self.set(Some(key));
        self.previewed_from = previewing_row.or(self.previewed_from);
    }

    /// A state's panes, with the preview that has the focus in place of the pane that it covers.
    pub fn apply_preview(&self, mut panes: Vec<Pane>) -> Vec<Pane> {
        let previewing_row = self.previewed_from.and_then(|(key, index)| find_row(&panes, key, index));
        if let Some(preview) = previewing_row.and_then(|row| row.preview).map(|pane| pane())
            && let Some(covered) = panes.iter_mut().find(|pane| pane.key == preview.key)
        {
            *covered = preview;
        }
        panes
    }

    pub fn cycle(&mut self, direction: Direction, panes: &[PaneKey]) {
        let panes = panes.iter().copied().chain([RULE_PANE]);
        let mut order: Vec<_> = panes.map(Some).chain((!self.is_zoomed).then_some(None)).collect();
        if direction == Direction::Back {
            order.reverse();
        }
        let here = order.iter().position(|pane| *pane == self.pane).unwrap_or(0);
        self.set(order[(here + 1) % order.len()]);
    }

    pub fn toggle_zoom(&mut self, stepper: &Stepper, panes: &[PaneKey]) {
        let default_pane = panes.first().copied().filter(|_| !stepper.is_at_end()).unwrap_or(RULE_PANE);
        self.set(self.pane.or(Some(default_pane)));
        self.is_zoomed = !self.is_zoomed;
    }

    /// With no pane in focus, this scrolls the verdict, or else starts from the redex's line of Source.
    pub fn move_selection(&mut self, direction: Direction, rows: u64, stepper: &Stepper, panes: &[PaneKey]) {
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
                let line = self.source_line(stepper);
                self.pane = Some(PaneKey::SOURCE);
                line - 1
            }
        };
        self.selected = Some(direction.moved(from, rows));
    }

    pub fn selected_row(&self, stepper: &Stepper, presentation: Presentation) -> Option<Row> {
        let (key, selected) = self.pane.zip(self.selected)?;
        find_row(&self.apply_preview(stepper.now().panes_for(presentation, Budget(0))), key, selected)
    }

    /// The selected line of Source, or else the redex's.
    pub fn source_line(&self, stepper: &Stepper) -> usize {
        match self.selected.filter(|_| self.pane == Some(PaneKey::SOURCE)) {
            Some(index) => index + 1,
            None => stepper.now().redex_span.map_or(1, |place| stepper.program.source.line_of(place.start())),
        }
    }
}

fn find_row(panes: &[Pane], key: PaneKey, index: usize) -> Option<Row> {
    match &panes.iter().find(|pane| pane.key == key)?.body {
        Body::Rows(rows) => rows.get(index),
        Body::Term(_) => None,
    }
}
