//! Finds the language that a user means, whether it is built in or comes from a file of rules, and starts a program
//! in it.

mod extends;
mod finder;
mod library;
mod pathless;
mod read_once;
mod restated;
mod start;
mod starter;

pub use finder::{FindError, LanguageFinder, extension_of, has_rules_extension, language_names};
pub use library::is_in_library;
pub use pathless::{is_pathless, pathless_file};
pub use read_once::read_once;
pub use starter::starter_program;
