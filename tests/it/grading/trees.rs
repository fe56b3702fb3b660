//! Tests that code is marked as a tree, and that marking continues from wrong code only if it is a small slip.

use super::{grade, score_and_mistakes};

fn first_reason(language: &str, program: &str, answers: &str, flags: &[&str]) -> String {
    let json = grade(language, program, answers.as_bytes(), &[flags, &["--format=json"]].concat()).json();
    let (reason, _) = json["mistakes"][0]["reason"].as_str().unwrap().split_once(" Expected ").unwrap();
    reason.to_owned()
}

#[test]
fn spaces_and_parentheses_that_change_the_tree_are_a_slip() {
    assert_eq!(score_and_mistakes("l3", "(+ (* 3 4) 3)", "(+ 1 23)\n24"), "1/2, 1 wrong-step");
    assert_eq!(score_and_mistakes("l3", "(+ (* 3 4) 3)", "(+ 1 23)\n15"), "0/2, 1 wrong-step, 2 wrong-step");
    assert_eq!(score_and_mistakes("l3", "(list 12 3)", "(1 23)"), "0/1, 1 wrong-step");
    assert_eq!(score_and_mistakes("l3", "(list \"a b\")", "(\"ab\")"), "0/1, 1 wrong-step");
    let minml = "(fun int f (int x) {f(f(x))})";
    assert_eq!(score_and_mistakes("minml", minml, "<clos (fun int g (int y) {g(g((y)))}), {}>"), "1/1");
    assert_eq!(score_and_mistakes("minml", minml, "<clos (fun int f (int x) {f(f)(x)}), {}>"), "0/1, 1 wrong-step");
    let scheme = "(lambda (f x) (f (f x)))";
    assert_eq!(score_and_mistakes("l4", scheme, "<clos (lambda (g y) (g (g y))), GE>"), "1/1");
    assert_eq!(score_and_mistakes("l4", scheme, "<clos (lambda (f x) ((f f) x)), GE>"), "0/1, 1 wrong-step");
}

#[test]
fn a_binder_that_is_renamed_without_its_uses_is_a_slip() {
    let program = "((lambda () (lambda (x) x)))";
    let answers = |lambda| format!("Closure\n{lambda}\nClosure\nReturn");
    assert_eq!(score_and_mistakes("l4", program, &answers("(lambda (y) y)")), "4/4");
    assert_eq!(score_and_mistakes("l4", program, &answers("(lambda (y) x)")), "3/4, 2 wrong-step");
}

#[test]
fn a_result_may_be_written_as_it_is_printed() {
    for (program, result) in [
        ("(list 1 '() 'a)", "(1 '() a)"),
        ("(cons 1 2)", "( 1 . 2 )"),
        ("(car '(a))", "a"),
        ("(list + (lambda (x) (* x 2)))", "(#<procedure:+> <Closure (y) (* y 2)>)"),
        ("(* 0 -1)", "0"),
        ("(/ 1 0)", "Infinity"),
        ("x", "Failure"),
    ] {
        assert_eq!(score_and_mistakes("l3", program, result), "1/1", "{program}");
    }
    for closure in ["<Closure (x) (* x 2)>", "⟨clos λ(x), GE⟩", r"<clos \(x), GE>", "⟨clos (lambda (x) …), GE⟩"]
    {
        assert_eq!(score_and_mistakes("l4", "(lambda (x) (* x 2))", closure), "1/1", "{closure}");
    }
}

#[test]
fn the_code_before_an_arrow_is_checked_too() {
    assert_eq!(score_and_mistakes("miniml", "(1 + 2) * 3", "(1 + 2) * 3 -> 3 * 3\n3 * 3 -> 9"), "2/2");
    assert_eq!(score_and_mistakes("miniml", "(1 + 2) * 3", "(1 + 2) * 3 -> 3 * 3\n3 * 4 -> 9"), "1/2, 2 wrong-step");
}

#[test]
fn what_descends_from_an_unrelated_term_earns_nothing() {
    let program = "let fact = fun fact(n) = if n = 0 then 1 else n * fact (n - 1) in fact 3 end";
    let sum = |first: usize| format!("{first}{}", " + 1".repeat(18 - first));
    let reductions: String = (2..=18).map(|first| format!("E-OPVAL: {}\n", sum(first))).collect();
    let answers = format!("E-LETV: {0}\n{0}\n{reductions}", sum(1));
    assert_eq!(score_and_mistakes("miniml", program, &answers), "0/19, 1 wrong-step");
    assert_eq!(score_and_mistakes("miniml", program, "E-LETV: 1 + 1\n2"), "0/19, 1 wrong-step");
}

#[test]
fn values_that_are_mixed_up_or_not_put_in_are_one_slip() {
    assert_eq!(
        score_and_mistakes("miniml", "let (a, b, c) = (1, 2, 3) in a * b + c end", "3 * 1 + 2\n3 + 2\n5"),
        "2/3, 1 wrong-step"
    );
    let call = "((lambda (a b c d) (list a b c d (+ 1 2))) 5 6 7 8)";
    assert_eq!(
        score_and_mistakes("l3", call, "(list 6 7 8 5 (+ 1 2))\n(list 6 7 8 5 3)\n(6 7 8 5 3)"),
        "2/3, 1 wrong-step"
    );
    let forgotten = "(1 + 2, a, b, c)\n(3, a, b, c)";
    assert_eq!(
        score_and_mistakes("miniml", "let (a, b, c, d) = (5, 6, 7, 2) in (1 + d, a, b, c) end", forgotten),
        "1/2, 1 wrong-step"
    );
}

