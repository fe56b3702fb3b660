//! Describes how much space one pane needs over a run, and scores each possible size of the pane by a *loss*: a number
//! that grows as more of the contents is hidden or wrapped. `plan.rs` minimises the sum of the losses.

use std::collections::BTreeMap;

use crate::view::{Doc, Line, MAX_READABLE_WIDTH, Mark, Notation, PaneKey, Priority};

/// The cap on the number of lines that a pane can ask for.
pub const MAX_LINES: usize = 48;

/// The minimum width of a term's pane, unless all its terms are narrower.
const MIN_TERM_WIDTH: usize = 20;
/// In a narrower pane than this, a term is broken in too many places to read well.
const READABLE_TERM_WIDTH: usize = 40;
/// A list that shows fewer rows than this shows nothing of how they relate.
const MIN_USEFUL_ROWS: usize = 3;
/// The columns that a title needs besides its text: a space on each side, and perhaps a count of hidden rows.
const TITLE_MARGIN: usize = 2;
const HIDDEN_COUNT_WIDTH: usize = 6;

/// A term's lines have a blank column on each side.
const TERM_MARGINS: usize = 2;
/// The columns that the first line of a wrapped row is assumed to lose by breaking between words.
const FIRST_LINE_ALLOWANCE: usize = 4;
/// The columns that each later line is assumed to lose, to the hanging indent and to breaking between words.
const LATER_LINE_ALLOWANCE: usize = 8;

/// The crowding of a row that does not fit in full, against 1 for each extra line that it wraps to.
const SHORTENED_ROW_CROWDING: f32 = 0.1;
/// Weighs the fraction of a readable width that a term lacks, against 1 for the fraction that a diagram lacks.
const UNREADABLE_TERM_CROWDING: f32 = 3.0;
/// Weighs the fraction of its whole width that a term lacks, on the same scale.
const WRAPPED_TERM_CROWDING: f32 = 0.5;

/// Weighs a pane's crowding, against 1 for hiding all the rows that it wants.
const CROWDING_WEIGHT: f32 = 0.4;
/// Wrapping costs more in Source, since readers recognise a program by the shape of its lines.
const SOURCE_CROWDING_WEIGHT: f32 = 1.2;
/// Weighs hiding the rows that even the shortest form needs, against 1 for hiding the rows that are wanted.
const NEEDED_ROWS_WEIGHT: f32 = 1.5;
/// Weighs the rows hidden in the tallest state, however rare it is, against 1 for those hidden on average.
const TALLEST_STATE_WEIGHT: f32 = 0.25;
/// The fixed cost of an essential pane that hides any essential row, or that is Source and is crowded.
const INCOMPLETE_PENALTY: f32 = 0.25;

/// Weighs an essential pane's hidden rows and crowding, against 1 for a minor pane's.
const ESSENTIAL_PANE_WEIGHT: f32 = 4.0;
/// Weighs an ordinary pane's hidden rows and crowding, against 1 for a minor pane's.
const ORDINARY_PANE_WEIGHT: f32 = 2.5;
/// Weighs the fraction of a title that does not fit, whatever the pane's priority, against the weights just above.
const CLIPPED_TITLE_WEIGHT: f32 = 16.0;

/// Weighs a pane's claim to spare rows. It is tiny beside the other weights, so that it only breaks ties.
const SPARE_ROWS_WEIGHT: f32 = 0.0005;
/// The claim to spare rows grows with the height of the contents up to this, and with its square beyond.
const SHORT_PANE_ROWS: usize = 4;
/// Caps the claim to spare rows, so that it stays small for tall contents in a short pane.
const MAX_SPARE_ROWS_CLAIM: f32 = 8.0;
/// Weighs a pane's claim to spare columns. It is tiny beside the other weights, so that it only breaks ties.
const SPARE_COLUMNS_WEIGHT: f32 = 0.002;
/// Caps the claim to spare columns, so that it stays small for wide contents in a narrow pane.
const MAX_SPARE_COLUMNS_CLAIM: f32 = 4.0;

#[derive(Clone)]
pub struct SizeHint {
    pub key: PaneKey,
    pub priority: Priority,
    /// Whether the pane is empty for the whole run.
    pub is_blank: bool,
    /// Whether the pane has contents in any state that was measured.
    pub has_been_filled: bool,
    pub title_width: usize,
    /// The length in characters of the pane's longest term, without its secondary passages.
    pub longest_term: usize,
    /// Each size that the contents were measured at, with a weight for how often it occurred.
    pub content_sizes: BTreeMap<ContentSize, usize>,
}

