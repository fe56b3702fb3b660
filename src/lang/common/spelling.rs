//! Guesses what was meant by a name that nothing binds.

use super::Name;
use crate::source::Lexicon;

/// A longer name is not compared, since the time goes with the square of the length.
const MAX_COMPARED_BYTES: usize = 80;

/// A hint, if the name is a keyword in the wrong case, or close to a keyword or to a name in scope.
/// Of two names that are equally close, the first wins.
pub fn misspelling<'a>(name: &Name, in_scope: impl Iterator<Item = &'a Name>, lexicon: &Lexicon) -> Option<String> {
    let typed = name.as_str();
    // In a very short name, one slip makes any other name.
    let allowed = match typed.chars().count() {
        0..3 => 0,
        3..6 => 1,
        _ => 2,
    };
    let lowered = typed.to_lowercase();
    let slips = |candidate: &'a str| {
        let is_comparable = typed.len().max(candidate.len()) <= MAX_COMPARED_BYTES && candidate != typed;
        let slips = is_comparable.then(|| strsim::osa_distance(&lowered, &candidate.to_lowercase()))?;
        (slips <= allowed).then_some((slips, candidate))
    };
    // A short keyword is near too many honest names: `and`, `odd` and `add` are all near `end`.
    let keywords = lexicon.keywords.iter().copied().filter(|keyword| keyword.len() > 3);
    let meant = in_scope.map(Name::as_str).chain(keywords).filter_map(slips).min_by_key(|(slips, _)| *slips);
    lexicon.miscased_hint(typed).or_else(|| Some(format!("did you mean `{}`?", meant?.1)))
}
