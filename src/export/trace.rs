//! A run written out state by state, as it goes.

use std::io;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::legend::{Legend, page_rows};
use super::{Format, Output, Report, latex, markdown};
use crate::lang::Program;
use crate::machine::{Instant, Run};
use crate::view::{Body, Budget, Ink, Label, Line, Mark, Medium, Pane, Part, Rows, say};

/// How many rows of a pane each state gives in JSON.
const JSON_ROWS: usize = 12;
/// How much of the program is listed above its trace.
const MAX_LISTED_BYTES: usize = 20_000;
/// Markdown's definitions wait for the end of the table, which ends early rather than let more than this wait.
const MAX_WAITING_DEFINITIONS: usize = 1000;
/// Panes of more characters than this belong to a runaway, which gets no more room than a screen gives.
const MAX_STATE_WIDTH: usize = 20_000;

/// Writes the states in `steps` that the run has, and then how it ends.
pub fn write_trace(
    program: &Program,
    run: &mut dyn Run,
    steps: RangeInclusive<u64>,
    output: &mut Output,
) -> io::Result<Report> {
    let mut writer = TraceWriter::begin(program, output)?;
    for step in steps {
        run.reach(step);
        if step > run.known() {
            break;
        }
        writer.write_state(run, step, output)?;
    }
    writer.finish(program, run, output)
}

/// A trace that is being written, a state at a time.
pub struct TraceWriter {
    /// The panes as last written; one that has not changed since is not repeated.
    shown: Vec<String>,
    legend: Legend,
    /// The state that was written last.
    last: Option<Instant>,
    /// While a Markdown table is open, the definitions that will follow it.
    table: Option<Vec<Line>>,
    /// A page, until a state proves too large for one.
    medium: Medium,
}

/// One state, as people read it.
struct Entry {
    step: u64,
    code: Line,
    panes: Vec<Column>,
    definitions: Vec<Line>,
    next_rule: Option<&'static str>,
    /// Empty in a table, which has no room for it.
    sentence: Line,
}

struct Column {
    key: &'static str,
    title: Line,
    rows: Line,
    when_empty: &'static str,
}

impl Column {
    fn contents(&self) -> Line {
        if self.rows.is_empty() { self.when_empty.into() } else { self.rows.clone() }
    }
}

impl TraceWriter {
    pub fn begin(program: &Program, output: &mut Output) -> io::Result<Self> {
        Self::heading(program, output)?;
        Ok(Self { shown: Vec::new(), legend: Legend::default(), last: None, table: None, medium: Medium::Page })
    }

    pub fn write_state(&mut self, run: &dyn Run, step: u64, output: &mut Output) -> io::Result<()> {
        match output.format {
            Format::Json => Self::json(&run.blind_at(step), output),
            _ => self.state(run, step, output),
        }
    }

    /// Runs to the end, and writes how that is.
    pub fn finish(mut self, program: &Program, run: &mut dyn Run, output: &mut Output) -> io::Result<Report> {
        let report = Report::of(run);
        match output.format {
            Format::Json => output.json(&report.json(program, output.pen))?,
            _ => self.end(&run.worded_for(self.medium, u64::MAX), output)?,
        }
        Ok(report)
    }

    fn heading(program: &Program, output: &mut Output) -> io::Result<()> {
        let title = say!("{} · {}", Line::new(Ink::Name, program.short_name().to_owned()), program.language.name);
        let pen = output.pen.plain();
        match output.format {
            Format::Markdown => {
                let listing: Vec<_> = listing(program).iter().map(|line| pen.text(line)).collect();
                let listing = if listing.is_empty() { String::new() } else { markdown::block(&listing.join("\n")) };
                writeln!(output.sink, "## {}\n\n{listing}", markdown::prose(&pen.text(&title)))
            }
            Format::Latex => {
                let title = latex::prose(&title.inked(Ink::Title));
                let listing = latex::listing(listing(program).into_iter());
                writeln!(output.sink, "{}{title}\\par\\medskip\n{listing}\\medskip", latex::BEGIN)
            }
            _ => Ok(()),
        }
    }

    fn state(&mut self, run: &dyn Run, step: u64, output: &mut Output) -> io::Result<()> {
        let instant = run.worded_for(self.medium, step);
        let panes = written_panes(&instant);
        let width = || panes.iter().flat_map(|(_, rows)| rows).map(Line::width).sum::<usize>();
        if self.medium == Medium::Page && width() > MAX_STATE_WIDTH {
            self.medium = Medium::Screen;
            return self.state(run, step, output);
        }
        let entry = self.entry(&instant, panes, output);
        self.last = Some(instant);
        match output.format {
            Format::Markdown => self.markdown(entry, output),
            Format::Latex => self.latex(&entry, output),
            _ => self.text(&entry, output),
        }
    }

