//! The compositor. It gives each event to the component that has the keyboard, and does what that asks for.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};

use super::command::Command;
use super::dialog::Dialog;
use super::document::Document;
use super::draw::{Canvas, Viewport};
use super::event::{Event, Key, Mouse, MouseAction, Press};
use super::exporting::{Export, format_of};
use super::footer::Footer;
use super::host::{Host, Stored, typed_path};
use super::keys::{Action, GLOBAL_KEYS, Global, KEYS, Overlaid};
use super::notices;
use super::request::{Departure, Purpose, Question, Request, Writing};
use super::screens::{EditorScreen, Gallery};
use super::typed_ahead::{Forecast, Urgency, may_be_urgent};
use super::workspace::{Session, Workspace};
use crate::export::{Format, Output, Theme, svg, write_diagram};
use crate::lang::{Program, Setting, Settings};
use crate::machine::Run;
use crate::stepper::{Manner, Marks};
use crate::view::{Ink, Line, Notation, Presentation, say};

/// Work is done in slices this long, with a look at the keyboard between them.
const SLICE: Duration = Duration::from_millis(25);

pub struct App<H: Host> {
    pub host: H,
    /// What the host is asked to do.
    pub wish: Option<Wish>,
    viewport: Viewport,
    theme: Theme,
    /// For programs opened from the gallery.
    settings: Settings,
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
    pub fn new(host: H, notation: Notation, theme: Theme, settings: Settings, manner: Manner) -> Self {
        Self {
            host,
            wish: None,
            viewport: Viewport::new(Size::ZERO, notation),
            theme,
            settings,
            workspace: Workspace { document: None, session: None, manner },
            showing: Screen::Gallery,
            gallery: Gallery::new(),
            editor: EditorScreen::default(),
            dialog: None,
            export: None,
            message: None,
            typed_ahead: VecDeque::new(),
        }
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
        let deadline = self.host.now() + SLICE;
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
        self.settle();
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
        let was_being_mended = self.workspace.is_being_mended();
        let mut request = match event {
            Event::Key(press) => self.press(press),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.take_paste(&text),
        };
        while let Some(next) = request {
            request = self.perform(next);
        }
        self.leave_editor_if_mended(was_being_mended);
        self.settle();
    }

