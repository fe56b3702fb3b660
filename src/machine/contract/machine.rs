//! Defines [`Machine`], the trait that a language implements to take steps, and the types that its methods use.

use super::{Limit, Rule, RuleId, RuleSet, Value};
use crate::source::{Diagnostic, Span};

/// An abstract machine loaded with one program. Both the machine and its states clone in O(1).
pub trait Machine: Clone + 'static {
    type State: Clone;
    type Value: Value;

    /// The number of steps between the timeline's checkpoints. A machine whose states share little memory sets it
    /// higher.
    const CHECKPOINT_SPACING: u64 = 4096;

    /// Returns the rules whose ids [`Machine::step`] returns, in the order of the text that defines the language.
    fn rules(&self) -> &'static [Rule];

    fn start(&self) -> Self::State;

    /// Takes one step in amortised O(1), charges any further work to `tick`, and formats nothing. After a [`Halt`] the
    /// state may be half changed, so the caller throws it away.
    fn step(&self, state: &mut Self::State, tick: &mut Tick) -> Result<RuleId, Halt>;

    /// Returns the depth that the header and the timeline show.
    fn depth(&self, state: &Self::State) -> usize;

    /// Returns how many calls have begun and not yet ended.
    fn open_calls(&self, state: &Self::State) -> usize;

    /// Returns whether the `statement` grain stops before the next step.
    fn is_at_statement(&self, state: &Self::State) -> bool;

    /// Returns the span of source that the redex came from.
    fn redex_span(&self, state: &Self::State) -> Option<Span>;

    /// Returns a fingerprint that differs between neighbouring states exactly when the environment, store or output
    /// does.
    fn fingerprint(&self, state: &Self::State) -> Fingerprint;

    /// Returns the value that a name has in this state.
    fn value_of(&self, state: &Self::State, name: &str) -> Option<Self::Value>;

    /// Returns how many steps a run by substitution would have taken to reach this state. Only an environment machine
    /// that can run beside substitution keeps this count.
    fn reductions(&self, _state: &Self::State) -> Option<u64> {
        None
    }

    /// Adds to `rules` the congruence rules under which the next step happens.
    fn add_congruences(&self, _state: &Self::State, _rules: &mut RuleSet) {}

    fn check(&self) -> &Check;
}

/// The reason why a machine takes no step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The state is a result: a value, or an error that the language defines.
    Finished,
    /// The state is not a result, and yet no rule applies.
    Stuck,
    Limit(Limit),
    /// No run should reach this state, so mapsto has a bug. The text says what is wrong with the state.
    Fault(&'static str),
}

impl Halt {
    /// Returns whether the program ends here by its language's rules, rather than because mapsto cannot go on.
    pub fn is_program_outcome(self) -> bool {
        matches!(self, Self::Finished | Self::Stuck)
    }
}

/// The number and the cost of the step that is being taken.
pub struct Tick {
    /// The number of the state that the step leads to. Values record it as their origin.
    pub step: u64,
    /// The work done beyond that of an ordinary step, in units of about one ordinary step.
    pub work: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint(pub [u64; 3]);

/// The result of a language's static check.
#[derive(Clone, Debug)]
pub enum Check {
    /// The language checks nothing beyond syntax.
    SyntaxOnly,
    /// The program passed. The text is its type, or `well-formed`.
    Passed(String),
    /// The program failed. The text is the language's word for such programs, such as `ill-typed`.
    Failed(&'static str, Diagnostic),
    GaveUp(Diagnostic),
}
