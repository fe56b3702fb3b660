//! What several languages share, written once.

mod conditional;
mod copied;
mod disambiguator;
mod division;
mod int;
mod introduction;
mod operator;
mod precedence;
mod prediction;
mod reach;
mod scheme;
mod scope;
mod spelling;
mod tree;
mod values;
mod words;

pub use conditional::{Arm, Place, conditional};
pub use copied::{Closures, Copied, CopiedClosure, as_typed};
pub use disambiguator::Disambiguator;
pub use division::DivisionByZero;
pub use int::Int;
pub use introduction::Introduction;
pub use operator::{Operator, Rounding, Scalar, Undefined};
pub use precedence::{Applied, Operation, resolve_precedence};
pub use prediction::{MAX_TYPE_ERRORS, Premise, TypeError, TypeErrors, outlived_its_type_error};
pub use reach::find_reachable;
pub use scheme::{Misuse, are_same_double, arithmetic, double_as_result, double_in_code};
pub use scope::{Scope, Shadowing};
pub use spelling::misspelling;
pub use tree::{Name, NodeId, Tree};
pub use values::{Describe, HELD_VALUES, Interchangeable, Made};
pub use words::{
    and_last_assigned, before_and_after_gloss, binding, code_and_context, listed, literal, not_the_callers, pointed,
    setting_comment, shadowed_if, titled, value, variables,
};
