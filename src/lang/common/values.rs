//! Holds what the languages' values share: a record of the step that made each value, and its row on the screen.

use crate::machine::{Identity, Value};
use crate::source::Span;
use crate::view::{Detail, Line, Row};

/// A value with the step that made it. The step is its identity, so no step of the machine may make more than one
/// value.
#[derive(Clone, Copy)]
pub struct ValueWithOrigin<Kind> {
    pub kind: Kind,
    pub made_at: u64,
}

/// The equality that [`Value::equals`] uses, which need not be that of the language's own `=`.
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

/// The way in which a language shows its values.
pub trait DescribeValue: Clone + 'static {
    type Value: Value;

    fn text(&self, value: &Self::Value) -> Line;

    /// Returns the span of the code that a value holds, if it holds any.
    fn code_span(&self, value: &Self::Value) -> Option<Span>;

    /// Returns what the screen shows when the user opens the value, if the value has parts.
    fn detail(&self, value: &Self::Value) -> Option<Detail>;

    fn row(&self, value: &Self::Value) -> Row {
        let row = Row::value(self.text(value), value.identity().origin());
        let row = match self.code_span(value) {
            Some(span) => row.with_span(span),
            None => row,
        };
        let describer = self.clone();
        let value = value.clone();
        row.with_optional_detail(move || describer.detail(&value))
    }
}

/// The number of values nearest the redex that a diagram scans for closures.
pub const MAX_SCANNED_VALUES: usize = 64;
