//! What is typed during a long move waits for it, and then means what it would have meant.
//! Esc and the keys that quit cannot wait, so what those would mean is foreseen here.

use crossterm::event::{Event, KeyCode};

use super::app::{App, Request, Screen};
use super::dialog::{Departure, Dialog};
use super::keys::{Action, Key};
use super::session::Session;

/// Who will have the keyboard. A wrong guess costs only time or a move: a key gets its real meaning when
/// its turn comes, and one that holds work is never dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyboard {
    Stepper,
    /// An overlay, with the action that opened it.
    Overlay(Action),
    Quiz,
    Gallery,
    Editor,
}

struct Forecast {
    keyboard: Keyboard,
    /// The text of a prompt that will be open.
    prompt: Option<String>,
    /// Whether Ctrl+S asks for a name.
    is_nameless: bool,
    /// Whether the waiting keys edit or write anything.
    holds_work: bool,
}

/// What a key does that cannot wait.
enum Urgency {
    Interrupt,
    Quit,
    Suspend,
}

impl App {
    /// Whether an event that came now would have to wait its turn.
    pub(super) fn is_behind(&self) -> bool {
        !self.typed_ahead.is_empty() || self.is_held_by_a_move()
    }

    pub(super) fn is_held_by_a_move(&self) -> bool {
        self.screen == Screen::Stepper && self.dialog.is_none() && self.session.as_ref().is_some_and(Session::is_moving)
    }

    pub(super) fn type_ahead(&mut self, event: Event) {
        // Without a move there is nothing to interrupt, and no wait to speak of.
        let (Event::Key(key), true) = (&event, self.is_held_by_a_move()) else {
            return self.typed_ahead.push_back(event);
        };
        let key = Key::from(*key);
        if !matches!(key, Key::Code(KeyCode::Esc) | Key::Char('q') | Key::Ctrl('c' | 'q' | 'z')) {
            return self.typed_ahead.push_back(event);
        }
        let forecast = self.forecast();
        match forecast.urgency(key) {
            None => self.typed_ahead.push_back(event),
            Some(Urgency::Suspend) => self.request = Some(Request::Suspend),
            Some(Urgency::Interrupt) => self.interrupt(&forecast),
            Some(Urgency::Quit) => {
                self.interrupt(&forecast);
                // If the keys before it were dropped, it may no longer be where it quits.
                if forecast.holds_work { self.apply(event) } else { self.depart(Departure::Quit) }
            }
        }
    }

    /// Gives the next waiting event its turn.
    pub(super) fn catch_up(&mut self) {
        let Some(event) = self.typed_ahead.pop_front() else { return };
        self.apply(event);
        if self.is_held_by_a_move() {
            // Another long move has begun, which one of the rest may interrupt.
            for event in std::mem::take(&mut self.typed_ahead) {
                self.handle(event);
            }
        }
    }

    /// Stops the move. What waited for it is dropped, unless that would lose work.
    fn interrupt(&mut self, forecast: &Forecast) {
        let waiting = std::mem::take(&mut self.typed_ahead);
        self.stop_moving();
        if forecast.holds_work {
            for event in waiting {
                self.apply(event);
                self.stop_moving();
            }
        }
    }

    fn stop_moving(&mut self) {
        if let Some(session) = self.session.as_mut().filter(|session| session.is_moving()) {
            self.message = Some(session.interrupt());
        }
    }

    fn forecast(&self) -> Forecast {
        let is_nameless = self.document.as_ref().is_some_and(|document| document.path().is_none());
        let mut forecast = Forecast { keyboard: Keyboard::Stepper, prompt: None, is_nameless, holds_work: false };
        for event in &self.typed_ahead {
            match (event, &mut forecast.prompt) {
                (Event::Key(key), _) => forecast.press(Key::from(*key)),
                (Event::Paste(pasted), Some(text)) => text.push_str(pasted),
                (Event::Paste(_), None) => forecast.holds_work |= forecast.keyboard == Keyboard::Editor,
                _ => {}
            }
        }
        forecast
    }
}

impl Forecast {
    fn urgency(&self, key: Key) -> Option<Urgency> {
        match (self.keyboard, key) {
            (Keyboard::Editor, Key::Ctrl('z')) => None,
            (_, Key::Ctrl('z')) => Some(Urgency::Suspend),
            _ if self.prompt.is_some() => None,
            (_, Key::Ctrl('c')) | (Keyboard::Editor, Key::Ctrl('q')) => Some(Urgency::Quit),
            (Keyboard::Stepper | Keyboard::Overlay(_) | Keyboard::Gallery, Key::Char('q')) => Some(Urgency::Quit),
            (Keyboard::Stepper, Key::Code(KeyCode::Esc)) => Some(Urgency::Interrupt),
            _ => None,
        }
    }

    fn press(&mut self, key: Key) {
        if let Some(text) = self.prompt.take() {
            return self.press_in_prompt(text, key);
        }
        if key == Key::Ctrl('s') {
            self.holds_work = true;
            self.prompt = self.is_nameless.then(|| "untitled".to_owned());
            return;
        }
        self.keyboard = match (self.keyboard, key, key.action()) {
            (Keyboard::Editor, Key::Code(KeyCode::Esc | KeyCode::F(5)) | Key::Ctrl('r'), _) => Keyboard::Stepper,
            (Keyboard::Editor, ..) => {
                self.holds_work = true;
                Keyboard::Editor
            }
            (Keyboard::Quiz, _, Some(Action::Close | Action::Quiz | Action::Quit)) => Keyboard::Stepper,
            (Keyboard::Quiz, ..) => Keyboard::Quiz,
            (_, _, Some(Action::Edit)) | (Keyboard::Gallery, Key::Char('n'), _) => Keyboard::Editor,
            (Keyboard::Gallery, Key::Char(' ') | Key::Code(KeyCode::Enter), _) => {
                // The choice may be the blank program, and then what follows is its text.
                self.holds_work = true;
                Keyboard::Stepper
            }
            (Keyboard::Gallery, _, Some(Action::Gallery)) | (_, _, Some(Action::Close)) => Keyboard::Stepper,
            (Keyboard::Gallery, ..) | (_, _, Some(Action::Gallery)) => Keyboard::Gallery,
            (Keyboard::Overlay(opener), _, Some(action)) if action == opener => Keyboard::Stepper,
            (_, _, Some(Action::Quiz)) => Keyboard::Quiz,
            (
                _,
                _,
                Some(action @ (Action::Trace | Action::Derivation | Action::Typing | Action::Rules | Action::Help)),
            ) => Keyboard::Overlay(action),
            (keyboard, _, Some(Action::Command | Action::Search(_))) => {
                self.prompt = Some(String::new());
                keyboard
            }
            (keyboard, ..) => keyboard,
        };
    }

    fn press_in_prompt(&mut self, text: String, key: Key) {
        match key {
            Key::Code(KeyCode::Esc) | Key::Ctrl('c') => {}
            Key::Code(KeyCode::Enter) => self.holds_work |= text.trim_start().to_lowercase().starts_with("export"),
            _ => self.prompt = Dialog::typed(text, key),
        }
    }
}
