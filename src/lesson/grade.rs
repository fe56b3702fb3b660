//! Checks a trace that a student wrote against the machine's own.

use std::iter::successors;

use super::{objection, rule_name, why_not};
use crate::lang::Language;
use crate::machine::{Grain, Instant, Outcome, RuleId, Run};
use crate::source::{Source, plain};
use crate::view::{Budget, Line, Mark, Part, say};

pub struct Grade {
    pub finding: Finding,
    pub steps_right: u64,
    /// The first wrong line; when the answers stop early, the line that is missing.
    pub line: Option<usize>,
    pub given: Option<String>,
    pub expected_rule: Option<&'static str>,
    pub expected_term: Option<Line>,
    pub reason: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Right,
    WrongStep,
    /// The line is right for a later step, so one or more were left out.
    SkippedSteps,
    StoppedEarly,
    PastTheEnd,
    Unreadable,
}

/// What one line claims about a step.
struct Claim<'a> {
    rule: Option<RuleId>,
    term: Option<&'a str>,
}

/// How far ahead a term is looked for. A rule's name alone recurs too often to look past one step.
const MAX_SKIPPED: usize = 8;

pub fn grade(language: &Language, program: &Source, run: &mut dyn Run, grain: Grain, answers: &str) -> Grade {
    let lines: Vec<_> = answers.lines().map(plain).collect();
    let is_step = |text: &str| !text.is_empty() && !text.starts_with("```");
    let lines: Vec<_> = (1..).zip(lines.iter().map(|line| line.trim())).filter(|(_, text)| is_step(text)).collect();
    let repeated = repeated_lines(program, run, &lines);
    let grade = grade_steps(language, run, grain, &lines, repeated);
    // Where the first step leads back to the program, as Ω's does, the first line may be either.
    let is_also_a_step = |(_, first): &(usize, &str)| run.known() > 0 && is_term(&run.at(1), without_lead(first));
    if grade.finding == Finding::Right || repeated != 1 || !lines.first().is_some_and(is_also_a_step) {
        return grade;
    }
    let other = grade_steps(language, run, grain, &lines, 0);
    if other.finding == Finding::Right { other } else { grade }
}

/// Takes the first `repeated` lines for the program, and the rest for steps.
fn grade_steps(
    language: &Language,
    run: &mut dyn Run,
    grain: Grain,
    lines: &[(usize, &str)],
    repeated: usize,
) -> Grade {
    let mut last_line = lines[..repeated].last().map_or(0, |(number, _)| *number);
    let answers = lines[repeated..].iter().map(|&(number, text)| (number, without_lead(text)));
    // Bookkeeping before the first stride needs no answer, but may have one.
    let mut may_answer_the_start = !run.at(0).begins_a_stride(grain);
    let mut step = if may_answer_the_start { run.stop_after(0, grain).unwrap_or(0) } else { 0 };
    let mut right = 0;
    for (number, text) in answers.filter(|(_, text)| !text.is_empty()) {
        let is_optional = std::mem::take(&mut may_answer_the_start);
        match judge(language, run, grain, step, text) {
            Ok(next) => {
                step = next;
                right += 1;
            }
            Err(_) if is_optional && judge(language, run, grain, 0, text).is_ok() => {}
            Err((finding, reason)) => {
                let grade = Grade::at(run, step, right, finding, reason);
                return Grade { line: Some(number), given: Some(text.to_owned()), ..grade };
            }
        }
        last_line = number;
    }
    run.reach(step + 1);
    match run.at(step).end() {
        Some(verdict) => Grade::at(run, step, right, Finding::Right, vec![verdict.named_reason()]),
        None => {
            let reason = vec![say!("The answers stop early: the program is not finished.")];
            Grade { line: Some(last_line + 1), ..Grade::at(run, step, right, Finding::StoppedEarly, reason) }
        }
    }
}

/// How many of the first lines only repeat the program.
fn repeated_lines(program: &Source, run: &mut dyn Run, lines: &[(usize, &str)]) -> usize {
    let Some(&(_, first)) = lines.first() else { return 0 };
    run.reach(1);
    let squeezed = |text: &str| plain(text).split_whitespace().collect::<String>();
    let (start, typed) = (run.at(0), without_lead(first));
    // Where the first step leads back to the program, as Ω's does, an arrow says that the line is that step.
    let is_a_step = after_arrow(first).is_some() && run.known() > 0 && is_term(&run.at(1), typed);
    if !is_a_step
        && (is_term(&start, typed)
            || squeezed(typed) == squeezed(&start.print(Part::Code, Budget::STATE).flat().to_string()))
    {
        return 1;
    }
    // Otherwise the program as it was typed, on however many lines; or that without its comments.
    let whole = squeezed(program.text());
    let mut rest = whole.as_str();
    for (index, &(_, text)) in lines.iter().enumerate() {
        match rest.strip_prefix(&squeezed(if index == 0 { typed } else { text })) {
            _ if is_a_step => break,
            Some("") => return index + 1,
            Some(left) => rest = left,
            None => break,
        }
    }
    let names_a_rule = RuleId::named(run.rules(), typed).is_some();
    usize::from(
        !is_a_step
            && !names_a_rule
            && start.terms().is_none()
            && whole.contains(&squeezed(typed))
            && typed.contains([' ', '(']),
    )
}

fn after_arrow(text: &str) -> Option<&str> {
    ["|->", "-->", "->", "==>", "=>", "↦"].iter().find_map(|arrow| text.strip_prefix(arrow)).map(str::trim_start)
}

/// Drops a leading arrow and step number, in either order.
fn without_lead(text: &str) -> &str {
    let text = after_arrow(text).unwrap_or(text);
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let text =
        after_digits.strip_prefix(['.', ')']).filter(|_| after_digits.len() < text.len()).map_or(text, str::trim_start);
    after_arrow(text).unwrap_or(text)
}

