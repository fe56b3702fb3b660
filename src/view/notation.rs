//! Respells styled text for where it is going: marks as characters, symbols as ASCII.
//! This happens before layout, because it changes widths.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use super::line::width_of;
use super::{Fragment, Line, Mark, Style, Symbol};
use crate::source::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub charset: Charset,
    pub marking: Marking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Unicode,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marking {
    /// Marks stay styles, for whatever can show reverse video and underlines.
    Styles,
    /// Marks become brackets and combining underlines.
    Characters,
}

impl Notation {
    pub const STYLED: Self = Self { charset: Charset::Unicode, marking: Marking::Styles };
    pub const PLAIN: Self = Self { charset: Charset::Unicode, marking: Marking::Characters };

    /// The same charset, with marks kept as styles.
    pub fn in_styles(self) -> Self {
        Self { marking: Marking::Styles, ..self }
    }

    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self.charset == Charset::Ascii { ascii } else { unicode }
    }

    pub fn ellipsis(self) -> &'static str {
        self.symbol("…")
    }

    /// One of our symbols, in this charset.
    pub fn symbol(self, symbol: &'static str) -> &'static str {
        match self.charset {
            Charset::Unicode => symbol,
            Charset::Ascii => symbol.parse().ok().and_then(Symbol::of).map_or(symbol, |symbol| symbol.ascii),
        }
    }

    pub fn line(self, line: impl Into<Line>) -> Line {
        let mut line = line.into();
        for run in &mut line.fragments {
            if let Cow::Owned(text) = self.respelled(run) {
                run.text = text.into();
            }
        }
        if self.marking == Marking::Styles {
            return line;
        }
        let (mut fragments, mut previous) = (Vec::with_capacity(line.fragments.len()), Style::default());
        for run in line.fragments {
            fragments.extend(self.brackets(previous, run.style));
            previous = run.style;
            fragments.push(run);
        }
        fragments.extend(self.brackets(previous, Style::default()));
        Line { fragments }
    }

    /// That of [`Notation::line`].
    pub fn width(self, line: &Line) -> usize {
        let (mut width, mut previous) = (0, Style::default());
        let brackets = |before, after| Line { fragments: self.brackets(before, after) }.width();
        for run in &line.fragments {
            width += brackets(previous, run.style) + width_of(&self.respelled(run));
            previous = run.style;
        }
        width + brackets(previous, Style::default())
    }

    pub fn text(self, line: &Line) -> String {
        self.line(line).to_string()
    }

    pub fn clipped(self, line: impl Into<Line>, width: usize) -> Line {
        self.line(line).clipped(width, self.ellipsis())
    }

    pub fn wrapped(self, line: &Line, width: usize, hang: usize) -> Vec<Line> {
        let line = self.line(line);
        let lines = line.wrapped(width, hang);
        if lines.iter().all(|line| line.fits(width)) { lines } else { line.wrapped(width.saturating_sub(1), hang) }
    }

    /// Respells a bare result or message. Its words are the user's, but for the label that ends a closure,
    /// and so is whatever it quotes between backticks.
    pub fn symbols(self, text: &str) -> String {
        if self.charset == Charset::Unicode || text.is_ascii() {
            return text.to_owned();
        }
        let respell = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            if piece.ends_with('⟩') { in_ascii(piece) } else { word.to_owned() + &in_ascii(&piece[word.len()..]) }
        };
        let part = |run: &Fragment| match run.style.is_users_text() {
            true => run.text.to_string(),
            false => run.text.split_inclusive(|c: char| !c.is_alphanumeric()).map(respell).collect(),
        };
        Line::message(text).fragments.iter().map(part).collect()
    }

    /// The characters that close the marks which end between two styles, and open those which begin.
    pub fn brackets(self, before: Style, after: Style) -> Vec<Fragment> {
        if self.marking == Marking::Styles || before == after {
            return Vec::new();
        }
        let outermost_first = [
            (Mark::Redex, (self.symbol("«"), self.symbol("»"))),
            (Mark::Substituted, (self.symbol("‹"), self.symbol("›"))),
            (Mark::Value, self.pick(("", ""), ("_", "_"))),
        ];
        let only_in = |one: Style, other: Style, mark: Mark| one.has(mark) && !other.has(mark);
        let closing = outermost_first.iter().rev().filter(|(mark, _)| only_in(before, after, *mark));
        let opening = outermost_first.iter().filter(|(mark, _)| only_in(after, before, *mark));
        let brackets = closing.map(|(mark, pair)| (*mark, pair.1)).chain(opening.map(|(mark, pair)| (*mark, pair.0)));
        brackets.map(|(mark, text)| Fragment { text: text.into(), style: Style::default().with(mark) }).collect()
    }

    pub fn run(self, run: &Fragment) -> Fragment {
        match self.respelled(run) {
            Cow::Borrowed(_) => run.clone(),
            Cow::Owned(text) => Fragment { text: text.into(), style: run.style },
        }
    }

    fn respelled(self, run: &Fragment) -> Cow<'_, str> {
        let mut text = printable(&run.text);
        if self.charset == Charset::Ascii && !run.style.is_users_text() && !text.is_ascii() {
            text = in_ascii(&text).into();
        }
        if self == Self::PLAIN && run.style.has(Mark::Value) {
            text = text.graphemes(true).flat_map(|cell| [cell, "\u{332}"]).collect::<String>().into();
        }
        text
    }
}

fn in_ascii(text: &str) -> String {
    let mut ascii = String::new();
    for c in text.chars() {
        match Symbol::of(c) {
            Some(symbol) => ascii.push_str(symbol.ascii),
            None => ascii.push(c),
        }
    }
    ascii
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::say;

    #[test]
    fn a_line_is_measured_as_it_will_be_spelled() {
        let line = say!("ρ₁\t{} ↦ {}", Line::from("2").marked(Mark::Value), Line::from("日").marked(Mark::Redex));
        let ascii = Notation { charset: Charset::Ascii, ..Notation::PLAIN };
        assert_eq!(Notation::STYLED.text(&line), "ρ₁^I2 ↦ 日");
        assert_eq!([Notation::STYLED, Notation::PLAIN].map(|notation| notation.width(&line)), [10, 12]);
        assert_eq!(ascii.width(&line), ascii.line(&line).width());
    }
}
