//! Holds the languages, and the registry through which the rest of mapsto uses them. A language knows nothing of the
//! other languages, of files, or of the terminal.

mod babel;
mod beside;
mod common;
mod detect;
mod erasure;
mod examples;
mod exercise_templates;
mod l1;
mod l3;
mod miniml;
mod minml;
mod setting;
mod small;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::rc::Rc;

pub use common::listed;
pub use detect::{Undetected, has_an_abstraction, identify, likelier_language};
pub use examples::Example;
pub use exercise_templates::{ExerciseTemplates, FormulaNotation, TemplateGroup};
pub use setting::{Setting, Settings};

use crate::machine::{Profile, Rule, Run, Strategy};
use crate::source::{Diagnostic, Lexicon, Source};
use crate::view::Derivation;

pub static LANGUAGES: &[&Language] =
    &[&minml::LANGUAGE, &miniml::LANGUAGE, &babel::LANGUAGE, &small::LANGUAGE, &l1::LANGUAGE, &l3::LANGUAGE];

pub struct Language {
    /// The name that `--lang` takes.
    pub id: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    pub family: Family,
    /// The citation of the text that defines the language.
    pub credit: &'static str,
    pub grammar: &'static str,
    /// The groups of rules on the rule sheet. The first group holds the machine's steps.
    pub chapters: &'static [Chapter],
    pub lexicon: &'static Lexicon,
    /// Symbols that, like the keywords, show that a text which parses in this language was really written in it.
    pub distinctive_symbols: &'static [&'static str],
    /// The settings that change how the language runs.
    pub settings: &'static [&'static Setting],
    /// The ways in which the language can be run, the default first.
    pub machines: &'static [Profile],
    /// The kinds of derivation that the language has. `derive` prints the first by default.
    pub judgements: &'static [Judgement],
    /// The templates from which the language's exercises are made.
    pub templates: &'static ExerciseTemplates,
    /// Finds the places where a text parses, but probably does not mean what its writer meant.
    warnings: fn(&Source) -> Vec<Diagnostic>,
    /// Parses a text, and starts the machine that it and the settings call for.
    load: Loader,
}

/// A language's relations to other languages.
pub struct Family {
    /// The dialects, which are this language under other file extensions. `--lang` takes their names too.
    pub dialects: &'static [&'static Language],
    pub superset: Option<Superset>,
}

/// The relation of a language that includes an earlier language, and so reads all of that language's programs.
pub struct Superset {
    pub base_language: &'static str,
    /// Returns whether a text itself declares that it is in the superset.
    pub is_declared: fn(&Source) -> bool,
    /// Returns whether a text uses a feature that only the superset has.
    pub is_needed: fn(&Source) -> bool,
}

impl Family {
    const STANDALONE: Self = Self { dialects: &[], superset: None };
}

type Loader = fn(&Rc<Source>, &Settings) -> Result<Box<dyn Run>, Diagnostic>;

/// A group of rules on the rule sheet.
pub struct Chapter {
    pub title: &'static str,
    pub preface: &'static str,
    pub rules: &'static [Rule],
}

/// A kind of derivation tree that a language can build for a whole program.
pub struct Judgement {
    pub kind: JudgementKind,
    /// Builds the derivation. The last argument is the most inferences to make.
    derive: fn(&Rc<Source>, &Settings, usize) -> Result<Derivation, Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgementKind {
    Evaluation,
    Typing,
}

/// A text, with all that is needed to run it.
#[derive(Clone)]
pub struct Program {
    pub language: &'static Language,
    pub source: Rc<Source>,
    pub settings: Settings,
}

impl Program {
    pub fn start(&self) -> Result<Box<dyn Run>, Diagnostic> {
        let mut run = (self.language.load)(&self.source, &self.settings)?;
        if let Some(counterpart) = self.settings.beside {
            run = beside::paired(self, run, counterpart)?;
        }
        run.set_folding(self.settings.folding);
        Ok(run)
    }

    /// Returns warnings about the text. Show them only once the program has started, since an error says more.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        (self.language.warnings)(&self.source)
    }

    pub fn derive(&self, judgement: &Judgement, limit: usize) -> Result<Derivation, Diagnostic> {
        (judgement.derive)(&self.source, &self.settings, limit)
    }

