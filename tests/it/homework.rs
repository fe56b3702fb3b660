//! Tests that programs of a homework's size, mostly from `tests/homework/`, can be read on the screen and in handouts.

use crate::{homework, mapsto, on_text, without_underlines};

/// The programs that have at most 14 lines of 48 columns.
const SHORT: [&str; 8] = [
    "church.mml",
    "cylinder.l1",
    "factorial-by-reference.small",
    "harmonic.minml",
    "power.mml",
    "running-maximum.small",
    "static-scope.minml",
    "statistics.b17",
];
const LONG: [&str; 4] = ["bank.small", "fold.minml", "newton.mml", "primes.b17"];

fn screen(name: &str, step: u64, size: &str, flags: &[&str]) -> String {
    let path = homework(name);
    let step = step.to_string();
    without_underlines(&mapsto(&[&["show", &path, "--step", &step, "--size", size], flags].concat()).out)
}

/// Picks a few states from all over a run, but not its last.
fn sample_steps(name: &str) -> impl Iterator<Item = u64> {
    let steps = mapsto(&["run", &homework(name), "--format=json"]).json()["steps"].as_u64().unwrap();
    (0..5).map(move |fifth| (fifth * steps / 5 + fifth).min(steps - 1))
}

fn corners(screen: &str) -> Vec<(usize, usize)> {
    let rows = screen.lines().enumerate();
    let cells = rows.flat_map(|(row, line)| line.chars().enumerate().map(move |(column, cell)| (row, column, cell)));
    cells.filter(|(.., cell)| "┌┐└┘├┤┬┴┼".contains(*cell)).map(|(row, column, _)| (row, column)).collect()
}

#[test]
fn a_short_program_is_whole_on_every_screen() {
    for name in SHORT {
        let source = std::fs::read_to_string(homework(name)).unwrap();
        let views = [("120x36", "--view=machine"), ("80x24", "--view=lecture")];
        // Under substitution the lecture view has the term in place of the source.
        for (size, view) in views.into_iter().take(if name.ends_with(".mml") { 1 } else { 2 }) {
            for step in sample_steps(name) {
                let screen = screen(name, step, size, &[view]).replace(['«', '»'], "");
                assert_eq!(source.lines().find(|line| !screen.contains(line)), None, "{name} {step}\n{screen}");
                assert!(!screen.contains("…│") && !screen.contains("… │"), "{name} {step}\n{screen}");
            }
        }
    }
}

#[test]
fn the_panes_hold_still_and_the_redex_is_in_view() {
    for name in SHORT.into_iter().chain(LONG) {
        for view in ["--view=machine", "--view=lecture"] {
            let screens: Vec<_> = sample_steps(name).map(|step| screen(name, step, "80x24", &[view])).collect();
            for screen in &screens {
                assert_eq!(corners(screen), corners(&screens[0]), "{name}\n{}{screen}", screens[0]);
                assert!(screen.contains('«'), "{name}\n{screen}");
            }
        }
    }
}

#[test]
fn the_machine_view() {
    let shots = [("power.mml", 12), ("harmonic.minml", 41), ("statistics.b17", 68), ("running-maximum.small", 160)];
    insta::assert_snapshot!(shots.map(|(name, step)| screen(name, step, "120x36", &[])).join("\n"));
}

#[test]
fn the_lecture_view() {
    let shots = [
        ("power.mml", 12, "--grain=rule"),
        ("static-scope.minml", 12, "--grain=rule"),
        ("primes.b17", 482, "--grain=statement"),
        ("factorial-by-reference.small", 79, "--grain=statement"),
        ("cylinder.l1", 18, "--grain=statement"),
    ];
    let screens = shots.map(|(name, step, grain)| screen(name, step, "80x24", &["--view=lecture", grain]));
    insta::assert_snapshot!(screens.join("\n"));
}

