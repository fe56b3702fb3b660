//! Tests folding, which prints a function as the name that it was bound to.

use crate::{homework, mapsto, on_text, with_input, without_underlines};

fn terms(text: &str) -> Vec<String> {
    let states = on_text("trace", "miniml", text, &["--fold", "--format=json"]).json_lines();
    states.iter().filter_map(|state| state["code"].as_str()).map(without_underlines).collect()
}

#[test]
fn a_function_keeps_the_first_name_that_it_had() {
    let terms = terms("let inc = fn x => x + 1 in (fn g => g (g 1)) inc end");
    assert_eq!(terms[1..4], ["(fn g => g (g 1)) inc", "inc (inc 1)", "inc (1 + 1)"]);
}

#[test]
fn no_name_is_shared_with_another_function_or_a_variable() {
    let terms_of_two = terms("let f = fn x => x in let g = f in let f = fn y => 2 in f (g 1) end end end");
    assert_eq!(terms_of_two[2..4], ["let f = fn y => 2 in f (f₁ 1) end", "f₂ (f₁ 1)"]);
    assert_eq!(terms("let g = fn x => x in let h = g in fn g => h g end end")[2], "fn g => g₁ g");
    assert_eq!(terms("let f = fn x => x in let h = f in fn f => fn f1 => h f1 end end")[2], "fn f => fn f1 => f₂ f1");
}

#[test]
fn trace_and_derive_fold_only_when_asked() {
    let path = homework("power.mml");
    let state = |flags: &[&str]| mapsto(&[&["trace", &path, "--format=json"], flags].concat()).json_lines().remove(12);
    assert_eq!(without_underlines(state(&["--fold"])["code"].as_str().unwrap()), "3 * power 3 (5 - 1)");
    assert_eq!(without_underlines(state(&["--fold"])["where"][0].as_str().unwrap()), "square = fun square(x) = x * x");
    assert!(state(&[])["code"].as_str().unwrap().starts_with("3 * (fun power(base)"));
    assert_eq!(state(&["--fold", "--no-fold"]), state(&[]));

    let handout = without_underlines(&mapsto(&["trace", &path, "--fold"]).out);
    assert_eq!(handout.matches("where power = fun power(base)").count(), 1);
    let tree =
        |flags: &[&str]| without_underlines(&on_text("derive", "miniml", "let f = fn x => x in f 1 end", flags).out);
    assert!(tree(&["--fold"]).contains("f 1 ⇓ 1") && tree(&["--fold"]).contains("where f = fn x => x"));
    assert!(tree(&[]).contains("(fn x => x) 1 ⇓ 1") && !tree(&[]).contains("where"));
}

#[test]
fn a_result_is_never_folded() {
    on_text("run", "miniml", "let f = fn x => x in fn y => f end", &["--fold"]).says(0, "fn y => fn x => x");
}

#[test]
fn the_stepper_folds_by_itself_when_the_terms_would_not_fit() {
    let path = homework("power.mml");
    let is_folded = |arguments: &[&str]| {
        let screen = mapsto(&[&["show", "--size=80x24"], arguments].concat()).out;
        screen.lines().next().unwrap().contains("folded")
    };
    assert!(
        is_folded(&[&path]) && is_folded(&[&path, "--view=lecture"]) && is_folded(&[&path, "--no-fold", "--keys=f"])
    );
    assert!(!is_folded(&[&path, "--no-fold"]) && !is_folded(&[&path, "--keys=f"]));
    assert!(!is_folded(&["--example=miniml/function"]) && is_folded(&["--example=miniml/function", "--fold"]));
    assert!(!is_folded(&["--example=minml/factorial", "--fold"]));
}

#[test]
fn late_in_a_run_names_are_still_distinct() {
    let text =
        "let fun go n = if n = 0 then (fn f => fn g => f (g 1)) (fn x => 1) (fn x => 2) else go (n - 1) in go 600 end";
    let states = on_text("trace", "miniml", text, &["--fold", "--format=json", "--from=2406"]).json_lines();
    assert_eq!(without_underlines(states[0]["code"].as_str().unwrap()), "f₂₄₀₅ (g₂₄₀₆ 1)");
}

#[test]
fn an_answer_may_use_folded_names() {
    let grade =
        |program: &str, answers: &str| with_input(&["grade", "-e", program, "-", "--lang=miniml"], answers.as_bytes());
    let program = "let f = fn x => x + 1 in f 2 end";
    grade(program, "f 2\n2 + 1\n3").says(0, "Correct");
    grade(program, "g 2").says(1, "Wrong step");

    let church = std::fs::read_to_string(homework("church.mml")).unwrap();
    let states = on_text("trace", "miniml", &church, &["--fold", "--format=json"]).json_lines();
    let copied: Vec<_> = states.iter().skip(1).filter_map(|state| state["code"].as_str()).collect();
    grade(&church, &copied.join("\n")).says(0, "33 right steps");
}
