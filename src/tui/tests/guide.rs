//! Tests the guided first run.

use super::*;
use crate::tui::keys::Action;
use crate::view::Line;

fn guided() -> App {
    let mut app = start_screen();
    app.after("<Enter>");
    app
}

fn stage_after(keys: &str) -> Option<usize> {
    let mut app = guided();
    app.after(keys);
    app.guide().map(|stage| stage.number)
}

#[test]
fn doing_each_task_leads_through_the_guide_to_the_topics() {
    let mut app = guided();
    app.shows("", "part 1 of 6").shows("", "Press → to take a step.").shows("", "+(«1», ");
    app.shows("<Right>", "part 2 of 6").shows("", "Next: Closure").shows("<Left>", "part 3 of 6");
    app.shows("<Right><Right><Right>", "part 3 of 6").shows("", "Next: Call");
    app.shows("<Right>", "part 4 of 6").shows("", "x = 3").shows("", "+(1, [ ])");
    app.shows("G", "part 5 of 6").shows("", "the value 7 and the stack is empty");
    app.shows("w", "part 6 of 6").shows("", "This step made 7").shows("m", "Explore a topic");
    assert!(!app.after("<Esc>").contains("Guide") && app.guide().is_none());
}

#[test]
fn the_guide_keeps_up_with_a_user_who_runs_ahead_and_never_goes_back() {
    let stages = ["h", "w", "lll", "llll", "G", "Gg", "Ghw", "Gwg", "ssll", ":5<Enter>g"].map(stage_after);
    assert_eq!(stages, [1, 1, 2, 4, 5, 5, 5, 6, 4, 4].map(Some));
    let mut app = guided();
    app.after("Gh");
    assert_eq!(app.guide().unwrap().task, Some((Action::End(Direction::Forward), "go to the end")));
}

#[test]
fn the_guide_waits_while_something_else_has_the_keys() {
    for (away, back) in [("?", "<Esc>"), ("t", "<Esc>"), ("e", "<Esc>"), ("m", "m")] {
        assert_eq!(stage_after(&format!("l{away}")), None, "{away}");
        assert_eq!(stage_after(&format!("l{away}{back}")), Some(2), "{away}");
    }
}

#[test]
fn the_guide_ends_when_it_is_dismissed_or_the_program_changes() {
    assert_eq!(stage_after("<Tab><Esc>"), Some(1));
    for keys in ["<Esc>", "ma<Enter>", "e<Ctrl+A>2<Ctrl+R>", ":machine substitution<Enter>"] {
        assert_eq!(stage_after(keys), None, "{keys}");
    }
    assert!(guided().after("<Esc>").starts_with(" first-run.minml"));
    assert_eq!(stage_after("G<Esc>m<Enter>"), Some(1));
}

#[test]
fn the_guide_has_rows_of_its_own_above_a_whole_stepper() {
    let rows = |app: &mut App, keys: &str, rows| -> Vec<_> {
        app.render_after_keys(keys, 80, rows).unwrap().iter().map(Line::to_string).collect()
    };
    for keys in ["", "l", "llll", "G"] {
        assert_eq!(rows(&mut guided(), keys, 24)[4..], rows(&mut guided(), &format!("<Esc>{keys}"), 20));
    }
    guided().shows("llll", "x = 3").point(MouseAction::Click, "x = 3").shows("", ">x = 3");
}

#[test]
fn the_least_window_has_every_stage_whole_in_its_footer() {
    for keys in ["", "l", "lh", "llll", "G", "Gwh"] {
        let mut app = guided();
        let lines = app.render_after_keys(keys, 50, 16).unwrap();
        let footer = Line::join(lines[13..].to_vec(), " ").to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        let stage = app.guide().unwrap();
        assert!(footer.contains(stage.explanation) && footer.contains(stage.task.unwrap().1), "{footer}");
    }
}

#[test]
fn a_host_with_its_own_controls_gets_the_stages_and_a_plain_stepper() {
    let mut app = start_screen();
    app.host.has_own_controls = true;
    assert_eq!(app.after("<Enter>l"), guided().after("<Esc>l"));
    assert_eq!(app.guide().map(|stage| (stage.number, stage.count)), Some((2, 6)));
    app.dismiss_guide();
    assert_eq!(app.guide(), None);
}
