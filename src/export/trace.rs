//! A run written out state by state, as it goes.

use std::io;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::{Format, Output, Report, latex, markdown};
use crate::lang::Program;
use crate::machine::{Instant, Run};
use crate::view::{Body, Budget, Ink, Line, Mark, Pane, Part, say};

/// How many rows of a pane each state gives, in JSON and in the forms that people read.
const JSON_ROWS: usize = 12;
const READ_ROWS: usize = 4;
/// A longer program is not worth listing above its trace.
const MAX_LISTED_BYTES: usize = 4000;

/// Writes the states in `steps` that the run has, and then how it ends.
pub fn write_trace(
    program: &Program,
    run: &mut dyn Run,
    steps: RangeInclusive<u64>,
    output: &mut Output,
) -> io::Result<Report> {
    let mut writer = Writer { output, shown: Vec::new() };
    writer.begin(program)?;
    let mut reached_the_end = false;
    for step in steps {
        run.reach(step);
        if step > run.known() {
            break;
        }
        let instant = if writer.output.format == Format::Json { run.blind_at(step) } else { run.at(step) };
        writer.state(&instant)?;
        reached_the_end = instant.end().is_some();
    }
    let report = Report::of(run);
    writer.end(program, &report, reached_the_end)?;
    Ok(report)
}

struct Writer<'a, 'b> {
    output: &'a mut Output<'b>,
    /// The panes as last written; one that has not changed since is not repeated.
    shown: Vec<Line>,
}

impl Writer<'_, '_> {
    fn begin(&mut self, program: &Program) -> io::Result<()> {
        let title = say!("{} · {}", Line::new(Ink::Name, program.short_name().to_owned()), program.language.name);
        let text = program.source.text().trim_end().replace('\t', "    ");
        let lines =
            text.lines().filter(|_| text.len() <= MAX_LISTED_BYTES).map(|line| Line::new(Ink::Name, line.to_owned()));
        let pen = self.output.pen.plain();
        match self.output.format {
            Format::Markdown => {
                let listing: Vec<_> = lines.map(|line| pen.text(&line)).collect();
                let listing = if listing.is_empty() { String::new() } else { markdown::block(&listing.join("\n")) };
                writeln!(self.output.sink, "## {}\n\n{listing}", markdown::prose(&pen.text(&title)))
            }
            Format::Latex => {
                let (title, listing) = (latex::prose(&title.inked(Ink::Title)), latex::listing(lines));
                writeln!(self.output.sink, "{}{title}\\par\\medskip\n{listing}\\medskip", latex::BEGIN)
            }
            _ => Ok(()),
        }
    }

    fn state(&mut self, instant: &Instant) -> io::Result<()> {
        let code = instant.print(Part::Code, Budget::STATE).flat();
        let is_json = self.output.format == Format::Json;
        // The next state is on the next line, so what foretells it is only worth its room in JSON.
        let is_written = |pane: &Pane| matches!(pane.body, Body::Rows(_)) && (is_json || !pane.foretells);
        let panes: Vec<_> = instant.panes(Budget(0)).into_iter().filter(is_written).collect();
        match self.output.format {
            Format::Json => self.json(instant, code, &panes),
            Format::Markdown => self.markdown(instant, &code, &panes),
            Format::Latex => self.latex(instant, &code, &panes),
            Format::Text | Format::Svg => self.text(instant, &code, &panes),
        }
    }

    fn text(&mut self, instant: &Instant, code: &Line, panes: &[Pane]) -> io::Result<()> {
        let number = Line::new(Ink::Title, instant.step.to_string()).padded(3);
        let margin = Line::spaces(number.width());
        self.output.line(&say!("{} {}", number, code))?;
        for pane in self.changed(panes) {
            self.output.line(&say!("{} {}", &margin, pane))?;
        }
        match instant.next_rule {
            Some((_, rule)) => {
                self.output.line(&say!("  ↦ {}: {}", Line::new(Ink::Rule, rule.name), instant.sentence()))
            }
            None => Ok(()),
        }
    }

    fn json(&mut self, instant: &Instant, code: Line, panes: &[Pane]) -> io::Result<()> {
        let pen = self.output.pen.plain();
        let text = |line: Line| pen.text(&line.unmarked(Mark::Redex));
        let part = |part| instant.place.map(|_| text(instant.print(part, Budget::STATE).flat()));
        let mut state = json!({
            "step": instant.step,
            "rule": instant.last_rule.map(|rule| rule.name),
            "depth": instant.depth,
            "code": text(code),
            "redex": part(Part::Redex),
            "context": part(Part::Context),
        });
        if let Some(via) = instant.via() {
            state["via"] = via.into_iter().map(|rule| pen.notation().symbols(rule)).collect();
        }
        for pane in panes {
            state[pane.key.0] = rows(pane, JSON_ROWS).into_iter().map(|row| Value::from(text(row))).collect();
        }
        self.output.json(&state)
    }