#[test]
fn a_wrong_result_is_a_wrong_step_and_its_reason_names_the_part() {
    assert_eq!(score_and_mistakes("l3", "(cons 3 '(4))", "(3 . 4)"), "0/1, 1 wrong-step");
    assert_eq!(first_reason("l3", "(list 3 4 5)", "(3 7 5)", &[]), "It has 7 where 4 is due.");
}

#[test]
fn a_miscopied_line_costs_one_mark_in_minml_too() {
    let program = "(fun int f (int x) {+(x, 1)})(2)";
    let answers = |body: &str| format!("Closure\nNum\n{body}");
    assert_eq!(score_and_mistakes("minml", program, &answers("+(x, 7)\n+(2, 7)\n+(2, 7)\n9\n9")), "6/7, 3 wrong-step");
    assert_eq!(score_and_mistakes("minml", program, &answers("*(x, 1)\n*(2, 1)\n*(2, 1)\n2\n2")), "6/7, 3 wrong-step");
    let inner = "(fun int -> int f (int x) {(fun int g (int y) {+(x, y)})})(2)(3)";
    let followed = "(fun int g (int y) {-(x, y)})\nClosure\nReturn\nNum\n-(x, y)\n-(2, y)\n-(2, 3)\n-1\n-1";
    assert_eq!(score_and_mistakes("minml", inner, &answers(followed)), "10/11, 3 wrong-step");
}

#[test]
fn a_reason_uses_the_students_own_names() {
    let miniml = first_reason("miniml", "(fn f => fn x => f x) (fn y => y)", "fn a => (fn b => a) a", &[]);
    assert_eq!(miniml, "It has a where b is due.");
    let compound = first_reason("miniml", "(fn n => fn x => x + n * x) 2", "fn a => a + 2", &[]);
    assert_eq!(compound, "It has 2 where 2 * a is due.");
    let scheme = first_reason("l3", "((lambda (n) (lambda (x y) (+ x (* n y)))) 2)", "(lambda (a b) (+ a 2))", &[]);
    assert_eq!(scheme, "It has 2 where (* 2 b) is due.");
}

#[test]
fn no_reason_hints_at_copying() {
    assert!(!first_reason("minml", "1", "+(f(2), g(3))", &[]).contains("another"));
}

#[test]
fn a_report_in_ascii_has_nothing_else() {
    for (example, answers) in
        [("minml/closures", "3"), ("minml/closures", "4(3)(4)"), ("l3/two-counters", "(define make 1)")]
    {
        for format in ["--format=text", "--format=csv"] {
            let output =
                crate::with_input(&["grade", "--ascii", "--example", example, "-", format], answers.as_bytes());
            assert!(output.code == 1 && output.out.is_ascii() && output.out.contains("<clos"), "{output}");
        }
    }
}

#[test]
fn a_wrong_result_under_right_steps_costs_a_mark() {
    for ending in ["Answer: 8", "So the final answer is 8.", "Result = 8"] {
        assert_eq!(
            score_and_mistakes("miniml", "(1 + 2) * 3", &format!("3 * 3\n9\n{ending}")),
            "1/2, 3 wrong-step",
            "{ending}"
        );
        assert_eq!(score_and_mistakes("miniml", "(1 + 1) * 4", &format!("2 * 4\n8\n{ending}")), "2/2", "{ending}");
    }
    assert_eq!(score_and_mistakes("miniml", "(1 + 2) * 3", "4 * 3\n12\nAnswer: 12"), "1/2, 1 wrong-step");
}

#[test]
fn a_wrong_closure_that_is_carried_along_costs_one_mark() {
    let program = "(fun int -> int add (int x) {(fun int g (int y) {-(x, y)})})(7)(4)";
    let sheet =
        |third| format!("Closure\nNum\nCall\n<clos g, ∅>\n<clos g, ∅>(4)\n{third}\nCall\nVar\nVar\nSub\nReturn");
    assert_eq!(score_and_mistakes("minml", program, &sheet("<clos g, ∅>(4)")), "10/11, 4 wrong-step");
    assert_eq!(score_and_mistakes("minml", program, &sheet("<clos g, ∅>(5)")), "9/11, 4 wrong-step, 6 wrong-step");
}

#[test]
fn three_other_numbers_are_no_slip_but_a_missing_space_is() {
    let program = "(define sq (lambda (x) (* x x))) (let ((a (+ 1 2)) (b 4)) (- (sq a) b))";
    let classmate = "(let ((a (+ 2 5)) (b 9)) (- (sq a) b))\n(let ((a 7) (b 9)) (- (sq a) b))\n(- (sq 7) 9)";
    assert_eq!(score_and_mistakes("l3", program, classmate), "0/7, 1 wrong-step");
    assert_eq!(score_and_mistakes("l3", "(* (+ 1 2) (- 7 3))", "(* 3 (- 7 3))\n(*3 4)\n12"), "2/3, 2 wrong-step");
}

#[test]
fn a_foreseen_mistake_is_recognised_under_a_folded_name() {
    let program = "let f = fn x => x * x in if true then f 1 else f (f 2) end";
    let reason = first_reason("miniml", program, "E-LETV\nf (f 2)", &[]);
    assert_eq!(reason, "The test is true, which picks the other branch.");
}
