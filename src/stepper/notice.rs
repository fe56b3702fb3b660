//! Defines what a move of the stepper has to report, as data. The user interface chooses the words, and any key to
//! suggest.

use super::breakpoint_set::Breakpoint;
use crate::machine::{Direction, Rule};
use crate::source::{Diagnostic, Span};
use crate::view::Line;

pub enum Notice {
    AtLastState,
    NotInACall,
    NothingToSearchFor,
    NoJumpToReturnFrom,
    NoChange(Direction),
    NoMatch(Direction),
    Interrupted {
        at: u64,
    },
    /// The next step raises an error that the language defines.
    BeforeError(&'static Rule),
    AtRule(&'static Rule),
    /// The move stopped at a breakpoint on a line, or at a watch.
    AtLineOrWatch,
    /// The run never stops at these breakpoints.
    Unreached(Vec<Breakpoint>),
    /// The next step made this value.
    ValueMade(Line),
    /// The next step did something else to this value, which the language's verb names.
    ValueAffected {
        value: Line,
        verb: &'static str,
    },
    /// No step made this value, since it is written in the source at this span.
    ValueInSource(Line, Span),
    NotAValue,
    /// The program runs, but probably does not mean what its writer meant.
    Warning(Diagnostic),
}
