//! Tests type safety on random well-typed MinML programs, and tests the machine against a second evaluator on random
//! programs, well-typed or not.

use proptest::prelude::*;

use super::machine::MinMl;
use super::reference_evaluator::{Ending, evaluate};
use super::{parse, state_typing};
use crate::export::RunReport;
use crate::machine::{Check, Machine, Outcome};
use crate::testing::{Branch, Dice, check_property, dice, program, seeded, source, states};

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Arrow(Box<Type>, Box<Type>),
}

impl Type {
    fn random(dice: &mut Dice, depth: usize) -> Self {
        match dice.roll(if depth == 0 { 2 } else { 3 }) {
            0 => Self::Int,
            1 => Self::Bool,
            _ => Self::Arrow(Self::random(dice, depth - 1).into(), Self::random(dice, depth - 1).into()),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Int => "int".to_owned(),
            Self::Bool => "bool".to_owned(),
            Self::Arrow(from, to) if matches!(**from, Self::Arrow(..)) => format!("({}) -> {}", from.text(), to.text()),
            Self::Arrow(from, to) => format!("{} -> {}", from.text(), to.text()),
        }
    }
}

fn expression(dice: &mut Dice, wanted: &Type, scope: &[(&str, Type)], depth: usize) -> String {
    let is_visible =
        |name: &&str| scope.iter().rev().find(|(bound, _)| bound == name).is_some_and(|(_, of)| of == wanted);
    let visible: Vec<_> = ["f", "x", "y"].into_iter().filter(is_visible).collect();
    let inner = |dice: &mut Dice, wanted: &Type| expression(dice, wanted, scope, depth.saturating_sub(1));
    match (dice.roll(if depth == 0 { 2 } else { 7 }), wanted) {
        (1, _) if !visible.is_empty() => dice.pick(&visible).to_owned(),
        (2, _) => {
            format!("(if {} then {} else {})", inner(dice, &Type::Bool), inner(dice, wanted), inner(dice, wanted))
        }
        (3 | 4, _) => {
            let from = Type::random(dice, 1);
            format!("{}({})", inner(dice, &Type::Arrow(from.clone().into(), wanted.clone().into())), inner(dice, &from))
        }
        (5 | 6, Type::Int) => {
            format!("{}({}, {})", dice.pick(&["+", "-", "*", "/", "/"]), inner(dice, wanted), inner(dice, wanted))
        }
        (5 | 6, Type::Bool) => {
            format!("{}({}, {})", dice.pick(&["=", "<"]), inner(dice, &Type::Int), inner(dice, &Type::Int))
        }
        (_, Type::Int) => dice.pick(&["0", "1", "-2", "7"]).to_owned(),
        (_, Type::Bool) => dice.pick(&["true", "false"]).to_owned(),
        (_, Type::Arrow(from, to)) => {
            let name = dice.pick(&["f", "x"]);
            let parameter = dice.pick(&["x", "y", "f"]);
            let scope = [scope, &[(parameter, (**from).clone()), (name, wanted.clone())]].concat();
            format!(
                "(fun {} {name} ({} {parameter}) {{{}}})",
                to.text(),
                from.text(),
                expression(dice, to, &scope, depth.saturating_sub(1))
            )
        }
    }
}

const MAX_STEPS: usize = 120;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_well_typed_program_never_gets_stuck_and_each_step_keeps_its_type(mut dice in dice()) {
        let wanted = Type::random(&mut dice, 2);
        let text = expression(&mut dice, &wanted, &[], 5);
        let machine = MinMl::new(parse::parse(&source(&text)).unwrap());
        prop_assert!(matches!(machine.check(), Check::Passed(found) if *found == wanted.text()), "{text}");

        let states: Vec<_> = states(&machine).take(MAX_STEPS).collect();
        prop_assert!(states.len() == MAX_STEPS || states.last().unwrap().result().is_some(), "stuck: {text}");
        for state in &states {
            let found = state_typing::derive(&machine.syntax, state, usize::MAX).1.flatten();
            prop_assert_eq!(found.map(|found| machine.syntax.type_text(found)), Some(wanted.text()), "{}", text);
        }
    }
}

