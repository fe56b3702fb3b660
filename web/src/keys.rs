//! Which of the browser's keys are the interface's. Any other is left to the browser.

use mapsto::hosting::{Attention, Key, Press};

pub struct Stroke {
    /// What it types in the user's layout, or else its name.
    pub key: String,
    /// Where it is on the keyboard, as in `KeyL`.
    pub code: String,
    pub shift: bool,
    pub control: bool,
    pub alt: bool,
    pub meta: bool,
}

impl Stroke {
    pub fn meaning(&self, attention: Attention) -> Option<Press> {
        let key = match self.character() {
            // Windows reports AltGr as Control with Alt.
            Some(c) if self.meta || (self.control && !self.alt) => self.shortcut(self.in_latin(c), attention),
            // The text field takes these, with dead keys and input methods.
            Some(_) if matches!(attention, Attention::Editor | Attention::Prompt) => None,
            // With a letter, Alt opens a browser's menu. With another key it types `[` or `\` on a Mac.
            Some(c) if self.alt && c.is_alphanumeric() => None,
            Some(c) => Some(Key::Char(self.in_latin(c))),
            None if attention == Attention::Editor => self.in_the_editor(),
            None if attention == Attention::Prompt => self.in_a_prompt(),
            None => self.outside_the_editor(attention),
        };
        Some(Press { key: key?, with_shift: self.shift, with_control: self.control })
    }

    fn character(&self) -> Option<char> {
        self.key.parse().ok()
    }

    /// In a Hebrew, Greek or Cyrillic layout, a letter stands for the Latin one on the same key.
    fn in_latin(&self, c: char) -> char {
        match self.code.strip_prefix("Key").and_then(|letter| letter.parse::<char>().ok()) {
            Some(capital) if !c.is_ascii() && self.shift => capital,
            Some(capital) if !c.is_ascii() => capital.to_ascii_lowercase(),
            _ => c,
        }
    }

    /// Each is taken only where it has a use. Command on a Mac stands for Control only as it does in any editor.
    fn shortcut(&self, letter: char, attention: Attention) -> Option<Key> {
        use Attention::{Editor, Gallery, Overlay, Pane, Prompt, Run};
        let letter = letter.to_ascii_lowercase();
        let is_ours = match (letter, attention) {
            ('z', Editor) if self.shift => return Some(Key::Ctrl('y')),
            _ if self.shift => false,
            ('s', _) => attention != Gallery,
            ('a' | 'z', Editor) | ('a', Prompt) => true,
            ('r' | 'y' | 'k', Editor) | ('o', Run | Pane | Overlay) | ('d' | 'u', Pane | Overlay) | ('u', Prompt) => {
                self.control
            }
            _ => false,
        };
        is_ours.then_some(Key::Ctrl(letter))
    }

    fn in_the_editor(&self) -> Option<Key> {
        let is_modified = self.control || self.alt || self.meta;
        match self.named()? {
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

    /// A prompt has the editor's keys for moving and deleting. Tab is left to move the browser's focus.
    fn in_a_prompt(&self) -> Option<Key> {
        match self.named()? {
            Key::Tab => None,
            Key::Enter => Some(Key::Enter),
            _ => self.in_the_editor(),
        }
    }

    fn outside_the_editor(&self, attention: Attention) -> Option<Key> {
        let key = self.named().filter(|_| !(self.control || self.alt || self.meta))?;
        let is_ours = match key {
            // Elsewhere these move the browser's focus, so that the keyboard is never trapped.
            Key::Tab => matches!(attention, Attention::Run | Attention::Pane),
            Key::BackTab => attention == Attention::Pane,
            _ => !(self.shift && key.is_arrow()),
        };
        is_ours.then_some(key)
    }

    fn named(&self) -> Option<Key> {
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
    use Attention::{Editor, Pane, Question, Run};

    use super::*;

    fn meaning(held: &str, key: &str, code: &str, attention: Attention) -> Option<Key> {
        let [shift, control, alt, meta] = ["Shift", "Control", "Alt", "Meta"].map(|name| held.contains(name));
        let stroke = Stroke { key: key.to_owned(), code: code.to_owned(), shift, control, alt, meta };
        stroke.meaning(attention).map(|press| press.key)
    }

    #[test]
    fn keys_work_in_any_layout() {
        assert_eq!(meaning("", "ך", "KeyL", Run), Some(Key::Char('l')));
        assert_eq!(meaning("Shift", "П", "KeyG", Run), Some(Key::Char('G')));
        assert_eq!(meaning("", "в", "KeyD", Question), Some(Key::Char('d')));
        assert_eq!(meaning("", "q", "KeyA", Run), Some(Key::Char('q')));
        assert_eq!(meaning("Control Alt", "]", "Digit9", Run), Some(Key::Char(']')));
        assert_eq!(meaning("Alt", "[", "Digit5", Run), Some(Key::Char('[')));
        assert_eq!(meaning("Control", "я", "KeyZ", Editor), Some(Key::Ctrl('z')));
        assert_eq!(meaning("Control Alt", "ś", "KeyS", Editor), None);
    }

    #[test]
    fn the_browser_keeps_its_shortcuts() {
        for attention in [Run, Pane, Editor] {
            for key in ["l", "t", "w", "f", "p", "c", "v", "+", "-", "0", "Tab", "PageDown"] {
                assert_eq!(meaning("Control", key, "", attention), None, "{key} in {attention:?}");
            }
            for (held, key) in [("", "F5"), ("", "F11"), ("Meta", "r"), ("Control Shift", "R"), ("Alt", "d")] {
                assert_eq!(meaning(held, key, "", attention), None, "{held} {key} in {attention:?}");
            }
        }
        for (held, key) in [("Control", "r"), ("Control", "d"), ("Alt", "ArrowLeft"), ("Shift", "Tab")] {
            assert_eq!(meaning(held, key, "", Run), None, "{held} {key}");
        }
    }
}
