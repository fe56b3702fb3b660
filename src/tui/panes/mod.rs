//! The stepper's panes, which its screen and the quiz both show.

mod bottom;
mod commentary;
mod diagram;
mod focus;
mod layout;
mod layout_cache;
mod measurements;
mod plan;
mod remarks;
mod scene;
mod size_hint;

pub use bottom::Bottom;
pub use focus::{Focus, RULE_PANE};
pub use layout::Board;
pub use layout_cache::LayoutCache;
pub use scene::{Disclosure, Scene};
