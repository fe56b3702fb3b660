//! A derivation, under the code that it follows.

use std::io;

use ratatui::layout::Rect;

use super::overlay::{Input, Overlay, Reply, closing, exporting, stepping, up_and_down};
use crate::export::{Output, footnotes, write_derivation};
use crate::machine::{DEFAULT_MAX_PRINTED, Rule, Side, Snapshot};
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, Region, Window, inset, panes, room, split_off};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::tui::panes::Scene;
use crate::view::{
    Budget, Derivation, InferenceRegion, Line, Nesting, PaneKey, ProofDrawing, ProofFolds, ProofRenderer, TermPart,
    TextKind, say,
};

const CODE_ROWS: usize = 2;
const TREE: PaneKey = PaneKey("tree");
const NOTES: PaneKey = PaneKey("notes");

pub struct Tree {
    derivation: Derivation,
    /// The step whose state it types. `None` for a derivation of the whole program.
    of_step: Option<u64>,
    folds: ProofFolds,
    /// The inferences that no fold hides, and how each is nested. The fields below are places in this list.
    visible: Vec<(usize, Nesting)>,
    /// Until there is one, the view follows the stepping.
    selected: Option<usize>,
    /// The inference at work, or the fold that hides it; failing that, the one that fails.
    followed: usize,
    /// The first in view.
    top: usize,
    /// The first line of the code in view, if that has been scrolled since the last step.
    code_top: Option<usize>,
    notes_top: usize,
}

struct Areas {
    code: Rect,
    tree: Rect,
    notes: Option<(Rect, Window)>,
}

impl Tree {
    pub fn of_program(stepper: &Stepper) -> Result<Self, Line> {
        let language = stepper.program.language;
        let Some(judgement) = language.judgements.first() else {
            let trace = KEYS.key(Action::Show(Overlaid::Trace));
            return Err(say!("{} has no derivation trees; {} lists its steps.", language.name, trace));
        };
        let derivation = stepper.program.derive(judgement, DEFAULT_MAX_PRINTED as usize);
        Ok(Self::new(derivation.map_err(|error| Line::message(&error.message))?, None))
    }

    pub fn of_state(stepper: &Stepper) -> Result<Self, Line> {
        let derivation =
            stepper.now().typing().ok_or_else(|| say!("{} has no types.", stepper.program.language.name))?;
        Ok(Self::new(derivation, Some(stepper.step())))
    }

    fn new(derivation: Derivation, of_step: Option<u64>) -> Self {
        let folds = ProofFolds::with_minor_inferences_folded();
        Self {
            visible: folds.visible(&derivation),
            derivation,
            of_step,
            folds,
            selected: None,
            followed: 0,
            top: 0,
            code_top: None,
            notes_top: 0,
        }
    }

    fn toggle_fold(&mut self) {
        let place = *self.selected.get_or_insert(self.followed);
        if let Some(index) = self.inference_at(place) {
            self.folds.toggle(index);
            self.visible = self.folds.visible(&self.derivation);
        }
    }

    fn inference_at(&self, place: usize) -> Option<usize> {
        self.visible.get(place).map(|(index, _)| *index)
    }

    /// Where an inference is among the visible ones, unless a fold hides it.
    fn place_of(&self, inference: usize) -> Option<usize> {
        self.visible.binary_search_by_key(&inference, |(shown, _)| *shown).ok()
    }

    /// Selects an inference, and goes to the state whose next step does its work, if any step does.
    fn go_to(&mut self, place: usize, stepper: &mut Stepper) {
        self.selected = Some(place);
        if let Some(step) = self.inference_at(place).and_then(|index| self.derivation.inferences[index].step) {
            stepper.jump_to(step.saturating_sub(1));
            self.code_top = None;
        }
    }

