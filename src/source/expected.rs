//! Turns the rules that pest tried into a student's words: "expected `else`, found `)`".
//!
//! The grammars name keywords `kw_…`, and punctuation as in the table here. A language's lexicon names its phrases.

use std::borrow::Cow;

use super::{Diagnostic, Names, Phrases, Reader, Span, Token, TokenKind};

/// A language's advice on a syntax error.
pub type Hint = fn(&Slip) -> Option<Cow<'static, str>>;

/// Where parsing a text fails, if it does.
pub(super) type Parse<'a> = &'a dyn Fn(&str) -> Option<usize>;

/// What went wrong at a syntax error, for a language to choose a hint by.
pub struct Slip<'a> {
    /// The token at the error; empty at the end of a line or of the program.
    pub found: &'a str,
    /// The tokens before it, nearest first; empty where there are none.
    pub before: [&'a str; 3],
    expected: Vec<String>,
    /// The closer that the text lacks here, and what it would close.
    unclosed: Option<(&'static str, Span)>,
    reader: &'a Reader<'a>,
    parse: Parse<'a>,
    /// How many tokens come before the error.
    passed: usize,
    /// Where the parser stopped, in the folded text.
    at: usize,
}

impl<'a> Slip<'a> {
    fn new(reader: &'a Reader<'a>, parse: Parse<'a>, at: usize, rules: &[String]) -> Self {
        let passed = reader.tokens.partition_point(|token| token.span.end() <= at);
        let before =
            [0, 1, 2].map(|back| reader.tokens[..passed].iter().nth_back(back).map_or("", |token| reader.text(token)));
        let mut slip = Self {
            found: "",
            before,
            expected: wanted(rules, &reader.lexicon.phrases),
            unclosed: None,
            reader,
            parse,
            passed,
            at,
        };
        slip.found = slip.found_token().map_or("", |token| reader.text(token));
        slip.unclosed = slip.find_unclosed();
        slip
    }

    /// Whether the grammar would take this token here. That does not mean that it is what is missing.
    pub fn expects(&self, token: &str) -> bool {
        self.expects_phrase(&format!("`{token}`"))
    }

    pub fn expects_phrase(&self, words: &str) -> bool {
        self.expected.iter().any(|expected| expected == words)
    }

    /// Whether a bracket or a block really lacks this closer.
    pub fn lacks(&self, closer: &str) -> bool {
        self.unclosed.is_some_and(|(lacking, _)| lacking == closer)
    }

    /// Whether the parser gets past the error once `missing` is put in front of it.
    pub fn is_mended_by(&self, missing: &str) -> bool {
        let Some(next) = self.reader.tokens.get(self.passed) else { return true };
        let (before, after) = self.reader.folded.text.split_at(self.end_of_last());
        let inserted = format!(" {missing} ");
        let failure = (self.parse)(&format!("{before}{inserted}{after}"));
        failure.is_none_or(|failure| failure > next.span.start() + inserted.len())
    }

    /// Up to `most` tokens on either side of the error, and the place among them of the one at it.
    pub fn surroundings(&self, most: usize) -> (Vec<&'a str>, usize) {
        let first = self.passed.saturating_sub(most);
        let tokens = self.reader.tokens[first..].iter().take(self.passed - first + most);
        (tokens.map(|token| self.reader.text(token)).collect(), self.passed - first)
    }

    fn found_token(&self) -> Option<&'a Token> {
        self.reader.tokens.get(self.passed).filter(|_| !self.reader.folded.text[self.at..].starts_with('\n'))
    }

    fn end_of_last(&self) -> usize {
        self.reader.tokens[..self.passed].last().map_or(0, |token| token.span.end())
    }

    fn find_unclosed(&self) -> Option<(&'static str, Span)> {
        let open = self.reader.open_brackets(self.at).ok()?;
        let closer = self.reader.lexicon.closer(self.reader.text(open.last()?))?;
        let opener =
            self.reader.unclosed(closer, self.at).filter(|_| self.expects(closer) && self.is_mended_by(closer))?;
        Some((closer, opener.span))
    }

    fn message(&self) -> String {
        let found = match self.found {
            "" if self.passed == self.reader.tokens.len() => "the end of the program".to_owned(),
            "" => "the end of the line".to_owned(),
            token => format!("`{}`", token.chars().take(40).collect::<String>()),
        };
        // A block could end after any statement, so asking for its `end` is apt only when it has none.
        let is_apt = |words: &&str| *words != "`end`" || self.lacks("end");
        let expected: Vec<_> = self.expected.iter().map(String::as_str).filter(is_apt).collect();
        match expected.split_last() {
            None => format!("did not expect {found} here"),
            Some((only, [])) => format!("expected {only}, found {found}"),
            Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
        }
    }
}

