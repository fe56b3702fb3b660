//! Evaluates MinML by a plain recursive function, as the appendix of Sabry's note does. The tests compare the machine
//! with this second semantics.

use num_bigint::BigInt;

use super::syntax::{Expr, Function, Syntax};
use crate::lang::common::NodeId;

#[derive(Clone)]
enum Value<'a> {
    Int(BigInt),
    Bool(bool),
    Closure(&'a Function, Env<'a>),
    DivZero,
}

/// The bindings in scope, newest first. Lookup is by name.
type Env<'a> = Vec<(&'a str, Value<'a>)>;

#[derive(Debug, PartialEq)]
pub enum Ending {
    /// The printed result (for a closure, just the word "closure") and the number of transitions taken.
    Result(String, u64),
    Stuck,
    OutOfFuel,
}

struct Evaluator<'a> {
    syntax: &'a Syntax,
    steps: u64,
    fuel: u64,
}

pub fn evaluate(syntax: &Syntax, fuel: u64) -> Ending {
    let mut evaluator = Evaluator { syntax, steps: 0, fuel };
    let text = match evaluator.eval(syntax.root, &Vec::new()) {
        Ok(Value::Int(n)) => n.to_string(),
        Ok(Value::Bool(truth)) => truth.to_string(),
        Ok(Value::Closure(..)) => "closure".to_owned(),
        Ok(Value::DivZero) => "DivZero".to_owned(),
        Err(ending) => return ending,
    };
    Ending::Result(text, evaluator.steps)
}

impl<'a> Evaluator<'a> {
    /// Evaluates an expression and counts transitions: one for each expression, and one more for a call's return.
    fn eval(&mut self, node: NodeId, env: &Env<'a>) -> Result<Value<'a>, Ending> {
        self.steps += 1;
        if self.steps > self.fuel {
            return Err(Ending::OutOfFuel);
        }
        Ok(match &self.syntax.tree[node] {
            Expr::Num(n) => Value::Int(n.to_string().parse().unwrap()),
            Expr::Var(name, _) => env.iter().find(|(bound, _)| *bound == name.as_str()).ok_or(Ending::Stuck)?.1.clone(),
            Expr::Bool(truth) => Value::Bool(*truth),
            Expr::Fun(id) => Value::Closure(self.syntax.function(*id), env.clone()),
            &Expr::Primitive { operator, left, right } => match self.eval(left, env)? {
                Value::DivZero => Value::DivZero,
                left => match (left, self.eval(right, env)?) {
                    (Value::Int(a), Value::Int(b)) => primitive(operator.symbol(), a, b),
                    (Value::Int(_), Value::DivZero) => Value::DivZero,
                    _ => return Err(Ending::Stuck),
                },
            },
            &Expr::If { test, yes, no } => match self.eval(test, env)? {
                Value::Bool(truth) => self.eval(if truth { yes } else { no }, env)?,
                Value::DivZero => Value::DivZero,
                _ => return Err(Ending::Stuck),
            },
            &Expr::Apply { function, argument } => match (self.eval(function, env)?, self.eval(argument, env)?) {
                (Value::DivZero, _) | (Value::Closure(..), Value::DivZero) => Value::DivZero,
                (Value::Closure(function, captured), argument) => {
                    let itself = (function.name.as_str(), Value::Closure(function, captured.clone()));
                    self.steps += 1;
                    self.eval(
                        function.body,
                        &[vec![itself, (function.parameter.as_str(), argument)], captured].concat(),
                    )?
                }
                _ => return Err(Ending::Stuck),
            },
        })
    }
}

fn primitive<'a>(symbol: &str, a: BigInt, b: BigInt) -> Value<'a> {
    match symbol {
        "+" => Value::Int(a + b),
        "-" => Value::Int(a - b),
        "*" => Value::Int(a * b),
        "/" if b == BigInt::ZERO => Value::DivZero,
        "/" => Value::Int(a / b),
        "=" => Value::Bool(a == b),
        "<" => Value::Bool(a < b),
        other => panic!("MinML has no {other}"),
    }
}
