//! Holds what L1 to L4 share: Scheme's arithmetic on doubles, and the ways in which an application can fail.

use super::Operator;

/// The reason why an application has no value. An index counts the operator as 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ApplicationError {
    NotAProcedure,
    WrongCount { needs: &'static str },
    WrongKind { index: usize, needs: &'static str },
}

impl ApplicationError {
    pub const NEEDS_ONE: Self = Self::WrongCount { needs: "exactly one operand" };
    pub const NEEDS_TWO_OR_MORE: Self = Self::WrongCount { needs: "at least two operands" };

    /// Returns the index of the part of the application to blame.
    pub fn culprit(self) -> usize {
        if let Self::WrongKind { index, .. } = self { index } else { 0 }
    }

    /// Returns the index of the part whose value is of the wrong kind. No single value is to blame for a wrong count.
    pub fn wrong_value(self) -> Option<usize> {
        match self {
            Self::NotAProcedure => Some(0),
            Self::WrongCount { .. } => None,
            Self::WrongKind { index, .. } => Some(index),
        }
    }
}

/// Applies `+`, `-`, `*` or `/` to any count of numbers.
#[inline]
pub fn arithmetic(operator: Operator, numbers: impl Iterator<Item = f64>) -> Result<f64, ApplicationError> {
    let mut numbers = numbers.peekable();
    match operator {
        // `sum` would start from -0.
        Operator::Add => return Ok(numbers.fold(0.0, |sum, next| sum + next)),
        Operator::Mul => return Ok(numbers.product()),
        _ => {}
    }
    let first = numbers.next().ok_or(ApplicationError::WrongCount { needs: "at least one operand" })?;
    Ok(match (operator, numbers.peek()) {
        (Operator::Sub, None) => -first,
        (Operator::Sub, Some(_)) => numbers.fold(first, |left, next| left - next),
        (_, None) => 1.0 / first,
        (_, Some(_)) => numbers.fold(first, |left, next| left / next),
    })
}

/// Prints a double as JavaScript's `String(x)` does.
pub fn double_as_result(number: f64) -> String {
    ryu_js::Buffer::new().format(number).to_owned()
}

/// Prints a double within code, where `-0` keeps its sign because the sign matters to a division.
pub fn double_in_code(number: f64) -> String {
    if number == 0.0 && number.is_sign_negative() { "-0".to_owned() } else { double_as_result(number) }
}

/// Returns whether no program could tell the two doubles apart.
pub fn are_same_double(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}
