//! Capture-avoiding substitution, for the outermost binder of a term.
//!
//! Reduction never goes under a binder, so what is substituted has no bound variables loose in it.
//! Only its free names could be captured, and a binder is renamed just when that would happen.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::syntax::{Alias, BinderSlot, Form, Term, TermBinder};
use crate::lang::common::Name;
use crate::machine::{Shared, Tick};
use crate::source::with_enough_stack;

/// `[t₁/x₁, …, tₙ/xₙ]`, all at once.
pub struct Substitution<'a> {
    binder: &'a TermBinder,
    /// By slot. Any beyond the binder's names are not used.
    replacements: &'a [&'a Term],
    tick: &'a mut Tick,
    whole_term: &'a dyn Fn() -> Vec<Term>,
    /// By slot, the functions to which this substitution has given their first names.
    named: Option<BTreeMap<usize, Term>>,
    /// What only programs with free names need.
    capture: Option<Box<CaptureTracker>>,
}

#[derive(Default)]
struct CaptureTracker {
    /// How many variables have been replaced so far, and for each slot what that count was at its latest.
    replaced_count: u64,
    count_at_last_use: Vec<u64>,
    /// For each name, the slots in whose replacements it is free.
    slots_by_free_name: Option<HashMap<Name, Vec<BinderSlot>>>,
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
        binder: &'a TermBinder,
        replacements: &'a [&'a Term],
        tick: &'a mut Tick,
        whole_term: &'a dyn Fn() -> Vec<Term>,
    ) -> Self {
        let capture = replacements.iter().any(|term| term.has_free_names).then(|| {
            Box::new(CaptureTracker { count_at_last_use: vec![0; replacements.len()], ..CaptureTracker::default() })
        });
        Self { binder, replacements, tick, whole_term, named: None, capture }
    }

    #[inline]
    pub fn apply_to(mut self, body: &Term) -> (Term, Vec<Renaming>) {
        (self.child(body, 0, 0), self.capture.map(|capture| capture.renamings).unwrap_or_default())
    }

    /// `term` lies under `binders` binders of its own, `level` nodes down. The recursion is only as
    /// deep as the program's text, since everything that a run has put in is closed and is skipped.
    #[inline(always)]
    fn child(&mut self, term: &Term, binders: u32, level: u32) -> Term {
        match term.form {
            _ if term.binders_reached <= binders => term.clone(),
            Form::Bound(_, slot) => {
                if let Some(capture) = &mut self.capture {
                    capture.replaced_count += 1;
                    capture.count_at_last_use[slot.0] = capture.replaced_count;
                }
                let replacement = self.replacements[slot.0];
                if replacement.is_function_without_alias() { self.named(slot) } else { replacement.clone() }
            }
            _ if level % LEVELS_BETWEEN_CHECKS == LEVELS_BETWEEN_CHECKS - 1 => {
                with_enough_stack(|| self.rebuild(term, binders, level + 1))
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
            Form::Logic(connective, [a, b]) => {
                Form::Logic(*connective, [self.child(a, binders, level), self.child(b, binders, level)])
            }
            Form::Tuple(parts) => {
                self.tick.work += parts.len() as u64;
                Form::tuple(parts.iter().map(|part| self.child(part, binders, level)).collect())
            }
            Form::Negation([a]) => Form::Negation([self.child(a, binders, level)]),
            Form::Function(binder, [body]) => {
                let (binder, body) = self.under_binder(binder, body, binders, level);
                Form::Function(binder, [body])
            }
            Form::Let(declaration, binder, [bound, body]) => {
                let bound = self.child(bound, binders, level);
                let (binder, body) = self.under_binder(binder, body, binders, level);
                Form::Let(*declaration, binder, [bound, body])
            }
            Form::Scalar(_) | Form::Bound(..) | Form::Free(_) | Form::Annotated(..) => return term.clone(),
        };
        form.into_term(term.span, self.tick.step)
    }

    #[cold]
    fn named(&mut self, slot: BinderSlot) -> Term {
        let (function, alias) =
            (self.replacements[slot.0], Alias { name: self.binder.name(slot).clone(), step: self.tick.step });
        let name_it = || {
            let mut form = function.form.clone();
            if let Form::Function(binder, _) = &mut form {
                binder.make_mut().alias = Some(alias);
            }
            form.into_term(function.span, function.made)
        };
        self.named.get_or_insert_default().entry(slot.0).or_insert_with(name_it).clone()
    }

    fn under_binder(
        &mut self,
        binder: &Shared<TermBinder>,
        body: &Term,
        binders: u32,
        level: u32,
    ) -> (Shared<TermBinder>, Term) {
        let before = self.capture.as_ref().map(|capture| (capture.replaced_count, capture.renamings.len()));
        let body = self.child(body, binders + 1, level);
        let Some((replaced_before, earlier_renamings)) = before else { return (binder.clone(), body) };
        let mut renamed = TermBinder::new(binder.pattern.clone(), binder.span);
        self.tick.work += binder.names().len() as u64;
        // A function's own name is written first, though it is bound last.
        let own_name = usize::from(binder.function_name().is_some());
        renamed.names_mut().rotate_right(own_name);
        let mut renamings = Vec::new();
        for name in renamed.names_mut() {
            if let Some(fresh) = self.fresh_name_if_capturing(name, replaced_before, renamings.len()) {
                renamings.push(Renaming { from: std::mem::replace(name, fresh.clone()), to: fresh });
            }
        }
        renamed.names_mut().rotate_left(own_name);
        // These go ahead of those in the body, so that they read from left to right.
        if let Some(capture) = &mut self.capture {
            capture.renamings.splice(earlier_renamings..earlier_renamings, renamings);
        }
        (Shared::new(renamed), body)
    }

    /// Another name, if this one would capture a free name of something put in since `filled` variables were.
    fn fresh_name_if_capturing(
        &mut self,
        name: &Name,
        replaced_before: u64,
        unlisted_renamings: usize,
    ) -> Option<Name> {
        let (capture, work) =
            (self.capture.as_mut().filter(|capture| capture.replaced_count > replaced_before)?, &mut self.tick.work);
        let holders =
            capture.slots_by_free_name.get_or_insert_with(|| slots_by_free_name(self.replacements, work)).get(name)?;
        *work += holders.len() as u64;
        holders.iter().find(|slot| capture.count_at_last_use[slot.0] > replaced_before)?;
        let taken = capture.taken_names.get_or_insert_with(|| names_in((self.whole_term)(), NameFilter::All, work));
        let stem = name.as_str().trim_end_matches('\'');
        let primed = (1..=3).map(|primes| format!("{stem}{}", "'".repeat(primes)));
        // Numbering starts past the names made so far, so that many renamings are not quadratic.
        let made = capture.renamings.len() + unlisted_renamings;
        let numbered = (made.max(3) + 1..).map(|number| format!("{stem}'{number}"));
        primed.chain(numbered).map(|text| Name::new(&text)).find(|fresh| taken.insert(fresh.clone()))
    }
}

fn slots_by_free_name(replacements: &[&Term], work: &mut u64) -> HashMap<Name, Vec<BinderSlot>> {
    let mut holders: HashMap<_, Vec<_>> = HashMap::new();
    for (index, &replacement) in replacements.iter().enumerate() {
        for name in names_in(vec![replacement.clone()], NameFilter::Free, work) {
            holders.entry(name).or_default().push(BinderSlot(index));
        }
    }
    holders
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NameFilter {
    Free,
    All,
}

/// Visits a shared subterm only once.
fn names_in(terms: Vec<Term>, which: NameFilter, work: &mut u64) -> HashSet<Name> {
    let (mut names, mut seen, mut waiting) = (HashSet::new(), HashSet::new(), terms.iter().collect::<Vec<_>>());
    while let Some(term) = waiting.pop() {
        *work += 10;
        if (which == NameFilter::Free && !term.has_free_names) || !seen.insert(term.address()) {
            continue;
        }
        if let Form::Free(name) = &term.form {
            names.insert(name.clone());
        }
        if let Some(binder) = term.form.binder().filter(|_| which == NameFilter::All) {
            names.extend(binder.names().iter().cloned());
        }
        waiting.extend(term.form.children());
    }
    names
}
