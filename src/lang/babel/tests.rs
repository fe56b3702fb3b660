//! The machine against a direct big-step evaluator with real cells, on random programs.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{CheckedEuclid, Zero};
use proptest::prelude::*;

use super::check::linear_scope;
use super::parse;
use super::syntax::{Node, Syntax};
use crate::export::Report;
use crate::lang::common::{Name, NodeId, Operator, Scalar};
use crate::machine::Check;
use crate::testing::{dice, program, seeded, source, states};

#[rustfmt::skip]
const GRAMMAR: &[(char, &[&str])] = &[
    ('p', &["val x = 1; val y = 2; $b", "val x = 3; val y = 0; val z = 5; $s; $b"]),
    ('b', &["$s", "$x", "$s; $b", "$s\n$b", "$s; $s; $x"]),
    ('s', &["$x = $e", "val $x = $e", "$x = $x + 1", "yield $e", "$e", "$B", "$B"]),
    ('B', &["begin $x end", "begin end", "begin $b end", "if $e < $e then $b else $b end", "if $e == $e then $b end",
            "for $x in [$e, $e] do $b end", "begin val i = 2; while i > 0 do i = i - 1; $b end end"]),
    ('e', &["$n", "$x", "$x", "($e $o $e)", "(-$e)", "($B)", "($x => $e) ($e)", "begin val f = $x => $e; $s; f ($e) end", "begin $s; $x end", "[$e]"]),
    ('x', &["x", "y", "x", "y", "z"]),
    ('n', &["1", "2", "0", "7"]),
    ('o', &["+", "-", "*", "+", "/", "%"]),
];

#[derive(Clone)]
enum Value {
    Int(BigInt),
    Bool(bool),
    List(Vec<Value>),
    Function(NodeId, Env),
}

#[derive(Clone, Default)]
struct Env {
    nonlinear: HashMap<Name, Value>,
    linear: HashMap<Name, Rc<RefCell<Value>>>,
}

impl Env {
    fn freeze(&self) -> Self {
        let frozen = self.linear.iter().map(|(name, cell)| (name.clone(), cell.borrow().clone()));
        Self { nonlinear: self.nonlinear.clone().into_iter().chain(frozen).collect(), linear: HashMap::new() }
    }

    fn bind(&self, name: &Name, value: Value) -> Self {
        let mut env = self.clone();
        env.nonlinear.remove(name);
        env.linear.insert(name.clone(), Rc::new(value.into()));
        env
    }
}

struct Evaluator<'a>(&'a Syntax, Cell<usize>);

type Raised<T> = Result<T, &'static str>;

impl Evaluator<'_> {
    fn block(&self, env: &Env, block: NodeId) -> Raised<Vec<Value>> {
        let (mut env, mut yields) = (env.clone(), Vec::new());
        for &statement in self.0.members(block) {
            match &self.0.tree[statement] {
                Node::Val(name, value) => env = env.bind(name, self.expression(&env, *value)?),
                _ => yields.extend(self.statement(&env, statement)?),
            }
        }
        Ok(yields)
    }

    fn statement(&self, env: &Env, statement: NodeId) -> Raised<Vec<Value>> {
        self.1.set(self.1.get().checked_sub(1).ok_or("out of fuel")?);
        let test = |test| {
            if let Value::Bool(truth) = self.simple(&env.freeze(), test)? { Ok(truth) } else { Err("TypeError") }
        };
        match self.0.tree[statement] {
            Node::Assign(ref variable, value) => {
                let value = self.expression(env, value)?;
                env.linear.get(&variable.name).ok_or("Illformed")?.replace(value);
                Ok(Vec::new())
            }
            Node::Yield(value) => Ok(vec![self.expression(env, value)?]),
            Node::Begin(block) => self.block(env, block),
            Node::If(condition, yes, no) => {
                if test(condition)? { Some(yes) } else { no }.map_or(Ok(Vec::new()), |block| self.block(env, block))
            }
            Node::While(condition, body) if test(condition)? => {
                Ok([self.block(env, body)?, self.statement(env, statement)?].concat())
            }
            Node::For(ref name, list, body) => {
                let Value::List(elements) = self.simple(&env.freeze(), list)? else { return Err("TypeError") };
                Ok(elements
                    .into_iter()
                    .map(|element| self.block(&env.bind(name, element), body))
                    .collect::<Raised<Vec<_>>>()?
                    .concat())
            }
            _ => Ok(Vec::new()),
        }
    }

    fn expression(&self, env: &Env, expression: NodeId) -> Raised<Value> {
        let Node::Collect(statement) = self.0.tree[expression] else { return self.simple(&env.freeze(), expression) };
        let yields = self.statement(env, statement)?;
        Ok(if let [only] = yields.as_slice() { only.clone() } else { Value::List(yields) })
    }

    fn simple(&self, env: &Env, expression: NodeId) -> Raised<Value> {
        let eval = |part: &NodeId| self.expression(env, *part);
        match &self.0.tree[expression] {
            Node::Constant(Scalar::Int(int)) => Ok(Value::Int(int.to_string().parse().unwrap())),
            Node::Name(variable) => env.nonlinear.get(&variable.name).cloned().ok_or("Illformed"),
            Node::Function(..) => Ok(Value::Function(expression, env.clone())),
            Node::List(elements) => elements.iter().map(eval).collect::<Raised<_>>().map(Value::List),
            Node::Negation(operand) => operate(Operator::Sub, Value::Int(BigInt::zero()), eval(operand)?),
            Node::Operation(operator, left, right) => operate(*operator, eval(left)?, eval(right)?),
            Node::Apply(function, argument) => {
                let (Value::Function(function, env), argument) = (eval(function)?, eval(argument)?) else {
                    return Err("TypeError");
                };
                let Node::Function(parameter, body) = &self.0.tree[function] else { unreachable!() };
                self.expression(&env.bind(parameter, argument), *body)
            }
            _ => eval(&expression),
        }
    }
}

