//! The compositor. It gives each event to the component that has the keyboard, and does what that asks for.

#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
mod controls;
mod links;
mod pointer;
mod requests;
mod waiting;

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};

use self::pointer::FirstClick;
use crate::export::Theme;
use crate::lang::{Program, Settings};
use crate::machine::Run;
use crate::stepper::ViewOptions;
use crate::tui::dialog::Dialog;
use crate::tui::document::Document;
use crate::tui::draw::{Canvas, Viewport};
use crate::tui::event::{Event, Key, Press};
use crate::tui::exporting::Export;
use crate::tui::footer::Footer;
use crate::tui::host::{Host, Stored};
use crate::tui::keys::{Action, GLOBAL_KEYS, Global, KEYS};
use crate::tui::notices;
use crate::tui::request::{Departure, Request};
use crate::tui::screens::{EditorScreen, Gallery};
use crate::tui::workspace::{Session, Workspace};
use crate::view::{Line, Notation, Presentation, TextKind, say};

/// To plot a run that is still growing replays parts of it, which takes time from the growing.
const BETWEEN_PLOTS: Duration = Duration::from_millis(250);

pub struct App<H: Host> {
    pub host: H,
    /// What the host is asked to do.
    pub wish: Option<Wish>,
    /// How many programs have been opened.
    pub openings: u64,
    viewport: Viewport,
    theme: Theme,
    /// For programs opened from the gallery.
    settings: Settings,
    /// The view that the user last asked for before the present program was opened.
    chosen_view: Presentation,
    pub(super) workspace: Workspace,
    showing: Screen,
    gallery: Gallery,
    editor: EditorScreen,
    dialog: Option<Dialog>,
    export: Option<Export>,
    /// Stands in place of the hints until the next key.
    message: Option<Line>,
    /// Keys, pastes and clicks that came during a long move, and apply once it has arrived.
    typed_ahead: VecDeque<Event>,
    first_click: Option<FirstClick>,
    /// By the host's clock.
    next_plot: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wish {
    Quit,
    Suspend,
    Repaint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Screen {
    Gallery,
    Stepper,
    Editor,
}

/// What a host calls.
impl<H: Host> App<H> {
    /// Starts at the gallery, in a window of no size.
    pub fn new(host: H, notation: Notation, theme: Theme, settings: Settings, manner: ViewOptions) -> Self {
        Self {
            host,
            wish: None,
            openings: 0,
            viewport: Viewport::new(Size::ZERO, notation),
            theme,
            settings,
            chosen_view: manner.presentation,
            workspace: Workspace { document: None, session: None, manner },
            showing: Screen::Gallery,
            gallery: Gallery::new(),
            editor: EditorScreen::default(),
            dialog: None,
            export: None,
            message: None,
            typed_ahead: VecDeque::new(),
            first_click: None,
            next_plot: Duration::ZERO,
        }
    }

    /// For when the first program is to open in a view that the user did not ask for, such as an example's own.
    pub fn with_chosen_view(self, chosen_view: Presentation) -> Self {
        Self { chosen_view, ..self }
    }

    pub fn open(&mut self, program: Program, run: Box<dyn Run>, stored: Option<Stored>, step: u64) {
        self.take_up(Workspace::running(program, run, stored, step, self.workspace.next_manner()));
    }

    /// Opens the editor at a file's syntax error. The stepper follows, at `step`, once that is mended.
    pub fn open_to_mend(&mut self, program: Program, stored: Stored, step: u64, hint: Option<String>) {
        let mut document = Document::new(program, Some(stored));
        document.awaited_step = Some(step);
        self.take_up(Workspace { document: Some(document), session: None, manner: self.workspace.next_manner() });
        self.message = hint.map(|hint| Line::message(&format!("Hint: {hint}.")));
    }

    /// Returns whether that is another size than before.
    pub fn resize(&mut self, size: Size) -> bool {
        let is_new = size != self.viewport.area.as_size();
        if is_new {
            self.viewport = Viewport::new(size, self.viewport.notation);
            self.settle();
        }
        is_new
    }

    pub fn handle(&mut self, event: Event) {
        if self.typed_ahead.is_empty() && !self.is_held_by_a_move() {
            self.apply(event);
        } else {
            self.type_ahead(event);
        }
    }

    pub fn is_typing(&self) -> bool {
        self.showing == Screen::Editor || self.dialog.is_some()
    }

    /// Whether there is more to do before the next event.
    pub fn is_busy(&self) -> bool {
        self.can_catch_up()
            || self.export.is_some()
            || self.workspace.session.as_ref().is_some_and(|it| it.screen.has_work(&it.stepper))
    }

    /// Does a slice of whatever is waiting: keys typed during a move, the move, or exploring the run ahead.
    pub fn work(&mut self) {
        if !self.is_busy() {
            return;
        }
        let deadline = self.host.now() + self.host.slice();
        while self.wish.is_none() && self.host.now() < deadline {
            if self.export.is_some() {
                self.go_on_exporting();
            } else if self.can_catch_up() {
                self.catch_up();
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
            self.next_plot = self.host.now() + BETWEEN_PLOTS;
        }
    }

    /// Lets time pass: plays on, and looks at the file. Returns whether the screen has changed.
    pub fn tick(&mut self) -> bool {
        // An export is of the run as it was when it began.
        if self.export.is_some() {
            return false;
        }
        let now = self.host.now();
        let has_played = self.workspace.session.as_mut().is_some_and(|it| it.screen.play_on(&mut it.stepper, now));
        self.update_rescue_copy();
        let has_changed = self.follow_file() || has_played;
        if has_changed {
            self.settle();
        }
        has_changed
    }

    /// When [`App::tick`] has a step to play, by the host's clock.
    pub fn next_step_due(&self) -> Option<Duration> {
        self.workspace.session.as_ref()?.screen.next_step_due()
    }

    pub fn update_rescue_copy(&mut self) {
        if let Some(document) = &mut self.workspace.document {
            document.update_rescue_copy(&mut self.host);
        }
    }

    /// Returns where the cursor belongs.
    pub fn paint(&self, buffer: &mut Buffer) -> Option<Position> {
        self.draw(buffer).paint(self.theme)
    }

    /// The screen as it stands once `keys` have been pressed and all work is done.
    pub fn picture(&mut self, keys: &str, columns: u16, rows: u16) -> Result<Vec<Line>> {
        self.resize(Size::new(columns, rows));
        for key in Key::script(keys)? {
            self.finish_work();
            self.apply(Event::Key(key.into()));
        }
        self.finish_work();
        Ok(self.lines())
    }
}

/// Events, and drawing.
impl<H: Host> App<H> {
    fn apply(&mut self, event: Event) {
        let request = match event {
            Event::Key(press) => self.press(press),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.take_paste(&text),
        };
        self.carry_out(request);
    }

    /// And whatever that leads to.
    fn carry_out(&mut self, mut request: Option<Request>) {
        let was_being_mended = self.workspace.is_being_mended();
        while let Some(next) = request {
            request = self.perform(next);
        }
        self.leave_editor_if_mended(was_being_mended);
        self.settle();
    }

    fn press(&mut self, press: Press) -> Option<Request> {
        self.message = None;
        self.first_click = None;
        let global = GLOBAL_KEYS.action(press.key);
        match global {
            Some(Global::Suspend) if self.showing != Screen::Editor => self.wish = Some(Wish::Suspend),
            Some(Global::Repaint) => self.wish = Some(Wish::Repaint),
            _ if self.dialog.is_some() => return self.dialog.take()?.press(press),
            Some(Global::Quit) => return Some(Request::Depart(Departure::Quit)),
            Some(Global::Save) => return Some(Request::Save { then: None }),
            Some(Global::Suspend) | None => {
                let Workspace { document, session, .. } = &mut self.workspace;
                return match self.showing {
                    Screen::Gallery => self.gallery.press(press.key),
                    Screen::Editor => self.editor.press(press, document.as_mut()?.edit()),
                    Screen::Stepper => {
                        let Session { stepper, screen } = session.as_mut()?;
                        screen.press(press.key, stepper, self.host.now())
                    }
                };
            }
        }
        None
    }

    fn take_paste(&mut self, text: &str) -> Option<Request> {
        match (&mut self.dialog, self.showing) {
            (Some(dialog), _) => dialog.paste(text),
            (None, Screen::Editor) => self.workspace.document.as_mut()?.edit().insert(text),
            (None, _) => {
                return Some(Request::Say(say!("To paste a program, press {} first.", KEYS.key(Action::Edit))));
            }
        }
        None
    }

    fn settle(&mut self) {
        match (self.showing, &mut self.workspace) {
            (Screen::Stepper, Workspace { session: Some(it), .. }) => it.screen.settle(&mut it.stepper, self.viewport),
            (Screen::Editor, Workspace { document: Some(document), .. }) if self.viewport.is_large_enough() => {
                self.editor.settle(document, self.viewport);
            }
            _ => {}
        }
    }

    fn finish_work(&mut self) {
        while self.is_busy() && self.wish.is_none() {
            self.work();
        }
    }

    pub(super) fn draw<'a>(&self, buffer: &'a mut Buffer) -> Canvas<'a> {
        let Workspace { document, session, .. } = &self.workspace;
        let screen = |canvas: &mut Canvas| match (self.showing, document, session) {
            (Screen::Editor, Some(document), _) => self.editor.draw(canvas, document, self.viewport),
            (Screen::Stepper, Some(document), Some(it)) => {
                it.screen.draw(canvas, &it.stepper, document.title(), self.viewport)
            }
            _ => self.gallery.draw(canvas, self.viewport.area),
        };
        let mut canvas = Canvas::new(buffer, self.viewport.notation);
        self.footer().draw_under(screen, &mut canvas, self.viewport);
        canvas
    }

    fn lines(&self) -> Vec<Line> {
        self.draw(&mut Buffer::empty(self.viewport.area)).lines()
    }

    fn footer(&self) -> Footer<'_> {
        let Workspace { document, session, .. } = &self.workspace;
        let just = |hints| Footer { notice: None, dialog: None, count: None, hints };
        let own = match (self.showing, session) {
            (Screen::Editor, _) => just(self.editor.hints()),
            (Screen::Stepper, Some(it)) => it.screen.footer(&it.stepper),
            _ => just(self.gallery.hints(session.is_some())),
        };
        let trouble =
            document.as_ref().and_then(|document| document.trouble.clone()).map(|line| line.styled(TextKind::Bad));
        let exporting = self.export.as_ref().map(|export| notices::interruptible(export.headway()));
        let notice = match &self.dialog {
            Some(dialog) => dialog.aid().or_else(|| self.message.clone()),
            None => exporting.or(own.notice).or_else(|| self.message.clone()).or(trouble),
        };
        Footer { notice, dialog: self.dialog.as_ref(), ..own }
    }
}
