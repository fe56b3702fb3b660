//! L1's values, and `applyPrimitive` as Scheme has it.

use std::fmt;

use crate::lang::common::{Interchangeable, Operator};

/// Equality is JavaScript's `===`, so NaN differs from itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Number(f64),
    Boolean(bool),
    Primitive(Primitive),
    Void,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Operator(Operator),
    Not,
}

/// Why an application has no value. An index counts the operator as 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misuse {
    NotAProcedure,
    Count { needs: &'static str },
    Kind { index: usize, needs: &'static str },
}

pub fn apply(operator: Datum, operands: &[Datum]) -> Result<Datum, Misuse> {
    let Datum::Primitive(primitive) = operator else { return Err(Misuse::NotAProcedure) };
    let operator = match (primitive, operands) {
        (Primitive::Not, [Datum::Boolean(truth)]) => return Ok(Datum::Boolean(!truth)),
        (Primitive::Not, [_]) => return Err(Misuse::Kind { index: 1, needs: "a boolean" }),
        (Primitive::Not, _) => return Err(Misuse::Count { needs: "exactly one operand" }),
        (Primitive::Operator(operator), [] | [_]) if operator.compares() => {
            return Err(Misuse::Count { needs: "at least two operands" });
        }
        (Primitive::Operator(Operator::Equal), _) => return Ok(Datum::Boolean(operands.is_sorted_by(|a, b| a == b))),
        (Primitive::Operator(operator), _) => operator,
    };
    let number = |(index, operand): (usize, &Datum)| match operand {
        Datum::Number(number) => Ok(*number),
        _ => Err(Misuse::Kind { index: index + 1, needs: "numbers" }),
    };
    let numbers = operands.iter().enumerate().map(number).collect::<Result<Vec<_>, _>>()?;
    Ok(match (operator, numbers.as_slice()) {
        (Operator::Less, _) => Datum::Boolean(numbers.is_sorted_by(|a, b| a < b)),
        (Operator::Greater, _) => Datum::Boolean(numbers.is_sorted_by(|a, b| a > b)),
        // `sum` would start from -0.
        (Operator::Add, _) => Datum::Number(numbers.iter().fold(0.0, |sum, next| sum + next)),
        (Operator::Mul, _) => Datum::Number(numbers.iter().product()),
        (_, []) => return Err(Misuse::Count { needs: "at least one operand" }),
        (Operator::Sub, [only]) => Datum::Number(-only),
        (Operator::Sub, [first, rest @ ..]) => Datum::Number(rest.iter().fold(*first, |left, next| left - next)),
        (_, [only]) => Datum::Number(1.0 / only),
        (_, [first, rest @ ..]) => Datum::Number(rest.iter().fold(*first, |left, next| left / next)),
    })
}

impl Primitive {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Operator(operator) => operator.symbol(),
            Self::Not => "not",
        }
    }
}

impl Datum {
    /// As it prints in code, where the sign of a zero matters to a division.
    pub fn in_code(self) -> String {
        match self {
            Self::Number(number) if number == 0.0 && number.is_sign_negative() => "-0".to_owned(),
            _ => self.to_string(),
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Boolean(_) => "a boolean",
            Self::Primitive(_) => "a procedure",
            Self::Void => "void",
        }
    }
}

impl Interchangeable for Datum {
    fn is_interchangeable_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            _ => self == other,
        }
    }
}

/// As a result prints.
impl fmt::Display for Datum {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => out.write_str(ryu_js::Buffer::new().format(*number)),
            Self::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Self::Primitive(primitive) => write!(out, "#<procedure:{}>", primitive.symbol()),
            Self::Void => out.write_str("#<void>"),
        }
    }
}
