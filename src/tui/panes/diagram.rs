//! Produces the contents of the Diagram pane. One [`StableLayout`] is made and cached for each range of steps, so that
//! the boxes keep their positions within that range.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use crate::machine::{Run, Snapshot};
use crate::tui::draw::{PanePart, Region, VisibleLines};
use crate::view::diagram::{Lifetimes, Picture, PlacedNode, SelectableItem, Size, StableLayout, TextFormat};
use crate::view::{Medium, Notation};

/// The length of the first range of steps. Later ranges are short enough to scan between two key presses.
const FIRST_RANGE_STEPS: u64 = 2000;
const LATER_RANGE_STEPS: u64 = 100;
const MAX_CACHED_LAYOUTS: usize = 16;
/// The widths at which a run's diagram is measured.
const MEASURED_WIDTHS: [usize; 8] = [30, 40, 50, 62, 76, 96, 116, 150];

#[derive(Default)]
pub struct DiagramLayouts {
    first_lifetimes: OnceCell<Rc<Lifetimes>>,
    /// The cached layouts, keyed by the first step of their range and the size of the pane.
    layouts: RefCell<HashMap<(u64, Size), Rc<StableLayout>>>,
}

impl DiagramLayouts {
    /// Returns the natural and the minimum height of the first range's diagram, at each of [`MEASURED_WIDTHS`].
    pub fn heights(&self, run: &dyn Run, notation: Notation) -> Vec<(usize, (usize, usize))> {
        let lifetimes = self.lifetimes(run, 0..FIRST_RANGE_STEPS, notation);
        MEASURED_WIDTHS.map(|width| (width, StableLayout::natural_and_least_heights(&lifetimes, width))).to_vec()
    }

    /// Returns the visible part of a state's diagram, or `None` if the machine has no environments. `selected` is an
    /// index into the graph's items.
    pub fn visible_lines(
        &self,
        run: &dyn Run,
        now: &Snapshot,
        room: Size,
        selected: Option<usize>,
        notation: Notation,
    ) -> Option<VisibleLines> {
        let graph = now.diagram()?;
        let picture = Picture::with_layout(
            &self.layout_at(run, now.step, room, notation),
            now.step,
            &graph,
            TextFormat::new(notation),
        );
        let items = graph.items();
        let rows_of = |item: Option<SelectableItem>| item.and_then(|item| picture.rows_of(item)).unwrap_or(0..0);
        let rows_to_show = match selected {
            Some(index) => rows_of(items.get(index).copied()),
            None => {
                let used = rows_of(items.get(graph.rows().anchor).copied());
                let current = rows_of(graph.nodes.first().map(|node| SelectableItem { node: node.id, binding: None }));
                let both = used.start.min(current.start)..used.end.max(current.end);
                if both.len() <= room.height { both } else { used }
            }
        };
        let rows = visible_rows(rows_to_show, picture.size.height, room.height);
        let lowest = picture.nodes.iter().map(|node| node.area.bottom()).max().unwrap_or(0);
        // Selecting a box taller than the pane would scroll back to its top, so clicks target its bindings instead.
        let extents = items.iter().enumerate().filter_map(|(index, &item)| Some((index, picture.rows_of(item)?)));
        let extents = extents.filter(|(_, extent)| extent.len() <= room.height);
        let above = extents.clone().filter(|(_, it)| it.start < rows.start).max_by_key(|(_, it)| it.start);
        let below = extents.filter(|(_, it)| it.end > rows.end).min_by_key(|(_, it)| it.end);
        Some(VisibleLines {
            lines: picture.text(rows.clone(), selected.and_then(|index| items.get(index).copied()), notation),
            regions: regions(&picture, &items, rows.clone()),
            hidden_above: rows.start,
            hidden_below: lowest.saturating_sub(rows.end),
            target_above: above.map_or(0, |(index, _)| index),
            target_below: below.map_or(items.len().saturating_sub(1), |(index, _)| index),
        })
    }

    fn layout_at(&self, run: &dyn Run, step: u64, room: Size, notation: Notation) -> Rc<StableLayout> {
        let first = step - step % LATER_RANGE_STEPS;
        let steps = if step < FIRST_RANGE_STEPS { 0..FIRST_RANGE_STEPS } else { first..first + LATER_RANGE_STEPS };
        let mut layouts = self.layouts.borrow_mut();
        if layouts.len() > MAX_CACHED_LAYOUTS {
            layouts.clear();
        }
        let lay_out = || Rc::new(StableLayout::new(&self.lifetimes(run, steps.clone(), notation), room));
        layouts.entry((steps.start, room)).or_insert_with(lay_out).clone()
    }

    fn lifetimes(&self, run: &dyn Run, steps: Range<u64>, notation: Notation) -> Rc<Lifetimes> {
        let scan = |run: &dyn Run| {
            let mut lifetimes = Lifetimes::default();
            let mut last = None;
            let mut was_changed = false;
            for now in run.snapshots_from(Medium::Screen, steps.start).take_while(|now| steps.contains(&now.step)) {
                // A node that a change makes unreachable disappears one step later, so that step matters too.
                let has_changed =
                    last.replace((now.fingerprint, now.open_calls)) != Some((now.fingerprint, now.open_calls));
                let should_record = has_changed || (was_changed && steps.start == 0) || now.next_rule.is_none();
                if let Some(graph) = should_record.then(|| now.diagram()).flatten() {
                    lifetimes.record(now.step, &graph.without_transient_nodes(), TextFormat::new(notation));
                }
                was_changed = has_changed;
            }
            Rc::new(lifetimes)
        };
        if steps.start == 0 {
            self.first_lifetimes.get_or_init(|| scan(run.restarted().as_ref())).clone()
        } else {
            scan(run)
        }
    }
}

/// Returns the clickable region of each item that is drawn within `rows` of the picture.
fn regions(picture: &Picture, items: &[SelectableItem], rows: Range<usize>) -> Vec<Region> {
    let drawn = picture.nodes.iter().flat_map(PlacedNode::items).filter(|(_, row, _)| rows.contains(row));
    let region = |(item, row, columns): (SelectableItem, usize, _)| {
        let index = items.iter().position(|other| *other == item)?;
        Some(Region { line: row - rows.start, columns, part: PanePart::Row(index) })
    };
    drawn.filter_map(region).collect()
}

/// Chooses the rows to show. The pane scrolls by half its height at a time, so that most steps do not scroll it.
fn visible_rows(rows_to_show: Range<usize>, rows: usize, height: usize) -> Range<usize> {
    let first = rows_to_show.end.saturating_sub(height).next_multiple_of((height / 2).max(1)).min(rows_to_show.start);
    let first = first.min(rows.saturating_sub(height));
    first..rows.min(first + height)
}
