//! What the languages' values share: the step that made each, and its row on the screen.

use crate::machine::{Identity, Value};
use crate::source::Span;
use crate::view::{Detail, Line, Row};

/// A value of a machine in which no step makes more than one.
#[derive(Clone, Copy)]
pub struct ValueWithOrigin<Kind> {
    pub kind: Kind,
    pub made_at: u64,
}

/// The equality of [`Value`], which need not be that of the language's own `=`.
pub trait Interchangeable {
    fn is_interchangeable_with(&self, other: &Self) -> bool;
}

impl<Kind: Interchangeable + Clone + 'static> Value for ValueWithOrigin<Kind> {
    fn identity(&self) -> Identity {
        Identity { made_at: self.made_at, span: None, part: 0 }
    }

    fn equals(&self, other: &Self) -> bool {
        self.kind.is_interchangeable_with(&other.kind)
    }
}

/// How a language shows its values.
pub trait DescribeValue: Clone + 'static {
    type Value: Value;

    fn text(&self, value: &Self::Value) -> Line;

    /// The code that a value holds, if it holds any.
    fn code_span(&self, value: &Self::Value) -> Option<Span>;

    /// What opening it shows, if it has parts.
    fn detail(&self, value: &Self::Value) -> Option<Detail>;

    fn row(&self, value: &Self::Value) -> Row {
        let row = Row::value(self.text(value), value.identity().origin());
        let row = match self.code_span(value) {
            Some(span) => row.with_span(span),
            None => row,
        };
        let (describer, value) = (self.clone(), value.clone());
        row.with_optional_detail(move || describer.detail(&value))
    }
}

/// How many of the values nearest the redex a diagram looks through for closures.
pub const MAX_SCANNED_VALUES: usize = 64;
