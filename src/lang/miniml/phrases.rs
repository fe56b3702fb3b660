//! Prints Mini-ML's terms for sentences and panes, either in full or with functions folded to their names.

use std::rc::Rc;

use super::folding::FunctionNames;
use super::machine::MiniMl;
use super::print::Printed;
use super::syntax::Term;
use crate::lang::common::DescribeValue;
use crate::machine::FoldedName;
use crate::source::Span;
use crate::view::{self, Budget, Detail, Folding, Line, Row, Rows, say};

/// The most definitions of folded functions that are listed at once.
const MAX_DEFINITIONS: usize = 200;

#[derive(Clone, Default)]
pub struct Phrases {
    names: Option<Rc<FunctionNames>>,
}

impl Phrases {
    pub fn new(machine: &MiniMl, folding: Folding) -> Self {
        let names = || machine.names.get_or_init(|| Rc::new(FunctionNames::choose(machine))).clone();
        Self { names: (folding == Folding::Folded).then(names) }
    }

    pub fn printed(&self, term: &Term) -> Printed {
        Printed::new(term).folded(self.names.clone())
    }

    pub fn line(&self, term: &Term, budget: Budget) -> Line {
        view::abridge(self.printed(term), budget)
    }

    /// Returns the name that a term is folded to, if it is folded.
    pub fn name_of(&self, term: &Term) -> Option<Line> {
        Some(self.names.as_ref()?.line(term.alias()?))
    }

    /// Returns the folded functions that some terms use, as far as a text of this budget could show them.
    pub fn functions_in<'a>(&self, terms: impl IntoIterator<Item = &'a Term>, budget: Budget) -> Vec<&'a Term> {
        let in_use = self.names.as_ref().map(|names| names.in_use(terms, 2 * budget.0)).unwrap_or_default();
        in_use.into_iter().map(|(_, function)| function).take(MAX_DEFINITIONS).collect()
    }

    pub fn definition(&self, function: &Term, budget: Budget) -> FoldedName {
        let name = self.name_of(function).unwrap_or_default();
        FoldedName { name, function: view::print(self.printed(function).spelled_out(), budget) }
    }
}

impl DescribeValue for Phrases {
    type Value = Term;

    fn text(&self, term: &Term) -> Line {
        self.line(term, Budget::PHRASE)
    }

    fn code_span(&self, term: &Term) -> Option<Span> {
        Some(term.span)
    }

    fn detail(&self, term: &Term) -> Option<Detail> {
        let used = self.functions_in(term.form.children(), Budget::STATE).into_iter();
        let row =
            |function| self.row(function).map_text(|_| say!(" {}", self.definition(function, Budget::ROW).equation()));
        let used: Vec<Row> = used.map(row).collect();
        (!term.form.children().is_empty()).then(|| Detail {
            title: self.name_of(term).map_or_else(|| say!("The whole term"), |name| say!("The function {}", name)),
            code: view::print(self.printed(term).spelled_out(), Budget::STATE),
            rows_title: say!(if used.is_empty() { "Its environment" } else { "Where" }),
            rows: Rows::from_vec(used).if_empty(" None: substitution has already put every value in its place."),
        })
    }
}
