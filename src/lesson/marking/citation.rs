//! Tells the rules that a line cites, before its code or after it, from the code.

use std::ops::Range;

use super::snippet::Snippet;
use super::vocabulary::{Vocabulary, is_of_a_name};
use crate::machine::RuleId;

const CONNECTIVES: [&str; 11] = ["by", "via", "with", "and", "under", "in", "inside", "using", "from", "rule", "rules"];
/// What may stand between a citation and the code. The longest come first.
const SEPARATORS: [&str; 11] = ["|->", "==>", "->", "=>", "↦", "gives ", ":", ",", "|", "- ", "= "];
/// A name that is typed with spaces has at most so many words.
const MAX_WORDS_IN_A_NAME: usize = 3;
/// Each end of a line is looked at for so many words and signs.
const MAX_PIECES: usize = 100;
const MAX_READINGS: usize = 8;
/// Each reading of a line is parsed, so one of more bytes than this is read in fewer ways.
pub const LONG_LINE: usize = 5000;
const MAX_READINGS_OF_A_LONG_LINE: usize = 2;

/// What a line says about a step.
#[derive(Clone)]
pub struct Claim {
    pub rules: Vec<RuleId>,
    /// Whatever else it has, which is code where the language has that for an answer.
    pub rest: Option<Snippet>,
    /// The code before the step, where a step is written whole, as `before ⟶ after`.
    pub start: Option<Snippet>,
}

struct Piece {
    span: Range<usize>,
    kind: Kind,
    /// Whether it names a rule in words that code may have too.
    is_also_code: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Rule(RuleId),
    Connective,
    Opener,
    Closer,
    Colon,
    Sign,
    Code,
}

/// Each way to read a line, the likeliest first. A word such as `true` may be a rule or code.
pub fn claims(text: &str, vocabulary: &Vocabulary) -> Vec<Claim> {
    let pieces = pieces(text, vocabulary);
    // A line may be long, so its text is copied only for the readings that are kept.
    let mut ranked = Vec::new();
    for start in ends_of_a_leading_citation(&pieces, vocabulary) {
        for end in starts_of_a_trailing_citation(&pieces, start) {
            let (before, after) = (&pieces[..start], &pieces[end..]);
            let from = before.last().map_or(0, |piece| piece.span.end);
            let mut rest = text[from..after.first().map_or(text.len(), |piece| piece.span.start)].trim();
            for _ in 0..2 {
                rest = if start > 0 { without_separator(rest, str::strip_prefix) } else { rest };
            }
            rest = if end < pieces.len() { without_separator(rest, str::strip_suffix) } else { rest };
            let rest = Some(rest).filter(|rest| !rest.is_empty() && *rest != ".");
            let cited = || before.iter().chain(after);
            let is_one_rule = rest.is_none() && cited().filter_map(Piece::rule).count() == 1;
            let doubts = if is_one_rule { 0 } else { cited().filter(|piece| piece.is_also_code).count() };
            ranked.push(((doubts, rest.map_or(0, str::len)), start..end, rest));
        }
    }
    ranked.sort_by_key(|(rank, ..)| *rank);
    let most = if text.len() > LONG_LINE { MAX_READINGS_OF_A_LONG_LINE } else { MAX_READINGS };
    let bare = (ranked.len() > most).then_some(((0, 0), 0..pieces.len(), Some(text)));
    let claim = |(_, code, rest): (_, Range<usize>, Option<&str>)| Claim {
        rules: pieces[..code.start].iter().chain(&pieces[code.end..]).filter_map(Piece::rule).collect(),
        rest: rest.map(Snippet::new),
        start: None,
    };
    ranked.into_iter().take(most).chain(bare).map(claim).collect()
}

impl Piece {
    fn rule(&self) -> Option<RuleId> {
        if let Kind::Rule(id) = self.kind { Some(id) } else { None }
    }
}

/// The text without the Markdown of `*Num*` or `_(Num)_`.
pub fn without_emphasis_on_rules(text: &str, vocabulary: &Vocabulary) -> String {
    let plain = |word: &str| {
        let name = word.trim_matches(|c: char| "*_()[]:,".contains(c));
        let is_emphasised = ['*', '_'].iter().any(|&mark| word.starts_with(mark) && word.matches(mark).count() == 2);
        let is_a_rule =
            is_emphasised && name.starts_with(char::is_uppercase) && vocabulary.rule_spelled(name).is_some();
        if is_a_rule && !vocabulary.has(name) { word.replace(['*', '_'], "") } else { word.to_owned() }
    };
    text.split(' ').map(plain).collect::<Vec<_>>().join(" ")
}

/// Such as `let`, `if true` and `DivZero`.
fn is_also_code(name: &str, vocabulary: &Vocabulary) -> bool {
    name.len() > 1 && name.split(' ').all(|word| vocabulary.has(word))
}

