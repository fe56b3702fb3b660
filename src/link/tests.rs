//! Tests the reading and writing of links. The links that are written out here were packed by a different zlib from
//! ours. They stand for links that users have stored, so they must never be rewritten.

use proptest::prelude::*;

use super::*;
use crate::loading::LanguageFinder;
use crate::machine::Strategy;
use crate::source::MAX_SOURCE_BYTES;
use crate::testing::{program, seeded};

const ONE_PLUS_TWO: &str = "eNozVNBWMAIAAm0Azw";

/// A file that extends another, with one rule dropped.
const VERSION_2: &str = "v=2&lang=mine&name=a.mine&without=Zero&step=1&rules=eNo1jb0KAjEQhK3zFNOLoJaBE3wAKzu7QMYYye0d-cETfHg3\
    ynUz-33MJiehuUBcotBwqRRfUNpYzCat7NpreUt1iwEE1g6IUhmYtfPXBR9NW9A8mw8cKbUoLJWz3ncnBXOeQnajJuAexSWIyS2x\
    e2fvrU4fdEGOXRcArwczNQ0rUPHGPKm576_-s1-Y1jjv&text=eNozVNBWMAIAAm0Azw";

fn link_to(language: &str, text: &str) -> Link {
    Link {
        overlay: None,
        program: program(language, text, DEFAULT_MAX_STEPS),
        step: 0,
        view_options: ViewOptions::default(),
        theme: Theme::Auto,
    }
}

fn read_with_fields(fields: &str) -> Result<Link, LinkError> {
    Link::read(&format!("{fields}&text={ONE_PLUS_TWO}"))
}

#[test]
fn version_1_opens_whole() {
    let Link { program, step, view_options, theme, .. } = Link::read(
        "v=1&lang=small&name=gr%C3%B6%C3%9Fe+1.small&input=6+7&max-steps=500&view=lecture&grain=statement&theme=light\
         &step=19&text=eNpLSk3PzFMoSyxSSC86vO3w_FQFW4Wi1MQUa4X80pKC0hK4sBZYWCE1L4ULAC1XFG0",
    )
    .unwrap();
    assert_eq!(program.source.text(), "begin var größe = read; output größe * read end\n");
    assert_eq!((program.language.id, program.source.name()), ("small", "größe 1.small"));
    assert_eq!((program.settings.input.as_deref(), program.settings.max_steps), (Some("6 7"), 500));
    assert_eq!((step, view_options.presentation, view_options.grain), (19, Presentation::Lecture, Grain::Statement));
    assert_eq!((view_options.folding, theme), (None, Theme::Light));

    let Link { program, step, view_options, theme, .. } = Link::read(
        "v=1&lang=l4&strategy=name&machine=substitution&beside=value&view=diagram&grain=call&fold=no&step=end\
         &text=eNrTSElNy8xLVahQMNNU0NAC0uaaAD3ABTU",
    )
    .unwrap();
    assert_eq!((program.source.name(), program.source.text()), ("untitled.l4", "(define x 6) (* x 7)"));
    let Settings { strategy, machine, beside, max_steps, .. } = program.settings;
    assert_eq!((strategy, machine), (Some(Strategy::Name), Some(Model::Substitution)));
    assert_eq!((beside.map(Beside::name), max_steps), (Some("value"), 10_000_000));
    assert_eq!((step, view_options.presentation, view_options.grain), (u64::MAX, Presentation::Diagram, Grain::Call));
    assert_eq!((view_options.folding, theme), (Some(Folding::Unfolded), Theme::Auto));
}

#[test]
fn version_2_opens_whole() {
    let link = Link::read(VERSION_2).unwrap();
    let Program { language, source, settings } = &link.program;
    assert_eq!((language.id, language.name, language.rule_files.len()), ("mine", "Mine", 2));
    assert_eq!((source.text(), &settings.without[..], link.step), ("1 + 2", &["Zero".to_owned()][..], 1));
    assert!(link.fragment().starts_with("v=2&lang=mine&name=a.mine&without=Zero&step=1&rules="));
    assert!(std::ptr::eq(Link::read(&link.fragment()).unwrap().program.language, *language));
}

