//! Terms as text. What is printed is a valid program that means the same, with no needless parentheses.

use super::parse::NEGATION;
use super::state::Frame;
use super::syntax::{Annotation, Binder, Form, Term};
use super::types::{PrintedType, Types};
use crate::lang::common::{Scalar, literal};
use crate::machine::Shared;
use crate::view::{self, Budget, Ink, Line, Mark, Parts, Zipper};

pub fn line(term: &Term, budget: Budget) -> Line {
    view::print(Printed::new(term), budget).flat()
}

/// The binders around a subterm, innermost first, which hold its variables' names.
#[derive(Clone, Default)]
pub struct Binders(Option<Shared<(Shared<Binder>, Binders)>>);

impl Binders {
    pub fn under(&self, binder: &Shared<Binder>) -> Self {
        Self(Some(Shared::new((binder.clone(), self.clone()))))
    }

    fn get(&self, distance: u32) -> Option<&Binder> {
        std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref())
            .nth(distance as usize)
            .map(|(binder, _)| &**binder)
    }
}

#[derive(Clone)]
pub struct Printed {
    term: Term,
    binders: Binders,
    /// Whether an operator or an argument comes next, which an `if`, `fn` or `fun` at the end would swallow.
    is_followed: bool,
    /// The body that a substitution made this term from, and how many binders into it we are.
    template: Option<(Term, u32)>,
    /// The child that is shown as a hole.
    hole: Option<usize>,
    /// The child that the last step put there.
    pub changed: Option<usize>,
}

impl Printed {
    pub fn new(term: &Term) -> Self {
        Self::under(term, &Binders::default())
    }

    pub fn under(term: &Term, binders: &Binders) -> Self {
        Self {
            term: term.clone(),
            binders: binders.clone(),
            is_followed: false,
            template: None,
            hole: None,
            changed: None,
        }
    }

    /// Marks the parts that stand where `body` had the variables of its binder. Marking by place
    /// tells them from equal terms that were there before.
    pub fn substituted_into(self, body: Option<&Term>) -> Self {
        Self { template: body.map(|body| (body.clone(), 0)), ..self }
    }

