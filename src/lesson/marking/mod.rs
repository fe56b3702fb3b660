//! Marks a trace that a student wrote against the machine's own.
//!
//! A file becomes `rows`, and one or more rows an `entry`, which makes claims about a step. The `walk` takes the
//! entries along a `track`: the right run, or after a slip the student's own. Code is compared as a tree. The `tutor`
//! words each mistake.

mod alignment;
mod characters;
mod citation;
mod class;
mod entry;
mod grade;
mod grader;
mod key;
mod markers;
mod preamble;
mod readings;
mod remarks;
mod row;
mod rows;
mod slip;
mod snippet;
mod table;
#[cfg(test)]
mod tests;
mod tokens;
mod track;
mod tutor;
mod variants;
mod vocabulary;
mod wrong_code;

pub use class::{CommonMistake, Paper, Standing, stumbles};
pub use grade::{Finding, Grade, Mistake};
pub use key::Key;
