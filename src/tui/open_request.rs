//! Describes a program that the host asks the running interface to open, from a link, a file or a paste.

use serde::{Deserialize, Serialize};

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
    /// The program as it was last saved, in the language that its rules last defined.
    pub saved: Program,
    pub text: String,
    /// The language's own rule file, and then those that it extends. It is empty if `saved` has them all as they are.
    pub rules: Vec<RuleFileDraft>,
}

/// A rule file as it was last saved, and as it has been typed. Either text may have faults.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleFileDraft {
    /// The file's name without its extension.
    pub stem: String,
    pub saved: String,
    pub text: String,
}

/// The screen on which a requested program opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum StartScreen {
    /// The stepper, or the editor if the program cannot run.
    Stepper,
    Editor,
    /// The editor, showing the language's rules.
    Rules,
    /// The editor, without starting the program, since running it has just failed.
    EditorWithoutRunning,
    /// The language's rules, without starting the program, since they have faults.
    RulesWithoutRunning,
}

impl StartScreen {
    pub fn starts_the_run(self) -> bool {
        matches!(self, Self::Stepper | Self::Editor | Self::Rules)
    }
}
