//! Turns the open program into a link and a draft (its unsaved text) that a host can store or share, and opens the
//! programs that a host brings in.

use std::rc::Rc;

use super::{ActiveScreen, App};
use crate::export::Theme;
use crate::lang::{self, LANGUAGES, Language, Program, Settings};
use crate::link::Link;
use crate::loading::{LanguageFinder, has_rules_extension};
use crate::source::Source;
use crate::tui::document::Document;
use crate::tui::host::{Host, StoredFile};
use crate::tui::keys::{Action, KEYS};
use crate::tui::open_request::{OpenRequest, StartScreen, UnsavedDraft};
use crate::tui::request::{LeaveAction, Request};
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, say};

#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
impl<H: Host> App<H> {
    /// Returns the link from which, with any draft, a reload restores the program. Saved text wins over what last ran.
    pub fn link(&self) -> Option<Link> {
        let mut link = self.link_to_the_run()?;
        let document = self.workspace.document.as_ref()?;
        if !document.is_unsaved() {
            link.program = Program { settings: link.program.settings, ..document.saved().clone() };
        }
        Some(link)
    }

    /// Returns a link to the run at its step. If nothing runs yet, the link has the text without its unsaved edits.
    fn link_to_the_run(&self) -> Option<Link> {
        let Workspace { document, session, view_options } = &self.workspace;
        let document = document.as_ref()?;
        let (mut program, step, view_options) = match session {
            Some(Session { stepper, screen }) => {
                (stepper.program.clone(), stepper.destination(), screen.view_options(stepper))
            }
            None => (document.saved().clone(), document.pending_step.unwrap_or(0), *view_options),
        };
        // The user may have continued the run past its step limit.
        let reached = session.as_ref().map_or(0, |it| it.stepper.step());
        program.settings.max_steps = program.settings.max_steps.max(reached);
        let overlay = session.as_ref().and_then(|it| it.screen.overlay_kind());
        Some(Link { program, step, view_options, overlay, theme: self.theme })
    }

    /// Returns a link to what is on the screen. In the editor, that is the text as it has been typed.
    pub fn link_to_share(&self) -> Option<Link> {
        let document = self.document_in_view()?;
        let link = self.link_to_the_run()?;
        Some(if self.active_screen == ActiveScreen::Editor {
            Link { program: document.program(), ..link }
        } else {
            link
        })
    }

    pub fn has_a_link_to_share(&self) -> bool {
        self.document_in_view().is_some()
    }

    pub fn program_name(&self) -> Option<&str> {
        Some(self.workspace.document.as_ref()?.saved().short_name())
    }

    pub fn draft(&self) -> Option<UnsavedDraft> {
        self.workspace.document.as_ref()?.draft()
    }

    /// Opens a program. If the current text is unsaved, asks the user first.
    pub fn request_open(&mut self, open_request: OpenRequest) {
        self.stop_moving();
        self.dialog = None;
        self.message = None;
        self.carry_out(Some(Request::ConfirmAndLeave(LeaveAction::OpenFromHost(Box::new(open_request)))));
    }

    /// Asks to open a text, in the language that its name or contents indicate, or else the one on the screen.
    pub fn request_open_text(&mut self, name: Option<&str>, text: &str, stored: Option<StoredFile>) {
        if name.is_some_and(has_rules_extension) {
            self.message = Some(say!("The page cannot open a rule file yet; `mapsto link` makes a link that has one."));
            return;
        }
        let language = self.language_of_text(name, text);
        let name = name.map_or_else(|| language.untitled(), str::to_owned);
        let program = Program { language, source: Rc::new(Source::new(&name, text)), settings: self.settings.clone() };
        let view_options = self.next_view_options().adjusted_for(None, language, language.machines[0].model);
        let link = Link { view_options, theme: self.theme, ..Link::to(program) };
        self.request_open(OpenRequest { link, stored, draft: None, start_screen: StartScreen::Stepper });
    }

    /// Goes to the gallery, for a host that cannot quit. Any text that the user chose to discard is dropped.
    pub fn quit_to_gallery(&mut self) {
        self.host_request = None;
        if self.active_screen == ActiveScreen::Gallery {
            self.message = Some(say!("To leave mapsto, close this page."));
        }
        if self.workspace.is_unsaved() {
            self.switch_workspace(Workspace {
                document: None,
                session: None,
                view_options: self.workspace.next_view_options(),
            });
        }
        self.active_screen = ActiveScreen::Gallery;
    }