fn without_separator<'a>(text: &'a str, strip: fn(&'a str, &'static str) -> Option<&'a str>) -> &'a str {
    let stripped = SEPARATORS.iter().find_map(|separator| strip(text, separator));
    stripped.or_else(|| strip(text, " -")).map_or(text, str::trim)
}

/// How many pieces it could have, none included.
fn ends_of_a_leading_citation(pieces: &[Piece], vocabulary: &Vocabulary) -> Vec<usize> {
    let (mut ends, mut depth, mut last_rule, mut has_an_axiom) = (vec![0], 0_usize, None, false);
    for (index, piece) in pieces.iter().enumerate().take(MAX_PIECES) {
        match piece.kind {
            Kind::Rule(id) => {
                has_an_axiom |= vocabulary.is_an_axiom(id);
                last_rule = Some(index);
            }
            Kind::Opener => depth += 1,
            Kind::Closer if depth > 0 => depth -= 1,
            Kind::Colon if !has_an_axiom => {}
            Kind::Connective | Kind::Sign => {}
            Kind::Closer | Kind::Colon | Kind::Code => break,
        }
        let closes_on_a_rule =
            last_rule.is_some_and(|rule| pieces[rule + 1..=index].iter().all(|it| it.kind == Kind::Closer));
        ends.extend((closes_on_a_rule && depth == 0).then_some(index + 1));
    }
    ends
}

/// Where it could begin, after the first `taken` pieces, the end of the line included.
fn starts_of_a_trailing_citation(pieces: &[Piece], taken: usize) -> Vec<usize> {
    let (mut starts, mut depth, mut has_a_rule) = (vec![pieces.len()], 0_usize, false);
    // A line that is all citation has a leading one.
    for (index, piece) in pieces.iter().enumerate().skip(taken + 1).rev().take(MAX_PIECES) {
        match piece.kind {
            Kind::Rule(_) => has_a_rule = true,
            Kind::Closer => depth += 1,
            Kind::Opener if depth > 0 => depth -= 1,
            Kind::Connective | Kind::Sign => {}
            Kind::Opener | Kind::Colon | Kind::Code => break,
        }
        let could_begin = matches!(piece.kind, Kind::Rule(_) | Kind::Opener | Kind::Connective);
        starts.extend((could_begin && has_a_rule && depth == 0).then_some(index));
    }
    starts
}

fn pieces(text: &str, vocabulary: &Vocabulary) -> Vec<Piece> {
    let words = words_and_signs(text);
    let mut pieces = Vec::new();
    let mut rest = words.as_slice();
    while let Some(first) = rest.first() {
        let is_near_an_end = pieces.len() < MAX_PIECES || rest.len() < MAX_PIECES;
        let most = if is_near_an_end { MAX_WORDS_IN_A_NAME.min(rest.len()) } else { 0 };
        let named = (1..=most).rev().find_map(|count| {
            let (span, last) = (first.start..rest[count - 1].end, &text[rest[count - 1].clone()]);
            let is_words = [&text[first.clone()], last].iter().all(|word| word.starts_with(char::is_alphabetic));
            let id = is_words.then(|| vocabulary.rule_spelled(&text[span.clone()]))??;
            let is_also_code = is_also_code(&text[span.clone()], vocabulary);
            Some((count, Piece { span, kind: Kind::Rule(id), is_also_code }))
        });
        let (count, piece) = named.unwrap_or_else(|| {
            (1, Piece { span: first.clone(), kind: kind_of(&text[first.clone()]), is_also_code: false })
        });
        pieces.push(piece);
        rest = &rest[count..];
    }
    pieces
}

fn kind_of(word: &str) -> Kind {
    match word {
        "(" | "[" | "{" => Kind::Opener,
        ")" | "]" | "}" => Kind::Closer,
        ":" => Kind::Colon,
        "," | "/" | "+" | "&" | ";" | "-" | ">" | "<" | "." | "|" => Kind::Sign,
        _ if CONNECTIVES.iter().any(|connective| connective.eq_ignore_ascii_case(word)) => Kind::Connective,
        _ => Kind::Code,
    }
}

/// A hyphen is part of a word only where the word goes on after it.
fn words_and_signs(text: &str) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let word = || rest[..rest.find(|c| !is_of_a_name(c)).unwrap_or(rest.len())].trim_end_matches('-');
        let length = if first == '-' || !is_of_a_name(first) { first.len_utf8() } else { word().len() };
        // Students name the rule Set after its form, `set!`.
        let is_exclaimed =
            first.is_alphabetic() && rest[length..].starts_with('!') && !rest[length..].starts_with("!=");
        let length = length + usize::from(is_exclaimed);
        let start = text.len() - rest.len();
        spans.push(start..start + length);
        rest = rest[length..].trim_start();
    }
    spans
}
