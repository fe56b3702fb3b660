//! Tests the Scheme levels L2, L3 and L4 as a student uses them: settings, hints, warnings and screens.

use crate::explanations::shows;
use crate::{mapsto, on_text, with_input};

const ADDER: &str = "(define make (lambda (k) (lambda (n) (+ n k))))\n(let ((k 100)) ((make 4) k))";

fn heading(arguments: &[&str], text: &str) -> String {
    with_input(&[&["show", "-"], arguments].concat(), text.as_bytes()).out.lines().next().unwrap_or_default().to_owned()
}

#[test]
fn the_way_to_run_comes_from_flags_then_comments_then_the_program() {
    let ways = [
        (&["--lang=l2"][..], "1", "by value"),
        (&["--lang=L4"], "1", "environment model"),
        (&["--lang=l4", "--machine=substitution"], "1", "by value"),
        (&["--lang=l4", "--strategy=name"], "1", "by name"),
        (&["--lang=l3", "--machine=environment", "--strategy=value"], "1", "environment model"),
        (&["--lang=l1"], "(L4 1)", "environment model"),
        (&[], "(letrec () 1)", "environment model"),
        (&[], "'(set! x 1)", "by value"),
        (&[], "; strategy: name\n(L4 1)", "by name"),
        (&["--machine=environment"], "; strategy: name\n(L2 1)", "environment model"),
    ];
    for (flags, text, way) in ways {
        assert!(heading(flags, text).contains(&format!("L2-L4 · {way}")), "{flags:?} {text}: {}", heading(flags, text));
    }
    on_text("run", "l3", "1", &["--machine=environment", "--strategy=name"]).says(2, "by value, not by name");
    on_text("run", "l3", "(define x 1)\n(set! x 2)", &["--machine=substitution"]).says(2, "--machine environment");
    on_text("run", "miniml", "1", &["--machine=environment"]).says(0, "does not use --machine");
}

#[test]
fn an_extension_names_the_language_unless_the_header_names_a_later_one() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text, language) in
        [("a.L2", "1", "l3"), ("a.l4.txt", "1", "l3"), ("a.l1", "(L2 1)", "l3"), ("b.l1", "1", "l1")]
    {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        assert_eq!(mapsto(&["run", path.to_str().unwrap(), "--format=json"]).json()["language"], language, "{name}");
    }
    on_text("run", "l1", "((lambda (x) x) 1)", &[]).says(1, "wrap the program in (L2 ...), or pass --lang l3");
}

#[test]
fn the_stepper_changes_between_the_three_ways() {
    shows("l3", ADDER, ":machine environment<Enter>", "environment model");
    shows("l3", ADDER, ":machine environment<Enter>:strategy name<Enter>", "by name");
    shows("l3", ADDER, ":strategy name<Enter>:machine environment<Enter>", "environment model");
    shows("l3", "(letrec () 1)", ":machine substitution<Enter>", "substitution cannot run");
}

#[test]
fn a_lookup_says_which_frame_has_the_name_and_why_not_the_callers() {
    shows(
        "l4",
        ADDER,
        ":11<Enter>",
        "Look k up from E3, and find it in E2: it is 4, bound by (make 4); the caller's k is not in scope.",
    );
    shows("l4", ADDER, ":11<Enter>", "Environment E3 → E2 → GE");
    shows("l4", ADDER, ":11<Enter>", "E3 (λ@1 100): [ ] in E1");
}

#[test]
fn why_and_watches_follow_values() {
    let counter = "(define n 0) (define tick (lambda () (set! n (+ n 1)))) (tick) (set! n n) (tick) (car n)";
    shows("l4", counter, "Gw", "(+ 1 1) is 2");
    shows("l4", counter, ":watch n<Enter>ccc", "n = 2");
    let walk = "(define walk (lambda (items) (if (pair? items) (walk (cdr items)) 0))) (walk (list 7 7 7))";
    shows("l3", walk, ":watch items<Enter>cc", "items = (7 7)");
}

#[test]
fn rackets_habits_get_hints() {
    let hints = [
        ("(define (square x) (* x x))", 2, "(define square (lambda (x) ...))"),
        ("(cond [(= 1 1) 2] [else 3])", 1, "nested `if`s"),
        ("(null? '())", 1, "(eq? x '())"),
        ("(let ([x 1]) x)", 2, "square brackets"),
        ("(let loop ((i 0)) i)", 2, "no named `let`"),
        ("(let ((a 1) (b a)) b)", 1, "nest two lets"),
        ("(let ((f (lambda () (f)))) (f))", 1, "use letrec"),
        ("(and (pair? '()) (car '()))", 3, "all their operands are evaluated"),
        ("(= 'a 'a)", 3, "use `eq?`"),
        ("(letrec ((a 1) (b (+ a 1))) b)", 3, "holds until all its right sides have values"),
        ("((lambda (a b) a) 1)", 3, "Call needs 2 operands, for (a b), but it has 1."),
        ("(if (= 1 1) 1 else 2)", 2, "leave out the words"),
        ("((lambda (n) (n-1)) 2)", 1, "write (- n 1)"),
        ("('+ 1 2)", 3, "a quoted name is only data"),
        ("(list \"a)", 2, "this string is never closed"),
        ("\"a\\qb\"", 2, "<stdin>:1:3: error: a string has no such escape"),
    ];
    for (text, code, hint) in hints {
        on_text("run", "l3", text, &[]).says(code, hint);
    }
}

