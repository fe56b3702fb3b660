//! Evaluates programs directly, by value or by name, as a reference for the tests. It has its own parser, and shares no
//! code with the machines.

use std::cell::RefCell;
use std::rc::Rc;

use crate::machine::Outcome;

#[derive(Clone, Debug, PartialEq)]
enum SExpr {
    Word(String),
    List(Vec<SExpr>),
}

#[derive(Clone)]
enum Value {
    Number(f64),
    Truth(bool),
    Symbol(String),
    Empty,
    Void,
    Primitive(String),
    Pair(Rc<(Value, Value)>),
    Closure(Rc<(Vec<String>, Vec<SExpr>, Env)>),
    /// An operand that is passed by name. A thunk is never the value of an expression.
    Thunk(Rc<(SExpr, Env)>),
}

type Env = Vec<(String, Rc<RefCell<Value>>)>;

/// Returns a program's result, with `<closure>` for a closure, and those of its rules that the test cases compare.
pub fn evaluate(text: &str, is_by_name: bool) -> (Result<String, Outcome>, Vec<&'static str>) {
    let spaced = format!("({text})").replace('(', " ( ").replace(')', " ) ");
    let program = read(&mut spaced.split_whitespace()).unwrap();
    let mut evaluator = Evaluator { is_by_name, globals: Vec::new(), fired: Vec::new(), fuel: 300 };
    let result = evaluator.sequence(items(&program), &Vec::new()).map(|value| print_value(&value));
    (result, evaluator.fired)
}

fn read<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Option<SExpr> {
    match tokens.next()? {
        "(" => Some(SExpr::List(std::iter::from_fn(|| read(tokens)).collect())),
        ")" => None,
        word => Some(SExpr::Word(word.to_owned())),
    }
}

fn items(text: &SExpr) -> &[SExpr] {
    if let SExpr::List(items) = text { items } else { &[] }
}

fn word(text: &SExpr) -> &str {
    if let SExpr::Word(word) = text { word } else { "" }
}

struct Evaluator {
    is_by_name: bool,
    globals: Env,
    fired: Vec<&'static str>,
    fuel: usize,
}

impl Evaluator {
    fn sequence(&mut self, body: &[SExpr], env: &Env) -> Result<Value, Outcome> {
        body.iter().try_fold(Value::Void, |_, text| self.eval(text, env))
    }

    fn find(&self, name: &str, env: &Env) -> Result<Rc<RefCell<Value>>, Outcome> {
        self.globals.iter().chain(env).rfind(|(bound, _)| bound == name).map(|(_, it)| it.clone()).ok_or(Outcome::Error)
    }

    fn operand(&mut self, text: &SExpr, env: &Env) -> Result<Value, Outcome> {
        if self.is_by_name { Ok(Value::Thunk(Rc::new((text.clone(), env.clone())))) } else { self.eval(text, env) }
    }

    fn fire(&mut self, rule: &'static str, value: Value) -> Result<Value, Outcome> {
        self.fired.push(rule);
        Ok(value)
    }

