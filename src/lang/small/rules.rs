//! Lists SMALL's grammar, clauses and helper functions as data, in the order of Gordon's book.

use crate::lang::Chapter;
use crate::machine::{Rule, RuleRole, step_rules};

pub const GRAMMAR: &str = "\
P ::= program C
E ::= B | true | false | read | I | E(E)
    | if E then E else E | E O E | not E
C ::= E := E | output E | E(E) | C; C
    | if E then C [else C] | while E do C
    | begin D; C end | begin C end | (C)
D ::= const I = E | var I = E | D; D
    | [rec] proc I(I); C | [rec] fun I(I); E";

pub const CHAPTERS: &[Chapter] = &[Chapter {
    title: "Clauses and helpers",
    preface: "r is an environment and s a store. c, k and u are the continuations of a command (Cc), an expression (Ec) \
              and a declaration (Dc). The book takes the last ten steps without naming them. \
              rec, not, begin C end and if without else are extensions.",
    rules: STEPS,
}];

pub const FALSE: &str = "E⟦false⟧ r k = k false";
pub const ONE_ARMED_IF: &str = "C⟦if E then C₁⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C₁⟧ r c, c)";
pub const REC_PROC: &str = "D⟦rec proc I(I₁); C⟧ r u = u (p/I), where p = λc e. C⟦C⟧ r[e/I₁][p/I] c";
pub const REC_FUN: &str = "D⟦rec fun I(I₁); E⟧ r u = u (f/I), where f = λk e. E⟦E⟧ r[e/I₁][f/I] k";
pub const TARGET: &str = "(λl. R⟦E₂⟧ r; update l; c) l = R⟦E₂⟧ r; update l; c";
pub const NEGATE: &str = "(λb. k (¬b)) b = k (¬b)";
pub const PROC_ARGUMENT: &str = "(λp. E⟦E₂⟧ r; p; c) p = E⟦E₂⟧ r (p c)";
pub const ENTER_PROC: &str = "(λc e. C⟦C⟧ r[e/I₁] c) c e = C⟦C⟧ r[e/I₁] c";
pub const ENTER_REC_FUN: &str = "f k e = E⟦E⟧ r[e/I₁][f/I] k, where f = λk e. E⟦E⟧ r[e/I₁][f/I] k";
pub const ENTER_REC_PROC: &str = "p c e = C⟦C⟧ r[e/I₁][p/I] c, where p = λc e. C⟦C⟧ r[e/I₁][p/I] c";

