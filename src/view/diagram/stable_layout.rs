//! Gives each node of a diagram one position for as long as it lives, so that boxes hold still as the run goes on. A
//! layout crate sees one graph at a time, and would move every box whenever a node came or went. Here the nodes'
//! lifetimes are first recorded over a part of the run, and two nodes share space only if they are never shown
//! together.

use std::ops::Range;

use foldhash::HashMap;

use super::graph::{Graph, GraphNodeId, GraphNodeKind};
use super::grid::{Area, Cell, Size};
use super::node_content::{NodeContent, NodeOutline, TextFormat};
use super::placement::{Candidate, HORIZONTAL_GAP, Neighbour, cheapest_corner};

/// The free cells around the diagram, since arrows may have to go round the outermost nodes.
pub(super) const MARGIN: usize = 1;

/// A closure is clipped to stay beside its name only if this much of it can still be read.
const MIN_CLOSURE_WIDTH: usize = 26;
/// However narrow the room, a node has space for its borders and a few characters.
const MIN_NODE_WIDTH: usize = 8;

/// The rows between two boxes when there is room for an arrow to bend between them.
const WIDE_GAP: usize = 2;
/// The rows between two boxes when there is room only for an arrowhead.
const NARROW_GAP: usize = 1;

// The costs of a position are in columns: a node costs 1 for each column that it lies from its ideal place.

/// The cost of each row from the ideal place. Rows are scarcer than columns, and taller.
const ROW_COST: usize = 6;
/// The cost of each row for an environment, which is higher so that those with one parent stand side by side.
const ROW_COST_BELOW_PARENT: usize = 14;
/// The cost of putting an environment beside its parent and not below it, which is just better than scrolling.
const BESIDE_PARENT_COST: usize = 90;
/// The cost of each row that lies below the room, and that the reader must scroll to see.
const OVERFLOW_ROW_COST: usize = 100;
/// The cost of a position that would mislead the reader. It outweighs any lack of room.
const MISLEADING_COST: usize = 1_000_000;

/// Records the steps at which each node is shown, and the largest size that it reaches.
#[derive(Default)]
pub struct Lifetimes {
    all: Vec<Lifetime>,
    /// The index in `all` of each node of the last graph that was recorded.
    live: HashMap<GraphNodeId, usize>,
    first_unrecorded_step: u64,
}

#[derive(Clone)]
struct Lifetime {
    id: GraphNodeId,
    steps: Range<u64>,
    size: Size,
    outline: NodeOutline,
    anchor: Option<Anchor>,
}

/// A node's preferred position, relative to the node with another lifetime.
#[derive(Clone, Copy)]
struct Anchor {
    lifetime: usize,
    side: AnchorSide,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum AnchorSide {
    Below,
    /// To the right of this row of the other node, which points to the anchored node.
    BesideRow(usize),
    Near,
}

#[derive(Clone)]
pub struct StableLayout {
    lifetimes: Vec<Lifetime>,
    areas: Vec<Option<Area>>,
    pub(super) room: Size,
    /// The number of rows between two boxes.
    gap: usize,
}

impl Lifetimes {
    /// Records the graph of a step. Steps must come in order, but some may be skipped, so a new node's lifetime starts
    /// just after the last recorded step.
    pub fn record(&mut self, step: u64, graph: &Graph, format: TextFormat) {
        let before = std::mem::take(&mut self.live);
        let mut contents: Vec<_> =
            graph.nodes.iter().map(|node| (node, NodeContent::new(node, graph, format))).collect();
        contents.sort_by_key(|(node, _)| node.id);
        for (node, content) in &contents {
            let index = before.get(&node.id).copied().unwrap_or(self.all.len());
            if index == self.all.len() {
                let steps = self.first_unrecorded_step..u64::MAX;
                self.all.push(Lifetime {
                    id: node.id,
                    steps,
                    size: Size::default(),
                    outline: content.outline,
                    anchor: None,
                });
            }
            let size = &mut self.all[index].size;
            let wanted = content.size();
            *size = Size { width: size.width.max(wanted.width), height: size.height.max(wanted.height) };
            self.live.insert(node.id, index);
        }
        for (_, &index) in before.iter().filter(|(id, _)| !self.live.contains_key(id)) {
            self.all[index].steps.end = step;
        }
        for (node, content) in &contents {
            let rows = content.lines.iter().zip(content.outline.inset().height..);
            for (to, row) in rows.filter_map(|(line, row)| Some((line.to?, row))) {
                self.set_anchor(to, node.id, AnchorSide::BesideRow(row));
            }
            for &held in node.bindings.iter().flat_map(|binding| &binding.holds) {
                self.set_anchor(held, node.id, AnchorSide::BesideRow(0));
            }
            match (node.id.kind, node.link) {
                (GraphNodeKind::Environment, Some(parent)) => self.set_anchor(node.id, parent, AnchorSide::Below),
                // An environment that belongs to one closure alone is placed with that closure.
                (GraphNodeKind::Closure, Some(env)) if env.part > 0 => self.set_anchor(env, node.id, AnchorSide::Below),
                (GraphNodeKind::Closure, Some(env)) => self.set_anchor(node.id, env, AnchorSide::Near),
                (GraphNodeKind::Location, _) | (_, None) => {}
            }
        }
        self.first_unrecorded_step = step + 1;
    }

