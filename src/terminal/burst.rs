//! Tells a paste from typing where the terminal does not mark it, as on Windows: by how much comes at once.

use std::collections::VecDeque;

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseEventKind};

use super::translate;
use crate::tui::Key;

/// More characters than this at once are a paste.
const MOST_TYPED: usize = 64;

#[derive(Default)]
pub struct Burst {
    /// The characters that have come at once so far.
    text: String,
    /// The keys that they came as, up to one more than can be typing.
    keys: Vec<KeyEvent>,
    settled: VecDeque<Event>,
}

impl Burst {
    pub fn push(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => {}
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => self.settled.push_back(event),
            Event::Key(key) => match character(key) {
                Some(c) => self.hold(key, c),
                None => self.end_with(event),
            },
            Event::Mouse(_) | Event::Paste(_) => self.end_with(event),
        }
    }

    pub fn is_paste(&self) -> bool {
        self.keys.len() > MOST_TYPED
    }

    /// Settles what has come so far, as one paste or as its keys.
    pub fn end(&mut self) {
        if self.is_paste() {
            self.settled.push_back(Event::Paste(std::mem::take(&mut self.text)));
        } else {
            self.settled.extend(self.keys.iter().copied().map(Event::Key));
        }
        self.text.clear();
        self.keys.clear();
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.settled.pop_front()
    }

    fn hold(&mut self, key: KeyEvent, c: char) {
        self.text.push(c);
        if !self.is_paste() {
            self.keys.push(key);
        }
    }

    fn end_with(&mut self, event: Event) {
        self.end();
        self.settled.push_back(event);
    }
}

/// The character of a text that would arrive as this key.
fn character(key: KeyEvent) -> Option<char> {
    match translate::key(key) {
        Key::Char(c) => Some(c),
        Key::Tab => Some('\t'),
        // A line feed is Ctrl+J, or on Windows Ctrl+Enter. Kept apart, CR and LF make one line break.
        Key::Enter => Some(if key.modifiers.is_empty() { '\r' } else { '\n' }),
        // The form feed between the pages of a PDF.
        Key::Ctrl('l') => Some('\x0c'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crossterm::event::{KeyCode, KeyModifiers};

    use super::*;

    fn keys(text: &str) -> Vec<Event> {
        let key = |c| match c {
            '\r' => KeyCode::Enter.into(),
            '\t' => KeyCode::Tab.into(),
            '\x01'..='\x1a' => KeyEvent::new(KeyCode::Char(char::from(c as u8 + 96)), KeyModifiers::CONTROL),
            _ => KeyCode::Char(c).into(),
        };
        text.chars().map(key).map(Event::Key).collect()
    }

    fn settled(events: Vec<Event>) -> Vec<Event> {
        let mut burst = Burst::default();
        for event in events {
            burst.push(event);
        }
        burst.end();
        std::iter::from_fn(|| burst.next_event()).collect()
    }

    #[test]
    fn sixty_four_characters_are_keys_and_one_more_is_a_paste() {
        assert_eq!(settled(keys(&"λ".repeat(64))), keys(&"λ".repeat(64)));
        assert_eq!(settled(keys(&"λ".repeat(65))), [Event::Paste("λ".repeat(65))]);
    }

    #[test]
    fn a_paste_keeps_its_white_space_and_ends_at_a_key_that_is_no_text() {
        let text = "a\r\n\tb\n\x0c".repeat(10);
        let expected = [vec![Event::Paste(text.clone())], keys("\x13q")].concat();
        assert_eq!(settled(keys(&format!("{text}\x13q"))), expected);
    }

    #[test]
    fn releases_and_resizes_neither_count_nor_break_a_paste() {
        let release = KeyEvent::new_with_kind(KeyCode::Char('a'), KeyModifiers::NONE, KeyEventKind::Release);
        let strokes = |count| vec![[keys("a"), vec![Event::Key(release)]].concat(); count].concat();
        assert_eq!(settled(strokes(64)), keys(&"a".repeat(64)));
        let resized = [strokes(40), vec![Event::Resize(1, 1)], strokes(40)].concat();
        assert_eq!(settled(resized), [Event::Resize(1, 1), Event::Paste("a".repeat(80))]);
    }
}
