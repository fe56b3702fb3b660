//! What a click can land on. A target is recorded by the code that draws it, so a click always finds what is shown.

use std::ops::Range;

use crate::view::PaneKey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// One of the gallery's tabs, by its place in the list of languages.
    Language(usize),
    Timeline {
        column: usize,
    },
    Pane(PaneKey, PanePart),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanePart {
    /// Its title, its border, or any part of its inside that cannot be selected.
    Background,
    /// A row, a box of the diagram or an inference of a tree, by its number in the pane.
    Row(usize),
    /// A count of what is out of view, such as `+ 4 more`. It holds the row to select to bring that into view,
    /// or in a pane without rows, the line to scroll to.
    OutOfView(usize),
}

/// Some cells of one line of a pane, and what is drawn in them.
pub struct Region {
    pub line: usize,
    pub columns: Range<usize>,
    pub part: PanePart,
}

impl Region {
    pub fn whole_line(line: usize, part: PanePart) -> Self {
        Self { line, columns: 0..usize::MAX, part }
    }
}
