//! Fills each pane with one state's contents and places it on the screen. Drawing, clicking and selecting all work from
//! the result, [`PlacedPanes`].

use ratatui::layout::{Margin, Rect};

use super::border_status::BorderStatus;
use super::bottom_pane::{BottomPane, widest_rule_title};
use super::focus::{Focus, RULE_PANE};
use super::scene::{Disclosure, Scene};
use crate::machine::Grain;
use crate::tui::draw::{Canvas, Listing, VisibleLines, inner_size, pane_contents, split_off_bottom};
use crate::view::diagram::Size;
use crate::view::{Body, Budget, Doc, Line, Mark, Pane, PaneKey, Presentation, Row, TextKind, say};

/// However small its pane, this much of a term is printed, so that the term can be shortened well.
const MIN_BUDGET: usize = 600;

pub struct PlacedPanes {
    panes: Vec<PlacedPane>,
    /// The focused pane's selection, given a default if it had none, and clamped to the pane's contents.
    pub selected: Option<usize>,
    status: BorderStatus,
    area: Rect,
    presentation: Presentation,
}

struct PlacedPane {
    key: PaneKey,
    /// The pane's area, including its border.
    area: Rect,
    title: Line,
    /// The width of the longest title that this pane has during the run.
    title_width: usize,
    visible_lines: VisibleLines,
}

impl PlacedPanes {
    pub fn new(scene: &Scene, focus: Focus, bottom: &BottomPane) -> Self {
        let (areas, left_out) = pane_areas(scene, focus, bottom.rows);
        let shown = focus.apply_preview(shown_panes(scene, print_budget(&areas, focus)));
        let (mut selected, row) = match shown.iter().find(|pane| Some(pane.key) == focus.pane).map(|pane| &pane.body) {
            Some(Body::Rows(rows)) => {
                let index = focus.selected.unwrap_or(rows.anchor).min(rows.count.saturating_sub(1));
                (Some(index), rows.get(index))
            }
            Some(Body::Term(_)) | None => (focus.selected, None),
        };
        let preview = row.as_ref().and_then(|row| row.preview.as_ref()).map(|pane| pane());
        let listing = marked_listing(scene, row.as_ref());
        if focus.pane == Some(PaneKey::SOURCE) {
            let line = selected.unwrap_or_else(|| pane_contents::first_marked_line(&listing));
            selected = Some(line.min(listing.source.line_count().saturating_sub(1)));
        }

        let mut placed = Vec::new();
        for (key, area) in areas {
            let is_focused = focus.pane == Some(key);
            let position = selected.filter(|_| is_focused);
            let (title, visible) = match preview.iter().chain(&shown).find(|pane| pane.key == key) {
                Some(pane) => (pane.title.clone(), visible_lines(scene, pane, area, position)),
                None if key == RULE_PANE => {
                    (bottom.title.clone(), bottom.visible_lines(position.unwrap_or(0), inner_size(area).1))
                }
                None => (
                    say!("Source"),
                    pane_contents::source(&listing, area, position, &scene.stepper.breakpoint_set, scene.notation),
                ),
            };
            if is_focused && visible.regions.is_empty() {
                selected = Some(visible.hidden_above);
            }
            let title = if is_focused { say!("[{}]", title).marked(Mark::Selected) } else { title };
            let title_width =
                if key == RULE_PANE { widest_rule_title(scene) } else { scene.layout_context().title_width(key) };
            placed.push(PlacedPane { key, area, title, title_width, visible_lines: visible });
        }
        let status = BorderStatus::new(scene, &left_out);
        Self { panes: placed, selected, status, area: scene.layout_context().area, presentation: scene.presentation }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let last_pane = self.panes.last().map_or(self.area, |pane| pane.area);
        let status_row = match self.presentation {
            Presentation::Machine => {
                for pane in &self.panes {
                    canvas.draw_border(pane.area);
                }
                self.area.bottom() - 1
            }
            Presentation::Lecture | Presentation::Diagram => {
                canvas.draw_dividers(self.panes.iter().map(|pane| pane.area), self.area);
                last_pane.y
            }
        };
        for pane in &self.panes {
            canvas.clear_title_space(pane.area, pane.title_width);
            canvas.fill_pane(pane.key, pane.area, &pane.title, &pane.visible_lines);
        }
        self.status.draw(canvas, Rect { y: status_row, height: 1, ..self.area }.inner(Margin::new(1, 0)));
    }
}

