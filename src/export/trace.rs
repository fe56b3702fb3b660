//! Writes the trace of a run one state at a time, so that output streams while the run goes on.

use std::collections::HashSet;
use std::io;
use std::ops::RangeInclusive;
use std::rc::Rc;

use serde_json::{Value, json};

use super::legend::{Legend, page_rows};
use super::{Format, Output, RunReport, TextRenderer, latex, markdown, side_by_side};
use crate::lang::Program;
use crate::machine::{CodeForm, Grain, Run, Side, Snapshot, Stride};
use crate::source::Source;
use crate::view::{Body, Budget, Doc, Fill, Label, Line, Mark, Medium, Notation, Pane, Rows, TermPart, TextKind, say};

/// The number of rows of a pane that each state gives in JSON.
const JSON_ROWS: usize = 12;
/// How much of the program is listed above its trace.
const MAX_LISTED_BYTES: usize = 20_000;
/// In Markdown, definitions are written after the table. The table is ended early if more than this many are waiting.
const MAX_WAITING_DEFINITIONS: usize = 1000;
/// If a state's panes have more characters than this, the run is a runaway, and is shortened as it is on a screen.
const MAX_STATE_WIDTH: usize = 20_000;
/// A longer term is taken to come from a runaway program, and is written on one line.
const MAX_LAID_OUT_CHARS: usize = 1500;
/// How wide the code is in a table's cell.
const CELL_WIDTH: usize = 60;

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
pub struct TraceWriter {
    /// The panes as they were last written. A pane that has not changed since then is not repeated.
    last_panes: Vec<PaneText>,
    legend: Legend,
    /// The legend of the right column, if two runs are side by side.
    legend_beside: Legend,
    /// The state that was written last.
    last: Option<Snapshot>,
    /// While a Markdown table is open, the definitions that will follow it.
    table_definitions: Option<Vec<Line>>,
    /// The medium, which is `Page` until a state proves too large for a page.
    medium: Medium,
    grain: Grain,
    source: Rc<Source>,
}

/// One state of a trace, for the formats that people read.
struct TraceEntry {
    step: u64,
    code: Doc,
    panes: Vec<PaneText>,
    definitions: Vec<Doc>,
    next_rule: Option<&'static str>,
    /// The sentence about the next step or stride. It is empty in a table of single steps, which has no room for it.
    sentence: Line,
}

#[derive(Clone)]
struct PaneText {
    key: &'static str,
    title: Line,
    rows: Vec<Line>,
    when_empty: &'static str,
}

impl PaneText {
    fn contents(&self) -> Line {
        if self.rows.is_empty() { self.when_empty.into() } else { Line::join(self.rows.iter().cloned(), "; ") }
    }

    /// Joins the rows, with `…` in place of each series of rows that `before` had too.
    fn new_rows_since(&self, before: &Self) -> Line {
        let old: HashSet<_> = before.rows.iter().map(Line::to_string).collect();
        let mut rows: Vec<_> = self.rows.iter().map(|row| (!old.contains(&row.to_string())).then_some(row)).collect();
        if rows.iter().all(Option::is_none) {
            return self.contents();
        }
        rows.dedup_by(|a, b| a.is_none() && b.is_none());
        Line::join(rows.into_iter().map(|row| row.cloned().unwrap_or_else(|| Line::new(TextKind::Faint, "…"))), "; ")
    }

    fn titled(&self, contents: Line) -> Line {
        say!("{} {}", say!("{}:", &self.title).styled(TextKind::Faint), contents)
    }
}

impl TraceWriter {
    pub fn begin(program: &Program, grain: Grain, output: &mut Output) -> io::Result<Self> {
        Self::write_heading(program, output)?;
        let legend = Legend::default();
        let source = program.source.clone();
        Ok(Self {
            last_panes: Vec::new(),
            legend,
            legend_beside: Legend::default(),
            last: None,
            table_definitions: None,
            medium: Medium::Page,
            grain,
            source,
        })
    }

    pub fn write_state(&mut self, run: &dyn Run, step: u64, output: &mut Output) -> io::Result<()> {
        match (output.format, run.profile().code_form) {
            (Format::Json, _) => output.write_json(&Self::json_of_run(run, step, output.renderer.without_colour())),
            (_, CodeForm::SideBySide) => self.write_side_by_side(run.snapshot_for(Medium::Screen, step), output),
            (_, CodeForm::SingleRun) => self.write_single_state(run, step, output),
        }
    }

