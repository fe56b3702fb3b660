//! Writes a diagram's vector shapes as SVG, dark on white for a slide or a page.

use super::figure::{FigureShape, Point, Tone, VectorFigure};
use crate::export::svg::{isolate_right_to_left, xml_text};
use crate::view::{Fragment, Line, Mark, TextKind};

const CELL_WIDTH: f64 = 9.0;
const CELL_HEIGHT: f64 = 22.0;
const TONES: [Tone; 3] = [Tone::Plain, Tone::Strong, Tone::Faded];

const NEAR_BLACK: &str = "#222222";
/// The one colour in the picture, which is dark enough to survive printing in grey.
const BLUE: &str = "#1f5fbf";
/// The colour of faint text, which must still be read.
const DARK_GREY: &str = "#666666";
/// The colour of whatever can no longer be reached.
const LIGHT_GREY: &str = "#8a8a8a";

const STROKE_WIDTH: f64 = 1.2;
/// A strong line is thicker as well as blue, so that it stands out without colour.
const STRONG_STROKE_WIDTH: f64 = 2.2;
/// How far a text's baseline is below the middle of its cell, which is a third of the font's size.
const BASELINE_DROP: f64 = 5.0;
/// How far the white patch behind a text on a border reaches above and below the border, and past each end of the text.
const PATCH_MARGIN: f64 = 4.0;

fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => NEAR_BLACK,
        Tone::Strong => BLUE,
        Tone::Faded => LIGHT_GREY,
    }
}

fn to_pixels(point: Point) -> (f64, f64) {
    let rounded = |length: f64| (length * 10.0).round() / 10.0;
    (rounded((point.x + 1.0) * CELL_WIDTH), rounded((point.y + 0.5) * CELL_HEIGHT))
}

pub fn svg(figure: &VectorFigure) -> String {
    let width = (figure.width + 2) as f64 * CELL_WIDTH;
    let height = (figure.height + 1) as f64 * CELL_HEIGHT;
    let head = |tone: Tone| {
        format!(
            "<marker id=\"head{}\" viewBox=\"0 0 10 10\" refX=\"9\" refY=\"5\" markerWidth=\"10\" markerHeight=\"10\" \
             markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path d=\"M0 1L10 5L0 9z\" fill=\"{}\"/></marker>\n",
            tone as usize,
            colour(tone)
        )
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n<defs>\n{}</defs>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}</svg>\n",
        TONES.map(head).concat(),
        figure.shapes.iter().map(|(it, tone)| shape(it, *tone)).collect::<String>()
    )
}

fn shape(shape: &FigureShape, tone: Tone) -> String {
    let stroke = |is_dotted: bool| {
        let dashes = if is_dotted { " stroke-dasharray=\"2 3\"" } else { "" };
        format!(
            "stroke=\"{}\" stroke-width=\"{}\"{dashes}",
            colour(tone),
            if tone == Tone::Strong { STRONG_STROKE_WIDTH } else { STROKE_WIDTH }
        )
    };
    match shape {
        FigureShape::Box { from, to, is_round } => {
            let (x, y) = to_pixels(*from);
            let (right, bottom) = to_pixels(*to);
            let size = format!(
                "width=\"{:.1}\" height=\"{:.1}\" rx=\"{}\"",
                right - x,
                bottom - y,
                if *is_round { 10 } else { 2 }
            );
            format!("<rect x=\"{x}\" y=\"{y}\" {size} fill=\"none\" {}/>\n", stroke(false))
        }
        FigureShape::Circle(at) => {
            let (x, y) = to_pixels(*at);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{CELL_WIDTH}\" fill=\"none\" {}/>\n", stroke(false))
        }
        FigureShape::Dot(at) => {
            let (x, y) = to_pixels(*at);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"3\" fill=\"{}\"/>\n", colour(tone))
        }
        FigureShape::Arrow { points, is_dotted } => {
            let points: Vec<_> =
                points.iter().map(|point| to_pixels(*point)).map(|(x, y)| format!("{x},{y}")).collect();
            let head = format!("marker-end=\"url(#head{})\"", tone as usize);
            format!("<polyline points=\"{}\" fill=\"none\" {} {head}/>\n", points.join(" "), stroke(*is_dotted))
        }
        FigureShape::Text { at, line, is_on_a_border } => text(to_pixels(*at), line, *is_on_a_border, tone),
    }
}

fn text((x, y): (f64, f64), line: &Line, is_on_a_border: bool, tone: Tone) -> String {
    let background = format!(
        "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"white\"/>\n",
        x - PATCH_MARGIN,
        y - PATCH_MARGIN,
        line.width() as f64 * CELL_WIDTH + 2.0 * PATCH_MARGIN,
        2.0 * PATCH_MARGIN
    );
    // Viewers disagree on how to keep a space at either end.
    let indent = line.indentation();
    let whole = line.to_string();
    let line = line
        .columns(indent..line.width() - (whole.len() - whole.trim_end_matches(' ').len()).min(line.width() - indent));
    let span = |fragment: &Fragment| {
        let fill = match fragment.style.kind {
            _ if tone == Tone::Faded => colour(Tone::Faded),
            TextKind::Faint => DARK_GREY,
            TextKind::Margin | TextKind::Pointer | TextKind::Rule => colour(Tone::Strong),
            _ => colour(Tone::Plain),
        };
        let weight = if fragment.style.kind == TextKind::Title || fragment.style.has(Mark::Changed) {
            " font-weight=\"bold\""
        } else {
            ""
        };
        format!("<tspan fill=\"{fill}\"{weight}>{}</tspan>", isolate_right_to_left(fragment, xml_text))
    };
    format!(
        "{}<text x=\"{}\" y=\"{}\" textLength=\"{}\" xml:space=\"preserve\">{}</text>\n",
        if is_on_a_border { background.as_str() } else { "" },
        x + indent as f64 * CELL_WIDTH,
        y + BASELINE_DROP,
        line.width() as f64 * CELL_WIDTH,
        line.fragments.iter().map(span).collect::<String>()
    )
}
