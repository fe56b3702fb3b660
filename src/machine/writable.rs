//! The trait that a language implements so that a student may answer with its code, and not only with a rule's name.

use super::Run;
use crate::ast::{Ast, SubtermPath, matches};
use crate::source::Diagnostic;

/// A state whose code a student can write down.
pub trait Writable {
    fn code(&self) -> StateCode;

    /// Reads a student's text. Every state of a run reads it in the same way.
    fn read(&self, text: &str) -> StudentCode;

    /// The run that begins at this step with `text` in the place of the code, if that makes a state.
    fn run_from_text(&self, text: &str) -> Option<Box<dyn Run>>;
}

pub struct StateCode {
    pub tree: Ast,
    /// Where in the tree the next step happens.
    pub redex: SubtermPath,
    /// The same code among the program's other expressions, which a student may copy along with it.
    pub longer_forms: Vec<Ast>,
    /// What the run has given, if it has ended and the language prints a result otherwise than code.
    pub result: Option<Ast>,
}

pub struct StudentCode {
    /// Each tree that the text can be read as, the likeliest first; or why it is no code.
    pub as_code: Result<Vec<Ast>, Diagnostic>,
    /// The same, for the text read as a result.
    pub as_result: Vec<Ast>,
}

impl StateCode {
    pub fn new(tree: Ast, redex: SubtermPath) -> Self {
        Self { tree, redex, longer_forms: Vec::new(), result: None }
    }

    /// Every tree that a student may write for this state.
    pub fn forms(&self) -> impl Iterator<Item = &Ast> {
        [&self.tree].into_iter().chain(&self.longer_forms)
    }
}

impl StudentCode {
    pub fn new(as_code: Result<Vec<Ast>, Diagnostic>) -> Self {
        Self { as_code, as_result: Vec::new() }
    }

    pub fn trees(&self) -> &[Ast] {
        self.as_code.as_deref().unwrap_or(&[])
    }

    /// Whether it is a way to write this state's code.
    pub fn matches_state(&self, code: &StateCode) -> bool {
        let is_the_result = |result: &Ast| self.as_result.iter().any(|written| matches(written, result));
        code.forms().any(|form| self.trees().iter().any(|written| matches(written, form)))
            || code.result.as_ref().is_some_and(is_the_result)
    }
}
