//! Some text of a student's that may be code. It is parsed when it is first compared, and only once.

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

    /// What it reads as, in the language of any state of the run. There is nothing if that takes no code.
    pub fn code(&self, state: &Snapshot) -> Option<&StudentCode> {
        let writable = state.writable()?;
        Some(self.0.code.get_or_init(|| writable.read(self.text())))
    }

    pub fn is_code_of(&self, state: &Snapshot) -> bool {
        state.writable().zip(self.code(state)).is_some_and(|(writable, code)| code.matches_state(&writable.code()))
    }
}