#[test]
fn only_rules_make_a_link_version_2() {
    let dynamic = LanguageFinder::WITHOUT_FILES.named("minml-dynamic").ok().unwrap();
    let with = |settings| {
        let link = link_to("minml", "1");
        Link { program: Program { settings, ..link.program }, ..link }.fragment()
    };
    assert!(with(Settings::default()).starts_with("v=1&lang=minml&"));
    assert!(with(Settings { without: vec!["Prop-If".to_owned()], ..Settings::default() }).starts_with("v=2&"));
    let beside = with(Settings { beside: Some(Beside::Language(dynamic)), ..Settings::default() });
    let Some(Beside::Language(read)) = Link::read(&beside).unwrap().program.settings.beside else { panic!() };
    assert!(read.rule_files.iter().map(|file| file.text).eq(dynamic.rule_files.iter().map(|file| file.text)));

    let old = read_with_fields("v=1&lang=minml&without=Add&rules=x&beside-rules=y").unwrap();
    assert!(old.program.settings.without.is_empty());
}

#[test]
fn damage_to_the_rules_is_named() {
    let error_of = |rules: &str| {
        read_with_fields(&format!("v=2&lang=mine&rules={}", packing::pack(rules))).err().unwrap().to_string()
    };
    let lacking = "its rules have a fault, in mine.rules, line 2: the link lacks the file that this line extends";
    assert_eq!(error_of("language Mine\nextends imp\n"), lacking);
    assert_eq!(error_of("language Mine\n\0language Other\n"), LinkError::SpareRules.to_string());
    assert!(error_of("language Mine\nsyntax\n  e\n").starts_with("its rules have a fault, in mine.rules, line 3"));
    assert!(error_of(&" ".repeat(300 << 10)).contains("at most 256 KiB"));
    assert!(error_of(&"language Mine\nextends mine\n\0".repeat(20)).contains("at most 16 files"));
    assert_eq!(error_of(&" ".repeat(5 << 20)), LinkError::RulesTooLarge.to_string());
    assert_eq!(Link::read(&VERSION_2.replace("&rules=eN", "&rules=eNx")).err(), Some(LinkError::RulesAltered));
    assert_eq!(Link::read(&VERSION_2.replace("&lang=mine", "")).err(), Some(LinkError::MissingField("lang")));
    assert_eq!(Link::read(&VERSION_2[..VERSION_2.len() / 2]).err(), Some(LinkError::CutShort));
    assert_eq!(read_with_fields(&format!("v=2&rules={}", "A".repeat(3 << 20))).err(), Some(LinkError::TooLong));
}

#[test]
fn every_link_of_a_release_opens_with_its_text_and_all_its_fields() {
    let recorded = include_str!("../../tests/releases/b9d33b0/links.jsonl");
    assert!(recorded.lines().count() >= 99);
    for line in recorded.lines() {
        let released: serde_json::Value = serde_json::from_str(line).unwrap();
        let fragment = released["fragment"].as_str().unwrap();
        let link = Link::read(fragment).unwrap();
        assert_eq!(link.program.source.text(), released["text"], "{fragment}");
        let fields = |fragment: &str| fragment.split_once("&text=").map(|(fields, _)| fields.to_owned());
        assert_eq!(fields(&link.fragment()), fields(fragment));
    }
}

#[test]
fn a_link_is_written_as_it_was_read() {
    let fields = "v=1&lang=l2&name=a+%26+b.l2&input=1&strategy=name&machine=substitution&beside=value&max-steps=7\
                  &view=lecture&grain=call&fold=yes&theme=mono&step=end";
    assert!(read_with_fields(fields).unwrap().fragment().starts_with(&format!("{fields}&text=")));
}

