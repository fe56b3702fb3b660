//! Sizes, places and draws the stepper's panes, for both the stepper's screen and the quiz. A run is measured once
//! (`measurements`), which gives each pane a `size_hint`. `plan` divides the window by those hints, `layout_cache`
//! keeps the result, and `placed_panes` fills the panes with one state.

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
pub use focus::{Focus, PaneChoice, RULE_PANE};
pub use layout_cache::LayoutCache;
pub use placed_panes::PlacedPanes;
pub use scene::{Disclosure, Scene};
