//! Tests whole screens, derivation trees and traces, mostly against snapshots.

use crate::{mapsto, on_text};

/// Draws each (example, step, size). Underlines are dropped, so that the snapshots line up in any editor.
fn screens(shots: &[(&str, &str, &str)]) -> String {
    let screen = |&(example, step, size): &(&str, &str, &str)| {
        mapsto(&["show", "--example", example, "--step", step, "--size", size]).out
    };
    shots.iter().map(screen).collect::<Vec<_>>().join("\n").replace('\u{332}', "")
}

#[test]
fn minml() {
    insta::assert_snapshot!(screens(&[
        ("minml/factorial", "19", "80x24"),
        ("minml/stuck", "end", "80x24"),
        ("minml/divzero-frames", "end", "80x24")
    ]));
}

#[test]
fn miniml() {
    insta::assert_snapshot!(screens(&[("miniml/capture", "0", "80x24"), ("miniml/factorial", "8", "140x40")]));
}

#[test]
fn babel() {
    insta::assert_snapshot!(screens(&[("babel/freeze", "3", "80x24"), ("babel/illformed", "end", "80x24")]));
}

#[test]
fn small() {
    insta::assert_snapshot!(screens(&[("small/aliasing", "33", "80x24"), ("small/error", "end", "80x24")]));
}

#[test]
fn l1() {
    insta::assert_snapshot!(screens(&[("l1/shadowing", "8", "80x24")]));
}

#[test]
fn the_library_in_the_gallery_and_a_fault_in_the_editor() {
    let after =
        |keys| mapsto(&["show", "--example", "lambda/omega", "--max-steps=50", "--size=80x24", "--keys", keys]).out;
    let screens = ["ma<Left><Left><Left><Left>", "E<Down><End><Enter>without Betta", ":without Beta<Enter>:beside lam"];
    insta::assert_snapshot!(screens.map(after).join("\n").replace('\u{332}', ""));
}

#[test]
fn derivations() {
    let trees = [
        ("miniml/sums", None),
        ("miniml/let", None),
        ("miniml/stuck-test", None),
        ("miniml/polymorphism", Some("--typing")),
        ("minml/function", None),
    ];
    let trees = trees.map(|(example, flag)| mapsto(&[&["derive", "--example", example], flag.as_slice()].concat()).out);
    insta::assert_snapshot!(trees.join("\n"));
}

#[test]
fn the_books_worked_example() {
    insta::assert_snapshot!(mapsto(&["trace", "--example", "small/worked-example"]).out);
}

#[test]
fn values_are_underlined_and_constants_are_not() {
    let shots = [("minml/factorial", "19"), ("babel/running-totals", "10"), ("l1/shadowing", "8")];
    let screen = |(example, step)| mapsto(&["show", "--example", example, "--step", step, "--size", "80x24"]).out;
    insta::assert_snapshot!(shots.map(screen).join("\n"));
}

#[test]
fn a_deep_outline_keeps_its_lines_and_says_what_its_numbers_are() {
    let screen = mapsto(&["show", "--example=miniml/factorial", "--step=14", "--size=80x24", "--keys=d"]).out;
    assert!(screen.contains("│                       │ ├ B-NUM  0 ⇓ 0"), "{screen}");

    let tree = on_text("derive", "miniml", "(fun f(n) = if n = 0 then 0 else f (n - 1) + 1) 12", &[]).out;
    let rows: Vec<Vec<char>> = tree.lines().map(|row| row.chars().collect()).collect();
    for pair in rows.windows(2) {
        let going_on = pair[0].iter().enumerate().filter(|(_, cell)| **cell == '├');
        assert!(going_on.into_iter().all(|(column, _)| "│├└".contains(pair[1][column])), "{tree}");
    }
    let first_words = tree.lines().map(|row| row.trim_start_matches([' ', '│', '├', '└']));
    let labelled: Vec<_> = first_words.filter(|row| row.contains("B-") && !row.starts_with("B-")).collect();
    assert!(!labelled.is_empty() && labelled.iter().all(|row| row.starts_with("depth ")), "{tree}");
}

#[test]
fn only_a_view_that_the_user_chose_goes_on_to_the_next_program() {
    // The gallery opens at MinML, whose list ends with a diagram example, a side-by-side one and a blank program.
    let drawn = "maGkk<Enter>";
    let first = "mag<Enter>";
    let view_after = |example: &str, flags: &[&str], keys: &str| {
        let screen = mapsto(&[&["show", "--example", example, "--keys", keys], flags].concat()).out;
        let views = [("┌ Code", "machine"), (" Variables", "lecture"), ("─ Diagram", "diagram")];
        views.into_iter().find(|(title, _)| screen.contains(title)).unwrap().1
    };
    assert_eq!(view_after("minml/sums", &[], drawn), "diagram");
    assert_eq!(view_after("minml/sums", &[], &format!("{drawn}{first}")), "machine");
    assert_eq!(view_after("minml/sums", &[], &format!("v{drawn}{first}")), "lecture");
    assert_eq!(view_after("minml/sums", &[], &format!("{drawn}vvv:beside off<Enter>{first}")), "diagram");
    assert_eq!(view_after("l3/two-counters", &[], first), "machine");
    assert_eq!(view_after("l3/two-counters", &[], "man1<Ctrl+R>"), "machine");
    assert_eq!(view_after("l3/two-counters", &["--view=diagram"], first), "diagram");
}
