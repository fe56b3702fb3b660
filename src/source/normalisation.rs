//! Normalises a text to the plain characters that the grammars read, such as `<=` for `≤`, and maps spans in the result
//! back to the original text.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::Span;

/// A text with typographic characters made plain and accents composed.
pub struct NormalisedText {
    pub text: String,
    /// Pairs of a normalised offset and its original offset, recorded wherever the text was changed.
    shifts: Vec<(usize, usize)>,
}

impl NormalisedText {
    pub fn new(original: &str) -> Self {
        if original.is_ascii() {
            return Self { text: original.replace(['\x0b', '\x0c', '\x1a'], " "), shifts: Vec::new() };
        }
        let mut normalised = Self { text: String::new(), shifts: Vec::new() };
        for (start, grapheme) in original.grapheme_indices(true) {
            let before = normalised.text.len();
            for c in grapheme.nfc() {
                match plain_spelling(c) {
                    Some(plain) => normalised.text.push_str(plain),
                    None => normalised.text.push(c),
                }
            }
            if normalised.text[before..] != *grapheme {
                // Every offset inside a changed grapheme maps back to the grapheme's start.
                normalised.shifts.extend((before + 1..normalised.text.len()).map(|inside| (inside, start)));
                normalised.shifts.push((normalised.text.len(), start + grapheme.len()));
            }
        }
        normalised
    }

    pub fn original(&self, span: Span) -> Span {
        let original_offset = |offset: usize| {
            let passed = self.shifts.partition_point(|&(normalised, _)| normalised <= offset);
            let (normalised, original) = self.shifts[..passed].last().copied().unwrap_or_default();
            original + (offset - normalised)
        };
        Span::new(original_offset(span.start()), original_offset(span.end()))
    }

    /// Replaces a part with spaces, so that no offset moves.
    pub fn blank(&mut self, span: Span) {
        self.text.replace_range(span.range(), &" ".repeat(span.range().len()));
    }
}

/// Returns a text as the grammars read it.
pub fn normalise(text: &str) -> String {
    NormalisedText::new(text).text
}

/// Returns what the author probably typed, for a character that PDFs and word processors put in its place.
fn plain_spelling(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '‐' | '‑' | '‒' => "-",
        '—' => "--",
        '×' | '∗' | '⋅' => "*",
        '÷' | '∕' => "/",
        '→' | '⟶' => "->",
        '⇒' | '⟹' => "=>",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '∼' | '˜' => "~",
        '’' | '‘' | '′' => "'",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        '\u{2028}' | '\u{2029}' | '\u{85}' => "\n",
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '\n' | '\t' => return None,
        _ if c.is_whitespace() || c == '\x1a' => " ",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_lead_back_to_the_original() {
        let original = "ﬁx\u{a0}≤ gro\u{308}ße − 1";
        let normalised = NormalisedText::new(original);
        assert_eq!(normalised.text, "fix <= größe - 1");
        for (plain, typed) in [("fix", "ﬁx"), ("<=", "≤"), ("größe", "gro\u{308}ße"), ("1", "1")] {
            let start = normalised.text.find(plain).unwrap();
            assert_eq!(&original[normalised.original(Span::new(start, start + plain.len())).range()], typed);
        }
    }
}
