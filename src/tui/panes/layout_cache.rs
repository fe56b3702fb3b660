//! The sizes of one run's panes. They follow from the run and the window, and are worked out once for each.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use ratatui::layout::Rect;

use super::diagram::Atlases;
use super::measurements::{Measurements, Sample, longest_term};
use super::plan::Plan;
use super::size_hint::SizeHint;
use crate::machine::{Grain, Model, Run};
use crate::stepper::Stepper;
use crate::tui::draw::{room, split_off};
use crate::view::{Folding, Notation, PaneKey, Presentation};

/// Dragging a window's corner makes a plan at every size on the way.
const MAX_PLANS: usize = 64;

#[derive(Default)]
pub struct LayoutCache {
    pub(super) atlases: Atlases,
    /// By folding and by view, each made when it is first needed.
    surveys: [[OnceCell<Measurements>; Presentation::ALL.len()]; 2],
    longest_unfolded_term: OnceCell<usize>,
    commentary_rows: RefCell<HashMap<(Folding, Presentation, Grain, usize), usize>>,
    plans: RefCell<HashMap<Brief, Rc<Plan>>>,
}

/// What the panes are to show, and where.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub stepper: &'a Stepper,
    pub floor: &'a LayoutCache,
    pub presentation: Presentation,
    /// With the pane of commentary.
    pub area: Rect,
    pub notation: Notation,
}

#[derive(PartialEq, Eq, Hash)]
struct Brief {
    folding: Folding,
    presentation: Presentation,
    area: Rect,
    tile: Option<usize>,
}

impl Stage<'_> {
    /// The rows kept for the rule and its sentence.
    pub fn commentary_rows(&self) -> usize {
        self.rows_kept(self.stepper.folding(), self.stepper.grain)
    }

    /// The panes, above a last one of so many rows. If that is more than usual, they shrink but keep their order.
    pub fn plan(&self, bottom_rows: usize) -> Rc<Plan> {
        let (folding, usual_rows) = (self.stepper.folding(), self.commentary_rows());
        let usual = self.planned(folding, usual_rows, None);
        if bottom_rows == usual_rows { usual } else { self.planned(folding, bottom_rows, Some(usual.tile)) }
    }

    /// The panes that the program can fill, in the order of their arrangement.
    pub fn panes(&self) -> Vec<PaneKey> {
        self.demands(self.stepper.folding()).iter().map(|demand| demand.key).collect()
    }

    /// Whether a pane has nothing in it for the whole run.
    pub fn is_always_blank(&self, key: PaneKey) -> bool {
        self.demands(self.stepper.folding()).iter().any(|demand| demand.key == key && demand.is_blank)
    }

    pub fn title_width(&self, key: PaneKey) -> usize {
        let demands = self.demands(self.stepper.folding());
        demands.iter().find(|demand| demand.key == key).map_or(0, |demand| demand.title_width)
    }

    /// Folded, if the run's terms would not fit as they are and have functions to fold.
    pub fn fitting_folding(&self) -> Folding {
        if self.stepper.run.profile().model != Model::Substitution {
            return Folding::Unfolded;
        }
        let would_help = || {
            let folded = &self.survey(Folding::Folded, Presentation::Machine).demands;
            folded.iter().any(|demand| demand.key == PaneKey::WHERE && demand.has_been_filled)
        };
        if !self.fits_unfolded() && would_help() { Folding::Folded } else { Folding::Unfolded }
    }

    fn fits_unfolded(&self) -> bool {
        // Most runs that do not fit show it at once, which saves a survey.
        let measure = || longest_term(self.restarted(Folding::Unfolded).as_ref());
        if *self.floor.longest_unfolded_term.get_or_init(measure) > room(self.area).0 {
            return false;
        }
        let plan = self.planned(Folding::Unfolded, self.rows_kept(Folding::Unfolded, Grain::Rule), None);
        // Spread over several lines, a function is in the way even where there are rows for it.
        let width = plan.area_of(PaneKey::CODE).map_or(0, |area| room(area).0);
        let fits = |code: &SizeHint| code.longest_term <= width && plan.meets(code);
        self.demands(Folding::Unfolded).iter().filter(|demand| demand.key == PaneKey::CODE).all(fits)
    }

    fn rows_kept(&self, folding: Folding, grain: Grain) -> usize {
        let (width, height) = room(self.area);
        let measure = || self.survey(folding, self.presentation).commentary_rows(grain, width - 2, self.notation);
        let key = (folding, self.presentation, grain, width);
        let needed = *self.floor.commentary_rows.borrow_mut().entry(key).or_insert_with(measure);
        needed.clamp(2, (height / 4).max(3))
    }

    fn demands(&self, folding: Folding) -> &[SizeHint] {
        &self.survey(folding, self.presentation).demands
    }

    fn survey(&self, folding: Folding, presentation: Presentation) -> &Measurements {
        self.floor.surveys[folding as usize][presentation as usize].get_or_init(|| {
            let run = self.stepper.run.as_ref();
            let sample = Sample::of(self.restarted(folding).as_ref(), &self.stepper.program.source, self.notation);
            let demands = match (presentation, run.profile().arrangement(presentation).panes) {
                (Presentation::Diagram, _) => sample.diagram_demands(self.floor.atlases.heights(run, self.notation)),
                // A pane that is alone gets all the room, and its namesake tells whether that is enough.
                (Presentation::Lecture, [(only, _)]) => {
                    let of_the_machine = self.survey(folding, Presentation::Machine).demands.iter();
                    of_the_machine.filter(|demand| demand.key == *only).cloned().collect()
                }
                (Presentation::Machine | Presentation::Lecture, ranked) => sample.demands(presentation, ranked),
            };
            sample.survey(presentation, demands)
        })
    }

    fn restarted(&self, folding: Folding) -> Box<dyn Run> {
        let mut run = self.stepper.run.restarted();
        run.set_folding(folding);
        run
    }

    fn planned(&self, folding: Folding, bottom_rows: usize, tile: Option<usize>) -> Rc<Plan> {
        let (presentation, area) = (self.presentation, split_off(self.area, bottom_rows).0);
        let mut plans = self.floor.plans.borrow_mut();
        if plans.len() > MAX_PLANS {
            plans.clear();
        }
        let plan = || {
            let tiles = self.stepper.run.profile().arrangement(presentation).tiles;
            let tiles = tile.map_or(tiles, |index| &tiles[index..=index]);
            Rc::new(Plan::new(tiles, self.demands(folding), area))
        };
        plans.entry(Brief { folding, presentation, area, tile }).or_insert_with(plan).clone()
    }
}
