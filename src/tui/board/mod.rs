//! The stepper's panes, which its screen and the quiz both show.

mod bottom;
mod commentary;
mod demand;
mod diagram;
mod floor;
mod focus;
mod layout;
mod plan;
mod remarks;
mod scene;
mod survey;

pub use bottom::Bottom;
pub use floor::Floor;
pub use focus::{Focus, RULE_PANE};
pub use layout::Board;
pub use scene::{Disclosure, Scene};
