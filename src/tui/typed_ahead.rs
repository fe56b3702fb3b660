//! Predicts what a key will mean once the events queued before it have been applied. Events that arrive during a long
//! move through the run wait until it ends. Esc, and the keys that quit or suspend, cannot wait, but what they mean
//! depends on the screen or prompt that the queued keys will open.

use super::command::PromptCommand;
use super::dialog::{DIALOG_KEYS, DialogAction};
use super::event::{Event, Key, KeyPress};
use super::keys::{
    Action, EDITOR_KEYS, EditorAction, GALLERY_KEYS, GLOBAL_KEYS, GalleryAction, GlobalAction, KEYS, OverlayKind,
};
use super::prompt::PromptText;
use crate::machine::Direction;

/// The component that will receive keys. A wrong guess costs only time or a move: each key gets its real meaning when
/// it is applied, and keys that edit or write are never dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PredictedFocus {
    Stepper,
    Overlay(OverlayKind),
    Gallery,
    Editor,
    /// Whatever was chosen in the gallery, which may be a blank program or the search, where letters are text.
    Unknown,
}

pub struct Prediction {
    focus: PredictedFocus,
    /// The text of a prompt that will be open.
    prompt: Option<PromptText>,
    save_asks_for_name: bool,
    /// Whether the queued events may edit the text or write a file, in which case they must not be dropped.
    pub edits_or_writes: bool,
}

/// An action that must happen at once, without waiting for the move to end.
pub enum UrgentAction {
    Interrupt,
    Quit,
    Suspend,
}

/// Whether the key is urgent on any screen. Other keys need no prediction.
pub fn may_be_urgent(key: Key) -> bool {
    matches!(KEYS.action(key), Some(Action::Close | Action::Quit))
        || matches!(GLOBAL_KEYS.action(key), Some(GlobalAction::Suspend | GlobalAction::Quit))
        || EDITOR_KEYS.action(key) == Some(EditorAction::Quit)
}

impl Prediction {
    pub fn after<'a>(waiting: impl Iterator<Item = &'a Event>, save_asks_for_name: bool) -> Self {
        let mut prediction =
            Self { focus: PredictedFocus::Stepper, prompt: None, save_asks_for_name, edits_or_writes: false };
        for event in waiting {
            match (event, &mut prediction.prompt) {
                (Event::Key(press), _) => prediction.press(*press),
                (Event::Paste(pasted), Some(text)) => text.paste(pasted),
                (Event::Paste(_), None) => prediction.edits_or_writes |= prediction.focus == PredictedFocus::Editor,
                (Event::Mouse(_), _) => {}
            }
        }
        prediction
    }

    pub fn urgent_action(&self, key: Key) -> Option<UrgentAction> {
        match (self.focus, GLOBAL_KEYS.action(key), KEYS.action(key)) {
            (PredictedFocus::Editor, Some(GlobalAction::Suspend), _) => None,
            (_, Some(GlobalAction::Suspend), _) => Some(UrgentAction::Suspend),
            _ if self.prompt.is_some() => None,
            (_, Some(GlobalAction::Quit), _) => Some(UrgentAction::Quit),
            (PredictedFocus::Editor, ..) => {
                (EDITOR_KEYS.action(key) == Some(EditorAction::Quit)).then_some(UrgentAction::Quit)
            }
            (PredictedFocus::Overlay(OverlayKind::Quiz) | PredictedFocus::Unknown, ..) => None,
            (_, _, Some(Action::Quit)) => Some(UrgentAction::Quit),
            (PredictedFocus::Stepper, _, Some(Action::Close)) => Some(UrgentAction::Interrupt),
            _ => None,
        }
    }

    fn press(&mut self, press: KeyPress) {
        if let Some(text) = self.prompt.take() {
            return self.press_in_prompt(text, press);
        }
        let key = press.key;
        if GLOBAL_KEYS.action(key) == Some(GlobalAction::Save) {
            self.edits_or_writes = true;
            self.prompt = self.save_asks_for_name.then(|| PromptText::new("untitled"));
            return;
        }
        self.focus = match (self.focus, GALLERY_KEYS.action(key), KEYS.action(key)) {
            (PredictedFocus::Editor, ..)
                if matches!(EDITOR_KEYS.action(key), Some(EditorAction::Leave | EditorAction::Run)) =>
            {
                PredictedFocus::Stepper
            }
            (PredictedFocus::Editor, ..) => {
                self.edits_or_writes = true;
                PredictedFocus::Editor
            }
            (PredictedFocus::Overlay(open), _, Some(Action::Show(which))) if which == open => PredictedFocus::Stepper,
            (_, _, Some(Action::Close)) | (PredictedFocus::Overlay(OverlayKind::Quiz), _, Some(Action::Quit)) => {
                PredictedFocus::Stepper
            }
            (focus @ (PredictedFocus::Overlay(OverlayKind::Quiz) | PredictedFocus::Unknown), ..) => focus,
            (_, _, Some(Action::Edit | Action::EditRules)) | (PredictedFocus::Gallery, Some(GalleryAction::New), _) => {
                PredictedFocus::Editor
            }
            (PredictedFocus::Gallery, Some(GalleryAction::Open), _) => {
                // The chosen entry may be the blank program, and then the keys that follow are its text.
                self.edits_or_writes = true;
                PredictedFocus::Unknown
            }
            (PredictedFocus::Gallery, _, Some(Action::Search(Direction::Forward))) => {
                self.prompt = Some(PromptText::new(""));
                PredictedFocus::Gallery
            }
            (PredictedFocus::Gallery, _, Some(Action::Gallery)) => PredictedFocus::Stepper,
            (PredictedFocus::Gallery, ..) | (_, _, Some(Action::Gallery)) => PredictedFocus::Gallery,
            (_, _, Some(Action::Show(which))) => PredictedFocus::Overlay(which),
            (focus, _, Some(Action::Command | Action::Search(_))) => {
                self.prompt = Some(PromptText::new(""));
                focus
            }
            (focus, ..) => focus,
        };
    }

    fn press_in_prompt(&mut self, mut text: PromptText, press: KeyPress) {
        match DIALOG_KEYS.action(press.key) {
            Some(DialogAction::Cancel) => {}
            // A search that finds nothing stays open.
            Some(DialogAction::Submit) if self.focus == PredictedFocus::Gallery => self.focus = PredictedFocus::Unknown,
            Some(DialogAction::Submit) => self.edits_or_writes |= PromptCommand::is_export(&text.contents()),
            _ => {
                text.press(press);
                self.prompt = Some(text);
            }
        }
    }
}