const PUNCTUATION: [(&str, &str); 9] = [
    ("open_paren", "("),
    ("close_paren", ")"),
    ("open_brace", "{"),
    ("close_brace", "}"),
    ("close_bracket", "]"),
    ("comma", ","),
    ("semicolon", ";"),
    ("equals", "="),
    ("double_arrow", "=>"),
];

pub(super) fn explain(reader: &Reader, parse: Parse, at: usize, rules: &[String], hint: Hint) -> Diagnostic {
    let slip = Slip::new(reader, parse, at, rules);
    let span = slip.found_token().map_or(Span::new(slip.end_of_last(), slip.end_of_last()), |token| token.span);
    let mut error = Diagnostic::new(reader.original(span), slip.message());
    if let Some((closer, opener)) = slip.unclosed {
        error = error.label(reader.original(opener), format!("this still needs its `{closer}`"));
    }
    let seen = &reader.tokens[..(slip.passed + 1).min(reader.tokens.len())];
    let hint = miscased(reader, seen).or_else(|| hint(&slip).map(Cow::into_owned));
    error.hint(hint.or_else(|| general_hint(&slip)))
}

fn wanted(rules: &[String], phrases: &Phrases) -> Vec<String> {
    let look_up = |table: &[(&str, &'static str)], rule: &str| table.iter().find(|row| row.0 == rule).map(|row| row.1);
    let words = |rule: &String| {
        let token = rule.strip_prefix("kw_").or_else(|| look_up(&PUNCTUATION, rule));
        token.map(|token| format!("`{token}`")).or_else(|| look_up(phrases.named, rule).map(str::to_owned))
    };
    // Where the first opener could stand, so could any expression, and that is the better thing to ask for.
    let opener = |rule: &String| phrases.openers.iter().position(|opener| rule.strip_prefix("kw_") == Some(opener));
    let wants_an_expression = rules.iter().any(|rule| opener(rule) == Some(0));
    let starts_an_expression = |rule: &&String| wants_an_expression && opener(rule).is_some();
    let mut wanted: Vec<String> = Vec::new();
    for words in rules.iter().filter(|rule| !starts_an_expression(rule)).filter_map(words) {
        if !wanted.contains(&words) {
            wanted.push(words);
        }
    }
    if rules.iter().any(|rule| rule == "EOI") {
        wanted.push("the end of the program".to_owned());
    }
    if wanted.is_empty() && rules.iter().any(|rule| phrases.operands.contains(&rule.as_str())) {
        wanted.push("an expression".to_owned());
    }
    wanted
}

/// A keyword in capitals reads as a name, so the error may come well after it.
fn miscased(reader: &Reader, seen: &[Token]) -> Option<String> {
    seen.iter().rev().find_map(|token| reader.lexicon.miscased_hint(reader.text(token)))
}

fn general_hint(slip: &Slip) -> Option<String> {
    let text = slip.found;
    let is_keyword = slip.found_token()?.kind == TokenKind::Keyword;
    let nothing_is_open = slip.reader.open_brackets(slip.at).is_ok_and(|open| open.is_empty());
    match text {
        ")" | "]" | "}" | "end" if nothing_is_open => Some(format!("nothing is open for this `{text}` to close")),
        "." if slip.before[0].ends_with(|c: char| c.is_ascii_digit()) => Some("numbers are integers".to_owned()),
        _ if text.starts_with(char::is_control) => {
            Some("this is a control character, perhaps from a terminal's colours; delete it".to_owned())
        }
        "\"" | "“" if slip.reader.lexicon.names != Names::AtomsAndQuotes => {
            Some("this language has no strings".to_owned())
        }
        _ if is_keyword && slip.expects_phrase("a name") => {
            Some(format!("`{text}` is a keyword, so it cannot be a name"))
        }
        _ => None,
    }
}
