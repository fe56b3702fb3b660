//! Lists MinML's grammar, transitions and typing rules as data, in the order of Sabry's note. The note leaves the rules
//! unnamed; the names are ours.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleOverlap, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
t ::= int | bool | t -> t
o ::= + | - | * | / | = | <
e ::= n | x | o(e, e) | true | false | if e then e else e
    | (fun t f (t x) {e}) | e(e)
v ::= `n` | `true` | `false` | ⟨clos (fun t f (t x) {e}), ρ⟩ | `DivZero`
E ::= [ ] | o(E, e) | o(v, E) | if E then e else e | E(e) | v(E)";

pub const CHAPTERS: &[Chapter] = &[
    Chapter {
        title: "Transitions",
        preface: "A state is ⟨code, environment, stack⟩. Values are underlined; constants are not.",
        rules: STEPS,
    },
    Chapter { title: "Typing", preface: "Γ gives each variable in scope its declared type.", rules: TYPING },
    Chapter {
        title: "Typing a whole state",
        preface: "The note leaves these to the reader. κ : t ⇒ t′ says that the stack turns a t into a t′.",
        rules: STATE_TYPING,
    },
];

step_rules! {
    Return => Rule::new("Return", "⟨v, ρ′, (E, ρ) : κ⟩ ↦ ⟨E[v], ρ, κ⟩")
        .applies_to("code that is a value, with a frame on the stack")
        .means("Pops a frame, puts the value in its hole and restores its environment."),
    Num => Rule::new("Num", "⟨E[n], ρ, κ⟩ ↦ ⟨E[`n`], ρ, κ⟩")
        .applies_to("an integer constant that is not yet a value")
        .means("An integer constant becomes a value."),
    Var => Rule::new("Var", "⟨E[x], ρ, κ⟩ ↦ ⟨E[ρ(x)], ρ, κ⟩")
        .role(RuleRole::LooksUp)
        .applies_to("a variable")
        .means("A variable becomes its value in the environment. An unbound one is stuck."),
    True => Rule::new("True", "⟨E[true], ρ, κ⟩ ↦ ⟨E[`true`], ρ, κ⟩")
        .applies_to("the constant true, not yet a value")
        .means("The constant true becomes a value."),
    False => Rule::new("False", "⟨E[false], ρ, κ⟩ ↦ ⟨E[`false`], ρ, κ⟩")
        .applies_to("the constant false, not yet a value")
        .means("The constant false becomes a value."),
    Closure => Rule::new("Closure", "⟨E[(fun t′ f (t x) {e})], ρ, κ⟩ ↦ ⟨E[⟨clos (fun t′ f (t x) {e}), ρ⟩], ρ, κ⟩")
        .applies_to("a fun expression")
        .means("A function becomes a closure, which keeps the current environment."),
    Add => Rule::new("Add", "⟨E[+(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`n₁ + n₂`], ρ, κ⟩")
        .applies_to("+ on two integer values")
        .means("Adds two integers."),
    Mul => Rule::new("Mul", "⟨E[*(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`n₁ * n₂`], ρ, κ⟩")
        .applies_to("* on two integer values")
        .means("Multiplies two integers."),
    Sub => Rule::new("Sub", "⟨E[-(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`n₁ - n₂`], ρ, κ⟩")
        .applies_to("- on two integer values")
        .means("Subtracts one integer from another."),
    Div => Rule::new("Div", "⟨E[/(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`n₁ / n₂`], ρ, κ⟩")
        .provided("if `n₂` ≠ 0")
        .applies_to("/ on two integer values, the second not 0")
        .means("Divides, rounding toward zero."),
    DivZero => Rule::new("Div-Zero", "⟨E[/(`n`, `0`)], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .role(RuleRole::Raises)
        .applies_to("/ on an integer value and 0")
        .means("Dividing by zero gives the value DivZero."),
    EqTrue => Rule::new("Eq-True", "⟨E[=(`n`, `n`)], ρ, κ⟩ ↦ ⟨E[`true`], ρ, κ⟩")
        .applies_to("= on two equal integer values")
        .means("Equal integers give true."),
    EqFalse => Rule::new("Eq-False", "⟨E[=(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`false`], ρ, κ⟩")
        .provided("if `n₁` ≠ `n₂`")
        .applies_to("= on two different integer values")
        .means("Different integers give false."),
    LessTrue => Rule::new("Less-True", "⟨E[<(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`true`], ρ, κ⟩")
        .provided("if `n₁` < `n₂`")
        .applies_to("< on two integer values, the first smaller")
        .means("A smaller first operand gives true."),
    LessFalse => Rule::new("Less-False", "⟨E[<(`n₁`, `n₂`)], ρ, κ⟩ ↦ ⟨E[`false`], ρ, κ⟩")
        .provided("if `n₁` ≥ `n₂`")
        .applies_to("< on two integer values, the first not smaller")
        .means("A first operand that is not smaller gives false."),
    PropRight => Rule::new("Prop-Right", "⟨E[o(`n`, `DivZero`)], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .applies_to("an operator on an integer value and DivZero")
        .means("DivZero on the right of an integer replaces the whole operation."),
    PropLeft => Rule::new("Prop-Left", "⟨E[o(`DivZero`, e)], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .applies_to("an operator whose left operand is DivZero")
        .overlapping(RuleOverlap {
            other_rules: &[Step::Num.id(), Step::Var.id(), Step::True.id(), Step::False.id(), Step::Closure.id()],
            explanation: "On o(DivZero, e) the note lets two rules fire, since o(v, E) is a context, and you went on into e. \
                          Like the note's appendix, mapsto takes Prop-Left without evaluating e.",
        })
        .means("DivZero on the left replaces the whole operation. The note would also let e be evaluated first, \
                since o(v, E) is a context; like its appendix, mapsto takes this rule at once."),
    IfTrue => Rule::new("If-True", "⟨E[if `true` then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[e₁], ρ, κ⟩")
        .applies_to("an if whose test is the value true")
        .means("Takes the then branch."),
    IfFalse => Rule::new("If-False", "⟨E[if `false` then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[e₂], ρ, κ⟩")
        .applies_to("an if whose test is the value false")
        .means("Takes the else branch."),
    PropIf => Rule::new("Prop-If", "⟨E[if `DivZero` then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .applies_to("an if whose test is DivZero")
        .means("DivZero as the test replaces the whole conditional."),
    Call => Rule::new("Call", "⟨E[cl(v)], ρ, κ⟩ ↦ ⟨e, ρ′[x := v, f := cl], (E, ρ) : κ⟩")
        .role(RuleRole::Calls)
        .provided("where cl = ⟨clos (fun t′ f (t x) {e}), ρ′⟩ and v ≠ `DivZero`")
        .applies_to("a closure applied to a value other than DivZero")
        .means("Pushes the context and the environment, and runs the body in the closure's environment, extended."),
    PropFun => Rule::new("Prop-Fun", "⟨E[`DivZero`(v)], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .applies_to("DivZero applied to a value")
        .means("DivZero as the function replaces the call, once the argument is a value."),
    PropArg => Rule::new("Prop-Arg", "⟨E[cl(`DivZero`)], ρ, κ⟩ ↦ ⟨E[`DivZero`], ρ, κ⟩")
        .applies_to("a closure applied to DivZero")
        .means("DivZero as the argument replaces the call; the body never runs."),
}

pub const T_NUM: Rule = Rule::inference("T-Num", &[], "Γ ⊢ n : int").means("An integer constant is an int.");
pub const T_TRUE: Rule = Rule::inference("T-True", &[], "Γ ⊢ true : bool").means("true is a bool.");
pub const T_FALSE: Rule = Rule::inference("T-False", &[], "Γ ⊢ false : bool").means("false is a bool.");
pub const T_VAR: Rule =
    Rule::inference("T-Var", &[], "Γ ⊢ x : t").provided("if (x : t) ∈ Γ").means("A variable has its declared type.");
pub const T_EQ: Rule = Rule::inference("T-Eq", INTEGERS, "Γ ⊢ =(e₁, e₂) : bool").means("= compares integers only.");
pub const T_LESS: Rule = Rule::inference("T-Less", INTEGERS, "Γ ⊢ <(e₁, e₂) : bool").means("< compares integers.");
pub const T_ARITH: Rule = Rule::inference("T-Arith", INTEGERS, "Γ ⊢ o(e₁, e₂) : int")
    .provided("if o is one of + - * /")
    .means("Arithmetic takes two integers and gives one.");
pub const T_IF: Rule =
    Rule::inference("T-If", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : t", "Γ ⊢ e₃ : t"], "Γ ⊢ if e₁ then e₂ else e₃ : t")
        .means("The test is a bool, and the branches agree.");
pub const T_FUN: Rule =
    Rule::inference("T-Fun", &["Γ, x : t, f : t -> t′ ⊢ e : t′"], "Γ ⊢ (fun t′ f (t x) {e}) : t -> t′")
        .means("The body has the declared result type. If f and x are one name, the function wins.");
pub const T_APP: Rule = Rule::inference("T-App", &["Γ ⊢ e₁ : t₂ -> t", "Γ ⊢ e₂ : t₂"], "Γ ⊢ e₁(e₂) : t")
    .means("The argument has the type that the function takes.");

const INTEGERS: &[&str] = &["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"];
const TYPING: &[Rule] = &[T_NUM, T_TRUE, T_FALSE, T_VAR, T_EQ, T_LESS, T_ARITH, T_IF, T_FUN, T_APP];

pub const T_STATE: Rule = Rule::inference("T-State", &["Γ ⊢ e : t", "ρ : Γ", "κ : t ⇒ t′"], "⟨e, ρ, κ⟩ : t′")
    .extension()
    .means("The code has a type under the environment's types, and the stack takes that type.");
pub const T_VAL: Rule = Rule::inference("T-Val", &[], "⊢ `n` : int    ⊢ `true` : bool    ⊢ `false` : bool")
    .extension()
    .means("An integer or boolean value has its constant's type.");
pub const T_CLOS: Rule =
    Rule::inference("T-Clos", &["Γ ⊢ (fun t′ f (t x) {e}) : t″", "ρ : Γ"], "⊢ ⟨clos (fun t′ f (t x) {e}), ρ⟩ : t″")
        .extension()
        .means("A closure has its function's type, under its own environment's types.");
pub const T_DIV_ZERO: Rule =
    Rule::inference("T-DivZero", &[], "⊢ `DivZero` : t").extension().means("DivZero has every type.");
pub const T_ENV: Rule = Rule::inference("T-Env", &["⊢ ρ(x) : Γ(x), for each x"], "ρ : Γ")
    .extension()
    .means("Each variable holds a value of its declared type.");
pub const T_EMPTY: Rule =
    Rule::inference("T-Empty", &[], "[] : t ⇒ t").extension().means("The empty stack hands its value on.");
pub const T_FRAME: Rule =
    Rule::inference("T-Frame", &["Γ ⊢ E[[ ] : t] : t′", "ρ : Γ", "κ : t′ ⇒ t″"], "(E, ρ) : κ : t ⇒ t″")
        .extension()
        .means("With a t in its hole, a frame's context has the type that the rest of the stack takes.");
pub const T_HOLE: Rule = Rule::inference("T-Hole", &[], "⊢ [ ] : t")
    .extension()
    .means("A frame's hole has the type that will be returned to it.");

const STATE_TYPING: &[Rule] = &[T_STATE, T_VAL, T_CLOS, T_DIV_ZERO, T_ENV, T_EMPTY, T_FRAME, T_HOLE];

impl Step {
    /// Whether evaluation by substitution has a corresponding step.
    #[inline(always)]
    pub fn is_a_reduction(self) -> bool {
        use Step::{Add, Call, Div, EqFalse, EqTrue, IfFalse, IfTrue, LessFalse, LessTrue, Mul, Sub};
        matches!(self, Add | Sub | Mul | Div | EqTrue | EqFalse | LessTrue | LessFalse | IfTrue | IfFalse | Call)
    }
}
