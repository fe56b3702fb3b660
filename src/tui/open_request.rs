//! Describes a program that the host asks the running interface to open, from a link, a file or a paste.

use super::host::StoredFile;
use crate::lang::Program;
use crate::link::Link;

pub struct OpenRequest {
    pub link: Link,
    pub stored: Option<StoredFile>,
    /// The edits that were left unsaved when this program was last open.
    pub draft: Option<UnsavedDraft>,
    pub start_screen: StartScreen,
}

/// Unsaved text, with the program that it was typed into.
#[derive(Clone)]
pub struct UnsavedDraft {
    pub saved: Program,
    pub text: String,
}

/// The screen on which a requested program opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum StartScreen {
    /// The stepper, or the editor if the program cannot run.
    Stepper,
    Editor,
    /// The editor, without starting the program, since running it has just failed.
    EditorWithoutRunning,
}
