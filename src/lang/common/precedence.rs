//! Groups a flat run of operands and operators by precedence.
//! pest's own `PrattParser` recurses on prefix operators with no guard; this does not recurse.

use crate::source::{Diagnostic, Span};

pub enum Operation<T, Prefix, Infix> {
    Operand(T),
    Prefix(Prefix, u8),
    /// Groups to the left.
    Infix(Infix, u8),
}

pub enum Applied<T, Prefix, Infix> {
    Prefix(Prefix, T),
    Infix(T, Infix, T),
}

/// An operator whose right operand is still being read, with its left operand if it has one.
type Waiting<T, Prefix, Infix> = Operation<T, Prefix, (T, Infix)>;

/// `build` makes each node, given its span.
pub fn resolve_precedence<T, Prefix, Infix>(
    run: Vec<(Operation<T, Prefix, Infix>, Span)>,
    mut build: impl FnMut(Applied<T, Prefix, Infix>, Span) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let mut waiting = Vec::new();
    let mut current: Option<(T, Span)> = None;
    let mut reduce = |waiting: &mut Vec<(Waiting<T, Prefix, Infix>, Span)>, current: Option<(T, Span)>, floor: u8| {
        let (mut operand, mut span) = current.ok_or_else(Diagnostic::mismatch)?;
        let binds = |(top, _): &mut (Operation<_, _, _>, Span)| matches!(top, Operation::Prefix(_, level) | Operation::Infix(_, level) if *level >= floor);
        while let Some((top, start)) = waiting.pop_if(binds) {
            span = start.to(span);
            operand = match top {
                Operation::Prefix(prefix, _) => build(Applied::Prefix(prefix, operand), span)?,
                Operation::Infix((left, infix), _) => build(Applied::Infix(left, infix, operand), span)?,
                Operation::Operand(_) => operand,
            };
        }
        Ok::<_, Diagnostic>((operand, span))
    };
    for (operation, span) in run {
        match operation {
            Operation::Operand(operand) => current = Some((operand, span)),
            Operation::Prefix(prefix, level) => waiting.push((Operation::Prefix(prefix, level), span)),
            Operation::Infix(infix, level) => {
                let (left, start) = reduce(&mut waiting, current.take(), level)?;
                waiting.push((Operation::Infix((left, infix), level), start));
            }
        }
    }
    Ok(reduce(&mut waiting, current, 0)?.0)
}
