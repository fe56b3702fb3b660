//! Describes all of the page but the stepper's rows: which screen is showing, its buttons, and any question.

use mapsto::hosting::{ChoiceMark, GuideText, HostQuestion, PaneTab, QuestionText, ShownScreen, StepperButtons};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::editor::EditorState;
use super::{Page, to_json};
use crate::palette::{Colours, PagePalette};
use crate::styled::StyledText;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageState {
    screen: ShownScreen,
    /// The open program's name. The gallery may be showing all the same.
    program_name: Option<String>,
    colours: Colours,
    theme: &'static str,
    message: Option<StyledText>,
    dialog: Option<HostQuestion>,
    buttons: StepperButtons,
    pane_tabs: Vec<PaneTab>,
    question: Option<QuizQuestion>,
    guide: Option<GuideText>,
    is_run_stale: bool,
    /// The names of the stepper's view and grain.
    view: Option<&'static str>,
    grain: Option<&'static str>,
    editor: Option<EditorState>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct QuizQuestion {
    prompt: StyledText,
    extra_fact: Option<StyledText>,
    choices: Vec<(StyledText, ChoiceMark)>,
    reason: Option<StyledText>,
    score: String,
}

#[wasm_bindgen]
impl Page {
    /// Returns a [`PageState`].
    pub fn state(&mut self) -> Result<String, JsError> {
        let palette = self.palette();
        to_json(&PageState {
            screen: self.app.shown_screen(),
            program_name: self.app.program_name().map(str::to_owned),
            colours: palette.colours(),
            theme: self.app.theme().name(),
            message: self.app.message_for_host().map(|line| StyledText::new(line, palette)),
            dialog: self.app.host_question(),
            buttons: self.app.stepper_buttons(),
            pane_tabs: self.app.pane_tabs(),
            question: self.app.question_for_host().map(|text| QuizQuestion::new(&text, palette)),
            guide: self.app.guide_text(),
            is_run_stale: self.app.is_run_stale(),
            view: self.app.view_options().map(|options| options.presentation.name()),
            grain: self.app.view_options().map(|options| options.grain.name()),
            editor: self.editor_state(),
        })
    }

    /// Returns a number that changes whenever other controls must take the keys: another screen's, or a dialog's.
    #[wasm_bindgen(getter = keyTaker)]
    pub fn key_taker(&self) -> u32 {
        self.app.host_question().map_or(self.app.shown_screen() as u32, |_| u32::MAX)
    }
}

impl QuizQuestion {
    fn new(text: &QuestionText, palette: PagePalette) -> Self {
        let styled = |line| StyledText::new(line, palette);
        Self {
            prompt: styled(&text.prompt),
            extra_fact: text.extra_fact.as_ref().map(styled),
            choices: text.choices.iter().map(|(line, mark)| (styled(line), *mark)).collect(),
            reason: text.reason.as_ref().map(styled),
            score: text.score.to_string(),
        }
    }
}
