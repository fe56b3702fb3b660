//! An answer file as its lines, without comments, and without the numbers and arrows that they begin with.

use crate::lang::Program;
use crate::source::{Lexicon, Names, Source, TokenKind, indentation, plain};

/// The longest come first.
const ARROWS: [&str; 8] = ["|->", "==>", "->", "=>", "~>", "↦", "⟼", "⇝"];
/// They make a comment of a line in any language.
const COMMENT_MARKS: [&str; 7] = ["#", "//", "--", ";", "%", "```", "<!--"];
/// They make one of the rest of a line, after a space and before one.
const TRAILING_MARKS: [&str; 3] = [" # ", " // ", " -- "];
const BULLETS: [&str; 5] = ["- ", "* ", "+ ", "= ", "> "];
const LAST_WORDS: [&str; 7] = ["(value)", "(a value)", "(done)", "(stuck)", "(error)", "✓", "∎"];

pub struct Row {
    /// In the file, from 1.
    pub line: usize,
    pub indent: usize,
    /// The step's number, as the student gives it.
    pub number: Option<u64>,
    /// Whether a number, an arrow or a bullet says that a step begins here.
    pub is_led: bool,
    /// Empty in a blank that has not been filled in.
    pub text: String,
}

/// How a line's number is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbering {
    Plain,
    /// As in `(3) f x` or `3.5`, which could be code. It counts only in a series.
    Doubtful,
}

pub fn rows(answers: &str, program: &Program) -> Vec<Row> {
    let lexicon = program.language.lexicon;
    let has_decimals = lexicon.names != Names::Words;
    let lines: Vec<_> = answers.lines().map(|line| tidied(line, program, has_decimals)).collect();
    let row = |(line, text): (usize, String)| Row {
        line,
        indent: indentation(&text),
        number: None,
        is_led: false,
        text: without_foreign_comment(text.trim()).to_owned(),
    };
    let mut rows: Vec<_> = (1..).zip(without_comments(&lines, lexicon)).map(row).collect();
    rows.retain(|row| !row.text.is_empty());
    for row in &mut rows {
        row.strip(after_arrow);
    }
    strip_bullets(&mut rows);
    strip_numbers(&mut rows, has_decimals);
    for row in &mut rows {
        row.strip(after_arrow);
        row.text = without_ending(&row.text, has_decimals).to_owned();
    }
    rows
}

impl Row {
    fn strip(&mut self, after_lead: impl Fn(&str) -> Option<&str>) {
        if let Some(rest) = after_lead(&self.text) {
            self.text = rest.trim_start().to_owned();
            self.is_led = true;
        }
    }
}

/// Plain, with no Markdown, each arrow short, and nothing at all if it is a comment or a ruled line.
fn tidied(line: &str, program: &Program, has_decimals: bool) -> String {
    let mut text = plain(line).replace('\n', " ").replace("---->", "->").replace("--->", "->").replace("-->", "->");
    let start = text.trim();
    let word = start.split(|c: char| c.is_whitespace() || c == ':').next().unwrap_or(start);
    let is_a_value =
        has_decimals && (["#t", "#f"].contains(&word) || word.starts_with("#<") || word.starts_with("#\u{332}"));
    let is_a_comment = COMMENT_MARKS.iter().any(|mark| start.starts_with(mark)) && !is_a_value;
    let is_ruled = start.len() > 2 && ['=', '_', '*', '-'].iter().any(|&rule| start.chars().all(|c| c == rule));
    let is_from_ml = start.starts_with("(* ") && start.ends_with(" *)") && start.matches("*)").count() == 1;
    if is_a_comment || is_ruled || is_from_ml {
        return String::new();
    }
    for escaped in ["\\*", "\\_", "\\<", "\\>", "\\|", "\\~"] {
        text = text.replace(escaped, &escaped[1..]);
    }
    for markup in ["`", "**"].into_iter().filter(|markup| !program.source.text().contains(markup)) {
        // The ** of `(** a comment **)` is no markup.
        if text.matches(markup).count().is_multiple_of(2) && !text.contains("(**") {
            text = text.replace(markup, "");
        }
    }
    text
}

/// The language's own comments become spaces. One that is never closed stays, to be found unreadable.
fn without_comments(lines: &[String], lexicon: &Lexicon) -> Vec<String> {
    let blanked = |text: &str| {
        let (source, mut kept) = (Source::new("", text), text.to_owned());
        for token in lexicon.tokens(&source).iter().filter(|token| token.kind == TokenKind::Comment) {
            let blank = source.slice(token.span).bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
            kept.replace_range(token.span.range(), &blank.collect::<String>());
        }
        kept
    };
    match lexicon.block_comment {
        Some(_) => blanked(&lines.join("\n")).lines().map(str::to_owned).collect(),
        // Line by line, a stray quotation mark hides no comments but its own line's.
        None => lines.iter().map(|line| blanked(line)).collect(),
    }
}

