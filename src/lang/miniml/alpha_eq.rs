//! Decides whether two Mini-ML terms are alpha-equivalent, that is, equal up to the names of bound variables.

use foldhash::HashMap;

use super::syntax::{BinderSlot, Connective, Declaration, Form, Term};
use crate::lang::common::{Name, Operator, Scalar};
use crate::machine::{Identity, Value};

/// Gives terms numbers that are equal exactly when the terms are alpha-equivalent. It visits shared subterms once.
#[derive(Default)]
pub struct AlphaClasses {
    /// Holding the term keeps its address from being used again.
    by_address: HashMap<usize, (Term, usize)>,
    by_structure: HashMap<(Head, Vec<usize>), usize>,
    /// The work done so far: one unit for each term visited, and more for a term with many children.
    pub work: u64,
}

#[derive(PartialEq, Eq, Hash)]
enum Head {
    Scalar(Scalar),
    Bound(u32, BinderSlot),
    Free(Name),
    Operation(Operator),
    Negation,
    If,
    Fun,
    Fn,
    Apply,
    /// A `let`, with the number of names that it binds.
    Let(Declaration, usize),
    Logic(Connective),
    Tuple,
    Annotated,
}

impl AlphaClasses {
    pub fn class_of(&mut self, term: &Term) -> usize {
        let mut waiting = vec![term];
        let mut class = 0;
        while let Some(&term) = waiting.last() {
            let known = |term: &Term| self.by_address.get(&term.address()).map(|(_, class)| *class);
            if let Some(known) = known(term) {
                class = known;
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
            class = *self.by_structure.entry((head(&term.form), parts)).or_insert(next);
            self.by_address.insert(term.address(), (term.clone(), class));
            waiting.pop();
        }
        class
    }

    pub fn are_alpha_eq(a: &Term, b: &Term) -> bool {
        let mut classes = Self::default();
        classes.class_of(a) == classes.class_of(b)
    }
}

impl Value for Term {
    fn identity(&self) -> Identity {
        Identity { made_at: self.made, span: Some(self.span), part: 0 }
    }

    fn equals(&self, other: &Self) -> bool {
        AlphaClasses::are_alpha_eq(self, other)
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
        Form::Function(binder, _) if binder.function_name().is_some() => Head::Fun,
        Form::Function(..) => Head::Fn,
        Form::Apply(_) => Head::Apply,
        Form::Let(declaration, binder, _) => Head::Let(*declaration, binder.names().len()),
        Form::Logic(connective, _) => Head::Logic(*connective),
        Form::Tuple(_) => Head::Tuple,
        Form::Annotated(..) => Head::Annotated,
    }
}
