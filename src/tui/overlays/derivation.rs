//! Shows a derivation tree as an overlay, under the current code. The tree follows the stepping. It is drawn with bars
//! if it fits the pane, and as an indented outline otherwise.

use std::io;

use ratatui::layout::Rect;

use super::overlay::{Overlay, OverlayInput, OverlayReply, export_hint, hints_with_close, step_hint, up_and_down_hint};
use crate::export::{Output, footnotes, write_derivation};
use crate::machine::{DEFAULT_MAX_PRINTED, Rule, Side, Snapshot};
use crate::stepper::Stepper;
use crate::tui::draw::{
    Canvas, HANGING_INDENT, INSET_MARGINS, PanePart, Region, VisibleLines, inner_size, inset, pane_contents,
    split_off_bottom,
};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::panes::Scene;
use crate::view::{
    Budget, Derivation, InferenceRegion, Line, Nesting, PaneKey, ProofDrawing, ProofFolds, ProofRenderer, TermPart,
    TextKind, say,
};

const CODE_ROWS: usize = 2;
const TREE: PaneKey = PaneKey("tree");
const NOTES: PaneKey = PaneKey("notes");
/// The footnotes take at most one row in this many, which leaves the rest to the tree.
const NOTES_HEIGHT_DIVISOR: usize = 4;

pub struct DerivationOverlay {
    derivation: Derivation,
    /// The step whose state is being typed, or `None` for a derivation of the whole program.
    typed_step: Option<u64>,
    folds: ProofFolds,
    /// The inferences that no fold hides, each with its nesting. The next three fields are positions in this list.
    visible: Vec<(usize, Nesting)>,
    /// The inference that the user has selected. While there is none, the view follows the stepping.
    selected: Option<usize>,
    /// The inference that the next step works on, or else the one that fails. If it is hidden, the fold that hides it.
    followed: usize,
    /// The first inference in view.
    top: usize,
    /// The first line of the code in view, if that has been scrolled since the last step.
    code_top: Option<usize>,
    notes_top: usize,
}

struct DerivationAreas {
    code: Rect,
    tree: Rect,
    notes: Option<(Rect, VisibleLines)>,
}

impl DerivationOverlay {
    pub fn for_program(stepper: &Stepper) -> Result<Self, Line> {
        let language = stepper.program.language;
        let Some(judgement) = language.judgements.first() else {
            let trace = KEYS.key_name(Action::Show(OverlayKind::Trace));
            return Err(say!("{} has no derivation trees; {} lists its steps.", language.name, trace));
        };
        let derivation = stepper.program.derive(judgement, DEFAULT_MAX_PRINTED as usize);
        Ok(Self::new(derivation.map_err(|error| Line::message(&error.message))?, None))
    }

    pub fn for_state(stepper: &Stepper) -> Result<Self, Line> {
        let derivation =
            stepper.now().typing().ok_or_else(|| say!("{} has no types.", stepper.program.language.name))?;
        Ok(Self::new(derivation, Some(stepper.step())))
    }

    fn new(derivation: Derivation, typed_step: Option<u64>) -> Self {
        let folds = ProofFolds::with_minor_inferences_folded();
        Self {
            visible: folds.visible(&derivation),
            derivation,
            typed_step,
            folds,
            selected: None,
            followed: 0,
            top: 0,
            code_top: None,
            notes_top: 0,
        }
    }

    fn toggle_fold(&mut self) {
        let position = *self.selected.get_or_insert(self.followed);
        if let Some(index) = self.inference_at(position) {
            self.folds.toggle(index);
            self.visible = self.folds.visible(&self.derivation);
        }
    }

    fn inference_at(&self, position: usize) -> Option<usize> {
        self.visible.get(position).map(|(index, _)| *index)
    }

    /// Returns an inference's position among the visible ones, or `None` if a fold hides it.
    fn position_of(&self, inference: usize) -> Option<usize> {
        self.visible.binary_search_by_key(&inference, |(shown, _)| *shown).ok()
    }

    /// Selects an inference and, if a step corresponds to it, goes to the state just before that step.
    fn go_to(&mut self, position: usize, stepper: &mut Stepper) {
        self.selected = Some(position);
        if let Some(step) = self.inference_at(position).and_then(|index| self.derivation.inferences[index].step) {
            stepper.jump_to(step.saturating_sub(1));
            self.code_top = None;
        }
    }

