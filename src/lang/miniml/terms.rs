//! Mini-ML's states as terms, and the terms that a student might take for the next.

use super::alpha_eq::{Identities, find_recurrence};
use super::ast;
use super::binding::Binding;
use super::machine::{Contraction, MiniMl};
use super::substitute::Substitution;
use super::syntax::{Connective, Form, Term};
use super::words::Words;
use crate::lang::common::{Name, Scalar};
use crate::machine::{FoldedName, Machine, Recurrence, StepContext, Strategy, SubtermPosition, Terms, Tick, WrongTerm};
use crate::view::{Budget, Doc, Line, TermPart, say};

/// In a deeper context, `via` gives only this many innermost rules, after a `…`.
const MAX_VIA: usize = 1000;

impl Terms for StepContext<MiniMl> {
    fn print_marking(&self, spot: SubtermPosition, budget: Budget) -> Doc {
        spot.print_marked(self.zipper(budget), self.machine.depth(&self.state), budget, |term| &mut term.substituted)
    }

    fn wrong_terms(&self, budget: Budget) -> Vec<WrongTerm> {
        let (redex, Some(Contraction { term, .. })) = (self.state.redex(), self.contraction()) else {
            return Vec::new();
        };
        let words = self.words();
        let in_context = |(slip, reason): (Term, Line)| {
            let whole = self.state.context(0).fold(slip.clone(), |inner, frame| frame.filled(inner));
            let text = words.printed(&slip).inside(self.state.context(0), budget).print(TermPart::Code, budget).flat();
            WrongTerm { tree: ast::of_state(&self.machine, whole), text, reason }
        };
        let mut wrong = Vec::new();
        let mut later = self.next_state().clone();
        if self.machine.step(&mut later, &mut Tick { step: self.step + 2, work: 0 }).is_ok()
            && !Identities::are_same(&later.whole(), &self.next_state().whole())
        {
            wrong.push(self.wrong_term(later.whole(), "That is two steps at once.", budget));
        }
        let slips = slips(&redex, &term, &words, self.step + 1).into_iter();
        wrong.extend(slips.filter(|(slip, _)| !Identities::are_same(slip, &term)).map(in_context));
        wrong.extend(self.by_the_other_strategy(budget));
        if self.state.depth() > 0 {
            wrong.push(self.wrong_term(term, "That is what the redex becomes, but its context stays.", budget));
        }
        wrong
    }

    fn folded_names(&self) -> Vec<FoldedName> {
        let words = self.words();
        self.folded_functions(Budget::STATE).iter().map(|function| words.definition(function, Budget::STATE)).collect()
    }

    fn last_congruences(&self) -> Vec<&'static str> {
        let mut frames = self.previous_state().into_iter().flat_map(|before| before.context(0));
        let mut rules: Vec<_> = frames.by_ref().take(MAX_VIA).map(|frame| frame.rule.name()).collect();
        rules.extend(frames.next().map(|_| "…"));
        rules.reverse();
        rules
    }

    fn recurrence(&self) -> Option<Recurrence> {
        self.machine.recurrence.get_or_init(|| find_recurrence(&self.machine)).filter(|found| found.again <= self.step)
    }
}

impl StepContext<MiniMl> {
    /// The next term of a student who has taken the one strategy for the other.
    fn by_the_other_strategy(&self, budget: Budget) -> Option<WrongTerm> {
        let (strategy, why_not) = match self.machine.strategy {
            Strategy::Value => {
                (Strategy::Name, "That is call by name. By value, a term is evaluated before it is substituted.")
            }
            Strategy::Name => (Strategy::Value, "That is call by value. By name, a term is substituted as it stands."),
        };
        let other = MiniMl { strategy, ..self.machine.clone() };
        let mut state = other.state_of(self.state.whole());
        other.step(&mut state, &mut Tick { step: self.step + 1, work: 0 }).ok()?;
        let is_wrong = !Identities::are_same(&state.whole(), &self.next_state().whole());
        is_wrong.then(|| self.wrong_term(state.whole(), why_not, budget))
    }

    fn wrong_term(&self, whole: Term, why_not: &'static str, budget: Budget) -> WrongTerm {
        let text = self.words().line(&whole, budget);
        WrongTerm { tree: ast::of_state(&self.machine, whole), text, reason: why_not.into() }
    }
}

/// What a student might wrongly make of a redex, and why it is wrong.
fn slips(redex: &Term, contractum: &Term, words: &Words, step: u64) -> Vec<(Term, Line)> {
    let scalar = |scalar| Form::Scalar(scalar).at(redex.span, 0);
    if let Some(binding) = Binding::of(redex) {
        return slips_in_substituting(&binding, redex, step);
    }
    match (&redex.form, &contractum.form) {
        (Form::If([test, yes, no]), _) => {
            let other = if matches!(test.form, Form::Scalar(Scalar::Bool(true))) { no } else { yes };
            vec![(
                other.clone(),
                say!("The test is {}, which picks the other branch.", words.line(test, Budget::PHRASE)),
            )]
        }
        (Form::Logic(connective, [left, right]), _) => {
            let (symbol, truth) = (connective.symbol(), words.line(left, Budget::PHRASE));
            if left.truth() == Some(*connective == Connective::And) {
                vec![(left.clone(), say!("{} does not decide a {}: the right operand does.", truth, symbol))]
            } else {
                vec![(right.clone(), say!("{} decides a {}, so the right operand is dropped.", truth, symbol))]
            }
        }
        (_, Form::Scalar(result)) => {
            let why_not = say!("{} is {}.", words.line(redex, Budget::PHRASE), words.line(contractum, Budget::PHRASE));
            let other = match result {
                Scalar::Bool(truth) => scalar(Scalar::Bool(!truth)),
                Scalar::Int(_) => redex.form.children()[0].clone(),
            };
            vec![(other, why_not)]
        }
        _ => Vec::new(),
    }
}

fn slips_in_substituting(binding: &Binding, redex: &Term, step: u64) -> Vec<(Term, Line)> {
    const MAX_FORGOTTEN: usize = 3;
    let Binding { binder, replacements, body, .. } = binding;
    let with = |replacements: &[&Term]| {
        Substitution::new(binder, replacements, &mut Tick { step, work: 0 }, &Vec::new).into(body).0
    };
    let forgetting = |(index, name): (usize, &Name)| {
        let free = Form::Free(name.clone()).at(redex.span, 0);
        let mut replacements = replacements.clone();
        replacements[index] = &free;
        let why_not = if index < binder.variables().len() {
            say!("Each {} in the body must be replaced.", name)
        } else {
            say!("{} is replaced too, by the whole function.", name)
        };
        (with(&replacements), why_not)
    };
    let mut slips: Vec<_> = binder.names().iter().enumerate().take(MAX_FORGOTTEN).map(forgetting).collect();
    if binder.variables().len() > 1 {
        let reversed: Vec<_> = replacements.iter().rev().copied().collect();
        slips.push((with(&reversed), say!("Each name gets the part in its own place.")));
    } else {
        slips.push((replacements[0].clone(), say!("The result is the body, with that put into it.")));
    }
    slips
}
