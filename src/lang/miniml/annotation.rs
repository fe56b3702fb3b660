//! The types that annotations spell.

use pest::iterators::Pair;

use super::parse::Rule;
use crate::source::{Children, Diagnostic, MAX_NESTING, Reader, Span, with_enough_stack};

pub struct Annotation {
    pub written: Written,
    pub span: Span,
}

pub enum Written {
    Int,
    Bool,
    Arrow(Box<Written>, Box<Written>),
    Product(Vec<Written>),
}

impl Annotation {
    pub fn read(reader: &Reader, annotation: Pair<Rule>) -> Result<Self, Diagnostic> {
        let pair = Children::of(annotation).next_part()?;
        let span = reader.span(&pair);
        Ok(Self { written: with_height(pair, span)?.0, span })
    }
}

fn with_height(pair: Pair<Rule>, whole: Span) -> Result<(Written, usize), Diagnostic> {
    let rule = pair.as_rule();
    let inner = pair.into_inner().filter(|part| part.as_rule() != Rule::close_paren);
    let mut parts = inner.map(|part| with_enough_stack(|| with_height(part, whole))).collect::<Result<Vec<_>, _>>()?;
    let above = |height: usize| if height < MAX_NESTING { Ok(height + 1) } else { Err(Diagnostic::too_deep(whole)) };
    match rule {
        Rule::int_type => Ok((Written::Int, 0)),
        Rule::bool_type => Ok((Written::Bool, 0)),
        Rule::type_product if parts.len() > 1 => {
            let (parts, heights): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            Ok((Written::Product(parts), above(heights.into_iter().fold(0, usize::max))?))
        }
        _ => {
            let last = parts.pop().ok_or_else(Diagnostic::grammar_mismatch)?;
            parts.into_iter().try_rfold(last, |(to, below), (from, height)| {
                Ok((Written::Arrow(Box::new(from), Box::new(to)), above(height.max(below))?))
            })
        }
    }
}
