//! The shapes from which a language's exercises are made.
//!
//! A shape is a program with holes, which `lesson/exercise/template.rs` describes. Between backticks it has formulas,
//! written as in Scheme, so that one idea such as an area or a factorial serves every language.

use std::ops::RangeInclusive;

use crate::machine::Outcome;

pub struct ExerciseTemplates {
    pub notation: FormulaNotation,
    /// How many steps an exercise has, unless someone asks for others.
    pub usual_steps: RangeInclusive<u64>,
    /// What stands around a comment that sets the strategy or the machine, where one can.
    pub setting_comment: Option<(&'static str, &'static str)>,
    pub groups: &'static [TemplateGroup],
    /// Those that only an environment model can run.
    pub with_environments: &'static [TemplateGroup],
    /// Those that are there only to fire a rule that someone asks for.
    pub on_request: &'static [TemplateGroup],
    /// What a hole with such a name is filled with.
    pub hole_fillers: &'static [(&'static str, &'static [&'static str])],
}

impl ExerciseTemplates {
    /// There are shapes for each way in which a program of the language can end by itself.
    pub fn can_end_in(&self, outcome: Outcome) -> bool {
        self.groups.iter().any(|group| group.0 == outcome)
    }
}

/// Shapes that are meant to end in one way.
pub struct TemplateGroup(pub Outcome, pub &'static [&'static str]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormulaNotation {
    /// `+(a, f(b))`
    Prefix,
    /// `a + f b`
    Curried,
    /// The same, with `==`, and with `end` after an `if`.
    CurriedWithBlocks,
    /// `a + f(b)`
    Algol,
    /// `(+ a (f b))`, and names with hyphens.
    Scheme,
}