    fn write_side_by_side(&mut self, snapshot: Snapshot, output: &mut Output) -> io::Result<()> {
        let Some(sides) = &snapshot.sides else { return Ok(()) };
        if self.last.is_none() {
            side_by_side::write_headings(sides, output)?;
        }
        let mut both = side_by_side::RunColumn::both(sides);
        let is_written = |(pane, _): &(Pane, _)| {
            sides.lead.snapshot.terms().is_none() && side_by_side::SHOWN_PANES.contains(&pane.key)
        };
        let TraceEntry { panes, definitions, .. } = self.build_entry(
            &sides.lead.snapshot,
            handout_panes(&sides.lead.snapshot).into_iter().filter(is_written).collect(),
            Line::default(),
        );
        let defined = |definition: Doc| definition.surrounded_by(where_clause(&Line::default()), "");
        both[0].notes = self
            .changed_panes(&panes, usize::MAX)
            .into_iter()
            .map(Doc::from)
            .chain(definitions.into_iter().map(defined))
            .collect();
        both[1].notes = self.legend_beside.folded_names(&sides.follower.snapshot).into_iter().map(defined).collect();
        side_by_side::write_row(snapshot.step, &both, output)?;
        self.last = Some(snapshot);
        Ok(())
    }

    /// Returns the JSON for a step. If two runs are side by side, each run's fields are as they would be if it ran
    /// alone.
    fn json_of_run(run: &dyn Run, step: u64, renderer: TextRenderer) -> Value {
        let without_next = run.without_next_step_at(step);
        let now = run.at(step);
        let next_rule = |side: &Side| side.next_rule().map(|rule| rule.name);
        let Some((sides_without_next, sides)) = without_next.sides.as_ref().zip(now.sides.as_ref()) else {
            return Self::json_of_state(&without_next, now.next_rule.map(|(_, rule)| rule.name), renderer);
        };
        let [main_without_next, _] = sides_without_next.main_and_other();
        let [main, other] = sides.main_and_other();
        let mut state = Self::json_of_state(&main_without_next.snapshot, next_rule(main), renderer);
        state["pair_step"] = step.into();
        state["beside"] = json!({
            "step": other.snapshot.step,
            "rule": other.snapshot.last_rule.map(|rule| rule.name),
            "next_rule": next_rule(other),
            "code": renderer.render(&other.snapshot.print(TermPart::Code, Budget::STATE).flat().unmarked(Mark::Redex)),
        });
        state
    }

    /// Runs to the end, and writes how the run ends.
    pub fn finish(mut self, program: &Program, run: &mut dyn Run, output: &mut Output) -> io::Result<RunReport> {
        let report = RunReport::run_to_end(run);
        match output.format {
            Format::Json => output.write_json(&report.json(program, output.renderer))?,
            _ => self.write_ending(&run.snapshot_for(self.medium, u64::MAX), output)?,
        }
        Ok(report)
    }

    fn write_heading(program: &Program, output: &mut Output) -> io::Result<()> {
        let title = title_of(program);
        let renderer = output.renderer.without_colour();
        match output.format {
            Format::Markdown => {
                let listing: Vec<_> = listing(program).iter().map(|line| renderer.render(line)).collect();
                let listing = if listing.is_empty() { String::new() } else { markdown::block(&listing.join("\n")) };
                writeln!(output.sink, "## {}\n\n{listing}", markdown::prose(&renderer.render(&title)))
            }
            Format::Latex => {
                let title = latex::prose(&title.styled(TextKind::Title));
                let listing = latex::listing(listing(program).into_iter());
                writeln!(output.sink, "{}{title}\\par\\medskip\n{listing}\\medskip", latex::BEGIN)
            }
            _ => Ok(()),
        }
    }

