//! Chooses the keys that the stepper's footer hints at, the most useful first.

use super::StepperScreen;
use crate::machine::Direction::{Back, Forward};
use crate::stepper::Stepper;
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::view::PaneKey;

impl StepperScreen {
    #[rustfmt::skip]
    pub(super) fn hints(&self, stepper: &Stepper) -> FooterHints {
        use Action::{Breakpoint, Close, Command, Continue, Edit, End, Faster, Gallery, Open, Over, Play, Select, Show, Slower, Step, Why, Zoom};
        const UP_AND_DOWN: &[Action] = &[Select(Back), Select(Forward)];
        const NEXT: &[Action] = &[Action::Focus(Forward)];
        let optional: &[(&[Action], &'static str)] = match (&self.overlay, self.focus.pane) {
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
                (&[Gallery], "gallery"), (&[Show(OverlayKind::Trace)], "trace"), (&[Command], "export…"),
            ],
            (None, None) => &[
                (&[Step(Forward)], "step"), (&[Step(Back)], "back"), (&[Action::NextView], "view"), (&[Action::NextGrain], "grain"),
                (NEXT, "pane"), (&[Edit], "edit"),
                (&[Show(OverlayKind::Quiz)], "quiz"), (&[Gallery], "gallery"), (&[Command], "export…"), (&[Over(Forward)], "over"),
                (&[Why], "why"), (&[Show(OverlayKind::Trace)], "trace"), (&[Show(OverlayKind::Rules)], "rules"), (&[Play], "play"),
                (&[End(Forward)], "end"),
            ],
        };
        FooterHints {
            optional: optional.iter().map(|&(actions, description)| KEYS.hint(actions, description)).collect(),
            always_shown: vec![KEYS.hint(&[Show(OverlayKind::Help)], "help"), KEYS.hint(&[Action::Quit], "quit")],
        }
    }
}
