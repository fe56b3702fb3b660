//! The mouse, in the gallery, the editor and the quiz.

use ratatui::layout::Position;

use super::{App, gallery, on_example};
use crate::machine::Direction;
use crate::tui::{Event, Mouse, MouseAction};

impl App {
    /// At the first place where the screen has this text.
    pub(super) fn point(&mut self, action: MouseAction, text: &str) -> &mut Self {
        let screen = self.after("");
        let (y, before) = screen.lines().enumerate().find_map(|(y, row)| Some((y, row.split_once(text)?.0))).unwrap();
        self.handle(Event::Mouse(Mouse { action, at: Position::new(before.chars().count() as u16, y as u16) }));
        self
    }
}

#[test]
fn a_click_in_the_gallery_chooses_and_a_second_opens() {
    let mut app = gallery();
    app.point(MouseAction::Click, "SMALL").shows("", "[SMALL]");
    app.point(MouseAction::Click, "A while loop").shows("", "small/countdown");
    app.point(MouseAction::Click, "A while loop").shows("", "countdown.small");
}

#[test]
fn the_narrowest_gallery_shows_every_language() {
    let lines = gallery().picture("", 50, 16).unwrap();
    assert_eq!(lines[1].to_string().trim(), "[MinML] Mini-ML Mini Babel-17 SMALL L1 L2-L4");
}

#[test]
fn a_drag_in_the_editor_selects() {
    let mut app = on_example("miniml/sums", 0);
    app.after("e");
    app.point(MouseAction::Click, "(2").point(MouseAction::Drag, "4)").shows("-", "3 + -4)");
}

#[test]
fn a_click_on_a_choice_answers_the_quiz() {
    for (choice, verdict) in [("It gives 6", "Right."), ("It gets stuck", "Not ")] {
        let mut app = on_example("minml/factorial", 0);
        app.after("Q");
        app.point(MouseAction::Click, "Quiz:").shows("", "0 of 0").point(MouseAction::Click, choice).shows("", verdict);
    }
}

/// At the score of a quiz in which a rule was missed.
fn at_a_score() -> App {
    let always_answering = |choice: usize| {
        let mut app = on_example("miniml/sums", 0);
        let score = app.after(&format!("Q{}<Esc>", format!("{choice}<Enter>").repeat(3)));
        score.contains("Rules to revise").then_some(app)
    };
    (1..=2).find_map(always_answering).unwrap()
}

#[test]
fn the_score_and_its_exercise_stay_until_they_are_closed() {
    let detours =
        ["j", "<Right>", "<Enter>", "7", "r<Esc>", "rr", "?<Esc>", "rt<Esc>", "d<Esc>", "m<Esc>", "e<Esc>", ":<Esc>"];
    for keys in detours {
        at_a_score().shows(keys, "Score:").shows("x", "exercise.mml");
    }
    for text in ["Score:", "Code", "┃"] {
        at_a_score().point(MouseAction::Scroll(Direction::Back), text).shows("", "Score:");
        at_a_score().point(MouseAction::Click, text).shows("", "Score:");
    }
    at_a_score().shows("r", "The rules of Mini-ML");
    at_a_score().shows("e0<Esc>x", "The text is unsaved").shows("<Esc>", "Score:");
    for keys in ["<Esc>", "Q", "r<Esc><Esc>", "grQ<Esc><Esc>"] {
        assert!(!at_a_score().after(keys).contains("Score:"), "{keys}");
    }
}
