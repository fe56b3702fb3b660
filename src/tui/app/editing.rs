//! Opens the program and its rule files in the editor, and saves and runs what has been typed there.

use std::path::Path;

use super::{ActiveScreen, App};
use crate::rule_file::EXTENSION;
use crate::tui::document::{Document, WhichFile};
use crate::tui::host::Host;
use crate::tui::keys::{Action, KEYS};
use crate::tui::request::{LeaveAction, PromptPurpose, Request};
use crate::tui::screens::EditorScreen;
use crate::view::{Line, say};

impl<H: Host> App<H> {
    pub(super) fn edit_program(&mut self) {
        if self.workspace.document.is_some() {
            self.open_editor(|app| app.workspace.prepare_to_edit(&app.host));
        }
    }

    /// Opens the rules at their first fault, or else where they were last edited.
    pub(super) fn edit_rules(&mut self) -> Option<Request> {
        if let Some(why) = self.why_rules_cannot_be_edited() {
            return Some(Request::ShowMessage(why));
        }
        self.open_editor(|app| {
            let Some(document) = &mut app.workspace.document else { return };
            let which = if document.shown == WhichFile::Program { WhichFile::Rules(0) } else { document.shown };
            document.show(which, &app.host);
            if !document.shown_file().is_unsaved() {
                document.go_to_fault_in_rules(&app.host);
            }
        });
        None
    }

    pub(super) fn edit_next_file(&mut self) -> Option<Request> {
        if let Some(why) = self.why_rules_cannot_be_edited() {
            return Some(Request::ShowMessage(why));
        }
        self.open_editor(|app| {
            if let Some(document) = &mut app.workspace.document {
                document.show(document.next_file(), &app.host);
            }
        });
        None
    }

    /// Returns the file that the editor would turn to, if it can turn to another.
    pub(super) fn next_file_to_offer(&self) -> Option<WhichFile> {
        self.workspace
            .document
            .as_ref()
            .filter(|_| self.why_rules_cannot_be_edited().is_none())
            .map(Document::next_file)
    }

    /// Shows the editor, once `choose` has chosen its file. Another file does not keep the last one's scrolling.
    pub(super) fn open_editor(&mut self, choose: impl FnOnce(&mut Self)) {
        let before = self.shown_file();
        choose(self);
        if self.shown_file() != before {
            self.editor = EditorScreen::default();
        }
        self.active_screen = ActiveScreen::Editor;
    }

    fn shown_file(&self) -> Option<WhichFile> {
        self.workspace.document.as_ref().map(|document| document.shown)
    }

    fn why_rules_cannot_be_edited(&self) -> Option<Line> {
        let language = self.workspace.document.as_ref()?.saved().language;
        language.rule_files.is_empty().then(|| {
            let advice = match language.family.restatement {
                Some(_) if self.host.has_own_controls() => "; the editor's Rules tab offers a copy that can".to_owned(),
                Some(_) => format!("; `--lang {}.{EXTENSION}` runs it from a rule file, which can", language.id),
                None => String::new(),
            };
            Line::message(&format!("{} is built in, so its rules cannot be edited{advice}.", language.name))
        })
    }

    pub(super) fn leave_editor(&mut self) -> Option<Request> {
        self.show_run_or_gallery();
        let key = if self.shown_file() == Some(WhichFile::Program) { Action::Edit } else { Action::EditRules };
        let kept = say!("Your text is kept, but has not been run: {} returns to it.", KEYS.key_name(key));
        (!self.workspace.is_running_current_text() && !self.host.has_own_controls())
            .then_some(Request::ShowMessage(kept))
    }

    pub(super) fn run_text(&mut self) -> Option<Request> {
        let Err(why) = self.workspace.run_text(&self.host) else {
            self.show_run_or_gallery();
            return None;
        };
        self.open_editor(|app| {
            if let Some(document) = &mut app.workspace.document {
                document.go_to_fault_in_rules(&app.host);
            }
        });
        // A host's own editor lists every problem already.
        (!self.host.has_own_controls()).then(|| Request::ShowMessage(say!("Cannot run yet: {}", why)))
    }

    /// Starts to save the file in the editor. Outside the editor, or before leaving, that is the first unsaved file.
    pub(super) fn save_request(&mut self, then: Option<LeaveAction>) -> Option<Request> {
        if self.saves_every_file(then.as_ref()) {
            let document = self.workspace.document.as_mut()?;
            let which = document.next_to_save().unwrap_or(WhichFile::Program);
            if which != document.shown {
                document.show(which, &self.host);
                self.editor = EditorScreen::default();
            }
        }
        self.workspace.save_request(then, &self.host)
    }

    pub(super) fn save(&mut self, path: &Path, then: Option<LeaveAction>) -> Option<Request> {
        let (message, next) = match self.workspace.save(path, &mut self.host) {
            Ok(saved) if self.saves_every_file(then.as_ref()) && self.is_another_file_unsaved() => {
                (saved, Some(Request::Save { then }))
            }
            Ok(saved) => (saved, then.map(Request::Leave)),
            Err(why) => (why, Some(Request::prompt(PromptPurpose::SaveAs { then }))),
        };
        self.message = Some(message);
        next
    }

    fn is_another_file_unsaved(&self) -> bool {
        self.workspace.document.as_ref().is_some_and(|it| it.first_unsaved().is_some_and(|which| which != it.shown))
    }

    fn saves_every_file(&self, then: Option<&LeaveAction>) -> bool {
        then.is_some() || self.active_screen != ActiveScreen::Editor
    }
}
