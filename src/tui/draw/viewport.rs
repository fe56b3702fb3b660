//! Describes the window that a screen is laid out for: its size, and the notation that it can display.

use ratatui::layout::{Rect, Size};

use crate::view::{Line, Notation, say};

pub const MIN_WINDOW_SIZE: Size = Size::new(50, 16);

#[derive(Clone, Copy)]
pub struct Viewport {
    pub area: Rect,
    pub notation: Notation,
}

impl Viewport {
    /// Caps the columns and the rows of a screen, which bounds the memory that drawing it takes.
    pub const MAX_SIDE: u16 = 1000;

    pub fn new(size: Size, notation: Notation) -> Self {
        Self { area: Rect::new(0, 0, size.width, size.height), notation }
    }

    /// Returns whether the window is large enough for any screen to be laid out.
    pub fn is_large_enough(self) -> bool {
        self.area.width >= MIN_WINDOW_SIZE.width && self.area.height >= MIN_WINDOW_SIZE.height
    }

    /// Returns the message that is shown in place of a screen when the window is too small.
    pub fn too_small_message(self) -> Line {
        let spelled = |size: Size| format!("{}x{}", size.width, size.height);
        say!("The window is too small: {}. mapsto needs {}.", spelled(self.area.as_size()), spelled(MIN_WINDOW_SIZE))
    }
}