    /// Of two runs side by side, the one that it is about: the lead's states are the ones that are typed, and the
    /// program is derived for the run that was asked for first.
    fn side<'a>(&self, scene: &'a Scene) -> Option<&'a Side> {
        let sides = scene.now.sides.as_ref()?;
        Some(if self.of_step.is_some() { &sides.lead } else { sides.main_and_other()[0] })
    }

    /// The present state of the run that it is about.
    fn state<'a>(&self, scene: &'a Scene) -> &'a Snapshot {
        self.side(scene).map_or(&scene.now, |side| &side.snapshot)
    }

    fn code_title(&self, scene: &Scene) -> Line {
        let next = |rule: &Rule| say!(" · next: {}", Line::new(TextKind::Rule, rule.name));
        let Some(side) = self.side(scene) else {
            return say!("Code{}", scene.now.next_rule.map_or_else(Line::default, |(_, rule)| next(rule)));
        };
        let doing = match (side.next_rule(), side.snapshot.next_rule) {
            (Some(rule), _) => next(rule),
            (None, Some(_)) => say!(" · waits"),
            (None, None) => say!(" · has ended"),
        };
        say!("{} · step {}{}", side.name, side.snapshot.step, doing)
    }

    /// The inference that the next step works on. Once the run is over, that is the one that fails, or the root.
    fn at_work(&self, now: &Snapshot) -> Option<usize> {
        let derivation = &self.derivation;
        let has_steps = derivation.inferences.iter().any(|inference| inference.step.is_some());
        let is_of_run = self.of_step.is_none() && (has_steps || derivation.failure.is_some());
        let at_the_end = (is_of_run && now.next_rule.is_none()).then(|| derivation.failed_inference().unwrap_or(0));
        derivation.inference_for_next_step(now.step).or(at_the_end)
    }

    fn areas(&self, scene: &Scene) -> Areas {
        let (width, height) = room(scene.body);
        let notes = footnotes(&self.derivation, &scene.stepper.program.source);
        let notes = notes.iter().take(height).flat_map(|note| scene.notation.wrapped(note, width - 2, 2));
        let notes = inset(notes.collect());
        let (code, rest) = split_off(scene.body, height - CODE_ROWS - 1);
        if notes.is_empty() {
            return Areas { code, tree: rest, notes: None };
        }
        let (tree, area) = split_off(rest, notes.len().min(height / 4));
        Areas { code, tree, notes: Some((area, Window::from_line(notes, self.notes_top, room(area).1))) }
    }

    fn proof(&self, scene: &Scene, area: Rect) -> ProofRenderer<'_> {
        let width = room(area).0;
        ProofRenderer {
            derivation: &self.derivation,
            folds: &self.folds,
            current: self.at_work(self.state(scene)).and(self.inference_at(self.followed)),
            selected: self.selected.and_then(|place| self.inference_at(place)),
            width: width - 2,
            budget: Budget(width),
            notation: scene.notation,
        }
    }

    fn outlined(&self, proof: &ProofRenderer, place: usize) -> Vec<Line> {
        self.visible.get(place).map_or_else(Vec::new, |&(index, nesting)| proof.outline_lines(index, nesting))
    }

    /// Scrolls the outline no further than is needed to show the anchor, and a little of what follows it.
    fn top_showing(&self, anchor: usize, scene: &Scene) -> usize {
        let area = self.areas(scene).tree;
        let proof = self.proof(scene, area);
        let rows = |place| self.outlined(&proof, place).len();
        let mut earliest = anchor;
        let mut used = rows(anchor) + rows(anchor + 1);
        while earliest > self.top {
            used += rows(earliest - 1);
            if used > room(area).1 {
                break;
            }
            earliest -= 1;
        }
        earliest
    }

    fn window(&self, scene: &Scene, area: Rect) -> Window {
        let (proof, height) = (self.proof(scene, area), room(area).1);
        match proof.draw_with_bars().filter(|drawing| drawing.lines.len() <= height) {
            Some(drawing) => self.centred(drawing, height),
            None => self.outline(&proof, height),
        }
    }

    fn centred(&self, drawing: ProofDrawing, height: usize) -> Window {
        let top = (height - drawing.lines.len()) / 2;
        let region = |InferenceRegion { inference, line, columns }| {
            let part = PanePart::Row(self.place_of(inference)?);
            // The lines are inset by one column.
            Some(Region { line: top + line, columns: columns.start + 1..columns.end + 1, part })
        };
        let regions = drawing.regions.into_iter().filter_map(region).collect();
        let lines = std::iter::repeat_n(Line::default(), top).chain(drawing.lines).collect();
        Window { lines: inset(lines), regions, ..Window::default() }
    }

    fn outline(&self, proof: &ProofRenderer, height: usize) -> Window {
        let placed = |place| self.outlined(proof, place).into_iter().map(move |line| (place, line));
        let mut rows = (self.top..self.visible.len()).flat_map(placed);
        let (places, lines): (Vec<_>, Vec<_>) = rows.by_ref().take(height).unzip();
        let first_cut = rows.next().map_or(self.visible.len(), |(place, _)| place);
        let region = |(line, place)| Region::whole_line(line, PanePart::Row(place));
        Window {
            lines: inset(lines),
            regions: places.into_iter().enumerate().map(region).collect(),
            above: self.top,
            below: self.visible.len() - first_cut,
            target_above: self.top.saturating_sub(1),
            target_below: first_cut.max(self.top + 1).min(self.visible.len().saturating_sub(1)),
        }
    }
}

