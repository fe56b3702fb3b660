//! The diagram's pane, and the places of its boxes over the run.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use crate::machine::{Run, Snapshot};
use crate::tui::draw::{PanePart, Region, Window};
use crate::view::diagram::{Lifetimes, Picture, PlacedNode, SelectableItem, Size, StableLayout, TextFormat};
use crate::view::{Medium, Notation};

/// Boxes hold still over the first so many steps, and after that over stretches short enough to look through at a key.
const FIRST_STRETCH: u64 = 2000;
const LATER_STRETCH: u64 = 100;
const MAX_KEPT: usize = 16;
/// The widths at which a run's picture is measured.
const WIDTHS: [usize; 8] = [30, 40, 50, 62, 76, 96, 116, 150];

#[derive(Default)]
pub struct Atlases {
    first: OnceCell<Rc<Lifetimes>>,
    /// By the first step of their stretch.
    laid_out: RefCell<HashMap<(u64, Size), Rc<StableLayout>>>,
}

impl Atlases {
    /// The natural and the least height of the first stretch's picture, at each of some widths.
    pub fn heights(&self, run: &dyn Run, notation: Notation) -> Vec<(usize, (usize, usize))> {
        let tenancies = self.tenancies(run, 0..FIRST_STRETCH, notation);
        WIDTHS.map(|width| (width, StableLayout::natural_and_least_heights(&tenancies, width))).to_vec()
    }

    /// `None` where there are no environments. `selected` counts the graph's items.
    pub fn window(
        &self,
        run: &dyn Run,
        now: &Snapshot,
        room: Size,
        selected: Option<usize>,
        notation: Notation,
    ) -> Option<Window> {
        let graph = now.diagram()?;
        let picture = Picture::with_layout(
            &self.atlas(run, now.step, room, notation),
            now.step,
            &graph,
            TextFormat::new(notation),
        );
        let items = graph.items();
        let rows_of = |item: Option<SelectableItem>| item.and_then(|item| picture.rows_of(item)).unwrap_or(0..0);
        let interest = match selected {
            Some(index) => rows_of(items.get(index).copied()),
            None => {
                let used = rows_of(items.get(graph.rows().anchor).copied());
                let current = rows_of(graph.nodes.first().map(|node| SelectableItem { node: node.id, binding: None }));
                let both = used.start.min(current.start)..used.end.max(current.end);
                if both.len() <= room.height { both } else { used }
            }
        };
        let rows = in_view(interest, picture.size.height, room.height);
        let lowest = picture.nodes.iter().map(|node| node.area.bottom()).max().unwrap_or(0);
        // A box that is taller than the pane would scroll to its top again, so one of its bindings is taken instead.
        let extents = items.iter().enumerate().filter_map(|(index, &item)| Some((index, picture.rows_of(item)?)));
        let extents = extents.filter(|(_, extent)| extent.len() <= room.height);
        let above = extents.clone().filter(|(_, it)| it.start < rows.start).max_by_key(|(_, it)| it.start);
        let below = extents.filter(|(_, it)| it.end > rows.end).min_by_key(|(_, it)| it.end);
        Some(Window {
            lines: picture.text(rows.clone(), selected.and_then(|index| items.get(index).copied()), notation),
            regions: regions(&picture, &items, rows.clone()),
            above: rows.start,
            below: lowest.saturating_sub(rows.end),
            target_above: above.map_or(0, |(index, _)| index),
            target_below: below.map_or(items.len().saturating_sub(1), |(index, _)| index),
        })
    }

    fn atlas(&self, run: &dyn Run, step: u64, room: Size, notation: Notation) -> Rc<StableLayout> {
        let first = step - step % LATER_STRETCH;
        let stretch = if step < FIRST_STRETCH { 0..FIRST_STRETCH } else { first..first + LATER_STRETCH };
        let mut laid_out = self.laid_out.borrow_mut();
        if laid_out.len() > MAX_KEPT {
            laid_out.clear();
        }
        let lay_out = || Rc::new(StableLayout::new(&self.tenancies(run, stretch.clone(), notation), room));
        laid_out.entry((stretch.start, room)).or_insert_with(lay_out).clone()
    }

    fn tenancies(&self, run: &dyn Run, stretch: Range<u64>, notation: Notation) -> Rc<Lifetimes> {
        let look_through = |run: &dyn Run| {
            let (mut tenancies, mut last, mut was_changed) = (Lifetimes::default(), None, false);
            for now in run.snapshots_from(Medium::Screen, stretch.start).take_while(|now| stretch.contains(&now.step)) {
                // What a change puts out of reach is gone one step later.
                let has_changed =
                    last.replace((now.fingerprint, now.open_calls)) != Some((now.fingerprint, now.open_calls));
                let is_worth_a_look = has_changed || (was_changed && stretch.start == 0) || now.next_rule.is_none();
                if let Some(graph) = is_worth_a_look.then(|| now.diagram()).flatten() {
                    tenancies.record(now.step, &graph.without_transient_nodes(), TextFormat::new(notation));
                }
                was_changed = has_changed;
            }
            Rc::new(tenancies)
        };
        if stretch.start == 0 {
            self.first.get_or_init(|| look_through(run.restarted().as_ref())).clone()
        } else {
            look_through(run)
        }
    }
}

/// Where each of the items is drawn, within some rows of the picture.
fn regions(picture: &Picture, items: &[SelectableItem], rows: Range<usize>) -> Vec<Region> {
    let drawn = picture.nodes.iter().flat_map(PlacedNode::items).filter(|(_, row, _)| rows.contains(row));
    let region = |(item, row, columns): (SelectableItem, usize, _)| {
        let index = items.iter().position(|other| *other == item)?;
        Some(Region { line: row - rows.start, columns, part: PanePart::Row(index) })
    };
    drawn.filter_map(region).collect()
}

/// It scrolls half a pane at a time, so that most steps scroll nothing.
fn in_view(interest: Range<usize>, rows: usize, height: usize) -> Range<usize> {
    let first = interest.end.saturating_sub(height).next_multiple_of((height / 2).max(1)).min(interest.start);
    let first = first.min(rows.saturating_sub(height));
    first..rows.min(first + height)
}
