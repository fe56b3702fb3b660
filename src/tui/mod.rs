//! The interactive interface: one component for each screen and overlay, which owns its state, keys and drawing. A
//! component handles an event and returns a request. Then it *settles*: it brings its selection and scrolling in line
//! with the run and the window. Drawing changes nothing. Events, files and time come from a [`Host`], so nothing here
//! knows a terminal or any one language.

mod app;
mod command;
mod completion;
mod dialog;
mod document;
mod draw;
mod event;
mod exporting;
mod finding;
mod footer;
mod guide;
mod host;
mod keymap;
mod keys;
mod notices;
mod open_file;
mod open_request;
mod open_rules;
mod overlays;
mod panes;
mod prompt;
mod request;
mod rule_file_lexicon;
mod screens;
#[cfg(test)]
mod tests;
mod text;
mod typed_ahead;
mod workspace;

pub use app::{App, HostRequest};
pub use draw::Viewport;
pub use event::{Event, Key, KeyPress, Mouse, MouseAction};
pub use host::{FileStamp, Host, StoredFile};
pub use screens::StepperScreen;

/// What a host with controls of its own needs besides.
#[cfg(feature = "web-host")]
pub mod for_own_controls {
    pub use super::app::hosted::*;
    pub use super::command::PromptCommand;
    pub use super::dialog::DialogAction;
    pub use super::document::WhichFile;
    pub use super::draw::WindowKind;
    pub use super::exporting::ExportSubject;
    pub use super::host::Download;
    pub use super::keymap::{Button, InputFocus};
    pub use super::open_request::{OpenRequest, RuleFileDraft, StartScreen, UnsavedDraft};
    pub use super::overlays::{ChoiceMark, QuestionText, screen_signs};
}
