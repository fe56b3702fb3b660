//! Lines, bars and arrowheads as SVG paths, since few fonts make them meet. All lengths are whole pixels of the device.

use std::fmt::Write;

use mapsto::hosting::Line;
use serde::Serialize;

use crate::look::Look;

/// The size of a cell, and the weight of a light line.
#[derive(Clone, Copy, Default)]
pub struct Metrics {
    pub width: i32,
    pub height: i32,
    pub line: i32,
}

/// All of a row's strokes that are painted alike.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Path {
    /// Names from the style sheet.
    classes: String,
    outline: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Figure {
    Level(Weight),
    Upright(Weight),
    /// With the ways that its arms go.
    Corner(Weight, Way, Way),
    Bend(Way, Way),
    /// An upright line, and one arm or two.
    Branch(Weight, Option<Way>),
    /// A level line, and an arm.
    Tee(Way),
    Bar {
        eighths: i32,
    },
    LevelHead(Way),
    UprightHead(Way),
}

#[derive(Clone, Copy, PartialEq)]
enum Weight {
    Light,
    Heavy,
    Double,
    Dashed,
}

/// Along an axis: left and up are `Back`.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Back = -1,
    On = 1,
}

pub fn is_drawn(cell: &str) -> bool {
    Figure::of(cell).is_some()
}

pub fn paths(line: &Line, row: usize, look: Look, metrics: Metrics) -> Vec<Path> {
    let (mut stretches, mut column) = (Vec::new(), 0);
    for (cell, width, style) in line.cells() {
        if let Some(figure) = Figure::of(cell) {
            match stretches.last_mut() {
                Some((last, own, _, end)) if (*last, *own, *end) == (figure, style, column) && figure.stretches() => {
                    *end += 1;
                }
                _ => stretches.push((figure, style, column, column + 1)),
            }
        }
        column += width as i32;
    }
    let mut paths: Vec<Path> = Vec::new();
    for (figure, style, start, end) in stretches {
        let paint = look.theme.paint(style);
        let ink = if paint.reverse { Some("reverse".to_owned()) } else { look.ink(paint) };
        let classes = format!("{} {}", figure.edges(), ink.unwrap_or_default());
        let Metrics { width, height, line } = metrics;
        let across = Axis::new(start * width, (end - start) * width, line);
        let mut pen =
            Pen { across, down: Axis::new(row as i32 * height, height, line), metrics, outline: String::new() };
        pen.draw(figure);
        match paths.iter_mut().find(|path| path.classes == classes) {
            Some(path) => path.outline += &pen.outline,
            None => paths.push(Path { classes, outline: pen.outline }),
        }
    }
    paths
}

impl Figure {
    fn of(cell: &str) -> Option<Self> {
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
            '╫' => Self::Branch(Double, None),
            '┬' => Self::Tee(On),
            '┴' => Self::Tee(Back),
            bar @ '▁'..='█' => Self::Bar { eighths: bar as i32 - '▁' as i32 + 1 },
            '◀' => Self::LevelHead(Back),
            '▶' => Self::LevelHead(On),
            '▲' => Self::UprightHead(Back),
            '▼' => Self::UprightHead(On),
            _ => return None,
        })
    }

    /// Whether several in a row are one long one.
    fn stretches(self) -> bool {
        matches!(self, Self::Level(Weight::Light | Weight::Heavy | Weight::Double) | Self::Bar { .. })
    }

    /// Level and upright ones are not to be smoothed.
    fn edges(self) -> &'static str {
        if matches!(self, Self::Bend(..) | Self::LevelHead(_) | Self::UprightHead(_)) { "smooth" } else { "square" }
    }
}

/// From one place on an axis to a later one.
#[derive(Clone, Copy)]
struct Band {
    from: i32,
    to: i32,
}

impl Band {
    fn shifted(self, by: i32) -> Self {
        Self { from: self.from + by, to: self.to + by }
    }

    fn widened(self, by: i32) -> Self {
        Self { from: self.from - by, to: self.to + by }
    }

    fn end(self, way: Way) -> i32 {
        if way == Way::On { self.to } else { self.from }
    }

    /// The end that is away from `way`.
    fn start(self, way: Way) -> i32 {
        if way == Way::On { self.from } else { self.to }
    }

    fn centre(self) -> f32 {
        (self.from + self.to) as f32 / 2.0
    }
}

/// A cell's extent, and that of a light line through its middle.
#[derive(Clone, Copy)]
struct Axis {
    whole: Band,
    middle: Band,
}

impl Axis {
    fn new(from: i32, length: i32, line: i32) -> Self {
        let middle = from + (length - line) / 2;
        Self { whole: Band { from, to: from + length }, middle: Band { from: middle, to: middle + line } }
    }

    /// From the far side of `band` to the cell's edge.
    fn arm(self, band: Band, way: Way) -> Band {
        match way {
            Way::Back => Band { from: self.whole.from, to: band.to },
            Way::On => Band { from: band.from, to: self.whole.to },
        }
    }

    /// Where a line's strokes cross this axis, in the order in which `way` meets them.
    fn strokes(self, weight: Weight, way: Way) -> Vec<Band> {
        let line = self.middle.to - self.middle.from;
        match weight {
            Weight::Light | Weight::Dashed => vec![self.middle],
            Weight::Heavy => vec![self.middle.widened((line / 2).max(1))],
            Weight::Double => vec![self.middle.shifted(-line * way as i32), self.middle.shifted(line * way as i32)],
        }
    }

