//! Decides whether two Mini-ML terms are alpha-equivalent, that is, equal up to the names of bound variables. It uses
//! that to find a run that returns to an earlier term, and so never ends.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::machine::MiniMl;
use super::syntax::{BinderSlot, Connective, Declaration, Form, Term};
use crate::lang::common::{Name, Operator, Scalar};
use crate::machine::{Identity, Machine, Recurrence, Tick, Value};

/// Gives terms numbers that are equal exactly when the terms are alpha-equivalent. It visits shared subterms once.
#[derive(Default)]
pub struct AlphaClasses {
    /// Holding the term keeps its address from being used again.
    by_address: HashMap<usize, (Term, usize)>,
    by_structure: HashMap<(Head, Vec<usize>), usize>,
    /// The work done so far: one unit for each term visited, and more for a term with many children.
    work: u64,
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

const MAX_SEARCHED_STEPS: u64 = 1000;
const MAX_WORK: u64 = 100_000;
const FRAMES_NEAR_REDEX: usize = 3;

pub fn find_recurrence(machine: &MiniMl) -> Option<Recurrence> {
    let mut classes = AlphaClasses::default();
    let mut seen = HashMap::default();
    // Numbering a whole term costs time in its depth, so it is put off until two states are alike near the redex.
    let mut unnumbered = HashMap::default();
    let mut state = machine.start();
    let mut tick = Tick { step: 0, work: 0 };
    while tick.step <= MAX_SEARCHED_STEPS && tick.work + classes.work < MAX_WORK {
        let near =
            state.evaluation_context(0).take(FRAMES_NEAR_REDEX).fold(state.redex(), |inner, frame| frame.filled(inner));
        match unnumbered.entry((state.depth(), classes.class_of(&near))) {
            Entry::Vacant(entry) => {
                entry.insert(Some((tick.step, state.clone())));
            }
            Entry::Occupied(mut entry) => {
                if let Some((step, earlier)) = entry.get_mut().take() {
                    seen.insert(classes.class_of(&earlier.whole()), step);
                }
                if let Some(first) = seen.insert(classes.class_of(&state.whole()), tick.step) {
                    return Some(Recurrence { first, again: tick.step });
                }
            }
        }
        tick.step += 1;
        machine.step(&mut state, &mut tick).ok()?;
    }
    None
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use crate::lang::{Language, Program, Settings};
    use crate::source::Source;

    fn recurrence(text: &str) -> Option<(u64, u64)> {
        let language = Language::named("miniml").unwrap();
        let source = Rc::new(Source::new("", text));
        let mut run = Program { language, source, settings: Settings::default() }.start().unwrap();
        run.run_past(900);
        run.at(900).recurrence().map(|found| (found.first, found.again))
    }

    #[test]
    fn a_loop_is_found_however_deep_it_begins() {
        assert_eq!(recurrence("(fun f(x) = f x) 1"), Some((0, 1)));
        let descent = "(fun down(n) = if n = 0 then (fun f(x) = f x) 1 else 1 + down (n - 1)) 200";
        assert_eq!(recurrence(descent), Some((803, 804)));
    }

    #[test]
    fn states_that_differ_only_far_from_the_redex_do_not_recur() {
        assert_eq!(recurrence("(fun f(n) = f (n + (0 + (0 + (0 + (0 + (0 + 1))))))) 0"), None);
    }
}
