//! `mapsto grade`.

use serde_json::{Value, json};

use crate::{Ran, with_input};

fn grade(language: &str, program: &str, answers: &[u8], flags: &[&str]) -> Ran {
    with_input(&[&["grade", "--lang", language, "-e", program, "-"], flags].concat(), answers)
}

/// The exit code, the verdict and the line.
fn marks(language: &str, program: &str, answers: &str) -> Value {
    let ran = grade(language, program, answers.as_bytes(), &["--format=json"]);
    json!([ran.code, ran.json()["verdict"], ran.json()["line"]])
}

#[test]
fn right_answers_may_be_written_in_many_ways() {
    let program = "(fn x => fn y => x + y) (1 + 2) 4";
    let answers = [
        "E-OPVAL\ne-appfn\n\nE-APPFN\nE-OPVAL",
        "(fn x => fn y => x + y) (1 + 2) 4\n-> (fn a=>fn b=>(a+b)) 3 4\n⟶ ((fn z => 3 + z) 4)\n↦ 3+4\n--> 7\n",
        "1. E-OPVAL\n2) E-APPFN: (fn y => 3 + y) 4\n3. => 3 + 4\n4. E-OPVAL: 7",
    ];
    answers
        .iter()
        .for_each(|answers| assert_eq!(marks("miniml", program, answers), json!([0, "right", null]), "{answers}"));
    assert_eq!(marks("minml", "+(true,\n  1) -- stuck", "+(true, 1)\nTrue\nNum"), json!([0, "right", null]));
    assert_eq!(
        marks("minml", "(fun int f (int x) {x})(1)", "(fun int f (int x) {x})(1)\nClosure\nNum\nCall\nVar\nReturn"),
        json!([0, "right", null])
    );
    assert_eq!(marks("small", "output 1", "P\nC2\nR\nE1\nderef\nrv?\nOutput\nStop"), json!([0, "right", null]));
}

#[test]
fn each_kind_of_mistake_is_told_apart() {
    let program = "(1 + 2) * (3 + 4)";
    let mistakes = [
        ("3 * (3 + 4)\n\n3 * 8", "wrong-step", 3),
        ("(1 + 2) * 7", "wrong-step", 1),
        ("E-LETV: 3 * (3 + 4)", "wrong-step", 1),
        ("3 * 7", "skipped-steps", 1),
        ("3 * (3 + 4)\n3 * 7", "stopped-early", 3),
        ("3 * (3 + 4)\n3 * 7\n21\n21", "past-the-end", 4),
        ("3 * (3 +", "unreadable", 1),
        ("E-OPVALL", "unreadable", 1),
    ];
    mistakes.iter().for_each(|(answers, verdict, line)| {
        assert_eq!(marks("miniml", program, answers), json!([1, verdict, line]), "{answers}")
    });
    assert_eq!(marks("minml", "+(1, 2)", "Num\nAdd"), json!([1, "skipped-steps", 2]));
}

#[test]
fn the_report_says_what_was_expected_and_why() {
    insta::assert_snapshot!(
        grade("minml", "+(/(1, 0), 2)", b"Num\nNum\nDiv-Zero\nNum\nProp-Left", &[]).to_string().replace('\u{332}', "")
    );
}

#[test]
fn answer_files_may_be_saved_in_any_way() {
    for bytes in crate::files::variants("E-LETV: (fn größe => größe * 2) 3\n-> 3 * 2\nE-OPVAL\n") {
        grade("miniml", "let f = fn x => x * 2 in f 3 end", &bytes, &[]).says(0, "Correct");
    }
}

#[test]
fn a_first_line_that_is_both_the_program_and_its_first_step_may_be_either() {
    let omega = "(fn x => x x) (fn x => x x)";
    for lines in [2, 3] {
        let answers = format!("{omega}\n").repeat(lines);
        grade("miniml", omega, answers.as_bytes(), &["--max-steps=2"]).says(0, "Correct");
    }
}
