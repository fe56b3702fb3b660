//! Handles a question on the bottom line of the screen: a prompt for text, such as a command, or a confirmation.

use super::command;
use super::completion::Completion;
use super::document::DocumentTitle;
use super::event::Key::{self, Char, Ctrl};
use super::event::KeyPress;
use super::keymap::{KeyHint, Keymap, unlisted};
use super::prompt::PromptText;
use super::request::{DialogQuestion, LeaveAction, PromptPurpose, Request, WritePurpose, file_name};
use crate::machine::Direction;
use crate::stepper::Stepper;
use crate::view::{Line, TextKind, say};

pub struct Dialog(pub DialogQuestion);

#[derive(Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum DialogAction {
    Submit,
    Cancel,
    Complete,
    Save,
    Discard,
    Yes,
    No,
}

pub const DIALOG_KEYS: Keymap<DialogAction> = Keymap(&[unlisted(&[
    (DialogAction::Submit, &[Key::Enter]),
    (DialogAction::Cancel, &[Key::Esc, Ctrl('c')]),
    (DialogAction::Complete, &[Key::Tab]),
    (DialogAction::Save, &[Char('s'), Ctrl('s')]),
    (DialogAction::Discard, &[Char('d')]),
    (DialogAction::Yes, &[Char('y')]),
    (DialogAction::No, &[Char('n')]),
])]);

impl Dialog {
    /// Handles a key, and consumes the dialog. To stay open, the dialog returns a request to ask its question again.
    pub fn press(self, press: KeyPress, stepper: Option<&Stepper>) -> Option<Request> {
        let key = press.key;
        Some(match (self.0, DIALOG_KEYS.action(key)) {
            (_, Some(DialogAction::Cancel)) => return None,
            (DialogQuestion::Prompt(purpose, text), Some(DialogAction::Submit)) => {
                Request::Submit(purpose, text.contents().trim().to_owned())
            }
            (DialogQuestion::Prompt(PromptPurpose::Command, text), Some(DialogAction::Complete)) => {
                let completed = Completion::new(&text.contents(), stepper?).completed();
                Request::Ask(DialogQuestion::Prompt(PromptPurpose::Command, PromptText::new(&completed)))
            }
            (DialogQuestion::Prompt(purpose, mut text), _) => {
                text.press(press);
                Request::Ask(DialogQuestion::Prompt(purpose, text))
            }
            // This is most likely Esc and a quick next key. If the question stayed open, later keys could answer it.
            _ if key.has_alt() => return None,
            (DialogQuestion::Unsaved(leave_action), Some(DialogAction::Save)) => {
                Request::Save { then: Some(leave_action) }
            }
            (DialogQuestion::Unsaved(leave_action), Some(DialogAction::Discard)) => Request::Leave(leave_action),
            (DialogQuestion::Overwrite(path, write_purpose), Some(DialogAction::Yes)) => {
                Request::Write(path, write_purpose)
            }
            (DialogQuestion::Overwrite(_, WritePurpose::Save { then }), Some(DialogAction::No)) => {
                Request::prompt(PromptPurpose::SaveAs { then })
            }
            (DialogQuestion::Overwrite(_, WritePurpose::Export), Some(DialogAction::No)) => {
                Request::ShowMessage(say!("Nothing was written."))
            }
            (question, _) => Request::Ask(question),
        })
    }

    pub fn paste(&mut self, pasted: &str) {
        if let DialogQuestion::Prompt(_, text) = &mut self.0 {
            text.paste(pasted);
        }
    }

    /// Returns the reminder that is shown above the command prompt. Other questions have none.
    pub fn help_line(&self, stepper: &Stepper) -> Option<Line> {
        let DialogQuestion::Prompt(PromptPurpose::Command, typed) = &self.0 else { return None };
        let typed = typed.contents();
        let candidates = Completion::new(&typed, stepper).reminder();
        let reminder = candidates.unwrap_or_else(|| command::prompt_reminder(&typed, stepper.program.language));
        Some(Line::new(TextKind::Faint, reminder))
    }

    pub fn line(&self) -> Line {
        match &self.0 {
            DialogQuestion::Prompt(purpose, text) => say!("{}{}", prompt_label(purpose), text.line()),
            // The request came from outside the interface, so the question names the program that is to open.
            DialogQuestion::Unsaved(LeaveAction::OpenFromHost(open_request)) => {
                let name = Line::new(TextKind::Name, open_request.link.program.short_name().to_owned());
                let name = name.clipped(DocumentTitle::MAX_NAME_WIDTH, "…");
                let warning = say!("The text is unsaved, and {} is to open in its place.", name).styled(TextKind::Bad);
                say!("{}  {}", warning, KeyHint::line(&self.answer_hints()))
            }
            DialogQuestion::Unsaved(_) => {
                say!("{}  {}", Line::new(TextKind::Bad, "The text is unsaved."), KeyHint::line(&self.answer_hints()))
            }
            DialogQuestion::Overwrite(path, _) => {
                let ask = Line::new(TextKind::Bad, "holds other text. Overwrite it?");
                say!("{} {}  {}", file_name(path), ask, KeyHint::line(&self.answer_hints()))
            }
        }
    }

    /// Returns the part of a prompt's line that comes before the cursor. Other questions have no cursor.
    pub fn line_before_cursor(&self) -> Option<Line> {
        let DialogQuestion::Prompt(purpose, text) = &self.0 else { return None };
        Some(say!("{}{}", prompt_label(purpose), text.line_before_cursor()))
    }

    fn answer_hints(&self) -> Vec<KeyHint> {
        let answers: &[_] = match self.0 {
            DialogQuestion::Prompt(..) => &[(DialogAction::Submit, "OK"), (DialogAction::Cancel, "cancel")],
            DialogQuestion::Unsaved(_) => {
                &[(DialogAction::Save, "save"), (DialogAction::Discard, "discard"), (DialogAction::Cancel, "cancel")]
            }
            DialogQuestion::Overwrite(..) => &[(DialogAction::Yes, "yes"), (DialogAction::No, "no")],
        };
        answers.iter().map(|&(answer, description)| DIALOG_KEYS.hint(&[answer], description)).collect()
    }
}

fn prompt_label(purpose: &PromptPurpose) -> Line {
    let words = match purpose {
        PromptPurpose::Command => ":",
        PromptPurpose::Search(Direction::Forward) => "Search forward for a rule or redex text: ",
        PromptPurpose::Search(Direction::Back) => "Search back for a rule or redex text: ",
        PromptPurpose::SaveAs { .. } => "Save as: ",
    };
    Line::new(TextKind::Title, words)
}