    fn eval(&mut self, text: &SExpr, env: &Env) -> Result<Value, Outcome> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Outcome::Limit)?;
        let [head, rest @ ..] = items(text) else { return self.atom(word(text), env) };
        let names = || items(&rest[0]).iter().map(|it| word(items(it).first().unwrap_or(it)).to_owned());
        let sides = || items(&rest[0]).iter().map(|binding| &items(binding)[1]);
        match word(head) {
            "quote" => Ok(datum(&rest[0])),
            "define" => {
                let value = self.eval(&rest[1], env)?;
                self.globals = extended(&self.globals, [word(&rest[0]).to_owned()], [value]);
                self.fire("Define", Value::Void)
            }
            "set!" => {
                let value = self.eval(&rest[1], env)?;
                self.find(word(&rest[0]), env)?.replace(value);
                self.fire("Set", Value::Void)
            }
            "if" => {
                let is_false = matches!(self.eval(&rest[0], env)?, Value::Truth(false));
                self.fired.push(if is_false { "If-False" } else { "If-True" });
                self.eval(&rest[1 + usize::from(is_false)], env)
            }
            "lambda" => Ok(Value::Closure(Rc::new((names().collect(), rest[1..].to_vec(), env.clone())))),
            "let" => {
                let values = sides().map(|side| self.operand(side, env)).collect::<Result<Vec<_>, _>>()?;
                self.sequence(&rest[1..], &extended(env, names(), values))
            }
            "letrec" => {
                let inner = extended(env, names(), std::iter::repeat(Value::Void));
                let values = sides().map(|side| self.eval(side, &inner)).collect::<Result<Vec<_>, _>>()?;
                for ((_, place), value) in inner[env.len()..].iter().zip(values) {
                    place.replace(value);
                }
                self.sequence(&rest[1..], &inner)
            }
            _ => self.application(head, rest, env),
        }
    }

    fn atom(&mut self, word: &str, env: &Env) -> Result<Value, Outcome> {
        if ["+", "-", "*", "<", "cons", "car", "cdr", "list", "pair?", "eq?"].contains(&word) {
            return Ok(Value::Primitive(word.to_owned()));
        }
        let value = match datum(&SExpr::Word(word.to_owned())) {
            Value::Symbol(name) => self.find(&name, env)?.borrow().clone(),
            constant => constant,
        };
        if let Value::Thunk(thunk) = value { self.eval(&thunk.0, &thunk.1) } else { Ok(value) }
    }

    fn application(&mut self, operator: &SExpr, operands: &[SExpr], env: &Env) -> Result<Value, Outcome> {
        let operator = self.eval(operator, env)?;
        let is_strict = matches!(operator, Value::Primitive(_));
        let operand = |text| if is_strict { self.eval(text, env) } else { self.operand(text, env) };
        let operands = operands.iter().map(operand).collect::<Result<Vec<_>, _>>()?;
        match operator {
            Value::Primitive(name) => self.fire("Apply", primitive(&name, &operands).ok_or(Outcome::Stuck)?),
            Value::Closure(closure) if closure.0.len() == operands.len() => {
                self.fired.push("Call");
                self.sequence(&closure.1, &extended(&closure.2, closure.0.clone(), operands))
            }
            _ => Err(Outcome::Stuck),
        }
    }
}

fn extended(env: &Env, names: impl IntoIterator<Item = String>, values: impl IntoIterator<Item = Value>) -> Env {
    env.iter().cloned().chain(names.into_iter().zip(values.into_iter().map(|it| Rc::new(RefCell::new(it))))).collect()
}

fn list(items: impl DoubleEndedIterator<Item = Value>) -> Value {
    items.rfold(Value::Empty, |cdr, car| Value::Pair(Rc::new((car, cdr))))
}

fn datum(text: &SExpr) -> Value {
    match text {
        SExpr::List(items) => list(items.iter().map(datum)),
        SExpr::Word(word) if word.starts_with('#') => Value::Truth(word == "#t"),
        SExpr::Word(word) => word.parse().map_or_else(|_| Value::Symbol(word.clone()), Value::Number),
    }
}

fn primitive(name: &str, operands: &[Value]) -> Option<Value> {
    use Value::{Empty, Number, Pair, Symbol, Truth, Void};
    Some(match (name, operands) {
        ("list", _) => list(operands.iter().cloned()),
        ("cons", [car, cdr]) => Pair(Rc::new((car.clone(), cdr.clone()))),
        _ if operands.iter().any(|operand| matches!(operand, Void)) => return None,
        ("+", [Number(a), Number(b)]) => Number(a + b),
        ("-", [Number(a), Number(b)]) => Number(a - b),
        ("*", [Number(a), Number(b)]) => Number(a * b),
        ("<", [Number(a), Number(b)]) => Truth(a < b),
        ("car", [Pair(pair)]) => pair.0.clone(),
        ("cdr", [Pair(pair)]) => pair.1.clone(),
        ("pair?", [only]) => Truth(matches!(only, Pair(_))),
        ("eq?", [a @ (Number(_) | Truth(_) | Symbol(_) | Empty), b]) => Truth(print_value(a) == print_value(b)),
        ("eq?", [_, _]) => Truth(false),
        _ => return None,
    })
}

fn print_value(value: &Value) -> String {
    match value {
        Value::Number(number) => (number + 0.0).to_string(),
        Value::Truth(truth) => if *truth { "#t" } else { "#f" }.to_owned(),
        Value::Symbol(name) => name.clone(),
        Value::Empty => "'()".to_owned(),
        Value::Void => "#<void>".to_owned(),
        Value::Primitive(name) => format!("#<procedure:{name}>"),
        Value::Closure(_) | Value::Thunk(_) => "<closure>".to_owned(),
        Value::Pair(pair) => match &pair.1 {
            Value::Empty => format!("({})", print_value(&pair.0)),
            Value::Pair(_) => format!("({} {}", print_value(&pair.0), &print_value(&pair.1)[1..]),
            tail => format!("({} . {})", print_value(&pair.0), print_value(tail)),
        },
    }
}
