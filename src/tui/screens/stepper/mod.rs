//! Implements the stepper's screen, which shows a heading, the last step, the panes or an overlay, and the timeline. It
//! turns keys and clicks into moves of the [`Stepper`], or into a [`Request`] for the app.

#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
mod for_host;
mod hints;

use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::{Result, bail};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::header;
use super::playback::Playback;
use crate::machine::Direction::{Back, Forward};
use crate::machine::{Model, RuleId};
use crate::source::{Token, normalise};
use crate::stepper::{Breakpoint, Motion, Notice, Plot, Stepper, ViewOptions};
use crate::tui::document::DocumentTitle;
use crate::tui::draw::{Canvas, PanePart, Target, Viewport, WindowKind, inner_size};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::finding::language_in_force;
use crate::tui::footer::Footer;
use crate::tui::keys::{Action, KEYS, OverlayKind, PAGE_ROWS};
use crate::tui::notices;
use crate::tui::overlays::{self, DetailsOverlay, Overlay, OverlayInput, OverlayReply};
use crate::tui::panes::{BottomPane, Disclosure, Focus, LayoutCache, PaneChoice, PlacedPanes, RULE_PANE, Scene};
use crate::tui::request::{LeaveAction, PromptPurpose, Request};
use crate::view::{Budget, Detail, Folding, Line, PaneKey, Presentation, Row, Rows, TermPart, TextKind, say};

pub struct StepperScreen {
    tokens: Vec<Token>,
    layout_cache: LayoutCache,
    pub presentation: Presentation,
    /// The view that the user has switched to on this screen, if they have switched.
    pub chosen_view: Option<Presentation>,
    /// The folding that the user has asked for. If this is `None`, the folding is chosen to fit the window.
    folding: Option<Folding>,
    /// The panes that the focus cycles through.
    pane_keys: Vec<PaneKey>,
    focus: Focus,
    pane_choice: PaneChoice,
    overlay: Option<Box<dyn Overlay>>,
    /// An overlay that comes back when the current overlay closes.
    covered_overlay: Option<Box<dyn Overlay>>,
    /// The overlay that a link asks for. It opens once the run has reached the link's step.
    pub overlay_on_arrival: Option<OverlayKind>,
    plot: Plot,
    playback: Playback,
    /// The repeat count typed so far, such as the 50 of `50l`.
    count: Option<u64>,
    is_dragging: bool,
    /// The step at the last call of `settle`, which is the step that the selection refers to.
    settled_at: u64,
}

struct StepperAreas {
    heading: Rect,
    last_step: Rect,
    body: Rect,
    timeline: Rect,
}

impl StepperScreen {
    pub fn new(stepper: &mut Stepper, options: ViewOptions) -> Self {
        stepper.grain = options.grain;
        Self {
            layout_cache: LayoutCache::default(),
            presentation: options.presentation,
            chosen_view: None,
            folding: options.folding,
            pane_keys: Vec::new(),
            tokens: stepper.program.language.lexicon.tokens(&stepper.program.source),
            focus: Focus::default(),
            pane_choice: PaneChoice::default(),
            overlay: None,
            covered_overlay: None,
            overlay_on_arrival: None,
            plot: Plot::default(),
            playback: Playback::default(),
            count: None,
            is_dragging: false,
            settled_at: stepper.step(),
        }
    }

    /// Returns the screen for a new run of nearly the same program, keeping the view options and the focused pane.
    pub fn for_new_run(self, stepper: &mut Stepper) -> Self {
        let options = self.view_options(stepper);
        let overlay = self.overlay.filter(|overlay| overlay.survives_program_change());
        Self {
            focus: Focus { selected: None, previewed_from: None, ..self.focus },
            overlay,
            chosen_view: self.chosen_view,
            pane_choice: self.pane_choice,
            ..Self::new(stepper, options)
        }
    }

    pub fn view_options(&self, stepper: &Stepper) -> ViewOptions {
        ViewOptions { presentation: self.presentation, grain: stepper.grain, folding: self.folding }
    }

