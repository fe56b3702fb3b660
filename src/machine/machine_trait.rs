//! The trait that a language implements to take steps.

use super::{Limit, Profile, Rule, RuleId, RuleSet, Value};
use crate::source::{Diagnostic, Span};

/// One program, ready to run. Both it and its states clone in O(1).
pub trait Machine: Clone + 'static {
    type State: Clone;
    type Value: Value;

    /// The rules that [`Machine::step`] names, in its text's order.
    const RULES: &'static [Rule];

    /// How many steps apart its states are kept. A machine whose states share little keeps fewer.
    const CHECKPOINT_SPACING: u64 = 4096;

    fn profile(&self) -> &'static Profile;

    fn start(&self) -> Self::State;

    /// Takes one step in amortised O(1), charging anything more to `tick`, and formats nothing.
    /// After a [`Halt`] the state may be half changed; the caller throws it away.
    fn step(&self, state: &mut Self::State, tick: &mut Tick) -> Result<RuleId, Halt>;

    /// The depth that the header and the timeline show.
    fn depth(&self, state: &Self::State) -> usize;

    /// How many calls have begun and not yet ended.
    fn open_calls(&self, state: &Self::State) -> usize;

    /// Whether the next step is one that the grain of statements stops before.
    fn is_at_statement(&self, state: &Self::State) -> bool;

    /// Where the redex came from.
    fn redex_span(&self, state: &Self::State) -> Option<Span>;

    /// Differs between neighbouring states just when the environment, store or output does.
    fn fingerprint(&self, state: &Self::State) -> Fingerprint;

    /// What a name stands for.
    fn value_of(&self, state: &Self::State, name: &str) -> Option<Self::Value>;

    /// The congruence rules under which the next step happens.
    fn congruences(&self, _state: &Self::State) -> RuleSet {
        RuleSet::default()
    }

    /// In an environment machine that can run beside substitution: how many steps that would have taken by now.
    fn reductions(&self, _state: &Self::State) -> Option<u64> {
        None
    }

    fn check(&self) -> &Check;
}

/// Why a machine takes no step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The state is a result: a value, or an error that the language defines.
    Finished,
    /// It is no result, and yet no rule applies.
    Stuck,
    Limit(Limit),
    /// The state is one that no run should come to, which is a bug of ours. With what is wrong with it.
    Fault(&'static str),
}

impl Halt {
    /// Whether the program ends here by its language's rules, rather than because mapsto cannot go on.
    pub fn is_program_outcome(self) -> bool {
        matches!(self, Self::Finished | Self::Stuck)
    }
}

/// The step being taken.
pub struct Tick {
    /// The number of the state that it leads to. Values record it as their origin.
    pub step: u64,
    /// Work beyond that of an ordinary step, in units of about one ordinary step.
    pub work: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint(pub [u64; 3]);

/// The result of a language's static check.
#[derive(Clone, Debug)]
pub enum Check {
    /// The language checks nothing beyond syntax.
    SyntaxOnly,
    /// With the type, or `well-formed`.
    Passed(String),
    /// With a word for such programs, such as `ill-typed`.
    Failed(&'static str, Diagnostic),
    GaveUp(Diagnostic),
}
