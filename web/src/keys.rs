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

/// What the keys that are not letters type in the US layout, without and with Shift. Other scripts put letters there.
const US_SIGNS: [(&str, [char; 2]); 3] =
    [("BracketLeft", ['[', '{']), ("BracketRight", [']', '}']), ("Semicolon", [';', ':'])];
/// The signs that Hebrew, Greek and Russian layouts type at the places of our keys, each with that key. No common Latin
/// layout has these signs at these places.
const MISPLACED_SIGNS: [(&str, char, char); 6] = [
    ("KeyQ", '/', 'q'),
    ("KeyW", '\'', 'w'),
    ("KeyQ", ';', 'q'),
    ("KeyQ", ':', 'Q'),
    ("Slash", '.', '/'),
    ("Slash", ',', '?'),
];
/// Greek is the first script after the Latin letters and their accents.
const FIRST_NON_LATIN_LETTER: char = '\u{370}';

impl Keystroke {
    pub fn to_press(&self, focus: InputFocus) -> Option<KeyPress> {
        let has_own_controls = matches!(focus, InputFocus::Editor | InputFocus::Gallery);
        let key = match self.character() {
            // Windows reports AltGr as Control with Alt.
            Some(c) if self.meta || (self.control && !self.alt) => self.shortcut(self.latin_equivalent(c), focus),
            Some(_) if has_own_controls => None,
            // With a letter, Alt opens a browser's menu. With another key it types `[` or `\` on a Mac.
            Some(c) if self.alt && c.is_alphanumeric() => None,
            Some(c) => Some(Key::Char(self.latin_equivalent(c))),
            None if focus == InputFocus::Editor => self.editor_key(),
            None if has_own_controls => None,
            None => self.navigation_key(focus),
        };
        Some(KeyPress { key: key?, with_shift: self.shift, with_control: self.control })
    }

    fn character(&self) -> Option<char> {
        self.key.parse().ok()
    }

    /// Maps what a Hebrew, Greek or Cyrillic layout types to what a Latin layout has on the same key.
    fn latin_equivalent(&self, c: char) -> char {
        let letter = self.code.strip_prefix("Key").and_then(|letter| letter.parse::<char>().ok());
        let sign =
            US_SIGNS.iter().find(|(code, _)| *code == self.code).map(|(_, signs)| signs[usize::from(self.shift)]);
        let misplaced = MISPLACED_SIGNS.iter().find(|(code, typed, _)| *code == self.code && *typed == c);
        match (letter, sign, misplaced) {
            // With AltGr, a Latin layout may have any sign anywhere.
            (.., Some((.., meant))) if !self.alt => *meant,
            (Some(capital), ..) if !c.is_ascii() && self.shift => capital,
            (Some(capital), ..) if !c.is_ascii() => capital.to_ascii_lowercase(),
            (_, Some(sign), _) if c >= FIRST_NON_LATIN_LETTER && c.is_alphabetic() => sign,
            _ => c,
        }
    }

    /// Takes a Control shortcut only where it has a use. A Mac's Command key counts only for saving.
    fn shortcut(&self, letter: char, focus: InputFocus) -> Option<Key> {
        use InputFocus::{Editor, Gallery, Overlay, Pane, Stepper};
        let letter = letter.to_ascii_lowercase();
        let is_ours = match (letter, focus) {
            _ if self.shift => false,
            ('s', _) => focus != Gallery,
            ('r', Editor) | ('o', Stepper | Pane | Overlay) | ('d' | 'u', Pane | Overlay) => self.control,
            _ => false,
        };
        is_ours.then_some(Key::Ctrl(letter))
    }

    /// In the editor, the browser has every key that is not a character, except those that run the text and leave it.
    fn editor_key(&self) -> Option<Key> {
        match self.named_key()? {
            Key::Enter if self.control || self.meta => Some(Key::Ctrl('r')),
            Key::Esc => Some(Key::Esc),
            _ => None,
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
    use InputFocus::{Editor, Pane, Stepper};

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
        assert_eq!(meaning("", "х", "BracketLeft", Stepper), Some(Key::Char('[')));
        assert_eq!(meaning("", "ü", "BracketLeft", Stepper), Some(Key::Char('ü')));
        assert_eq!(meaning("", "q", "KeyA", Stepper), Some(Key::Char('q')));
        assert_eq!(meaning("Control Alt", "]", "Digit9", Stepper), Some(Key::Char(']')));
        assert_eq!(meaning("Alt", "[", "Digit5", Stepper), Some(Key::Char('[')));
        assert_eq!(meaning("Control", "ы", "KeyS", Editor), Some(Key::Ctrl('s')));
        assert_eq!(meaning("Control Alt", "ś", "KeyS", Editor), None);
    }

    #[test]
    fn a_sign_on_a_letter_key_is_that_letter_in_hebrew_and_greek_but_not_in_dvorak() {
        let typed = |held, key, code| meaning(held, key, code, Stepper);
        let hebrew_and_greek =
            [typed("", "'", "KeyW"), typed("", "/", "KeyQ"), typed("", ";", "KeyQ"), typed("Shift", ":", "KeyQ")];
        assert_eq!(hebrew_and_greek, ['w', 'q', 'q', 'Q'].map(|c| Some(Key::Char(c))));
        let dvorak = [
            typed("", "'", "KeyQ"),
            typed("", ",", "KeyW"),
            typed("Shift", ":", "KeyZ"),
            typed("", "/", "BracketLeft"),
        ];
        assert_eq!(dvorak, ['\'', ',', ':', '/'].map(|c| Some(Key::Char(c))));
    }

    #[test]
    fn the_editor_leaves_editing_to_the_browser() {
        for (held, key) in
            [("Control", "z"), ("Control", "a"), ("Control", "Backspace"), ("", "Tab"), ("", "x"), ("", "Home")]
        {
            assert_eq!(meaning(held, key, "", Editor), None, "{held} {key}");
        }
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
