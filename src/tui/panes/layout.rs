//! Lays the panes of one state out, which is all that drawing them, clicking them and selecting in them needs.

use ratatui::layout::{Margin, Rect};

use super::bottom::{Bottom, widest_rule_title};
use super::focus::{Focus, RULE_PANE};
use super::remarks::Remarks;
use super::scene::{Disclosure, Scene};
use crate::machine::Grain;
use crate::tui::draw::{Canvas, Listing, Window, panes, room, split_off};
use crate::view::diagram::Size;
use crate::view::{Body, Budget, Doc, Line, Mark, Pane, PaneKey, Presentation, Row, TextKind, say};

/// Enough of a term is printed for it to be shortened well, however small its pane.
const LEAST_BUDGET: usize = 600;

pub struct Board {
    panes: Vec<Placed>,
    /// The focused pane's selection, set if it was not and kept within the pane.
    pub selected: Option<usize>,
    remarks: Remarks,
    area: Rect,
    presentation: Presentation,
}

struct Placed {
    key: PaneKey,
    /// With its border.
    area: Rect,
    title: Line,
    /// Of the run's longest title for it.
    title_width: usize,
    window: Window,
}

impl Board {
    pub fn new(scene: &Scene, focus: Focus, bottom: &Bottom) -> Self {
        let (areas, left_out) = areas(scene, focus, bottom.rows);
        let shown = focus.with_its_preview(shown_panes(scene, budget(&areas, focus)));
        let (mut selected, row) = match shown.iter().find(|pane| Some(pane.key) == focus.pane).map(|pane| &pane.body) {
            Some(Body::Rows(rows)) => {
                let index = focus.selected.unwrap_or(rows.anchor).min(rows.count.saturating_sub(1));
                (Some(index), rows.get(index))
            }
            Some(Body::Term(_)) | None => (focus.selected, None),
        };
        let preview = row.as_ref().and_then(|row| row.preview.as_ref()).map(|pane| pane());
        let listing = listing(scene, row.as_ref());
        if focus.pane == Some(PaneKey::SOURCE) {
            let line = selected.unwrap_or_else(|| panes::first_marked_line(&listing));
            selected = Some(line.min(listing.source.line_count().saturating_sub(1)));
        }

        let mut placed = Vec::new();
        for (key, area) in areas {
            let is_focused = focus.pane == Some(key);
            let place = selected.filter(|_| is_focused);
            let (title, window) = match preview.iter().chain(&shown).find(|pane| pane.key == key) {
                Some(pane) => (pane.title.clone(), window(scene, pane, area, place)),
                None if key == RULE_PANE => (bottom.title.clone(), bottom.window(place.unwrap_or(0), room(area).1)),
                None => (
                    say!("Source"),
                    panes::source(&listing, area, place, &scene.stepper.breakpoint_set, scene.notation),
                ),
            };
            if is_focused && window.regions.is_empty() {
                selected = Some(window.above);
            }
            let title = if is_focused { say!("[{}]", title).marked(Mark::Selected) } else { title };
            let title_width = if key == RULE_PANE { widest_rule_title(scene) } else { scene.stage().title_width(key) };
            placed.push(Placed { key, area, title, title_width, window });
        }
        let remarks = Remarks::new(scene, &left_out);
        Self { panes: placed, selected, remarks, area: scene.stage().area, presentation: scene.presentation }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let last_pane = self.panes.last().map_or(self.area, |pane| pane.area);
        let row_of_remarks = match self.presentation {
            Presentation::Machine => {
                for pane in &self.panes {
                    canvas.border(pane.area);
                }
                self.area.bottom() - 1
            }
            Presentation::Lecture | Presentation::Diagram => {
                canvas.dividers(self.panes.iter().map(|pane| pane.area), self.area);
                last_pane.y
            }
        };
        for pane in &self.panes {
            canvas.keep_for_title(pane.area, pane.title_width);
            canvas.fill(pane.key, pane.area, &pane.title, &pane.window);
        }
        self.remarks.draw(canvas, Rect { y: row_of_remarks, height: 1, ..self.area }.inner(Margin::new(1, 0)));
    }
}

