//! Holds the languages, and the registry through which the rest of mapsto uses them. A language knows nothing of
//! files or of the terminal, nor of the other languages, except that `minml/erasure.rs` runs MinML on Mini-ML's machine.

mod advice;
mod answer_words;
mod babel;
mod beside;
mod common;
mod detect;
mod exercise_templates;
mod l1;
mod l3;
mod language;
mod miniml;
mod minml;
mod program;
mod registry;
mod setting;
mod small;
#[cfg(test)]
mod tests;

pub use answer_words::AnswerWords;
pub use beside::paired;
pub use common::{ArithmeticError, Int, Operator, Rounding};
pub use detect::{Undetected, has_an_abstraction, identify, language_to_offer, likelier_language};
pub use exercise_templates::{ExerciseTemplates, FormulaNotation, TemplateGroup};
pub use language::{
    Beside, Chapter, Family, Judgement, JudgementKind, Language, Restatement, RuleFileText, Setting, Settings,
    Superset, nearest,
};
pub use program::Program;
pub use registry::{LANGUAGES, all_settings};
pub use setting::{BESIDE, WITHOUT};
