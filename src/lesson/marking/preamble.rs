//! What an answer may have besides its steps: headings, the program itself, and a word at the end.

use super::entry::Reader;
use super::rows::Row;
use super::snippet::Snippet;
use super::tokens::Tokens;
use super::vocabulary::{Vocabulary, is_of_a_name};

/// After the last step, a row with one of these only says that it was the last.
const CLOSING_WORDS: [&str; 14] = [
    "done",
    "stuck",
    "value",
    "qed",
    "end",
    "finished",
    "final",
    "result",
    "answer",
    "error",
    "applies",
    "normal",
    "output",
    "terminates",
];
const MAX_HEADINGS: usize = 60;

/// Where the steps may begin.
pub struct Starts {
    /// After everything that looks like a heading or the program.
    pub latest: usize,
    /// Rows before that, one of which may be the first step after all.
    pub earlier: Vec<usize>,
    /// The last heading, if it could as well be a step that cannot be read.
    pub doubtful_heading: Option<usize>,
}

impl Reader {
    /// `program` is its text without comments.
    pub fn starts(&self, rows: &[Row], program: &Tokens) -> Starts {
        let mut starts = Starts { latest: 0, earlier: Vec::new(), doubtful_heading: None };
        let mut has_met_the_program = false;
        for _ in 0..MAX_HEADINGS {
            let (at, rest) = (starts.latest, &rows[starts.latest..]);
            let Some(row) = rest.first() else { break };
            let repeated = if has_met_the_program { 0 } else { self.rows_of_the_program(rest, program) };
            if repeated == 0 && !could_be_a_heading(row, &self.vocabulary) && row.number != Some(0) {
                break;
            }
            has_met_the_program |= repeated > 0;
            starts.latest += repeated.max(1);
            starts.earlier.push(at);
            starts.doubtful_heading = (repeated == 0 && !is_surely_a_heading(row, &self.vocabulary)).then_some(at);
        }
        // Whatever stands before step 1 is no step, be it a whole page of instructions.
        if let Some(first) = rows.iter().position(|row| row.number.is_some_and(|number| number > 0))
            && rows[first].number == Some(1)
            && first > starts.latest
        {
            starts.earlier.push(starts.latest);
            starts.latest = first;
            starts.doubtful_heading = None;
        }
        starts
    }

    /// How many of the first rows only repeat the program.
    fn rows_of_the_program(&self, rows: &[Row], program: &Tokens) -> usize {
        let first = self.entry(&rows[..1]);
        let unlabelled = first.text.split_once(':').filter(|(label, _)| self.vocabulary.is_prose(label));
        let text = unlabelled.map_or(first.text.as_str(), |(_, rest)| rest);
        if text.len() > 1 && Tokens::new(text).len() == 0 {
            return 0;
        }
        let mut unmatched = program.iter().peekable();
        for (index, text) in [text].into_iter().chain(rows[1..].iter().map(|row| row.text.as_str())).enumerate() {
            if has_a_value(text) || !Tokens::new(text).iter().all(|token| unmatched.next() == Some(token)) {
                break;
            }
            if unmatched.peek().is_none() {
                let closers =
                    rows[index + 1..].iter().take_while(|row| !row.is_led && row.text.chars().all(|c| c == ')'));
                return index + 1 + closers.count();
            }
        }
        let printed = Tokens::of_state(&self.start);
        let is_the_state = |text: &str| match self.takes_code() {
            true => Snippet::new(text).is_code_of(&self.start),
            false => Tokens::new(text).is_same_as(&printed) && !has_a_value(text),
        };
        let as_a_state = self.entries(rows).into_iter().rfind(|entry| is_the_state(&entry.text));
        // Where code is no answer, a line of the program is enough to stand for it.
        let is_a_part = || {
            let (part, whole) = (Tokens::new(text).iter().collect::<String>(), program.iter().collect::<String>());
            !self.takes_code()
                && !rows[0].is_led
                && text.contains([' ', '('])
                && !part.is_empty()
                && whole.contains(&part)
        };
        as_a_state.map_or_else(|| usize::from(is_a_part()), |entry| entry.rows)
    }

