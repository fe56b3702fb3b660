//! Writes the trace of two runs side by side, as the rows of a two-column handout.

use std::io;

use super::{Format, Output, latex, markdown};
use crate::machine::{Side, Sides};
use crate::view::{Budget, Doc, Line, Mark, Notation, PaneKey, TextKind, say};

/// How wide a column of a table is.
const CELL_WIDTH: usize = 44;
const LATEX_COLUMNS: usize = 30;
const NUMBER_WIDTH: usize = 4;
/// A longer term is taken to come from a runaway program, and is cut down to the surroundings of its redex.
const TERM_BUDGET: Budget = Budget(1200);

/// One run's half of a row.
pub struct RunColumn {
    code: Doc,
    /// The panes and definitions that are written under the code.
    pub notes: Vec<Doc>,
    rule: Line,
}

impl RunColumn {
    pub fn both(sides: &Sides) -> [Self; 2] {
        let [left, right] = sides.print_both(TERM_BUDGET);
        [Self::new(&sides.lead, left), Self::new(&sides.follower, right)]
    }

    fn new(side: &Side, code: Doc) -> Self {
        let rule = match (side.next_rule(), side.snapshot.final_verdict()) {
            (Some(rule), _) => say!("↦ {}", Line::new(TextKind::Rule, rule.name)),
            (None, Some(end)) => say!("({})", end.title.to_lowercase()).styled(TextKind::Faint),
            (None, None) => Line::new(TextKind::Faint, "(waits)"),
        };
        Self { code: code.unmarked(Mark::Changed), notes: Vec::new(), rule }
    }

    fn lines(&self, width: usize, notation: Notation) -> Vec<Line> {
        let passages = [&self.code].into_iter().chain(&self.notes).flat_map(|doc| doc.layout(width, notation));
        passages.chain([notation.line(&self.rule)]).collect()
    }
}

/// The panes that a column shows, besides its code.
pub const SHOWN_PANES: [PaneKey; 2] = [PaneKey::ENVIRONMENT, PaneKey::STACK];

pub fn write_headings(sides: &Sides, output: &mut Output) -> io::Result<()> {
    let [left, right] = sides.both().map(|side| Line::new(TextKind::Title, side.name));
    match output.format {
        Format::Markdown => {
            writeln!(
                output.sink,
                "{}",
                markdown::table_head(["Step".to_owned(), left.to_string(), right.to_string()].to_vec())
            )
        }
        Format::Latex => latex_row("", [latex::prose(&left), latex::prose(&right)], output),
        _ => text_row("", [vec![left], vec![right]], output),
    }
}

pub fn write_row(step: u64, columns: &[RunColumn; 2], output: &mut Output) -> io::Result<()> {
    let number = step.to_string();
    let renderer = output.renderer.without_colour();
    match output.format {
        Format::Markdown => {
            let cell = |column: &RunColumn| {
                markdown::lines_in_table(
                    column.lines(CELL_WIDTH, renderer.notation()).iter().map(|line| renderer.render_laid_out(line)),
                )
            };
            writeln!(output.sink, "{}", markdown::table_row([number].into_iter().chain(columns.iter().map(cell))))
        }
        Format::Latex => {
            let cell = |column: &RunColumn| latex::listing(column.lines(LATEX_COLUMNS, Notation::STYLED).into_iter());
            latex_row(&number, columns.each_ref().map(cell), output)
        }
        _ => {
            let width = column_width(output);
            let notation = output.renderer.notation();
            text_row(&number, columns.each_ref().map(|column| column.lines(width, notation)), output)
        }
    }
}

fn column_width(output: &Output) -> usize {
    (output.width.saturating_sub(NUMBER_WIDTH + 4) / 2).max(20)
}

fn text_row(number: &str, [left, right]: [Vec<Line>; 2], output: &mut Output) -> io::Result<()> {
    let width = column_width(output);
    let divider = Line::new(TextKind::Faint, output.renderer.notation().symbol("│"));
    for index in 0..left.len().max(right.len()) {
        let number = Line::new(TextKind::Title, if index == 0 { number.to_owned() } else { String::new() })
            .padded(NUMBER_WIDTH.max(number.len()));
        let [left, right] = [&left, &right].map(|lines| lines.get(index).cloned().unwrap_or_default());
        writeln!(
            output.sink,
            "{}",
            output.renderer.render_laid_out(&say!("{} {} {} {}", number, left.padded(width), &divider, right))
        )?;
    }
    Ok(())
}

/// Writes a row as boxes and not as part of a table, so that a page may break between rows.
fn latex_row(number: &str, cells: [String; 2], output: &mut Output) -> io::Result<()> {
    let [left, right] = cells.map(|cell| format!("\\parbox[t]{{0.45\\linewidth}}{{\\raggedright\n{cell}}}"));
    writeln!(
        output.sink,
        "\\makebox[0.06\\linewidth][r]{{\\textbf{{{number}}}}}\\hfill{left}\\hfill{right}\\par\\smallskip"
    )
}
