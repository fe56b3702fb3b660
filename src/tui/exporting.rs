//! What `:export` writes when no overlay has something of its own.

use std::io;
use std::path::Path;

use crate::export::{Format, Output, write_trace};
use crate::machine::DEFAULT_MAX_PRINTED;
use crate::stepper::Stepper;
use crate::view::{Line, say};

pub const EXPORT_WIDTH: usize = 100;

pub fn format_of(path: &Path) -> Option<Format> {
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "tex" => Format::Latex,
        "md" | "markdown" => Format::Markdown,
        "json" | "jsonl" => Format::Json,
        "txt" => Format::Text,
        "svg" => Format::Svg,
        _ => return None,
    })
}

/// Writes from the run in hand, since a second one would need as much memory again. Returns what it wrote, in words.
pub fn export_trace(stepper: &mut Stepper, output: &mut Output) -> io::Result<Line> {
    let first = if stepper.step() < DEFAULT_MAX_PRINTED { 0 } else { stepper.step() };
    let furthest = first.saturating_add(DEFAULT_MAX_PRINTED);
    stepper.run.reach(furthest);
    let last = furthest.min(stepper.run.known());
    write_trace(&stepper.program, stepper.run.cut_at(last).as_mut(), first..=last, output)?;
    let steps = if first == last { say!("step {}", first) } else { say!("steps {} to {}", first, last) };
    let is_whole = first == 0 && last == stepper.run.known();
    Ok(if is_whole { say!("the trace, {},", steps) } else { say!("{} of the trace", steps) })
}
