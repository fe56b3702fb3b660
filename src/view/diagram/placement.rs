//! Finds free ground for one node among those that are placed already.

use super::grid::{Area, Cell, Size};
use super::node_content::Outline;

/// Between two nodes, room for a few arrows.
pub const GAP_ACROSS: usize = 4;

/// A row or a column that a node's corner might have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub cost: usize,
    pub at: usize,
}

/// Of two that cost the same, the higher, and then the one further left.
pub fn cheapest_corner(
    mut rows: Vec<Place>,
    mut columns: Vec<Place>,
    claim: Size,
    others: &[Neighbour],
) -> Option<Cell> {
    for places in [&mut rows, &mut columns] {
        places.sort_unstable();
        places.dedup();
    }
    let mut best: Option<(usize, usize, usize)> = None;
    for row in rows {
        if best.is_some_and(|(least, ..)| least < row.cost) {
            break;
        }
        let level: Vec<_> = others.iter().filter(|other| other.is_level_with(row.at, claim.height)).collect();
        let is_free = |column: &&Place| {
            let area = Area { corner: Cell { x: column.at, y: row.at }, size: claim };
            level.iter().all(|other| other.leaves_room_for(area))
        };
        let found = columns.iter().find(is_free).map(|column| (row.cost + column.cost, row.at, column.at));
        best = best.into_iter().chain(found).min();
    }
    best.map(|(_, y, x)| Cell { x, y })
}

/// A node that is shown together with the one being placed.
pub struct Neighbour {
    pub area: Area,
    rows_between: usize,
    /// Whether the two may touch, if they are in one column. Anywhere else they could wall an arrow in.
    can_be_stacked: bool,
}

impl Neighbour {
    pub fn of(own: Outline, other: Outline, area: Area, between_boxes: usize) -> Self {
        let is_one_line = |outline| matches!(outline, Outline::Tag | Outline::Pill);
        Self {
            area,
            rows_between: if own == Outline::Box && other == Outline::Box { between_boxes } else { 1 },
            can_be_stacked: (is_one_line(own) && is_one_line(other))
                || (own == Outline::Circles && other == Outline::Circles),
        }
    }

    pub fn rows_below(&self) -> [usize; 2] {
        [if self.can_be_stacked { 0 } else { self.rows_between }, self.rows_between]
            .map(|rows| self.area.bottom() + rows)
    }

    fn is_level_with(&self, y: usize, height: usize) -> bool {
        y < self.area.bottom() + self.rows_between && self.area.corner.y < y + height + self.rows_between
    }

    fn leaves_room_for(&self, area: Area) -> bool {
        let is_stacked = self.can_be_stacked && area.corner.x == self.area.corner.x;
        area.is_clear_of(self.area, Size { width: GAP_ACROSS, height: if is_stacked { 0 } else { self.rows_between } })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOX: Size = Size { width: 10, height: 3 };

    fn beside_a_box_at_the_origin(cost_of_going_down: usize) -> Option<Cell> {
        let places = |at, cost| vec![Place { cost, at }, Place { cost: 0, at: 0 }];
        let placed = Neighbour::of(Outline::Box, Outline::Box, Area { corner: Cell { x: 0, y: 0 }, size: BOX }, 1);
        cheapest_corner(places(4, cost_of_going_down), places(14, 14), BOX, &[placed])
    }

    #[test]
    fn a_dearer_row_wins_where_the_cheapest_is_free_only_far_along() {
        assert_eq!(beside_a_box_at_the_origin(13), Some(Cell { x: 0, y: 4 }));
    }

    #[test]
    fn of_two_corners_that_cost_the_same_the_higher_wins() {
        assert_eq!(beside_a_box_at_the_origin(14), Some(Cell { x: 14, y: 0 }));
    }
}