    fn markdown(&mut self, instant: &Instant, code: &Line, panes: &[Pane]) -> io::Result<()> {
        let pen = self.output.pen.plain();
        if std::mem::replace(&mut self.shown, vec![Line::default()]).is_empty() {
            let titles = ["step", "code"].into_iter().chain(panes.iter().map(|pane| pane.key.0)).chain(["next rule"]);
            let capitalised = |title: &str| title[..1].to_uppercase() + &title[1..];
            writeln!(self.output.sink, "{}", markdown::table_head(titles.map(capitalised).collect()))?;
        }
        let cell = |line: &Line| markdown::code_in_table(&pen.text(line));
        let panes = panes.iter().map(|pane| cell(&Line::join(rows(pane, READ_ROWS), "; ")));
        let rule = instant.next_rule.map(|(_, rule)| markdown::prose(rule.name)).unwrap_or_default();
        let cells = [instant.step.to_string(), cell(code)].into_iter().chain(panes).chain([rule]);
        writeln!(self.output.sink, "{}", markdown::table_row(cells))
    }

    fn latex(&mut self, instant: &Instant, code: &Line, panes: &[Pane]) -> io::Result<()> {
        let entry = |margin: String, text: String| {
            format!("\\hangindent=4.5em\\makebox[4em][r]{{{margin}}}\\hspace{{0.5em}}{text}\\par\n")
        };
        let mut text = entry(format!("\\textbf{{{}}}", instant.step), latex::code(code));
        for pane in self.changed(panes) {
            text += &entry(String::new(), latex::code(&pane));
        }
        if let Some((_, rule)) = instant.next_rule {
            let step = say!("{}: {}", Line::new(Ink::Rule, rule.name), instant.sentence());
            text += &entry("$\\mapsto$".to_owned(), latex::prose(&step));
        }
        writeln!(self.output.sink, "{text}\\smallskip")
    }

    fn changed(&mut self, panes: &[Pane]) -> Vec<Line> {
        let summary = |pane: &Pane| {
            let empty = if let Body::Rows(rows) = &pane.body { rows.when_empty.trim() } else { "" };
            let rows = Some(Line::join(rows(pane, READ_ROWS), "; ")).filter(|rows| !rows.is_empty());
            say!(
                "{} {}",
                say!("{}:", pane.title.clone().without(Mark::Aside)).inked(Ink::Faint),
                rows.unwrap_or_else(|| empty.into())
            )
        };
        let before = std::mem::replace(&mut self.shown, panes.iter().map(summary).collect());
        let is_new =
            |(index, pane): &(usize, &Line)| before.get(*index).is_none_or(|old| old.to_string() != pane.to_string());
        self.shown.iter().enumerate().filter(is_new).map(|(_, pane)| pane.clone()).collect()
    }

    fn end(&mut self, program: &Program, report: &Report, reached_the_end: bool) -> io::Result<()> {
        let pen = self.output.pen;
        let title = Line::new(Ink::Title, report.verdict.title);
        let later = if reached_the_end { say!("") } else { say!(" at step {}", report.steps) };
        let verdict = std::iter::once(say!("{}{}: {}", title, later, &report.verdict.reason));
        let mut lines = verdict.chain(report.verdict.notes.iter().cloned());
        match self.output.format {
            Format::Json => self.output.json(&report.json(program, pen)),
            Format::Markdown => {
                lines.try_for_each(|line| writeln!(self.output.sink, "\n{}", markdown::prose(&pen.bare(&line))))
            }
            Format::Latex => {
                let lines: String = lines.map(|line| latex::prose(&line) + "\\par\n").collect();
                write!(self.output.sink, "\\medskip\n{lines}{}", latex::END)
            }
            Format::Text | Format::Svg => {
                lines.take(1).try_for_each(|line| self.output.line(&line.unmarked(Mark::Value)))
            }
        }
    }
}

/// A pane's rows as text, without their margins and padding.
fn rows(pane: &Pane, most: usize) -> Vec<Line> {
    let Body::Rows(rows) = &pane.body else { return Vec::new() };
    rows.sample(most)
        .into_iter()
        .map(|row| row.unmarked(Mark::Changed).without(Mark::Aside).without_margin().squeezed())
        .collect()
}
