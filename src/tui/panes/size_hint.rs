//! What one pane's states need of the screen, and how much is lost if the pane gets less.

use std::collections::BTreeMap;

use crate::view::{Doc, Line, MAX_READABLE_WIDTH, Mark, Notation, PaneKey, Priority};

/// No pane is thought to need more lines than this.
pub const MAX_LINES: usize = 48;

/// A term's pane is no narrower than this, unless its terms are.
const NARROWEST_TERM: usize = 20;
/// A term in a narrower pane than this is broken in too many places to read well.
const LEAST_FOR_A_TERM: usize = 40;
/// A list that shows fewer rows than this shows nothing of how they relate.
const LEAST_ROWS: usize = 3;
/// What a title needs besides its text: a space on each side, and perhaps a count of hidden rows.
const TITLE_MARGIN: usize = 2;
const HIDDEN_COUNT: usize = 6;

#[derive(Clone)]
pub struct SizeHint {
    pub key: PaneKey,
    pub rank: Priority,
    /// Whether it has nothing in it for the whole run.
    pub is_blank: bool,
    /// Whether any state that was measured has something in it.
    pub has_been_filled: bool,
    pub title_width: usize,
    /// The most characters in one of its terms, without any lesser passage.
    pub longest_term: usize,
    /// With how often each was seen.
    pub shapes: BTreeMap<Shape, usize>,
}

