//! Tests that right work has full marks however it is laid out, and that wrong work gains nothing by its layout.

use super::score_and_mistakes;

const PRODUCT: &str = "(1+2)*3";

#[track_caller]
fn assert_right(language: &str, program: &str, marks: &str, sheets: &[&str]) {
    for sheet in sheets {
        assert_eq!(score_and_mistakes(language, program, sheet), marks, "{sheet}");
    }
}

#[test]
fn a_word_processors_characters_are_read_as_their_plain_forms() {
    let sheets = [
        "Ｅ－ＯＰＶＡＬ：（３）＊３\n９",
        "3 · 3\n9",
        "\u{f0e0} 3 * 3\n\u{f0e0} 9",
        "\u{f0b7}\t3 * 3\n\u{f0b7}\t9",
        "·\t3 · 3\n·\t9",
        "3 * 3\u{2028}9\u{2028}",
        "3 * 3\u{b}9",
        "—> 3 * 3\n➔ 9",
        "3 * 3 — simplified\n9 — E-OPVAL",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right("miniml", "(1 + 4) - 3", "2/2", &["5 — 3\n2"]);
    assert_right("minml", "-(5, 3)", "3/3", &["—(5, 3)\n—（5，3）\n2"]);
    assert_right("l3", "(- (+ 1 4) 3)", "2/2", &["（— 5 3）\n2"]);
    assert_right("small", "output 1", "8/8", &["１．Ｐ\u{2028}２．Ｃ２\u{2028}R\nE1\nderef\nRv？\nOutput\nStop"]);
    assert_eq!(score_and_mistakes("miniml", "(1 + 4) * 1", "5 * 1\n5 — 3"), "1/2, 2 wrong-step");
}

#[test]
fn bullets_numbers_and_letters_cost_nothing() {
    let sheets = [
        "a) 3 * 3\nb) 9",
        "(a) 3 * 3\n(b) 9",
        "A. Lovelace\ni. 3 * 3\nii. 9",
        "1 - 3 * 3\n2 - 9",
        "1 – E-OPVAL\n2 – E-OPVAL",
        "1). 3 * 3\n2). 9",
        "Ada\nGroup 4\nWeek 2\nSheet 1\nAutumn\nLeeds\n- 3 * 3\n- 9",
        "(3 * 3).\n(9).",
        "3 * 3 (E-OPVAL).\n9 (a value).",
        "3 * 3,\n9;",
        "1 3 * 3\n2 9",
        "1,E-OPVAL,3 * 3\n2,E-OPVAL,9",
        "**1.** `3 * 3` *(E-OPVAL)*\n**2.** `9` _E-OPVAL_",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right("miniml", "1 + 2", "1/1", &["- 3", "* 3", "a) 3", "1 - 3", "Ada\n- E-OPVAL"]);
    assert_right("l3", "(list (+ 1 2))", "2/2", &["- (list 3)\n- (3)", "* (list 3)\n* '(3)", "(list 3).\n(3)."]);
    assert_right("l3", "(< 1 (+ 1 2))", "2/2", &["(< 1 3).\n#t."]);
    assert_right("babel", "val x = 1", "3/3", &["a) Const\nb) Bind\nc) Collect"]);
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "a) 3 * 3"), "1/2, 2 stopped-early");
}

#[test]
fn code_that_looks_like_a_marker_is_still_code() {
    assert_right("miniml", "1 - (1 + 2)", "2/2", &["1 - 3\n-2"]);
    assert_right("miniml", "(fn x => 2 - x) (1 - (1 + 2))", "4/4", &["(fn x => 2 - x) (1 - 3)\nE-OPVAL\n2 - ~2\n4"]);
    assert_right("minml", "*(2, 3)", "3/3", &["* (2, 3)\n* (2, 3)\n6"]);
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "3 * 3\n- 9"), "1/2, 2 unreadable");
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "3 * 3\n1 - 9"), "1/2, 2 wrong-step");
}

#[test]
fn a_rule_may_have_a_line_to_itself() {
    let sheets = [
        "1. E-OPVAL\n3 * 3\n2. E-OPVAL\n9",
        "1. 3 * 3\nE-OPVAL\n2. 9\nE-OPVAL",
        "E-OPVAL\n3 * 3\nE-OPVAL\n9",
        "3 * 3\nE-OPVAL\n\n9\nE-OPVAL\nAda",
        "(1 + 2) * 3\n--> E-OPVAL\n3 * 3\n--> E-OPVAL\n9",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right("minml", "if true then 1 else 2", "3/3", &["True\nif true then 1 else 2\nIf-True\n1\nNum\n1"]);
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "1. E-OPVAL\n4 * 3\n2. E-OPVAL\n12"), "1/2, 1 wrong-step");
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "E-OPVAL\n3 * 3\nE-LETV\n9"), "1/2, 3 wrong-step");
}

