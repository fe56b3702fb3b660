//! Keys, typed text and the pointer.

use mapsto::hosting::{Direction, Event, InputFocus, Key, Mouse, MouseAction, Position};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::browser::KeyboardEvent;
use crate::keys::Keystroke;
use crate::typing::IDLE_CONTENTS;

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Gesture {
    Click,
    Drag,
    ScrollUp,
    ScrollDown,
}

#[wasm_bindgen]
impl Page {
    /// Returns whether the key was taken.
    pub fn key(&mut self, event: &KeyboardEvent) -> bool {
        let Some(press) = Keystroke::from(event).to_press(self.app.input_focus()) else { return false };
        self.handle([Event::Key(press)]);
        // From a frame's last pane, Tab goes on to the rest of the course's page.
        !(press.key == Key::Tab && self.app.input_focus() == InputFocus::Stepper && self.app.host.browser.is_framed())
    }

    #[wasm_bindgen(getter = takesText)]
    pub fn takes_text(&self) -> bool {
        matches!(self.app.input_focus(), InputFocus::Editor | InputFocus::Prompt)
    }

    /// Takes what the text field holds. Once that `is_final`, the field is to be put at rest.
    pub fn typed(&mut self, field: &str, is_final: bool) {
        let events = self.field_tracker.events_for(field, is_final);
        self.handle(events);
    }

    #[wasm_bindgen(getter = fieldAtRest)]
    pub fn field_at_rest(&self) -> String {
        IDLE_CONTENTS.to_owned()
    }

    /// The editor's selection, if it has one.
    pub fn copy(&self) -> Option<String> {
        self.app.selected_text()
    }

    pub fn cut(&mut self) -> Option<String> {
        let text = self.app.selected_text()?;
        self.handle([Event::Key(Key::Ctrl('x').into())]);
        Some(text)
    }

    #[wasm_bindgen(js_name = takesADragFrom)]
    pub fn takes_a_drag_from(&self, column: u16, row: u16) -> bool {
        self.app.handles_drag_from(Position::new(column, row))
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