    fn write_single_state(&mut self, run: &dyn Run, step: u64, output: &mut Output) -> io::Result<()> {
        // A coarse grain is chosen for its brevity.
        let medium = if self.grain == Grain::Rule { self.medium } else { Medium::Screen };
        let snapshot = run.snapshot_for(medium, step);
        let mut panes = handout_panes(&snapshot);
        for row in panes.iter_mut().flat_map(|(_, rows)| rows).filter(|_| self.grain != Grain::Rule) {
            *row = std::mem::take(row).omitting(Mark::Elaboration);
        }
        let width = || panes.iter().flat_map(|(_, rows)| rows).map(Line::width).sum::<usize>();
        if self.medium == Medium::Page && width() > MAX_STATE_WIDTH {
            self.medium = Medium::Screen;
            return self.write_single_state(run, step, output);
        }
        let sentence = match self.grain {
            Grain::Rule if output.format == Format::Markdown => None,
            Grain::Rule => Some(snapshot.sentence()),
            Grain::Statement | Grain::Call => {
                Stride::from_snapshots(run.snapshots_from(medium, step), self.grain, &self.source)
                    .map(|stride| stride.sentence)
            }
        };
        let entry = self.build_entry(&snapshot, panes, sentence.unwrap_or_default());
        self.last = Some(snapshot);
        match output.format {
            Format::Markdown => self.write_markdown(entry, output),
            Format::Latex => self.write_latex(&entry, output),
            _ => self.write_text(&entry, output),
        }
    }

    fn build_entry(&mut self, snapshot: &Snapshot, written: Vec<(Pane, Vec<Line>)>, sentence: Line) -> TraceEntry {
        let mut code = snapshot.print(TermPart::Code, Budget::STATE);
        if self.grain != Grain::Rule && snapshot.terms().is_none() {
            code = code.abridged(CELL_WIDTH).unwrap_or_else(|shortest| shortest).into();
        } else if code.char_count() > MAX_LAID_OUT_CHARS {
            code = code.flat().into();
        }
        self.legend.cite(&code.flat());
        let mut panes = Vec::new();
        for (pane, lines) in written {
            self.legend.read_pane(&pane, &lines);
            panes.push(PaneText {
                key: pane.key.0,
                title: pane.title.clone().omitting(Mark::Aside),
                rows: lines,
                when_empty: rows_of(&pane).map_or("", |rows| rows.when_empty.trim()),
            });
        }
        let snapshots: Vec<_> = std::iter::once(snapshot).chain(&self.last).collect();
        let mut definitions: Vec<_> = self.legend.define_cited(&snapshots).into_iter().map(Doc::from).collect();
        definitions.extend(self.legend.folded_names(snapshot));
        // The labels in the sentence are defined later, since the next state's panes usually define them anyway.
        self.legend.cite(&sentence);
        let next_rule = snapshot.next_rule.map(|(_, rule)| rule.name);
        TraceEntry { step: snapshot.step, code, panes, definitions, next_rule, sentence }
    }

    fn write_text(&mut self, entry: &TraceEntry, output: &mut Output) -> io::Result<()> {
        let number = Line::new(TextKind::Title, entry.step.to_string()).padded(3);
        let margin = Line::spaces(number.width());
        let width = output.width.saturating_sub(margin.width() + 1);
        for (index, line) in self.entry_lines(entry, width, output.renderer.notation()).into_iter().enumerate() {
            let line = say!("{} {}", if index == 0 { &number } else { &margin }, line);
            writeln!(output.sink, "{}", output.renderer.render_laid_out(&line))?;
        }
        match entry.next_rule {
            Some(rule) => output.write_line(&say!("  ↦ {}: {}", Line::new(TextKind::Rule, rule), &entry.sentence)),
            None => Ok(()),
        }
    }

    fn json_of_state(snapshot: &Snapshot, next_rule: Option<&str>, renderer: TextRenderer) -> Value {
        let text = |line: Line| renderer.render(&line.unmarked(Mark::Redex));
        let part = |part| snapshot.redex_span.map(|_| text(snapshot.print(part, Budget::STATE).flat()));
        let mut state = json!({
            "step": snapshot.step,
            "rule": snapshot.last_rule.map(|rule| rule.name),
            "next_rule": next_rule,
            "depth": snapshot.depth,
            "code": text(snapshot.print(TermPart::Code, Budget::STATE).flat()),
            "redex": part(TermPart::Redex),
            "context": part(TermPart::Context),
        });
        if let Some(terms) = snapshot.terms() {
            let definitions: Vec<_> = terms.folded_names().into_iter().map(|it| text(it.equation().flat())).collect();
            if !definitions.is_empty() {
                state["where"] = definitions.into();
            }
            state["via"] =
                terms.last_congruences().into_iter().map(|rule| renderer.notation().respell_message(rule)).collect();
        }
        for pane in snapshot.panes(Budget(0)) {
            if let Some(rows) = rows_of(&pane) {
                state[pane.key.0] =
                    rows.lines_for_trace(JSON_ROWS).into_iter().map(|row| Value::from(text(row))).collect();
            }
        }
        state
    }