impl Overlay for Tree {
    fn handle(&mut self, input: Input, _: &mut Stepper) -> Reply {
        let own = if self.of_step.is_some() { Overlaid::Typing } else { Overlaid::Derivation };
        match input.action {
            Some(Action::Show(which)) if which == own => return Reply::Close(None),
            Some(Action::Select(direction)) => {
                let place = self.selected.map_or(self.followed, |place| direction.moved(place, input.times));
                self.selected = Some(place.min(self.visible.len().saturating_sub(1)));
            }
            Some(Action::Open) => self.toggle_fold(),
            _ => {
                return input.by_default(|| {
                    self.selected = None;
                    self.code_top = None;
                    Reply::Passed
                });
            }
        }
        Reply::Taken(None)
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> Reply {
        match (pane, part) {
            (TREE, PanePart::Row(place)) => self.go_to(place, stepper),
            (TREE, PanePart::OutOfView(place)) => {
                self.selected = Some(place);
                // To turn a whole page, a row from below goes to the top, and one from above to the bottom.
                self.top = if place > self.top { place } else { 0 };
            }
            (NOTES, PanePart::OutOfView(line)) => self.notes_top = line,
            (PaneKey::CODE, PanePart::OutOfView(line)) => self.code_top = Some(line),
            _ => {}
        }
        Reply::Taken(None)
    }

    fn can_open_selection(&self) -> bool {
        let selected = self.selected.and_then(|place| self.inference_at(place));
        selected.is_some_and(|index| !self.derivation.inferences[index].premises.is_empty())
    }

    fn settle(&mut self, scene: &Scene) {
        // A state's typing is made anew when the state changes.
        if self.of_step.is_some_and(|step| step != scene.now.step)
            && let Ok(anew) = Self::of_state(scene.stepper)
        {
            *self = anew;
        }
        let of_interest = self.at_work(self.state(scene)).or(self.derivation.failed_inference());
        let mut ancestry = std::iter::successors(of_interest, |&index| self.derivation.inferences[index].parent);
        self.followed = ancestry.find_map(|index| self.place_of(index)).unwrap_or(0);
        self.top = self.top_showing(self.selected.unwrap_or(self.followed), scene);
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let areas = self.areas(scene);
        canvas.border(areas.code);
        canvas.border(areas.tree);
        if let Some((area, notes)) = &areas.notes {
            canvas.boxed(NOTES, *area, &say!("Notes"), notes);
        }
        let title = self.code_title(scene);
        let budget = if self.code_top.is_some() { Budget::STATE } else { Budget(room(scene.body).0 * CODE_ROWS) };
        let code = self.state(scene).print(TermPart::Code, budget);
        canvas.fill(PaneKey::CODE, areas.code, &title, &panes::term(&code, areas.code, self.code_top, scene.notation));
        let of_run = self.side(scene).map_or_else(Line::default, |side| say!(" · {}", side.name));
        canvas.fill(TREE, areas.tree, &say!("{}{}", self.derivation.title, of_run), &self.window(scene, areas.tree));
    }

    fn hints(&self) -> Hints {
        closing(vec![stepping(), up_and_down("select"), KEYS.hint(&[Action::Open], "fold or unfold"), exporting()])
    }

    fn export(&self, stepper: &Stepper, output: &mut Output) -> Option<io::Result<Line>> {
        let what = if self.derivation.is_cut { "the derivation, cut at its limit," } else { "the derivation" };
        Some(write_derivation(&self.derivation, &stepper.program.source, output).map(|()| what.into()))
    }
}
