//! The stepper's screen: the heading, the last step, the panes or an overlay, and the timeline.

use std::io;
use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::{Result, bail};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};

use super::header;
use super::playback::Playback;
use crate::export::Output;
use crate::machine::Direction::{Back, Forward};
use crate::machine::{Model, RuleId};
use crate::source::{Token, normalise};
use crate::stepper::{Breakpoint, Motion, Notice, Plot, Stepper, ViewOptions};
use crate::tui::document::Title;
use crate::tui::draw::{Canvas, PanePart, Target, Viewport, room};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::footer::Footer;
use crate::tui::keymap::{Attention, Hints};
use crate::tui::keys::{Action, KEYS, Overlaid, PAGE};
use crate::tui::notices;
use crate::tui::overlays::{self, Details, Input, Overlay, Reply};
use crate::tui::panes::{Board, Bottom, Disclosure, Focus, LayoutCache, RULE_PANE, Scene};
use crate::tui::request::{Departure, Purpose, Request};
use crate::view::{Budget, Detail, Folding, Line, PaneKey, Presentation, Row, Rows, TermPart, TextKind, say};

pub struct StepperScreen {
    tokens: Vec<Token>,
    floor: LayoutCache,
    pub presentation: Presentation,
    /// The same, once the user has switched views here.
    pub chosen_view: Option<Presentation>,
    /// As the user has asked, if they have.
    folding: Option<Folding>,
    /// Those that the focus goes round.
    panes: Vec<PaneKey>,
    focus: Focus,
    overlay: Option<Box<dyn Overlay>>,
    /// An overlay that comes back when the present one closes.
    covered: Option<Box<dyn Overlay>>,
    plot: Plot,
    playback: Playback,
    /// The digits typed so far, as in `50l`.
    count: Option<u64>,
    is_dragging: bool,
    /// The step that the selection was made at.
    settled_at: u64,
}

struct Areas {
    heading: Rect,
    last_step: Rect,
    body: Rect,
    timeline: Rect,
}

impl StepperScreen {
    pub fn new(stepper: &mut Stepper, manner: ViewOptions) -> Self {
        stepper.grain = manner.grain;
        Self {
            floor: LayoutCache::default(),
            presentation: manner.presentation,
            chosen_view: None,
            folding: manner.folding,
            panes: Vec::new(),
            tokens: stepper.program.language.lexicon.tokens(&stepper.program.source),
            focus: Focus::default(),
            overlay: None,
            covered: None,
            plot: Plot::default(),
            playback: Playback::default(),
            count: None,
            is_dragging: false,
            settled_at: stepper.step(),
        }
    }

    /// For another run of nearly the same program.
    pub fn replaced(self, stepper: &mut Stepper) -> Self {
        let manner = self.manner(stepper);
        let overlay = self.overlay.filter(|overlay| overlay.outlives_its_run());
        Self {
            focus: Focus { selected: None, previewed_from: None, ..self.focus },
            overlay,
            chosen_view: self.chosen_view,
            ..Self::new(stepper, manner)
        }
    }

    pub fn manner(&self, stepper: &Stepper) -> ViewOptions {
        ViewOptions { presentation: self.presentation, grain: stepper.grain, folding: self.folding }
    }

    pub fn press(&mut self, key: Key, stepper: &mut Stepper, now: Duration) -> Option<Request> {
        if let Key::Char(c) = key
            && let Some(digit) = c.to_digit(10).filter(|_| !self.keeps_a_secret())
        {
            self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
            return None;
        }
        let (action, count) = match (KEYS.action(key), self.count.take()) {
            (Some(Action::Page(direction)), count) => {
                (Some(Action::Select(direction)), Some(PAGE.saturating_mul(count.unwrap_or(1))))
            }
            other => other,
        };
        self.handle(key, action, count, stepper, now)
    }

