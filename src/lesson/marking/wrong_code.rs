//! Says what is wrong with a student's code, from the places where its tree differs from the right one.

use std::collections::HashSet;

use super::slip::{KnownSubterms, is_regrouped};
use crate::ast::{Ast, Comparison, Difference, FlatTree, NodeKind, SubtermHash, matches, subterm};
use crate::machine::{Snapshot, StateCode, StudentCode};
use crate::view::{Budget, Line, Mark, TermPart, TextKind, say};

/// No more places than this are counted, in choosing what a student meant.
const MAX_DIFFERENCES: usize = 20;
const MAX_NODES_TOLD_APART: usize = 5000;

/// A student's tree, and the tree of a state that it is nearest to.
pub struct Attempt {
    pub written: Ast,
    pub due: Ast,
    /// Whether `due` is the state's own code, and not that among the program's other expressions.
    is_the_code_alone: bool,
}

impl Attempt {
    /// Of the ways to read the student's code and to write the state's, the two that have the most in common.
    pub fn new(written: &StudentCode, due: &StateCode) -> Option<Self> {
        let forms = due.forms().enumerate();
        let pairs = forms.flat_map(|(index, due)| {
            let attempt =
                move |written: &Ast| Self { written: written.clone(), due: due.clone(), is_the_code_alone: index == 0 };
            written.trees().iter().map(attempt)
        });
        let as_results = due.result.iter().flat_map(|due| {
            written.as_result.iter().map(|written| Self {
                written: written.clone(),
                due: due.clone(),
                is_the_code_alone: true,
            })
        });
        pairs.chain(as_results).min_by_key(|attempt| std::cmp::Reverse(attempt.equal_nodes()))
    }

    pub fn equal_nodes(&self) -> usize {
        let mut comparison = Comparison::new(&self.written, &self.due);
        comparison.by_ref().take(MAX_DIFFERENCES).for_each(drop);
        comparison.equal_nodes
    }

    /// What is written in the place of what, wherever the two differ.
    pub fn replacements(&self) -> HashSet<(SubtermHash, SubtermHash)> {
        let fingerprint = |tree: &Ast| FlatTree::new(tree, MAX_NODES_TOLD_APART).root().exact;
        let differences = Comparison::new(&self.written, &self.due).take(MAX_DIFFERENCES);
        differences.map(|it| (fingerprint(&it.written), fingerprint(&it.expected))).collect()
    }

    fn first_difference(&self) -> Option<Difference> {
        Comparison::new(&self.written, &self.due).next()
    }

    /// The reason that the language gives, if the student has written one of the wrong terms that it foresees.
    pub fn foreseen_mistake(&self, now: &Snapshot) -> Option<Line> {
        let mut wrong_terms = now.terms()?.wrong_terms(Budget::ROW).into_iter();
        wrong_terms.find(|wrong| matches(&self.written, &wrong.tree)).map(|wrong| wrong.reason)
    }

    /// If the student has left the redex as it is, and has taken a step somewhere else.
    pub fn other_redex(&self, now: &Snapshot, before: &StateCode) -> Option<Line> {
        let mut changes = Comparison::new(&self.written, &before.tree);
        let change = changes.next().filter(|change| is_apart(&change.path, &before.redex))?;
        let could_step = match (change.written.kind(), change.expected.kind()) {
            (NodeKind::Value(value), NodeKind::Constant(constant)) => value == constant,
            (_, NodeKind::Constant(_) | NodeKind::Value(_) | NodeKind::Bound { .. }) => false,
            (_, _) => true,
        };
        let redex = now.print(TermPart::Redex, Budget::PHRASE).flat().unmarked(Mark::Changed).unmarked(Mark::Redex);
        (could_step && changes.next().is_none())
            .then(|| say!("{} has to wait: the redex is {}.", change.expected.print(&change.scope), redex))
    }

    /// If the student has substituted for a variable that only has the name of the one that the step replaces.
    pub fn hidden_name_replaced(&self, after: &Snapshot, before: &StateCode) -> Option<Line> {
        let difference = self.first_difference().filter(|_| after.terms().is_some())?;
        let name = name_of(&difference.expected.kind(), &difference)?;
        let is_from_the_redex = KnownSubterms::of(&subterm(&before.tree, &before.redex)).has(&difference.written);
        let is_replaced = !matches!(difference.written.kind(), NodeKind::Bound { .. }) && is_from_the_redex;
        (is_replaced && after.look_up(&name).is_some()).then(|| {
            say!(
                "An inner binder of {} hides it there, so substitution leaves that one alone.",
                Line::new(TextKind::Name, name)
            )
        })
    }

    /// Names the first place at which the code is wrong. `redex` is where the one step that was due happens.
    pub fn describe(&self, redex: Option<&[usize]>) -> Line {
        let Some(difference) = self.first_difference() else { return say!("It is not the code that the step gives.") };
        let is_miscopied = self.is_the_code_alone
            && redex.is_some_and(|redex| {
                Comparison::new(&self.written, &self.due).take(MAX_DIFFERENCES).all(|it| is_apart(&it.path, redex))
            });
        let lead = if is_miscopied { "The redex is dealt with, but the rest must stay as it is. " } else { "" };
        say!("{}{}", lead, in_words(&difference))
    }
}

/// Whether neither of two subterms lies inside the other.
fn is_apart(one: &[usize], other: &[usize]) -> bool {
    !one.starts_with(other) && !other.starts_with(one)
}

/// The name that the student has given to a bound variable.
fn name_of(kind: &NodeKind, difference: &Difference) -> Option<String> {
    let &NodeKind::Bound { distance, index } = kind else { return None };
    difference.scope.name(distance, index).map(str::to_owned)
}

fn in_words(difference: &Difference) -> Line {
    let (written, due) = (difference.written.kind(), difference.expected.kind());
    let text = |node: &Ast, kind| match name_of(kind, difference) {
        Some(name) => Line::new(TextKind::Name, name),
        None => node.print(&difference.scope),
    };
    let has = text(&difference.written, &written);
    let lacks = text(&difference.expected, &due);
    let name = name_of(&written, difference);
    match (&written, &due) {
        (NodeKind::Value(value), NodeKind::Constant(constant)) if value == constant => {
            say!("It underlines {}, which is not a value yet.", lacks)
        }
        (NodeKind::Bound { .. }, NodeKind::Free(free)) if name.as_ref() == Some(free) => {
            say!("This {} must stay free, but a binder of that name captures it.", has)
        }
        (NodeKind::Bound { .. }, NodeKind::Bound { .. }) if name == name_of(&due, difference) => {
            say!("This {} must be the outer one, but an inner binder of that name captures it.", has)
        }
        _ if is_regrouped(&difference.written, &difference.expected) => {
            say!("It has the right parts, but not the right parentheses: {} is due.", lacks)
        }
        _ => say!("It has {} where {} is due.", has, lacks),
    }
}
