//! Shortens a document as a lecturer would: whole bodies and branches become `…`, the farthest from the redex first.

use std::cmp::Reverse;
use std::ops::Range;

use super::doc::Piece;
use super::{Breaks, Doc, Fragment, Line, Mark, Notation};

/// A longer line of code is hard to follow, however wide its pane.
pub const MEASURE: usize = 76;

/// A part of no more characters than this says more than its `…` would save.
const TOO_SHORT_TO_ELIDE: usize = 8;
const USUAL_INDENTATION: usize = 6;

struct Part {
    worth: Worth,
    /// From the redex, in pieces.
    distance: usize,
    pieces: Range<usize>,
}

/// What is lost with a part, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    PartOfSequel,
    Substitution,
    Sequel,
    FirstPassage,
    /// The passage that shows what a step makes of the term. It is shortened, but never left out.
    NextTerm,
}

impl Worth {
    fn is_of_a_whole_passage(self) -> bool {
        matches!(self, Self::Sequel | Self::NextTerm)
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    size: usize,
    substituted: usize,
    changed: usize,
}

impl Tally {
    fn count(&mut self, run: &Fragment) {
        self.size += run.text.len();
        self.substituted += usize::from(run.style.has(Mark::Substituted));
        self.changed += usize::from(run.style.has(Mark::Changed));
    }
}

impl Doc {
    /// Laid out, with as little left out as it takes to fit. If nothing makes it fit, it has more lines than `height`.
    pub fn fitted(&self, width: usize, height: usize, notation: Notation) -> Vec<Line> {
        let spaced = self.spaced();
        let spaced_if_there_is_room = |width| {
            let mut lines = spaced.as_ref().unwrap_or(self).layout(width, notation);
            if lines.len() > height {
                lines.retain(|line| line.indentation() < line.width());
            }
            lines
        };
        if let Some(whole) = self.within(width, height, spaced_if_there_is_room) {
            return whole;
        }
        let fitting = |doc: &Self| doc.within(width, height, |width| doc.layout(width, notation));
        let parts = self.worth_eliding(width);
        self.least_elided(&parts, fitting)
            .or_else(|| self.with_least().shapeless(width, height, notation))
            .or_else(|| self.run_together_by_passage(width, height, notation))
            .unwrap_or_else(|| {
                self.without(&parts.into_iter().map(|part| part.pieces).collect::<Vec<_>>()).layout(width, notation)
            })
    }

    /// Run together, where it takes one row or there is no room for a shape.
    fn shapeless(&self, width: usize, height: usize, notation: Notation) -> Option<Vec<Line>> {
        let is_one_passage = self.fewest_lines() == 1;
        if self.size() <= 2 * width {
            let filled = notation.wrapped(&self.flat(), width, 2);
            if notation.line(self.flat()).fits(width) || (is_one_passage && height == 2 && filled.len() == 2) {
                return Some(filled);
            }
        }
        (is_one_passage && height == 1)
            .then(|| vec![notation.line(self.flat()).showing_its_focus(width.saturating_sub(1), notation.ellipsis())])
    }

    /// The term and the next term, where there is no room for their shapes. Each is wrapped if there are rows for that,
    /// and is otherwise cut to one row around the part that changes.
    fn run_together_by_passage(&self, width: usize, height: usize, notation: Notation) -> Option<Vec<Line>> {
        let has_a_next_term = self.parts().iter().any(|part| part.worth == Worth::NextTerm);
        if !has_a_next_term || height < 2 {
            return None;
        }
        let passages = self.passages();
        let mut rows_to_spare = height.saturating_sub(passages.len());
        let mut lines = Vec::new();
        for (index, passage) in passages.iter().enumerate() {
            let text = passage.with_least().flat();
            let wrapped = notation.wrapped(&text, width, 4);
            if let Some(left) = rows_to_spare.checked_sub(wrapped.len().saturating_sub(1)) {
                rows_to_spare = left;
                lines.extend(wrapped);
                continue;
            }
            // The sign in front of a later passage says what it is, so the cut comes after that.
            let lead = passage.pieces.iter().take_while(|piece| matches!(piece, Piece::Text(_))).count();
            let mut line = text;
            let rest = notation.line(Line { fragments: line.fragments.split_off(lead.min(line.fragments.len())) });
            let mut line = notation.line(line);
            let changes = |run: &Fragment| if index == 0 { run.is_in_focus() } else { run.style.has(Mark::Changed) };
            line.append(rest.showing(changes, width.saturating_sub(line.width() + 1), notation.ellipsis()));
            lines.push(line);
        }
        Some(lines)
    }

    /// Its first passage, and then each of the lesser ones with the sign that leads it.
    fn passages(&self) -> Vec<Self> {
        let mut passages = Vec::new();
        let mut rest = self.pieces.as_slice();
        while let Some(sequel) = rest.iter().rposition(|piece| matches!(piece, Piece::Sequel(_)))
            && let Some(new_line) = rest[..sequel].iter().rposition(|piece| matches!(piece, Piece::Break(..)))
        {
            passages.push(Self { pieces: rest[new_line + 1..].to_vec() });
            rest = &rest[..new_line];
        }
        passages.push(Self { pieces: rest.to_vec() });
        passages.reverse();
        passages
    }

