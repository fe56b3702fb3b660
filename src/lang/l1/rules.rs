//! Lists L1's grammar and evaluation rules as data, in the order of the course's slides.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
program ::= (L1 exp+) | exp+
exp ::= (define x cexp) | cexp
cexp ::= number | #t | #f | prim-op | x
       | (cexp cexp*)
prim-op ::= + | - | * | / | < | > | = | not
env ::= empty-env | extended-env(var, val, env)";

pub const CHAPTERS: &[Chapter] = &[Chapter {
    title: "Evaluation",
    preface: "Each case of the slides' eval is one step. The operator goes first, then the operands from left to right. \
              Values are underlined.",
    rules: STEPS,
}];

step_rules! {
    Num => Rule::new("Num", "eval(NumExp(val)) ⇒ `val`")
        .applies_to("a number that is not yet a value")
        .means("A number literal becomes a double."),
    Bool => Rule::new("Bool", "eval(BoolExp(val)) ⇒ `val`")
        .applies_to("#t or #f, not yet a value")
        .means("A boolean literal becomes a boolean."),
    PrimOp => Rule::new("PrimOp", "eval(PrimOp(op)) ⇒ `PrimOp(op)`")
        .applies_to("the name of a primitive")
        .means("A primitive is a value in its own right; it is not looked up."),
    Var => Rule::new("Var", "eval(VarRef(var)) ⇒ applyEnv(env, var)")
        .role(RuleRole::LooksUp)
        .applies_to("a variable that has been defined")
        .means("Walks the chain from its newest cell, and stops at the first with that name."),
    Failure => Rule::new("Failure", "applyEnv(empty-env, var) ⇒ Failure")
        .role(RuleRole::Raises)
        .applies_to("a variable that has not been defined")
        .means("The walk has passed every cell."),
    Define => Rule::new("Define", "eval(DefineExp(var, `val`)) ⇒ void, with env := extended-env(var, `val`, env)")
        .applies_to("a define whose expression is a value")
        .means("Puts a new cell at the front of the chain. An older cell with that name stays, shadowed."),
    Apply => Rule::new("Apply", "eval(AppExp(`proc`, `args`)) ⇒ applyPrimitive(`proc`, `args`)")
        .applies_to("an application whose operator and operands are all values")
        .means("Applies a primitive, as Scheme would. Where the slides' interpreter computes junk, mapsto is stuck."),
    Next => Rule::new("Next", "evalSequence([`val`, exp, …]) ⇒ evalSequence([exp, …])")
        .applies_to("a value with more of the program after it")
        .means("Only the last expression gives the program's value."),
}
