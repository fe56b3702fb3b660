//! The screen's size, and its frames.

use mapsto::hosting::Size;
use wasm_bindgen::prelude::*;

use super::Page;
use crate::frame::{Face, Frame, Scheme, Shown};

#[wasm_bindgen]
impl Page {
    pub fn resize(&mut self, columns: u16, rows: u16, prefers_dark: bool) {
        self.preferred = if prefers_dark { Scheme::Dark } else { Scheme::Light };
        self.app.resize(Size::new(columns, rows));
        self.shown = Shown::default();
    }

    /// As JSON.
    pub fn frame(&mut self) -> Result<String, JsError> {
        let (look, (lines, cursor)) = (self.look(), self.app.screen());
        self.buttons = self.app.buttons();
        let name = self.app.link().map(|link| format!("{} · ", link.program.short_name()));
        Ok(serde_json::to_string(&Frame {
            changes: self.shown.change_to(lines, look),
            cursor: cursor.map(|at| (at.x, at.y)),
            colours: look.colours(),
            title: format!("{}mapsto", name.unwrap_or_default()),
            spoken: self.app.spoken(),
            buttons: self.buttons.iter().map(Face::of).collect(),
            is_for_the_back_row: self.app.is_for_the_back_row(),
            has_link: self.app.link_to_share().is_some(),
        })?)
    }
}
