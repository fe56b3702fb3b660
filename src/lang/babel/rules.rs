//! Lists Mini Babel-17's grammar and step rules as data, in the order of the paper's interpreter.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
block ::= s; s; …   (or one s on each line)
s ::= val x = e | x = e | yield e | e | b
b ::= begin block end | while e do block end
    | if e then block [else block] end
    | for x in e do block end
e ::= n | true | false | x | x => e | e e
    | e op e | -e | [e, …] | b
op ::= + | - | * | / | % | == | != | < | <= | > | >=";

pub const CHAPTERS: &[Chapter] = &[Chapter {
    title: "Steps",
    preface: "The paper gives a big-step interpreter; these small steps are ours, and give the same results. \
              (N, L) is the environment: its nonlinear part maps names to values, and its linear part maps \
              names to cells. Every expression but a b is simple. Values are underlined.",
    rules: STEPS,
}];

pub const ONE_ARMED_IF_TRUE: &str = "if `true` then b₁ end ↦ begin b₁ end";
pub const ONE_ARMED_IF_FALSE: &str = "if `false` then b₁ end ↦ nothing";
pub const COLLECT_LIST: &str = "a block that yielded `v₁` … `vₙ`, with n ≠ 1 ↦ `[v₁, …, vₙ]`";
pub const TRUE: &str = "true ↦ `true`";
pub const FALSE: &str = "false ↦ `false`";
pub const NEGATION: &str = "-`n` ↦ `v`";
pub const UNBOUND: &str = "x, with x not in N ↦ Illformed";

step_rules! {
    Bind => Rule::new("Bind", "val x = `v`, (N, L) ↦ (N - x, L[x → new cell → `v`])")
        .applies_to("a val whose expression is a value")
        .means("The paper's bind: a new cell, which shadows any other x until the block ends."),
    Rebind => Rule::new("Rebind", "x = `v`, (N, L) ↦ (N, L) with L(x) := `v`")
        .provided("if x ∈ L")
        .applies_to("an assignment of a value to a linear name")
        .means("The paper's rebind: the cell stays, and its contents change."),
    Yield => Rule::new("Yield", "yield `v` ↦ the block's yields, and then `v`")
        .applies_to("a yield, or a bare expression, that is a value")
        .means("Adds a value to the yields of the innermost block."),
    Leave => Rule::new("Leave", "begin end, (N, L) ↦ (N, L) without the block's own names")
        .applies_to("a finished block that is a statement")
        .means("Its vals go out of scope, its assignments stay, and its yields join those of the block around it."),
    IfTrue => Rule::new("If-True", "if `true` then b₁ else b₂ end ↦ begin b₁ end")
        .with_other_cases(&[ONE_ARMED_IF_TRUE])
        .applies_to("an if whose condition is true")
        .means("Enters the first block."),
    IfFalse => Rule::new("If-False", "if `false` then b₁ else b₂ end ↦ begin b₂ end")
        .with_other_cases(&[ONE_ARMED_IF_FALSE])
        .applies_to("an if whose condition is false")
        .means("Enters the second block, if there is one."),
    WhileTrue => Rule::new("While-True", "while e /* now `true` */ do b end ↦ begin b end; while e do b end")
        .role(RuleRole::Repeats)
        .applies_to("a while whose condition is true")
        .means("Runs the body, and then the whole loop again."),
    WhileFalse => Rule::new("While-False", "while e /* now `false` */ do b end ↦ nothing")
        .applies_to("a while whose condition is false")
        .means("Ends the loop."),
    ForNext => Rule::new("For-Next", "for x in [`v`, …] do b end ↦ begin b end; for x in […] do b end")
        .provided("with x bound to `v`")
        .role(RuleRole::Repeats)
        .applies_to("a for with elements left")
        .means("Runs the body with the next element in a new linear cell."),
    ForDone => Rule::new("For-Done", "for x in [] do b end ↦ nothing")
        .applies_to("a for with no elements left")
        .means("Ends the loop."),
    Collect => Rule::new("Collect", "a block that yielded `v` ↦ `v`")
        .with_other_cases(&[COLLECT_LIST])
        .applies_to("a finished block that is an expression, or the finished program")
        .means("Exactly one yield is the block's value; any other number of them make a list."),
    Freeze => Rule::new("Freeze", "e, (N, L) ↦ freeze(e), (N @ deref L, [])")
        .provided("if e is simple or a condition, and L ≠ []")
        .applies_to("a simple expression or a condition, while some name is linear")
        .means("Inside a simple expression, names can be read but not assigned to."),
    Thaw => Rule::new("Thaw", "freeze(`v`), (N @ deref L, []) ↦ `v`, (N, L)")
        .applies_to("a frozen expression that has become a value")
        .means("The simple expression is over, so the names that it froze are linear again."),
    Constant => Rule::new("Const", "n ↦ `n`")
        .with_other_cases(&[TRUE, FALSE])
        .applies_to("a constant that is not yet a value, once nothing is linear")
        .means("A constant becomes a value."),
    Operate => Rule::new("Op", "`v₁` op `v₂` ↦ `v`")
        .with_other_cases(&[NEGATION])
        .applies_to("an operator whose operands are values that it can use")
        .means("== and != compare by structure; the rest take integers. / and % are Euclidean."),
    Lookup => Rule::new("Lookup", "x, (N, []) ↦ N(x)")
        .role(RuleRole::LooksUp)
        .applies_to("a bound name, once nothing is linear")
        .means("A name is always read from the nonlinear part."),
    Closure => Rule::new("Closure", "x => e, (N, []) ↦ ⟨clos x => e, N⟩")
        .applies_to("a function, once nothing is linear")
        .means("A closure captures frozen values, not cells."),
    Apply => Rule::new("Apply", "⟨clos x => e, N′⟩ `v` ↦ e, (N′ - x, [x → new cell → `v`])")
        .role(RuleRole::Calls)
        .applies_to("a closure applied to a value")
        .means("Enters the body. The parameter is its only linear name."),
    Return => Rule::new("Return", "`v`, the callee's (N, L) ↦ `v`, the caller's (N, L)")
        .applies_to("a function's body that has become a value")
        .means("Pops the stack, and gives the value to the caller."),
    List => Rule::new("List", "[`v₁`, …, `vₙ`] ↦ `[v₁, …, vₙ]`")
        .extension()
        .applies_to("a list literal whose elements are values, once nothing is linear")
        .means("Makes a list."),
    Illformed => Rule::new("Illformed", "x = `v`, with x not in L ↦ Illformed")
        .with_other_cases(&[UNBOUND])
        .role(RuleRole::Raises)
        .applies_to("an unbound name once nothing is linear, or an assignment to a name that is not linear")
        .means("Ends the program. The well-formedness check rules it out beforehand."),
    TypeError => Rule::new("TypeError", "a value of the wrong kind, or a division by zero ↦ TypeError")
        .role(RuleRole::Raises)
        .applies_to("an operator, call, condition or for with a value that it cannot use")
        .means("Ends the program."),
}
