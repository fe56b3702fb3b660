//! Tests the commands for a whole class: `exercise`, `worksheet`, and `grade` on folders.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::sample::sample;
use crate::{BINARY, CommandOutput, example_names, mapsto, run_to_end, with_input};

const PROGRAM: &str = "(1 + 2) * (3 + 4)";
const RIGHT: &[u8] = b"3 * (3 + 4)\n3 * 7\n21\n";

fn grade_in_a_folder(files: &[(&str, &[u8])], arguments: &[&str]) -> CommandOutput {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    run_to_end(assert_cmd::Command::new(BINARY).arg("grade").args(arguments).current_dir(&folder))
}

fn rows(output: &CommandOutput) -> Vec<Value> {
    let row = |it: &Value| {
        let file =
            Path::new(it["file"].as_str().unwrap()).iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>();
        json!([file.join("/"), it["score"], it["out_of"], it["verdict"]])
    };
    output.json_lines().iter().map(row).collect()
}

const CLASS: [(&str, &[u8]); 9] = [
    ("hw.mml", PROGRAM.as_bytes()),
    ("in/ada.txt", RIGHT),
    ("in/Brian.txt", b"3 * (3 + 4)\n3 * 8\n24"),
    ("in/carl.txt", b"3 * (3 + 4)\n21"),
    ("in/dora.txt", b""),
    ("in/emmy.docx", b"PK\x03\x04"),
    ("in/fay/answer.txt", RIGHT),
    ("in/.DS_Store", b"\0\0"),
    ("in/.git/config", b"[core]"),
];

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let output = grade_in_a_folder(&CLASS, &["hw.mml", "in", "absent.txt", "--format=json"]);
    let expected = [
        json!(["in/ada.txt", 3, 3, "right"]),
        json!(["in/Brian.txt", 2, 3, "wrong-step"]),
        json!(["in/carl.txt", 1, 3, "skipped-steps"]),
        json!(["in/dora.txt", 0, 3, "stopped-early"]),
        json!(["in/emmy.docx", 0, 3, "unreadable"]),
        json!(["in/fay/answer.txt", 3, 3, "right"]),
        json!(["absent.txt", 0, 3, "unreadable"]),
    ];
    assert_eq!((output.code, rows(&output)), (1, expected.to_vec()));
    grade_in_a_folder(&CLASS, &["-e", PROGRAM, "--lang=miniml", "in/ada.txt", "in/fay"]).says(0, "2 of 2 right");
    grade_in_a_folder(&CLASS, &["hw.mml", "in/emmy.docx"]).says(2, "a Word file");
    grade_in_a_folder(&[CLASS[0], CLASS[7]], &["hw.mml", "in"]).says(2, "nothing to mark");
}

#[cfg(unix)]
#[test]
fn the_table_ends_with_the_steps_that_most_got_wrong() {
    insta::assert_snapshot!(grade_in_a_folder(&CLASS, &["hw.mml", "in"]).to_string());
}

#[test]
fn programs_and_answers_pair_by_name() {
    let files: [(&str, &[u8]); 13] = [
        ("set/ada.l.mml", PROGRAM.as_bytes()),
        ("set/brian.minml", b"+(1, 2)"),
        ("set/carl.mml", b"1 +"),
        ("set/dora.mml", b"1 + 1"),
        ("set/zo\u{eb}.mml", b"2 + 2"),
        ("set/fay.mml", b"2 + 3"),
        ("set/class.txt", b"ada"),
        ("in/ada.l.txt", RIGHT),
        ("in/Brian.minml.txt", b"Num\nNum\nAdd"),
        ("in/carl.txt", b"1"),
        ("in/dora-late.txt", b"2"),
        ("in/zoe\u{308}.md", b"4"),
        ("in/fay/homework.txt", b"5"),
    ];
    let output = grade_in_a_folder(&files, &["set", "in", "--format=json"]);
    let expected = [
        json!(["in/ada.l.txt", 3, 3, "right"]),
        json!(["in/Brian.minml.txt", 3, 3, "right"]),
        json!(["in/carl.txt", 0, null, "unpaired"]),
        json!(["set/dora.mml", 0, 1, "missing"]),
        json!(["in/fay/homework.txt", 1, 1, "right"]),
        json!(["in/zoe\u{308}.md", 1, 1, "right"]),
        json!(["in/dora-late.txt", 0, null, "unpaired"]),
    ];
    assert_eq!(rows(&output), expected);
    output.says(1, "If it answers dora, give it that name.");
    output.says(1, "carl.mml cannot be run: line 1");
}

