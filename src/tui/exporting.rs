//! Carries out `:export`. The output is built in memory before the file is written, and a trace is built one state at a
//! time, so that an export can be interrupted.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::host::Host;
use super::request::file_name;
use super::screens::StepperScreen;
use crate::export::{Format, Output, TextRenderer, TraceWriter};
use crate::machine::{DEFAULT_MAX_PRINTED, Run};
use crate::stepper::{OverlayKind, Stepper};
use crate::view::{Line, OutputCharset, say};

const WIDTH: usize = 100;
/// A trace ends early rather than take more memory than this.
const MAX_BYTES: usize = 100 << 20;

/// What an export writes.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ExportSubject {
    Trace,
    Screen,
    Diagram,
    Rules,
    Derivation,
    Typing,
}

impl ExportSubject {
    /// Returns what `:export` writes in a format, which depends on what the screen shows.
    pub fn on_screen(screen: &StepperScreen, format: Format) -> Self {
        match (format, screen.overlay_kind()) {
            _ if format == Format::Dot || screen.shows_the_diagram() => Self::Diagram,
            (Format::Svg, _) => Self::Screen,
            (_, Some(OverlayKind::Rules)) => Self::Rules,
            (_, Some(OverlayKind::Derivation)) => Self::Derivation,
            (_, Some(OverlayKind::Typing)) => Self::Typing,
            (_, Some(OverlayKind::Trace | OverlayKind::Check | OverlayKind::Quiz | OverlayKind::Help) | None) => {
                Self::Trace
            }
        }
    }
}

pub struct Export {
    path: PathBuf,
    format: Format,
    charset: OutputCharset,
    bytes: Vec<u8>,
    stage: ExportStage,
}

enum ExportStage {
    /// The run is being computed as far as the last step to export.
    Exploring { first: u64 },
    /// The trace is being written. It reuses the stepper's run, since a second run would double the memory.
    Writing { first: u64, next: u64, run: Box<dyn Run>, writer: Box<TraceWriter> },
    /// The output is complete. The line describes it, for the message to the user.
    Ready(io::Result<Line>),
}

impl Export {
    /// Begins to export the trace from its start, or from `step` if a trace from the start would not reach that step.
    pub fn new(path: PathBuf, format: Format, charset: OutputCharset, step: u64) -> Self {
        let first = if step < DEFAULT_MAX_PRINTED { 0 } else { step };
        Self { path, format, charset, bytes: Vec::new(), stage: ExportStage::Exploring { first } }
    }

    /// Lets `write` produce the output in place of the trace. If it returns `None`, the trace is still exported.
    pub fn fill_with(&mut self, write: impl FnOnce(&mut Output) -> Option<io::Result<Line>>) {
        if let Some(made) = write(&mut self.output()) {
            self.stage = ExportStage::Ready(made);
        }
    }

    pub fn progress_message(&self) -> Line {
        match self.stage {
            ExportStage::Writing { next, .. } => say!("Exporting: step {}…", next),
            ExportStage::Exploring { .. } | ExportStage::Ready(_) => say!("Exporting…"),
        }
    }

    /// Does a little of the export. The last call writes the file, and returns the message for the user.
    pub fn work(&mut self, stepper: &mut Stepper, host: &dyn Host) -> Option<Line> {
        let what = match std::mem::replace(&mut self.stage, ExportStage::Exploring { first: 0 }) {
            ExportStage::Ready(what) => what,
            stage => {
                self.stage = self.advance(stage, stepper).unwrap_or_else(|error| ExportStage::Ready(Err(error)));
                return None;
            }
        };
        let written = what.map_err(anyhow::Error::from).and_then(|what| {
            host.write(&self.path, &mut |file| file.write_all(&self.bytes))?;
            Ok(what)
        });
        Some(match written {
            Ok(what) if host.writes_by_download() => say!("Downloading {} as {}.", what, file_name(&self.path)),
            Ok(what) => say!("Wrote {} to {}.", what, file_name(&self.path)),
            Err(error) => say!("Cannot write {}: {}.", file_name(&self.path), Line::message(&error.to_string())),
        })
    }

    fn advance(&mut self, stage: ExportStage, stepper: &mut Stepper) -> io::Result<ExportStage> {
        Ok(match stage {
            ExportStage::Exploring { first } => {
                let furthest = first.saturating_add(DEFAULT_MAX_PRINTED);
                if stepper.run.ending().is_none() && stepper.run.last_known_step() <= furthest {
                    stepper.run.run_further();
                    return Ok(stage);
                }
                let writer = Box::new(TraceWriter::begin(&stepper.program, stepper.grain, &mut self.output())?);
                ExportStage::Writing {
                    first,
                    next: first,
                    run: stepper.run.truncated_at(furthest.min(stepper.run.last_known_step())),
                    writer,
                }
            }
            ExportStage::Writing { first, next, mut run, mut writer } => {
                if self.bytes.len() > MAX_BYTES {
                    run = run.truncated_at(next);
                }
                writer.write_state(run.as_ref(), next, &mut self.output())?;
                if let Some(next) = run.stop_after(next, stepper.grain) {
                    return Ok(ExportStage::Writing { first, next, run, writer });
                }
                writer.finish(&stepper.program, run.as_mut(), &mut self.output())?;
                ExportStage::Ready(Ok(describe_steps(first, next, stepper.run.last_known_step())))
            }
            made @ ExportStage::Ready(_) => made,
        })
    }

    fn output(&mut self) -> Output<'_> {
        let renderer = TextRenderer { charset: self.charset, theme: None };
        Output { sink: &mut self.bytes, format: self.format, renderer, width: WIDTH }
    }
}

fn describe_steps(first: u64, last: u64, last_of_run: u64) -> Line {
    let steps = if first == last { say!("step {}", first) } else { say!("steps {} to {}", first, last) };
    if first == 0 && last == last_of_run { say!("the trace, {},", steps) } else { say!("{} of the trace", steps) }
}

pub fn format_of(path: &Path) -> Option<Format> {
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "tex" => Format::Latex,
        "md" | "markdown" => Format::Markdown,
        "json" | "jsonl" => Format::Json,
        "txt" => Format::Text,
        "svg" => Format::Svg,
        "dot" | "gv" => Format::Dot,
        _ => return None,
    })
}
