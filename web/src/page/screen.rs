//! Holds the methods of [`Page`] that set the screen's size and produce the frames to display.

use mapsto::hosting::{CellMetrics, Size, WindowKind};
use wasm_bindgen::prelude::*;

use super::Page;
use crate::frame::{ButtonLabel, DisplayFrame};
use crate::palette::{self, ColourScheme};

#[wasm_bindgen]
impl Page {
    /// Returns the smallest usable size of the screen, as columns and rows.
    #[wasm_bindgen(getter = leastSize)]
    pub fn least_size(&self) -> Vec<u16> {
        let least = WindowKind::Ordinary.least_size();
        vec![least.width, least.height]
    }

    /// Returns the style sheet for the colour classes that frames use.
    #[wasm_bindgen(getter = colourRules)]
    pub fn colour_rules(&self) -> String {
        palette::colour_style_sheet()
    }

    /// Whether the lecture view is showing, for which the page uses large type.
    #[wasm_bindgen(getter = isLectureView)]
    pub fn is_lecture_view(&self) -> bool {
        self.app.is_lecture_view()
    }

    /// Sets the size after the script has rebuilt its rows. A cell's size and a line's thickness are in device pixels.
    pub fn resize(&mut self, columns: u16, rows: u16, width: u16, height: u16, line: u16) {
        self.app.resize(Size::new(columns, rows));
        self.shown.clear(CellMetrics { width: width.into(), height: height.into(), line: line.into() });
    }

    #[wasm_bindgen(js_name = preferDark)]
    pub fn prefer_dark(&mut self, is_preferred: bool) {
        self.app.host.preferred_scheme = if is_preferred { ColourScheme::Dark } else { ColourScheme::Light };
    }

    /// Returns the next [`DisplayFrame`], as JSON.
    pub fn frame(&mut self) -> Result<String, JsError> {
        let palette = self.palette();
        let (lines, cursor) = self.app.screen();
        self.buttons = self.app.buttons();
        Ok(serde_json::to_string(&DisplayFrame {
            changes: self.shown.change_to(lines, cursor, palette, &self.app.host.browser),
            cursor: cursor.map(|at| (at.x, at.y)),
            colours: palette.colours(),
            title: self.app.program_name().map_or_else(|| "mapsto".to_owned(), |name| format!("{name} · mapsto")),
            spoken: self.app.screen_reader_text(),
            buttons: self.buttons.iter().map(ButtonLabel::from_button).collect(),
            has_link: self.app.has_a_link_to_share(),
        })?)
    }
}
