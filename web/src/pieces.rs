//! Splits a row's text into pieces, each of which becomes one DOM node. It makes as few as will keep every character in
//! its cell of the grid, since a browser's time grows with the number of nodes.

use std::collections::HashMap;

use mapsto::hosting::{Cluster, Line, Paint, is_drawn};
use serde::Serialize;

use crate::palette::PagePalette;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TextPiece {
    text: String,
    /// The width in cells, if the piece is a fixed-width box and does not just flow with the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<usize>,
    /// CSS class names, separated by spaces.
    classes: String,
}

/// The font that the browser has chosen for the screen.
pub trait Font {
    /// Whether the character is exactly one cell wide, in both normal and bold weight.
    fn fits(&self, character: char) -> bool;
}

#[derive(Default)]
pub struct Typesetter {
    fit_cache: HashMap<char, bool>,
}

/// What the cells of a piece have in common.
#[derive(Clone, Copy, PartialEq)]
struct PieceStyle {
    paint: Paint,
    /// Whether SVG paths draw the characters. The text stays, invisible, so that it can be selected and read out.
    is_drawn: bool,
    /// Whether the text may not be one cell wide, as when it comes from another font, and so needs a box of its own.
    has_irregular_width: bool,
    is_right_to_left: bool,
}

impl Typesetter {
    /// Splits a line into pieces.
    pub fn pieces(&mut self, line: &Line, palette: PagePalette, font: &dyn Font) -> Vec<TextPiece> {
        let mut groups: Vec<(String, usize, PieceStyle)> = Vec::new();
        for Cluster { text: cluster, width, style, is_right_to_left } in line.clusters() {
            let has_irregular_width = width != 1 || !self.fits(cluster, font);
            let paint = palette.theme.paint(style);
            let piece_style =
                PieceStyle { paint, is_drawn: is_drawn(cluster), has_irregular_width, is_right_to_left }.simplified();
            match groups.last_mut() {
                Some((text, cells, own)) if own.can_absorb(cluster, piece_style) => {
                    text.push_str(cluster);
                    *cells += width;
                }
                _ => groups.push((cluster.to_owned(), width, piece_style)),
            }
        }
        groups.into_iter().map(|(text, cells, piece_style)| piece_style.piece(text, cells, palette)).collect()
    }

    fn fits(&mut self, cell: &str, font: &dyn Font) -> bool {
        match cell.parse() {
            Ok(' '..='~') => true,
            // In these Unicode blocks, letters neither join nor run from right to left.
            Ok(character @ ('\u{a1}'..='\u{52f}' | '\u{1d00}'..='\u{2c7f}')) => {
                *self.fit_cache.entry(character).or_insert_with(|| font.fits(character))
            }
            Ok(_) | Err(_) => false,
        }
    }
}

impl PieceStyle {
    fn simplified(self) -> Self {
        if self.is_drawn && !self.shows_on_a_space() { Self { paint: Paint::default(), ..self } } else { self }
    }

    fn shows_on_a_space(self) -> bool {
        self.paint.underline || self.paint.reverse
    }

    fn can_absorb(self, cell: &str, next: Self) -> bool {
        let looks_alike = self == next || (cell == " " && !self.shows_on_a_space() && !next.shows_on_a_space());
        looks_alike && !self.has_irregular_width
    }

    fn piece(self, text: String, cells: usize, palette: PagePalette) -> TextPiece {
        let Self { paint: Paint { bold, underline, reverse, .. }, is_drawn, has_irregular_width, is_right_to_left } =
            self;
        let is_a_box = has_irregular_width || self.shows_on_a_space();
        let classes = [
            (is_a_box, "box"),
            (has_irregular_width, "misfit"),
            (is_right_to_left, "right-to-left"),
            (is_drawn, "drawn"),
            (bold, "bold"),
            (underline, "underline"),
            (reverse, "reverse"),
        ];
        let colour_class = palette.colour_class(self.paint);
        let set = classes.into_iter().filter(|(is_set, _)| *is_set);
        let classes: Vec<_> = set.map(|(_, class)| class).chain(colour_class.as_deref()).collect();
        TextPiece { text, cells: is_a_box.then_some(cells), classes: classes.join(" ") }
    }
}

#[cfg(test)]
pub mod tests {
    use mapsto::hosting::{TextKind, Theme};

    use super::*;
    use crate::palette::ColourScheme;

    struct WithoutBrackets;

    impl Font for WithoutBrackets {
        fn fits(&self, character: char) -> bool {
            !"⟨⟩".contains(character)
        }
    }

    pub fn pieces(line: impl Into<Line>) -> Vec<TextPiece> {
        Typesetter::default().pieces(&line.into(), PagePalette::new(Theme::Auto, ColourScheme::Dark), &WithoutBrackets)
    }

    fn set(line: impl Into<Line>) -> Vec<String> {
        let shown = |TextPiece { text, cells, .. }| cells.map_or(text.clone(), |cells| format!("[{text}]{cells}"));
        pieces(line).into_iter().map(shown).collect()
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
        assert_eq!(set(Line::new(TextKind::Comment, "- אב, גד x")), ["- ", "[אב, גד x]8"]);
        assert_eq!(set(Line::new(TextKind::Quoted, "\"אב גד\"")), ["\"", "[אב גד]5", "\""]);
    }

    #[test]
    fn a_quote_in_another_pane_does_not_make_code_a_phrase() {
        assert_eq!(set("\"a… │ אב גד").last_chunk(), Some(&["[אב]2", " ", "[גד]2"].map(str::to_owned)));
    }
}
