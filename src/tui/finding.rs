//! Finds languages among the files that a host can read, and in the library.

use std::path::Path;

use super::host::Host;
use crate::lang::{Beside, LANGUAGES, Language, Program};
use crate::loading::{LanguageFinder, language_names};
use crate::rule_file::EXTENSION;

pub fn with_finder<T>(host: &dyn Host, find: impl FnOnce(LanguageFinder) -> T) -> T {
    let read = |path: &Path| match host.file_stamp(path) {
        None => Ok(None),
        Some(_) => host.read(path).map(|(text, _)| Some(text)).map_err(|error| error.to_string()),
    };
    find(LanguageFinder::new(&read))
}

/// Returns the language whose rules a program runs by. A built-in language runs by its rule file in the library once it
/// drops rules or has another language beside it.
pub fn language_in_force(Program { language, settings, .. }: &Program) -> &'static Language {
    let needs_a_rule_file = !settings.without.is_empty() || matches!(settings.beside, Some(Beside::Language(_)));
    if needs_a_rule_file { as_a_rule_file(language) } else { language }
}

/// Returns the library's restatement of a built-in language if it has one, or else the language itself.
pub fn as_a_rule_file(language: &'static Language) -> &'static Language {
    let in_library = || LanguageFinder::WITHOUT_FILES.named(&format!("{}.{EXTENSION}", language.id)).ok();
    language.family.restatement.as_ref().and_then(|_| in_library()).unwrap_or(language)
}

/// Returns the names of the library's languages that can run beside a language, the likeliest first.
pub fn languages_to_run_beside(language: &Language) -> Vec<String> {
    let family = language.id.split('-').next().unwrap_or(language.id);
    let in_library = language_names().into_iter().skip(LANGUAGES.len());
    let (related, others): (Vec<_>, Vec<_>) = in_library.partition(|name| name.starts_with(family));
    match (language.is_from_a_rule_file(), &language.family.restatement) {
        (true, _) => related.into_iter().chain(others).collect(),
        // A built-in language can run beside a rule file only if the library has a file for it too.
        (false, Some(_)) => related,
        (false, None) => Vec::new(),
    }
}
