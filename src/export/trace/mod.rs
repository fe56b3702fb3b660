//! Writes the trace of a run one state at a time, so that output streams while the run goes on.
//!
//! A trace for people to read is a handout. `handout.rs` decides what it says, as the data of `entry.rs`, and a
//! `HandoutFormat` decides how that looks. A new format is a file that implements the trait, and a line in
//! [`TraceWriter::begin`]. JSON is not a handout: each of its states stands alone, with no legend and no layout.

mod entry;
mod format;
mod handout;
mod json;
mod latex;
mod legend;
mod markdown;
mod side_by_side;
mod text;

use std::io;
use std::ops::RangeInclusive;

use self::format::HandoutFormat;
use self::handout::Handout;
use super::{Format, Output, RunReport};
use crate::lang::Program;
use crate::machine::{Grain, Run};

/// The states that a trace includes: the stops of a grain, within a range of steps.
pub struct Excerpt {
    pub steps: RangeInclusive<u64>,
    pub grain: Grain,
    /// After this many strides, the run is cut as if it had reached its step limit.
    pub max_strides: u64,
}

/// Writes the states of the excerpt that the run has, and then how it ends.
pub fn write_trace(
    program: &Program,
    run: &mut dyn Run,
    excerpt: &Excerpt,
    output: &mut Output,
) -> io::Result<RunReport> {
    let first = *excerpt.steps.start();
    let grain = excerpt.grain;
    let mut writer = TraceWriter::begin(program, grain, output)?;
    let mut stop = first.checked_sub(1).map_or(Some(0), |before| run.stop_after(before, grain));
    let mut strides = 0;
    while let Some(step) = stop.filter(|step| excerpt.steps.contains(step)) {
        run.run_past(step);
        if strides == excerpt.max_strides {
            let mut cut = run.truncated_at(step);
            writer.write_state(cut.as_ref(), step, output)?;
            return writer.finish(program, cut.as_mut(), output);
        }
        writer.write_state(run, step, output)?;
        stop = run.stop_after(step, grain);
        strides += 1;
    }
    writer.finish(program, run, output)
}

/// A trace that is being written, a state at a time.
pub struct TraceWriter(TraceKind);

enum TraceKind {
    Json,
    Handout(Box<Handout>),
}

impl TraceWriter {
    pub fn begin(program: &Program, grain: Grain, output: &mut Output) -> io::Result<Self> {
        let format: Box<dyn HandoutFormat> = match output.format {
            Format::Json => return Ok(Self(TraceKind::Json)),
            Format::Markdown => Box::new(markdown::MarkdownTrace::default()),
            Format::Latex => Box::new(latex::LatexTrace),
            Format::Text | Format::Svg | Format::Dot | Format::Csv => Box::new(text::TextTrace),
        };
        let handout = Handout::begin(format, program, grain, output)?;
        Ok(Self(TraceKind::Handout(Box::new(handout))))
    }

    pub fn write_state(&mut self, run: &dyn Run, step: u64, output: &mut Output) -> io::Result<()> {
        match &mut self.0 {
            TraceKind::Json => output.write_json(&json::step_json(run, step, output.renderer.without_colour())),
            TraceKind::Handout(handout) => handout.write_state(run, step, output),
        }
    }

    /// Runs to the end, and writes how the run ends.
    pub fn finish(self, program: &Program, run: &mut dyn Run, output: &mut Output) -> io::Result<RunReport> {
        let report = RunReport::run_to_end(run);
        match self.0 {
            TraceKind::Json => output.write_json(&report.json(program, output.renderer))?,
            TraceKind::Handout(mut handout) => handout.write_ending(run, output)?,
        }
        Ok(report)
    }
}
