//! Lays the panes of one state out, which is all that drawing them, clicking them and selecting in them needs.

use ratatui::layout::{Margin, Position, Rect};

use super::bottom::Bottom;
use super::focus::{Focus, RULE_PANE};
use crate::machine::{CodeForm, Instant, RuleId};
use crate::source::Token;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, Listing, Window, panes, room, split_off};
use crate::view::{Body, Budget, Doc, Ink, Line, Mark, Notation, Pane, PaneKey, Row, say};

/// How much of the next step the screen gives away.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disclosure {
    Nothing,
    Redex,
    Everything,
}

/// What there is to show between the header and the timeline, and the room for it.
pub struct Scene<'a> {
    pub stepper: &'a Stepper,
    pub now: Instant,
    pub tokens: &'a [Token],
    pub disclosure: Disclosure,
    pub body: Rect,
    pub notation: Notation,
}

pub struct Board {
    panes: Vec<Placed>,
    /// The focused pane's selection, set if it was not and kept within the pane.
    pub selected: Option<usize>,
    marks: Line,
    body: Rect,
}

struct Placed {
    key: PaneKey,
    /// With its border.
    area: Rect,
    title: Line,
    window: Window,
}

impl Board {
    pub fn new(scene: &Scene, focus: Focus, bottom: &Bottom) -> Self {
        let areas = areas(scene, focus, bottom.rows);
        let shown = scene.now.panes(budget(&areas, focus));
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
                Some(pane) => (pane.title.clone(), window(scene, pane, area, place, focus.is_zoomed)),
                None if key == RULE_PANE => {
                    (bottom.title.clone(), Window::from_line(bottom.lines.clone(), place.unwrap_or(0), room(area).1))
                }
                None => (say!("Source"), panes::source(&listing, area, place, &scene.stepper.marks, scene.notation)),
            };
            if is_focused && window.rows.is_empty() {
                selected = Some(window.above);
            }
            let title = if is_focused { say!("[{}]", title).marked(Mark::Selected) } else { title };
            placed.push(Placed { key, area, title, window });
        }
        Self { panes: placed, selected, marks: marks(scene), body: scene.body }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        for pane in &self.panes {
            canvas.border(pane.area);
        }
        for pane in &self.panes {
            canvas.fill(pane.area, &pane.title, &pane.window);
        }
        let last_border = Rect { y: self.body.bottom() - 1, height: 1, ..self.body }.inner(Margin::new(1, 0));
        canvas.write_apart(last_border, &Line::default(), &self.marks);
    }

    /// The pane at a cell, and the row there if it has one.
    pub fn at(&self, cell: Position) -> Option<(PaneKey, Option<usize>)> {
        let pane = self.panes.iter().find(|pane| pane.area.contains(cell))?;
        let line = usize::from(cell.y - pane.area.y).checked_sub(1);
        Some((pane.key, line.and_then(|line| pane.window.rows.get(line)).copied()))
    }
}

fn areas(scene: &Scene, focus: Focus, bottom_rows: usize) -> Vec<(PaneKey, Rect)> {
    let (upper, lower) = split_off(scene.body, bottom_rows);
    let mut areas = Vec::new();
    match focus.pane.filter(|_| focus.is_zoomed) {
        Some(RULE_PANE) => return vec![(RULE_PANE, scene.body)],
        Some(key) => areas.push((key, upper)),
        None => panes::arrange(scene.stepper.run.profile().layout, upper, &mut areas),
    }
    areas.push((RULE_PANE, lower));
    areas
}

/// Enough to fill Code, and to scroll through a pane in focus.
fn budget(areas: &[(PaneKey, Rect)], focus: Focus) -> Budget {
    let of_terms = areas.iter().filter(|(key, _)| *key == PaneKey::CODE || Some(*key) == focus.pane);
    let cells = of_terms.map(|(_, area)| room(*area).0 * room(*area).1).max().unwrap_or(0);
    Budget(if focus.pane.is_some() { cells.max(Budget::STATE.0) } else { cells })
}

fn window(scene: &Scene, pane: &Pane, area: Rect, place: Option<usize>, is_zoomed: bool) -> Window {
    let unscrolled = |doc: &Doc| panes::term(doc, area, None, scene.notation);
    let hidden = || unscrolled(&Line::new(Ink::Faint, "(hidden for now)").into());
    match (&pane.body, scene.disclosure) {
        (_, Disclosure::Nothing | Disclosure::Redex) if pane.foretells => hidden(),
        (Body::Term(_), Disclosure::Nothing) if scene.stepper.run.profile().code == CodeForm::RedexAlone => hidden(),
        (Body::Term(doc), Disclosure::Nothing) => unscrolled(&doc.clone().unmarked(Mark::Redex)),
        (Body::Term(doc), _) => panes::term(doc, area, place, scene.notation),
        (Body::Rows(rows), _) => panes::rows(rows, area, place, is_zoomed, scene.notation),
    }
}

/// The source, marked where the selected row points, and then where the redex or the blame is.
fn listing<'a>(scene: &Scene<'a>, selected: Option<&Row>) -> Listing<'a> {
    let related = selected.and_then(|row| row.spans.as_ref()).into_iter().flat_map(|spans| spans());
    let mut marks: Vec<_> = related.map(|span| (span, Mark::Related)).collect();
    match scene.now.end() {
        Some(verdict) => {
            let roles = std::iter::once(Mark::Redex).chain(std::iter::repeat(Mark::Related));
            marks.extend(verdict.labels.iter().map(|label| label.span).zip(roles));
        }
        None if scene.disclosure == Disclosure::Nothing => {}
        None => marks.extend(scene.now.place.map(|place| (place, Mark::Redex))),
    }
    Listing { source: &scene.stepper.program.source, tokens: scene.tokens, marks }
}

/// The watches with their values, and the breakpoints on rules.
fn marks(scene: &Scene) -> Line {
    let watch = |name: &String| {
        let value = scene.now.look_up(name).map_or_else(|| say!("is not in scope"), |value| say!("= {}", value));
        say!("{} {}", Line::new(Ink::Name, name.clone()), value)
    };
    let marks = &scene.stepper.marks;
    let rules = RuleId::all(scene.stepper.run.rules()).filter(|(id, _)| marks.rules.contains(*id));
    let rules = rules.map(|(_, rule)| say!("{} {}", Line::new(Ink::Bad, "●"), rule.name));
    let all = Line::join(marks.watches.iter().map(watch).chain(rules), " · ");
    if all.is_empty() { all } else { say!(" {} ", all) }
}
