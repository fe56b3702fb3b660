//! Provides the drawing tools that the screens and overlays share. Lines are laid out first, and only the visible ones
//! are drawn.

mod canvas;
mod listing;
pub mod pane_contents;
mod target;
mod viewport;

pub use canvas::{
    Canvas, DrawnPane, HANGING_INDENT, INSET_MARGINS, VisibleLines, columns_of, inner_size, inset, last_columns,
    split_off_bottom,
};
pub use listing::Listing;
pub use target::{PanePart, Region, Target};
pub use viewport::{Viewport, WindowKind};
