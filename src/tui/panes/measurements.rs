//! Measures the first steps of a run, so that its panes can be sized once and then hold still. Which states are
//! measured depends on the run alone, never on a clock.

use std::collections::{BTreeMap, HashMap};

use super::commentary::Commentary;
use super::size_hint::{ContentSize, MAX_LINES, RowWidth, SizeHint};
use crate::machine::{Grain, Run, Snapshot, Stride};
use crate::source::{Source, Span};
use crate::tui::draw::{Listing, pane_contents};
use crate::view::{
    Arrangement, Body, Budget, Doc, Fill, Flow, Line, Mark, Medium, Notation, Pane, PaneKey, Presentation, Priority,
    Rows,
};

const SAMPLED_STEPS: usize = 2000;
/// Every state is measured until the cost, counted in characters of terms, reaches this. After that, two more states
/// are skipped between measurements for each further [`COST_PER_LONGER_SKIP`].
const COST_BEFORE_SKIPPING: usize = 30_000;
const COST_PER_LONGER_SKIP: usize = 4000;
/// How many times cheaper it is to measure a character of a row than a character of a term.
const ROW_DISCOUNT: usize = 5;
/// A pane that is not [`Priority::Essential`] is measured in only one of this many sampled states.
const LESSER_PANES_INTERVAL: usize = 5;
const TERM_BUDGET: Budget = Budget(1200);
const MEASURED_ROWS: usize = 16;
/// How many of a pane's terms are laid out, spread evenly over the sample, in addition to the largest terms.
const TYPICAL_TERMS: usize = 12;
const LARGEST_TERMS: usize = 2;
/// A judgement shortens itself to fit its row, so it is given a fixed width rather than measured.
const JUDGEMENT_WIDTH: RowWidth = RowWidth { full: 56, least: 34 };
/// The sentences for one rule at one place are all measured up to this count, and after it only at powers of two.
const SENTENCES_BEFORE_SAMPLING: usize = 4;
/// A run with no more states than this is short enough to measure every pane in each state that is looked at.
const SHORT_RUN_STATES: usize = 4 * TYPICAL_TERMS;
/// Weighs the size of a typical term, against 1 for each of the largest terms, which are rare.
const TYPICAL_TERM_WEIGHT: usize = 8;
/// Only this many lines of the source are measured, which is more than a pane can ask for.
const MEASURED_SOURCE_LINES: usize = 2 * MAX_LINES;
/// Caps the inline rows that are counted. It is above the cap on lines, since several such rows share a line.
const MAX_INLINE_ROWS: usize = 4 * MAX_LINES;

/// The measurements of one run in one view.
pub struct Measurements {
    /// A hint for each pane that the program can fill, in the order of the arrangement.
    pub size_hints: Vec<SizeHint>,
    /// The longest commentary seen for each grain and rule. A rule is given by its index in the machine's table.
    longest_commentary: HashMap<(Grain, usize), Commentary>,
}

/// The first states of a run, from which the measurements are taken.
pub struct StateSample<'a> {
    snapshots: Vec<Snapshot>,
    source: &'a Source,
    notation: Notation,
}

/// Accumulates the measurements of one pane over the sampled states.
struct PaneMeasurer {
    hint: SizeHint,
    /// How full the pane has been, or `None` if no measured state has had the pane.
    fill: Option<Fill>,
    most_rows: usize,
    /// The terms that the pane has shown, each with its step.
    terms: Vec<(u64, Doc)>,
}

impl Measurements {
    /// Returns the most rows that the commentary on any one stride needs.
    pub fn commentary_rows(&self, grain: Grain, width: usize, notation: Notation) -> usize {
        let longest = self.longest_commentary.iter().filter(|((of_grain, _), _)| *of_grain == grain);
        longest.map(|(_, longest)| longest.rows_to_reserve(width, notation)).max().unwrap_or(0)
    }
}

impl<'a> StateSample<'a> {
    pub fn from_run(run: &dyn Run, source: &'a Source, notation: Notation) -> Self {
        Self { snapshots: run.snapshots_from(Medium::Screen, 0).take(SAMPLED_STEPS + 1).collect(), source, notation }
    }

