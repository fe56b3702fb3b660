//! Holds the open program's text and its run, and keeps them in step with each other and with the file on disk.

use std::path::Path;

use super::document::{Document, DocumentTitle, WhichFile};
use super::host::{Download, Host, StoredFile};
use super::open_file::Reload;
use super::prompt::PromptText;
use super::request::{DialogQuestion, LeaveAction, PromptPurpose, Request, WritePurpose, file_name};
use super::screens::StepperScreen;
use crate::lang::Program;
use crate::machine::Run;
use crate::stepper::{Stepper, ViewOptions};
use crate::view::{Line, TextKind, say};

pub struct Workspace {
    pub document: Option<Document>,
    /// The current run. It is `None` for a blank program, or for a file that has not parsed yet.
    pub session: Option<Session>,
    /// The options with which the first session starts.
    pub view_options: ViewOptions,
}

/// A run that is being stepped through, with the screen that shows it.
pub struct Session {
    pub stepper: Stepper,
    pub screen: StepperScreen,
}

impl Session {
    pub fn at(program: Program, run: Box<dyn Run>, step: u64, view_options: ViewOptions) -> Self {
        let mut stepper = Stepper::new(program, run, step);
        Self { screen: StepperScreen::new(&mut stepper, view_options), stepper }
    }
}

impl Workspace {
    pub fn running(
        program: Program,
        run: Box<dyn Run>,
        stored: Option<StoredFile>,
        step: u64,
        view_options: ViewOptions,
    ) -> Self {
        let document = Some(Document::new(program.clone(), stored));
        Self { document, session: Some(Session::at(program, run, step, view_options)), view_options }
    }

    /// Returns the next program's options. The view and the grain carry over; folding suits one program, so is reset.
    pub fn next_view_options(&self) -> ViewOptions {
        let present = self.session.as_ref().map_or(self.view_options, |it| it.screen.view_options(&it.stepper));
        ViewOptions { folding: self.view_options.folding, ..present }
    }

