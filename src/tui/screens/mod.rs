//! Holds the three screens: the gallery of examples, the editor and the stepper.

mod editor;
mod gallery;
mod header;
mod playback;
mod stepper;

pub use editor::EditorScreen;
pub use gallery::GalleryScreen;
pub use stepper::StepperScreen;
