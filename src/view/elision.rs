//! Shortens a document to fit, as a lecturer would: whole bodies and branches are elided (replaced by `…`), starting
//! with those farthest from the redex. A document's main passage is its term; a secondary passage is one below it, such
//! as the next term or a `where` clause.

use std::cmp::Reverse;
use std::ops::Range;

use super::doc::DocPiece;
use super::{Breaks, Doc, Fragment, Line, Mark, Notation};

/// A longer line of code is hard to follow, however wide its pane.
pub const MAX_READABLE_WIDTH: usize = 76;

/// A part of this many bytes or fewer is never elided, since `…` would save too little.
const TOO_SHORT_TO_ELIDE: usize = 8;
const USUAL_INDENTATION: usize = 6;

struct ElidablePart {
    importance: Importance,
    /// The distance from the redex, counted in pieces.
    distance: usize,
    pieces: Range<usize>,
}

/// How much the reader loses if a part is elided, in increasing order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Importance {
    InSecondaryPassage,
    /// A part of a secondary passage that contains substituted text.
    HasSubstitution,
    SecondaryPassage,
    InMainPassage,
    /// The passage that shows what a step makes of the term. It is shortened, but never left out.
    NextTerm,
}

impl Importance {
    fn is_of_a_whole_passage(self) -> bool {
        matches!(self, Self::SecondaryPassage | Self::NextTerm)
    }
}

#[derive(Clone, Copy, Default)]
struct TextCounts {
    bytes: usize,
    substituted: usize,
    changed: usize,
}

impl TextCounts {
    fn add(&mut self, fragment: &Fragment) {
        self.bytes += fragment.text.len();
        self.substituted += usize::from(fragment.style.has(Mark::Substituted));
        self.changed += usize::from(fragment.style.has(Mark::Changed));
    }
}

impl Doc {
    /// Lays the document out, eliding as little as is needed to fit. If it cannot fit, the result exceeds `height`.
    pub fn fitted(&self, width: usize, height: usize, notation: Notation) -> Vec<Line> {
        let spaced = self.with_blank_lines();
        let spaced_if_there_is_room = |width| {
            let mut lines = spaced.as_ref().unwrap_or(self).layout(width, notation);
            if lines.len() > height {
                lines.retain(|line| line.indentation() < line.width());
            }
            lines
        };
        if let Some(whole) = self.first_fitting_layout(width, height, spaced_if_there_is_room) {
            return whole;
        }
        let fitting = |doc: &Self| doc.first_fitting_layout(width, height, |width| doc.layout(width, notation));
        let parts = self.parts_worth_eliding(width);
        self.elide_until_fitting(&parts, fitting)
            .or_else(|| self.fully_elided().flattened_to_fit(width, height, notation))
            .or_else(|| self.flattened_by_passage(width, height, notation))
            .unwrap_or_else(|| {
                self.eliding(&parts.into_iter().map(|part| part.pieces).collect::<Vec<_>>()).layout(width, notation)
            })
    }

    /// Ignores the document's structure, if it then fits on one row or there are too few rows to show the structure.
    fn flattened_to_fit(&self, width: usize, height: usize, notation: Notation) -> Option<Vec<Line>> {
        let is_one_passage = self.fewest_lines() == 1;
        if self.char_count() <= 2 * width {
            let filled = notation.wrapped(&self.flat(), width, 2);
            if notation.line(self.flat()).fits(width) || (is_one_passage && height == 2 && filled.len() == 2) {
                return Some(filled);
            }
        }
        (is_one_passage && height == 1).then(|| {
            vec![notation.line(self.flat()).clipped_around_focus(width.saturating_sub(1), notation.ellipsis())]
        })
    }

    /// Flattens the term and the next term separately, when there is no room to show their structure. Each is wrapped
    /// if there are enough rows, and is otherwise clipped to one row around the part that changes.
    fn flattened_by_passage(&self, width: usize, height: usize, notation: Notation) -> Option<Vec<Line>> {
        let has_a_next_term = self.ranked_parts().iter().any(|part| part.importance == Importance::NextTerm);
        if !has_a_next_term || height < 2 {
            return None;
        }
        let passages = self.passages();
        let mut rows_to_spare = height.saturating_sub(passages.len());
        let mut lines = Vec::new();
        for (index, passage) in passages.iter().enumerate() {
            let text = passage.fully_elided().flat();
            let wrapped = notation.wrapped(&text, width, 4);
            if let Some(left) = rows_to_spare.checked_sub(wrapped.len().saturating_sub(1)) {
                rows_to_spare = left;
                lines.extend(wrapped);
                continue;
            }
            // The prefix of a secondary passage says what the passage is, so only the text after it is clipped.
            let prefix_length = passage.pieces.iter().take_while(|piece| matches!(piece, DocPiece::Text(_))).count();
            let mut line = text;
            let rest =
                notation.line(Line { fragments: line.fragments.split_off(prefix_length.min(line.fragments.len())) });
            let mut line = notation.line(line);
            let changes = |fragment: &Fragment| {
                if index == 0 { fragment.is_in_focus() } else { fragment.style.has(Mark::Changed) }
            };
            line.append(rest.clipped_around(changes, width.saturating_sub(line.width() + 1), notation.ellipsis()));
            lines.push(line);
        }
        Some(lines)
    }

