//! Shortens a document as a lecturer would: whole bodies and branches become `…`, the farthest from the redex first.

use std::cmp::Reverse;
use std::ops::Range;

use super::doc::Piece;
use super::{Doc, Line, Mark, Notation, Run};

/// A longer line of code is hard to follow, however wide its pane.
pub const MEASURE: usize = 76;

/// A part of no more characters than this says more than its `…` would save.
const TOO_SHORT_TO_ELIDE: usize = 8;

/// What is lost with a part, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    PartOfSequel,
    Substitution,
    Sequel,
    FirstPassage,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    size: usize,
    substituted: usize,
}

impl Tally {
    fn count(&mut self, run: &Run) {
        self.size += run.text.len();
        self.substituted += usize::from(run.style.has(Mark::Substituted));
    }
}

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
        if let Some(roomy) = self.spaced().and_then(|spaced| fitting(&spaced)) {
            return roomy;
        }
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
        let runs = || self.pieces.iter().map(Piece::run);
        let focus = runs().position(|run| run.is_some_and(Run::is_in_focus));
        let focus = focus.or_else(|| runs().position(|run| run.is_some_and(|it| it.style.has(Mark::Changed))));
        let focus = focus.unwrap_or(0);
        let first_sequel = self.first_sequel().unwrap_or(usize::MAX);

        let mut parts = Vec::new();
        let mut open = Vec::new();
        let mut so_far = Tally::default();
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece {
                Piece::Text(run) | Piece::Break(_, run) => so_far.count(run),
                Piece::Open(_) => open.push(None),
                Piece::Elidable(_) | Piece::Sequel(_) => open.push(Some((index, so_far))),
                Piece::Close => {
                    let Some(Some((start, before))) = open.pop() else { continue };
                    let worth = match self.pieces[start] {
                        _ if so_far.size - before.size <= TOO_SHORT_TO_ELIDE || (start..index).contains(&focus) => {
                            continue;
                        }
                        Piece::Sequel(_) => Worth::Sequel,
                        _ if start < first_sequel => Worth::FirstPassage,
                        _ if so_far.substituted > before.substituted => Worth::Substitution,
                        _ => Worth::PartOfSequel,
                    };
                    let distance = if start > focus { start - focus } else { focus - index };
                    parts.push((worth, Reverse(distance), start..index + 1));
                }
            }
        }
        parts.sort_by_key(|&(worth, distance, _)| (worth, distance));
        parts.into_iter().map(|(.., pieces)| pieces).collect()
    }

    fn first_sequel(&self) -> Option<usize> {
        self.pieces.iter().position(|piece| matches!(piece, Piece::Sequel(_)))
    }

    /// With each of its lesser passages left out, if it has any.
    pub fn without_sequels(&self) -> Option<Self> {
        self.first_sequel()?;
        let mut parts = self.elidable_parts();
        parts.retain(|part| matches!(self.pieces[part.start], Piece::Sequel(_)));
        Some(self.without(&parts))
    }

    /// With a blank line before each of its lesser passages, if it has any.
    fn spaced(&self) -> Option<Self> {
        let mut pieces = self.pieces.clone();
        let mut before = pieces.len();
        while let Some(sequel) = pieces[..before].iter().rposition(|piece| matches!(piece, Piece::Sequel(_))) {
            before = pieces[..sequel].iter().rposition(|piece| matches!(piece, Piece::Break(..)))?;
            pieces.insert(before, Piece::new_line());
        }
        (pieces.len() > self.pieces.len()).then_some(Self { pieces })
    }

    fn without(&self, parts: &[Range<usize>]) -> Self {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.start);
        let mut pieces = Vec::new();
        let mut next = 0;
        for part in parts {
            if let Some(kept) = self.pieces.get(next..part.start)
                && let Piece::Elidable(stand_in) | Piece::Sequel(stand_in) = &self.pieces[part.start]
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
