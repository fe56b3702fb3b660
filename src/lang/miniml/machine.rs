//! The one-step rules of Figure 1.
//!
//! A state is just a term, kept split as E[redex]. Each frame of E stands for one congruence rule of
//! the step's derivation, and [`contract`] holds the axioms. Moving to the next redex is not a step.

use std::cell::OnceCell;
use std::rc::Rc;

use super::check;
use super::rules::{STEPS, Step};
use super::substitute::{Renaming, Substitution};
use super::syntax::{Binder, Form, Syntax, Term};
use crate::lang::common::{Int, Operator, Rounding, Scalar, TypeErrors};
use crate::machine::{
    Check, Fingerprint, Halt, Machine, OpenCalls, Profile, Recurrence, Rule, RuleId, RuleSet, Stack, Tick,
};
use crate::machine::{Shared, Strategy};
use crate::source::Span;

#[derive(Clone)]
pub struct MiniMl {
    pub syntax: Rc<Syntax>,
    pub strategy: Strategy,
    check: Rc<OnceCell<Check>>,
    pub type_errors: Rc<OnceCell<TypeErrors>>,
    pub recurrence: Rc<OnceCell<Option<Recurrence>>>,
}

#[derive(Clone)]
pub struct State {
    /// A value, which with the top frame makes up the redex; or else the redex itself.
    pub focus: Term,
    pub frames: Stack<Frame>,
    calls: OpenCalls,
    /// The latest substitution, which is the nearest thing to an environment: its step, and what it put for which name.
    pub substituted: Option<(u64, Shared<Binder>, Term)>,
}

/// A term with a hole for its first child, or for its second once the first is the value `held`.
#[derive(Clone)]
pub struct Frame {
    pub term: Term,
    pub held: Option<Term>,
    /// The congruence rules of the frames outside this one.
    outer_rules: RuleSet,
}

/// What an axiom makes of a redex.
pub struct Contraction {
    pub rule: Step,
    pub term: Term,
    pub renamings: Vec<Renaming>,
}

/// The axioms. `redex` lends its shape, and `first` and `second` are its first two children as they
/// are now. `whole` gives the pieces of the whole term, should a fresh name be needed.
#[inline]
pub fn contract(
    redex: &Term,
    (first, second): (&Term, Option<&Term>),
    strategy: Strategy,
    tick: &mut Tick,
    whole: &dyn Fn() -> Vec<Term>,
) -> Result<Contraction, Halt> {
    let by_name = strategy == Strategy::Name;
    let plain = |rule, term| Ok(Contraction { rule, term, renamings: Vec::new() });
    let primop = |operator: Operator, a: &Int, b: &Int, tick: &mut Tick| {
        let result = operator.apply(a, b, Rounding::TowardZero, tick)?.ok_or(Halt::NoRule)?;
        plain(Step::OpVal, Form::Scalar(result).at(redex.span, tick.step))
    };
    let substitute = |rule, function, argument, body, tick| {
        let (term, renamings) = Substitution::new(function, argument, tick, whole).into(body);
        Ok(Contraction { rule, term, renamings })
    };
    match (&redex.form, &first.form, second) {
        (Form::Operation(operator, _), Form::Scalar(Scalar::Int(a)), Some(second)) => match &second.form {
            Form::Scalar(Scalar::Int(b)) => primop(*operator, a, b, tick),
            _ => Err(Halt::NoRule),
        },
        (Form::Negation(_), Form::Scalar(Scalar::Int(a)), _) => primop(Operator::Sub, &Int::ZERO, a, tick),
        (Form::If([_, yes, _]), Form::Scalar(Scalar::Bool(true)), _) => plain(Step::IfTrue, yes.clone()),
        (Form::If([_, _, no]), Form::Scalar(Scalar::Bool(false)), _) => plain(Step::IfFalse, no.clone()),
        (Form::Apply(_), Form::Function(binder, [body]), Some(argument)) => {
            let by_value = if binder.function.is_some() { Step::AppVv } else { Step::AppFn };
            substitute(if by_name { Step::AppN } else { by_value }, first, argument, body, tick)
        }
        (Form::Let(_, [_, body]), ..) => {
            substitute(if by_name { Step::LetN } else { Step::LetV }, first, first, body, tick)
        }
        _ => Err(Halt::NoRule),
    }
}

/// How many of a term's children, from the left, must be values before an axiom applies to it.
#[inline]
pub fn strict_children(form: &Form, strategy: Strategy) -> usize {
    match (form, strategy) {
        (Form::Operation(..), _) | (Form::Apply(_), Strategy::Value) => 2,
        (Form::Negation(_) | Form::If(_) | Form::Apply(_), _) | (Form::Let(..), Strategy::Value) => 1,
        _ => 0,
    }
}

impl MiniMl {
    pub fn new(syntax: Syntax, strategy: Option<Strategy>) -> Self {
        let strategy = strategy.or(syntax.strategy).unwrap_or_default();
        Self {
            syntax: Rc::new(syntax),
            strategy,
            check: Rc::default(),
            type_errors: Rc::default(),
            recurrence: Rc::default(),
        }
    }