    /// Splits the document into its main passage and its secondary passages, each with its prefix.
    fn passages(&self) -> Vec<Self> {
        let mut passages = Vec::new();
        let mut rest = self.pieces.as_slice();
        while let Some(passage_start) = rest.iter().rposition(|piece| matches!(piece, DocPiece::SecondaryPassage(_)))
            && let Some(new_line) = rest[..passage_start].iter().rposition(|piece| matches!(piece, DocPiece::Break(..)))
        {
            passages.push(Self { pieces: rest[new_line + 1..].to_vec() });
            rest = &rest[..new_line];
        }
        passages.push(Self { pieces: rest.to_vec() });
        passages.reverse();
        passages
    }

    /// Tries `lay_out` at [`MAX_READABLE_WIDTH`] and then at the full width, and returns the first layout that fits.
    fn first_fitting_layout(
        &self,
        width: usize,
        height: usize,
        lay_out: impl Fn(usize) -> Vec<Line>,
    ) -> Option<Vec<Line>> {
        let at = |width: usize| {
            let may_fit = self.fewest_lines() <= height && self.char_count() <= width.saturating_mul(height);
            may_fit.then(|| lay_out(width)).filter(|lines| lines.len() <= height)
        };
        at(width.min(MAX_READABLE_WIDTH)).or_else(|| if width > MAX_READABLE_WIDTH { at(width) } else { None })
    }

    /// Puts the document on one line, eliding as little as is needed. If it cannot fit, the error is its shortest form.
    pub fn abridged(&self, width: usize) -> Result<Line, Line> {
        let fitting = |doc: &Self| (doc.char_count() <= width).then(|| doc.flat());
        let abridged = fitting(self).or_else(|| self.elide_until_fitting(&self.elidable_parts(), fitting));
        abridged.ok_or_else(|| self.fully_elided().flat())
    }

    /// Returns the elidable parts, except those within a line that already fits, since eliding them gains nothing.
    fn parts_worth_eliding(&self, width: usize) -> Vec<ElidablePart> {
        let is_new_line = |piece: &DocPiece| matches!(piece, DocPiece::Break(Breaks::Always, _));
        let mut short_lines = Vec::new();
        let mut start = 0;
        for line in self.pieces.split(is_new_line) {
            let size: usize =
                line.iter().filter_map(DocPiece::fragment).map(|fragment| fragment.text.chars().count()).sum();
            short_lines.extend((size + USUAL_INDENTATION <= width).then_some(start..start + line.len()));
            start += line.len() + 1;
        }
        let is_in_a_short_line = |part: &ElidablePart| {
            short_lines.iter().any(|line| line.start <= part.pieces.start && part.pieces.end <= line.end)
        };
        self.elidable_parts()
            .into_iter()
            .filter(|part| part.importance == Importance::SecondaryPassage || !is_in_a_short_line(part))
            .collect()
    }

    fn elide_until_fitting<T>(&self, parts: &[ElidablePart], fitting: impl Fn(&Self) -> Option<T>) -> Option<T> {
        // Keep the main passage whole if possible. Failing that, shorten every passage rather than drop one.
        let choose = |is_chosen: fn(Importance) -> bool| -> Vec<_> {
            parts.iter().filter(|part| is_chosen(part.importance)).map(|part| part.pieces.clone()).collect()
        };
        let mut choices = vec![choose(|_| true)];
        if self.first_secondary_passage().is_some() {
            choices.splice(
                0..0,
                [
                    choose(|importance| importance != Importance::InMainPassage),
                    choose(|importance| importance != Importance::SecondaryPassage),
                ],
            );
        }
        choices.iter().find_map(|parts| self.elide_fewest_of(parts, &fitting))
    }

    /// Elides the shortest prefix of `parts` that makes the document fit.
    fn elide_fewest_of<T>(&self, parts: &[Range<usize>], fitting: impl Fn(&Self) -> Option<T>) -> Option<T> {
        let mut best = if parts.is_empty() { None } else { fitting(&self.eliding(parts)) }?;
        let mut too_few = 0;
        let mut enough = parts.len();
        while enough - too_few > 1 {
            let count = too_few.midpoint(enough);
            match fitting(&self.eliding(&parts[..count])) {
                Some(fitted) => (best, enough) = (fitted, count),
                None => too_few = count,
            }
        }
        Some(best)
    }