#[rustfmt::skip]
const UNTYPED: &[(char, &[&str])] = &[
    ('e', &["$n", "$x", "$o($e, $e)", "$o($e, $n)", "(if $c($e, $e) then $e else $e)", "$f($e)", "$f($e)($e)", "$f", "$e($e)", "true"]),
    ('f', &["(fun int f (int x) {$x})", "(fun int x (int x) {$n})", "(fun int $x (int $x) {$e})", "(fun int f (int y) {$f})"]),
    ('x', &["x", "y", "f"]),
    ('n', &["1", "0", "-7", "2", "9223372036854775807"]),
    ('o', &["+", "-", "*", "/", "/"]),
    ('c', &["=", "<", "/"]),
];

#[test]
fn the_way_out_of_a_div_zero_names_the_steps_that_the_machine_took() {
    let errors = Branch::new("the run ends in DivZero", 30);
    let notes = Branch::new("a note names a step", 25);
    check_property(1000, &[&errors, &notes], |mut dice| {
        let text = expression(&mut dice, &Type::Int, &[], 5).replace('7', "/(7, 0)");
        let mut run = program("minml", &text, 200).start().unwrap();
        let verdict = run.finish().final_verdict().unwrap();
        if verdict.outcome == Outcome::Error {
            errors.record();
            for note in verdict.notes.iter().map(ToString::to_string) {
                notes.record();
                let words: Vec<_> = note.split_whitespace().collect();
                prop_assert_eq!(run.at(words[1].parse().unwrap()).next_rule.unwrap().1.name, words[2], "{}", text);
            }
            let last = verdict.notes.last().unwrap_or(&verdict.reason).to_string();
            prop_assert!(last.contains(&format!("step {}", run.last_known_step() - 1)), "{text}: {last}");
        }
        Ok(())
    });
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_machine_agrees_with_a_direct_evaluator_on_the_result_and_the_steps(mut dice in dice()) {
        let text = match dice.roll(2) {
            0 => expression(&mut dice, &Type::Int, &[], 5),
            _ => format!("(fun int f (int x) {{(fun int f (int y) {{{}}})(3)}})(-4)", dice.expand(UNTYPED, 'e', 4)),
        };
        let expected = evaluate(&parse::parse(&source(&text)).unwrap(), 80);
        prop_assume!(expected != Ending::OutOfFuel);
        let report = RunReport::run_to_end(program("minml", &text, 1000).start().unwrap().as_mut());
        let found = match (report.verdict.outcome, report.result) {
            (Outcome::Stuck, _) => Ending::Stuck,
            (_, Some(result)) if result.starts_with('⟨') => Ending::Result("closure".to_owned(), report.steps),
            (_, result) => Ending::Result(result.unwrap(), report.steps),
        };
        prop_assert_eq!(found, expected, "{}", text);
    }
}

#[test]
fn a_state_whose_environment_breaks_its_declaration_has_no_type() {
    let machine = MinMl::new(parse::parse(&source("(fun int f (int x) {1})(true)")).unwrap());
    let (derivation, found) = state_typing::derive(&machine.syntax, &states(&machine).nth(3).unwrap(), 100);
    assert_eq!(found, None);
    assert!(derivation.failure.unwrap().message.starts_with("T-Env needs `x` to hold its declared type int"));
}

#[test]
fn substitution_gives_the_machines_value_in_as_many_reductions() {
    let values = Branch::new("the run gives a value", 50);
    check_property(200, &[&values], |mut dice| {
        let text = expression(&mut dice, &Type::Int, &[], 5);
        let mut program = program("minml", &text, 5000);
        let mut machine = program.start().unwrap();
        program.settings.machine = Some(crate::machine::Model::Substitution);
        let own = RunReport::run_to_end(machine.as_mut());
        let erased = RunReport::run_to_end(program.start().unwrap().as_mut());
        if own.verdict.outcome == Outcome::Value {
            values.record();
            prop_assert_eq!((own.result, machine.reductions()), (erased.result, erased.steps), "{}", text);
        }
        Ok(())
    });
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_graph_is_true(mut dice in dice()) {
        let wanted = Type::random(&mut dice, 2);
        crate::testing::check_graph_against_machine("minml", &expression(&mut dice, &wanted, &[], 5))?;
        crate::testing::check_graph_against_machine("minml", &dice.expand(UNTYPED, 'e', 5))?;
    }
}
