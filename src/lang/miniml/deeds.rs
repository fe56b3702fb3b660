//! What Mini-ML's steps do, briefly enough to tell several in one sentence.

use super::machine::{Contraction, MiniMl};
use super::rules::Step;
use super::syntax::{Form, Term};
use super::view::{Binding, binding, in_words};
use crate::machine::DeedKind::{Adds, Calls, Notable, Returns, Routine};
use crate::machine::{Deed, Moment};
use crate::view::{Line, say};

pub fn deeds(moment: &Moment<MiniMl>) -> Vec<Deed> {
    let Some(Contraction { rule, term, renamings }) = moment.contraction() else { return Vec::new() };
    let (redex, phrase) = (moment.state.redex(), |term: &Term| moment.words().line(term, moment.medium.phrase()));
    let briefly = |term: &Term| match (&term.form, moment.words().name_of(term)) {
        (Form::Function(..), None) => say!("a function"),
        _ => phrase(term),
    };
    let own = match (rule, binding(&redex)) {
        (Step::LetV | Step::LetN, Some(Binding { binder, argument, .. })) => {
            Notable.told(say!("{} stands for {}", &binder.variable, briefly(argument)))
        }
        (_, Some(Binding { binder, function, argument, .. })) => {
            let name = moment.words().name_of(function).or(binder.function.as_ref().map(Line::from));
            let name = name.unwrap_or_else(|| say!("the function"));
            Calls.told(say!("call {}, with {} for {}", name, briefly(argument), &binder.variable))
        }
        (Step::IfTrue, None) => Notable.told(say!("the test is true, so take the then branch")),
        (Step::IfFalse, None) => Notable.told(say!("the test is false, so take the else branch")),
        (_, None) => Routine.told(say!("{} is {}", phrase(&redex), phrase(&term))),
    };
    let open = moment.state.calls.count() + usize::from(own.kind == Calls);
    let returned =
        (moment.after().calls.count() < open).then(|| Returns.told(say!("the call gives {}", briefly(&term))));
    let renamed = (!renamings.is_empty()).then(|| Adds.told(say!("rename the bound {}", in_words(&renamings))));
    [own].into_iter().chain(renamed).chain(returned).collect()
}
