//! Writes a screen as SVG. Each character is placed by its column, so that the picture keeps its grid in any font.

use std::collections::BTreeMap;

use super::strokes::{CellMetrics, is_drawn, strokes};
use super::{Paint, Theme, hex_colour};
use crate::view::{Cluster, Fragment, Line, Style};

const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 19;
const BASELINE: usize = 14;
/// The underline is low enough to clear most descenders.
const UNDERLINE: usize = BASELINE + 3;
const METRICS: CellMetrics = CellMetrics { width: CELL_WIDTH as i32, height: CELL_HEIGHT as i32, line: 1 };

// These are numbers in xterm's palette of 256 colours, as a theme's are.
const BLACK: u8 = 16;
const GREY: u8 = 241;
const WHITE: u8 = 231;

pub fn svg(lines: &[Line], columns: usize, theme: Theme) -> String {
    // A picture has no terminal to take its colours from.
    let theme = if theme == Theme::Auto { Theme::Dark } else { theme };
    let mut layers = SvgLayers::default();
    for (row, line) in lines.iter().enumerate() {
        let (clusters, top): (Vec<_>, _) = (line.clusters().collect(), row * CELL_HEIGHT);
        let mut left = 0;
        // A character outside ASCII may come from another font, at another width, so it is placed by itself.
        let belong = |a: &Cluster, b: &Cluster| {
            theme.paint(a.style) == theme.paint(b.style) && a.text.is_ascii() && b.text.is_ascii()
        };
        for fragment in clusters.chunk_by(belong) {
            let text: String = fragment.iter().map(|cluster| cluster.text).collect();
            let width = fragment.iter().map(|cluster| cluster.width).sum();
            let area = PixelArea { left, top, width: CELL_WIDTH * width, height: CELL_HEIGHT };
            layers.draw(Cluster { text: &text, width, ..fragment[0] }, theme, area);
            left += area.width;
        }
        for stroke in strokes(line, row, METRICS) {
            let (foreground, _) = colours(theme.paint(stroke.style));
            layers.strokes.add_outline(&foreground, &stroke.outline);
        }
    }
    let width = columns * CELL_WIDTH;
    let height = lines.len() * CELL_HEIGHT;
    let (_, background) = colours(theme.paint(Style::default()));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{background}\"/>\n{}{}{}</svg>\n",
        layers.backgrounds.paths(),
        layers.strokes.paths(),
        layers.texts
    )
}

/// The layers of the picture, from back to front.
#[derive(Default)]
struct SvgLayers {
    backgrounds: Layer,
    strokes: Layer,
    texts: String,
}

/// A layer, which has one path for each colour, since separate rectangles show seams when the picture is scaled.
#[derive(Default)]
struct Layer(BTreeMap<String, String>);

#[derive(Clone, Copy)]
struct PixelArea {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

impl Layer {
    fn fill(&mut self, colour: &str, PixelArea { left, top, width, height }: PixelArea) {
        self.add_outline(colour, &format!("M{left} {top}h{width}v{height}h-{width}z"));
    }

    fn add_outline(&mut self, colour: &str, outline: &str) {
        self.0.entry(colour.to_owned()).or_default().push_str(outline);
    }

    fn paths(&self) -> String {
        self.0.iter().map(|(colour, outline)| format!("<path fill=\"{colour}\" d=\"{outline}\"/>\n")).collect()
    }
}

impl SvgLayers {
    fn draw(&mut self, Cluster { text, style, is_right_to_left, .. }: Cluster, theme: Theme, area: PixelArea) {
        let paint = theme.paint(style);
        let (foreground, background) = colours(paint);
        if paint.reverse {
            self.backgrounds.fill(&background, area);
        }
        if paint.underline {
            self.strokes.fill(&foreground, PixelArea { top: area.top + UNDERLINE, height: 1, ..area });
        }
        if is_drawn(text) {
            return;
        }
        let weight = if paint.bold { r#" font-weight="bold""# } else { "" };
        let mut write = |place: String, words: &str| {
            let words = xml_text(words);
            self.texts +=
                &format!("<text {place} y=\"{}\" fill=\"{foreground}\"{weight}>{words}</text>\n", area.top + BASELINE);
        };
        if !text.is_ascii() {
            let middle = area.left as f64 + area.width as f64 / 2.0;
            let direction = if is_right_to_left { r#" direction="rtl""# } else { "" };
            return write(format!(r#"x="{middle}" text-anchor="middle"{direction}"#), text);
        }
        for (column, words) in phrases(text) {
            let lefts = (column..column + words.len()).map(|column| (area.left + column * CELL_WIDTH).to_string());
            write(format!(r#"x="{}""#, lefts.collect::<Vec<_>>().join(" ")), words);
        }
    }
}

/// Splits an ASCII text into phrases, each with its column. A phrase has no double, leading or trailing spaces, because
/// viewers disagree on how to preserve those.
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

/// Returns the foreground and background colours. If the theme has no colours, they are black and white.
fn colours(paint: Paint) -> (String, String) {
    let foreground = hex_colour(paint.foreground.unwrap_or(if paint.dim { GREY } else { BLACK }));
    let background = hex_colour(paint.background.unwrap_or(WHITE));
    if paint.reverse { (background, foreground) } else { (foreground, background) }
}

pub(super) fn xml_text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Escapes a fragment, and isolates each right-to-left phrase in it. A viewer that lays out a whole line would
/// otherwise reorder the text around the phrase.
pub(super) fn isolate_right_to_left(fragment: &Fragment, escaped: impl Fn(&str) -> String) -> String {
    let written = |cluster: Cluster| match cluster.is_right_to_left {
        // The first mark is for Graphviz, which gives a line the direction of its first letter, isolated or not.
        true => format!("&#x200E;&#x2067;{}&#x2069;", escaped(cluster.text)),
        false => escaped(cluster.text),
    };
    fragment.clusters().map(written).collect()
}