    /// Whether a row among the steps is a note, such as `Name: …` or the `where f = …` of a handout.
    pub fn is_a_note(&self, rows: &[Row]) -> bool {
        let is_labelled = || {
            label_of(&rows[0], &self.vocabulary).is_some_and(|value| {
                let rest = Row { text: value.to_owned(), ..rows[0] };
                value.is_empty() || self.entry(&[rest]).sense(self).is_err() && self.vocabulary.is_prose(value)
            })
        };
        rows[0].text.starts_with("where ") || is_labelled()
    }

    /// Whether a row after the last step only says how the run has ended, or who wrote it down.
    pub fn is_a_closing_remark(&self, row: &Row) -> bool {
        let is_closing = |word: &str| CLOSING_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
        let entry = self.entry(std::slice::from_ref(row));
        let tokens = Tokens::new(&row.text);
        let is_no_code = entry.sense(self).is_err();
        let says_so = tokens
            .iter()
            .any(|word| is_closing(word) && (is_no_code || (tokens.len() > 1 && !self.vocabulary.has(word))));
        let is_a_sentence = tokens.len() >= 3 && self.vocabulary.is_prose(&row.text) && !entry.is_only_a_citation();
        let is_labelled = row.text.split_once(':').is_some_and(|(label, _)| is_closing(label));
        says_so || is_a_sentence || is_labelled || is_surely_a_heading(row, &self.vocabulary)
    }
}

/// A program has none yet.
fn has_a_value(text: &str) -> bool {
    text.contains('\u{332}')
}

/// What follows `Label:`, where the label is neither code nor meant for a rule.
fn label_of<'a>(row: &'a Row, vocabulary: &Vocabulary) -> Option<&'a str> {
    let (label, value) = row.text.split_once(':').filter(|_| !row.is_led)?;
    let is_words = label.starts_with(char::is_alphabetic) && label.len() <= 40;
    let first = label.split(|c| !is_of_a_name(c)).next()?;
    let is_foreign = !vocabulary.has(first) && vocabulary.rule_spelled(first).is_none();
    // SMALL has a rule of that name.
    let is_a_name = label.eq_ignore_ascii_case("name") && (value.is_empty() || vocabulary.is_prose(value));
    (is_a_name || (is_words && is_foreign && vocabulary.misnomer_in(label).is_none())).then(|| value.trim())
}

fn is_surely_a_heading(row: &Row, vocabulary: &Vocabulary) -> bool {
    let is_a_proper_name = |word: &&str| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    let names = row.text.split_whitespace().filter(is_a_proper_name).count();
    label_of(row, vocabulary).is_some() || (names >= 2 && vocabulary.is_prose(&row.text))
}

fn could_be_a_heading(row: &Row, vocabulary: &Vocabulary) -> bool {
    let words =
        row.text.split(|c| !is_of_a_name(c)).filter(|word| word.starts_with(char::is_alphabetic) && word.len() > 1);
    let words: Vec<_> = words.collect();
    let is_known =
        |word: &str| word.split('-').all(|part| vocabulary.has(part)) || vocabulary.rule_spelled(word).is_some();
    let foreign = words.iter().filter(|word| !is_known(word)).count();
    // Such as `Q1` or `(a)`.
    let is_new = |token: &str| !vocabulary.has_exactly(token) && vocabulary.rule_spelled(token).is_none();
    let tag = row.text.trim_matches(['(', ')', '.', ':']);
    let is_a_tag =
        tag.len() <= 4 && tag.chars().all(char::is_alphanumeric) && tag.contains(char::is_alphabetic) && is_new(tag);
    // Such as a student's number, or a date.
    let is_figures = row.text.chars().all(|c| c.is_ascii_digit() || "-/.".contains(c)) && row.text.len() >= 6;
    let is_a_rule_gone_wrong = words.iter().any(|word| vocabulary.has_a_rules_prefix(word));
    let is_words = foreign > 0
        && 2 * foreign >= words.len()
        && vocabulary.rule_spelled(&row.text).is_none()
        && !is_a_rule_gone_wrong;
    label_of(row, vocabulary).is_some() || (!row.is_led && (is_words || is_figures || is_a_tag))
}