    /// Puts this term inside as many of `frames` as the budget has room for.
    pub fn inside<'a>(mut self, mut frames: impl Iterator<Item = &'a Frame>, budget: Budget) -> Zipper<Self> {
        let mut inner = self.term.clone();
        let filled = frames.by_ref().take(budget.frames()).map(|frame| {
            inner = frame.filled(inner.clone());
            Self { hole: Some(frame.hole()), ..Self::new(&inner) }
        });
        let mut printed: Vec<_> = filled.collect();
        for frame in printed.iter_mut().rev() {
            frame.is_followed = self.is_followed;
            self.is_followed = frame.placing(frame.hole.unwrap_or_default()).1;
        }
        Zipper::new(self, printed, frames.next().is_some())
    }

    /// Whether a child needs parentheses, and whether anything follows it inside them.
    fn placing(&self, index: usize) -> (bool, bool) {
        let child = &self.term.form.children()[index];
        let (least, is_followed) = match (&self.term.form, index) {
            (Form::Operation(operator, _), 0) => (operator.precedence(), true),
            (Form::Operation(operator, _), _) => (operator.precedence() + 1, self.is_followed),
            // `~3` is a literal, so the negation of 3 is `~(3)`.
            (Form::Negation(_), _) if starts_with_a_digit(child) => return (true, false),
            (Form::Negation(_), _) => (NEGATION, self.is_followed),
            (Form::Apply(_), 0) => (APPLICATION, true),
            (Form::Apply(_), _) => (ATOM, true),
            (Form::Annotated(..), _) => (0, true),
            _ => (0, false),
        };
        let needed = match &child.form {
            Form::If(_) | Form::Function(..) => is_followed,
            Form::Operation(operator, _) => operator.precedence() < least,
            Form::Negation(_) => NEGATION < least,
            Form::Apply(_) => APPLICATION < least,
            _ => false,
        };
        (needed, is_followed && !needed)
    }

    fn child<'a>(&self, out: &'a mut Parts<Self>, index: usize) -> &'a mut Parts<Self> {
        let ((needed, is_followed), form) = (self.placing(index), &self.term.form);
        if self.hole == Some(index) {
            return out.hole(needed);
        }
        let binder = form.binder_over(index);
        let template =
            self.template.as_ref().filter(|(body, binders)| body.reach > *binders).and_then(|(body, binders)| {
                Some((body.form.children().get(index)?.clone(), binders + u32::from(binder.is_some())))
            });
        let binders = binder.map_or_else(|| self.binders.clone(), |binder| self.binders.under(binder));
        let child =
            Self { term: form.children()[index].clone(), binders, is_followed, template, hole: None, changed: None };
        out.parenthesised_if(needed, |out| {
            let is_put_in = child.is_put_in();
            out.marked_if(self.changed == Some(index), Mark::Changed, |out| {
                out.marked_if(is_put_in, Mark::Substituted, |out| out.child(child))
            })
        })
    }

    fn is_put_in(&self) -> bool {
        self.template
            .as_ref()
            .is_some_and(|(body, binders)| matches!(body.form, Form::Bound(distance, _) if distance == *binders))
    }

    fn write<'a>(&self, out: &'a mut Parts<Self>) -> &'a mut Parts<Self> {
        match &self.term.form {
            Form::Scalar(scalar) => out.line(literal(scalar.abridged().replace('-', "~"))),
            Form::Bound(distance, slot) => {
                out.line(self.binders.get(*distance).map(|binder| Line::from(binder.name(*slot))).unwrap_or_default())
            }
            Form::Free(name) => out.line(name),
            Form::Operation(operator, _) => out.group(|out| {
                self.child(out, 0).indented(|out| self.child(out.space().text(operator.symbol()).text(" "), 1))
            }),
            Form::Negation(_) => self.child(out.text("~"), 0),
            Form::If(_) => out.group(|out| {
                self.child(out.keyword("if "), 0).indented(|out| {
                    self.child(out.space().keyword("then "), 1);
                    self.child(out.space().keyword("else "), 2)
                })
            }),
            Form::Function(binder, _) => out.group(|out| {
                let parameter = parameter(binder);
                match &binder.function {
                    Some(name) => out.keyword("fun ").line(name).text("(").line(parameter).text(") ="),
                    None => out.keyword("fn ").line(parameter).text(" =>"),
                }
                .indented(|out| self.child(out.space(), 0))
            }),
            Form::Apply(_) => out.group(|out| self.child(out, 0).indented(|out| self.child(out.space(), 1))),
            Form::Let(binder, _) => out.group(|out| {
                out.keyword("let ").line(&binder.variable).text(" = ").indented(|out| self.child(out, 0));
                out.space().keyword("in ").indented(|out| self.child(out, 1)).text(" ").keyword("end")
            }),
            Form::Annotated(annotation, _) => {
                self.child(out.text("("), 0).text(" : ").line(annotated_type(annotation)).text(")")
            }
        }
    }
}

const APPLICATION: u8 = NEGATION + 1;
const ATOM: u8 = APPLICATION + 1;

impl view::Term for Printed {
    fn unfold(&self, out: &mut Parts<Self>) {
        out.marked_if(self.is_put_in(), Mark::Substituted, |out| self.write(out));
    }
}

fn starts_with_a_digit(mut term: &Term) -> bool {
    while let Form::Apply([function, _]) = &term.form {
        term = function;
    }
    matches!(&term.form, Form::Scalar(Scalar::Int(int)) if !int.is_negative())
}

fn parameter(binder: &Binder) -> Line {
    let mut line = Line::from(&binder.variable);
    if let Some(annotation) = &binder.annotation {
        line.push(Ink::Plain, " : ");
        line.append(annotated_type(annotation));
    }
    line
}

fn annotated_type(Annotation { written, .. }: &Annotation) -> Line {
    let mut types = Types::new();
    let of = types.written(written);
    view::print(PrintedType(&types, of), Budget::ROW).flat()
}
