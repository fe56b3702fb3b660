//! Tests the buttons, menus and dialogs that a host is given, and the text for a screen reader.

use super::{App, on_example};
use crate::tui::Event;
use crate::tui::app::hosted::{ChosenWhatIfs, HelpRow, HostQuestion, Menus};
use crate::tui::dialog::DialogAction;
use crate::tui::keymap::Button;
use crate::tui::keys::{Action, KEYS};

fn labels(buttons: &[Button]) -> String {
    buttons.iter().map(|button| button.label.as_str()).collect::<Vec<_>>().join(", ")
}

impl App {
    fn all_buttons(&self) -> Vec<Button> {
        let bars = self.stepper_buttons();
        let Menus { go, show } = Menus::all();
        [bars.situational, bars.moves, bars.screens, go.concat(), show.concat()].concat()
    }

    fn tap(&mut self, label: &str) -> &mut Self {
        self.after("");
        let buttons = self.all_buttons();
        let button = buttons.iter().find(|button| button.label == label);
        for key in &button.unwrap_or_else(|| panic!("no {label} among {}", labels(&buttons))).keys {
            self.handle(Event::Key((*key).into()));
        }
        self
    }

    fn situational_labels(&mut self, keys: &str) -> String {
        self.after(keys);
        labels(&self.stepper_buttons().situational)
    }
}

#[test]
fn buttons_alone_get_through_a_lesson() {
    let mut app = on_example("miniml/sums", 0);
    app.tap("Step →").shows("", "step 1 of 2").tap("The rules").tap("Close").tap("Start").tap("Quiz");
    app.tap("1").tap("Next question").tap("Finish").shows("", "Score:").tap("Close").tap("End");
    app.tap("Why this value?").shows("", "This step made 9").tap("Why the second operand?").shows("", "No step made 3");
}

#[test]
fn every_action_of_the_stepper_is_in_the_help_and_has_a_button() {
    let mut app = on_example("minml/loop", 0);
    let mut buttons = app.all_buttons();
    buttons.extend(app.tap("Play").all_buttons());
    let help = HelpRow::of_keys();
    for (action, keys) in KEYS.0.iter().flat_map(|entry| entry.bindings) {
        assert!(help.iter().any(|row| row.typed.first() == Some(&keys[0].to_string())), "{action:?}");
        // The wheel pages, and the page has controls of its own for the rest.
        let is_the_hosts = matches!(
            action,
            Action::Page(_) | Action::EditRules | Action::CopyLink | Action::Command | Action::Gallery | Action::Quit
        ) || keys[0].to_string() == "?";
        assert!(is_the_hosts || buttons.iter().any(|button| button.keys == keys[..1]), "{action:?}");
    }
}

#[test]
fn the_moves_keep_their_places() {
    let mut app = on_example("minml/loop", 0);
    for keys in ["", "<Tab>", "t", "<Esc>Q"] {
        app.after(keys);
        assert_eq!(labels(&app.stepper_buttons().moves), "Start, ← Back, Step →, End, Play, View, Grain", "{keys}");
    }
    app.after("<Esc><Esc>");
    app.tap("End").shows("", "Press Enter").tap("Go on").shows("", "step 1000 ");
}

#[test]
fn the_other_buttons_suit_what_is_going_on() {
    let mut app = on_example("miniml/sums", 0);
    assert_eq!(app.situational_labels("d"), "↑, ↓, Fold or unfold, Close");
    assert_eq!(app.situational_labels("<Esc>Q1"), "Next question, Finish");
    assert_eq!(app.situational_labels("<Esc><Esc>p"), "Slower, Faster");
    assert_eq!(labels(&on_example("minml/loop", 400).stepper_buttons().situational), "Interrupt");
}

#[test]
fn a_question_is_left_to_the_host_and_takes_its_answer() {
    let mut app = on_example("minml/factorial", 0);
    app.host.has_own_controls = true;
    assert!(!app.after("/").contains("Search forward"));
    assert_eq!(app.host_question(), Some(HostQuestion::Search { text: String::new(), is_forward: true }));
    app.answer_with_text("Mul");
    app.shows("", "Next: Mul").after("e1<Esc>q");
    let files = vec!["factorial.minml".to_owned()];
    assert_eq!(app.host_question(), Some(HostQuestion::Unsaved { files, next: None }));
    app.answer(DialogAction::Cancel);
    assert_eq!((app.host_question(), app.host_request), (None, None));
}

#[test]
fn every_machine_runs_beside_each_of_its_own_that_is_offered() {
    for (example, pairs) in [("minml/sums", 2), ("miniml/sums", 2), ("l3/square", 4), ("small/sequence", 0)] {
        let mut app = on_example(example, 0);
        let mut tried = 0;
        for (machine, choice) in app.what_ifs(&[]).unwrap().machines.into_iter().enumerate() {
            for (name, label) in choice.beside {
                let chosen = ChosenWhatIfs { input: None, machine, beside: Some(name.clone()), without: Vec::new() };
                assert_eq!(app.run_with(chosen), Ok(()), "{example}: {label} beside {}", choice.label);
                let present = app.what_ifs(&[]).unwrap().present;
                assert_eq!((present.machine, present.beside), (machine, Some(name)));
                tried += usize::from(!label.contains("rule file"));
            }
        }
        assert_eq!(tried, pairs, "{example}");
    }
}

#[test]
fn a_what_if_that_cannot_run_says_why_and_keeps_the_run() {
    let mut app = on_example("small/factorial", 5);
    app.after("");
    let with_input =
        |input: &str| ChosenWhatIfs { input: Some(input.to_owned()), machine: 0, beside: None, without: vec![] };
    assert!(app.run_with(with_input("pears")).unwrap_err().contains("pears"));
    app.shows("", "step 5 of").run_with(with_input("4")).unwrap();
    app.shows("G", "24");
}

#[test]
fn only_what_a_run_has_is_offered_for_export() {
    let offered = |example| {
        let choices = on_example(example, 0).export_choices().unwrap().choices;
        choices.iter().map(|choice| choice.label).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(offered("small/sequence"), "The trace; The screen as it is; This state's diagram; The rules");
    assert_eq!(
        offered("miniml/sums"),
        "The trace; The screen as it is; The derivation; This state's typing; The rules"
    );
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
fn a_screen_reader_gets_the_focused_pane_and_the_open_overlay() {
    for (keys, words) in
        [("<Tab>", "(-(«x», 1)))"), ("<Tab><Tab><Tab><Tab>", "x = 2"), ("r", "The rules of MinML:"), ("t", "19 Var")]
    {
        let mut app = on_example("minml/factorial", 19);
        app.after(keys);
        let spoken = app.screen_reader_text();
        assert!(spoken.split("Step 19.").next().unwrap().contains(words), "after {keys}: {spoken}");
    }
}

#[test]
fn a_screen_reader_is_not_told_the_quizs_answer() {
    let mut app = on_example("miniml/sums", 0);
    app.after("Q<Right><Right>");
    let spoken = app.screen_reader_text();
    assert!(spoken.starts_with("Quiz: ") && !spoken.contains("primop"), "{spoken}");
}
