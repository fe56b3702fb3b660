//! Parses a type in a MinML program: the declared type of a function's result or of its parameter.

use pest::RuleType;
use pest::iterators::Pair;

use crate::source::{Children, Diagnostic, MAX_NESTING, Reader, with_enough_stack};

/// Builds the type that a `type_expr` denotes. `base` makes `int` or `bool` from its name, and `arrow` a function type.
pub fn parse_type<R: RuleType, T>(
    reader: &Reader,
    pair: Pair<R>,
    base: fn(&str) -> T,
    arrow: &mut dyn FnMut(T, T) -> T,
) -> Result<T, Diagnostic> {
    Ok(parse_with_height(reader, pair, base, arrow)?.0)
}

fn parse_with_height<R: RuleType, T>(
    reader: &Reader,
    pair: Pair<R>,
    base: fn(&str) -> T,
    arrow: &mut dyn FnMut(T, T) -> T,
) -> Result<(T, usize), Diagnostic> {
    let span = reader.span(&pair);
    let mut result = None;
    for atom in pair.into_inner().rev() {
        let (from, height) = match atom.as_str() {
            name @ ("int" | "bool") => (base(name), 0),
            _ => with_enough_stack(|| parse_with_height(reader, Children::of(atom).next_part()?, base, arrow))?,
        };
        result = Some(match result {
            None => (from, height),
            Some((_, below)) if height.max(below) >= MAX_NESTING => return Err(Diagnostic::too_deep(span)),
            Some((to, below)) => (arrow(from, to), height.max(below) + 1),
        });
    }
    result.ok_or_else(Diagnostic::grammar_mismatch)
}