    /// Returns the run that the derivation is about, when two are side by side. A state's typing is about the leading
    /// run, and a program's derivation is about the run that was asked for first.
    fn side<'a>(&self, scene: &'a Scene) -> Option<&'a Side> {
        let sides = scene.now.sides.as_ref()?;
        Some(if self.typed_step.is_some() { &sides.lead } else { sides.main_and_other()[0] })
    }

    /// Returns the current state of the run that the derivation is about.
    fn state<'a>(&self, scene: &'a Scene) -> &'a Snapshot {
        self.side(scene).map_or(&scene.now, |side| &side.snapshot)
    }

    fn code_title(&self, scene: &Scene) -> Line {
        let next = |rule: &Rule| say!(" · next: {}", Line::new(TextKind::Rule, rule.name));
        let Some(side) = self.side(scene) else {
            return say!("Code{}", scene.now.next_rule.map_or_else(Line::default, |(_, rule)| next(rule)));
        };
        let status = match (side.next_rule(), side.snapshot.next_rule) {
            (Some(rule), _) => next(rule),
            (None, Some(_)) => say!(" · waits"),
            (None, None) => say!(" · has ended"),
        };
        say!("{} · step {}{}", side.name, side.snapshot.step, status)
    }

    /// Returns the inference that the next step works on. Once the run is over, returns the failed one or the root.
    fn current_inference(&self, now: &Snapshot) -> Option<usize> {
        let derivation = &self.derivation;
        let has_steps = derivation.inferences.iter().any(|inference| inference.step.is_some());
        let follows_the_run = self.typed_step.is_none() && (has_steps || derivation.failure.is_some());
        let at_the_end =
            (follows_the_run && now.next_rule.is_none()).then(|| derivation.failed_inference().unwrap_or(0));
        derivation.inference_for_next_step(now.step).or(at_the_end)
    }

    fn areas(&self, scene: &Scene) -> DerivationAreas {
        let (width, height) = inner_size(scene.body);
        let notes = footnotes(&self.derivation, &scene.stepper.program.source);
        let notes = notes
            .iter()
            .take(height)
            .flat_map(|note| scene.notation.wrapped(note, width - INSET_MARGINS, HANGING_INDENT));
        let notes = inset(notes.collect());
        let (code, rest) = split_off_bottom(scene.body, height - CODE_ROWS - 1);
        if notes.is_empty() {
            return DerivationAreas { code, tree: rest, notes: None };
        }
        let (tree, area) = split_off_bottom(rest, notes.len().min(height / NOTES_HEIGHT_DIVISOR));
        DerivationAreas {
            code,
            tree,
            notes: Some((area, VisibleLines::scrolled_to(notes, self.notes_top, inner_size(area).1))),
        }
    }

    fn proof(&self, scene: &Scene, area: Rect) -> ProofRenderer<'_> {
        let width = inner_size(area).0;
        ProofRenderer {
            derivation: &self.derivation,
            folds: &self.folds,
            current: self.current_inference(self.state(scene)).and(self.inference_at(self.followed)),
            selected: self.selected.and_then(|position| self.inference_at(position)),
            width: width - INSET_MARGINS,
            budget: Budget(width),
            notation: scene.notation,
        }
    }

    fn outline_entry(&self, proof: &ProofRenderer, position: usize) -> Vec<Line> {
        self.visible.get(position).map_or_else(Vec::new, |&(index, nesting)| proof.outline_lines(index, nesting))
    }

    /// Returns the new `top` that scrolls the outline just enough to show `anchor` and the inference after it.
    fn top_showing(&self, anchor: usize, scene: &Scene) -> usize {
        let area = self.areas(scene).tree;
        let proof = self.proof(scene, area);
        let rows = |position| self.outline_entry(&proof, position).len();
        let mut earliest = anchor;
        let mut used = rows(anchor) + rows(anchor + 1);
        while earliest > self.top {
            used += rows(earliest - 1);
            if used > inner_size(area).1 {
                break;
            }
            earliest -= 1;
        }
        earliest
    }

    fn visible_lines(&self, scene: &Scene, area: Rect) -> VisibleLines {
        let proof = self.proof(scene, area);
        let height = inner_size(area).1;
        match proof.draw_with_bars().filter(|drawing| drawing.lines.len() <= height) {
            Some(drawing) => self.centred(drawing, height),
            None => self.outline(&proof, height),
        }
    }

    fn centred(&self, drawing: ProofDrawing, height: usize) -> VisibleLines {
        let top = (height - drawing.lines.len()) / 2;
        let region = |InferenceRegion { inference, line, columns }| {
            let part = PanePart::Row(self.position_of(inference)?);
            // The lines are inset by one column.
            Some(Region { line: top + line, columns: columns.start + 1..columns.end + 1, part })
        };
        let regions = drawing.regions.into_iter().filter_map(region).collect();
        let lines = std::iter::repeat_n(Line::default(), top).chain(drawing.lines).collect();
        VisibleLines { lines: inset(lines), regions, ..VisibleLines::default() }
    }

    fn outline(&self, proof: &ProofRenderer, height: usize) -> VisibleLines {
        let placed = |position| self.outline_entry(proof, position).into_iter().map(move |line| (position, line));
        let mut rows = (self.top..self.visible.len()).flat_map(placed);
        let (positions, lines): (Vec<_>, Vec<_>) = rows.by_ref().take(height).unzip();
        let first_cut = rows.next().map_or(self.visible.len(), |(position, _)| position);
        let region = |(line, position)| Region::whole_line(line, PanePart::Row(position));
        VisibleLines {
            lines: inset(lines),
            regions: positions.into_iter().enumerate().map(region).collect(),
            hidden_above: self.top,
            hidden_below: self.visible.len() - first_cut,
            target_above: self.top.saturating_sub(1),
            target_below: first_cut.max(self.top + 1).min(self.visible.len().saturating_sub(1)),
        }
    }
}

