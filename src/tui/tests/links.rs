//! Tests that what is open can be captured as a link and a draft (its unsaved edits), and opened again from them.

use super::{App, MAX_STEPS, gallery, on_example, settings};
use crate::examples::Example;
use crate::link::Link;
use crate::testing::sample;
use crate::tui::open_request::{OpenRequest, StartScreen, UnsavedDraft};

fn open_request(link: Link, draft: Option<UnsavedDraft>) -> OpenRequest {
    OpenRequest { link: Link::read(&link.fragment()).unwrap(), stored: None, draft, start_screen: StartScreen::Stepper }
}

impl App {
    pub(super) fn reloaded(&self) -> Self {
        let mut app = gallery();
        app.request_open(open_request(self.link().unwrap(), self.draft()));
        app
    }
}

#[test]
fn a_link_opens_the_screen_that_it_was_taken_from() {
    for (example, keys) in [
        ("minml/factorial", "19lv"),
        ("miniml/factorial", "fs3l"),
        ("miniml/factorial", "5ld"),
        ("miniml/factorial", "5lT"),
        ("minml/factorial", "30lt"),
        ("minml/factorial", "7lr"),
        ("minml/stuck", "!"),
        ("miniml/factorial", ":strategy name<Enter>G"),
        ("minml/factorial", ":beside substitution<Enter>7l"),
        ("minml/factorial", "e<Ctrl+A>+(1, 2)<Ctrl+R>l"),
    ] {
        let mut app = on_example(example, 0);
        assert_eq!(app.after(keys), app.reloaded().after(""), "{example} after {keys}");
    }
}

#[test]
fn a_link_keeps_its_step_on_the_way_there_and_past_the_limit() {
    assert_eq!(on_example("minml/loop", 400).link().unwrap().step, 400);
    let mut app = on_example("minml/loop", 0);
    app.after("G<Enter>");
    app.reloaded().shows("", &format!("step {} of", 2 * MAX_STEPS));
}

#[test]
fn edits_that_have_not_run_come_back() {
    let mut app = on_example("miniml/sums", 1);
    app.after("e<Ctrl+A>1 +");
    let mut app = app.reloaded();
    app.shows("", "step 1 of 2").shows("", "(edits not run)");
    app.shows("e", "1 1 + ").shows("<Ctrl+Z>", "1 1 + ");
    assert_eq!(
        (app.omitted_edits_note(), app.shows("<Esc>", "step 1").omitted_edits_note()),
        ("", ", without your edits, which have not been run")
    );
}

#[test]
fn a_text_that_was_saved_but_not_run_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = on_example("miniml/sums", 0);
    app.shows(&format!("e<Ctrl+A>40 + 2<Ctrl+S><Ctrl+U>{}<Enter>", folder.path().join("new.mml").display()), "Saved");
    app.reloaded().shows("", "new.mml").shows("", "40 + 2");
}

#[test]
fn a_link_asks_before_it_takes_the_place_of_unsaved_text() {
    let other = || open_request(on_example("minml/factorial", 3).link().unwrap(), None);
    let mut app = on_example("miniml/sums", 0);
    app.after("e<Ctrl+A>40 + 2");
    app.request_open(other());
    app.shows("", "The text is unsaved, and factorial.minml is to open").shows("<Esc>", "40 + 2");
    app.request_open(other());
    app.shows("d", "step 3 of 45");
}

#[test]
fn a_text_that_cannot_run_opens_in_the_editor() {
    let mut app = gallery();
    app.open_given(&[("hw.MML", "1 +")]);
    app.shows("", "hw.MML · Mini-ML").shows("", "Syntax error").shows("<End>2<Ctrl+R>", "step 0 of 1");
}

#[test]
fn options_that_make_no_sense_are_left_out_and_named() {
    let mut link = on_example("small/sequence", 0).link().unwrap();
    link.program.settings.input = Some("pears".to_owned());
    let mut app = gallery();
    app.request_open(open_request(link, None));
    app.shows("", "step 0 of").shows("", "Opened without its options").shows("", "pears");
}

#[test]
fn a_pasted_text_is_in_the_language_that_it_looks_like_or_the_one_in_view() {
    let mut app = gallery();
    app.open_pasted_text("(define x 1) x");
    app.shows("", "untitled.l1");
    app.open_pasted_text("7");
    app.shows("", "untitled.l1");
}

#[test]
fn a_terminal_says_where_links_come_from() {
    on_example("minml/factorial", 0).shows("y", "mapsto link");
}

#[test]
fn a_long_name_is_shortened_rather_than_lost_and_says_when_it_is_unsaved() {
    let mut app = gallery();
    app.open_given(&[("factorial-by-reference.small", "output 1")]);
    let heading = |app: &mut App, keys, columns| app.render_after_keys(keys, columns, 24).unwrap()[0].to_string();
    assert!(heading(&mut app, "", 50).starts_with(" factorial-by-… "));
    assert!(heading(&mut app, "e <Ctrl+R>", 100).starts_with(" factorial-by-reference.small (unsaved) · SMALL "));
}

#[test]
fn every_library_example_ends_alike_from_its_link() {
    for example in sample(Example::all().into_iter().filter(|example| !example.language.is_built_in())) {
        let program = example.program_as_opened(settings()).unwrap();
        let mut app = gallery();
        app.open(program.clone(), program.start().unwrap(), None, u64::MAX);
        assert_eq!(app.after(""), app.reloaded().after(""), "{}", example.path());
    }
}
