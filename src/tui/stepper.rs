//! What each action and the mouse do in the stepper.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::{App, Screen};
use super::dialog::{Departure, Dialog, Purpose};
use super::keys::{Action, Key};
use super::motion::Motion;
use super::overlay::Overlay;
use super::session::{RULE_PANE, Session};
use crate::machine::Direction;
use crate::view::{Detail, Line, PaneKey, Part, Row, Rows, say};

/// How far Ctrl+D and Ctrl+U go.
pub const PAGE: u64 = 10;

impl App {
    pub(super) fn press_in_stepper(&mut self, key: Key) {
        if self.press_in_quiz(key) {
            return;
        }
        if let Key::Char(digit @ '0'..='9') = key {
            let digit = digit.to_digit(10).unwrap_or_default().into();
            return self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit));
        }
        let count = self.count.take();
        match key.action() {
            Some(Action::Page(direction)) => {
                self.act(Action::Select(direction), Some(PAGE.saturating_mul(count.unwrap_or(1))))
            }
            Some(action) => self.act(action, count),
            None => {}
        }
    }

    fn act(&mut self, action: Action, count: Option<u64>) {
        let times = count.unwrap_or(1).max(1);
        if self.act_in_overlay(action, times) {
            return;
        }
        let Some(session) = &mut self.session else { return };
        if !matches!(action, Action::Play | Action::Faster | Action::Slower | Action::Zoom | Action::Focus(_)) {
            session.playback.due = None;
        }
        let mut message = None;
        match action {
            Action::Step(direction) => message = session.take_steps(direction, times),
            Action::End(direction) => {
                session.seek(count.unwrap_or(if direction == Direction::Forward { u64::MAX } else { 0 }))
            }
            Action::Over(direction) => message = session.find(Motion::Over, direction, times),
            Action::Out(direction) => message = session.find(Motion::Out, direction, times),
            Action::Change(direction) => message = session.find(Motion::Change, direction, times),
            Action::Continue(direction) => {
                if direction == Direction::Forward {
                    session.pass_limit();
                }
                message = session.find(Motion::Continue, direction, times);
            }
            Action::Breakpoint => message = Some(session.toggle_line(session.selected_line())),
            Action::Why => message = Some(session.why(times)),
            Action::Return => message = session.return_from_jump(),
            Action::Play => session.playback.toggle(),
            Action::Faster => message = Some(session.playback.change_speed(Direction::Forward)),
            Action::Slower => message = Some(session.playback.change_speed(Direction::Back)),
            Action::Focus(direction) => session.move_focus(direction),
            Action::Select(direction) | Action::Page(direction) => session.select(direction, times),
            Action::Zoom => {
                session.focus_on(session.focus.or(Some(if session.is_at_end() { RULE_PANE } else { PaneKey::CODE })));
                session.is_zoomed = !session.is_zoomed;
            }
            Action::Open if session.selected_row().is_none() && session.take_offer() => {}
            Action::Open => match session.detail() {
                Some(detail) => self.overlay = Some(Overlay::details(detail)),
                None => message = Some(say!("Nothing to open here. Tab and ↓ select a closure or a frame.")),
            },
            Action::Trace | Action::Derivation | Action::Typing | Action::Rules | Action::Quiz | Action::Help => {
                match Overlay::opened_by(action, session) {
                    Ok(overlay) => self.overlay = Some(overlay),
                    Err(why) => message = Some(why),
                }
            }
            Action::Search(direction) => self.dialog = Some(Dialog::prompt(Purpose::Search(direction))),
            Action::Command => self.dialog = Some(Dialog::prompt(Purpose::Command)),
            Action::Edit => self.edit(),
            Action::Gallery => self.screen = Screen::Gallery,
            Action::Close if session.is_zoomed => session.is_zoomed = false,
            Action::Close => session.focus_on(None),
            Action::Quit => self.depart(Departure::Quit),
        }
        self.message = message.or(self.message.take());
    }

    pub(super) fn mouse(&mut self, event: MouseEvent) {
        let at = Position::new(event.column, event.row);
        let scrolled = match event.kind {
            MouseEventKind::ScrollDown => Some(Direction::Forward),
            MouseEventKind::ScrollUp => Some(Direction::Back),
            _ => None,
        };
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        let session = match (self.screen, &mut self.session, &mut self.document) {
            (Screen::Stepper, Some(session), _) if !matches!(self.overlay, Some(Overlay::Quiz(_))) => session,
            (Screen::Editor, _, Some(document)) => {
                return document.editor().mouse(scrolled, is_click.then_some(at), self.regions.text);
            }
            (Screen::Gallery, ..) => {
                return scrolled.into_iter().for_each(|direction| self.gallery.select(direction, 1));
            }
            _ => return,
        };
        let timeline = self.regions.timeline;
        let step_here = session.plot.step_at(event.column.saturating_sub(timeline.x).into());
        if is_click {
            (self.message, self.regions.is_dragging) = (None, timeline.contains(at));
        }
        let pane = self.regions.panes.iter().find(|pane| pane.area.contains(at)).filter(|_| self.overlay.is_none());
        match (event.kind, scrolled) {
            (MouseEventKind::Down(MouseButton::Left), _) if self.regions.is_dragging => session.jump_to(step_here),
            (MouseEventKind::Drag(MouseButton::Left), _) if self.regions.is_dragging => session.go_to(step_here),
            (_, Some(direction)) if timeline.contains(at) => self.act(Action::Step(direction), None),
            (_, Some(direction)) => {
                pane.inspect(|pane| session.focus_on(Some(pane.key)));
                self.act(Action::Select(direction), None);
            }
            _ => {
                let Some(pane) = pane.filter(|_| is_click) else { return };
                session.focus_on(Some(pane.key));
                let row = usize::from(event.row - pane.area.y).checked_sub(1);
                session.selected = row.and_then(|row| pane.rows.get(row)).copied().or(session.selected);
            }
        }
    }
}

