//! Divides an area among the panes so that as little as possible is hidden. A [`Tile`] says which panes go beside or
//! above which. Dynamic programming finds the cuts in each tile with the lowest total loss (see `size_hint.rs`).
//! Neighbours share a border, so a pane is counted with its left and top borders only, and sizes simply add up.

use std::collections::BTreeSet;

use ratatui::layout::Rect;

use super::size_hint::SizeHint;
use crate::tui::draw::inner_size;
use crate::view::{PaneKey, Tile};

/// An area larger than these limits is planned at this size, and the plan is then stretched.
const MAX_COLUMNS: usize = 160;
const MAX_ROWS: usize = 56;
/// The minimum size of a pane, counting its left and top borders.
const MIN_COLUMNS: usize = 10;
const MIN_ROWS: usize = 2;
/// How much lower a tile's loss must be than that of the tile listed before it, for it to be chosen.
const LATER_TILE_PENALTY: f32 = 0.06;
/// Vertical borders this close together are aligned, if that adds at most [`MAX_ALIGNMENT_LOSS`] to the loss.
const MAX_ALIGNMENT_DISTANCE: u16 = 20;
const MAX_ALIGNMENT_LOSS: f32 = 0.05;

#[derive(Default)]
pub struct Plan {
    /// The area of each pane that is shown, including its border.
    pub areas: Vec<(PaneKey, Rect)>,
    /// The index of the tile that the plan follows.
    pub tile_index: usize,
}

/// The lowest loss, and the cut that achieves it, for each size that one part of a tile might be given.
struct LossTable {
    division: Division,
    /// The entries, indexed by columns and then by rows.
    best: Vec<Vec<BestCut>>,
}

/// The smallest size that a part can be given. Its table is not filled in for smaller sizes.
#[derive(Clone, Copy)]
struct MinSize {
    columns: usize,
    rows: usize,
}

enum Division {
    Pane(PaneKey),
    Across(Box<[LossTable; 2]>),
    Down(Box<[LossTable; 2]>),
}

#[derive(Clone, Copy)]
struct BestCut {
    loss: f32,
    cut: usize,
}

const IMPOSSIBLE: BestCut = BestCut { loss: f32::INFINITY, cut: 0 };

impl Plan {
    pub fn new(tiles: &[Tile], size_hints: &[SizeHint], area: Rect) -> Self {
        let mut shown: Vec<_> = size_hints.iter().collect();
        let plan = Self::best(tiles, &shown, area);
        let plan = match plan {
            Some(plan) if size_hints.iter().all(|hint| plan.satisfies(hint)) => return plan,
            cramped => cramped,
        };
        // Panes that are always empty are dropped first, so that none takes space while another hides rows.
        shown.retain(|hint| !hint.is_blank);
        let mut plan = plan.filter(|_| shown.len() == size_hints.len()).or_else(|| Self::best(tiles, &shown, area));
        while plan.is_none()
            && let Some(least) = (0..shown.len()).rev().min_by_key(|&index| shown[index].priority)
        {
            shown.remove(least);
            plan = Self::best(tiles, &shown, area);
        }
        plan.unwrap_or_default()
    }

    pub fn area_of(&self, key: PaneKey) -> Option<Rect> {
        self.areas.iter().find(|(placed, _)| *placed == key).map(|(_, area)| *area)
    }

    /// Returns whether the hint's pane is shown in full in every state that was measured.
    pub fn satisfies(&self, hint: &SizeHint) -> bool {
        self.area_of(hint.key).is_some_and(|area| hint.fits_in(inner_size(area).0, inner_size(area).1))
    }

