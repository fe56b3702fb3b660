//! Decides the size of each pane, once for a run and a window, and caches the result so that the panes hold still.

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
use crate::tui::draw::{INSET_MARGINS, inner_size, split_off_bottom};
use crate::view::{Folding, Notation, PaneKey, Presentation, Priority};

/// The cache is bounded, because dragging a window's corner makes a plan for every size on the way.
const MAX_PLANS: usize = 64;
/// The rows that are reserved for the commentary, however short it is.
const MIN_COMMENTARY_ROWS: usize = 2;
/// At most one row in this many is reserved for the commentary, which leaves the rest to the panes.
const COMMENTARY_HEIGHT_DIVISOR: usize = 4;
/// The rows that may be reserved for the commentary even where that is more than its share of the height.
const SHORT_WINDOW_COMMENTARY_ROWS: usize = 3;

#[derive(Default)]
pub struct LayoutCache {
    pub(super) diagram_layouts: DiagramLayouts,
    /// The measurements for each folding and each view, made when they are first needed.
    measurements: [[OnceCell<Measurements>; Presentation::ALL.len()]; 2],
    longest_unfolded_term: OnceCell<usize>,
    commentary_rows: RefCell<HashMap<(Folding, Presentation, Grain, usize), usize>>,
    plans: RefCell<HashMap<PlanKey, Rc<Plan>>>,
}

/// Everything that the sizes of the panes depend on, with the cache that holds those sizes.
#[derive(Clone, Copy)]
pub struct LayoutContext<'a> {
    pub stepper: &'a Stepper,
    pub layout_cache: &'a LayoutCache,
    pub presentation: Presentation,
    /// The area for all the panes, including the bottom pane.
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
    /// Returns the number of rows reserved in the bottom pane for the rule and its sentence.
    pub fn commentary_rows(&self) -> usize {
        self.commentary_rows_for(self.stepper.folding(), self.stepper.grain)
    }

    /// Returns the plan for the panes above a bottom pane of `bottom_rows` rows. If the bottom pane is taller than
    /// usual, the other panes shrink but keep their order.
    pub fn plan(&self, bottom_rows: usize) -> Rc<Plan> {
        let folding = self.stepper.folding();
        let usual_rows = self.commentary_rows();
        let usual = self.cached_plan(folding, usual_rows, None);
        if bottom_rows == usual_rows { usual } else { self.cached_plan(folding, bottom_rows, Some(usual.tile_index)) }
    }

    /// Returns the panes that the program can fill, in the order of their arrangement.
    pub fn pane_keys(&self) -> Vec<PaneKey> {
        self.size_hints(self.stepper.folding()).iter().map(|hint| hint.key).collect()
    }

    /// Returns whether every pane that is ever filled has a place, and every essential pane is whole.
    pub fn has_room_for_all(&self) -> bool {
        let plan = self.plan(self.commentary_rows());
        let has_room = |hint: &SizeHint| match hint.priority {
            _ if hint.is_blank => true,
            Priority::Essential => plan.satisfies(hint),
            Priority::Ordinary | Priority::Minor => plan.area_of(hint.key).is_some(),
        };
        self.size_hints(self.stepper.folding()).iter().all(has_room)
    }

    /// Returns the pane to show if there is room for only one: the first, or Source if that has more to show.
    pub fn fullest_pane(&self) -> Option<PaneKey> {
        let hints = self.size_hints(self.stepper.folding());
        let source = hints.iter().find(|hint| hint.key == PaneKey::SOURCE);
        let rows = |hint: &&SizeHint| hint.usual_rows(inner_size(self.area).0);
        // By substitution the term is the whole state, however short it is.
        let source = source.filter(|_| self.stepper.run.profile().model == Model::Environment);
        source.into_iter().chain(hints.first()).max_by_key(rows).map(|hint| hint.key)
    }

    /// Returns whether a pane is empty for the whole run.
    pub fn is_always_blank(&self, key: PaneKey) -> bool {
        self.size_hints(self.stepper.folding()).iter().any(|hint| hint.key == key && hint.is_blank)
    }

    pub fn title_width(&self, key: PaneKey) -> usize {
        let size_hints = self.size_hints(self.stepper.folding());
        size_hints.iter().find(|hint| hint.key == key).map_or(0, |hint| hint.title_width)
    }

    /// Chooses the folding: folded if the run's terms do not fit unfolded and have functions to fold.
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
        // This quick test catches most runs that do not fit, and saves measuring them in full.
        let measure = || longest_term(self.restarted_run(Folding::Unfolded).as_ref());
        if *self.layout_cache.longest_unfolded_term.get_or_init(measure) > inner_size(self.area).0 {
            return false;
        }
        let plan = self.cached_plan(Folding::Unfolded, self.commentary_rows_for(Folding::Unfolded, Grain::Rule), None);
        // The term must fit on one line: a function spread over several is distracting even if there is room.
        let width = plan.area_of(PaneKey::CODE).map_or(0, |area| inner_size(area).0);
        let fits = |code: &SizeHint| code.longest_term <= width && plan.satisfies(code);
        self.size_hints(Folding::Unfolded).iter().filter(|hint| hint.key == PaneKey::CODE).all(fits)
    }

    fn commentary_rows_for(&self, folding: Folding, grain: Grain) -> usize {
        let (width, height) = inner_size(self.area);
        let measure = || {
            self.measurements(folding, self.presentation).commentary_rows(grain, width - INSET_MARGINS, self.notation)
        };
        let key = (folding, self.presentation, grain, width);
        let needed = *self.layout_cache.commentary_rows.borrow_mut().entry(key).or_insert_with(measure);
        needed.clamp(MIN_COMMENTARY_ROWS, (height / COMMENTARY_HEIGHT_DIVISOR).max(SHORT_WINDOW_COMMENTARY_ROWS))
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
                // A lone pane gets all the room, so the machine view's hint for the same pane is good enough.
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
        let presentation = self.presentation;
        let area = split_off_bottom(self.area, bottom_rows).0;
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
