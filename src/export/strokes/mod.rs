//! Turns the box-drawing characters, bars and arrowheads of a line into SVG paths. They are drawn and not set in type,
//! since few fonts make them meet.

mod glyph;
mod outline;

use std::ops::Range;

pub use glyph::Edges;
pub use outline::CellMetrics;

use self::glyph::{AxisDirection, Glyph};
use self::outline::OutlineWriter;
use crate::view::{Line, Style};

pub struct GlyphStroke {
    pub style: Style,
    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub edges: Edges,
    /// The data of an SVG path, to be filled.
    pub outline: String,
}

/// One glyph, which covers one cell or several.
struct GlyphSpan {
    glyph: Glyph,
    style: Style,
    columns: Range<i32>,
}

pub fn is_drawn(cell: &str) -> bool {
    Glyph::from_cell(cell).is_some()
}

pub fn strokes(line: &Line, row: usize, metrics: CellMetrics) -> impl Iterator<Item = GlyphStroke> {
    glyph_spans(line).into_iter().map(move |GlyphSpan { glyph, style, columns }| GlyphStroke {
        style,
        edges: glyph.edges(),
        outline: OutlineWriter::outline(glyph, columns, row as i32, metrics),
    })
}

fn glyph_spans(line: &Line) -> Vec<GlyphSpan> {
    let mut spans = Vec::<GlyphSpan>::new();
    let mut column = 0;
    for (cell, width, style) in line.cells() {
        if let Some(glyph) = Glyph::from_cell(cell) {
            match spans.last_mut().filter(|last| last.columns.end == column) {
                Some(last) if (last.glyph, last.style) == (glyph, style) && glyph.merges_with_repeats() => {
                    last.columns.end += 1
                }
                Some(_) | None => spans.push(GlyphSpan { glyph, style, columns: column..column + 1 }),
            }
        }
        column += width as i32;
    }
    for index in 1..spans.len() {
        if let [left, right] = &mut spans[index - 1..=index]
            && left.columns.end == right.columns.start
        {
            join_arrowhead(&mut left.glyph, AxisDirection::Forward, right.glyph);
            join_arrowhead(&mut right.glyph, AxisDirection::Back, left.glyph);
        }
    }
    spans
}

fn join_arrowhead(glyph: &mut Glyph, side: AxisDirection, neighbour: Glyph) {
    if let Glyph::VerticalArrowhead(_, entered_from) = glyph
        && neighbour.reaches(side.reversed())
    {
        *entered_from = Some(side);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(text: &'static str, row: usize) -> String {
        strokes(&text.into(), row, CellMetrics { width: 10, height: 19, line: 1 })
            .map(|stroke| stroke.outline)
            .collect()
    }

    #[test]
    fn a_level_line_is_one_rectangle_and_text_has_none() {
        assert_eq!(outline("日 ───", 1), "M30 28H60V29H30z");
        assert_eq!(outline("a-b", 0), "");
    }

    #[test]
    fn a_corner_reaches_the_edges_where_its_neighbours_begin() {
        assert_eq!(outline("┌─", 0), "M4 9H10V10H4zM4 9H5V19H4zM10 9H20V10H10z");
        assert_eq!(outline("│", 1), "M4 19H5V38H4z");
        assert_eq!(outline("╭", 0), "M10 9Q4 9 4 15V19H5V15Q5 10 10 10z");
    }

    #[test]
    fn the_strokes_of_a_double_corner_do_not_cross() {
        assert_eq!(outline("╝", 0), "M0 10H6V11H0zM5 0H6V11H5zM0 8H4V9H0zM3 0H4V9H3z");
    }

    #[test]
    fn an_upright_arrowhead_has_a_tail_only_where_no_line_enters_from_the_side() {
        assert_eq!(outline("▲", 0), "M0 9L4.5 0L9 9zM4 9H5V19H4z");
        assert_eq!(outline("▲─", 0), "M0 9L4.5 0L9 9zM0 9H10V10H0zM10 9H20V10H10z");
        assert!(outline("│▼", 0).ends_with("M10 10L14.5 19L19 10zM14 0H15V10H14z"));
    }

    #[test]
    fn bars_stand_on_the_foot_of_the_row() {
        assert_eq!(outline("▁▁█", 0), "M0 17H20V19H0zM20 0H30V19H20z");
    }
}
