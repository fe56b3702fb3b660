//! Room on the call stack, for recursion over a program's syntax.
//!
//! A browser keeps WebAssembly's call frames on a stack of its own, of about 1 MB, which can be neither grown nor
//! measured. What we can measure is the stack of their variables, which fills in rough proportion to it.

use std::cell::Cell;

pub(super) const IS_A_BROWSERS: bool = cfg!(target_family = "wasm");

/// The last has room for twice the deepest program that we accept, in a debug build.
const PARSER_BYTES: [usize; 4] = [4 << 20, 12 << 20, 32 << 20, 64 << 20];
/// Enough for 500 levels of the costliest construct, and used up just before Chromium's own stack is.
/// `web/tests/limits.test.js` holds it to both.
const PARSER_BYTES_IN_A_BROWSER: usize = 1_200_000;

thread_local! {
    static HAS_OVERFLOWED: Cell<bool> = const { Cell::new(false) };
}

/// Wraps each turn of a recursion over a program's syntax, so that it is safe on any thread's stack.
pub fn deeper<T>(turn: impl FnOnce() -> T) -> T {
    if IS_A_BROWSERS { turn() } else { stacker::maybe_grow(128 << 10, 4 << 20, turn) }
}

/// The stacks that the parser tries in turn; pest gives up by itself when one is too small.
pub(super) fn for_the_parser() -> impl Iterator<Item = usize> {
    let sizes: &[usize] = match (IS_A_BROWSERS, HAS_OVERFLOWED.get()) {
        (false, _) => &PARSER_BYTES,
        (true, false) => &[PARSER_BYTES_IN_A_BROWSER],
        (true, true) => &[PARSER_BYTES_IN_A_BROWSER / 3],
    };
    sizes.iter().copied()
}

/// Has the parser give up much sooner, or as usual again. It is for a browser whose stack has proved smaller.
#[cfg(feature = "web-host")]
pub fn spare_the_stack(has_overflowed: bool) {
    HAS_OVERFLOWED.set(has_overflowed);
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
