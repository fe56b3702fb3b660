//! Writes a diagram's vector shapes as TikZ, in a complete LaTeX document.

use super::figure::{FigureShape, Point, Tone, VectorFigure};
use crate::export::latex;
use crate::view::Mark;

/// The start of the document. It puts the picture in a box, so that [`END`] can scale it down if it exceeds the page.
const BEGIN: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{tikz}
\pagestyle{empty}
\begin{document}
% From here to the matching \endgroup can be pasted into any document that uses tikz.
\begingroup\ttfamily\frenchspacing
\setbox0=\hbox{\begin{tikzpicture}[x=0.54em, y=-1.35em, >=latex, every node/.style={anchor=west, inner sep=0pt}]
";

const END: &str = r"\end{tikzpicture}}%
\ifdim\wd0>\linewidth\setbox0=\hbox{\resizebox{\linewidth}{!}{\box0}}\fi
\ifdim\ht0>0.9\textheight\setbox0=\hbox{\resizebox{!}{0.9\textheight}{\box0}}\fi
\noindent\box0\par\endgroup
\end{document}
";

/// TeX's largest length is about 1,200 rows.
const MAX_ROWS: f64 = 1000.0;

pub fn tikz(figure: &VectorFigure) -> String {
    format!("{BEGIN}{}{END}", figure.shapes.iter().map(|(it, tone)| shape(it, *tone) + ";\n").collect::<String>())
}

fn coordinate(point: &Point) -> String {
    format!("({:.2},{:.2})", point.x, point.y.min(MAX_ROWS))
}

fn shape(shape: &FigureShape, tone: Tone) -> String {
    let style = ["black", "blue!70!black, thick", "black!45"][tone as usize];
    match shape {
        FigureShape::Box { from, to, is_round } => {
            let corners = if *is_round { "0.55em" } else { "1pt" };
            format!(r"\draw[{style}, rounded corners={corners}] {} rectangle {}", coordinate(from), coordinate(to))
        }
        FigureShape::Circle(at) => format!(r"\draw[{style}] {} circle[radius=0.54em]", coordinate(at)),
        FigureShape::Dot(at) => format!(r"\fill[{style}] {} circle[radius=0.17em]", coordinate(at)),
        FigureShape::Arrow { points, is_dotted } => {
            let dots = if *is_dotted { ", densely dotted" } else { "" };
            format!(r"\draw[{style}{dots}, ->] {}", points.iter().map(coordinate).collect::<Vec<_>>().join(" -- "))
        }
        FigureShape::Text { at, line, is_on_a_border } => {
            let background = if *is_on_a_border { ", fill=white, inner xsep=2pt, xshift=-2pt" } else { "" };
            let colour = if tone == Tone::Faded { "black!55" } else { "black" };
            let words = latex::indented_code(&line.clone().unmarked(Mark::Changed));
            format!(
                r"\node[text={colour}, text height=0.7em, text depth=0.2em{background}] at {} {{{words}}}",
                coordinate(at)
            )
        }
    }
}
