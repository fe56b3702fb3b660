//! Holds the methods of [`Page`] behind the editor. The browser's text field does the editing, and these keep the
//! interface's copy of the text the same.

use mapsto::hosting::{EditorTabs, ExampleLanguage, Language, ShownScreen};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::known_text::KnownText;
use super::{Page, to_json};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorState {
    #[serde(flatten)]
    tabs: EditorTabs,
    language: LanguageChoice,
    /// The titles of the user's own languages.
    own_languages: Vec<String>,
    /// The text and the cursor's place, if the field does not have this text yet.
    new_text: Option<(String, usize)>,
    is_draft_at_risk: bool,
}

/// An entry of the language menu.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum LanguageChoice {
    /// A built-in language or one of the library's, by the name that `--lang` takes.
    Named(String),
    /// One of the user's own, by its index.
    Own(usize),
}

#[wasm_bindgen]
impl Page {
    /// Takes a field's text after an edit. A first edit is stored at once, and later ones when the text is checked.
    #[wasm_bindgen(js_name = setText)]
    pub fn set_text(&mut self, file: &str, text: &str, cursor: usize) -> Result<(), JsError> {
        let Some(known) = self.known_text.as_mut().filter(|it| it.program == self.app.programs_opened) else {
            return Ok(());
        };
        // Some browsers have one undo history for all fields, so Undo may change a file that is not showing.
        known.file = serde_json::from_str(file)?;
        if Some(known.file) != self.app.edited_file() {
            self.app.show_file(known.file);
        }
        text.clone_into(&mut known.text);
        self.coloured_text = None;
        self.app.set_edited_text(text, cursor);
        if !self.persistence.has_a_draft() {
            self.settle();
        }
        Ok(())
    }

    /// Returns the coloured pieces of the lines from `first` up to `past`.
    #[wasm_bindgen(js_name = colouredLines)]
    pub fn coloured_lines(&mut self, first: usize, past: usize) -> Result<String, JsError> {
        if self.coloured_text.is_none() {
            self.coloured_text = self.app.coloured_text();
        }
        to_json(&self.coloured_text.as_ref().map_or_else(Vec::new, |text| text.lines(first..past)))
    }

    /// Returns an `EditorReport`. The text is stored first, since checking a deep text may overflow the stack.
    pub fn check(&mut self) -> Result<String, JsError> {
        self.settle();
        let report = self.app.check_edited_text();
        self.coloured_text = None;
        self.app.host.is_edited = true;
        self.settle();
        to_json(&report)
    }

    #[wasm_bindgen(js_name = showFile)]
    pub fn show_file(&mut self, file: &str) -> Result<(), JsError> {
        self.app.show_file(serde_json::from_str(file)?);
        self.settle();
        Ok(())
    }

    #[wasm_bindgen(js_name = runText)]
    pub fn run_text(&mut self) {
        self.settle();
        self.app.run_edited_text();
        self.settle();
    }

    #[wasm_bindgen(js_name = closeEditor)]
    pub fn close_editor(&mut self) {
        self.app.close_editor();
        self.settle();
    }

    /// Changes to a [`LanguageChoice`].
    #[wasm_bindgen(js_name = changeLanguage)]
    pub fn change_language(&mut self, choice: &str) -> Result<(), JsError> {
        let language = match serde_json::from_str(choice)? {
            LanguageChoice::Named(name) => ExampleLanguage::named(&name).and_then(|language| language.load().ok()),
            LanguageChoice::Own(index) => self.own_languages.get(index).copied(),
        };
        if let Some(language) = language {
            self.app.change_language(language);
        }
        self.settle();
        Ok(())
    }

    #[wasm_bindgen(js_name = ruleSheet)]
    pub fn rule_sheet(&self) -> Option<String> {
        self.app.rule_sheet()
    }
}

impl Page {
    pub(super) fn editor_state(&mut self) -> Option<EditorState> {
        let known = self.known_text.take();
        let tabs = self.app.editor_tabs().filter(|_| self.app.shown_screen() == ShownScreen::Editor)?;
        let (source, cursor) = self.app.edited_text()?;
        let present = KnownText { program: self.app.programs_opened, file: tabs.shown, text: source.text().to_owned() };
        let new_text = (known.as_ref() != Some(&present)).then(|| (present.text.clone(), cursor));
        self.coloured_text.take_if(|_| new_text.is_some());
        self.known_text = Some(present);
        let language = self.menu_entry_for(self.app.edited_language()?);
        let own_languages = self.own_languages.iter().map(|it| format!("{} ({}.rules)", it.name, it.id)).collect();
        Some(EditorState {
            tabs,
            language,
            own_languages,
            new_text,
            is_draft_at_risk: self.persistence.is_draft_at_risk,
        })
    }

    /// Finds a language in the menu, and adds it if it is the user's own. A later version takes an earlier one's place.
    fn menu_entry_for(&mut self, language: &'static Language) -> LanguageChoice {
        if let Some(known) = ExampleLanguage::exactly(language) {
            return LanguageChoice::Named(known.id());
        }
        self.own_languages.retain(|own| own.id != language.id);
        self.own_languages.insert(0, language);
        LanguageChoice::Own(0)
    }
}
