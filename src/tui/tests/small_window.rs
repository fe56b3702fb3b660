//! Tests a phone's window, which may show one pane at a time.

use proptest::prelude::*;
use ratatui::layout::{Position, Size};

use super::{App, on_example};
use crate::examples::Example;
use crate::machine::Direction::{Back, Forward};
use crate::testing::{dice, seeded};
use crate::tui::draw::WindowKind;

fn small(example: &str, step: u64, columns: u16, rows: u16) -> App {
    let mut app = on_example(example, step);
    app.set_window(Size::new(columns, rows), WindowKind::Small);
    app
}

impl App {
    fn in_this_window(&mut self, keys: &str) -> String {
        let area = self.area();
        self.render_after_keys(keys, area.width, area.height).unwrap().iter().map(|line| format!("{line}\n")).collect()
    }

    fn chosen_tab(&self) -> String {
        self.pane_tabs().into_iter().find(|tab| tab.is_chosen).unwrap().label
    }
}

#[test]
fn all_panes_are_shown_if_they_fit_and_otherwise_one() {
    assert_eq!(small("miniml/sums", 0, 44, 30).chosen_tab(), "All");
    let mut app = small("small/digit-sum", 60, 44, 20);
    assert!(!app.in_this_window("").contains("Environment"));
    assert_eq!(app.chosen_tab(), "Source");
    let environment = app.pane_tabs().iter().position(|tab| tab.label == "Environment").unwrap();
    app.choose_pane_tab(environment);
    let screen = app.in_this_window("l");
    assert!(screen.contains("sum → ") && screen.contains("Next: ") && !screen.contains("Code"), "{screen}");
    app.in_this_window("<Tab><Esc>");
    assert_eq!(app.chosen_tab(), "Code");
}

#[test]
fn the_quiz_leaves_its_question_to_the_host_and_its_evidence_scrolls() {
    let mut app = small("small/digit-sum", 0, 40, 12);
    let screen = app.in_this_window("Q");
    assert!(screen.contains("program begin") && !screen.contains("1)"), "{screen}");
    assert_eq!(app.question_for_host().unwrap().prompt.to_string(), "How will the run end?");
    assert_eq!([Back, Forward].map(|direction| app.can_scroll(Position::new(5, 5), direction)), [false, true]);
}

#[test]
fn a_phone_is_offered_no_keys_and_no_button_that_has_nothing_to_do() {
    let mut app = small("minml/factorial", 45, 44, 30);
    app.in_this_window("");
    let screen = app.in_this_window("w");
    assert!(screen.contains("This step made 6") && !screen.contains("Ctrl+O"), "{screen}");
    let is_done_enabled = |app: &App| app.stepper_buttons().situational.last().unwrap().is_enabled;
    assert!(!is_done_enabled(&app));
    app.in_this_window("<Tab>");
    assert!(is_done_enabled(&app));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn random_keys_never_panic_in_the_smallest_windows(mut dice in dice()) {
        let example = dice.pick(&Example::all());
        let mut app = small(&example.path(), 0, 28, 12);
        app.open_example(example);
        let mut keys: Vec<_> = "lllhgGnowjjkztdTrQ1vvsf!".chars().map(String::from).collect();
        keys.extend(["<Tab>", "<Tab>", "<Enter>", "<Esc>", "9l", ":watch x<Enter>"].map(String::from));
        for _ in 0..40 {
            let lines = app.render_after_keys(&dice.pick(&keys), 28 + dice.roll(3).pow(3) as u16, 12 + dice.roll(3) as u16);
            prop_assert!(!lines.unwrap()[0].to_string().contains("too small"));
            if dice.roll(6) == 0 {
                app.choose_pane_tab(dice.roll(4));
            }
        }
    }
}
