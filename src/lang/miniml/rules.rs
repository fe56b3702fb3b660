//! Lists Mini-ML's grammar and its one-step, big-step and typing rules as data. The order is that of Figure 1 and
//! section 3 of the notes.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
e ::= n | x | true | false | e op e | ~e | e e
    | if e then e else e | let x = e in e end
    | fun f(x) = e | fn x => e | (e, …, e)
    | let (x, …, x) = e in e end
    | let name x = e in e end | e && e | e || e
v ::= n | true | false | fun f(x) = e | fn x => e
    | (v, …, v)
op ::= + | - | * | / | = | < | > | <= | >= | !=
E ::= [ ] | E op e | v op E | ~E | E e | v E
    | if E then e else e | let x = E in e end
    | (v, …, E, …, e) | let (x, …, x) = E in e end
    | E && e | E || e";

pub const CHAPTERS: &[Chapter] = &[
    Chapter {
        title: "One step",
        preface: "A step is one axiom, carried outward by congruence rules. apply (a, b) is the notes' way to write a b.",
        rules: STEPS,
    },
    Chapter {
        title: "Big step",
        preface: "e ⇓ v says that e evaluates to v. Premises are tried from left to right.",
        rules: BIG_STEP,
    },
    Chapter {
        title: "Typing",
        preface: "The notes give no types; these are Hindley and Milner's rules.",
        rules: TYPING,
    },
];

