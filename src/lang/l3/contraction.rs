//! The next step, as the term that it puts in the place of the redex.

use super::machine::{L3, block_and_body};
use super::phrases::Phrases;
use super::rules::Step;
use super::state::{Focus, Frame};
use super::substitute::Renaming;
use super::term::Term;
use crate::lang::common::listed;
use crate::machine::StepContext;
use crate::view::{Line, say};

pub struct Contraction {
    pub term: Term,
    /// The body that it was made from, if by substitution.
    pub substituted_body: Option<Term>,
    pub renamings: Vec<Renaming>,
}

impl Contraction {
    /// There is none for a step that fails or that ends one of the program's expressions.
    pub fn of_next_step(context: &StepContext<L3>) -> Option<Self> {
        let (state, after, redex) = (&context.state, context.next_state(), context.state.redex());
        let term = match (context.next_rule()?, &state.focus) {
            (Step::Failure | Step::Define | Step::Letrec, _) | (Step::Next, Focus::Value(_)) => return None,
            (Step::Call | Step::Let, _) if state.mode.substitutes() => return Self::by_substitution(context),
            (Step::Call | Step::Let | Step::LetrecStore, _) => context.next_binder()?.parts.last()?.clone(),
            (Step::IfTrue, _) => redex.parts.get(1)?.clone(),
            (Step::IfFalse, _) => redex.parts.get(2)?.clone(),
            (Step::Next, _) => match &*redex.parts {
                [_, last] => last.clone(),
                parts => redex.with_parts(parts.get(1..)?.to_vec()),
            },
            (Step::Return | Step::Leave, _) => redex,
            (Step::Var | Step::Closure | Step::Apply | Step::Set, _) => match state.frames.top() {
                // It went on the stack of values where the redex's own parts were.
                Some(Frame::Compound(_)) => after.values.get(state.values.len() - state.ready_values().len())?.clone(),
                Some(Frame::SavedEnv { .. }) | None => after.redex(),
            },
        };
        Some(Self { term, substituted_body: None, renamings: Vec::new() })
    }

    fn by_substitution(context: &StepContext<L3>) -> Option<Self> {
        let binder = context.next_binder()?;
        let (block, body) = block_and_body(&binder)?;
        let bindings = context.next_bindings();
        let operands = bindings.iter().map(|(_, operand)| operand);
        let mut state = context.state.clone();
        state.values.pop_list(state.ready_values().len());
        let (term, renamings) = context.machine.substitute(&mut state, block, operands, body, &mut context.next_tick());
        Some(Self { term, substituted_body: Some(body.clone()), renamings })
    }

    pub fn phrase(context: &StepContext<L3>, phrases: &Phrases) -> Line {
        Self::of_next_step(context).map(|contraction| phrases.phrase(&contraction.term)).unwrap_or_default()
    }

    /// `a to a__1 and b to b__1`, if anything is renamed.
    pub fn describe_renamings(context: &StepContext<L3>) -> Option<Line> {
        let renamings = Self::of_next_step(context).map(|it| it.renamings).filter(|renamings| !renamings.is_empty())?;
        Some(listed(renamings.iter().map(|Renaming { from, to }| say!("{} to {}", from, to))))
    }
}
