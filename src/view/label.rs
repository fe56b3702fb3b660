//! Defines the labels, such as ρ₃, by which a text refers to something that it does not spell out, and finds them in
//! printed text.

use std::fmt;

use super::{Line, Rows, label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub letter: char,
    pub number: u64,
}

/// What a label stands for.
pub enum LabelDefinition {
    /// An environment or a store.
    Bindings(Rows),
    Phrase(Line),
}

impl Label {
    /// Reads the label with which a text begins.
    pub fn at_start_of(text: &str) -> Option<Self> {
        let mut characters = text.chars();
        let letter = characters.next().filter(|letter| letter.is_alphabetic())?;
        let digit = |c: char| u32::from(c).checked_sub(u32::from('₀')).and_then(|digit| char::from_digit(digit, 10));
        let digits: String = characters.map_while(digit).collect();
        Some(Self { letter, number: digits.parse().ok()? })
    }

    /// Finds the labels in a line, from left to right. A user's name that looks like a label is skipped.
    pub fn all_in(line: &Line) -> impl Iterator<Item = Self> {
        let ours =
            line.fragments.iter().filter(|fragment| !fragment.style.is_users_text() && !fragment.text.is_ascii());
        ours.flat_map(|fragment| {
            fragment.text.char_indices().filter_map(|(at, _)| Self::at_start_of(&fragment.text[at..]))
        })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&label(&self.letter.to_string(), self.number))
    }
}
