//! Applies the primitives of L2 to L4 to their operands, as the course's `applyPrimitive` does.

use super::atom::{Atom, Primitive, TypeTest};
use super::term::{Form, Term};
use crate::lang::common::{ApplicationError, DivisionByZero, Operator, arithmetic};
use crate::machine::Tick;
use crate::source::Span;

/// Applies a primitive. `at` is the span of the application, which the result is given.
#[inline]
pub fn apply(primitive: Primitive, operands: &[Term], at: Span, tick: &mut Tick) -> Result<Term, ApplicationError> {
    let step = tick.step;
    let truth = |truth| Term::atom(Atom::Boolean(truth), at, step);
    let not_void = || {
        read_operands(operands, "a value other than void", |it| (it.as_atom() != Some(&Atom::Void)).then_some(()))
            .map(drop)
    };
    Ok(match (primitive, operands) {
        (Primitive::Arithmetic(operator), _) => {
            Term::atom(Atom::Number(arithmetic(operator, read_operands(operands, "numbers", number)?)?), at, step)
        }

        (Primitive::Less | Primitive::Greater | Primitive::Equal | Primitive::And | Primitive::Or, [] | [_]) => {
            return Err(ApplicationError::NEEDS_TWO_OR_MORE);
        }
        (Primitive::Less | Primitive::Greater, [first, ..]) if string(first).is_some() => {
            let strings = read_operands(operands, "all strings or all numbers", string)?;
            tick.work += comparison_work(operands);
            truth(are_in_order(primitive, strings))
        }
        (Primitive::Less | Primitive::Greater, _) => {
            truth(are_in_order(primitive, read_operands(operands, "numbers", number)?))
        }
        (Primitive::Equal, _) => {
            let atoms = read_operands(operands, "numbers, booleans, strings or primitives", comparable)?;
            tick.work += comparison_work(operands);
            truth(atoms.is_sorted_by(|a, b| a == b))
        }
        (Primitive::And, _) => truth(read_operands(operands, "booleans", boolean)?.all(|operand| operand)),
        (Primitive::Or, _) => truth(read_operands(operands, "booleans", boolean)?.any(|operand| operand)),

        (Primitive::StringEqual, [_, _]) => {
            tick.work += comparison_work(operands);
            truth(read_operands(operands, "strings", string)?.is_sorted_by(|a, b| a == b))
        }
        (Primitive::Eq, [a, b]) => {
            not_void()?;
            tick.work += comparison_work(operands);
            truth(a.as_atom().is_some_and(|a| !matches!(a, Atom::Primitive(_)) && Some(a) == b.as_atom()))
        }
        (Primitive::Cons, [car, cdr]) => Term::pair(car.clone(), cdr.clone(), at, step),
        (Primitive::StringEqual | Primitive::Eq | Primitive::Cons, _) => {
            return Err(ApplicationError::WrongCount { needs: "exactly two operands" });
        }
        (Primitive::List, _) => {
            operands.iter().rfold(Term::atom(Atom::Empty, at, step), |cdr, car| Term::pair(car.clone(), cdr, at, step))
        }

        (Primitive::Not, [only]) => {
            truth(!boolean(only).ok_or(ApplicationError::WrongKind { index: 1, needs: "a boolean" })?)
        }
        (Primitive::Car | Primitive::Cdr, [only]) => match (&only.form, &*only.parts) {
            (Form::Pair(_), [car, cdr]) => {
                extracted_from_pair(if primitive == Primitive::Car { car } else { cdr }, at, step)
            }
            _ => return Err(ApplicationError::WrongKind { index: 1, needs: "a pair" }),
        },
        (Primitive::Is(kind), [only]) => {
            not_void()?;
            truth(is_of_kind(only, kind))
        }
        (Primitive::Not | Primitive::Car | Primitive::Cdr | Primitive::Is(_), _) => {
            return Err(ApplicationError::NEEDS_ONE);
        }
    })
}

/// Returns a record of the division by zero, if the primitive that has just given `result` made one.
#[inline]
pub fn division_by_zero(primitive: Primitive, operands: &[Term], result: &Term) -> Option<DivisionByZero> {
    if primitive != Primitive::Arithmetic(Operator::Div) || !DivisionByZero::occurs_with(operands.iter().map(number)) {
        return None;
    }
    Some(DivisionByZero { span: result.span, result: number(result)?, made_at: result.made_at })
}

/// Returns a car or cdr with this step as its origin, since the rest of a list is written nowhere in the program. A
/// procedure keeps its own origin, which is what distinguishes it from other procedures.
fn extracted_from_pair(part: &Term, at: Span, step: u64) -> Term {
    if part.lambda().is_some() {
        return part.clone();
    }
    Term::new(part.form.clone(), part.parts.iter().cloned(), at, step)
}

/// Converts every operand with `read`, or blames the first operand that `read` rejects.
#[inline]
fn read_operands<'a, T>(
    operands: &'a [Term],
    needs: &'static str,
    read: impl Fn(&'a Term) -> Option<T>,
) -> Result<impl Iterator<Item = T>, ApplicationError> {
    match operands.iter().position(|operand| read(operand).is_none()) {
        Some(index) => Err(ApplicationError::WrongKind { index: index + 1, needs }),
        None => Ok(operands.iter().filter_map(read)),
    }
}

fn are_in_order<T: PartialOrd>(primitive: Primitive, items: impl Iterator<Item = T>) -> bool {
    items.is_sorted_by(|a, b| if primitive == Primitive::Less { a < b } else { a > b })
}

fn is_of_kind(term: &Term, kind: TypeTest) -> bool {
    match kind {
        TypeTest::Number => number(term).is_some(),
        TypeTest::Boolean => boolean(term).is_some(),
        TypeTest::String => string(term).is_some(),
        TypeTest::Symbol => matches!(term.form, Form::Atom(Atom::Symbol(_))),
        TypeTest::Pair => matches!(term.form, Form::Pair(_)),
        TypeTest::List => term.is_list(),
    }
}

fn number(term: &Term) -> Option<f64> {
    if let Form::Atom(Atom::Number(number)) = term.form { Some(number) } else { None }
}

fn boolean(term: &Term) -> Option<bool> {
    if let Form::Atom(Atom::Boolean(truth)) = term.form { Some(truth) } else { None }
}

fn string(term: &Term) -> Option<&str> {
    if let Form::Atom(Atom::String(string)) = &term.form { Some(string) } else { None }
}

fn comparable(term: &Term) -> Option<&Atom> {
    term.as_atom().filter(|atom| !matches!(atom, Atom::Symbol(_) | Atom::Empty | Atom::Void))
}

/// Returns the extra work to charge for comparing long strings and symbols.
fn comparison_work(operands: &[Term]) -> u64 {
    const BYTES_A_STEP: usize = 512;
    let bytes = |operand: &Term| match &operand.form {
        Form::Atom(Atom::String(string)) => string.len(),
        Form::Atom(Atom::Symbol(name)) => name.as_str().len(),
        _ => 0,
    };
    (operands.iter().map(bytes).sum::<usize>() / BYTES_A_STEP) as u64
}
