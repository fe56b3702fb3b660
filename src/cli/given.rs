//! Which of the global flags are on the command line. A flag that has a default cannot show that by its value.

use std::cell::RefCell;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::explain;

/// The global flags on the command line, less those that have been warned of. So none is warned of twice, however
/// many programs are loaded.
#[derive(Default)]
pub struct GivenFlags(RefCell<Vec<(Flag, &'static str)>>);

impl GivenFlags {
    pub fn among(matches: &ArgMatches) -> Self {
        let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
        let given = GLOBAL_FLAGS.into_iter().filter(|(_, _, id)| is_given(id)).map(|(flag, name, _)| (flag, name));
        Self(given.collect::<Vec<_>>().into())
    }

    pub fn warn_where(&self, subject: &str, is_ignored: impl Fn(Flag, &str) -> bool) {
        for (_, name) in self.0.borrow_mut().extract_if(.., |(flag, name)| is_ignored(*flag, name)) {
            warn(subject, name);
        }
    }

    pub fn warn_of(&self, subject: &str, flags: &[Flag]) {
        self.warn_where(subject, |flag, _| flags.contains(&flag));
    }
}

pub fn warn(subject: &str, flag_name: &str) {
    explain(&format!("mapsto: {subject} does not use --{flag_name}, so it is ignored\n"));
}

/// The flags that every command takes, by the names under which they are typed, and by clap's names for them.
const GLOBAL_FLAGS: [(Flag, &str, &str); 16] = [
    (Flag::Eval, "eval", "text"),
    (Flag::Example, "example", "example"),
    (Flag::Lang, "lang", "lang"),
    (Flag::Input, "input", "input"),
    (Flag::Strategy, "strategy", "strategy"),
    (Flag::Machine, "machine", "machine"),
    (Flag::Beside, "beside", "beside"),
    (Flag::MaxSteps, "max-steps", "max_steps"),
    (Flag::Format, "format", "format"),
    (Flag::View, "view", "view"),
    (Flag::Grain, "grain", "grain"),
    (Flag::Fold, "fold", "fold"),
    (Flag::NoFold, "no-fold", "no_fold"),
    (Flag::Ascii, "ascii", "ascii"),
    (Flag::Theme, "theme", "theme"),
    (Flag::Color, "color", "color"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    Eval,
    Example,
    Lang,
    Input,
    Strategy,
    Machine,
    Beside,
    MaxSteps,
    Format,
    View,
    Grain,
    Fold,
    NoFold,
    Ascii,
    Theme,
    Color,
}
