//! Makes a state of the code that a student has written, so that marking can go on from a slip.
//!
//! A state points into its program's syntax tree, so the student's code is added to a copy of that tree. It keeps the
//! environment and the stack of the state that it replaces.

use std::collections::HashMap;
use std::rc::Rc;

use super::ast::{self, Written};
use super::machine::MinMl;
use super::print::{Code, Shape};
use super::state::{Focus, Frame, State};
use super::syntax::{Binder, Bound, Expr, Function, FunctionId, Syntax, TypeId};
use super::value::{Kind, Value};
use crate::ast::matches;
use crate::lang::common::{Name, NodeId};
use crate::machine::StepContext;
use crate::source::{Span, with_enough_stack};

/// The moment's state with `written` in the place of its own `code`, and the syntax that the new state points into.
pub fn with_code(moment: &StepContext<MinMl>, code: Code, written: &Rc<Written>) -> Option<(Syntax, State)> {
    let program = &moment.machine.syntax;
    let mut state = moment.state.clone();
    while state.frames.top().is_some_and(|frame| !frame.is_saved()) {
        state.frames.pop();
    }
    let calls = std::iter::successors(state.env.as_deref(), |extension| extension.closure.env.as_deref());
    let mut functions: Vec<_> = calls.map(|extension| extension.closure.function).collect();
    functions.reverse();
    let mut rewriter = Rewriter {
        program,
        written,
        syntax: Syntax::clone(program),
        span: program.tree.span(code.node().unwrap_or(program.root)),
        step: moment.step,
        functions,
        values: HashMap::new(),
    };
    let root = rewriter.add(written.syntax.root, Some(code))?;
    rewriter.split_at_the_redex(root, &mut state);
    Some((rewriter.syntax, state))
}

struct Rewriter<'a> {
    program: &'a Rc<Syntax>,
    written: &'a Rc<Written>,
    /// The program's, with the student's code added.
    syntax: Syntax,
    /// The place in the source that the added nodes are said to have.
    span: Span,
    step: u64,
    /// The functions whose variables are in scope, the innermost last.
    functions: Vec<FunctionId>,
    /// The added nodes that stand for values.
    values: HashMap<NodeId, Value>,
}

