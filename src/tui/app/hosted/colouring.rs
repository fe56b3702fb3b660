//! Splits the lines of a text into coloured pieces, for a host's own editor. The pieces of a line join to exactly that
//! line, since they lie under the text that is being edited.

use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use crate::source::{Source, Span, Token, TokenKind};

/// A longer line is left plain, since a browser is slow to lay out thousands of pieces.
const MAX_COLOURED_LINE_BYTES: usize = 2000;

pub struct ColouredText {
    source: Rc<Source>,
    tokens: Vec<Token>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum TextColour {
    Plain,
    Keyword,
    Literal,
    Comment,
}

impl ColouredText {
    pub fn new(source: Rc<Source>, mut tokens: Vec<Token>) -> Self {
        tokens.retain(|token| TextColour::of(token.kind) != TextColour::Plain);
        Self { source, tokens }
    }

    /// Returns the pieces of those lines that the text has. Lines count from 0.
    pub fn lines(&self, wanted: Range<usize>) -> Vec<Vec<(&str, TextColour)>> {
        let count = self.source.line_of(self.source.text().len());
        (wanted.start..wanted.end.min(count)).map(|index| self.pieces(self.source.line_span(index + 1))).collect()
    }

    fn pieces(&self, line: Span) -> Vec<(&str, TextColour)> {
        let mut pieces = Vec::new();
        let mut done = line.start();
        let mut add = |end: usize, colour| {
            let end = end.clamp(done, line.end());
            if end > done {
                pieces.push((self.source.slice(Span::new(done, end)), colour));
                done = end;
            }
        };
        if line.range().len() <= MAX_COLOURED_LINE_BYTES {
            let first = self.tokens.partition_point(|token| token.span.end() <= line.start());
            for token in self.tokens[first..].iter().take_while(|token| token.span.start() < line.end()) {
                add(token.span.start(), TextColour::Plain);
                add(token.span.end(), TextColour::of(token.kind));
            }
        }
        add(line.end(), TextColour::Plain);
        pieces
    }
}

impl TextColour {
    fn of(kind: TokenKind) -> Self {
        match kind {
            TokenKind::Keyword | TokenKind::SoftKeyword => Self::Keyword,
            TokenKind::Number | TokenKind::String | TokenKind::UnclosedString => Self::Literal,
            TokenKind::Comment | TokenKind::UnclosedComment => Self::Comment,
            TokenKind::Name | TokenKind::Symbol => Self::Plain,
        }
    }
}
