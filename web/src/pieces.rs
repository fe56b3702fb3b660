//! A row's text, in as few pieces as keep each character in its cell. A browser's time goes by their number.

use std::collections::HashMap;

use mapsto::hosting::{Line, Paint};
use serde::Serialize;

use crate::look::Look;
use crate::strokes::is_drawn;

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
    pub fn pieces(&mut self, line: &Line, look: Look, font: &dyn Font) -> Vec<Piece> {
        let mut runs: Vec<(String, usize, Setting)> = Vec::new();
        for (cell, width, style) in line.cells() {
            let is_misfit = width != 1 || !self.fits(cell, font);
            let setting = Setting::new(look.theme.paint(style), is_drawn(cell), is_misfit);
            match runs.last_mut() {
                Some((text, cells, own)) if own.takes_in(cell, setting) => {
                    text.push_str(cell);
                    *cells += width;
                }
                _ => runs.push((cell.to_owned(), width, setting)),
            }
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

    pub fn pieces(text: &'static str) -> Vec<Piece> {
        Typesetter::default().pieces(&text.into(), Look::new(Theme::Auto, Scheme::Dark), &WithoutBrackets)
    }

    fn set(text: &'static str) -> Vec<String> {
        let shown = |Piece { text, cells, .. }| cells.map_or(text.clone(), |cells| format!("[{text}]{cells}"));
        pieces(text).into_iter().map(shown).collect()
    }

    #[test]
    fn what_the_font_has_flows_together_apart_from_what_is_drawn() {
        assert_eq!(set("┌──┐ x = ρ₁ ││"), ["┌──┐ ", "x = ρ₁ ", "││"]);
    }

    #[test]
    fn what_may_stray_from_its_cell_is_boxed() {
        assert_eq!(set("⟨⟨f 日 של"), ["[⟨]1", "[⟨]1", "f ", "[日]2", " ", "[ש]1", "[ל]1"]);
        assert_eq!(set("e\u{301}"), ["[e\u{301}]1"]);
    }
}
