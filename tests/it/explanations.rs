//! Tests that the screen's explanations are true: sentences, rule schemas, labels, and the answers to "why".

use crate::on_text;

/// Returns the screen after some keys, wide enough to cut nothing, and without underlines.
pub fn screen(language: &str, text: &str, keys: &str) -> String {
    on_text("show", language, text, &["--size=200x50", "--keys", keys]).out.replace('\u{332}', "")
}

/// Asserts that the screen contains `words` after `keys` have been pressed.
#[track_caller]
pub fn shows(language: &str, text: &str, keys: &str, words: &str) {
    let screen = screen(language, text, keys);
    assert!(screen.contains(words), "after {keys}, no {words:?} in\n{screen}");
}

#[test]
fn only_an_error_about_the_same_fault_predicts_it() {
    let claims = [
        ("minml", "if false then +(1, true) else 2(3)", "predicted it at 1:31: T-App needs a function"),
        ("minml", "if true then +(1, y) else z", "predicted it at 1:19: T-Var needs `y`"),
        ("minml", "if false then y else +(1, z)", "predicted it at 1:27: T-Var needs `z`"),
        ("minml", "+(if true then 1 else true, false)", "predicted it at 1:29"),
        ("minml", "(fun int f (int x) {+(x, 1)})(true)", "predicted it at 1:31: T-App needs the argument"),
        ("minml", "if false then y else (fun int f (int x) {+(x, 1)})(<(1, 2))", "predicted it at 1:52"),
        ("miniml", "1 / 0 + true", "also ill-typed at 1:9"),
        ("miniml", "1 / 0 + y", "also ill-typed at 1:9"),
        ("miniml", "if false then 1 + true else 2 3", "predicted it at 1:29: T-APP needs a function"),
        ("miniml", "if false then y else ~z", "predicted it at 1:23: T-VAR needs `z`"),
        ("miniml", "let b = true in (fn x => x + 1) b end", "predicted it at 1:33"),
        ("miniml", "if false then 1 + true else (fn x => x + 1) false", "predicted it at 1:45"),
        ("miniml", "(1 : bool) + true", "predicted it at 1:14"),
        ("miniml", "let b = true in if false then y else (fn x => x + 1) b end", "also ill-typed at 1:31"),
    ];
    for (language, text, claim) in claims {
        let output = on_text("run", language, text, &[]);
        output.says(3, claim);
        assert_eq!(output.err.contains("predicted"), claim.contains("predicted"), "{output}");
    }
}

#[test]
fn the_typing_of_a_state_agrees_with_the_header_or_says_why_not() {
    let annotated = "(fn x : bool => x) 1";
    shows("miniml", annotated, "T", "✗ no rule");
    shows("miniml", annotated, "Tl", "its annotations were erased for running");
    shows("miniml", "if true then 1 else false", "Tl", "its steps have left the fault behind");
    shows("minml", "if true then 1 else false", "Tll", "its steps have left the fault behind");
    assert!(!screen("miniml", "(fn x : int => x) 1", "Tl").contains("ill-typed"));
}

#[test]
fn an_open_block_keeps_its_begin_and_end() {
    let blocks = [
        ("val x = 1; begin val x = 2 end; x", "2", "begin val x = «2» end\nyield x"),
        ("val x = 1; begin val x = 2 end; x", "6", "«begin /* its own x */ end»\nyield x"),
        ("val x = 1; if true then val x = 2; x end; x", "10", "begin /* its own x */\n  yield «x»\nend\nyield x"),
        ("val x = 1; for x in [2] do x end; x", "7", "begin /* its own x */ yield «x» end\nfor x in [] do"),
        ("val i = 0; while i < 1 do i = 1 end", "2", "while «i < 1» do"),
        ("val i = 0; while i < 1 do i = 1 end", "4", "while i < 1 /* now freeze(0 < «1») */ do"),
    ];
    for (text, step, code) in blocks {
        let state = crate::without_underlines(&on_text("trace", "babel", text, &["--from", step, "--to", step]).out);
        let state: Vec<_> = state.lines().map(|line| line.get(4..).unwrap_or(line)).collect();
        assert!(state.join("\n").starts_with(code), "{state:#?}");
    }
}

