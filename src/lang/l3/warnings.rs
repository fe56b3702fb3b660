//! Warns about words that are ordinary symbols in L2 to L4, but that Scheme would read as something else.

use super::parse::LEXICON;
use crate::source::{Diagnostic, Source, TokenKind, normalise};

/// The most characters of a word that a warning quotes.
const MAX_QUOTED_CHARS: usize = 20;

/// The syntax that Scheme would read a word, or a part of a word, as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SchemeSyntax {
    BlockComment,
    Boolean,
    Character,
    OtherHashForm,
    Bracket,
    Fraction,
    SpecialNumber,
    Quasiquotation,
    BarredSymbol,
}

/// Returns one warning for each kind of Scheme syntax in the source, at its first occurrence.
pub fn warnings(source: &Source) -> Vec<Diagnostic> {
    let mut kinds_seen = Vec::new();
    let mut warnings = Vec::new();
    for token in LEXICON.tokens(source) {
        if !matches!(token.kind, TokenKind::Name | TokenKind::Number) {
            continue;
        }
        let word = normalise(source.slice(token.span));
        let Some(kind) = SchemeSyntax::classify(&word).filter(|kind| !kinds_seen.contains(kind)) else { continue };
        kinds_seen.push(kind);
        let mut quoted: String = word.chars().take(MAX_QUOTED_CHARS).collect();
        if quoted.len() < word.len() {
            quoted.push('…');
        }
        let (reading, advice) = kind.reading_and_advice();
        let message = format!("`{quoted}` is a symbol here, but Scheme reads {reading}");
        warnings.push(Diagnostic::new(token.span, message).hint(advice.to_owned()));
    }
    warnings
}

impl SchemeSyntax {
    fn classify(word: &str) -> Option<Self> {
        Some(match word {
            // A Markdown code fence around the program is not part of the program.
            _ if word.starts_with("```") => return None,
            "#true" | "#false" | "#T" | "#F" => Self::Boolean,
            "+inf.0" | "-inf.0" | "+nan.0" | "-nan.0" => Self::SpecialNumber,
            _ if word.contains("#|") || word.contains("|#") => Self::BlockComment,
            _ if word.starts_with("#\\") => Self::Character,
            _ if word.contains(['[', ']', '{', '}']) => Self::Bracket,
            _ if word.contains(['`', ',']) => Self::Quasiquotation,
            _ if word.starts_with('#') => Self::OtherHashForm,
            _ if word.contains('|') => Self::BarredSymbol,
            _ if is_a_fraction(word) => Self::Fraction,
            _ => return None,
        })
    }

    fn reading_and_advice(self) -> (&'static str, &'static str) {
        match self {
            Self::BlockComment => ("`#| |#` as a comment", "a comment begins with `;`"),
            Self::Boolean => ("it as a boolean", "the booleans are `#t` and `#f`"),
            Self::Character => ("it as a character", "there are no characters; use a string"),
            Self::OtherHashForm => ("a leading `#` as syntax", "there are no vectors, `#;` comments or radix prefixes"),
            Self::Bracket => ("brackets as parentheses", "write round parentheses"),
            Self::Fraction => ("it as a fraction", "write a decimal such as `0.5`, or divide, as in `(/ 1 2)`"),
            Self::SpecialNumber => ("it as a number", "a number is written with digits"),
            Self::Quasiquotation => {
                ("a comma or backquote as quoting", "only spaces go between items; build a list with `list` or `cons`")
            }
            Self::BarredSymbol => ("`| |` as quotes around one", "leave the bars out"),
        }
    }
}

fn is_a_fraction(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    unsigned.split_once('/').is_some_and(|(numerator, denominator)| is_digits(numerator) && is_digits(denominator))
}
