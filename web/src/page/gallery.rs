//! Holds the methods of [`Page`] behind the first screen.

use mapsto::hosting::{Example, ExampleLanguage, search};
use wasm_bindgen::prelude::*;

use super::{Page, to_json};
use crate::catalogue::{Catalogue, entries};

#[wasm_bindgen]
impl Page {
    pub fn catalogue(&self) -> Result<String, JsError> {
        to_json(&Catalogue::new())
    }

    pub fn search(&self, query: &str) -> Result<String, JsError> {
        to_json(&entries(search(query)))
    }

    #[wasm_bindgen(js_name = showGallery)]
    pub fn show_gallery(&mut self) {
        self.app.show_the_gallery();
        self.settle();
    }

    #[wasm_bindgen(js_name = returnToProgram)]
    pub fn return_to_program(&mut self) {
        self.app.return_to_program();
        self.settle();
    }

    #[wasm_bindgen(js_name = openExample)]
    pub fn open_example(&mut self, path: &str) {
        if let Some(example) = Example::named(path) {
            self.app.open_example(example);
        }
        self.settle();
    }

    #[wasm_bindgen(js_name = newProgram)]
    pub fn new_program(&mut self, language: &str) {
        if let Some(language) = ExampleLanguage::named(language) {
            self.app.open_blank_program(language);
        }
        self.settle();
    }

    #[wasm_bindgen(js_name = guidedRun)]
    pub fn guided_run(&mut self) {
        self.app.open_guided_run();
        self.settle();
    }

    #[wasm_bindgen(js_name = dismissGuide)]
    pub fn dismiss_guide(&mut self) {
        self.app.dismiss_guide();
    }

    #[wasm_bindgen(js_name = newLanguage)]
    pub fn new_language(&mut self) {
        self.app.open_new_language();
        self.settle();
    }
}
