//! The stepper's panes, which its screen and the quiz both show.

mod border_status;
mod bottom_pane;
mod commentary;
mod diagram;
mod focus;
mod layout_cache;
mod measurements;
mod placed_panes;
mod plan;
mod scene;
mod size_hint;

pub use bottom_pane::BottomPane;
pub use focus::{Focus, RULE_PANE};
pub use layout_cache::LayoutCache;
pub use placed_panes::PlacedPanes;
pub use scene::{Disclosure, Scene};
