//! Text and places in it: decoding, spans, diagnostics, and the wording of syntax errors.
//! Nothing here knows any one language.

mod decode;
mod diagnostic;
mod expected;
mod fold;
mod lexicon;
mod reader;
mod stack;
mod text;
mod unclosed;

pub use decode::{Encoding, MAX_FILE_BYTES, decode, unify_line_ends};
pub use diagnostic::{Diagnostic, Label, Severity, full_stop};
pub use expected::{Hint, Slip};
pub use fold::plain;
pub use lexicon::{Lexicon, Names, Phrases, Token, TokenKind};
pub use reader::{Children, MAX_NESTING, MAX_SOURCE_BYTES, Reader, read};
pub use stack::deeper;
#[cfg(feature = "web-host")]
pub use stack::{refuse_as_too_deep, suspect_length};
pub use text::{Position, Source, Span, grouped, indentation, printable};

/// Where the stack cannot grow, and several limits are lower.
pub const IN_A_BROWSER: bool = cfg!(target_family = "wasm");
