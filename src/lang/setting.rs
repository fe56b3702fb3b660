//! Defines the settings that a user can choose for a run, besides the program's text.

use crate::machine::{Counterpart, DEFAULT_MAX_STEPS, Model, Strategy};
use crate::view::Folding;

/// The settings of one run. `None` leaves a choice to a comment in the program, or to the language's default.
#[derive(Clone, Debug)]
pub struct Settings {
    pub input: Option<String>,
    pub strategy: Option<Strategy>,
    pub machine: Option<Model>,
    pub beside: Option<Counterpart>,
    pub max_steps: u64,
    pub folding: Folding,
}

/// The description of one of the [`Settings`], which each language that accepts the setting lists.
pub struct Setting {
    /// The name of both the flag and the stepper's command.
    pub name: &'static str,
    pub example: &'static str,
    pub help: &'static str,
    /// The phrase that completes "This language has no …".
    pub missing_feature: &'static str,
    pub is_given: fn(&Settings) -> bool,
    /// Sets the setting from what the user typed, or fails with a message that lists the valid values.
    pub set: fn(&mut Settings, typed: &str) -> Result<(), &'static str>,
}

pub static INPUT: Setting = Setting {
    name: "input",
    example: "1 2 3",
    help: "Run a SMALL program again with this input",
    missing_feature: "input",
    is_given: |settings| settings.input.is_some(),
    set: |settings, typed| {
        settings.input = Some(typed.to_owned());
        Ok(())
    },
};

/// Strategies belong to substitution, so choosing a strategy clears the choice of a machine.
pub static STRATEGY: Setting = Setting {
    name: "strategy",
    example: "name",
    help: "Run a Mini-ML or L2-L4 program again by name, or by value",
    missing_feature: "other strategy",
    is_given: |settings| settings.strategy.is_some(),
    set: |settings, typed| {
        settings.strategy = Some(Strategy::named(typed).ok_or("The strategy is value or name")?);
        settings.machine = None;
        settings.beside = None;
        Ok(())
    },
};

pub static MACHINE: Setting = Setting {
    name: "machine",
    example: "environment",
    help: "Run a MinML or L2-L4 program again in the environment model, or by substitution",
    missing_feature: "other machine",
    is_given: |settings| settings.machine.is_some(),
    set: |settings, typed| {
        let model = Model::named(typed).ok_or("The machine is substitution or environment")?;
        settings.machine = Some(model);
        settings.beside = None;
        settings.strategy = settings.strategy.filter(|_| model == Model::Substitution);
        Ok(())
    },
};

pub static BESIDE: Setting = Setting {
    name: "beside",
    example: "name",
    help: "Run it the other way too: substitution, environment, value or name; or off",
    missing_feature: "second machine; MinML, Mini-ML and L2-L4 have",
    // An invalid pair is refused when the run starts, so this setting is never reported as ignored.
    is_given: |_| false,
    set: |settings, typed| {
        let counterpart =
            || Counterpart::named(typed).ok_or("Beside it can go substitution, environment, value or name; or say off");
        settings.beside = if typed.eq_ignore_ascii_case("off") { None } else { Some(counterpart()?) };
        Ok(())
    },
};

impl Default for Settings {
    fn default() -> Self {
        Self {
            input: None,
            strategy: None,
            machine: None,
            beside: None,
            max_steps: DEFAULT_MAX_STEPS,
            folding: Folding::Unfolded,
        }
    }
}
