//! When two terms are the same up to the names of bound variables, and when a run repeats itself.

use std::collections::HashMap;

use super::machine::MiniMl;
use super::syntax::{Connective, Declaration, Form, Slot, Term};
use crate::lang::common::{Name, Operator, Scalar};
use crate::machine::{Identity, Machine, Recurrence, Tick, Value};

/// Gives terms numbers that are equal just when the terms are. A shared subterm is looked at once.
#[derive(Default)]
pub struct Identities {
    /// Holding the term keeps its address from being used again.
    by_address: HashMap<usize, (Term, usize)>,
    by_structure: HashMap<(Head, Vec<usize>), usize>,
    /// How many terms it has looked at, with more for those that have many parts.
    work: u64,
}

#[derive(PartialEq, Eq, Hash)]
enum Head {
    Scalar(Scalar),
    Bound(u32, Slot),
    Free(Name),
    Operation(Operator),
    Negation,
    If,
    Fun,
    Fn,
    Apply,
    /// With how many names it binds.
    Let(Declaration, usize),
    Logic(Connective),
    Tuple,
    Annotated,
}

impl Identities {
    pub fn of(&mut self, term: &Term) -> usize {
        let mut waiting = vec![term];
        let mut identity = 0;
        while let Some(&term) = waiting.last() {
            let known = |term: &Term| self.by_address.get(&term.address()).map(|(_, identity)| *identity);
            if let Some(known) = known(term) {
                identity = known;
                waiting.pop();
                continue;
            }
            let children = term.form.children();
            let Some(parts) = children.iter().map(known).collect() else {
                waiting.extend(children.iter().filter(|child| known(child).is_none()));
                continue;
            };
            self.work += 1 + children.len() as u64 / 4;
            let next = self.by_structure.len();
            identity = *self.by_structure.entry((head(&term.form), parts)).or_insert(next);
            self.by_address.insert(term.address(), (term.clone(), identity));
            waiting.pop();
        }
        identity
    }

    pub fn are_same(a: &Term, b: &Term) -> bool {
        let mut identities = Self::default();
        identities.of(a) == identities.of(b)
    }
}

impl Value for Term {
    fn identity(&self) -> Identity {
        Identity { made: self.made, text: Some(self.span), part: 0 }
    }

    fn equals(&self, other: &Self) -> bool {
        Identities::are_same(self, other)
    }
}

fn head(form: &Form) -> Head {
    match form {
        Form::Scalar(scalar) => Head::Scalar(scalar.clone()),
        Form::Bound(distance, slot) => Head::Bound(*distance, *slot),
        Form::Free(name) => Head::Free(name.clone()),
        Form::Operation(operator, _) => Head::Operation(*operator),
        Form::Negation(_) => Head::Negation,
        Form::If(_) => Head::If,
        Form::Function(binder, _) if binder.function().is_some() => Head::Fun,
        Form::Function(..) => Head::Fn,
        Form::Apply(_) => Head::Apply,
        Form::Let(declaration, binder, _) => Head::Let(*declaration, binder.names().len()),
        Form::Logic(connective, _) => Head::Logic(*connective),
        Form::Tuple(_) => Head::Tuple,
        Form::Annotated(..) => Head::Annotated,
    }
}

const WATCHED_STEPS: u64 = 1000;
const MAX_WORK: u64 = 100_000;

pub fn find_recurrence(machine: &MiniMl) -> Option<Recurrence> {
    let (mut identities, mut seen) = (Identities::default(), HashMap::new());
    let (mut state, mut tick) = (machine.start(), Tick { step: 0, work: 0 });
    while tick.step <= WATCHED_STEPS && tick.work + identities.work < MAX_WORK {
        if let Some(first) = seen.insert(identities.of(&state.whole()), tick.step) {
            return Some(Recurrence { first, again: tick.step });
        }
        tick.step += 1;
        machine.step(&mut state, &mut tick).ok()?;
    }
    None
}