    fn best(tiles: &[Tile], size_hints: &[&SizeHint], area: Rect) -> Option<Self> {
        let columns = usize::from(area.width.saturating_sub(1)).min(MAX_COLUMNS);
        let rows = usize::from(area.height.saturating_sub(1)).min(MAX_ROWS);
        let leaves: Vec<_> = size_hints.iter().map(|hint| (hint.key, losses(hint, columns, rows))).collect();
        let table =
            |(index, tile_index)| Some((index, LossTable::for_tile(tile_index, &leaves, MinSize { columns, rows })?));
        let tables = tiles.iter().enumerate().filter_map(table);
        let losses = tables
            .map(|(index, table)| (table.best[columns][rows].loss + LATER_TILE_PENALTY * index as f32, index, table));
        let (_, tile_index, table) = losses.filter(|(loss, ..)| loss.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mut areas = Vec::new();
        table.assign_areas((columns, rows), area, &mut areas);
        Some(Self { areas: align_borders(areas, size_hints), tile_index })
    }
}

/// Moves each vertical border onto a nearby one, where that adds almost nothing to the loss.
fn align_borders(mut areas: Vec<(PaneKey, Rect)>, size_hints: &[&SizeHint]) -> Vec<(PaneKey, Rect)> {
    let loss = |areas: &[(PaneKey, Rect)]| -> f32 {
        let pane_loss = |hint: &&SizeHint| match areas.iter().find(|(key, _)| *key == hint.key) {
            Some((_, area)) if is_wide_enough(hint, usize::from(area.width.saturating_sub(1))) => {
                hint.loss(inner_size(*area).0, inner_size(*area).1)
            }
            Some(_) | None => f32::INFINITY,
        };
        size_hints.iter().map(pane_loss).sum()
    };
    loop {
        let left_edge = areas.iter().map(|(_, area)| area.x).min();
        let borders: BTreeSet<_> = areas.iter().map(|(_, area)| area.x).filter(|x| Some(*x) != left_edge).collect();
        let moves = borders.iter().flat_map(|&from| borders.iter().map(move |&to| (from, to)));
        let near = moves.filter(|&(from, to)| (1..=MAX_ALIGNMENT_DISTANCE).contains(&from.abs_diff(to)));
        let moved = near.map(|(from, to)| with_border_moved(&areas, from, to)).map(|moved| (loss(&moved), moved));
        match moved.min_by(|a, b| a.0.total_cmp(&b.0)) {
            // A pane that is too narrow has an infinite loss, and two infinite losses cannot be compared.
            Some((least, moved)) if least.is_finite() && least <= loss(&areas) + MAX_ALIGNMENT_LOSS => areas = moved,
            Some(_) | None => return areas,
        }
    }
}

fn with_border_moved(areas: &[(PaneKey, Rect)], from: u16, to: u16) -> Vec<(PaneKey, Rect)> {
    let moved = |x: u16| if x == from { to } else { x };
    let resized = |&(key, area): &(PaneKey, Rect)| {
        let left = moved(area.x);
        let right = moved(area.right() - 1);
        (key, Rect { x: left, width: (right + 1).saturating_sub(left), ..area })
    };
    areas.iter().map(resized).collect()
}

/// `columns` counts the pane's left border.
fn is_wide_enough(hint: &SizeHint, columns: usize) -> bool {
    columns >= MIN_COLUMNS && columns > hint.min_width()
}

fn losses(hint: &SizeHint, columns: usize, rows: usize) -> Vec<Vec<BestCut>> {
    let at_width = |columns: usize| {
        let mut entries = vec![IMPOSSIBLE; rows + 1];
        if is_wide_enough(hint, columns) {
            let losses = hint.losses(columns - 1, rows);
            for rows in MIN_ROWS..=rows {
                entries[rows].loss = losses[rows - 1];
            }
        }
        entries
    };
    (0..=columns).map(at_width).collect()
}

impl LossTable {
    /// Builds the table for those panes of `tile` that are in `leaves`. Returns `None` if there are none.
    fn for_tile(tile: &Tile, leaves: &[(PaneKey, Vec<Vec<BestCut>>)], least: MinSize) -> Option<Self> {
        let (parts, part_minimum, join): (_, _, fn(Self, Self, MinSize) -> Self) = match tile {
            Tile::Pane(key) => {
                let (_, best) = leaves.iter().find(|(leaf, _)| leaf == key)?;
                return Some(Self { division: Division::Pane(*key), best: best.clone() });
            }
            Tile::Across(parts) => (parts, MinSize { columns: 0, ..least }, Self::beside),
            Tile::Down(parts) => (parts, MinSize { rows: 0, ..least }, Self::above),
        };
        let mut tables: Vec<_> = parts.iter().filter_map(|part| Self::for_tile(part, leaves, part_minimum)).collect();
        let last = tables.pop()?;
        Some(match tables.into_iter().reduce(|first, second| join(first, second, part_minimum)) {
            Some(others) => join(others, last, least),
            None => last,
        })
    }

    fn beside(self, right: Self, least: MinSize) -> Self {
        let mut best = vec![vec![IMPOSSIBLE; self.best[0].len()]; self.best.len()];
        for (columns, entries) in best.iter_mut().enumerate().skip(least.columns) {
            for cut in MIN_COLUMNS..=columns.saturating_sub(MIN_COLUMNS) {
                let halves = self.best[cut][least.rows..].iter().zip(&right.best[columns - cut][least.rows..]);
                for (entry, (left, right)) in entries[least.rows..].iter_mut().zip(halves) {
                    entry.keep_if_better(left.loss + right.loss, cut);
                }
            }
        }
        Self { division: Division::Across(Box::new([self, right])), best }
    }

    fn above(self, lower: Self, least: MinSize) -> Self {
        let mut best = vec![vec![IMPOSSIBLE; self.best[0].len()]; self.best.len()];
        let widths = best.iter_mut().zip(&self.best).zip(&lower.best).skip(least.columns.max(MIN_COLUMNS));
        for ((entries, upper), lower) in widths {
            for (cut, upper) in upper.iter().enumerate().filter(|(_, upper)| upper.loss.is_finite()) {
                let rows = least.rows.max(cut);
                for (entry, lower) in entries[rows..].iter_mut().zip(&lower[rows - cut..]) {
                    entry.keep_if_better(upper.loss + lower.loss, cut);
                }
            }
        }
        Self { division: Division::Down(Box::new([self, lower])), best }
    }

    /// Divides `area` among the panes, by the best cuts for `size`. `area` is at least as large as `size`, not counting
    /// its right and bottom borders.
    fn assign_areas(&self, size: (usize, usize), area: Rect, areas: &mut Vec<(PaneKey, Rect)>) {
        let (columns, rows) = size;
        let cut = self.best[columns][rows].cut;
        let stretched = |length: u16, planned: usize| (cut * usize::from(length - 1) / planned) as u16;
        match &self.division {
            Division::Pane(key) => areas.push((*key, area)),
            Division::Across(parts) => {
                let at = stretched(area.width, columns);
                parts[0].assign_areas((cut, rows), Rect { width: at + 1, ..area }, areas);
                parts[1].assign_areas(
                    (columns - cut, rows),
                    Rect { x: area.x + at, width: area.width - at, ..area },
                    areas,
                );
            }
            Division::Down(parts) => {
                let at = stretched(area.height, rows);
                parts[0].assign_areas((columns, cut), Rect { height: at + 1, ..area }, areas);
                parts[1].assign_areas(
                    (columns, rows - cut),
                    Rect { y: area.y + at, height: area.height - at, ..area },
                    areas,
                );
            }
        }
    }
}

impl BestCut {
    #[inline]
    fn keep_if_better(&mut self, loss: f32, cut: usize) {
        if loss < self.loss {
            *self = Self { loss, cut };
        }
    }
}