step_rules! {
    P => Rule::new("P", "P⟦program C⟧ i = C⟦C⟧ () (λs. stop) (i/input)")
        .applies_to("the program")
        .means("Runs the command in the empty environment, with a continuation that stops."),
    R => Rule::new("R", "R⟦E⟧ r k = E⟦E⟧ r; deref; Rv?; k")
        .applies_to("an expression whose R-value is wanted")
        .means("Evaluates it, fetches from its location if it is one, and checks that the result is an R-value."),
    E1 => Rule::new("E1", "E⟦B⟧ r k = k (B⟦B⟧)").applies_to("a number").means("Sends the number on."),
    E2 => Rule::new("E2", "E⟦true⟧ r k = k true").with_other_cases(&[FALSE]).applies_to("true or false").means("Sends the boolean on."),
    E3 => Rule::new("E3", "E⟦read⟧ r k s = null (s input) → error, k (hd (s input)) (s[tl (s input)/input])")
        .applies_to("read")
        .means("Takes the first item off the input and sends it on."),
    E4 => Rule::new("E4", "E⟦I⟧ r k = (r I = unbound) → err, k (r I)")
        .role(RuleRole::LooksUp)
        .applies_to("an identifier")
        .means("Sends on what it denotes. For a variable that is a location, not its contents."),
    E5 => Rule::new("E5", "E⟦E₁(E₂)⟧ r k = E⟦E₁⟧ r; Fun? λf. E⟦E₂⟧ r; f; k")
        .applies_to("a function call")
        .means("The argument goes through E and not R, so a variable is passed as its location."),
    E6 => Rule::new("E6", "E⟦if E then E₁ else E₂⟧ r k = R⟦E⟧ r; Bool?; cond(E⟦E₁⟧ r k, E⟦E₂⟧ r k)")
        .applies_to("a conditional expression")
        .means("Evaluates the test, and then one branch with the same continuation."),
    E7 => Rule::new("E7", "E⟦E₁ O E₂⟧ r k = R⟦E₁⟧ r λe₁. R⟦E₂⟧ r λe₂. O⟦O⟧ (e₁, e₂) k")
        .applies_to("a binary operation")
        .means("Evaluates both operands for their R-values, from left to right. -E is 0 - E."),
    Not => Rule::new("Not", "E⟦not E⟧ r k = R⟦E⟧ r; Bool?; λb. k (¬b)")
        .extension()
        .applies_to("a negation")
        .means("Evaluates the operand, which must be a boolean."),
    C1 => Rule::new("C1", "C⟦E₁ := E₂⟧ r c = E⟦E₁⟧ r; Loc? λl. R⟦E₂⟧ r; update l; c")
        .applies_to("an assignment")
        .means("Finds the location, then the value, and stores the one in the other."),
    C2 => Rule::new("C2", "C⟦output E⟧ r c = R⟦E⟧ r λe s. (e, c s)")
        .applies_to("an output command")
        .means("Puts the value in front of the answer that the rest of the program gives."),
    C3 => Rule::new("C3", "C⟦E₁(E₂)⟧ r c = E⟦E₁⟧ r; Proc? λp. E⟦E₂⟧ r; p; c")
        .applies_to("a procedure call")
        .means("The argument goes through E and not R, so a variable is passed as its location."),
    C4 => Rule::new("C4", "C⟦if E then C₁ else C₂⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C₁⟧ r c, C⟦C₂⟧ r c)")
        .with_other_cases(&[ONE_ARMED_IF])
        .applies_to("a conditional command")
        .means("Evaluates the test, and then runs one branch. Without else (an extension), the second is c itself."),
    C5 => Rule::new("C5", "C⟦while E do C⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C⟧ r; C⟦while E do C⟧ r c, c)")
        .role(RuleRole::Repeats)
        .applies_to("a while loop")
        .means("The body's continuation is the loop itself, so this unfolds at every turn."),
    C6 => Rule::new("C6", "C⟦begin D; C end⟧ r c = D⟦D⟧ r λr′. C⟦C⟧ r[r′] c")
        .applies_to("a block with declarations")
        .means("The declarations make a little environment, in which the command runs."),
    C7 => Rule::new("C7", "C⟦C₁; C₂⟧ r c = C⟦C₁⟧ r; C⟦C₂⟧ r; c")
        .applies_to("a sequence of commands")
        .means("The second command becomes part of the first one's continuation."),
    D1 => Rule::new("D1", "D⟦const I = E⟧ r u = R⟦E⟧ r λe. u (e/I)")
        .applies_to("a const declaration")
        .means("The name will denote the value itself."),
    D2 => Rule::new("D2", "D⟦var I = E⟧ r u = R⟦E⟧ r; ref λl. u (l/I)")
        .applies_to("a var declaration")
        .means("The name will denote a new location that holds the value."),
    D3 => Rule::new("D3", "D⟦proc I(I₁); C⟧ r u = u ((λc e. C⟦C⟧ r[e/I₁] c)/I)")
        .with_other_cases(&[REC_PROC])
        .applies_to("a procedure declaration")
        .means("The procedure keeps this environment, which lacks I unless it is declared rec (an extension)."),
    D4 => Rule::new("D4", "D⟦fun I(I₁); E⟧ r u = u ((λk e. E⟦E⟧ r[e/I₁] k)/I)")
        .with_other_cases(&[REC_FUN])
        .applies_to("a function declaration")
        .means("The function keeps this environment, which lacks I unless it is declared rec (an extension)."),
    D5 => Rule::new("D5", "D⟦D₁; D₂⟧ r u = D⟦D₁⟧ r λr₁. D⟦D₂⟧ r[r₁] λr₂. u (r₁[r₂])")
        .applies_to("a sequence of declarations")
        .means("The second declaration sees the first."),

    Deref => Rule::new("deref", "deref k e s = isLoc e → cont k e s, k e s")
        .applies_to("a value sent to deref")
        .means("A location goes on to cont; anything else passes through."),
    Cont => Rule::new("cont", "cont k e s = s e = unused → error, k (s e) s")
        .applies_to("a location sent to cont")
        .means("Sends on the contents of the location."),
    Update => Rule::new("update", "update l c e s = isSv e → c (s[e/l]), error")
        .applies_to("a value sent to update")
        .means("Stores the value, and sends the new store on."),
    Ref => Rule::new("ref", "ref k e s = update (new s) (k (new s)) e s")
        .applies_to("a value sent to ref")
        .means("Picks an unused location for the value."),
    IsRv => Rule::new("Rv?", "Rv? k e = isRv e → k e, err").applies_to("a value sent to Rv?").means("Lets only numbers and booleans pass."),
    IsLoc => Rule::new("Loc?", "Loc? k e = isLoc e → k e, err").applies_to("a value sent to Loc?").means("Lets only locations pass."),
    IsBool => Rule::new("Bool?", "Bool? k e = isBool e → k e, err").applies_to("a value sent to Bool?").means("Lets only booleans pass."),
    IsProc => Rule::new("Proc?", "Proc? k e = isProc e → k e, err").applies_to("a value sent to Proc?").means("Lets only procedures pass."),
    IsFun => Rule::new("Fun?", "Fun? k e = isFun e → k e, err").applies_to("a value sent to Fun?").means("Lets only functions pass."),
    Cond => Rule::new("cond", "cond(a, b) t = t → a, b").applies_to("a boolean sent to cond").means("Picks one of two continuations."),

    Operand => Rule::new("Operand", "(λe₁. R⟦E₂⟧ r …) e = R⟦E₂⟧ r …, with e for e₁")
        .with_other_cases(&[TARGET])
        .applies_to("a left operand, or the location to assign to, sent to what waits for it")
        .means("Remembers the value, and goes on to the right-hand side."),
    Operate => Rule::new("Operate", "O⟦O⟧ (e₁, e₂) k = k e, or err")
        .with_other_cases(&[NEGATE])
        .applies_to("the last operand of an operator")
        .means("and and or take booleans; = and != take anything; the rest take numbers. / and % truncate."),
    Argument => Rule::new("Argument", "(λf. E⟦E₂⟧ r; f; k) f = E⟦E₂⟧ r (f k)")
        .with_other_cases(&[PROC_ARGUMENT])
        .applies_to("a function or procedure sent to its call")
        .means("Remembers it, and goes on to the argument."),
    Enter => Rule::new("Enter", "(λk e. E⟦E⟧ r[e/I₁] k) k e = E⟦E⟧ r[e/I₁] k")
        .role(RuleRole::Calls)
        .with_other_cases(&[ENTER_PROC, ENTER_REC_FUN, ENTER_REC_PROC])
        .applies_to("an argument sent to a function or procedure")
        .means("Runs the body in the environment of its declaration, with the caller's continuation."),
    Output => Rule::new("Output", "(λe s. (e, c s)) e s = (e, c s)")
        .applies_to("a value sent to an output command")
        .means("Adds the value to the answer."),
    Name => Rule::new("Name", "(λe. u (e/I)) e = u (e/I)")
        .applies_to("a value sent to a const declaration")
        .means("Makes a little environment that binds the name."),
    Declare => Rule::new("Declare", "(λr₁. D⟦D₂⟧ r[r₁] …) r₁ = D⟦D₂⟧ r[r₁] …")
        .applies_to("a little environment sent to a later declaration")
        .means("Goes on to the later declaration, which sees the earlier."),
    Merge => Rule::new("Merge", "(λr₂. u (r₁[r₂])) r₂ = u (r₁[r₂])")
        .applies_to("a little environment sent to be joined with an earlier one")
        .means("Joins two little environments; the later wins."),
    Body => Rule::new("Body", "(λr′. C⟦C⟧ r[r′] c) r′ = C⟦C⟧ r[r′] c")
        .applies_to("a little environment sent to the body of its block")
        .means("Runs the block's command in the extended environment."),
    Stop => Rule::new("Stop", "(λs. stop) s = stop").applies_to("a store sent to the last continuation").means("Ends the answer."),
}
