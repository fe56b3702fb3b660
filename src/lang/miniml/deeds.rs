//! What Mini-ML's steps do, briefly enough to tell several in one sentence.

use super::machine::{Contraction, MiniMl};
use super::rules::Step;
use super::syntax::Term;
use super::view::{Binding, binding};
use crate::machine::DeedKind::{Calls, Notable, Returns, Routine};
use crate::machine::{Deed, Moment};
use crate::view::say;

pub fn deeds(moment: &Moment<MiniMl>) -> Vec<Deed> {
    let Some(Contraction { rule, term, .. }) = moment.contraction() else { return Vec::new() };
    let (redex, phrase) = (moment.state.redex(), |term: &Term| moment.words().line(term, moment.medium.phrase()));
    let own = match (rule, binding(&redex)) {
        (Step::LetV | Step::LetN, Some(Binding { binder, argument, .. })) => {
            Notable.told(say!("put {} for {}", phrase(argument), &binder.variable))
        }
        (_, Some(Binding { binder, function, argument, .. })) => {
            Calls.told(say!("call {}, with {} for {}", phrase(function), phrase(argument), &binder.variable))
        }
        (Step::IfTrue, None) => Notable.told(say!("the test is true, so take the then branch")),
        (Step::IfFalse, None) => Notable.told(say!("the test is false, so take the else branch")),
        (_, None) => Routine.told(say!("{} is {}", phrase(&redex), phrase(&term))),
    };
    let open = moment.state.calls.count() + usize::from(own.kind == Calls);
    let returned =
        (moment.after().calls.count() < open).then(|| Returns.told(say!("the call gives {}", phrase(&term))));
    [own].into_iter().chain(returned).collect()
}
