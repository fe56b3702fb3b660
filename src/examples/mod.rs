//! Provides the example programs in `programs/`, which are built into the binary. Each language has a folder, whose
//! name is the one that `--lang` takes: `minml/` is for the built-in MinML, `lambda/` for the library's `lambda.rules`,
//! and `minml.rules/` for the library's file that shares its name with a built-in language.

mod example;
mod language;
mod search;
#[cfg(test)]
mod tests;
mod topic;

pub use example::Example;
pub use language::ExampleLanguage;
pub use search::search;
pub use topic::{TOPICS, Topic};
