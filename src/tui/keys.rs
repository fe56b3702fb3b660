//! The keymap. This one table drives dispatch, the help screen and the manual's page of keys.

use std::fmt;

use anyhow::{Result, anyhow};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use self::Key::{Alt, Char, Code, Ctrl};
use crate::machine::Direction::{self, Back, Forward};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Step(Direction),
    /// To the first or the last state.
    End(Direction),
    Over(Direction),
    Out(Direction),
    Change(Direction),
    Continue(Direction),
    Search(Direction),
    Breakpoint,
    Command,
    Why,
    Return,
    Play,
    Faster,
    Slower,
    Focus(Direction),
    Select(Direction),
    Page(Direction),
    Open,
    Zoom,
    Trace,
    Derivation,
    Typing,
    Rules,
    Edit,
    Quiz,
    Gallery,
    Help,
    Close,
    Quit,
}

pub struct Entry {
    pub bindings: &'static [(Action, &'static [Key])],
    pub help: &'static str,
}

const fn entry(bindings: &'static [(Action, &'static [Key])], help: &'static str) -> Entry {
    Entry { bindings, help }
}

#[rustfmt::skip]
pub const KEYMAP: &[Entry] = &[
    entry(&[(Action::Step(Forward), &[Code(KeyCode::Right), Char('l'), Char(' '), Code(KeyCode::PageDown)])],
        "Step forward; a count works, as in 50l"),
    entry(&[(Action::Step(Back), &[Code(KeyCode::Left), Char('h'), Code(KeyCode::Backspace), Code(KeyCode::PageUp)])],
        "Step back"),
    entry(&[(Action::End(Back), &[Char('g'), Code(KeyCode::Home)]), (Action::End(Forward), &[Char('G'), Code(KeyCode::End)])],
        "First / last state"),
    entry(&[(Action::Over(Forward), &[Char('n')]), (Action::Over(Back), &[Char('N')])],
        "Step over a call, forward / back"),
    entry(&[(Action::Out(Forward), &[Char('o')]), (Action::Out(Back), &[Char('O')])],
        "Out of this call, forward / back"),
    entry(&[(Action::Change(Forward), &[Char(']')]), (Action::Change(Back), &[Char('[')])],
        "Next / previous change of environment, store or output"),
    entry(&[(Action::Continue(Forward), &[Char('c')]), (Action::Continue(Back), &[Char('C')])],
        "Continue to a breakpoint or error, forward / back"),
    entry(&[(Action::Breakpoint, &[Char('b')])], "Toggle a breakpoint on the selected source line"),
    entry(&[(Action::Search(Forward), &[Char('/')]), (Action::Search(Back), &[Char('\\')])],
        "Search for a rule or redex text; Enter alone repeats"),
    entry(&[(Action::Why, &[Char('w')])], "Why: go to the step that made the selected value"),
    entry(&[(Action::Return, &[Ctrl('o')])], "Return from a jump"),
    entry(&[(Action::Play, &[Char('p')]), (Action::Faster, &[Char('+'), Char('=')]), (Action::Slower, &[Char('-')])],
        "Play or pause / faster / slower"),
    entry(&[(Action::Focus(Forward), &[Code(KeyCode::Tab)]), (Action::Focus(Back), &[Code(KeyCode::BackTab)])],
        "Focus the next / previous pane"),
    entry(&[(Action::Select(Forward), &[Code(KeyCode::Down), Char('j')]), (Action::Select(Back), &[Code(KeyCode::Up), Char('k')])],
        "Select or scroll"),
    entry(&[(Action::Page(Forward), &[Ctrl('d')]), (Action::Page(Back), &[Ctrl('u')])], "Select or scroll, ten rows at a time"),
    entry(&[(Action::Open, &[Code(KeyCode::Enter)])], "Open a closure or frame; fold a tree; pass a limit"),
    entry(&[(Action::Zoom, &[Char('z')])], "Zoom the focused pane"),
    entry(&[(Action::Trace, &[Char('t')]), (Action::Rules, &[Char('r')])], "The trace as a list / the rule sheet"),
    entry(&[(Action::Derivation, &[Char('d')]), (Action::Typing, &[Char('T')])], "The derivation / the typing of this state"),
    entry(&[(Action::Edit, &[Char('e')]), (Action::Quiz, &[Char('Q')]), (Action::Gallery, &[Char('m')])],
        "Edit / quiz / the gallery"),
    entry(&[(Action::Command, &[Char(':')])], "Type one of the commands below"),
    entry(&[(Action::Help, &[Char('?')]), (Action::Close, &[Code(KeyCode::Esc)]), (Action::Quit, &[Char('q'), Ctrl('c')])],
        "Help / close or interrupt / quit"),
];

