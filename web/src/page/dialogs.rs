//! Holds the methods of [`Page`] behind the menus and the dialogs.

use std::path::PathBuf;

use mapsto::hosting::{DialogAction, HelpRow, Menus, PromptCommand, screen_signs};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Page, to_json};
use crate::styled::StyledText;

#[derive(Serialize)]
struct Help {
    keys: Vec<HelpRow>,
    commands: Vec<HelpRow>,
    signs: Vec<(StyledText, &'static str)>,
}

#[wasm_bindgen]
impl Page {
    pub fn menus(&self) -> Result<String, JsError> {
        to_json(&Menus::all())
    }

    pub fn help(&self) -> Result<String, JsError> {
        let signs = screen_signs().map(|(sign, meaning)| (StyledText::new(&sign, self.palette()), meaning));
        to_json(&Help { keys: HelpRow::of_keys(), commands: HelpRow::of_commands(), signs: signs.into() })
    }

    /// Answers the interface's question with a `DialogAction`.
    pub fn answer(&mut self, answer: &str) -> Result<(), JsError> {
        self.app.answer(serde_json::from_str(answer)?);
        self.settle();
        Ok(())
    }

    #[wasm_bindgen(js_name = answerWithText)]
    pub fn answer_with_text(&mut self, text: &str) {
        self.app.answer_with_text(text);
        self.settle();
    }

    /// Answers the question about unsaved text by keeping that text among the drafts.
    #[wasm_bindgen(js_name = keepAsDraft)]
    pub fn keep_as_draft(&mut self) {
        self.persistence.set_draft_aside(&self.app);
        self.app.answer(DialogAction::Discard);
        self.settle();
    }

    pub fn completions(&self, typed: &str) -> Vec<String> {
        self.app.completions(typed)
    }

    pub fn save(&mut self) {
        self.app.save_file();
        self.settle();
    }

    #[wasm_bindgen(js_name = saveAs)]
    pub fn save_as(&mut self) {
        self.app.save_file_as();
    }

    #[wasm_bindgen(js_name = copyLink)]
    pub fn copy_link(&mut self) {
        self.app.copy_link();
    }

    /// Returns the file name for "Save as a page", and the link fragment that the saved page is to hold.
    #[wasm_bindgen(js_name = asAPage)]
    pub fn as_a_page(&mut self) -> Option<Vec<String>> {
        self.app.read_edited_rules();
        let link = self.app.link_to_share()?;
        let name = PathBuf::from(link.program.short_name()).with_extension("html").to_string_lossy().into_owned();
        let note = self.app.omitted_edits_note();
        self.app.show_message(&format!("Downloading {name}, a page that opens at this step{note}."));
        Some(vec![name, link.fragment()])
    }

    #[wasm_bindgen(js_name = exportChoices)]
    pub fn export_choices(&self) -> Result<String, JsError> {
        to_json(&self.app.export_choices())
    }

    /// Exports an `ExportSubject`.
    #[wasm_bindgen(js_name = exportAs)]
    pub fn export_as(&mut self, subject: &str, name: &str) -> Result<(), JsError> {
        self.app.export_as(serde_json::from_str(subject)?, name);
        Ok(())
    }

    #[wasm_bindgen(js_name = whatIfs)]
    pub fn what_ifs(&self) -> Result<String, JsError> {
        to_json(&self.app.what_ifs(&self.app.host.folder.names()))
    }

    /// Runs the program again with some `ChosenWhatIfs`. Returns the reason if it cannot.
    #[wasm_bindgen(js_name = runWith)]
    pub fn run_with(&mut self, chosen: &str) -> Result<Option<String>, JsError> {
        let outcome = self.app.run_with(serde_json::from_str(chosen)?);
        self.settle();
        Ok(outcome.err())
    }

    pub fn breakpoints(&self) -> Result<String, JsError> {
        to_json(&self.app.breakpoint_choices())
    }

    /// Toggles the breakpoint on a rule or a line, and returns what came of it. So do the next two methods.
    #[wasm_bindgen(js_name = toggleBreakpoint)]
    pub fn toggle_breakpoint(&mut self, target: &str) -> String {
        self.app.carry_out_command(PromptCommand::Break(target))
    }

    #[wasm_bindgen(js_name = toggleWatch)]
    pub fn toggle_watch(&mut self, name: &str) -> String {
        self.app.carry_out_command(PromptCommand::Watch(name))
    }

    #[wasm_bindgen(js_name = clearBreakpoints)]
    pub fn clear_breakpoints(&mut self) -> String {
        self.app.carry_out_command(PromptCommand::Clear)
    }

    #[wasm_bindgen(js_name = goToStep)]
    pub fn go_to_step(&mut self, step: f64) {
        self.app.carry_out_command(PromptCommand::GoTo(step as u64));
        self.settle();
    }
}
