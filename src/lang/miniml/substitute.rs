//! Capture-avoiding substitution, for the outermost binder of a term.
//!
//! Reduction never goes under a binder, so what is substituted has no bound variables loose in it.
//! Only its free names could be captured, and a binder is renamed just when that would happen.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::syntax::{Alias, Binder, Form, Slot, Term};
use crate::lang::common::Name;
use crate::machine::{Shared, Tick};
use crate::source::deeper;

/// `[function/f, argument/x]`
pub struct Substitution<'a> {
    binder: &'a Binder,
    function: &'a Term,
    argument: &'a Term,
    tick: &'a mut Tick,
    whole: &'a dyn Fn() -> Vec<Term>,
    /// For each slot, how many times it has been filled so far.
    filled: [u32; 2],
    /// For each slot, its function with the name that this substitution has given it.
    named: [Option<Term>; 2],
    /// What only programs with free names need.
    capture: Option<Box<Capture>>,
}

#[derive(Default)]
struct Capture {
    free_names: [OnceCell<HashSet<Name>>; 2],
    taken_names: Option<HashSet<Name>>,
    renamings: Vec<Renaming>,
}

#[derive(Clone)]
pub struct Renaming {
    pub from: Name,
    pub to: Name,
}

/// The Rust stack is checked once in this many levels.
const LEVELS_BETWEEN_CHECKS: u32 = 64;

impl<'a> Substitution<'a> {
    #[inline]
    pub fn new(
        binder: &'a Binder,
        function: &'a Term,
        argument: &'a Term,
        tick: &'a mut Tick,
        whole: &'a dyn Fn() -> Vec<Term>,
    ) -> Self {
        let capture = (function.has_free_names || argument.has_free_names).then(Box::default);
        Self { binder, function, argument, tick, whole, filled: [0; 2], named: [None, None], capture }
    }

    #[inline]
    pub fn into(mut self, body: &Term) -> (Term, Vec<Renaming>) {
        (self.child(body, 0, 0), self.capture.map(|capture| capture.renamings).unwrap_or_default())
    }

    /// `term` lies under `binders` binders of its own, `level` nodes down. The recursion is only as
    /// deep as the program's text, since everything that a run has put in is closed and is skipped.
    #[inline(always)]
    fn child(&mut self, term: &Term, binders: u32, level: u32) -> Term {
        match term.form {
            _ if term.reach <= binders => term.clone(),
            Form::Bound(_, slot) => {
                self.filled[slot as usize] += 1;
                let replacement = self.replacement(slot);
                if replacement.is_nameless_function() { self.named(slot) } else { replacement.clone() }
            }
            _ if level % LEVELS_BETWEEN_CHECKS == LEVELS_BETWEEN_CHECKS - 1 => {
                deeper(|| self.rebuild(term, binders, level + 1))
            }
            _ => self.rebuild(term, binders, level + 1),
        }
    }

    fn rebuild(&mut self, term: &Term, binders: u32, level: u32) -> Term {
        self.tick.work += 1;
        let form = match &term.form {
            Form::Operation(operator, [a, b]) => {
                Form::Operation(*operator, [self.child(a, binders, level), self.child(b, binders, level)])
            }
            Form::Apply([a, b]) => Form::Apply([self.child(a, binders, level), self.child(b, binders, level)]),
            Form::If([a, b, c]) => {
                Form::If([self.child(a, binders, level), self.child(b, binders, level), self.child(c, binders, level)])
            }
            Form::Negation([a]) => Form::Negation([self.child(a, binders, level)]),
            Form::Function(binder, [body]) => {
                let (binder, body) = self.under(binder, body, binders, level);
                Form::Function(binder, [body])
            }
            Form::Let(binder, [bound, body]) => {
                let bound = self.child(bound, binders, level);
                let (binder, body) = self.under(binder, body, binders, level);
                Form::Let(binder, [bound, body])
            }
            Form::Scalar(_) | Form::Bound(..) | Form::Free(_) | Form::Annotated(..) => return term.clone(),
        };
        form.at(term.span, self.tick.step)
    }

