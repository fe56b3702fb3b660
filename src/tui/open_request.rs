//! A program that a host brings in while the interface is running: from a link, a file or a paste.

use super::host::StoredFile;
use crate::lang::Program;
use crate::link::Link;

pub struct OpenRequest {
    pub link: Link,
    pub stored: Option<StoredFile>,
    /// What had been typed into this program, and not saved, when it was last open.
    pub draft: Option<UnsavedDraft>,
    pub start_screen: StartScreen,
}

/// Unsaved text, with the program that it was typed into.
#[derive(Clone)]
pub struct UnsavedDraft {
    pub saved: Program,
    pub text: String,
}

/// Where a program that arrives is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum StartScreen {
    /// Or in the editor, if it cannot run.
    Stepper,
    Editor,
    /// In the editor, and not run, since running it has just failed.
    EditorWithoutRunning,
}
