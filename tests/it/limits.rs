//! Tests that runaway programs end with a message, and that large programs within the limits work.
//! The slow tests here run in `.ci/run`, or by `cargo test --test it limits -- --include-ignored`.

use crate::{CommandOutput, on_text};

/// Runs a command on a text. On Linux, its address space is capped at 1 GiB.
fn with_memory_cap(command: &str, language: &str, text: &str, flags: &[&str]) -> CommandOutput {
    if !cfg!(target_os = "linux") {
        return on_text(command, language, text, flags);
    }
    let shell = ["-c", "ulimit -v 1048576 && exec \"$0\" \"$@\"", crate::BINARY, command, "-", "--lang", language];
    crate::run_to_end(assert_cmd::Command::new("sh").args(shell).args(flags).write_stdin(text))
}

/// A language, the text before the nesting, what opens a level, the innermost part, and what closes a level.
type NestedProgram<'a> = (&'a str, &'a str, &'a str, &'a str, &'a str);

/// Reads `nests.json`. The web page's tests read that file too, and `runaways.json`.
fn nested_programs() -> Vec<NestedProgram<'static>> {
    serde_json::from_str(include_str!("../limits/nests.json")).unwrap()
}

fn nested_text(&(_, lead, open, middle, close): &NestedProgram, levels: usize) -> String {
    format!("{lead}{}{middle}{}", open.repeat(levels), close.repeat(levels))
}

#[test]
fn five_hundred_levels_work_and_a_slip_inside_them_is_found() {
    for nest in &nested_programs() {
        let levels = if nest.2.matches("if").count() == 2 { 450 } else { 500 };
        for (command, flags) in [("run", &[][..]), ("check", &[]), ("show", &["--step=300", "--keys=T"])] {
            let output = with_memory_cap(command, nest.0, &nested_text(nest, levels), flags);
            assert_eq!(output.code, 0, "{command} {nest:?}: {}", output.err);
        }
        // Where `()` can be quoted it is not a syntax error, so another error is planted.
        let slip = if ["l3", "l4"].contains(&nest.0) { "')" } else { "()" };
        with_memory_cap("run", nest.0, &nested_text(&(nest.0, nest.1, nest.2, slip, nest.4), levels), &[])
            .says(2, "expected");
    }
}

#[test]
#[ignore = "slow"]
fn deeper_nesting_is_refused() {
    for nest in &nested_programs() {
        for levels in [1002, (1_000_000 / (nest.2.len() + nest.4.len())).min(100_000)] {
            with_memory_cap("run", nest.0, &nested_text(nest, levels), &[]).says(2, "1,000 levels");
        }
    }
    with_memory_cap("run", "miniml", &format!("{}{} 1", "(*".repeat(200_000), "*)".repeat(200_000)), &[]).says(0, "1");
}

#[test]
#[ignore = "slow"]
fn twenty_thousand_statements_are_not_nesting() {
    let each = |line: &dyn Fn(usize, usize) -> String| (1..=20_000).map(|n| line(n, n - 1)).collect::<String>();
    let programs = [
        ("miniml", format!("let val x0 = 0\n{}in x20000 end", each(&|n, m| format!("val x{n} = x{m} + 1\n")))),
        ("babel", format!("val x0 = 0\n{}x20000", each(&|n, m| format!("val x{n} = x{m} + 1\n")))),
        ("small", format!("begin var x0 = 0;\n{}output x20000 end", each(&|n, m| format!("var x{n} = x{m} + 1;\n")))),
        ("small", format!("begin var x = 0;\n{}output x end", each(&|_, _| "x := x + 1;\n".to_owned()))),
        ("l1", format!("(define x0 0)\n{}x20000", each(&|n, m| format!("(define x{n} (+ x{m} 1))\n")))),
        ("l3", format!("(define x0 0)\n{}x20000", each(&|n, m| format!("(define x{n} (+ x{m} 1))\n")))),
        ("l3", format!("((lambda (x)\n{}(* x 20000)) 1)", each(&|_, _| "(+ x 1)\n".to_owned()))),
        ("l4", format!("(let ((x 0))\n{}x)", each(&|_, _| "(set! x (+ x 1))\n".to_owned()))),
    ];
    for (language, text) in programs {
        with_memory_cap("run", language, &text, &[]).says(0, "20000");
        with_memory_cap("check", language, &text, &[]).says(0, "\n");
        with_memory_cap("show", language, &text, &["--step=30000"]).says(0, "step 30000");
    }
}

