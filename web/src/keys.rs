//! Decides which of the browser's key events the interface takes, and translates them. The browser keeps the rest.

use mapsto::hosting::{InputFocus, Key, KeyPress};

pub struct Keystroke {
    /// The character that the key types in the user's layout, or else the key's name.
    pub key: String,
    /// The key's physical position on the keyboard, as in `KeyL`.
    pub code: String,
    pub shift: bool,
    pub control: bool,
    pub alt: bool,
    pub meta: bool,
}

impl Keystroke {
    pub fn to_press(&self, focus: InputFocus) -> Option<KeyPress> {
        let key = match self.character() {
            // Windows reports AltGr as Control with Alt.
            Some(c) if self.meta || (self.control && !self.alt) => self.shortcut(self.latin_equivalent(c), focus),
            // The hidden text field receives these characters, so that dead keys and input methods work.
            Some(_) if matches!(focus, InputFocus::Editor | InputFocus::Prompt) => None,
            // With a letter, Alt opens a browser's menu. With another key it types `[` or `\` on a Mac.
            Some(c) if self.alt && c.is_alphanumeric() => None,
            Some(c) => Some(Key::Char(self.latin_equivalent(c))),
            None if focus == InputFocus::Editor => self.editor_key(),
            None if focus == InputFocus::Prompt => self.prompt_key(),
            None => self.navigation_key(focus),
        };
        Some(KeyPress { key: key?, with_shift: self.shift, with_control: self.control })
    }

    fn character(&self) -> Option<char> {
        self.key.parse().ok()
    }

    /// Maps a letter of a Hebrew, Greek or Cyrillic layout to the Latin letter on the same key.
    fn latin_equivalent(&self, c: char) -> char {
        match self.code.strip_prefix("Key").and_then(|letter| letter.parse::<char>().ok()) {
            Some(capital) if !c.is_ascii() && self.shift => capital,
            Some(capital) if !c.is_ascii() => capital.to_ascii_lowercase(),
            _ => c,
        }
    }

    /// Takes a Control shortcut only where it has a use. A Mac's Command key counts only for save, select all and undo.
    fn shortcut(&self, letter: char, focus: InputFocus) -> Option<Key> {
        use InputFocus::{Editor, Gallery, Overlay, Pane, Prompt, Stepper};
        let letter = letter.to_ascii_lowercase();
        let is_ours = match (letter, focus) {
            ('z', Editor) if self.shift => return Some(Key::Ctrl('y')),
            _ if self.shift => false,
            ('s', _) => focus != Gallery,
            ('a' | 'z', Editor) | ('a', Prompt) => true,
            ('r' | 'y' | 'k', Editor)
            | ('o', Stepper | Pane | Overlay)
            | ('d' | 'u', Pane | Overlay)
            | ('u', Prompt) => self.control,
            _ => false,
        };
        is_ours.then_some(Key::Ctrl(letter))
    }

    fn editor_key(&self) -> Option<Key> {
        let is_modified = self.control || self.alt || self.meta;
        match self.named_key()? {
            Key::Enter if self.control || self.meta => Some(Key::Ctrl('r')),
            Key::Backspace if is_modified => Some(Key::Ctrl('w')),
            Key::Left if self.meta => Some(Key::Home),
            Key::Right if self.meta => Some(Key::End),
            key @ (Key::Left | Key::Right) if self.alt => Some(key.with_alt()),
            Key::Tab | Key::PageUp | Key::PageDown if is_modified => None,
            Key::BackTab => None,
            key => Some(key),
        }
    }

    /// Translates a key in a prompt, which moves and deletes as the editor does. Tab is left to the browser.
    fn prompt_key(&self) -> Option<Key> {
        match self.named_key()? {
            Key::Tab => None,
            Key::Enter => Some(Key::Enter),
            _ => self.editor_key(),
        }
    }

    fn navigation_key(&self, focus: InputFocus) -> Option<Key> {
        let key = self.named_key().filter(|_| !(self.control || self.alt || self.meta))?;
        let is_ours = match key {
            // Elsewhere these move the browser's focus, so that the keyboard is never trapped.
            Key::Tab => matches!(focus, InputFocus::Stepper | InputFocus::Pane),
            Key::BackTab => focus == InputFocus::Pane,
            _ => !(self.shift && key.is_arrow()),
        };
        is_ours.then_some(key)
    }

    fn named_key(&self) -> Option<Key> {
        Some(match self.key.as_str() {
            "ArrowLeft" => Key::Left,
            "ArrowRight" => Key::Right,
            "ArrowUp" => Key::Up,
            "ArrowDown" => Key::Down,
            "PageUp" => Key::PageUp,
            "PageDown" => Key::PageDown,
            "Home" => Key::Home,
            "End" => Key::End,
            "Tab" if self.shift => Key::BackTab,
            "Tab" => Key::Tab,
            "Enter" => Key::Enter,
            "Escape" => Key::Esc,
            "Backspace" => Key::Backspace,
            "Delete" => Key::Delete,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use InputFocus::{Confirmation, Editor, Pane, Stepper};

    use super::*;

    fn meaning(held: &str, key: &str, code: &str, focus: InputFocus) -> Option<Key> {
        let [shift, control, alt, meta] = ["Shift", "Control", "Alt", "Meta"].map(|name| held.contains(name));
        let stroke = Keystroke { key: key.to_owned(), code: code.to_owned(), shift, control, alt, meta };
        stroke.to_press(focus).map(|press| press.key)
    }

    #[test]
    fn keys_work_in_any_layout() {
        assert_eq!(meaning("", "ך", "KeyL", Stepper), Some(Key::Char('l')));
        assert_eq!(meaning("Shift", "П", "KeyG", Stepper), Some(Key::Char('G')));
        assert_eq!(meaning("", "в", "KeyD", Confirmation), Some(Key::Char('d')));
        assert_eq!(meaning("", "q", "KeyA", Stepper), Some(Key::Char('q')));
        assert_eq!(meaning("Control Alt", "]", "Digit9", Stepper), Some(Key::Char(']')));
        assert_eq!(meaning("Alt", "[", "Digit5", Stepper), Some(Key::Char('[')));
        assert_eq!(meaning("Control", "я", "KeyZ", Editor), Some(Key::Ctrl('z')));
        assert_eq!(meaning("Control Alt", "ś", "KeyS", Editor), None);
    }

    #[test]
    fn the_browser_keeps_its_shortcuts() {
        for focus in [Stepper, Pane, Editor] {
            for key in ["l", "t", "w", "f", "p", "c", "v", "+", "-", "0", "Tab", "PageDown"] {
                assert_eq!(meaning("Control", key, "", focus), None, "{key} in {focus:?}");
            }
            for (held, key) in [("", "F5"), ("", "F11"), ("Meta", "r"), ("Control Shift", "R"), ("Alt", "d")] {
                assert_eq!(meaning(held, key, "", focus), None, "{held} {key} in {focus:?}");
            }
        }
        for (held, key) in [("Control", "r"), ("Control", "d"), ("Alt", "ArrowLeft"), ("Shift", "Tab")] {
            assert_eq!(meaning(held, key, "", Stepper), None, "{held} {key}");
        }
    }
}
