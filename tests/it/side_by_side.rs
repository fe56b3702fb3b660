//! Tests `--beside`, which runs a program on two machines or by two strategies, side by side.

use serde_json::{Value, json};

use crate::explanations::shows;
use crate::{example_names, homework, mapsto, on_text, without_underlines};

const FACTORIAL: &str = "(fun int f (int n) {if =(n, 0) then 1 else *(n, f(-(n, 1)))})(2)";
const SQUARE: &str = "(fn x => x * x) (1 + 2)";

fn trace(example: &str, flags: &[&str]) -> Vec<Value> {
    mapsto(&[&["trace", "--example", example, "--format=json", "--max-steps=400"], flags].concat()).json_lines()
}

/// Lists the primitives, tests and calls up to a step, whichever machine's rules the trace names.
fn reductions_up_to(trace: &[Value], step: &Value) -> Vec<&'static str> {
    let kind = |state: &Value| match state["rule"].as_str()? {
        "Add" | "Sub" | "Mul" | "Div" | "Eq-True" | "Eq-False" | "Less-True" | "Less-False" | "E-OPVAL" | "Apply" => {
            Some("primitive")
        }
        "If-True" | "If-False" | "E-IF-TRUE" | "E-IF-FALSE" => Some("test"),
        "Call" | "E-APPVV" => Some("call"),
        _ => None,
    };
    trace[..=step.as_u64().unwrap() as usize].iter().filter_map(kind).collect()
}

#[test]
fn the_two_models_have_always_done_the_same_work() {
    let mut pairs = 0;
    for example in example_names().iter().filter(|name| name.starts_with("minml/") || name.starts_with("l3/")) {
        let by_value = ["--machine=substitution", "--strategy=value"];
        let [frames, terms] = [&["--machine=environment"][..], &by_value].map(|flags| trace(example, flags));
        if [&frames, &terms].iter().any(|alone| alone.last().is_none_or(|end| end["outcome"] != "value")) {
            continue;
        }
        let mut pair = trace(example, &["--machine=environment", "--beside=substitution"]);
        let summary = pair.pop().unwrap();
        assert_eq!(
            (summary["beside"].clone(), pair.len()),
            (terms.last().unwrap().clone(), frames.len() - 1),
            "{example}"
        );
        for state in &pair {
            let beside = &state["beside"];
            assert_eq!(
                reductions_up_to(&frames, &state["step"]),
                reductions_up_to(&terms, &beside["step"]),
                "{example} {state}"
            );
            assert_eq!(beside["code"], terms[beside["step"].as_u64().unwrap() as usize]["code"], "{example}");
        }
        pairs += 1;
    }
    assert!(pairs > 15, "{pairs}");
}

#[test]
fn two_strategies_take_a_step_each_and_then_one_goes_on() {
    let steps = |flags: &[&str]| {
        let states = on_text("trace", "miniml", SQUARE, &[flags, &["--format=json"]].concat()).json_lines();
        states[..states.len() - 1]
            .iter()
            .map(|state| json!([state["step"], state["beside"]["step"]]))
            .collect::<Value>()
    };
    assert_eq!(steps(&["--beside=name"]), json!([[0, 0], [1, 1], [2, 2], [3, 3], [3, 4]]));
    assert_eq!(steps(&["--strategy=name", "--beside=value"]), json!([[0, 0], [1, 1], [2, 2], [3, 3], [4, 3]]));
}

#[test]
fn minml_runs_by_substitution_with_its_own_check() {
    let flags = ["--machine=substitution"];
    assert_eq!(on_text("run", "minml", "-(1, 3)", &flags).out, "-2\n");
    assert_eq!(on_text("check", "minml", "fun int f (int x) {x}", &flags).out, "int -> int\n");
    assert_eq!(on_text("run", "minml", "(fun int f (int f) {if true then 1 else f})(5)", &flags).out, "1\n");
    on_text("trace", "minml", FACTORIAL, &flags).says(0, "E-APPVV");
    shows("minml", FACTORIAL, ":machine substitution<Enter>r", "The rules of Mini-ML");
}

#[test]
fn a_variable_and_the_value_that_replaced_it_are_marked_together() {
    insta::assert_snapshot!(mapsto(&["show", "--example=minml/delayed-substitution", "--step=9", "--size=80x24"]).out);
    shows("minml", "(fun int f (int x) {+(x, *(1, x))})(1)", ":beside substitution<Enter>lll", "‹1› + «1 * 1»");
    shows("minml", "(fun int f (int x) {+(x, *(1, x))})(1)", ":beside substitution<Enter>lllll", "1 + «1 * ‹1›»");
    shows("l3", "(+ ((lambda (x) x) 2) 2)", ":beside environment<Enter>ll", "(+ ‹2› 2)");
}

#[test]
fn a_pair_steps_back_seeks_and_searches() {
    shows("miniml", SQUARE, ":beside name<Enter>Gh", "step 3 of 4");
    shows("miniml", SQUARE, ":beside name<Enter>G\\E-APPN<Enter>", "step 0 of 4");
    shows("miniml", SQUARE, ":beside name<Enter>ll/3 * 3<Enter>", "step 3 of 4");
    shows("minml", FACTORIAL, ":beside substitution<Enter>/Mul<Enter>", "Substitution · step 11 · E-OPVAL");
    shows("minml", FACTORIAL, ":beside substitution<Enter>/1 * 1<Enter>", "Substitution · step 11 · E-OPVAL");
    shows("minml", FACTORIAL, ":beside substitution<Enter>:beside off<Enter>", "Evaluation context");
}

