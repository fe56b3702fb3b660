//! A table from keys to actions. One table drives a component's dispatch, its hints, the help and the manual.

use super::event::Key;
use crate::view::{Line, TextKind, say};

pub struct Keymap<Action: 'static>(pub &'static [KeymapEntry<Action>]);

/// One row of the help.
pub struct KeymapEntry<Action: 'static> {
    /// Keys that move a cursor, which are no action's.
    pub cursor_keys: Option<&'static str>,
    pub bindings: &'static [(Action, &'static [Key])],
    /// `None` where the hints say enough.
    pub help: Option<&'static str>,
}

pub const fn entry<Action>(bindings: &'static [(Action, &'static [Key])], help: &'static str) -> KeymapEntry<Action> {
    KeymapEntry { cursor_keys: None, bindings, help: Some(help) }
}

pub const fn unlisted<Action>(bindings: &'static [(Action, &'static [Key])]) -> KeymapEntry<Action> {
    KeymapEntry { cursor_keys: None, bindings, help: None }
}

#[derive(Clone)]
pub struct KeyHint {
    keys: String,
    description: &'static str,
    /// The same, for where there is no keyboard.
    pub buttons: Vec<Button>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    pub label: String,
    pub description: &'static str,
    /// What pressing it types.
    pub keys: Vec<Key>,
}

/// What the keys go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum InputFocus {
    Gallery,
    /// The stepper, with nothing in focus.
    Stepper,
    Pane,
    Overlay,
    /// A long move or an export, which can only be interrupted.
    Busy,
    Editor,
    Prompt,
    Confirmation,
}

/// What the footer offers.
pub struct FooterHints {
    /// As many are shown as fit.
    pub optional: Vec<KeyHint>,
    /// Always shown.
    pub always_shown: Vec<KeyHint>,
}

impl<Action: Copy + PartialEq> Keymap<Action> {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.bindings().find(|(_, keys)| keys.contains(&key)).map(|(action, _)| *action)
    }

    /// The first key for an action, as a message names it.
    pub fn key_name(&self, action: Action) -> String {
        self.hint(&[action], "").keys
    }

    /// Names the first key of each action.
    pub fn hint(&self, actions: &[Action], description: &'static str) -> KeyHint {
        let first_key = |action: &Action| self.bindings().find(|(bound, _)| bound == action)?.1.first();
        KeyHint::new(&actions.iter().filter_map(first_key).copied().collect::<Vec<_>>(), description)
    }

    /// Names a key other than the action's first, so long as it is one of its keys.
    pub fn hint_preferring(&self, key: Key, action: Action, description: &'static str) -> KeyHint {
        if self.action(key) == Some(action) {
            KeyHint::new(&[key], description)
        } else {
            self.hint(&[action], description)
        }
    }

    /// The keys and the help of each listed entry.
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
    /// Arrows stand together, as in `↑↓`.
    pub fn new(keys: &[Key], description: &'static str) -> Self {
        let together = keys.chunk_by(|a, b| a.is_arrow() && b.is_arrow());
        let spelled: Vec<String> = together.map(|keys| keys.iter().map(Key::to_string).collect()).collect();
        let (arrows, others): (Vec<Key>, Vec<Key>) = keys.iter().partition(|key| key.is_arrow() && keys.len() > 1);
        let arrows = arrows.into_iter().map(|key| Button { label: key.to_string(), description, keys: vec![key] });
        // Of several other keys, a button could not say which is which.
        let named = (others.len() == 1).then(|| Button { label: description.to_owned(), description, keys: others });
        Self { keys: spelled.join(" "), description, buttons: arrows.chain(named).collect() }
    }

    /// For the digits from 1 to `last`.
    pub fn digits(last: char, description: &'static str) -> Self {
        let buttons = ('1'..=last)
            .map(|digit| Button { label: digit.into(), description, keys: vec![Key::Char(digit)] })
            .collect();
        Self { keys: format!("1-{last}"), description, buttons }
    }

    /// For a command, which is typed after its key.
    pub fn followed_by(self, word: &str) -> Self {
        let typed = |mut button: Button| {
            button.keys.extend(format!("{word} ").chars().map(Key::Char));
            Button { label: format!("{word}…"), ..button }
        };
        Self {
            keys: self.keys + word,
            description: self.description,
            buttons: self.buttons.into_iter().map(typed).collect(),
        }
    }

    pub fn line<'a>(hints: impl IntoIterator<Item = &'a Self>) -> Line {
        let one = |hint: &Self| say!("{} {}", Line::new(TextKind::Rule, hint.keys.clone()), hint.description);
        Line::join(hints.into_iter().map(one), "  ")
    }
}
