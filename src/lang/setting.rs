//! What a user can choose about a run, besides its text.

use crate::machine::{DEFAULT_MAX_STEPS, Strategy};
use crate::view::Folding;

/// `None` leaves the choice to a comment in the program, or to the language's default.
#[derive(Clone, Debug)]
pub struct Settings {
    pub input: Option<String>,
    pub strategy: Option<Strategy>,
    pub max_steps: u64,
    pub folding: Folding,
}

/// One of the [`Settings`], as the language that heeds it describes it.
pub struct Setting {
    /// The flag and the stepper's command are named so.
    pub name: &'static str,
    pub example: &'static str,
    pub help: &'static str,
    /// Completes "This language has no …".
    pub lack: &'static str,
    pub is_given: fn(&Settings) -> bool,
    /// Fails with what could have been typed.
    pub set: fn(&mut Settings, typed: &str) -> Result<(), &'static str>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { input: None, strategy: None, max_steps: DEFAULT_MAX_STEPS, folding: Folding::Unfolded }
    }
}
