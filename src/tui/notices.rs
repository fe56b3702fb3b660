//! Turns what the stepper reports into messages for the footer, which name the keys that the user may want next.
//! Where those keys are a list after the message, the list is marked as an aside, which a phone leaves out.

use super::keys::{Action, KEYS};
use crate::machine::Direction::{self, Back, Forward};
use crate::machine::{Grain, Operand, Rule};
use crate::source::printable;
use crate::stepper::{Breakpoint, JobProgress, Notice, Stepper};
use crate::view::{Line, Mark, Origin, TextKind, say};

const VALUE_WIDTH: usize = 24;
const OPERAND_WIDTH: usize = 16;

pub fn describe(notice: Notice, stepper: &Stepper) -> Line {
    let side = |direction: Direction| if direction == Forward { "after" } else { "before" };
    let back = KEYS.key_name(Action::Return);
    match notice {
        Notice::AtLastState => say!("This is the last state; {} goes to the first.", KEYS.key_name(Action::End(Back))),
        Notice::NotInACall => say!("This step is not inside a call."),
        Notice::NothingToSearchFor => say!("Type a rule's name, or some text of a redex, to search for."),
        Notice::NoJumpToReturnFrom => say!("There is no jump to return from."),
        Notice::NoChange(direction) => say!("Nothing changes {} this step.", side(direction)),
        Notice::NoMatch(direction) => say!("No match {} this step.", side(direction)),
        Notice::Interrupted { at } => say!("Interrupted; still at step {}.", at),
        Notice::BeforeError(rule) => say!("Stopped before the error: {} is next.", rule_name(rule)),
        Notice::AtRule(rule) => say!("Stopped at the breakpoint on {}.", rule_name(rule)),
        Notice::AtLineOrWatch => {
            say!("Stopped at a breakpoint or watch; {} goes on.", KEYS.key_name(Action::Continue(Forward)))
        }
        Notice::Unreached(marks) => {
            say!("Never reached in this run: {}.", Line::join(marks.into_iter().map(describe_unreached), "; "))
        }
        Notice::ValueMade(value) => {
            let keys = say!("  {}{}: back", operand_hints(stepper), back).marked(Mark::Aside);
            say!("This step made {}.{}", value.clipped(VALUE_WIDTH, "…"), keys)
        }
        Notice::ValueAffected { value, verb } => {
            let keys = say!("  {}: back", back).marked(Mark::Aside);
            say!("This step {} {}.{}", verb, value.clipped(VALUE_WIDTH, "…"), keys)
        }
        Notice::ValueInSource(value, span) => {
            let place = stepper.program.source.position(span.start()).to_string();
            say!("No step made {}: it is written in the program, at {}.", value, place)
        }
        Notice::NotAValue => say!("This row is not a value."),
        Notice::Warning(warning) => {
            say!("{} {}.", Line::new(TextKind::Bad, "Warning:"), Line::message(&warning.message))
        }
    }
}

pub fn describe_grain(grain: Grain) -> Line {
    say!(match grain {
        Grain::Rule => "A step is now one rule.",
        Grain::Statement => "A step now goes to the next statement, or to the next rule that does real work.",
        Grain::Call => "A step now goes to the next call or return.",
    })
}

pub fn describe_progress(progress: &JobProgress) -> Line {
    let doing = match *progress {
        JobProgress::Running { step } => say!("Running: step {}…", step),
        JobProgress::Searching { step } => say!("Searching: step {}…", step),
        JobProgress::CheckingBreakpoints => say!("Searching the whole run…"),
    };
    with_interrupt_hint(doing)
}

pub fn with_interrupt_hint(doing: Line) -> Line {
    say!("{}  {} interrupts", doing, KEYS.key_name(Action::Close))
}

pub fn describe_toggle(mark: &Breakpoint, is_set: bool) -> Line {
    let [on, back] = [Forward, Back].map(|direction| KEYS.key_name(Action::Continue(direction)));
    let watched = |name: &String| Line::new(TextKind::Name, name.clone());
    match (mark, is_set) {
        (Breakpoint::Line(line), true) => {
            say!("Breakpoint on line {}: {} and {} stop where a redex starts in it.", *line, on, back)
        }
        (Breakpoint::Line(line), false) => say!("Removed the breakpoint on line {}.", *line),
        (Breakpoint::Rule(_, rule), true) => {
            say!("Breakpoint on {}: {} and {} stop where it is about to fire.", rule_name(rule), on, back)
        }
        (Breakpoint::Rule(_, rule), false) => say!("Removed the breakpoint on {}.", rule_name(rule)),
        (Breakpoint::Watch(name), true) => say!("Watching {}; {} continues until it changes.", watched(name), on),
        (Breakpoint::Watch(name), false) => say!("No longer watching {}.", watched(name)),
    }
}

fn rule_name(rule: &Rule) -> Line {
    Line::new(TextKind::Rule, rule.name)
}

fn describe_unreached(mark: Breakpoint) -> Line {
    match mark {
        Breakpoint::Line(line) => say!("line {}, where no redex starts", line),
        Breakpoint::Rule(_, rule) => rule_name(rule),
        Breakpoint::Watch(name) => say!("a value for {}", Line::new(TextKind::Name, name)),
    }
}

/// Returns hints for the keys that ask why about the next step's first two operands, named as in the source.
fn operand_hints(stepper: &Stepper) -> Line {
    let source = &stepper.program.source;
    let name = |operand: &Operand| match operand.span {
        Some(span) => {
            let words: Vec<_> = source.slice(span).split_whitespace().take(OPERAND_WIDTH).collect();
            Line::new(TextKind::Name, printable(&words.join(" ")).into_owned()).clipped(OPERAND_WIDTH, "…")
        }
        None => operand.row.text.clone().clipped(OPERAND_WIDTH, "…"),
    };
    let operands = stepper.relevant_operands();
    // Two hints that would read alike are told apart by their places.
    let are_alike = matches!(&operands[..], [a, b, ..] if name(a).to_string() == name(b).to_string());
    let ask = |(count, operand): (&'static str, &Operand)| {
        let place = match (operand.span, &operand.row.value) {
            _ if !are_alike => Line::default(),
            (Some(span), _) => say!(" at {}", source.position(span.start()).to_string()),
            (None, Some((_, Origin::Step(made)))) => say!(" from step {}", made.saturating_sub(1)),
            (None, _) => Line::default(),
        };
        say!("{}{}: why {}{}?  ", count, KEYS.key_name(Action::Why), name(operand), place)
    };
    Line::join(["", "2"].into_iter().zip(&operands).map(ask), "")
}
