//! Tests that every file in `programs/` is an example that opens, and how examples are found.

use std::fs;
use std::path::Path;

use super::{Example, ExampleLanguage, TOPICS, search};
use crate::lang::Settings;

#[test]
fn every_file_is_listed() {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("programs")).unwrap();
    for folder in folders.map(Result::unwrap) {
        let name = folder.file_name().into_string().unwrap();
        let language = ExampleLanguage::named(&name).unwrap_or_else(|| panic!("{name} is no language"));
        assert_eq!(Example::all_in(language).len(), fs::read_dir(folder.path()).unwrap().count(), "{name}");
    }
}

#[test]
fn every_example_starts_as_it_is_opened() {
    for example in Example::all() {
        let program = example.program_as_opened(Settings::default()).unwrap();
        assert_eq!(program.start().err(), None, "{}", example.path());
        assert_eq!(program.settings.beside.is_some(), example.beside().is_some(), "{}", example.path());
        assert!(!example.text.lines().next().unwrap().contains(" opens "), "{}", example.path());
    }
}

#[test]
fn a_language_is_listed_under_its_own_title_and_read_once() {
    for language in ExampleLanguage::all() {
        let loaded = language.load().unwrap();
        assert_eq!((loaded.name, loaded.extension), (language.title().as_str(), language.extension()));
        assert!(std::ptr::eq(loaded, language.load().unwrap()), "{}", language.id());
    }
}

#[test]
fn a_built_in_language_keeps_its_name_and_the_names_of_its_examples() {
    let id = |name| ExampleLanguage::named(name).map(ExampleLanguage::id).unwrap_or_default();
    assert_eq!(
        ["minml", "minml.rules", "Lambda.rules", "lambda/lambda"].map(id),
        ["minml", "minml.rules", "lambda", ""]
    );
    assert_eq!(Example::named("lambda/omega").unwrap().file_name(), "omega.lambda");
    assert_eq!(Example::all_called("omega").iter().map(Example::path).collect::<Vec<_>>(), ["miniml/omega"]);
}

#[test]
fn further_comments_say_how_an_example_opens() {
    let read = |text| Example::from_text(ExampleLanguage::Library("minml"), "test", text).unwrap();
    let beside = read("-- Title\n-- Watch.\n-- opens beside minml-dynamic\n1\n");
    assert_eq!((beside.beside(), beside.text), (Some("minml-dynamic"), "1\n"));
    let without = read("(* Title *)\n(* Watch. *)\n(* opens without Prop-If, Add *)\n1\n");
    assert_eq!((without.without(), without.title), (vec!["Prop-If".to_owned(), "Add".to_owned()], "Title"));
    let both = read("/* Title */\n/* Watch. */\n/* opens without Add */\n/* opens beside imp */\n1\n");
    assert_eq!((both.without().len(), both.beside(), both.text), (1, Some("imp"), "1\n"));
    assert_eq!(read("// Title\n// Watch.\n// opens a door\n1\n").text, "// opens a door\n1\n");
}

#[test]
fn every_example_that_a_topic_lists_exists() {
    for topic in TOPICS {
        assert_eq!(topic.examples().iter().map(Example::path).collect::<Vec<_>>(), topic.paths, "{}", topic.title);
        assert!((5..=9).contains(&topic.paths.len()), "{}", topic.title);
    }
}

fn found(query: &str) -> Vec<String> {
    search(query).iter().map(Example::path).collect()
}

#[test]
fn a_search_needs_every_word_in_some_part_of_the_example() {
    assert_eq!(found("Factorial SMALL"), ["small/factorial"]);
    assert_eq!(found("preservation"), ["stlc/twice"]);
    assert_eq!(found("continuations core ml"), ["coreml/exceptions"]);
    assert_eq!(found("iszero stuck"), ["arith/stuck"]);
    assert_eq!(found("imp/swap"), ["imp/swap"]);
    assert_eq!(found("factorial zebra"), [""; 0]);
    assert_eq!(found(" ").len(), Example::all().len());
    let assignments = search(":=");
    assert!(!assignments.is_empty() && assignments.iter().all(|example| example.text.contains(":=")));
}

#[test]
fn a_search_forgives_endings_and_spellings() {
    for (one, other) in
        [("closures", "closure"), ("lambda", "λ"), ("call-by-name", "Call By Name"), ("call/cc", "callcc")]
    {
        assert!(!found(one).is_empty(), "{one}");
        assert_eq!(found(one), found(other));
    }
    for (query, path) in [("recursive", "miniml/sum"), ("call by need", "lambda-need/chain"), ("eucl", "babel/euclid")]
    {
        assert!(found(query).contains(&path.to_owned()), "{query}");
    }
}

#[test]
fn a_search_puts_titles_first_and_programs_last() {
    assert_eq!(found("call by name")[..2], ["miniml/by-name", "miniml/name"]);
    let closures = found("closures");
    let place = |path| closures.iter().position(|it| it == path).unwrap();
    let by_title_topic_and_sentence = ["secd/closure", "minml/function", "minml/twice"];
    assert!(by_title_topic_and_sentence.map(place).is_sorted(), "{closures:?}");
    let lambdas = found("lambda");
    let place = |path| lambdas.iter().position(|it| it == path).unwrap();
    assert!(place("lambda/omega") < place("l3/square"));
}
