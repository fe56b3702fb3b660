//! Mini-ML's terms, which are also its states.
//!
//! A bound variable counts the binders between itself and its own, and only binders carry names.
//! So a substitution can never change what a term means, and renaming is a matter of printing it right.

use std::mem::discriminant;
use std::rc::Rc;

use crate::lang::common::{Int, Name, Operator, Scalar};
use crate::machine::Shared;
use crate::machine::Strategy;
use crate::source::{Source, Span};

pub struct Syntax {
    pub source: Rc<Source>,
    /// For running.
    pub erased: Term,
    /// For checking.
    pub annotated: Term,
    /// As a comment in the program asks.
    pub strategy: Option<Strategy>,
}

pub type Term = Shared<Node>;

pub struct Node {
    pub form: Form,
    pub span: Span,
    /// The step that built this node; 0 if it stands in the program.
    pub made: u64,
    /// How many binders around it this term's variables reach. It is closed if that is none.
    pub reach: u32,
    pub has_free_names: bool,
}

#[derive(Clone)]
pub enum Form {
    Scalar(Scalar),
    Bound(u32, Slot),
    Free(Name),
    Operation(Operator, [Term; 2]),
    Negation([Term; 1]),
    If([Term; 3]),
    /// `fun f(x) = e` if the binder names a function, and otherwise `fn x => e`.
    Function(Shared<Binder>, [Term; 1]),
    Apply([Term; 2]),
    Let(Shared<Binder>, [Term; 2]),
    Annotated(Rc<Annotation>, [Term; 1]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Function,
    Variable,
}

#[derive(Clone)]
pub struct Binder {
    pub function: Option<Name>,
    pub variable: Name,
    pub annotation: Option<Rc<Annotation>>,
    /// Of a function, once it has been substituted for a name.
    pub alias: Option<Alias>,
}

/// The first name that a function was substituted for. It changes how a term may be printed, and nothing else.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Alias {
    pub name: Name,
    pub step: u64,
}

pub struct Annotation {
    pub written: Written,
    pub span: Span,
}

/// A type as an annotation spells it.
pub enum Written {
    Int,
    Bool,
    Arrow(Box<Written>, Box<Written>),
}

impl Form {
    #[inline(always)]
    pub fn children(&self) -> &[Term] {
        match self {
            Self::Scalar(_) | Self::Bound(..) | Self::Free(_) => &[],
            Self::Negation(one) | Self::Function(_, one) | Self::Annotated(_, one) => one,
            Self::Operation(_, two) | Self::Apply(two) | Self::Let(_, two) => two,
            Self::If(three) => three,
        }
    }

    pub fn children_mut(&mut self) -> &mut [Term] {
        match self {
            Self::Scalar(_) | Self::Bound(..) | Self::Free(_) => &mut [],
            Self::Negation(one) | Self::Function(_, one) | Self::Annotated(_, one) => one,
            Self::Operation(_, two) | Self::Apply(two) | Self::Let(_, two) => two,
            Self::If(three) => three,
        }
    }

    /// The binder that the child at `index` lies under.
    #[inline(always)]
    pub fn binder_over(&self, index: usize) -> Option<&Shared<Binder>> {
        match (self, index) {
            (Self::Function(binder, _), 0) | (Self::Let(binder, _), 1) => Some(binder),
            _ => None,
        }
    }

    pub fn binder(&self) -> Option<&Shared<Binder>> {
        self.binder_over(0).or(self.binder_over(1))
    }

    #[inline(always)]
    pub fn at(self, span: Span, made: u64) -> Term {
        let (reach, has_free_names) = match &self {
            Self::Scalar(_) => (0, false),
            Self::Bound(distance, _) => (distance + 1, false),
            Self::Free(_) => (0, true),
            Self::Negation([a]) | Self::Annotated(_, [a]) => (a.reach, a.has_free_names),
            Self::Function(_, [body]) => (body.reach.saturating_sub(1), body.has_free_names),
            Self::Operation(_, [a, b]) | Self::Apply([a, b]) => {
                (a.reach.max(b.reach), a.has_free_names || b.has_free_names)
            }
            Self::Let(_, [a, body]) => {
                (a.reach.max(body.reach.saturating_sub(1)), a.has_free_names || body.has_free_names)
            }
            Self::If([a, b, c]) => {
                (a.reach.max(b.reach).max(c.reach), a.has_free_names || b.has_free_names || c.has_free_names)
            }
        };
        Shared::new(Node { form: self, span, made, reach, has_free_names })
    }
}

impl Node {
    #[inline(always)]
    pub fn is_value(&self) -> bool {
        matches!(self.form, Form::Scalar(_) | Form::Function(..))
    }

    #[inline(always)]
    pub fn integer(&self) -> Option<&Int> {
        if let Form::Scalar(Scalar::Int(int)) = &self.form { Some(int) } else { None }
    }

    #[inline(always)]
    pub fn truth(&self) -> Option<bool> {
        if let Form::Scalar(Scalar::Bool(truth)) = self.form { Some(truth) } else { None }
    }

    pub fn alias(&self) -> Option<&Alias> {
        if let Form::Function(binder, _) = &self.form { binder.alias.as_ref() } else { None }
    }

    #[inline(always)]
    pub fn is_nameless_function(&self) -> bool {
        matches!(&self.form, Form::Function(binder, _) if binder.alias.is_none())
    }

    /// In a term as it was written, the child whose text holds all of `place`, and its index.
    pub fn child_around(&self, place: Span) -> Option<(usize, &Term)> {
        self.form.children().iter().enumerate().find(|(_, child)| child.span.holds(place))
    }

    /// In a term as it was written, the part of this form that stands at `place`.
    pub fn written_at(&self, place: Span, form: &Form) -> Option<&Self> {
        let mut around = std::iter::successors(Some(self), |node| Some(&**node.child_around(place)?.1));
        around.find(|node| node.span == place && discriminant(&node.form) == discriminant(form))
    }

    /// This node with its first children replaced.
    pub fn with_children(&self, replacements: impl IntoIterator<Item = Term>) -> Term {
        let mut form = self.form.clone();
        for (child, replacement) in form.children_mut().iter_mut().zip(replacements) {
            *child = replacement;
        }
        form.at(self.span, self.made)
    }
}

impl Binder {
    pub fn name(&self, slot: Slot) -> &Name {
        self.function.as_ref().filter(|_| slot == Slot::Function).unwrap_or(&self.variable)
    }
}
