//! Measures the first steps of a run, so that its panes can be sized once and then hold still.
//! Which states are looked at depends on the run alone, never on a clock.

use std::collections::{BTreeMap, HashMap};

use super::commentary::Commentary;
use super::size_hint::{MAX_LINES, RowWidth, Shape, SizeHint};
use crate::machine::{Grain, Run, Snapshot, Stride};
use crate::source::{Source, Span};
use crate::tui::draw::{Listing, panes};
use crate::view::{
    Arrangement, Body, Budget, Doc, Fill, Flow, Line, Mark, Medium, Notation, Pane, PaneKey, Presentation, Priority,
    Rows,
};

const SAMPLED_STEPS: usize = 2000;
/// Every state is measured until that has cost so much, in characters of a term. Then ever more are passed over.
const FREE_COST: usize = 30_000;
const COST_OF_A_STAGE: usize = 4000;
/// A row's characters are so much cheaper than a term's.
const ROW_DISCOUNT: usize = 5;
/// A pane that can do with less than it wants is measured in one of so many states.
const LESSER_PANES_INTERVAL: usize = 5;
const TERM: Budget = Budget(1200);
const MEASURED_ROWS: usize = 16;
/// Of a pane's terms, so many are laid out from all over the run, besides the largest.
const TYPICAL_TERMS: usize = 12;
const LARGEST_TERMS: usize = 2;
/// A judgement shortens itself to suit its row.
const JUDGEMENT: RowWidth = RowWidth { full: 56, least: 34 };

/// For one view.
pub struct Measurements {
    /// Of each pane that the program can fill, in the order of its arrangement.
    pub demands: Vec<SizeHint>,
    /// For each rule, by its place in the machine's table.
    longest: HashMap<(Grain, usize), Commentary>,
}

/// The states that are looked at.
pub struct Sample<'a> {
    instants: Vec<Snapshot>,
    source: &'a Source,
    notation: Notation,
}

/// What has been seen of one pane.
struct Sightings {
    demand: SizeHint,
    /// `None` until it has been seen.
    fill: Option<Fill>,
    most_rows: usize,
    /// Each with its step.
    terms: Vec<(u64, Doc)>,
}

impl Measurements {
    /// The most lines that are said of one stride.
    pub fn commentary_rows(&self, grain: Grain, width: usize, notation: Notation) -> usize {
        let longest = self.longest.iter().filter(|((of_grain, _), _)| *of_grain == grain);
        longest.map(|(_, longest)| longest.rows_for_its_like(width, notation)).max().unwrap_or(0)
    }
}

impl<'a> Sample<'a> {
    pub fn of(run: &dyn Run, source: &'a Source, notation: Notation) -> Self {
        Self { instants: run.snapshots_from(Medium::Screen, 0).take(SAMPLED_STEPS + 1).collect(), source, notation }
    }

    pub fn survey(&self, presentation: Presentation, demands: Vec<SizeHint>) -> Measurements {
        let mut longest: HashMap<_, Commentary> = HashMap::new();
        let mut seen = HashMap::new();
        for (index, now) in self.instants.iter().enumerate() {
            let Some((rule, _)) = now.next_rule else { continue };
            // One construct's sentences differ little, so fewer and fewer of them are read.
            let count: &mut usize = seen.entry((rule.index(), now.redex_span.map(Span::range))).or_default();
            *count += 1;
            if *count > 4 && !count.is_power_of_two() {
                continue;
            }
            for grain in Grain::ALL.into_iter().filter(|&grain| now.is_stop(grain)) {
                let Some(stride) = Stride::from_snapshots(self.instants[index..].iter(), grain, self.source) else {
                    continue;
                };
                let commentary = Commentary::on(now, &stride, presentation, grain);
                longest.entry((grain, rule.index())).or_default().lengthen_to(commentary);
            }
        }
        Measurements { demands, longest }
    }

    pub fn demands(&self, presentation: Presentation, ranked: &[(PaneKey, Priority)]) -> Vec<SizeHint> {
        let Self { ref instants, source, notation } = *self;
        let mut sightings: Vec<_> = ranked.iter().map(|&(key, rank)| Sightings::new(key, rank)).collect();
        let code_is_essential = ranked.contains(&(PaneKey::CODE, Priority::Essential));
        let (mut step, mut looked_at, mut spent) = (0, 0, 0);
        while let Some(now) = instants.get(step) {
            let is_thorough = looked_at % LESSER_PANES_INTERVAL == 0 || instants.len() <= 4 * TYPICAL_TERMS;
            let has_terms = is_thorough || code_is_essential;
            for pane in now.panes_for(presentation, if has_terms { TERM } else { Budget(0) }) {
                if let Some(sightings) = sightings.iter_mut().find(|it| it.demand.key == pane.key) {
                    spent += sightings.see(pane, now.step, is_thorough, has_terms, notation);
                }
            }
            looked_at += 1;
            // An odd stride keeps out of step with most loops.
            step += 1 + 2 * (spent.saturating_sub(FREE_COST) / COST_OF_A_STAGE);
        }
        let is_whole_run = looked_at == instants.len() && instants.last().is_some_and(|last| last.next_rule.is_none());
        let finish = |mut sightings: Sightings| match sightings.demand.key {
            PaneKey::SOURCE => {
                sightings.see_source(source, notation);
                Some(sightings.demand)
            }
            _ => sightings.finished(is_whole_run, notation),
        };
        sightings.into_iter().filter_map(finish).collect()
    }

