//! What each box-drawing character is a picture of.

#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    Level(Weight),
    Upright(Weight),
    /// With the ways that its arms go.
    Corner(Weight, Way, Way),
    Bend(Way, Way),
    /// An upright line, and one arm or two.
    Branch(Weight, Option<Way>),
    /// A level line, and an arm.
    Tee(Weight, Way),
    Bar {
        eighths: i32,
    },
    LevelHead(Way),
    /// With the side that its line comes from, if that is not from behind.
    UprightHead(Way, Option<Way>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    Light,
    Heavy,
    Double,
    Dashed,
}

/// Along an axis: left and up are `Back`.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Back = -1,
    On = 1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edges {
    /// All level or upright, and so better not smoothed.
    Square,
    Smooth,
}

impl Way {
    pub fn reversed(self) -> Self {
        if self == Self::On { Self::Back } else { Self::On }
    }
}

impl Figure {
    pub fn of(cell: &str) -> Option<Self> {
        use Way::{Back, On};
        use Weight::{Dashed, Double, Heavy, Light};
        Some(match cell.parse().ok()? {
            '─' => Self::Level(Light),
            '━' => Self::Level(Heavy),
            '═' => Self::Level(Double),
            '┄' => Self::Level(Dashed),
            '│' => Self::Upright(Light),
            '┃' => Self::Upright(Heavy),
            '║' => Self::Upright(Double),
            '┆' => Self::Upright(Dashed),
            '┌' => Self::Corner(Light, On, On),
            '┐' => Self::Corner(Light, Back, On),
            '└' => Self::Corner(Light, On, Back),
            '┘' => Self::Corner(Light, Back, Back),
            '┏' => Self::Corner(Heavy, On, On),
            '┓' => Self::Corner(Heavy, Back, On),
            '┗' => Self::Corner(Heavy, On, Back),
            '┛' => Self::Corner(Heavy, Back, Back),
            '╔' => Self::Corner(Double, On, On),
            '╗' => Self::Corner(Double, Back, On),
            '╚' => Self::Corner(Double, On, Back),
            '╝' => Self::Corner(Double, Back, Back),
            '╭' => Self::Bend(On, On),
            '╮' => Self::Bend(Back, On),
            '╰' => Self::Bend(On, Back),
            '╯' => Self::Bend(Back, Back),
            '├' => Self::Branch(Light, Some(On)),
            '┤' => Self::Branch(Light, Some(Back)),
            '┼' => Self::Branch(Light, None),
            '┣' => Self::Branch(Heavy, Some(On)),
            '┫' => Self::Branch(Heavy, Some(Back)),
            '╋' => Self::Branch(Heavy, None),
            '╫' => Self::Branch(Double, None),
            '┬' => Self::Tee(Light, On),
            '┴' => Self::Tee(Light, Back),
            '┳' => Self::Tee(Heavy, On),
            '┻' => Self::Tee(Heavy, Back),
            bar @ '▁'..='█' => Self::Bar { eighths: bar as i32 - '▁' as i32 + 1 },
            '◀' => Self::LevelHead(Back),
            '▶' => Self::LevelHead(On),
            '▲' => Self::UprightHead(Back, None),
            '▼' => Self::UprightHead(On, None),
            _ => return None,
        })
    }

    /// Whether several in a row are one long one.
    pub fn stretches(self) -> bool {
        matches!(self, Self::Level(Weight::Light | Weight::Heavy | Weight::Double) | Self::Bar { .. })
    }

    /// Whether a line of it runs to this side of its cell.
    pub fn reaches(self, side: Way) -> bool {
        match self {
            Self::Level(_) | Self::Tee(..) | Self::Branch(_, None) => true,
            Self::Corner(_, way, _) | Self::Bend(way, _) | Self::Branch(_, Some(way)) => way == side,
            Self::Upright(_) | Self::Bar { .. } | Self::LevelHead(_) | Self::UprightHead(..) => false,
        }
    }

    pub fn edges(self) -> Edges {
        let is_slanted = matches!(self, Self::Bend(..) | Self::LevelHead(_) | Self::UprightHead(..));
        if is_slanted { Edges::Smooth } else { Edges::Square }
    }
}