#[test]
fn the_last_screen_says_why_they_differ() {
    let harmonic = std::fs::read_to_string(homework("harmonic.minml")).unwrap();
    shows("minml", &harmonic, ":beside substitution<Enter>G", "Substitution has none, so it is stuck there.");
    shows("miniml", SQUARE, ":beside name<Enter>G", "By name takes 1 step more: it evaluates an argument again");
    shows(
        "miniml",
        "(fn x => 1) (1 / 0)",
        ":beside name<Enter>G",
        "By value fails in an argument that by name never needs.",
    );
    mapsto(&["show", "--example=l3/unused", "--beside=value", "--step=end", "--max-steps=500"])
        .says(0, "By value: no end after 500 steps");
}

#[test]
fn a_handout_has_two_columns() {
    insta::assert_snapshot!(on_text("trace", "miniml", SQUARE, &["--beside=name"]).out);
    on_text("trace", "miniml", SQUARE, &["--beside=name", "--format=markdown"])
        .says(0, "| Step | By value | By name |");
}

#[test]
fn a_pair_that_makes_no_sense_is_refused_with_those_that_do() {
    on_text("run", "small", "output 1", &["--beside=substitution"])
        .says(2, "`--strategy value --beside name` in Mini-ML");
    on_text("run", "miniml", "1", &["--beside=value"]).says(2, "`--strategy value --beside name`");
    on_text("run", "minml", "1", &["--beside=name"]).says(2, "--beside substitution");
    on_text("run", "l3", "1", &["--strategy=name", "--beside=environment"]).says(2, "cannot run beside");
    on_text("run", "l3", "(letrec () 1)", &["--beside=substitution"]).says(2, "substitution cannot run `letrec`");
}

#[test]
fn two_results_are_compared_as_trees() {
    let ending = |text| on_text("run", "miniml", text, &["--beside=name"]).err;
    assert!(ending("(fn y => fn x => y) (1 + 1)").contains("The results differ"));
    // The two values read alike for thousands of characters, and differ in their last part.
    let name = "x".repeat(3000);
    assert!(ending(&format!("(fn y => fn {name} => ({name}, y)) (1 + 1)")).contains("The results differ"));
}

#[test]
fn two_values_that_differ_are_said_to() {
    let redefined = "(define f (lambda (x) (lambda () x))) (define a 1) (define g (f a)) (define a 2) (g)";
    let trace = on_text("trace", "l3", redefined, &["--beside=name"]).out;
    assert!(trace.contains("They end differently: By value: 1, in 9 steps. By name: 2, in 9 steps."), "{trace}");
    let run = on_text("run", "l3", redefined, &["--beside=name"]);
    assert_eq!(run.out, "1\n");
    assert!(run.err.contains("By name: 2") && run.err.contains("The results differ"), "{}", run.err);
}

fn screen_of(example: &str, flags: &[&str], size: &str, keys: &str) -> String {
    without_underlines(&mapsto(&[&["show", "--example", example, "--size", size, "--keys", keys], flags].concat()).out)
}

#[test]
fn each_column_of_the_trace_list_is_the_trace_of_one_run() {
    let pairs = [
        ("miniml/factorial", "--strategy=value", "--beside=name", ["--strategy=value", "--strategy=name"]),
        ("miniml/factorial", "--strategy=name", "--beside=value", ["--strategy=name", "--strategy=value"]),
        ("l3/normal-order", "--strategy=value", "--beside=name", ["--strategy=value", "--strategy=name"]),
        ("minml/factorial", "--machine=substitution", "--beside=environment", ["--no-fold", "--machine=substitution"]),
        ("l3/square", "--machine=environment", "--beside=substitution", ["--machine=environment", "--strategy=value"]),
    ];
    for (example, main, beside, ways) in pairs {
        let screen = screen_of(example, &[main, beside, "--no-fold"], "400x80", "t").replace(['«', '»'], "");
        for (column, way) in ways.into_iter().enumerate() {
            let cells = screen.lines().skip(4).filter_map(|row| row.split(['│', '┆']).nth(column + 1));
            let cells = cells.map(|cell| cell.trim_start_matches(|c: char| c.is_ascii_digit() || " ▸".contains(c)));
            let listed: Vec<_> = cells
                .filter_map(|cell| cell.trim_end().split_once(' '))
                .filter(|(label, _)| *label != "waits")
                .map(|(label, code)| (label.to_owned(), code.trim().to_owned()))
                .collect();
            let alone = trace(example, &[way]);
            let state = |state: &Value| {
                let rule = state["next_rule"].as_str().unwrap_or("Done");
                Some((rule.to_owned(), without_underlines(state["code"].as_str()?)))
            };
            assert_eq!(listed, alone.iter().filter_map(state).collect::<Vec<_>>(), "{way}\n{screen}");
        }
    }
}

#[test]
fn the_trace_list_and_the_trees_name_their_runs() {
    let screens = [("miniml/factorial", "name", "Gt"), ("miniml/factorial", "name", "Ghhhd")];
    let others = [("minml/factorial", "substitution", "9lt"), ("miniml/factorial", "name", "ssGt")];
    let screen = |(example, other, keys)| screen_of(example, &["--beside", other], "80x24", keys);
    insta::assert_snapshot!(screens.into_iter().chain(others).map(screen).collect::<Vec<_>>().join("\n"));
    let typing = screen(("miniml/factorial", "name", "GhhhT"));
    assert!(typing.contains("By value · step 19 · has ended") && !typing.contains('«'), "{typing}");
}