    pub fn diagram_demands(&self, heights: Vec<(usize, (usize, usize))>) -> Vec<SizeHint> {
        let demand = |&(key, rank): &(PaneKey, Priority)| Sightings::new(key, rank);
        let mut sightings: Vec<_> = Arrangement::DIAGRAM_AND_SOURCE.panes.iter().map(demand).collect();
        if let [picture, listing] = sightings.as_mut_slice() {
            picture.demand.shapes.insert(Shape::Picture { heights }, 1);
            listing.see_source(self.source, self.notation);
        }
        sightings.into_iter().map(|sightings| sightings.demand).collect()
    }
}

/// Of the Code pane's, in a few of a run's first states.
pub fn longest_term(run: &dyn Run) -> usize {
    let first = run.snapshots_from(Medium::Screen, 0).take(1 << SAMPLED_STEPS.ilog2());
    let few = first.filter(|now| (now.step + 1).is_power_of_two());
    let length = |pane: Pane| match pane.body {
        Body::Term(doc) if pane.key == PaneKey::CODE => length_of_the_gist(&doc),
        Body::Term(_) | Body::Rows(_) => 0,
    };
    few.flat_map(|now| now.panes_for(Presentation::Machine, TERM)).map(length).max().unwrap_or(0)
}

fn length_of_the_gist(term: &Doc) -> usize {
    term.main_passage_only().map_or_else(|| term.char_count(), |gist| gist.char_count())
}

impl Sightings {
    fn new(key: PaneKey, rank: Priority) -> Self {
        let demand = SizeHint {
            key,
            rank,
            is_blank: false,
            has_been_filled: false,
            title_width: 0,
            longest_term: 0,
            shapes: BTreeMap::new(),
        };
        Self { demand, fill: None, most_rows: 0, terms: Vec::new() }
    }

    /// Returns what that cost.
    fn see(&mut self, pane: Pane, step: u64, is_thorough: bool, has_terms: bool, notation: Notation) -> usize {
        if self.fill != Some(Fill::Filled) {
            self.fill = Some(pane.fill);
        }
        let title = notation.width(&pane.title.omitting(Mark::Aside));
        self.demand.title_width = self.demand.title_width.max(title);
        match pane.body {
            Body::Term(doc) if has_terms => {
                let size = doc.char_count();
                self.terms.push((step, doc));
                size
            }
            Body::Rows(rows)
                if is_thorough
                    || self.demand.rank == Priority::Essential
                    || rows.count.min(MAX_LINES) > self.most_rows =>
            {
                self.most_rows = self.most_rows.max(rows.count);
                let (shape, size) = shape_of(&rows, notation);
                *self.demand.shapes.entry(shape).or_default() += 1;
                (size + rows.count) / ROW_DISCOUNT
            }
            Body::Term(_) | Body::Rows(_) => 0,
        }
    }

    fn see_source(&mut self, source: &Source, notation: Notation) {
        let listing = Listing { source, tokens: &[], marks: Vec::new() };
        let redex = notation.width(&Line::from("x").marked(Mark::Redex)) - 1;
        let width = |line: usize| panes::gutter_width(&listing) + notation.width(&listing.line(line)) + redex;
        let widths = (1..=source.line_count().min(2 * MAX_LINES)).map(width);
        let measured = widths.map(RowWidth::exactly).collect();
        self.demand.shapes.insert(Shape::Rows { measured, count: source.line_count() }, 1);
        self.demand.title_width = "Source".len();
    }

    fn finished(mut self, is_whole_run: bool, notation: Notation) -> Option<SizeHint> {
        self.demand.is_blank = self.fill.filter(|fill| *fill != Fill::Never)? == Fill::Blank && is_whole_run;
        self.demand.has_been_filled = self.fill == Some(Fill::Filled);
        let stretch = self.terms.last().map_or(0, |(step, _)| step / TYPICAL_TERMS as u64) + 1;
        let typical = self.terms.chunk_by(|a, b| a.0 / stretch == b.0 / stretch).map(|alike| &alike[0].1);
        let largest = |measure: fn(&Doc) -> usize| {
            let mut terms: Vec<_> = self.terms.iter().map(|(_, doc)| doc).collect();
            terms.sort_by_cached_key(|doc| measure(doc));
            terms.into_iter().rev().take(LARGEST_TERMS)
        };
        let rare = largest(Doc::char_count).chain(largest(Doc::fewest_lines));
        for (doc, weight) in typical.map(|doc| (doc, 8)).chain(rare.map(|doc| (doc, 1))) {
            self.demand.longest_term = self.demand.longest_term.max(length_of_the_gist(doc));
            *self.demand.shapes.entry(Shape::of_term(doc, notation)).or_default() += weight;
        }
        Some(self.demand)
    }
}

/// And about how many characters it has.
fn shape_of(rows: &Rows, notation: Notation) -> (Shape, usize) {
    let measure = |index| {
        let row = rows.get(index)?;
        Some(if row.inference.is_some() { JUDGEMENT } else { RowWidth::of(row.text, notation) })
    };
    let mut measured: Vec<_> = (0..rows.count.min(MEASURED_ROWS)).filter_map(measure).collect();
    if rows.count == 0 {
        measured.push(RowWidth::of(rows.when_empty.into(), notation));
    }
    let size: usize = measured.iter().map(|row| row.full).sum();
    let shape = match rows.flow {
        Flow::Inline => Shape::Words { width: size * rows.count.clamp(1, 4 * MAX_LINES) / measured.len().max(1) + 1 },
        Flow::Stacked => Shape::Rows { count: rows.count.clamp(1, MAX_LINES), measured },
    };
    (shape, size)
}
