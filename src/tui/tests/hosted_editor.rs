//! Tests what a host's own editor is given: its files, its colours and the faults in its text.

use std::rc::Rc;

use super::{App, gallery, on_example};
use crate::lang::Language;
use crate::source::{Encoding, Source};
use crate::tui::app::hosted::{GivenFile, HostQuestion, ShownScreen, TextColour};
use crate::tui::document::WhichFile;
use crate::tui::open_request::{OpenRequest, StartScreen};

const SUMS: &str = "language Sums
syntax
  n ::= integer
  e ::= n | e + e
judgements
  step e → e
program e
rules
  Add:  n₁ + n₂ → n   where n = n₁ + n₂
";

impl App {
    pub(super) fn open_given(&mut self, files: &[(&str, &str)]) {
        let given = |(name, text): &(&str, &str)| GivenFile {
            name: (*name).to_owned(),
            text: (*text).to_owned(),
            encoding: Encoding::default(),
        };
        self.open_files(&files.iter().map(given).collect::<Vec<_>>());
    }

    fn tab_names(&self) -> Vec<String> {
        self.editor_tabs().unwrap().tabs.into_iter().map(|tab| tab.name).collect()
    }
}

fn editing(example: &str, text: &str) -> App {
    let mut app = on_example(example, 0);
    app.host.has_own_controls = true;
    app.show_file(WhichFile::Program);
    app.set_edited_text(text, 0);
    app
}

#[test]
fn a_place_is_counted_as_a_browser_counts_it() {
    let mut app = editing("miniml/sums", "(* 😀 é *) 1 + then");
    assert_eq!(app.check_edited_text().unwrap().problems[0].place, Some([15, 19]));
    app.set_edited_text("(* 😀 é *) 1", 7);
    assert_eq!(app.edited_text().unwrap().1, 7);
}

#[test]
fn the_coloured_pieces_of_a_line_join_to_that_line() {
    let text = "let\tval x = １ (* a\n\n b *) in\n";
    let coloured = editing("miniml/sums", text).coloured_text().unwrap();
    let lines = coloured.lines(0..9);
    let joined: Vec<String> = lines.iter().map(|line| line.iter().map(|(piece, _)| *piece).collect()).collect();
    assert_eq!(joined, text.split('\n').collect::<Vec<_>>());
    assert_eq!(lines[2], [(" b *)", TextColour::Comment), (" ", TextColour::Plain), ("in", TextColour::Keyword)]);
}

#[test]
fn a_text_that_is_plainly_in_another_language_gets_an_offer() {
    for (example, text, offer) in [
        ("miniml/sums", "(define sq (lambda (x) (* x x)))\n(sq 3)", Some("l3")),
        ("miniml/sums", "(define (sq x) (if (< x 0) 0 (* x x)))", Some("l3")),
        ("imp/swap", "(define x 1) (+ x 1)", Some("l1")),
        ("minml/sums", "(\\x. x) (\\y. y)", Some("lambda")),
        ("miniml/sums", "let val x = 1 in if x then", None),
        ("arith/numbers", "if true then 1 + 2 else 3", None),
    ] {
        assert_eq!(editing(example, text).check_edited_text().unwrap().offer.as_deref(), offer, "{text}");
    }
}

#[test]
fn a_change_of_language_keeps_the_text_and_asks_about_edited_rules() {
    let l3 = Language::named("l3").unwrap();
    let mut app = editing("imp/swap", "(* 6 7)");
    app.show_file(WhichFile::Rules(0));
    app.set_edited_text("language Mine", 0);
    app.change_language(l3);
    assert_eq!(app.host_question(), Some(HostQuestion::Unsaved { files: vec!["imp.rules".to_owned()], next: None }));
    app.after("d");
    assert_eq!(app.tab_names(), ["swap.l3"]);
    app.run_edited_text();
    app.shows("G", "42");
}

#[test]
fn a_rule_file_with_a_fault_opens_at_it_and_runs_once_it_is_mended() {
    let mut app = gallery();
    app.open_given(&[("a.sums", "1 + 2"), ("sums.rules", &SUMS.replace("→ n ", "→ m "))]);
    assert_eq!((app.shown_screen(), app.edited_file()), (ShownScreen::Editor, Some(WhichFile::Rules(0))));
    assert_eq!(app.tab_names(), ["a.sums", "sums.rules"]);
    assert!(app.check_edited_text().unwrap().problems[0].message.starts_with("line 9: "));
    app.set_edited_text(SUMS, 0);
    app.run_edited_text();
    app.shows("", "a.sums (rules unsaved) · Sums").shows("l", "1 + 2");
}

#[test]
fn a_program_waits_for_the_rule_file_that_its_extension_names() {
    let mut app = on_example("small/sequence", 0);
    app.open_given(&[("a.sums", "1 + 2")]);
    app.shows("", "open sums.rules too").open_given(&[("sums.rules", SUMS)]);
    assert_eq!(app.tab_names(), ["a.sums", "sums.rules"]);
    app.shows("<Ctrl+R>", "step 0 of 1");
}

#[test]
fn another_program_in_the_language_keeps_the_edits_to_its_rules() {
    let mut app = gallery();
    app.open_given(&[("a.sums", "1 + 2"), ("sums.rules", SUMS)]);
    app.show_file(WhichFile::Rules(0));
    app.set_edited_text(&SUMS.replace("n = n₁ +", "n = n₁ *"), 0);
    app.run_edited_text();
    app.open_given(&[("b.sums", "6 + 7")]);
    app.shows("G", "42").shows("", "b.sums (rules unsaved)");
}

#[test]
fn saving_under_the_same_extension_keeps_a_language_that_the_extension_does_not_name() {
    let folder = tempfile::tempdir().unwrap();
    let mut link = on_example("minml-dynamic/whose-x", 0).link().unwrap();
    link.program.source = Rc::new(Source::new("hw.minml", link.program.source.text()));
    let mut app = gallery();
    app.request_open(OpenRequest { link, stored: None, draft: None, start_screen: StartScreen::Editor });
    app.save_file_as();
    app.answer_with_text(&folder.path().join("hw.minml").to_string_lossy());
    app.shows("", "Saved").shows("", "MinML with dynamic scope");
}

#[test]
fn a_guess_at_the_language_of_an_unknown_extension_is_said_and_the_name_is_kept() {
    let mut app = gallery();
    app.open_given(&[("week1.mine", "1 + 2")]);
    app.shows("", "No language has the extension .mine").open_given(&[("sums.rules", SUMS)]);
    assert_eq!(app.tab_names(), ["week1.sums", "sums.rules"]);
}

#[test]
fn rules_are_saved_before_their_program_and_a_link_has_the_new_names() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = gallery();
    app.open_new_language();
    app.after("<End> two<Ctrl+E> <Ctrl+R><Ctrl+S>");
    for (suggested, holds_rules, name) in [("mine.rules", true, "calc.rules"), ("untitled.calc", false, "week1.calc")] {
        assert_eq!(app.host_question(), Some(HostQuestion::SaveAs { text: suggested.to_owned(), holds_rules }));
        app.answer_with_text(&folder.path().join(name).to_string_lossy());
    }
    assert!(app.link_to_share().unwrap().fragment().starts_with("v=2&lang=calc&name=week1.calc&"));
}
