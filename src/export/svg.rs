//! A screen as SVG. Each character is placed by its column, so the picture keeps its grid in any font.

use std::fmt::Write;

use super::theme::rgb;
use super::{Paint, Theme};
use crate::view::{Line, Style};

const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 19;
const BASELINE: usize = 14;

pub fn svg(lines: &[Line], columns: usize, theme: Theme) -> String {
    // A picture has no terminal to take its colours from.
    let theme = if theme == Theme::Auto { Theme::Dark } else { theme };
    let (width, height) = (columns * CELL_WIDTH, lines.len() * CELL_HEIGHT);
    let (_, ground) = colours(theme.paint(Style::default()));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{ground}\"/>\n"
    );
    for (row, line) in lines.iter().enumerate() {
        let (cells, top): (Vec<_>, _) = (line.cells().collect(), row * CELL_HEIGHT);
        let mut left = 0;
        // Plain ASCII stretches well as a run; any other character may come from another font, so it stands alone.
        let belong = |a: &(&str, usize, Style), b: &(&str, usize, Style)| {
            theme.paint(a.2) == theme.paint(b.2) && ((a.0.is_ascii() && b.0.is_ascii()) || (a.0 == "─" && b.0 == "─"))
        };
        for run in cells.chunk_by(belong) {
            let text: String = run.iter().map(|cell| cell.0).collect();
            let width = CELL_WIDTH * run.iter().map(|cell| cell.1).sum::<usize>();
            // Writing to a String cannot fail.
            draw(&mut svg, &text, theme.paint(run[0].2), [left, top, width]).ok();
            left += width;
        }
    }
    svg + "</svg>\n"
}

fn draw(svg: &mut String, text: &str, paint: Paint, [left, top, width]: [usize; 3]) -> std::fmt::Result {
    let (ink, ground) = colours(paint);
    let mut rectangle = |x: usize, y: usize, width: usize, height: usize, fill: &str| {
        writeln!(
            svg,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}" shape-rendering="crispEdges"/>"#
        )
    };
    if paint.reverse {
        rectangle(left, top, width, CELL_HEIGHT, &ground)?;
    }
    if paint.underline {
        rectangle(left, top + BASELINE + 3, width, 1, &ink)?;
    }
    let first = text.chars().next().unwrap_or(' ');
    let (middle_x, middle_y) = (CELL_WIDTH / 2, CELL_HEIGHT / 2);
    // Borders and bars are drawn rather than set in type, since few fonts make them meet.
    if let Some([up, down, west, east]) = strokes(first) {
        let (x, y) = (if west { 0 } else { middle_x }, if up { 0 } else { middle_y });
        if west || east {
            rectangle(left + x, top + middle_y, if east { width - x } else { middle_x + 1 }, 1, &ink)?;
        }
        if up || down {
            rectangle(left + middle_x, top + y, 1, if down { CELL_HEIGHT - y } else { middle_y + 1 }, &ink)?;
        }
        return Ok(());
    }
    if matches!(first, '▁'..='█') {
        let height = CELL_HEIGHT * (u32::from(first) - u32::from('▀')) as usize / 8;
        return rectangle(left, top + CELL_HEIGHT - height, width, height, &ink);
    }
    let words = text.trim_matches(' ');
    if words.is_empty() {
        return Ok(());
    }
    let x = left + CELL_WIDTH * (text.len() - text.trim_start_matches(' ').len());
    let length =
        if words.is_ascii() { format!(r#" textLength="{}""#, words.len() * CELL_WIDTH) } else { String::new() };
    let weight = if paint.bold { r#" font-weight="bold""# } else { "" };
    let words = words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    writeln!(svg, r#"<text x="{x}" y="{}" fill="{ink}"{length}{weight}>{words}</text>"#, top + BASELINE)
}

/// Whether a box-drawing character reaches up, down, west and east.
fn strokes(c: char) -> Option<[bool; 4]> {
    let reaches = ["│├┤┴┼╰╯└┘", "│├┤┬┼╭╮┌┐", "─┤┬┴┼╮╯┐┘", "─├┬┴┼╭╰┌└"].map(|all| all.contains(c));
    reaches.contains(&true).then_some(reaches)
}

/// The ink and the ground. Without colours, they are black and white.
fn colours(paint: Paint) -> (String, String) {
    let hex = |index| {
        let [red, green, blue] = rgb(index);
        format!("#{red:02x}{green:02x}{blue:02x}")
    };
    let ink = hex(paint.foreground.unwrap_or(if paint.dim { 241 } else { 16 }));
    let ground = hex(paint.background.unwrap_or(231));
    if paint.reverse { (ground, ink) } else { (ink, ground) }
}
