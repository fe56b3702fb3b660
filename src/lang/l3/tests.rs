//! Tests the three evaluation modes against each other and against the reference evaluator, on random programs.

use proptest::prelude::*;

use super::eval_mode::EvalMode;
use super::machine::L3;
use super::parse::parse;
use super::reference_evaluator::evaluate;
use crate::export::RunReport;
use crate::lang::Program;
use crate::machine::{Machine, Model, Outcome, Run, Strategy, Tick};
use crate::testing::{Branch, Dice, check_property, dice, program, seeded, source};
use crate::view::{Budget, Folding, TermPart};

/// A grammar that reuses a few names for globals, parameters, numbers and procedures, so that capture is often a risk.
#[rustfmt::skip]
const GRAMMAR: &[(char, &[&str])] = &[
    ('p', &["$n", "$l", "(define $x $n) $p", "(define $g $f) $p", "$a $p", "(list $n $n $a)"]),
    ('n', &[
        "$c", "$x", "($o $n $n)", "($f $n)", "($g $n)", "(if $b $n $n)", "(let (($x $n) ($g $f)) $n)",
        "((lambda (x y) $a $n) $n $n)", "((lambda (x) ((lambda (y) $n) $n)) $n)", "(car (cons $n $a))", "$m",
    ]),
    ('f', &["(lambda ($x) $n)", "$g", "((lambda ($g) (lambda ($x) ($g $n))) $f)", "(let (($x $n)) $f)", "(cdr (cons $a $f))"]),
    ('b', &["#t", "#f", "(< $n $n)", "(pair? $a)", "(eq? $a $a)", "$a"]),
    ('l', &["(quote (x (y) 1))", "(quote ())", "(cons $n $l)", "(cdr $l)", "(list $a $a)"]),
    ('a', &["$n", "$l", "$f", "$b", "(quote x)", "$n", "$n", "$n", "(z $n)", "($a)"]),
    ('x', &["x", "y"]),
    ('g', &["f", "g"]),
    ('c', &["0", "1", "2", "-3"]),
    ('o', &["+", "-", "*"]),
];

const PURE: (char, &[&str]) = ('m', &["$c", "$x"]);
#[rustfmt::skip]
const WITH_BOXES: (char, &[&str]) = ('m', &[
    "(let () (set! $x $n) $x)", "$x", "(let () (set! $g $f) $n)", "(letrec (($g $f) ($x $n)) $n)",
    "(letrec ((h (lambda (x) (if (< x 1) $n (h (- x 1)))))) (h 2))",
]);

fn generated(dice: &mut Dice, extra: (char, &[&str])) -> String {
    let globals = "(define x 5) (define y 7) (define f (lambda (x) (+ x y))) (define g (lambda (y) (* x y)))";
    format!("{globals} {}", dice.expand(&[GRAMMAR, &[extra]].concat(), 'p', 6))
}

fn run(text: &str, mode: EvalMode) -> Box<dyn Run> {
    let Program { language, source, mut settings } = program("l3", text, 3000);
    match mode {
        EvalMode::Applicative => settings.strategy = Some(Strategy::Value),
        EvalMode::Normal => settings.strategy = Some(Strategy::Name),
        EvalMode::Environment => settings.machine = Some(Model::Environment),
    }
    let mut run = Program { language, source, settings }.start().unwrap();
    run.finish();
    run
}

/// Returns a run's result and rules in the reference evaluator's format. All results that contain a closure are equal.
fn observed(text: &str, mode: EvalMode) -> (Result<String, Outcome>, Vec<&'static str>) {
    let mut run = run(text, mode);
    let report = RunReport::run_to_end(run.as_mut());
    let fired = (1..=run.last_known_step()).filter_map(|step| Some(run.at(step).last_rule?.name));
    let compared = fired.filter(|rule| ["Apply", "Call", "If-True", "If-False", "Define", "Set"].contains(rule));
    let result = report.result.filter(|_| report.verdict.outcome == Outcome::Value).ok_or(report.verdict.outcome);
    (result.map(|result| without_closures(&result)), compared.collect())
}

fn without_closures(result: &str) -> String {
    if result.to_lowercase().contains("<closure") { "some closure".to_owned() } else { result.to_owned() }
}

fn agrees_with_the_evaluator(text: &str, mode: EvalMode, compared: &Branch) -> Result<(), TestCaseError> {
    let (result, fired) = evaluate(text, mode == EvalMode::Normal);
    if result != Err(Outcome::Limit) {
        compared.record();
        prop_assert_eq!(
            observed(text, mode),
            (result.map(|result| without_closures(&result)), fired),
            "{:?}: {}",
            mode,
            text
        );
    }
    Ok(())
}

#[test]
fn normal_order_gives_any_value_that_applicative_order_does() {
    let values = Branch::new("both orders end, and applicative order gives a value", 30);
    check_property(600, &[&values], |mut dice| {
        let text = generated(&mut dice, PURE);
        let by_value = observed(&text, EvalMode::Applicative).0;
        let by_name = observed(&text, EvalMode::Normal).0;
        if by_value.is_ok() && by_name != Err(Outcome::Limit) {
            values.record();
            prop_assert_eq!(by_name, by_value, "{}", text);
        }
        Ok(())
    });
}

