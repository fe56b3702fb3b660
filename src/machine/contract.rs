//! The two traits that a language implements: [`Machine`] to take steps, and [`View`] to talk about them.

use super::{Limit, Operand, Recurrence, Rule, RuleId, RuleSet, Verdict};
use crate::source::{Diagnostic, Span};
use crate::view::{Budget, Definition, Derivation, Doc, Label, Line, Medium, Pane, Part, Rival};

/// One program, ready to run. Both it and its states clone in O(1).
pub trait Machine: Clone + 'static {
    type State: Clone;

    /// The rules that [`Machine::step`] names, in its text's order.
    const RULES: &'static [Rule];

    fn start(&self) -> Self::State;

    /// Takes one step in amortised O(1), charging anything more to `tick`, and formats nothing.
    /// After a [`Halt`] the state may be half changed; the caller throws it away.
    fn step(&self, state: &mut Self::State, tick: &mut Tick) -> Result<RuleId, Halt>;

    /// The depth that the header and the timeline show.
    fn depth(&self, state: &Self::State) -> usize;

    /// How many calls have begun and not yet ended.
    fn calls(&self, state: &Self::State) -> usize;

    /// Where the redex came from.
    fn place(&self, state: &Self::State) -> Option<Span>;

    /// Differs between neighbouring states just when the environment, store or output does.
    fn fingerprint(&self, state: &Self::State) -> Fingerprint;

    /// The congruence rules under which the next step happens.
    fn congruences(&self, _state: &Self::State) -> RuleSet {
        RuleSet::default()
    }

    fn check(&self) -> &Check;

    fn derive(&self, _judgement: Judgement, _limit: usize) -> Option<Derivation> {
        None
    }
}

/// Why a machine takes no step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The run is over or stuck; the verdict tells which.
    NoRule,
    Limit(Limit),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    Evaluation,
    Typing,
}

/// A state with the steps on either side of it, which is all that a view may depend on.
pub struct Moment<M: Machine> {
    pub machine: M,
    pub step: u64,
    pub state: M::State,
    pub previous: Option<(RuleId, M::State)>,
    pub next: Option<(RuleId, M::State)>,
    /// Decides how much its words spell out.
    pub medium: Medium,
}

impl<M: Machine> Moment<M> {
    pub fn last_rule<R: TryFrom<RuleId>>(&self) -> Option<R> {
        R::try_from(self.previous.as_ref()?.0).ok()
    }

    pub fn next_rule<R: TryFrom<RuleId>>(&self) -> Option<R> {
        R::try_from(self.next.as_ref()?.0).ok()
    }

    pub fn before(&self) -> Option<&M::State> {
        self.previous.as_ref().map(|(_, state)| state)
    }

    /// The next state, or this one if there is none.
    pub fn after(&self) -> &M::State {
        self.next.as_ref().map_or(&self.state, |(_, state)| state)
    }
}

/// The words and panes for one [`Moment`].
pub trait View {
    fn print(&self, part: Part, budget: Budget) -> Doc;

    /// Every pane of the language's layout but Source.
    fn panes(&self, budget: Budget) -> Vec<Pane>;

    /// What the next step does, in one sentence with its own values.
    fn sentence(&self) -> Line;

    /// The schema that the next step instantiates, if that is one of its rule's other cases.
    fn other_case(&self) -> Option<&'static str> {
        None
    }

    /// Asked only of a state that takes no step.
    fn verdict(&self) -> Verdict;

    /// The text of the result, if this state is one.
    fn result(&self) -> Option<String>;

    /// The values that the redex works on, or that the run ended with, from left to right.
    fn operands(&self) -> Vec<Operand>;

    /// What a name stands for here.
    fn look_up(&self, name: &str) -> Option<Line>;

    fn rivals(&self) -> Vec<Rival>;

    /// What a label stands for, if this state or the next holds it. A handout defines each that it cites.
    fn define(&self, _label: Label) -> Option<Definition> {
        None
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }

    /// The congruence rules of the step that led here, outermost first, in a language that has them.
    fn via(&self) -> Option<Vec<&'static str>> {
        None
    }

    /// How the program is being run, where there is a choice.
    fn manner(&self) -> Option<&'static str> {
        None
    }

    /// Whether the code is the redex and nothing more, so that a quiz cannot show it and ask for the redex.
    fn code_is_redex(&self) -> bool {
        false
    }

    /// The proof that the run never ends, if it has been given by this step.
    fn recurrence(&self) -> Option<Recurrence> {
        None
    }

    /// What may have kept the run from ending, should a limit stop it here.
    fn hint_at_limit(&self) -> Option<Line> {
        None
    }

    /// A special word for a student who expected `_rule` next.
    fn objection(&self, _rule: RuleId) -> Option<Line> {
        None
    }

    /// Whether `_text` is this state's term, in a language whose states are programs.
    fn is_term(&self, _text: &str) -> Option<Result<bool, Diagnostic>> {
        None
    }

    /// Terms that a student might take for the next one.
    fn wrong_terms(&self) -> Vec<Rival> {
        Vec::new()
    }

    fn typing(&self) -> Option<Derivation> {
        None
    }
}