impl Entry {
    pub fn keys(&self, spell: impl Fn(&Key) -> String) -> String {
        let of_one_action = |(_, keys): &(Action, &[Key])| keys.iter().map(&spell).collect::<Vec<_>>().join(" ");
        self.bindings.iter().map(of_one_action).collect::<Vec<_>>().join(" / ")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Code(KeyCode),
    /// Also Esc and then a key, if they come close enough together. It never stands for the plain key.
    Alt(KeyCode),
}

const NAMED: [(&str, Key); 17] = [
    ("Right", Code(KeyCode::Right)),
    ("Left", Code(KeyCode::Left)),
    ("Up", Code(KeyCode::Up)),
    ("Down", Code(KeyCode::Down)),
    ("PageDown", Code(KeyCode::PageDown)),
    ("PageUp", Code(KeyCode::PageUp)),
    ("Home", Code(KeyCode::Home)),
    ("End", Code(KeyCode::End)),
    ("Tab", Code(KeyCode::Tab)),
    ("Shift+Tab", Code(KeyCode::BackTab)),
    ("Enter", Code(KeyCode::Enter)),
    ("Esc", Code(KeyCode::Esc)),
    ("Backspace", Code(KeyCode::Backspace)),
    ("Delete", Code(KeyCode::Delete)),
    ("F5", Code(KeyCode::F(5))),
    ("Space", Char(' ')),
    ("Less", Char('<')),
];

impl Key {
    pub fn action(self) -> Option<Action> {
        KEYMAP.iter().flat_map(|entry| entry.bindings).find(|(_, keys)| keys.contains(&self)).map(|(action, _)| *action)
    }

    /// Reads keys such as `3l<Tab><Ctrl+O>`.
    pub fn script(mut text: &str) -> Result<Vec<KeyEvent>> {
        let mut keys = Vec::new();
        while let Some(first) = text.chars().next() {
            let name = text.strip_prefix('<').and_then(|rest| rest.split_once('>'));
            keys.push(match name.map_or(Ok(Char(first)), |(name, _)| Self::named(name))? {
                Char(c) => KeyCode::Char(c).into(),
                Ctrl(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
                Code(code) => code.into(),
                Alt(code) => KeyEvent::new(code, KeyModifiers::ALT),
            });
            text = name.map_or(&text[first.len_utf8()..], |(_, rest)| rest);
        }
        Ok(keys)
    }

    fn named(name: &str) -> Result<Self> {
        let known = |name: &str| NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, key)| *key);
        let key = match name.to_lowercase().split_once('+') {
            Some(("ctrl", letter)) => letter.parse().ok().map(Ctrl),
            Some(("alt", rest)) => match known(rest) {
                Some(Code(code)) => Some(Alt(code)),
                _ => rest.parse().ok().map(|c| Alt(KeyCode::Char(c))),
            },
            _ => known(name),
        };
        key.ok_or_else(|| anyhow!("there is no key <{name}>; for a `<`, write <Less>"))
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let is_control = event.modifiers.contains(KeyModifiers::CONTROL);
        let is_alt = event.modifiers.contains(KeyModifiers::ALT);
        match event.code {
            // Windows reports AltGr, which types `\` and `[` on many keyboards, as Control with Alt.
            KeyCode::Char(c) if cfg!(windows) && is_control && is_alt => Char(c),
            code if is_alt => Alt(code),
            KeyCode::Char('h') if is_control => Code(KeyCode::Backspace),
            KeyCode::Char('j') if is_control => Code(KeyCode::Enter),
            KeyCode::Char(c) if is_control => Ctrl(c.to_ascii_lowercase()),
            KeyCode::Char(c) => Char(c),
            code => Code(code),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, NAMED.iter().find(|(_, key)| key == self)) {
            (Code(KeyCode::Right), _) => out.write_str("→"),
            (Code(KeyCode::Left), _) => out.write_str("←"),
            (Code(KeyCode::Up), _) => out.write_str("↑"),
            (Code(KeyCode::Down), _) => out.write_str("↓"),
            (_, Some((name, _))) => out.write_str(name),
            (Char(c), None) => c.fmt(out),
            (Ctrl(c), None) => write!(out, "Ctrl+{}", c.to_ascii_uppercase()),
            (Code(code), None) => code.fmt(out),
            (Alt(code), None) => write!(out, "Alt+{code}"),
        }
    }
}