#[test]
fn a_pane_that_the_program_cannot_fill_is_left_out() {
    let shown = |language, text| on_text("show", language, text, &["--size=80x24"]).out;
    assert!(shown("small", "output read").contains(" Input "));
    assert!(!shown("small", "// input: 1\noutput 1").contains(" Input "));
    assert!(shown("babel", "(x => x) 1").contains(" Stack "));
    assert!(!shown("babel", "val x = 1\nx").contains(" Stack "));
    assert!(shown("minml", "+(1, 2)").contains(" Stack "));
    // The Answer pane is filled only after the steps that are measured.
    assert!(shown("small", "begin var n = 0; while n < 500 do n := n + 1; output n end").contains(" Answer "));
}

#[test]
fn a_window_that_is_too_small_counts_the_panes_that_it_leaves_out() {
    assert!(screen("bank.small", 300, "50x16", &[]).contains("pane"));
    let panes = ["Code", "Continuation", "Source", "Environment", "Store", "Input", "Answer"];
    for (index, title) in panes.into_iter().enumerate() {
        let screen = screen("bank.small", 300, "50x16", &["--keys", &"<Tab>".repeat(index + 1)]);
        assert!(screen.contains(&format!("[{}", &title[..4])), "{title}\n{screen}");
    }
}

#[test]
fn a_lookup_says_where_its_binding_came_from() {
    let says = |language: &str, text: &str, words: &str| {
        let trace = without_underlines(&on_text("trace", language, text, &[]).out);
        assert!(trace.contains(words), "no {words:?} in\n{trace}");
    };
    let static_scope = std::fs::read_to_string(homework("static-scope.minml")).unwrap();
    says("minml", &static_scope, "it is 1, which addx captured in ρ₁; the caller's x is not in scope.");
    says("minml", &static_scope, "it is 100, the argument of this call.");
    says("minml", "(fun int f (int x) {(fun int g (int y) {x})(2)})(1)", "it is 1, which g captured in ρ₁.");
    let captured = "it is 1, which this closure captured from line 1";
    let other = "the caller's x is not in scope";
    says("babel", "val x = 1\nval f = y => x\nval x = 2\nf 0", &format!("{captured}; {other}."));
    says("babel", "val x = 1\nval f = y => x\nx = 2\nf 0", "; the later assignment to x does not reach that copy.");
    says("babel", "val x = 1\nval f = y => x\nf 0", &format!("{captured}."));
    let tail_call = "begin const x = 1;\nproc p(y); output x;\nproc q(x); p(0);\nq(2) end";
    says("small", tail_call, &format!("x denotes 1, which p captured from line 1; {other}."));
    says("l1", "(define x 1)\n(define x 2)\nx", "it is 2, defined on line 2; the older x is never reached.");
}

#[test]
fn after_a_call_small_shows_the_callers_environment_again() {
    let text = "begin rec fun f(n); if n = 0 then 1 else n * f(n - 1); output f(2) end";
    let states = on_text("trace", "small", text, &["--format=json"]).json_lines();
    let products = states.iter().filter(|state| state["redex"].as_str().is_some_and(|it| it.starts_with("(λe₂. O⟦*⟧")));
    let arguments: Vec<_> = products.map(|state| state["environment"][1].as_str().unwrap()).collect();
    assert_eq!(arguments, ["n → 1", "n → 2"]);
}

#[test]
fn different_continuations_have_different_names() {
    let mut meanings = std::collections::HashMap::new();
    for state in mapsto(&["trace", &homework("running-maximum.small"), "--format=json"]).json_lines() {
        let rows =
            state["continuation"].as_array().into_iter().flatten().filter_map(|row| row.as_str()?.split_once(" = "));
        for (name, meaning) in rows {
            assert_eq!(meanings.entry(name.to_owned()).or_insert_with(|| meaning.to_owned()), meaning, "{name}");
        }
    }
    assert!(meanings.len() > 100);
}

