//! Gives each node one place for as long as it lives, so that boxes hold still as the run goes on.
//!
//! A layout crate sees one graph at a time, and would move every box whenever one came or went. Here a stretch of the
//! run is looked through first, and two nodes share ground only if they are never shown together.

use std::ops::Range;

use foldhash::HashMap;

use super::graph::{Graph, Id, Kind};
use super::grid::{Area, Cell, Size};
use super::node_content::{NodeContent, Outline, TextFormat};
use super::placement::{GAP_ACROSS, Neighbour, Place, cheapest_corner};

/// Arrows may have to go round the outermost nodes.
pub(super) const MARGIN: usize = 1;

const NARROWEST_CLOSURE: usize = 26;

/// A cost that no lack of room makes worth paying.
const MISLEADING: usize = 1_000_000;

/// When each node is shown, and how large it gets.
#[derive(Default)]
pub struct Lifetimes {
    all: Vec<Lifetime>,
    /// Those of the last graph seen.
    open: HashMap<Id, usize>,
    unseen_from: u64,
}

#[derive(Clone)]
struct Lifetime {
    id: Id,
    steps: Range<u64>,
    size: Size,
    outline: Outline,
    anchor: Option<Anchor>,
}

/// Where a node would best be, by another tenancy.
#[derive(Clone, Copy)]
struct Anchor {
    tenancy: usize,
    side: Side,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Under,
    /// To the right of the row that points to it.
    AtRow(usize),
    Near,
}

#[derive(Clone)]
pub struct StableLayout {
    tenancies: Vec<Lifetime>,
    areas: Vec<Option<Area>>,
    pub(super) room: Size,
    /// Rows between two boxes.
    gap: usize,
}

impl Lifetimes {
    /// Graphs are shown to it in order, but not all need be. What is new may have come since the last.
    pub fn see(&mut self, step: u64, graph: &Graph, dress: TextFormat) {
        let before = std::mem::take(&mut self.open);
        let mut faces: Vec<_> = graph.nodes.iter().map(|node| (node, NodeContent::of(node, graph, dress))).collect();
        faces.sort_by_key(|(node, _)| node.id);
        for (node, face) in &faces {
            let index = before.get(&node.id).copied().unwrap_or(self.all.len());
            if index == self.all.len() {
                let steps = self.unseen_from..u64::MAX;
                self.all.push(Lifetime {
                    id: node.id,
                    steps,
                    size: Size::default(),
                    outline: face.outline,
                    anchor: None,
                });
            }
            let (size, wanted) = (&mut self.all[index].size, face.size());
            *size = Size { width: size.width.max(wanted.width), height: size.height.max(wanted.height) };
            self.open.insert(node.id, index);
        }
        for (_, &index) in before.iter().filter(|(id, _)| !self.open.contains_key(id)) {
            self.all[index].steps.end = step;
        }
        for (node, face) in &faces {
            let rows = face.lines.iter().zip(face.outline.inset().height..);
            for (to, row) in rows.filter_map(|(line, row)| Some((line.to?, row))) {
                self.anchor(to, node.id, Side::AtRow(row));
            }
            for &held in node.entries.iter().flat_map(|entry| &entry.holds) {
                self.anchor(held, node.id, Side::AtRow(0));
            }
            match (node.id.kind, node.link) {
                (Kind::Environment, Some(parent)) => self.anchor(node.id, parent, Side::Under),
                // An environment that only its closure has stands with it.
                (Kind::Closure, Some(env)) if env.part > 0 => self.anchor(env, node.id, Side::Under),
                (Kind::Closure, Some(env)) => self.anchor(node.id, env, Side::Near),
                (Kind::Location, _) | (_, None) => {}
            }
        }
        self.unseen_from = step + 1;
    }

    fn anchor(&mut self, node: Id, to: Id, side: Side) {
        let (Some(&own), Some(&tenancy)) = (self.open.get(&node), self.open.get(&to)) else { return };
        let anchor = &mut self.all[own].anchor;
        if anchor.is_none_or(|anchor| anchor.side == Side::Near && side != Side::Near) {
            *anchor = Some(Anchor { tenancy, side });
        }
    }
}

