//! Defines Mini-ML's states. A state is just a term, kept split as E[redex]. Each frame of E stands for one congruence
//! rule of the step's derivation.

use super::rules::Step;
use super::syntax::{Connective, Declaration, Form, Term, TermBinder};
use crate::lang::common::Operator;
use crate::machine::{Halt, OpenCalls, RuleMask, Shared, Stack};

#[derive(Clone)]
pub struct State {
    /// Either a value, which together with the top frame makes up the redex, or the redex itself.
    pub focus: Term,
    pub frames: Stack<Frame>,
    pub calls: OpenCalls<()>,
    /// The latest substitution. Looking up a name uses this, since there is no environment.
    pub latest_substitution: Option<LatestSubstitution>,
    /// How many tuples became values in the last step, and so had their frames removed from E.
    pub tuples_completed: usize,
}

/// The binder whose names the latest substitution replaced, and the term that they were bound to.
#[derive(Clone)]
pub struct LatestSubstitution {
    pub step: u64,
    pub binder: Shared<TermBinder>,
    pub term: Term,
}

const _: () = assert!(super::rules::STEPS.len() <= RuleMask::CAPACITY);

/// A frame of E: a term whose hole is the first child after the evaluated children in `held`.
#[derive(Clone)]
pub struct Frame {
    pub term: Term,
    pub held: HeldValues,
    pub rule: Step,
    /// The congruence rules of the frames outside this one.
    pub outer_rules: RuleMask,
}

/// The values of the children that come before a frame's hole.
#[derive(Clone)]
pub enum HeldValues {
    Nothing,
    First(Term),
    /// The evaluated parts of a tuple.
    Parts(Shared<Stack<Term>>),
}

/// A term to which no congruence rule applies, taken apart. Each `v` is a value.
#[derive(Clone, Copy)]
pub enum Redex<'a> {
    Operation {
        operator: Operator,
        v1: &'a Term,
        v2: &'a Term,
    },
    Negation {
        v: &'a Term,
    },
    Logic {
        connective: Connective,
        v: &'a Term,
        t: &'a Term,
    },
    If {
        v: &'a Term,
        t1: &'a Term,
        t2: &'a Term,
    },
    /// An application. Under call by value, `t2` is a value too.
    Apply {
        v1: &'a Term,
        t2: &'a Term,
    },
    /// A `let`. `t1` is a value, unless it is bound by name.
    Let {
        declaration: Declaration,
        binder: &'a Shared<TermBinder>,
        t1: &'a Term,
        t2: &'a Term,
    },
    Variable,
}

impl Frame {
    #[inline(always)]
    pub fn rules(&self) -> RuleMask {
        self.outer_rules.with(self.rule.id())
    }

    /// The index of the child that is the hole.
    pub fn hole(&self) -> usize {
        match &self.held {
            HeldValues::Nothing => 0,
            HeldValues::First(_) => 1,
            HeldValues::Parts(parts) => parts.len(),
        }
    }

    pub fn filled(&self, inner: Term) -> Term {
        match &self.held {
            HeldValues::Nothing => self.term.with_children([inner]),
            HeldValues::First(first) => self.term.with_children([first.clone(), inner]),
            HeldValues::Parts(parts) => self.term.with_children(parts.to_vec().into_iter().chain([inner])),
        }
    }

    /// Stores the value of the child in the hole, and moves the hole to the next child.
    #[inline(always)]
    pub fn hold(&mut self, value: Term) {
        match &mut self.held {
            HeldValues::Parts(parts) => parts.make_mut().push(value),
            held @ (HeldValues::Nothing | HeldValues::First(_)) => *held = HeldValues::First(value),
        }
    }

    /// Returns the tuple value that this frame makes, given the value of its last part.
    pub fn completed(&self, last: Term, step: u64) -> Term {
        self.filled(last).form.clone().into_term(self.term.span, step)
    }
}

