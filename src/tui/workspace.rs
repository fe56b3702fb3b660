//! The text in hand and its run, and how each follows the other and the file.

use std::path::{Path, PathBuf};

use super::document::{Document, Reload};
use super::host::{Host, Stored};
use super::prompt::PromptText;
use super::request::{Departure, Purpose, Question, Request, Writing, file_name};
use super::screens::StepperScreen;
use crate::lang::Program;
use crate::machine::Run;
use crate::stepper::{Stepper, ViewOptions};
use crate::view::{Line, say};

pub struct Workspace {
    pub document: Option<Document>,
    /// There is none for a blank program, or a file that has yet to parse.
    pub session: Option<Session>,
    /// How the first session is to be shown.
    pub manner: ViewOptions,
}

pub struct Session {
    pub stepper: Stepper,
    pub screen: StepperScreen,
}

impl Session {
    pub fn at(program: Program, run: Box<dyn Run>, step: u64, manner: ViewOptions) -> Self {
        let mut stepper = Stepper::new(program, run, step);
        Self { screen: StepperScreen::new(&mut stepper, manner), stepper }
    }
}

impl Workspace {
    pub fn running(
        program: Program,
        run: Box<dyn Run>,
        stored: Option<Stored>,
        step: u64,
        manner: ViewOptions,
    ) -> Self {
        let document = Some(Document::new(program.clone(), stored));
        Self { document, session: Some(Session::at(program, run, step, manner)), manner }
    }

    /// The view and the grain go on to the next program. Folding suits one program, so it is as at the start.
    pub fn next_manner(&self) -> ViewOptions {
        let present = self.session.as_ref().map_or(self.manner, |it| it.screen.manner(&it.stepper));
        ViewOptions { folding: self.manner.folding, ..present }
    }

    /// Whether the text has had a syntax error ever since its file was opened.
    pub fn is_being_mended(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.awaited_step.is_some())
    }

    pub fn is_unsaved(&self) -> bool {
        self.document.as_ref().is_some_and(Document::is_unsaved)
    }

    /// Under whatever name.
    pub fn is_its_file(&self, path: &Path, host: &dyn Host) -> bool {
        let Some(own) = self.document.as_ref().and_then(Document::path) else { return false };
        own == path || host.stamp(own).is_some_and(|stamp| host.stamp(path) == Some(stamp))
    }

    pub fn runs_its_text(&self) -> bool {
        let both = self.document.as_ref().zip(self.session.as_ref());
        both.is_some_and(|(document, session)| document.reads_as(&session.stepper.program))
    }

    /// Puts the cursor on the redex if the text is what is running, or else on the error that the file has.
    pub fn prepare_to_edit(&mut self) {
        let runs_its_text = self.runs_its_text();
        let Some(document) = &mut self.document else { return };
        document.edit();
        match &self.session {
            Some(Session { stepper, screen }) if runs_its_text => {
                document.put_cursor_at(&stepper.program.source, screen.place_to_edit(stepper));
            }
            _ if !document.is_unsaved() => document.go_to_error(),
            _ => {}
        }
    }

    pub fn run_text(&mut self) -> Result<(), Line> {
        match self.document.as_ref().map(Document::program) {
            Some(program) => self.rerun(program),
            None => Ok(()),
        }
    }

    /// Runs a changed program in place of the present one, from the same step where it has that many.
    pub fn rerun(&mut self, program: Program) -> Result<(), Line> {
        let run = program.start().map_err(|error| Line::message(&error.summary(&program.source)))?;
        let mut step = 0;
        if let Some(document) = &mut self.document {
            document.runs_as(&program);
            step = document.awaited_step.take().unwrap_or(0);
        }
        self.session = Some(match self.session.take() {
            Some(Session { stepper, screen }) => {
                let mut stepper = stepper.replaced(program, run);
                Session { screen: screen.replaced(&mut stepper), stepper }
            }
            None => Session::at(program, run, step, self.manner),
        });
        Ok(())
    }

    /// What saving takes: a name, a yes, or just the writing.
    pub fn plan_to_save(&self, then: Option<Departure>, host: &dyn Host) -> Option<Request> {
        let document = self.document.as_ref()?;
        Some(match document.path().map(PathBuf::from) {
            Some(path) if document.differs_on_disk(host) => {
                Request::Ask(Question::Overwrite(path, Writing::Save { then }))
            }
            Some(path) => Request::Write(path, Writing::Save { then }),
            None => {
                Request::Ask(Question::Prompt(Purpose::SaveAs { then }, PromptText::new(&document.suggested_name())))
            }
        })
    }

    /// Either way, returns what to tell the user.
    pub fn save(&mut self, path: &Path, host: &mut dyn Host) -> Result<Line, Line> {
        let Some(document) = &mut self.document else { return Err(say!("There is no text to save.")) };
        let previous = document.saved().clone();
        if let Err(error) = document.save(path, host) {
            return Err(say!(
                "Cannot save {}: {}. Your text is kept.",
                file_name(path),
                Line::message(&error.to_string())
            ));
        }
        let message = if !host.writes_by_download() {
            say!("Saved {}.", file_name(path))
        } else if host.keep_copy_of_download(document.saved(), &previous) {
            say!("Downloading {}. If it does not arrive, More has a copy.", file_name(path))
        } else {
            say!("Downloading {}. If it does not arrive, More has a copy until you leave this page.", file_name(path))
        };
        if self.is_being_mended() {
            // If it is not mended yet, the editor says so already.
            self.run_text().ok();
        }
        Ok(message)
    }

    /// Runs the file again if another editor has saved it. Returns what to tell the user, or why it could not.
    pub fn follow_file(&mut self, host: &dyn Host) -> Option<Result<Line, Line>> {
        let path = match self.document.as_mut()?.follow_file(host)? {
            Reload::Done(path) => file_name(&path),
            Reload::Refused(why) => return Some(Err(why)),
        };
        Some(match (self.run_text(), &self.session, &mut self.document) {
            (Ok(()), ..) => Ok(say!("Reloaded {}.", path)),
            // With no run to keep, the new text is all there is, and the editor says what is wrong with it.
            (Err(_), None, Some(document)) => {
                document.trouble = None;
                document.go_to_error();
                Ok(say!("Reloaded {}, which cannot run yet.", path))
            }
            (Err(why), ..) => Err(why),
        })
    }
}
