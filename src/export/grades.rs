//! Writes the results of marking homework, as a report on one student or as a table with a row for each student.

use std::io;

use serde_json::{Value, json};

use super::{Format, Output, TextRenderer, markdown};
use crate::lesson::{CommonMistake, Finding, Grade, Mistake, Paper, common_mistakes};
use crate::source::printable;
use crate::view::{Line, Mark, OutputCharset, TextKind, counted, say};

const COLUMNS: [&str; 6] = ["file", "score", "out_of", "verdict", "line", "reason"];
/// How many mistakes a student's report explains in full.
const MAX_MISTAKES_SHOWN: usize = 12;
/// How many of the steps that most students got wrong are listed in a class's summary.
const MAX_COMMON_MISTAKES_SHOWN: usize = 5;
const MAX_QUOTED: usize = 200;

pub fn write_student_report(paper: &Paper, output: &mut Output) -> io::Result<()> {
    let renderer = output.renderer;
    let lines = paper.grade().map(report).unwrap_or_default();
    match output.format {
        Format::Csv => write_class_report(std::slice::from_ref(paper), output),
        _ => output.write_lines_or_json(lines.into_iter(), || json_of(paper, renderer)),
    }
}

pub fn write_class_report(papers: &[Paper], output: &mut Output) -> io::Result<()> {
    let renderer = output.renderer;
    match output.format {
        Format::Json => papers.iter().try_for_each(|paper| output.write_json(&json_of(paper, renderer))),
        Format::Csv => write_csv(papers, output),
        Format::Markdown => {
            writeln!(output.sink, "{}", markdown::table_head(COLUMNS.map(markdown::prose).to_vec()))?;
            for paper in papers {
                writeln!(
                    output.sink,
                    "{}",
                    markdown::table_row(cells(paper, renderer).map(|cell| markdown::prose(&cell)))
                )?;
            }
            writeln!(output.sink)?;
            output.write_lines_or_json(summary(papers).into_iter(), Value::default)
        }
        Format::Text | Format::Latex | Format::Svg | Format::Dot => output.write_lines_or_json(
            table(papers).into_iter().chain([Line::default()]).chain(summary(papers)),
            Value::default,
        ),
    }
}

fn report(grade: &Grade) -> Vec<Line> {
    let right = counted(grade.steps_right, "right step");
    let Some(first) = grade.mistakes.first() else {
        return vec![say!("Correct: {}, to the end of the run.", right), grade.ending.clone(), grade.score_in_words()];
    };
    let quoted = |text: &String| Line::new(TextKind::Name, text.clone()).clipped(MAX_QUOTED, "…");
    let heading = |mistake: &Mistake, word, after: Line| match &mistake.given {
        Some(given) => say!("{} at line {}{}: {}", word, mistake.line.to_string(), after, quoted(given)),
        None => say!("Incomplete at line {}{}.", mistake.line.to_string(), after),
    };
    let mut lines = vec![heading(first, "Wrong", say!(", after {}", right))];
    lines.extend(first.explanation());
    for mistake in grade.mistakes.iter().take(MAX_MISTAKES_SHOWN).skip(1) {
        lines.extend([Line::default(), heading(mistake, "Also wrong", Line::default())]);
        lines.extend(mistake.explanation());
    }
    let not_shown = grade.mistakes.len().saturating_sub(MAX_MISTAKES_SHOWN);
    lines.push(Line::default());
    lines.extend((not_shown > 0).then(|| say!("+ {}; `--format json` has them.", counted(not_shown, "more mistake"))));
    lines.push(grade.score_in_words());
    lines
}

fn json_of(paper: &Paper, renderer: TextRenderer) -> Value {
    let grade = paper.grade();
    let first = grade.and_then(|grade| grade.mistakes.first());
    let due = first.and_then(|mistake| mistake.expected.as_ref());
    let reason = match (first, grade) {
        (Some(mistake), _) => mistake.explanation(),
        (None, Some(grade)) => vec![grade.ending.clone()],
        (None, None) => paper.reason().into_iter().collect(),
    };
    let mistake = |mistake: &Mistake| json!({"line": mistake.line, "verdict": mistake.finding.name(), "reason": renderer.render_unmarked(&mistake.reason())});
    json!({
        "language": paper.program.as_ref().map(|(_, language)| language),
        "correct": paper.is_right(),
        "verdict": paper.verdict(),
        "steps": grade.map_or(0, |grade| grade.steps_right),
        "line": paper.line(),
        "given": first.and_then(|mistake| mistake.given.as_ref()),
        "expected": due.map(|due| due.rule),
        "expected_term": due.and_then(|due| due.next_code.as_ref()).map(|code| renderer.render_unmarked(code)),
        "reason": reason.iter().map(|line| renderer.render_unmarked(line)).collect::<Vec<_>>().join("\n"),
        "file": paper.file,
        "score": paper.score(),
        "out_of": paper.out_of(),
        "mistakes": grade.iter().flat_map(|grade| &grade.mistakes).map(mistake).collect::<Vec<_>>(),
    })
}

