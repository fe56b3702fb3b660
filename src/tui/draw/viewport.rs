//! Describes the window that a screen is laid out for: its size, and the notation that it can display.

use ratatui::layout::{Rect, Size};

use crate::view::{Line, Notation, say};

#[derive(Clone, Copy)]
pub struct Viewport {
    pub area: Rect,
    pub notation: Notation,
    pub kind: WindowKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowKind {
    Ordinary,
    /// A phone's window. It may show one pane at a time, and the host shows the quiz's question beside it.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    Small,
}

impl WindowKind {
    pub fn least_size(self) -> Size {
        match self {
            Self::Ordinary => Size::new(50, 16),
            Self::Small => Size::new(28, 12),
        }
    }
}

impl Viewport {
    /// Caps the columns and the rows of a screen, which bounds the memory that drawing it takes.
    pub const MAX_SIDE: u16 = 1000;

    pub fn new(size: Size, notation: Notation) -> Self {
        Self { area: Rect::new(0, 0, size.width, size.height), notation, kind: WindowKind::Ordinary }
    }

    /// Returns whether the window is large enough for any screen to be laid out.
    pub fn is_large_enough(self) -> bool {
        let least = self.kind.least_size();
        self.area.width >= least.width && self.area.height >= least.height
    }

    /// Returns the message that is shown in place of a screen when the window is too small.
    pub fn too_small_message(self) -> Line {
        let spelled = |size: Size| format!("{}x{}", size.width, size.height);
        say!(
            "The window is too small: {}. mapsto needs {}.",
            spelled(self.area.as_size()),
            spelled(self.kind.least_size())
        )
    }
}
