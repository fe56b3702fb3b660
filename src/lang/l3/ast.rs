//! The terms of L2 to L4 as the tree that marking compares.

use std::cell::OnceCell;
use std::rc::Rc;

use super::atom::Atom;
use super::machine::L3;
use super::print::{Notation, Printed, procedure_name};
use super::term::{Alias, Form, Term, number_of};
use super::words::parts_of;
use crate::ast::{Ast, AstNode, Binder, Constant, NodeKind, Scope};
use crate::lang::common::{CopiedCode, Name, with_plain_digits};
use crate::source::{normalise, with_enough_stack};
use crate::view::{self, Budget, Folding, Line};

/// A student's code, as the language's own parser has read it.
pub struct Written {
    pub copied: CopiedCode,
    /// The trees of the closures that were set aside, in order.
    pub closures: Vec<Ast>,
}

pub fn of_state(machine: &L3, term: &Term) -> Ast {
    let origin = Origin::State { machine: machine.clone(), whole: term.clone(), aliases: OnceCell::new() };
    Rc::new(Node { term: term.clone(), origin: Rc::new(origin), depth: 0, role: Role::Code })
}

pub fn of_written(written: &Rc<Written>, term: &Term) -> Ast {
    let origin = Rc::new(Origin::Written(written.clone()));
    Node { term: term.clone(), origin, depth: 0, role: Role::Code }.or_its_closure()
}

/// What a procedure with no name goes by in a closure, as in `λ(x y)`.
pub fn name_by_parameters<'a>(parameters: impl Iterator<Item = &'a str>) -> String {
    format!("λ({})", parameters.collect::<Vec<_>>().join(" "))
}

/// The body of `(begin …)`, which is how a body of several expressions is printed.
pub fn body_of_begin(term: &Term) -> Option<&[Term]> {
    let (operator, body) = term.parts.split_first().filter(|_| matches!(term.form, Form::Apply))?;
    matches!(&operator.form, Form::Global(word) if word.name.as_str() == "begin").then_some(body)
}

/// The words for a value that no program can write down, the one that we print first.
pub fn words_for(atom: &Atom) -> Vec<String> {
    let words: &[&str] = match atom {
        Atom::Primitive(primitive) => return vec![format!("#<procedure:{}>", primitive.name())],
        Atom::Void => &["#<void>", "#void", "void"],
        Atom::Number(f64::INFINITY) => &["Infinity"],
        Atom::Number(f64::NEG_INFINITY) => &["-Infinity"],
        Atom::Number(number) if number.is_nan() => &["NaN"],
        Atom::Number(_) | Atom::Boolean(_) | Atom::String(_) | Atom::Symbol(_) | Atom::Empty => &[],
    };
    words.iter().map(|&word| word.to_owned()).collect()
}

struct Node {
    term: Term,
    origin: Rc<Origin>,
    /// How many blocks of the tree lie around it. A variable that is bound further out is the environment's.
    depth: u32,
    role: Role,
}

enum Origin {
    State {
        machine: L3,
        whole: Term,
        /// Those of the folded procedures in the whole term.
        aliases: OnceCell<Vec<Alias>>,
    },
    Written(Rc<Written>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Code,
    /// In a list, a symbol is written as the name of a procedure is.
    PartOfAPair,
    FunctionOfAClosure,
}

impl Node {
    /// The term, or the `lambda` that it is a folded name for.
    fn unfolded(&self) -> &Term {
        if let (Form::Named(_), [lambda]) = (&self.term.form, &*self.term.parts) { lambda } else { &self.term }
    }

    fn child(&self, term: &Term, depth: u32, role: Role) -> Ast {
        Self { term: term.clone(), origin: self.origin.clone(), depth, role }.or_its_closure()
    }

    fn or_its_closure(self) -> Ast {
        let name = if let Some(Atom::Symbol(name)) = self.term.as_atom() { Some(name) } else { self.term.variable() };
        if let Origin::Written(written) = &*self.origin
            && let Some(closure) =
                name.and_then(|name| written.closures.get(CopiedCode::closure_number(name.as_str())?))
        {
            return closure.clone();
        }
        Rc::new(self)
    }

    fn kind_of_atom(&self, atom: &Atom) -> NodeKind {
        NodeKind::Constant(match atom {
            Atom::Symbol(name) if self.role == Role::PartOfAPair => return NodeKind::Free(name.to_string()),
            Atom::Symbol(name) => Constant::Symbol(name.to_string()),
            Atom::Number(number) => Constant::double(*number),
            Atom::Boolean(truth) => Constant::Boolean(*truth),
            // An answer's typography has been made plain, in its strings too.
            Atom::String(text) => Constant::String(normalise(text)),
            Atom::Empty => Constant::BuiltIn("'()"),
            Atom::Void => Constant::BuiltIn("#<void>"),
            Atom::Primitive(primitive) => Constant::BuiltIn(primitive.name()),
        })
    }
}

impl AstNode for Node {
    fn kind(&self) -> NodeKind {
        let term = self.unfolded();
        let variables = term.form.block().map_or(0, |block| block.variables.len());
        match &term.form {
            Form::Atom(atom) => self.kind_of_atom(atom),
            Form::Pair(_) => NodeKind::form("pair"),
            Form::Closure(env) => NodeKind::Closure { environment: Some(number_of(env)) },
            &Form::Local { up, index, .. } if up < self.depth => {
                NodeKind::Bound { distance: up as usize, index: index as usize }
            }
            Form::Local { name, .. } => NodeKind::Free(name.to_string()),
            Form::Global(word) => NodeKind::Free(word.name.to_string()),
            Form::Define(_) => NodeKind::form("define"),
            Form::Set(_) => NodeKind::form("set!"),
            Form::Apply if body_of_begin(term).is_none() => NodeKind::Application,
            Form::Apply | Form::Sequence => NodeKind::form("begin"),
            Form::If => NodeKind::form("if"),
            Form::Lambda(_) | Form::Named(_) => NodeKind::Form { name: "lambda", variables },
            Form::Let(_) => NodeKind::Form { name: "let", variables },
            Form::Letrec(_) => NodeKind::Form { name: "letrec", variables },
            Form::Hole => NodeKind::form("[ ]"),
        }
    }