/// And the panes that the window has no room for.
fn areas(scene: &Scene, focus: Focus, bottom_rows: usize) -> (Vec<(PaneKey, Rect)>, Vec<PaneKey>) {
    let stage = scene.stage();
    let ((upper, lower), plan) = (split_off(stage.area, bottom_rows), stage.plan(bottom_rows));
    let is_alone = |key: &PaneKey| focus.is_zoomed || (*key != RULE_PANE && plan.area_of(*key).is_none());
    match focus.pane.filter(is_alone) {
        Some(RULE_PANE) => (vec![(RULE_PANE, stage.area)], Vec::new()),
        Some(key) => (vec![(key, upper), (RULE_PANE, lower)], Vec::new()),
        None => {
            let left_out = stage.panes().into_iter().filter(|key| plan.area_of(*key).is_none()).collect();
            (plan.areas.iter().copied().chain([(RULE_PANE, lower)]).collect(), left_out)
        }
    }
}

/// A machine marks what its last step changed. At a coarser grain, what the whole stride changed is marked instead.
fn shown_panes(scene: &Scene, budget: Budget) -> Vec<Pane> {
    let (stepper, mut panes) = (scene.stepper, scene.now.panes_for(scene.presentation, budget));
    let is_after_a_stride = stepper.grain != Grain::Rule && scene.now.is_stop(stepper.grain);
    let Some(stop) = is_after_a_stride.then(|| stepper.last_stop()).flatten() else { return panes };
    for (pane, earlier) in panes.iter_mut().zip(stepper.run.at(stop).panes_for(scene.presentation, Budget(0))) {
        if let (Body::Rows(rows), Body::Rows(earlier), false) = (&mut pane.body, &earlier.body, pane.reveals_next_step)
        {
            *rows = rows.clone().marking_changes_since(earlier);
        }
    }
    panes
}

/// Enough to fill Code, and to scroll through a pane in focus.
fn budget(areas: &[(PaneKey, Rect)], focus: Focus) -> Budget {
    let of_terms = areas.iter().filter(|(key, _)| *key == PaneKey::CODE || Some(*key) == focus.pane);
    let cells = of_terms.map(|(_, area)| room(*area).0 * room(*area).1).max().unwrap_or(0);
    Budget(if focus.pane.is_some() { cells.max(Budget::STATE.0) } else { cells.max(LEAST_BUDGET) })
}

fn window(scene: &Scene, pane: &Pane, area: Rect, place: Option<usize>) -> Window {
    let unscrolled = |doc: &Doc| panes::term(doc, area, None, scene.notation);
    let hidden = || unscrolled(&Line::new(TextKind::Faint, "(hidden for now)").into());
    let picture = || {
        let ((width, height), run) = (room(area), scene.stepper.run.as_ref());
        scene.floor.atlases.window(run, &scene.now, Size { width, height }, place, scene.notation)
    };
    match (&pane.body, scene.disclosure) {
        (Body::Rows(_), _) if pane.key == PaneKey::DIAGRAM => picture().unwrap_or_default(),
        (_, Disclosure::Nothing | Disclosure::Redex | Disclosure::Notation) if pane.reveals_next_step => hidden(),
        (Body::Term(doc), Disclosure::Nothing) => unscrolled(&doc.clone().unmarked(Mark::Redex)),
        (Body::Term(doc), _) => panes::term(doc, area, place, scene.notation),
        (Body::Rows(rows), Disclosure::Notation) => {
            panes::rows(&rows.clone().omitting(Mark::Aside), area, place, scene.notation)
        }
        (Body::Rows(rows), _) => panes::rows(rows, area, place, scene.notation),
    }
}

/// The source, marked where the selected row points, and then where the redex or the blame is.
fn listing<'a>(scene: &Scene<'a>, selected: Option<&Row>) -> Listing<'a> {
    let related = selected.and_then(|row| row.spans.as_ref()).into_iter().flat_map(|spans| spans());
    let mut marks: Vec<_> = related.map(|span| (span, Mark::Related)).collect();
    match scene.now.final_verdict() {
        Some(verdict) => {
            let roles = std::iter::once(Mark::Redex).chain(std::iter::repeat(Mark::Related));
            marks.extend(verdict.labels.iter().map(|label| label.span).zip(roles));
        }
        None if scene.disclosure == Disclosure::Nothing => {}
        None => marks.extend(scene.now.redex_span.map(|place| (place, Mark::Redex))),
    }
    Listing { source: &scene.stepper.program.source, tokens: scene.tokens, marks }
}
