//! Shows the trace overlay, which lists the run with one row for each stop (a state at which the current grain pauses).

use super::overlay::{Overlay, OverlayInput, OverlayReply, export_hint, hints_with_close, page_hint, up_and_down_hint};
use super::trace_columns::TraceColumns;
use crate::machine::Direction::{Back, Forward};
use crate::machine::{Grain, Sides, Snapshot};
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, Region, VisibleLines, inner_size};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::panes::Scene;
use crate::view::{Budget, Line, Mark, Medium, Notation, PaneKey, TermPart, TextKind, say};

const LIST: PaneKey = PaneKey("trace");
/// How many steps ahead are searched for the next stops.
const STEPS_AHEAD: usize = 2000;

pub struct TraceOverlay;

/// The states that are in view, and the counts of those that are not.
struct TracePage {
    states: Vec<Snapshot>,
    /// Lines above and below the rows, which count what is out of view.
    before: Option<(Line, PanePart)>,
    after: Option<(Line, PanePart)>,
    /// The counts of hidden rows for the pane's border. The lines are added when the page is drawn.
    visible: VisibleLines,
}

impl Overlay for TraceOverlay {
    fn handle(&mut self, input: OverlayInput, stepper: &mut Stepper) -> OverlayReply {
        match input.action {
            Some(Action::Show(OverlayKind::Trace) | Action::Open) => OverlayReply::Close(None),
            Some(Action::Select(direction)) => OverlayReply::Handled(stepper.take_steps(direction, input.times)),
            _ => input.default_reply(|| OverlayReply::PassOn),
        }
    }

    /// Jumps to the clicked row. A row's index is its step number.
    fn click(&mut self, _: PaneKey, part: PanePart, stepper: &mut Stepper) -> OverlayReply {
        if let PanePart::Row(step) | PanePart::OutOfView(step) = part {
            stepper.jump_to(step as u64);
        }
        OverlayReply::Handled(None)
    }

    fn can_open_selection(&self) -> bool {
        true
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let is_of_a_pair = scene.now.sides.is_some();
        // Two runs side by side need a line for their headings.
        let height = inner_size(scene.body).1 - usize::from(is_of_a_pair);
        let (title, mut page) = match (scene.stepper.grain, is_of_a_pair) {
            (Grain::Rule, false) => {
                (say!("Trace: each state, and the rule that it takes"), page_of_steps(scene, height))
            }
            (Grain::Rule, true) => (say!("Trace: each state of both runs"), page_of_steps(scene, height)),
            (grain, false) => {
                (say!("Trace: each {}, and what its steps do", grain.name()), page_of_stops(scene, height))
            }
            (grain, true) => (say!("Trace: both runs, at each {}", grain.name()), page_of_stops(scene, height)),
        };
        let (headings, rows) = rows(&page.states, scene);
        let steps = page.states.iter().map(|state| PanePart::Row(state.step as usize));
        let headings = headings.map(|line| (line, PanePart::Background));
        let listed = headings.into_iter().chain(page.before).chain(rows.into_iter().zip(steps)).chain(page.after);
        for (index, (line, part)) in listed.enumerate() {
            page.visible.lines.push(line);
            page.visible.regions.push(Region::whole_line(index, part));
        }
        canvas.draw_pane(LIST, scene.body, &title, &page.visible);
    }

    fn kind(&self) -> Option<OverlayKind> {
        Some(OverlayKind::Trace)
    }

    fn panes_to_speak(&self) -> &'static [PaneKey] {
        &[LIST]
    }

    fn hints(&self) -> FooterHints {
        let ends = KEYS.hint(&[Action::End(Back), Action::End(Forward)], "ends");
        hints_with_close(vec![
            up_and_down_hint("move"),
            page_hint(),
            ends,
            KEYS.hint(&[Action::Search(Forward)], "search"),
            export_hint(),
        ])
    }

    fn steps_shown_ahead(&self, rows: usize) -> u64 {
        rows as u64
    }

    fn survives_program_change(&self) -> bool {
        true
    }
}

/// Returns the page of steps that contains the current step.
fn page_of_steps(scene: &Scene, height: usize) -> TracePage {
    let run = &scene.stepper.run;
    let count = run.last_known_step() as usize + 1;
    let paged = VisibleLines::page_of_rows(count, scene.now.step as usize, height, 0, |_| vec![Line::default()]);
    let states = (paged.hidden_above..count - paged.hidden_below).map(|step| run.at(step as u64)).collect();
    TracePage {
        states,
        before: None,
        after: None,
        visible: VisibleLines { lines: Vec::new(), regions: Vec::new(), ..paged },
    }
}