#[test]
#[ignore = "slow"]
fn runaway_programs_meet_a_limit_that_is_named() {
    let runaways: Vec<[String; 3]> = serde_json::from_str(include_str!("../limits/runaways.json")).unwrap();
    for [language, text, cause] in &runaways {
        with_memory_cap("run", language, text, &[]).says(4, cause);
        with_memory_cap("show", language, text, &["--step=end", "--keys=T"]).says(0, "+ · depth");
        with_memory_cap("trace", language, text, &["--max-steps=300"]).says(4, "Stopped after");
    }
}

#[test]
#[ignore = "slow"]
fn what_doubles_at_each_step_is_cut_short() {
    with_memory_cap(
        "run",
        "miniml",
        "(fun f(n) = fn g => if n = 0 then g else f (n - 1) (fn x => g (g x))) 60 (fn x => x)",
        &[],
    )
    .says(0, "…");
    let list = "val x = [1]; val n = 60\nwhile n > 0 do x = [x, x]; n = n - 1 end\n";
    with_memory_cap("run", "babel", &format!("{list}x"), &[]).says(0, "…");
    with_memory_cap("run", "babel", &format!("{list}x == x"), &[]).says(0, "true");
    let types = format!("let val f = fn x => fn k => k x x {} in f end", "val f = fn x => f (f x) ".repeat(40));
    with_memory_cap("check", "miniml", &types, &[]).says(4, "too large");
    with_memory_cap("show", "miniml", &types, &["--keys=T"]).says(0, "cut at the limit");
}

#[test]
fn a_list_of_a_hundred_thousand_builds_prints_and_drops() {
    let text = "(define up (lambda (n items) (if (= n 0) items (up (- n 1) (cons n items))))) (up 100000 '())";
    let whole = format!("({})\n", (1..=100_000).map(|n| n.to_string()).collect::<Vec<_>>().join(" "));
    for language in ["l3", "l4"] {
        assert_eq!(with_memory_cap("run", language, text, &[]).out, whole);
        with_memory_cap("show", language, text, &["--step=end"]).says(0, "(1 2 3 4 5 ");
    }
    assert_eq!(with_memory_cap("run", "l3", &format!("'{whole}"), &[]).out, whole);
    assert_eq!(with_memory_cap("run", "l3", &whole.replace('(', "(list "), &[]).out, whole);
}

#[test]
#[ignore = "slow"]
fn two_runaways_side_by_side_keep_within_the_memory_of_one() {
    let text = "(define f (lambda (x) (+ 1 (f (cons x x))))) (f 0)";
    with_memory_cap("run", "l3", text, &["--beside=name"]).says(4, "Stopped after");
    with_memory_cap("show", "l3", text, &["--beside=environment", "--view=diagram", "--step=end"]).says(0, "omitted");
}

#[test]
#[ignore = "slow"]
fn a_source_may_have_one_mebibyte() {
    with_memory_cap("run", "babel", &"1;".repeat(1 << 19), &[]).says(0, "[1, 1, ");
    with_memory_cap("run", "babel", &("1;".repeat(1 << 19) + "1"), &[]).says(2, "1 MiB");
    with_memory_cap("run", "minml", &"9".repeat(400_000), &[]).says(2, "1,000,000 bits");
    #[cfg(unix)]
    crate::run_to_end(assert_cmd::Command::new("sh").args(["-c", "yes 1 | \"$0\" run -", crate::BINARY]))
        .says(2, "1 MiB");
}

#[test]
#[ignore = "slow"]
fn a_run_is_charged_for_its_own_memory_alone() {
    let hoarder = "val x = 2\nfor i in [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1] do x = x * x end\n\
                   while true do x = x + 1; yield x end";
    let [modest, hoarder] =
        [("minml", "(fun int f (int n) {if =(n, 0) then 0 else +(1, f(-(n, 1)))})(50000)"), ("babel", hoarder)]
            .map(|(language, text)| mapsto::Program::load(language, text).unwrap());
    let alone = [modest.run(), hoarder.run()];
    assert_eq!(alone[0].result.as_deref(), Some("50000"));
    assert!(alone[1].reason.as_ref().unwrap().contains("memory"));

    let mut interrupted = modest.stepper();
    interrupted.seek(alone[0].steps / 2);

    // Only what a run allocates is counted, so the ballast is a live run that has gone past the limit on memory.
    let mut ballast = hoarder.stepper();
    assert_eq!(ballast.seek(u64::MAX), alone[1].steps);
    assert_eq!([modest.run(), hoarder.run()], alone);
    assert_eq!(interrupted.seek(u64::MAX), alone[0].steps, "a run was charged for what another took between its steps");
    drop(ballast);
}
