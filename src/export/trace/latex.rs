//! Writes a trace as a LaTeX document, with a paragraph for each line so that a page may break anywhere.

use std::io;

use super::entry::{Ending, Entry, where_clause};
use super::format::HandoutFormat;
use super::side_by_side::RunColumn;
use crate::export::{Output, latex};
use crate::view::{Line, Notation, TextKind};

/// How many typewriter characters fit across each column when two runs are side by side.
const COLUMN_WIDTH: usize = 30;

pub struct LatexTrace;

impl HandoutFormat for LatexTrace {
    fn write_heading(&mut self, title: Line, listing: Vec<Line>, output: &mut Output) -> io::Result<()> {
        let title = latex::prose(&title.styled(TextKind::Title));
        let listing = latex::listing(listing.into_iter());
        writeln!(output.sink, "{}{title}\\par\\medskip\n{listing}\\medskip", latex::BEGIN)
    }

    fn write_entry(&mut self, entry: &Entry, output: &mut Output) -> io::Result<()> {
        let mut text = String::new();
        let mut number = format!("\\textbf{{{}}}", entry.step);
        for line in entry.lines(latex::INDENTED_COLUMNS, Notation::STYLED) {
            text += &hanging_paragraph(&std::mem::take(&mut number), &latex::indented_code(&line));
        }
        if let Some(step) = entry.next_step() {
            text += &hanging_paragraph("$\\mapsto$", &latex::prose(&step));
        }
        writeln!(output.sink, "{text}\\smallskip")
    }

    fn write_column_titles(&mut self, [left, right]: [Line; 2], output: &mut Output) -> io::Result<()> {
        write_row("", [latex::prose(&left), latex::prose(&right)], output)
    }

    fn write_columns(&mut self, step: u64, columns: &[RunColumn; 2], output: &mut Output) -> io::Result<()> {
        let cell = |column: &RunColumn| latex::listing(column.lines(COLUMN_WIDTH, Notation::STYLED).into_iter());
        write_row(&step.to_string(), columns.each_ref().map(cell), output)
    }

    fn write_ending(&mut self, ending: Ending, output: &mut Output) -> io::Result<()> {
        write_definitions(&ending.definitions_before, output)?;
        writeln!(output.sink, "\\medskip")?;
        for paragraph in &ending.paragraphs {
            writeln!(output.sink, "{}\\par", latex::prose(paragraph))?;
        }
        write_definitions(&ending.definitions_after, output)?;
        write!(output.sink, "{}", latex::END)
    }
}

fn write_definitions(definitions: &[Line], output: &mut Output) -> io::Result<()> {
    definitions
        .iter()
        .try_for_each(|line| write!(output.sink, "{}", hanging_paragraph("", &latex::code(&where_clause(line)))))
}

/// Makes a LaTeX paragraph with `margin` in its left margin.
fn hanging_paragraph(margin: &str, text: &str) -> String {
    format!("\\hangindent=4.5em\\makebox[4em][r]{{{margin}}}\\hspace{{0.5em}}{text}\\par\n")
}

/// Writes a row as boxes and not as part of a table, so that a page may break between rows.
fn write_row(number: &str, cells: [String; 2], output: &mut Output) -> io::Result<()> {
    let [left, right] = cells.map(|cell| format!("\\parbox[t]{{0.45\\linewidth}}{{\\raggedright\n{cell}}}"));
    writeln!(
        output.sink,
        "\\makebox[0.06\\linewidth][r]{{\\textbf{{{number}}}}}\\hfill{left}\\hfill{right}\\par\\smallskip"
    )
}
