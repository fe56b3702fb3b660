//! The whole state of the interface, and the routing of events to the part that has the keyboard.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::dialog::{Departure, Dialog};
use super::document::Document;
use super::draw::{self, Regions};
use super::gallery::Gallery;
use super::keys::Key;
use super::overlay::Overlay;
use super::session::Session;
use crate::export::Theme;
use crate::files::Stored;
use crate::lang::{Program, Settings};
use crate::machine::Run;
use crate::view::{Line, Notation, say};

pub struct App {
    pub(super) screen: Screen,
    pub(super) session: Option<Session>,
    pub(super) document: Option<Document>,
    pub(super) gallery: Gallery,
    pub(super) overlay: Option<Overlay>,
    pub(super) dialog: Option<Dialog>,
    /// Stands in place of the hints until the next key.
    pub(super) message: Option<Line>,
    /// The digits typed so far, as in `50l`.
    pub(super) count: Option<u64>,
    pub(super) notation: Notation,
    pub(super) theme: Theme,
    /// For programs opened from the gallery.
    pub(super) settings: Settings,
    /// Where things were when they were last drawn, for the mouse.
    pub(super) regions: Regions,
    pub(super) request: Option<Request>,
    /// Keys, pastes and clicks that came during a long move, and apply once it has arrived.
    pub(super) typed_ahead: VecDeque<Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Screen {
    Gallery,
    Stepper,
    Editor,
}

/// What the terminal is asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Quit,
    Suspend,
    Repaint,
}

/// Work is done in slices this long, with a look at the keyboard between them.
const SLICE: Duration = Duration::from_millis(25);

impl App {
    pub fn new(notation: Notation, theme: Theme, settings: Settings) -> Self {
        Self {
            screen: Screen::Gallery,
            session: None,
            document: None,
            gallery: Gallery::new(),
            overlay: None,
            dialog: None,
            message: None,
            count: None,
            notation,
            theme,
            settings,
            regions: Regions::default(),
            request: None,
            typed_ahead: VecDeque::new(),
        }
    }

    pub fn open(&mut self, program: Program, run: Box<dyn Run>, stored: Option<Stored>, step: u64) {
        self.document = Some(Document::new(program.clone(), stored));
        self.session = Some(Session::new(program, run, step));
        (self.screen, self.overlay) = (Screen::Stepper, None);
    }

    /// Opens the editor at a file's syntax error. The stepper follows, at `step`, once that is mended.
    pub fn open_to_mend(&mut self, program: Program, stored: Stored, step: u64, hint: Option<String>) {
        let mut document = Document::new(program, Some(stored));
        document.awaited_step = Some(step);
        self.document = Some(document);
        self.session = None;
        self.message = hint.map(|hint| Line::message(&format!("Hint: {hint}.")));
        self.edit();
    }

    /// Runs a changed program in place of the present one, from the same step where it has that many.
    pub(super) fn rerun(&mut self, program: Program) -> Result<(), Line> {
        let run = program.start().map_err(|error| Line::message(&error.summary(&program.source)))?;
        let awaited_step = self.document.as_mut().and_then(|document| {
            document.runs_as(&program);
            document.awaited_step.take()
        });
        if awaited_step.is_some() && self.screen == Screen::Editor {
            self.screen = Screen::Stepper;
        }
        self.session = Some(match self.session.take() {
            Some(session) => session.replaced(program, run),
            None => Session::new(program, run, awaited_step.unwrap_or(0)),
        });
        self.overlay = self.overlay.take().and_then(Overlay::for_another_run);
        Ok(())
    }

    pub(super) fn handle(&mut self, event: Event) {
        match &event {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => {}
            Event::Key(_) | Event::Mouse(_) | Event::Paste(_) if self.is_behind() => self.type_ahead(event),
            _ => self.apply(event),
        }
    }

    pub(super) fn apply(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.press(key),
            Event::Mouse(mouse) if self.dialog.is_none() => self.mouse(mouse),
            Event::Paste(text) => match (&mut self.dialog, &mut self.document) {
                (Some(dialog), _) => dialog.paste(&text),
                (None, Some(document)) if self.screen == Screen::Editor => document.editor().insert(&text),
                _ => self.message = Some(say!("To paste a program, press e first.")),
            },
            _ => {}
        }
    }

    fn press(&mut self, event: KeyEvent) {
        let key = Key::from(event);
        self.message = None;
        match (self.dialog.take(), self.screen, key) {
            (dialog, Screen::Gallery | Screen::Stepper, Key::Ctrl('z')) => {
                (self.dialog, self.request) = (dialog, Some(Request::Suspend))
            }
            (dialog, _, Key::Ctrl('l')) => (self.dialog, self.request) = (dialog, Some(Request::Repaint)),
            (Some(dialog), ..) => self.answer(dialog, key),
            (None, _, Key::Ctrl('c')) => self.depart(Departure::Quit),
            (None, _, Key::Ctrl('s')) => self.save(None),
            (None, Screen::Editor, _) => self.press_in_editor(event),
            (None, Screen::Gallery, _) => self.press_in_gallery(key),
            (None, Screen::Stepper, _) => self.press_in_stepper(key),
        }
    }

    pub(super) fn is_typing(&self) -> bool {
        self.screen == Screen::Editor || self.dialog.is_some()
    }

    /// Whether there is more to do before the next event.
    pub(super) fn is_busy(&self) -> bool {
        self.can_catch_up() || self.session.as_ref().is_some_and(Session::has_work)
    }

    /// Does a slice of whatever is waiting: a move, keys typed during it, or exploring the run ahead.
    pub(super) fn work(&mut self) {
        let deadline = Instant::now() + SLICE;
        if self.can_catch_up() {
            // Typing goes on, but any other key may rely on what the last one drew.
            loop {
                let was_typing = self.is_typing();
                self.catch_up();
                if !(was_typing && self.is_typing() && self.can_catch_up() && Instant::now() < deadline) {
                    return;
                }
            }
        }
        while !self.can_catch_up()
            && Instant::now() < deadline
            && let Some(session) = self.session.as_mut().filter(|session| session.has_work())
        {
            self.message = session.work().or(self.message.take());
        }
    }

    fn can_catch_up(&self) -> bool {
        !self.typed_ahead.is_empty() && !self.is_held_by_a_move() && self.request.is_none()
    }

    /// Lets time pass: plays on, and looks at the file. Returns whether the screen has changed.
    pub(super) fn tick(&mut self, now: Instant) -> bool {
        let has_played = self.session.as_mut().is_some_and(|session| session.play_on(now));
        self.follow_file() || has_played
    }

    /// The screen as it stands once `keys` have been pressed and all work is done.
    pub fn picture(&mut self, keys: &str, columns: u16, rows: u16) -> Result<Vec<Line>> {
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        for key in Key::script(keys)? {
            self.settle(&mut buffer);
            self.press(key);
        }
        Ok(self.settle(&mut buffer))
    }

    fn settle(&mut self, buffer: &mut Buffer) -> Vec<Line> {
        loop {
            while self.is_busy() && !self.can_catch_up() {
                self.work();
            }
            // Drawing tells the timeline its width, which may give it marks to look for.
            let canvas = draw::draw(self, buffer);
            if !self.is_busy() {
                return canvas.lines();
            }
            self.work();
        }
    }

    /// Moves to a step, or to the last if there are fewer, and returns that state.
    pub fn seek(&mut self, step: u64) -> Option<crate::machine::Instant> {
        let session = self.session.as_mut()?;
        session.go_to(step);
        Some(session.now())
    }
}
