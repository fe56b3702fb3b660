//! Writes to standard error, and tells what the standard streams are connected to.

use std::io::{self, IsTerminal, Write};

/// An error message that is fully formatted already, with its source line and carets.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct RenderedError(pub String);

pub fn write_to_stderr(text: &str) {
    // If standard error is closed, there is nowhere to report the failure.
    io::stderr().write_all(text.as_bytes()).ok();
}

pub fn is_input_piped() -> bool {
    !io::stdin().is_terminal()
}

pub fn is_terminal_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}
