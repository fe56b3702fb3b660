//! Holds the overlays: the help, the rule sheet, the trace list, derivations, details and the quiz. An overlay opens
//! over the stepper's panes, and stepping can go on underneath it.

mod derivation;
mod details;
mod evidence;
mod help;
mod overlay;
mod question_text;
mod quiz;
mod rules;
mod trace;
mod trace_columns;

pub use details::DetailsOverlay;
pub use overlay::{Overlay, OverlayInput, OverlayReply};
pub use question_text::QuestionText;
#[cfg(feature = "web-host")]
pub use {help::screen_signs, question_text::ChoiceMark};

use super::keys::OverlayKind;
use crate::stepper::Stepper;
use crate::view::Line;

/// Opens an overlay. If the overlay has nothing to show, the error is a message that says why.
pub fn open(which: OverlayKind, stepper: &mut Stepper) -> Result<Box<dyn Overlay>, Line> {
    Ok(match which {
        OverlayKind::Help => Box::new(help::HelpOverlay::default()),
        OverlayKind::Rules => Box::new(rules::RulesOverlay::default()),
        OverlayKind::Trace => Box::new(trace::TraceOverlay),
        OverlayKind::Derivation => Box::new(derivation::DerivationOverlay::for_program(stepper)?),
        OverlayKind::Typing => Box::new(derivation::DerivationOverlay::for_state(stepper)?),
        OverlayKind::Check => Box::new(DetailsOverlay::for_check_error(stepper)?),
        OverlayKind::Quiz => Box::new(quiz::QuizOverlay::new(stepper)?),
    })
}