    /// The congruence rules, read as a search: puts `term` in the hole and moves to the next redex.
    #[inline(always)]
    fn refocus(&self, state: &mut State, mut term: Term) {
        loop {
            if term.is_value() {
                state.calls.resume(state.frames.len());
                let wants_more =
                    |top: &&mut Frame| top.held.is_none() && strict_children(&top.term.form, self.strategy) == 2;
                let Some(top) = state.frames.top_mut().filter(wants_more) else { break };
                let second = top.term.form.children()[1].clone();
                top.held = Some(std::mem::replace(&mut term, second));
            } else if strict_children(&term.form, self.strategy) > 0 {
                let outer_rules = state.frames.top().map(Frame::rules).unwrap_or_default();
                let first = term.form.children()[0].clone();
                let parent = std::mem::replace(&mut term, first);
                state.frames.push(Frame { term: parent, held: None, outer_rules });
            } else {
                break;
            }
        }
        state.focus = term;
    }
}

impl Frame {
    #[inline(always)]
    pub fn rule(&self) -> Step {
        match (&self.term.form, &self.held) {
            (Form::If(_), _) => Step::If,
            (Form::Apply(_), None) => Step::App,
            (Form::Apply(_), Some(_)) => Step::AppVt,
            (Form::Let(..), _) => Step::Let,
            _ => Step::OpArg,
        }
    }

    #[inline(always)]
    fn rules(&self) -> RuleSet {
        self.outer_rules.with(self.rule().into())
    }

    /// The index of the child that is the hole.
    pub fn hole(&self) -> usize {
        self.held.is_some().into()
    }

    pub fn filled(&self, inner: Term) -> Term {
        self.term.with_children(self.held.clone().into_iter().chain([inner]))
    }
}

impl State {
    fn redex_frame(&self) -> Option<&Frame> {
        self.frames.top().filter(|_| self.focus.is_value())
    }

    /// The redex; or the value, once there is nothing else.
    pub fn redex(&self) -> Term {
        self.redex_frame().map_or_else(|| self.focus.clone(), |frame| frame.filled(self.focus.clone()))
    }

    /// The frames of E from the inside out, passing over the first `skipped`.
    pub fn context(&self, skipped: usize) -> impl Iterator<Item = &Frame> {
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

impl Machine for MiniMl {
    type State = State;
    type Value = Term;

    const RULES: &'static [Rule] = STEPS;

    fn profile(&self) -> &'static Profile {
        super::LANGUAGE.machine(Some(self.strategy))
    }

    fn start(&self) -> State {
        let term = &self.syntax.erased;
        let mut state =
            State { focus: term.clone(), frames: Stack::default(), calls: OpenCalls::default(), substituted: None };
        self.refocus(&mut state, term.clone());
        state
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let (redex, first, second) = match state.redex_frame() {
            Some(Frame { term, held: Some(held), .. }) => (term, held, Some(&state.focus)),
            Some(Frame { term, .. }) => (term, &state.focus, term.form.children().get(1)),
            None if state.focus.is_value() => return Err(Halt::NoRule),
            None => (&state.focus, state.focus.form.children().first().ok_or(Halt::NoRule)?, None),
        };
        let Contraction { rule, term, .. } =
            contract(redex, (first, second), self.strategy, tick, &|| vec![state.whole()])?;
        match (&redex.form, &first.form, second) {
            (Form::Apply(_), Form::Function(binder, _), Some(argument)) => {
                state.substituted = Some((tick.step, binder.clone(), argument.clone()));
                state.calls.begin(state.frames.len() - 1);
            }
            (Form::Let(binder, _), ..) => state.substituted = Some((tick.step, binder.clone(), first.clone())),
            _ => {}
        }
        if state.focus.is_value() {
            state.frames.pop();
        }
        self.refocus(state, term);
        Ok(rule.into())
    }

    #[inline(always)]
    fn depth(&self, state: &State) -> usize {
        state.depth()
    }

    fn calls(&self, state: &State) -> usize {
        state.calls.count()
    }

    fn place(&self, state: &State) -> Option<Span> {
        state.result().is_none().then(|| state.redex_frame().map_or(&state.focus, |frame| &frame.term).span)
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.substituted.as_ref().map_or(0, |(step, ..)| *step), 0, 0])
    }

    #[inline(always)]
    fn congruences(&self, state: &State) -> RuleSet {
        state
            .frames
            .top()
            .map(|top| if state.focus.is_value() { top.outer_rules } else { top.rules() })
            .unwrap_or_default()
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Term> {
        let (_, binder, term) = state.substituted.as_ref()?;
        (binder.variable.as_str() == name).then(|| term.clone())
    }

    fn check(&self) -> &Check {
        self.check.get_or_init(|| check::check(&self.syntax.annotated))
    }
}