    fn press(&mut self, press: Press) -> Option<Request> {
        self.message = None;
        let global = GLOBAL_KEYS.action(press.key);
        match global {
            Some(Global::Suspend) if self.showing != Screen::Editor => self.wish = Some(Wish::Suspend),
            Some(Global::Repaint) => self.wish = Some(Wish::Repaint),
            _ if self.dialog.is_some() => return self.dialog.take()?.press(press.key),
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

    fn mouse(&mut self, mouse: Mouse) -> Option<Request> {
        if self.dialog.is_some() || !self.viewport.is_large_enough() {
            return None;
        }
        match self.showing {
            Screen::Gallery => self.gallery.mouse(mouse),
            Screen::Editor => self.editor.mouse(mouse, self.workspace.document.as_mut()?, self.viewport),
            Screen::Stepper => {
                self.message.take_if(|_| mouse.action == MouseAction::Click);
                let Session { stepper, screen } = self.workspace.session.as_mut()?;
                return screen.mouse(mouse, stepper, self.viewport, self.host.now());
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

    fn draw<'a>(&self, buffer: &'a mut Buffer) -> Canvas<'a> {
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
        let trouble = document.as_ref().and_then(|document| document.trouble.clone()).map(|line| line.inked(Ink::Bad));
        let exporting = self.export.as_ref().map(|export| notices::interruptible(export.headway()));
        let notice = match &self.dialog {
            Some(dialog) => dialog.aid().or_else(|| self.message.clone()),
            None => exporting.or(own.notice).or_else(|| self.message.clone()).or(trouble),
        };
        Footer { notice, dialog: self.dialog.as_ref(), ..own }
    }
}

/// Requests.
impl<H: Host> App<H> {
    /// Returns what is to be done next.
    fn perform(&mut self, request: Request) -> Option<Request> {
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
        }
        None
    }

    /// Or the gallery, if there is none.
    fn show_the_run(&mut self) {
        self.showing = if self.workspace.session.is_some() { Screen::Stepper } else { Screen::Gallery };
    }

    fn leave_editor_if_mended(&mut self, was_being_mended: bool) {
        if was_being_mended && self.workspace.session.is_some() && self.showing == Screen::Editor {
            self.showing = Screen::Stepper;
        }
    }

    fn take_up(&mut self, workspace: Workspace) {
        self.host.drop_rescue_copy();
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
            Departure::Blank(language) => {
                self.take_up(Workspace {
                    document: Some(Document::blank(language, self.settings.clone())),
                    session: None,
                    manner: self.workspace.next_manner(),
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
        let manner = self.workspace.next_manner().suiting(view, run.profile().model);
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
                stepper.marks = Marks::default();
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
        if !program.language.heeds(setting) {
            bail!("{} has no {}", program.language.name, setting.lack);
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
            let picture = svg(&self.lines(), self.viewport.area.width.into(), self.theme);
            export.offer_to(|output| Some(output.sink.write_all(picture.as_bytes()).map(|()| say!("the screen"))));
        } else {
            export.offer_to(|output| screen.export(stepper, output));
        }
        self.export = Some(export);
    }

    fn go_on_exporting(&mut self) {
        if let (Some(mut export), Some(session)) = (self.export.take(), &mut self.workspace.session) {
            match export.work(&mut session.stepper, &self.host) {
                Some(message) => self.message = Some(message),
                None => self.export = Some(export),
            }
        }
    }

    /// Returns whether there is anything new to show.
    fn follow_file(&mut self) -> bool {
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

/// Typing ahead.
impl<H: Host> App<H> {
    fn is_held_by_a_move(&self) -> bool {
        let is_moving = self.workspace.session.as_ref().is_some_and(|session| session.stepper.is_moving());
        self.export.is_some() || (is_moving && self.showing == Screen::Stepper && self.dialog.is_none())
    }

    fn can_catch_up(&self) -> bool {
        !self.typed_ahead.is_empty() && !self.is_held_by_a_move() && self.wish.is_none()
    }

    fn type_ahead(&mut self, event: Event) {
        let key = match &event {
            // Without a move there is nothing to interrupt, and no wait to speak of.
            Event::Key(press) if self.is_held_by_a_move() && may_be_urgent(press.key) => press.key,
            _ => return self.typed_ahead.push_back(event),
        };
        let is_nameless = self.workspace.document.as_ref().is_some_and(|document| document.path().is_none());
        let forecast = Forecast::after(self.typed_ahead.iter(), is_nameless);
        match forecast.urgency(key) {
            None => self.typed_ahead.push_back(event),
            Some(Urgency::Suspend) => self.wish = Some(Wish::Suspend),
            // `q` after an export is meant for when the file is written.
            Some(Urgency::Quit) if self.export.is_some() && GLOBAL_KEYS.action(key).is_none() => {
                self.typed_ahead.push_back(event);
            }
            Some(Urgency::Interrupt) => self.interrupt(&forecast),
            Some(Urgency::Quit) if forecast.holds_work => {
                self.interrupt(&forecast);
                self.apply(event);
            }
            // With the keys before it dropped, it may no longer be where it quits.
            Some(Urgency::Quit) => {
                self.interrupt(&forecast);
                if let Some(question) = self.perform(Request::Depart(Departure::Quit)) {
                    self.perform(question);
                }
            }
        }
    }

    /// Gives the next waiting event its turn.
    fn catch_up(&mut self) {
        let Some(event) = self.typed_ahead.pop_front() else { return };
        self.apply(event);
        if self.is_held_by_a_move() {
            // Another long move has begun, which one of the rest may interrupt.
            for event in std::mem::take(&mut self.typed_ahead) {
                self.handle(event);
            }
        }
    }

    /// Stops the move. What waited for it is dropped, unless that would lose work.
    fn interrupt(&mut self, forecast: &Forecast) {
        let waiting = std::mem::take(&mut self.typed_ahead);
        self.stop_moving();
        if self.export.take().is_some() {
            self.message = Some(say!("Interrupted; nothing was written."));
        }
        if forecast.holds_work {
            for event in waiting {
                self.apply(event);
                self.stop_moving();
                while self.export.is_some() {
                    self.go_on_exporting();
                }
            }
        }
    }

    fn stop_moving(&mut self) {
        if let Some(Session { stepper, .. }) = &mut self.workspace.session
            && let Some(notice) = stepper.interrupt()
        {
            self.message = Some(notices::worded(notice, stepper));
        }
    }
}