#[test]
fn the_schema_is_the_one_that_the_step_instantiates() {
    let routines = |rec: &str| format!("begin {rec} proc p(x); output x; {rec} fun f(x); x; p(1); output f(2) end");
    let plain = routines("");
    let recursive = routines("rec");
    let steps = [
        ("small", "output true", "/E2<Enter>", "E⟦true⟧ r k = k true"),
        ("small", "output false", "/E2<Enter>", "E⟦false⟧ r k = k false"),
        ("small", "output 1 - 1", "/Operate<Enter>", "O⟦O⟧ (e₁, e₂) k = k e, or err"),
        ("small", "output not true", "/Operate<Enter>", "(λb. k (¬b)) b = k (¬b)"),
        ("small", "if true then output 1", "l", "C⟦if E then C₁⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C₁⟧ r c, c)"),
        (
            "small",
            "begin var x = 0; x := 1 end",
            "/Operand<Enter>",
            "(λl. R⟦E₂⟧ r; update l; c) l = R⟦E₂⟧ r; update l; c",
        ),
        ("small", &plain, "/Argument<Enter>", "(λp. E⟦E₂⟧ r; p; c) p = E⟦E₂⟧ r (p c)"),
        ("small", &plain, "/Enter<Enter>", "(λc e. C⟦C⟧ r[e/I₁] c) c e = C⟦C⟧ r[e/I₁] c"),
        ("small", &plain, "G\\Enter<Enter>", "(λk e. E⟦E⟧ r[e/I₁] k) k e = E⟦E⟧ r[e/I₁] k"),
        ("small", &recursive, "/D3<Enter>", "D⟦rec proc I(I₁); C⟧ r u = u (p/I), where p = λc e. C⟦C⟧ r[e/I₁][p/I] c"),
        ("small", &recursive, "/D4<Enter>", "D⟦rec fun I(I₁); E⟧ r u = u (f/I), where f = λk e. E⟦E⟧ r[e/I₁][f/I] k"),
        ("small", &recursive, "/Enter<Enter>", "p c e = C⟦C⟧ r[e/I₁][p/I] c, where p = λc e. C⟦C⟧ r[e/I₁][p/I] c"),
        ("small", &recursive, "G\\Enter<Enter>", "f k e = E⟦E⟧ r[e/I₁][f/I] k, where f = λk e. E⟦E⟧ r[e/I₁][f/I] k"),
        ("babel", "true", "", "true ↦ true"),
        ("babel", "false", "", "false ↦ false"),
        ("babel", "1 - 1", "ll", "v₁ op v₂ ↦ v"),
        ("babel", "-(1)", "l", "-n ↦ v"),
        ("babel", "if true then 1 end", "l", "if true then b₁ end ↦ begin b₁ end"),
        ("babel", "if false then 1 end", "l", "if false then b₁ end ↦ nothing"),
        ("babel", "1", "Gh", "a block that yielded v ↦ v"),
        ("babel", "1; 2", "Gh", "a block that yielded v₁ … vₙ, with n ≠ 1 ↦ [v₁, …, vₙ]"),
        ("babel", "x", "", "x, with x not in N ↦ Illformed"),
        ("babel", "x = 1", "l", "x = v, with x not in L ↦ Illformed"),
        ("miniml", "(* strategy: name *) (fn x => x) 1", "", "apply (fn x => t, t₂) ⟶ [t₂/x]t"),
    ];
    for (language, text, keys, schema) in steps {
        let screen = screen(language, text, keys);
        let shown = screen.lines().skip_while(|line| !line.contains("Next: ")).nth(1).unwrap();
        assert_eq!(shown.trim_matches(['│', ' ']), schema, "{text}");
        let sheet = crate::mapsto(&["rules", language, "--format=json"]).out.replace('\u{332}', "");
        assert!(sheet.contains(schema), "{schema} is not on the rule sheet");
    }
}

#[test]
fn two_different_things_never_share_a_label() {
    let twins = "(fun int f (int x) {1})((fun int f (int x) {2}))";
    let procedures = "begin proc p(x); output 1; output 0 end;\nbegin proc p(x); output 2; output 0 end";
    let recursion = "val f = g => n => if n > 0 then g g (n - 1) end\nf f 2";
    let labels = [
        ("babel", "[x => 1, x => 2]", "G", "[⟨clos x@1:2, ∅⟩, ⟨clos x@1:10, ∅⟩]"),
        ("babel", "[x => 1,\nx => 2, y => 3]", "G", "[⟨clos x@1, ∅⟩, ⟨clos x@2, ∅⟩, ⟨clos y, ∅⟩]"),
        ("babel", "begin begin 1 end end", "", "begin, line 1:7: none yet"),
        ("babel", recursion, "G\\If-False<Enter>", "if, line 1, call 2: none yet"),
        ("minml", twins, "ll", "⟨clos f@1:2, ∅⟩(⟨clos f@1:26, ∅⟩)"),
        ("small", procedures, "G\\Body<Enter>", "⟨proc p@2, r₀⟩"),
    ];
    for (language, text, keys, label) in labels {
        shows(language, text, keys, label);
    }
}

