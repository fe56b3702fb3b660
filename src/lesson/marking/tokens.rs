//! Code as a row of words and symbols, for saying how near two texts are and where they differ.
//! Nothing is judged right by this.

use std::collections::HashMap;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::alignment::{Pairing, align};
use crate::machine::Instant;
use crate::view::{Budget, Ink, Line, Mark, Part, Run};

/// Texts that differ over more tokens than this are compared only so far.
const MAX_COMPARED: usize = 600;
const MAX_QUOTED: usize = 60;

/// Parentheses are left out, since a student is free to add them.
pub struct Tokens {
    text: String,
    spans: Vec<Range<usize>>,
    /// The tokens of the redex.
    pub redex: Range<usize>,
}

/// Tokens of one text that stand where the other has others, or none.
pub struct Difference {
    pub own: Range<usize>,
    pub other: Range<usize>,
}

impl Tokens {
    pub fn new(text: &str) -> Self {
        let text: String =
            text.replace("<<", "").replace(">>", "").nfkc().filter(|&c| !"\u{332}«»‹›".contains(c)).collect();
        let mut spans: Vec<Range<usize>> = Vec::new();
        let mut is_in_a_word = false;
        for (at, c) in text.char_indices() {
            let is_a_letter = c.is_alphanumeric() || "_#?".contains(c) || (c == '\'' && is_in_a_word);
            match spans.last_mut() {
                Some(word) if is_a_letter && is_in_a_word => word.end = at + c.len_utf8(),
                _ if c.is_whitespace() || "()".contains(c) => {}
                _ => spans.push(at..at + c.len_utf8()),
            }
            is_in_a_word = is_a_letter;
        }
        Self { text, spans, redex: 0..0 }
    }

    pub fn of(code: &Line) -> Self {
        let count = |runs: usize| Self::new(&Line { runs: code.runs[..runs].to_vec() }.to_string()).len();
        let is_redex = |run: &Run| run.style.has(Mark::Redex);
        let redex = code.runs.iter().position(is_redex).zip(code.runs.iter().rposition(is_redex));
        Self {
            redex: redex.map_or(0..0, |(first, last)| count(first)..count(last + 1)),
            ..Self::new(&code.to_string())
        }
    }

    pub fn of_state(instant: &Instant) -> Self {
        Self::of(&instant.print(Part::Code, Budget::STATE).flat())
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.spans.iter().map(|span| &self.text[span.clone()])
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }

    /// All that lies between what the two begin with and what they end with.
    pub fn difference(&self, other: &Self) -> Difference {
        let before = self.iter().zip(other.iter()).take_while(|(a, b)| a == b).count();
        let room = self.len().min(other.len()) - before;
        let after = self.iter().rev().zip(other.iter().rev()).take(room).take_while(|(a, b)| a == b).count();
        Difference { own: before..self.len() - after, other: before..other.len() - after }
    }

    /// The first stretch of [`Tokens::difference`] in which they have nothing in common.
    pub fn first_difference(&self, other: &Self) -> Difference {
        let Difference { own, other: others } = self.difference(other);
        let (mut own_end, mut other_end) = (own.start, others.start);
        for pairing in self.pairings(other).into_iter().take_while(|pairing| *pairing != Pairing::Same) {
            own_end += usize::from(pairing != Pairing::Missing);
            other_end += usize::from(pairing != Pairing::Extra);
        }
        Difference { own: own.start..own_end, other: others.start..other_end }
    }

    /// With each name that is the student's own invention spelled as `due` spells it.
    pub fn renamed_like(&self, due: &Self, before: &Self) -> Self {
        let is_a_name = |token: &&str| token.starts_with(char::is_alphabetic);
        let (mut own, mut others) = (self.iter(), due.iter());
        let first = self.difference(due).own.start;
        let mut names = HashMap::new();
        for pairing in std::iter::repeat_n(Pairing::Same, first).chain(self.pairings(due)) {
            let own = (pairing != Pairing::Missing).then(|| own.next()).flatten().filter(is_a_name);
            let other = (pairing != Pairing::Extra).then(|| others.next()).flatten().filter(is_a_name);
            if let Some((own, other)) = own.zip(other)
                && !due.iter().chain(before.iter()).any(|token| token == own)
                && !self.iter().any(|token| token == other)
            {
                names.entry(own).or_insert(other);
            }
        }
        let (mut text, mut copied) = (String::new(), 0);
        for (span, token) in self.spans.iter().zip(self.iter()) {
            text.extend([&self.text[copied..span.start], names.get(token).unwrap_or(&token)]);
            copied = span.end;
        }
        Self::new(&(text + &self.text[copied..]))
    }

    /// How many tokens the two have in common, in order.
    pub fn shared_with(&self, other: &Self) -> usize {
        let between = self.pairings(other).into_iter().filter(|pairing| *pairing == Pairing::Same).count();
        self.len() - self.difference(other).own.len() + between
    }

    /// From 0 to 100.
    pub fn likeness(&self, other: &Self) -> usize {
        200 * self.shared_with(other) / (self.len() + other.len()).max(1)
    }

    fn pairings(&self, other: &Self) -> Vec<Pairing> {
        let Difference { own, other: others } = self.difference(other);
        let own: Vec<_> = self.iter().skip(own.start).take(own.len().min(MAX_COMPARED)).collect();
        let others: Vec<_> = other.iter().skip(others.start).take(others.len().min(MAX_COMPARED)).collect();
        align(own.len(), others.len(), |a, b| own[a] == others[b])
    }

    /// Some tokens as they are written, with the parentheses that they need to be whole.
    pub fn quoted(&self, tokens: Range<usize>) -> Line {
        let (Some(first), Some(last)) = (self.spans[tokens.clone()].first(), self.spans[tokens.clone()].last()) else {
            return Line::from("nothing");
        };
        let (before, text, after) =
            (&self.text[..first.start], &self.text[first.start..last.end], &self.text[last.end..]);
        let (mut unopened, mut unclosed) = (0, 0);
        for c in text.chars() {
            match c {
                '(' => unclosed += 1,
                ')' if unclosed > 0 => unclosed -= 1,
                ')' => unopened += 1,
                _ => {}
            }
        }
        let is_enclosed = tokens.len() > 1 && before.ends_with('(') && after.starts_with(')');
        let around = usize::from(is_enclosed && unopened + unclosed == 0);
        let whole = ["(".repeat(unopened + around), text.to_owned(), ")".repeat(unclosed + around)].concat();
        Line::new(Ink::Name, whole).clipped(MAX_QUOTED, "…")
    }
}
