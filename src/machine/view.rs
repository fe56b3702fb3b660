//! The trait that a language implements to talk about its states.

use super::{Effect, LanguageQuestion, Machine, Operand, Recurrence, RuleId, Run, Timeline, Verdict, Writable};
use crate::ast::Ast;
use crate::view::diagram::{Graph, GraphTarget};
use crate::view::{
    Budget, Derivation, Doc, Folding, Label, LabelDefinition, Line, Mark, Medium, Pane, PaneKey, QuizChoice, Term,
    TermPart, Zipper, say,
};

/// The words and panes for one [`Moment`].
pub trait View {
    fn print(&self, part: TermPart, budget: Budget) -> Doc;

    /// Every pane of the machine's layout but Source.
    fn panes(&self, budget: Budget) -> Vec<Pane>;

    /// The same, for the lecture view.
    fn lecture_panes(&self, budget: Budget) -> Vec<Pane>;

    /// What the next step does, in one sentence with its own values.
    fn sentence(&self) -> Line;

    /// What the next step does to the program, if it is more than bookkeeping.
    fn effects(&self) -> Vec<Effect>;

    /// The schema that the next step instantiates, if that is one of its rule's other cases.
    fn other_case(&self) -> Option<&'static str> {
        None
    }

    /// The values that the redex works on, or that the run ended with, from left to right.
    fn operands(&self) -> Vec<Operand>;

    /// What a name stands for here.
    fn look_up(&self, name: &str) -> Option<Line>;

    /// What a label stands for, if this state or the next holds it. A handout defines each that it cites.
    fn define(&self, _label: Label) -> Option<LabelDefinition> {
        None
    }

    /// The environments, closures and locations of this state, or of the one before. Substitution has none.
    fn graph(&self, _of: When, _purpose: GraphTarget) -> Option<Graph> {
        None
    }

    /// Where substitution would have put the value of the local variable that the next step looks up.
    fn position_of_lookup(&self) -> Option<SubtermPosition> {
        None
    }

    /// What a student might take for the redex, where the code has more than that.
    fn wrong_redexes(&self) -> Vec<QuizChoice> {
        Vec::new()
    }

    /// The panes that show what names stand for.
    fn panes_of_variables(&self) -> &'static [PaneKey] {
        &[PaneKey::ENVIRONMENT]
    }

    /// The panes of whatever else a statement can read, such as a store.
    fn panes_of_storage(&self) -> &'static [PaneKey] {
        &[]
    }

    /// The panes that it takes, besides the code, to tell what the next step is and what it gives.
    fn panes_deciding_the_step(&self) -> Vec<PaneKey> {
        Vec::new()
    }

    /// Whether the code itself has the name of the next rule, so that there is no point in asking for that.
    fn code_names_the_next_rule(&self) -> bool {
        false
    }

    /// Whether the panes show an environment as a chain of labelled frames. Otherwise it is one flat table, which
    /// has every name in scope, whatever boxes its diagram has.
    fn shows_a_chain_of_frames(&self) -> bool {
        false
    }

    /// What is worth asking here that is of this language alone.
    fn questions(&self) -> Vec<LanguageQuestion> {
        Vec::new()
    }

    /// Asked only of a state that is finished or stuck.
    fn verdict(&self) -> Verdict;

    /// Where the run has so far gone otherwise than a student has been taught to expect, though by its rules.
    fn caveat(&self) -> Option<Line> {
        None
    }

    /// What may have kept the run from ending, should a limit stop it here.
    fn hint_at_limit(&self) -> Option<Line> {
        None
    }

    fn run_result(&self) -> RunResult;

    /// The typing of this state, in a language with types.
    fn typing(&self) -> Option<Derivation> {
        None
    }

    fn terms(&self) -> Option<&dyn Terms> {
        None
    }

    /// Where a student may answer with the code, and not only with a rule's name.
    fn writable(&self) -> Option<&dyn Writable> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Before,
    Now,
}

/// What more can be said where each state is itself a program.
pub trait Terms {
    /// The whole term, with one part marked as substituted.
    fn print_marking(&self, position: SubtermPosition, budget: Budget) -> Doc;

    /// Terms that a student might take for the next one.
    fn wrong_terms(&self, budget: Budget) -> Vec<WrongTerm>;

