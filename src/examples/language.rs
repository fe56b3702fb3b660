//! Defines [`ExampleLanguage`], which names a language that has examples without reading its rules.

use crate::lang::{LANGUAGES, Language, RuleFileText};
use crate::loading::LanguageFinder;
use crate::rule_file::{self, EXTENSION, library};
use crate::source::Diagnostic;

#[derive(Clone, Copy)]
pub enum ExampleLanguage {
    BuiltIn(&'static Language),
    /// A rule file of the library, by its name without the extension.
    Library(&'static str),
}

impl ExampleLanguage {
    /// Returns the built-in languages, and then the library's.
    pub fn all() -> Vec<Self> {
        LANGUAGES.iter().copied().map(Self::BuiltIn).chain(library::names().into_iter().map(Self::Library)).collect()
    }

    /// Finds a language by a name that `--lang` takes.
    pub fn named(name: &str) -> Option<Self> {
        let is_it = |stem: &&str| stem.eq_ignore_ascii_case(rule_file::stem_of(name)) && !name.contains(['/', '\\']);
        let in_library = || library::names().into_iter().find(is_it).map(Self::Library);
        Language::named(name).map(Self::of).or_else(in_library)
    }

    pub fn of(language: &'static Language) -> Self {
        if language.rule_files.is_empty() { Self::BuiltIn(language) } else { Self::Library(language.id) }
    }

    /// Returns `None` for a language whose rule files are not the library's, even if they have the library's names.
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub fn exactly(language: &'static Language) -> Option<Self> {
        let is_the_librarys =
            |own: &RuleFileText| library::file(rule_file::stem_of(own.name)).is_some_and(|it| it.text() == own.text);
        language.rule_files.iter().all(is_the_librarys).then(|| Self::of(language))
    }

    /// Returns the name that `--lang` takes, which is also the name of the folder of examples.
    pub fn id(self) -> String {
        match self {
            Self::BuiltIn(language) => language.id.to_owned(),
            Self::Library(stem) if Language::named(stem).is_some() => format!("{stem}.{EXTENSION}"),
            Self::Library(stem) => stem.to_owned(),
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::BuiltIn(language) => language.name.to_owned(),
            Self::Library(stem) => {
                let file = library::file(stem);
                let title =
                    file.iter().flat_map(|file| file.text().lines()).find_map(|it| it.strip_prefix("language "));
                title.unwrap_or(stem).trim().to_owned()
            }
        }
    }

    /// Returns a title that tells a rule file apart from the built-in language that it restates.
    pub fn distinct_title(self) -> String {
        match self {
            Self::Library(stem) if Language::named(stem).is_some() => format!("{} (rule file)", self.title()),
            Self::BuiltIn(_) | Self::Library(_) => self.title(),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::BuiltIn(language) => language.extension,
            Self::Library(stem) => stem,
        }
    }

    pub fn is_built_in(self) -> bool {
        matches!(self, Self::BuiltIn(_))
    }

    /// Returns the language itself. A library's rules are read the first time that they are asked for.
    pub fn load(self) -> Result<&'static Language, Diagnostic> {
        match self {
            Self::BuiltIn(language) => Ok(language),
            Self::Library(_) => LanguageFinder::WITHOUT_FILES
                .named(&self.id())
                .map_err(|error| Diagnostic::without_span(error.summary())),
        }
    }
}
