//! A row's text, in as few pieces as keep each character in its cell. A browser's time goes by their number.

use std::collections::HashMap;

use mapsto::hosting::{Ink, Line, Paint, Style, is_drawn};
use serde::Serialize;

use crate::look::Look;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Piece {
    text: String,
    /// For one that is a box, and does not just flow with the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<usize>,
    /// Names from the style sheet.
    classes: String,
}

/// Whichever the browser has chosen.
pub trait Font {
    /// Whether it is as wide as a letter, in both weights.
    fn fits(&self, sign: char) -> bool;
}

#[derive(Default)]
pub struct Typesetter {
    fitting: HashMap<char, bool>,
}

/// What the cells of a piece have in common.
#[derive(Clone, Copy, PartialEq)]
struct Setting {
    paint: Paint,
    /// Its characters stay, unseen, to be selected and read.
    is_drawn: bool,
    /// It is at another width, as a character from another font is, and so needs a box of its own.
    is_misfit: bool,
}

impl Typesetter {
    /// `cursor` is its column, if it is in this row.
    pub fn pieces(&mut self, line: &Line, cursor: Option<usize>, look: Look, font: &dyn Font) -> Vec<Piece> {
        let cells: Vec<_> = line.cells().collect();
        let mut runs: Vec<(String, usize, Setting)> = Vec::new();
        let (mut rest, mut column) = (cells.as_slice(), 0);
        while let [(first, _, style), ..] = rest {
            let phrase;
            (phrase, rest) = rest.split_at(right_to_left(rest).max(1));
            let width: usize = phrase.iter().map(|(_, width, _)| width).sum();
            let is_misfit = width != 1 || !self.fits(first, font);
            let setting = Setting::new(look.theme.paint(*style), is_drawn(first), is_misfit);
            match runs.last_mut() {
                Some((text, cells, own)) if own.takes_in(first, setting) => {
                    text.push_str(first);
                    *cells += width;
                }
                // The cursor counts cells from the left, so around it the letters do too.
                _ if cursor.is_some_and(|at| (column + 1..column + width).contains(&at)) => {
                    runs.extend(phrase.iter().map(|&(cell, width, _)| (cell.to_owned(), width, setting)));
                }
                _ => runs.push((phrase.iter().map(|(cell, ..)| *cell).collect(), width, setting)),
            }
            column += width;
        }
        runs.into_iter().map(|(text, cells, setting)| setting.piece(text, cells, look)).collect()
    }

    fn fits(&mut self, cell: &str, font: &dyn Font) -> bool {
        match cell.parse() {
            Ok(' '..='~') => true,
            // In these blocks, letters neither join nor run from right to left.
            Ok(sign @ ('\u{a1}'..='\u{52f}' | '\u{1d00}'..='\u{2c7f}')) => {
                *self.fitting.entry(sign).or_insert_with(|| font.fits(sign))
            }
            Ok(_) | Err(_) => false,
        }
    }
}

/// How many of the first cells share a box, in which the browser sets them from right to left. In code that is one
/// word, so that operands keep their order.
fn right_to_left(cells: &[(&str, usize, Style)]) -> usize {
    let is_so = |cell: &str| cell.starts_with(|c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}'));
    let Some(&(_, _, style)) = cells.first().filter(|(cell, ..)| is_so(cell)) else { return 0 };
    let is_prose = matches!(style.ink, Ink::Quoted | Ink::Comment);
    let joins = |cell: &str| match is_prose {
        true => cell.is_ascii() && !cell.contains(|c: char| c.is_alphabetic() || c == '"'),
        false => matches!(cell, "-" | "_"),
    };
    let phrase = cells.iter().take_while(|(cell, _, own)| *own == style && (is_so(cell) || joins(cell))).count();
    cells[..phrase].iter().rposition(|(cell, ..)| is_so(cell)).map_or(0, |last| last + 1)
}

