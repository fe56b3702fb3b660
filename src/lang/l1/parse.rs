//! Parses an L1 program into its syntax tree, and resolves each variable to its definition.

use std::borrow::Cow;
use std::rc::Rc;

use pest::iterators::Pair;

use super::primitive::{Primitive, ValueKind};
use super::syntax::{Definition, Exp, Syntax};
use crate::ast::Name;
use crate::lang::advice::choosing_l3;
use crate::lang::common::{NodeId, Operator, StaticScope, SyntaxTree};
use crate::source::{
    self, Children, Diagnostic, GrammarPhrases, Lexicon, NameSyntax, Reader, Source, SyntaxError, with_enough_stack,
};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/common.pest"]
#[grammar = "grammars/scheme.pest"]
#[grammar = "grammars/l1.pest"]
struct Grammar;

pub static LEXICON: Lexicon = Lexicon {
    keywords: &["L1", "define", "not", "#t", "#f"],
    block_closer: Some("end"),
    line_comments: &[";", "#lang "],
    names: NameSyntax::Atoms,
    phrases: GrammarPhrases {
        named: &[("expr", "an expression"), ("name", "a name")],
        operands: &["operand"],
        ..GrammarPhrases::NONE
    },
    ..Lexicon::EMPTY
};

pub fn parse(source: &Rc<Source>) -> Result<Syntax, Diagnostic> {
    source::read::<Grammar, _, _>(source, &LEXICON, Rule::program, hint, |reader, program| {
        let syntax = Syntax {
            source: source.clone(),
            tree: SyntaxTree::default(),
            program: Vec::new(),
            definitions: Vec::new(),
        };
        let mut builder = Builder { reader, syntax, scope: StaticScope::default() };
        for pair in program.into_inner().filter(|pair| matches!(pair.as_rule(), Rule::definition | Rule::expr)) {
            let exp = builder.form(pair)?;
            builder.syntax.program.push(exp);
        }
        Ok(builder.syntax)
    })
}

fn hint(syntax_error: &SyntaxError) -> Option<Cow<'static, str>> {
    let choose = choosing_l3("pass `--lang l3`");
    let hint = match (syntax_error.before, syntax_error.found) {
        (["define", ..], "(") => {
            return Some(format!("defining a procedure needs `lambda`, which belongs to L2: {choose}").into());
        }
        (["define", ..], _) => "a number, a boolean or a primitive cannot be defined",
        (["(", ..], "define") => "`define` is allowed only at the top of a program",
        (_, "define") => "a definition goes in parentheses: `(define x 1)`",
        (["(", "lambda", _], ")") => {
            return Some(format!("`lambda` belongs to L2: wrap the program in `(L2 ...)`, or {choose}").into());
        }
        (["(", ..], ")") => "an application needs an operator, as in `(+ 1 2)`",
        ([_, "define", _], ")") => "`define` takes a name and a value: `(define x 1)`",
        _ => return None,
    };
    Some(hint.into())
}

struct Builder<'a> {
    reader: &'a Reader<'a>,
    syntax: Syntax,
    scope: StaticScope<()>,
}

impl Builder<'_> {
    fn form(&mut self, pair: Pair<Rule>) -> Result<NodeId, Diagnostic> {
        let rule = pair.as_rule();
        let text = pair.as_str();
        let span = self.reader.span(&pair);
        let mut parts = Children::of(pair.clone());
        let literal = match rule {
            Rule::number => ValueKind::Number(text.parse().map_err(|_| Diagnostic::grammar_mismatch())?),
            Rule::truth => ValueKind::Boolean(text == "#t"),
            Rule::primitive => {
                ValueKind::Primitive(Operator::from_symbol(text).map_or(Primitive::Not, Primitive::Operator))
            }
            Rule::name => {
                let name = Name::new(text);
                let found = self.scope.find(&name).map(|(slot, ())| slot);
                return self.syntax.tree.add(Exp::Variable(name, found), span, &[]);
            }
            Rule::definition => {
                let name = Name::new(parts.next_of(Rule::name)?.as_str());
                let value = self.form(parts.next_of(Rule::expr)?)?;
                let node = self.syntax.tree.add(Exp::Define(name.clone(), value), span, &[value])?;
                if let Some((earlier, ())) = self.scope.find(&name) {
                    self.syntax.definitions[earlier].shadowed_by = Some(self.scope.len());
                }
                self.scope.bind(&name, ());
                self.syntax.definitions.push(Definition { name, node, shadowed_by: None });
                return Ok(node);
            }
            Rule::application => {
                let parts = pair.into_inner().filter(|part| part.as_rule() != Rule::close_paren);
                let parts = parts.map(|part| with_enough_stack(|| self.form(part))).collect::<Result<Vec<_>, _>>()?;
                return self.syntax.tree.add(Exp::Application(parts.clone()), span, &parts);
            }
            _ => return self.form(parts.next_part()?),
        };
        self.syntax.tree.add(Exp::Literal(literal), span, &[])
    }
}
