//! Translates a template's formulas, which stand between backticks in Scheme's notation, into a language's own.

use std::iter::Peekable;

use crate::lang::FormulaNotation::{self, Algol, Curried, CurriedWithBlocks, Prefix, Scheme};

enum Formula<'a> {
    Word(&'a str),
    /// An operator, `if` or a function, and its operands.
    Form(Vec<Formula<'a>>),
}

/// How tightly a formula binds, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Conditional,
    Comparison,
    Sum,
    Product,
    Application,
    Word,
}

pub fn translate_formulas(notation: FormulaNotation, text: &str) -> Option<String> {
    if notation == Scheme {
        let hyphenated =
            |c: char| if c.is_ascii_uppercase() { format!("-{}", c.to_ascii_lowercase()) } else { c.into() };
        return Some(text.chars().filter(|&c| c != '`').map(hyphenated).collect());
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 {
            return Some(part.to_owned());
        }
        let spaced = part.replace('(', " ( ").replace(')', " ) ");
        Some(Formula::parse(&mut spaced.split_whitespace().peekable())?.print(notation).0)
    };
    text.split('`').enumerate().map(part).collect()
}

impl<'a> Formula<'a> {
    fn parse(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<Self> {
        let word = words.next()?;
        if word != "(" {
            return Some(Self::Word(word));
        }
        let mut parts = Vec::new();
        while words.next_if_eq(&")").is_none() {
            parts.push(Self::parse(words)?);
        }
        Some(Self::Form(parts))
    }

    fn print(&self, notation: FormulaNotation) -> (String, Precedence) {
        let parts = match self {
            Self::Word(word) => return ((*word).to_owned(), Precedence::Word),
            Self::Form(parts) => parts.as_slice(),
        };
        let bare = |part: &Self| part.print(notation).0;
        // Prints a part, in parentheses if it binds more loosely than `least`.
        let part = |part: &Self, least: Precedence| match part.print(notation) {
            (text, precedence) if precedence < least => format!("({text})"),
            (text, _) => text,
        };
        match parts {
            [Self::Word("if"), test, yes, no] => {
                let end = if notation == CurriedWithBlocks { " end" } else { "" };
                (format!("if {} then {} else {}{end}", bare(test), bare(yes), bare(no)), Precedence::Conditional)
            }
            [Self::Word(operator @ ("+" | "-" | "*" | "/" | "=" | "<")), left, right] => {
                let (own, tighter) = match *operator {
                    "*" | "/" => (Precedence::Product, Precedence::Application),
                    "+" | "-" => (Precedence::Sum, Precedence::Product),
                    _ => (Precedence::Comparison, Precedence::Sum),
                };
                let symbol = if *operator == "=" && notation == CurriedWithBlocks { "==" } else { operator };
                match notation {
                    Prefix => (format!("{symbol}({}, {})", bare(left), bare(right)), Precedence::Word),
                    _ => (format!("{} {symbol} {}", part(left, own), part(right, tighter)), own),
                }
            }
            [function, operands @ ..] => {
                let applied = |operand| match notation {
                    Curried | CurriedWithBlocks | Scheme => format!(" {}", part(operand, Precedence::Word)),
                    Prefix | Algol => format!("({})", bare(operand)),
                };
                let operands: String = operands.iter().map(applied).collect();
                (part(function, Precedence::Application) + &operands, Precedence::Application)
            }
            [] => (String::new(), Precedence::Word),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_formula_in_each_notation() {
        let written = |notation| {
            translate_formulas(notation, "sumTo: `(if (= n 0) 0 (* (- n (+ 1 2)) (sumTo (- n 1))))`").unwrap()
        };
        assert_eq!(written(Prefix), "sumTo: if =(n, 0) then 0 else *(-(n, +(1, 2)), sumTo(-(n, 1)))");
        assert_eq!(written(Curried), "sumTo: if n = 0 then 0 else (n - (1 + 2)) * sumTo (n - 1)");
        assert_eq!(written(CurriedWithBlocks), "sumTo: if n == 0 then 0 else (n - (1 + 2)) * sumTo (n - 1) end");
        assert_eq!(written(Algol), "sumTo: if n = 0 then 0 else (n - (1 + 2)) * sumTo(n - 1)");
        assert_eq!(written(Scheme), "sum-to: (if (= n 0) 0 (* (- n (+ 1 2)) (sum-to (- n 1))))");
    }
}