    /// The first lines that fit, of those that `lay_out` makes at the measure and then at the full width.
    fn within(&self, width: usize, height: usize, lay_out: impl Fn(usize) -> Vec<Line>) -> Option<Vec<Line>> {
        let at = |width: usize| {
            let may_fit = self.fewest_lines() <= height && self.size() <= width.saturating_mul(height);
            may_fit.then(|| lay_out(width)).filter(|lines| lines.len() <= height)
        };
        at(width.min(MEASURE)).or_else(|| if width > MEASURE { at(width) } else { None })
    }

    /// On one line, with as little left out as it takes to fit. It fails with the shortest that it can be.
    pub fn abridged(&self, width: usize) -> Result<Line, Line> {
        let fitting = |doc: &Self| (doc.size() <= width).then(|| doc.flat());
        let abridged = fitting(self).or_else(|| self.least_elided(&self.elidable_parts(), fitting));
        abridged.ok_or_else(|| self.with_least().flat())
    }

    /// Nothing is gained by shortening a line that fits as it is.
    fn worth_eliding(&self, width: usize) -> Vec<Part> {
        let is_new_line = |piece: &Piece| matches!(piece, Piece::Break(Breaks::Always, _));
        let mut short_lines = Vec::new();
        let mut start = 0;
        for line in self.pieces.split(is_new_line) {
            let size: usize = line.iter().filter_map(Piece::run).map(|run| run.text.chars().count()).sum();
            short_lines.extend((size + USUAL_INDENTATION <= width).then_some(start..start + line.len()));
            start += line.len() + 1;
        }
        let is_in_one =
            |part: &Part| short_lines.iter().any(|line| line.start <= part.pieces.start && part.pieces.end <= line.end);
        self.elidable_parts().into_iter().filter(|part| part.worth == Worth::Sequel || !is_in_one(part)).collect()
    }

    fn least_elided<T>(&self, parts: &[Part], fitting: impl Fn(&Self) -> Option<T>) -> Option<T> {
        // The first passage stays whole if that can be. If not, it is better that each is short than that one is gone.
        let choose = |is_chosen: fn(Worth) -> bool| -> Vec<_> {
            parts.iter().filter(|part| is_chosen(part.worth)).map(|part| part.pieces.clone()).collect()
        };
        let mut choices = vec![choose(|_| true)];
        if self.first_sequel().is_some() {
            choices
                .splice(0..0, [choose(|worth| worth != Worth::FirstPassage), choose(|worth| worth != Worth::Sequel)]);
        }
        choices.iter().find_map(|parts| self.with_fewest_of(parts, &fitting))
    }

    /// With no more of `parts` left out, from the first, than it takes.
    fn with_fewest_of<T>(&self, parts: &[Range<usize>], fitting: impl Fn(&Self) -> Option<T>) -> Option<T> {
        let mut best = if parts.is_empty() { None } else { fitting(&self.without(parts)) }?;
        let (mut too_few, mut enough) = (0, parts.len());
        while enough - too_few > 1 {
            let count = too_few.midpoint(enough);
            match fitting(&self.without(&parts[..count])) {
                Some(fitted) => (best, enough) = (fitted, count),
                None => too_few = count,
            }
        }
        Some(best)
    }

    /// The parts that may go, in the order in which they are to. An inner part goes before an outer.
    fn elidable_parts(&self) -> Vec<Part> {
        let mut parts = self.parts();
        parts.retain(|part| part.worth != Worth::NextTerm);
        parts
    }

    /// The same, with the next term last.
    fn parts(&self) -> Vec<Part> {
        let runs = || self.pieces.iter().map(Piece::run);
        let focus = runs().position(|run| run.is_some_and(Fragment::is_in_focus));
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
                        Piece::Sequel(_) if so_far.changed > before.changed => Worth::NextTerm,
                        _ if so_far.size - before.size <= TOO_SHORT_TO_ELIDE || (start..index).contains(&focus) => {
                            continue;
                        }
                        Piece::Sequel(_) => Worth::Sequel,
                        _ if start < first_sequel => Worth::FirstPassage,
                        _ if so_far.substituted > before.substituted => Worth::Substitution,
                        _ => Worth::PartOfSequel,
                    };
                    let distance = if start > focus { start - focus } else { focus.saturating_sub(index) };
                    parts.push(Part { worth, distance, pieces: start..index + 1 });
                }
            }
        }
        parts.sort_by_key(|part| (part.worth, Reverse(part.distance)));
        parts
    }

    /// With each of its passages as short as it can be.
    pub fn shortest(&self) -> Self {
        self.without_all(|worth| !worth.is_of_a_whole_passage())
    }

    /// With everything left out that may be.
    fn with_least(&self) -> Self {
        self.without_all(|worth| worth != Worth::NextTerm)
    }

    fn without_all(&self, is_to_go: impl Fn(Worth) -> bool) -> Self {
        let parts = self.parts().into_iter().filter(|part| is_to_go(part.worth));
        self.without(&parts.map(|part| part.pieces).collect::<Vec<_>>())
    }

    fn first_sequel(&self) -> Option<usize> {
        self.pieces.iter().position(|piece| matches!(piece, Piece::Sequel(_)))
    }

    /// With each of its lesser passages left out, if it has any.
    pub fn without_sequels(&self) -> Option<Self> {
        self.first_sequel().map(|_| self.without_all(Worth::is_of_a_whole_passage))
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
                let last_text = pieces.iter().rev().find_map(Piece::run);
                if last_text.is_none_or(|last| last.text != stand_in.text) {
                    pieces.push(Piece::Text(stand_in.clone()));
                }
                next = part.end;
            }
        }
        pieces.extend_from_slice(&self.pieces[next..]);
        Self { pieces }
    }
}
