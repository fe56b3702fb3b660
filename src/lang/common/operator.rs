//! Defines and evaluates the binary operators on integers. Each language's grammar says which of them it has.

use super::Int;
use crate::machine::{Halt, Limit, Tick};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    TowardZero,
    /// The remainder is never negative.
    Euclidean,
}

/// The result of an operator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Int(Int),
    Bool(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    TooLarge,
}

/// This conversion is for a rule whose side condition has already ruled out a divisor of zero.
impl From<ArithmeticError> for Halt {
    fn from(error: ArithmeticError) -> Self {
        match error {
            ArithmeticError::TooLarge => Self::Limit(Limit::Integer),
            ArithmeticError::DivisionByZero => Self::Fault("a rule divided by zero"),
        }
    }
}

impl Operator {
    pub fn from_symbol(text: &str) -> Option<Self> {
        Some(match text {
            "+" => Self::Add,
            "-" => Self::Sub,
            "*" => Self::Mul,
            "/" => Self::Div,
            "%" => Self::Rem,
            "=" | "==" => Self::Equal,
            "!=" | "<>" => Self::Unequal,
            "<" => Self::Less,
            "<=" => Self::AtMost,
            ">" => Self::Greater,
            ">=" => Self::AtLeast,
            _ => return None,
        })
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Rem => "%",
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    pub const COMPARISON: u8 = 10;
    pub const SUM: u8 = 11;
    pub const PRODUCT: u8 = 12;

    /// Returns the precedence; higher binds tighter. Each language puts its other forms below and above these levels.
    #[inline]
    pub fn precedence(self) -> u8 {
        match self {
            Self::Mul | Self::Div | Self::Rem => Self::PRODUCT,
            Self::Add | Self::Sub => Self::SUM,
            _ => Self::COMPARISON,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Self::COMPARISON
    }

    /// Applies the operator. Returns `None` for a division by zero, which each language treats in its own way.
    #[inline(always)]
    pub fn apply(self, a: &Int, b: &Int, rounding: Rounding, tick: &mut Tick) -> Result<Option<Scalar>, Halt> {
        Ok(Some(Scalar::Bool(match self {
            Self::Equal => a.compare(b, tick).is_eq(),
            Self::Unequal => a.compare(b, tick).is_ne(),
            Self::Less => a.compare(b, tick).is_lt(),
            Self::AtMost => a.compare(b, tick).is_le(),
            Self::Greater => a.compare(b, tick).is_gt(),
            Self::AtLeast => a.compare(b, tick).is_ge(),
            _ => {
                return match a.arithmetic(self, b, rounding, tick) {
                    Ok(int) => Ok(Some(Scalar::Int(int))),
                    Err(ArithmeticError::DivisionByZero) => Ok(None),
                    Err(ArithmeticError::TooLarge) => Err(Halt::Limit(Limit::Integer)),
                };
            }
        })))
    }
}

impl Scalar {
    pub fn abridged(&self) -> String {
        match self {
            Self::Int(int) => int.abridged(),
            Self::Bool(truth) => truth.to_string(),
        }
    }

    pub fn in_full(&self) -> String {
        match self {
            Self::Int(int) => int.to_string(),
            Self::Bool(truth) => truth.to_string(),
        }
    }

    /// Returns the work of printing the scalar in full, in the units of [`Tick::work`].
    pub fn printing_work(&self) -> u64 {
        match self {
            Self::Int(int) => int.printing_work(),
            Self::Bool(_) => 0,
        }
    }

    pub fn type_phrase(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Bool(_) => "a boolean",
        }
    }
}
