//! A figure as the outline of an SVG path. All lengths are whole pixels.

use std::fmt::Write;
use std::ops::Range;

use super::figure::{Figure, Way, Weight};

/// The size of a cell, and the weight of a light line.
#[derive(Clone, Copy, Default)]
pub struct Metrics {
    pub width: i32,
    pub height: i32,
    pub line: i32,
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
        self.end(way.reversed())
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

pub struct Pen {
    across: Axis,
    down: Axis,
    metrics: Metrics,
    outline: String,
}

impl Pen {
    /// Of a figure that fills these columns of a row.
    pub fn outline(figure: Figure, columns: Range<i32>, row: i32, metrics: Metrics) -> String {
        let Metrics { width, height, line } = metrics;
        let across = Axis::new(columns.start * width, (columns.end - columns.start) * width, line);
        let mut pen = Self { across, down: Axis::new(row * height, height, line), metrics, outline: String::new() };
        pen.draw(figure);
        pen.outline
    }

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
                let arms = way.map_or(across.whole, |way| across.arm(across.middle, way));
                // What crosses a double border is an ordinary arrow.
                let weight = if weight == Weight::Double { Weight::Light } else { weight };
                self.lattice(&[arms], &down.strokes(weight, Way::On));
            }
            Figure::Tee(weight, way) => {
                self.draw(Figure::Level(weight));
                self.lattice(&across.strokes(weight, Way::On), &[down.arm(down.middle, way)]);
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
            Figure::UprightHead(way, side) => {
                let (tip, base) = (down.whole.end(way), down.middle.end(way));
                let breadth @ Band { from, to } = across.middle.widened(across.middle.from - across.whole.from);
                self.write(format_args!("M{from} {base}L{} {tip}L{to} {base}z", across.middle.centre()));
                match side {
                    Some(side) => self.rectangle(across.arm(breadth, side), down.middle),
                    None => self.rectangle(across.middle, down.arm(down.middle, way.reversed())),
                }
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
