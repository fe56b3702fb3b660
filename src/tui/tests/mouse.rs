//! Tests the mouse: double clicks, drags, and what a click leads to. `every_cell.rs` tests where a click lands.

use std::time::Duration;

use proptest::prelude::*;
use ratatui::layout::Position;

use super::{App, MAX_STEPS, gallery, on_example};
use crate::examples::Example;
use crate::machine::Direction;
use crate::stepper::Motion;
use crate::testing::{dice, program, seeded};
use crate::tui::{Event, Mouse, MouseAction};

impl App {
    /// Performs a mouse action at the first place where the screen shows `text`.
    pub(super) fn point(&mut self, action: MouseAction, text: &str) -> &mut Self {
        let position = self.cell_of(text);
        self.handle(Event::Mouse(Mouse { action, position }));
        self
    }

    fn cell_of(&mut self, text: &str) -> Position {
        let screen = self.after("");
        let found = screen.lines().enumerate().find_map(|(y, row)| Some((y, row.split_once(text)?.0)));
        let (y, before) = found.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        Position::new(before.chars().count() as u16, y as u16)
    }

    /// Clicks twice on the same cell, exactly `pause` apart by the host's clock.
    fn click_twice(&mut self, text: &str, pause: Duration) -> &mut Self {
        let click = Event::Mouse(Mouse { action: MouseAction::Click, position: self.cell_of(text) });
        self.host.stop_the_clock();
        self.handle(click.clone());
        self.host.skipped += pause;
        self.handle(click);
        self
    }

    pub(super) fn double_click(&mut self, text: &str) -> &mut Self {
        self.click_twice(text, Duration::from_millis(200))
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
    let lines = gallery().render_after_keys("", 50, 16).unwrap();
    assert_eq!(lines[1].to_string().trim(), "[MinML] Mini-ML Mini Babel-17 SMALL L1 L2-L4 More");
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

/// Returns an app that shows the score of a quiz in which a rule was missed.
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

#[test]
fn a_double_click_opens_what_its_first_click_selected() {
    gallery().double_click("Factorial").shows("", "step 0 of 45");
    on_example("minml/factorial", 19).double_click("f = ⟨clos").shows("", "Closure ⟨clos f, ∅⟩");
    on_example("l3/two-counters", 37).shows("vv", "Diagram").double_click("E2 B1").shows("", "Environment E2");
    on_example("minml/closures", 6).shows("<Enter>", "Closure").double_click("add = ⟨").shows("", "Closure ⟨clos add");
    on_example("miniml/sums", 0).shows("d", "B-OP").double_click("2 + 4 ⇓").shows("", "+ 2 folded");
    on_example("minml/factorial", 0).shows("t", "Trace").double_click("5 Eq-F").shows("", "Next: Eq-False");
}

#[test]
fn two_clicks_far_apart_in_time_are_no_double_click() {
    let mut app = on_example("minml/factorial", 19);
    app.click_twice("f = ⟨clos", Duration::from_secs(1)).shows("", ">f = ⟨clos").shows("", "Next: Var");
}

#[test]
fn the_second_click_on_a_chosen_program_does_not_land_in_its_panes() {
    assert_eq!(gallery().double_click("A constant").after(""), gallery().after("<Enter>"));
}

#[test]
fn a_browser_is_told_to_leave_the_second_press_to_the_interface_only_where_it_opens_something() {
    let is_taken_after_a_click_on = |text| {
        let mut app = on_example("minml/factorial", 19);
        let cell = app.cell_of(text);
        app.host.stop_the_clock();
        assert!(!app.handles_drag_from(cell));
        app.point(MouseAction::Click, text).handles_drag_from(cell)
    };
    assert_eq!(["f = ⟨clos", "x = 2", "(fun int f"].map(is_taken_after_a_click_on), [true, false, false]);
}

#[test]
fn a_click_on_a_value_in_a_callers_environment_follows_that_value() {
    let mut app = on_example("minml/factorial", 19);
    app.point(MouseAction::Click, "*(3, [ ])").shows("", "The caller's environment");
    app.point(MouseAction::Click, "x = 3 ").shows("", ">x = 3").shows("w", "This step made 3");
}

#[test]
fn a_click_on_the_timeline_goes_to_the_step_that_is_drawn_there() {
    for step in 0..=45 {
        assert_eq!(on_example("minml/factorial", step).point(MouseAction::Click, "┃").step(), step);
    }
    // In a long run a column stands for many steps, and its mark for just one of them.
    let text = "(fun int f (int n) {if <(n, 1) then /(1, 0) else +(1, f(-(n, 1)))})(300)";
    let mut app = gallery();
    let program = program("minml", text, 9000);
    app.open(program.clone(), program.start().unwrap(), None, 1234);
    assert_eq!(app.point(MouseAction::Click, "┃").step(), 1234);
    app.point(MouseAction::Click, "✗").shows("", "Next: Div-Zero");
}

#[test]
fn a_click_on_a_message_does_not_reach_the_timeline_under_it() {
    let mut app = on_example("minml/factorial", 19);
    app.after("");
    app.show_message(&"A long message. ".repeat(8));
    assert_eq!(app.point(MouseAction::Click, "A long").step(), 19);
}

#[test]
fn a_click_during_a_long_move_does_not_wait_for_another_screen() {
    for (text, goes_on) in [("Source", true), ("┃", false)] {
        let mut app = on_example("minml/loop", 0);
        let position = app.cell_of(text);
        app.workspace.session.as_mut().unwrap().stepper.find(Motion::Continue, Direction::Forward, 1);
        app.handle(Event::Mouse(Mouse { action: MouseAction::Click, position }));
        assert!(!app.after("").contains("[Source]"));
        assert_eq!(app.step() > 0, goes_on);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn random_clicks_never_panic_or_change_what_a_step_shows(mut dice in dice()) {
        let name = dice.pick(&Example::all()).path();
        let columns = 50 + dice.roll(50);
        let rows = 16 + dice.roll(14);
        let mut app = on_example(&name, 0);
        app.host.stop_the_clock();
        for _ in 0..20 {
            let keys = dice.pick(&["", "", "", "7l", "G", "t", "d", "T", "r", "Q", "e", "<Enter>", "<Esc>", "vvv"]);
            let is_editing = app.is_typing();
            app.render_after_keys(if is_editing { "<Esc>" } else { keys }, columns as u16, rows as u16).unwrap();
            let position = Position::new(dice.roll(columns) as u16, dice.roll(rows) as u16);
            let then = dice.pick(&[MouseAction::Click, MouseAction::Drag, MouseAction::Scroll(Direction::Forward)]);
            for action in [MouseAction::Click, then] {
                app.handle(Event::Mouse(Mouse { action, position }));
            }
        }
        let screen = app.after(&"<Esc>".repeat(12));
        if app.workspace.session.as_ref().unwrap().stepper.run.last_known_step() <= MAX_STEPS {
            prop_assert_eq!(screen, on_example(&name, app.step()).after(""));
        }
    }
}