impl Session {
    fn move_focus(&mut self, direction: Direction) {
        let panes = self.run.profile().layout.keys().into_iter().chain([RULE_PANE]);
        let mut order: Vec<_> = panes.map(Some).chain((!self.is_zoomed).then_some(None)).collect();
        if direction == Direction::Back {
            order.reverse();
        }
        let here = order.iter().position(|pane| *pane == self.focus).unwrap_or_default();
        self.focus_on(order[(here + 1) % order.len()]);
    }

    fn select(&mut self, direction: Direction, rows: u64) {
        if self.focus.is_none() {
            let line = self.selected_line() - 1;
            (self.focus, self.selected) =
                if self.is_at_end() { (Some(RULE_PANE), Some(0)) } else { (Some(PaneKey::SOURCE), Some(line)) };
        }
        self.selected = Some(direction.moved(self.selected.unwrap_or(0), rows));
    }

    pub fn toggle_line(&mut self, line: usize) -> Line {
        if self.marks.lines.remove(&line) {
            return say!("Removed the breakpoint on line {}.", line);
        }
        self.marks.lines.insert(line);
        say!("Breakpoint on line {}: c and C stop where a redex starts in it.", line)
    }

    /// What Enter opens: the selected row; or else the redex's one closure, or all its values.
    fn detail(&self) -> Option<Detail> {
        if let Some(row) = self.selected_row() {
            return row.detail();
        }
        let now = self.now();
        let operands: Vec<_> = now.operands().into_iter().map(|operand| operand.row).collect();
        let closures: Vec<_> = operands.iter().filter_map(Row::detail).take(2).collect();
        match closures.as_slice() {
            [only] => Some(only.clone()),
            _ => (!operands.is_empty()).then(|| Detail {
                title: say!("The redex"),
                code: now.print(Part::Redex, crate::view::Budget::STATE),
                rows_title: say!("Its values"),
                rows: Rows::of(operands),
            }),
        }
    }
}
