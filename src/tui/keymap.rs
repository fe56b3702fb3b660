//! Defines [`Keymap`], a table from keys to actions, and the hints and buttons that are made from one. The same table
//! drives a component's dispatch, its hints, the help and the manual.

use serde::Serialize;

use super::event::Key;
use crate::view::{Line, TextKind, say};

pub struct Keymap<Action: 'static>(pub &'static [KeymapEntry<Action>]);

/// A group of related bindings, which makes one row of the help.
pub struct KeymapEntry<Action: 'static> {
    /// The names of cursor keys that the help lists, but that are bound to no action.
    pub cursor_keys: Option<&'static str>,
    pub bindings: &'static [(Action, &'static [Key])],
    /// The description in the help. An entry with `None` is left out of the help, since its hints say enough.
    pub help: Option<&'static str>,
}

pub const fn entry<Action>(bindings: &'static [(Action, &'static [Key])], help: &'static str) -> KeymapEntry<Action> {
    KeymapEntry { cursor_keys: None, bindings, help: Some(help) }
}

pub const fn unlisted<Action>(bindings: &'static [(Action, &'static [Key])]) -> KeymapEntry<Action> {
    KeymapEntry { cursor_keys: None, bindings, help: None }
}

/// A reminder in the footer of what some keys do.
#[derive(Clone)]
pub struct KeyHint {
    keys: String,
    description: &'static str,
    /// Buttons that do what the keys do, for a device with no keyboard.
    pub buttons: Vec<Button>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Button {
    pub label: String,
    pub description: &'static str,
    /// The keys that pressing the button sends.
    pub keys: Vec<Key>,
    /// The names of those keys, as a menu shows them.
    pub shortcut: String,
    pub is_enabled: bool,
}

impl Button {
    pub fn new(label: &str, description: &'static str, keys: Vec<Key>) -> Self {
        let label = Line::new(TextKind::Plain, label.to_owned()).capitalised().to_string();
        Self { label, description, shortcut: keys.iter().map(Key::to_string).collect(), keys, is_enabled: true }
    }
}

/// The part of the interface that receives key presses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum InputFocus {
    Gallery,
    /// The stepper, with no pane in focus.
    Stepper,
    Pane,
    Overlay,
    /// A long move or an export is under way, and can only be interrupted.
    Busy,
    Editor,
    Dialog,
}

pub struct FooterHints {
    /// The hints that are shown as far as they fit, in order.
    pub optional: Vec<KeyHint>,
    /// The hints that are never dropped, such as how to close or quit.
    pub always_shown: Vec<KeyHint>,
}

impl<Action: Copy + PartialEq> Keymap<Action> {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.bindings().find(|(_, keys)| keys.contains(&key)).map(|(action, _)| *action)
    }

    pub fn keys(&self, action: Action) -> &'static [Key] {
        self.bindings().find(|(bound, _)| *bound == action).map_or(&[], |(_, keys)| keys)
    }

    /// Returns the name of an action's first key, for use in a message.
    pub fn key_name(&self, action: Action) -> String {
        self.hint(&[action], "").keys
    }

    /// Returns a hint that names the first key of each action.
    pub fn hint(&self, actions: &[Action], description: &'static str) -> KeyHint {
        let first_key = |action: &Action| self.keys(*action).first();
        KeyHint::new(&actions.iter().filter_map(first_key).copied().collect::<Vec<_>>(), description)
    }

    /// Returns a hint that names `key` if it is bound to the action, and otherwise the action's first key.
    pub fn hint_preferring(&self, key: Key, action: Action, description: &'static str) -> KeyHint {
        if self.action(key) == Some(action) {
            KeyHint::new(&[key], description)
        } else {
            self.hint(&[action], description)
        }
    }

    /// Returns the keys and the description of each entry that the help lists.
    pub fn help_rows(&self, spell: impl Fn(&Key) -> String) -> Vec<(String, &'static str)> {
        let of_one_action = |(_, keys): &(Action, &[Key])| keys.iter().map(&spell).collect::<Vec<_>>().join(" ");
        let row = |entry: &KeymapEntry<Action>| {
            let keys = entry.cursor_keys.map(str::to_owned).into_iter().chain(entry.bindings.iter().map(of_one_action));
            Some((keys.collect::<Vec<_>>().join(" / "), entry.help?))
        };
        self.0.iter().filter_map(row).collect()
    }

    fn bindings(&self) -> impl Iterator<Item = &(Action, &'static [Key])> {
        self.0.iter().flat_map(|entry| entry.bindings)
    }
}

impl KeyHint {
    /// Makes a hint for some keys. Adjacent arrows are written without a space, as in `↑↓`.
    pub fn new(keys: &[Key], description: &'static str) -> Self {
        let together = keys.chunk_by(|a, b| a.is_arrow() && b.is_arrow());
        let spelled: Vec<String> = together.map(|keys| keys.iter().map(Key::to_string).collect()).collect();
        let (arrows, others): (Vec<Key>, Vec<Key>) = keys.iter().partition(|key| key.is_arrow() && keys.len() > 1);
        let arrows = arrows.into_iter().map(|key| Button::new(&key.to_string(), description, vec![key]));
        // Several keys that are not arrows get no button, since one label could not tell them apart.
        let named = (others.len() == 1).then(|| Button::new(description, description, others));
        Self { keys: spelled.join(" "), description, buttons: arrows.chain(named).collect() }
    }

    /// Makes a hint for the digits from 1 to `last`.
    pub fn digits(last: char, description: &'static str) -> Self {
        let buttons =
            ('1'..=last).map(|digit| Button::new(&digit.to_string(), description, vec![Key::Char(digit)])).collect();
        Self { keys: format!("1-{last}"), description, buttons }
    }

    /// Extends the hint with a word that is typed after its key, as in `:export`.
    pub fn followed_by(self, word: &str) -> Self {
        Self { keys: self.keys + word, ..self }
    }

    pub fn line<'a>(hints: impl IntoIterator<Item = &'a Self>) -> Line {
        let one = |hint: &Self| say!("{} {}", Line::new(TextKind::Rule, hint.keys.clone()), hint.description);
        Line::join(hints.into_iter().map(one), "  ")
    }
}