/// Returns the area of each pane that is shown, and the panes that the window has no room for.
fn pane_areas(scene: &Scene, focus: Focus, bottom_rows: usize) -> (Vec<(PaneKey, Rect)>, Vec<PaneKey>) {
    let context = scene.layout_context();
    let (upper, lower) = split_off_bottom(context.area, bottom_rows);
    if let Some(key) = focus.shown_alone.filter(|_| !focus.is_zoomed) {
        return (vec![(key, upper), (RULE_PANE, lower)], Vec::new());
    }
    let plan = context.plan(bottom_rows);
    let is_alone = |key: &PaneKey| focus.is_zoomed || (*key != RULE_PANE && plan.area_of(*key).is_none());
    match focus.pane.filter(is_alone) {
        Some(RULE_PANE) => (vec![(RULE_PANE, context.area)], Vec::new()),
        Some(key) => (vec![(key, upper), (RULE_PANE, lower)], Vec::new()),
        None => {
            let left_out = context.pane_keys().into_iter().filter(|key| plan.area_of(*key).is_none()).collect();
            (plan.areas.iter().copied().chain([(RULE_PANE, lower)]).collect(), left_out)
        }
    }
}

/// Returns the state's panes. A machine marks what its last step changed; at a coarser grain, this marks what the whole
/// stride changed instead.
fn shown_panes(scene: &Scene, budget: Budget) -> Vec<Pane> {
    let stepper = scene.stepper;
    let mut panes = scene.now.panes_for(scene.presentation, budget);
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

/// Returns how much of a term to print: enough to fill the Code pane, and to scroll through a focused pane.
fn print_budget(areas: &[(PaneKey, Rect)], focus: Focus) -> Budget {
    let term_areas = areas.iter().filter(|(key, _)| *key == PaneKey::CODE || Some(*key) == focus.pane);
    let cells = term_areas.map(|(_, area)| inner_size(*area).0 * inner_size(*area).1).max().unwrap_or(0);
    Budget(if focus.pane.is_some() { cells.max(Budget::STATE.0) } else { cells.max(MIN_BUDGET) })
}

fn visible_lines(scene: &Scene, pane: &Pane, area: Rect, position: Option<usize>) -> VisibleLines {
    let unscrolled = |doc: &Doc| pane_contents::term(doc, area, None, scene.notation);
    let hidden = || unscrolled(&Line::new(TextKind::Faint, "(hidden for now)").into());
    let picture = || {
        let (width, height) = inner_size(area);
        let run = scene.stepper.run.as_ref();
        scene.layout_cache.diagram_layouts.visible_lines(
            run,
            &scene.now,
            Size { width, height },
            position,
            scene.notation,
        )
    };
    match (&pane.body, scene.disclosure) {
        (Body::Rows(_), _) if pane.key == PaneKey::DIAGRAM => picture().unwrap_or_default(),
        (_, Disclosure::Nothing | Disclosure::Redex | Disclosure::RedexWithoutGlosses) if pane.reveals_next_step => {
            hidden()
        }
        (Body::Term(doc), Disclosure::Nothing) => unscrolled(&doc.clone().unmarked(Mark::Redex)),
        (Body::Term(doc), _) => pane_contents::term(doc, area, position, scene.notation),
        (Body::Rows(rows), Disclosure::RedexWithoutGlosses) => {
            pane_contents::rows(&rows.clone().omitting(Mark::Aside), area, position, scene.notation)
        }
        (Body::Rows(rows), _) => pane_contents::rows(rows, area, position, scene.notation),
    }
}

/// Returns the source, marked first where the selected row points, and then at the redex or the verdict's labels.
fn marked_listing<'a>(scene: &Scene<'a>, selected: Option<&Row>) -> Listing<'a> {
    let related = selected.and_then(|row| row.spans.as_ref()).into_iter().flat_map(|spans| spans());
    let mut marks: Vec<_> = related.map(|span| (span, Mark::Related)).collect();
    match scene.now.final_verdict() {
        Some(verdict) => {
            let roles = std::iter::once(Mark::Redex).chain(std::iter::repeat(Mark::Related));
            marks.extend(verdict.labels.iter().map(|label| label.span).zip(roles));
        }
        None if scene.disclosure == Disclosure::Nothing => {}
        None => marks.extend(scene.now.redex_span.map(|position| (position, Mark::Redex))),
    }
    Listing { source: &scene.stepper.program.source, tokens: scene.tokens, marks }
}
