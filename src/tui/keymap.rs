//! A table from keys to actions. One table drives a component's dispatch, its hints, the help and the manual.

use super::event::Key;
use crate::view::{Ink, Line, say};

pub struct Keymap<Action: 'static>(pub &'static [Entry<Action>]);

/// One row of the help.
pub struct Entry<Action: 'static> {
    /// Keys that move a cursor, which are no action's.
    pub gestures: Option<&'static str>,
    pub bindings: &'static [(Action, &'static [Key])],
    /// `None` where the hints say enough.
    pub help: Option<&'static str>,
}

pub const fn entry<Action>(bindings: &'static [(Action, &'static [Key])], help: &'static str) -> Entry<Action> {
    Entry { gestures: None, bindings, help: Some(help) }
}

pub const fn unlisted<Action>(bindings: &'static [(Action, &'static [Key])]) -> Entry<Action> {
    Entry { gestures: None, bindings, help: None }
}

#[derive(Clone)]
pub struct Hint {
    pub keys: String,
    pub does: &'static str,
}

/// What the footer offers.
pub struct Hints {
    /// As many are shown as fit.
    pub useful: Vec<Hint>,
    /// Always shown.
    pub ways_out: Vec<Hint>,
}

impl<Action: Copy + PartialEq> Keymap<Action> {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.bindings().find(|(_, keys)| keys.contains(&key)).map(|(action, _)| *action)
    }

    /// The first key for an action, as a message names it.
    pub fn key(&self, action: Action) -> String {
        self.hint(&[action], "").keys
    }

    /// Names the first key of each action. Arrows stand together, as in `↑↓`.
    pub fn hint(&self, actions: &[Action], does: &'static str) -> Hint {
        let first_key = |action: &Action| self.bindings().find(|(bound, _)| bound == action)?.1.first();
        let mut keys = String::new();
        let mut follows_arrow = false;
        for key in actions.iter().filter_map(first_key) {
            let stands_with_the_last = follows_arrow && key.is_arrow();
            if !keys.is_empty() && !stands_with_the_last {
                keys.push(' ');
            }
            keys += &key.to_string();
            follows_arrow = key.is_arrow();
        }
        Hint { keys, does }
    }

    /// Names a key other than the action's first, so long as it is one of its keys.
    pub fn hint_preferring(&self, key: Key, action: Action, does: &'static str) -> Hint {
        if self.action(key) == Some(action) { Hint { keys: key.to_string(), does } } else { self.hint(&[action], does) }
    }

    /// The keys and the help of each listed entry.
    pub fn rows(&self, spell: impl Fn(&Key) -> String) -> Vec<(String, &'static str)> {
        let of_one_action = |(_, keys): &(Action, &[Key])| keys.iter().map(&spell).collect::<Vec<_>>().join(" ");
        let row = |entry: &Entry<Action>| {
            let keys = entry.gestures.map(str::to_owned).into_iter().chain(entry.bindings.iter().map(of_one_action));
            Some((keys.collect::<Vec<_>>().join(" / "), entry.help?))
        };
        self.0.iter().filter_map(row).collect()
    }

    fn bindings(&self) -> impl Iterator<Item = &(Action, &'static [Key])> {
        self.0.iter().flat_map(|entry| entry.bindings)
    }
}

impl Hint {
    /// For a command, which is typed after its key.
    pub fn followed_by(self, word: &str) -> Self {
        Self { keys: self.keys + word, ..self }
    }

    pub fn line<'a>(hints: impl IntoIterator<Item = &'a Self>) -> Line {
        let one = |hint: &Self| say!("{} {}", Line::new(Ink::Rule, hint.keys.clone()), hint.does);
        Line::join(hints.into_iter().map(one), "  ")
    }
}
