//! Writes the rule sheet: a language's grammar and rules, in the notation of the text that defines the language.

use std::io;

use serde_json::json;

use super::{Format, Output, latex, markdown};
use crate::lang::{Chapter, Language};
use crate::machine::Rule;
use crate::view::{Line, Mark, Notation, TextKind, say};

/// The rule sheet, laid out to a width.
pub struct RuleSheet {
    pub lines: Vec<Line>,
    /// The index of the line on which the current rule begins.
    pub current_line: usize,
}

const MARGIN: usize = 4;

impl RuleSheet {
    pub fn new(language: &Language, current: Option<&Rule>, width: usize, notation: Notation) -> Self {
        let mut sheet = Self { lines: Vec::new(), current_line: 0 };
        let paragraph = |line: Line| notation.wrapped(&line, width, 0);
        sheet.lines.extend(paragraph(say!("{}, after {}", Line::new(TextKind::Title, language.name), language.credit)));
        sheet.lines.push(Line::default());
        sheet.lines.extend(language.grammar.lines().flat_map(|line| notation.wrapped(&Line::schema(line), width, 6)));
        for chapter in language.chapters {
            sheet.lines.extend([Line::default(), notation.line(Line::new(TextKind::Title, chapter.title))]);
            sheet.lines.extend(paragraph(Line::schema(chapter.preface)));
            for rule in chapter.rules {
                sheet.lines.push(Line::default());
                let is_current = current.is_some_and(|current| current.name == rule.name);
                if is_current {
                    sheet.current_line = sheet.lines.len();
                }
                sheet.lines.extend(rule_lines(rule, is_current, width, notation));
            }
        }
        sheet
    }
}

fn heading(rule: &Rule) -> Line {
    say!("{}{}", Line::new(TextKind::Rule, rule.name), if rule.is_extension { " (extension)" } else { "" })
}

fn premises(rule: &Rule) -> impl Iterator<Item = Line> {
    rule.premises.iter().copied().map(Line::schema)
}

fn rule_lines(rule: &Rule, is_current: bool, width: usize, notation: Notation) -> Vec<Line> {
    let room = width.saturating_sub(MARGIN).max(1);
    let fit = |line: &Line, hang| notation.wrapped(line, room, hang);
    let mut body = Vec::new();
    if rule.has_bar() {
        let in_a_row = fit(&Line::join(premises(rule), "    "), 2);
        body =
            if in_a_row.len() == 1 { in_a_row } else { premises(rule).flat_map(|premise| fit(&premise, 2)).collect() };
        body.retain(|line| !line.is_empty());
        let conclusion = fit(&Line::schema(rule.schema), 2);
        let bar_width = body.iter().chain(&conclusion).map(Line::width).max().unwrap_or_default();
        body.extend(fit(&say!("{} {}", "─".repeat(bar_width), Line::schema(rule.side_condition)), 2));
        body.extend(conclusion);
    } else {
        body.extend(fit(&rule.full_schema(), 2));
    }
    body.extend(fit(&rule.meaning.into(), 0));
    let heading = if is_current { say!("▸ {}", heading(rule)).marked(Mark::Selected) } else { heading(rule) };
    let indented = body.into_iter().map(|line| say!("{}{}", Line::spaces(MARGIN), line));
    std::iter::once(notation.line(&heading)).chain(indented).collect()
}