#[test]
fn each_machine_agrees_with_a_direct_evaluator() {
    let by_substitution = Branch::new("a run by substitution is compared", 80);
    let in_frames = Branch::new("a run in the environment model is compared", 80);
    check_property(600, &[&by_substitution, &in_frames], |mut dice| {
        let text = generated(&mut dice, PURE);
        agrees_with_the_evaluator(&text, dice.pick(&[EvalMode::Applicative, EvalMode::Normal]), &by_substitution)?;
        agrees_with_the_evaluator(&generated(&mut dice, WITH_BOXES), EvalMode::Environment, &in_frames)?;
        Ok(())
    });
}

/// This also detects capture, since a captured global would read back as a local, and so as a different term.
#[test]
fn a_printed_term_reads_back_as_itself() {
    let whole_terms = Branch::new("a term after the first is printed whole", 80);
    check_property(600, &[&whole_terms], |mut dice| {
        let mode = dice.pick(&[EvalMode::Applicative, EvalMode::Normal, EvalMode::Environment]);
        let text = generated(&mut dice, PURE);
        let mut run = run(&text, mode);
        run.set_folding(dice.pick(&[Folding::Folded, Folding::Unfolded]));
        for state in (0..=run.last_known_step().min(60)).map(|step| run.at(step)) {
            let printed = state.print(TermPart::Code, Budget(1000)).flat().to_string();
            let writable = state.writable().unwrap();
            if !printed.contains('…') {
                if state.step > 0 {
                    whole_terms.record();
                }
                prop_assert!(
                    writable.read(&printed).matches_state(&writable.code()),
                    "{} at {} of {}",
                    printed,
                    state.step,
                    text
                );
            }
        }
        Ok(())
    });
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn substitution_and_the_environment_model_fire_the_same_steps(mut dice in dice()) {
        let text = generated(&mut dice, PURE);
        let by_substitution = observed(&text, EvalMode::Applicative);
        let in_frames = observed(&text, EvalMode::Environment);
        prop_assume!(in_frames.0 != Err(Outcome::Limit));
        prop_assert_eq!(by_substitution, in_frames, "{}", text);
    }
}

fn codes(text: &str, mode: EvalMode, folding: Folding) -> Vec<String> {
    let mut run = run(text, mode);
    run.set_folding(folding);
    (0..=run.last_known_step())
        .map(|step| run.at(step).print(TermPart::Code, Budget::STATE).flat().to_string())
        .collect()
}

#[test]
fn a_binder_is_renamed_only_where_it_would_capture() {
    let after_the_call = |text: &str| codes(text, EvalMode::Normal, Folding::Unfolded).swap_remove(1);
    assert_eq!(after_the_call("((lambda (a) (lambda (k) (a k))) k)"), "(lambda (k__1) (k k__1))");
    assert_eq!(after_the_call("((lambda (a) (lambda (k k__1) (a k))) k)"), "(lambda (k__2 k__1) (k k__2))");
    assert_eq!(after_the_call("((lambda (a) (list a (lambda (k) k))) k)"), "(list k (lambda (k) k))");
    assert_eq!(after_the_call("((lambda (a b) (lambda (k) b)) k 1)"), "(lambda (k) 1)");
    assert_eq!(after_the_call("((lambda (a) (let ((k a)) k)) k)"), "(let ((k k)) k)");
    assert_eq!(after_the_call("((lambda (a) (lambda (k) a)) '(k))"), "(lambda (k) '(k))");
}

#[test]
fn two_procedures_never_fold_to_one_name() {
    let text = "(define twice (lambda (f) (lambda (x) (f (f x))))) (twice (twice (lambda (n) n)))";
    let codes = codes(text, EvalMode::Applicative, Folding::Folded);
    assert_eq!(
        codes[3..],
        ["(twice (twice (lambda (n) n)))", "(twice (lambda (x) (f₁ (f₁ x))))", "(lambda (x) (f₂ (f₂ x)))"]
    );
}

#[test]
fn boxes_that_nothing_reaches_are_swept_and_the_others_are_not() {
    let text = "(define keep (let ((n 0)) (list (lambda () (set! n (+ n 1)) n))))
                (define churn (lambda (depth)
                  (letrec ((self (lambda () self)))
                    (if (= depth 0) ((car keep)) (let () (churn (- depth 1)) (churn (- depth 1)))))))
                (churn 14)";
    let machine = L3::new(parse(&source(text)).unwrap(), EvalMode::Environment);
    let mut state = machine.start();
    let mut tick = Tick { step: 0, work: 0 };
    while machine.step(&mut state.clone(), &mut tick).is_ok() {
        machine.step(&mut state, &mut tick).unwrap();
    }
    assert_eq!(state.redex().as_atom(), Some(&super::atom::Atom::Number(16384.0)));
    assert!(state.store.location_count() < 5000, "{} of 32,767 boxes are left", state.store.location_count());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_graph_is_true(mut dice in dice()) {
        crate::testing::check_graph_against_machine("l4", &generated(&mut dice, WITH_BOXES))?;
    }
}
