//! Provides the geometry of a grid of character cells: positions, sizes, rectangles and the four headings.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub x: usize,
    pub y: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub corner: Cell,
    pub size: Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Up,
    Down,
    Left,
    Right,
}

impl Heading {
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    pub fn reversed(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// Returns this heading's bit, for storing a set of headings in one byte.
    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Cell {
    pub fn next(self, heading: Heading) -> Option<Self> {
        let Self { x, y } = self;
        Some(match heading {
            Heading::Up => Self { x, y: y.checked_sub(1)? },
            Heading::Down => Self { x, y: y + 1 },
            Heading::Left => Self { x: x.checked_sub(1)?, y },
            Heading::Right => Self { x: x + 1, y },
        })
    }

    /// Returns the heading that leads to `other`, if that cell is adjacent.
    pub fn towards(self, other: Self) -> Option<Heading> {
        Heading::ALL.into_iter().find(|&heading| self.next(heading) == Some(other))
    }
}

impl Area {
    pub fn right(self) -> usize {
        self.corner.x + self.size.width
    }

    pub fn bottom(self) -> usize {
        self.corner.y + self.size.height
    }

    pub fn contains(self, cell: Cell) -> bool {
        (self.corner.x..self.right()).contains(&cell.x) && (self.corner.y..self.bottom()).contains(&cell.y)
    }

    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (self.corner.y..self.bottom()).flat_map(move |y| (self.corner.x..self.right()).map(move |x| Cell { x, y }))
    }

    /// Tells whether the two areas are at least `gap` apart, either horizontally or vertically.
    pub fn is_clear_of(self, other: Self, gap: Size) -> bool {
        self.right() + gap.width <= other.corner.x
            || other.right() + gap.width <= self.corner.x
            || self.bottom() + gap.height <= other.corner.y
            || other.bottom() + gap.height <= self.corner.y
    }

    /// Returns the Manhattan distance from the area to a cell.
    pub fn distance_from(self, cell: Cell) -> usize {
        let apart = |at: usize, first: usize, past: usize| first.saturating_sub(at) + (at + 1).saturating_sub(past);
        apart(cell.x, self.corner.x, self.right()) + apart(cell.y, self.corner.y, self.bottom())
    }

    /// Lists the ports: the cells just outside the area's sides, at which an arrow can begin or end. Each comes with
    /// the heading that leads away from the area. A box has no ports at its corners.
    pub fn ports(self) -> impl Iterator<Item = (Cell, Heading)> {
        let Cell { x: left, y: top } = self.corner;
        let corners = usize::from(self.size.height > 2);
        let above_and_below = (left + 1..self.right().saturating_sub(1))
            .flat_map(move |x| [(Cell { x, y: top }, Heading::Up), (Cell { x, y: self.bottom() - 1 }, Heading::Down)]);
        let beside = (top + corners..self.bottom() - corners).flat_map(move |y| {
            [(Cell { x: left, y }, Heading::Left), (Cell { x: self.right() - 1, y }, Heading::Right)]
        });
        above_and_below.chain(beside).filter_map(|(inside, heading)| Some((inside.next(heading)?, heading)))
    }
}