impl HeldValues {
    #[inline(always)]
    pub fn empty_for(form: &Form) -> Self {
        if let Form::Tuple(_) = form { Self::Parts(Shared::new(Stack::default())) } else { Self::Nothing }
    }
}

impl State {
    /// Returns the redex, taken apart, and the term that it came from, whose children are not yet evaluated.
    #[inline(always)]
    pub fn redex_parts(&self) -> Result<(Redex<'_>, &Term), Halt> {
        let (term, first, second) = match self.redex_frame() {
            Some(Frame { term, held: HeldValues::First(held), .. }) => (term, Some(held), Some(&self.focus)),
            Some(Frame { term, held: HeldValues::Nothing | HeldValues::Parts(_), .. }) => {
                (term, Some(&self.focus), None)
            }
            None => (&self.focus, None, None),
        };
        let redex = match &term.form {
            &Form::Operation(operator, [ref t1, ref t2]) => {
                Redex::Operation { operator, v1: first.unwrap_or(t1), v2: second.unwrap_or(t2) }
            }
            Form::Negation([t]) => Redex::Negation { v: first.unwrap_or(t) },
            &Form::Logic(connective, [ref t1, ref t]) => Redex::Logic { connective, v: first.unwrap_or(t1), t },
            Form::If([t, t1, t2]) => Redex::If { v: first.unwrap_or(t), t1, t2 },
            Form::Apply([t1, t2]) => Redex::Apply { v1: first.unwrap_or(t1), t2: second.unwrap_or(t2) },
            &Form::Let(declaration, ref binder, [ref t1, ref t2]) => {
                Redex::Let { declaration, binder, t1: first.unwrap_or(t1), t2 }
            }
            Form::Free(_) => Redex::Variable,
            Form::Scalar(_) | Form::Function(..) | Form::Tuple(_) => return Err(Halt::Finished),
            Form::Bound(..) | Form::Annotated(..) => return Err(Halt::Fault("a term is open, or annotated")),
        };
        Ok((redex, term))
    }

    /// Records what the redex binds, and opens a call if the redex is an application.
    #[inline(always)]
    pub fn record_binding(&mut self, step: u64) -> Result<(), Halt> {
        match self.redex_parts()?.0 {
            Redex::Apply { v1, t2 } => {
                let binder = v1.form.binder().ok_or(Halt::Fault("what was applied is no function"))?;
                self.latest_substitution = Some(LatestSubstitution { step, binder: binder.clone(), term: t2.clone() });
                self.calls.begin(self.frames.len() - 1, ());
            }
            Redex::Let { binder, t1, .. } => {
                self.latest_substitution = Some(LatestSubstitution { step, binder: binder.clone(), term: t1.clone() });
            }
            Redex::Operation { .. }
            | Redex::Negation { .. }
            | Redex::Logic { .. }
            | Redex::If { .. }
            | Redex::Variable => {}
        }
        Ok(())
    }

    #[inline(always)]
    pub fn redex_frame(&self) -> Option<&Frame> {
        self.frames.top().filter(|_| self.focus.is_value())
    }

    /// Returns the redex, or the final value once the run has finished.
    pub fn redex(&self) -> Term {
        self.redex_frame().map_or_else(|| self.focus.clone(), |frame| frame.filled(self.focus.clone()))
    }

    /// Returns the frames of E, innermost first, leaving out the first `skipped`.
    pub fn evaluation_context(&self, skipped: usize) -> impl Iterator<Item = &Frame> {
        self.frames.iter_from(skipped + usize::from(self.redex_frame().is_some()))
    }

    pub fn depth(&self) -> usize {
        self.frames.len() - usize::from(self.redex_frame().is_some())
    }

    pub fn result(&self) -> Option<&Term> {
        (self.focus.is_value() && self.frames.top().is_none()).then_some(&self.focus)
    }

    pub fn whole(&self) -> Term {
        self.frames.iter().fold(self.focus.clone(), |inner, frame| frame.filled(inner))
    }
}
