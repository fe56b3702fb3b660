//! How the user has asked to see a run.

use crate::machine::{Grain, Model};
use crate::view::{Folding, Presentation};

#[derive(Clone, Copy, Default)]
pub struct ViewOptions {
    pub presentation: Presentation,
    pub grain: Grain,
    /// `None` leaves it to the size of the run's terms.
    pub folding: Option<Folding>,
}

impl ViewOptions {
    /// For an example, which may ask for a view. A diagram is not carried over to where there is nothing to draw.
    pub fn adjusted_for(self, asked: Option<Presentation>, model: Model) -> Self {
        let is_blank = self.presentation == Presentation::Diagram && model == Model::Substitution;
        Self { presentation: asked.unwrap_or(if is_blank { Presentation::Machine } else { self.presentation }), ..self }
    }
}