    /// `target` is what is drawn under the pointer.
    pub fn mouse(
        &mut self,
        mouse: Mouse,
        target: Option<Target>,
        stepper: &mut Stepper,
        viewport: Viewport,
        now: Duration,
    ) -> Option<Request> {
        if mouse.action == MouseAction::Click {
            self.is_dragging = matches!(target, Some(Target::Timeline { .. }));
        }
        match (mouse.action, target) {
            (MouseAction::Click, Some(Target::Timeline { column })) => {
                let step = self.plot.step_at(column, stepper.step(), stepper.run.as_mut());
                stepper.jump_to(step);
            }
            (MouseAction::Click, Some(Target::Pane(pane, part))) => return self.click(pane, part, stepper),
            (MouseAction::Drag, _) if self.is_dragging && !self.keeps_a_secret() => {
                let column = mouse.at.x.saturating_sub(Areas::of(viewport).timeline.x);
                let step = self.plot.step_at(column.into(), stepper.step(), stepper.run.as_mut());
                stepper.go_to(step);
            }
            (MouseAction::Click | MouseAction::Drag, _) => {}
            (MouseAction::Scroll(_), _) if self.keeps_a_secret() => {}
            (MouseAction::Scroll(direction), Some(Target::Timeline { .. })) => {
                return self.handle(Key::Other, Some(Action::Step(direction)), None, stepper, now);
            }
            (MouseAction::Scroll(direction), _) => {
                if let (Some(Target::Pane(pane, _)), None) = (target, &self.overlay) {
                    self.focus.point_at(pane, stepper, self.presentation);
                    self.settle(stepper, viewport);
                }
                return self.handle(Key::Other, Some(Action::Select(direction)), None, stepper, now);
            }
        }
        None
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> Option<Request> {
        let reply = self.overlay.as_mut().map_or(Reply::Passed, |overlay| overlay.click(pane, part, stepper));
        if let ControlFlow::Break(request) = self.follow(reply, stepper) {
            return request;
        }
        self.focus.point_at(pane, stepper, self.presentation);
        if let PanePart::Row(row) | PanePart::OutOfView(row) = part {
            self.focus.selected = Some(row);
        }
        None
    }

    /// Whether Enter would do something with the selected row, so that a double click can stand for it.
    pub fn can_open_selection(&self, stepper: &Stepper) -> bool {
        match &self.overlay {
            Some(overlay) => overlay.can_open_selection(),
            None => self.focus.row(stepper, self.presentation).is_some_and(|row| row.detail().is_some()),
        }
    }

    fn handle(
        &mut self,
        key: Key,
        action: Option<Action>,
        count: Option<u64>,
        stepper: &mut Stepper,
        now: Duration,
    ) -> Option<Request> {
        let input = Input { key, action, times: count.unwrap_or(1).max(1) };
        let reply = self.overlay.as_mut().map_or(Reply::Passed, |overlay| overlay.handle(input, stepper));
        match self.follow(reply, stepper) {
            ControlFlow::Break(request) => request,
            ControlFlow::Continue(()) => self.act(action?, count, stepper, now),
        }
    }

    /// Does what an overlay has replied. It continues if the screen is still to act on the key or the click.
    fn follow(&mut self, reply: Reply, stepper: &Stepper) -> ControlFlow<Option<Request>> {
        if matches!(reply, Reply::Close(_) | Reply::CloseAndPass) {
            self.overlay = self.covered.take();
        }
        match reply {
            Reply::Taken(notice) | Reply::Close(notice) => {
                ControlFlow::Break(notice.map(|notice| self.report(notice, stepper)))
            }
            Reply::Ask(request) => ControlFlow::Break(Some(request)),
            Reply::Passed | Reply::CloseAndPass => ControlFlow::Continue(()),
        }
    }

    fn act(&mut self, action: Action, count: Option<u64>, stepper: &mut Stepper, now: Duration) -> Option<Request> {
        if !matches!(
            action,
            Action::Play | Action::Faster | Action::Slower | Action::Zoom | Action::Focus(_) | Action::NextView
        ) {
            self.playback.due = None;
        }
        let times = count.unwrap_or(1).max(1);
        let mut notice = None;
        match action {
            Action::Step(direction) => notice = stepper.take_steps(direction, times),
            Action::End(Forward) => stepper.seek(count.unwrap_or(u64::MAX)),
            Action::End(Back) => stepper.seek(count.unwrap_or(0)),
            Action::Over(direction) => notice = stepper.find(Motion::Over, direction, times),
            Action::Out(direction) => notice = stepper.find(Motion::Out, direction, times),
            Action::Change(direction) => notice = stepper.find(Motion::Change, direction, times),
            Action::Continue(direction) => {
                if direction == Forward {
                    stepper.raise_limit();
                }
                notice = stepper.find(Motion::Continue, direction, times);
            }
            Action::Return => notice = stepper.return_from_jump(),
            Action::Why => return Some(self.why(times, stepper)),
            Action::Breakpoint => {
                return Some(Request::Say(toggle(&Breakpoint::Line(self.focus.line(stepper)), stepper)));
            }
            Action::Play => self.playback.toggle(now),
            Action::Faster => return Some(Request::Say(self.playback.change_speed(Forward, now))),
            Action::Slower => return Some(Request::Say(self.playback.change_speed(Back, now))),
            Action::Focus(direction) => self.focus.pass_on(direction, &self.panes),
            Action::Select(direction) | Action::Page(direction) => {
                self.focus.select(direction, times, stepper, &self.panes)
            }
            Action::Zoom => self.focus.toggle_zoom(stepper, &self.panes),
            Action::NextView => {
                self.presentation = self.presentation.next();
                self.chosen_view = Some(self.presentation);
            }
            Action::NextGrain => {
                stepper.grain = stepper.grain.next();
                return Some(Request::Say(notices::grain(stepper.grain)));
            }
            Action::Fold => return Some(Request::Say(self.toggle_folding(stepper))),
            Action::Close if self.focus.is_zoomed => self.focus.is_zoomed = false,
            Action::Close => self.focus.set(None),
            Action::Open => return self.open(stepper),
            Action::Show(which) => return self.show(which, stepper),
            Action::Search(direction) => return Some(Request::prompt(Purpose::Search(direction))),
            Action::Command => return Some(Request::prompt(Purpose::Command)),
            Action::Edit => return Some(Request::Edit),
            Action::Gallery => return Some(Request::ShowGallery),
            Action::CopyLink => return Some(Request::CopyLink),
            Action::Quit => return Some(Request::Depart(Departure::Quit)),
        }
        Some(self.report(notice?, stepper))
    }

    fn toggle_folding(&mut self, stepper: &Stepper) -> Line {
        if stepper.run.profile().model != Model::Substitution {
            return say!("Nothing to fold: this machine keeps functions in its environments, under their names.");
        }
        let (folding, words) = match stepper.folding() {
            Folding::Folded => (Folding::Unfolded, "Every function is written out in full."),
            Folding::Unfolded => {
                (Folding::Folded, "A function that was substituted for a name now prints as that name.")
            }
        };
        self.folding = Some(folding);
        words.into()
    }

    fn report(&mut self, notice: Notice, stepper: &Stepper) -> Request {
        // The next `w` is to ask about the step that this one has found, not about the row that led there.
        if matches!(notice, Notice::ValueMade(_) | Notice::NameFrozen(_)) {
            self.focus.set(None);
        }
        Request::Say(notices::worded(notice, stepper))
    }

    /// Goes to the step that made the selected value, or else the `nth` operand of this step.
    fn why(&mut self, nth: u64, stepper: &mut Stepper) -> Request {
        let selected = self.focus.row(stepper, self.presentation).filter(|row| row.value.is_some());
        let operand = || Some(stepper.relevant_operands().into_iter().nth(usize::try_from(nth - 1).ok()?)?.row);
        let Some(row) = selected.or_else(operand) else {
            let (select, back) = (KEYS.key(Action::Focus(Forward)), KEYS.key(Action::Return));
            return Request::Say(say!(
                "No value to follow: nothing went into this step. {} selects one; {} goes back.",
                select,
                back
            ));
        };
        let notice = stepper.go_to_origin(&row);
        self.report(notice, stepper)
    }

    /// Opens the selected row; or else does what the verdict offers, or opens the redex.
    fn open(&mut self, stepper: &mut Stepper) -> Option<Request> {
        let detail = match self.focus.row(stepper, self.presentation) {
            Some(row) => row.detail(),
            None if stepper.take_offer() => return None,
            None => redex_detail(stepper),
        };
        let Some(detail) = detail else {
            let (pane, row) = (KEYS.key(Action::Focus(Forward)), KEYS.key(Action::Select(Forward)));
            return Some(Request::Say(say!("Nothing to open here. {} and {} select a closure or a frame.", pane, row)));
        };
        self.put_on_top(Box::new(Details::new(detail)));
        None
    }

    pub fn show(&mut self, which: Overlaid, stepper: &mut Stepper) -> Option<Request> {
        match overlays::open(which, stepper) {
            Ok(overlay) => self.put_on_top(overlay),
            Err(why) => return Some(Request::Say(why)),
        }
        if self.keeps_a_secret() {
            self.focus.set(None);
        }
        None
    }

    fn put_on_top(&mut self, overlay: Box<dyn Overlay>) {
        if overlay.stays_until_closed() {
            // A new quiz takes the place of the last one's score.
            self.covered = None;
        } else if let Some(present) = self.overlay.take_if(|present| present.stays_until_closed()) {
            self.covered = Some(present);
        }
        self.overlay = Some(overlay);
    }

    /// `target` is a rule's name, a line's number, or nothing for the selected line.
    pub fn toggle_breakpoint(&self, target: &str, stepper: &mut Stepper) -> Result<Line> {
        let (language, rules) = (stepper.program.language, stepper.run.rules());
        let lines = stepper.program.source.line_count();
        let mark = match (target.parse::<usize>(), RuleId::named(rules, target)) {
            _ if target.is_empty() => Breakpoint::Line(self.focus.line(stepper)),
            (Ok(line), _) if (1..=lines).contains(&line) => Breakpoint::Line(line),
            (Ok(line), _) => bail!("There is no line {line}; the last is {lines}"),
            (_, Some(id)) => Breakpoint::Rule(id, &rules[id.index()]),
            _ if language.rule_named(target).is_some() => bail!("`{target}` is not a rule that takes a step"),
            _ => bail!(language.no_such_rule(target)),
        };
        Ok(toggle(&mark, stepper))
    }

    pub fn toggle_watch(&self, name: String, stepper: &mut Stepper) -> Line {
        let is_written = self.tokens.iter().any(|token| normalise(stepper.program.source.slice(token.span)) == name);
        if !is_written && !stepper.breakpoint_set.watches.contains(&name) {
            return say!("The program has no name {}.", Line::new(TextKind::Name, name));
        }
        toggle(&Breakpoint::Watch(name), stepper)
    }

    /// Writes what an overlay shows, if `:export` is to write that in place of the trace, and says what that was.
    pub fn export(&self, stepper: &Stepper, output: &mut Output) -> Option<io::Result<Line>> {
        self.overlay.as_ref()?.export(stepper, output)
    }

    pub fn shows_the_diagram(&self) -> bool {
        self.presentation == Presentation::Diagram && self.overlay.as_ref().is_none_or(|overlay| overlay.is_a_popup())
    }

    /// Where the editor is to open: at the redex, unless another line is selected.
    pub fn place_to_edit(&self, stepper: &Stepper) -> usize {
        let line = stepper.program.source.line_span(self.focus.line(stepper));
        let redex = stepper.now().redex_span.map(|place| place.start());
        redex.filter(|start| line.contains(*start)).unwrap_or(line.start())
    }

    pub fn next_step_due(&self) -> Option<Duration> {
        self.playback.due
    }

    /// Returns whether any step was due.
    pub fn play_on(&mut self, stepper: &mut Stepper, now: Duration) -> bool {
        self.playback.play_on(stepper, now)
    }

    pub fn has_work(&self, stepper: &Stepper) -> bool {
        stepper.has_work() || self.plot.has_work()
    }

    /// Does a little of a move, of exploring the run, or of marking the timeline, in that order.
    pub fn work(&mut self, stepper: &mut Stepper) -> Option<Line> {
        if !stepper.has_work() {
            self.plot.work(stepper.run.as_mut());
            return None;
        }
        let notice = stepper.work()?;
        Some(notices::worded(notice, stepper))
    }

    pub fn settle(&mut self, stepper: &mut Stepper, viewport: Viewport) {
        // A row keeps its meaning from step to step; in a term or the source, the redex comes back into view.
        if std::mem::replace(&mut self.settled_at, stepper.step()) != stepper.step() {
            let was_in_a_preview = self.focus.previewed_from.take().is_some();
            if was_in_a_preview || self.focus.row(stepper, self.presentation).is_none() {
                self.focus.selected = None;
            }
        }
        if !viewport.is_large_enough() {
            return;
        }
        let areas = Areas::of(viewport);
        let folding = match self.folding.filter(|_| stepper.run.profile().model == Model::Substitution) {
            Some(asked) => asked,
            None => {
                Scene { presentation: self.presentation, ..self.scene(stepper, viewport) }.stage().fitting_folding()
            }
        };
        stepper.set_folding(folding);
        self.panes = self.scene(stepper, viewport).stage().panes();
        self.focus.set(self.focus.pane.filter(|pane| *pane == RULE_PANE || self.panes.contains(pane)));
        let reach = self.overlay.as_ref().map_or(0, |overlay| overlay.reach(room(areas.body).1));
        stepper.run.run_past(stepper.step() + reach);
        self.plot.update(stepper.run.as_ref(), areas.timeline.width.into(), stepper.breakpoints());
        match self.overlay.take() {
            Some(mut overlay) => {
                overlay.settle(&self.scene_under(Some(overlay.as_ref()), stepper, viewport));
                self.overlay = Some(overlay);
            }
            None if self.focus.pane.is_some() => {
                self.focus.selected = self.board(&self.scene(stepper, viewport)).selected
            }
            None => {}
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, stepper: &Stepper, title: Title, viewport: Viewport) {
        let areas = Areas::of(viewport);
        let (scene, width, notation) = (self.scene(stepper, viewport), areas.heading.width.into(), viewport.notation);
        // The last step's sentence often says what comes next, so the quiz leaves it out.
        if scene.presentation == Presentation::Machine && !self.keeps_a_secret() {
            canvas.write(areas.last_step, &header::last_step(stepper, &scene.now, width, notation));
        }
        let counter = header::counter(stepper, &scene.now, scene.disclosure);
        canvas.write_apart(
            areas.heading,
            &header::heading(stepper, title, scene.disclosure, width, notation),
            &counter,
        );
        if !self.keeps_a_secret() {
            canvas.put(areas.timeline, &header::timeline(&self.plot, stepper.step(), viewport.notation));
            for (column, cell) in areas.timeline.columns().enumerate() {
                canvas.set_target(cell, Target::Timeline { column });
            }
        }
        if self.overlay.as_ref().is_none_or(|overlay| overlay.is_a_popup()) {
            self.board(&scene).draw(canvas);
        }
        if let Some(overlay) = &self.overlay {
            overlay.draw(canvas, &scene);
        }
    }

    pub fn footer(&self, stepper: &Stepper) -> Footer<'static> {
        let notice = stepper.job_progress().as_ref().map(notices::headway);
        Footer { notice, dialog: None, count: self.count, hints: self.hints(stepper) }
    }

    pub fn spoken(&self, stepper: &Stepper, viewport: Viewport) -> Line {
        let scene = self.scene(stepper, viewport);
        self.overlay.as_ref().map_or_else(|| Bottom::spoken(&scene), |overlay| overlay.spoken(&scene))
    }

    pub fn attention(&self) -> Attention {
        match (&self.overlay, self.focus.pane) {
            (Some(_), _) => Attention::Overlay,
            (None, Some(_)) => Attention::Pane,
            (None, None) => Attention::Run,
        }
    }

    pub fn is_on_the_timeline(&self, at: Position, viewport: Viewport) -> bool {
        !self.keeps_a_secret() && Areas::of(viewport).timeline.contains(at)
    }

    /// The screen once all its work is done, for where there is no host.
    pub fn picture(&mut self, stepper: &mut Stepper, viewport: Viewport) -> Vec<Line> {
        loop {
            while self.has_work(stepper) {
                self.work(stepper);
            }
            self.settle(stepper, viewport);
            if !self.has_work(stepper) {
                break;
            }
        }
        let mut buffer = Buffer::empty(viewport.area);
        let mut canvas = Canvas::new(&mut buffer, viewport.notation);
        let name = Line::new(TextKind::Name, stepper.program.short_name().to_owned());
        let title = Title { name, remark: "" };
        self.footer(stepper).draw_under(|canvas| self.draw(canvas, stepper, title, viewport), &mut canvas, viewport);
        canvas.lines()
    }

    #[rustfmt::skip]
    fn hints(&self, stepper: &Stepper) -> Hints {
        use Action::{Breakpoint, Close, Command, Continue, Edit, End, Faster, Gallery, Open, Over, Play, Select, Show, Slower, Step, Why, Zoom};
        const UP_AND_DOWN: &[Action] = &[Select(Back), Select(Forward)];
        const NEXT: &[Action] = &[Action::Focus(Forward)];
        let useful: &[(&[Action], &'static str)] = match (&self.overlay, self.focus.pane) {
            _ if self.playback.due.is_some() => &[(&[Play], "pause"), (&[Faster], "faster"), (&[Slower], "slower")],
            (Some(overlay), _) => return overlay.hints(),
            (None, Some(PaneKey::SOURCE)) => &[
                (UP_AND_DOWN, "line"), (&[Breakpoint], "breakpoint"), (&[Continue(Forward)], "continue"), (&[Zoom], "zoom"),
                (NEXT, "next"), (&[Close], "done"),
            ],
            (None, Some(_)) => &[
                (UP_AND_DOWN, "select"), (&[Open], "open"), (&[Why], "why"), (&[Zoom], "zoom"), (NEXT, "next"), (&[Close], "done"),
            ],
            (None, None) if stepper.is_at_end() => &[
                (&[Step(Back)], "back"), (&[End(Back)], "start"), (&[Why], "why"), (&[Zoom], "zoom"), (&[Edit], "edit"),
                (&[Gallery], "gallery"), (&[Show(Overlaid::Trace)], "trace"), (&[Command], "export…"),
            ],
            (None, None) => &[
                (&[Step(Forward)], "step"), (&[Step(Back)], "back"), (&[Action::NextView], "view"), (&[Action::NextGrain], "grain"),
                (NEXT, "pane"), (&[Edit], "edit"),
                (&[Show(Overlaid::Quiz)], "quiz"), (&[Gallery], "gallery"), (&[Command], "export…"), (&[Over(Forward)], "over"),
                (&[Why], "why"), (&[Show(Overlaid::Trace)], "trace"), (&[Show(Overlaid::Rules)], "rules"), (&[Play], "play"),
                (&[End(Forward)], "end"),
            ],
        };
        Hints {
            useful: useful.iter().map(|&(actions, does)| KEYS.hint(actions, does)).collect(),
            ways_out: vec![KEYS.hint(&[Show(Overlaid::Help)], "help"), KEYS.hint(&[Action::Quit], "quit")],
        }
    }

    fn disclosure(&self) -> Disclosure {
        self.overlay.as_ref().map_or(Disclosure::Everything, |overlay| overlay.disclosure())
    }

    fn keeps_a_secret(&self) -> bool {
        self.disclosure() != Disclosure::Everything
    }

    fn scene<'a>(&'a self, stepper: &'a Stepper, viewport: Viewport) -> Scene<'a> {
        self.scene_under(self.overlay.as_deref(), stepper, viewport)
    }

    fn scene_under<'a>(&'a self, overlay: Option<&dyn Overlay>, stepper: &'a Stepper, viewport: Viewport) -> Scene<'a> {
        let disclosure = overlay.map_or(Disclosure::Everything, Overlay::disclosure);
        let now = match disclosure {
            Disclosure::Everything => stepper.now(),
            Disclosure::Nothing | Disclosure::Redex | Disclosure::Notation => {
                stepper.run.without_next_step_at(stepper.step())
            }
        };
        let presentation = overlay.filter(|it| !it.is_a_popup()).map_or(self.presentation, Overlay::presentation);
        let (tokens, floor, body) = (self.tokens.as_slice(), &self.floor, Areas::of(viewport).body);
        Scene { stepper, now, tokens, floor, presentation, disclosure, body, notation: viewport.notation }
    }

    fn board(&self, scene: &Scene) -> Board {
        Board::new(scene, self.focus, &Bottom::rule_or_verdict(scene))
    }
}

impl Areas {
    fn of(viewport: Viewport) -> Self {
        let one = Constraint::Length(1);
        let rows = Layout::vertical([one, one, Constraint::Fill(1), one, one]);
        let [heading, last_step, body, timeline, _footer] = rows.areas(viewport.area);
        let [heading, last_step, timeline] = [heading, last_step, timeline].map(|row| row.inner(Margin::new(1, 0)));
        Self { heading, last_step, body, timeline }
    }
}

fn toggle(mark: &Breakpoint, stepper: &mut Stepper) -> Line {
    notices::toggled(mark, stepper.breakpoint_set.toggle(mark))
}

/// The redex's one closure, or else all its values.
fn redex_detail(stepper: &Stepper) -> Option<Detail> {
    let now = stepper.now();
    let operands: Vec<_> = now.operands().into_iter().map(|operand| operand.row).collect();
    let mut openable: Vec<_> = operands.iter().filter_map(Row::detail).take(2).collect();
    if openable.len() == 1 {
        return openable.pop();
    }
    (!operands.is_empty()).then(|| Detail {
        title: say!("The redex"),
        code: now.print(TermPart::Redex, Budget::STATE),
        rows_title: say!("Its values"),
        rows: Rows::from_vec(operands),
    })
}
