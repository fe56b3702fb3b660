//! Records and explains a division by zero in L1 to L4. It gives Infinity or NaN, as in the course's interpreters, but
//! the course's notes use it as their example of an error. So the step and the verdict both point out the difference.

use super::phrases::literal;
use super::scheme::double_as_result;
use crate::source::{Source, Span};
use crate::view::{Line, say};

#[derive(Clone, Copy)]
pub struct DivisionByZero {
    pub span: Span,
    pub result: f64,
    /// The number of the state that the division leads to.
    pub made_at: u64,
}

impl DivisionByZero {
    /// Returns whether `/` divides by zero when it is given these numbers. Given just one number, it divides 1 by that.
    pub fn occurs_with(mut numbers: impl ExactSizeIterator<Item = Option<f64>>) -> bool {
        if numbers.len() > 1 {
            numbers.next();
        }
        numbers.any(|divisor| divisor == Some(0.0))
    }

    /// Returns a remark to add to the sentence of the step from state `step`, if that step makes the `latest` division.
    pub fn remark_on_step(latest: Option<Self>, step: u64) -> Line {
        let is_this_step = latest.is_some_and(|division| division.made_at == step + 1);
        Line::from(if is_this_step { ", as in the course's interpreter; Scheme has an error here" } else { "" })
    }

    pub fn caveat(self, source: &Source) -> Line {
        say!(
            "The course's interpreter gives {} for the division by zero at {}, where Scheme has an error.",
            literal(double_as_result(self.result)),
            source.position(self.span.start()).to_string()
        )
    }
}
