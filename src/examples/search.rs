//! Finds the examples that match a query. It runs at each key, so it parses no rule file.

use std::cmp::Reverse;

use super::example::Example;
use super::language::ExampleLanguage;
use super::topic::TOPICS;

/// Other ways to write the same thing. Both the query and the examples are rewritten from the left to the right.
const SPELLINGS: [(&str, &str); 2] = [("λ", " lambda "), ("call/cc", "callcc")];
/// Wherever an example has the words on the left, it is also found by the words on the right.
const ALSO_CALLED: [(&str, &str); 3] =
    [("by name", "call by name lazy"), ("by need", "call by need lazy"), ("by value", "call by value eager")];
/// Endings that a word of the query may lose, so that "closures" finds "closure" and "recursive" finds "recursion".
const ENDINGS: [&str; 8] = ["ions", "ion", "ive", "ing", "ed", "es", "s", "e"];
/// A shorter stem than this would begin too many unrelated words.
const MIN_STEM_LETTERS: usize = 3;
/// The rest of a longer query is ignored, so that a pasted file cannot make each key slow.
const MAX_WORDS: usize = 100;

/// A part of an example in which a query can match, from the weakest match to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Program,
    WatchFor,
    Topic,
    Language,
    Title,
}

/// Returns the examples that match every word of the query, the best first. An empty query matches them all.
pub fn search(query: &str) -> Vec<Example> {
    let query = Query::new(query);
    let mut found = Vec::new();
    for language in ExampleLanguage::all() {
        let language_names = format!("{} {}", language.distinct_title(), language.id());
        for example in Example::all_in(language) {
            if let Some(rank) = query.rank(&example, &language_names) {
                found.push((rank, example));
            }
        }
    }
    // The sort is stable, so equally good matches stay in teaching order.
    found.sort_by_key(|(rank, _)| Reverse(*rank));
    found.into_iter().map(|(_, example)| example).collect()
}

struct Query<'a> {
    words: Vec<String>,
    /// The parts that have no letter or digit, such as `:=`. They are looked for in the program as they stand.
    symbols: Vec<&'a str>,
}

/// How well an example matches. Its fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The best field that has all the words of the query, one after another.
    as_a_phrase: Option<Field>,
    /// The sum, over the words of the query, of the best field that has each.
    word_by_word: usize,
}

impl<'a> Query<'a> {
    fn new(query: &'a str) -> Self {
        let symbols = query.split_whitespace().filter(|part| !part.contains(char::is_alphanumeric));
        Self {
            words: words_of(query).into_iter().take(MAX_WORDS).collect(),
            symbols: symbols.take(MAX_WORDS).collect(),
        }
    }

    /// Returns `None` unless the whole query matches.
    fn rank(&self, example: &Example, language_names: &str) -> Option<Rank> {
        if !self.symbols.iter().all(|symbol| example.text.contains(symbol) || example.title.contains(symbol)) {
            return None;
        }
        let path = example.path();
        let topics = TOPICS.iter().filter(|topic| topic.paths.contains(&path.as_str()));
        let topics: Vec<_> = topics.map(|topic| topic.title).collect();
        let best_first = [
            (Field::Title, example.title),
            (Field::Language, language_names),
            (Field::Topic, &topics.join(" ")),
            (Field::WatchFor, example.watch_for),
            // The name is here so that a path from `mapsto examples` finds its example.
            (Field::Program, &format!("{} {}", example.name, example.text)),
        ];
        let fields = best_first.map(|(field, text)| (field, with_other_names(words_of(text))));
        let best_field_with = |phrase: &[String]| {
            fields.iter().find(|(_, words)| contains_phrase(words, phrase)).map(|(field, _)| *field)
        };
        let word_by_word = self.words.chunks(1).map(|word| Some(best_field_with(word)? as usize));
        Some(Rank { word_by_word: word_by_word.sum::<Option<_>>()?, as_a_phrase: best_field_with(&self.words) })
    }
}

/// Splits a text into its runs of letters and digits, in lower case.
fn words_of(text: &str) -> Vec<String> {
    let text = SPELLINGS.iter().fold(text.to_lowercase(), |text, (from, to)| text.replace(from, to));
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn with_other_names(mut words: Vec<String>) -> Vec<String> {
    for (name, other_names) in ALSO_CALLED {
        if words.windows(2).any(|pair| pair.iter().eq(name.split(' '))) {
            words.extend(other_names.split(' ').map(str::to_owned));
        }
    }
    words
}

fn contains_phrase(words: &[String], phrase: &[String]) -> bool {
    let is_the_phrase = |run: &[String]| run.iter().zip(phrase).all(|(word, typed)| matches(word, typed));
    phrase.is_empty() || words.windows(phrase.len()).any(is_the_phrase)
}

/// Whether what was typed is the start of the word, or the same word with another ending.
fn matches(word: &str, typed: &str) -> bool {
    word.starts_with(typed) || stem(word) == stem(typed)
}

fn stem(word: &str) -> &str {
    let mut stems = ENDINGS.iter().filter_map(|ending| word.strip_suffix(ending));
    stems.find(|stem| stem.chars().count() >= MIN_STEM_LETTERS).unwrap_or(word)
}
