//! Defines [`App`], the top of the interface, which a host drives. It passes each event to the component that has the
//! keyboard, carries out the request that comes back, and draws the active screen.

mod click;
mod commands;
mod editing;
mod exports;
mod guided_run;
#[cfg_attr(not(feature = "web-host"), allow(dead_code, unused_imports))]
pub mod hosted;
mod links;
mod pointer;
mod requests;
mod waiting;

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};

use self::click::FirstClick;
use crate::export::Theme;
use crate::lang::{Program, Settings};
use crate::machine::Run;
use crate::stepper::ViewOptions;
use crate::tui::dialog::Dialog;
use crate::tui::document::Document;
use crate::tui::draw::{Canvas, Viewport};
use crate::tui::event::{Event, Key, KeyPress};
use crate::tui::exporting::Export;
use crate::tui::footer::Footer;
use crate::tui::guide::Guide;
use crate::tui::host::{Host, StoredFile};
use crate::tui::keys::{Action, GLOBAL_KEYS, GlobalAction, KEYS};
use crate::tui::notices;
use crate::tui::request::{LeaveAction, Request};
use crate::tui::screens::{EditorScreen, HomeScreen};
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, Notation, Presentation, TextKind, say};

/// The least time between plots of a run that is still growing. Plotting replays parts of the run, which slows it.
const REPLOT_INTERVAL: Duration = Duration::from_millis(250);

