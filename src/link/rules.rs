//! Packs a language's rule files for a link, and makes the language from them again. The files' texts are joined by NUL
//! characters, which no text may hold: the language's own file first, then the file that it extends, and so on.

use std::cell::RefCell;
use std::collections::HashMap;

use super::error::LinkError;
use super::packing;
use crate::lang::Language;
use crate::loading::{pathless_file, read_once};
use crate::rule_file::{EXTENSION, Fault, FileFinder, RuleFiles, stem_of};
use crate::source::{Diagnostic, Source};

const SEPARATOR: &str = "\0";
/// This is enough for the longest chain of the largest rule files, with their separators.
const MAX_UNPACKED_BYTES: usize = (4 << 20) + 16;

thread_local! {
    /// The packed files of each language, by its address. The page asks for a link at every step.
    static PACKED: RefCell<HashMap<*const Language, String>> = RefCell::default();
}

/// Returns a language's packed rule files, or `None` if the language is built in.
pub fn packed(language: &'static Language) -> Option<String> {
    let pack = || packing::pack(&language.rule_files.iter().map(|file| file.text).collect::<Vec<_>>().join(SEPARATOR));
    let is_built_in = language.rule_files.is_empty();
    (!is_built_in).then(|| PACKED.with_borrow_mut(|known| known.entry(language).or_insert_with(pack).clone()))
}

/// Returns the language that packed rule files define. `stem` names the first of them.
pub fn unpacked(stem: &str, packed: &str) -> Result<&'static Language, LinkError> {
    let bytes = packing::unpacked_bytes(packed, MAX_UNPACKED_BYTES, LinkError::RulesTooLarge, LinkError::RulesAltered)?;
    let text = String::from_utf8(bytes).map_err(|_| LinkError::RulesAltered)?;
    let mut carried = CarriedFiles { texts: text.split(SEPARATOR), taken: 0 };
    let first = carried.take(stem).ok_or(LinkError::RulesAltered)?;
    let files = RuleFiles::gather(first, &mut carried).map_err(|fault| first_fault(&[fault]))?;
    if carried.texts.next().is_some() {
        return Err(LinkError::SpareRules);
    }
    read_once(&files).map_err(|faults| first_fault(&faults))
}

/// The files of a link. An `extends` line always means the next of them, never the library's, which may differ.
struct CarriedFiles<'a> {
    texts: std::str::Split<'a, &'static str>,
    taken: usize,
}

impl CarriedFiles<'_> {
    fn take(&mut self, stem: &str) -> Option<Source> {
        let file = pathless_file(self.taken, stem, self.texts.next()?);
        self.taken += 1;
        Some(file)
    }
}

impl FileFinder for CarriedFiles<'_> {
    fn find(&mut self, name: &str, _extender: &Source) -> Result<Source, Diagnostic> {
        self.take(name).ok_or_else(|| Diagnostic::without_span("the link lacks the file that this line extends"))
    }
}

fn first_fault(faults: &[Fault]) -> LinkError {
    let Some(Fault { source, diagnostic, .. }) = faults.iter().find(|fault| !fault.is_warning) else {
        return LinkError::RulesAltered;
    };
    let line = diagnostic.span().map(|span| format!(", line {}", source.line_of(span.start()))).unwrap_or_default();
    let place = format!("{}.{EXTENSION}{line}", stem_of(source.name()));
    LinkError::FaultyRules { place, message: diagnostic.message.clone() }
}
