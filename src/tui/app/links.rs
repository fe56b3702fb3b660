//! Turns the open program into a link and a draft (its unsaved text) that a host can store or share, and opens the
//! programs that a host brings in.

use super::{ActiveScreen, App};
use crate::export::Theme;
use crate::lang::{Program, Settings};
use crate::link::{LONG_ADDRESS, Link};
use crate::source::with_commas;
use crate::tui::document::Document;
use crate::tui::host::Host;
use crate::tui::open_request::{OpenRequest, StartScreen, UnsavedDraft};
use crate::tui::request::{LeaveAction, Request};
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, TextKind, say};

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
        // Saving may have renamed the program or its language since the run began.
        let is_of_the_text = self.active_screen == ActiveScreen::Editor || !self.workspace.is_run_stale();
        let mut program = if is_of_the_text { document.program() } else { link.program.clone() };
        program.settings.max_steps = link.program.settings.max_steps;
        Some(Link { program, ..link })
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
        self.drop_pending_input();
        self.carry_out(Some(Request::ConfirmAndLeave(LeaveAction::OpenFromHost(Box::new(open_request)))));
    }

    /// Opens a program in place of the current one, whose unsaved text the host has kept.
    pub fn open_without_asking(&mut self, open_request: OpenRequest) {
        self.drop_pending_input();
        self.carry_out(Some(Request::Leave(LeaveAction::OpenFromHost(Box::new(open_request)))));
    }

    /// Goes to the gallery, for a host that cannot quit. Any text that the user chose to discard is dropped.
    pub fn quit_to_gallery(&mut self) {
        self.host_request = None;
        if self.draft().is_some() {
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
        self.drop_pending_input();
        self.carry_out(Some(Request::ShowGallery));
    }

    pub fn copy_link(&mut self) {
        let Some(page) = self.host.page_address() else {
            self.message = Some(say!("Only the web page has an address to copy; `mapsto link` makes one for it."));
            return;
        };
        self.read_edited_rules();
        let Some(link) = self.link_to_share() else { return };
        let address = link.address_on_page(&page);
        self.host.copy_text(&address);
        let copied = say!("Copied a link to this step{}.", self.omitted_edits_note());
        self.message = Some(match why_a_link_may_fail(&address) {
            Some(why) => say!("{} {} Save as a page instead.", copied, Line::new(TextKind::Bad, why)),
            None => copied,
        });
    }

    /// Reads any edits to the rules, so that a link from the editor has them.
    pub fn read_edited_rules(&mut self) {
        if let Some(document) = &mut self.workspace.document {
            // The editor shows any fault.
            document.read_rules(&self.host).ok();
        }
    }

    /// Returns a clause for the message about a shared link, if the link leaves out edits that have not been run.
    pub fn omitted_edits_note(&self) -> &'static str {
        let has_faulty_rules = self.document_in_view().is_some_and(|it| it.rules().first_error().is_some());
        match self.active_screen {
            ActiveScreen::Stepper if self.workspace.is_run_stale() => ", without your edits, which have not been run",
            ActiveScreen::Editor if has_faulty_rules => ", with the rules as they were before they had a fault",
            ActiveScreen::Stepper | ActiveScreen::Editor | ActiveScreen::Gallery => "",
        }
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
        let mut started = start_screen.starts_the_run().then(|| program.start());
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
        if start_screen.starts_the_run() {
            // The editor shows any fault in a draft's rules.
            document.read_rules(&self.host).ok();
        }
        document.note_running(&program);
        let mut session = started.and_then(Result::ok).map(|run| Session::at(program, run, step, view_options));
        if let Some(session) = &mut session {
            session.screen.overlay_on_arrival = overlay;
        }
        document.pending_step = session.is_none().then_some(step);
        self.switch_workspace(Workspace { document: Some(document), session, view_options });
        match start_screen {
            StartScreen::Editor => self.carry_out(Some(Request::Edit)),
            StartScreen::Rules | StartScreen::RulesWithoutRunning => self.carry_out(Some(Request::EditRules)),
            StartScreen::Stepper | StartScreen::EditorWithoutRunning => {}
        }
        remark
    }

    /// Forgets the move, the question and the keys that were meant for the screen that is about to go.
    pub(super) fn drop_pending_input(&mut self) {
        self.stop_moving();
        self.typed_ahead.clear();
        self.dialog = None;
        self.message = None;
    }

    pub(super) fn document_in_view(&self) -> Option<&Document> {
        self.workspace.document.as_ref().filter(|_| self.active_screen != ActiveScreen::Gallery)
    }
}

/// Returns a warning if a link is unlikely to open for the people that it is sent to.
fn why_a_link_may_fail(address: &str) -> Option<String> {
    if !address.starts_with("http://") && !address.starts_with("https://") {
        return Some("This page is not on a site, so the link opens only on this computer.".to_owned());
    }
    let length = with_commas(address.len());
    (address.len() > LONG_ADDRESS)
        .then(|| format!("It has {length} characters, and mail or a course site may cut it short."))
}
