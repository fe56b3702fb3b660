//! Builds the frames that `web/page/display.js` shows. A frame has the changes to the rows since the last frame, and
//! the cursor, colours, title and buttons.

use mapsto::hosting::{Button, CellMetrics, Line, Position};
use serde::Serialize;

use crate::palette::{Colours, PagePalette};
use crate::paths::{StrokePath, paths};
use crate::pieces::{Font, TextPiece, Typesetter};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DisplayFrame {
    pub changes: Changes,
    /// The cursor's column and row.
    pub cursor: Option<(u16, u16)>,
    pub colours: Colours,
    pub title: String,
    pub spoken: String,
    pub buttons: Vec<ButtonLabel>,
    pub has_link: bool,
}

#[derive(Default, Serialize)]
pub struct Changes {
    texts: Vec<Splice>,
    /// The index of each row whose paths have changed, with all of its paths.
    strokes: Vec<(usize, Vec<StrokePath>)>,
}

/// What the page is showing, against which the next frame is compared.
#[derive(Default)]
pub struct DisplayedScreen {
    metrics: CellMetrics,
    typesetter: Typesetter,
    palette: Option<PagePalette>,
    rows: Vec<DisplayedRow>,
}

#[derive(Default)]
struct DisplayedRow {
    line: Line,
    /// The cursor's column, if the cursor is in this row.
    cursor: Option<usize>,
    pieces: Vec<TextPiece>,
    paths: Vec<StrokePath>,
}

impl DisplayedScreen {
    /// Forgets the rows, after the script has rebuilt them empty.
    pub fn clear(&mut self, metrics: CellMetrics) {
        self.metrics = metrics;
        self.rows.clear();
    }

    pub fn change_to(
        &mut self,
        lines: Vec<Line>,
        cursor: Option<Position>,
        palette: PagePalette,
        font: &dyn Font,
    ) -> Changes {
        let is_repainted = self.palette.replace(palette) != Some(palette);
        self.rows.resize_with(lines.len(), DisplayedRow::default);
        let mut changes = Changes::default();
        for (index, (row, line)) in self.rows.iter_mut().zip(lines).enumerate() {
            let cursor = cursor.filter(|at| usize::from(at.y) == index).map(|at| at.x.into());
            if row.line == line && row.cursor == cursor && !is_repainted {
                continue;
            }
            let pieces = self.typesetter.pieces(&line, cursor, palette, font);
            let paths = paths(&line, index, palette, self.metrics);
            changes.texts.extend(Splice::between(index, &row.pieces, &pieces));
            if paths != row.paths {
                changes.strokes.push((index, paths.clone()));
            }
            *row = DisplayedRow { line, cursor, pieces, paths };
        }
        changes
    }
}

/// A replacement of some of a row's pieces. The other pieces stay, since a browser is slow to lay text out.
#[derive(Debug, PartialEq, Serialize)]
struct Splice {
    row: usize,
    first: usize,
    removed: usize,
    added: Vec<TextPiece>,
}

impl Splice {
    fn between(row: usize, old: &[TextPiece], new: &[TextPiece]) -> Option<Self> {
        let first = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let old = &old[first..];
        let new = &new[first..];
        let kept = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        (old != new).then(|| Self { row, first, removed: old.len() - kept, added: new[..new.len() - kept].to_vec() })
    }
}

/// A button's text, which the scripts know as `Face`.
#[derive(Serialize)]
pub struct ButtonLabel {
    pub label: String,
    /// The tooltip, for a button whose label is only a key.
    does: Option<&'static str>,
}

impl ButtonLabel {
    pub fn from_button(button: &Button) -> Self {
        let mut label = button.label.clone();
        let first_letter = label.find(|c: char| c.is_ascii_alphabetic());
        if let Some(at) = first_letter {
            label[at..=at].make_ascii_uppercase();
        }
        Self { label, does: Some(button.description).filter(|does| first_letter.is_none() && *does != button.label) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &'static str) -> Vec<TextPiece> {
        crate::pieces::tests::pieces(text, None)
    }

    #[test]
    fn a_splice_is_of_the_pieces_that_differ() {
        let between = |old, new| Splice::between(0, &pieces(old), &pieces(new));
        assert_eq!(between("│a│ρ│", "│a│ρ│"), None);
        assert_eq!(between("│a│ρ│", "│a│⟨b│"), Some(Splice { row: 0, first: 3, removed: 1, added: pieces("⟨b") }));
        assert_eq!(between("⟨⟨⟨", "⟨⟨"), Some(Splice { row: 0, first: 2, removed: 1, added: Vec::new() }));
    }
}
