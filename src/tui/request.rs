//! What a component can want done that is not its own to do.

use std::path::{Path, PathBuf};

use super::open_request::OpenRequest;
use super::prompt::PromptText;
use crate::lang::{Example, Language, Program};
use crate::machine::Direction;
use crate::view::{Line, TextKind};

pub enum Request {
    /// Shows a message in place of the hints, until the next key.
    Say(Line),
    Ask(Question),
    /// With the text that was typed at a prompt.
    Submit(Purpose, String),
    /// Leaves the present text, after asking if it is unsaved.
    Depart(Departure),
    /// Leaves it without asking.
    Leave(Departure),
    /// Saves to the text's own file, after asking if it has none or someone else has written there.
    Save {
        then: Option<Departure>,
    },
    /// Writes without asking.
    Write(PathBuf, Writing),
    Edit,
    LeaveEditor,
    RunText,
    ShowGallery,
    LeaveGallery,
    CopyLink,
    CopyText(String),
}

/// Whatever could lose text or overwrite a file is asked first.
pub enum Question {
    Prompt(Purpose, PromptText),
    Unsaved(Departure),
    Overwrite(PathBuf, Writing),
}

pub enum Purpose {
    Command,
    Search(Direction),
    SaveAs { then: Option<Departure> },
}

/// A way of leaving the present text behind.
pub enum Departure {
    Quit,
    Open(Example),
    /// Opens it with the quiz.
    Practise(Program),
    Blank(&'static Language),
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    Admit(Box<OpenRequest>),
}

pub enum Writing {
    Export,
    Save { then: Option<Departure> },
}

impl Request {
    pub fn prompt(purpose: Purpose) -> Self {
        Self::Ask(Question::Prompt(purpose, PromptText::new("")))
    }
}

pub fn file_name(path: &Path) -> Line {
    Line::new(TextKind::Name, path.display().to_string())
}
