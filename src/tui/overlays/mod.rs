//! What can be opened over the panes. Stepping goes on underneath.

mod columns;
mod details;
mod evidence;
mod help;
mod overlay;
mod quiz;
mod rules;
mod trace;
mod tree;

pub use details::Details;
pub use overlay::{Input, Overlay, Reply};

use super::keys::Overlaid;
use crate::stepper::Stepper;
use crate::view::Line;

/// Fails with why it has nothing to show.
pub fn open(which: Overlaid, stepper: &mut Stepper) -> Result<Box<dyn Overlay>, Line> {
    Ok(match which {
        Overlaid::Help => Box::new(help::Help::default()),
        Overlaid::Rules => Box::new(rules::Rules::default()),
        Overlaid::Trace => Box::new(trace::Trace),
        Overlaid::Derivation => Box::new(tree::Tree::of_program(stepper)?),
        Overlaid::Typing => Box::new(tree::Tree::of_state(stepper)?),
        Overlaid::Check => Box::new(Details::of_check(stepper)?),
        Overlaid::Quiz => Box::new(quiz::Questions::new(stepper)?),
    })
}
