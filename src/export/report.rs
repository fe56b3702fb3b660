//! How a run ended: its outputs and result for standard output, and its explanation for standard error.

use std::io;

use serde_json::{Value, json};

use super::{Output, Pen};
use crate::lang::Program;
use crate::machine::{Outcome, ResultSpelling, Run, RunResult, Snapshot, Verdict};
use crate::source::{Diagnostic, Position, Severity, Source, Span};
use crate::view::{Line, Mark, TextKind};

pub struct Report {
    pub verdict: Verdict,
    pub result: Option<String>,
    wording: ResultSpelling,
    pub outputs: Vec<String>,
    pub steps: u64,
    /// Whether it met the limit on steps, and allowing more might finish it.
    pub wants_more_steps: bool,
    /// Of the run that was beside it.
    beside: Option<Box<Report>>,
}

impl Report {
    /// Runs to the end.
    pub fn of(run: &mut dyn Run) -> Self {
        let last = run.finish();
        let Some([main, other]) = last.sides.as_ref().map(|sides| sides.main_and_other()) else {
            return Self::at(&last);
        };
        Self { beside: Some(Box::new(Self::at(&other.snapshot))), ..Self::at(&main.snapshot) }
    }

    fn at(last: &Snapshot) -> Self {
        let verdict = last.final_verdict().unwrap_or_else(|| last.verdict());
        let RunResult { outputs, result, spelling } = last.final_result();
        let wants_more_steps = last.could_go_on() && last.is_at_the_step_limit();
        Self { verdict, result, wording: spelling, outputs, steps: last.step, wants_more_steps, beside: None }
    }

    pub fn write(&self, program: &Program, output: &mut Output) -> io::Result<()> {
        let pen = output.pen;
        let lines = self.outputs.iter().cloned().chain(self.result_text(pen));
        let mut plain = Output { sink: output.sink, pen: pen.plain(), ..*output };
        plain.answer(lines.map(|line| Line::new(TextKind::Name, line)), || self.json(program, pen))
    }

    pub fn json(&self, program: &Program, pen: Pen) -> Value {
        let is_explained = self.verdict.outcome != Outcome::Value;
        let mut summary = json!({
            "language": program.language.id,
            "outcome": self.verdict.outcome.name(),
            "result": self.result_text(pen),
            "output": self.outputs,
            "steps": self.steps,
            "reason": is_explained.then(|| self.reason(pen)),
            "at": position_json(&program.source, self.verdict.span()),
        });
        if let Some(beside) = &self.beside {
            summary["beside"] = beside.json(program, pen);
        }
        summary
    }

    /// The verdict's words on one line.
    pub fn reason(&self, pen: Pen) -> String {
        let sentences = std::iter::once(self.verdict.reason_with_title()).chain(self.verdict.notes.iter().cloned());
        sentences
            .map(|line| pen.bare(&line).split_whitespace().collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// For a value, only the hints, if there are any.
    pub fn explanation(&self, source: &Source, pen: Pen) -> String {
        let notes = self.verdict.notes.iter().map(|note| pen.text(&note.clone().unmarked(Mark::Value)));
        let severity = match self.verdict.outcome {
            Outcome::Value => return notes.map(|note| note + "\n").collect(),
            Outcome::Error => Severity::Error,
            Outcome::Stuck => Severity::Stuck,
            Outcome::Limit => Severity::Limit,
        };
        let diagnostic = Diagnostic {
            message: pen.bare(&self.verdict.reason_with_title()),
            labels: self.verdict.labels.clone(),
            hint: None,
        };
        diagnostic.render(source, severity, pen.theme.is_some())
            + &notes.map(|note| format!("  {note}\n")).collect::<String>()
    }

    fn result_text(&self, pen: Pen) -> Option<String> {
        self.result.as_ref().map(|result| match self.wording {
            ResultSpelling::Respellable => pen.notation().symbols(result),
            ResultSpelling::Verbatim => result.clone(),
        })
    }
}

pub fn position_json(source: &Source, span: Option<Span>) -> Value {
    let position = span.map(|span| source.position(span.start()));
    position.map_or(Value::Null, |Position { line, column }| json!({"line": line, "column": column}))
}
