//! Defines what is remembered of a click, so that the next click can be recognised as a double click.

use std::time::Duration;

use ratatui::layout::Position;

/// A click that a second one on the same cell would make a double click.
#[derive(Clone, Copy)]
pub(super) struct FirstClick {
    pub cell: Position,
    /// The time of the click, by the host's clock.
    pub time: Duration,
    pub second: SecondClick,
}

/// What the second click of a double click does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SecondClick {
    /// Opens what the first click selected, even if selecting it has scrolled it from under the pointer.
    Opens,
    /// Does nothing: the first click opened a program, and the second was not meant for that program's screen.
    IsIgnored,
    /// Acts as an ordinary click, for example to scroll by another page.
    IsAnotherClick,
}
