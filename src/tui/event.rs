//! Defines the key, mouse and paste events that a host sends to the interface.

use std::fmt;

use anyhow::{Result, anyhow};
use ratatui::layout::Position;
use serde::{Deserialize, Serialize};

use crate::machine::Direction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Key(KeyPress),
    Mouse(Mouse),
    Paste(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPress {
    pub key: Key,
    /// Shift and Control are recorded here only for the keys that move a text cursor.
    pub with_shift: bool,
    pub with_control: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Key {
    Char(char),
    Ctrl(char),
    /// Alt with a character, or Esc quickly followed by that character. It never acts as the plain key.
    Alt(char),
    AltLeft,
    AltRight,
    AltOther,
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Tab,
    BackTab,
    Enter,
    Esc,
    Backspace,
    Delete,
    F5,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: MouseAction,
    pub position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Click,
    Drag,
    Scroll(Direction),
}

const KEY_NAMES: [(&str, Key); 17] = [
    ("Right", Key::Right),
    ("Left", Key::Left),
    ("Up", Key::Up),
    ("Down", Key::Down),
    ("PageDown", Key::PageDown),
    ("PageUp", Key::PageUp),
    ("Home", Key::Home),
    ("End", Key::End),
    ("Tab", Key::Tab),
    ("Shift+Tab", Key::BackTab),
    ("Enter", Key::Enter),
    ("Esc", Key::Esc),
    ("Backspace", Key::Backspace),
    ("Delete", Key::Delete),
    ("F5", Key::F5),
    ("Space", Key::Char(' ')),
    ("Less", Key::Char('<')),
];

impl Key {
    /// Returns the key for Control with a letter. Terminals send Ctrl+H for Backspace and Ctrl+J for Enter.
    pub fn control(letter: char) -> Self {
        match letter.to_ascii_lowercase() {
            'h' => Self::Backspace,
            'j' => Self::Enter,
            letter => Self::Ctrl(letter),
        }
    }

    pub fn with_alt(self) -> Self {
        match self {
            Self::Char(c) => Self::Alt(c),
            Self::Left => Self::AltLeft,
            Self::Right => Self::AltRight,
            _ => Self::AltOther,
        }
    }

    pub fn has_alt(self) -> bool {
        matches!(self, Self::Alt(_) | Self::AltLeft | Self::AltRight | Self::AltOther)
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Self::Left | Self::Right | Self::Up | Self::Down)
    }

    /// Parses a sequence of keys, such as `3l<Tab><Ctrl+O>`.
    pub fn parse_script(mut text: &str) -> Result<Vec<Self>> {
        let mut keys = Vec::new();
        while let Some(first) = text.chars().next() {
            let (key, rest) = match text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
                Some((name, rest)) => (Self::from_name(name)?, rest),
                None => (Self::Char(first), &text[first.len_utf8()..]),
            };
            keys.push(key);
            text = rest;
        }
        Ok(keys)
    }

    fn from_name(name: &str) -> Result<Self> {
        let known =
            |name: &str| KEY_NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, key)| *key);
        let key = match name.to_lowercase().split_once('+') {
            Some(("ctrl", letter)) => letter.parse().ok().map(Self::control),
            Some(("alt", rest)) => known(rest).or_else(|| rest.parse().ok().map(Self::Char)).map(Self::with_alt),
            _ => known(name),
        };
        key.ok_or_else(|| anyhow!("there is no key <{name}>; for a `<`, write <Less>"))
    }
}

impl From<Key> for KeyPress {
    fn from(key: Key) -> Self {
        Self { key, with_shift: false, with_control: false }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, KEY_NAMES.iter().find(|(_, key)| key == self)) {
            (Self::Right, _) => out.write_str("→"),
            (Self::Left, _) => out.write_str("←"),
            (Self::Up, _) => out.write_str("↑"),
            (Self::Down, _) => out.write_str("↓"),
            (_, Some((name, _))) => out.write_str(name),
            (Self::Char(c), None) => c.fmt(out),
            (Self::Ctrl(c), None) => write!(out, "Ctrl+{}", c.to_ascii_uppercase()),
            (Self::Alt(c), None) => write!(out, "Alt+{c}"),
            (other, None) => write!(out, "{other:?}"),
        }
    }
}
