//! An opened closure, frame or list, and whatever has been opened from it.

use super::overlay::{Input, Overlay, Reply, closing, up_and_down};
use crate::stepper::Stepper;
use crate::tui::board::Scene;
use crate::tui::draw::{Canvas, panes, room, split_off};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, KEYS};
use crate::view::Detail;

pub struct Details {
    shown: Opened,
    /// Each was opened from the one before.
    beneath: Vec<Opened>,
}

struct Opened {
    detail: Detail,
    selected: usize,
}

impl Details {
    pub fn new(detail: Detail) -> Self {
        Self { shown: Opened { detail, selected: 0 }, beneath: Vec::new() }
    }
}

impl Overlay for Details {
    fn handle(&mut self, input: Input, stepper: &mut Stepper) -> Reply {
        let Opened { detail, selected } = &mut self.shown;
        match (input.action, detail.rows.get(*selected)) {
            (Some(Action::Select(direction)), _) => {
                *selected = direction.moved(*selected, input.times).min(detail.rows.count.saturating_sub(1));
            }
            (Some(Action::Open), Some(row)) => {
                if let Some(detail) = row.detail() {
                    self.beneath.push(std::mem::replace(&mut self.shown, Opened { detail, selected: 0 }));
                }
            }
            (Some(Action::Why), Some(row)) => return Reply::Close(Some(stepper.go_to_origin(&row))),
            (Some(Action::Why), None) => {}
            (Some(Action::Close), _) => match self.beneath.pop() {
                Some(opened) => self.shown = opened,
                None => return Reply::Close(None),
            },
            _ => return input.by_default(|| Reply::CloseAndPass),
        }
        Reply::Taken(None)
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let Opened { detail, selected } = &self.shown;
        let ((width, height), notation) = (room(scene.body), scene.notation);
        let left_by_code = (height - 1).saturating_sub(detail.code.layout(width - 1, notation).len());
        let (upper, lower) = split_off(scene.body, left_by_code.max(detail.rows.count.clamp(1, height / 2)));
        canvas.border(upper);
        canvas.boxed(lower, &detail.rows_title, &panes::rows(&detail.rows, lower, Some(*selected), true, notation));
        canvas.fill(upper, &detail.title, &panes::term(&detail.code, upper, None, notation));
    }

    fn hints(&self) -> Hints {
        closing(vec![up_and_down("select"), KEYS.hint(&[Action::Open], "open"), KEYS.hint(&[Action::Why], "why")])
    }
}