    fn entry(&mut self, instant: &Instant, written: Vec<(Pane, Vec<Line>)>, output: &Output) -> Entry {
        let code = instant.print(Part::Code, Budget::STATE).flat();
        self.legend.cite(&code);
        let mut panes = Vec::new();
        for (pane, lines) in written {
            self.legend.read_pane(&pane, &lines);
            panes.push(Column {
                key: pane.key.0,
                title: pane.title.clone().without(Mark::Aside),
                rows: Line::join(lines, "; "),
                when_empty: rows_of(&pane).map_or("", |rows| rows.when_empty.trim()),
            });
        }
        let instants: Vec<_> = std::iter::once(instant).chain(&self.last).collect();
        let definitions = self.legend.definitions(&instants);
        // What the sentence cites can wait, since the next state's panes usually define it.
        let sentence = if output.format == Format::Markdown { Line::default() } else { instant.sentence() };
        self.legend.cite(&sentence);
        let next_rule = instant.next_rule.map(|(_, rule)| rule.name);
        Entry { step: instant.step, code, panes, definitions, next_rule, sentence }
    }

    fn text(&mut self, entry: &Entry, output: &mut Output) -> io::Result<()> {
        let number = Line::new(Ink::Title, entry.step.to_string()).padded(3);
        let margin = Line::spaces(number.width());
        output.line(&say!("{} {}", number, &entry.code))?;
        for line in self.changed(&entry.panes).into_iter().chain(entry.definitions.iter().map(where_clause)) {
            output.line(&say!("{} {}", &margin, line))?;
        }
        match entry.next_rule {
            Some(rule) => output.line(&say!("  ↦ {}: {}", Line::new(Ink::Rule, rule), &entry.sentence)),
            None => Ok(()),
        }
    }

    fn json(instant: &Instant, output: &mut Output) -> io::Result<()> {
        let pen = output.pen.plain();
        let text = |line: Line| pen.text(&line.unmarked(Mark::Redex));
        let part = |part| instant.place.map(|_| text(instant.print(part, Budget::STATE).flat()));
        let mut state = json!({
            "step": instant.step,
            "rule": instant.last_rule.map(|rule| rule.name),
            "depth": instant.depth,
            "code": text(instant.print(Part::Code, Budget::STATE).flat()),
            "redex": part(Part::Redex),
            "context": part(Part::Context),
        });
        if let Some(terms) = instant.terms() {
            state["via"] = terms.via().into_iter().map(|rule| pen.notation().symbols(rule)).collect();
        }
        for pane in instant.panes(Budget(0)) {
            if let Some(rows) = rows_of(&pane) {
                state[pane.key.0] = rows.written(JSON_ROWS).into_iter().map(|row| Value::from(text(row))).collect();
            }
        }
        output.json(&state)
    }

    fn markdown(&mut self, entry: Entry, output: &mut Output) -> io::Result<()> {
        let pen = output.pen.plain();
        if self.table.as_ref().is_some_and(|waiting| waiting.len() > MAX_WAITING_DEFINITIONS) {
            self.close_table(output)?;
            writeln!(output.sink)?;
        }
        if self.table.is_none() {
            let titles =
                ["step", "code"].into_iter().chain(entry.panes.iter().map(|pane| pane.key)).chain(["next rule"]);
            let capitalised = |title: &str| title[..1].to_uppercase() + &title[1..];
            writeln!(output.sink, "{}", markdown::table_head(titles.map(capitalised).collect()))?;
        }
        self.table.get_or_insert_default().extend(entry.definitions);
        let cell = |line: &Line| markdown::code_in_table(&pen.text(line));
        // A column's heading cannot name what changes from row to row, so each cell does.
        let panes = entry.panes.iter().map(|pane| match Label::all_in(&pane.title).next() {
            Some(label) => cell(&say!("{}: {}", label.to_string(), pane.contents())),
            None => cell(&pane.rows),
        });
        let rule = entry.next_rule.map(markdown::prose).unwrap_or_default();
        let cells = [entry.step.to_string(), cell(&entry.code)].into_iter().chain(panes).chain([rule]);
        writeln!(output.sink, "{}", markdown::table_row(cells))
    }

    fn close_table(&mut self, output: &mut Output) -> io::Result<()> {
        match self.table.take() {
            Some(waiting) => Self::define(&waiting, output),
            None => Ok(()),
        }
    }

