//! Writes the outline of one box-drawing glyph as the data of an SVG path. All lengths are whole pixels.

use std::fmt::Write;
use std::ops::Range;

use super::glyph::{AxisDirection, Glyph, Weight};

/// The size of a cell, and the thickness of a light line.
#[derive(Clone, Copy, Default)]
pub struct CellMetrics {
    pub width: i32,
    pub height: i32,
    pub line: i32,
}

#[derive(Clone, Copy)]
struct Interval {
    from: i32,
    to: i32,
}

impl Interval {
    fn shifted(self, by: i32) -> Self {
        Self { from: self.from + by, to: self.to + by }
    }

    fn widened(self, by: i32) -> Self {
        Self { from: self.from - by, to: self.to + by }
    }

    fn end(self, direction: AxisDirection) -> i32 {
        if direction == AxisDirection::Forward { self.to } else { self.from }
    }

    /// Returns the end that is opposite to `direction`.
    fn start(self, direction: AxisDirection) -> i32 {
        self.end(direction.reversed())
    }

    fn centre(self) -> f32 {
        (self.from + self.to) as f32 / 2.0
    }
}

/// The extent of a cell along one axis, and the extent of a light line through the cell's middle.
#[derive(Clone, Copy)]
struct Axis {
    whole: Interval,
    middle: Interval,
}

impl Axis {
    fn new(from: i32, length: i32, line: i32) -> Self {
        let middle = from + (length - line) / 2;
        Self { whole: Interval { from, to: from + length }, middle: Interval { from: middle, to: middle + line } }
    }

    /// Extends `interval` in this direction to the edge of the cell.
    fn arm(self, interval: Interval, direction: AxisDirection) -> Interval {
        match direction {
            AxisDirection::Back => Interval { from: self.whole.from, to: interval.to },
            AxisDirection::Forward => Interval { from: interval.from, to: self.whole.to },
        }
    }

    /// Returns where the strokes of a line cross this axis, ordered along `direction`.
    fn strokes(self, weight: Weight, direction: AxisDirection) -> Vec<Interval> {
        let line = self.middle.to - self.middle.from;
        match weight {
            Weight::Light | Weight::Dashed => vec![self.middle],
            Weight::Heavy => vec![self.middle.widened((line / 2).max(1))],
            Weight::Double => {
                vec![self.middle.shifted(-line * direction as i32), self.middle.shifted(line * direction as i32)]
            }
        }
    }

    /// Returns the drawn parts of a line along this axis: the whole line, or dashes about `period` apart.
    fn drawn_intervals(self, weight: Weight, period: i32) -> Vec<Interval> {
        if weight != Weight::Dashed {
            return vec![self.whole];
        }
        let Interval { from, to } = self.whole;
        let count = ((to - from) / period.max(1)).max(1);
        let at = |fifths: i32| from + (to - from) * fifths / (5 * count);
        (0..count).map(|dash| Interval { from: at(5 * dash + 1), to: at(5 * dash + 4) }).collect()
    }
}

pub struct OutlineWriter {
    across: Axis,
    down: Axis,
    metrics: CellMetrics,
    outline: String,
}

impl OutlineWriter {
    /// Returns the outline of a glyph that fills these columns of a row.
    pub fn outline(glyph: Glyph, columns: Range<i32>, row: i32, metrics: CellMetrics) -> String {
        let CellMetrics { width, height, line } = metrics;
        let across = Axis::new(columns.start * width, (columns.end - columns.start) * width, line);
        let mut writer = Self { across, down: Axis::new(row * height, height, line), metrics, outline: String::new() };
        writer.draw(glyph);
        writer.outline
    }

    fn draw(&mut self, glyph: Glyph) {
        let across = self.across;
        let down = self.down;
        let period = self.metrics.width / 2;
        match glyph {
            Glyph::Horizontal(weight) => {
                self.rectangles(&across.drawn_intervals(weight, period), &down.strokes(weight, AxisDirection::Forward))
            }
            Glyph::Vertical(weight) => {
                self.rectangles(&across.strokes(weight, AxisDirection::Forward), &down.drawn_intervals(weight, period))
            }
            Glyph::Corner(weight, horizontal, vertical) => {
                for (x, y) in across.strokes(weight, horizontal).into_iter().zip(down.strokes(weight, vertical)) {
                    self.rectangle(across.arm(x, horizontal), y);
                    self.rectangle(x, down.arm(y, vertical));
                }
            }
            Glyph::Bend(horizontal, vertical) => self.bend(horizontal, vertical),
            Glyph::Branch(weight, direction) => {
                self.draw(Glyph::Vertical(weight));
                let arms = direction.map_or(across.whole, |direction| across.arm(across.middle, direction));
                // The line that crosses a double border is an ordinary arrow, so it is light.
                let weight = if weight == Weight::Double { Weight::Light } else { weight };
                self.rectangles(&[arms], &down.strokes(weight, AxisDirection::Forward));
            }
            Glyph::Tee(weight, direction) => {
                self.draw(Glyph::Horizontal(weight));
                self.rectangles(&across.strokes(weight, AxisDirection::Forward), &[down.arm(down.middle, direction)]);
            }
            Glyph::Bar { eighths } => {
                let Interval { to, .. } = down.whole;
                self.rectangle(across.whole, Interval { from: to - (self.metrics.height * eighths + 4) / 8, to });
            }
            Glyph::HorizontalArrowhead(direction) => {
                let tip = across.whole.end(direction);
                let base = across.whole.start(direction);
                let Interval { from, to } = down.middle.widened(across.middle.from - across.whole.from);
                self.write(format_args!("M{base} {from}L{tip} {}L{base} {to}z", down.middle.centre()));
            }
            Glyph::VerticalArrowhead(direction, side) => {
                let tip = down.whole.end(direction);
                let base = down.middle.end(direction);
                let breadth @ Interval { from, to } = across.middle.widened(across.middle.from - across.whole.from);
                self.write(format_args!("M{from} {base}L{} {tip}L{to} {base}z", across.middle.centre()));
                match side {
                    Some(side) => self.rectangle(across.arm(breadth, side), down.middle),
                    None => self.rectangle(across.middle, down.arm(down.middle, direction.reversed())),
                }
            }
        }
    }

    fn bend(&mut self, horizontal: AxisDirection, vertical: AxisDirection) {
        let Axis { whole: across, middle: x } = self.across;
        let Axis { whole: down, middle: y } = self.down;
        let outer_x = x.start(horizontal);
        let inner_x = x.end(horizontal);
        let outer_y = y.start(vertical);
        let inner_y = y.end(vertical);
        let side = across.end(horizontal);
        let end = down.end(vertical);
        let straight_from = inner_y + (side - inner_x).abs() * vertical as i32;
        self.write(format_args!("M{side} {outer_y}Q{outer_x} {outer_y} {outer_x} {straight_from}V{end}H{inner_x}"));
        self.write(format_args!("V{straight_from}Q{inner_x} {inner_y} {side} {inner_y}z"));
    }

    fn rectangles(&mut self, across: &[Interval], down: &[Interval]) {
        for &x in across {
            for &y in down {
                self.rectangle(x, y);
            }
        }
    }

    fn rectangle(&mut self, x: Interval, y: Interval) {
        self.write(format_args!("M{} {}H{}V{}H{}z", x.from, y.from, x.to, y.to, x.from));
    }

    fn write(&mut self, part: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = self.outline.write_fmt(part);
    }
}
