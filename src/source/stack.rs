//! Makes room on the call stack for recursion over a program's syntax.
//!
//! A browser's stack can be neither grown nor measured, so there a text is simply parsed. If the stack overflows, the
//! host restarts the module, and tells it to refuse that text.

use std::cell::{Cell, RefCell};

use super::IN_A_BROWSER;

/// A text shorter than this cannot be nested deeply enough to overflow the stack.
pub(super) const SHORT_TEXT_BYTES: usize = 1000;
/// The stack is grown when less than this is left, so one level of a recursion must need no more.
const MIN_FREE_STACK_BYTES: usize = 128 << 10;
/// The stack is grown by this much at a time, so that a deep recursion seldom has to grow it.
const STACK_GROWTH_BYTES: usize = 4 << 20;
/// A text is taken for one that overflowed if their lengths differ by no more than one part in this many.
const LENGTH_TOLERANCE_DIVISOR: usize = 10;

thread_local! {
    /// The length of the last text that was read, and the lengths of the texts that have overflowed the stack.
    static LAST_READ_LENGTH: Cell<usize> = const { Cell::new(0) };
    static OVERFLOWED_LENGTHS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// Runs one level of a recursion over syntax, and grows the stack first if need be, so that any thread can run it.
pub fn with_enough_stack<T>(recurse: impl FnOnce() -> T) -> T {
    if IN_A_BROWSER { recurse() } else { stacker::maybe_grow(MIN_FREE_STACK_BYTES, STACK_GROWTH_BYTES, recurse) }
}

/// Returns whether a text may be read, and records its length. A text that overflowed is recognised by its rough
/// length, so that editing it does not cause an overflow at every key.
pub(super) fn may_read(text: &str) -> bool {
    LAST_READ_LENGTH.set(text.len());
    OVERFLOWED_LENGTHS.with_borrow(|lengths| {
        lengths.iter().all(|length| text.len().abs_diff(*length) > length / LENGTH_TOLERANCE_DIVISOR)
    })
}

/// Returns the length of the last text that was read, if that text could be to blame for an overflow.
#[cfg(feature = "web-host")]
pub fn suspect_length() -> Option<usize> {
    Some(LAST_READ_LENGTH.get()).filter(|length| *length >= SHORT_TEXT_BYTES)
}

#[cfg(feature = "web-host")]
pub fn refuse_as_too_deep(lengths: Vec<usize>) {
    OVERFLOWED_LENGTHS.set(lengths);
}

/// Returns whether the system can map a stack of this size. stacker panics if it cannot, as under `ulimit -v`.
#[cfg(unix)]
pub(super) fn has_room_for(bytes: usize) -> bool {
    // The size is doubled to allow for the parser's tokens and the tree, which grow with the stack.
    memmap2::MmapMut::map_anon(2 * bytes).is_ok()
}

#[cfg(not(unix))]
pub(super) fn has_room_for(_bytes: usize) -> bool {
    true
}