impl StableLayout {
    /// The height that it has with each box under the one that it extends, and the least that it can have.
    pub fn heights(tenancies: &Lifetimes, width: usize) -> (usize, usize) {
        let height = |height| Self::laid_out(tenancies, Size { width, height }, 1).height();
        (height(usize::MAX), height(0))
    }

    /// As airy as fits the room. One that must scroll anyway is not squeezed, since that tangles its arrows, unless
    /// squeezing halves it.
    pub fn new(tenancies: &Lifetimes, room: Size) -> Self {
        let within = |height, gap| Self::laid_out(tenancies, Size { height, ..room }, gap);
        let mut tried = [2, 1].into_iter().map(|gap| within(room.height, gap));
        tried.find(|atlas| atlas.height() <= room.height).unwrap_or_else(|| {
            let (natural, lowest) = (within(usize::MAX, 1), within(0, 1));
            if lowest.height() <= room.height.max(natural.height() / 2) { lowest } else { natural }
        })
    }

    pub fn height(&self) -> usize {
        self.areas.iter().flatten().map(|area| area.bottom()).max().unwrap_or(0)
    }

    fn laid_out(tenancies: &Lifetimes, room: Size, gap: usize) -> Self {
        let mut atlas = Self { tenancies: tenancies.all.clone(), areas: vec![None; tenancies.all.len()], room, gap };
        atlas.settle_all();
        atlas
    }

    /// The area of each of a graph's nodes. One that the atlas has not seen gets whatever is free at that step.
    pub(super) fn areas_at(&self, step: u64, graph: &Graph, dress: TextFormat) -> Vec<Area> {
        let mut known = HashMap::default();
        for (tenancy, area) in self.tenancies.iter().zip(&self.areas).filter(|(it, _)| it.steps.contains(&step)) {
            known.extend(area.map(|area| (tenancy.id, area)));
        }
        if graph.nodes.iter().any(|node| !known.contains_key(&node.id)) {
            let mut now = Lifetimes::default();
            now.see(0, graph, dress);
            let areas = now.all.iter().map(|tenancy| known.get(&tenancy.id).copied()).collect();
            let mut atlas = Self { tenancies: now.all, areas, room: self.room, gap: self.gap };
            atlas.settle_all();
            known.extend(atlas.tenancies.iter().zip(atlas.areas).filter_map(|(it, area)| Some((it.id, area?))));
        }
        graph.nodes.iter().map(|node| known.get(&node.id).copied().unwrap_or_default()).collect()
    }

    /// A node is placed after its anchor, and what its rows point to is placed next, while that ground is free.
    fn settle_all(&mut self) {
        let mut satellites = vec![Vec::new(); self.tenancies.len()];
        for (index, tenancy) in self.tenancies.iter().enumerate() {
            if let Some(Anchor { tenancy, side: Side::AtRow(row) }) = tenancy.anchor {
                satellites[tenancy].push((row, index));
            }
        }
        let mut is_begun = vec![false; self.tenancies.len()];
        let mut waiting: Vec<_> = (0..self.tenancies.len()).rev().collect();
        // The environments are the frame of the picture, so they choose first.
        waiting.sort_by_key(|&index| self.tenancies[index].id.kind == Kind::Environment);
        while let Some(index) = waiting.pop() {
            let anchor = self.tenancies[index].anchor.map(|anchor| anchor.tenancy);
            if !std::mem::replace(&mut is_begun[index], true) && anchor.is_some_and(|anchor| !is_begun[anchor]) {
                waiting.push(index);
                waiting.extend(anchor);
            } else if self.areas[index].is_none() {
                self.areas[index] = Some(self.best_area(index, &satellites));
                satellites[index].sort_unstable();
                waiting.extend(satellites[index].iter().rev().map(|(_, satellite)| satellite));
            }
        }
    }