impl Rewriter<'_> {
    /// Adds a node of the student's, which stands where the state has `own`.
    fn add(&mut self, typed: NodeId, own: Option<Code>) -> Option<NodeId> {
        let written = self.written;
        let own_shape = own.as_ref().map(|own| own.shape(self.program));
        let own_value = if let Some(Shape::Value(value)) = own_shape { Some(value) } else { None };
        let own_parts = match own_shape {
            Some(Shape::Primitive(_, left, right) | Shape::Apply(left, right)) => vec![left, right],
            Some(Shape::If(test, yes, no)) => vec![test, yes, no],
            Some(Shape::Leaf(_) | Shape::Value(_) | Shape::Hole) | None => Vec::new(),
        };
        let mut part = |typed, index: usize| with_enough_stack(|| self.add(typed, own_parts.get(index).cloned()));
        let expr = match &written.syntax.tree[typed] {
            &Expr::Primitive { operator, left, right } => {
                Expr::Primitive { operator, left: part(left, 0)?, right: part(right, 1)? }
            }
            &Expr::If { test, yes, no } => Expr::If { test: part(test, 0)?, yes: part(yes, 1)?, no: part(no, 2)? },
            &Expr::Apply { function, argument } => {
                Expr::Apply { function: part(function, 0)?, argument: part(argument, 1)? }
            }
            &Expr::Fun(id) => return self.add_function(id, own),
            Expr::Var(name, _) => Expr::Var(name.clone(), self.binder_of(name)),
            constant @ (Expr::Num(_) | Expr::Bool(_)) => constant.clone(),
        };
        let node = self.syntax.tree.add(expr, self.span, &[]).ok()?;

        // A constant is a value if it is underlined, or if the state has a value in its place.
        let is_a_value = own_value.is_some() || written.is_underlined(typed);
        let kind = match (&written.syntax.tree[typed], own_value.map(|value| &value.kind)) {
            (Expr::Num(int), _) if is_a_value => Kind::Int(int.clone()),
            (Expr::Bool(truth), _) if is_a_value => Kind::Bool(*truth),
            // A closure that is miscopied is still the state's.
            (_, Some(closure @ Kind::Closure(_))) if written.closure_at(typed).is_some() => closure.clone(),
            (_, Some(div_zero @ Kind::DivZero(_))) if written.is_div_zero(typed) => div_zero.clone(),
            _ if written.closure_at(typed).is_some() || written.is_div_zero(typed) => return None,
            _ => return Some(node),
        };
        self.values.insert(node, Value { kind, made_at: own_value.map_or(self.step, |value| value.made_at) });
        Some(node)
    }

    fn add_function(&mut self, typed: FunctionId, own: Option<Code>) -> Option<NodeId> {
        let typed = self.written.syntax.function(typed);
        if let Some(own @ Code::Text(node)) = own
            && matches(&ast::of_written(self.written, typed.node), &ast::of_state(self.program, own))
        {
            return Some(node);
        }
        let id = FunctionId(self.syntax.functions.len());
        let node = self.syntax.tree.add(Expr::Fun(id), self.span, &[]).ok()?;
        let function = Function {
            argument: self.add_type(typed.argument),
            result: self.add_type(typed.result),
            arrow: self.add_type(typed.arrow),
            node,
            enclosing: self.functions.last().copied(),
            ..typed.clone()
        };
        self.syntax.functions.push(function);
        self.functions.push(id);
        self.syntax.functions[id.0].body = with_enough_stack(|| self.add(typed.body, None))?;
        self.functions.pop();
        Some(node)
    }

    fn add_type(&mut self, typed: TypeId) -> TypeId {
        let Some((from, to)) = self.written.syntax.types.as_arrow(typed) else { return typed };
        let from = with_enough_stack(|| self.add_type(from));
        let to = with_enough_stack(|| self.add_type(to));
        self.syntax.types.arrow(from, to)
    }

    /// Where a function and its parameter share a name, the function wins.
    fn binder_of(&self, name: &Name) -> Option<Binder> {
        self.functions.iter().rev().enumerate().find_map(|(distance, &id)| {
            let function = self.syntax.function(id);
            let bound = [(&function.name, Bound::Function), (&function.parameter, Bound::Parameter)];
            let (_, names) = bound.into_iter().find(|(bound, _)| *bound == name)?;
            Some(Binder { function: id, distance, names })
        })
    }

    /// As [`State::evaluate`], but it passes over the nodes that stand for values.
    fn split_at_the_redex(&self, mut node: NodeId, state: &mut State) {
        state.focus = loop {
            if let Some(value) = self.values.get(&node) {
                break Focus::Value(value.clone());
            }
            let (frame, inner) = match self.syntax.tree[node] {
                Expr::Primitive { operator, left, right } => match self.values.get(&left) {
                    // o(DivZero, e) is a redex as it stands.
                    Some(value) if !matches!(value.kind, Kind::DivZero(_)) => {
                        (Frame::Right { node, operator, left: value.clone() }, right)
                    }
                    Some(_) | None => (Frame::Left { node, operator, right }, left),
                },
                Expr::If { test, yes, no } => (Frame::Test { node, yes, no }, test),
                Expr::Apply { function, argument } => match self.values.get(&function) {
                    Some(value) => (Frame::Argument { node, function: value.clone() }, argument),
                    None => (Frame::Function { node, argument }, function),
                },
                Expr::Num(_) | Expr::Var(..) | Expr::Bool(_) | Expr::Fun(_) => break Focus::Leaf(node),
            };
            state.frames.push(frame);
            node = inner;
        };
    }
}