#[test]
fn every_renaming_is_named_and_the_big_steps_choose_the_same_names() {
    shows("miniml", "(fn x => fn a => fn b => x) (fn z => a b)", "", "rename the bound a to a' and b to b', to avoid");
    let text = "(fn y' => y') ((fn x => fn y => x) (fn z => y))";
    assert_eq!(on_text("run", "miniml", text, &[]).out, "fn y'' => fn z => y\n");
    let derivation = on_text("derive", "miniml", text, &["--format=json"]).json();
    assert!(derivation["judgement"].as_str().unwrap().ends_with("⇓ fn y'' => fn z => y"), "{derivation}");
}

#[test]
fn a_negative_zero_keeps_its_sign_until_it_is_a_result() {
    shows("l1", "(/ 1 -0)", "", "(«/» 1 -0)");
    shows("l1", "(/ 1 (- 0))", "Gh", "(#<procedure:/> 1 -0) is -Infinity");
    shows("l1", "(- 0)", "G", "the value -0, which prints as 0.");
    shows("l1", "(+ 1e999)", "", "(«+» 1e999)");
    assert_eq!(on_text("run", "l1", "(- 0)", &[]).out, "0\n");
}

const HARMONIC: &str = "(fun int harm (int k) {if <(k, 0) then 0 else +(/(100, k), harm(-(k, 1)))})(1)";

#[test]
fn a_frame_names_the_call_that_it_waits_for_and_whose_environment_it_keeps() {
    shows("minml", HARMONIC, "G", "out of frame 2, which waited for harm(0)");
    shows("minml", HARMONIC, "c", "2 harm(0): +(100, [ ])  ρ₁ {k = 1, …}, the caller's");
    shows("minml", HARMONIC, "c", "1 harm(1): [ ]  ∅, the caller's");
}

#[test]
fn why_follows_the_culprit_and_names_operands_as_they_are_written() {
    let divisions = [
        ("minml", HARMONIC, "Gww"),
        ("miniml", "(fun h(k) = 100 / k + h (k - 1)) 1", "Gw"),
        ("babel", "val k = 1; val j = k - 1; 100 / j", "Gw"),
        ("small", "begin var k = 1; const j = k - 1; output 100 / j end", "Gw"),
    ];
    for (language, text, keys) in divisions {
        shows(language, text, keys, "This step made 0.  w: why k?  2w: why 1?");
    }
    shows("small", "begin var k = 1; const step = 1; output k - step end", "Gw", "w: why k?  2w: why step?");
    shows("l1", "(define k 1) (- k 1)", "Gw", "This step made 0.  w: why k?");
    shows("minml", "+(1, 1)", "Gw", "w: why 1 at 1:6?  2w: why 1 at 1:3?");
}

#[test]
fn why_on_illformed_goes_to_the_step_that_froze_the_name() {
    let assignments = [
        (
            "val x = 1; val y = 2 + 3; val z = 0 + begin val u = 1; 0 + begin x = y end end",
            "Freeze x, y, since 0 + begin val u",
        ),
        ("val x = 1; val f = y => begin x = y + 1 end; val z = 2; f z", "Freeze x, since y => begin"),
    ];
    for (text, sentence) in assignments {
        shows("babel", text, "Gw", sentence);
        shows("babel", text, "Gw", "This step froze x.");
    }
    shows("babel", "x = 1 + 2", "Gw", "No value to follow");
}

#[test]
fn the_values_of_a_redex_are_listed_from_left_to_right() {
    let lists = [
        ("babel", "[101, 102, 103]", "3l<Enter>"),
        ("babel", "101; 102; 103", "Gh<Enter>"),
        ("l1", "(+ 101 102 103)", "4l<Enter>"),
    ];
    for (language, text, keys) in lists {
        let screen = screen(language, text, keys);
        let (_, listed) = screen.split_once("Its values").unwrap();
        assert!(["101", "102", "103"].map(|value| listed.find(value).unwrap()).is_sorted(), "{screen}");
    }
}

#[test]
fn a_breakpoint_that_is_never_reached_is_said_to_be() {
    let text = "if 1 < 2\nthen 1\nelse 2";
    shows("miniml", text, ":break 2<Enter>c", "Never reached in this run: line 2, where no redex starts.");
    shows("miniml", text, ":break 1<Enter>:break E-LETV<Enter>c", "Never reached in this run: E-LETV.");
    assert!(!screen("miniml", text, ":break 1<Enter>cc").contains("Never"));
}