    /// Where a line that runs along this axis is inked, in dashes about `period` apart.
    fn inked(self, weight: Weight, period: i32) -> Vec<Band> {
        if weight != Weight::Dashed {
            return vec![self.whole];
        }
        let Band { from, to } = self.whole;
        let count = ((to - from) / period.max(1)).max(1);
        let at = |fifths: i32| from + (to - from) * fifths / (5 * count);
        (0..count).map(|dash| Band { from: at(5 * dash + 1), to: at(5 * dash + 4) }).collect()
    }
}

struct Pen {
    across: Axis,
    down: Axis,
    metrics: Metrics,
    outline: String,
}

impl Pen {
    fn draw(&mut self, figure: Figure) {
        let (across, down, period) = (self.across, self.down, self.metrics.width / 2);
        match figure {
            Figure::Level(weight) => self.lattice(&across.inked(weight, period), &down.strokes(weight, Way::On)),
            Figure::Upright(weight) => self.lattice(&across.strokes(weight, Way::On), &down.inked(weight, period)),
            Figure::Corner(weight, level, upright) => {
                for (x, y) in across.strokes(weight, level).into_iter().zip(down.strokes(weight, upright)) {
                    self.rectangle(across.arm(x, level), y);
                    self.rectangle(x, down.arm(y, upright));
                }
            }
            Figure::Bend(level, upright) => self.bend(level, upright),
            Figure::Branch(weight, way) => {
                self.draw(Figure::Upright(weight));
                self.rectangle(way.map_or(across.whole, |way| across.arm(across.middle, way)), down.middle);
            }
            Figure::Tee(way) => {
                self.draw(Figure::Level(Weight::Light));
                self.rectangle(across.middle, down.arm(down.middle, way));
            }
            Figure::Bar { eighths } => {
                let Band { to, .. } = down.whole;
                self.rectangle(across.whole, Band { from: to - (self.metrics.height * eighths + 4) / 8, to });
            }
            Figure::LevelHead(way) => {
                let (tip, base) = (across.whole.end(way), across.whole.start(way));
                let Band { from, to } = down.middle.widened(across.middle.from - across.whole.from);
                self.write(format_args!("M{base} {from}L{tip} {}L{base} {to}z", down.middle.centre()));
            }
            Figure::UprightHead(way) => {
                let (tip, base, tail) = (down.whole.end(way), down.middle.start(way), down.whole.start(way));
                let Band { from, to } = across.middle.widened(across.middle.from - across.whole.from);
                let Band { from: left, to: right } = across.middle;
                let centre = across.middle.centre();
                self.write(format_args!("M{from} {base}L{centre} {tip}L{to} {base}H{right}V{tail}H{left}V{base}z"));
            }
        }
    }

    fn bend(&mut self, level: Way, upright: Way) {
        let (Axis { whole: across, middle: x }, Axis { whole: down, middle: y }) = (self.across, self.down);
        let (outer_x, inner_x, outer_y, inner_y) = (x.start(level), x.end(level), y.start(upright), y.end(upright));
        let (side, end) = (across.end(level), down.end(upright));
        let straight_from = inner_y + (side - inner_x).abs() * upright as i32;
        self.write(format_args!("M{side} {outer_y}Q{outer_x} {outer_y} {outer_x} {straight_from}V{end}H{inner_x}"));
        self.write(format_args!("V{straight_from}Q{inner_x} {inner_y} {side} {inner_y}z"));
    }

    fn lattice(&mut self, across: &[Band], down: &[Band]) {
        for &x in across {
            for &y in down {
                self.rectangle(x, y);
            }
        }
    }

    fn rectangle(&mut self, x: Band, y: Band) {
        self.write(format_args!("M{} {}H{}V{}H{}z", x.from, y.from, x.to, y.to, x.from));
    }

    fn write(&mut self, part: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = self.outline.write_fmt(part);
    }
}

#[cfg(test)]
mod tests {
    use mapsto::hosting::Theme;

    use super::*;
    use crate::look::Scheme;

    fn outlines(text: &'static str, row: usize) -> Vec<String> {
        let (look, metrics) = (Look::new(Theme::Mono, Scheme::Dark), Metrics { width: 10, height: 19, line: 1 });
        paths(&text.into(), row, look, metrics).into_iter().map(|path| path.outline).collect()
    }

    #[test]
    fn a_level_line_is_one_rectangle_and_text_has_none() {
        assert_eq!(outlines("日 ───", 1), ["M30 28H60V29H30z"]);
        assert_eq!(outlines("a-b", 0), [""; 0]);
    }

    #[test]
    fn a_corner_reaches_the_edges_where_its_neighbours_begin() {
        assert_eq!(outlines("┌─", 0), ["M4 9H10V10H4zM4 9H5V19H4zM10 9H20V10H10z"]);
        assert_eq!(outlines("│", 1), ["M4 19H5V38H4z"]);
        assert_eq!(outlines("╭", 0), ["M10 9Q4 9 4 15V19H5V15Q5 10 10 10z"]);
    }

    #[test]
    fn the_strokes_of_a_double_corner_do_not_cross() {
        assert_eq!(outlines("╝", 0), ["M0 10H6V11H0zM5 0H6V11H5zM0 8H4V9H0zM3 0H4V9H3z"]);
    }

    #[test]
    fn bars_stand_on_the_foot_of_the_row() {
        assert_eq!(outlines("▁▁█", 0), ["M0 17H20V19H0zM20 0H30V19H20z"]);
    }
}