/// The contents of a pane in one state, with only their size kept. Widths include the margins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Rows {
        measured: Vec<RowWidth>,
        count: usize,
    },
    /// Rows that follow each other like words.
    Words {
        width: usize,
    },
    /// A diagram, by its natural and its least height at each of some widths, the narrowest first.
    Picture {
        heights: Vec<(usize, (usize, usize))>,
    },
    /// As it is laid out where there is width to spare. In a narrower pane its lines are taken to wrap.
    Term {
        lines: Vec<RowWidth>,
        /// The same without its lesser passages, if it has any.
        vital: Option<Vec<RowWidth>>,
        /// Shortened as far as it can be.
        shortest: Vec<RowWidth>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowWidth {
    pub full: usize,
    /// Without what it can spare.
    pub least: usize,
}

struct Height {
    wanted: usize,
    /// Without its lesser passages.
    vital: usize,
    /// Shortened as far as it can be.
    least: usize,
}

impl RowWidth {
    pub fn exactly(width: usize) -> Self {
        Self { full: width, least: width }
    }

    pub fn of(text: Line, notation: Notation) -> Self {
        let width = |line: &Line| notation.width(line) + 1;
        Self { full: width(&text), least: width(&text.omitting(Mark::Elaboration).with_narrow_gaps()) }
    }

    /// A line that is wrapped hangs, and loses the end of a word.
    fn lines(self, width: usize) -> usize {
        if self.least <= width { 1 } else { 1 + (self.least + 4 - width).div_ceil(width.saturating_sub(8).max(1)) }
    }
}

impl Shape {
    pub fn of_term(doc: &Doc, notation: Notation) -> Self {
        let width = |line: &Line| RowWidth::exactly(line.width() + 2);
        let lines = |doc: &Doc| doc.layout(MAX_READABLE_WIDTH, notation).iter().map(width).collect();
        let (vital, shortest) = (doc.main_passage_only(), doc.with_passages_shortened());
        let shortest = if vital.is_some() || shortest.char_count() > LEAST_FOR_A_TERM {
            lines(&shortest)
        } else {
            vec![width(&shortest.flat())]
        };
        Self::Term { lines: lines(doc), vital: vital.as_ref().map(lines), shortest }
    }

    fn height(&self, width: usize) -> Height {
        let all = |lines: usize| Height { wanted: lines, vital: lines, least: lines.min(LEAST_ROWS) };
        let wrapped = |rows: &[RowWidth]| rows.iter().map(|row| row.lines(width)).sum::<usize>();
        match self {
            Self::Rows { measured, count } => all(wrapped(measured) + count - measured.len()),
            Self::Words { width: whole } => all(RowWidth::exactly(*whole).lines(width)),
            Self::Picture { heights } => {
                let measured = heights.iter().rfind(|(measured, _)| *measured <= width);
                let (natural, least) = measured.map_or((MAX_LINES, MAX_LINES), |(_, heights)| *heights);
                let least = least.max(LEAST_ROWS);
                Height { wanted: natural.max(least), vital: natural.max(least), least }
            }
            Self::Term { lines, vital, shortest } => {
                let wanted = wrapped(lines);
                Height { wanted, vital: vital.as_deref().map_or(wanted, wrapped), least: wrapped(shortest) }
            }
        }
    }

    /// From 0 to about 1: how much worse it reads for being no wider.
    fn crowding(&self, width: usize) -> f32 {
        match self {
            Self::Rows { measured, .. } => {
                let crowding =
                    |row: &RowWidth| (row.lines(width) - 1) as f32 + if row.full > width { 0.1 } else { 0.0 };
                measured.iter().map(crowding).sum::<f32>() / measured.len().max(1) as f32
            }
            Self::Words { .. } => 0.0,
            Self::Picture { .. } => shortfall(width, self.width()),
            Self::Term { .. } => {
                3.0 * shortfall(width, LEAST_FOR_A_TERM.min(self.width())) + 0.5 * shortfall(width, self.width())
            }
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Rows { measured: rows, .. } | Self::Term { lines: rows, .. } => {
                rows.iter().map(|row| row.full).max().unwrap_or(0)
            }
            Self::Words { width } => *width,
            Self::Picture { .. } => MAX_READABLE_WIDTH,
        }
    }
}

impl SizeHint {
    pub fn is_met(&self, width: usize, rows: usize) -> bool {
        self.shapes.keys().all(|shape| shape.height(width).wanted <= rows)
    }

    /// In a narrower pane it would be better left out.
    pub fn least_width(&self) -> usize {
        if let Some((Shape::Picture { heights }, _)) = self.shapes.first_key_value() {
            // A narrower picture is a tall column, with its arrows squeezed down one side.
            let usual =
                heights.iter().rfind(|(width, _)| *width <= MAX_READABLE_WIDTH).map_or(0, |(_, (natural, _))| *natural);
            let is_enough = |(_, (natural, _)): &&(usize, (usize, usize))| *natural <= usual + usual / 2;
            return heights.iter().find(is_enough).map_or(MAX_READABLE_WIDTH, |(width, _)| *width);
        }
        let for_terms = if self.rank == Priority::Essential { LEAST_FOR_A_TERM } else { NARROWEST_TERM };
        (self.title_width + TITLE_MARGIN).max(self.longest_term.min(for_terms))
    }

    pub fn loss(&self, width: usize, rows: usize) -> f32 {
        self.losses(width, rows)[rows]
    }

    /// What is lost in a pane of this width, for each number of rows up to `most`.
    pub fn losses(&self, width: usize, most: usize) -> Vec<f32> {
        let states = self.shapes.values().sum::<usize>().max(1) as f32;
        let (mut share_that_wants, mut share_that_needs) = ([0.0; MAX_LINES + 1], [0.0; MAX_LINES + 1]);
        let (mut tallest, mut vital, mut crowding, mut widest) = (1, 1, 0.0, self.title_width);
        for (shape, &count) in &self.shapes {
            let (height, share) = (shape.height(width), count as f32 / states);
            share_that_wants[height.wanted.min(MAX_LINES)] += share;
            share_that_needs[height.least.min(MAX_LINES)] += share;
            tallest = height.wanted.clamp(tallest, MAX_LINES);
            vital = height.vital.max(vital);
            crowding += shape.crowding(width) * share;
            widest = widest.max(shape.width());
        }
        // A program is known by the shape of its lines.
        let is_misshapen = self.key == PaneKey::SOURCE && crowding > 0.0;
        let of_width = if is_misshapen { 1.2 * crowding } else { 0.4 * crowding };
        let weight = match self.rank {
            Priority::Essential => 4.0,
            Priority::Ordinary => 2.5,
            Priority::Minor => 1.0,
        };
        let seen = |shares: &[f32]| -> Vec<(usize, f32)> {
            shares.iter().copied().enumerate().filter(|(_, share)| *share > 0.0).collect()
        };
        let (share_that_wants, share_that_needs) = (seen(&share_that_wants), seen(&share_that_needs));
        let loss = |rows: usize| {
            // The first rows of a pane are worth more than the last.
            let hidden = |wanted: usize| 1.0 - (1.0 - shortfall(rows, wanted)).sqrt();
            let on_average = |shares: &[(usize, f32)]| -> f32 {
                shares.iter().filter(|(lines, _)| *lines > rows).map(|&(lines, share)| share * hidden(lines)).sum()
            };
            let of_rows = on_average(&share_that_wants) + 1.5 * on_average(&share_that_needs) + 0.25 * hidden(tallest);
            let broken = if self.rank == Priority::Essential && (rows < vital || is_misshapen) { 0.25 } else { 0.0 };
            let title = self.title_width + TITLE_MARGIN + if rows < tallest { HIDDEN_COUNT } else { 0 };
            // Too slight to cost any pane a row that it needs, this shares out what is left over.
            let snugness = 0.0005 * (tallest.pow(2) as f32 / (rows.max(1) * tallest.min(4)) as f32).min(8.0)
                + 0.002 * (widest.min(MAX_READABLE_WIDTH) as f32 / width.max(1) as f32).powi(2).min(4.0);
            weight * (of_rows + broken + of_width) + 16.0 * shortfall(width, title) + snugness
        };
        (0..=most).map(loss).collect()
    }
}

/// The share of what is wanted that is lacking.
fn shortfall(given: usize, wanted: usize) -> f32 {
    wanted.saturating_sub(given) as f32 / wanted.max(1) as f32
}
