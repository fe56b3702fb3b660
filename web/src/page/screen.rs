//! Holds the methods of [`Page`] that set the size and the colours of the stepper's screen, and produce its frames.

use mapsto::hosting::{CellMetrics, Grain, Presentation, Size, Theme, WindowKind};
use wasm_bindgen::prelude::*;

use super::{Page, to_json};
use crate::frame::DisplayFrame;
use crate::palette::{self, ColourScheme};

#[wasm_bindgen]
impl Page {
    /// Returns the smallest usable size of the screen, as columns and rows.
    #[wasm_bindgen(js_name = leastSize)]
    pub fn least_size(&self, is_small: bool) -> Vec<u16> {
        let least = window_kind(is_small).least_size();
        vec![least.width, least.height]
    }

    /// Returns the style sheet for the colour classes that frames use.
    #[wasm_bindgen(getter = colourRules)]
    pub fn colour_rules(&self) -> String {
        palette::colour_style_sheet()
    }

    /// Sets the size after the script has rebuilt its rows. A cell's size and a line's thickness are in device pixels.
    pub fn resize(&mut self, columns: u16, rows: u16, width: u16, height: u16, line: u16, is_small: bool) {
        self.app.set_window(Size::new(columns, rows), window_kind(is_small));
        self.shown.clear(CellMetrics { width: width.into(), height: height.into(), line: line.into() });
    }

    #[wasm_bindgen(js_name = preferDark)]
    pub fn prefer_dark(&mut self, is_preferred: bool) {
        self.app.host.preferred_scheme = if is_preferred { ColourScheme::Dark } else { ColourScheme::Light };
    }

    #[wasm_bindgen(js_name = setTheme)]
    pub fn set_theme(&mut self, name: &str) {
        self.app.set_theme(Theme::from_name(name).unwrap_or(Theme::Auto));
        self.settle();
    }

    #[wasm_bindgen(js_name = setView)]
    pub fn set_view(&mut self, name: &str) {
        self.app.set_view(Presentation::from_name(name).unwrap_or_default());
        self.settle();
    }

    #[wasm_bindgen(js_name = setGrain)]
    pub fn set_grain(&mut self, name: &str) {
        self.app.set_grain(Grain::named(name).unwrap_or_default());
        self.settle();
    }

    #[wasm_bindgen(js_name = choosePaneTab)]
    pub fn choose_pane_tab(&mut self, index: usize) {
        self.app.choose_pane_tab(index);
        self.settle();
    }

    /// Returns the next [`DisplayFrame`].
    pub fn frame(&mut self) -> Result<String, JsError> {
        let changes = self.shown.change_to(self.app.stepper_lines(), self.palette(), &self.app.host.browser);
        to_json(&DisplayFrame { changes, spoken: self.app.screen_reader_text() })
    }
}

fn window_kind(is_small: bool) -> WindowKind {
    if is_small { WindowKind::Small } else { WindowKind::Ordinary }
}
