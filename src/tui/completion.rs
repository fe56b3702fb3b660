//! Completes the last word of a command: the command's own name, a rule's name, or what may run beside the run.

use std::collections::HashSet;

use super::command::command_names;
use super::finding::{as_a_rule_file, languages_to_run_beside};
use crate::lang::{BESIDE, WITHOUT};
use crate::stepper::Stepper;

/// The words that could take the place of the last word that has been typed.
pub struct Completion<'a> {
    /// The text before the last word.
    before: &'a str,
    word: &'a str,
    candidates: Vec<String>,
}

impl<'a> Completion<'a> {
    pub fn new(typed: &'a str, stepper: &Stepper) -> Self {
        let (word, mut candidates) = match typed.trim_start().split_once(' ') {
            None => (typed.trim_start(), command_names()),
            Some((command, rest)) => argument(&command.to_lowercase(), rest, stepper),
        };
        let lower_case = word.to_lowercase();
        candidates.retain(|candidate| candidate.to_lowercase().starts_with(&lower_case));
        Self { before: &typed[..typed.len() - word.len()], word, candidates }
    }

    /// Returns the candidates for a command's argument on one line, or `None` if there are none.
    pub fn reminder(&self) -> Option<String> {
        /// More than this many would not fit in the footer's rows.
        const MAX_LISTED: usize = 100;
        let listed: Vec<_> = self.candidates.iter().take(MAX_LISTED).map(String::as_str).collect();
        (!listed.is_empty() && !self.is_of_a_command()).then(|| listed.join(" · "))
    }

    /// Returns the typed text, extended by as much as all the candidates share.
    pub fn completed(&self) -> String {
        let shared = self.candidates.iter().map(String::as_str).reduce(shared_start);
        let word = shared.filter(|shared| shared.chars().count() >= self.word.chars().count()).unwrap_or(self.word);
        let space = if self.is_of_a_command() && self.candidates.len() == 1 { " " } else { "" };
        format!("{}{word}{space}", self.before)
    }

    /// Returns the typed text as each candidate would complete it.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub fn whole_commands(&self) -> Vec<String> {
        self.candidates.iter().map(|candidate| format!("{}{candidate}", self.before)).collect()
    }

    fn is_of_a_command(&self) -> bool {
        self.before.trim().is_empty()
    }
}

/// Returns the word of a command's argument that is being typed, and all that could stand there.
fn argument<'a>(command: &str, typed: &'a str, stepper: &Stepper) -> (&'a str, Vec<String>) {
    let language = stepper.program.language;
    if command == WITHOUT.name && language.accepts_setting(&WITHOUT) {
        let (earlier, word) = typed.rsplit_once(',').unwrap_or(("", typed));
        let is_new = |name: &&str| !earlier.split(',').any(|given| given.trim().eq_ignore_ascii_case(name));
        (word.trim_start(), distinct(as_a_rule_file(language).rules().map(|rule| rule.name).filter(is_new)))
    } else if command == BESIDE.name && language.accepts_setting(&BESIDE) {
        (typed.trim_start(), counterparts(stepper))
    } else if ["break", "b"].contains(&command) {
        (typed.trim_start(), distinct(stepper.run.rules().iter().map(|rule| rule.name)))
    } else {
        (typed, Vec::new())
    }
}

/// Returns the language's other machines, the library's languages with the likeliest first, and `off`.
fn counterparts(stepper: &Stepper) -> Vec<String> {
    let language = stepper.program.language;
    let machines = language.counterparts(stepper.run.profile()).map(|(counterpart, _)| counterpart.name().to_owned());
    machines.chain(languages_to_run_beside(language)).chain(["off".to_owned()]).collect()
}

/// Keeps the first of each name, in order.
pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.filter(|name| seen.insert(*name)).map(str::to_owned).collect()
}

fn shared_start<'a>(one: &'a str, other: &'a str) -> &'a str {
    let shared = one.chars().zip(other.chars()).take_while(|(a, b)| a.eq_ignore_ascii_case(b));
    &one[..shared.map(|(c, _)| c.len_utf8()).sum()]
}
