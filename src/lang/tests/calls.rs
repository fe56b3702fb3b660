//! Tests each machine's count of open calls, and the moves over and out of a call, against counts that are worked out
//! from each language's rules and share no code with the machines.

use crate::lang::Program;
use crate::machine::{Direction, Model, Run, Snapshot, Strategy};
use crate::stepper::{Motion, Stepper};
use crate::testing::program;
use crate::view::Medium;

/// Every worked run ends by itself within this many steps.
const MAX_STEPS: u64 = 100;

/// Checks a program against its worked run, which lists the rule of every step. `Call:2` is a step after which two
/// calls are open, and a rule with no number leaves the count as it was.
#[track_caller]
fn check(program: Program, worked_run: &str) {
    let mut rules = Vec::new();
    let mut counts = vec![0];
    for step in worked_run.split_whitespace() {
        let (rule, count) = match step.split_once(':') {
            Some((rule, count)) => (rule, count.parse().unwrap()),
            None => (step, *counts.last().unwrap()),
        };
        rules.push(rule);
        counts.push(count);
    }
    let text = program.source.text();
    let mut run = program.start().unwrap();
    run.finish();
    let states: Vec<_> = (0..=run.last_known_step()).map(|step| run.at(step)).collect();
    let fired: Vec<_> = states.iter().filter_map(|state| Some(state.last_rule?.name)).collect();
    assert_eq!(fired, rules, "the rules of {text}");
    assert_eq!(states.iter().map(|state| state.open_calls).collect::<Vec<_>>(), counts, "the open calls of {text}");

    let mut stepper = Stepper::new(program.clone(), run, 0);
    for from in 0..counts.len() {
        for motion in [Motion::Over, Motion::Out] {
            for direction in [Direction::Forward, Direction::Back] {
                stepper.go_to(from as u64);
                stepper.find(motion, direction, 1);
                while stepper.is_moving() {
                    stepper.work();
                }
                let expected = destination(&counts, from, motion, direction);
                assert_eq!(stepper.step(), expected as u64, "{motion:?} {direction:?} from {from} in {text}");
            }
        }
    }
}

/// Returns the step on which a move over or out of a call should land. With nowhere to land, it goes to the run's end.
fn destination(counts: &[usize], from: usize, motion: Motion, direction: Direction) -> usize {
    let is_out = motion == Motion::Out;
    if is_out && counts[from] == 0 {
        return from;
    }
    let lands = |step: &usize| if is_out { counts[*step] < counts[from] } else { counts[*step] <= counts[from] };
    match direction {
        Direction::Forward => (from + 1..counts.len()).find(lands).unwrap_or(counts.len() - 1),
        Direction::Back => (0..from).rfind(lands).unwrap_or(0),
    }
}

fn by_default(language: &str, text: &str) -> Program {
    program(language, text, MAX_STEPS)
}

fn by_name(language: &str, text: &str) -> Program {
    let mut program = by_default(language, text);
    program.settings.strategy = Some(Strategy::Name);
    program
}

fn on_machine(model: Model, language: &str, text: &str) -> Program {
    let mut program = by_default(language, text);
    program.settings.machine = Some(model);
    program
}

#[test]
fn minml_returns_from_each_call_even_with_an_error() {
    let in_turn = "(fun int f (int x) {x})((fun int g (int y) {y})(1))";
    check(by_default("minml", in_turn), "Closure Closure Num Call:1 Var Return:0 Call:1 Var Return:0");

    let tail_call = "(fun int g (int y) {(fun int f (int x) {+(x, 1)})(y)})(1)";
    check(by_default("minml", tail_call), "Closure Num Call:1 Closure Var Call:2 Var Num Add Return:1 Return:0");
    check(on_machine(Model::Substitution, "minml", tail_call), "E-APPVV:1 E-APPVV:2 E-OPVAL:0");

    check(
        by_default("minml", "+((fun int g (int y) {+((fun int f (int x) {/(x, 0)})(y), 1)})(1), 2)"),
        "Closure Num Call:1 Closure Var Call:2 Var Num Div-Zero Return:1 Prop-Left Return:0 Prop-Left",
    );
}

#[test]
fn miniml_ends_a_call_when_its_body_is_a_value() {
    let tail_call = "1 + (fn y => (fn x => x + 1) y) 2";
    check(by_default("miniml", tail_call), "E-APPFN:1 E-APPFN:2 E-OPVAL:0 E-OPVAL");

    let nested = "(fn y => (fn x => x + 1) y * 2) 3";
    check(by_default("miniml", nested), "E-APPFN:1 E-APPFN:2 E-OPVAL:1 E-OPVAL:0");

    // The second call ends in the step that begins it.
    let in_turn = "(fn x => x + 1) 1 + (fn x => x) 2";
    check(by_default("miniml", in_turn), "E-APPFN:1 E-OPVAL:0 E-APPFN E-OPVAL");

    let tuple = "(fn x => (x + 1, x + 2)) 1";
    check(by_default("miniml", tuple), "E-APPFN:1 E-OPVAL E-OPVAL:0");

    let stuck = "(fn y => 1 + (fn x => x / 0) y) 2";
    check(by_default("miniml", stuck), "E-APPFN:1 E-APPFN:2");

    let call_as_argument = "(fn x => x * 2) ((fn y => y + 1) 3)";
    check(by_default("miniml", call_as_argument), "E-APPFN:1 E-OPVAL:0 E-APPFN:1 E-OPVAL:0");
    check(by_name("miniml", call_as_argument), "E-APPN:1 E-APPN:2 E-OPVAL:1 E-OPVAL:0");
}

