//! Marks a trace that a student wrote against the machine's own.
//!
//! A file becomes `rows`, and one or more rows an `entry`, which makes claims about a step. The `walk` takes the
//! entries along a `track`: the right run, or after a slip the student's own. Code is compared as a tree. The `tutor`
//! words each mistake.

mod alignment;
mod answer_lines;
mod attempt;
mod characters;
mod citation;
mod class;
mod explainer;
mod grade;
mod grader;
mod key;
mod markers;
mod non_steps;
mod readings;
mod remarks;
mod row;
mod slip;
mod snippet;
mod table;
#[cfg(test)]
mod tests;
mod tokens;
mod track;
mod variants;
mod vocabulary;
mod written_step;

pub use class::{CommonMistake, Paper, PaperStatus, common_mistakes};
pub use grade::{Finding, Grade, Mistake};
pub use key::AnswerKey;
