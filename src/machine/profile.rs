//! What sets one machine apart from another, as far as the screen and the lessons need to know.

use crate::view::{Arrangement, Presentation};

pub struct Profile {
    /// In a model that has a choice.
    pub strategy: Option<Strategy>,
    pub model: Model,
    pub code_form: CodeForm,
    /// The steps that the grain of statements stops before, unless that is all of them.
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

/// How a name comes by its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The value is put in the name's place.
    Substitution,
    /// The name is looked up when it is reached.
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

/// The other way to run a program, beside the one that is chosen.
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

/// What a machine shows as its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeForm {
    SingleRun,
    SideBySide,
}

/// When an argument is evaluated, under substitution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Before the call.
    #[default]
    Value,
    /// At each use, after it has been substituted.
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