pub struct App<H: Host> {
    pub host: H,
    /// What the host is asked to do next. The host clears it.
    pub host_request: Option<HostRequest>,
    pub programs_opened: u64,
    viewport: Viewport,
    theme: Theme,
    /// The settings for programs that are opened from the gallery.
    settings: Settings,
    /// The view that the user last chose before the current program was opened.
    chosen_view: Presentation,
    pub(super) workspace: Workspace,
    active_screen: ActiveScreen,
    gallery: HomeScreen,
    editor: EditorScreen,
    dialog: Option<Dialog>,
    export: Option<Export>,
    guide: Option<Guide>,
    /// A message that is shown in place of the hints until the next key.
    message: Option<Line>,
    /// Events that arrived during a long move or an export, and are applied when it ends.
    typed_ahead: VecDeque<Event>,
    first_click: Option<FirstClick>,
    /// When to plot the timeline again, by the host's clock.
    next_plot: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostRequest {
    Quit,
    Suspend,
    Repaint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ActiveScreen {
    /// The start screen, the gallery, or any other page of the [`HomeScreen`].
    Gallery,
    Stepper,
    Editor,
}

/// The methods that a host calls.
impl<H: Host> App<H> {
    /// Starts at the start screen, in a window of no size.
    pub fn new(host: H, notation: Notation, theme: Theme, settings: Settings, view_options: ViewOptions) -> Self {
        Self {
            host,
            host_request: None,
            programs_opened: 0,
            viewport: Viewport::new(Size::ZERO, notation),
            theme,
            settings,
            chosen_view: view_options.presentation,
            workspace: Workspace { document: None, session: None, view_options },
            active_screen: ActiveScreen::Gallery,
            gallery: HomeScreen::new(),
            editor: EditorScreen::default(),
            dialog: None,
            export: None,
            guide: None,
            message: None,
            typed_ahead: VecDeque::new(),
            first_click: None,
            next_plot: Duration::ZERO,
        }
    }

    /// Sets the user's chosen view, for when the first program opens in another, such as an example's own view.
    pub fn with_chosen_view(self, chosen_view: Presentation) -> Self {
        Self { chosen_view, ..self }
    }

    pub fn open(&mut self, program: Program, run: Box<dyn Run>, stored: Option<StoredFile>, step: u64) {
        self.switch_workspace(Workspace::running(program, run, stored, step, self.workspace.next_view_options()));
    }

    /// Opens the editor at a file's syntax error. Once the error is fixed, the stepper opens at `step`.
    pub fn open_at_syntax_error(&mut self, program: Program, stored: StoredFile, step: u64, hint: Option<String>) {
        let mut document = Document::new(program, Some(stored));
        document.pending_step = Some(step);
        self.switch_workspace(Workspace {
            document: Some(document),
            session: None,
            view_options: self.workspace.next_view_options(),
        });
        self.message = hint.map(|hint| Line::message(&format!("Hint: {hint}.")));
    }

    /// Sets the window's size, and returns whether it has changed.
    pub fn resize(&mut self, size: Size) -> bool {
        let is_new = size != self.viewport.area.as_size();
        if is_new {
            self.viewport = Viewport { kind: self.viewport.kind, ..Viewport::new(size, self.viewport.notation) };
            self.settle();
        }
        is_new
    }

    pub fn handle(&mut self, event: Event) {
        if self.typed_ahead.is_empty() && !self.must_queue_events() {
            self.apply(event);
        } else {
            self.queue_or_interrupt(event);
        }
    }

    pub fn is_typing(&self) -> bool {
        let is_searching = self.active_screen == ActiveScreen::Gallery && self.gallery.is_typing();
        self.active_screen == ActiveScreen::Editor || self.dialog.is_some() || is_searching
    }

    /// Whether there is more to do before the next event.
    pub fn is_busy(&self) -> bool {
        self.can_apply_queued_event()
            || self.export.is_some()
            || self.workspace.session.as_ref().is_some_and(|it| it.screen.has_work(&it.stepper))
    }

    /// Does one time slice of pending work: an export, queued events, a move, or exploring the run ahead.
    pub fn work(&mut self) {
        if !self.is_busy() {
            return;
        }
        let deadline = self.host.now() + self.host.time_slice();
        while self.host_request.is_none() && self.host.now() < deadline {
            if self.export.is_some() {
                self.continue_export();
            } else if self.can_apply_queued_event() {
                self.apply_queued_event();
            } else if let Some(Session { stepper, screen }) = &mut self.workspace.session
                && screen.has_work(stepper)
            {
                let was_moving = stepper.is_moving();
                self.message = screen.work(stepper).or(self.message.take());
                if was_moving && !stepper.is_moving() {
                    self.settle();
                }
            } else {
                break;
            }
        }
        if !self.is_busy() || self.host.now() >= self.next_plot {
            self.settle();
            self.next_plot = self.host.now() + REPLOT_INTERVAL;
        }
    }

    /// Advances playback, updates the rescue copies, checks edited rules and reloads a changed file. Returns whether the
    /// screen has changed.
    pub fn tick(&mut self) -> bool {
        // The run must not change while it is being exported.
        if self.export.is_some() {
            return false;
        }
        let now = self.host.now();
        let has_played =
            self.workspace.session.as_mut().is_some_and(|it| it.screen.take_due_steps(&mut it.stepper, now));
        self.update_rescue_copies();
        let has_read_rules = self.workspace.document.as_mut().is_some_and(|it| it.read_rules_after_a_pause(&self.host));
        let has_changed = self.reload_if_changed() || has_read_rules || has_played;
        if has_changed {
            self.settle();
        }
        has_changed
    }

    /// Returns when [`App::tick`] will next have a step to play, by the host's clock.
    pub fn next_step_due(&self) -> Option<Duration> {
        self.workspace.session.as_ref()?.screen.next_step_due()
    }

    pub fn update_rescue_copies(&mut self) {
        if let Some(document) = &mut self.workspace.document {
            document.update_rescue_copies(&mut self.host);
        }
    }

    /// Draws the screen into `buffer` in the theme's colours, and returns the cursor's position.
    pub fn paint(&self, buffer: &mut Buffer) -> Option<Position> {
        self.draw(buffer).apply_theme(self.theme)
    }

    /// Presses `keys` in a window of the given size, finishes all work, and returns the screen's lines.
    pub fn render_after_keys(&mut self, keys: &str, columns: u16, rows: u16) -> Result<Vec<Line>> {
        self.resize(Size::new(columns, rows));
        for key in Key::parse_script(keys)? {
            self.finish_work();
            self.apply(Event::Key(key.into()));
        }
        self.finish_work();
        if let Some(document) = self.workspace.document.as_mut().filter(|it| it.rules().have_changed_since_read()) {
            // The end of the keys is a pause in typing. The editor shows any fault.
            document.read_rules(&self.host).ok();
        }
        Ok(self.lines())
    }
}

/// Event handling and drawing.
impl<H: Host> App<H> {
    fn apply(&mut self, event: Event) {
        let request = match event {
            Event::Key(press) => self.press(press),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.handle_paste(&text),
        };
        self.carry_out(request);
    }

    /// Performs a request and every request that follows from it, and then settles the screen.
    pub(super) fn carry_out(&mut self, mut request: Option<Request>) {
        let awaited_syntax_fix = self.workspace.awaits_syntax_fix();
        while let Some(next) = request {
            request = self.perform(next);
        }
        self.leave_editor_if_fixed(awaited_syntax_fix);
        self.settle();
    }

    fn press(&mut self, press: KeyPress) -> Option<Request> {
        self.message = None;
        self.first_click = None;
        let global = GLOBAL_KEYS.action(press.key);
        match global {
            Some(GlobalAction::Suspend) if self.active_screen != ActiveScreen::Editor => {
                self.host_request = Some(HostRequest::Suspend)
            }
            Some(GlobalAction::Repaint) => self.host_request = Some(HostRequest::Repaint),
            _ if self.dialog.is_some() => {
                return self.dialog.take()?.press(press, self.workspace.session.as_ref().map(|it| &it.stepper));
            }
            Some(GlobalAction::Quit) => return Some(Request::ConfirmAndLeave(LeaveAction::Quit)),
            Some(GlobalAction::Save) => return Some(Request::Save { then: None }),
            Some(GlobalAction::Suspend) | None => {
                self.show_key_to_guide(press.key);
                let Workspace { document, session, .. } = &mut self.workspace;
                return match self.active_screen {
                    ActiveScreen::Gallery => self.gallery.press(press, session.is_some()),
                    ActiveScreen::Editor => self.editor.press(press, document.as_mut()?.edit()),
                    ActiveScreen::Stepper => {
                        let Session { stepper, screen } = session.as_mut()?;
                        screen.press(press.key, stepper, self.host.now())
                    }
                };
            }
        }
        None
    }

    fn handle_paste(&mut self, text: &str) -> Option<Request> {
        match (&mut self.dialog, self.active_screen) {
            (Some(dialog), _) => dialog.paste(text),
            (None, ActiveScreen::Editor) => self.workspace.document.as_mut()?.edit().insert(text),
            (None, ActiveScreen::Gallery) if self.gallery.is_typing() => self.gallery.paste(text),
            (None, _) => {
                return Some(Request::ShowMessage(say!(
                    "To paste a program, press {} first.",
                    KEYS.key_name(Action::Edit)
                )));
            }
        }
        None
    }

    /// Brings the active screen's selection and scrolling in line with the run and the window.
    fn settle(&mut self) {
        self.update_guide();
        let stepper_viewport = self.stepper_viewport();
        match (self.active_screen, &mut self.workspace) {
            (ActiveScreen::Stepper, Workspace { session: Some(it), .. }) => {
                it.screen.settle(&mut it.stepper, stepper_viewport)
            }
            (ActiveScreen::Editor, Workspace { document: Some(document), .. }) if self.viewport.is_large_enough() => {
                self.editor.settle(document, self.viewport);
            }
            _ => {}
        }
    }

    /// Returns to the open run, or to the gallery if there is none.
    fn show_run_or_gallery(&mut self) {
        self.active_screen =
            if self.workspace.session.is_some() { ActiveScreen::Stepper } else { ActiveScreen::Gallery };
    }

    fn finish_work(&mut self) {
        while self.is_busy() && self.host_request.is_none() {
            self.work();
        }
    }

    pub(super) fn draw<'a>(&self, buffer: &'a mut Buffer) -> Canvas<'a> {
        let Workspace { document, session, .. } = &self.workspace;
        let screen = |canvas: &mut Canvas| match (self.active_screen, document, session) {
            (ActiveScreen::Editor, Some(document), _) => self.editor.draw(canvas, document, self.viewport),
            (ActiveScreen::Stepper, Some(document), Some(it)) => {
                let title = self.workspace.title_of_run(document, &it.stepper.program);
                it.screen.draw(canvas, &it.stepper, title, self.stepper_viewport());
                if let Some(panel) = self.guide_panel() {
                    panel.draw(canvas);
                }
            }
            _ => self.gallery.draw(canvas, self.viewport.area),
        };
        let mut canvas = Canvas::new(buffer, self.viewport.notation);
        self.footer().draw_under(screen, &mut canvas, self.viewport);
        canvas
    }

