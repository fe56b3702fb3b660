//! The next step, as the term that it puts in the place of the redex.

use super::machine::{L3, block_and_body};
use super::rules::Step;
use super::state::{Focus, Frame};
use super::substitute::Renaming;
use super::term::Term;
use super::words::Words;
use crate::lang::common::listed;
use crate::machine::StepContext;
use crate::view::{Line, say};

pub struct Contraction {
    pub term: Term,
    /// The body that it was made from, if by substitution.
    pub template: Option<Term>,
    pub renamings: Vec<Renaming>,
}

impl Contraction {
    /// There is none for a step that fails or that ends one of the program's expressions.
    pub fn of(moment: &StepContext<L3>) -> Option<Self> {
        let (state, after, redex) = (&moment.state, moment.next_state(), moment.state.redex());
        let term = match (moment.next_rule()?, &state.focus) {
            (Step::Failure | Step::Define | Step::Letrec, _) | (Step::Next, Focus::Value(_)) => return None,
            (Step::Call | Step::Let, _) if state.way.substitutes() => return Self::by_substitution(moment),
            (Step::Call | Step::Let | Step::LetrecStore, _) => moment.binder()?.parts.last()?.clone(),
            (Step::IfTrue, _) => redex.parts.get(1)?.clone(),
            (Step::IfFalse, _) => redex.parts.get(2)?.clone(),
            (Step::Next, _) => match &*redex.parts {
                [_, last] => last.clone(),
                parts => redex.with_parts(parts.get(1..)?.to_vec()),
            },
            (Step::Return | Step::Leave, _) => redex,
            (Step::Var | Step::Closure | Step::Apply | Step::Set, _) => match state.frames.top() {
                // It went on the stack of values where the redex's own parts were.
                Some(Frame::Inside(_)) => after.values.get(state.values.len() - state.ready_values().len())?.clone(),
                Some(Frame::Saved { .. }) | None => after.redex(),
            },
        };
        Some(Self { term, template: None, renamings: Vec::new() })
    }

    fn by_substitution(moment: &StepContext<L3>) -> Option<Self> {
        let binder = moment.binder()?;
        let (block, body) = block_and_body(&binder)?;
        let bindings = moment.bindings();
        let operands = bindings.iter().map(|(_, operand)| operand);
        let mut state = moment.state.clone();
        state.values.pop_list(state.ready_values().len());
        let (term, renamings) = moment.machine.substitute(&mut state, block, operands, body, &mut moment.tick());
        Some(Self { term, template: Some(body.clone()), renamings })
    }

    pub fn phrase(moment: &StepContext<L3>, words: &Words) -> Line {
        Self::of(moment).map(|contraction| words.phrase(&contraction.term)).unwrap_or_default()
    }

    /// `a to a__1 and b to b__1`, if anything is renamed.
    pub fn renamed(moment: &StepContext<L3>) -> Option<Line> {
        let renamings = Self::of(moment).map(|it| it.renamings).filter(|renamings| !renamings.is_empty())?;
        Some(listed(renamings.iter().map(|Renaming { from, to }| say!("{} to {}", from, to))))
    }
}
