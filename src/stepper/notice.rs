//! What a move has to report, as data. How to word it, and which key goes on from there, is for an interface to say.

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
    /// The next step makes the language's own error.
    BeforeError(&'static Rule),
    AtRule(&'static Rule),
    /// At a breakpoint on a line, or a watch.
    AtLineOrWatch,
    /// The whole run never stops at these.
    Unreached(Vec<Breakpoint>),
    /// The next step made this value.
    ValueMade(Line),
    /// The next step froze this name.
    NameFrozen(Line),
    /// No step made this value, since the program has it here.
    ValueInSource(Line, Span),
    NotAValue,
    /// The program runs, but probably does not mean what its writer meant.
    Warning(Diagnostic),
}