    fn latex(&mut self, entry: &Entry, output: &mut Output) -> io::Result<()> {
        let mut text = hanging(&format!("\\textbf{{{}}}", entry.step), &latex::code(&entry.code));
        for line in self.changed(&entry.panes).into_iter().chain(entry.definitions.iter().map(where_clause)) {
            text += &hanging("", &latex::code(&line));
        }
        if let Some(rule) = entry.next_rule {
            let step = say!("{}: {}", Line::new(Ink::Rule, rule), &entry.sentence);
            text += &hanging("$\\mapsto$", &latex::prose(&step));
        }
        writeln!(output.sink, "{text}\\smallskip")
    }

    fn changed(&mut self, panes: &[Column]) -> Vec<Line> {
        let summary = |pane: &Column| say!("{} {}", say!("{}:", &pane.title).inked(Ink::Faint), pane.contents());
        let lines: Vec<_> = panes.iter().map(summary).collect();
        let before = std::mem::replace(&mut self.shown, lines.iter().map(Line::to_string).collect());
        let is_new = |(index, _): &(usize, Line)| before.get(*index) != self.shown.get(*index);
        lines.into_iter().enumerate().filter(is_new).map(|(_, line)| line).collect()
    }

    /// Writes definitions that belong to no one state.
    fn define(definitions: &[Line], output: &mut Output) -> io::Result<()> {
        if output.format == Format::Markdown && !definitions.is_empty() {
            writeln!(output.sink, "\nwhere\n")?;
        }
        let pen = output.pen.plain();
        definitions.iter().try_for_each(|line| match output.format {
            Format::Markdown => writeln!(output.sink, "- {}", markdown::code(&pen.text(line))),
            Format::Latex => write!(output.sink, "{}", hanging("", &latex::code(&where_clause(line)))),
            _ => output.line(&say!("    {}", where_clause(line))),
        })
    }

    fn end(&mut self, end: &Instant, output: &mut Output) -> io::Result<()> {
        let last = self.last.take();
        if let Some(last) = &last {
            let definitions = self.legend.definitions(&[last]);
            Self::define(&definitions, output)?;
        }
        self.close_table(output)?;

        let verdict = end.end().unwrap_or_else(|| end.verdict());
        let reached_the_end = last.is_some_and(|last| last.step == end.step);
        let later = if reached_the_end { say!("") } else { say!(" at step {}", end.step) };
        let mut lines = vec![say!("{}{}: {}", Line::new(Ink::Title, verdict.title), later, verdict.reason)];
        // In text, the notes go to standard error.
        if matches!(output.format, Format::Markdown | Format::Latex) {
            lines.extend(verdict.notes);
        }
        if output.format == Format::Latex {
            writeln!(output.sink, "\\medskip")?;
        }
        let pen = output.pen;
        for line in lines {
            self.legend.cite(&line);
            match output.format {
                Format::Markdown => writeln!(output.sink, "\n{}", markdown::prose(&pen.bare(&line)))?,
                Format::Latex => writeln!(output.sink, "{}\\par", latex::prose(&line))?,
                _ => output.line(&line.unmarked(Mark::Value))?,
            }
        }
        let definitions = self.legend.definitions(&[end]);
        Self::define(&definitions, output)?;
        if output.format == Format::Latex {
            write!(output.sink, "{}", latex::END)?;
        }
        Ok(())
    }
}

/// The panes that a handout gives, with their rows.
fn written_panes(instant: &Instant) -> Vec<(Pane, Vec<Line>)> {
    // The next state is on the next line, so what foretells it is not worth its room.
    let panes = instant.panes(Budget(0)).into_iter().filter(|pane| !pane.foretells);
    panes.filter_map(|pane| rows_of(&pane).map(page_rows).map(|rows| (pane, rows))).collect()
}

fn rows_of(pane: &Pane) -> Option<&Rows> {
    match &pane.body {
        Body::Rows(rows) => Some(rows),
        Body::Term(_) => None,
    }
}

fn where_clause(definition: &Line) -> Line {
    say!("{} {}", Line::new(Ink::Faint, "where"), definition)
}

/// A paragraph of LaTeX with something in its margin.
fn hanging(margin: &str, text: &str) -> String {
    format!("\\hangindent=4.5em\\makebox[4em][r]{{{margin}}}\\hspace{{0.5em}}{text}\\par\n")
}

fn listing(program: &Program) -> Vec<Line> {
    let text = program.source.text().trim_end();
    let mut lines = Vec::new();
    let mut bytes = 0;
    for line in text.lines() {
        bytes += line.len() + 1;
        if bytes > MAX_LISTED_BYTES {
            lines.push(say!("+ {} more", text.lines().count() - lines.len()));
            break;
        }
        lines.push(Line::new(Ink::Name, line.replace('\t', "    ")));
    }
    lines
}
