//! Implements `--beside`, which runs a program a second way next to the first. It allows only the pairs that are
//! instructive: environments with substitution, and call by value with call by name.

use std::rc::Rc;

use super::advice::for_host;
use super::{LANGUAGES, Language, Settings};
use crate::machine::{Counterpart, Model, Pair, Profile, Run, Strategy};
use crate::source::{Diagnostic, Source};

pub fn paired(
    language: &Language,
    source: &Rc<Source>,
    settings: &Settings,
    main: Box<dyn Run>,
    counterpart: Counterpart,
) -> Result<Box<dyn Run>, Diagnostic> {
    if language.is_from_a_rule_file() {
        let message = format!("{} has one way to run, and cannot run beside `{}`", language.name, counterpart.name());
        return Err(Diagnostic::without_span(message).hint("name another rule file's language instead".to_owned()));
    }
    let is_asked_for = |machine: &&Profile| match counterpart {
        Counterpart::Model(model) => machine.model == model,
        Counterpart::Strategy(strategy) => machine.strategy == Some(strategy),
    };
    let other = language.machines.iter().find(is_asked_for).filter(|other| can_be_paired(main.profile(), other));
    let Some(other) = other else {
        let message = format!(
            "{} {} cannot run beside `{}`",
            language.name,
            describe_machine(main.profile()),
            counterpart.name()
        );
        return Err(Diagnostic::without_span(message).hint(hint_of_valid_pairs(language)));
    };
    let settings = Settings { machine: Some(other.model), strategy: other.strategy, ..settings.clone() };
    Ok(Box::new(Pair::new(main, (language.load)(source, &settings)?)))
}

impl Language {
    /// Returns the language's machines that can run beside this one, each with the word that asks for it.
    pub fn counterparts(&self, main: &Profile) -> impl Iterator<Item = (Counterpart, &'static Profile)> {
        let asked_for = |other: &'static Profile| match other.strategy.filter(|_| other.model == main.model) {
            Some(strategy) => (Counterpart::Strategy(strategy), other),
            None => (Counterpart::Model(other.model), other),
        };
        self.machines.iter().filter(|other| can_be_paired(main, other)).map(asked_for)
    }
}

/// Returns whether two machines differ in exactly one respect: their model or their strategy.
fn can_be_paired(one: &Profile, other: &Profile) -> bool {
    let is_by_name = |machine: &Profile| machine.strategy == Some(Strategy::Name);
    (one.model != other.model) != (is_by_name(one) != is_by_name(other))
}

fn describe_machine(machine: &Profile) -> &'static str {
    match machine.strategy {
        None => "with its environments",
        Some(Strategy::Value) => "by value",
        Some(Strategy::Name) => "by name",
    }
}

/// Returns a hint that lists the valid pairs of this language, or of every language if that has none.
fn hint_of_valid_pairs(language: &Language) -> String {
    let flags = |machines: &[Profile]| {
        let has = |is_it: fn(&Profile) -> bool| machines.len() > 1 && machines.iter().any(is_it);
        let models = has(|it| it.model == Model::Environment).then_some(for_host(
            "`--machine environment --beside substitution`",
            "the environment model beside substitution",
        ));
        let strategies = has(|it| it.strategy == Some(Strategy::Name))
            .then_some(for_host("`--strategy value --beside name`", "by value beside by name"));
        let flags: Vec<_> = models.into_iter().chain(strategies).collect();
        (!flags.is_empty()).then(|| flags.join(" or "))
    };
    let pairs = flags(language.machines).unwrap_or_else(|| {
        let each =
            LANGUAGES.iter().filter_map(|language| Some(format!("{} in {}", flags(language.machines)?, language.name)));
        each.collect::<Vec<_>>().join("; ")
    });
    format!("what goes together, either way round, is {pairs}")
}
