//! Holds a piece of a student's text that may be code. The text is parsed when it is first compared, and only once.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::machine::{Snapshot, StudentCode};

#[derive(Clone)]
pub struct Snippet(Rc<SnippetContents>);

struct SnippetContents {
    text: String,
    code: OnceCell<StudentCode>,
}

impl Snippet {
    pub fn new(text: &str) -> Self {
        Self(Rc::new(SnippetContents { text: text.trim().to_owned(), code: OnceCell::new() }))
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Parses the text. `state` may be any state of the run. Returns `None` if the language takes no code as an answer.
    pub fn code(&self, state: &Snapshot) -> Option<&StudentCode> {
        let writable = state.writable()?;
        Some(self.0.code.get_or_init(|| writable.read(self.text())))
    }

    pub fn is_code_of(&self, state: &Snapshot) -> bool {
        state.writable().zip(self.code(state)).is_some_and(|(writable, code)| code.matches_state(&writable.code()))
    }
}
