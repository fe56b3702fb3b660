//! Views to text, JSON, Markdown, LaTeX, SVG and DOT. Nothing here knows any one language.

mod columns;
mod derivation;
mod diagram;
mod latex;
mod legend;
mod markdown;
mod marks;
mod output;
mod report;
mod sheet;
mod strokes;
mod svg;
mod theme;
mod trace;
mod typeset;
mod worksheet;

pub use derivation::{footnotes, write_derivation};
pub use diagram::write_diagram;
pub use marks::{write_class, write_report};
pub use output::{Format, Output, Pen};
pub use report::{Report, position_json};
pub use sheet::{Sheet, write_rules};
#[cfg(feature = "web-host")]
pub use strokes::{Edges, Metrics, Stroke, is_drawn, strokes};
pub use svg::svg;
pub use theme::{Paint, Theme, hex};
pub use trace::{Excerpt, TraceWriter, write_trace};
pub use worksheet::write_worksheet;
