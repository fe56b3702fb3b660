//! Defines the things that a click can land on. The code that draws a thing also records its [`Target`], so a click
//! always finds what is shown.

use std::ops::Range;

use crate::view::PaneKey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// One of the gallery's tabs, by the index of its first language.
    Language(usize),
    /// The link from the gallery and the other lists to the start screen.
    StartScreen,
    Timeline {
        column: usize,
    },
    Pane(PaneKey, PanePart),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanePart {
    /// The pane's title, its border, or any part of its contents that cannot be selected.
    Background,
    /// A row, a box of the diagram or an inference of a tree, by its index in the pane.
    Row(usize),
    /// A count of what is out of view, such as `+ 4 more`. It holds the row to select to bring that into view,
    /// or in a pane without rows, the line to scroll to.
    OutOfView(usize),
}

/// A range of cells on one line of a pane, and the part of the pane that is drawn there.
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
