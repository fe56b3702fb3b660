//! Describes the question that the interface is asking, for the host to show in a dialog, and takes the answer.

use serde::Serialize;

use crate::machine::Direction;
use crate::tui::app::App;
use crate::tui::completion::Completion;
use crate::tui::dialog::{DIALOG_KEYS, Dialog, DialogAction};
use crate::tui::document::WhichFile;
use crate::tui::host::Host;
use crate::tui::prompt::PromptText;
use crate::tui::request::{DialogQuestion, LeaveAction, PromptPurpose, Request};

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum HostQuestion {
    Command {
        text: String,
    },
    Search {
        text: String,
        is_forward: bool,
    },
    SaveAs {
        text: String,
        holds_rules: bool,
    },
    /// `files` are about to be closed with unsaved edits. `next` names the program that a link or a file brings.
    Unsaved {
        files: Vec<String>,
        next: Option<String>,
    },
    Overwrite {
        file: String,
    },
}

impl<H: Host> App<H> {
    pub fn host_question(&self) -> Option<HostQuestion> {
        Some(match &self.dialog.as_ref()?.0 {
            DialogQuestion::Prompt(PromptPurpose::Command, text) => HostQuestion::Command { text: text.contents() },
            DialogQuestion::Prompt(PromptPurpose::Search(direction), text) => {
                HostQuestion::Search { text: text.contents(), is_forward: *direction == Direction::Forward }
            }
            DialogQuestion::Prompt(PromptPurpose::SaveAs { .. }, text) => {
                HostQuestion::SaveAs { text: text.contents(), holds_rules: self.edited_file()? != WhichFile::Program }
            }
            DialogQuestion::Unsaved(leave_action) => {
                let stays_open =
                    |which| which == WhichFile::Program && matches!(leave_action, LeaveAction::ChangeLanguage(_));
                let tabs = self.editor_tabs()?.tabs.into_iter().filter(|tab| tab.is_unsaved && !stays_open(tab.file));
                let next = match leave_action {
                    LeaveAction::OpenFromHost(request) => Some(request.link.program.short_name().to_owned()),
                    _ => None,
                };
                HostQuestion::Unsaved { files: tabs.map(|tab| tab.name).collect(), next }
            }
            DialogQuestion::Overwrite(path, _) => HostQuestion::Overwrite { file: path.display().to_string() },
        })
    }

    /// Answers a question that asks for a text.
    pub fn answer_with_text(&mut self, text: &str) {
        if let Some(Dialog(DialogQuestion::Prompt(_, typed))) = &mut self.dialog {
            *typed = PromptText::new(text);
            self.answer(DialogAction::Submit);
        }
    }

    pub fn answer(&mut self, answer: DialogAction) {
        if let (Some(_), Some(key)) = (&self.dialog, DIALOG_KEYS.keys(answer).first()) {
            let request = self.press((*key).into());
            self.carry_out(request);
        }
    }

    /// Returns the whole commands that the beginning of one may be completed to.
    pub fn completions(&self, typed: &str) -> Vec<String> {
        self.workspace.session.as_ref().map_or_else(Vec::new, |it| Completion::new(typed, &it.stepper).whole_commands())
    }

    pub fn save_file(&mut self) {
        self.message = None;
        self.carry_out(Some(Request::Save { then: None }));
    }

    /// Asks for a name, and then saves the file in the editor, or the program if the editor is not showing.
    pub fn save_file_as(&mut self) {
        let is_editing = self.is_typing();
        let Some(document) = &mut self.workspace.document else { return };
        if !is_editing {
            document.show(WhichFile::Program, &self.host);
        }
        let suggestion = PromptText::new(&document.suggested_name(&self.host));
        self.carry_out(Some(Request::Ask(DialogQuestion::Prompt(PromptPurpose::SaveAs { then: None }, suggestion))));
    }
}
