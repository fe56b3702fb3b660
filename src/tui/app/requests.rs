//! Doing what a component has asked for.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};

use super::{App, Screen, Wish};
use crate::export::{Format, Output, Theme, svg, write_diagram};
use crate::lang::{Program, Setting, Settings};
use crate::stepper::{BreakpointSet, ViewOptions};
use crate::tui::command::Command;
use crate::tui::dialog::Dialog;
use crate::tui::document::Document;
use crate::tui::exporting::{Export, format_of};
use crate::tui::host::{Host, typed_path};
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::tui::notices;
use crate::tui::request::{Departure, Purpose, Question, Request, Writing};
use crate::tui::screens::EditorScreen;
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, Presentation, say};

impl<H: Host> App<H> {
    /// Returns what is to be done next.
    pub(super) fn perform(&mut self, request: Request) -> Option<Request> {
        match request {
            Request::Say(message) => self.message = Some(message),
            Request::Ask(question) => self.dialog = Some(Dialog(question)),
            Request::Submit(purpose, text) => return self.submit(purpose, &text),
            Request::Depart(departure) if self.workspace.is_unsaved() => {
                return Some(Request::Ask(Question::Unsaved(departure)));
            }
            Request::Depart(departure) | Request::Leave(departure) => return self.leave(departure),
            Request::Save { then } => return self.workspace.plan_to_save(then, &self.host),
            Request::Write(path, Writing::Export) => self.begin_export(path),
            Request::Write(path, Writing::Save { then }) => {
                let (message, next) = match self.workspace.save(&path, &mut self.host) {
                    Ok(saved) => (saved, then.map(Request::Leave)),
                    Err(why) => (why, Some(Request::prompt(Purpose::SaveAs { then }))),
                };
                self.message = Some(message);
                return next;
            }
            Request::Edit if self.workspace.document.is_some() => {
                self.workspace.prepare_to_edit();
                self.showing = Screen::Editor;
            }
            Request::Edit => {}
            Request::LeaveEditor => {
                self.show_the_run();
                let kept = say!("Your text is kept, but has not been run: {} returns to it.", KEYS.key(Action::Edit));
                return (!self.workspace.runs_its_text()).then_some(Request::Say(kept));
            }
            Request::RunText => match self.workspace.run_text() {
                Ok(()) => self.show_the_run(),
                Err(why) => return Some(Request::Say(say!("Cannot run yet: {}", why))),
            },
            Request::ShowGallery => self.showing = Screen::Gallery,
            Request::LeaveGallery => self.show_the_run(),
            Request::CopyLink => self.copy_link(),
            Request::CopyText(text) => self.host.copy_text(&text),
        }
        None
    }

    /// Or the gallery, if there is none.
    fn show_the_run(&mut self) {
        self.showing = if self.workspace.session.is_some() { Screen::Stepper } else { Screen::Gallery };
    }

    pub(super) fn leave_editor_if_mended(&mut self, was_being_mended: bool) {
        if was_being_mended && self.workspace.session.is_some() && self.showing == Screen::Editor {
            self.showing = Screen::Stepper;
        }
    }

    /// How the next program is to be shown. The view that an example or a link opened in is for that program alone.
    pub(super) fn next_manner(&self) -> ViewOptions {
        let chosen_here = self.workspace.session.as_ref().and_then(|session| session.screen.chosen_view);
        ViewOptions { presentation: chosen_here.unwrap_or(self.chosen_view), ..self.workspace.next_manner() }
    }

    pub(super) fn take_up(&mut self, workspace: Workspace) {
        self.chosen_view = self.next_manner().presentation;
        self.host.drop_rescue_copy();
        self.openings += 1;
        self.workspace = workspace;
        self.editor = EditorScreen::default();
        self.showing = Screen::Stepper;
        if self.workspace.session.is_none() {
            self.perform(Request::Edit);
        }
        self.settle();
    }

    fn leave(&mut self, departure: Departure) -> Option<Request> {
        match departure {
            Departure::Quit => self.wish = Some(Wish::Quit),
            Departure::Open(example) => {
                let program = example.program(Settings { beside: example.beside(), ..self.settings.clone() });
                return self.start(program, example.view());
            }
            Departure::Practise(program) => {
                return self.start(program, None).or_else(|| {
                    let Session { stepper, screen } = self.workspace.session.as_mut()?;
                    screen.show(Overlaid::Quiz, stepper)
                });
            }
            Departure::Admit(arrival) => return self.admit(*arrival).map(Request::Say),
            Departure::Blank(language) => {
                self.take_up(Workspace {
                    document: Some(Document::blank(language, self.settings.clone())),
                    session: None,
                    manner: self.next_manner(),
                });
            }
        }
        None
    }

    /// Opens a program that has no file, or says why it cannot.
    fn start(&mut self, program: Program, view: Option<Presentation>) -> Option<Request> {
        let run = match program.start() {
            Ok(run) => run,
            Err(error) => return Some(Request::Say(Line::message(&error.summary(&program.source)))),
        };
        let manner = self.next_manner().adjusted_for(view, run.profile().model);
        self.take_up(Workspace::running(program, run, None, 0, manner));
        None
    }

