//! Defines [`Definition`], which is all that a language's rule files say, as plain data.

use super::blocks::{WrittenRule, rules_of};
use super::compile::Compiler;
use super::condition::ConditionKind;
use super::contexts::Contexts;
use super::index::RuleIndex;
use super::operands::{self, OperandRoles};
use super::pattern::Pattern;
use super::program::ProgramLines;
use super::reader::RuleReader;
use super::rule::{InferenceRule, RuleText};
use super::{modes, sharing, spans, warnings};
use crate::lang::Operator;
use crate::rule_file::grammar::{FormId, Grammar, Item, Judgement, JudgementRole, SyntaxKind};
use crate::rule_file::outline::{Faults, Outline, Place};

pub struct Definition {
    pub grammar: Grammar,
    /// The rules, in the order in which they are tried.
    pub rules: Vec<InferenceRule>,
    pub program: ProgramLines,
    pub index: RuleIndex,
    pub contexts: Contexts,
    pub roles: OperandRoles,
    /// The forms `false` and `true`, as far as the language has them.
    pub truths: [Option<FormId>; 2],
    /// The operator that each form stands for, if it is one.
    operators: Vec<Option<Operator>>,
}

impl Definition {
    /// Reads the rules of a chain of files, the most basic first. The result is of no use if there are faults.
    pub fn new(grammar: Grammar, outlines: &[Outline], faults: &mut Faults) -> Option<Self> {
        let Some(reader) = RuleReader::new(&grammar) else {
            faults.add(
                Place::default(),
                "the grammar is too large to read rules by",
                "use fewer sorts or levels".to_owned(),
            );
            return None;
        };
        let program = ProgramLines::read(outlines, &reader, faults);
        let roles = OperandRoles::new(&grammar, program.sort);
        let mut rules = Vec::new();
        for written in rules_of(outlines, &|text| reader.is_a_premise(text), faults) {
            if let Some(rule) = compile(&reader, &roles, written, faults) {
                rules.push(InferenceRule { number: rules.len(), ..rule });
            }
        }
        modes::check_modes(&grammar, &rules, &program, faults);
        warnings::warn(&grammar, &rules, faults);
        warnings::warn_of_no_final_line(&grammar, &program, outlines, faults);
        sharing::classify_premises(&grammar, &mut rules);
        for rule in &mut rules {
            spans::place_built_terms(&grammar, &roles, rule);
            let first_output = rule.judgement.map_or(0, |judgement| operands::first_output(&grammar, judgement));
            let of_premises =
                rule.premises.iter_mut().flat_map(|premise| &mut premise.operands[premise.first_output..]);
            rule.conclusion[first_output..].iter_mut().chain(of_premises).for_each(Pattern::mark_as_output);
        }
        let operator =
            |items: &[Item]| if let [Item::Token(token)] = items { operator_named(&grammar[*token]) } else { None };
        Some(Self {
            index: RuleIndex::new(&grammar, &rules),
            contexts: Contexts::new(&grammar),
            truths: ["false", "true"].map(|word| grammar.constant(word)),
            operators: grammar.forms.iter().map(|form| operator(&form.items)).collect(),
            roles,
            rules,
            program,
            grammar,
        })
    }

    /// Returns the first `step` judgement.
    pub fn machine(&self) -> Option<&Judgement> {
        self.grammar.judgements.iter().find(|judgement| judgement.role == JudgementRole::Step)
    }

    pub fn role_of(&self, judgement: FormId) -> JudgementRole {
        let mut roles = self.grammar.judgements.iter().filter(|line| line.form == judgement).map(|line| line.role);
        roles.find(|role| *role != JudgementRole::Plain).unwrap_or(JudgementRole::Plain)
    }

    /// Returns the pattern for the code in a rule's pattern for a state, or for what fills the code's hole.
    pub fn code_pattern<'a>(&self, rule: &'a InferenceRule, state: &'a Pattern) -> &'a Pattern {
        let mut code = self.roles.code_in(state);
        while let Some(ConditionKind::Context(usage)) = rule.operation(code) {
            code = &usage.filler;
        }
        code
    }

    pub fn first_output(&self, judgement: FormId) -> usize {
        operands::first_output(&self.grammar, judgement)
    }

    #[inline]
    pub fn operator(&self, form: FormId) -> Option<Operator> {
        self.operators[form.index()]
    }
}

fn compile(
    reader: &RuleReader,
    roles: &OperandRoles,
    written: WrittenRule,
    faults: &mut Faults,
) -> Option<InferenceRule> {
    let before = faults.count();
    let premises: Vec<_> = written.premises.iter().filter_map(|premise| reader.premise(*premise, faults)).collect();
    let conclusion =
        reader.judgement(written.conclusion, faults).filter(|_| premises.len() == written.premises.len())?;
    let root = &conclusion.tree[conclusion.tree.root];
    let SyntaxKind::Form(judgement) = root.kind else { return None };
    let texts: Vec<_> = [&conclusion].into_iter().chain(&premises).collect();
    let mut compiler = Compiler::new(reader.grammar, root.children.len(), &texts, faults)?;
    let operands = compiler.operands(&conclusion);
    for premise in &premises {
        compiler.add_premise(premise);
    }
    if let Some(sentence) = written.sentence {
        compiler.add_sentence(reader, sentence);
    }
    let rule = compiler.finish(operands, written.conclusion.place)?;
    let text = RuleText {
        conclusion: written.conclusion.single_spaced(),
        subject: conclusion.text_of(root.children[roles.subject_of(reader.grammar, judgement)]).single_spaced(),
        premises: written.premises.iter().map(|premise| premise.single_spaced()).collect(),
        has_bar: written.has_bar,
    };
    (faults.count() == before).then_some(InferenceRule { name: written.name, judgement: Some(judgement), text, ..rule })
}

fn operator_named(token: &str) -> Option<Operator> {
    match token {
        "×" | "·" => Some(Operator::Mul),
        "÷" => Some(Operator::Div),
        "mod" => Some(Operator::Rem),
        "≠" => Some(Operator::Unequal),
        "≤" => Some(Operator::AtMost),
        "≥" => Some(Operator::AtLeast),
        _ => Operator::from_symbol(token),
    }
}