    /// Shows the gallery as `m` does, whatever has the input focus.
    pub fn show_the_gallery(&mut self) {
        self.stop_moving();
        self.dialog = None;
        self.carry_out(Some(Request::ShowGallery));
    }

    pub fn copy_link(&mut self) {
        self.message = self.link_to_share().map(|link| match self.host.copy_link(&link) {
            Ok(()) => say!("Copied a link to this step{}.", self.omitted_edits_note()),
            Err(why) => say!("{}.", Line::message(&why.to_string())),
        });
    }

    /// Returns a clause for the message about a shared link, if the link leaves out edits that have not been run.
    pub fn omitted_edits_note(&self) -> &'static str {
        if self.has_unrun_edits() { ", without your edits, which have not been run" } else { "" }
    }

    fn has_unrun_edits(&self) -> bool {
        self.active_screen == ActiveScreen::Stepper && self.workspace.is_run_stale()
    }

    /// Opens a program that the host has brought in, and returns any message for the user.
    pub(super) fn open_from_host(
        &mut self,
        OpenRequest { link, stored, draft, start_screen }: OpenRequest,
    ) -> Option<Line> {
        let Link { mut program, step, view_options, overlay, theme } = link;
        if theme != Theme::Auto {
            self.theme = theme;
        }
        let mut remark = None;
        let mut started = (start_screen != StartScreen::EditorWithoutRunning).then(|| program.start());
        // An error with no span is in the options, which cannot be fixed in the editor.
        if let Some(Err(error)) = started.take_if(|run| run.as_ref().is_err_and(|error| error.span().is_none())) {
            remark = Some(say!("Opened without its options: {}.", Line::message(&error.message)));
            program.settings = Settings::default();
            started = Some(program.start());
        }
        let mut document = match draft {
            Some(draft) => Document::from_draft(draft, stored),
            None => Document::new(program.clone(), stored),
        };
        document.note_running(&program);
        let mut session = started.and_then(Result::ok).map(|run| Session::at(program, run, step, view_options));
        if let Some(session) = &mut session {
            session.screen.overlay_on_arrival = overlay;
        }
        document.pending_step = session.is_none().then_some(step);
        self.switch_workspace(Workspace { document: Some(document), session, view_options });
        match start_screen {
            StartScreen::Editor => self.carry_out(Some(Request::Edit)),
            StartScreen::Rules => self.carry_out(Some(Request::EditRules)),
            StartScreen::Stepper | StartScreen::EditorWithoutRunning => {}
        }
        let edit = KEYS.key_name(Action::Edit);
        remark.or_else(|| {
            self.has_unrun_edits().then(|| say!("Your unsaved edits to this program are kept: {} shows them.", edit))
        })
    }

    fn document_in_view(&self) -> Option<&Document> {
        self.workspace.document.as_ref().filter(|_| self.active_screen != ActiveScreen::Gallery)
    }

    /// Returns the language of a text. One from a rule file wins if it is on the screen and reads the text, since it may
    /// have come in a link, and is never recognised by its text.
    fn language_of_text(&self, name: Option<&str>, text: &str) -> &'static Language {
        let nameless = Rc::new(Source::new("", text));
        let in_view = self.language_in_view();
        let named = name.and_then(|name| {
            let source = Rc::new(Source::new(name, text));
            let has_its_extension = name.to_lowercase().ends_with(&format!(".{}", in_view.extension.to_lowercase()));
            match has_its_extension && !in_view.rule_files.is_empty() {
                true => Some(in_view),
                false => LanguageFinder::WITHOUT_FILES.of_program(&source).ok().flatten(),
            }
        });
        let reads_it = || !in_view.rule_files.is_empty() && (in_view.load)(&nameless, &self.settings).is_ok();
        lang::identify(named.or_else(|| reads_it().then_some(in_view)), &nameless).unwrap_or(in_view)
    }

    fn language_in_view(&self) -> &'static Language {
        match self.document_in_view() {
            Some(document) => document.saved().language,
            None => self.gallery.language().load().unwrap_or(LANGUAGES[0]),
        }
    }
}
