//! Events that come during a long move: which wait for it, and which interrupt it.

use ratatui::layout::Position;

use super::{App, Screen, Wish};
use crate::tui::draw::Target;
use crate::tui::event::{Event, Mouse, MouseAction};
use crate::tui::host::Host;
use crate::tui::keys::GLOBAL_KEYS;
use crate::tui::notices;
use crate::tui::request::{Departure, Request};
use crate::tui::typed_ahead::{Forecast, Urgency, may_be_urgent};
use crate::tui::workspace::Session;
use crate::view::say;

impl<H: Host> App<H> {
    pub(super) fn is_held_by_a_move(&self) -> bool {
        let is_moving = self.workspace.session.as_ref().is_some_and(|session| session.stepper.is_moving());
        self.export.is_some() || (is_moving && self.showing == Screen::Stepper && self.dialog.is_none())
    }

    fn is_moving(&self) -> bool {
        self.is_held_by_a_move() && self.export.is_none()
    }

    pub(super) fn can_catch_up(&self) -> bool {
        !self.typed_ahead.is_empty() && !self.is_held_by_a_move() && self.wish.is_none()
    }

    pub(super) fn type_ahead(&mut self, event: Event) {
        let key = match &event {
            Event::Mouse(Mouse { action: MouseAction::Click, at }) if self.is_moving() => {
                return self.click_during_a_move(*at);
            }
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

    /// A click cannot wait, since what it points at will be gone when the move arrives. One on the timeline asks for
    /// another step instead, and so ends the move.
    fn click_during_a_move(&mut self, at: Position) {
        if self.typed_ahead.is_empty() && matches!(self.target_at(at), Some(Target::Timeline { .. })) {
            self.stop_moving();
            // The message of the interruption could cover the timeline.
            self.message = None;
            self.apply(Event::Mouse(Mouse { action: MouseAction::Click, at }));
        }
    }

    /// Gives the next waiting event its turn.
    pub(super) fn catch_up(&mut self) {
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

    pub(super) fn stop_moving(&mut self) {
        if let Some(Session { stepper, .. }) = &mut self.workspace.session
            && let Some(notice) = stepper.interrupt()
        {
            self.message = Some(notices::worded(notice, stepper));
        }
    }
}
