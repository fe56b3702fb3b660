//! Lists the languages, the topics and the examples for the first screen. No rule file is read for this.

use mapsto::hosting::{Example, ExampleLanguage, TOPICS};
use serde::Serialize;

#[derive(Serialize)]
pub struct Catalogue {
    languages: Vec<LanguageEntry>,
    topics: Vec<TopicEntry>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LanguageEntry {
    id: String,
    title: String,
    is_built_in: bool,
    examples: Vec<ExampleEntry>,
}

#[derive(Serialize)]
struct TopicEntry {
    title: &'static str,
    summary: &'static str,
    examples: Vec<ExampleEntry>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ExampleEntry {
    path: String,
    title: &'static str,
    language: String,
    watch_for: &'static str,
    text: &'static str,
}

impl Catalogue {
    pub fn new() -> Self {
        let language = |language: ExampleLanguage| LanguageEntry {
            id: language.id(),
            title: language.distinct_title(),
            is_built_in: language.is_built_in(),
            examples: entries(Example::all_in(language)),
        };
        let topics = TOPICS.iter().map(|it| TopicEntry {
            title: it.title,
            summary: it.summary,
            examples: entries(it.examples()),
        });
        Self { languages: ExampleLanguage::all().into_iter().map(language).collect(), topics: topics.collect() }
    }
}

pub fn entries(examples: Vec<Example>) -> Vec<ExampleEntry> {
    let entry = |example: Example| ExampleEntry {
        path: example.path(),
        title: example.title,
        language: example.language.distinct_title(),
        watch_for: example.watch_for,
        text: example.text.trim_end(),
    };
    examples.into_iter().map(entry).collect()
}
