//! A table from keys to actions. One table drives a component's dispatch, its hints, the help and the manual.

use super::event::Key;
use crate::view::{Line, TextKind, say};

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
    keys: String,
    does: &'static str,
    /// The same, for where there is no keyboard.
    pub buttons: Vec<Button>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    pub label: String,
    pub does: &'static str,
    /// What pressing it types.
    pub keys: Vec<Key>,
}

/// What the keys go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub enum Attention {
    Gallery,
    /// The stepper, with nothing in focus.
    Run,
    Pane,
    Overlay,
    /// A long move or an export, which can only be interrupted.
    Waiting,
    Editor,
    Prompt,
    Question,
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

    /// Names the first key of each action.
    pub fn hint(&self, actions: &[Action], does: &'static str) -> Hint {
        let first_key = |action: &Action| self.bindings().find(|(bound, _)| bound == action)?.1.first();
        Hint::new(&actions.iter().filter_map(first_key).copied().collect::<Vec<_>>(), does)
    }

    /// Names a key other than the action's first, so long as it is one of its keys.
    pub fn hint_preferring(&self, key: Key, action: Action, does: &'static str) -> Hint {
        if self.action(key) == Some(action) { Hint::new(&[key], does) } else { self.hint(&[action], does) }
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
    /// Arrows stand together, as in `↑↓`.
    pub fn new(keys: &[Key], does: &'static str) -> Self {
        let together = keys.chunk_by(|a, b| a.is_arrow() && b.is_arrow());
        let spelled: Vec<String> = together.map(|keys| keys.iter().map(Key::to_string).collect()).collect();
        let (arrows, others): (Vec<Key>, Vec<Key>) = keys.iter().partition(|key| key.is_arrow() && keys.len() > 1);
        let arrows = arrows.into_iter().map(|key| Button { label: key.to_string(), does, keys: vec![key] });
        // Of several other keys, a button could not say which is which.
        let named = (others.len() == 1).then(|| Button { label: does.to_owned(), does, keys: others });
        Self { keys: spelled.join(" "), does, buttons: arrows.chain(named).collect() }
    }

    /// For the digits from 1 to `last`.
    pub fn digits(last: char, does: &'static str) -> Self {
        let buttons =
            ('1'..=last).map(|digit| Button { label: digit.into(), does, keys: vec![Key::Char(digit)] }).collect();
        Self { keys: format!("1-{last}"), does, buttons }
    }

    /// For a command, which is typed after its key.
    pub fn followed_by(self, word: &str) -> Self {
        let typed = |mut button: Button| {
            button.keys.extend(format!("{word} ").chars().map(Key::Char));
            Button { label: format!("{word}…"), ..button }
        };
        Self { keys: self.keys + word, does: self.does, buttons: self.buttons.into_iter().map(typed).collect() }
    }

    pub fn line<'a>(hints: impl IntoIterator<Item = &'a Self>) -> Line {
        let one = |hint: &Self| say!("{} {}", Line::new(TextKind::Rule, hint.keys.clone()), hint.does);
        Line::join(hints.into_iter().map(one), "  ")
    }
}