/// Writes the whole sheet, or just the rule `only` if that is given.
pub fn write_rules(language: &Language, only: Option<&'static Rule>, output: &mut Output) -> io::Result<()> {
    let single = only.map(|rule| [Chapter { title: "", preface: "", rules: std::slice::from_ref(rule) }]);
    let chapters = single.as_ref().map_or(language.chapters, |single| single);
    let renderer = output.renderer;
    let plain = output.renderer.without_colour();
    let width = output.width;
    let schema = |text: &'static str| plain.render(&Line::schema(text));
    match output.format {
        Format::Text | Format::Svg | Format::Dot | Format::Csv => {
            let lines = match only {
                Some(rule) => rule_lines(rule, false, width, renderer.notation()),
                None => RuleSheet::new(language, None, width, renderer.notation()).lines,
            };
            lines.iter().try_for_each(|line| writeln!(output.sink, "{}", renderer.render_laid_out(line)))
        }
        Format::Json => {
            let rule = |rule: &Rule| {
                json!({
                    "name": rule.name,
                    "premises": rule.premises.iter().copied().map(schema).collect::<Vec<_>>(),
                    "schema": plain.render(&rule.full_schema()),
                    "meaning": schema(rule.meaning),
                    "extension": rule.is_extension,
                })
            };
            let rules: Vec<_> = chapters.iter().flat_map(|chapter| chapter.rules).map(rule).collect();
            let grammar: Vec<_> = language.grammar.lines().map(schema).collect();
            output.write_json(&json!({"language": language.id, "grammar": grammar, "rules": rules}))
        }
        Format::Markdown => {
            if only.is_none() {
                let grammar: Vec<_> = language.grammar.lines().map(schema).collect();
                write!(output.sink, "## Grammar\n\n{}", markdown::block(&grammar.join("\n")))?;
            }
            for chapter in chapters {
                if only.is_none() {
                    writeln!(
                        output.sink,
                        "\n## {}\n\n{}\n",
                        schema(chapter.title),
                        markdown::prose(&schema(chapter.preface))
                    )?;
                }
                writeln!(
                    output.sink,
                    "{}",
                    markdown::table_head(["Rule", "Schema", "Meaning"].map(String::from).into())
                )?;
                for rule in chapter.rules {
                    let code = |line: Line| markdown::code_in_table(&plain.render(&line));
                    let above: Vec<_> = premises(rule).map(code).collect();
                    let above =
                        if above.is_empty() { String::new() } else { format!("from {} infer ", above.join(", ")) };
                    let name = plain.render(&heading(rule));
                    let meaning = markdown::prose(&schema(rule.meaning));
                    writeln!(
                        output.sink,
                        "{}",
                        markdown::table_row([name, above + &code(rule.full_schema()), meaning])
                    )?;
                }
            }
            Ok(())
        }
        Format::Latex => {
            write!(output.sink, "{}", latex::BEGIN)?;
            if only.is_none() {
                let title =
                    latex::prose(&say!("{}, after {}", Line::new(TextKind::Title, language.name), language.credit));
                writeln!(
                    output.sink,
                    "{title}\\par\\medskip\n{}",
                    latex::listing(language.grammar.lines().map(Line::schema))
                )?;
            }
            for chapter in chapters {
                let title = Line::new(TextKind::Title, chapter.title);
                let preface = Line::schema(chapter.preface);
                writeln!(
                    output.sink,
                    "\\bigskip{}\\par\\nopagebreak {}\\par",
                    latex::prose(&title),
                    latex::prose(&preface)
                )?;
                chapter.rules.iter().try_for_each(|rule| writeln!(output.sink, "{}", rule_latex(rule)))?;
            }
            write!(output.sink, "{}", latex::END)
        }
    }
}

fn rule_latex(rule: &Rule) -> String {
    let statement = if rule.has_bar() {
        let above = latex::judgement(&Line::join(premises(rule), "    "), latex::COLUMNS).replace("    ", "\\qquad ");
        let conclusion = latex::judgement(&Line::schema(rule.schema), latex::COLUMNS);
        let condition = latex::code(&Line::schema(rule.side_condition));
        format!("{} {condition}", latex::inference(&Line::default(), &[above], &conclusion))
    } else {
        latex::code(&rule.full_schema())
    };
    let name = latex::prose(&heading(rule));
    let meaning = latex::prose(&rule.meaning.into());
    format!("\\medskip{name}\\par\\nopagebreak\n{statement}\\par\\nopagebreak\n{meaning}\\par")
}
