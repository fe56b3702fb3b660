//! Finds the cheapest free position for one node of a diagram, among the nodes that are already placed.

use super::grid::{Area, Cell, Size};
use super::node_content::NodeOutline;

/// The number of columns between two nodes, which is enough for a few arrows.
pub const HORIZONTAL_GAP: usize = 4;

/// A row or a column in which a node's top left corner could go, and the cost of choosing it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub cost: usize,
    pub position: usize,
}

/// Finds the cheapest corner at which `reserved` is free. Ties go to the higher corner, and then to the leftmost.
pub fn cheapest_corner(
    mut rows: Vec<Candidate>,
    mut columns: Vec<Candidate>,
    reserved: Size,
    others: &[Neighbour],
) -> Option<Cell> {
    for candidates in [&mut rows, &mut columns] {
        candidates.sort_unstable();
        candidates.dedup();
    }
    let mut best: Option<(usize, usize, usize)> = None;
    for row in rows {
        if best.is_some_and(|(least, ..)| least < row.cost) {
            break;
        }
        let nearby: Vec<_> = others.iter().filter(|other| other.is_near_rows(row.position, reserved.height)).collect();
        let is_free = |column: &&Candidate| {
            let area = Area { corner: Cell { x: column.position, y: row.position }, size: reserved };
            nearby.iter().all(|other| other.leaves_room_for(area))
        };
        let found = columns.iter().find(is_free).map(|column| (row.cost + column.cost, row.position, column.position));
        best = best.into_iter().chain(found).min();
    }
    best.map(|(_, y, x)| Cell { x, y })
}

/// A placed node that is shown at the same time as the node being placed.
pub struct Neighbour {
    pub area: Area,
    rows_between: usize,
    /// Whether the two nodes may touch if their left edges line up. Touching anywhere else could block an arrow.
    can_be_stacked: bool,
}

impl Neighbour {
    pub fn new(own: NodeOutline, other: NodeOutline, area: Area, between_boxes: usize) -> Self {
        let is_one_line = |outline| matches!(outline, NodeOutline::Tag | NodeOutline::Pill);
        Self {
            area,
            rows_between: if own == NodeOutline::Box && other == NodeOutline::Box { between_boxes } else { 1 },
            can_be_stacked: (is_one_line(own) && is_one_line(other))
                || (own == NodeOutline::Circles && other == NodeOutline::Circles),
        }
    }

    pub fn candidate_rows_below(&self) -> [usize; 2] {
        [if self.can_be_stacked { 0 } else { self.rows_between }, self.rows_between]
            .map(|rows| self.area.bottom() + rows)
    }

    fn is_near_rows(&self, y: usize, height: usize) -> bool {
        y < self.area.bottom() + self.rows_between && self.area.corner.y < y + height + self.rows_between
    }

    fn leaves_room_for(&self, area: Area) -> bool {
        let is_stacked = self.can_be_stacked && area.corner.x == self.area.corner.x;
        area.is_clear_of(
            self.area,
            Size { width: HORIZONTAL_GAP, height: if is_stacked { 0 } else { self.rows_between } },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOX: Size = Size { width: 10, height: 3 };

    fn beside_a_box_at_the_origin(cost_of_going_down: usize) -> Option<Cell> {
        let candidates = |position, cost| vec![Candidate { cost, position }, Candidate { cost: 0, position: 0 }];
        let placed =
            Neighbour::new(NodeOutline::Box, NodeOutline::Box, Area { corner: Cell { x: 0, y: 0 }, size: BOX }, 1);
        cheapest_corner(candidates(4, cost_of_going_down), candidates(14, 14), BOX, &[placed])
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
