//! Holds the methods of [`Page`] that receive keys, typed text and pointer events.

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
    /// Handles a key. Returns whether the interface took it, in which case the browser must not act on it.
    pub fn key(&mut self, event: &KeyboardEvent) -> bool {
        let Some(press) = Keystroke::from(event).to_press(self.app.input_focus()) else { return false };
        self.handle([Event::Key(press)]);
        // In an iframe, Tab from the last pane goes on to the rest of the enclosing page.
        !(press.key == Key::Tab && self.app.input_focus() == InputFocus::Stepper && self.app.host.browser.is_framed())
    }

    #[wasm_bindgen(getter = takesText)]
    pub fn takes_text(&self) -> bool {
        matches!(self.app.input_focus(), InputFocus::Editor | InputFocus::Prompt)
    }

    /// Receives the hidden text field's contents. If they are final, the script must reset the field to `fieldAtRest`.
    pub fn typed(&mut self, field: &str, is_final: bool) {
        let events = self.field_tracker.events_for(field, is_final);
        self.handle(events);
    }

    #[wasm_bindgen(getter = fieldAtRest)]
    pub fn field_at_rest(&self) -> String {
        IDLE_CONTENTS.to_owned()
    }

    /// Returns the editor's selection, if it has one.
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