    /// Whether the text has had a syntax error ever since its file was opened.
    pub fn awaits_syntax_fix(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.pending_step.is_some())
    }

    pub fn is_unsaved(&self) -> bool {
        self.document.as_ref().is_some_and(Document::is_unsaved)
    }

    pub fn is_running_current_text(&self) -> bool {
        let both = self.document.as_ref().zip(self.session.as_ref());
        both.is_some_and(|(document, session)| document.has_same_text_as(&session.stepper.program))
    }

    /// Whether there is a run, and the program or its rules have been edited since it began.
    pub fn is_run_stale(&self) -> bool {
        self.session.is_some() && !self.is_running_current_text()
    }

    /// Returns the stepper's title. For as long as the run is stale, the title names what is running and says so.
    pub fn title_of_run(&self, document: &Document, program: &Program) -> DocumentTitle {
        if !self.is_run_stale() {
            return document.title();
        }
        DocumentTitle { name: Line::new(TextKind::Name, program.short_name().to_owned()), suffix: " (edits not run)" }
    }

    /// Puts the cursor on the redex if the current text is running, or else on the saved text's syntax error.
    pub fn prepare_to_edit(&mut self, host: &dyn Host) {
        let is_running_current_text = self.is_running_current_text();
        let Some(document) = &mut self.document else { return };
        document.show(WhichFile::Program, host);
        match &self.session {
            Some(Session { stepper, screen }) if is_running_current_text => {
                document.shown_file_mut().put_cursor_at(&stepper.program.source, screen.offset_to_edit(stepper));
            }
            _ if !document.shown_file().is_unsaved() => document.go_to_error(),
            _ => {}
        }
    }

    /// Runs the program's current text by the current text of its rules.
    pub fn run_text(&mut self, host: &dyn Host) -> Result<(), Line> {
        let Some(document) = &mut self.document else { return Ok(()) };
        document.read_rules(host)?;
        let program = document.program();
        // When it is the rules that have changed, a line's number alone would be taken for one of theirs.
        let has_new_rules = !program.language.rule_files.is_empty()
            && self.session.as_ref().is_some_and(|it| !std::ptr::eq(it.stepper.program.language, program.language));
        let name = document.title().name;
        self.rerun(program).map_err(|why| if has_new_rules { say!("in {}, {}", name, why) } else { why })
    }

    /// Runs a changed program in place of the current one, and stays at the same step if the new run is long enough.
    pub fn rerun(&mut self, program: Program) -> Result<(), Line> {
        let run = program.start().map_err(|error| Line::message(&error.summary(&program.source)))?;
        let mut step = 0;
        if let Some(document) = &mut self.document {
            document.note_running(&program);
            step = document.pending_step.take().unwrap_or(0);
        }
        self.session = Some(match self.session.take() {
            Some(Session { stepper, screen }) => {
                let mut stepper = stepper.replaced(program, run);
                Session { screen: screen.for_new_run(&mut stepper), stepper }
            }
            None => Session::at(program, run, step, self.view_options),
        });
        Ok(())
    }

    /// Returns the request that saving needs next: to ask for a name, to confirm overwriting, or to write the file.
    pub fn save_request(&self, then: Option<LeaveAction>, host: &dyn Host) -> Option<Request> {
        let document = self.document.as_ref()?;
        Some(match document.path_to_save(host) {
            Some(path) if document.shown_file().differs_on_disk(host) => {
                Request::Ask(DialogQuestion::Overwrite(path, WritePurpose::Save { then }))
            }
            Some(path) => Request::Write(path, WritePurpose::Save { then }),
            None => Request::Ask(DialogQuestion::Prompt(
                PromptPurpose::SaveAs { then },
                PromptText::new(&document.suggested_name(host)),
            )),
        })
    }

    /// Saves the shown file. Returns a message for the user, on success and on failure alike.
    pub fn save(&mut self, path: &Path, host: &mut dyn Host) -> Result<Line, Line> {
        let Some(document) = &mut self.document else { return Err(say!("There is no text to save.")) };
        let previous = document.shown_file().saved().clone();
        let is_a_copy = document.shows_a_library_file();
        if let Err(error) = document.save(path, host) {
            return Err(say!(
                "Cannot save {}: {}. Your text is kept.",
                file_name(path),
                Line::message(&error.to_string())
            ));
        }
        let download = Download {
            file: document.shown_file().saved(),
            previous_text: previous.text(),
            program: (document.shown == WhichFile::Program).then(|| document.saved()),
        };
        let message = match (host.writes_by_download(), is_a_copy) {
            (true, _) => {
                let how_long = if host.keep_copy_of_download(download) { "" } else { " until you leave this page" };
                say!("Downloading {}. If it does not arrive, Drafts has a copy{}.", file_name(path), how_long)
            }
            (false, true) => say!("Saved {}, a copy of the library's file.", file_name(path)),
            (false, false) => say!("Saved {}.", file_name(path)),
        };
        if self.awaits_syntax_fix() && !host.has_own_controls() {
            // If the syntax error is still there, the editor already shows it.
            self.run_text(host).ok();
        }
        Ok(message)
    }

    /// Reruns the program if another editor has saved it or its rules.
    /// Returns a message for the user, or why reloading failed.
    pub fn reload_if_changed(&mut self, host: &dyn Host) -> Option<Result<Line, Line>> {
        let path = match self.document.as_mut()?.reload_if_changed(host)? {
            Reload::Done(path) => file_name(&path),
            Reload::Refused(why) => return Some(Err(why)),
        };
        Some(match (self.run_text(host), &self.session, &mut self.document) {
            (Ok(()), ..) => Ok(say!("Reloaded {}.", path)),
            // There is no earlier run to keep, so the reload counts as done, and the editor shows the error.
            (Err(_), None, Some(document)) => {
                document.reload_error = None;
                document.go_to_error();
                Ok(say!("Reloaded {}, which cannot run yet.", path))
            }
            (Err(why), ..) => Err(why),
        })
    }
}