    /// The width to keep free for what a node's rows point to.
    fn room_beside(&self, index: usize, satellites: &[Vec<(usize, usize)>]) -> usize {
        let unplaced = satellites[index].iter().filter(|(_, satellite)| self.areas[*satellite].is_none());
        unplaced.map(|&(_, satellite)| GAP_ACROSS + self.tenancies[satellite].size.width).max().unwrap_or(0)
    }

    fn best_area(&self, index: usize, satellites: &[Vec<(usize, usize)>]) -> Area {
        let own = &self.tenancies[index];
        let is_neighbour = |other: &Lifetime| other.steps.start < own.steps.end && own.steps.start < other.steps.end;
        let others = self.tenancies.iter().zip(&self.areas).filter(|(other, _)| is_neighbour(other));
        let neighbour = |(other, area): (&Lifetime, &Option<Area>)| {
            Some(Neighbour::of(own.outline, other.outline, (*area)?, self.gap))
        };
        let others: Vec<_> = others.filter_map(neighbour).collect();

        let anchor = own.anchor.and_then(|anchor| Some((self.areas[anchor.tenancy]?, anchor.side)));
        let ideal = match anchor {
            None => Cell { x: MARGIN, y: 0 },
            Some((area, Side::Under)) => Cell { x: area.corner.x, y: area.bottom() + self.gap },
            Some((area, Side::AtRow(row))) => Cell { x: area.right() + GAP_ACROSS, y: area.corner.y + row },
            Some((area, Side::Near)) => Cell { x: area.right() + GAP_ACROSS, y: area.corner.y + 1 },
        };
        // A closure loses the end of its code rather than its place beside its name.
        let beside = self.room.width.saturating_sub(ideal.x + 2 * MARGIN);
        let can_be_clipped = own.id.kind == Kind::Closure && beside >= NARROWEST_CLOSURE;
        let widest = if can_be_clipped { beside } else { self.room.width.saturating_sub(3 * MARGIN) };
        let size = Size { width: own.size.width.min(widest).max(8), ..own.size };
        let claim = Size {
            width: (size.width + self.room_beside(index, satellites))
                .min(self.room.width.saturating_sub(2 * MARGIN))
                .max(size.width),
            ..size
        };
        let mut xs: Vec<_> = others.iter().map(|other| other.area.right() + GAP_ACROSS).chain([ideal.x]).collect();
        xs.retain(|x| x + claim.width + MARGIN <= self.room.width);
        xs.push(MARGIN);
        let ys = others.iter().flat_map(Neighbour::rows_below).chain([0, ideal.y]);
        let is_anchor_flanked = own.anchor.is_some_and(|anchor| !satellites[anchor.tenancy].is_empty());
        // Environments that extend the same one are best side by side.
        let row_cost = if matches!(anchor, Some((_, Side::Under))) { 14 } else { 6 };
        let cost_of_row = |y: usize| {
            let misleading = match anchor {
                // Arrows would have to go up where they should go down, or round what stands beside the parent.
                Some((parent, Side::Under)) if y < parent.corner.y => MISLEADING,
                Some((parent, Side::Under)) if y < parent.bottom() && is_anchor_flanked => MISLEADING,
                Some((parent, Side::Under)) if y < parent.bottom() => 90,
                Some(_) | None => 0,
            };
            // What a row points to stays with it, wherever that is.
            let floor = if let Some((row, Side::AtRow(_))) = anchor {
                row.bottom().max(self.room.height)
            } else {
                self.room.height
            };
            row_cost * y.abs_diff(ideal.y) + misleading + 100 * (y + size.height).saturating_sub(floor)
        };
        let rows = ys.map(|y| Place { cost: cost_of_row(y), at: y }).collect();
        let columns = xs.into_iter().map(|x| Place { cost: x.abs_diff(ideal.x), at: x }).collect();
        // The last row of candidates is below everything, so one is always free.
        cheapest_corner(rows, columns, claim, &others).map(|corner| Area { corner, size }).unwrap_or_default()
    }
}