fn operate(operator: Operator, left: Value, right: Value) -> Raised<Value> {
    Ok(match (operator, left, right) {
        // The grammar lets no function reach a comparison.
        (Operator::Equal, a, b) => Value::Bool(text(&a) == text(&b)),
        (Operator::Less, Value::Int(a), Value::Int(b)) => Value::Bool(a < b),
        (Operator::Greater, Value::Int(a), Value::Int(b)) => Value::Bool(a > b),
        (Operator::Add, Value::Int(a), Value::Int(b)) => Value::Int(a + b),
        (Operator::Sub, Value::Int(a), Value::Int(b)) => Value::Int(a - b),
        (Operator::Mul, Value::Int(a), Value::Int(b)) => Value::Int(a * b),
        (Operator::Div, Value::Int(a), Value::Int(b)) => Value::Int(a.checked_div_euclid(&b).ok_or("TypeError")?),
        (Operator::Rem, Value::Int(a), Value::Int(b)) => Value::Int(a.checked_rem_euclid(&b).ok_or("TypeError")?),
        _ => return Err("TypeError"),
    })
}

fn text(value: &Value) -> String {
    match value {
        Value::Int(int) => int.to_string(),
        Value::Bool(truth) => truth.to_string(),
        Value::List(elements) => format!("[{}]", elements.iter().map(text).collect::<Vec<_>>().join(", ")),
        Value::Function(..) => unreachable!(),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_machine_agrees_with_the_interpreter_and_well_formed_is_never_illformed(mut dice in dice()) {
        let typed = dice.expand(GRAMMAR, 'p', 6);
        let syntax = parse::parse(&source(&typed)).unwrap();
        let expected = Evaluator(&syntax, Cell::new(2000)).expression(&Env::default(), syntax.root).map_or_else(str::to_owned, |value| text(&value));
        prop_assume!(expected != "out of fuel");
        let mut run = program("babel", &typed, 1_000_000).start().unwrap();
        prop_assert_eq!(Report::of(run.as_mut()).result, Some(expected.clone()), "{}", typed);
        prop_assert!(expected != "Illformed" || matches!(run.check(), Check::Failed(..)), "{typed}");
    }
}

#[test]
fn linear_scope_leaves_out_what_is_frozen_or_shadowed() {
    let machine = super::machine::Babel::new(
        parse::parse(&source("val x = 1; x = x + 1; begin val x = 5; x = 6 end; x = 7")).unwrap(),
    );
    let binder = states(&machine).find_map(|state| Some(state.env.bindings.first()?.binder)).unwrap();
    let marked: Vec<_> =
        linear_scope(&machine.syntax, binder).into_iter().map(|span| machine.syntax.source.slice(span)).collect();
    assert_eq!(marked, ["val x", "; x = ", "; begin val x = ", " end; x = "]);
}

#[test]
fn a_loop_does_not_grow_the_frames() {
    let machine =
        super::machine::Babel::new(parse::parse(&source("val n = 0; while true do val m = n; n = m + 1 end")).unwrap());
    assert!(states(&machine).take(10_000).all(|state| state.frames.len() < 9 && state.env.bindings.len() < 3));
}
