//! The run as a list, one state a row.

use super::overlay::{Input, Overlay, Reply, closing, exporting, paging, up_and_down};
use crate::machine::Direction::{Back, Forward};
use crate::stepper::Stepper;
use crate::tui::board::Scene;
use crate::tui::draw::{Canvas, Window, room};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::view::{Budget, Ink, Line, Mark, Part, say};

pub struct Trace;

impl Overlay for Trace {
    fn handle(&mut self, input: Input, stepper: &mut Stepper) -> Reply {
        match input.action {
            Some(Action::Show(Overlaid::Trace) | Action::Open) => Reply::Close(None),
            Some(Action::Select(direction)) => Reply::Taken(stepper.take_steps(direction, input.times)),
            _ => input.by_default(|| Reply::Passed),
        }
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let states = scene.stepper.run.known() as usize + 1;
        let window =
            Window::of_rows(states, scene.now.step as usize, room(scene.body).1, |step| vec![row(step as u64, scene)]);
        canvas.boxed(scene.body, &say!("Trace: each state, and the rule that it takes"), &window);
    }

    fn hints(&self) -> Hints {
        let ends = KEYS.hint(&[Action::End(Back), Action::End(Forward)], "ends");
        closing(vec![up_and_down("move"), paging(), ends, KEYS.hint(&[Action::Search(Forward)], "search"), exporting()])
    }

    fn reach(&self, rows: usize) -> u64 {
        rows as u64
    }

    fn outlives_its_run(&self) -> bool {
        true
    }
}

fn row(step: u64, scene: &Scene) -> Line {
    let (run, notation) = (&scene.stepper.run, scene.notation);
    let state = run.at(step);
    let rule = state.next_rule.map_or_else(|| state.end().map_or("", |verdict| verdict.title), |(_, rule)| rule.name);
    let rule = Line::new(Ink::Rule, rule).padded(run.rules().iter().map(|rule| rule.name.len()).max().unwrap_or(0));
    let number = format!("{step:0$}", run.known().to_string().len());
    let is_here = step == scene.now.step;
    let head = say!("{}{} {}", if is_here { "▸" } else { " " }, number, rule).marked_if(is_here, Mark::Selected);
    let head = notation.line(&say!("{} ", head));
    let width = room(scene.body).0.saturating_sub(head.width());
    let code = notation.line(&state.print(Part::Code, Budget(width)).flat().unmarked(Mark::Changed));
    say!("{}{}", head, code.showing(Mark::Redex, width, notation.ellipsis()))
}
