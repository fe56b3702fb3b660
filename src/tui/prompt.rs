//! Edits the one line of text that is typed at a prompt, with its cursor and selection.

use super::event::{Key, KeyPress};
use super::text::TextBuffer;
use crate::machine::Direction::{Back, Forward};
use crate::view::{Line, Mark, TextKind, say};

/// The text is boxed because it is large, and a prompt travels inside a request.
pub struct PromptText(Box<TextBuffer>);

impl PromptText {
    /// Makes a prompt that holds the suggested text, with the cursor at its end.
    pub fn new(suggestion: &str) -> Self {
        let mut prompt = Self(Box::new(TextBuffer::new("")));
        prompt.insert(suggestion);
        prompt
    }

    pub fn contents(&self) -> String {
        self.0.contents()
    }

    /// Handles a key. No key here closes the prompt: if Backspace did, holding it would go on to delete the program.
    pub fn press(&mut self, press: KeyPress) {
        let text = &mut self.0;
        match press.key {
            Key::Char(c) => self.insert(&c.to_string()),
            Key::Backspace => text.delete(Back),
            Key::Delete => text.delete(Forward),
            Key::Ctrl('w') => text.delete_word(),
            Key::Ctrl('a') => text.select_all(),
            Key::Ctrl('u') => text.replace(""),
            _ => text.move_by_key(press),
        }
    }

    pub fn paste(&mut self, pasted: &str) {
        self.insert(pasted.trim());
    }

    /// Returns the whole text, with its selection marked.
    pub fn line(&self) -> Line {
        self.first_characters(usize::MAX)
    }

    pub fn line_before_cursor(&self) -> Line {
        self.first_characters(self.0.cursor().column)
    }

    fn first_characters(&self, count: usize) -> Line {
        let contents = self.contents();
        let part = |start: usize, end: usize| {
            let characters = contents.chars().take(end.min(count)).skip(start);
            Line::new(TextKind::Name, characters.collect::<String>())
        };
        let [start, end] = self.0.selection().map_or([0, 0], |ends| ends.map(|cursor| cursor.column));
        say!("{}{}{}", part(0, start), part(start, end).marked(Mark::Selected), part(end, usize::MAX))
    }

    /// Inserts text, with spaces in place of line breaks and other control characters.
    fn insert(&mut self, text: &str) {
        self.0.insert(&text.replace(char::is_control, " "));
    }
}
