//! Writes the diagram of one state in each output format.

mod dot;
mod figure;
mod json;
mod svg;
mod tikz;

use std::io;

use super::{Format, Output, TextRenderer, latex, markdown};
use crate::machine::{Snapshot, When};
use crate::view::diagram::{Graph, GraphTarget, Picture, Size, TextFormat};
use crate::view::{Line, Notation, TextKind, say};

/// The size of a slide, in cells. A larger picture grows downward.
const SLIDE: Size = Size { width: 96, height: 30 };
/// A narrower picture has no room for a box with an arrow beside it.
const MIN_TEXT_WIDTH: usize = 20;
/// Arrows are routed on a grid as wide as the picture, so the width is bounded.
const MAX_TEXT_WIDTH: usize = 200;

/// Writes the diagram, or returns `None` if the run has no environments.
pub fn write_diagram(now: &Snapshot, output: &mut Output) -> Option<io::Result<()>> {
    let target = if output.format == Format::Json { GraphTarget::Data } else { GraphTarget::Page };
    let graph = now.graph(When::Now, target)?;
    let notation = output.renderer.notation().with_marks_as_styles();
    let figure =
        |text_format| figure::figure(&Picture::of_one_state(&graph, SLIDE, text_format), omission_note(&graph));
    Some(match output.format {
        Format::Json => output.write_json(&json::json(&graph, now.step, output.renderer)),
        Format::Dot => write!(output.sink, "{}", dot::dot(&graph, output.renderer)),
        Format::Svg => write!(output.sink, "{}", svg::svg(&figure(TextFormat::new(notation)))),
        Format::Latex => {
            write!(
                output.sink,
                "{}",
                tikz::tikz(&figure(TextFormat {
                    notation: Notation::STYLED,
                    respell: latex::with_supported_characters
                }))
            )
        }
        Format::Markdown => {
            write!(output.sink, "{}", markdown::block(&text(&graph, output.renderer.without_colour(), output.width)))
        }
        Format::Text | Format::Csv => writeln!(output.sink, "{}", text(&graph, output.renderer, output.width)),
    })
}

fn text(graph: &Graph, renderer: TextRenderer, width: usize) -> String {
    let picture = Picture::of_one_state(
        graph,
        Size { width: width.clamp(MIN_TEXT_WIDTH, MAX_TEXT_WIDTH), ..SLIDE },
        TextFormat::new(renderer.notation()),
    );
    let lines = picture.text(0..picture.size.height, None, renderer.notation()).into_iter().chain(omission_note(graph));
    lines.map(|line| renderer.render_laid_out(&line)).collect::<Vec<_>>().join("\n")
}

fn omission_note(graph: &Graph) -> Option<Line> {
    (graph.omitted > 0).then(|| say!(" + at least {} more, omitted", graph.omitted).styled(TextKind::Faint))
}
