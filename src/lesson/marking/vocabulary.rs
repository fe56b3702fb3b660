//! The words that an answer to one program can be expected to have: its rules' names, and its own.

use std::collections::HashSet;

use super::tokens::Tokens;
use crate::lang::{Language, Program};
use crate::lesson::rule_name;
use crate::machine::{Rule, RuleId, RuleRole};
use crate::source::{Span, TokenKind, full_stop, normalise};
use crate::view::{Line, say};

/// What our screens, and the citing of a rule, add to a program's own words.
const EXTRA_WORDS: [&str; 10] = ["by", "via", "clos", "DivZero", "GE", "begin", "#void", "true", "false", "apply"];

/// Hardly a sentence of a student's is without one of these, and hardly a program has one.
const COMMON_ENGLISH: &str = "after an are as at because become becomes both but by can cannot does finally first for from get gets \
    give gives giving has have hence here i.e into is it its leaves must my next no now of on our since so that the \
    therefore there these this thus to use using via was we what when which why will with yields";

pub struct Vocabulary {
    /// The one whose sheet has the rules.
    language: &'static Language,
    rules: &'static [Rule],
    /// By rule.
    spellings: Vec<String>,
    /// The same without a prefix such as `E-`, for the rules that have one.
    short_spellings: Vec<Option<String>>,
    words: HashSet<String>,
    /// The common words of English that are not the program's own.
    english: HashSet<&'static str>,
}

impl Vocabulary {
    /// `code` is the program's text without its comments.
    pub fn new(program: &Program, code: &Tokens, rules: &'static [Rule]) -> Self {
        let language = program.language.or_owner_of_rules(rules);
        let keywords = [program.language, language].into_iter().flat_map(|it| it.lexicon.keywords).copied();
        let mut words: HashSet<_> = code.iter().chain(keywords).map(str::to_owned).collect();
        let is_free = |word: &&str| !words.contains(*word) && !rules.iter().any(|rule| rule.is_named(word));
        let english = COMMON_ENGLISH.split_whitespace().filter(is_free).collect();
        words.extend(EXTRA_WORDS.map(str::to_owned));
        let spellings = rules.iter().map(|rule| normalise_rule_name(rule.name)).collect();
        let without_prefix = |rule: &Rule| rule.name.get(1..)?.strip_prefix('-').map(normalise_rule_name);
        Self { language, rules, spellings, short_spellings: rules.iter().map(without_prefix).collect(), words, english }
    }

