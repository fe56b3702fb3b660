//! Serves a host that has controls of its own, as the web page has. The interface still decides what every control
//! does. These files describe the controls as plain data, and take what the user did with them.

mod breakpoints;
mod buttons;
mod colouring;
mod editor;
mod export_choices;
mod opening;
mod questions;
mod screen;
mod speech;
mod what_ifs;

pub use breakpoints::BreakpointChoices;
pub use buttons::{GuideText, HelpRow, Menus, StepperButtons};
pub use colouring::{ColouredText, TextColour};
pub use editor::{EditorReport, EditorTabs};
pub use export_choices::ExportChoices;
pub use opening::GivenFile;
pub use questions::HostQuestion;
pub use screen::{PaneTab, ShownScreen};
pub use what_ifs::{ChosenWhatIfs, WhatIfs};