/// Returns the stops around the current state. What is out of view is counted in steps.
fn page_of_stops(scene: &Scene, height: usize) -> TracePage {
    let height = height.saturating_sub(2).max(1);
    let run = &scene.stepper.run;
    let grain = scene.stepper.grain;
    let step = scene.now.step;
    let ahead =
        run.snapshots_from(Medium::Screen, step).take(STEPS_AHEAD).filter(|it| it.step == step || it.is_stop(grain));
    let ahead: Vec<_> = ahead.take(height + 1).collect();
    let mut earlier = run.stops_before(step, grain);
    let behind = earlier.split_off(earlier.len().saturating_sub((height / 2).max(height.saturating_sub(ahead.len()))));
    let mut stops = behind.into_iter().map(|stop| run.at(stop)).chain(ahead);
    let states: Vec<_> = stops.by_ref().take(height).collect();
    let first = states.first().map_or(0, |it| it.step);
    let last = states.last().map_or(0, |it| it.step);

    let left_out = |steps: u64, side, nearest: u64| match steps {
        0 => (Line::default(), PanePart::Background),
        _ => {
            let count = say!(" + {} steps {}", steps, side).styled(TextKind::Faint);
            (scene.notation.line(count), PanePart::OutOfView(nearest as usize))
        }
    };
    // If the nearest hidden stop is too far off to search for, a click goes to the nearest hidden state instead.
    let before = left_out(first, "before", earlier.pop().unwrap_or(first.saturating_sub(1)));
    let after =
        left_out(run.last_known_step().saturating_sub(last), "after", stops.next().map_or(last + 1, |stop| stop.step));
    TracePage { states, before: Some(before), after: Some(after), visible: VisibleLines::default() }
}

/// Returns the column headings, if two runs are side by side, and a row for each state.
fn rows(states: &[Snapshot], scene: &Scene) -> (Option<Line>, Vec<Line>) {
    let Some(present) = &scene.now.sides else {
        return (None, states.iter().map(|state| row_of_one_run(state, scene)).collect());
    };
    let notation = scene.notation;
    let margin = |state: &Snapshot| notation.line(say!("{} ", step_number(state, Line::default(), scene)));
    let margin_width = margin(&scene.now).width();
    let pairs: Vec<_> = states.iter().filter_map(|state| state.sides.as_deref()).collect();
    let columns = TraceColumns::new(&pairs, inner_size(scene.body).0.saturating_sub(margin_width), notation);
    let row = |(index, (state, sides)): (usize, (&Snapshot, &&Sides))| {
        let above = index.checked_sub(1).map(|above| pairs[above]);
        say!(
            "{}{}",
            margin(state),
            columns.row(sides, above, |side, width| abridged_code(&side.snapshot, width, notation))
        )
    };
    let headings = say!("{}{}", Line::spaces(margin_width), columns.headings(present));
    (Some(headings), states.iter().zip(&pairs).enumerate().map(row).collect())
}

fn row_of_one_run(state: &Snapshot, scene: &Scene) -> Line {
    let run = &scene.stepper.run;
    let notation = scene.notation;
    let rule = state
        .next_rule
        .map_or_else(|| state.final_verdict().map_or("", |verdict| verdict.title), |(_, rule)| rule.name);
    let rule =
        Line::new(TextKind::Rule, rule).padded(run.rules().iter().map(|rule| rule.name.len()).max().unwrap_or(0));
    let head = notation.line(say!("{} ", step_number(state, say!(" {}", rule), scene)));
    let width = inner_size(scene.body).0.saturating_sub(head.width());
    // At a coarser grain a row shows the stride's sentence, unless states are terms, which are clear enough.
    let shows_sentence = scene.stepper.grain != Grain::Rule && state.terms().is_none();
    if let Some(stride) = shows_sentence.then(|| scene.stepper.stride_from(state.step)).flatten() {
        let forms = [stride.sentence.omitting(Mark::Elaboration)].into_iter().chain(stride.shorter_sentences);
        if let Some(sentence) = forms.map(|form| notation.line(&form)).find(|form| form.fits(width)) {
            return say!("{}{}", head, sentence);
        }
    }
    say!("{}{}", head, abridged_code(state, width, notation))
}

/// Returns a state's step number and `followed_by`, highlighted if it is the current state.
fn step_number(state: &Snapshot, followed_by: Line, scene: &Scene) -> Line {
    let number = format!("{:1$}", state.step, scene.stepper.run.last_known_step().to_string().len());
    let is_here = state.step == scene.now.step;
    say!("{}{}{}", if is_here { "▸" } else { " " }, number, followed_by).marked_if(is_here, Mark::Selected)
}

fn abridged_code(state: &Snapshot, width: usize, notation: Notation) -> Line {
    let code = state.print(TermPart::Code, Budget(2 * width));
    let code = code.abridged(width.saturating_sub(4)).unwrap_or_else(|shortest| shortest);
    notation.line(code.unmarked(Mark::Changed)).clipped_around_focus(width, notation.ellipsis())
}
