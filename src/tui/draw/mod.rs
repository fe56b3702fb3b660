//! What the components draw with. Lines are laid out first, and only the visible ones are drawn.

mod canvas;
mod listing;
pub mod panes;
mod viewport;

pub use canvas::{Canvas, Window, inset, room, split_off};
pub use listing::Listing;
#[cfg(feature = "web-host")]
pub use viewport::LEAST_WINDOW;
pub use viewport::Viewport;
