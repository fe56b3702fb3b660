//! One state's diagram, in each format.

mod dot;
mod figure;
mod json;
mod svg;
mod tikz;

use std::io;

use super::{Format, Output, Pen, latex, markdown};
use crate::machine::{Snapshot, When};
use crate::view::diagram::{Graph, GraphTarget, Picture, Size, TextFormat};
use crate::view::{Line, Notation, TextKind, say};

/// Of a slide, in cells. A larger picture grows downward.
const SLIDE: Size = Size { width: 96, height: 30 };

/// `None` if the run has no environments.
pub fn write_diagram(now: &Snapshot, output: &mut Output) -> Option<io::Result<()>> {
    let purpose = if output.format == Format::Json { GraphTarget::Data } else { GraphTarget::Page };
    let graph = now.graph(When::Now, purpose)?;
    let drawn = output.pen.notation().in_styles();
    let figure = |dress| figure::figure(&Picture::of(&graph, SLIDE, dress), omission(&graph));
    Some(match output.format {
        Format::Json => output.json(&json::json(&graph, now.step, output.pen)),
        Format::Dot => write!(output.sink, "{}", dot::dot(&graph, output.pen)),
        Format::Svg => write!(output.sink, "{}", svg::svg(&figure(TextFormat::of(drawn)))),
        Format::Latex => {
            write!(
                output.sink,
                "{}",
                tikz::tikz(&figure(TextFormat { notation: Notation::STYLED, respell: latex::measured }))
            )
        }
        Format::Markdown => write!(output.sink, "{}", markdown::block(&text(&graph, output.pen.plain(), output.width))),
        Format::Text | Format::Csv => writeln!(output.sink, "{}", text(&graph, output.pen, output.width)),
    })
}

fn text(graph: &Graph, pen: Pen, width: usize) -> String {
    let picture = Picture::of(graph, Size { width: width.clamp(20, 200), ..SLIDE }, TextFormat::of(pen.notation()));
    let lines = picture.text(0..picture.size.height, None, pen.notation()).into_iter().chain(omission(graph));
    lines.map(|line| pen.laid_out(&line)).collect::<Vec<_>>().join("\n")
}

fn omission(graph: &Graph) -> Option<Line> {
    (graph.omitted > 0).then(|| say!(" + at least {} more, omitted", graph.omitted).styled(TextKind::Faint))
}
