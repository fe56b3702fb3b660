//! Decides whether two terms are alpha-equivalent, that is, equal up to the names of their bound variables.

use std::collections::HashSet;

use super::term::{Form, Term, env_number};
use crate::machine::{Identity, Value};

impl Value for Term {
    fn identity(&self) -> Identity {
        let part = if let Form::Pair(pair) = self.form { pair.length } else { 0 };
        Identity { made_at: self.made_at, span: Some(self.span), part }
    }

    fn equals(&self, other: &Self) -> bool {
        are_alpha_eq(self, other)
    }
}

fn are_alpha_eq(one: &Term, other: &Term) -> bool {
    let mut waiting = vec![(one, other)];
    let mut seen = HashSet::new();
    while let Some((one, other)) = waiting.pop() {
        if one.address() == other.address() || !seen.insert((one.address(), other.address())) {
            continue;
        }
        let one = without_alias(one);
        let other = without_alias(other);
        if !have_same_form(&one.form, &other.form) || one.parts.len() != other.parts.len() {
            return false;
        }
        waiting.extend(one.parts.iter().zip(other.parts.iter()));
    }
    true
}

fn without_alias(term: &Term) -> &Term {
    if let (Form::Named(_), [lambda]) = (&term.form, &*term.parts) { lambda } else { term }
}

fn have_same_form(one: &Form, other: &Form) -> bool {
    match (one, other) {
        (Form::Atom(one), Form::Atom(other)) => one.is_same_as(other),
        (Form::Pair(one), Form::Pair(other)) => one.length == other.length,
        (Form::Closure(one), Form::Closure(other)) => env_number(one) == env_number(other),
        (Form::Local { up, index, .. }, Form::Local { up: other_up, index: other_index, .. }) => {
            (up, index) == (other_up, other_index)
        }
        (Form::Global(one), Form::Global(other)) | (Form::Define(one), Form::Define(other)) => one.name == other.name,
        (Form::Set(one), Form::Set(other)) => have_same_form(&one.form, &other.form),
        (Form::Lambda(one), Form::Lambda(other))
        | (Form::Let(one), Form::Let(other))
        | (Form::Letrec(one), Form::Letrec(other)) => one.variables.len() == other.variables.len(),
        (Form::Apply, Form::Apply) | (Form::If, Form::If) | (Form::Sequence, Form::Sequence) => true,
        _ => false,
    }
}
