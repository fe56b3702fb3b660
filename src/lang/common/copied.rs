//! Code as a student copies it from our screens and handouts, with the marks and closures that no program has.

use std::ops::Range;

use crate::source::{Source, Span};

/// The text is plain, so that the language's own parser can read it.
pub struct Copied {
    pub text: String,
    /// The offsets in the text of the characters that were underlined, in order.
    underlined: Vec<usize>,
    closures: Vec<CopiedClosure>,
}

/// `⟨clos function, environment⟩`, or the `<Closure (x) body>` of a course that leaves the environment out.
pub struct CopiedClosure {
    pub function: String,
    environment: String,
}

/// What becomes of a closure in the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closures {
    /// A name stands in for it, by which [`Copied::closure`] finds it.
    SetAside,
    /// Under substitution it is only its `lambda`.
    Lambdas,
}

#[derive(Clone, Copy)]
struct Cell {
    letter: char,
    is_underlined: bool,
}

const STAND_IN: &str = "clos__";

impl Copied {
    /// A mark that the `program` has in its own text is no mark.
    pub fn new(text: &str, program: &Source, closures: Closures) -> Self {
        let mut cells = unmarked(text, program.text());
        if let Some(code) = code_of_a_triple(&cells) {
            cells = cells[code].to_vec();
        }
        let mut copied = Self { text: String::new(), underlined: Vec::new(), closures: Vec::new() };
        let mut rest = cells.as_slice();
        while let Some(cell) = rest.first() {
            let taken = match (closure_at(rest), closures) {
                (Some((closure, length)), Closures::SetAside) => {
                    copied.text += &format!(" {STAND_IN}{} ", copied.closures.len());
                    copied.closures.push(closure);
                    length
                }
                (Some((closure, length)), Closures::Lambdas) => {
                    copied.text += &format!("(lambda {})", closure.function);
                    length
                }
                (None, _) => {
                    copied.underlined.extend(cell.is_underlined.then_some(copied.text.len()));
                    copied.text.push(cell.letter);
                    1
                }
            };
            rest = &rest[taken..];
        }
        copied
    }

    pub fn is_underlined(&self, span: Span) -> bool {
        let first = self.underlined.partition_point(|&offset| offset < span.start());
        self.underlined.get(first).is_some_and(|&offset| offset < span.end())
    }

    /// The closure that a name in the text stands in for.
    pub fn closure(&self, name: &str) -> Option<&CopiedClosure> {
        self.closures.get(name.strip_prefix(STAND_IN)?.parse::<usize>().ok()?)
    }
}

impl CopiedClosure {
    /// The outermost environment is number 0. One that is left out or spelled out has no label to be wrong.
    pub fn could_hold(&self, number: u64) -> bool {
        let label: String = self.environment.chars().filter(|c| !c.is_whitespace() && *c != '_').collect();
        let digits = label.trim_start_matches(char::is_alphabetic);
        match (label.to_lowercase().as_str(), digits.parse::<u64>()) {
            ("∅" | "ø" | "{}" | "[]" | "ge" | "empty", _) => number == 0,
            (_, Ok(written)) => written == number,
            (_, Err(_)) => true,
        }
    }

    /// Whether its function is written as `text` is, up to spacing and parentheses, or as far as an ellipsis.
    pub fn is_of(&self, text: &str) -> bool {
        let bare = |text: &str| {
            let spelled = text.replace("lambda", "").replace(['λ', '\\'], "").replace('…', "...");
            spelled.replace(|c: char| c.is_whitespace() || "()".contains(c), "")
        };
        let (written, text) = (bare(&self.function), bare(text));
        written.split_once("...").map_or(written == text, |(start, _)| text.starts_with(start))
    }
}

/// With no sign of the redex, subscripts as digits, and each underline known by its cell.
fn unmarked(text: &str, program: &str) -> Vec<Cell> {
    let text = match (text.split_once("<<"), text.rfind(">>")) {
        (Some((before, _)), Some(end)) if end > before.len() && !program.contains("<<") => {
            [before, &text[before.len() + 2..end], &text[end + 2..]].concat()
        }
        _ => text.to_owned(),
    };
    let mut cells: Vec<Cell> = Vec::new();
    for letter in text.chars() {
        let letter = match (letter, cells.last_mut()) {
            ('\u{332}', Some(last)) => {
                last.is_underlined = true;
                continue;
            }
            _ if letter.is_ascii() || program.contains(letter) => letter,
            ('«' | '»' | '‹' | '›', _) => continue,
            ('“' | '”', _) => '"',
            ('\u{2329}' | '\u{3008}', _) => '⟨',
            ('\u{232a}' | '\u{3009}', _) => '⟩',
            _ => digit_of_subscript(letter).unwrap_or(letter),
        };
        cells.push(Cell { letter, is_underlined: false });
    }
    without_ascii_underlines(&cells, program)
}

fn digit_of_subscript(letter: char) -> Option<char> {
    char::from_digit(u32::from(letter).checked_sub(u32::from('₀'))?, 10)
}

