//! Moves the selection of a list, in the same way on the start screen and in the lists that it leads to.

use crate::machine::Direction::{self, Back, Forward};
use crate::tui::event::Key;
use crate::tui::keys::{Action, GALLERY_KEYS, GalleryAction, KEYS, PAGE_ROWS};

/// Returns the row that a key selects in a list of `count` rows, or `None` if the key does not move the selection.
pub fn after_key(key: Key, selected: usize, count: usize) -> Option<usize> {
    let last = count.checked_sub(1)?;
    match (GALLERY_KEYS.action(key), KEYS.action(key)) {
        (Some(GalleryAction::Choose(direction)), _)
        | (None, Some(Action::Select(direction) | Action::Step(direction) | Action::Focus(direction))) => {
            Some(direction.moved(selected + count, 1) % count)
        }
        (_, Some(Action::Page(direction))) => Some(direction.moved(selected, PAGE_ROWS).min(last)),
        (_, Some(Action::End(Back))) => Some(0),
        (_, Some(Action::End(Forward))) => Some(last),
        _ => None,
    }
}

/// Returns the row that a turn of the wheel selects. Unlike a key, the wheel stops at the ends of the list.
pub fn after_scroll(direction: Direction, selected: usize, count: usize) -> usize {
    direction.moved(selected, 1).min(count.saturating_sub(1))
}
