//! Holds the three screens: the home screen on which a program is chosen, the editor and the stepper. Their parts, such
//! as the home screen's pages and the stepper's header lines, have files of their own here.

mod editor;
mod editor_status;
mod gallery;
mod guide_panel;
mod header;
mod home;
mod list_areas;
mod playback;
mod preview;
mod program_list;
mod search;
mod selection;
mod start_menu;
mod stepper;

pub use editor::EditorScreen;
pub use guide_panel::GuidePanel;
pub use home::HomeScreen;
pub use stepper::StepperScreen;
