//! Carries out the commands that are typed after `:`.

use std::path::Path;

use anyhow::{Result, bail};

use super::App;
use crate::lang::{BESIDE, Beside, Language, Program, Setting, WITHOUT};
use crate::loading::FindError;
use crate::source::normalise;
use crate::stepper::BreakpointSet;
use crate::tui::command::PromptCommand;
use crate::tui::document::{Document, WhichFile};
use crate::tui::exporting::format_of;
use crate::tui::finding::with_finder;
use crate::tui::host::{Host, parse_typed_path};
use crate::tui::request::{LeaveAction, Request, WritePurpose};
use crate::tui::workspace::Session;
use crate::view::say;

impl<H: Host> App<H> {
    pub(super) fn run_command(&mut self, command: PromptCommand) -> Result<Option<Request>> {
        let Some(Session { stepper, screen }) = &mut self.workspace.session else { return Ok(None) };
        match command {
            PromptCommand::Empty => {}
            PromptCommand::GoTo(step) => stepper.seek(step),
            PromptCommand::Break(target) => self.message = Some(screen.toggle_breakpoint(target, stepper)?),
            PromptCommand::Watch(name) => self.message = Some(screen.toggle_watch(normalise(name), stepper)),
            PromptCommand::Clear => {
                stepper.breakpoint_set = BreakpointSet::default();
                self.message = Some(say!("Removed every breakpoint and watch."));
            }
            PromptCommand::Set(setting, typed) => {
                let program = stepper.program.clone();
                self.rerun_with_setting(program, setting, typed)?;
            }
            PromptCommand::Export(typed) if format_of(&parse_typed_path(typed, &self.host)).is_none() => {
                bail!("Name a file that ends in .tex, .md, .json, .txt, .svg or .dot");
            }
            PromptCommand::Export(typed) => {
                let path = parse_typed_path(typed, &self.host);
                match self.workspace.document.as_ref().and_then(|document| document.file_at(&path, &self.host)) {
                    Some(WhichFile::Program) => bail!("That file is the program itself; name another"),
                    Some(WhichFile::Rules(_)) => bail!("That file holds the language's rules; name another"),
                    None => return Ok(Some(self.write_request(typed, WritePurpose::Export))),
                }
            }
            PromptCommand::Theme(theme) => self.theme = theme,
            PromptCommand::Quit => return Ok(Some(Request::ConfirmAndLeave(LeaveAction::Quit))),
        }
        Ok(None)
    }

    fn rerun_with_setting(&mut self, mut program: Program, setting: &Setting, typed: &str) -> Result<()> {
        let was_set = (setting.set)(&mut program.settings, typed);
        match was_set {
            Ok(()) => {}
            // What is no machine's name may be a language's.
            Err(choices) if setting.name == BESIDE.name => match self.find_language(typed) {
                Ok(language) => program.settings.beside = Some(Beside::Language(language)),
                Err(FindError::Unknown(name))
                    if program.language.rule_files.is_empty() && !name.contains(['-', '.']) =>
                {
                    bail!(choices)
                }
                Err(_) if typed.is_empty() => bail!("Name a language to run beside this one, or say off"),
                Err(error) => bail!("Cannot run beside it: {}", error.summary().trim_end_matches('.')),
            },
            Err(choices) => bail!(choices),
        }
        if !program.language.accepts_setting(setting) {
            bail!("{} has no {}", program.language.name, setting.missing_feature);
        }
        let message = match &program.settings.without[..] {
            _ if setting.name != WITHOUT.name => say!("Running again, from the start."),
            [] => say!("Running again with every rule, from the start."),
            names => say!("Running again without {}. `:without` alone restores every rule.", names.join(", ")),
        };
        if let Err(why) = self.workspace.rerun(program) {
            self.message = Some(why);
            return Ok(());
        }
        // The new run's steps are unrelated to the old run's, so the move to the old step is cancelled.
        self.stop_moving();
        self.message = Some(message);
        Ok(())
    }

    /// Finds a language as `--lang` does, or else by a rule file in the program's folder.
    pub(super) fn find_language(&self, typed: &str) -> Result<&'static Language, FindError> {
        let path = parse_typed_path(typed, &self.host);
        let named = |path: &Path| with_finder(&self.host, |finder| finder.named(&path.to_string_lossy()));
        match (named(&path), self.workspace.document.as_ref().and_then(Document::folder)) {
            (Err(unknown @ FindError::Unknown(_)), Some(folder)) => match named(&folder.join(&path)) {
                Err(FindError::Unknown(_)) => Err(unknown),
                found => found,
            },
            (found, _) => found,
        }
    }
}