    /// Returns whether the text has a file name. A text from elsewhere has a placeholder, such as `<stdin>`.
    pub fn has_a_name(&self) -> bool {
        !self.short_name().starts_with('<')
    }

    /// Returns the file's name without its folders.
    pub fn short_name(&self) -> &str {
        let name = self.source.name();
        Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name)
    }
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Self> {
        let is_it =
            |language: &&Self| [language.id, language.name].iter().any(|known| known.eq_ignore_ascii_case(name));
        let dialect = || Self::dialects().find(|dialect| dialect.extension.eq_ignore_ascii_case(name));
        LANGUAGES.iter().copied().find(is_it).or_else(dialect)
    }

    /// Returns the name by which [`Language::named`] finds exactly this language, even if it is a dialect.
    pub fn exact_name(&self) -> &'static str {
        if Self::dialects().any(|dialect| dialect.extension == self.extension) { self.extension } else { self.id }
    }

    /// Returns a file name for a program that has none.
    pub fn untitled(&self) -> String {
        format!("untitled.{}", self.extension)
    }

    /// Returns the names of this language's dialects, which `--lang` also takes.
    pub fn aliases(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.family.dialects.iter().map(|dialect| dialect.extension)
    }

    fn dialects() -> impl Iterator<Item = &'static Self> {
        LANGUAGES.iter().flat_map(|language| language.family.dialects).copied()
    }

    /// Returns this language, or a superset of it if the text declares that it is in the superset.
    pub fn or_as_declared_by(&'static self, source: &Source) -> &'static Self {
        let is_declared = |later: &Superset| later.base_language == self.id && (later.is_declared)(source);
        LANGUAGES.iter().copied().find(|other| other.family.superset.as_ref().is_some_and(is_declared)).unwrap_or(self)
    }

    /// Finds a file's language by its extension, in any letter case, ignoring a `.txt` or `.md` that an editor added.
    pub fn of_file(name: &str) -> Option<&'static Self> {
        let name = name.to_lowercase();
        let name = name.trim_end_matches(".txt").trim_end_matches(".md");
        let (_, extension) = name.rsplit_once('.')?;
        LANGUAGES.iter().copied().chain(Self::dialects()).find(|language| language.extension == extension)
    }

    /// Returns the machine that follows a strategy, or else the default machine.
    fn machine(&self, strategy: Option<Strategy>) -> &'static Profile {
        self.machines.iter().find(|machine| machine.strategy == strategy).unwrap_or(&self.machines[0])
    }

    /// Returns the language whose rule sheet has a machine's steps: this language, unless it borrows them from another.
    pub fn or_owner_of_rules(&'static self, steps: &[Rule]) -> &'static Self {
        let owns = |language: &&Self| steps.iter().all(|step| language.rule_named(step.name).is_some());
        [self].into_iter().chain(LANGUAGES.iter().copied()).find(owns).unwrap_or(self)
    }

    pub fn accepts_setting(&self, setting: &Setting) -> bool {
        self.settings.iter().any(|own| own.name == setting.name)
    }

    pub fn reads_input(&self) -> bool {
        self.accepts_setting(&small::INPUT)
    }

    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> + use<> {
        self.chapters.iter().flat_map(|chapter| chapter.rules)
    }

    pub fn rule_named(&self, name: &str) -> Option<&'static Rule> {
        self.rules().find(|rule| rule.is_named(name))
    }

    /// Returns a message that says there is no such rule, and suggests the nearest name.
    pub fn no_such_rule(&self, name: &str) -> String {
        let suggestion =
            nearest(name, self.rules().map(|rule| rule.name)).map(|near| format!("; did you mean {near}?"));
        format!("{} has no rule `{name}`{}", self.name, suggestion.unwrap_or_default())
    }
}

/// Returns the candidate that `typed` is most likely a misspelling of.
pub fn nearest<'a>(typed: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(80).collect();
    let scored = candidates.map(|candidate| (strsim::jaro_winkler(&typed, &candidate.to_lowercase()), candidate));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// Returns every setting that some language accepts, sorted by name.
pub fn all_settings() -> Vec<&'static Setting> {
    let mut settings: Vec<_> = LANGUAGES.iter().flat_map(|language| language.settings).copied().collect();
    settings.sort_by_key(|setting| setting.name);
    settings.dedup_by_key(|setting| setting.name);
    settings
}
