//! Type safety, on random well-typed programs.

use proptest::prelude::*;

use super::machine::MinMl;
use super::{parse, state_typing};
use crate::machine::{Check, Machine};
use crate::testing::{Dice, dice, seeded, source, states};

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
            let (name, parameter) = (dice.pick(&["f", "x"]), dice.pick(&["x", "y", "f"]));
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

const MOST_STEPS: usize = 120;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_well_typed_program_never_gets_stuck_and_each_step_keeps_its_type(mut dice in dice()) {
        let wanted = Type::random(&mut dice, 2);
        let text = expression(&mut dice, &wanted, &[], 5);
        let machine = MinMl::new(parse::parse(&source(&text)).unwrap());
        prop_assert!(matches!(machine.check(), Check::Passed(found) if *found == wanted.text()), "{text}");

        let states: Vec<_> = states(&machine).take(MOST_STEPS).collect();
        prop_assert!(states.len() == MOST_STEPS || states.last().unwrap().result().is_some(), "stuck: {text}");
        for state in &states {
            let found = state_typing::derive(&machine.syntax, state, usize::MAX).1.flatten();
            prop_assert_eq!(found.map(|found| machine.syntax.type_text(found)), Some(wanted.text()), "{}", text);
        }
    }
}

#[test]
fn a_state_whose_environment_breaks_its_declaration_has_no_type() {
    let machine = MinMl::new(parse::parse(&source("(fun int f (int x) {1})(true)")).unwrap());
    let (derivation, found) = state_typing::derive(&machine.syntax, &states(&machine).nth(3).unwrap(), 100);
    assert_eq!(found, None);
    assert!(derivation.failure.unwrap().message.starts_with("T-Env needs `x` to hold its declared type int"));
}
