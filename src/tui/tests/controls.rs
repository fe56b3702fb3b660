//! Tests the on-screen buttons, and the text that is given to a screen reader.

use super::{App, gallery, on_example};
use crate::tui::Event;

impl App {
    fn labels(&self) -> String {
        self.buttons().into_iter().map(|button| button.label).collect::<Vec<_>>().join(", ")
    }

    fn tap(&mut self, label: &str) -> &mut Self {
        self.after("");
        let button = self.buttons().into_iter().chain(self.menu_buttons()).find(|button| button.label == label);
        for key in button.unwrap_or_else(|| panic!("no {label} among {}", self.labels())).keys {
            self.handle(Event::Key(key.into()));
        }
        self
    }
}

#[test]
fn buttons_alone_get_through_a_lesson() {
    let mut app = gallery();
    assert_eq!(app.labels(), "↑, ↓, ←, →, open, search, new, start screen");
    app.tap("→").tap("open").tap("step →").shows("", "step 1 of 2");
    app.tap("rules").tap("close").tap("start").tap("quiz").tap("1").tap("next question").tap("finish");
    app.shows("", "Score:").tap("close").tap("edit").tap("all").shows("7", "(unsaved)");
    app.tap("run").tap("export…").shows("", ":export").tap("cancel").tap("gallery").tap("open");
    assert_eq!(app.labels(), "save, discard, cancel");
}

#[test]
fn the_moves_keep_their_places() {
    let mut app = on_example("minml/loop", 0);
    assert_eq!(app.shows("", "step 0").labels(), "start, ← back, step →, end, view, grain, edit, quiz, gallery");
    assert_eq!(app.shows("<Tab>", "step 0").labels(), "start, ← back, step →, end, ↑, ↓, open, why, done");
    app.tap("done").tap("end").shows("", "Press Enter").tap("enter").shows("", "step 1000 ");
}

#[test]
fn a_long_move_offers_only_to_be_interrupted() {
    assert_eq!(on_example("minml/loop", 400).labels(), "interrupt");
}

#[test]
fn a_screen_reader_gets_the_sentence_or_the_verdict() {
    let mut app = on_example("miniml/sums", 0);
    app.after("");
    assert_eq!(app.screen_reader_text(), "Step 0. Next: E-OPVAL. By primop, 2 + 4 is 6.");
    app.after("G");
    assert_eq!(app.screen_reader_text(), "Step 2. Done: 9 is a value, so no rule applies and none is needed.");
}

#[test]
fn a_screen_reader_is_not_told_the_quizs_answer() {
    let mut app = on_example("miniml/sums", 0);
    app.after("Q<Right><Right>");
    assert!(
        app.screen_reader_text().starts_with("Quiz: ") && !app.screen_reader_text().contains("primop"),
        "{}",
        app.screen_reader_text()
    );
}
