//! Tests `--grain`, which joins steps into strides as long as a statement or a call, in the commands that list steps.

use crate::{CommandOutput, homework, mapsto, on_text, with_input, without_underlines};

const COUNTDOWN: &str = "program begin\n  var n = 3;\n  while n > 0 do\n    (output n;\n     n := n - 1)\nend\n";

fn stops(language: &str, text: &str, grain: &str) -> String {
    let mut states = on_text("trace", language, text, &["--format=json", "--grain", grain]).json_lines();
    states.pop();
    let stop =
        |state: &serde_json::Value| format!("{}:{}", state["step"], state["next_rule"].as_str().unwrap_or("end"));
    states.iter().map(stop).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_language_stops_where_its_grain_says() {
    let minml = "(fun int f (int x) {+(x, 1)})(2)";
    assert_eq!(stops("minml", minml, "statement"), "0:Closure 2:Call 5:Add 6:Return 7:end");
    assert_eq!(stops("minml", minml, "call"), "0:Closure 2:Call 6:Return 7:end");
    let miniml = "let f = fn x => x + 1 + 1 in 2 * f 3 end";
    assert_eq!(stops("miniml", miniml, "statement"), "0:E-LETV 1:E-APPFN 2:E-OPVAL 3:E-OPVAL 4:E-OPVAL 5:end");
    assert_eq!(stops("miniml", miniml, "call"), "0:E-LETV 1:E-APPFN 3:E-OPVAL 5:end");
    assert_eq!(stops("babel", "val x = 1\nx = 2\ny", "statement"), "0:Const 1:Bind 5:Rebind 7:Illformed 8:end");
    assert_eq!(stops("l1", "(define x 1) (+ x 1)", "statement"), "0:Num 1:Define 5:Apply 6:end");
    assert_eq!(stops("l1", "(define x 1) (+ x 1)", "call"), "0:Num 6:end");

    let small = "begin fun f(x); x; proc p(y); output f(y); p(1); p(2) end";
    let rules = |grain| {
        stops("small", small, grain)
            .split(' ')
            .map(|stop| stop.split_once(':').unwrap().1)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(rules("statement"), "P D4 D3 C3 C2 Enter C3 C2 Enter end");
    assert_eq!(rules("call"), "P Enter Enter E4 Output Enter Enter E4 Output end");
}

#[test]
fn a_short_programs_handout_is_one_page() {
    let handout = on_text("trace", "small", COUNTDOWN, &["--grain=statement"]).out;
    assert!(handout.lines().count() <= 55, "{handout}");
    insta::assert_snapshot!(handout);
    on_text("trace", "small", COUNTDOWN, &["--grain=statement", "--format=markdown"]).says(0, "| C1 | n becomes 2. |");
}

#[test]
fn a_stride_is_described_by_its_effects() {
    let description = |name, grain| without_underlines(&mapsto(&["trace", &homework(name), "--grain", grain]).out);
    let expected = [
        ("running-maximum.small", "statement", "larger returns next itself; best becomes 9."),
        (
            "running-maximum.small",
            "statement",
            "C1: Take 9 off the input; v, which is next, becomes 9; advance is done.",
        ),
        ("factorial-by-reference.small", "statement", "C2: Operate gives error: / cannot divide by zero."),
        ("statistics.b17", "statement", "If-True: above best mark is true, so run the then block."),
        ("harmonic.minml", "call", "Call: Call harm(2), so k is 2; the test is false, so take the else branch."),
    ];
    for (name, grain, sentence) in expected {
        assert!(description(name, grain).contains(sentence), "no {sentence:?} in\n{}", description(name, grain));
    }
    let shadowing = "begin var a = 1; proc p(v); begin var a = 2; v := 3 end; p(a) end";
    on_text("trace", "small", shadowing, &["--grain=statement"]).says(0, "A new a starts as 2, and hides the old one.");
    on_text("trace", "small", shadowing, &["--grain=statement"]).says(0, "v, which is the outer a, becomes 3");
    // Of many assignments to one name, only the last is reported.
    let counting = "val n = 0\nwhile n < 9 do n = n + 1 end";
    let description = "n starts as _0_; n < 9 is true, so run the body (9 times); n becomes _9_;";
    on_text("trace", "babel", counting, &["--grain=call", "--ascii"]).says(0, description);
}

#[test]
fn an_endless_trace_is_cut_after_as_many_strides_as_steps() {
    let output = on_text("trace", "small", "while true do output 1", &["--grain=statement", "--format=json"]);
    assert_eq!((output.code, output.out.lines().count()), (4, 10_002));
    output.says(4, "--max-steps");
    on_text("trace", "small", "while true do output 1", &["--grain=call", "--max-steps=5000"])
        .says(4, "only its first 1,000 steps");
}

#[test]
fn what_a_stride_changed_is_marked() {
    let path = homework("statistics.b17");
    let screen = mapsto(&["show", &path, "--view=lecture", "--grain=statement", "--step=36"]).out;
    assert!(screen.contains("+total = 70") && screen.contains(" best = 0") && !screen.contains("+best"), "{screen}");
}

fn grade(program: &str, grain: &str, answers: &str) -> CommandOutput {
    with_input(&["grade", "-e", program, "-", "--grain", grain], answers.as_bytes())
}

#[test]
fn a_stride_is_answered_by_the_rule_at_its_stop() {
    let turn = "C5\nC2\nC1\n";
    grade(COUNTDOWN, "statement", &format!("D2\n{}C5", turn.repeat(3))).says(0, "11 right steps");
    grade(COUNTDOWN, "statement", &format!("P\nD2\n{}C5", turn.repeat(3))).says(0, "11 right steps");
    grade(COUNTDOWN, "statement", "D2\nC5\nC1").says(1, "one step is skipped");
    grade(COUNTDOWN, "statement", &format!("D2\n{turn}")).says(1, "stop early");
    grade(COUNTDOWN, "rule", "D2").says(1, "Wrong at line 1");
}

#[test]
fn a_stride_is_answered_by_the_term_after_its_first_step_or_at_the_next_stop() {
    let program = "let f = fn x => x + 1 + 1 in 2 * f 3 end";
    grade(program, "call", "2 * (3 + 1 + 1)\n2 * 5").says(0, "2 right steps");
    grade(program, "call", "2 * (4 + 1)\n10").says(0, "2 right steps");
    grade(program, "call", "2 * (3 + 2)").says(1, "Wrong step");
}

#[test]
fn a_call_that_completes_a_tuple_gives_the_whole_tuple() {
    let trace = |text| crate::on_text("trace", "miniml", text, &["--grain=call"]);
    trace("let fun f x = (x, x + 1) in f 5 end").says(0, "the call gives (5, 6).");
    trace("let fun f x = x + 1 in (0, f 5) end").says(0, "the call gives 6.");
}

#[test]
fn an_assignment_says_which_variable_of_its_name_changes() {
    let bump = "(define x 1) (define bump (lambda () (set! x (+ x 1)))) (define g (lambda (x) (bump) x)) (g 50)";
    assert_strides_say(&[
        ("l4", bump, "the global x becomes 2"),
        ("l4", "((lambda (x) (let ((x 2)) (set! x 3)) (set! x 4)) 0)", "the inner x becomes 3"),
        (
            "small",
            "begin var x = 1; proc q(z); output z; begin var x = 2; q(1); x := 3 end; x := 4 end",
            "the inner x becomes 3; x becomes 4",
        ),
        ("l4", "(let ((x 1)) (let ((f (lambda () (set! x 2)))) ((lambda (x) (f)) 5)))", "the captured x becomes 2"),
        ("l4", "(define x 1) (define f (lambda () (set! x 2))) (f)", "; x becomes 2"),
        ("small", "begin var x = 1; proc p(y); y := 5; begin var x = 2; p(x) end end", "y, which is a caller's x,"),
        ("small", "begin var x = 1; proc p(x); x := 5; p(x) end", "x, which is the outer x, becomes 5"),
        ("small", "begin var x = 1;\nproc b(d); x := 2; proc g(x); b(0); g(50) end", "The x of line 1 becomes 2"),
    ]);
}

#[test]
fn a_stride_says_so_when_it_leaves_something_out() {
    assert_strides_say(&[
        (
            "small",
            "begin var t = 0; proc a(z); z := 1; proc b(z); z := 1; proc c(z); output z; c(read) end",
            "and 2 more changes",
        ),
        ("babel", "val a = 1; val b = 2; val c = 3; val d = 4; if true then 1 else 2 end", "and 2 more changes"),
        ("l4", "(define a 1) (define b 2) (define c 3) (define d 4) (if #t 1 2)", "define d as 4; and more."),
    ]);
}

#[test]
fn a_name_that_hides_another_is_not_described_as_an_assignment() {
    let inner_let = "(define f (lambda (b) (let ((b (+ b 10))) b) b)) (f 100)";
    let strides = [
        ("l4", inner_let, "so b is 100; a new b starts as 110, and hides the old one"),
        ("l3", inner_let, "so b stands for 100; a new b stands for 110, and hides the old one"),
        ("l4", "(define b 1) (letrec ((b 2)) b)", "a new b starts as 2, and hides the old one"),
        ("l4", "(let ((a 1)) (let ((a 2) (c 3)) a))", "a new a starts as 2 and c starts as 3, which hides the old a"),
        ("l4", "(+ (let ((b 1)) b) (let ((b 2)) b))", "b starts as 1; b starts as 2."),
        ("l3", "(define b 1) (define b 2) b", "define b as 2, which hides the older b"),
        ("l1", "(define b 1) (define b 2) b", "define b as 2, which hides the older b"),
        (
            "miniml",
            "let b = 1 in let b = 2 in b end end",
            "b stands for 1; a new b stands for 2, and hides the old one",
        ),
        ("miniml", "let val b = 1 val b = 2 in b end", "b stands for 1; a new b stands for 2, and hides the old one"),
        ("miniml", "(fn b => let b = b + 10 in b end) 100", "A new b stands for 110, and hides the old one"),
        ("miniml", "let b = let b = 1 in b end in b end", "b stands for 1 (2 times)."),
        ("babel", "val b = 1; val b = 2", "a new b starts as 2, and hides the old one"),
        ("babel", "val b = 1; for b in [2] do b end", "run the body with a new b as 2, which hides the old one"),
        ("babel", "for b in [1, 2] do b end", "Run the body with b as 1; yield 1"),
        ("small", "begin const b = 1; const b = 2; output b end", "a new b is a name for 2, and hides the old one"),
        ("small", "begin var b = 1; proc b(x); output x; output 1 end", "a new procedure b, which hides the old b"),
    ];
    assert_strides_say(&strides);
}

/// Checks that the trace of each program, by call, has its description.
#[track_caller]
fn assert_strides_say(strides: &[(&str, &str, &str)]) {
    for (language, text, description) in strides {
        let trace = without_underlines(&on_text("trace", language, text, &["--grain=call", "--input=7"]).out);
        let trace = trace.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(trace.contains(description), "no {description:?} in\n{trace}");
    }
}