#[test]
fn a_markdown_table_is_read_by_its_rows() {
    let sheets = [
        "| Step | Rule | Term |\n|---|:-:|---|\n| 1 | E-OPVAL | 3 * 3 |\n| 2 | E-OPVAL | 9 |",
        "| # | Term | Rule |\n| - | - | - |\n| 0 | `(1+2)*3` | |\n| 1 | `3 \\* 3` | E-OPVAL |\n| 2 | `9` | E-OPVAL |",
        "Rule | Term\n--- | ---\nE-OPVAL | 3 * 3\nE-OPVAL | 9",
        "|Term|\n|-|\n|3 * 3|\n|9|",
        "| Before | After | Why |\n|-|-|-|\n| (1+2)*3 | 3*3 | both are values |\n| 3*3 | 9 | E-OPVAL |",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right(
        "miniml",
        "1 < 2 || false",
        "2/2",
        &["| 1 | true \\|\\| false |\n| 2 | true |", "| true || false |\n| true |"],
    );
    assert_right("babel", "val x = 1", "3/3", &["| n | Rule |\n|-|-|\n| 1 | Const |\n| 2 | Bind |\n| 3 | Collect |"]);
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "| Term |\n|-|\n| 3 * 4 |\n| 12 |"), "1/2, 3 wrong-step");
}

#[test]
fn the_first_state_may_stand_on_top_as_a_trace_shows_it() {
    let program = "(define square (lambda (x) (* x x)))\n(square (+ 1 2))";
    let steps = "(square (+ 1 2))\n((lambda (x) (* x x)) (+ 1 2))\n((lambda (x) (* x x)) 3)\n(* 3 3)\n9";
    for top in [
        "(define square (lambda (x) (* x x)))",
        "0   «(define square (lambda (x) (* x x)))»\n    Environment: empty-env",
        program,
    ] {
        assert_right("l3", program, "5/5", &[&format!("{top}\n{steps}")]);
    }
}

#[test]
fn a_state_may_be_typed_with_its_underlines() {
    assert_right("minml", "+(1,2)", "3/3", &["<+(_1_, 2), {}, []>\n<+(_1_, _2_), {}, []>\n<_3_, {}, []>"]);
    assert_right("minml", "1", "1/1", &["<_1_, {}, []>", "⟨_1_, ∅, []⟩"]);
}

#[test]
fn a_signature_costs_nothing() {
    for signature in
        ["Ada", "Thanks,\nAda", "- Ada", "— A. L.", "ada\n260123456", "260123456\nAda", "ada@example.org", "李明"]
    {
        assert_right("miniml", PRODUCT, "2/2", &[&format!("3 * 3\n9\n{signature}")]);
        assert_right("minml", "+(1, 2)", "3/3", &[&format!("Num\nNum\nAdd\n{signature}")]);
        assert_right("l3", "(+ 1 2)", "1/1", &[&format!("1. 3\n\n{signature}")]);
        assert_eq!(
            score_and_mistakes("minml", "+(1, 2)", &format!("Num\nVar\nAdd\n{signature}")),
            "2/3, 2 wrong-step",
            "{signature}"
        );
        assert_eq!(
            score_and_mistakes("miniml", PRODUCT, &format!("3 * 4\n12\n{signature}")),
            "1/2, 1 wrong-step",
            "{signature}"
        );
    }
}

#[test]
fn a_last_row_with_the_steps_own_marker_is_a_signature_only_after_the_last_step() {
    assert_eq!(score_and_mistakes("minml", "+(1, 2)", "-> Num\n-> Num\n-> Plus"), "2/3, 3 unreadable");
    assert_right("minml", "+(1, 2)", "3/3", &["- Num\n- Num\n- Add\n- Ada"]);
}

#[test]
fn question_marks_are_unreadable_even_if_a_name_of_the_program_ends_in_one() {
    assert_eq!(score_and_mistakes("l3", "(if (eq? 1 1) 2 3)", "1. Apply\n2. ???"), "1/2, 2 unreadable");
    let rules_above_code = "-> Apply:\n  (if #t (+ 1 2) 3)\n-> ???\n-> Apply:\n  3";
    let marked = score_and_mistakes("l3", "(if (eq? 1 1) (+ 1 2) 3)", rules_above_code);
    assert!(marked.contains("3 unreadable"), "{marked}");
}