    pub fn measurements(&self, presentation: Presentation, size_hints: Vec<SizeHint>) -> Measurements {
        let mut longest_commentary: HashMap<_, Commentary> = HashMap::new();
        let mut seen = HashMap::new();
        for (index, now) in self.snapshots.iter().enumerate() {
            let Some((rule, _)) = now.next_rule else { continue };
            // The sentences for one rule at one place differ little, so they are sampled less and less often.
            let count: &mut usize = seen.entry((rule.index(), now.redex_span.map(Span::range))).or_default();
            *count += 1;
            if *count > SENTENCES_BEFORE_SAMPLING && !count.is_power_of_two() {
                continue;
            }
            for grain in Grain::ALL.into_iter().filter(|&grain| now.is_stop(grain)) {
                let Some(stride) = Stride::from_snapshots(self.snapshots[index..].iter(), grain, self.source) else {
                    continue;
                };
                let commentary = Commentary::new(now, &stride, presentation, grain);
                longest_commentary.entry((grain, rule.index())).or_default().keep_longer_parts(commentary);
            }
        }
        Measurements { size_hints, longest_commentary }
    }

    pub fn size_hints(&self, presentation: Presentation, priorities: &[(PaneKey, Priority)]) -> Vec<SizeHint> {
        let Self { ref snapshots, source, notation } = *self;
        let mut measurer: Vec<_> = priorities.iter().map(|&(key, priority)| PaneMeasurer::new(key, priority)).collect();
        let code_is_essential = priorities.contains(&(PaneKey::CODE, Priority::Essential));
        let mut step = 0;
        let mut looked_at = 0;
        let mut spent = 0;
        while let Some(now) = snapshots.get(step) {
            let measures_all_panes = looked_at % LESSER_PANES_INTERVAL == 0 || snapshots.len() <= SHORT_RUN_STATES;
            let has_terms = measures_all_panes || code_is_essential;
            for pane in now.panes_for(presentation, if has_terms { TERM_BUDGET } else { Budget(0) }) {
                if let Some(measurer) = measurer.iter_mut().find(|it| it.hint.key == pane.key) {
                    spent += measurer.measure(pane, now.step, measures_all_panes, has_terms, notation);
                }
            }
            looked_at += 1;
            // An odd increment avoids landing on the same point of a loop each time, for most loops.
            step += 1 + 2 * (spent.saturating_sub(COST_BEFORE_SKIPPING) / COST_PER_LONGER_SKIP);
        }
        let is_whole_run =
            looked_at == snapshots.len() && snapshots.last().is_some_and(|last| last.next_rule.is_none());
        let finish = |mut measurer: PaneMeasurer| match measurer.hint.key {
            PaneKey::SOURCE => {
                measurer.measure_source(source, notation);
                Some(measurer.hint)
            }
            _ => measurer.into_size_hint(is_whole_run, notation),
        };
        measurer.into_iter().filter_map(finish).collect()
    }

    pub fn diagram_size_hints(&self, heights: Vec<(usize, (usize, usize))>) -> Vec<SizeHint> {
        let hint = |&(key, priority): &(PaneKey, Priority)| PaneMeasurer::new(key, priority);
        let mut measurer: Vec<_> = Arrangement::DIAGRAM_AND_SOURCE.panes.iter().map(hint).collect();
        if let [picture, listing] = measurer.as_mut_slice() {
            picture.hint.content_sizes.insert(ContentSize::Diagram { heights }, 1);
            listing.measure_source(self.source, self.notation);
        }
        measurer.into_iter().map(|measurer| measurer.hint).collect()
    }
}

/// Estimates the length of the Code pane's longest term, from a few of the run's first states.
pub fn longest_term(run: &dyn Run) -> usize {
    let first = run.snapshots_from(Medium::Screen, 0).take(1 << SAMPLED_STEPS.ilog2());
    let few = first.filter(|now| (now.step + 1).is_power_of_two());
    let length = |pane: Pane| match pane.body {
        Body::Term(doc) if pane.key == PaneKey::CODE => essential_length(&doc),
        Body::Term(_) | Body::Rows(_) => 0,
    };
    few.flat_map(|now| now.panes_for(Presentation::Machine, TERM_BUDGET)).map(length).max().unwrap_or(0)
}

fn essential_length(term: &Doc) -> usize {
    term.main_passage_only().map_or_else(|| term.char_count(), |essential| essential.char_count())
}

