//! The window that a screen is laid out for.

use ratatui::layout::{Rect, Size};

use crate::view::{Line, Notation, say};

pub const MIN_WINDOW_SIZE: Size = Size::new(50, 16);

#[derive(Clone, Copy)]
pub struct Viewport {
    pub area: Rect,
    pub notation: Notation,
}

impl Viewport {
    pub fn new(size: Size, notation: Notation) -> Self {
        Self { area: Rect::new(0, 0, size.width, size.height), notation }
    }

    /// No screen is laid out for a window that is not.
    pub fn is_large_enough(self) -> bool {
        self.area.width >= MIN_WINDOW_SIZE.width && self.area.height >= MIN_WINDOW_SIZE.height
    }

    /// What is shown instead.
    pub fn too_small_message(self) -> Line {
        let spelled = |size: Size| format!("{}x{}", size.width, size.height);
        say!("The window is too small: {}. mapsto needs {}.", spelled(self.area.as_size()), spelled(MIN_WINDOW_SIZE))
    }
}
