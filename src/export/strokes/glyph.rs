//! Describes the shape of each glyph that is drawn as a path: the box-drawing characters, bars and arrowheads.

#[derive(Clone, Copy, PartialEq)]
pub enum Glyph {
    Horizontal(Weight),
    Vertical(Weight),
    /// A square corner, with the directions of its horizontal arm and its vertical arm.
    Corner(Weight, AxisDirection, AxisDirection),
    /// A rounded corner, with the directions of its horizontal arm and its vertical arm.
    Bend(AxisDirection, AxisDirection),
    /// A vertical line with an arm on one side, or on both sides if there is no direction.
    Branch(Weight, Option<AxisDirection>),
    /// A horizontal line with a vertical arm.
    Tee(Weight, AxisDirection),
    Bar {
        eighths: i32,
    },
    HorizontalArrowhead(AxisDirection),
    /// An arrowhead, with its direction and, if its line enters from the left or the right, that side.
    VerticalArrowhead(AxisDirection, Option<AxisDirection>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    Light,
    Heavy,
    Double,
    Dashed,
}

/// A direction along either axis. Left and up are `Back`.
#[derive(Clone, Copy, PartialEq)]
pub enum AxisDirection {
    Back = -1,
    Forward = 1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edges {
    /// Every edge is horizontal or vertical, so the shape looks better without anti-aliasing.
    Square,
    Smooth,
}

impl AxisDirection {
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Back } else { Self::Forward }
    }
}

impl Glyph {
    pub fn from_cell(cell: &str) -> Option<Self> {
        use AxisDirection::{Back, Forward};
        use Weight::{Dashed, Double, Heavy, Light};
        Some(match cell.parse().ok()? {
            '─' => Self::Horizontal(Light),
            '━' => Self::Horizontal(Heavy),
            '═' => Self::Horizontal(Double),
            '┄' => Self::Horizontal(Dashed),
            '│' => Self::Vertical(Light),
            '┃' => Self::Vertical(Heavy),
            '║' => Self::Vertical(Double),
            '┆' => Self::Vertical(Dashed),
            '┌' => Self::Corner(Light, Forward, Forward),
            '┐' => Self::Corner(Light, Back, Forward),
            '└' => Self::Corner(Light, Forward, Back),
            '┘' => Self::Corner(Light, Back, Back),
            '┏' => Self::Corner(Heavy, Forward, Forward),
            '┓' => Self::Corner(Heavy, Back, Forward),
            '┗' => Self::Corner(Heavy, Forward, Back),
            '┛' => Self::Corner(Heavy, Back, Back),
            '╔' => Self::Corner(Double, Forward, Forward),
            '╗' => Self::Corner(Double, Back, Forward),
            '╚' => Self::Corner(Double, Forward, Back),
            '╝' => Self::Corner(Double, Back, Back),
            '╭' => Self::Bend(Forward, Forward),
            '╮' => Self::Bend(Back, Forward),
            '╰' => Self::Bend(Forward, Back),
            '╯' => Self::Bend(Back, Back),
            '├' => Self::Branch(Light, Some(Forward)),
            '┤' => Self::Branch(Light, Some(Back)),
            '┼' => Self::Branch(Light, None),
            '┣' => Self::Branch(Heavy, Some(Forward)),
            '┫' => Self::Branch(Heavy, Some(Back)),
            '╋' => Self::Branch(Heavy, None),
            '╫' => Self::Branch(Double, None),
            '┬' => Self::Tee(Light, Forward),
            '┴' => Self::Tee(Light, Back),
            '┳' => Self::Tee(Heavy, Forward),
            '┻' => Self::Tee(Heavy, Back),
            bar @ '▁'..='█' => Self::Bar { eighths: bar as i32 - '▁' as i32 + 1 },
            '◀' => Self::HorizontalArrowhead(Back),
            '▶' => Self::HorizontalArrowhead(Forward),
            '▲' => Self::VerticalArrowhead(Back, None),
            '▼' => Self::VerticalArrowhead(Forward, None),
            _ => return None,
        })
    }

    /// Tells whether several of this glyph in a row can be drawn as one long shape.
    pub fn merges_with_repeats(self) -> bool {
        matches!(self, Self::Horizontal(Weight::Light | Weight::Heavy | Weight::Double) | Self::Bar { .. })
    }

    /// Tells whether one of the glyph's lines reaches this side of its cell.
    pub fn reaches(self, side: AxisDirection) -> bool {
        match self {
            Self::Horizontal(_) | Self::Tee(..) | Self::Branch(_, None) => true,
            Self::Corner(_, direction, _) | Self::Bend(direction, _) | Self::Branch(_, Some(direction)) => {
                direction == side
            }
            Self::Vertical(_) | Self::Bar { .. } | Self::HorizontalArrowhead(_) | Self::VerticalArrowhead(..) => false,
        }
    }

    pub fn edges(self) -> Edges {
        let is_slanted = matches!(self, Self::Bend(..) | Self::HorizontalArrowhead(_) | Self::VerticalArrowhead(..));
        if is_slanted { Edges::Smooth } else { Edges::Square }
    }
}
