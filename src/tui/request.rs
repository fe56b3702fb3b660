//! What a component can want done that is not its own to do.

use std::path::{Path, PathBuf};

use super::open_request::OpenRequest;
use super::prompt::PromptText;
use crate::lang::{Example, Language, Program};
use crate::machine::Direction;
use crate::view::{Line, TextKind};

pub enum Request {
    /// Shows a message in place of the hints, until the next key.
    ShowMessage(Line),
    Ask(DialogQuestion),
    /// With the text that was typed at a prompt.
    Submit(PromptPurpose, String),
    /// Leaves the present text, after asking if it is unsaved.
    ConfirmAndLeave(LeaveAction),
    /// Leaves it without asking.
    Leave(LeaveAction),
    /// Saves to the text's own file, after asking if it has none or someone else has written there.
    Save {
        then: Option<LeaveAction>,
    },
    /// Writes without asking.
    Write(PathBuf, WritePurpose),
    Edit,
    LeaveEditor,
    RunText,
    ShowGallery,
    LeaveGallery,
    CopyLink,
    CopyText(String),
}

/// Whatever could lose text or overwrite a file is asked first.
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

/// A way of leaving the present text behind.
pub enum LeaveAction {
    Quit,
    OpenExample(Example),
    /// Opens it with the quiz.
    OpenQuiz(Program),
    NewProgram(&'static Language),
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
