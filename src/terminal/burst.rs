//! Tells a paste from typing where the terminal does not mark pastes, as on Windows. A burst is the characters that
//! arrive with no pause between them, and a long burst is taken for a paste.

use std::collections::VecDeque;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, MouseEventKind};

use super::alt_codes::{AltCodes, may_be_a_dead_key};
use super::translate;
use crate::tui::Key;

/// More characters than this at once are a paste.
const MAX_TYPED_AT_ONCE: usize = 64;

#[derive(Default)]
pub struct Burst {
    /// The characters of the current burst.
    text: String,
    /// The key events of the current burst. At most [`MAX_TYPED_AT_ONCE`] + 1 are kept.
    keys: Vec<KeyEvent>,
    ready_events: VecDeque<Event>,
    alt_codes: AltCodes,
    /// Whether the burst is just one release that may be a dead key's. Among other characters, an accent was pasted.
    is_a_lone_accent: bool,
}

impl Burst {
    pub fn push(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => {
                if let Some(c) = self.alt_codes.typed_by_release(key) {
                    self.push_character(KeyCode::Char(c).into(), c);
                    self.is_a_lone_accent = self.keys.len() == 1 && may_be_a_dead_key(c);
                }
            }
            Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => {}
            Event::Resize(..) | Event::FocusGained => self.ready_events.push_back(event),
            Event::FocusLost => {
                self.alt_codes.forget_held_keys();
                self.ready_events.push_back(event);
            }
            Event::Key(key) => {
                self.alt_codes.note_press(key);
                match pasted_character(key) {
                    Some(c) => self.push_character(key, c),
                    None => self.end_with(event),
                }
            }
            Event::Mouse(_) | Event::Paste(_) => self.end_with(event),
        }
    }

    pub fn is_paste(&self) -> bool {
        self.keys.len() > MAX_TYPED_AT_ONCE
    }

    /// Ends the burst, and queues it as one paste or as separate keys.
    pub fn end(&mut self) {
        if self.is_paste() {
            self.ready_events.push_back(Event::Paste(std::mem::take(&mut self.text)));
        } else if !self.is_a_lone_accent {
            self.ready_events.extend(self.keys.iter().copied().map(Event::Key));
        }
        self.text.clear();
        self.keys.clear();
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.ready_events.pop_front()
    }

    fn push_character(&mut self, key: KeyEvent, c: char) {
        self.is_a_lone_accent = false;
        self.text.push(c);
        if !self.is_paste() {
            self.keys.push(key);
        }
    }

    fn end_with(&mut self, event: Event) {
        self.end();
        self.ready_events.push_back(event);
    }
}

/// Returns the character that would arrive as this key if it were pasted.
fn pasted_character(key: KeyEvent) -> Option<char> {
    match translate::key(key) {
        Key::Char(c) => Some(c),
        Key::Tab => Some('\t'),
        // A line feed is Ctrl+J, or on Windows Ctrl+Enter. CR and LF are kept distinct, so that CR LF is one break.
        Key::Enter => Some(if key.modifiers.is_empty() { '\r' } else { '\n' }),
        // Text copied from a PDF has a form feed between its pages.
        Key::Ctrl('l') => Some('\x0c'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyModifiers;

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

    /// Returns the text typed by events such as `S+A -a`: `+` is a press and `-` a release, and before them `S`, `C`
    /// and `A` are Shift, Control and Alt. `|` is a pause, and `away` is the loss of the focus.
    fn typed(script: &str) -> String {
        let mut burst = Burst::default();
        for word in script.split(' ') {
            let Some((held, rest)) = word.find(['+', '-']).map(|at| word.split_at(at)) else {
                if word == "away" {
                    burst.push(Event::FocusLost)
                } else {
                    burst.end()
                }
                continue;
            };
            let mut modifiers = KeyModifiers::NONE;
            modifiers.set(KeyModifiers::SHIFT, held.contains('S'));
            modifiers.set(KeyModifiers::CONTROL, held.contains('C'));
            modifiers.set(KeyModifiers::ALT, held.contains('A'));
            let kind = if rest.starts_with('+') { KeyEventKind::Press } else { KeyEventKind::Release };
            let code = KeyCode::Char(rest[1..].parse().unwrap());
            burst.push(Event::Key(KeyEvent::new_with_kind(code, modifiers, kind)));
        }
        burst.end();
        let text = |event| match translate::event(event) {
            Some(crate::tui::Event::Key(press)) => press.key.to_string(),
            Some(crate::tui::Event::Paste(text)) => text,
            _ => String::new(),
        };
        std::iter::from_fn(|| burst.next_event()).map(text).collect()
    }

    #[test]
    fn a_character_that_comes_only_as_a_release_is_typed() {
        assert_eq!(typed("-é | -é | -\\"), "éé\\");
        assert_eq!(typed("+1 -1 -× S+( S-( -− +x -x -→ -'"), "1×(−x→'");
        assert_eq!(typed("-' +a -a"), "'a");
        assert_eq!(typed("+a | +a | +a | -a | -≤"), "aaa≤");
        assert_eq!(typed("+😀 -→ | S+A away | -→"), "😀→A→");
        assert_eq!(typed(&["+a -a -⇒"; 40].join(" ")), "a⇒".repeat(40));
    }

    #[test]
    fn no_other_release_types_anything() {
        // Keys that overlap, and Shift that is let go early or pressed late.
        assert_eq!(typed("+( | +) | -( | -)"), "()");
        assert_eq!(typed("S+: | -; | +[ | S-{ | S+П | -п"), ":[П");
        // Dead keys, in a German and a Greek layout.
        assert_eq!(typed("-´ | +é | -e | -΄ | +ά | -α | -\u{303}"), "éά");
        // The terminal's own Ctrl+V and Ctrl+Minus.
        assert_eq!(typed("C-м | -v | --"), "");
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
