//! The languages, and the registry through which the rest of mapsto meets them.
//! A language knows nothing of the others, of files, or of the terminal.

mod babel;
mod common;
mod detect;
mod examples;
mod l1;
mod miniml;
mod minml;
mod small;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::rc::Rc;

pub use detect::{Undetected, detect, resembled};
pub use examples::Example;

use crate::machine::{Rule, Run};
use crate::source::{Diagnostic, Lexicon, Source};
use crate::view::Tile;

pub static LANGUAGES: &[&Language] =
    &[&minml::LANGUAGE, &miniml::LANGUAGE, &babel::LANGUAGE, &small::LANGUAGE, &l1::LANGUAGE];

pub struct Language {
    /// As `--lang` takes it.
    pub id: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    /// The text that defines it.
    pub credit: &'static str,
    pub grammar: &'static str,
    /// The first holds the machine's steps.
    pub chapters: &'static [Chapter],
    pub lexicon: &'static Lexicon,
    /// Symbols that, like its keywords, mark a text that it can read as written in it.
    pub telltales: &'static [&'static str],
    pub layout: Tile,
    /// The one setting that changes how it runs, if any does.
    pub setting: Option<Setting>,
    load: Loader,
}

type Loader = fn(&Rc<Source>, &Settings) -> Result<Box<dyn Run>, Diagnostic>;

/// A group of rules on the rule sheet.
pub struct Chapter {
    pub title: &'static str,
    pub preface: &'static str,
    pub rules: &'static [Rule],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Input,
    Strategy,
}

/// `None` leaves the choice to a comment in the program, or to the language's default.
#[derive(Clone, Debug)]
pub struct Settings {
    pub input: Option<String>,
    pub strategy: Option<Strategy>,
    pub max_steps: u64,
}

/// When Mini-ML evaluates an argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Before the call.
    #[default]
    Value,
    /// At each use, after it has been substituted.
    Name,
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
        (self.language.load)(&self.source, &self.settings)
    }

    /// The file's name without its folders.
    pub fn short_name(&self) -> &str {
        let name = self.source.name();
        Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name)
    }
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Self> {
        let is_it =
            |language: &&Self| [language.id, language.name].iter().any(|known| known.eq_ignore_ascii_case(name));
        LANGUAGES.iter().copied().find(is_it)
    }

    /// By extension, in any letter case, and before a `.txt` or `.md` that an editor added.
    pub fn of_file(name: &str) -> Option<&'static Self> {
        let name = name.to_lowercase();
        let name = name.trim_end_matches(".txt").trim_end_matches(".md");
        let (_, extension) = name.rsplit_once('.')?;
        LANGUAGES.iter().copied().find(|language| language.extension == extension)
    }

    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> + use<> {
        self.chapters.iter().flat_map(|chapter| chapter.rules)
    }

    pub fn rule_named(&self, name: &str) -> Option<&'static Rule> {
        self.rules().find(|rule| rule.is_named(name))
    }

    /// Says that there is no such rule, and names the nearest.
    pub fn no_such_rule(&self, name: &str) -> String {
        let suggestion =
            nearest(name, self.rules().map(|rule| rule.name)).map(|near| format!("; did you mean {near}?"));
        format!("{} has no rule `{name}`{}", self.name, suggestion.unwrap_or_default())
    }
}

/// The candidate that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(80).collect();
    let scored = candidates.map(|candidate| (strsim::jaro_winkler(&typed, &candidate.to_lowercase()), candidate));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

impl Default for Settings {
    fn default() -> Self {
        Self { input: None, strategy: None, max_steps: crate::machine::DEFAULT_MAX_STEPS }
    }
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
