//! Turns a line into pieces for the page's own controls, where text flows and is not held to a grid.

use mapsto::hosting::{Fragment, Line, Notation, Paint};
use serde::Serialize;

use crate::palette::PagePalette;

/// Each piece is a text with its CSS classes.
#[derive(Serialize)]
pub struct StyledText(Vec<(String, String)>);

impl StyledText {
    pub fn new(line: &Line, palette: PagePalette) -> Self {
        let piece = |fragment: &Fragment| {
            let paint @ Paint { bold, underline, reverse, .. } = palette.theme.paint(fragment.style);
            let flags = [(bold, "bold"), (underline, "underline"), (reverse, "reverse")];
            let set = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, class)| class.to_owned());
            (fragment.text.to_string(), set.chain(palette.colour_class(paint)).collect::<Vec<_>>().join(" "))
        };
        Self(Notation::STYLED.line(line).fragments.iter().map(piece).collect())
    }
}
