//! The single lines around the stepper's panes: the heading, the last step, and the timeline.

use crate::machine::{Check, Halt, Instant};
use crate::stepper::{Flag, Plot, Stepper};
use crate::tui::board::Disclosure;
use crate::view::{Ink, Line, Notation, say};

pub fn heading(stepper: &Stepper, name: Line) -> Line {
    let check = match stepper.run.check() {
        Check::SyntaxOnly => None,
        Check::Passed(result) => Some(Line::new(Ink::Good, result.chars().take(200).collect::<String>())),
        Check::Failed(word, error) => Some(say!("{}: {}", Line::new(Ink::Bad, *word), Line::message(&error.message))),
        Check::GaveUp(error) => Some(Line::message(&error.message)),
    };
    let language = Line::from(stepper.program.language.name);
    let manner = stepper.run.profile().strategy.map(|strategy| say!("by {}", strategy.name()));
    Line::join([Some(name.clipped(32, "…")), Some(language), manner, check].into_iter().flatten(), " · ")
}

pub fn counter(stepper: &Stepper, now: &Instant, disclosure: Disclosure) -> Line {
    let more = if stepper.run.ending().is_some_and(Halt::is_the_programs_own) { "" } else { "+" };
    let total =
        if disclosure == Disclosure::Everything { format!("{}{more}", stepper.run.known()) } else { "?".to_owned() };
    say!("{} of {} · depth {}", Line::new(Ink::Title, format!("step {}", now.step)), total, now.depth.to_string())
}

pub fn last_step(stepper: &Stepper) -> Line {
    let before = stepper.step().checked_sub(1).map(|step| stepper.run.at(step));
    match before.as_ref().and_then(|before| Some((before.next_rule?.1, before.sentence()))) {
        Some((rule, sentence)) => say!("Last: {} · {}", Line::new(Ink::Rule, rule.name), sentence),
        None => Line::new(Ink::Faint, "The initial state."),
    }
}

pub fn timeline(plot: &Plot, step: u64, notation: Notation) -> Line {
    let levels = notation.pick(["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"], ["_", ".", ",", ":", "-", "=", "%", "#"]);
    let least = plot.depths.iter().copied().min().unwrap_or(0);
    let range = plot.depths.iter().map(|depth| depth - least).max().unwrap_or(0).max(1);
    let cursor = plot.column_of(step);
    let mut line = Line::default();
    for (column, depth) in plot.depths.iter().enumerate() {
        let (ink, symbol) = match plot.flag(column) {
            _ if column == cursor => (Ink::Rule, notation.pick("┃", "|")),
            Some(Flag::Error) => (Ink::Bad, notation.pick("✗", "X")),
            Some(Flag::Breakpoint) => (Ink::Bad, notation.pick("●", "*")),
            None => (Ink::Faint, levels[((depth - least) * 7).div_ceil(range)]),
        };
        line.push_cell(symbol, ink.into());
    }
    line
}