    fn write_markdown(&mut self, entry: TraceEntry, output: &mut Output) -> io::Result<()> {
        let renderer = output.renderer.without_colour();
        if self.table_definitions.as_ref().is_some_and(|waiting| waiting.len() > MAX_WAITING_DEFINITIONS) {
            self.close_table(output)?;
            writeln!(output.sink)?;
        }
        let has_sentence_column = self.grain != Grain::Rule;
        if self.table_definitions.is_none() {
            let titles =
                ["step", "code"].into_iter().chain(entry.panes.iter().map(|pane| pane.key)).chain(["next rule"]);
            let titles = titles.chain(has_sentence_column.then_some("what the stride does"));
            let capitalised = |title: &str| title[..1].to_uppercase() + &title[1..];
            writeln!(output.sink, "{}", markdown::table_head(titles.map(capitalised).collect()))?;
        }
        self.table_definitions.get_or_insert_default().extend(entry.definitions.iter().map(Doc::flat));
        let cell = |line: &Line| markdown::code_in_table(&renderer.render(line));
        // A pane's label changes from row to row, so it goes in each cell and not in the column's heading.
        let panes = entry.panes.iter().map(|pane| match Label::all_in(&pane.title).next() {
            Some(label) => cell(&say!("{}: {}", label.to_string(), pane.contents())),
            None => cell(&Line::join(pane.rows.iter().cloned(), "; ")),
        });
        let rule = entry.next_rule.map(markdown::prose).unwrap_or_default();
        let code = code_lines(&entry.code, CELL_WIDTH, renderer.notation());
        let code = markdown::lines_in_table(code.iter().map(|line| renderer.render_laid_out(line)));
        let cells = [entry.step.to_string(), code].into_iter().chain(panes).chain([rule]);
        let cells =
            cells.chain(has_sentence_column.then(|| markdown::prose(&renderer.render_unmarked(&entry.sentence))));
        writeln!(output.sink, "{}", markdown::table_row(cells))
    }

    fn close_table(&mut self, output: &mut Output) -> io::Result<()> {
        match self.table_definitions.take() {
            Some(waiting) => Self::write_definitions(&waiting, output),
            None => Ok(()),
        }
    }

    fn write_latex(&mut self, entry: &TraceEntry, output: &mut Output) -> io::Result<()> {
        let mut text = String::new();
        let mut number = format!("\\textbf{{{}}}", entry.step);
        for line in self.entry_lines(entry, latex::INDENTED_COLUMNS, Notation::STYLED) {
            text += &hanging_paragraph(&std::mem::take(&mut number), &latex::indented_code(&line));
        }
        if let Some(rule) = entry.next_rule {
            let step = say!("{}: {}", Line::new(TextKind::Rule, rule), &entry.sentence);
            text += &hanging_paragraph("$\\mapsto$", &latex::prose(&step));
        }
        writeln!(output.sink, "{text}\\smallskip")
    }

    /// Lays out a state's code, the panes that have changed, and the state's definitions.
    fn entry_lines(&mut self, entry: &TraceEntry, width: usize, notation: Notation) -> Vec<Line> {
        let mut lines = code_lines(&entry.code, width, notation);
        lines.extend(self.changed_panes(&entry.panes, width).iter().map(|line| notation.line(line)));
        for definition in &entry.definitions {
            lines.extend(code_lines(
                &definition.clone().surrounded_by(where_clause(&Line::default()), ""),
                width,
                notation,
            ));
        }
        lines
    }

    /// Returns lines for the panes that have changed since they were last written. At a coarse grain, short panes share
    /// a line of this width, and a long pane gives only its new rows.
    fn changed_panes(&mut self, panes: &[PaneText], width: usize) -> Vec<Line> {
        let before = std::mem::replace(&mut self.last_panes, panes.to_vec());
        let mut changed: Vec<Line> = Vec::new();
        for (index, pane) in panes.iter().enumerate() {
            let whole = pane.titled(pane.contents());
            let line = match before.get(index) {
                Some(old) if old.titled(old.contents()).to_string() == whole.to_string() => continue,
                Some(old) if self.grain != Grain::Rule && whole.width() > width => {
                    pane.titled(pane.new_rows_since(old))
                }
                Some(_) | None => whole,
            };
            match changed.last_mut() {
                Some(last) if self.grain != Grain::Rule && last.width() + 3 + line.width() <= width => {
                    last.append(say!(" · {}", line));
                }
                Some(_) | None => changed.push(line),
            }
        }
        changed
    }

