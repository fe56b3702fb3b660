//! Writes a worksheet: a program with a numbered blank for each step. In the text format everything but the blanks is a
//! comment, so that `grade` can read the completed worksheet.

use std::io;

use serde_json::json;

use super::trace::{listed_line, title_of};
use super::{Format, Output, latex, markdown};
use crate::lang::Program;
use crate::machine::{Grain, Halt, Model, RuleRole, Run, Strategy};
use crate::view::{Line, TextKind, counted, say};

const WIDTH: usize = 76;

/// Writes the worksheet for `run`, which must have ended. `blanks` is the number of answers that it needs at this
/// grain.
pub fn write_worksheet(
    program: &Program,
    run: &dyn Run,
    grain: Grain,
    blanks: u64,
    output: &mut Output,
) -> io::Result<()> {
    let renderer = output.renderer.without_colour();
    let title = title_of(program);
    let listing: Vec<_> = program.source.text().trim_end().lines().map(listed_line).collect();
    let instructions = instructions(program, run, grain, blanks);
    let numbers = || (1..=blanks).map(|number| format!("{number}.\n")).collect::<String>();
    match output.format {
        Format::Markdown => {
            let listing: Vec<_> = listing.iter().map(|line| renderer.render(line)).collect();
            writeln!(output.sink, "## {}\n\nName:\n", markdown::prose(&renderer.render(&title)))?;
            writeln!(output.sink, "{}", markdown::block(&listing.join("\n")))?;
            for paragraph in &instructions {
                writeln!(output.sink, "{}\n", markdown::prose(&renderer.render(paragraph)))?;
            }
            write!(output.sink, "{}", numbers())
        }
        Format::Latex => {
            let title = latex::prose(&title.styled(TextKind::Title));
            writeln!(
                output.sink,
                "{}{title}\\hfill Name: \\makebox[.45\\linewidth]{{\\hrulefill}}\\par\\bigskip",
                latex::BEGIN
            )?;
            writeln!(output.sink, "{}\\medskip", latex::listing(listing.into_iter()))?;
            for paragraph in &instructions {
                writeln!(output.sink, "{}\\par\\smallskip", latex::prose(paragraph))?;
            }
            let has_code = run.at(0).writable().is_some();
            let room_for_code = if has_code { "\\quad\\hrulefill\\mbox{}" } else { "" };
            for number in 1..=blanks {
                let name = "\\makebox[8em]{\\hrulefill}";
                writeln!(
                    output.sink,
                    "\\makebox[2.5em][r]{{\\rule{{0pt}}{{4.5ex}}{number}.\\ }}{name}{room_for_code}\\par"
                )?;
            }
            write!(output.sink, "{}", latex::END)
        }
        Format::Json => output.write_json(&json!({
            "language": program.language.id,
            "source": program.source.text(),
            "grain": grain.name(),
            "instructions": instructions.iter().map(|paragraph| renderer.render_unmarked(paragraph)).collect::<Vec<_>>(),
            "blanks": blanks,
        })),
        Format::Text | Format::Svg | Format::Dot | Format::Csv => {
            let listing = listing.into_iter().map(|line| say!("    {}", line));
            let prose = instructions.iter().flat_map(|paragraph| paragraph.wrapped(WIDTH, 0));
            let head = [title, say!("Name:"), Line::default()].into_iter().chain(listing).chain([Line::default()]);
            for line in head.chain(prose) {
                writeln!(output.sink, "{}", renderer.render(&say!("# {}", line)))?;
            }
            write!(output.sink, "\n{}", numbers())
        }
    }
}

fn instructions(program: &Program, run: &dyn Run, grain: Grain, blanks: u64) -> Vec<Line> {
    let start = run.at(0);
    let profile = run.profile();
    let method = match (profile.model, profile.strategy, program.language.machines.len()) {
        (_, _, 1) => "",
        (Model::Environment, ..) => " with environments",
        (Model::Substitution, Some(Strategy::Name), _) => " by substitution, under call by name",
        (Model::Substitution, Some(Strategy::Value) | None, _) => " by substitution, under call by value",
    };
    let input = program.settings.input.clone().map(|input| say!(" on the input {}", Line::new(TextKind::Name, input)));
    let extent = match run.ending() {
        Some(Halt::Limit(_)) => say!("for its first {}", counted(blanks, "step")),
        _ => say!("to its end"),
    };
    let answer = match (start.terms(), start.writable()) {
        (Some(_), _) => "the name of the rule, a colon, and the next term",
        (None, Some(_)) => "the name of the rule, a colon, and the next code",
        (None, None) => "the name of the rule",
    };
    let either = if start.writable().is_some() {
        " Either will do alone. Indent a line that goes on with the one above."
    } else {
        ""
    };
    let task = say!(
        "Run this program{}{}, {}. After each number, write {}.{}",
        method,
        input.unwrap_or_default(),
        extent,
        answer,
        either
    );
    let which = match grain {
        Grain::Rule => None,
        Grain::Statement => profile.statement_stops.map(|which| say!("Write down only {}.", which)),
        Grain::Call => Some(say!("Write down only the steps that enter a call, and those that give a call its value.")),
    };
    let axioms = run.rules().iter().filter(|rule| rule.role != RuleRole::Congruence);
    let rules = say!("The rules are {}.", Line::join(axioms.map(|rule| Line::new(TextKind::Rule, rule.name)), ", "));
    [task].into_iter().chain(which).chain([rules]).collect()
}