fn is_term(instant: &Instant, text: &str) -> bool {
    instant.writable().is_some_and(|code| matches!(code.is_written_as(text), Ok(true)))
}

fn read<'a>(language: &Language, run: &dyn Run, now: &Instant, text: &'a str) -> Result<Claim<'a>, Line> {
    let (head, tail) = text.split_once(':').unwrap_or((text, ""));
    let (head, tail) = (head.trim(), tail.trim());
    let claim = match RuleId::named(run.rules(), head) {
        rule @ Some(_) => Claim { rule, term: Some(after_arrow(tail).unwrap_or(tail)).filter(|tail| !tail.is_empty()) },
        None => Claim { rule: None, term: Some(text) },
    };
    // A mistyped `E-OPVALL` would read as a subtraction.
    let is_like_a_rule =
        |rule: &&crate::machine::Rule| head.len() > 3 && head.get(..2) == rule.name.get(..2) && !head.contains(' ');
    let is_misnamed = claim.rule.is_none() && head.contains('-') && language.rules().any(|rule| is_like_a_rule(&rule));
    match (claim.term.map(|term| now.writable().map(|code| code.is_written_as(term))), language.rule_named(head)) {
        (_, Some(other)) if claim.rule.is_none() => Err(say!("{} is not a rule that takes a step.", rule_name(other))),
        (Some(None), _) if claim.rule.is_some() => {
            Err(say!("In {}, a line is the name of a rule and nothing else.", language.name))
        }
        (Some(checked), _) if checked.is_none() || is_misnamed => Err(Line::message(&language.no_such_rule(head))),
        (Some(Some(Err(error))), _) => Err(say!("This is not a term: {}.", Line::message(&error.message))),
        _ => Ok(claim),
    }
}

/// Returns the stop that a right answer leads to.
fn judge(
    language: &Language,
    run: &mut dyn Run,
    grain: Grain,
    step: u64,
    text: &str,
) -> Result<u64, (Finding, Vec<Line>)> {
    let next = run.stop_after(step, grain).unwrap_or(step);
    let now = run.at(step);
    if let Some(verdict) = now.end() {
        let over = if verdict.outcome == Outcome::Limit {
            "mapsto cannot follow this far."
        } else {
            "There is no further step."
        };
        return Err((Finding::PastTheEnd, vec![say!("{} {}", over, verdict.named_reason())]));
    }
    let claim = read(language, run, &now, text).map_err(|why| (Finding::Unreadable, vec![why]))?;
    let rule_holds =
        |at: &Instant| claim.rule.is_none_or(|claimed| at.next_rule.is_some_and(|(rule, _)| rule == claimed));
    // The term may be the one just after the stride's first step, or the one at its end.
    let term_holds = |run: &dyn Run, stride: &[u64]| {
        claim.term.is_none_or(|term| [stride[0] + 1, stride[1]].iter().any(|&after| is_term(&run.at(after), term)))
    };
    let (rule_is_right, term_is_right) = (rule_holds(&now), term_holds(run, &[step, next]));
    if rule_is_right && term_is_right {
        return Ok(next);
    }
    let later: Vec<_> = successors(Some(next), |&stop| run.stop_after(stop, grain)).take(MAX_SKIPPED + 1).collect();
    let skipped = match claim.term {
        Some(_) if term_is_right => None,
        Some(_) => later.windows(2).position(|stride| term_holds(run, stride)).map(|index| index + 1),
        None => (rule_holds(&run.at(next)) && claim.rule.and_then(|rule| objection(&now, rule)).is_none()).then_some(1),
    };
    let claimed = claim.rule.filter(|_| !rule_is_right).and_then(|id| Some((id, run.rules().get(id.index())?)));
    Err(match (skipped, claimed) {
        (Some(1), _) => (Finding::SkippedSteps, vec![say!("This takes two steps at once: one step is skipped.")]),
        (Some(more), _) => {
            (Finding::SkippedSteps, vec![say!("This takes {} steps at once: {} are skipped.", more + 1, more)])
        }
        (None, Some((id, rule))) => (Finding::WrongStep, vec![say!("Wrong step. {}", why_not(&now, id, rule))]),
        (None, None) if claim.rule.is_some() => {
            (Finding::WrongStep, vec![say!("Wrong step. The rule is right, but it gives another term.")])
        }
        (None, None) => (Finding::WrongStep, vec![say!("Wrong step. No rule gives this term.")]),
    })
}

impl Grade {
    /// Adds what was expected at `step`, if there is a step.
    fn at(run: &dyn Run, step: u64, steps_right: u64, finding: Finding, mut reason: Vec<Line>) -> Self {
        let now = run.at(step);
        let code = |instant: &Instant| instant.print(Part::Code, Budget(400)).flat();
        let expected = now.next_rule.map(|(_, rule)| rule);
        let has_terms = expected.is_some() && now.terms().is_some();
        let expected_term = has_terms.then(|| code(&run.at(step + 1)).unmarked(Mark::Redex));
        if let Some(rule) = expected {
            reason.push(say!("The state is {}", code(&now)));
            reason.push(say!("Expected {}: {}", rule_name(rule), now.sentence()));
            reason.extend(expected_term.iter().map(|term| say!("That gives {}", term)));
        }
        Self {
            finding,
            steps_right,
            line: None,
            given: None,
            expected_rule: expected.map(|rule| rule.name),
            expected_term,
            reason,
        }
    }
}

impl Finding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::WrongStep => "wrong-step",
            Self::SkippedSteps => "skipped-steps",
            Self::StoppedEarly => "stopped-early",
            Self::PastTheEnd => "past-the-end",
            Self::Unreadable => "unreadable",
        }
    }
}