fn cells(paper: &Paper, renderer: TextRenderer) -> [String; 6] {
    let or_blank = |text: Option<String>| text.unwrap_or_default();
    [
        printable(&paper.file).into_owned(),
        paper.score().to_string(),
        or_blank(paper.out_of().map(|steps| steps.to_string())),
        paper.verdict().to_owned(),
        or_blank(paper.line().map(|line| line.to_string())),
        or_blank(paper.reason().map(|reason| renderer.render_unmarked(&reason))),
    ]
}

/// Writes CSV with a byte order mark, without which Excel does not read UTF-8. ASCII output under `--ascii` has none.
fn write_csv(papers: &[Paper], output: &mut Output) -> io::Result<()> {
    let rows: Vec<_> = papers.iter().map(|paper| cells(paper, output.renderer).map(escape_formulas)).collect();
    if output.renderer.charset == OutputCharset::Unicode || rows.iter().flatten().any(|cell| !cell.is_ascii()) {
        write!(output.sink, "\u{feff}")?;
    }
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for row in rows {
        writer.write_record(row)?;
    }
    output.sink.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

/// Puts `'` before anything that Excel could take for a formula. In many locales Excel splits a row at each `;`, even
/// between quotation marks, so the text after a `;` is escaped like the start of a cell.
fn escape_formulas(cell: String) -> String {
    let guarded = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let could_be_a_formula =
            start.starts_with(['=', '+', '-', '@', '\u{ff1d}', '\u{ff0b}', '\u{ff0d}', '\u{ff20}']);
        if could_be_a_formula { format!("'{part}") } else { part.to_owned() }
    };
    cell.split_inclusive(';').map(guarded).collect()
}

fn table(papers: &[Paper]) -> Vec<Line> {
    let row = |paper: &Paper| {
        let out_of = paper.out_of().map_or_else(|| say!("?"), Line::from);
        let first = paper.grade().and_then(|grade| grade.mistakes.first());
        [
            Line::new(TextKind::Name, printable(&paper.file).into_owned()),
            say!("{}/{}", paper.score(), out_of),
            Line::new(if paper.is_right() { TextKind::Good } else { TextKind::Bad }, paper.verdict()),
            paper.line().map(|line| line.to_string().into()).unwrap_or_default(),
            first.map(|mistake| mistake.why.clone()).or_else(|| paper.reason()).unwrap_or_default(),
        ]
    };
    let head = ["File", "Score", "Verdict", "Line", "Why"].map(|title| Line::new(TextKind::Title, title));
    let rows: Vec<_> = [head].into_iter().chain(papers.iter().map(row)).collect();
    let widths = [0, 1, 2, 3].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let padded = |row: [Line; 5]| {
        Line::join(row.into_iter().zip(widths.into_iter().chain([0])).map(|(cell, width)| cell.padded(width)), "  ")
    };
    rows.into_iter().map(padded).collect()
}

fn summary(papers: &[Paper]) -> Vec<Line> {
    let right = papers.iter().filter(|paper| paper.is_right()).count();
    let attempts = papers
        .iter()
        .filter_map(Paper::grade)
        .filter(|grade| grade.steps_written > 0 || grade.finding() == Finding::Right)
        .count();
    let mut lines = vec![say!("{} of {} right.", right, papers.len())];
    let common_mistakes = common_mistakes(papers);
    let mistake_line = |CommonMistake { expected, students }: &CommonMistake| {
        let rule = Line::new(TextKind::Rule, expected.rule);
        let step = match expected.number {
            Some(number) => {
                say!("step {}, {} on {}", number.to_string(), rule, expected.redex.clone().unmarked(Mark::Redex))
            }
            None => rule,
        };
        say!(
            "  {} of {}: {}",
            Line::from(format!("{students:>width$}", width = attempts.to_string().len())),
            attempts,
            step
        )
    };
    lines.extend((!common_mistakes.is_empty()).then(|| say!("The steps that most got wrong, of those who wrote any:")));
    lines.extend(common_mistakes.iter().take(MAX_COMMON_MISTAKES_SHOWN).map(mistake_line));
    lines
}