#[test]
fn babel_returns_from_each_call_until_an_exception_ends_the_run() {
    check(
        by_default("babel", "(y => (x => x) y) 1"),
        "Closure Const Apply:1 Freeze Closure Lookup Apply:2 Freeze Lookup Thaw Return:1 Thaw Return:0 Yield Collect",
    );
    check(
        by_default("babel", "(y => (x => z) y) 1"),
        "Closure Const Apply:1 Freeze Closure Lookup Apply:2 Freeze Illformed",
    );
}

#[test]
fn small_ends_a_call_when_its_continuation_is_reached() {
    check(
        by_default("small", "begin fun f(x); x; fun g(y); f(y); output g(1) end"),
        "P C6 D5 D4 Declare D4 Merge Body C2 R E5 E4 Fun? Argument E1 Enter:1
         E5 E4 Fun? Argument E4 Enter:2 E4:0 deref Rv? Output Stop",
    );
    // The first call of p has a command after it, and the second is a tail call.
    check(
        by_default("small", "begin proc p(x); output x; proc q(y); (p(y); p(y)); q(1) end"),
        "P C6 D5 D3 Declare D3 Merge Body C3 E4 Proc? Argument E1 Enter:1 C7
         C3 E4 Proc? Argument E4 Enter:2 C2 R E4 deref Rv? Output:1
         C3 E4 Proc? Argument E4 Enter:2 C2 R E4 deref Rv? Output:0 Stop",
    );
    check(
        by_default("small", "begin fun f(x); z; output f(1) end"),
        "P C6 D4 Body C2 R E5 E4 Fun? Argument E1 Enter:1 E4",
    );
}

#[test]
fn l1_has_no_calls() {
    check(by_default("l1", "(+ (* 2 3) 1)"), "PrimOp PrimOp Num Num Apply Num Apply");
}

#[test]
fn l3_counts_the_calls_of_closures_in_each_mode_but_not_a_let() {
    let in_frames = |text| on_machine(Model::Environment, "l3", text);

    let tail_call = "(+ 1 ((lambda (y) ((lambda (x) (* x 2)) y)) 3))";
    check(by_default("l3", tail_call), "Call:1 Call:2 Apply:0 Apply");
    check(in_frames(tail_call), "Closure Call:1 Closure Var Call:2 Var Apply Return:1 Return:0 Apply");

    let in_a_let = "((lambda (y) (+ (let ((z y)) ((lambda (x) (* x 2)) z)) 1)) 3)";
    check(by_default("l3", in_a_let), "Call:1 Let Call:2 Apply:1 Apply:0");
    check(in_frames(in_a_let), "Closure Call:1 Var Let Closure Var Call:2 Var Apply Return:1 Leave Apply Return:0");

    let call_as_operand = "((lambda (x) (* x 2)) ((lambda (y) (+ y 1)) 3))";
    check(by_default("l3", call_as_operand), "Call:1 Apply:0 Call:1 Apply:0");
    check(by_name("l3", call_as_operand), "Call:1 Call:2 Apply:1 Apply:0");

    let failure = "((lambda (y) (+ 1 ((lambda (x) z) y))) 3)";
    check(by_default("l3", failure), "Call:1 Call:2 Failure");
    check(in_frames(failure), "Closure Call:1 Closure Var Call:2 Failure");
}

/// Returns how many calls are open in each state of one of the long examples, judged by the rules that fire.
pub fn open_calls_by_the_rules(program: &Program, run: &dyn Run) -> Vec<usize> {
    let mut open = 0;
    let mut counts = Vec::new();
    for state in states_of(run) {
        counts.push(open);
        open += usize::from(begins_a_call(program, &state));
        open -= usize::from(ends_a_call(program, &state));
    }
    counts
}

/// Returns every known state of a run.
pub fn states_of(run: &dyn Run) -> impl Iterator<Item = Snapshot> {
    let mut upcoming = run.snapshots_from(Medium::Screen, 0);
    (0..=run.last_known_step()).map(move |step| upcoming.next().unwrap_or_else(|| run.at(step)))
}

fn begins_a_call(program: &Program, state: &Snapshot) -> bool {
    let Some((_, rule)) = state.next_rule else { return false };
    matches!(
        (program.language.id, rule.name),
        ("minml" | "l3", "Call") | ("miniml", "E-APPVV" | "E-APPFN") | ("babel", "Apply") | ("small", "Enter")
    )
}

/// Returns whether the next step ends a call. Where a machine has no rule for that, the only long example whose calls
/// end is Fibonacci, and there a call ends when it gives `n` in the base case, or adds its two results.
fn ends_a_call(program: &Program, state: &Snapshot) -> bool {
    let Some((_, rule)) = state.next_rule else { return false };
    match (program.language.id, rule.name) {
        (_, "Return") | ("miniml", "E-IF-TRUE") | ("l3", "If-True") => true,
        ("small", "E4") => state.last_rule.is_some_and(|last| last.name == "cond"),
        ("miniml", "E-OPVAL") | ("l3", "Apply") | ("small", "Operate") => {
            program.source.slice(state.redex_span.unwrap()).contains("fib")
        }
        _ => false,
    }
}
