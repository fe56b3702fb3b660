//! Describes what sets one machine apart from another, as far as the screen and the lessons need to know: its model,
//! its evaluation strategy and the layout of its panes.

use crate::view::{Arrangement, Presentation};

pub struct Profile {
    /// The evaluation strategy, if the model has a choice of strategies.
    pub strategy: Option<Strategy>,
    pub model: Model,
    pub code_form: CodeForm,
    /// A phrase for the steps that the `statement` grain stops before, or `None` if it stops before every step.
    pub statement_stops: Option<&'static str>,
    pub layout: &'static Arrangement,
}

impl Profile {
    pub fn arrangement(&self, presentation: Presentation) -> &'static Arrangement {
        match (presentation, self.model) {
            (Presentation::Machine, _) => self.layout,
            (Presentation::Lecture, _) if self.code_form == CodeForm::SideBySide => &Arrangement::TWO_TERMS,
            (Presentation::Diagram, _) => &Arrangement::DIAGRAM_AND_SOURCE,
            (Presentation::Lecture, Model::Environment) => &Arrangement::SOURCE_AND_VARIABLES,
            (Presentation::Lecture, Model::Substitution) => &Arrangement::TERM_ALONE,
        }
    }
}

/// The way in which a name gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The value is substituted for the name.
    Substitution,
    /// The name is looked up in an environment when it is reached.
    Environment,
}

impl Model {
    pub(crate) const ALL: [Self; 2] = [Self::Substitution, Self::Environment];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Substitution => "substitution",
            Self::Environment => "environment",
        }
    }
}

/// The second way to run a program, which `--beside` shows next to the chosen way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counterpart {
    Model(Model),
    Strategy(Strategy),
}

impl Counterpart {
    pub const ALL: [Self; 4] = [
        Self::Model(Model::Substitution),
        Self::Model(Model::Environment),
        Self::Strategy(Strategy::Value),
        Self::Strategy(Strategy::Name),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|counterpart| counterpart.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Model(model) => model.name(),
            Self::Strategy(strategy) => strategy.name(),
        }
    }
}

/// Whether a machine shows the code of one run, or of two runs side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeForm {
    SingleRun,
    SideBySide,
}

/// The time at which an argument is evaluated, under substitution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// The argument is evaluated before the call.
    #[default]
    Value,
    /// The argument is substituted unevaluated, and is evaluated at each use.
    Name,
}

impl Strategy {
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Value, Self::Name].into_iter().find(|strategy| strategy.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Name => "name",
        }
    }
}