    fn submit(&mut self, purpose: Purpose, text: &str) -> Option<Request> {
        match purpose {
            Purpose::Command => Command::parse(text).and_then(|command| self.obey(command)).unwrap_or_else(|error| {
                Some(Request::Say(say!("{}.", Line::message(error.to_string().trim_end_matches('.')))))
            }),
            Purpose::Search(direction) => {
                let stepper = &mut self.workspace.session.as_mut()?.stepper;
                let notice = stepper.search_for(text, direction)?;
                Some(Request::Say(notices::worded(notice, stepper)))
            }
            Purpose::SaveAs { .. } if text.is_empty() => Some(Request::Say(say!("Nothing was saved."))),
            Purpose::SaveAs { then } => Some(self.plan_to_write(text, Writing::Save { then })),
        }
    }

    fn plan_to_write(&self, typed: &str, writing: Writing) -> Request {
        match typed_path(typed, &self.host) {
            path if self.host.is_taken(&path) => Request::Ask(Question::Overwrite(path, writing)),
            path => Request::Write(path, writing),
        }
    }

    fn obey(&mut self, command: Command) -> Result<Option<Request>> {
        let Some(Session { stepper, screen }) = &mut self.workspace.session else { return Ok(None) };
        match command {
            Command::Nothing => {}
            Command::GoTo(step) => stepper.seek(step),
            Command::Break(target) => self.message = Some(screen.toggle_breakpoint(target, stepper)?),
            Command::Watch(name) => self.message = Some(screen.toggle_watch(name, stepper)),
            Command::Clear => {
                stepper.breakpoint_set = BreakpointSet::default();
                self.message = Some(say!("Removed every breakpoint and watch."));
            }
            Command::Set(setting, typed) => {
                let program = stepper.program.clone();
                self.run_with(program, setting, typed)?;
            }
            Command::Export(typed) if format_of(&typed_path(typed, &self.host)).is_none() => {
                bail!("Name a file that ends in .tex, .md, .json, .txt, .svg or .dot");
            }
            Command::Export(typed) if self.workspace.is_its_file(&typed_path(typed, &self.host), &self.host) => {
                bail!("That file is the program itself; name another");
            }
            Command::Export(typed) => return Ok(Some(self.plan_to_write(typed, Writing::Export))),
            Command::Theme(theme) => self.theme = theme,
            Command::Quit => return Ok(Some(Request::Depart(Departure::Quit))),
        }
        Ok(None)
    }

    fn run_with(&mut self, mut program: Program, setting: &Setting, typed: &str) -> Result<()> {
        (setting.set)(&mut program.settings, typed).map_err(|choices| anyhow!(choices))?;
        if !program.language.accepts_setting(setting) {
            bail!("{} has no {}", program.language.name, setting.missing_feature);
        }
        self.workspace.rerun(program).map_err(|why| anyhow!(why.to_string()))?;
        // The steps of the new run have nothing to do with those of the old, so it stays at its beginning.
        self.stop_moving();
        self.message = Some(say!("Running again, from the start."));
        Ok(())
    }

    fn begin_export(&mut self, path: PathBuf) {
        let (Some(format), Some(Session { stepper, screen })) = (format_of(&path), &self.workspace.session) else {
            return;
        };
        let mut export = Export::new(path, format, self.viewport.notation.charset, stepper.step());
        if format == Format::Dot || screen.shows_the_diagram() {
            let no_environments = || Err(std::io::Error::other("a run by substitution has no environments to draw"));
            let written = |output: &mut Output| write_diagram(&stepper.now(), output).unwrap_or_else(no_environments);
            export.offer_to(|output| Some(written(output).map(|()| say!("the diagram"))));
        } else if format == Format::Svg {
            let theme = if self.theme == Theme::Auto { self.host.own_theme() } else { self.theme };
            let picture = svg(&self.lines(), self.viewport.area.width.into(), theme);
            export.offer_to(|output| Some(output.sink.write_all(picture.as_bytes()).map(|()| say!("the screen"))));
        } else {
            export.offer_to(|output| screen.export(stepper, output));
        }
        self.export = Some(export);
    }

    pub(super) fn go_on_exporting(&mut self) {
        if let (Some(mut export), Some(session)) = (self.export.take(), &mut self.workspace.session) {
            match export.work(&mut session.stepper, &self.host) {
                Some(message) => self.message = Some(message),
                None => self.export = Some(export),
            }
        }
    }

    /// Returns whether there is anything new to show.
    pub(super) fn follow_file(&mut self) -> bool {
        let was_being_mended = self.workspace.is_being_mended();
        let Some(followed) = self.workspace.follow_file(&self.host) else { return false };
        self.leave_editor_if_mended(was_being_mended);
        self.message = followed.clone().ok();
        if let (Err(why), Some(document)) = (followed, &mut self.workspace.document) {
            let kept = if self.showing == Screen::Stepper { " The last good run stays." } else { "" };
            document.trouble = Some(say!("Not reloaded: {}{}", why, kept));
        }
        true
    }
}
