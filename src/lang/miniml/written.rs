//! Reads the term that a student has written for a state.

use std::collections::HashMap;
use std::rc::Rc;

use super::identity::Identities;
use super::machine::MiniMl;
use super::parse;
use super::state::State;
use super::syntax::{Form, Term};
use super::words::Words;
use crate::lang::common::{Closures, Copied, Name, as_typed};
use crate::machine::{Moment, Run, Writable};
use crate::source::{Diagnostic, Source, deeper};
use crate::view::{Budget, Folding};

impl Writable for Moment<MiniMl> {
    fn is_written_as(&self, text: &str) -> Result<bool, Diagnostic> {
        let (typed, whole) = (self.read(text)?, self.state.whole());
        let mut identities = Identities::default();
        let own = identities.of(&whole);
        let mut is_it = |term: &Term| identities.of(term) == own;
        if is_it(&typed) {
            return Ok(true);
        }
        let spellings = [Spelling::Exact, Spelling::Loose];
        Ok(typed.has_free_names
            && spellings.into_iter().any(|spelling| is_it(&unfolded(&typed, &self.functions([&whole], spelling)))))
    }

    fn rewritten(&self, text: &str) -> Option<Box<dyn Run>> {
        let terms: Vec<_> = [&self.state].into_iter().chain(self.before()).map(State::whole).collect();
        let term = unfolded(&self.read(text).ok()?, &self.functions(&terms, Spelling::Loose));
        let calls = if term.is_value() { Default::default() } else { self.state.calls.clone() };
        Some(self.diverted_to(State { calls, ..self.machine.state_of(term) }))
    }
}

/// How a folded name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    Exact,
    /// Its subscript may be left out, which makes it the newest function of that name.
    Loose,
}

impl Moment<MiniMl> {
    fn read(&self, text: &str) -> Result<Term, Diagnostic> {
        if let Some((_, term)) = self.machine.last_read.borrow().as_ref().filter(|(last, _)| last == text) {
            return Ok(term.clone());
        }
        let copied = Copied::new(text, &self.machine.syntax.source, Closures::SetAside);
        let source = Rc::new(Source::new("", &copied.text));
        let as_the_guest = |error| self.machine.guest.as_ref().and_then(|guest| (guest.read)(&source)).ok_or(error);
        let term = parse::parse(&source).map(|syntax| syntax.erased).or_else(as_the_guest)?;
        self.machine.last_read.replace(Some((text.to_owned(), term.clone())));
        Ok(term)
    }

    fn functions<'a>(&self, terms: impl IntoIterator<Item = &'a Term>, spelling: Spelling) -> HashMap<Name, Term> {
        let words = Words::of(&self.machine, Folding::Folded);
        let functions = words.functions_in(terms, Budget::RESULT);
        let bare = functions.iter().filter(|_| spelling == Spelling::Loose);
        let bare = bare.filter_map(|&function| Some((function.alias()?.name.clone(), function.clone())));
        let exact =
            |&function: &&Term| Some((Name::new(&as_typed(&words.name_of(function)?.to_string())), function.clone()));
        bare.chain(functions.iter().filter_map(exact)).collect()
    }
}

fn unfolded(term: &Term, functions: &HashMap<Name, Term>) -> Term {
    match &term.form {
        Form::Free(name) => functions.get(name).unwrap_or(term).clone(),
        _ if !term.has_free_names => term.clone(),
        form => deeper(|| term.with_children(form.children().iter().map(|child| unfolded(child, functions)))),
    }
}
