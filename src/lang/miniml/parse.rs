//! Mini-ML's text to its terms, with the course's other spellings turned into the notes' own.

use std::borrow::Cow;
use std::rc::Rc;

use pest::iterators::Pair;

use super::syntax::{Annotation, Binder, Form, Slot, Syntax, Term, Written};
use crate::lang::common::{
    Applied, Int, Name, Operation, Operator, Scalar, Scope, resolve_precedence, setting_comment, written_type,
};
use crate::machine::{Shared, Strategy};
use crate::source::{
    self, Children, Diagnostic, Lexicon, MAX_NESTING, Names, Phrases, Reader, Slip, Source, Span, deeper,
};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/common.pest"]
#[grammar = "grammars/miniml.pest"]
struct Grammar;

pub static LEXICON: Lexicon = Lexicon {
    keywords: &["fun", "fn", "rec", "let", "val", "in", "end", "if", "then", "else", "true", "false"],
    closed_by_end: &["let"],
    line_comments: &[],
    block_comment: Some(("(*", "*)")),
    comments_nest: true,
    names: Names::Words,
    phrases: Phrases {
        named: &[
            ("expr", "an expression"),
            ("name", "a name"),
            ("type_expr", "a type"),
            ("type_atom", "a type"),
            ("declaration", "a declaration"),
            ("parameter", "a parameter"),
        ],
        operands: &["atom", "operand", "prefix"],
        openers: &["if", "fn", "fun", "rec"],
    },
};

pub const NEGATION: u8 = Operator::PRODUCT + 1;

pub fn parse(source: &Rc<Source>) -> Result<Syntax, Diagnostic> {
    source::read::<Grammar, _, _>(source, &LEXICON, Rule::program, hint, |reader, program| {
        let expr = Children::of(program).next_of(Rule::expr)?;
        let build =
            |annotations| Builder { reader, annotations, scope: Scope::default(), binders: 0 }.expr(expr.clone());
        let erased = build(Annotations::Erased)?.term;
        let annotated = if expr.as_str().contains(':') { build(Annotations::Kept)?.term } else { erased.clone() };
        let strategy = setting_comment(reader, "strategy").and_then(|(name, _)| Strategy::named(name));
        Ok(Syntax { source: source.clone(), erased, annotated, strategy })
    })
}

fn hint(slip: &Slip) -> Option<Cow<'static, str>> {
    let hint = match (slip.before, slip.found) {
        (_, "==") => "equality is `=`",
        (_, "%") => "there is no `%`; the remainder of a by b is `a - a / b * b`",
        (_, "->") if slip.expects("=>") => "write `fn x => e`",
        ([_, "fun", _], "->" | "=>") => "a function with no name is `fn x => e`; one with a name is `fun f(x) = e`",
        (_, "=") if slip.expects("=>") => "write `fn x => e`, or `fun f(x) = e`",
        (["let", ..], "rec") => "`let fun f x = e in ... end` is recursive already",
        ([_, "let" | "val", _], _) if slip.expects("=") => "to define a function, write `let fun f x = e in ... end`",
        (["/", ..], "/") | (["-", ..], "-") | (_, "#") => "comments are `(* like this *)`",
        (_, "-") => "negation is `~`, as in `~x`",
        (_, "~") => "as an argument, a negation needs parentheses: `f (~x)`",
        (_, "if" | "fn" | "fun") if !slip.expects("in") => "as an argument, this needs parentheses around it",
        (_, "val") => "declarations go inside `let ... in ... end`",
        (_, ",") => "a function takes one argument at a time: `fun f x y = e`, called as `f 1 2`",
        _ if slip.lacks("end") => "every `let` ends with `end`",
        _ if slip.expects("else") => "every `if` needs an `else`",
        _ => return None,
    };
    Some(hint.into())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Annotations {
    Erased,
    Kept,
}

struct Builder<'a> {
    reader: &'a Reader<'a>,
    annotations: Annotations,
    /// For each name, the number of its binder from the outside.
    scope: Scope<(u32, Slot)>,
    binders: u32,
}

struct Built {
    term: Term,
    height: usize,
}

impl Built {
    fn leaf(form: Form, span: Span) -> Self {
        Self { term: form.at(span, 0), height: 0 }
    }

    fn node<const N: usize>(
        form: impl FnOnce([Term; N]) -> Form,
        children: [Self; N],
        span: Span,
    ) -> Result<Self, Diagnostic> {
        match children.iter().map(|child| child.height + 1).max().unwrap_or_default() {
            height if height > MAX_NESTING => Err(Diagnostic::too_deep(span)),
            height => Ok(Self { term: form(children.map(|child| child.term)).at(span, 0), height }),
        }
    }
}

