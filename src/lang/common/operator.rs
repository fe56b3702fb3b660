//! Defines the binary operators on integers. Each language's grammar says which of them it has.

use crate::machine::{Halt, Limit};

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
}
