//! Shortens a document as a lecturer would: whole bodies and branches become `…`, the farthest from the redex first.

use std::ops::Range;

use super::doc::Piece;
use super::{Doc, Ink, Line, Mark, Notation};

/// A longer line of code is hard to follow, however wide its pane.
pub const MEASURE: usize = 76;

/// A part of no more characters than this says more than its `…` would save.
const TOO_SHORT_TO_ELIDE: usize = 8;

impl Doc {
    /// Laid out, with as little left out as it takes to fit. If nothing makes it fit, it has more lines than `height`.
    pub fn fitted(&self, width: usize, height: usize, notation: Notation) -> Vec<Line> {
        let laid_out = |doc: &Self| {
            let lines = doc.layout(width.min(MEASURE), notation);
            if lines.len() > height && width > MEASURE { doc.layout(width, notation) } else { lines }
        };
        let fitting = |doc: &Self| {
            let may_fit = doc.fewest_lines() <= height && doc.size() <= width * height;
            may_fit.then(|| laid_out(doc)).filter(|lines| lines.len() <= height)
        };
        self.least_elided(fitting).unwrap_or_else(|shortest| {
            let on_one_line = notation.line(&shortest.flat());
            if on_one_line.fits(width) { vec![on_one_line] } else { shortest.layout(width, notation) }
        })
    }

    /// On one line, with as little left out as it takes to fit. It fails with the shortest that it can be.
    pub fn abridged(&self, width: usize) -> Result<Line, Line> {
        self.least_elided(|doc| (doc.size() <= width).then(|| doc.flat())).map_err(|shortest| shortest.flat())
    }

    fn least_elided<T>(&self, fitting: impl Fn(&Self) -> Option<T>) -> Result<T, Self> {
        if let Some(whole) = fitting(self) {
            return Ok(whole);
        }
        let parts = self.elidable_parts();
        let shortest = self.without(&parts);
        let mut best = if parts.is_empty() { None } else { fitting(&shortest) }.ok_or(shortest)?;
        let (mut too_few, mut enough) = (0, parts.len());
        while enough - too_few > 1 {
            let count = too_few.midpoint(enough);
            match fitting(&self.without(&parts[..count])) {
                Some(fitted) => (best, enough) = (fitted, count),
                None => too_few = count,
            }
        }
        Ok(best)
    }

    /// The pieces of each part that may go, in the order in which they are to. An inner part goes before an outer.
    fn elidable_parts(&self) -> Vec<Range<usize>> {
        let has = |piece: &Piece, mark| piece.run().is_some_and(|run| run.style.has(mark));
        let is_hole = |piece: &Piece| piece.run().is_some_and(|run| run.style.ink == Ink::Hole);
        let focus = self.pieces.iter().position(|piece| has(piece, Mark::Redex) || is_hole(piece));
        let focus = focus.or_else(|| self.pieces.iter().position(|piece| has(piece, Mark::Changed))).unwrap_or(0);

        let mut parts = Vec::new();
        let mut open = Vec::new();
        let (mut size, mut substituted) = (0, 0);
        for (index, piece) in self.pieces.iter().enumerate() {
            size += piece.run().map_or(0, |run| run.text.len());
            substituted += usize::from(has(piece, Mark::Substituted));
            match piece {
                Piece::Open(_) => open.push(None),
                Piece::Elidable(_) => open.push(Some((index, size, substituted))),
                Piece::Close => {
                    if let Some(Some((start, size_before, substituted_before))) = open.pop()
                        && size - size_before > TOO_SHORT_TO_ELIDE
                        && !(start + 1..index).contains(&focus)
                    {
                        let distance = if start >= focus { start - focus } else { focus - index };
                        parts.push((substituted > substituted_before, std::cmp::Reverse(distance), start..index + 1));
                    }
                }
                Piece::Text(_) | Piece::Break(..) => {}
            }
        }
        parts.sort_by_key(|&(shows_a_substitution, distance, _)| (shows_a_substitution, distance));
        parts.into_iter().map(|(.., pieces)| pieces).collect()
    }

    fn without(&self, parts: &[Range<usize>]) -> Self {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.start);
        let mut pieces = Vec::new();
        let mut next = 0;
        for part in parts {
            if let Some(kept) = self.pieces.get(next..part.start)
                && let Piece::Elidable(stand_in) = &self.pieces[part.start]
            {
                pieces.extend_from_slice(kept);
                pieces.push(Piece::Text(stand_in.clone()));
                next = part.end;
            }
        }
        pieces.extend_from_slice(&self.pieces[next..]);
        Self { pieces }
    }
}
