//! Tests L1's machine on random programs, against a direct evaluator that has its own parser.

use std::slice::Iter;

use proptest::prelude::*;

use crate::export::RunReport;
use crate::machine::Outcome;
use crate::testing::{dice, program, seeded};

#[rustfmt::skip]
const GRAMMAR: &[(char, &[&str])] = &[
    ('p', &["(define x 2) (define y -3) $e", "(define x 5) $s $p", "(define y 0.5) $s $s"]),
    ('s', &["(define $x $e)", "$e", "(define f $o)"]),
    ('e', &["$n", "$x", "($o $e $e)", "($o $e $e $e)", "($o $e)", "($o)", "(f $e $e)", "(not ($c $e $e))", "($c $e $e $e)", "#t"]),
    ('x', &["x", "y"]),
    ('n', &["1", "0", "-0", "2.5", "-7"]),
    ('o', &["+", "-", "*", "/"]),
    ('c', &["<", ">", "="]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value<'a> {
    Number(f64),
    Truth(bool),
    Primitive(&'a str),
    Void,
}

type Env<'a> = Vec<(&'a str, Value<'a>)>;

fn eval<'a>(tokens: &mut Iter<&'a str>, env: &mut Env<'a>) -> Result<Value<'a>, Outcome> {
    match *tokens.next().unwrap() {
        "(" if tokens.as_slice()[0] == "define" => {
            let name = tokens.nth(1).unwrap();
            let value = eval(tokens, env)?;
            env.push((name, value));
            tokens.next();
            Ok(Value::Void)
        }
        "(" => {
            let mut parts = Vec::new();
            while tokens.as_slice()[0] != ")" {
                parts.push(eval(tokens, env)?);
            }
            tokens.next();
            apply(parts[0], &parts[1..]).ok_or(Outcome::Stuck)
        }
        "#t" => Ok(Value::Truth(true)),
        word @ ("+" | "-" | "*" | "/" | "<" | ">" | "=" | "not") => Ok(Value::Primitive(word)),
        word => {
            let bound = env.iter().rev().find(|(name, _)| *name == word).map(|(_, value)| *value);
            word.parse().ok().map(Value::Number).or(bound).ok_or(Outcome::Error)
        }
    }
}

fn apply<'a>(operator: Value, operands: &[Value]) -> Option<Value<'a>> {
    let Value::Primitive(name) = operator else { return None };
    match (name, operands) {
        ("not", [Value::Truth(truth)]) => return Some(Value::Truth(!truth)),
        ("=", [_, _, ..]) => return Some(Value::Truth(operands.windows(2).all(|pair| pair[0] == pair[1]))),
        _ => {}
    }
    let number = |operand: &Value| if let Value::Number(number) = operand { Some(*number) } else { None };
    let numbers: Vec<f64> = operands.iter().map(number).collect::<Option<_>>()?;
    let fold = |first: f64, rest: &[f64], operation: fn(f64, f64) -> f64| {
        Value::Number(rest.iter().copied().fold(first, operation))
    };
    Some(match (name, numbers.as_slice()) {
        ("+", all) => fold(0.0, all, |a, b| a + b),
        ("*", all) => fold(1.0, all, |a, b| a * b),
        ("-", [only]) => Value::Number(-only),
        ("/", [only]) => Value::Number(1.0 / only),
        ("-", [first, rest @ ..]) => fold(*first, rest, |a, b| a - b),
        ("/", [first, rest @ ..]) => fold(*first, rest, |a, b| a / b),
        ("<", [_, _, ..]) => Value::Truth(numbers.windows(2).all(|pair| pair[0] < pair[1])),
        (">", [_, _, ..]) => Value::Truth(numbers.windows(2).all(|pair| pair[0] > pair[1])),
        _ => return None,
    })
}

fn evaluate(text: &str) -> Result<String, Outcome> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let tokens: Vec<_> = spaced.split_whitespace().collect();
    let mut tokens = tokens.iter();
    let mut env = Vec::new();
    let mut last = Value::Void;
    while tokens.len() > 0 {
        last = eval(&mut tokens, &mut env)?;
    }
    Ok(match last {
        Value::Number(number) => (number + 0.0).to_string(),
        Value::Truth(truth) => if truth { "#t" } else { "#f" }.to_owned(),
        Value::Primitive(name) => format!("#<procedure:{name}>"),
        Value::Void => "#<void>".to_owned(),
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_machine_agrees_with_a_direct_evaluator(mut dice in dice()) {
        let text = format!("(define f +) {}", dice.expand(GRAMMAR, 'p', 4));
        let report = RunReport::run_to_end(program("l1", &text, 100_000).start().unwrap().as_mut());
        let found = match (report.verdict.outcome, report.result) {
            // A number is reformatted in Rust's way, which is how the evaluator prints numbers.
            (Outcome::Value, Some(result)) => Ok(result.parse::<f64>().map_or(result, |number| number.to_string())),
            (other, _) => Err(other),
        };
        prop_assert_eq!(found, evaluate(&text), "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_graph_is_true(mut dice in dice()) {
        crate::testing::check_graph_against_machine("l1", &dice.expand(GRAMMAR, 'p', 4))?;
    }
}
