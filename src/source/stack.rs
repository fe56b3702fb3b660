//! Room on the call stack, for recursion over a program's syntax.
//!
//! A browser's stack can be neither grown nor measured, so there a text is simply tried. If it overflows, the host
//! starts again, and has that text refused.

use std::cell::{Cell, RefCell};

use super::IN_A_BROWSER;

/// A shorter text is too short to be deep.
pub(super) const SHORT_TEXT_BYTES: usize = 1000;

thread_local! {
    /// Both are lengths of texts.
    static LAST_READ_LENGTH: Cell<usize> = const { Cell::new(0) };
    static OVERFLOWED_LENGTHS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// Wraps each turn of a recursion over a program's syntax, so that it is safe on any thread's stack.
pub fn with_enough_stack<T>(recurse: impl FnOnce() -> T) -> T {
    if IN_A_BROWSER { recurse() } else { stacker::maybe_grow(128 << 10, 4 << 20, recurse) }
}

/// Whether a text may be read. One is known by its rough length, so that editing it does not overflow at every key.
pub(super) fn may_read(text: &str) -> bool {
    LAST_READ_LENGTH.set(text.len());
    OVERFLOWED_LENGTHS.with_borrow(|lengths| lengths.iter().all(|length| text.len().abs_diff(*length) > length / 10))
}

/// The length of the last text that was read, if that could be to blame for an overflow.
#[cfg(feature = "web-host")]
pub fn suspect_length() -> Option<usize> {
    Some(LAST_READ_LENGTH.get()).filter(|length| *length >= SHORT_TEXT_BYTES)
}

#[cfg(feature = "web-host")]
pub fn refuse_as_too_deep(lengths: Vec<usize>) {
    OVERFLOWED_LENGTHS.set(lengths);
}

/// stacker panics if it cannot map its memory, as under `ulimit -v`, so the system is asked first.
#[cfg(unix)]
pub(super) fn has_room_for(bytes: usize) -> bool {
    // As much again is for the parser's tokens and the tree, which grow with the stack.
    memmap2::MmapMut::map_anon(2 * bytes).is_ok()
}

#[cfg(not(unix))]
pub(super) fn has_room_for(_bytes: usize) -> bool {
    true
}