/// `f₁` as it can be typed.
pub fn as_typed(name: &str) -> String {
    name.chars().map(|letter| digit_of_subscript(letter).unwrap_or(letter)).collect()
}

/// `_2_` is an underlined 2.
fn without_ascii_underlines(cells: &[Cell], program: &str) -> Vec<Cell> {
    let is_a_boundary = |cell: &Cell| cell.letter.is_whitespace() || "(),{}".contains(cell.letter);
    let mut kept = Vec::new();
    let mut rest = cells;
    while let Some(first) = rest.first() {
        let inner = if first.letter == '_' { closure_at(&rest[1..]).map_or(0, |(_, length)| length) } else { 0 };
        let length = inner + rest[inner..].iter().position(is_a_boundary).unwrap_or(rest.len() - inner).max(1);
        let (word, after) = rest.split_at(length);
        match word {
            [Cell { letter: '_', .. }, value @ .., Cell { letter: '_', .. }]
                if !value.is_empty() && !program.contains(&spelled(word)) =>
            {
                kept.extend(value.iter().map(|cell| Cell { is_underlined: true, ..*cell }));
            }
            _ => kept.extend(word),
        }
        rest = after;
    }
    kept
}

/// The closure with which some cells begin, and how many it takes.
fn closure_at(cells: &[Cell]) -> Option<(CopiedClosure, usize)> {
    let word = cells.get(1..)?.iter().take(8).take_while(|cell| cell.letter.is_ascii_alphabetic()).count();
    if !matches!(cells[0].letter, '⟨' | '<')
        || !["clos", "closure"].contains(&&*spelled(&cells[1..=word]).to_lowercase())
    {
        return None;
    }
    let (comma, end) = bracketed(cells)?;
    let part = |range: Range<usize>| spelled(&cells[range]).trim().to_owned();
    let environment = comma.map(|comma| part(comma + 1..end)).unwrap_or_default();
    Some((CopiedClosure { function: part(word + 1..comma.unwrap_or(end)), environment }, end + 1))
}

/// In `⟨code, env, stack⟩`, where the code is.
fn code_of_a_triple(cells: &[Cell]) -> Option<Range<usize>> {
    if !matches!(cells.first()?.letter, '⟨' | '<') || closure_at(cells).is_some() {
        return None;
    }
    let (comma, end) = bracketed(cells)?;
    comma.filter(|_| end + 1 == cells.len()).map(|comma| 1..comma)
}

/// For cells that begin with an angle bracket, where its own first comma is, and where it is closed.
fn bracketed(cells: &[Cell]) -> Option<(Option<usize>, usize)> {
    const LONGEST: usize = 10_000;
    const DEEPEST: usize = 40;
    let (mut parentheses, mut angles, mut comma) = (0_usize, 0_usize, None);
    for (index, pair) in cells.windows(2).enumerate().take(LONGEST) {
        let opens_a_closure = || cells.get(index + 2..index + 6).is_some_and(|word| spelled(word) == "clos");
        match (pair[0].letter, pair[1].letter) {
            (_, '(' | '[' | '{') => parentheses += 1,
            (_, ')' | ']' | '}') => parentheses = parentheses.checked_sub(1)?,
            _ if parentheses.max(angles) > DEEPEST => return None,
            _ if parentheses > 0 => {}
            ('-', '>') => {}
            (_, '⟨') => angles += 1,
            (_, '<') if opens_a_closure() => angles += 1,
            (_, '⟩' | '>') if angles == 0 => return Some((comma, index + 1)),
            (_, '⟩' | '>') => angles -= 1,
            (_, ',') if angles == 0 => comma = comma.or(Some(index + 1)),
            _ => {}
        }
    }
    None
}

fn spelled(cells: &[Cell]) -> String {
    cells.iter().map(|cell| cell.letter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn copied(text: &str) -> Copied {
        Copied::new(text, &Source::new("", "_own_"), Closures::SetAside)
    }

    #[test]
    fn both_spellings_of_a_state_read_alike() {
        for text in ["⟨*(2̲, «⟨̲c̲l̲o̲s̲ ̲f̲,̲ ̲ρ̲₁̲⟩̲(_own_)»), ρ₁, []⟩", "<*(_2_, <<_<clos f, rho1>_(_own_)>>), rho1, []>"]
        {
            let copied = copied(text);
            assert_eq!(copied.text, "*(2,  clos__0 (_own_))");
            assert!(copied.is_underlined(Span::new(2, 3)) && !copied.is_underlined(Span::new(0, 2)));
            let closure = copied.closure("clos__0").unwrap();
            assert!(closure.is_of("f") && closure.could_hold(1) && !closure.could_hold(0));
        }
    }

    #[test]
    fn a_comparison_is_no_bracket() {
        assert_eq!(copied("<(1, 2)").text, "<(1, 2)");
        let copied = copied("<clos (fun int -> bool f (int x) {<(x, 1)}), {}>(3)");
        assert!(copied.closure("clos__0").unwrap().is_of("(fun int -> bool f (int x) {<(x, 1)})"));
    }
}
