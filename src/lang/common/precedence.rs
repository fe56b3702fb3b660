//! Builds a tree from a flat sequence of operands and operators, by their precedence and without recursion. pest's own
//! `PrattParser` is not used, because it recurses on prefix operators with no guard against overflow.

use crate::source::{Diagnostic, Span};

pub enum ExpressionItem<T, Prefix, Infix> {
    Operand(T),
    Prefix(Prefix, u8),
    /// A left-associative infix operator, with its precedence.
    Infix(Infix, u8),
}

pub enum OperatorApplication<T, Prefix, Infix> {
    Prefix(Prefix, T),
    Infix(T, Infix, T),
}

/// An operator whose right operand is still being read, with its left operand if it has one.
type PendingOperator<T, Prefix, Infix> = ExpressionItem<T, Prefix, (T, Infix)>;

/// Groups `items` into one tree, and calls `build` to make each node, given the node's span.
pub fn resolve_precedence<T, Prefix, Infix>(
    items: Vec<(ExpressionItem<T, Prefix, Infix>, Span)>,
    mut build: impl FnMut(OperatorApplication<T, Prefix, Infix>, Span) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let mut waiting = Vec::new();
    let mut current: Option<(T, Span)> = None;
    let mut reduce = |waiting: &mut Vec<(PendingOperator<T, Prefix, Infix>, Span)>,
                      current: Option<(T, Span)>,
                      min_level: u8| {
        let (mut operand, mut span) = current.ok_or_else(Diagnostic::grammar_mismatch)?;
        let binds = |(top, _): &mut (ExpressionItem<_, _, _>, Span)| matches!(top, ExpressionItem::Prefix(_, level) | ExpressionItem::Infix(_, level) if *level >= min_level);
        while let Some((top, start)) = waiting.pop_if(binds) {
            span = start.to(span);
            operand = match top {
                ExpressionItem::Prefix(prefix, _) => build(OperatorApplication::Prefix(prefix, operand), span)?,
                ExpressionItem::Infix((left, infix), _) => {
                    build(OperatorApplication::Infix(left, infix, operand), span)?
                }
                ExpressionItem::Operand(_) => operand,
            };
        }
        Ok::<_, Diagnostic>((operand, span))
    };
    for (item, span) in items {
        match item {
            ExpressionItem::Operand(operand) => current = Some((operand, span)),
            ExpressionItem::Prefix(prefix, level) => waiting.push((ExpressionItem::Prefix(prefix, level), span)),
            ExpressionItem::Infix(infix, level) => {
                let (left, start) = reduce(&mut waiting, current.take(), level)?;
                waiting.push((ExpressionItem::Infix((left, infix), level), start));
            }
        }
    }
    Ok(reduce(&mut waiting, current, 0)?.0)
}
