//! Finds the characters that Windows reports only as the release of a key. A character typed as an Alt code comes with
//! the release of Alt, and so does a pasted symbol that the keyboard's layout lacks. crossterm does not say which key
//! was released, so such a character is recognised by there having been no press for it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use unicode_normalization::char::is_combining_mark;

/// The most keys that are remembered as held. Other systems report no releases, so the list needs a bound.
const MAX_HELD_KEYS: usize = 8;

#[derive(Default)]
pub struct AltCodes {
    /// The characters of the keys that are down, each with its modifiers, the oldest first.
    held: Vec<(char, KeyModifiers)>,
}

impl AltCodes {
    pub fn note_press(&mut self, key: KeyEvent) {
        let KeyCode::Char(c) = key.code else { return };
        // crossterm reports no release for a character that takes two UTF-16 units.
        if c.len_utf16() > 1 {
            return;
        }
        self.held.retain(|(held, _)| *held != c);
        if self.held.len() == MAX_HELD_KEYS {
            self.held.remove(0);
        }
        self.held.push((c, key.modifiers));
    }

    /// Forgets the held keys when the window loses the focus, since their releases will go to another window.
    pub fn forget_held_keys(&mut self) {
        self.held.clear();
    }

    /// Returns the character that this release types, or `None` if it is only the end of a press.
    pub fn typed_by_release(&mut self, key: KeyEvent) -> Option<char> {
        let KeyCode::Char(c) = key.code else { return None };
        // A key comes up as another character if Shift was let go first, or if it followed a dead key.
        let may_have_changed =
            |&(held, modifiers): &(char, KeyModifiers)| modifiers != key.modifiers || !held.is_ascii();
        let same = self.held.iter().position(|(held, _)| *held == c);
        if let Some(press) = same.or_else(|| self.held.iter().rposition(may_have_changed)) {
            self.held.remove(press);
            return None;
        }
        // The terminal keeps the presses of its own shortcuts, such as Ctrl+V, but may pass their releases on.
        let is_from_a_shortcut = key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
            || c.is_ascii_alphanumeric()
            || " +-=,.".contains(c);
        (!is_from_a_shortcut && !c.is_control()).then_some(c)
    }
}

/// Whether a release of `c` may come from a dead key, which also has no press, and whose release carries its accent.
pub fn may_be_a_dead_key(c: char) -> bool {
    // The diaeresis, macron, acute and cedilla; the caron; the breve up to the double acute; and the Greek accents.
    let is_a_spacing_accent = matches!(u32::from(c), 0xa8 | 0xaf | 0xb4 | 0xb8 | 0x2c7 | 0x2d8..=0x2dd | 0x384 | 0x385);
    "`'\"^~".contains(c) || is_a_spacing_accent || is_combining_mark(c)
}