#[test]
fn the_csv_opens_in_a_spreadsheet_and_has_no_formula() {
    let files: [(&str, &[u8]); 3] =
        [("=1+1.txt", RIGHT), ("@zoë, jr.txt", b"-(1, 2)\n"), ("b.txt", b"Num\nNum\nNum\n")];
    let output =
        grade_in_a_folder(&files, &["-e", "+(-(1, 2), 3)", "--format=csv", "=1+1.txt", "@zoë, jr.txt", "b.txt"]);
    let text = output.out.strip_prefix('\u{feff}').unwrap();
    assert!(
        text.starts_with("file,score,out_of,verdict,line,reason\r\n'=1+1.txt,") && text.ends_with("\r\n"),
        "{text}"
    );
    let records: Vec<_> = csv::Reader::from_reader(text.as_bytes()).records().map(Result::unwrap).collect();
    assert_eq!(
        (&records[1][0], records[2].iter().take(5).collect()),
        ("'@zoë, jr.txt", vec!["b.txt", "3", "5", "skipped-steps", "3"])
    );
    assert!(records.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t', '\r'])), "{text}");
    mapsto(&["run", "-e", "1", "--format=csv"]).says(2, "only `mapsto grade`");
}

#[cfg(unix)]
#[test]
fn the_csv_has_no_formula_where_a_spreadsheet_splits_at_semicolons() {
    let files: [(&str, &[u8]); 3] = [("in/x;=2+2;.txt", RIGHT), ("in/y; \"@a;+b.txt", RIGHT), ("in/z.txt", b"3 ;=1")];
    let output = grade_in_a_folder(&files, &["-e", PROGRAM, "--lang=miniml", "--format=csv", "in"]);
    assert!(output.out.contains("in/x;'=2+2;.txt,3,3,right"), "{output}");
    let mut cells = output.out.split([';', '\n']).map(|cell| cell.trim_start_matches([' ', '"']));
    assert!(cells.all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{output}");
}

#[test]
fn every_examples_worksheet_is_right_once_it_is_filled_in() {
    for (name, grain) in sample(&example_names()).zip(["rule", "statement", "call"].into_iter().cycle()) {
        let options = ["--example", name, "--grain", grain, "--max-steps=120"];
        let command = |words: &[&str], input: &str| with_input(&[words, &options].concat(), input.as_bytes());
        let states = command(&["trace", "--format=json"], "").json_lines();
        let mut rules: Vec<_> = states.iter().filter_map(|state| state["next_rule"].as_str()).collect();
        for format in ["--format=text", "--format=markdown"] {
            let CommandOutput { code, out: sheet, err } = command(&["worksheet", format], "");
            if code == 2 {
                assert!(err.contains("no blanks") && rules.len() <= usize::from(grain != "rule"), "{name}: {err}");
                continue;
            }
            let is_a_blank = |line: &str| line.strip_suffix('.').is_some_and(|number| number.parse::<u32>().is_ok());
            let blanks = sheet.lines().filter(|line| is_a_blank(line)).count();
            // The first state is a stop of the trace even where it is only bookkeeping.
            assert!(blanks == rules.len() || (blanks + 1 == rules.len() && grain != "rule"), "{name}");
            rules.drain(..rules.len() - blanks);
            let mut answers = rules.iter();
            let fill =
                |line: &str| format!("{line} {}\n", if is_a_blank(line) { answers.next().unwrap() } else { &"" });
            let marks = command(&["grade", "-", "--format=json"], &sheet.lines().map(fill).collect::<String>()).json();
            assert_eq!((&marks["correct"], &marks["score"]), (&json!(true), &json!(blanks)), "{name} {format} {marks}");
            assert_eq!(command(&["grade", "-", "--format=json"], &sheet).json()["score"], 0, "{name}");
        }
    }
}

#[test]
fn a_worksheet_says_how_the_program_is_to_be_run() {
    insta::assert_snapshot!(mapsto(&["worksheet", "-e", "output read", "--input=4", "--grain=statement"]).to_string());
    mapsto(&["worksheet", "--example=miniml/let", "--strategy=name"]).says(0, "call by name");
    mapsto(&["worksheet", "--example=miniml/omega", "--max-steps=3"]).says(0, "first 3");
    let endless = mapsto(&["worksheet", "--example=minml/loop"]);
    assert_eq!((endless.code, endless.out.as_str()), (4, ""));
}

#[test]
fn a_sheet_with_nothing_to_do_is_refused() {
    let by_call = ["--lang=miniml", "-e", "1 + 2 * 3", "--grain=call"];
    for output in [mapsto(&[&["worksheet"], &by_call[..]].concat()), mapsto(&[&["grade", "-"], &by_call[..]].concat())]
    {
        output.says(2, "no step at `--grain call`");
        assert_eq!(output.out, "");
    }
    mapsto(&["worksheet", "--lang=miniml", "-e", "fn x => x"]).says(2, "takes no step");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow"]
fn a_large_file_does_not_stop_the_class() {
    let staircase = |row: &str| (0..120).map(|depth| format!("{}{}\n", " ".repeat(depth), row.repeat(40))).collect();
    let large: [String; 6] = [
        "E-OPVAL ".repeat(30_000),
        "E-OPVAL ".repeat(100) + &"1 + ".repeat(20_000) + &" E-OPVAL".repeat(100),
        format!("({}1)", "1, ".repeat(10_000)),
        staircase("E-LET 1 "),
        "so the ".repeat(10_000),
        "| 1 | E-OPVAL |\n- a) Ada\n".repeat(1000),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (number, text) in large.iter().map(String::as_bytes).chain([RIGHT]).enumerate() {
        fs::write(folder.path().join(format!("{number}.txt")), text).unwrap();
    }
    let within_512_mib = ["-c", "ulimit -v 524288 && exec \"$0\" \"$@\"", BINARY];
    let arguments = ["grade", "--lang=miniml", "-e", PROGRAM, "--format=json", "."];
    let marks =
        rows(&run_to_end(assert_cmd::Command::new("sh").args(within_512_mib).args(arguments).current_dir(&folder)));
    assert_eq!(marks[0], json!(["./0.txt", 0, 3, "unreadable"]));
    assert_eq!(marks.iter().map(|row| row[1].clone()).collect::<Vec<_>>(), [0, 0, 0, 0, 0, 0, 3]);
}

#[test]
fn a_seed_gives_one_program_everywhere() {
    let made = |language: &str| format!("{}\n", mapsto(&["exercise", language, "--seed", "Zoë"]).out);
    insta::assert_snapshot!(crate::LANGUAGES.map(made).concat());
    assert_eq!(mapsto(&["exercise", "--lang=l1", "--seed", "Zoe\u{308}\r"]).out + "\n", made("l1"));
}

#[test]
fn an_exercise_runs_as_it_was_requested_with_no_flag() {
    for (language, flag, rule) in [("miniml", "--strategy=name", "E-APPN"), ("l3", "--machine=environment", "Return")] {
        let made =
            mapsto(&["exercise", language, "--seed=ada", "--steps=6..12", flag, "--rules", rule, "--format=json"])
                .json();
        let states =
            crate::on_text("trace", language, made["source"].as_str().unwrap(), &["--format=json"]).json_lines();
        assert!(states.iter().any(|state| state["rule"] == rule), "{made}");
        assert_eq!(states.last().unwrap()["steps"], made["steps"]);
    }
}

#[test]
fn an_impossible_request_is_refused_with_the_reason() {
    let refusals = [
        ("small --outcome=stuck", "SMALL is never stuck"),
        ("miniml --outcome=error", "has no error of its own"),
        ("minml --rules=Cal", "did you mean Call?"),
        ("minml --rules=T-App", "not a rule that takes a step"),
        ("minml --rules=Call --steps=1..2", "steps can be had"),
        ("minml --rules=Div-Zero --outcome=value", "has the outcome value and fires Div-Zero"),
        ("l3 --rules=Set --strategy=name", "fires Set"),
        ("l3 --machine=environment --strategy=name", "runs by value"),
        ("babel --steps=12..6", "the least comes first"),
        ("babel --steps=99999999", "at most 10,000 steps"),
    ];
    for (request, reason) in refusals {
        mapsto(&["exercise", "--seed=ada"].into_iter().chain(request.split(' ')).collect::<Vec<_>>()).says(2, reason);
    }
}
