//! Tests the messages about faults in rule files. The snapshot holds each slip together with its exact message.

use super::{files, rendered};
use crate::rule_file::library::{self, InLibrary};
use crate::rule_file::{RuleFiles, read};
use crate::source::Source;

const BASE: &str = "language T\nsyntax\n  n ::= integer\n  x ::= name\n  e ::= n | x | e + e | fun x → e | e e\n  T ::= int\n  \
                    Γ ::= ∅ | Γ, x : T\nprecedence\n  right fun x → e\n  left e + e\n  left e e\n\
                    judgements\n  step e ⟶ e\n  Γ ⊢ e : T\nprogram e\n";

/// Each is what a lecturer might add to [`BASE`].
const SLIPS: [&str; 30] = [
    "rules\n  Zero: 0 + e → e",
    "rules\n  Zero: 0 + e --> max(e, 0)",
    "rules\n  Beta: (fun x → e) n ⟶ [x/n]e",
    "rules\n  e₁ ⟶ e₁′\n  ==== Left\n  e₁ + e₂ ⟶ e₁′ + e₂",
    "rules\n  Var: Γ ⊢ x : int   where x ∈ Γ",
    "syntax\n  p ::= f(e, ..., e)",
    "syntax\n  Values v ∈ V ::= n",
    "  final v\nsyntax\n  v ::= m | n",
    "rules\n  Beta: (fnu x → e) e₂ ⟶ e",
    "rules\n  Γ ⊢ e₁ : int  Γ ⊢ e₂ : int\n  --- T-Add\n  Γ ⊢ e₁ + e₂ : int",
    "rules\n  Add: n₁ + n₂ ⟶ n",
    "rules\n  Add: n₁ + n₂ ⟶ n   where n = n₁ + n₃",
    "rules\n  Add: n₁ + n₂ ⟶ n where n = n₁ + n₂",
    "rules\n  Add: n₁ + n₂ ⟶ n₁ + n₂",
    "rules\n  Less: n₁ + n₂ ⟶ e   where e = (n₁ < n₂)",
    "rules\n  Left: e₁ + e₂ ⟶ e₁′ + e₂   where e₃ ⟶ e₁′",
    "rules\n  Two: e₁ + e₂ ⟶ e″   where e′ ⟶ e″    e₁ ⟶ e′",
    "rules\n  e₁ ⟶ e₁′\n  e₁ + e₂ ⟶ e₁′ + e₂",
    "rules\n  e₁ ⟶ e₁′\n  --- Left\n\n  e₁ + e₂ ⟶ e₁′ + e₂",
    "rules\n  Num: Γ ⊢ n : int   where n > 0\n  Γ ⊢ e : int\n  --- Fun\n  Γ ⊢ fun x → e : int",
    "rules\n  Var: Γ ⊢ x : T   where x : T ∈ Γ",
    "rules\n  Beta: (fun x → e) e₂ ⟶ [e₂/x]e",
    "rules\n  Zero: 0 + e ⟶ e\n    \"This leaves {e₂}.\"",
    "binding\n  fun x → e   binds e in x",
    "binding\n  fun x. e   binds x in e",
    "  final\n  finale n",
    "  type Γ ⊢ e : T",
    "rule\n  Zero: 0 + e ⟶ e",
    "syntax\n  s ::= string",
    "syntax\n  v = n | fun x → e",
];

fn messages(text: &str) -> String {
    read(&files(text)).faults.iter().map(rendered).collect()
}

#[test]
fn each_slip_is_told_at_its_place_with_what_to_write() {
    let told = SLIPS.map(|slip| {
        let messages = messages(&format!("{BASE}{slip}\n"));
        assert!(!messages.is_empty(), "{slip}");
        format!("{slip}\n\n{messages}")
    });
    insta::assert_snapshot!(told.join("\n========\n"));
}

#[test]
fn every_fault_is_reported_and_not_only_the_first() {
    let reading = read(&files(&format!("{BASE}rules\n  A: foo ⟶ e\n  B: e ⟶ bar\n  C: e ⟶ e₂\n")));
    let lines = reading.faults.iter().map(|fault| fault.source.line_of(fault.diagnostic.span().unwrap().start()));
    assert_eq!(lines.collect::<Vec<_>>(), [17, 18, 19]);
    assert!(reading.language.is_none());
}

#[test]
fn a_misspelt_heading_is_one_fault_and_not_one_for_each_rule() {
    let text = library::file("imp").unwrap().text().replace("\njudgements", "\njudgement");
    assert_eq!(read(&files(&text)).faults.len(), 1);
}

#[test]
fn a_warning_leaves_the_language_usable() {
    let reading = read(&files(&format!("{BASE}rules\n  Add: n₁ + n₂ ⟶ n₂ + n₁\n")));
    assert!(reading.language.is_some() && matches!(&reading.faults[..], [only] if only.is_warning));
}

#[test]
fn a_slip_in_the_syntax_that_leads_to_faults_elsewhere_gets_a_warning_at_its_own_line() {
    let sound = "language L\nsyntax\n  x ::= name\n  n ::= integer\n  v ::= n\n  e ::= v | x | e + e\n  \
        E ::= [ ] | E + e | v + E\n  K ::= [] | x : K | n : K\nprecedence\n  left e + e\njudgements\n  step e → e\n\
        program e\n  final v\nrules\n  Zero: E[0 + v] → E[v]\n";
    let warnings = |text: &str| {
        let faults = read(&files(text)).faults.into_iter().filter(|fault| fault.is_warning);
        faults.map(|fault| fault.diagnostic.summary(&fault.source)).collect::<Vec<_>>().join("\n")
    };
    assert!(read(&files(sound)).faults.is_empty());
    for (right, slip, line, hint) in [
        ("name", "variable", 3, "write `name`"),
        ("integer", "number", 4, "write `integer`"),
        ("[ ]", "[]", 7, "write `[ ]` with a space"),
        ("  final v\n", "", 12, "such as `final v`"),
    ] {
        let warned = warnings(&sound.replace(right, slip));
        assert!(warned.starts_with(&format!("line {line}: ")) && warned.contains(hint), "{slip}: {warned}");
    }
}

#[test]
fn a_file_with_too_many_rules_or_bytes_is_refused() {
    let rules: String = (0..10_000).map(|number| format!("R{number}: {number} ⟶ 0\n")).collect();
    assert!(messages(&format!("{BASE}rules\n{rules}")).contains("at most 1,000 rules"));
    let huge = RuleFiles::gather(Source::new("huge.rules", &"# \n".repeat(100_000)), &mut InLibrary);
    assert_eq!(huge.err().unwrap().diagnostic.message, "a rule file may have at most 256 KiB");
}
