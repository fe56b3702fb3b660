//! Turns the rules that pest tried into a student's words: "expected `else`, found `)`".
//!
//! The grammars name keywords `kw_…`, and punctuation and phrases as in the tables here.

use super::{Diagnostic, Reader, Span, Token, TokenKind};

/// What went wrong at a syntax error, for a language to choose a hint by.
pub struct Slip<'a> {
    /// The token at the error; empty at the end of a line or of the program.
    pub found: &'a str,
    /// The tokens before it, nearest first; empty where there are none.
    pub before: [&'a str; 3],
    expected: &'a [String],
}

impl Slip<'_> {
    pub fn expects(&self, token: &str) -> bool {
        self.expects_phrase(&format!("`{token}`"))
    }

    pub fn expects_phrase(&self, words: &str) -> bool {
        self.expected.iter().any(|expected| expected == words)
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

const PHRASES: [(&str, &str); 9] = [
    ("expr", "an expression"),
    ("open_expr", "an expression"),
    ("name", "a name"),
    ("type_expr", "a type"),
    ("type_atom", "a type"),
    ("statement", "a statement"),
    ("command", "a command"),
    ("declaration", "a declaration"),
    ("parameter", "a parameter"),
];

/// These may also merely continue a finished expression, so they are named only when nothing else is.
const OPERANDS: [&str; 4] = ["atom", "operand", "open_operand", "prefix"];
const OPENERS: [&str; 4] = ["kw_if", "kw_fn", "kw_fun", "kw_rec"];

pub fn explain(reader: &Reader, at: usize, rules: &[String], hint: fn(&Slip) -> Option<&'static str>) -> Diagnostic {
    let (before, after) = reader.tokens.split_at(reader.tokens.partition_point(|token| token.span.end() <= at));
    let at_line_end = reader.folded.text[at..].starts_with('\n');
    let found = after.first().filter(|_| !at_line_end);
    let end_of_last = before.last().map_or(0, |token| token.span.end());
    let span = found.map_or(Span::new(end_of_last, end_of_last), |token| token.span);

    let expected = wanted(rules);
    let text = |token: Option<&Token>| token.map_or("", |token| reader.text(token));
    let slip = Slip {
        found: text(found),
        before: [0, 1, 2].map(|back| text(before.iter().nth_back(back))),
        expected: &expected,
    };
    let found_words = match found {
        Some(_) => format!("`{}`", slip.found.chars().take(40).collect::<String>()),
        None if after.is_empty() => "the end of the program".to_owned(),
        None => "the end of the line".to_owned(),
    };
    let message = match expected.split_last() {
        None => format!("did not expect {found_words} here"),
        Some((only, [])) => format!("expected {only}, found {found_words}"),
        Some((last, others)) => format!("expected {} or {last}, found {found_words}", others.join(", ")),
    };

    let mut error = Diagnostic::new(reader.original(span), message);
    let open = reader.open_brackets(span.start()).unwrap_or_default();
    if let Some(opener) = open.last()
        && let Some(closer) = reader.lexicon.closer(reader.text(opener)).filter(|closer| slip.expects(closer))
    {
        error = error.label(reader.original(opener.span), format!("this still needs its `{closer}`"));
    }
    let seen = &reader.tokens[..(before.len() + 1).min(reader.tokens.len())];
    let hint = miscased(reader, seen).or_else(|| hint(&slip).map(str::to_owned));
    error.hint(hint.or_else(|| general_hint(&slip, found, open.is_empty())))
}

fn wanted(rules: &[String]) -> Vec<String> {
    let look_up = |table: &[(&str, &'static str)], rule: &str| table.iter().find(|row| row.0 == rule).map(|row| row.1);
    let words = |rule: &String| {
        let token = rule.strip_prefix("kw_").or_else(|| look_up(&PUNCTUATION, rule));
        token.map(|token| format!("`{token}`")).or_else(|| look_up(&PHRASES, rule).map(str::to_owned))
    };
    // Where an `if` could start, so could any expression, and that is the better thing to ask for.
    let starts_an_expression =
        |rule: &&String| rules.iter().any(|rule| rule == "kw_if") && OPENERS.contains(&rule.as_str());
    let mut wanted: Vec<String> = Vec::new();
    for words in rules.iter().filter(|rule| !starts_an_expression(rule)).filter_map(words) {
        if !wanted.contains(&words) {
            wanted.push(words);
        }
    }
    if rules.iter().any(|rule| rule == "EOI") {
        wanted.push("the end of the program".to_owned());
    }
    if wanted.is_empty() && rules.iter().any(|rule| OPERANDS.contains(&rule.as_str())) {
        wanted.push("an expression".to_owned());
    }
    wanted
}

/// A keyword in capitals reads as a name, so the error may come well after it.
fn miscased(reader: &Reader, seen: &[Token]) -> Option<String> {
    seen.iter().rev().find_map(|token| reader.lexicon.miscased_hint(reader.text(token)))
}

fn general_hint(slip: &Slip, found: Option<&Token>, nothing_is_open: bool) -> Option<String> {
    let text = slip.found;
    let is_keyword = found?.kind == TokenKind::Keyword;
    match text {
        ")" | "]" | "}" | "end" if nothing_is_open => Some(format!("nothing is open for this `{text}` to close")),
        "." if slip.before[0].ends_with(|c: char| c.is_ascii_digit()) => Some("numbers are integers".to_owned()),
        _ if text.starts_with(char::is_control) => {
            Some("this is a control character, perhaps from a terminal's colours; delete it".to_owned())
        }
        "\"" | "“" => Some("this language has no strings".to_owned()),
        _ if is_keyword && slip.expects_phrase("a name") => {
            Some(format!("`{text}` is a keyword, so it cannot be a name"))
        }
        _ => None,
    }
}
