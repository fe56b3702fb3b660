//! Lists the other ways in which the program can be run, for a host's dialog, and runs it in the chosen way.

use serde::{Deserialize, Serialize};

use crate::examples::ExampleLanguage;
use crate::lang::{BESIDE, Beside, Language, Program, Settings, WITHOUT};
use crate::machine::{Counterpart, Profile, Strategy};
use crate::tui::app::App;
use crate::tui::completion::distinct;
use crate::tui::finding::{as_a_rule_file, languages_to_run_beside};
use crate::tui::host::Host;
use crate::view::say;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct WhatIfs {
    pub reads_input: bool,
    pub machines: Vec<MachineChoice>,
    /// The names of the rules that can be dropped.
    pub rules: Vec<String>,
    pub present: ChosenWhatIfs,
}

#[derive(Serialize)]
pub struct MachineChoice {
    pub label: &'static str,
    /// What can run beside this machine: the name that `--beside` takes, and a label.
    pub beside: Vec<(String, String)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ChosenWhatIfs {
    /// `None` leaves the input to the program's own comment.
    pub input: Option<String>,
    /// The index of the machine.
    pub machine: usize,
    pub beside: Option<String>,
    pub without: Vec<String>,
}

impl<H: Host> App<H> {
    /// `rule_files` names the user's own files that the host can read, whose languages may run beside this one.
    pub fn what_ifs(&self, rule_files: &[&str]) -> Option<WhatIfs> {
        let stepper = &self.session_in_view()?.stepper;
        let Program { language, settings, .. } = &stepper.program;
        let rule_file = as_a_rule_file(language);
        let can_drop_rules = language.accepts_setting(&WITHOUT) && rule_file.is_from_a_rule_file();
        let rules = if can_drop_rules { distinct(rule_file.rules().map(|rule| rule.name)) } else { Vec::new() };
        let spelled_as_listed = |name: &String| rule_file.rule_named(name).map(|it| it.name.to_owned());
        let machine = |profile| MachineChoice {
            label: label_of(profile),
            beside: beside_choices(&stepper.program, profile, rule_files),
        };
        Some(WhatIfs {
            reads_input: language.reads_input(),
            machines: language.machines.iter().map(machine).collect(),
            rules,
            present: ChosenWhatIfs {
                input: settings.input.clone(),
                machine: machine_in_use(&stepper.program),
                beside: settings.beside.map(name_of),
                without: settings.without.iter().filter_map(spelled_as_listed).collect(),
            },
        })
    }

    /// Runs the program again from its start. If it cannot run in this way, the old run stays, and the error says why.
    pub fn run_with(&mut self, chosen: ChosenWhatIfs) -> Result<(), String> {
        let Some(mut program) = self.session_in_view().map(|it| it.stepper.program.clone()) else { return Ok(()) };
        if let Some(machine) =
            program.language.machines.get(chosen.machine).filter(|_| chosen.machine != machine_in_use(&program))
        {
            program.settings.machine = Some(machine.model);
            program.settings.strategy = machine.strategy;
        }
        program.settings.beside = match chosen.beside {
            None => None,
            name if name == program.settings.beside.map(name_of) => program.settings.beside,
            Some(name) => Some(match Counterpart::named(&name) {
                Some(counterpart) => Beside::Machine(counterpart),
                None => Beside::Language(self.find_language(&name).map_err(|error| error.summary())?),
            }),
        };
        program.settings.input = chosen.input;
        program.settings.without = chosen.without;
        self.workspace.rerun(program).map_err(|why| why.capitalised().to_string())?;
        // The new run's steps are unrelated to the old run's, so the move to the old step is cancelled.
        self.stop_moving();
        self.message = Some(say!("Running again, from the start."));
        self.settle();
        Ok(())
    }
}

/// Returns the index of the machine that the settings or the program's own text choose.
fn machine_in_use(Program { language, source, settings }: &Program) -> usize {
    let alone = Settings { beside: None, without: Vec::new(), ..settings.clone() };
    let Ok(run) = (language.load)(source, &alone) else { return 0 };
    let is_it = |machine: &Profile| (machine.model, machine.strategy) == (run.profile().model, run.profile().strategy);
    language.machines.iter().position(is_it).unwrap_or(0)
}

fn label_of(machine: &Profile) -> &'static str {
    match machine.strategy {
        None => "With environments",
        Some(Strategy::Value) => "By substitution, call by value",
        Some(Strategy::Name) => "By substitution, call by name",
    }
}

fn name_of(beside: Beside) -> String {
    match beside {
        Beside::Machine(counterpart) => counterpart.name().to_owned(),
        Beside::Language(language) => ExampleLanguage::of(language).id(),
    }
}

fn beside_choices(
    Program { language, settings, .. }: &Program,
    machine: &Profile,
    rule_files: &[&str],
) -> Vec<(String, String)> {
    if !language.accepts_setting(&BESIDE) {
        return Vec::new();
    }
    let machines =
        language.counterparts(machine).map(|(word, other)| (word.name().to_owned(), label_of(other).to_owned()));
    let mut choices: Vec<_> = machines.collect();
    // Only a language's first machine has a rule file.
    let is_first = language.machines.first().is_some_and(|first| std::ptr::eq(first, machine));
    if is_first && as_a_rule_file(language).is_from_a_rule_file() {
        choices.extend(rule_files.iter().map(|name| ((*name).to_owned(), format!("Your file {name}"))));
        let titled = |name: String| {
            Some((name.clone(), format!("{}, by its rule file", ExampleLanguage::named(&name)?.title())))
        };
        choices.extend(languages_to_run_beside(language).into_iter().filter_map(titled));
    }
    let is_missing =
        |other: &'static Language| !choices.iter().any(|(name, _)| *name == ExampleLanguage::of(other).id());
    if let Some(beside @ Beside::Language(other)) = settings.beside
        && is_missing(other)
    {
        choices.push((name_of(beside), other.name.to_owned()));
    }
    choices
}