impl Builder<'_> {
    fn expr(&mut self, pair: Pair<Rule>) -> Result<Built, Diagnostic> {
        let (mut run, mut annotations) = (Vec::new(), Vec::new());
        for part in pair.into_inner() {
            let span = self.reader.span(&part);
            match (part.as_rule(), Operator::spelled(part.as_str())) {
                (Rule::annotation, _) => annotations.push(part),
                (Rule::prefix, _) => run.push((Operation::Prefix((), NEGATION), span)),
                (Rule::infix, Some(operator)) => run.push((Operation::Infix(operator, operator.precedence()), span)),
                _ => run.push((Operation::Operand(deeper(|| self.form(part))?), span)),
            }
        }
        let built = resolve_precedence(run, |applied, span| match applied {
            Applied::Prefix((), operand) => Built::node(Form::Negation, [operand], span),
            Applied::Infix(left, operator, right) => {
                Built::node(|both| Form::Operation(operator, both), [left, right], span)
            }
        })?;
        annotations.into_iter().try_fold(built, |built, annotation| self.annotated(built, Some(annotation)))
    }

    fn next_expr(&mut self, parts: &mut Children<Rule>) -> Result<Built, Diagnostic> {
        self.expr(parts.next_of(Rule::expr)?)
    }

    fn form(&mut self, pair: Pair<Rule>) -> Result<Built, Diagnostic> {
        let (rule, text, span) = (pair.as_rule(), pair.as_str(), self.reader.span(&pair));
        let mut parts = Children::of(pair);
        match rule {
            Rule::number | Rule::minus_number => {
                Ok(Built::leaf(Form::Scalar(Scalar::Int(Int::parse(text, span)?)), span))
            }
            Rule::boolean => Ok(Built::leaf(Form::Scalar(Scalar::Bool(text == "true")), span)),
            Rule::name => {
                let name = Name::new(text);
                let bound =
                    self.scope.find(&name).map(|(_, &(binder, slot))| Form::Bound(self.binders - 1 - binder, slot));
                Ok(Built::leaf(bound.unwrap_or(Form::Free(name)), span))
            }
            Rule::operand => self.application(parts),
            Rule::group => {
                let inner = self.next_expr(&mut parts)?;
                let Some(second) = parts.next_if(Rule::expr) else { return Ok(inner) };
                let error =
                    Diagnostic::new(self.reader.span(&second), "expected `)`, found a second expression after `,`");
                Err(error.hint("there are no pairs: write `f 1 2`, or the notes' `apply (f, 1)`".to_owned()))
            }
            Rule::if_expr => {
                let children = [self.next_expr(&mut parts)?, self.next_expr(&mut parts)?, self.next_expr(&mut parts)?];
                Built::node(Form::If, children, span)
            }
            Rule::fn_expr => self.nameless(None, parts, span),
            Rule::fun_expr => Ok(self.named(parts, span)?.1),
            Rule::rec_expr => {
                let (name, annotation) =
                    (Name::new(parts.next_of(Rule::name)?.as_str()), parts.next_if(Rule::annotation));
                let function = self.nameless(Some(name), Children::of(parts.next_of(Rule::fn_expr)?), span)?;
                self.annotated(function, annotation)
            }
            Rule::let_expr => self.declarations(parts, span),
            _ => self.form(parts.next_part()?),
        }
    }

    /// A run of atoms, in which `apply (a, b)` counts as one.
    fn application(&mut self, mut atoms: Children<Rule>) -> Result<Built, Diagnostic> {
        let mut applied: Option<(Built, Span)> = None;
        while let Ok(atom) = atoms.next_part() {
            let (mut span, is_apply) = (self.reader.span(&atom), atom.as_str() == "apply");
            let is_pair = |next: &Pair<Rule>| {
                next.clone()
                    .into_inner()
                    .flat_map(Pair::into_inner)
                    .nth(1)
                    .is_some_and(|part| part.as_rule() == Rule::expr)
                    && next.as_str().starts_with('(')
            };
            let operand = match atoms.next_where(|next| is_apply && is_pair(next)) {
                Some(pair) => {
                    span = span.to(self.reader.span(&pair));
                    let mut parts = Children::of(Children::of(pair).next_part()?);
                    Built::node(Form::Apply, [self.next_expr(&mut parts)?, self.next_expr(&mut parts)?], span)?
                }
                None => self.form(atom)?,
            };
            applied = Some(match applied {
                Some((function, start)) => {
                    (Built::node(Form::Apply, [function, operand], start.to(span))?, start.to(span))
                }
                None => (operand, span),
            });
        }
        applied.map(|(built, _)| built).ok_or_else(Diagnostic::mismatch)
    }

    /// `fn x => e`; with `rec f =>` before it, it has a name after all.
    fn nameless(&mut self, name: Option<Name>, mut parts: Children<Rule>, span: Span) -> Result<Built, Diagnostic> {
        let mut binder = self.parameter(name, parts.next_of(Rule::parameter)?)?;
        binder.annotation = self.annotation(parts.next_if(Rule::annotation))?.or(binder.annotation);
        self.function(vec![binder], None, parts, span)
    }

    /// `fun f x y : t = e`
    fn named(&mut self, mut parts: Children<Rule>, span: Span) -> Result<(Name, Built), Diagnostic> {
        let name = Name::new(parts.next_of(Rule::name)?.as_str());
        let mut binders = Vec::new();
        while let Some(parameter) = parts.next_if(Rule::parameter) {
            binders.push(self.parameter(binders.is_empty().then(|| name.clone()), parameter)?);
        }
        Ok((name, self.function(binders, parts.next_if(Rule::annotation), parts, span)?))
    }

    fn parameter(&self, function: Option<Name>, pair: Pair<Rule>) -> Result<Binder, Diagnostic> {
        let mut parts = Children::of(pair);
        let variable = Name::new(parts.next_of(Rule::name)?.as_str());
        Ok(Binder { function, variable, annotation: self.annotation(parts.next_if(Rule::annotation))?, alias: None })
    }

    fn function(
        &mut self,
        binders: Vec<Binder>,
        result: Option<Pair<Rule>>,
        mut parts: Children<Rule>,
        span: Span,
    ) -> Result<Built, Diagnostic> {
        let outer = (self.scope.len(), self.binders);
        for binder in &binders {
            self.enter(binder);
        }
        let body = self.next_expr(&mut parts)?;
        self.leave(outer);
        let wrap = |body, binder| Built::node(|body| Form::Function(Shared::new(binder), body), [body], span);
        binders.into_iter().rev().try_fold(self.annotated(body, result)?, wrap)
    }

    /// `let` with several declarations is nested `let`s, which count as one level.
    fn declarations(&mut self, mut parts: Children<Rule>, span: Span) -> Result<Built, Diagnostic> {
        let outer = (self.scope.len(), self.binders);
        let mut declared = Vec::new();
        parts.next_of(Rule::kw_let)?;
        while let Some(declaration) = parts.next_if(Rule::declaration) {
            let start = if declared.is_empty() { span } else { self.reader.span(&declaration) };
            let (here, mut inner) = (self.reader.span(&declaration), Children::of(declaration));
            let (variable, value) = match inner.next_if(Rule::fun_expr) {
                Some(function) => self.named(Children::of(function), here)?,
                None => {
                    let (name, annotation) =
                        (Name::new(inner.next_of(Rule::name)?.as_str()), inner.next_if(Rule::annotation));
                    let value = self.next_expr(&mut inner)?;
                    (name, self.annotated(value, annotation)?)
                }
            };
            let binder = Binder { function: None, variable, annotation: None, alias: None };
            self.enter(&binder);
            declared.push((binder, value, Span::new(start.start(), span.end())));
        }
        let mut body = self.next_expr(&mut parts)?;
        self.leave(outer);
        let mut height = 0;
        for (binder, value, span) in declared.into_iter().rev() {
            body = Built::node(|both| Form::Let(Shared::new(binder), both), [value, body], span)?;
            height = std::mem::take(&mut body.height).max(height);
        }
        Ok(Built { height, ..body })
    }

    fn enter(&mut self, binder: &Binder) {
        // Bound last, the function wins when the two share a name.
        self.scope.bind(&binder.variable, (self.binders, Slot::Variable));
        if let Some(function) = &binder.function {
            self.scope.bind(function, (self.binders, Slot::Function));
        }
        self.binders += 1;
    }

    fn leave(&mut self, (names, binders): (usize, u32)) {
        self.scope.truncate(names);
        self.binders = binders;
    }

    fn annotated(&self, built: Built, annotation: Option<Pair<Rule>>) -> Result<Built, Diagnostic> {
        let span = built.term.span;
        match self.annotation(annotation)? {
            Some(annotation) => Built::node(|term| Form::Annotated(annotation, term), [built], span),
            None => Ok(built),
        }
    }

    fn annotation(&self, pair: Option<Pair<Rule>>) -> Result<Option<Rc<Annotation>>, Diagnostic> {
        let Some(pair) = pair.filter(|_| self.annotations == Annotations::Kept) else { return Ok(None) };
        let pair = Children::of(pair).next_part()?;
        let base = |name: &str| if name == "int" { Written::Int } else { Written::Bool };
        let (span, arrow) = (self.reader.span(&pair), &mut |from, to| Written::Arrow(Box::new(from), Box::new(to)));
        Ok(Some(Rc::new(Annotation { written: written_type(self.reader, pair, base, arrow)?, span })))
    }
}
