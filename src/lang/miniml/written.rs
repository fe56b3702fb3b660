//! Reads the term that a student has written for a state.

use std::collections::HashMap;
use std::rc::Rc;

use super::ast::{self, folded_functions};
use super::machine::MiniMl;
use super::parse;
use super::state::{Frame, State};
use super::syntax::{Form, Term};
use crate::lang::common::{Closures, Copied, Name};
use crate::machine::{Run, StateCode, StepContext, Writable, WrittenCode};
use crate::source::{Diagnostic, Source, deeper};

impl Writable for StepContext<MiniMl> {
    fn code(&self) -> StateCode {
        let mut redex: Vec<_> = self.state.context(0).map(Frame::hole).collect();
        redex.reverse();
        StateCode::new(ast::of_state(&self.machine, self.state.whole()), redex)
    }

    fn read(&self, text: &str) -> WrittenCode {
        let copied = Rc::new(Copied::new(text, &self.machine.syntax.source, Closures::SetAside));
        let trees = |terms: Vec<Term>| terms.into_iter().map(|term| ast::of_written(term, copied.clone())).collect();
        WrittenCode::new(self.terms_in(&copied).map(trees))
    }

    fn rewritten(&self, text: &str) -> Option<Box<dyn Run>> {
        let copied = Copied::new(text, &self.machine.syntax.source, Closures::SetAside);
        let written = self.terms_in(&copied).ok()?.into_iter().next()?;
        let terms: Vec<_> = [&self.state].into_iter().chain(self.before()).map(State::whole).collect();
        let term = unfolded(&written, &folded_functions(&self.machine, &terms));
        let calls = if term.is_value() { Default::default() } else { self.state.calls.clone() };
        Some(self.diverted_to(State { calls, ..self.machine.state_of(term) }))
    }
}

impl StepContext<MiniMl> {
    /// If the program was written in another language, the text may be in either. It is likelier to be in that one
    /// if both can read it, as they can `-(x, 1)`.
    fn terms_in(&self, copied: &Copied) -> Result<Vec<Term>, Diagnostic> {
        let source = Rc::new(Source::new("", &copied.text));
        let as_the_guest = self.machine.guest.as_ref().and_then(|guest| (guest.read)(&source));
        match (as_the_guest, parse::parse(&source)) {
            (None, Err(error)) => Err(copied.reworded(error)),
            (as_the_guest, own) => Ok(as_the_guest.into_iter().chain(own.map(|syntax| syntax.erased)).collect()),
        }
    }
}

fn unfolded(term: &Term, functions: &HashMap<Name, Term>) -> Term {
    match &term.form {
        Form::Free(name) => functions.get(name).unwrap_or(term).clone(),
        _ if !term.has_free_names => term.clone(),
        form => deeper(|| term.with_children(form.children().iter().map(|child| unfolded(child, functions)))),
    }
}
