//! Tracks which pane has the keyboard focus, and what is selected in that pane.

use crate::machine::Direction;
use crate::stepper::Stepper;
use crate::view::{Body, Budget, Pane, PaneKey, Presentation, Row};

/// The bottom pane, which shows the next rule or the verdict.
pub const RULE_PANE: PaneKey = PaneKey("rule");

#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub pane: Option<PaneKey>,
    /// The selected row or, in a pane without rows, the first visible line. While this is `None`, the pane scrolls to
    /// what the step uses.
    pub selected: Option<usize>,
    pub is_zoomed: bool,
    /// The pane and row of the stack frame whose preview has the focus. A selected frame previews its own environment
    /// in place of the current one, and this keeps that preview on the screen after a click in it.
    pub previewed_from: Option<(PaneKey, usize)>,
    /// The only pane that is shown above the bottom pane, in a window that shows one at a time.
    pub shown_alone: Option<PaneKey>,
}

/// Which panes a small window shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum PaneChoice {
    /// All of them if they fit, and otherwise the one with the most to show.
    #[default]
    Automatic,
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    All,
    One(PaneKey),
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

    /// Gives the focus to a pane as it is currently drawn, which may be as the selected row's preview.
    pub fn focus_as_drawn(&mut self, key: PaneKey, stepper: &Stepper, presentation: Presentation) {
        let preview = self.selected_row(stepper, presentation).and_then(|row| row.preview);
        let previewing_row = self.pane.zip(self.selected).filter(|_| preview.is_some_and(|pane| pane().key == key));
        self.set(Some(key));
        self.previewed_from = previewing_row.or(self.previewed_from);
    }

    /// Returns a state's panes, with the focused preview, if there is one, in place of the pane that it covers.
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
        let default_pane =
            self.shown_alone.or(panes.first().copied()).filter(|_| !stepper.is_at_end()).unwrap_or(RULE_PANE);
        self.set(self.pane.or(Some(default_pane)));
        self.is_zoomed = !self.is_zoomed;
    }

    /// Moves the selection by `rows`. If no pane has the focus, it goes to the verdict at the end of the run, and
    /// otherwise to the redex's line in Source, or to the first pane if there is no Source.
    pub fn move_selection(&mut self, direction: Direction, rows: u64, stepper: &Stepper, panes: &[PaneKey]) {
        let from = match self.pane {
            Some(_) => self.selected.unwrap_or(0),
            None if stepper.is_at_end() => {
                self.pane = Some(RULE_PANE);
                0
            }
            None if !panes.contains(&PaneKey::SOURCE) || self.shown_alone.is_some_and(|it| it != PaneKey::SOURCE) => {
                self.pane = self.shown_alone.or(panes.first().copied());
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

    /// Returns the number, from 1, of the line selected in Source, or else of the redex's line.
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
