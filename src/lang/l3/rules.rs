//! Lists the grammar and the evaluation rules of L2 to L4 as data.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
program ::= (L2 exp+) | (L3 exp+) | (L4 exp+) | exp+
exp ::= (define x cexp) | cexp
cexp ::= number | #t | #f | string | prim | x
       | 'd | (quote d)
       | (cexp cexp*) | (if cexp cexp cexp)
       | (lambda (x*) cexp+)
       | (let ((x cexp)*) cexp+)
       | (letrec ((x cexp)*) cexp+) | (set! x cexp)
d ::= number | #t | #f | string | symbol
       | (d*) | (d+ . d) | 'd
prim ::= + | - | * | / | < | > | = | not | and | or
       | cons | car | cdr | list | eq? | string=?
       | number? | boolean? | string? | symbol?
       | pair? | list?";

pub const CHAPTERS: &[Chapter] = &[Chapter {
    title: "Evaluation",
    preface: "The operator goes first, then the operands from left to right. A constant, a primitive and a quotation \
              are values v as they stand, and under substitution so is a lambda. Call and Let have a case for each \
              way to run: applicative order, normal order, and the environment model, whose states are \
              ⟨code, env, stack⟩.",
    rules: STEPS,
}];

pub const CALL_BY_NAME: &str = "((lambda (x…) e) a…) ⟶ e[x… := a…]";
pub const CALL_IN_FRAMES: &str = "⟨E[(⟨clos (x…) e, env′⟩ v…)], env, κ⟩ ⟶ ⟨e, env′[x… := v…], (E, env) : κ⟩";
pub const LET_BY_NAME: &str = "(let ((x a)…) e) ⟶ e[x… := a…]";
pub const LET_IN_FRAMES: &str = "⟨E[(let ((x v)…) e)], env, κ⟩ ⟶ ⟨e, env[x… := v…], (E, env) : κ⟩";
pub const FAILURE_TO_SET: &str = "(set! x v) ⟶ Failure";

step_rules! {
    Var => Rule::new("Var", "x ⟶ applyEnv(env, x)")
        .role(RuleRole::LooksUp)
        .applies_to("a variable that is bound")
        .means("Looks in the current frame, then in each that it extends. Under substitution only globals are left to look up."),
    Failure => Rule::new("Failure", "x ⟶ Failure")
        .with_other_cases(&[FAILURE_TO_SET])
        .provided("if nothing binds x")
        .role(RuleRole::Raises)
        .applies_to("a variable that is not bound")
        .means("The lookup has passed the global environment."),
    Closure => Rule::new("Closure", "(lambda (x…) e) ⟶ ⟨clos (x…) e, env⟩")
        .applies_to("a lambda, in the environment model")
        .means("Pairs the parameters and the body with the current environment."),
    Define => Rule::new("Define", "(define x v) ⟶ void, with x := v in the global environment")
        .applies_to("a define whose expression is a value")
        .means("Adds a binding. An older one with that name stays, shadowed, even for closures that are older too."),
    IfFalse => Rule::new("If-False", "(if #f a b) ⟶ b")
        .applies_to("an if whose test is #f")
        .means("Only #f is false."),
    IfTrue => Rule::new("If-True", "(if v a b) ⟶ a")
        .provided("if v is not #f")
        .applies_to("an if whose test is any value but #f")
        .means("Every other value is true: 0 and '() are."),
    Apply => Rule::new("Apply", "(prim v…) ⟶ applyPrimitive(prim, v…)")
        .applies_to("a primitive whose operands are all values")
        .means("A primitive needs values in normal order too. With the wrong kind or number of them, mapsto is stuck."),
    Call => Rule::new("Call", "((lambda (x…) e) v…) ⟶ e[x… := v…]")
        .with_other_cases(&[CALL_BY_NAME, CALL_IN_FRAMES])
        .role(RuleRole::Calls)
        .applies_to("a closure with one operand for each parameter")
        .means("Substitutes the operands, in normal order unevaluated; or binds them in a frame that extends the closure's \
                environment, not the caller's."),
    Let => Rule::new("Let", "(let ((x v)…) e) ⟶ e[x… := v…]")
        .with_other_cases(&[LET_BY_NAME, LET_IN_FRAMES])
        .applies_to("a let that is ready to bind its names")
        .means("As Call, with the right sides for operands. No side can see the names that the let binds."),
    Letrec => Rule::new("Letrec", "⟨E[(letrec …)], env, κ⟩ ⟶ ⟨(letrec …), env[x… := void], (E, env) : κ⟩")
        .applies_to("a letrec that has no frame yet")
        .means("Makes the frame first, so that closures made by the right sides can see their own names."),
    LetrecStore => Rule::new("Letrec-Store", "(letrec ((x v)…) e) ⟶ e, with x… := v… in the current frame")
        .applies_to("a letrec whose right sides are all values")
        .means("Fills every box at once, only now."),
    Set => Rule::new("Set", "(set! x v) ⟶ void, with x := v in the nearest box of that name")
        .applies_to("a set! of a bound variable to a value")
        .means("Every closure that shares the frame sees the change."),
    Next => Rule::new("Next", "v e… ⟶ e…")
        .applies_to("a value with more of its body or program after it")
        .means("Only the last expression gives its value. What is left of a body is shown inside (begin …)."),
    Return => Rule::new("Return", "⟨v, env′, (E, env) : κ⟩ ⟶ ⟨E[v], env, κ⟩")
        .applies_to("the value of a call's body, in the environment model")
        .means("Follows the control link back to the caller's environment. A tail call keeps its link too."),
    Leave => Rule::new("Leave", "⟨v, env[x… := v…], (E, env) : κ⟩ ⟶ ⟨E[v], env, κ⟩")
        .applies_to("the value of the body of a let or letrec, in the environment model")
        .means("Goes back to the environment that the frame extends."),
}