impl Overlay for DerivationOverlay {
    fn handle(&mut self, input: OverlayInput, _: &mut Stepper) -> OverlayReply {
        match input.action {
            Some(Action::Show(which)) if Some(which) == self.kind() => return OverlayReply::Close(None),
            Some(Action::Select(direction)) => {
                let position = self.selected.map_or(self.followed, |position| direction.moved(position, input.times));
                self.selected = Some(position.min(self.visible.len().saturating_sub(1)));
            }
            Some(Action::Open) => self.toggle_fold(),
            _ => {
                return input.default_reply(|| {
                    self.selected = None;
                    self.code_top = None;
                    OverlayReply::PassOn
                });
            }
        }
        OverlayReply::Handled(None)
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> OverlayReply {
        match (pane, part) {
            (TREE, PanePart::Row(position)) => self.go_to(position, stepper),
            (TREE, PanePart::OutOfView(position)) => {
                self.selected = Some(position);
                // To turn a whole page, a row from below goes to the top, and one from above to the bottom.
                self.top = if position > self.top { position } else { 0 };
            }
            (NOTES, PanePart::OutOfView(line)) => self.notes_top = line,
            (PaneKey::CODE, PanePart::OutOfView(line)) => self.code_top = Some(line),
            _ => {}
        }
        OverlayReply::Handled(None)
    }

    fn can_open_selection(&self) -> bool {
        let selected = self.selected.and_then(|position| self.inference_at(position));
        selected.is_some_and(|index| !self.derivation.inferences[index].premises.is_empty())
    }

    fn settle(&mut self, scene: &Scene) {
        // A state's typing derivation is rebuilt when the step changes.
        if self.typed_step.is_some_and(|step| step != scene.now.step)
            && let Ok(rebuilt) = Self::for_state(scene.stepper)
        {
            *self = rebuilt;
        }
        let to_follow = self.current_inference(self.state(scene)).or(self.derivation.failed_inference());
        let mut ancestry = std::iter::successors(to_follow, |&index| self.derivation.inferences[index].parent);
        self.followed = ancestry.find_map(|index| self.position_of(index)).unwrap_or(0);
        self.top = self.top_showing(self.selected.unwrap_or(self.followed), scene);
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let areas = self.areas(scene);
        canvas.draw_border(areas.code);
        canvas.draw_border(areas.tree);
        if let Some((area, notes)) = &areas.notes {
            canvas.draw_pane(NOTES, *area, &say!("Notes"), notes);
        }
        let title = self.code_title(scene);
        let budget = if self.code_top.is_some() { Budget::STATE } else { Budget(inner_size(scene.body).0 * CODE_ROWS) };
        let code = self.state(scene).print(TermPart::Code, budget);
        canvas.fill_pane(
            PaneKey::CODE,
            areas.code,
            &title,
            &pane_contents::term(&code, areas.code, self.code_top, scene.notation),
        );
        let run_name = self.side(scene).map_or_else(Line::default, |side| say!(" · {}", side.name));
        canvas.fill_pane(
            TREE,
            areas.tree,
            &say!("{}{}", self.derivation.title, run_name),
            &self.visible_lines(scene, areas.tree),
        );
    }

    fn kind(&self) -> Option<OverlayKind> {
        Some(if self.typed_step.is_some() { OverlayKind::Typing } else { OverlayKind::Derivation })
    }

    fn panes_to_speak(&self) -> &'static [PaneKey] {
        &[TREE, NOTES]
    }

    fn hints(&self) -> FooterHints {
        hints_with_close(vec![
            step_hint(),
            up_and_down_hint("select"),
            KEYS.hint(&[Action::Open], "fold or unfold"),
            export_hint(),
        ])
    }

    fn export(&self, stepper: &Stepper, output: &mut Output) -> Option<io::Result<Line>> {
        let what = if self.derivation.is_cut { "the derivation, cut at its limit," } else { "the derivation" };
        Some(write_derivation(&self.derivation, &stepper.program.source, output).map(|()| what.into()))
    }
}
