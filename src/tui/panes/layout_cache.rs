//! The sizes of one run's panes. They follow from the run and the window, and are worked out once for each.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use ratatui::layout::Rect;

use super::diagram::DiagramLayouts;
use super::measurements::{Measurements, StateSample, longest_term};
use super::plan::Plan;
use super::size_hint::SizeHint;
use crate::machine::{Grain, Model, Run};
use crate::stepper::Stepper;
use crate::tui::draw::{inner_size, split_off_bottom};
use crate::view::{Folding, Notation, PaneKey, Presentation};

/// Dragging a window's corner makes a plan at every size on the way.
const MAX_PLANS: usize = 64;

#[derive(Default)]
pub struct LayoutCache {
    pub(super) diagram_layouts: DiagramLayouts,
    /// By folding and by view, each made when it is first needed.
    measurements: [[OnceCell<Measurements>; Presentation::ALL.len()]; 2],
    longest_unfolded_term: OnceCell<usize>,
    commentary_rows: RefCell<HashMap<(Folding, Presentation, Grain, usize), usize>>,
    plans: RefCell<HashMap<PlanKey, Rc<Plan>>>,
}

/// What the panes are to show, and where.
#[derive(Clone, Copy)]
pub struct LayoutContext<'a> {
    pub stepper: &'a Stepper,
    pub layout_cache: &'a LayoutCache,
    pub presentation: Presentation,
    /// With the pane of commentary.
    pub area: Rect,
    pub notation: Notation,
}

#[derive(PartialEq, Eq, Hash)]
struct PlanKey {
    folding: Folding,
    presentation: Presentation,
    area: Rect,
    tile_index: Option<usize>,
}

impl LayoutContext<'_> {
    /// The rows kept for the rule and its sentence.
    pub fn commentary_rows(&self) -> usize {
        self.commentary_rows_for(self.stepper.folding(), self.stepper.grain)
    }

    /// The panes, above a last one of so many rows. If that is more than usual, they shrink but keep their order.
    pub fn plan(&self, bottom_rows: usize) -> Rc<Plan> {
        let (folding, usual_rows) = (self.stepper.folding(), self.commentary_rows());
        let usual = self.cached_plan(folding, usual_rows, None);
        if bottom_rows == usual_rows { usual } else { self.cached_plan(folding, bottom_rows, Some(usual.tile_index)) }
    }

    /// The panes that the program can fill, in the order of their arrangement.
    pub fn pane_keys(&self) -> Vec<PaneKey> {
        self.size_hints(self.stepper.folding()).iter().map(|hint| hint.key).collect()
    }

    /// Whether a pane has nothing in it for the whole run.
    pub fn is_always_blank(&self, key: PaneKey) -> bool {
        self.size_hints(self.stepper.folding()).iter().any(|hint| hint.key == key && hint.is_blank)
    }

    pub fn title_width(&self, key: PaneKey) -> usize {
        let size_hints = self.size_hints(self.stepper.folding());
        size_hints.iter().find(|hint| hint.key == key).map_or(0, |hint| hint.title_width)
    }

    /// Folded, if the run's terms would not fit as they are and have functions to fold.
    pub fn automatic_folding(&self) -> Folding {
        if self.stepper.run.profile().model != Model::Substitution {
            return Folding::Unfolded;
        }
        let would_help = || {
            let folded = &self.measurements(Folding::Folded, Presentation::Machine).size_hints;
            folded.iter().any(|hint| hint.key == PaneKey::WHERE && hint.has_been_filled)
        };
        if !self.fits_unfolded() && would_help() { Folding::Folded } else { Folding::Unfolded }
    }

    fn fits_unfolded(&self) -> bool {
        // Most runs that do not fit show it at once, which saves a survey.
        let measure = || longest_term(self.restarted_run(Folding::Unfolded).as_ref());
        if *self.layout_cache.longest_unfolded_term.get_or_init(measure) > inner_size(self.area).0 {
            return false;
        }
        let plan = self.cached_plan(Folding::Unfolded, self.commentary_rows_for(Folding::Unfolded, Grain::Rule), None);
        // Spread over several lines, a function is in the way even where there are rows for it.
        let width = plan.area_of(PaneKey::CODE).map_or(0, |area| inner_size(area).0);
        let fits = |code: &SizeHint| code.longest_term <= width && plan.satisfies(code);
        self.size_hints(Folding::Unfolded).iter().filter(|hint| hint.key == PaneKey::CODE).all(fits)
    }

    fn commentary_rows_for(&self, folding: Folding, grain: Grain) -> usize {
        let (width, height) = inner_size(self.area);
        let measure = || self.measurements(folding, self.presentation).commentary_rows(grain, width - 2, self.notation);
        let key = (folding, self.presentation, grain, width);
        let needed = *self.layout_cache.commentary_rows.borrow_mut().entry(key).or_insert_with(measure);
        needed.clamp(2, (height / 4).max(3))
    }

    fn size_hints(&self, folding: Folding) -> &[SizeHint] {
        &self.measurements(folding, self.presentation).size_hints
    }

    fn measurements(&self, folding: Folding, presentation: Presentation) -> &Measurements {
        self.layout_cache.measurements[folding as usize][presentation as usize].get_or_init(|| {
            let run = self.stepper.run.as_ref();
            let sample = StateSample::from_run(
                self.restarted_run(folding).as_ref(),
                &self.stepper.program.source,
                self.notation,
            );
            let size_hints = match (presentation, run.profile().arrangement(presentation).panes) {
                (Presentation::Diagram, _) => {
                    sample.diagram_size_hints(self.layout_cache.diagram_layouts.heights(run, self.notation))
                }
                // A pane that is alone gets all the room, and its namesake tells whether that is enough.
                (Presentation::Lecture, [(only, _)]) => {
                    let machine_view_hints = self.measurements(folding, Presentation::Machine).size_hints.iter();
                    machine_view_hints.filter(|hint| hint.key == *only).cloned().collect()
                }
                (Presentation::Machine | Presentation::Lecture, priorities) => {
                    sample.size_hints(presentation, priorities)
                }
            };
            sample.measurements(presentation, size_hints)
        })
    }

    fn restarted_run(&self, folding: Folding) -> Box<dyn Run> {
        let mut run = self.stepper.run.restarted();
        run.set_folding(folding);
        run
    }

    fn cached_plan(&self, folding: Folding, bottom_rows: usize, tile_index: Option<usize>) -> Rc<Plan> {
        let (presentation, area) = (self.presentation, split_off_bottom(self.area, bottom_rows).0);
        let mut plans = self.layout_cache.plans.borrow_mut();
        if plans.len() > MAX_PLANS {
            plans.clear();
        }
        let plan = || {
            let tiles = self.stepper.run.profile().arrangement(presentation).tiles;
            let tiles = tile_index.map_or(tiles, |index| &tiles[index..=index]);
            Rc::new(Plan::new(tiles, self.size_hints(folding), area))
        };
        plans.entry(PlanKey { folding, presentation, area, tile_index }).or_insert_with(plan).clone()
    }
}