    /// Writes definitions that belong to no one state.
    fn write_definitions(definitions: &[Line], output: &mut Output) -> io::Result<()> {
        if output.format == Format::Markdown && !definitions.is_empty() {
            writeln!(output.sink, "\nwhere\n")?;
        }
        let renderer = output.renderer.without_colour();
        definitions.iter().try_for_each(|line| match output.format {
            Format::Markdown => writeln!(output.sink, "- {}", markdown::code(&renderer.render(line))),
            Format::Latex => write!(output.sink, "{}", hanging_paragraph("", &latex::code(&where_clause(line)))),
            _ => output.write_line(&say!("    {}", where_clause(line))),
        })
    }

    fn write_ending(&mut self, end: &Snapshot, output: &mut Output) -> io::Result<()> {
        let last = self.last.take();
        if let Some(last) = &last {
            let definitions = self.legend.define_cited(&[last]);
            Self::write_definitions(&definitions, output)?;
        }
        self.close_table(output)?;

        let verdict = end.final_verdict().unwrap_or_else(|| end.verdict());
        let reached_the_end = last.is_some_and(|last| last.step == end.step);
        let later = if reached_the_end { say!("") } else { say!(" at step {}", end.step) };
        let mut lines = vec![say!("{}{}: {}", Line::new(TextKind::Title, verdict.title), later, verdict.reason)];
        // In text, the notes go to standard error.
        if matches!(output.format, Format::Markdown | Format::Latex) || end.sides.is_some() {
            lines.extend(verdict.notes);
        }
        if output.format == Format::Latex {
            writeln!(output.sink, "\\medskip")?;
        }
        let renderer = output.renderer;
        for line in lines {
            self.legend.cite(&line);
            match output.format {
                Format::Markdown => writeln!(output.sink, "\n{}", markdown::prose(&renderer.render_unmarked(&line)))?,
                Format::Latex => writeln!(output.sink, "{}\\par", latex::prose(&line))?,
                _ => output.write_line(&line.unmarked(Mark::Value))?,
            }
        }
        let definitions = self.legend.define_cited(&[end]);
        Self::write_definitions(&definitions, output)?;
        if output.format == Format::Latex {
            write!(output.sink, "{}", latex::END)?;
        }
        Ok(())
    }
}

/// Returns the panes that a handout shows, with their rows.
fn handout_panes(snapshot: &Snapshot) -> Vec<(Pane, Vec<Line>)> {
    // The next state follows on the next line, so a pane that previews it would waste room.
    let panes =
        snapshot.panes(Budget(0)).into_iter().filter(|pane| !pane.reveals_next_step && pane.fill != Fill::Never);
    panes.filter_map(|pane| rows_of(&pane).map(page_rows).map(|rows| (pane, rows))).collect()
}

/// Lays code out to a width. A term with no places to break stays on one line, however long it is.
fn code_lines(code: &Doc, width: usize, notation: Notation) -> Vec<Line> {
    if code.can_break() { code.layout(width, notation) } else { vec![notation.line(code.flat())] }
}

fn rows_of(pane: &Pane) -> Option<&Rows> {
    match &pane.body {
        Body::Rows(rows) => Some(rows),
        Body::Term(_) => None,
    }
}

fn where_clause(definition: &Line) -> Line {
    say!("{} {}", Line::new(TextKind::Faint, "where"), definition)
}

/// Makes a LaTeX paragraph with `margin` in its left margin.
fn hanging_paragraph(margin: &str, text: &str) -> String {
    format!("\\hangindent=4.5em\\makebox[4em][r]{{{margin}}}\\hspace{{0.5em}}{text}\\par\n")
}

pub(super) fn title_of(program: &Program) -> Line {
    say!("{} · {}", Line::new(TextKind::Name, program.short_name().to_owned()), program.language.name)
}

pub(super) fn listed_line(line: &str) -> Line {
    Line::new(TextKind::Name, line.replace('\t', "    "))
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
        lines.push(listed_line(line));
    }
    lines
}
