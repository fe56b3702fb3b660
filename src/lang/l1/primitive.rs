//! Defines L1's kinds of value, and implements the slides' `applyPrimitive` with Scheme's semantics.

use std::fmt;

use crate::lang::common::{
    ApplicationError, DivisionByZero, Interchangeable, Operator, are_same_double, arithmetic, double_as_result,
    double_in_code,
};

/// A value, without the step that made it. Equality is JavaScript's `===`, so NaN differs from itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueKind {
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

pub fn apply(operator: ValueKind, operands: &[ValueKind]) -> Result<ValueKind, ApplicationError> {
    let ValueKind::Primitive(primitive) = operator else { return Err(ApplicationError::NotAProcedure) };
    let operator = match (primitive, operands) {
        (Primitive::Not, [ValueKind::Boolean(truth)]) => return Ok(ValueKind::Boolean(!truth)),
        (Primitive::Not, [_]) => return Err(ApplicationError::WrongKind { index: 1, needs: "a boolean" }),
        (Primitive::Not, _) => return Err(ApplicationError::NEEDS_ONE),
        (Primitive::Operator(operator), [] | [_]) if operator.is_comparison() => {
            return Err(ApplicationError::NEEDS_TWO_OR_MORE);
        }
        (Primitive::Operator(Operator::Equal), _) => {
            return Ok(ValueKind::Boolean(operands.is_sorted_by(|a, b| a == b)));
        }
        (Primitive::Operator(operator), _) => operator,
    };
    let number = |(index, operand): (usize, &ValueKind)| match operand {
        ValueKind::Number(number) => Ok(*number),
        _ => Err(ApplicationError::WrongKind { index: index + 1, needs: "numbers" }),
    };
    let numbers = operands.iter().enumerate().map(number).collect::<Result<Vec<_>, _>>()?;
    Ok(match operator {
        Operator::Less => ValueKind::Boolean(numbers.is_sorted_by(|a, b| a < b)),
        Operator::Greater => ValueKind::Boolean(numbers.is_sorted_by(|a, b| a > b)),
        _ => ValueKind::Number(arithmetic(operator, numbers.into_iter())?),
    })
}

pub fn divides_by_zero(operator: ValueKind, operands: &[ValueKind]) -> bool {
    operator == ValueKind::Primitive(Primitive::Operator(Operator::Div))
        && DivisionByZero::occurs_with(operands.iter().map(|operand| operand.as_number()))
}

impl Primitive {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Operator(operator) => operator.symbol(),
            Self::Not => "not",
        }
    }
}

impl ValueKind {
    pub fn as_number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn code_text(self) -> String {
        match self {
            Self::Number(number) => double_in_code(number),
            _ => self.to_string(),
        }
    }

    pub fn kind_name(self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Boolean(_) => "a boolean",
            Self::Primitive(_) => "a procedure",
            Self::Void => "void",
        }
    }
}

impl Interchangeable for ValueKind {
    fn is_interchangeable_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => are_same_double(*a, *b),
            _ => self == other,
        }
    }
}

/// Formats the value as a program's result is printed.
impl fmt::Display for ValueKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => out.write_str(&double_as_result(*number)),
            Self::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Self::Primitive(primitive) => write!(out, "#<procedure:{}>", primitive.symbol()),
            Self::Void => out.write_str("#<void>"),
        }
    }
}