    #[cfg(test)]
    pub(super) fn area(&self) -> ratatui::layout::Rect {
        self.viewport.area
    }

    fn lines(&self) -> Vec<Line> {
        self.draw(&mut Buffer::empty(self.viewport.area)).lines()
    }

    fn footer(&self) -> Footer<'_> {
        let Workspace { document, session, .. } = &self.workspace;
        let with_hints = |hints| Footer { notice: None, dialog: None, count: None, hints };
        let screen_footer = match (self.active_screen, session) {
            (ActiveScreen::Editor, _) => with_hints(self.editor.hints(self.next_file_to_offer())),
            (ActiveScreen::Stepper, Some(it)) => it.screen.footer(&it.stepper),
            _ => with_hints(self.gallery.hints(session.is_some())),
        };
        let reload_error =
            document.as_ref().and_then(|document| document.reload_error.clone()).map(|line| line.styled(TextKind::Bad));
        let exporting = self.export.as_ref().map(|export| notices::with_interrupt_hint(export.progress_message()));
        let dialog = self.dialog.as_ref().filter(|_| !self.host.has_own_controls());
        let notice = match dialog {
            Some(dialog) => {
                session.as_ref().and_then(|it| dialog.help_line(&it.stepper)).or_else(|| self.message.clone())
            }
            None => exporting
                .or(screen_footer.notice)
                .or_else(|| self.message.clone())
                .or(reload_error)
                .or_else(|| self.guide_message()),
        };
        Footer { notice, dialog, ..screen_footer }
    }
}