    /// The folded names in this state's term and the next, and those that they use, the oldest first.
    fn folded_names(&self) -> Vec<FoldedName>;

    /// The congruence rules of the step that led here, outermost first.
    fn last_congruences(&self) -> Vec<&'static str>;

    /// The proof that the run never ends, if it has been given by this step.
    fn recurrence(&self) -> Option<Recurrence>;
}

/// A whole term that a student might take for the next one.
pub struct WrongTerm {
    pub tree: Ast,
    pub text: Line,
    pub reason: Line,
}

/// A part of one of the terms on the way from the whole term down to its redex.
#[derive(Clone, Copy)]
pub struct SubtermPosition {
    /// How many terms are around the part. With none, it is the whole.
    pub depth: usize,
    /// Which part of the innermost it is.
    pub index: usize,
}

impl SubtermPosition {
    /// The whole term with this part marked, from a zipper whose whole context has so many frames.
    pub fn print_marked<T: Term>(
        self,
        mut zipper: Zipper<T>,
        frames: usize,
        budget: Budget,
        substituted_part: fn(&mut T) -> &mut Option<usize>,
    ) -> Doc {
        if let Some(parent) = self.parent_term(&mut zipper, frames) {
            *substituted_part(parent) = Some(self.index);
        }
        let term = zipper.print(TermPart::Code, budget);
        if self.depth == 0 { term.marked(Mark::Substituted) } else { term }
    }

    /// The term that has it as a part.
    fn parent_term<T>(self, zipper: &mut Zipper<T>, frames: usize) -> Option<&mut T> {
        match (frames + 1).checked_sub(self.depth).filter(|_| self.depth > 0)? {
            0 => Some(&mut zipper.focus),
            level => zipper.frames.get_mut(level - 1),
        }
    }
}

pub struct FoldedName {
    /// No other function of the run has it.
    pub name: Line,
    pub function: Doc,
}

impl FoldedName {
    /// As in `f = fn x => x`.
    pub fn equation(self) -> Doc {
        Doc::from(say!("{} = ", self.name)).followed_by(self.function)
    }
}

/// What a run has given so far, in full.
#[derive(Default)]
pub struct RunResult {
    pub outputs: Vec<String>,
    /// The value or the error's name, in a state that is one.
    pub result: Option<String>,
    pub spelling: ResultSpelling,
}

/// Whose symbols a result is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ResultSpelling {
    /// Some may be ours, to be respelled where Unicode cannot go.
    #[default]
    Respellable,
    /// It is the user's own data, which is never respelled.
    Verbatim,
}

impl RunResult {
    pub fn without_output(result: Option<String>) -> Self {
        Self { result, ..Self::default() }
    }
}

/// A state with the steps on either side of it, which is all that a view may depend on.
pub struct StepContext<M: Machine> {
    pub machine: M,
    pub step: u64,
    pub state: M::State,
    pub previous: Option<(RuleId, M::State)>,
    pub next: Option<(RuleId, M::State)>,
    /// Decides how much its words spell out.
    pub medium: Medium,
    pub folding: Folding,
}

impl<M: Machine> StepContext<M> {
    pub fn last_rule<R: TryFrom<RuleId>>(&self) -> Option<R> {
        R::try_from(self.previous.as_ref()?.0).ok()
    }

    pub fn next_rule<R: TryFrom<RuleId>>(&self) -> Option<R> {
        R::try_from(self.next.as_ref()?.0).ok()
    }

    pub fn previous_state(&self) -> Option<&M::State> {
        self.previous.as_ref().map(|(_, state)| state)
    }

    pub fn state(&self, when: When) -> Option<&M::State> {
        if when == When::Now { Some(&self.state) } else { self.previous_state() }
    }

    /// The run that would go on from here, were `state` in the place of this one.
    pub fn run_from_state(&self, state: M::State) -> Box<dyn Run>
    where
        Self: View,
    {
        let mut run = Timeline::beginning_at(self.machine.clone(), self.step, state, super::DEFAULT_MAX_STEPS);
        run.set_folding(self.folding);
        Box::new(run)
    }

    /// The next state, or this one if there is none.
    pub fn next_state(&self) -> &M::State {
        self.next.as_ref().map_or(&self.state, |(_, state)| state)
    }
}