    /// Returns the overlay that a link to this screen should open.
    pub fn overlay_kind(&self) -> Option<OverlayKind> {
        self.overlay.as_ref().map_or(self.overlay_on_arrival, |overlay| overlay.kind())
    }

    pub fn press(&mut self, key: Key, stepper: &mut Stepper, now: Duration) -> Option<Request> {
        if let Key::Char(c) = key
            && let Some(digit) = c.to_digit(10).filter(|_| !self.hides_next_step())
        {
            self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
            return None;
        }
        let (action, count) = match (KEYS.action(key), self.count.take()) {
            (Some(Action::Page(direction)), count) => {
                (Some(Action::Select(direction)), Some(PAGE_ROWS.saturating_mul(count.unwrap_or(1))))
            }
            other => other,
        };
        self.handle(key, action, count, stepper, now)
    }

    /// Handles a mouse event. `target` is what is drawn under the pointer.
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
            (MouseAction::Drag, _) if self.is_dragging && !self.hides_next_step() => {
                let column = mouse.position.x.saturating_sub(StepperAreas::new(viewport).timeline.x);
                let step = self.plot.step_at(column.into(), stepper.step(), stepper.run.as_mut());
                stepper.go_to(step);
            }
            (MouseAction::Click | MouseAction::Drag, _) => {}
            (MouseAction::Scroll(direction), _) if self.hides_next_step() => {
                if let (Some(Target::Pane(pane, _)), Some(overlay)) = (target, &mut self.overlay) {
                    overlay.scroll(pane, direction);
                }
            }
            (MouseAction::Scroll(direction), Some(Target::Timeline { .. })) => {
                return self.handle(Key::Other, Some(Action::Step(direction)), None, stepper, now);
            }
            (MouseAction::Scroll(direction), _) => {
                if let (Some(Target::Pane(pane, _)), None) = (target, &self.overlay) {
                    self.focus.focus_as_drawn(pane, stepper, self.presentation);
                    self.settle(stepper, viewport);
                }
                return self.handle(Key::Other, Some(Action::Select(direction)), None, stepper, now);
            }
        }
        None
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, stepper: &mut Stepper) -> Option<Request> {
        let reply = self.overlay.as_mut().map_or(OverlayReply::PassOn, |overlay| overlay.click(pane, part, stepper));
        if let ControlFlow::Break(request) = self.apply_reply(reply, stepper) {
            return request;
        }
        self.focus.focus_as_drawn(pane, stepper, self.presentation);
        if let PanePart::Row(row) | PanePart::OutOfView(row) = part {
            self.focus.selected = Some(row);
        }
        None
    }

    /// Returns whether Enter would act on the selected row, in which case a double click does the same.
    pub fn can_open_selection(&self, stepper: &Stepper) -> bool {
        match &self.overlay {
            Some(overlay) => overlay.can_open_selection(),
            None => self.focus.selected_row(stepper, self.presentation).is_some_and(|row| row.detail().is_some()),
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
        let input = OverlayInput { key, action, times: count.unwrap_or(1).max(1) };
        let reply = self.overlay.as_mut().map_or(OverlayReply::PassOn, |overlay| overlay.handle(input, stepper));
        match self.apply_reply(reply, stepper) {
            ControlFlow::Break(request) => request,
            ControlFlow::Continue(()) => self.perform(action?, count, stepper, now),
        }
    }

    /// Carries out an overlay's reply. Returns `Continue` if the screen still has to handle the key or the click.
    fn apply_reply(&mut self, reply: OverlayReply, stepper: &Stepper) -> ControlFlow<Option<Request>> {
        if matches!(reply, OverlayReply::Close(_) | OverlayReply::CloseAndPassOn) {
            self.overlay = self.covered_overlay.take();
        }
        match reply {
            OverlayReply::Handled(notice) | OverlayReply::Close(notice) => {
                ControlFlow::Break(notice.map(|notice| self.report(notice, stepper)))
            }
            OverlayReply::Request(request) => ControlFlow::Break(Some(request)),
            OverlayReply::PassOn | OverlayReply::CloseAndPassOn => ControlFlow::Continue(()),
        }
    }

    fn perform(&mut self, action: Action, count: Option<u64>, stepper: &mut Stepper, now: Duration) -> Option<Request> {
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
            Action::Why => return Some(self.go_to_origin(times, stepper)),
            Action::Breakpoint => {
                return Some(Request::ShowMessage(toggle_and_describe(
                    &Breakpoint::Line(self.focus.source_line(stepper)),
                    stepper,
                )));
            }
            Action::Play => self.playback.toggle(now),
            Action::Faster => return Some(Request::ShowMessage(self.playback.change_speed(Forward, now))),
            Action::Slower => return Some(Request::ShowMessage(self.playback.change_speed(Back, now))),
            Action::Focus(direction) => self.focus.cycle(direction, &self.pane_keys),
            Action::Select(direction) | Action::Page(direction) => {
                self.focus.move_selection(direction, times, stepper, &self.pane_keys)
            }
            Action::Zoom => self.focus.toggle_zoom(stepper, &self.pane_keys),
            Action::NextView => {
                self.presentation = self.presentation.next();
                self.chosen_view = Some(self.presentation);
            }
            Action::NextGrain => {
                stepper.grain = stepper.grain.next();
                return Some(Request::ShowMessage(notices::describe_grain(stepper.grain)));
            }
            Action::Fold => return Some(Request::ShowMessage(self.toggle_folding(stepper))),
            Action::Close if self.focus.is_zoomed => self.focus.is_zoomed = false,
            Action::Close => self.focus.set(None),
            Action::Open => return self.open_selection(stepper),
            Action::Show(which) => return self.open_overlay(which, stepper),
            Action::Search(direction) => return Some(Request::prompt(PromptPurpose::Search(direction))),
            Action::Command => return Some(Request::prompt(PromptPurpose::Command)),
            Action::Edit => return Some(Request::Edit),
            Action::EditRules => return Some(Request::EditRules),
            Action::Gallery => return Some(Request::ShowGallery),
            Action::CopyLink => return Some(Request::CopyLink),
            Action::Quit => return Some(Request::ConfirmAndLeave(LeaveAction::Quit)),
        }
        Some(self.report(notice?, stepper))
    }

    fn toggle_folding(&mut self, stepper: &Stepper) -> Line {
        if stepper.run.profile().model != Model::Substitution {
            return say!(match language_in_force(&stepper.program).rule_files {
                [] => "Nothing to fold: this machine keeps functions in its environments, under their names.",
                [_, ..] => "Nothing to fold: these rules do not run a program by substituting terms for names.",
            });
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
        // The selection is cleared so that the next `w` asks about the step just found, not about the same row.
        if matches!(notice, Notice::ValueMade(_) | Notice::ValueAffected { .. }) {
            self.focus.set(None);
        }
        Request::ShowMessage(notices::describe(notice, stepper))
    }

    /// Goes to the step that made the selected value, or else the `nth` operand of this step.
    fn go_to_origin(&mut self, nth: u64, stepper: &mut Stepper) -> Request {
        let selected = self.focus.selected_row(stepper, self.presentation).filter(|row| row.value.is_some());
        let operand = || Some(stepper.relevant_operands().into_iter().nth(usize::try_from(nth - 1).ok()?)?.row);
        let Some(row) = selected.or_else(operand) else {
            let select = KEYS.key_name(Action::Focus(Forward));
            let back = KEYS.key_name(Action::Return);
            return Request::ShowMessage(say!(
                "No value to follow: nothing went into this step. {} selects one; {} goes back.",
                select,
                back
            ));
        };
        let notice = stepper.go_to_origin(&row);
        self.report(notice, stepper)
    }

    /// Opens the selected row. With no selection, takes up the verdict's offer if there is one, or opens the redex.
    fn open_selection(&mut self, stepper: &mut Stepper) -> Option<Request> {
        let detail = match self.focus.selected_row(stepper, self.presentation) {
            Some(row) => row.detail(),
            None if stepper.take_offer() => return None,
            None => redex_detail(stepper),
        };
        let Some(detail) = detail else {
            let pane = KEYS.key_name(Action::Focus(Forward));
            let row = KEYS.key_name(Action::Select(Forward));
            return Some(Request::ShowMessage(say!(
                "Nothing to open here. {} and {} select a closure or a frame.",
                pane,
                row
            )));
        };
        self.put_on_top(Box::new(DetailsOverlay::new(detail)));
        None
    }

    pub fn open_overlay(&mut self, which: OverlayKind, stepper: &mut Stepper) -> Option<Request> {
        match overlays::open(which, stepper) {
            Ok(overlay) => self.put_on_top(overlay),
            Err(why) => return Some(Request::ShowMessage(why)),
        }
        if self.hides_next_step() {
            self.focus.set(None);
        }
        None
    }

    fn put_on_top(&mut self, overlay: Box<dyn Overlay>) {
        if overlay.stays_until_closed() {
            // A new quiz replaces the previous quiz's score.
            self.covered_overlay = None;
        } else if let Some(present) = self.overlay.take_if(|present| present.stays_until_closed()) {
            self.covered_overlay = Some(present);
        }
        self.overlay = Some(overlay);
    }

    /// Toggles a breakpoint. `target` is a rule's name, a line number, or empty for the selected line.
    pub fn toggle_breakpoint(&self, target: &str, stepper: &mut Stepper) -> Result<Line> {
        let language = language_in_force(&stepper.program);
        let rules = stepper.run.rules();
        let lines = stepper.program.source.line_count();
        let mark = match (target.parse::<usize>(), RuleId::named(rules, target)) {
            _ if target.is_empty() => Breakpoint::Line(self.focus.source_line(stepper)),
            (Ok(line), _) if (1..=lines).contains(&line) => Breakpoint::Line(line),
            (Ok(line), _) => bail!("There is no line {line}; the last is {lines}"),
            (_, Some(id)) => Breakpoint::Rule(id, &rules[id.index()]),
            _ if language.rule_named(target).is_some() => bail!("`{target}` is not a rule that takes a step"),
            _ => bail!(language.no_such_rule(target)),
        };
        Ok(toggle_and_describe(&mark, stepper))
    }

    pub fn toggle_watch(&self, name: String, stepper: &mut Stepper) -> Line {
        let is_written = self.tokens.iter().any(|token| normalise(stepper.program.source.slice(token.span)) == name);
        if !is_written && !stepper.breakpoint_set.watches.contains(&name) {
            return say!("The program has no name {}.", Line::new(TextKind::Name, name));
        }
        toggle_and_describe(&Breakpoint::Watch(name), stepper)
    }

    pub fn shows_the_diagram(&self) -> bool {
        self.presentation == Presentation::Diagram && self.overlay.as_ref().is_none_or(|overlay| overlay.is_a_popup())
    }

    /// Returns the byte offset at which the editor should open: the redex, unless another line is selected.
    pub fn offset_to_edit(&self, stepper: &Stepper) -> usize {
        let line = stepper.program.source.line_span(self.focus.source_line(stepper));
        let redex = stepper.now().redex_span.map(|place| place.start());
        redex.filter(|start| line.contains(*start)).unwrap_or(line.start())
    }

    pub fn next_step_due(&self) -> Option<Duration> {
        self.playback.due
    }

    /// Takes the playback's steps that are due, and returns whether there were any.
    pub fn take_due_steps(&mut self, stepper: &mut Stepper, now: Duration) -> bool {
        self.playback.take_due_steps(stepper, now)
    }

    pub fn has_work(&self, stepper: &Stepper) -> bool {
        stepper.has_work() || self.plot.has_work()
    }

    /// Does one slice of pending work: a long move first, then exploring the run, then marking the timeline.
    pub fn work(&mut self, stepper: &mut Stepper) -> Option<Line> {
        if !stepper.has_work() {
            self.plot.work(stepper.run.as_mut());
            return None;
        }
        let notice = stepper.work()?;
        Some(notices::describe(notice, stepper))
    }

    /// Updates the folding, focus, selection, timeline and overlay to match the run and the window, before drawing.
    pub fn settle(&mut self, stepper: &mut Stepper, viewport: Viewport) {
        if let Some(which) = self.overlay_on_arrival.take_if(|_| !stepper.is_moving()) {
            // If this run has no such overlay, it is shown without.
            self.open_overlay(which, stepper);
        }
        // After a step, a selected row stays selected, but a term or the source scrolls back to the redex.
        if std::mem::replace(&mut self.settled_at, stepper.step()) != stepper.step() {
            let was_in_a_preview = self.focus.previewed_from.take().is_some();
            if was_in_a_preview || self.focus.selected_row(stepper, self.presentation).is_none() {
                self.focus.selected = None;
            }
        }
        if !viewport.is_large_enough() {
            return;
        }
        let areas = StepperAreas::new(viewport);
        let folding = match self.folding.filter(|_| stepper.run.profile().model == Model::Substitution) {
            Some(asked) => asked,
            None => Scene { presentation: self.presentation, ..self.scene(stepper, viewport) }
                .layout_context()
                .automatic_folding(),
        };
        stepper.set_folding(folding);
        self.pane_keys = self.scene(stepper, viewport).layout_context().pane_keys();
        self.focus.set(self.focus.pane.filter(|pane| *pane == RULE_PANE || self.pane_keys.contains(pane)));
        self.focus.shown_alone = self.settle_pane_choice(stepper, viewport);
        let steps_ahead =
            self.overlay.as_ref().map_or(0, |overlay| overlay.steps_shown_ahead(inner_size(areas.body).1));
        stepper.run.run_past(stepper.step() + steps_ahead);
        self.plot.update(stepper.run.as_ref(), areas.timeline.width.into(), stepper.breakpoints());
        match self.overlay.take() {
            Some(mut overlay) => {
                overlay.settle(&self.scene_under(Some(overlay.as_ref()), stepper, viewport));
                self.overlay = Some(overlay);
            }
            None if self.focus.pane.is_some() => {
                self.focus.selected = self.placed_panes(&self.scene(stepper, viewport)).selected
            }
            None => {}
        }
    }

    /// Returns the pane that a small window shows alone. Once it shows one at a time, that pane follows the focus.
    fn settle_pane_choice(&mut self, stepper: &Stepper, viewport: Viewport) -> Option<PaneKey> {
        let shown = match self.pane_choice {
            _ if viewport.kind == WindowKind::Ordinary => return None,
            PaneChoice::All => return None,
            PaneChoice::One(key) if self.pane_keys.contains(&key) => key,
            _ if self.scene(stepper, viewport).layout_context().has_room_for_all() => return None,
            PaneChoice::Automatic | PaneChoice::One(_) => {
                self.scene(stepper, viewport).layout_context().fullest_pane()?
            }
        };
        let Some(focused) = self.focus.pane.filter(|pane| *pane != RULE_PANE) else { return Some(shown) };
        self.pane_choice = PaneChoice::One(focused);
        Some(focused)
    }

    pub fn draw(&self, canvas: &mut Canvas, stepper: &Stepper, title: DocumentTitle, viewport: Viewport) {
        let areas = StepperAreas::new(viewport);
        let scene = self.scene(stepper, viewport);
        let width = areas.heading.width.into();
        let notation = viewport.notation;
        // The last step's sentence often says what comes next, so the quiz leaves it out.
        if scene.presentation == Presentation::Machine && !self.hides_next_step() {
            canvas.write(areas.last_step, &header::last_step(stepper, &scene.now, width, notation));
        }
        let counter = header::counter(stepper, &scene.now, scene.disclosure);
        canvas.write_left_and_right(
            areas.heading,
            &header::heading(stepper, title, scene.disclosure, width, notation),
            &counter,
        );
        if !self.hides_next_step() {
            canvas.put(areas.timeline, &header::timeline(&self.plot, stepper.step(), viewport.notation));
            for (column, cell) in areas.timeline.columns().enumerate() {
                canvas.set_target(cell, Target::Timeline { column });
            }
        }
        if self.overlay.as_ref().is_none_or(|overlay| overlay.is_a_popup()) {
            self.placed_panes(&scene).draw(canvas);
        }
        if let Some(overlay) = &self.overlay {
            overlay.draw(canvas, &scene);
        }
    }

    pub fn footer(&self, stepper: &Stepper) -> Footer<'static> {
        let notice = stepper.job_progress().as_ref().map(notices::describe_progress);
        Footer { notice, dialog: None, count: self.count, hints: self.hints(stepper) }
    }

    pub fn pause(&mut self) {
        self.playback.due = None;
    }

    /// Finishes all pending work and returns the screen's lines, for the library's API, which has no host.
    pub fn render_when_idle(&mut self, stepper: &mut Stepper, viewport: Viewport) -> Vec<Line> {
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
        let title = DocumentTitle { name, suffix: "" };
        self.footer(stepper).draw_under(|canvas| self.draw(canvas, stepper, title, viewport), &mut canvas, viewport);
        canvas.lines()
    }

    fn disclosure(&self) -> Disclosure {
        self.overlay.as_ref().map_or(Disclosure::Everything, |overlay| overlay.disclosure())
    }

    fn hides_next_step(&self) -> bool {
        self.disclosure() != Disclosure::Everything
    }

    fn scene<'a>(&'a self, stepper: &'a Stepper, viewport: Viewport) -> Scene<'a> {
        self.scene_under(self.overlay.as_deref(), stepper, viewport)
    }

    fn scene_under<'a>(&'a self, overlay: Option<&dyn Overlay>, stepper: &'a Stepper, viewport: Viewport) -> Scene<'a> {
        let disclosure = overlay.map_or(Disclosure::Everything, Overlay::disclosure);
        let now = match disclosure {
            Disclosure::Everything => stepper.now(),
            Disclosure::Nothing | Disclosure::Redex | Disclosure::RedexWithoutGlosses => {
                stepper.run.without_next_step_at(stepper.step())
            }
        };
        let presentation = overlay.filter(|it| !it.is_a_popup()).map_or(self.presentation, Overlay::presentation);
        let tokens = self.tokens.as_slice();
        let layout_cache = &self.layout_cache;
        let body = StepperAreas::new(viewport).body;
        Scene {
            stepper,
            now,
            tokens,
            layout_cache,
            presentation,
            disclosure,
            body,
            notation: viewport.notation,
            window: viewport.kind,
        }
    }

    fn placed_panes(&self, scene: &Scene) -> PlacedPanes {
        PlacedPanes::new(scene, self.focus, &BottomPane::rule_or_verdict(scene))
    }
}

impl StepperAreas {
    fn new(viewport: Viewport) -> Self {
        let one = Constraint::Length(1);
        let rows = Layout::vertical([one, one, Constraint::Fill(1), one, one]);
        let [heading, last_step, body, timeline, _footer] = rows.areas(viewport.area);
        let [heading, last_step, timeline] = [heading, last_step, timeline].map(|row| row.inner(Margin::new(1, 0)));
        Self { heading, last_step, body, timeline }
    }
}

fn toggle_and_describe(mark: &Breakpoint, stepper: &mut Stepper) -> Line {
    notices::describe_toggle(mark, stepper.breakpoint_set.toggle(mark))
}

/// Returns the details of the redex's operand if exactly one can be opened, or else a list of all its operands.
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