    pub fn rule(&self, id: RuleId) -> &'static Rule {
        &self.rules[id.index()]
    }

    pub fn is_an_axiom(&self, id: RuleId) -> bool {
        self.rule(id).role != RuleRole::Congruence
    }

    /// In any letter case and with any hyphens. In capitals, a prefix such as `E-` may be left out.
    pub fn rule_spelled(&self, word: &str) -> Option<RuleId> {
        let typed = word.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| normalise_rule_name(word))?;
        let short = || self.short_spellings.iter().position(|known| known.as_ref() == Some(&typed));
        let index = self.spellings.iter().position(|known| *known == typed);
        index.or_else(|| short().filter(|_| !word.contains(char::is_lowercase))).map(|index| RuleId(index as u8))
    }

    /// Whether the program could have it.
    pub fn could_have(&self, word: &str) -> bool {
        // A variable may be renamed, and a single letter is the likeliest new name.
        let stem =
            word.trim_end_matches(|c: char| c.is_ascii_digit() || "_'".contains(c)).trim_start_matches(['_', '\'']);
        self.words.contains(word) || self.words.contains(stem) || stem.chars().filter(|c| c.is_alphabetic()).count() < 2
    }

    pub fn has_exactly(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub fn is_a_name_of_the_program(&self, word: &str) -> bool {
        // Tokens split a Scheme name at its hyphens.
        word.split('-')
            .all(|part| self.has_exactly(part) && self.keyword(part).is_none() && !EXTRA_WORDS.contains(&part))
    }

    /// Whether some word of a text is a common one of English.
    pub fn has_english(&self, text: &str) -> bool {
        let mut words = text.split(|c| !is_a_name_character(c) && c != '.').map(|word| word.trim_end_matches('.'));
        words.any(|word| self.english.contains(word.to_lowercase().as_str()))
    }

    /// The keyword that a word is, in whatever letter case, unless the program has that word for a name.
    pub fn keyword(&self, word: &str) -> Option<&'static str> {
        let is_it =
            |keyword: &&str| keyword == &word || (keyword.eq_ignore_ascii_case(word) && !self.has_exactly(word));
        self.language.lexicon.keywords.iter().copied().find(is_it)
    }

    /// Whether it is mostly words that are neither the program's nor a rule's.
    pub fn is_prose(&self, text: &str) -> bool {
        // A rule's name counts as one known word, whatever its hyphens.
        let tokens = Tokens::new(&respelled(text, |word| self.rule_spelled(word).map(|_| "0")));
        let is_foreign = |token: &&str| !self.could_have(token);
        let is_a_stray_letter = |token: &str| token.len() == 1 && token != token.to_lowercase();
        let counted = tokens.iter().filter(|token| !",.:!?-".contains(*token) && !is_a_stray_letter(token));
        2 * tokens.iter().filter(is_foreign).count() > counted.count()
    }

    /// Such as `???`, which Scheme would take for a variable.
    pub fn is_only_unknown_symbols(&self, text: &str) -> bool {
        let is_only_signs = !text.contains(|c: char| c.is_alphanumeric() || "()\"".contains(c));
        is_only_signs && Tokens::new(text).iter().any(|token| !self.has_exactly(token))
    }

    /// If some word of a text was meant for a rule's name and is none, what is wrong with it.
    pub fn misnamed_rule_error(&self, text: &str) -> Option<Line> {
        let words: Vec<_> = text.split(|c| !is_a_name_character(c)).map(|word| word.trim_matches('-')).collect();
        if let Some(cited) = self.unknown_citation(text) {
            return Some(self.no_such_rule_error(cited));
        }
        let is_alone = words.iter().filter(|word| !word.is_empty()).count() == 1;
        let is_suspect = |word: &&str| is_alone || word.starts_with(char::is_uppercase) || word.contains('-');
        let word = words.into_iter().filter(is_suspect).find(|word| self.is_meant_for_a_rule(word))?;
        Some(match self.language.rule_named(word) {
            Some(other) => say!("{} is not a rule that takes a step.", rule_name(other)),
            None => self.no_such_rule_error(word),
        })
    }

    /// The last word of `3 * 3 by Beta`, where that is no rule's name. `Homework by Ada` has none.
    pub fn unknown_citation<'a>(&self, text: &'a str) -> Option<&'a str> {
        let words: Vec<_> = text.split_whitespace().collect();
        let [first, .., citing, cited] = *words.as_slice() else { return None };
        let is_cited =
            ["by", "via"].contains(&citing) && self.english.contains(citing) && cited.chars().all(is_a_name_character);
        (is_cited && self.rule_spelled(cited).is_none() && !self.is_prose(first)).then_some(cited)
    }

    pub fn no_such_rule_error(&self, word: &str) -> Line {
        let message = self.language.no_such_rule(&word.chars().take(60).collect::<String>());
        say!("{}{}", Line::message(&message), full_stop(&message))
    }

    /// Whether it begins as the rules do that have a prefix, such as `E-`.
    pub fn has_a_rules_prefix(&self, word: &str) -> bool {
        let is_prefixed =
            |rule: &Rule| rule.name.get(..2).is_some_and(|prefix| prefix.ends_with('-') && word.starts_with(prefix));
        self.language.rules().any(is_prefixed) && !word.contains(char::is_lowercase)
    }

    /// Whether a word is no rule's name, and too near one to be anything else.
    pub fn is_a_misspelt_rule(&self, word: &str) -> bool {
        !self.has_english(word) && self.is_meant_for_a_rule(word)
    }

    fn is_meant_for_a_rule(&self, word: &str) -> bool {
        const MAX_NAME_BYTES: usize = 30;
        if word.len() > MAX_NAME_BYTES
            || word.split('-').all(|part| self.could_have(part))
            || self.rule_spelled(word).is_some()
        {
            return false;
        }
        let typed = normalise_rule_name(word);
        let is_near =
            |known: &String| strsim::osa_distance(known, &typed) <= known.len().min(8).saturating_sub(2).div_ceil(3);
        self.has_a_rules_prefix(word) || self.language.rule_named(word).is_some() || self.spellings.iter().any(is_near)
    }
}

pub fn is_a_name_character(c: char) -> bool {
    c.is_alphanumeric() || "-_?'#".contains(c)
}

/// A text with each word for which there is a `spelling` spelled so.
pub fn respelled(text: &str, spelling: impl Fn(&str) -> Option<&'static str>) -> String {
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_a_name_character(c));
        format!("{}{}", spelling(word).unwrap_or(word), &piece[word.len()..])
    };
    text.split_inclusive(|c| !is_a_name_character(c)).map(piece).collect()
}

/// A program's text without its comments.
pub fn text_without_comments(program: &Program) -> String {
    let tokens = program.language.lexicon.tokens(&program.source);
    let mut code = String::new();
    let mut copied = 0;
    for comment in tokens.iter().filter(|token| token.kind == TokenKind::Comment) {
        code += program.source.slice(Span::new(copied, comment.span.start()));
        code.push(' ');
        copied = comment.span.end();
    }
    normalise(&(code + program.source.slice(Span::new(copied, program.source.text().len()))))
}

fn normalise_rule_name(word: &str) -> String {
    word.chars().filter(|c| !matches!(c, '-' | '_' | '?' | '!' | ' ')).map(|c| c.to_ascii_lowercase()).collect()
}