/// The size of a pane's contents in one state. Widths include the margins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum ContentSize {
    Rows {
        measured: Vec<RowWidth>,
        count: usize,
    },
    /// Rows that are joined like the words of a paragraph.
    InlineRows {
        width: usize,
    },
    /// A diagram, as `(width, (natural height, minimum height))` for several widths, the narrowest first.
    Diagram {
        heights: Vec<(usize, (usize, usize))>,
    },
    /// A term, laid out with ample width. In a narrower pane these lines are assumed to wrap.
    Term {
        lines: Vec<RowWidth>,
        /// The lines of the term without its secondary passages, if it has any.
        essential: Option<Vec<RowWidth>>,
        /// The lines of the term when it is shortened as far as possible.
        shortest: Vec<RowWidth>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowWidth {
    pub full: usize,
    /// The width without padding and without text that is marked as elaboration.
    pub least: usize,
}

struct ContentHeight {
    wanted: usize,
    /// The height without a term's secondary passages.
    essential: usize,
    /// The height when the contents are shortened as far as possible.
    least: usize,
}

impl RowWidth {
    pub fn exactly(width: usize) -> Self {
        Self { full: width, least: width }
    }

    pub fn measure(text: Line, notation: Notation) -> Self {
        let width = |line: &Line| notation.width(line) + 1;
        Self { full: width(&text), least: width(&text.omitting(Mark::Elaboration).with_narrow_gaps()) }
    }

    /// Estimates how many lines the row wraps to, allowing for the hanging indent and for breaks between words.
    fn wrapped_line_count(self, width: usize) -> usize {
        if self.least <= width {
            1
        } else {
            1 + (self.least + FIRST_LINE_ALLOWANCE - width).div_ceil(width.saturating_sub(LATER_LINE_ALLOWANCE).max(1))
        }
    }
}

impl ContentSize {
    pub fn of_term(doc: &Doc, notation: Notation) -> Self {
        let width = |line: &Line| RowWidth::exactly(line.width() + TERM_MARGINS);
        let lines = |doc: &Doc| doc.layout(MAX_READABLE_WIDTH, notation).iter().map(width).collect();
        let essential = doc.main_passage_only();
        let shortest = doc.with_passages_shortened();
        let shortest = if essential.is_some() || shortest.char_count() > READABLE_TERM_WIDTH {
            lines(&shortest)
        } else {
            vec![width(&shortest.flat())]
        };
        Self::Term { lines: lines(doc), essential: essential.as_ref().map(lines), shortest }
    }

    fn height(&self, width: usize) -> ContentHeight {
        let all = |lines: usize| ContentHeight { wanted: lines, essential: lines, least: lines.min(MIN_USEFUL_ROWS) };
        let wrapped = |rows: &[RowWidth]| rows.iter().map(|row| row.wrapped_line_count(width)).sum::<usize>();
        match self {
            Self::Rows { measured, count } => all(wrapped(measured) + count - measured.len()),
            Self::InlineRows { width: whole } => all(RowWidth::exactly(*whole).wrapped_line_count(width)),
            Self::Diagram { heights } => {
                let measured = heights.iter().rfind(|(measured, _)| *measured <= width);
                let (natural, least) = measured.map_or((MAX_LINES, MAX_LINES), |(_, heights)| *heights);
                let least = least.max(MIN_USEFUL_ROWS);
                ContentHeight { wanted: natural.max(least), essential: natural.max(least), least }
            }
            Self::Term { lines, essential, shortest } => {
                let wanted = wrapped(lines);
                ContentHeight {
                    wanted,
                    essential: essential.as_deref().map_or(wanted, wrapped),
                    least: wrapped(shortest),
                }
            }
        }
    }

    /// Scores, from 0 to about 1, how much harder the contents are to read for being confined to `width`.
    fn crowding(&self, width: usize) -> f32 {
        match self {
            Self::Rows { measured, .. } => {
                let crowding = |row: &RowWidth| {
                    (row.wrapped_line_count(width) - 1) as f32
                        + if row.full > width { SHORTENED_ROW_CROWDING } else { 0.0 }
                };
                measured.iter().map(crowding).sum::<f32>() / measured.len().max(1) as f32
            }
            Self::InlineRows { .. } => 0.0,
            Self::Diagram { .. } => shortfall(width, self.width()),
            Self::Term { .. } => {
                UNREADABLE_TERM_CROWDING * shortfall(width, READABLE_TERM_WIDTH.min(self.width()))
                    + WRAPPED_TERM_CROWDING * shortfall(width, self.width())
            }
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Rows { measured: rows, .. } | Self::Term { lines: rows, .. } => {
                rows.iter().map(|row| row.full).max().unwrap_or(0)
            }
            Self::InlineRows { width } => *width,
            Self::Diagram { .. } => MAX_READABLE_WIDTH,
        }
    }
}

impl SizeHint {
    pub fn fits_in(&self, width: usize, rows: usize) -> bool {
        self.content_sizes.keys().all(|content_size| content_size.height(width).wanted <= rows)
    }

    /// Returns how many rows the contents take on average.
    pub fn usual_rows(&self, width: usize) -> usize {
        let rows: usize = self.content_sizes.iter().map(|(size, weight)| size.height(width).wanted * weight).sum();
        rows / self.content_sizes.values().sum::<usize>().max(1)
    }

    /// Returns the width below which the pane is better left out.
    pub fn min_width(&self) -> usize {
        if let Some((ContentSize::Diagram { heights }, _)) = self.content_sizes.first_key_value() {
            // A narrower picture is a tall column, with its arrows squeezed down one side.
            let usual =
                heights.iter().rfind(|(width, _)| *width <= MAX_READABLE_WIDTH).map_or(0, |(_, (natural, _))| *natural);
            let is_enough = |(_, (natural, _)): &&(usize, (usize, usize))| *natural <= usual + usual / 2;
            return heights.iter().find(is_enough).map_or(MAX_READABLE_WIDTH, |(width, _)| *width);
        }
        let for_terms = if self.priority == Priority::Essential { READABLE_TERM_WIDTH } else { MIN_TERM_WIDTH };
        (self.title_width + TITLE_MARGIN).max(self.longest_term.min(for_terms))
    }

    pub fn loss(&self, width: usize, rows: usize) -> f32 {
        self.losses(width, rows)[rows]
    }

    /// Returns the loss for a pane of this width, at each number of rows from 0 to `max_rows`.
    pub fn losses(&self, width: usize, max_rows: usize) -> Vec<f32> {
        let states = self.content_sizes.values().sum::<usize>().max(1) as f32;
        let mut share_that_wants = [0.0; MAX_LINES + 1];
        let mut share_that_needs = [0.0; MAX_LINES + 1];
        let mut tallest = 1;
        let mut essential = 1;
        let mut crowding = 0.0;
        let mut widest = self.title_width;
        for (content_size, &count) in &self.content_sizes {
            let height = content_size.height(width);
            let share = count as f32 / states;
            share_that_wants[height.wanted.min(MAX_LINES)] += share;
            share_that_needs[height.least.min(MAX_LINES)] += share;
            tallest = height.wanted.clamp(tallest, MAX_LINES);
            essential = height.essential.max(essential);
            crowding += content_size.crowding(width) * share;
            widest = widest.max(content_size.width());
        }
        let wraps_source = self.key == PaneKey::SOURCE && crowding > 0.0;
        let width_loss = if wraps_source { SOURCE_CROWDING_WEIGHT * crowding } else { CROWDING_WEIGHT * crowding };
        let weight = match self.priority {
            Priority::Essential => ESSENTIAL_PANE_WEIGHT,
            Priority::Ordinary => ORDINARY_PANE_WEIGHT,
            Priority::Minor => 1.0,
        };
        let nonzero = |shares: &[f32]| -> Vec<(usize, f32)> {
            shares.iter().copied().enumerate().filter(|(_, share)| *share > 0.0).collect()
        };
        let share_that_wants = nonzero(&share_that_wants);
        let share_that_needs = nonzero(&share_that_needs);
        let loss = |rows: usize| {
            // The first rows of a pane are worth more than the last.
            let hidden = |wanted: usize| 1.0 - (1.0 - shortfall(rows, wanted)).sqrt();
            let on_average = |shares: &[(usize, f32)]| -> f32 {
                shares.iter().filter(|(lines, _)| *lines > rows).map(|&(lines, share)| share * hidden(lines)).sum()
            };
            let height_loss = on_average(&share_that_wants)
                + NEEDED_ROWS_WEIGHT * on_average(&share_that_needs)
                + TALLEST_STATE_WEIGHT * hidden(tallest);
            let incomplete_penalty = if self.priority == Priority::Essential && (rows < essential || wraps_source) {
                INCOMPLETE_PENALTY
            } else {
                0.0
            };
            let title = self.title_width + TITLE_MARGIN + if rows < tallest { HIDDEN_COUNT_WIDTH } else { 0 };
            let rows_claim = tallest.pow(2) as f32 / (rows.max(1) * tallest.min(SHORT_PANE_ROWS)) as f32;
            let columns_claim = (widest.min(MAX_READABLE_WIDTH) as f32 / width.max(1) as f32).powi(2);
            // This term shares out spare space. It is too small to cost any pane a row that it needs.
            let tie_breaker = SPARE_ROWS_WEIGHT * rows_claim.min(MAX_SPARE_ROWS_CLAIM)
                + SPARE_COLUMNS_WEIGHT * columns_claim.min(MAX_SPARE_COLUMNS_CLAIM);
            weight * (height_loss + incomplete_penalty + width_loss)
                + CLIPPED_TITLE_WEIGHT * shortfall(width, title)
                + tie_breaker
        };
        (0..=max_rows).map(loss).collect()
    }
}

/// Returns the fraction of `wanted` that is missing.
fn shortfall(given: usize, wanted: usize) -> f32 {
    wanted.saturating_sub(given) as f32 / wanted.max(1) as f32
}