#[test]
fn another_languages_rule_in_the_last_row_is_no_signature() {
    assert_eq!(score_and_mistakes("minml", "+(1, 2)", "Num\nNum\nE-OPVAL"), "2/3, 3 unreadable");
    assert_right("minml", "+(1, 2)", "3/3", &["Num\nNum\nAdd\nJ-P"]);
}

#[test]
fn a_remark_costs_nothing_and_hides_nothing() {
    let sheets = [
        "3 * 3 because both are values\n9",
        "3 * 3, since 1 + 2 = 3\n9, which is a value",
        "E-OPVAL because 1 + 2 = 3\nE-OPVAL: both operands are numbers",
        "E-OPVAL: 3 * 3 as the left operand goes first\n9 by E-OPVAL, and then we are done",
        "First we get 3 * 3\nNow there is only one redex left.\nso 9",
        "It takes two steps.\n3*3 (1+2 is the redex)\nA number is a value.\n9 done\nI hope this is right",
        "3 * 3 [left operand goes first, as usual]\n9 - final value",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right("l3", "(* (+ 1 2) 3)", "2/2", &["(* 3 3) because the operands come first\n9 as it is a primitive"]);
    assert_right("minml", "+(1, 2)", "3/3", &["+(1, 2) so 1 is a value\nNum because 2 is a constant\n3, the sum"]);
    assert_right("miniml", "let x = 3 in x * x end", "2/2", &["x is replaced by 3\n3 * 3\nx is now gone\n9"]);
    for wrong in ["3 * 4 because both are values", "E-OPVAL so we get 3 * 4", "3 * 3 because of E-LETV"] {
        assert!(
            score_and_mistakes("miniml", PRODUCT, &format!("{wrong}\nE-OPVAL")).starts_with("1/2, 1 wrong-step"),
            "{wrong}"
        );
    }
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "3 * 3 by Beta\n9"), "1/2, 1 unreadable");
}

#[test]
fn a_step_may_be_labelled_in_any_language() {
    let sheets = [
        "第1步：3 * 3\n第2步：9",
        "Schritt 1: 3 * 3\nSchritt 2: 9",
        "1st step: 3 * 3\n2nd step: 9",
        "① 3 * 3\n②9 ✅",
        "First, 3 * 3\nFinally 9",
        "(1+2)*3\n--E-OPVAL--> 3 * 3\n  -[E-OPVAL]-> 9",
        "Question 4: traces\n3 * 3\n9.",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    assert_right("miniml", "(1 + 4) - 3", "2/2", &["５ー３\n２"]);
    assert_eq!(score_and_mistakes("miniml", PRODUCT, "--E-LETV--> 3 * 3\n--E-OPVAL--> 9"), "1/2, 1 wrong-step");
}

#[test]
fn a_step_may_have_its_working_beside_it() {
    let sheets = [
        "3 * 3   (1+2=3)\n9   (3*3 = 9)",
        "3 x 3\n9",
        "3 * 3　足し算\n9　掛け算",
        "| # | Term | Why |\n|-|-|-|\n| 1 | 3 * 3 | add |\n| 2 | 9 | multiply |",
    ];
    assert_right("miniml", PRODUCT, "2/2", &sheets);
    let table = "| # | Rule | Code | Env | Stack κ |\n|-|-|-|-|-|\n| 1 | Num | +(1, 2) | ∅ | [] |\n| 2 | Num | +(1, 2) | ∅ | [] |";
    assert_right("minml", "+(1, 2)", "3/3", &[&format!("{table}\n| 3 | Add | 3 | ∅ | [] |")]);
    assert_eq!(
        score_and_mistakes("l3", "(define a 1) a", "1. Define\n2. Var\n   a"),
        "1/2, 2 wrong-step, 4 stopped-early"
    );
    assert_right("l3", "(define my-n 1) my-n", "2/2", &["Define my-n\nVar my-n"]);
    assert_right(
        "l4",
        "(let ((n 1)) (set! n 2))",
        "3/3",
        &["Let: (set! n 2)\nSet!\nLeave", "Let\nSet!: #<void>\nLeave"],
    );
    assert_right("l3", "((lambda (x) (lambda (k) (list k x 'k))) 1)", "1/1", &["(lambda (k') (list k' 1 'k))"]);
}
