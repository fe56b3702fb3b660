//! Locates a missing or extra parenthesis. Counting shows only that there is one, so indentation is used to find where.

use super::build::LEVELS;
use crate::source::{Diagnostic, Lexicon, Source, Span, TokenKind};

/// Returns an error at the likely mistake, if the parentheses do not balance and the layout shows where.
pub fn find_unbalanced_paren(source: &Source, lexicon: &Lexicon) -> Option<Diagnostic> {
    let tokens: Vec<_> = lexicon.tokens(source).into_iter().filter(|token| token.kind != TokenKind::Comment).collect();
    if tokens.last()?.kind == TokenKind::UnclosedString {
        return None;
    }
    let text = |index: usize| tokens.get(index).map_or("", |token| source.slice(token.span));
    let count = |bracket| (0..tokens.len()).filter(|&index| text(index) == bracket).count();
    let opened = count("(");
    let closed = count(")");
    let header = if text(0) == "(" && LEVELS.contains(&text(1)) { 2 } else { 0 };

    // `form` is the start of the top-level expression that is open, or that was open last.
    let mut form = tokens.get(header)?.span;
    let mut depth = 0_usize;
    let column = |span: Span| span.start() - source.line_span(source.line_of(span.start())).start();
    for (index, token) in tokens.iter().enumerate().skip(header) {
        let before = tokens[index.saturating_sub(1)].span;
        let begins_a_line = source.line_of(before.start()) < source.line_of(token.span.start());
        let begins_a_form = text(index) == "("
            && (text(index + 1) == "define" || (begins_a_line && column(token.span) <= column(form)));
        if opened > closed && depth > 0 && begins_a_form {
            let error =
                Diagnostic::new(Span::new(before.end(), before.end()), "expected `)` before the next expression");
            return Some(
                error.label(form, "this still needs its `)`").hint("it may be missing on any of its lines".to_owned()),
            );
        }
        let is_left_over = depth == 0 && index > header && text(index - 1) == ")";
        if opened < closed && is_left_over && begins_a_line && text(index) != ")" && column(token.span) > column(form) {
            let error =
                Diagnostic::new(before, "this `)` ends the expression, but the next line is indented as a part of it");
            return Some(error.label(form, "it closes this").hint("there is a `)` too many".to_owned()));
        }
        match text(index) {
            ")" if depth == 0 && opened < closed && index + 1 < tokens.len() => {
                let error = Diagnostic::new(token.span, "the expression has ended before this `)`");
                return Some(error.label(form, "it began here").hint("there is a `)` too many in it".to_owned()));
            }
            ")" => depth = depth.saturating_sub(1),
            "(" if depth == 0 => (form, depth) = (token.span, 1),
            "(" => depth += 1,
            _ => {}
        }
    }
    None
}
