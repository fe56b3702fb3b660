//! The states of a run by substitution as terms, and the terms that a student might take for the next.

use super::ast;
use super::atom::Atom;
use super::contraction::Contraction;
use super::eval_mode::EvalMode;
use super::machine::L3;
use super::rules::Step;
use super::state::{Focus, State, plugged};
use super::substitution_panes::in_sight;
use super::term::{Form, Term};
use super::words::Words;
use crate::machine::{FoldedName, Machine, Recurrence, StepContext, SubtermPosition, Terms, Tick, Value, WrongTerm};
use crate::view::{Budget, Doc, Line, TermPart, say};

/// A term that comes back is looked for only among so many first states, and only while it is shallow.
const STATES_COMPARED: u64 = 200;
const FRAMES_COMPARED: usize = 16;

impl Terms for StepContext<L3> {
    fn print_marking(&self, spot: SubtermPosition, budget: Budget) -> Doc {
        spot.print_marked(self.zipper(budget), self.machine.depth(&self.state), budget, |term| &mut term.substituted)
    }

    fn wrong_terms(&self, budget: Budget) -> Vec<WrongTerm> {
        let (Some(Contraction { term, template, .. }), words) = (Contraction::of(self), Words::of(self)) else {
            return Vec::new();
        };
        let in_context = |(slip, reason): (Term, Line)| {
            let whole = self.state.context().fold(slip.clone(), |inner, frame| plugged(&frame, inner));
            let text =
                words.zipper(words.printed(&slip), self.state.context(), budget).print(TermPart::Code, budget).flat();
            WrongTerm { tree: ast::of_state(&self.machine, &whole), text, reason }
        };
        let mut wrong = Vec::new();
        let mut later = self.next_state().clone();
        if self.machine.step(&mut later, &mut Tick { step: self.step + 2, work: 0 }).is_ok() {
            let [later, next] = [&later, self.next_state()].map(|state| state.term_within(budget.context_frames()));
            wrong
                .extend((!later.equals(&next)).then(|| wrong_term(self, &later, "That is two steps at once.", budget)));
        }
        let slips = slips(self, &term, template, &words).into_iter();
        wrong.extend(slips.filter(|(slip, _)| !slip.equals(&term)).map(in_context));
        wrong.extend(in_the_other_order(self, budget));
        if self.state.frames.top().is_some() {
            wrong.push(wrong_term(self, &term, "That is what the redex becomes, but its context stays.", budget));
        }
        wrong
    }

    fn folded_names(&self) -> Vec<FoldedName> {
        let (words, terms) = (Words::of(self), in_sight(self, Contraction::of(self), Budget::STATE));
        words
            .procedures_in(&terms, Budget::STATE)
            .into_iter()
            .map(|named| words.definition(named, Budget::STATE))
            .collect()
    }

    /// The course names no rules for the context.
    fn last_congruences(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn recurrence(&self) -> Option<Recurrence> {
        self.machine.recurrence.get_or_init(|| find_recurrence(&self.machine)).filter(|found| found.again <= self.step)
    }
}

/// The next term of a student who has taken the one order for the other.
fn in_the_other_order(moment: &StepContext<L3>, budget: Budget) -> Option<WrongTerm> {
    let (way, why_not) = match moment.machine.way {
        EvalMode::Applicative => {
            (EvalMode::Normal, "That is normal order. In applicative order, the operands become values first.")
        }
        EvalMode::Normal => {
            (EvalMode::Applicative, "That is applicative order. In normal order, the operands go in as they stand.")
        }
        EvalMode::Environment => return None,
    };
    let mut state = State { way, ..moment.state.clone() }.with_code(moment.state.term_within(usize::MAX));
    moment.machine.step(&mut state, &mut moment.tick()).ok()?;
    let [other, next] = [&state, moment.next_state()].map(|state| state.term_within(usize::MAX));
    (!other.equals(&next)).then(|| wrong_term(moment, &other, why_not, budget))
}

fn wrong_term(moment: &StepContext<L3>, whole: &Term, why_not: &'static str, budget: Budget) -> WrongTerm {
    let text = Words::of(moment).line(whole, budget);
    WrongTerm { tree: ast::of_state(&moment.machine, whole), text, reason: why_not.into() }
}

/// What a student might wrongly make of the redex, and why it is wrong.
fn slips(moment: &StepContext<L3>, right: &Term, template: Option<Term>, words: &Words) -> Vec<(Term, Line)> {
    let redex = moment.state.redex();
    let is_simply = || say!("{} is {}.", words.phrase(&redex), words.phrase(right));
    match (moment.next_rule(), &*redex.parts, template) {
        (_, _, Some(body)) => {
            let operand = moment.bindings().into_iter().next();
            let operand = operand.map(|(_, operand)| (operand, say!("The result is the body, with that put into it.")));
            [(body, say!("Each variable in the body must be replaced."))].into_iter().chain(operand).collect()
        }
        (Some(Step::IfTrue), [_, _, other], _) => vec![(other.clone(), say!("Only #f picks the else branch."))],
        (Some(Step::IfFalse), [_, other, _], _) => {
            vec![(other.clone(), say!("The test is #f, which picks the other branch."))]
        }
        (Some(Step::Apply), [_, first, ..], _) => match right.form {
            Form::Atom(Atom::Boolean(truth)) => vec![(Term::atom(Atom::Boolean(!truth), right.span, 0), is_simply())],
            _ => vec![(first.clone(), is_simply())],
        },
        (Some(Step::Next), [first, ..], _) => {
            vec![(first.clone(), say!("A body gives its last value, not its first."))]
        }
        _ => Vec::new(),
    }
}

/// Within one of the program's expressions the globals stay as they are, so a term that comes back will do so for ever.
fn find_recurrence(machine: &L3) -> Option<Recurrence> {
    const MAX_WORK: u64 = 20_000;
    let (mut state, mut tick) = (machine.start(), Tick { step: 0, work: 0 });
    let mut earlier: Vec<(u64, _, Term)> = Vec::new();
    while tick.step < STATES_COMPARED && tick.work < MAX_WORK && !matches!(state.focus, Focus::Failure(_)) {
        if state.frames.len() <= FRAMES_COMPARED {
            let (key, term) =
                ((state.index, state.frames.len(), machine.redex_span(&state)), state.term_within(FRAMES_COMPARED));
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
