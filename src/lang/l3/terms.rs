//! Implements [`Terms`] for runs by substitution, where each state is itself a term. It gives the quiz wrong terms that
//! a student might take for the next one, and detects a term that recurs, which proves that the run never ends.

use super::ast;
use super::atom::Atom;
use super::contraction::Contraction;
use super::eval_mode::EvalMode;
use super::machine::L3;
use super::phrases::Phrases;
use super::rules::Step;
use super::state::{Focus, State, plugged};
use super::substitution_panes::visible_terms;
use super::term::{Form, Term};
use crate::machine::{FoldedName, Machine, Recurrence, StepContext, SubtermPosition, Terms, Tick, Value, WrongTerm};
use crate::view::{Budget, Doc, Line, TermPart, say};

/// The search for a recurring term covers only this many states from the start, and only those with few frames.
const STATES_COMPARED: u64 = 200;
const FRAMES_COMPARED: usize = 16;

impl Terms for StepContext<L3> {
    fn print_marking(&self, position: SubtermPosition, budget: Budget) -> Doc {
        position
            .print_marked(self.zipper(budget), self.machine.depth(&self.state), budget, |term| &mut term.substituted)
    }

    fn wrong_terms(&self, budget: Budget) -> Vec<WrongTerm> {
        let (Some(Contraction { term, body_before_substitution, .. }), phrases) =
            (Contraction::of_next_step(self), Phrases::new(self))
        else {
            return Vec::new();
        };
        let in_context = |(mistake, reason): (Term, Line)| {
            let whole = self.state.evaluation_context().fold(mistake.clone(), |inner, frame| plugged(&frame, inner));
            let text = phrases
                .zipper(phrases.printed(&mistake), self.state.evaluation_context(), budget)
                .print(TermPart::Code, budget)
                .flat();
            WrongTerm { tree: ast::from_state(&self.machine, &whole), text, reason }
        };
        let mut wrong = Vec::new();
        let mut later = self.next_state().clone();
        if self.machine.step(&mut later, &mut Tick { step: self.step + 2, work: 0 }).is_ok() {
            let [later, next] = [&later, self.next_state()].map(|state| state.term_within(budget.context_frames()));
            wrong
                .extend((!later.equals(&next)).then(|| wrong_term(self, &later, "That is two steps at once.", budget)));
        }
        let mistakes = wrong_contracta(self, &term, body_before_substitution, &phrases).into_iter();
        wrong.extend(mistakes.filter(|(mistake, _)| !mistake.equals(&term)).map(in_context));
        wrong.extend(in_the_other_order(self, budget));
        if self.state.frames.top().is_some() {
            wrong.push(wrong_term(self, &term, "That is what the redex becomes, but its context stays.", budget));
        }
        wrong
    }

    fn folded_names(&self) -> Vec<FoldedName> {
        let phrases = Phrases::new(self);
        let terms = visible_terms(self, Contraction::of_next_step(self), Budget::STATE);
        phrases
            .procedures_in(&terms, Budget::STATE)
            .into_iter()
            .map(|named| phrases.definition(named, Budget::STATE))
            .collect()
    }

    /// Returns nothing, since the course names no congruence rules.
    fn last_congruences(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn recurrence(&self) -> Option<Recurrence> {
        self.machine.recurrence.get_or_init(|| find_recurrence(&self.machine)).filter(|found| found.again <= self.step)
    }
}

/// Returns the next term of a student who has confused applicative order with normal order.
fn in_the_other_order(context: &StepContext<L3>, budget: Budget) -> Option<WrongTerm> {
    let (mode, reason) = match context.machine.mode {
        EvalMode::Applicative => {
            (EvalMode::Normal, "That is normal order. In applicative order, the operands become values first.")
        }
        EvalMode::Normal => {
            (EvalMode::Applicative, "That is applicative order. In normal order, the operands go in as they stand.")
        }
        EvalMode::Environment => return None,
    };
    let mut state = State { mode, ..context.state.clone() }.with_code(context.state.term_within(usize::MAX));
    context.machine.step(&mut state, &mut context.next_tick()).ok()?;
    let [other, next] = [&state, context.next_state()].map(|state| state.term_within(usize::MAX));
    (!other.equals(&next)).then(|| wrong_term(context, &other, reason, budget))
}

fn wrong_term(context: &StepContext<L3>, whole: &Term, reason: &'static str, budget: Budget) -> WrongTerm {
    let text = Phrases::new(context).line(whole, budget);
    WrongTerm { tree: ast::from_state(&context.machine, whole), text, reason: reason.into() }
}

/// Returns the terms that a student might wrongly reduce the redex to, each with the reason why it is wrong.
fn wrong_contracta(
    context: &StepContext<L3>,
    right: &Term,
    body_before_substitution: Option<Term>,
    phrases: &Phrases,
) -> Vec<(Term, Line)> {
    let redex = context.state.redex();
    let correct_result = || say!("{} is {}.", phrases.phrase(&redex), phrases.phrase(right));
    match (context.next_rule(), &*redex.parts, body_before_substitution) {
        (_, _, Some(body)) => {
            let operand = context.next_bindings().into_iter().next();
            let operand = operand.map(|(_, operand)| (operand, say!("The result is the body, with that put into it.")));
            [(body, say!("Each variable in the body must be replaced."))].into_iter().chain(operand).collect()
        }
        (Some(Step::IfTrue), [_, _, other], _) => vec![(other.clone(), say!("Only #f picks the else branch."))],
        (Some(Step::IfFalse), [_, other, _], _) => {
            vec![(other.clone(), say!("The test is #f, which picks the other branch."))]
        }
        (Some(Step::Apply), [_, first, ..], _) => match right.form {
            Form::Atom(Atom::Boolean(truth)) => {
                vec![(Term::atom(Atom::Boolean(!truth), right.span, 0), correct_result())]
            }
            _ => vec![(first.clone(), correct_result())],
        },
        (Some(Step::Next), [first, ..], _) => {
            vec![(first.clone(), say!("A body gives its last value, not its first."))]
        }
        _ => Vec::new(),
    }
}

/// Finds a term that recurs within one top-level expression. The globals cannot change there, so it recurs for ever.
fn find_recurrence(machine: &L3) -> Option<Recurrence> {
    const MAX_WORK: u64 = 20_000;
    let mut state = machine.start();
    let mut tick = Tick { step: 0, work: 0 };
    let mut earlier: Vec<(u64, _, Term)> = Vec::new();
    while tick.step < STATES_COMPARED && tick.work < MAX_WORK && !matches!(state.focus, Focus::Failure(_)) {
        if state.frames.len() <= FRAMES_COMPARED {
            let key = (state.index, state.frames.len(), machine.redex_span(&state));
            let term = state.term_within(FRAMES_COMPARED);
            if let Some((first, ..)) =
                earlier.iter().find(|(_, other_key, other)| *other_key == key && other.equals(&term))
            {
                return Some(Recurrence { first: *first, again: tick.step });
            }
            tick.work += term.parts.len() as u64;
            earlier.push((tick.step, key, term));
        }
        tick.step += 1;
        machine.step(&mut state, &mut tick).ok()?;
    }
    None
}
