//! Links and drafts: what is open as something to keep, and opening what was kept.

use std::rc::Rc;

use super::{App, Screen};
use crate::export::Theme;
use crate::lang::{self, Language, Program, Settings};
use crate::link::Link;
use crate::source::Source;
use crate::tui::document::Document;
use crate::tui::host::{Host, Stored};
use crate::tui::keys::{Action, KEYS};
use crate::tui::open_request::{Draft, OpenRequest, StartScreen};
use crate::tui::request::{Departure, Request};
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, say};

#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
impl<H: Host> App<H> {
    /// What to come back to, with the draft if there is one. A text that was saved is newer than what ran before.
    pub fn link(&self) -> Option<Link> {
        let (mut link, document) = (self.link_to_the_run()?, self.workspace.document.as_ref()?);
        if !document.is_unsaved() {
            link.program = Program { settings: link.program.settings, ..document.saved().clone() };
        }
        Some(link)
    }

    /// At its step; or else to the text that cannot run yet, without its unsaved edits.
    fn link_to_the_run(&self) -> Option<Link> {
        let Workspace { document, session, manner: view_options } = &self.workspace;
        let document = document.as_ref()?;
        let (mut program, step, view_options) = match session {
            Some(Session { stepper, screen }) => {
                (stepper.program.clone(), stepper.destination(), screen.manner(stepper))
            }
            None => (document.saved().clone(), document.awaited_step.unwrap_or(0), *view_options),
        };
        // The run may have been let past its limit.
        let reached = session.as_ref().map_or(0, |it| it.stepper.step());
        program.settings.max_steps = program.settings.max_steps.max(reached);
        Some(Link { program, step, view_options, theme: self.theme })
    }

    /// To what is on the screen, which in the editor is the text as it has been typed.
    pub fn link_to_share(&self) -> Option<Link> {
        let (document, link) = (self.document_in_view()?, self.link_to_the_run()?);
        Some(if self.showing == Screen::Editor { Link { program: document.program(), ..link } } else { link })
    }

    pub fn has_a_link_to_share(&self) -> bool {
        self.document_in_view().is_some()
    }

    pub fn program_name(&self) -> Option<&str> {
        Some(self.workspace.document.as_ref()?.saved().short_name())
    }

    pub fn draft(&self) -> Option<Draft> {
        let document = self.workspace.document.as_ref().filter(|document| document.is_unsaved())?;
        Some(Draft { saved: document.saved().clone(), text: document.text()?.contents() })
    }

    /// Opens a program, after asking if the present text is unsaved.
    pub fn offer(&mut self, arrival: OpenRequest) {
        self.stop_moving();
        self.dialog = None;
        self.message = None;
        self.carry_out(Some(Request::Depart(Departure::Admit(Box::new(arrival)))));
    }

    /// Offers a text in the language that its name or its words tell, or else in the one that is on the screen.
    pub fn offer_text(&mut self, name: Option<&str>, text: &str, stored: Option<Stored>) {
        let nameless = Rc::new(Source::new("", text));
        let named = name.and_then(Language::of_file);
        let language = lang::identify(named, &nameless).unwrap_or_else(|_| self.language_in_view());
        let name = name.map_or_else(|| language.untitled(), str::to_owned);
        let program = Program { language, source: Rc::new(Source::new(&name, text)), settings: self.settings.clone() };
        let view_options = self.next_manner().adjusted_for(None, language.machines[0].model);
        let link = Link { program, step: 0, view_options, theme: self.theme };
        self.offer(OpenRequest { link, stored, draft: None, welcome: StartScreen::Stepper });
    }

    /// What quitting comes to where there is nothing to quit to. Text that the user chose to discard goes.
    pub fn stay(&mut self) {
        self.wish = None;
        if self.showing == Screen::Gallery {
            self.message = Some(say!("To leave mapsto, close this page."));
        }
        if self.workspace.is_unsaved() {
            self.take_up(Workspace { document: None, session: None, manner: self.workspace.next_manner() });
        }
        self.showing = Screen::Gallery;
    }

    /// As `m` does, wherever the keys are going.
    pub fn show_the_gallery(&mut self) {
        self.stop_moving();
        self.dialog = None;
        self.carry_out(Some(Request::ShowGallery));
    }

    pub fn copy_link(&mut self) {
        self.message = self.link_to_share().map(|link| match self.host.copy_link(&link) {
            Ok(()) => say!("Copied a link to this step{}.", self.left_out()),
            Err(why) => say!("{}.", Line::message(&why.to_string())),
        });
    }

    /// What to add to a message about a link that was shared.
    pub fn left_out(&self) -> &'static str {
        if self.hides_edits() { ", without your edits, which have not been run" } else { "" }
    }

    fn hides_edits(&self) -> bool {
        self.showing == Screen::Stepper && !self.workspace.runs_its_text()
    }

    /// Returns what to tell the user.
    pub(super) fn admit(&mut self, OpenRequest { link, stored, draft, welcome }: OpenRequest) -> Option<Line> {
        let Link { mut program, step, view_options, theme } = link;
        if theme != Theme::Auto {
            self.theme = theme;
        }
        let mut remark = None;
        let mut started = (welcome != StartScreen::Unrun).then(|| program.start());
        // An error with no place is in the options, which the editor could not mend.
        if let Some(Err(error)) = started.take_if(|run| run.as_ref().is_err_and(|error| error.span().is_none())) {
            remark = Some(say!("Opened without its options: {}.", Line::message(&error.message)));
            program.settings = Settings::default();
            started = Some(program.start());
        }
        let mut document = match draft {
            Some(draft) => Document::resumed(draft, stored),
            None => Document::new(program.clone(), stored),
        };
        document.runs_as(&program);
        let session = started.and_then(Result::ok).map(|run| Session::at(program, run, step, view_options));
        document.awaited_step = session.is_none().then_some(step);
        self.take_up(Workspace { document: Some(document), session, manner: view_options });
        if welcome == StartScreen::Editor {
            self.carry_out(Some(Request::Edit));
        }
        let edit = KEYS.key(Action::Edit);
        remark.or_else(|| {
            self.hides_edits().then(|| say!("Your unsaved edits to this program are kept: {} shows them.", edit))
        })
    }

    fn document_in_view(&self) -> Option<&Document> {
        self.workspace.document.as_ref().filter(|_| self.showing != Screen::Gallery)
    }

    fn language_in_view(&self) -> &'static Language {
        match self.document_in_view() {
            Some(document) => document.saved().language,
            None => self.gallery.language(),
        }
    }
}