#[test]
fn the_quiz_keeps_a_continuations_notation_in_sight_and_its_gloss_out() {
    let asking = screen("small", "output 1; output 2", ":7<Enter>Ql<Enter>");
    let (panes, choices) = asking.split_once("Quiz: What does the continuation do with 1?").expect(&asking);
    assert!(panes.contains("λe s. (e, c₂ s)") && !panes.contains("add it to the answer"), "{asking}");
    assert_eq!(choices.matches("add it to the answer").count(), 1, "{asking}");
}

#[test]
fn a_title_promises_the_next_term_only_where_that_is_shown() {
    for (language, text) in [("miniml", "1 + 2 + 3"), ("l3", "(+ (+ 1 2) 3)")] {
        let promises = |keys| screen(language, text, keys).contains("before and after");
        assert_eq!(["", "G", "Ql<Enter>"].map(promises), [true, false, false], "{language}");
    }
}

#[test]
fn the_quiz_shows_the_whole_program_while_it_asks_how_that_ends() {
    let program = format!("begin\n{}  output 77\nend", "  output 1;\n".repeat(8));
    let asking = screen("small", &program, "Q");
    assert!(["How will the run end?", "1 begin", "output 77"].iter().all(|part| asking.contains(part)), "{asking}");
}

#[test]
fn a_watch_stops_just_where_the_value_is_another() {
    let long = |last: u32| format!("[{}{last}]", "1000000, ".repeat(60));
    let far_end = format!("val x = {}; x = {}; x = {}; 0", long(1), long(1), long(2));
    let in_a_call = "begin proc p(y); output y; var x = 1; p(5); x := 1; p(6); x := 2; output 0 end";
    let watched = [
        ("babel", far_end.as_str(), vec!["Bind", "Rebind"]),
        ("miniml", "let f = fn x => fn y => x + y in f 1 2 + f 1 3 + f 4 5 end", vec!["E-APPFN"; 2]),
        ("miniml", "let f = fn x => x 0 in f (fn a => a) + f (fn b => b) end", vec!["E-APPFN"]),
        (
            "minml",
            "(fun int f (int x) {+((fun int g (int x) {x})(1), (fun int g (int x) {x})(2))})(1)",
            vec!["Call", "Call", "Return"],
        ),
        ("small", in_a_call, vec!["Body", "update"]),
        ("l1", "(define x (/ 0 0)) (define x (/ 0 0)) (define x 0) (define x -0) 1", vec!["Define"; 3]),
    ];
    for (language, text, rules) in watched {
        let stop = |count: usize| screen(language, text, &format!(":watch x<Enter>{}", "c".repeat(count)));
        for (index, rule) in rules.iter().enumerate() {
            assert!(stop(index + 1).contains(&format!("Last: {rule} ")), "{text}: {}", stop(index + 1));
        }
        assert!(stop(rules.len() + 1).contains(" Done "), "{text}: {}", stop(rules.len() + 1));
        assert!(!stop(rules.len()).contains(" Done "), "{text}");
    }
}

#[test]
fn a_step_has_one_number_in_a_verdict_and_on_the_screen() {
    let waits_for_its_argument = "+(1, (fun int -> int f (int x) {/(x, 0)})(2)(+(3, 4)))";
    for text in [HARMONIC, waits_for_its_argument] {
        let verdict = on_text("run", "minml", text, &[]).err;
        let (_, born) = verdict.split_once("made DivZero at step ").unwrap();
        let (born, _) = born.split_once(',').unwrap();
        shows("minml", text, "Gw", &format!("step {born} of"));
        shows("minml", text, "Gw", "This step made DivZero.");

        let error_trace: Vec<_> = verdict.lines().filter_map(|line| line.strip_prefix("  step ")).collect();
        assert!(error_trace.len() >= 3, "{verdict}");
        for trace_line in error_trace {
            let words: Vec<_> = trace_line.split_whitespace().collect();
            shows("minml", text, &format!(":{}<Enter>", words[0]), &format!("Next: {} ", words[1]));
        }
    }
}

