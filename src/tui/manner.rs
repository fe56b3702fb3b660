//! How the user has asked to see a run.

use crate::machine::Grain;
use crate::view::{Folding, Presentation};

#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub presentation: Presentation,
    pub grain: Grain,
    /// `None` leaves it to the size of the run's terms.
    pub folding: Option<Folding>,
}
