//! Splits text into words and symbols, for uses where there is no tree: telling prose from code, and seeing whether an
//! unreadable line is nearly right. No step is judged right by its tokens.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::alignment::{Pairing, align};
use crate::machine::Snapshot;
use crate::view::{Budget, TermPart};

/// At most this many tokens are aligned between two texts' common prefix and common suffix.
const MAX_COMPARED: usize = 600;

/// A text's words and symbols. Parentheses are left out, since a student is free to add them.
pub struct Tokens {
    text: String,
    spans: Vec<Range<usize>>,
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
        Self { text, spans }
    }

    pub fn from_state(snapshot: &Snapshot) -> Self {
        Self::new(&snapshot.print(TermPart::Code, Budget::STATE).flat().to_string())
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

    /// Returns the percentage of their tokens that two texts have in common, in order.
    pub fn similarity(&self, other: &Self) -> usize {
        let before = self.iter().zip(other.iter()).take_while(|(a, b)| a == b).count();
        let room = self.len().min(other.len()) - before;
        let after = self.iter().rev().zip(other.iter().rev()).take(room).take_while(|(a, b)| a == b).count();
        let [own, others] = [self, other].map(|tokens| {
            let between = tokens.len() - before - after;
            tokens.iter().skip(before).take(between.min(MAX_COMPARED)).collect::<Vec<_>>()
        });
        let pairings = align(own.len(), others.len(), |a, b| own[a] == others[b]);
        let between = pairings.into_iter().filter(|pairing| *pairing == Pairing::Same).count();
        200 * (before + between + after) / (self.len() + other.len()).max(1)
    }
}
