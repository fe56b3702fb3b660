//! The bottom line while it asks for something: a command, a file's name, or a yes.

use super::command;
use super::document::Title;
use super::event::Key::{self, Char, Ctrl};
use super::event::Press;
use super::keymap::{Hint, Keymap, unlisted};
use super::request::{Departure, Purpose, Question, Request, Writing, file_name};
use crate::machine::Direction;
use crate::view::{Line, TextKind, say};

pub struct Dialog(pub Question);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Submit,
    Cancel,
    Save,
    Discard,
    Yes,
    No,
}

pub const ANSWERS: Keymap<Answer> = Keymap(&[unlisted(&[
    (Answer::Submit, &[Key::Enter]),
    (Answer::Cancel, &[Key::Esc, Ctrl('c')]),
    (Answer::Save, &[Char('s'), Ctrl('s')]),
    (Answer::Discard, &[Char('d')]),
    (Answer::Yes, &[Char('y')]),
    (Answer::No, &[Char('n')]),
])]);

impl Dialog {
    /// A dialog that stays open asks its question again.
    pub fn press(self, press: Press) -> Option<Request> {
        let key = press.key;
        Some(match (self.0, ANSWERS.action(key)) {
            (_, Some(Answer::Cancel)) => return None,
            (Question::Prompt(purpose, text), Some(Answer::Submit)) => {
                Request::Submit(purpose, text.contents().trim().to_owned())
            }
            (Question::Prompt(purpose, mut text), _) => {
                text.press(press);
                Request::Ask(Question::Prompt(purpose, text))
            }
            // Most likely a hasty Esc. If the question stayed, the keys typed next could answer it.
            _ if key.has_alt() => return None,
            (Question::Unsaved(departure), Some(Answer::Save)) => Request::Save { then: Some(departure) },
            (Question::Unsaved(departure), Some(Answer::Discard)) => Request::Leave(departure),
            (Question::Overwrite(path, writing), Some(Answer::Yes)) => Request::Write(path, writing),
            (Question::Overwrite(_, Writing::Save { then }), Some(Answer::No)) => {
                Request::prompt(Purpose::SaveAs { then })
            }
            (Question::Overwrite(_, Writing::Export), Some(Answer::No)) => Request::Say(say!("Nothing was written.")),
            (question, _) => Request::Ask(question),
        })
    }

    pub fn paste(&mut self, pasted: &str) {
        if let Question::Prompt(_, text) = &mut self.0 {
            text.paste(pasted);
        }
    }

    pub fn is_prompt(&self) -> bool {
        matches!(self.0, Question::Prompt(..))
    }

    /// What stands above the question to help with it.
    pub fn aid(&self) -> Option<Line> {
        let Question::Prompt(Purpose::Command, typed) = &self.0 else { return None };
        Some(Line::new(TextKind::Faint, command::reminder(&typed.contents())))
    }

    pub fn line(&self) -> Line {
        match &self.0 {
            Question::Prompt(purpose, text) => say!("{}{}", label(purpose), text.line()),
            // The user did not ask for this one here, so it says what it is about.
            Question::Unsaved(Departure::Admit(arrival)) => {
                let name = Line::new(TextKind::Name, arrival.link.program.short_name().to_owned());
                let name = name.clipped(Title::LONGEST_NAME, "…");
                let warning = say!("The text is unsaved, and {} is to open in its place.", name).styled(TextKind::Bad);
                say!("{}  {}", warning, Hint::line(&self.answers()))
            }
            Question::Unsaved(_) => {
                say!("{}  {}", Line::new(TextKind::Bad, "The text is unsaved."), Hint::line(&self.answers()))
            }
            Question::Overwrite(path, _) => {
                let ask = Line::new(TextKind::Bad, "holds other text. Overwrite it?");
                say!("{} {}  {}", file_name(path), ask, Hint::line(&self.answers()))
            }
        }
    }

    /// The part of a prompt's line that comes before its cursor. Other questions have no cursor.
    pub fn line_before_cursor(&self) -> Option<Line> {
        let Question::Prompt(purpose, text) = &self.0 else { return None };
        Some(say!("{}{}", label(purpose), text.line_before_cursor()))
    }

    pub fn answers(&self) -> Vec<Hint> {
        let answers: &[_] = match self.0 {
            Question::Prompt(..) => &[(Answer::Submit, "OK"), (Answer::Cancel, "cancel")],
            Question::Unsaved(_) => &[(Answer::Save, "save"), (Answer::Discard, "discard"), (Answer::Cancel, "cancel")],
            Question::Overwrite(..) => &[(Answer::Yes, "yes"), (Answer::No, "no")],
        };
        answers.iter().map(|&(answer, does)| ANSWERS.hint(&[answer], does)).collect()
    }
}

fn label(purpose: &Purpose) -> Line {
    let words = match purpose {
        Purpose::Command => ":",
        Purpose::Search(Direction::Forward) => "Search forward for a rule or redex text: ",
        Purpose::Search(Direction::Back) => "Search back for a rule or redex text: ",
        Purpose::SaveAs { .. } => "Save as: ",
    };
    Line::new(TextKind::Title, words)
}