impl Setting {
    fn new(paint: Paint, is_drawn: bool, is_misfit: bool) -> Self {
        let own = Self { paint, is_drawn, is_misfit };
        if is_drawn && !own.shows_on_a_space() { Self { paint: Paint::default(), ..own } } else { own }
    }

    fn shows_on_a_space(self) -> bool {
        self.paint.underline || self.paint.reverse
    }

    fn takes_in(self, cell: &str, next: Self) -> bool {
        let looks_alike = self == next || (cell == " " && !self.shows_on_a_space() && !next.shows_on_a_space());
        looks_alike && !self.is_misfit
    }

    fn piece(self, text: String, cells: usize, look: Look) -> Piece {
        let Self { paint: Paint { bold, underline, reverse, .. }, is_drawn, is_misfit } = self;
        let is_a_box = is_misfit || self.shows_on_a_space();
        let classes = [
            (is_a_box, "box"),
            (is_misfit, "misfit"),
            (is_drawn, "drawn"),
            (bold, "bold"),
            (underline, "underline"),
            (reverse, "reverse"),
        ];
        let (ink, set) = (look.ink(self.paint), classes.into_iter().filter(|(is_set, _)| *is_set));
        let classes: Vec<_> = set.map(|(_, class)| class).chain(ink.as_deref()).collect();
        Piece { text, cells: is_a_box.then_some(cells), classes: classes.join(" ") }
    }
}

#[cfg(test)]
pub mod tests {
    use mapsto::hosting::Theme;

    use super::*;
    use crate::look::Scheme;

    struct WithoutBrackets;

    impl Font for WithoutBrackets {
        fn fits(&self, sign: char) -> bool {
            !"⟨⟩".contains(sign)
        }
    }

    pub fn pieces(line: impl Into<Line>, cursor: Option<usize>) -> Vec<Piece> {
        Typesetter::default().pieces(&line.into(), cursor, Look::new(Theme::Auto, Scheme::Dark), &WithoutBrackets)
    }

    fn set_around(line: impl Into<Line>, cursor: Option<usize>) -> Vec<String> {
        let shown = |Piece { text, cells, .. }| cells.map_or(text.clone(), |cells| format!("[{text}]{cells}"));
        pieces(line, cursor).into_iter().map(shown).collect()
    }

    fn set(line: impl Into<Line>) -> Vec<String> {
        set_around(line, None)
    }

    #[test]
    fn what_the_font_has_flows_together_apart_from_what_is_drawn() {
        assert_eq!(set("┌──┐ x = ρ₁ ││"), ["┌──┐ ", "x = ρ₁ ", "││"]);
    }

    #[test]
    fn what_may_stray_from_its_cell_is_boxed() {
        assert_eq!(set("⟨⟨f 日"), ["[⟨]1", "[⟨]1", "f ", "[日]2"]);
        assert_eq!(set("e\u{301}"), ["[e\u{301}]1"]);
    }

    #[test]
    fn hebrew_is_boxed_by_the_word_in_code_and_by_the_phrase_in_prose() {
        assert_eq!(set("(- אב גד)"), ["(- ", "[אב]2", " ", "[גד]2", ")"]);
        assert_eq!(set(Line::new(Ink::Comment, "; אב, גד x")), ["; ", "[אב, גד]6", " x"]);
        assert_eq!(set(Line::new(Ink::Quoted, "\"אב גד\"")), ["\"", "[אב גד]5", "\""]);
    }

    #[test]
    fn a_quote_in_another_pane_does_not_make_code_a_phrase() {
        assert_eq!(set("\"a… │ אב גד").last_chunk(), Some(&["[אב]2", " ", "[גד]2"].map(str::to_owned)));
    }

    #[test]
    fn a_word_with_the_cursor_inside_it_goes_cell_by_cell() {
        assert_eq!(set_around("xאב", Some(2)), ["x", "[א]1", "[ב]1"]);
        assert_eq!(set_around("xאב", Some(3)), ["x", "[אב]2"]);
    }
}
