//! Defines what an output format must do to write a trace as a handout.

use std::io;

use super::entry::{Ending, Entry};
use super::side_by_side::RunColumn;
use crate::export::Output;
use crate::view::Line;

/// Writes the parts of a handout, which come in this order: the heading; either the entries of one run, or the column
/// titles and rows of two runs side by side; and the ending.
pub trait HandoutFormat {
    fn write_heading(&mut self, title: Line, listing: Vec<Line>, output: &mut Output) -> io::Result<()>;

    fn write_entry(&mut self, entry: &Entry, output: &mut Output) -> io::Result<()>;

    fn write_column_titles(&mut self, titles: [Line; 2], output: &mut Output) -> io::Result<()>;

    fn write_columns(&mut self, step: u64, columns: &[RunColumn; 2], output: &mut Output) -> io::Result<()>;

    fn write_ending(&mut self, ending: Ending, output: &mut Output) -> io::Result<()>;

    /// Tells whether there is room for a sentence about each single step. A longer stride always has its sentence.
    fn explains_single_steps(&self) -> bool {
        true
    }

    /// Tells whether the ending of a single run includes the verdict's notes.
    fn includes_verdict_notes(&self) -> bool {
        true
    }
}