const fn congruence(name: &'static str, premise: &'static [&'static str], conclusion: &'static str) -> Rule {
    Rule::inference(name, premise, conclusion).role(RuleRole::Congruence)
}

pub const APPN_FN: &str = "apply (fn x => t, t₂) ⟶ [t₂/x]t";
pub const LET_NAME: &str = "let name x = t₁ in t₂ end ⟶ [t₁/x]t₂";

step_rules! {
    OpArg => congruence("E-OPARG", &["tᵢ ⟶ tᵢ′"], "op(v₁, …, tᵢ, …, tₙ) ⟶ op(v₁, …, tᵢ′, …, tₙ)")
        .means("The leftmost operand that is not a value takes a step."),
    OpVal => Rule::new("E-OPVAL", "op(v₁, …, vₙ) ⟶ v")
        .provided("by primop")
        .applies_to("an operator whose operands are all values")
        .means("An operator on integers gives its result. / rounds toward zero, and is stuck on 0."),
    IfTrue => Rule::new("E-IF-TRUE", "if true then t₁ else t₂ ⟶ t₁")
        .applies_to("an if whose test is true")
        .means("Takes the then branch."),
    IfFalse => Rule::new("E-IF-FALSE", "if false then t₁ else t₂ ⟶ t₂")
        .applies_to("an if whose test is false")
        .means("Takes the else branch."),
    If => congruence("E-IF", &["t ⟶ t′"], "if t then t₁ else t₂ ⟶ if t′ then t₁ else t₂").means("The test takes a step."),
    App => congruence("E-APP", &["t₁ ⟶ t₁′"], "apply (t₁, t₂) ⟶ apply (t₁′, t₂)").means("The function takes a step."),
    AppVt => congruence("E-APPVT", &["t₂ ⟶ t₂′"], "apply (v₁, t₂) ⟶ apply (v₁, t₂′)")
        .means("Once the function is a value, the argument takes a step. Never by name."),
    AppVv => Rule::new("E-APPVV", "apply (v₁, v₂) ⟶ [v₁/f, v₂/x]t")
        .role(RuleRole::Calls)
        .provided("where v₁ = fun f(x) = t")
        .applies_to("a fun with a name, applied by value to a value")
        .means("The body, with the function for its own name and the argument for its parameter."),
    AppFn => Rule::new("E-APPFN", "apply (fn x => t, v) ⟶ [v/x]t")
        .role(RuleRole::Calls)
        .extension()
        .applies_to("a nameless fn, applied by value to a value")
        .means("The body, with the argument for the parameter."),
    AppN => Rule::new("E-APPN", "apply (v₁, t₂) ⟶ [v₁/f, t₂/x]t   where v₁ = fun f(x) = t")
        .role(RuleRole::Calls)
        .with_other_cases(&[APPN_FN])
        .extension()
        .applies_to("a function applied under call by name")
        .means("By name, the argument is substituted unevaluated."),
    Let => congruence("E-LET", &["t₁ ⟶ t₁′"], "let x = t₁ in t₂ end ⟶ let x = t₁′ in t₂ end")
        .means("The bound term takes a step. Never by name."),
    LetV => Rule::new("E-LETV", "let x = v₁ in t₂ end ⟶ [v₁/x]t₂")
        .applies_to("a let whose bound term is a value, under call by value")
        .means("The body, with the value for the name."),
    LetN => Rule::new("E-LETN", "let x = t₁ in t₂ end ⟶ [t₁/x]t₂")
        .with_other_cases(&[LET_NAME])
        .extension()
        .applies_to("a let name, or any let of one name under call by name")
        .means("By name, the bound term is substituted unevaluated."),
    Tuple => congruence("E-TUPLE", &["tᵢ ⟶ tᵢ′"], "(v₁, …, tᵢ, …, tₙ) ⟶ (v₁, …, tᵢ′, …, tₙ)")
        .extension()
        .means("The leftmost part that is not a value takes a step. A tuple of values is a value."),
    LetTupleArg => congruence(
        "E-LETTUPLE-ARG",
        &["t₁ ⟶ t₁′"],
        "let (x₁, …, xₙ) = t₁ in t₂ end ⟶ let (x₁, …, xₙ) = t₁′ in t₂ end",
    )
    .extension()
    .means("What a pattern is bound to takes a step, by name too."),
    LetTuple => Rule::new("E-LETTUPLE", "let (x₁, …, xₙ) = (v₁, …, vₙ) in t end ⟶ [v₁/x₁, …, vₙ/xₙ]t")
        .extension()
        .applies_to("a pattern bound to a tuple of as many values")
        .means("The body, with each part for its name, all at once. Of two equal names, the later wins."),
    And => congruence("E-AND", &["t₁ ⟶ t₁′"], "t₁ && t₂ ⟶ t₁′ && t₂").extension().means("The left operand takes a step."),
    AndTrue => Rule::new("E-AND-TRUE", "true && t ⟶ t")
        .extension()
        .applies_to("a && whose left operand is true")
        .means("The right operand decides, whatever it is."),
    AndFalse => Rule::new("E-AND-FALSE", "false && t ⟶ false")
        .extension()
        .applies_to("a && whose left operand is false")
        .means("The right operand is never evaluated."),
    Or => congruence("E-OR", &["t₁ ⟶ t₁′"], "t₁ || t₂ ⟶ t₁′ || t₂").extension().means("The left operand takes a step."),
    OrTrue => Rule::new("E-OR-TRUE", "true || t ⟶ true")
        .extension()
        .applies_to("a || whose left operand is true")
        .means("The right operand is never evaluated."),
    OrFalse => Rule::new("E-OR-FALSE", "false || t ⟶ t")
        .extension()
        .applies_to("a || whose left operand is false")
        .means("The right operand decides, whatever it is."),
}

pub const B_NUM: Rule = Rule::inference("B-NUM", &[], "n ⇓ n").means("A number is its own value.");
pub const B_OP: Rule = Rule::inference("B-OP", &["e₁ ⇓ v₁", "e₂ ⇓ v₂"], "e₁ op e₂ ⇓ v")
    .provided("if primop(v₁, v₂) = v")
    .means("Evaluate the operands, then apply the operator. ~ has one premise.");
pub const B_TRUE: Rule = Rule::inference("B-TRUE", &[], "true ⇓ true").means("true is its own value.");
pub const B_FALSE: Rule = Rule::inference("B-FALSE", &[], "false ⇓ false").means("false is its own value.");
pub const B_IFT: Rule = Rule::inference("B-IFT", &["e ⇓ true", "e₁ ⇓ v"], "if e then e₁ else e₂ ⇓ v")
    .means("A true test gives the then branch's value.");
pub const B_IFF: Rule = Rule::inference("B-IFF", &["e ⇓ false", "e₂ ⇓ v"], "if e then e₁ else e₂ ⇓ v")
    .means("A false test gives the else branch's value.");
pub const B_APP: Rule =
    Rule::inference("B-APP", &["e₁ ⇓ fun f(x) = e", "e₂ ⇓ v₂", "[v₂/x][fun f(x) = e/f]e ⇓ v"], "apply (e₁, e₂) ⇓ v")
        .means("Evaluate the function, the argument, and then the body with both substituted.");
pub const B_FUN: Rule =
    Rule::inference("B-FUN", &[], "fun f(x) = e ⇓ fun f(x) = e").means("A function is its own value.");
pub const B_LET: Rule = Rule::inference("B-LET", &["e₁ ⇓ v₁", "[v₁/x]e₂ ⇓ v"], "let x = e₁ in e₂ end ⇓ v")
    .means("Evaluate the bound term, and then the body with it substituted.");
pub const B_FN: Rule =
    Rule::inference("B-FN", &[], "fn x => e ⇓ fn x => e").extension().means("A nameless function is its own value.");
pub const B_APPFN: Rule =
    Rule::inference("B-APPFN", &["e₁ ⇓ fn x => e", "e₂ ⇓ v₂", "[v₂/x]e ⇓ v"], "apply (e₁, e₂) ⇓ v")
        .extension()
        .means("As B-APP, for a function with no name.");
pub const B_APPN: Rule = Rule::inference("B-APPN", &["e₁ ⇓ v₁", "[v₁/f, e₂/x]e ⇓ v"], "apply (e₁, e₂) ⇓ v")
    .provided("where v₁ = fun f(x) = e, or fn x => e")
    .extension()
    .means("By name, the argument has no premise of its own.");
pub const B_LETN: Rule = Rule::inference("B-LETN", &["[e₁/x]e₂ ⇓ v"], "let x = e₁ in e₂ end ⇓ v")
    .extension()
    .means("By name, and in a let name, the bound term has no premise of its own.");
pub const B_TUPLE: Rule = Rule::inference("B-TUPLE", &["e₁ ⇓ v₁", "…", "eₙ ⇓ vₙ"], "(e₁, …, eₙ) ⇓ (v₁, …, vₙ)")
    .extension()
    .means("Each part has a premise, even one that is a value.");
pub const B_LET_TUPLE: Rule = Rule::inference(
    "B-LET-TUPLE",
    &["e₁ ⇓ (v₁, …, vₙ)", "[v₁/x₁, …, vₙ/xₙ]e₂ ⇓ v"],
    "let (x₁, …, xₙ) = e₁ in e₂ end ⇓ v",
)
.extension()
.means("Evaluate the bound term, and then the body with its parts substituted.");
pub const B_AND_TRUE: Rule = Rule::inference("B-AND-TRUE", &["e₁ ⇓ true", "e₂ ⇓ v"], "e₁ && e₂ ⇓ v")
    .extension()
    .means("After true, the right operand decides.");
pub const B_AND_FALSE: Rule = Rule::inference("B-AND-FALSE", &["e₁ ⇓ false"], "e₁ && e₂ ⇓ false")
    .extension()
    .means("After false, the right operand has no premise.");
pub const B_OR_TRUE: Rule = Rule::inference("B-OR-TRUE", &["e₁ ⇓ true"], "e₁ || e₂ ⇓ true")
    .extension()
    .means("After true, the right operand has no premise.");
pub const B_OR_FALSE: Rule = Rule::inference("B-OR-FALSE", &["e₁ ⇓ false", "e₂ ⇓ v"], "e₁ || e₂ ⇓ v")
    .extension()
    .means("After false, the right operand decides.");

const BIG_STEP: &[Rule] = &[
    B_NUM,
    B_OP,
    B_TRUE,
    B_FALSE,
    B_IFT,
    B_IFF,
    B_APP,
    B_FUN,
    B_LET,
    B_FN,
    B_APPFN,
    B_APPN,
    B_LETN,
    B_TUPLE,
    B_LET_TUPLE,
    B_AND_TRUE,
    B_AND_FALSE,
    B_OR_TRUE,
    B_OR_FALSE,
];

const fn typing(name: &'static str, premises: &'static [&'static str], conclusion: &'static str) -> Rule {
    Rule::inference(name, premises, conclusion).extension()
}

pub const T_NUM: Rule = typing("T-NUM", &[], "Γ ⊢ n : int").means("A number is an int.");
pub const T_TRUE: Rule = typing("T-TRUE", &[], "Γ ⊢ true : bool").means("true is a bool.");
pub const T_FALSE: Rule = typing("T-FALSE", &[], "Γ ⊢ false : bool").means("false is a bool.");
pub const T_VAR: Rule = typing("T-VAR", &[], "Γ ⊢ x : t")
    .provided("if t is an instance of Γ(x)")
    .means("Each use of a let-bound name may choose its own types for those under ∀.");
pub const T_OP: Rule = typing("T-OP", &["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"], "Γ ⊢ e₁ op e₂ : t")
    .means("Operands are ints. t is int for arithmetic and ~, and bool for a comparison.");
pub const T_IF: Rule = typing("T-IF", &["Γ ⊢ e : bool", "Γ ⊢ e₁ : t", "Γ ⊢ e₂ : t"], "Γ ⊢ if e then e₁ else e₂ : t")
    .means("The test is a bool, and the branches agree.");
pub const T_FUN: Rule = typing("T-FUN", &["Γ, x : t₁, f : t₁ -> t₂ ⊢ e : t₂"], "Γ ⊢ fun f(x) = e : t₁ -> t₂")
    .means("Inside its body a function has just one type. If f and x are one name, the function wins.");
pub const T_FN: Rule = typing("T-FN", &["Γ, x : t₁ ⊢ e : t₂"], "Γ ⊢ fn x => e : t₁ -> t₂")
    .means("A parameter has one type throughout the body.");
pub const T_APP: Rule = typing("T-APP", &["Γ ⊢ e₁ : t₂ -> t", "Γ ⊢ e₂ : t₂"], "Γ ⊢ e₁ e₂ : t")
    .means("The argument has the type that the function takes.");
pub const T_LET: Rule = typing("T-LET", &["Γ ⊢ e₁ : t₁", "Γ, x : ∀'a…. t₁ ⊢ e₂ : t₂"], "Γ ⊢ let x = e₁ in e₂ end : t₂")
    .means("The name is polymorphic in each type variable that Γ does not mention.");
pub const T_LETN: Rule =
    typing("T-LETN", &["Γ ⊢ e₁ : t₁", "Γ, x : ∀'a…. t₁ ⊢ e₂ : t₂"], "Γ ⊢ let name x = e₁ in e₂ end : t₂")
        .means("As T-LET.");
pub const T_TUPLE: Rule = typing("T-TUPLE", &["Γ ⊢ e₁ : t₁", "…", "Γ ⊢ eₙ : tₙ"], "Γ ⊢ (e₁, …, eₙ) : t₁ * … * tₙ")
    .means("A tuple's type is the product of its parts' types.");
pub const T_LET_TUPLE: Rule = typing(
    "T-LET-TUPLE",
    &["Γ ⊢ e₁ : t₁ * … * tₙ", "Γ, x₁ : ∀'a…. t₁, …, xₙ : ∀'a…. tₙ ⊢ e₂ : t"],
    "Γ ⊢ let (x₁, …, xₙ) = e₁ in e₂ end : t",
)
.means("The product has the pattern's length, and each name is polymorphic as in T-LET.");
pub const T_AND: Rule =
    typing("T-AND", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : bool"], "Γ ⊢ e₁ && e₂ : bool").means("Both operands are bools.");
pub const T_OR: Rule =
    typing("T-OR", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : bool"], "Γ ⊢ e₁ || e₂ : bool").means("Both operands are bools.");
pub const T_ANNOT: Rule = typing("T-ANNOT", &["Γ ⊢ e : t"], "Γ ⊢ (e : t) : t").means("An annotation must be true.");

const TYPING: &[Rule] = &[
    T_NUM,
    T_TRUE,
    T_FALSE,
    T_VAR,
    T_OP,
    T_IF,
    T_FUN,
    T_FN,
    T_APP,
    T_LET,
    T_LETN,
    T_TUPLE,
    T_LET_TUPLE,
    T_AND,
    T_OR,
    T_ANNOT,
];