impl PaneMeasurer {
    fn new(key: PaneKey, priority: Priority) -> Self {
        let hint = SizeHint {
            key,
            priority,
            is_blank: false,
            has_been_filled: false,
            title_width: 0,
            longest_term: 0,
            content_sizes: BTreeMap::new(),
        };
        Self { hint, fill: None, most_rows: 0, terms: Vec::new() }
    }

    /// Records the pane's size in one state, and returns the cost of measuring it.
    fn measure(
        &mut self,
        pane: Pane,
        step: u64,
        measures_all_panes: bool,
        has_terms: bool,
        notation: Notation,
    ) -> usize {
        if self.fill != Some(Fill::Filled) {
            self.fill = Some(pane.fill);
        }
        let title = notation.width(&pane.title.omitting(Mark::Aside));
        self.hint.title_width = self.hint.title_width.max(title);
        match pane.body {
            Body::Term(doc) if has_terms => {
                let size = doc.char_count();
                self.terms.push((step, doc));
                size
            }
            Body::Rows(rows)
                if measures_all_panes
                    || self.hint.priority == Priority::Essential
                    || rows.count.min(MAX_LINES) > self.most_rows =>
            {
                self.most_rows = self.most_rows.max(rows.count);
                let (content_size, size) = measure_rows(&rows, notation);
                *self.hint.content_sizes.entry(content_size).or_default() += 1;
                (size + rows.count) / ROW_DISCOUNT
            }
            Body::Term(_) | Body::Rows(_) => 0,
        }
    }

    fn measure_source(&mut self, source: &Source, notation: Notation) {
        let listing = Listing { source, tokens: &[], marks: Vec::new() };
        let redex = notation.width(&Line::from("x").marked(Mark::Redex)) - 1;
        let width = |line: usize| pane_contents::gutter_width(&listing) + notation.width(&listing.line(line)) + redex;
        let widths = (1..=source.line_count().min(MEASURED_SOURCE_LINES)).map(width);
        let measured = widths.map(RowWidth::exactly).collect();
        self.hint.content_sizes.insert(ContentSize::Rows { measured, count: source.line_count() }, 1);
        self.hint.title_width = "Source".len();
    }

    fn into_size_hint(mut self, is_whole_run: bool, notation: Notation) -> Option<SizeHint> {
        self.hint.is_blank = self.fill.filter(|fill| *fill != Fill::Never)? == Fill::Blank && is_whole_run;
        self.hint.has_been_filled = self.fill == Some(Fill::Filled);
        let interval = self.terms.last().map_or(0, |(step, _)| step / TYPICAL_TERMS as u64) + 1;
        let typical = self.terms.chunk_by(|a, b| a.0 / interval == b.0 / interval).map(|alike| &alike[0].1);
        let largest = |measure: fn(&Doc) -> usize| {
            let mut terms: Vec<_> = self.terms.iter().map(|(_, doc)| doc).collect();
            terms.sort_by_cached_key(|doc| measure(doc));
            terms.into_iter().rev().take(LARGEST_TERMS)
        };
        let rare = largest(Doc::char_count).chain(largest(Doc::fewest_lines));
        for (doc, weight) in typical.map(|doc| (doc, TYPICAL_TERM_WEIGHT)).chain(rare.map(|doc| (doc, 1))) {
            self.hint.longest_term = self.hint.longest_term.max(essential_length(doc));
            *self.hint.content_sizes.entry(ContentSize::of_term(doc, notation)).or_default() += weight;
        }
        Some(self.hint)
    }
}

/// Returns the size of the rows, and roughly how many characters were measured.
fn measure_rows(rows: &Rows, notation: Notation) -> (ContentSize, usize) {
    let measure = |index| {
        let row = rows.get(index)?;
        Some(if row.inference.is_some() { JUDGEMENT_WIDTH } else { RowWidth::measure(row.text, notation) })
    };
    let mut measured: Vec<_> = (0..rows.count.min(MEASURED_ROWS)).filter_map(measure).collect();
    if rows.count == 0 {
        measured.push(RowWidth::measure(rows.when_empty.into(), notation));
    }
    let size: usize = measured.iter().map(|row| row.full).sum();
    let content_size = match rows.flow {
        Flow::Inline => {
            ContentSize::InlineRows { width: size * rows.count.clamp(1, MAX_INLINE_ROWS) / measured.len().max(1) + 1 }
        }
        Flow::Stacked => ContentSize::Rows { count: rows.count.clamp(1, MAX_LINES), measured },
    };
    (content_size, size)
}