    fn replacement(&self, slot: Slot) -> &'a Term {
        if slot == Slot::Function { self.function } else { self.argument }
    }

    #[cold]
    fn named(&mut self, slot: Slot) -> Term {
        let (function, alias) =
            (self.replacement(slot), Alias { name: self.binder.name(slot).clone(), step: self.tick.step });
        let name_it = || {
            let mut form = function.form.clone();
            if let Form::Function(binder, _) = &mut form {
                binder.make_mut().alias = Some(alias);
            }
            form.at(function.span, function.made)
        };
        self.named[slot as usize].get_or_insert_with(name_it).clone()
    }

    fn under(&mut self, binder: &Shared<Binder>, body: &Term, binders: u32, level: u32) -> (Shared<Binder>, Term) {
        let before = self.filled;
        let earlier_renamings = self.capture.as_ref().map_or(0, |capture| capture.renamings.len());
        let body = self.child(body, binders + 1, level);
        if self.capture.is_none() {
            return (binder.clone(), body);
        }
        let put_in: Vec<_> = [Slot::Function, Slot::Variable]
            .into_iter()
            .filter(|&slot| self.filled[slot as usize] > before[slot as usize])
            .collect();
        let function = binder.function.as_ref().map(|name| self.harmless(name, &put_in, earlier_renamings));
        let variable = self.harmless(&binder.variable, &put_in, earlier_renamings);
        (Shared::new(Binder { function, variable, annotation: None, alias: None }), body)
    }

    /// `name`, unless it would capture a free name of something that was put in beneath it.
    /// A renaming is listed at `place`, ahead of those in the body, so that they read from left to right.
    fn harmless(&mut self, name: &Name, put_in: &[Slot], place: usize) -> Name {
        let replacements = [self.function, self.argument];
        let (Some(capture), work) = (&mut self.capture, &mut self.tick.work) else { return name.clone() };
        let would_capture = put_in.iter().any(|&slot| {
            let free = || names_in(vec![replacements[slot as usize].clone()], Names::Free, work);
            capture.free_names[slot as usize].get_or_init(free).contains(name)
        });
        if !would_capture {
            return name.clone();
        }
        let taken = capture.taken_names.get_or_insert_with(|| names_in((self.whole)(), Names::All, work));
        let stem = name.as_str().trim_end_matches('\'');
        let primed = (1..=3).map(|primes| format!("{stem}{}", "'".repeat(primes)));
        // Numbering starts past the names made so far, so that many renamings are not quadratic.
        let numbered = (capture.renamings.len().max(3) + 1..).map(|number| format!("{stem}'{number}"));
        let fresh = primed.chain(numbered).map(|text| Name::new(&text)).find(|fresh| taken.insert(fresh.clone()));
        let fresh = fresh.unwrap_or_else(|| name.clone());
        capture.renamings.insert(place, Renaming { from: name.clone(), to: fresh.clone() });
        fresh
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Names {
    Free,
    All,
}

/// Visits a shared subterm only once.
fn names_in(terms: Vec<Term>, which: Names, work: &mut u64) -> HashSet<Name> {
    let (mut names, mut seen, mut waiting) = (HashSet::new(), HashSet::new(), terms.iter().collect::<Vec<_>>());
    while let Some(term) = waiting.pop() {
        *work += 10;
        if (which == Names::Free && !term.has_free_names) || !seen.insert(term.address()) {
            continue;
        }
        if let Form::Free(name) = &term.form {
            names.insert(name.clone());
        }
        if let Some(binder) = term.form.binder().filter(|_| which == Names::All) {
            names.extend(binder.function.iter().chain([&binder.variable]).cloned());
        }
        waiting.extend(term.form.children());
    }
    names
}
