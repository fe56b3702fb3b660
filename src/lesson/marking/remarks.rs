//! Separates a step from the student's own words beside it, as in `3 * 3 because both are values`.

use super::vocabulary::{Vocabulary, is_a_name_character};
use crate::machine::RuleId;

/// At most this many of a line's words are tried as the start or the end of a remark.
const MAX_WORDS_TRIED: usize = 2000;
/// These words begin a reason. Any code after them is part of the reason, and is not the step's result.
const REASON_WORDS: [&str; 3] = ["because", "since", "as"];
/// These words begin a citation, so a single word after one of them is meant as a rule's name.
const CITING_WORDS: [&str; 5] = ["by", "via", "using", "rule", "with"];
/// A remark may begin with one of these words, although they are keywords too.
const KEYWORDS_OF_ENGLISH: [&str; 6] = ["in", "then", "and", "if", "or", "not"];
/// Each of these words is a remark by itself.
const ONE_WORD_REMARKS: [&str; 4] = ["done", "finished", "stuck", "qed"];
const PUNCTUATION: [char; 9] = [',', ';', '-', ':', '.', '|', '(', '[', ' '];
/// Only this many words of a line are tried as the start of a remark, which bounds the number of readings.
const MAX_REMARK_STARTS: usize = 3;
/// A lone word that is no longer than this is likelier to be a variable than a remark.
const MAX_SHORT_NAME_BYTES: usize = 2;

/// A line, split into its step and the remark that it ends with.
pub struct StepAndRemark<'a> {
    pub step: &'a str,
    pub remark: &'a str,
}

impl StepAndRemark<'_> {
    /// Returns the rules that the remark names with a capital letter.
    pub fn rules(&self, vocabulary: &Vocabulary) -> Vec<RuleId> {
        let names = self.remark.split(|c| !is_a_name_character(c));
        let names = names.filter(|word| word.starts_with(char::is_uppercase) && !vocabulary.could_be_in_the_code(word));
        names.filter_map(|word| vocabulary.rule_spelled(word)).collect()
    }

    /// Checks whether the remark could end in the step's result, as `so we get 3 * 3` does.
    pub fn may_hold_the_code(&self, vocabulary: &Vocabulary) -> bool {
        let remark = self.remark.trim_matches(PUNCTUATION).trim_end_matches([')', ']', '!']);
        let is_a_reason = remark.split(' ').next().is_some_and(|word| is_among(&REASON_WORDS, word));
        !is_a_reason && !remark.rsplit(' ').next().is_some_and(|word| is_a_prose_word(word, vocabulary))
    }
}

/// Returns each way to split a line into a step and a remark, the longest remark first.
pub fn remark_splits<'a>(text: &'a str, vocabulary: &Vocabulary) -> Vec<StepAndRemark<'a>> {
    let words = words_outside_brackets(text);
    let bare = |word: &'a str| word.trim_matches(PUNCTUATION).trim_end_matches([')', ']', '!']);
    let could_begin = |index: &usize| *index > 0 && is_a_prose_word(bare(words[*index].1), vocabulary);
    let mut found = Vec::new();
    // A remark begins no later than its first common English word. A citing word such as `by` does not count.
    let is_common = |word: &str| vocabulary.has_english(word) && !is_among(&CITING_WORDS, word);
    let past_first_english_word =
        words.iter().skip(1).position(|(_, word)| is_common(word)).map_or(words.len(), |index| index + 2);
    for index in (0..past_first_english_word).filter(could_begin).take(MAX_REMARK_STARTS) {
        let follows_a_keyword = index > 1 && is_among(&KEYWORDS_OF_ENGLISH, words[index - 1].1);
        let starts = follows_a_keyword.then_some(index - 1).into_iter().chain([index]);
        for (step, remark) in starts.map(|start| text.split_at(words[start].0)) {
            let is_set_off = step.trim_end().ends_with([',', ';', '-', '|']);
            // A sentence may begin with a word of one letter.
            let begins_a_sentence =
                ["I", "A", "a"].contains(&step.trim()) && !vocabulary.is_a_word_of_the_program(step.trim());
            if !begins_a_sentence && is_a_remark(remark, is_set_off, vocabulary) {
                found.push(StepAndRemark { step: step.trim_end_matches([',', ';', '-', '.', '|', ' ', '\t']), remark });
            }
        }
    }
    found
}

