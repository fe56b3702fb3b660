//! Holds the methods of [`Page`] that receive keys, presses of buttons, and pointer events.

use mapsto::hosting::{Direction, Event, InputFocus, Key, Mouse, MouseAction, Position};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::browser::KeyboardEvent;
use crate::keys::Keystroke;

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Gesture {
    Click,
    Drag,
    ScrollUp,
    ScrollDown,
}

/// What became of a key. The browser may act only on one that is left to it.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum KeyOutcome {
    LeftToTheBrowser,
    Taken,
    AsksForHelp,
    AsksToRun,
}

#[wasm_bindgen]
impl Page {
    pub fn key(&mut self, event: &KeyboardEvent) -> KeyOutcome {
        let focus = self.app.input_focus();
        let Some(press) = Keystroke::from(event).to_press(focus) else { return KeyOutcome::LeftToTheBrowser };
        match press.key {
            Key::Char('?') if focus != InputFocus::Dialog => return KeyOutcome::AsksForHelp,
            Key::Ctrl('r') => return KeyOutcome::AsksToRun,
            _ => self.handle([Event::Key(press)]),
        }
        // In an iframe, Tab from the last pane goes on to the rest of the enclosing page.
        let leaves = press.key == Key::Tab && self.app.input_focus() == InputFocus::Stepper;
        if leaves && self.app.host.browser.is_framed() { KeyOutcome::LeftToTheBrowser } else { KeyOutcome::Taken }
    }

    /// Presses a button, given its keys.
    pub fn press(&mut self, keys: &str) -> Result<(), JsError> {
        let keys: Vec<Key> = serde_json::from_str(keys)?;
        self.handle(keys.into_iter().map(|key| Event::Key(key.into())));
        Ok(())
    }

    /// Answers the quiz's question with a choice, counted from 0.
    #[wasm_bindgen(js_name = answerQuiz)]
    pub fn answer_quiz(&mut self, choice: u32) {
        self.handle(char::from_digit(choice + 1, 10).map(|digit| Event::Key(Key::Char(digit).into())));
    }

    #[wasm_bindgen(js_name = takesADragFrom)]
    pub fn takes_a_drag_from(&self, column: u16, row: u16) -> bool {
        self.app.handles_drag_from(Position::new(column, row))
    }

    /// Returns the timeline's row, unless it is hidden.
    #[wasm_bindgen(getter = timelineRow)]
    pub fn timeline_row(&self) -> Option<u16> {
        self.app.timeline_area().map(|area| area.y)
    }

    #[wasm_bindgen(js_name = canScroll)]
    pub fn can_scroll(&self, column: u16, row: u16, is_down: bool) -> bool {
        self.app.can_scroll(Position::new(column, row), if is_down { Direction::Forward } else { Direction::Back })
    }

    pub fn point(&mut self, gesture: Gesture, column: u16, row: u16) {
        let action = match gesture {
            Gesture::Click => MouseAction::Click,
            Gesture::Drag => MouseAction::Drag,
            Gesture::ScrollUp => MouseAction::Scroll(Direction::Back),
            Gesture::ScrollDown => MouseAction::Scroll(Direction::Forward),
        };
        self.handle([Event::Mouse(Mouse { action, position: Position::new(column, row) })]);
    }
}
