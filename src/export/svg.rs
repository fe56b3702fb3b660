//! A screen as SVG. Each character is placed by its column, so the picture keeps its grid in any font.

use std::collections::BTreeMap;

use super::{Paint, Theme, hex};
use crate::view::{Line, Style};

const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 19;
const BASELINE: usize = 14;

pub fn svg(lines: &[Line], columns: usize, theme: Theme) -> String {
    // A picture has no terminal to take its colours from.
    let theme = if theme == Theme::Auto { Theme::Dark } else { theme };
    let mut picture = Picture::default();
    for (row, line) in lines.iter().enumerate() {
        let (cells, top): (Vec<_>, _) = (line.cells().collect(), row * CELL_HEIGHT);
        let mut left = 0;
        // Any character outside ASCII may come from another font, at another width, so it stands alone.
        let belong = |a: &(&str, usize, Style), b: &(&str, usize, Style)| {
            theme.paint(a.2) == theme.paint(b.2) && ((a.0.is_ascii() && b.0.is_ascii()) || (a.0 == "─" && b.0 == "─"))
        };
        for run in cells.chunk_by(belong) {
            let text: String = run.iter().map(|cell| cell.0).collect();
            let width = CELL_WIDTH * run.iter().map(|cell| cell.1).sum::<usize>();
            picture.draw(&text, theme.paint(run[0].2), Area { left, top, width, height: CELL_HEIGHT });
            left += width;
        }
    }
    let (width, height) = (columns * CELL_WIDTH, lines.len() * CELL_HEIGHT);
    let (_, ground) = colours(theme.paint(Style::default()));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{ground}\"/>\n{}{}{}</svg>\n",
        picture.grounds.paths(),
        picture.marks.paths(),
        picture.texts
    )
}

/// Its layers, from the back.
#[derive(Default)]
struct Picture {
    grounds: Layer,
    marks: Layer,
    texts: String,
}

/// One path for each colour, since separate rectangles show seams when the picture is scaled.
#[derive(Default)]
struct Layer(BTreeMap<String, String>);

#[derive(Clone, Copy)]
struct Area {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

impl Layer {
    fn fill(&mut self, colour: &str, Area { left, top, width, height }: Area) {
        self.0.entry(colour.to_owned()).or_default().push_str(&format!("M{left} {top}h{width}v{height}h-{width}z"));
    }

    fn paths(&self) -> String {
        self.0.iter().map(|(colour, outline)| format!("<path fill=\"{colour}\" d=\"{outline}\"/>\n")).collect()
    }
}

impl Picture {
    fn draw(&mut self, text: &str, paint: Paint, area: Area) {
        let (ink, ground) = colours(paint);
        if paint.reverse {
            self.grounds.fill(&ground, area);
        }
        if paint.underline {
            self.marks.fill(&ink, Area { top: area.top + BASELINE + 3, height: 1, ..area });
        }
        let shapes = text.chars().next().map_or(Vec::new(), |first| shapes(first, area));
        if !shapes.is_empty() {
            for shape in shapes {
                self.marks.fill(&ink, shape);
            }
            return;
        }
        let weight = if paint.bold { r#" font-weight="bold""# } else { "" };
        let mut write = |place: String, words: &str| {
            let words = xml_text(words);
            self.texts +=
                &format!("<text {place} y=\"{}\" fill=\"{ink}\"{weight}>{words}</text>\n", area.top + BASELINE);
        };
        if !text.is_ascii() {
            return write(format!(r#"x="{}" text-anchor="middle""#, area.left as f64 + area.width as f64 / 2.0), text);
        }
        for (column, words) in phrases(text) {
            let lefts = (column..column + words.len()).map(|column| (area.left + column * CELL_WIDTH).to_string());
            write(format!(r#"x="{}""#, lefts.collect::<Vec<_>>().join(" ")), words);
        }
    }
}

/// The stretches of an ASCII text that have only single spaces, and those inside, with their columns.
/// Viewers disagree on how to keep any other space.
fn phrases(text: &str) -> Vec<(usize, &str)> {
    let mut phrases = Vec::new();
    let mut column = 0;
    for part in text.split("  ") {
        let words = part.trim_start_matches(' ');
        if !words.is_empty() {
            phrases.push((column + part.len() - words.len(), words.trim_end_matches(' ')));
        }
        column += part.len() + 2;
    }
    phrases
}

/// Borders and bars are drawn rather than set in type, since few fonts make them meet.
fn shapes(c: char, cell: Area) -> Vec<Area> {
    let (middle_x, middle_y) = (cell.left + CELL_WIDTH / 2, cell.top + CELL_HEIGHT / 2);
    let (right, bottom) = (cell.left + cell.width, cell.top + cell.height);
    if let Some([up, down, west, east]) = strokes(c) {
        let (left, right) = (if west { cell.left } else { middle_x }, if east { right } else { middle_x + 1 });
        let (top, bottom) = (if up { cell.top } else { middle_y }, if down { bottom } else { middle_y + 1 });
        let across = (west || east).then(|| Area { left, top: middle_y, width: right - left, height: 1 });
        let upright = (up || down).then(|| Area { left: middle_x, top, width: 1, height: bottom - top });
        return across.into_iter().chain(upright).collect();
    }
    match c {
        '┃' => vec![Area { left: middle_x - 1, width: 3, ..cell }],
        '▁'..='█' => {
            let eighths = (u32::from(c) - u32::from('▁')) as usize + 1;
            let height = CELL_HEIGHT * eighths / 8;
            vec![Area { top: bottom - height, height, ..cell }]
        }
        _ => Vec::new(),
    }
}

/// Whether a box-drawing character reaches up, down, west and east.
fn strokes(c: char) -> Option<[bool; 4]> {
    let reaches = ["│├┤┴┼╰╯└┘", "│├┤┬┼╭╮┌┐", "─┤┬┴┼╮╯┐┘", "─├┬┴┼╭╰┌└"].map(|all| all.contains(c));
    reaches.contains(&true).then_some(reaches)
}

/// The ink and the ground. Without colours, they are black and white.
fn colours(paint: Paint) -> (String, String) {
    let ink = hex(paint.foreground.unwrap_or(if paint.dim { 241 } else { 16 }));
    let ground = hex(paint.background.unwrap_or(231));
    if paint.reverse { (ground, ink) } else { (ink, ground) }
}

pub(super) fn xml_text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