#[test]
fn why_asks_about_operands_and_not_about_the_operator() {
    shows("l4", "(+ (+ 0 1) 2)", "Gww", "This step made 1.  w: why 0?  2w: why 1?  Ctrl+O");
    shows("l3", "(- 5)", "Gw", "This step made -5.  w: why 5?  Ctrl+O");
    shows("l1", "(define minus -) (minus 5)", "Gw", "This step made -5.  w: why 5?  Ctrl+O");
    let calls = [
        ("minml", "(fun int f (int x) {x})(7)", "Call"),
        ("miniml", "let f = fn x => x in f 7 end", "E-APPFN"),
        ("babel", "val f = x => x; f 7", "Apply"),
        ("small", "begin fun f(x); x; output f(7) end", "Enter"),
        ("l3", "((lambda (x) x) 7)", "Call"),
        ("l4", "(define f (lambda (x) x)) (f 7)", "Call"),
    ];
    for (language, text, rule) in calls {
        shows(language, text, &format!("G\\{rule}<Enter>w"), "tep made 7");
        shows(language, text, &format!("G\\{rule}<Enter>2w"), "No value to follow");
    }
}

#[test]
fn why_follows_an_operator_that_is_to_blame_or_was_worked_out() {
    shows("l3", "((+ 1 2) (+ 3 4))", "Gw", "This step made 3.");
    shows("l1", "((+ 1 2) (+ 3 4))", "Gw", "This step made 3.");
    shows("l3", "((if #t + -) 1 2)", "Gw", "w: why (if #t + -)?");
    shows("l3", "(car (+ 1 2) 4)", "Gw", "This step made 3.");
}

#[test]
fn why_on_a_part_of_a_list_goes_to_the_step_that_took_it_out() {
    let stuck = [
        ("(cdr (cdr '(1)))", "(cdr '(1)) is '()"),
        ("(cdr (cdr (list 1)))", "(cdr '(1)) is '()"),
        ("(car (car '(1)))", "(car '(1)) is 1"),
        ("(+ 1 (cdr '(1 2)))", "(cdr '(1 2)) is '(2)"),
    ];
    for (text, step) in stuck {
        for language in ["l3", "l4"] {
            shows(language, text, "Gw", &format!("│ Apply the primitive: {step}."));
            shows(language, text, "Gw", "This step made");
        }
    }
}

#[test]
fn a_lookup_says_where_its_variable_was_last_assigned() {
    let lookups = [
        ("babel", "val x = 1\nx = 2\nyield x", "it is 2, bound by the val on line 1 and last assigned on line 2."),
        ("babel", "val x = 1\nx = 2\nval x = 3\nx", "it is 3, bound by the val on line 3."),
        ("babel", "for x in [1] do\nx = 2\nx end", "it is 2, bound by the for on line 1 and last assigned on line 2."),
        ("babel", "(x => begin\nx = 2\nx end) 1", "it is 2, bound by this call and last assigned on line 2."),
        (
            "babel",
            "val x = 1\nx = 2\nval f = y => x\nx = 3\nf 0",
            "it is 2, which this closure captured as last assigned on line 2; the later assignment",
        ),
        ("small", "begin var x = 1;\nx := 2;\noutput x end", "holds 2, last assigned on line 2:"),
        ("small", "begin var x = 1;\noutput x end", "holds 1, as declared on line 1:"),
        ("small", "begin var x = 1;\nproc p(y); y := 2;\np(x); output x end", "holds 2, last assigned on line 2:"),
        ("l4", "(define x 1)\n(set! x 2)\nx", "it is 2, defined on line 1 and last assigned on line 2."),
        ("l4", "(define x 1)\n(set! x 2)\n(define x 3)\nx", "it is 3, defined on line 3, which shadows"),
        ("l4", "((lambda (x)\n(set! x x)\nx) 1)", "it is 1, bound by this call and last assigned on line 2."),
        (
            "l4",
            "(letrec ((x 1))\n(set! x 2)\nx)",
            "it is 2, bound by the letrec on line 1 and last assigned on line 2.",
        ),
        ("l4", "(let ((x 1) (y 2))\n(set! y 3)\nx)", "it is 1, bound by the let on line 1."),
    ];
    for (language, text, sentence) in lookups {
        let rule = match language {
            "babel" => "Lookup",
            "small" => "cont",
            _ => "Var",
        };
        shows(language, text, &format!("G\\{rule}<Enter>"), sentence);
    }
}

#[test]
fn a_frame_does_not_inherit_the_assignments_of_one_that_was_swept_away() {
    let text = "(define f (lambda (x) (if (= x 0) x (set! x 1))))
                (define repeat (lambda (n) (f n) (if (= n 0) (f 0) (repeat (- n 1)))))
                (repeat 6000)";
    shows("l4", text, "G\\Var<Enter>", "it is 0, an operand of this call.");
}
