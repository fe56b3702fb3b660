//! Provides the small language from which a user starts a language of their own.

use std::rc::Rc;

use super::finder::{FindError, LanguageFinder};
use super::pathless::pathless_file;
use crate::lang::{Program, Settings};
use crate::source::Source;

const STEM: &str = "mine";
const RULES: &str = include_str!("starter.rules");
const PROGRAM: &str = "let a = 1 + 2 in\nif a < 4 then a + 27 else 0\n";

/// Returns a first program in the starting language.
pub fn starter_program(settings: Settings) -> Result<Program, FindError> {
    let language = LanguageFinder::WITHOUT_FILES.defined_by(pathless_file(0, STEM, RULES))?;
    Ok(Program { language, source: Rc::new(Source::new(&language.untitled(), PROGRAM)), settings })
}