#[test]
fn damage_is_named() {
    let error_of = |fields| read_with_fields(fields).err().unwrap();
    let unknown = |field, value: &str| LinkError::InvalidValue { field, value: value.to_owned() };
    assert_eq!(Link::read("section-2").err(), Some(LinkError::NotALink));
    assert_eq!(error_of("v=3&lang=miniml"), LinkError::NewerVersion(3));
    assert_eq!(error_of("v=1"), LinkError::MissingField("lang"));
    assert_eq!(error_of("v=1&lang=cobol"), unknown("lang", "cobol"));
    assert_eq!(error_of("v=1&lang=miniml&step=-1"), unknown("step", "-1"));
    assert_eq!(error_of("v=1&lang=miniml&step=1&step=2"), LinkError::RepeatedField("step"));
    assert_eq!(Link::read("v=1&lang=miniml&text=eNr7_88QAAUtAi8").err(), Some(LinkError::NotText));
}

#[test]
fn a_link_that_is_cut_anywhere_is_refused() {
    let fragment = Link { step: 19, ..link_to("miniml", "let x = 1 in x + 2 end") }.fragment();
    for length in "v=1".len()..fragment.len() {
        assert_eq!(Link::read(&fragment[..length]).err(), Some(LinkError::CutShort), "{}", &fragment[..length]);
    }
}

#[test]
fn what_quoting_and_tracking_add_is_forgiven() {
    for tail in [").", "&utm_source=mail", "?utm_source=mail", "%3E", "=="] {
        let link = Link::read(&format!("v=1&amp;lang=miniml&amp;step=1&amp;text={ONE_PLUS_TWO}{tail}")).unwrap();
        assert_eq!((link.program.source.text(), link.step), ("1 + 2", 1));
    }
    let (start, end) = ONE_PLUS_TWO.split_at(5);
    for fragment in
        [format!("v=1&lang=miniml&text={start}%20{end}"), format!("v%3D1%26lang%3Dminiml%26text%3D{start}{end}")]
    {
        assert_eq!(Link::read(&fragment).unwrap().program.source.text(), "1 + 2");
    }
}

#[test]
fn a_link_is_held_to_the_limits() {
    let of_size = |bytes| Link::read(&link_to("miniml", &" ".repeat(bytes)).fragment()).err();
    assert_eq!(of_size(MAX_SOURCE_BYTES), None);
    assert_eq!(of_size(MAX_SOURCE_BYTES + 1), Some(LinkError::TooLarge));
    assert_eq!(of_size(20 * MAX_SOURCE_BYTES), Some(LinkError::TooLarge));
    let link = read_with_fields("v=1&lang=miniml&max-steps=18446744073709551615&name=..%2F..%5Cx.mml").unwrap();
    assert_eq!((link.program.settings.max_steps, link.program.source.name()), (100_000_000, "x.mml"));
}

#[test]
fn a_pasted_link_is_told_from_a_program() {
    for fragment in ["v=1&lang=miniml&text=eN", "v%3D1%26lang%3Dminiml", "lang=miniml&v=1", "v=1&text=eN\nzM"] {
        assert_eq!(Link::fragment_in(&format!(" https://example.org/m.html#{fragment}\n")), Some(fragment));
    }
    for program in ["#t", "#lang racket\n(define v 1) ; a&v=1", "(not #t)", "1 + 2"] {
        assert_eq!(Link::fragment_in(program), None, "{program}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_text_comes_back_and_its_link_needs_no_quoting(text in "[^\0\r\u{feff}]{0,200}", input in ".{0,20}") {
        let mut link = link_to("small", &text);
        link.program.settings.input = Some(input.clone());
        let fragment = link.fragment();
        prop_assert!(fragment.chars().all(|c| c.is_ascii_alphanumeric() || "=&%+-_.*".contains(c)));
        prop_assert!(fragment.ends_with(|c: char| c.is_ascii_alphanumeric()));
        let program = Link::read(&fragment).unwrap().program;
        prop_assert_eq!((program.source.text(), program.settings.input), (text.as_str(), Some(input)));
    }

    #[test]
    fn a_changed_character_never_gives_another_program(at in 0..60_usize, other in any::<char>()) {
        let text = "let x = 1 in x + 2 end";
        let mut fragment: Vec<_> = link_to("miniml", text).fragment().chars().collect();
        let at = fragment.len() - 1 - at;
        fragment[at] = other;
        if let Ok(link) = Link::read(&fragment.into_iter().collect::<String>()) {
            prop_assert_eq!(link.program.source.text(), text);
        }
    }
}
