//! What the components draw with. Lines are laid out first, and only the visible ones are drawn.

mod canvas;
mod listing;
pub mod panes;
mod target;
mod viewport;

pub use canvas::{Canvas, Window, columns_of, inset, last_columns, room, split_off};
pub use listing::Listing;
pub use target::{PanePart, Region, Target};
#[cfg(feature = "web-host")]
pub use viewport::LEAST_WINDOW;
pub use viewport::Viewport;