    /// Returns the parts that may be elided, in the order in which to elide them. An inner part precedes an outer one.
    fn elidable_parts(&self) -> Vec<ElidablePart> {
        let mut parts = self.ranked_parts();
        parts.retain(|part| part.importance != Importance::NextTerm);
        parts
    }

    /// Returns the elidable parts in the order in which to elide them, followed by the next term's passage.
    fn ranked_parts(&self) -> Vec<ElidablePart> {
        let fragments = || self.pieces.iter().map(DocPiece::fragment);
        let focus = fragments().position(|fragment| fragment.is_some_and(Fragment::is_in_focus));
        let focus =
            focus.or_else(|| fragments().position(|fragment| fragment.is_some_and(|it| it.style.has(Mark::Changed))));
        let focus = focus.unwrap_or(0);
        let first_secondary = self.first_secondary_passage().unwrap_or(usize::MAX);

        let mut parts = Vec::new();
        let mut open = Vec::new();
        let mut so_far = TextCounts::default();
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece {
                DocPiece::Text(fragment) | DocPiece::Break(_, fragment) => so_far.add(fragment),
                DocPiece::Open(_) => open.push(None),
                DocPiece::Elidable(_) | DocPiece::SecondaryPassage(_) => open.push(Some((index, so_far))),
                DocPiece::Close => {
                    let Some(Some((start, before))) = open.pop() else { continue };
                    let importance = match self.pieces[start] {
                        DocPiece::SecondaryPassage(_) if so_far.changed > before.changed => Importance::NextTerm,
                        _ if so_far.bytes - before.bytes <= TOO_SHORT_TO_ELIDE || (start..index).contains(&focus) => {
                            continue;
                        }
                        DocPiece::SecondaryPassage(_) => Importance::SecondaryPassage,
                        _ if start < first_secondary => Importance::InMainPassage,
                        _ if so_far.substituted > before.substituted => Importance::HasSubstitution,
                        _ => Importance::InSecondaryPassage,
                    };
                    let distance = if start > focus { start - focus } else { focus.saturating_sub(index) };
                    parts.push(ElidablePart { importance, distance, pieces: start..index + 1 });
                }
            }
        }
        parts.sort_by_key(|part| (part.importance, Reverse(part.distance)));
        parts
    }

    /// Makes each passage as short as it can be, but drops none.
    pub fn with_passages_shortened(&self) -> Self {
        self.eliding_all(|importance| !importance.is_of_a_whole_passage())
    }

    fn fully_elided(&self) -> Self {
        self.eliding_all(|importance| importance != Importance::NextTerm)
    }

    fn eliding_all(&self, is_elided: impl Fn(Importance) -> bool) -> Self {
        let parts = self.ranked_parts().into_iter().filter(|part| is_elided(part.importance));
        self.eliding(&parts.map(|part| part.pieces).collect::<Vec<_>>())
    }

    fn first_secondary_passage(&self) -> Option<usize> {
        self.pieces.iter().position(|piece| matches!(piece, DocPiece::SecondaryPassage(_)))
    }

    /// Elides every secondary passage, or returns `None` if there are none.
    pub fn main_passage_only(&self) -> Option<Self> {
        self.first_secondary_passage().map(|_| self.eliding_all(Importance::is_of_a_whole_passage))
    }

    /// Puts a blank line before each secondary passage, or returns `None` if there are none.
    fn with_blank_lines(&self) -> Option<Self> {
        let mut pieces = self.pieces.clone();
        let mut before = pieces.len();
        while let Some(passage_start) =
            pieces[..before].iter().rposition(|piece| matches!(piece, DocPiece::SecondaryPassage(_)))
        {
            before = pieces[..passage_start].iter().rposition(|piece| matches!(piece, DocPiece::Break(..)))?;
            pieces.insert(before, DocPiece::new_line());
        }
        (pieces.len() > self.pieces.len()).then_some(Self { pieces })
    }

    fn eliding(&self, parts: &[Range<usize>]) -> Self {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.start);
        let mut pieces = Vec::new();
        let mut next = 0;
        for part in parts {
            if let Some(kept) = self.pieces.get(next..part.start)
                && let DocPiece::Elidable(placeholder) | DocPiece::SecondaryPassage(placeholder) =
                    &self.pieces[part.start]
            {
                pieces.extend_from_slice(kept);
                let last_text = pieces.iter().rev().find_map(DocPiece::fragment);
                if last_text.is_none_or(|last| last.text != placeholder.text) {
                    pieces.push(DocPiece::Text(placeholder.clone()));
                }
                next = part.end;
            }
        }
        pieces.extend_from_slice(&self.pieces[next..]);
        Self { pieces }
    }
}