#[test]
fn a_string_is_kept_as_typed() {
    for flags in [&[][..], &["--ascii"]] {
        assert_eq!(on_text("run", "l3", "\"a − ﬁ → `b` ⟨c⟩\n\"", flags).out, "\"a − ﬁ → `b` ⟨c⟩\\n\"\n");
    }
    assert!(!on_text("run", "l3", "\"\u{1b}[2J\"", &[]).out.contains('\u{1b}'));
}

#[test]
fn a_cycle_prints() {
    let text = "(define knot 0) (set! knot (let ((self 0)) (set! self (cons 1 (lambda () self))) self)) knot";
    assert_eq!(on_text("run", "l3", text, &[]).out, "(1 . <Closure () self>)\n");
    shows("l3", text, "G", "E1  self = (1 . ⟨clos λ(), E1⟩)");
}

#[test]
fn a_term_that_comes_back_is_said_never_to_end() {
    on_text("run", "l3", "((lambda (x) (x x)) (lambda (x) (x x)))", &["--max-steps=50"]).says(4, "It never ends");
}

#[test]
fn a_missing_or_extra_parenthesis_is_found_by_the_layout() {
    let program = |first: &str, second: &str| {
        format!("(L3\n(define f\n  (lambda (x{first}\n    (+ x 1{second}\n(define g 2)\n(f g))")
    };
    on_text("run", "l3", &program(")", ")))"), &[]).says(0, "3");
    on_text("run", "l3", &program(")", "))"), &[]).says(2, "<stdin>:4:13: error: expected `)` before the next");
    on_text("run", "l3", &program(")))", "))"), &[]).says(2, "<stdin>:3:15: error: this `)` ends the expression");
    on_text("run", "l3", &program(")", "))))"), &[]).says(2, "<stdin>:4:14: error: the expression has ended");
    assert!(!on_text("run", "l3", "(define if 1)", &[]).err.contains("L1"));
}

#[test]
fn a_division_by_zero_is_said_to_be_an_error_in_scheme() {
    let unused = "((lambda (x) 0) (/ 5 0))";
    let caveat = "The course's interpreter gives Infinity for the division by zero at 1:17, where Scheme has an error.";
    for [strategy, beside] in [["--strategy=value", "--beside=name"], ["--strategy=name", "--beside=value"]] {
        let output = on_text("run", "l3", unused, &[strategy, beside]);
        assert_eq!((output.code, output.out.as_str(), output.err.matches(caveat).count()), (0, "0\n", 1), "{output}");
        on_text("show", "l3", unused, &[strategy, beside, "--step=end", "--size=250x30"]).says(0, caveat);
    }
    assert_eq!(on_text("run", "l3", unused, &["--strategy=name"]).err, "");

    for language in ["l1", "l3", "l4"] {
        shows(language, "(/ 5 0)", "Gh", "is Infinity, as in the course's interpreter; Scheme has an error here.");
        shows(language, "(+ 1 (/ 5 0))", "Gh", "Infinity) is Infinity.");
        on_text("run", language, "(< (/ 0 1 0) 1)", &[]).says(0, "gives NaN for the division by zero at 1:4");
        on_text("run", language, "(/ 0)", &[]).says(0, "gives Infinity for the division by zero");
        assert_eq!(on_text("run", language, "(+ (/ 0 5) (* 1e308 10))", &[]).err, "");
    }
}

#[test]
fn a_later_define_of_the_list_test_is_said_to_replace_the_primitive_throughout() {
    let output = on_text("run", "l3", "(define a (list? '(1)))\n(define list? (lambda (v) 7))\na", &[]);
    output.says(1, "the define on line 2 makes list? a name throughout the program, in place of the primitive");
    let output = on_text("run", "l3", "(define a (b 1))\n(define b (lambda (v) 7))\na", &[]);
    output.says(1, "its define, on line 2, has not been evaluated yet");
}

#[test]
fn a_symbol_that_scheme_reads_otherwise_gets_a_warning() {
    let texts = [
        ("'([a b] c)", "([a b] c)", "1:3: warning: `[a` is a symbol here, but Scheme reads brackets as parentheses"),
        (
            "'(a #|b|# c)",
            "(a #|b|# c)",
            "1:5: warning: `#|b|#` is a symbol here, but Scheme reads `#| |#` as a comment",
        ),
        ("(boolean? '#false)", "#f", "`#false` is a symbol here, but Scheme reads it as a boolean"),
        ("(number? '1/2)", "#f", "`1/2` is a symbol here, but Scheme reads it as a fraction"),
        ("(quote (1, 2, 3))", "(1, 2, 3)", "`1,` is a symbol here"),
        ("'#\\a", "#\\a", "as a character"),
        ("'(#(1))", "(# (1))", "a leading `#`"),
        ("(if #t 1 +inf.0)", "1", "as a number"),
    ];
    for (text, value, warning) in texts {
        let output = on_text("run", "l3", text, &[]);
        output.says(0, warning);
        assert_eq!((output.out.trim_end(), output.err.matches("warning").count()), (value, 1), "{output}");
        on_text("check", "l3", text, &[]).says(0, warning);
        shows("l3", text, "", "is a symbol here, but Scheme reads");
    }
    for text in ["'(a/b / 1/ -> #t #f a#b \"[1/2]\") ; [1/2]", "#lang racket\n'a", "```scheme\n'a\n```"] {
        let output = on_text("run", "l3", text, &[]);
        assert_eq!((output.code, output.err.as_str()), (0, ""), "{text}");
    }
}