    fn set_anchor(&mut self, node: GraphNodeId, to: GraphNodeId, side: AnchorSide) {
        let (Some(&own), Some(&lifetime)) = (self.live.get(&node), self.live.get(&to)) else { return };
        let anchor = &mut self.all[own].anchor;
        if anchor.is_none_or(|anchor| anchor.side == AnchorSide::Near && side != AnchorSide::Near) {
            *anchor = Some(Anchor { lifetime, side });
        }
    }
}

impl StableLayout {
    /// Returns the layout's natural height, with each box below the box that it extends, and its least possible height.
    pub fn natural_and_least_heights(lifetimes: &Lifetimes, width: usize) -> (usize, usize) {
        let height = |height| Self::laid_out(lifetimes, Size { width, height }, NARROW_GAP).height();
        (height(usize::MAX), height(0))
    }

    /// Makes the most widely spaced layout that fits the room. A layout that must scroll anyway is not compressed,
    /// since that tangles its arrows, unless compressing it halves its height.
    pub fn new(lifetimes: &Lifetimes, room: Size) -> Self {
        let within = |height, gap| Self::laid_out(lifetimes, Size { height, ..room }, gap);
        let mut tried = [WIDE_GAP, NARROW_GAP].into_iter().map(|gap| within(room.height, gap));
        tried.find(|layout| layout.height() <= room.height).unwrap_or_else(|| {
            let natural = within(usize::MAX, NARROW_GAP);
            let lowest = within(0, NARROW_GAP);
            if lowest.height() <= room.height.max(natural.height() / 2) { lowest } else { natural }
        })
    }

    pub fn height(&self) -> usize {
        self.areas.iter().flatten().map(|area| area.bottom()).max().unwrap_or(0)
    }

    fn laid_out(lifetimes: &Lifetimes, room: Size, gap: usize) -> Self {
        let mut layout = Self { lifetimes: lifetimes.all.clone(), areas: vec![None; lifetimes.all.len()], room, gap };
        layout.place_all();
        layout
    }

    /// Returns the area of each of a graph's nodes. A node that was never recorded gets space that is free at that
    /// step.
    pub(super) fn areas_at(&self, step: u64, graph: &Graph, format: TextFormat) -> Vec<Area> {
        let mut known = HashMap::default();
        for (lifetime, area) in self.lifetimes.iter().zip(&self.areas).filter(|(it, _)| it.steps.contains(&step)) {
            known.extend(area.map(|area| (lifetime.id, area)));
        }
        if graph.nodes.iter().any(|node| !known.contains_key(&node.id)) {
            let mut now = Lifetimes::default();
            now.record(0, graph, format);
            let areas = now.all.iter().map(|lifetime| known.get(&lifetime.id).copied()).collect();
            let mut layout = Self { lifetimes: now.all, areas, room: self.room, gap: self.gap };
            layout.place_all();
            known.extend(layout.lifetimes.iter().zip(layout.areas).filter_map(|(it, area)| Some((it.id, area?))));
        }
        graph.nodes.iter().map(|node| known.get(&node.id).copied().unwrap_or_default()).collect()
    }

    /// Places each node after its anchor. The targets of a node's rows are placed next, while the space beside it is
    /// free.
    fn place_all(&mut self) {
        let mut row_targets = vec![Vec::new(); self.lifetimes.len()];
        for (index, lifetime) in self.lifetimes.iter().enumerate() {
            if let Some(Anchor { lifetime, side: AnchorSide::BesideRow(row) }) = lifetime.anchor {
                row_targets[lifetime].push((row, index));
            }
        }
        let mut is_begun = vec![false; self.lifetimes.len()];
        let mut waiting: Vec<_> = (0..self.lifetimes.len()).rev().collect();
        // The environments give the diagram its structure, so they are placed first.
        waiting.sort_by_key(|&index| self.lifetimes[index].id.kind == GraphNodeKind::Environment);
        while let Some(index) = waiting.pop() {
            let anchor = self.lifetimes[index].anchor.map(|anchor| anchor.lifetime);
            if !std::mem::replace(&mut is_begun[index], true) && anchor.is_some_and(|anchor| !is_begun[anchor]) {
                waiting.push(index);
                waiting.extend(anchor);
            } else if self.areas[index].is_none() {
                self.areas[index] = Some(self.best_area(index, &row_targets));
                row_targets[index].sort_unstable();
                waiting.extend(row_targets[index].iter().rev().map(|(_, target)| target));
            }
        }
    }

