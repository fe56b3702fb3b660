//! Carries out the requests that components return: saving and opening.

use super::{ActiveScreen, App, HostRequest};
use crate::lang::Program;
use crate::loading::starter_program;
use crate::source::full_stop;
use crate::stepper::ViewOptions;
use crate::tui::command::PromptCommand;
use crate::tui::dialog::Dialog;
use crate::tui::document::Document;
use crate::tui::host::{Host, parse_typed_path};
use crate::tui::keys::OverlayKind;
use crate::tui::notices;
use crate::tui::request::{DialogQuestion, LeaveAction, PromptPurpose, Request, WritePurpose};
use crate::tui::screens::EditorScreen;
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, Presentation, say};

impl<H: Host> App<H> {
    /// Performs one request, and returns the request that follows from it, if any.
    pub(super) fn perform(&mut self, request: Request) -> Option<Request> {
        match request {
            Request::ShowMessage(message) => self.message = Some(message),
            Request::Ask(question) => self.dialog = Some(Dialog(question)),
            Request::Submit(purpose, text) => return self.submit(purpose, &text),
            Request::ConfirmAndLeave(leave_action) if self.workspace.is_unsaved() => {
                return Some(Request::Ask(DialogQuestion::Unsaved(leave_action)));
            }
            Request::ConfirmAndLeave(leave_action) | Request::Leave(leave_action) => return self.leave(leave_action),
            Request::Save { then } => return self.save_request(then),
            Request::Write(path, WritePurpose::Export) => self.export_what_is_shown(path),
            Request::Write(path, WritePurpose::Save { then }) => return self.save(&path, then),
            Request::Edit => self.edit_program(),
            Request::EditRules => return self.edit_rules(),
            Request::EditNextFile => return self.edit_next_file(),
            Request::LeaveEditor => return self.leave_editor(),
            Request::RunText => return self.run_text(),
            Request::ShowGallery => {
                if let Some(session) = &mut self.workspace.session {
                    session.screen.pause();
                }
                self.active_screen = ActiveScreen::Gallery;
            }
            Request::LeaveGallery => self.show_run_or_gallery(),
            Request::CopyLink => self.copy_link(),
            Request::CopyText(text) => self.host.copy_text(&text),
        }
        None
    }

    pub(super) fn leave_editor_if_fixed(&mut self, awaited_syntax_fix: bool) {
        if awaited_syntax_fix && self.workspace.session.is_some() && self.active_screen == ActiveScreen::Editor {
            self.active_screen = ActiveScreen::Stepper;
        }
    }

    /// Returns the next program's options. A view that an example or a link asked for does not carry over.
    pub(super) fn next_view_options(&self) -> ViewOptions {
        let chosen_here = self.workspace.session.as_ref().and_then(|session| session.screen.chosen_view);
        ViewOptions { presentation: chosen_here.unwrap_or(self.chosen_view), ..self.workspace.next_view_options() }
    }

    pub(super) fn switch_workspace(&mut self, workspace: Workspace) {
        self.chosen_view = self.next_view_options().presentation;
        self.host.drop_rescue_copies();
        self.programs_opened += 1;
        self.guide = None;
        self.workspace = workspace;
        self.editor = EditorScreen::default();
        self.active_screen = ActiveScreen::Stepper;
        if self.workspace.session.is_none() {
            self.perform(Request::Edit);
        }
        self.settle();
    }

    fn leave(&mut self, leave_action: LeaveAction) -> Option<Request> {
        match leave_action {
            LeaveAction::Quit => self.host_request = Some(HostRequest::Quit),
            LeaveAction::OpenExample(example) => {
                return match example.program_as_opened(self.settings.clone()) {
                    Ok(program) => self.start_program(program, example.view()),
                    Err(error) => Some(Request::ShowMessage(Line::message(&error.summary(&example.source())))),
                };
            }
            LeaveAction::GuidedRun => return self.start_guided_run(),
            LeaveAction::OpenQuiz(program) => {
                return self.start_program(program, None).or_else(|| {
                    let Session { stepper, screen } = self.workspace.session.as_mut()?;
                    screen.open_overlay(OverlayKind::Quiz, stepper)
                });
            }
            LeaveAction::OpenFromHost(open_request) => {
                return self.open_from_host(*open_request).map(Request::ShowMessage);
            }
            LeaveAction::ChangeLanguage(language) => self.workspace.document.as_mut()?.change_language(language),
            LeaveAction::NewLanguage => {
                return match starter_program(self.settings.clone()) {
                    Ok(program) => self.start_program(program, None).or(Some(Request::EditRules)),
                    Err(error) => Some(Request::ShowMessage(Line::message(&error.summary()))),
                };
            }
            LeaveAction::NewProgram(language) => {
                let language = match language.load() {
                    Ok(language) => language,
                    Err(error) => return Some(Request::ShowMessage(say!("{}.", Line::message(&error.message)))),
                };
                self.switch_workspace(Workspace {
                    document: Some(Document::blank(language, self.settings.clone())),
                    session: None,
                    view_options: self.next_view_options(),
                });
            }
        }
        None
    }

    /// Opens a program that has no file, or says why it cannot.
    fn start_program(&mut self, program: Program, view: Option<Presentation>) -> Option<Request> {
        let run = match program.start() {
            Ok(run) => run,
            Err(error) => return Some(Request::ShowMessage(Line::message(&error.summary(&program.source)))),
        };
        let view_options = self.next_view_options().adjusted_for(view, program.language, run.profile().model);
        self.switch_workspace(Workspace::running(program, run, None, 0, view_options));
        None
    }

    fn submit(&mut self, purpose: PromptPurpose, text: &str) -> Option<Request> {
        match purpose {
            PromptPurpose::Command => {
                PromptCommand::parse(text).and_then(|command| self.run_command(command)).unwrap_or_else(|error| {
                    let message = error.to_string();
                    Some(Request::ShowMessage(say!("{}{}", Line::message(&message), full_stop(&message))))
                })
            }
            PromptPurpose::Search(direction) => {
                let stepper = &mut self.workspace.session.as_mut()?.stepper;
                let notice = stepper.search_for(text, direction)?;
                Some(Request::ShowMessage(notices::describe(notice, stepper)))
            }
            PromptPurpose::SaveAs { .. } if text.is_empty() => Some(Request::ShowMessage(say!("Nothing was saved."))),
            PromptPurpose::SaveAs { then } => Some(self.write_request(text, WritePurpose::Save { then })),
        }
    }

    pub(super) fn write_request(&self, typed: &str, write_purpose: WritePurpose) -> Request {
        match parse_typed_path(typed, &self.host) {
            path if self.host.path_exists(&path) => Request::Ask(DialogQuestion::Overwrite(path, write_purpose)),
            path => Request::Write(path, write_purpose),
        }
    }

    /// Reloads the file if another editor has saved it. Returns whether there is anything new to show.
    pub(super) fn reload_if_changed(&mut self) -> bool {
        let awaited_syntax_fix = self.workspace.awaits_syntax_fix();
        let Some(reloaded) = self.workspace.reload_if_changed(&self.host) else { return false };
        self.leave_editor_if_fixed(awaited_syntax_fix);
        self.message = reloaded.clone().ok();
        if let (Err(why), Some(document)) = (reloaded, &mut self.workspace.document) {
            let kept = if self.active_screen == ActiveScreen::Stepper { " The last good run stays." } else { "" };
            document.reload_error = Some(say!("Not reloaded: {}{}", why, kept));
        }
        true
    }
}
