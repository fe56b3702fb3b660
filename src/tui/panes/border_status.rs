//! Draws the status text in the border under the panes: watches, breakpoints on rules, the next input if its pane is
//! not shown, and a count of the panes that did not fit.

use ratatui::layout::Rect;

use super::focus::RULE_PANE;
use super::scene::Scene;
use crate::machine::Direction::Forward;
use crate::machine::RuleId;
use crate::tui::draw::{Canvas, PanePart, Target, last_columns};
use crate::tui::keys::{Action, KEYS};
use crate::view::{Body, Budget, Fill, Line, PaneKey, Presentation, TextKind, counted, say};

/// The next input value is cut to this width, to leave room for the rest of the status.
const MAX_INPUT_WIDTH: usize = 12;

pub struct BorderStatus {
    /// The parts from left to right, each with the pane that gets the focus when the part is clicked.
    parts: Vec<(Line, PaneKey)>,
}

impl BorderStatus {
    /// `left_out` are the panes that the window has no room for.
    pub fn new(scene: &Scene, left_out: &[PaneKey]) -> Self {
        let watch = |name: &String| {
            let value = scene.now.look_up(name).map_or_else(|| say!("is not in scope"), |value| say!("= {}", value));
            say!("{} {}", Line::new(TextKind::Name, name.clone()), value)
        };
        let marks = &scene.stepper.breakpoint_set;
        let rules = RuleId::all(scene.stepper.run.rules()).filter(|(id, _)| marks.rules.contains(*id));
        let rules = rules.map(|(_, rule)| say!("{} {}", Line::new(TextKind::Bad, "●"), rule.name));
        let mut parts: Vec<_> = marks.watches.iter().map(watch).chain(rules).map(|text| (text, RULE_PANE)).collect();

        if left_out.contains(&PaneKey::INPUT) {
            parts.extend(unread_input(scene).map(|text| (text, PaneKey::INPUT)));
        } else if scene.presentation == Presentation::Diagram {
            parts.extend(unread_input(scene).map(|text| (text, RULE_PANE)));
        }
        parts.extend(omitted_panes_note(scene, left_out));
        Self { parts }
    }

    /// Draws the status at the right end of `row`.
    pub fn draw(&self, canvas: &mut Canvas, row: Rect) {
        let joined = |parts: &[(Line, PaneKey)]| say!(" {} ", Line::join(parts.iter().map(|it| it.0.clone()), " · "));
        // If not all parts fit, the watches are dropped first, since the other parts appear nowhere else.
        let fits = |first: &usize| canvas.notation.width(&joined(&self.parts[*first..])) <= row.width.into();
        let Some(last) = self.parts.len().checked_sub(1) else { return };
        let shown = &self.parts[(0..last).find(fits).unwrap_or(last)..];
        let text = if shown.len() < self.parts.len() { say!(" …{}", joined(shown)) } else { joined(shown) };
        canvas.write_left_and_right(row, &Line::default(), &text);
        for (index, (_, pane)) in shown.iter().enumerate() {
            let width = canvas.notation.width(&joined(&shown[index..]));
            canvas.set_target(last_columns(row, width), Target::Pane(*pane, PanePart::Background));
        }
    }
}

/// Describes the next value that the program will read, if it reads any input.
fn unread_input(scene: &Scene) -> Option<Line> {
    let panes = scene.stepper.run.profile().layout.panes;
    if !panes.iter().any(|(key, _)| *key == PaneKey::INPUT) {
        return None;
    }
    let pane = scene.now.panes(Budget(0)).into_iter().find(|pane| pane.key == PaneKey::INPUT)?;
    let (Body::Rows(rows), Fill::Filled | Fill::Blank) = (pane.body, pane.fill) else { return None };
    let Some(next) = rows.get(0) else { return Some(say!("{}:{}", pane.title, rows.when_empty)) };
    let next = next.text.without_margin().with_single_spaces().clipped(MAX_INPUT_WIDTH, "…");
    Some(say!("{}: {}{}", pane.title, next, if rows.count > 1 { ", …" } else { "" }))
}

/// Returns a note such as `+ 2 panes: Tab`, and the first omitted pane that has anything to show.
fn omitted_panes_note(scene: &Scene, left_out: &[PaneKey]) -> Option<(Line, PaneKey)> {
    let filled = left_out.iter().find(|key| !scene.layout_context().is_always_blank(**key));
    let first = filled.or(left_out.first())?;
    let count = counted(left_out.len(), if filled.is_some() { "pane" } else { "empty pane" });
    Some((say!("+ {}: {}", count, KEYS.key_name(Action::Focus(Forward))), *first))
}