    /// Returns the width to keep free beside a node for the targets of its rows.
    fn room_beside(&self, index: usize, row_targets: &[Vec<(usize, usize)>]) -> usize {
        let unplaced = row_targets[index].iter().filter(|(_, target)| self.areas[*target].is_none());
        unplaced.map(|&(_, target)| HORIZONTAL_GAP + self.lifetimes[target].size.width).max().unwrap_or(0)
    }

    fn best_area(&self, index: usize, row_targets: &[Vec<(usize, usize)>]) -> Area {
        let own = &self.lifetimes[index];
        let is_neighbour = |other: &Lifetime| other.steps.start < own.steps.end && own.steps.start < other.steps.end;
        let others = self.lifetimes.iter().zip(&self.areas).filter(|(other, _)| is_neighbour(other));
        let neighbour = |(other, area): (&Lifetime, &Option<Area>)| {
            Some(Neighbour::new(own.outline, other.outline, (*area)?, self.gap))
        };
        let others: Vec<_> = others.filter_map(neighbour).collect();

        let anchor = own.anchor.and_then(|anchor| Some((self.areas[anchor.lifetime]?, anchor.side)));
        let ideal = match anchor {
            None => Cell { x: MARGIN, y: 0 },
            Some((area, AnchorSide::Below)) => Cell { x: area.corner.x, y: area.bottom() + self.gap },
            Some((area, AnchorSide::BesideRow(row))) => {
                Cell { x: area.right() + HORIZONTAL_GAP, y: area.corner.y + row }
            }
            Some((area, AnchorSide::Near)) => Cell { x: area.right() + HORIZONTAL_GAP, y: area.corner.y + 1 },
        };
        // It is better to clip a closure's code than to move the closure away from the name that points to it.
        let beside = self.room.width.saturating_sub(ideal.x + 2 * MARGIN);
        let can_be_clipped = own.id.kind == GraphNodeKind::Closure && beside >= MIN_CLOSURE_WIDTH;
        let widest = if can_be_clipped { beside } else { self.room.width.saturating_sub(3 * MARGIN) };
        let size = Size { width: own.size.width.min(widest).max(MIN_NODE_WIDTH), ..own.size };
        let reserved = Size {
            width: (size.width + self.room_beside(index, row_targets))
                .min(self.room.width.saturating_sub(2 * MARGIN))
                .max(size.width),
            ..size
        };
        let mut xs: Vec<_> = others.iter().map(|other| other.area.right() + HORIZONTAL_GAP).chain([ideal.x]).collect();
        xs.retain(|x| x + reserved.width + MARGIN <= self.room.width);
        xs.push(MARGIN);
        let ys = others.iter().flat_map(Neighbour::candidate_rows_below).chain([0, ideal.y]);
        let anchor_has_row_targets = own.anchor.is_some_and(|anchor| !row_targets[anchor.lifetime].is_empty());
        let row_cost = if matches!(anchor, Some((_, AnchorSide::Below))) { ROW_COST_BELOW_PARENT } else { ROW_COST };
        let cost_of_row = |y: usize| {
            let misleading = match anchor {
                // Arrows would have to go up where they should go down, or round the nodes beside the parent.
                Some((parent, AnchorSide::Below)) if y < parent.corner.y => MISLEADING_COST,
                Some((parent, AnchorSide::Below)) if y < parent.bottom() && anchor_has_row_targets => MISLEADING_COST,
                Some((parent, AnchorSide::Below)) if y < parent.bottom() => BESIDE_PARENT_COST,
                Some(_) | None => 0,
            };
            // A row's target stays beside its row, even if that row is below the bottom of the room.
            let bottom_limit = if let Some((row, AnchorSide::BesideRow(_))) = anchor {
                row.bottom().max(self.room.height)
            } else {
                self.room.height
            };
            let overflow = (y + size.height).saturating_sub(bottom_limit);
            row_cost * y.abs_diff(ideal.y) + misleading + OVERFLOW_ROW_COST * overflow
        };
        let rows = ys.map(|y| Candidate { cost: cost_of_row(y), position: y }).collect();
        let columns = xs.into_iter().map(|x| Candidate { cost: x.abs_diff(ideal.x), position: x }).collect();
        // The last candidate row is below every other node, so there is always a free corner.
        cheapest_corner(rows, columns, reserved, &others).map(|corner| Area { corner, size }).unwrap_or_default()
    }
}