    fn children(&self) -> Vec<Ast> {
        let term = self.unfolded();
        let variable = match &term.form {
            Form::Define(word) => Some(Term::new(Form::Global(word.clone()), [], term.span, term.made)),
            Form::Set(variable) => Some(variable.clone()),
            _ => None,
        };
        let part = |(index, part): (usize, &Term)| match term.form {
            Form::Pair(_) => self.child(part, 0, Role::PartOfAPair),
            Form::Closure(_) => self.child(part, 0, Role::FunctionOfAClosure),
            _ => self.child(part, self.depth + u32::from(index >= term.form.first_part_in_scope()), Role::Code),
        };
        let parts = body_of_begin(term).unwrap_or(&term.parts).iter().enumerate().map(part);
        variable.map(|variable| self.child(&variable, self.depth, Role::Code)).into_iter().chain(parts).collect()
    }

    fn binder(&self) -> Option<Binder> {
        let form = &self.unfolded().form;
        let names = form.block()?.variables.iter().map(|word| word.name.to_string()).collect();
        Some(Binder { names, first_child_in_scope: form.first_part_in_scope() })
    }

    fn abbreviations(&self) -> Vec<String> {
        let Origin::State { machine, whole, aliases } = &*self.origin else { return Vec::new() };
        match &self.term.form {
            Form::Atom(atom) => words_for(atom),
            Form::Named(alias) => folded_names(alias, aliases.get_or_init(|| aliases_in(whole))),
            Form::Lambda(block) if self.role == Role::FunctionOfAClosure => {
                let as_printed = with_plain_digits(&procedure_name(machine, &self.term).to_string());
                let bound_to = machine.syntax.block(block.number).name.as_ref().map(Name::to_string);
                let by_parameters = name_by_parameters(block.variables.iter().map(|word| word.name.as_str()));
                [as_printed, by_parameters].into_iter().chain(bound_to).collect()
            }
            _ => Vec::new(),
        }
    }

    fn print(&self, scope: &Scope) -> Line {
        match (&*self.origin, self.term.variable()) {
            // The name in a `define` has no place of its own in the text.
            (Origin::Written(_), Some(name)) => name.into(),
            (Origin::Written(written), None) => written.copied.quotation(self.term.span),
            (Origin::State { machine, .. }, _) if self.role == Role::FunctionOfAClosure => {
                procedure_name(machine, &self.term)
            }
            (Origin::State { machine, .. }, _) => {
                let notation = if self.role == Role::PartOfAPair { Notation::Quoted } else { Notation::Code };
                let term = with_names_from(scope, &self.term, 0);
                view::abridge(Printed::new(machine, Folding::Unfolded, &term, notation), Budget::PHRASE)
            }
        }
    }
}

fn aliases_in(whole: &Term) -> Vec<Alias> {
    let alias = |part: &Term| if let Form::Named(alias) = &part.form { Some(alias.clone()) } else { None };
    parts_of([whole], Budget::STATE.0).into_iter().filter_map(alias).collect()
}

/// A name without its subscript stands for the newest procedure of that name, unless one has just that name.
fn folded_names(alias: &Alias, in_the_term: &[Alias]) -> Vec<String> {
    let mut namesakes = in_the_term.iter().filter(|other| other.name == alias.name);
    let is_the_newest = namesakes.all(|other| other.subscript.is_some() && other.subscript <= alias.subscript);
    match alias.subscript {
        Some(subscript) if is_the_newest => vec![format!("{}{subscript}", alias.name), alias.name.to_string()],
        Some(subscript) => vec![format!("{}{subscript}", alias.name)],
        None => vec![alias.name.to_string()],
    }
}

/// A part of a term, with the names of `scope` for the variables that are bound outside that part.
/// `term` lies in `depth` blocks of the part.
fn with_names_from(scope: &Scope, term: &Term, depth: u32) -> Term {
    match term.form {
        _ if term.reach <= depth => term.clone(),
        Form::Closure(_) => term.clone(),
        Form::Local { up, index, .. } => match scope.name((up - depth) as usize, index as usize) {
            Some(name) => Term::new(Form::Local { name: Name::new(name), up, index }, [], term.span, term.made),
            None => term.clone(),
        },
        _ => {
            let part = |(index, part)| {
                with_enough_stack(|| {
                    with_names_from(scope, part, depth + u32::from(index >= term.form.first_part_in_scope()))
                })
            };
            term.with_parts(term.parts.iter().enumerate().map(part))
        }
    }
}
