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
mod screens;
#[cfg(test)]
mod tests;
mod text;
mod typed_ahead;
mod workspace;

pub use app::{App, HostRequest};
pub use draw::Viewport;
#[cfg(feature = "web-host")]
pub use draw::WindowKind;
pub use event::{Event, Key, KeyPress, Mouse, MouseAction};
pub use host::{FileStamp, Host, StoredFile};
#[cfg(feature = "web-host")]
pub use keymap::{Button, InputFocus};
#[cfg(feature = "web-host")]
pub use open_request::{OpenRequest, RuleFileDraft, StartScreen, UnsavedDraft};
pub use screens::StepperScreen;