#[test]
fn a_type_error_can_be_read_in_full_though_the_program_has_a_value() {
    let words = |keys| {
        let screen = mapsto(&["show", "--example=minml/ill-typed-but-runs", "--size=80x24", "--keys", keys]).out;
        screen.replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert!(words("").contains("ill-typed (! says why)"));
    assert!(words("G").contains("T-Arith needs both operands of `+` to have type int, but `false` has type bool."));
    assert!(words("!").contains("type int, but `false` has type bool"));
}

#[test]
fn an_opened_closure_leaves_the_source_and_the_environment_in_view() {
    let screen = screen("static-scope.minml", 11, "80x24", &["--keys=<Enter>"]);
    for shown in ["┌ Closure ⟨clos addx, ρ₁⟩", "Its environment, ρ₁", "x = 100", "«addx(x)»"] {
        assert!(screen.contains(shown), "no {shown:?} in\n{screen}");
    }
}

#[test]
fn a_handout_lays_its_terms_out() {
    let first_state = |name| without_underlines(&mapsto(&["trace", &homework(name), "--to=0"]).out);
    let names = ["newton.mml", "harmonic.minml", "statistics.b17", "bank.small", "cylinder.l1"];
    insta::assert_snapshot!(names.map(first_state).join("\n"));
}

#[test]
fn a_shortened_step_keeps_the_part_that_changes() {
    let screen_of_power = screen("power.mml", 36, "120x36", &[]);
    assert!(screen_of_power.contains("E-APPVT square (if "), "{screen_of_power}");

    let is_told_apart = |step: &str| {
        let (rule_and_before, after) = step.split_once(" ⟶ ").unwrap();
        rule_and_before.split_once(' ').unwrap().1 != after
    };
    let by_substitution = [("power.mml", "--strategy=value"), ("newton.mml", "--strategy=value")];
    let others = [("church.mml", "--strategy=name"), ("harmonic.minml", "--machine=substitution")];
    for (name, way) in by_substitution.into_iter().chain(others) {
        for folding in ["--fold", "--no-fold"] {
            let states = mapsto(&["trace", &homework(name), way, folding, "--format=json", "--to=120"]).json_lines();
            let steps = states.iter().filter_map(|state| state["derivation"].as_array()).flatten();
            let steps: Vec<_> = steps.map(|step| step.as_str().unwrap()).filter(|row| row.contains('⟶')).collect();
            assert!(steps.len() > 20, "{name}");
            assert_eq!(steps.into_iter().find(|step| !is_told_apart(step)), None, "{name}");
        }
    }
}

#[test]
fn the_next_term_is_shortened_but_never_left_out() {
    let deep_in_miniml = "(fun f(n) = if n = 0 then 70 + 7 else 1000000 * n + (2000000 * n + f (n - 1))) 9";
    let deep_in_l3 = "(define f (lambda (n) (if (= n 0) (+ 70 7) (+ 1000000 n (* 2000000 n (f (- n 1))))))) (f 9)";
    for (language, text, redex) in [("miniml", deep_in_miniml, "70 + 7"), ("l3", deep_in_l3, "(+ 70 7)")] {
        let states = on_text("trace", language, text, &["--format=json"]).json_lines();
        let step = states.iter().find(|state| state["redex"] == redex).unwrap()["step"].to_string();
        for (size, view) in [("50x16", "lecture"), ("60x18", "lecture"), ("80x24", "lecture"), ("80x24", "machine")] {
            let screen = on_text("show", language, text, &["--step", &step, "--size", size, "--view", view]).out;
            let after_the_arrow = screen.split_once("⟶ ").unwrap().1.split("Next: ").next().unwrap();
            let run_together = screen.split_whitespace().collect::<Vec<_>>().join(" ");
            assert!(run_together.contains(&format!("«{redex}»")) && after_the_arrow.contains("77"), "{screen}");
        }
    }
}

#[test]
fn the_input_is_in_sight_while_it_is_read() {
    let bump = "program begin var a = read; proc bump(n); n := n + 1; bump(a); output a end // by reference";
    for size in ["50x16", "64x20", "80x24", "120x36"] {
        for view in ["machine", "lecture", "diagram"] {
            let flags = ["--input=41 77", "--size", size, "--view", view, "--keys=/E3<Enter>:clear<Enter>"];
            let screen = without_underlines(&on_text("show", "small", bump, &flags).out);
            assert!(screen.contains("Input") && screen.contains("41, "), "{screen}");
        }
    }
    let screen = on_text("show", "small", bump, &["--input=41 77", "--size=80x24", "--step=6"]).out;
    assert!(screen.contains(" Input ") && without_underlines(&screen).contains(" 77 "), "{screen}");
}
