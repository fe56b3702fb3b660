//! What is written in the border under the panes: watches, breakpoints on rules, and what has no pane on this screen.

use ratatui::layout::Rect;

use super::focus::RULE_PANE;
use super::scene::Scene;
use crate::machine::Direction::Forward;
use crate::machine::RuleId;
use crate::tui::draw::{Canvas, PanePart, Target, last_columns};
use crate::tui::keys::{Action, KEYS};
use crate::view::{Body, Budget, Fill, Line, PaneKey, Presentation, TextKind, counted, say};

/// The next value to be read is cut to this width, so that it leaves room for the other remarks.
const MAX_INPUT_WIDTH: usize = 12;

pub struct BorderStatus {
    /// From left to right, each with the pane that a click on it gives the focus to.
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

    /// At the right of a row.
    pub fn draw(&self, canvas: &mut Canvas, row: Rect) {
        let joined = |parts: &[(Line, PaneKey)]| say!(" {} ", Line::join(parts.iter().map(|it| it.0.clone()), " · "));
        // If there is no room for all, the watches give way, since nothing else on the screen tells of the rest.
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

/// The next value that the program will read, if it reads any.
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

/// As in `+ 2 panes: Tab`, with the first of them that has anything to show.
fn omitted_panes_note(scene: &Scene, left_out: &[PaneKey]) -> Option<(Line, PaneKey)> {
    let filled = left_out.iter().find(|key| !scene.layout_context().is_always_blank(**key));
    let first = filled.or(left_out.first())?;
    let count = counted(left_out.len(), if filled.is_some() { "pane" } else { "empty pane" });
    Some((say!("+ {}: {}", count, KEYS.key_name(Action::Focus(Forward))), *first))
}
