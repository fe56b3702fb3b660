//! Makes a state of the code that a student has written, so that marking can go on from a slip.

use std::mem::discriminant;
use std::rc::Rc;

use super::ast::{self, Written, body_of_begin, words_for};
use super::atom::{Atom, Primitive};
use super::machine::L3;
use super::state::State;
use super::term::{Block, Form, Term, chain};
use super::words::parts_of;
use crate::ast::{PlainNode, matches};
use crate::lang::common::{CopiedCode, Name};
use crate::machine::{Shared, StepContext, Value};
use crate::source::{Span, with_enough_stack};
use crate::view::Budget;

/// The moment's state with the `typed` expressions in the place of its own code.
pub fn with_code(moment: &StepContext<L3>, typed: &[Term], written: &Rc<Written>) -> Option<State> {
    let typed = sequence(without_copies(typed, moment));
    let own = moment.state.term_within(usize::MAX);
    // The global environment has a cell for each of the program's own definitions, and for no other.
    if defined(&typed) != defined(&own) {
        return None;
    }
    let term = Rewriter { moment, written }.adopted(&typed, Some(&own), 0)?;
    Some(moment.state.with_code(term))
}

/// One expression for all of these.
pub fn sequence(expressions: &[Term]) -> Term {
    match expressions {
        [only] => only.clone(),
        [first, .., last] => Term::new(Form::Sequence, expressions.to_vec(), first.span.to(last.span), 0),
        [] => Term::new(Form::Sequence, [], Span::default(), 0),
    }
}

/// The program's other expressions may be copied along with the one that is being evaluated.
fn without_copies<'a>(mut typed: &'a [Term], moment: &StepContext<L3>) -> &'a [Term] {
    let program = &moment.machine.syntax.program;
    let are_copies = |typed: &[Term], own: &[Term]| typed.iter().zip(own).all(|(typed, own)| typed.equals(own));
    let earlier = &program[..moment.state.index];
    if typed.len() > earlier.len() && are_copies(typed, earlier) {
        typed = &typed[earlier.len()..];
    }
    if let Some(later) = program.get(moment.state.index + 1..).filter(|later| typed.len() > later.len()) {
        let (current, rest) = typed.split_at(typed.len() - later.len());
        if are_copies(rest, later) {
            return current;
        }
    }
    typed
}

struct Rewriter<'a> {
    moment: &'a StepContext<L3>,
    written: &'a Rc<Written>,
}

impl Rewriter<'_> {
    /// A variable that the student binds around `typed` may have another's name, so such a part is never a copy.
    fn is_a_copy(&self, typed: &Term, own: &Term) -> bool {
        typed.reach == 0 && matches(&ast::of_written(self.written, typed), &ast::of_state(&self.moment.machine, own))
    }

    /// What is written, made of the program's own names and blocks. It stands where the state has `own`, inside
    /// `depth` blocks of the code.
    fn adopted(&self, typed: &Term, own: Option<&Term>, depth: u32) -> Option<Term> {
        if let Some(own) = own.filter(|own| (depth == 0 || own.reach == 0) && self.is_a_copy(typed, own)) {
            return Some(own.clone());
        }
        let (form, parts) = match (&typed.form, body_of_begin(typed)) {
            (Form::Global(word), _) => return self.meaning(&word.name, own, depth),
            (_, Some(body @ [_, _, ..])) => (Form::Sequence, body),
            (Form::Define(_), _) => (own?.form.clone(), &*typed.parts),
            (Form::Set(variable), _) => {
                (Form::Set(self.adopted(variable, None, depth).filter(|it| it.variable().is_some())?), &*typed.parts)
            }
            (Form::Lambda(block), _) => (Form::Lambda(self.block_like(block)?), &*typed.parts),
            (Form::Let(block), _) => (Form::Let(self.block_like(block)?), &*typed.parts),
            (Form::Letrec(block), _) => (Form::Letrec(self.block_like(block)?), &*typed.parts),
            (form, _) => (form.clone(), &*typed.parts),
        };
        let own = own.filter(|own| own.parts.len() == parts.len() && discriminant(&own.form) == discriminant(&form));
        let part = |(index, part): (usize, &Term)| {
            let depth = depth + u32::from(index >= form.first_part_in_scope());
            with_enough_stack(|| self.adopted(part, own.and_then(|own| own.parts.get(index)), depth))
        };
        let parts: Vec<_> = parts.iter().enumerate().map(part).collect::<Option<_>>()?;
        Some(Term::new(form, parts, own.map_or(Span::default(), |own| own.span), self.moment.step))
    }

    /// What a name that the written code does not bind stands for.
    fn meaning(&self, name: &Name, own: Option<&Term>, depth: u32) -> Option<Term> {
        let StepContext { machine, state, step, .. } = self.moment;
        let leaf = |form| Term::new(form, [], Span::default(), *step);
        if CopiedCode::closure_number(name.as_str()).is_some() {
            // A closure that is miscopied is still this one.
            return own.filter(|own| matches!(own.form, Form::Closure(_))).cloned();
        }
        let local = chain(&state.env).zip(depth..).find_map(|(frame, up)| {
            let index = frame.block.variables.iter().position(|word| word.name == *name)?;
            Some(leaf(Form::Local { name: name.clone(), up, index: index as u32 }))
        });
        let word = machine.syntax.vocabulary.find(name);
        let global = word.as_ref().filter(|word| machine.syntax.cell_of(word, state.globals.len()).is_some());
        local
            .or_else(|| global.map(|word| leaf(Form::Global(word.clone()))))
            .or_else(|| self.folded(name))
            .or_else(|| unwritable(name.as_str()).map(|atom| leaf(Form::Atom(atom))))
            .or_else(|| word.map(|word| leaf(Form::Global(word))))
    }

    fn folded(&self, name: &Name) -> Option<Term> {
        let states = [&self.moment.state].into_iter().chain(self.moment.previous_state());
        let terms: Vec<_> = states.map(|state: &State| state.term_within(usize::MAX)).collect();
        let typed = PlainNode::free(name.as_str());
        let is_it = |part: &&Term| {
            matches!(part.form, Form::Named(_)) && matches(&typed, &ast::of_state(&self.moment.machine, part))
        };
        parts_of(&terms, Budget::STATE.0).into_iter().find(is_it).cloned()
    }

    /// One of the program's blocks with as many variables, and if it can be with the same.
    fn block_like(&self, typed: &Block) -> Option<Shared<Block>> {
        let blocks = self.moment.machine.syntax.terms().filter_map(|term| term.form.block());
        let namesakes = |block: &&Shared<Block>| {
            block.variables.iter().zip(typed.variables.iter()).filter(|(own, typed)| own.name == typed.name).count()
        };
        blocks.filter(|block| block.variables.len() == typed.variables.len()).max_by_key(namesakes).cloned()
    }
}

fn defined(term: &Term) -> Option<&Name> {
    if let Form::Define(word) = &term.form { Some(&word.name) } else { None }
}

/// A value that prints as a word which no program can have for it.
fn unwritable(word: &str) -> Option<Atom> {
    let numbers = [f64::INFINITY, f64::NEG_INFINITY, f64::NAN].map(Atom::Number);
    let primitives = Primitive::names().filter_map(Primitive::named).map(Atom::Primitive);
    let mut atoms = [Atom::Void].into_iter().chain(numbers).chain(primitives);
    atoms.find(|atom| words_for(atom).iter().any(|known| known == word))
}
