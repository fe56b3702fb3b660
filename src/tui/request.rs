//! Defines the requests that a component returns to the `App`, for whatever the component cannot do itself.

use std::path::{Path, PathBuf};

use super::open_request::OpenRequest;
use super::prompt::PromptText;
use crate::examples::{Example, ExampleLanguage};
use crate::lang::{Language, Program};
use crate::machine::Direction;
use crate::view::{Line, TextKind};

pub enum Request {
    /// Shows a message in place of the hints, until the next key.
    ShowMessage(Line),
    Ask(DialogQuestion),
    /// Acts on the text that was typed at a prompt.
    Submit(PromptPurpose, String),
    /// Leaves the current text. If it is unsaved, asks the user first.
    ConfirmAndLeave(LeaveAction),
    /// Leaves the current text without asking.
    Leave(LeaveAction),
    /// Saves to the text's own file. Asks first if there is no file, or if someone else has changed it.
    Save {
        then: Option<LeaveAction>,
    },
    /// Writes the file without asking.
    Write(PathBuf, WritePurpose),
    Edit,
    EditRules,
    /// Turns the editor to the next of the program and its rule files.
    EditNextFile,
    LeaveEditor,
    RunText,
    ShowGallery,
    LeaveGallery,
    CopyLink,
    CopyText(String),
}

/// What a dialog asks. Any action that could lose text or overwrite a file is confirmed first.
pub enum DialogQuestion {
    Prompt(PromptPurpose, PromptText),
    Unsaved(LeaveAction),
    Overwrite(PathBuf, WritePurpose),
}

pub enum PromptPurpose {
    Command,
    Search(Direction),
    SaveAs { then: Option<LeaveAction> },
}

/// An action that closes the current text.
pub enum LeaveAction {
    Quit,
    OpenExample(Example),
    GuidedRun,
    OpenQuiz(Program),
    NewProgram(ExampleLanguage),
    NewLanguage,
    /// Keeps the program's text, and closes only its rules.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    ChangeLanguage(&'static Language),
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    OpenFromHost(Box<OpenRequest>),
}

pub enum WritePurpose {
    Export,
    Save { then: Option<LeaveAction> },
}

impl Request {
    pub fn prompt(purpose: PromptPurpose) -> Self {
        Self::Ask(DialogQuestion::Prompt(purpose, PromptText::new("")))
    }
}

pub fn file_name(path: &Path) -> Line {
    Line::new(TextKind::Name, path.display().to_string())
}
