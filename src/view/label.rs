//! Defines the labels, such as ρ₃, by which a text refers to something that it does not spell out.

use std::fmt;

/// A label. It stays with its text when it is put in a line, so that a legend can tell which labels the line cites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// Every fragment of text has room for a label, and packing saves eight bytes in each.
#[repr(C, packed(4))]
pub struct Label {
    pub letter: char,
    pub number: u64,
}

pub fn label(letter: char, number: u64) -> Label {
    Label { letter, number }
}

/// Writes a name with a subscript, such as `Γ₁₂`, as plain text that no legend will define.
pub fn subscripted(name: &str, number: impl fmt::Display) -> String {
    let lower = |digit: char| digit.to_digit(10).and_then(|digit| char::from_u32(u32::from('₀') + digit));
    name.chars().chain(number.to_string().chars().filter_map(lower)).collect()
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&subscripted(self.letter.encode_utf8(&mut [0; 4]), self.number))
    }
}
