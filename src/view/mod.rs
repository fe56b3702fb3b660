//! What there is to show, as plain data, and its layout to a width.
//! Nothing here knows a machine or a terminal.

mod arrangement;
mod derivation;
pub mod diagram;
mod direction;
mod doc;
mod elision;
mod label;
mod layout;
mod line;
mod medium;
mod notation;
mod pane;
mod printer;
mod proof;
mod step;
mod style;
mod symbol;
mod term;
mod zipper;

pub use arrangement::{Arrangement, Presentation, Rank, Tile};
pub use derivation::{Derivation, Status};
pub use direction::Cluster;
pub use doc::{Breaks, Doc};
pub use elision::MEASURE;
pub use label::{Definition, Label};
pub(crate) use line::say;
pub use line::{Fragment, Line, counted, label};
pub use medium::{Folding, Medium};
pub use notation::{Charset, Marking, Notation};
pub use pane::{Body, Detail, Fill, Flow, Origin, Pane, PaneKey, Row, Rows};
pub use proof::{Drawing, DrawnPiece, Folds, Nesting, Proof};
pub use step::{SideOfStep, step_on_one_line};
pub use style::{Mark, Style, TextKind};
pub use symbol::Symbol;
pub use term::{Budget, Parts, Term, abridge, print, spell};
pub use zipper::{QuizChoice, TermPart, Zipper};
