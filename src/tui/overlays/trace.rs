//! The run as a list, one stop a row.

use super::overlay::{Input, Overlay, Reply, closing, exporting, paging, up_and_down};
use crate::machine::Direction::{Back, Forward};
use crate::machine::{Grain, Instant};
use crate::stepper::Stepper;
use crate::tui::board::Scene;
use crate::tui::draw::{Canvas, PanePart, Region, Window, room};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::view::{Budget, Ink, Line, Mark, Medium, PaneKey, Part, say};

/// How far the next stops are looked for.
const STEPS_AHEAD: usize = 2000;

pub struct Trace;

impl Overlay for Trace {
    fn handle(&mut self, input: Input, stepper: &mut Stepper) -> Reply {
        match input.action {
            Some(Action::Show(Overlaid::Trace) | Action::Open) => Reply::Close(None),
            Some(Action::Select(direction)) => Reply::Taken(stepper.take_steps(direction, input.times)),
            _ => input.by_default(|| Reply::Passed),
        }
    }

    /// A row's number is its step.
    fn click(&mut self, _: PaneKey, part: PanePart, stepper: &mut Stepper) -> Reply {
        if let PanePart::Row(step) | PanePart::OutOfView(step) = part {
            stepper.jump_to(step as u64);
        }
        Reply::Taken(None)
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let (run, step, height) = (&scene.stepper.run, scene.now.step, room(scene.body).1);
        let (title, window) = match scene.stepper.grain {
            Grain::Rule => {
                let row = |step| vec![row(&run.at(step as u64), scene)];
                let window = Window::of_rows(run.known() as usize + 1, step as usize, height, 0, row);
                (say!("Trace: each state, and the rule that it takes"), window)
            }
            grain => (say!("Trace: each {}, and what its steps do", grain.name()), stops(scene, height)),
        };
        canvas.boxed(PaneKey("trace"), scene.body, &title, &window);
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

/// The stops around the present state. What is out of view is counted in steps.
fn stops(scene: &Scene, height: usize) -> Window {
    let height = height.saturating_sub(2).max(1);
    let (run, grain, step) = (&scene.stepper.run, scene.stepper.grain, scene.now.step);
    let ahead =
        run.instants_from(Medium::Screen, step).take(STEPS_AHEAD).filter(|it| it.step == step || it.is_stop(grain));
    let ahead: Vec<_> = ahead.take(height).collect();
    let mut behind = run.stops_before(step, grain);
    let behind = behind.split_off(behind.len().saturating_sub((height / 2).max(height - ahead.len())));
    let shown: Vec<_> = behind.into_iter().map(|stop| run.at(stop)).chain(ahead).take(height).collect();
    let (first, last) = (shown.first().map_or(0, |it| it.step), shown.last().map_or(0, |it| it.step));
    let left_out = |steps: u64, side| match steps {
        0 => Line::default(),
        _ => scene.notation.line(say!(" + {} steps {}", steps, side).inked(Ink::Faint)),
    };
    let (before, after) = (left_out(first, "before"), left_out(run.known().saturating_sub(last), "after"));
    let lines = shown.iter().map(|state| row(state, scene));

    // Where the nearest stop that is out of view is too far off to look for, the nearest state stands in for it.
    let stop_before = first.checked_sub(1).map(|step| run.stops_before(first, grain).pop().unwrap_or(step));
    let stop_after = (last < run.known()).then(|| {
        let mut later = run.instants_from(Medium::Screen, last + 1).take(STEPS_AHEAD);
        later.find(|it| it.is_stop(grain)).map_or(last + 1, |stop| stop.step)
    });
    let out_of_view = |stop: Option<u64>| stop.map_or(PanePart::Background, |step| PanePart::OutOfView(step as usize));
    let rows = shown.iter().map(|state| PanePart::Row(state.step as usize));
    let parts = [out_of_view(stop_before)].into_iter().chain(rows).chain([out_of_view(stop_after)]);
    Window {
        lines: [before].into_iter().chain(lines).chain([after]).collect(),
        regions: parts.enumerate().map(|(line, part)| Region::whole_line(line, part)).collect(),
        ..Window::default()
    }
}

fn row(state: &Instant, scene: &Scene) -> Line {
    let (run, notation) = (&scene.stepper.run, scene.notation);
    let rule = state.next_rule.map_or_else(|| state.end().map_or("", |verdict| verdict.title), |(_, rule)| rule.name);
    let rule = Line::new(Ink::Rule, rule).padded(run.rules().iter().map(|rule| rule.name.len()).max().unwrap_or(0));
    let number = format!("{:1$}", state.step, run.known().to_string().len());
    let is_here = state.step == scene.now.step;
    let head = say!("{}{} {}", if is_here { "▸" } else { " " }, number, rule).marked_if(is_here, Mark::Selected);
    let head = notation.line(say!("{} ", head));
    let width = room(scene.body).0.saturating_sub(head.width());
    // Where a state is a term, the terms tell the story.
    let is_told = scene.stepper.grain != Grain::Rule && state.terms().is_none();
    if let Some(stride) = is_told.then(|| scene.stepper.stride_from(state.step)).flatten() {
        let forms = [stride.sentence.without(Mark::Elaboration)].into_iter().chain(stride.briefer);
        if let Some(told) = forms.map(|form| notation.line(&form)).find(|form| form.fits(width)) {
            return say!("{}{}", head, told);
        }
    }
    let code = state
        .print(Part::Code, Budget(2 * width))
        .abridged(width.saturating_sub(4))
        .unwrap_or_else(|shortest| shortest);
    let code = notation.line(code.unmarked(Mark::Changed));
    say!("{}{}", head, code.showing_its_focus(width, notation.ellipsis()))
}