fn without_foreign_comment(text: &str) -> &str {
    let is_outside_a_string = |at: &usize| text[..*at].matches('"').count().is_multiple_of(2);
    let start = TRAILING_MARKS.iter().filter_map(|mark| text.find(mark)).filter(is_outside_a_string).min();
    text[..start.unwrap_or(text.len())].trim_end()
}

fn after_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().chain(&["•"]).find_map(|arrow| text.strip_prefix(arrow))
}

/// Without an arrow to the next line, a word that the run is over, or a full stop.
fn without_ending(text: &str, has_decimals: bool) -> &str {
    let endings = ["|->", "->", "↦"].into_iter().chain(LAST_WORDS).chain((!has_decimals).then_some("."));
    endings.fold(text, |text, ending| match text.strip_suffix(ending) {
        Some(rest) if !rest.trim().is_empty() && !rest.ends_with('.') => rest.trim_end(),
        Some(_) | None => text,
    })
}

/// An operator that begins a line is a bullet only if it begins most of them, and is not applied in them all.
fn strip_bullets(rows: &mut [Row]) {
    for bullet in BULLETS {
        let bulleted: Vec<_> = rows.iter().filter_map(|row| row.text.strip_prefix(bullet)).collect();
        if bulleted.len() >= 2.max(rows.len() / 2) && bulleted.iter().any(|rest| !rest.starts_with('(')) {
            for row in rows.iter_mut() {
                row.strip(|text| text.strip_prefix(bullet));
            }
        }
    }
}

fn strip_numbers(rows: &mut [Row], has_decimals: bool) {
    let mut numbered = Vec::new();
    let (mut margin, mut unclosed) = (None, 0_usize);
    for (index, row) in rows.iter().enumerate() {
        // The `3)` that ends a long term is no number. Numbers that line up on the right differ a little in indent.
        let goes_on_with_a_term = margin.map_or(unclosed > 0 && row.indent > 0, |margin| row.indent > margin + 2);
        match number_of(&row.text, has_decimals).filter(|_| !goes_on_with_a_term) {
            Some((number, numbering, rest)) => {
                margin = Some(row.indent).filter(|_| numbering == Numbering::Plain).or(margin);
                numbered.push((index, number, numbering, rest.trim_start().to_owned()));
            }
            None => unclosed = (unclosed + row.text.matches('(').count()).saturating_sub(row.text.matches(')').count()),
        }
    }
    let counts_up = numbered.windows(2).all(|pair| pair[0].1 < pair[1].1);
    for (place, (index, number, numbering, rest)) in numbered.iter().enumerate() {
        let neighbour = |place: Option<usize>| numbered.get(place?).map(|(_, number, ..)| *number);
        let is_in_a_series = neighbour(place.checked_sub(1))
            .is_some_and(|before| before.checked_add(1) == Some(*number))
            || neighbour(Some(place + 1)).is_some_and(|after| number.checked_add(1) == Some(after));
        // Among lines with no numbers, `21.` is the end of a sentence and not a blank.
        let is_a_result = rest.is_empty() && numbered.len() == 1 && *number != 1;
        if (is_in_a_series && (counts_up || *numbering == Numbering::Plain))
            || (*numbering == Numbering::Plain && !is_a_result)
        {
            let row = &mut rows[*index];
            row.text = rest.clone();
            row.number = Some(*number);
            row.is_led = true;
        }
    }
}

/// The number that a line begins with, and what follows.
fn number_of(text: &str, has_decimals: bool) -> Option<(u64, Numbering, &str)> {
    let named = text.get(..4).filter(|word| word.eq_ignore_ascii_case("step")).map(|_| text[4..].trim_start());
    let bracketed = text.strip_prefix(['(', '[']);
    let digits = named.or(bracketed).unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = digits[..digits.len() - rest.len()].parse().ok()?;
    let (numbering, rest) = match (rest.chars().next(), rest.get(1..).unwrap_or("")) {
        (Some(')' | ']'), after) if bracketed.is_some() && (after.is_empty() || after.starts_with([' ', '\t'])) => {
            (Numbering::Doubtful, after)
        }
        _ if bracketed.is_some() => return None,
        (Some('.'), after) if has_decimals && after.starts_with(|c: char| c.is_ascii_digit()) => {
            (Numbering::Doubtful, after)
        }
        (Some('.' | ')' | ':'), after) => (Numbering::Plain, after.strip_prefix(')').unwrap_or(after)),
        (Some(' ') | None, after) if named.is_some() => (Numbering::Doubtful, after),
        // As in `2 by Mul`.
        (Some(' '), after) if ["by ", "(by ", "via "].iter().any(|word| after.trim_start().starts_with(word)) => {
            return None;
        }
        (Some('\t'), after) => (Numbering::Doubtful, after),
        (Some(' '), after)
            if after.starts_with(|c: char| c == ' ' || c.is_alphabetic()) || after_arrow(after).is_some() =>
        {
            (Numbering::Doubtful, after)
        }
        _ => return None,
    };
    Some((number, numbering, rest))
}
