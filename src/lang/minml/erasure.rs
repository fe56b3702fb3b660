//! Runs MinML by substitution: it erases the types, and runs what is left by the rules of Mini-ML's Figure 1. This is
//! the only file in which one language uses another.

use std::rc::Rc;

use super::parse::parse;
use super::syntax::{BoundName, Expr, Syntax};
use crate::lang::common::{NodeId, Scalar};
use crate::lang::miniml;
use crate::lang::miniml::syntax::{BinderSlot, Form, Pattern, Syntax as Erased, Term, TermBinder};
use crate::machine::{Check, CodeForm, Model, Profile, Run, Shared, Strategy};
use crate::source::{Source, with_enough_stack};

pub const BY_SUBSTITUTION: Profile = Profile {
    strategy: Some(Strategy::Value),
    model: Model::Substitution,
    code_form: CodeForm::SingleRun,
    statement_stops: None,
    layout: &miniml::LAYOUT,
};

/// Starts a run of the erased program. `check` is the result of checking the program with its types.
pub fn start(syntax: &Syntax, check: Check, profile: &'static Profile, max_steps: u64) -> Box<dyn Run> {
    let term = erased(syntax, syntax.root);
    let erased = Erased { source: syntax.source.clone(), annotated: term.clone(), erased: term, strategy: None };
    miniml::start_foreign(erased, miniml::ForeignProgram { check, read }, profile, max_steps)
}

fn read(source: &Rc<Source>) -> Option<Term> {
    parse(source).ok().map(|syntax| erased(&syntax, syntax.root))
}

fn erased(syntax: &Syntax, node: NodeId) -> Term {
    let span = syntax.tree.span(node);
    let part = |node| with_enough_stack(|| erased(syntax, node));
    let form = match &syntax.tree[node] {
        Expr::Num(int) => Form::Scalar(Scalar::Int(int.clone())),
        Expr::Bool(truth) => Form::Scalar(Scalar::Bool(*truth)),
        Expr::Var(name, None) => Form::Free(name.clone()),
        Expr::Var(_, Some(binder)) => {
            Form::Bound(binder.distance as u32, BinderSlot(usize::from(binder.bound_name == BoundName::Function)))
        }
        &Expr::Primitive { operator, left, right } => Form::Operation(operator, [left, right].map(part)),
        &Expr::If { test, yes, no } => Form::If([test, yes, no].map(part)),
        &Expr::Apply { function, argument } => Form::Apply([function, argument].map(part)),
        &Expr::Fun(id) => {
            let function = syntax.function(id);
            let binder = TermBinder::new(Pattern::Recursive([function.parameter.clone(), function.name.clone()]), span);
            Form::Function(Shared::new(binder), [part(function.body)])
        }
    };
    form.into_term(span, 0)
}
