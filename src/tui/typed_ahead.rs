//! What is typed during a long move waits for it, and then means what it would have meant.
//! Esc and the keys that quit cannot wait, so what those would mean is foreseen here.

use super::dialog::{ANSWERS, Answer};
use super::event::{Event, Key, Press};
use super::keys::{Action, Browsing, EDITOR_KEYS, Editing, GALLERY_KEYS, GLOBAL_KEYS, Global, KEYS, Overlaid};
use super::prompt::PromptText;

/// Who will have the keyboard. A wrong guess costs only time or a move: a key gets its real meaning when
/// its turn comes, and one that holds work is never dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyboard {
    Stepper,
    Overlay(Overlaid),
    Gallery,
    Editor,
}

pub struct Forecast {
    keyboard: Keyboard,
    /// The text of a prompt that will be open.
    prompt: Option<PromptText>,
    /// Whether saving asks for a name.
    is_nameless: bool,
    /// Whether the waiting keys edit or write anything.
    pub holds_work: bool,
}

/// What a key does that cannot wait.
pub enum Urgency {
    Interrupt,
    Quit,
    Suspend,
}

/// Whether it is worth a forecast.
pub fn may_be_urgent(key: Key) -> bool {
    matches!(KEYS.action(key), Some(Action::Close | Action::Quit))
        || matches!(GLOBAL_KEYS.action(key), Some(Global::Suspend | Global::Quit))
        || EDITOR_KEYS.action(key) == Some(Editing::Quit)
}

impl Forecast {
    pub fn after<'a>(waiting: impl Iterator<Item = &'a Event>, is_nameless: bool) -> Self {
        let mut forecast = Self { keyboard: Keyboard::Stepper, prompt: None, is_nameless, holds_work: false };
        for event in waiting {
            match (event, &mut forecast.prompt) {
                (Event::Key(press), _) => forecast.press(*press),
                (Event::Paste(pasted), Some(text)) => text.paste(pasted),
                (Event::Paste(_), None) => forecast.holds_work |= forecast.keyboard == Keyboard::Editor,
                (Event::Mouse(_), _) => {}
            }
        }
        forecast
    }

    pub fn urgency(&self, key: Key) -> Option<Urgency> {
        match (self.keyboard, GLOBAL_KEYS.action(key), KEYS.action(key)) {
            (Keyboard::Editor, Some(Global::Suspend), _) => None,
            (_, Some(Global::Suspend), _) => Some(Urgency::Suspend),
            _ if self.prompt.is_some() => None,
            (_, Some(Global::Quit), _) => Some(Urgency::Quit),
            (Keyboard::Editor, ..) => (EDITOR_KEYS.action(key) == Some(Editing::Quit)).then_some(Urgency::Quit),
            (Keyboard::Overlay(Overlaid::Quiz), ..) => None,
            (_, _, Some(Action::Quit)) => Some(Urgency::Quit),
            (Keyboard::Stepper, _, Some(Action::Close)) => Some(Urgency::Interrupt),
            _ => None,
        }
    }

    fn press(&mut self, press: Press) {
        if let Some(text) = self.prompt.take() {
            return self.press_in_prompt(text, press);
        }
        let key = press.key;
        if GLOBAL_KEYS.action(key) == Some(Global::Save) {
            self.holds_work = true;
            self.prompt = self.is_nameless.then(|| PromptText::new("untitled"));
            return;
        }
        self.keyboard = match (self.keyboard, GALLERY_KEYS.action(key), KEYS.action(key)) {
            (Keyboard::Editor, ..) if matches!(EDITOR_KEYS.action(key), Some(Editing::Leave | Editing::Run)) => {
                Keyboard::Stepper
            }
            (Keyboard::Editor, ..) => {
                self.holds_work = true;
                Keyboard::Editor
            }
            (Keyboard::Overlay(open), _, Some(Action::Show(which))) if which == open => Keyboard::Stepper,
            (_, _, Some(Action::Close)) | (Keyboard::Overlay(Overlaid::Quiz), _, Some(Action::Quit)) => {
                Keyboard::Stepper
            }
            (quiz @ Keyboard::Overlay(Overlaid::Quiz), ..) => quiz,
            (_, _, Some(Action::Edit)) | (Keyboard::Gallery, Some(Browsing::New), _) => Keyboard::Editor,
            (Keyboard::Gallery, Some(Browsing::Open), _) => {
                // The choice may be the blank program, and then what follows is its text.
                self.holds_work = true;
                Keyboard::Stepper
            }
            (Keyboard::Gallery, _, Some(Action::Gallery)) => Keyboard::Stepper,
            (Keyboard::Gallery, ..) | (_, _, Some(Action::Gallery)) => Keyboard::Gallery,
            (_, _, Some(Action::Show(which))) => Keyboard::Overlay(which),
            (keyboard, _, Some(Action::Command | Action::Search(_))) => {
                self.prompt = Some(PromptText::new(""));
                keyboard
            }
            (keyboard, ..) => keyboard,
        };
    }

    fn press_in_prompt(&mut self, mut text: PromptText, press: Press) {
        match ANSWERS.action(press.key) {
            Some(Answer::Cancel) => {}
            Some(Answer::Submit) => {
                self.holds_work |= text.contents().trim_start().to_lowercase().starts_with("export")
            }
            _ => {
                text.press(press);
                self.prompt = Some(text);
            }
        }
    }
}
