//! Defines the three evaluation modes of L2 to L4, and chooses one from the settings and the program's own text.

use crate::lang::Settings;
use crate::lang::advice::for_host;
use crate::machine::{Model, Strategy};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvalMode {
    /// Substitution in applicative order, which evaluates the operands first.
    Applicative,
    /// Substitution in normal order, which leaves the operands unevaluated.
    Normal,
    Environment,
}

/// What a program's own text says about how to run it.
#[derive(Default)]
pub struct Pragmas {
    pub is_l4: bool,
    /// The keyword and span of the first `letrec` or `set!`.
    pub first_use_of_boxes: Option<(&'static str, Span)>,
    /// The strategy that a comment in the program asks for. `machine` comes from a comment too.
    pub strategy: Option<Strategy>,
    pub machine: Option<Model>,
}

impl EvalMode {
    /// Chooses the mode from the settings, or else from the program's comments, or else from its level and forms.
    pub fn choose(settings: &Settings, pragmas: &Pragmas) -> Result<Self, Diagnostic> {
        let asked = match (settings.machine, settings.strategy) {
            (None, None) => (pragmas.machine, pragmas.strategy),
            (Some(Model::Substitution), None) => (settings.machine, pragmas.strategy),
            given => given,
        };
        let mode = match asked {
            (Some(Model::Environment), Some(Strategy::Name)) => {
                let error = Diagnostic::without_span("the environment model runs by value, not by name");
                let hint = for_host("leave out `--machine environment` or `--strategy name`", "choose one of the two");
                return Err(error.hint(hint.to_owned()));
            }
            (Some(Model::Environment), _) => Self::Environment,
            (None, None) if pragmas.is_l4 || pragmas.first_use_of_boxes.is_some() => Self::Environment,
            (_, Some(Strategy::Name)) => Self::Normal,
            (_, Some(Strategy::Value) | None) => Self::Applicative,
        };
        match pragmas.first_use_of_boxes {
            Some((form, span)) if mode.substitutes() => {
                let error =
                    Diagnostic::new(span, format!("substitution cannot run `{form}`, which needs a box to store in"));
                let hint = for_host(
                    "run it with `--machine environment`, or `:machine environment` in the stepper",
                    "choose the environment model under What if",
                );
                Err(error.hint(hint.to_owned()))
            }
            Some(_) | None => Ok(mode),
        }
    }

    #[inline]
    pub fn substitutes(self) -> bool {
        self != Self::Environment
    }
}
