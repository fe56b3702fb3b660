//! The stepper's panes, which its screen and the quiz both show.

mod bottom;
mod focus;
mod layout;

pub use bottom::Bottom;
pub use focus::Focus;
pub use layout::{Board, Disclosure, Scene};
