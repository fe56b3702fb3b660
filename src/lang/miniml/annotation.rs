//! Parses Mini-ML's type annotations, and refuses those that nest too deeply.

use pest::iterators::Pair;

use super::grammar::Rule;
use crate::source::{Children, Diagnostic, MAX_NESTING, Reader, Span, with_enough_stack};

pub struct Annotation {
    pub type_expr: TypeExpr,
    pub span: Span,
}

pub enum TypeExpr {
    Int,
    Bool,
    Arrow(Box<TypeExpr>, Box<TypeExpr>),
    Product(Vec<TypeExpr>),
}

impl Annotation {
    pub fn read(reader: &Reader, annotation: Pair<Rule>) -> Result<Self, Diagnostic> {
        let pair = Children::of(annotation).next_part()?;
        let span = reader.span(&pair);
        Ok(Self { type_expr: parse_with_height(pair, span)?.0, span })
    }
}

fn parse_with_height(pair: Pair<Rule>, whole: Span) -> Result<(TypeExpr, usize), Diagnostic> {
    let rule = pair.as_rule();
    let inner = pair.into_inner().filter(|part| part.as_rule() != Rule::close_paren);
    let mut parts =
        inner.map(|part| with_enough_stack(|| parse_with_height(part, whole))).collect::<Result<Vec<_>, _>>()?;
    let above = |height: usize| if height < MAX_NESTING { Ok(height + 1) } else { Err(Diagnostic::too_deep(whole)) };
    match rule {
        Rule::int_type => Ok((TypeExpr::Int, 0)),
        Rule::bool_type => Ok((TypeExpr::Bool, 0)),
        Rule::type_product if parts.len() > 1 => {
            let (parts, heights): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            Ok((TypeExpr::Product(parts), above(heights.into_iter().fold(0, usize::max))?))
        }
        _ => {
            let last = parts.pop().ok_or_else(Diagnostic::grammar_mismatch)?;
            parts.into_iter().try_rfold(last, |(to, below), (from, height)| {
                Ok((TypeExpr::Arrow(Box::new(from), Box::new(to)), above(height.max(below))?))
            })
        }
    }
}