/// Returns the code after some words that lead up to it, as in `so we get 3 * 3`.
pub fn after_a_lead_in<'a>(text: &'a str, vocabulary: &Vocabulary) -> Option<&'a str> {
    let words = words_outside_brackets(text);
    let is_of_the_lead_in = |(_, word): &&(usize, &str)| {
        let word = word.trim_end_matches([',', ':']);
        is_a_prose_word(word, vocabulary) || ["then", "and"].iter().any(|known| known.eq_ignore_ascii_case(word))
    };
    let length = words.iter().take_while(is_of_the_lead_in).count();
    let (lead_in, code) = text.split_at(words.get(length)?.0);
    let is_a_reason = words.first().is_some_and(|(_, word)| is_among(&REASON_WORDS, word));
    let says_something = vocabulary.has_english(lead_in) || lead_in.trim().eq_ignore_ascii_case("then");
    (says_something && !is_a_reason && vocabulary.misnamed_rule_error(lead_in).is_none()).then_some(code)
}

/// Checks whether a text reads as a remark. `is_set_off` says whether a comma, a dash or the like stands before it.
fn is_a_remark(text: &str, is_set_off: bool, vocabulary: &Vocabulary) -> bool {
    let words: Vec<_> = text.split(|c| !is_a_name_character(c)).filter(|word| !word.is_empty()).collect();
    let is_only_words = || text.chars().all(|c| c.is_alphabetic() || " ,.!'".contains(c)) && vocabulary.is_prose(text);
    let is_words = match words.as_slice() {
        [] => false,
        [only] if is_among(&ONE_WORD_REMARKS, only) => true,
        // Chinese and Japanese have no spaces, and none of their words is a rule's name.
        _ if words.iter().all(|word| word.chars().all(|c| !c.is_ascii()) && !vocabulary.could_be_in_the_code(word)) => {
            true
        }
        // A name with a capital, or a short one, is likelier to be a rule or a variable.
        [only] => {
            is_set_off && only.len() > MAX_SHORT_NAME_BYTES && only.starts_with(char::is_lowercase) && is_only_words()
        }
        [first, _] if is_among(&CITING_WORDS, first) => false,
        [first, name, ..] if is_among(&CITING_WORDS, first) && name.starts_with(char::is_uppercase) => {
            vocabulary.rule_spelled(name).is_some()
        }
        [first, ..] if vocabulary.has_english(first) => true,
        _ => (vocabulary.has_english(text) && vocabulary.is_prose(text)) || (is_set_off && is_only_words()),
    };
    is_words && !words.iter().any(|word| word.starts_with(char::is_uppercase) && vocabulary.is_a_misspelt_rule(word))
}

/// Checks whether a word is neither one of the program's words nor a rule's name.
fn is_a_prose_word(word: &str, vocabulary: &Vocabulary) -> bool {
    let is_a_word =
        word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphabetic() || "-.'".contains(c));
    is_a_word
        && (vocabulary.has_english(word)
            || (!vocabulary.could_be_in_the_code(word) && vocabulary.rule_spelled(word).is_none()))
}

fn is_among(words: &[&str], word: &str) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Splits a text at spaces, and returns each word that does not begin inside brackets or a string, with its offset.
fn words_outside_brackets(text: &str) -> Vec<(usize, &str)> {
    let mut words = Vec::new();
    let mut offset = 0;
    let mut depth = 0_usize;
    let mut is_in_a_string = false;
    for piece in text.split_inclusive(char::is_whitespace).take(MAX_WORDS_TRIED) {
        if depth == 0 && !is_in_a_string && !piece.trim().is_empty() {
            words.push((offset, piece.trim()));
        }
        for character in piece.chars() {
            match character {
                '"' => is_in_a_string = !is_in_a_string,
                '(' | '[' | '{' | '⟨' if !is_in_a_string => depth += 1,
                ')' | ']' | '}' | '⟩' if !is_in_a_string => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        offset += piece.len();
    }
    words
}
