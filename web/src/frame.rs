//! Builds the frames that `web/page/display.js` shows. A frame has the changes to the stepper's rows since the last
//! frame, and what a screen reader says of them.

use mapsto::hosting::{CellMetrics, Line};
use serde::Serialize;

use crate::palette::PagePalette;
use crate::paths::{StrokePath, paths};
use crate::pieces::{Font, TextPiece, Typesetter};

#[derive(Serialize)]
pub struct DisplayFrame {
    pub changes: Changes,
    pub spoken: String,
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
    pieces: Vec<TextPiece>,
    paths: Vec<StrokePath>,
}

impl DisplayedScreen {
    /// Forgets the rows, after the script has rebuilt them empty.
    pub fn clear(&mut self, metrics: CellMetrics) {
        self.metrics = metrics;
        self.rows.clear();
    }

    pub fn change_to(&mut self, lines: Vec<Line>, palette: PagePalette, font: &dyn Font) -> Changes {
        let is_repainted = self.palette.replace(palette) != Some(palette);
        self.rows.resize_with(lines.len(), DisplayedRow::default);
        let mut changes = Changes::default();
        for (index, (row, line)) in self.rows.iter_mut().zip(lines).enumerate() {
            if row.line == line && !is_repainted {
                continue;
            }
            let pieces = self.typesetter.pieces(&line, palette, font);
            let paths = paths(&line, index, palette, self.metrics);
            changes.texts.extend(Splice::between(index, &row.pieces, &pieces));
            if paths != row.paths {
                changes.strokes.push((index, paths.clone()));
            }
            *row = DisplayedRow { line, pieces, paths };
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

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &'static str) -> Vec<TextPiece> {
        crate::pieces::tests::pieces(text)
    }

    #[test]
    fn a_splice_is_of_the_pieces_that_differ() {
        let between = |old, new| Splice::between(0, &pieces(old), &pieces(new));
        assert_eq!(between("│a│ρ│", "│a│ρ│"), None);
        assert_eq!(between("│a│ρ│", "│a│⟨b│"), Some(Splice { row: 0, first: 3, removed: 1, added: pieces("⟨b") }));
        assert_eq!(between("⟨⟨⟨", "⟨⟨"), Some(Splice { row: 0, first: 2, removed: 1, added: Vec::new() }));
    }
}
