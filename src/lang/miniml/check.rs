//! Hindley–Milner inference, which also records its derivation.

use std::cell::RefCell;
use std::rc::Rc;

use super::print::{Binders, Printed};
use super::rules::{T_ANNOT, T_APP, T_FALSE, T_FN, T_FUN, T_IF, T_LET, T_NUM, T_OP, T_TRUE, T_VAR};
use super::syntax::{Binder, Form, Slot, Term};
use super::types::{BOOL, Failure, INT, PrintedType, Scheme, Type, Types};
use super::unbound;
use crate::lang::common::Scalar;
use crate::machine::{Check, Rule};
use crate::source::{Diagnostic, Span, deeper};
use crate::view::{self, Budget, Derivation, Ink, Line, label, say};

pub fn check(program: &Term) -> Check {
    let mut checker = Checker::new(program, "", 0);
    match (checker.infer(None, program), checker.derivation.failure) {
        (Ok(found), _) => {
            let mut types = checker.types.borrow_mut();
            types.name_variables(found);
            Check::Passed(view::spell(PrintedType(&types, found), Budget::RESULT))
        }
        (_, Some(error)) => Check::Failed("ill-typed", error),
        (_, None) => Check::GaveUp(Diagnostic::new(program.span, "its type grows too large to work out")),
    }
}

/// The typing of `term`. A state of some `program` is typed at that program's type, of which its own
/// principal type may be a generalisation, so that the type is seen to be kept.
pub fn derive(term: &Term, program: Option<&Term>, limit: usize) -> Derivation {
    let written = program.unwrap_or(term);
    let mut checker = Checker::new(written, "", 0);
    let kept = program.and_then(|program| checker.infer(None, program).ok());
    let title = if program.is_some() { "Typing of this state" } else { "Typing derivation" };
    let mut checker = Checker { types: checker.types, stops_at_limit: true, ..Checker::new(written, title, limit) };
    if let Ok(found) = checker.infer(None, term) {
        kept.and_then(|kept| checker.types.borrow_mut().unify(found, kept).ok());
        checker.types.borrow_mut().name_variables(found);
    }
    checker.finish()
}

/// The derivation records why.
struct Stopped;

struct Checker {
    /// As it was written.
    program: Term,
    /// Judgements print their types as they turn out in the end, so they share this.
    types: Rc<RefCell<Types>>,
    derivation: Derivation,
    stops_at_limit: bool,
    /// Γ, with one entry for each binder around the term being typed.
    context: Vec<Assumption>,
    binders: Binders,
    level: u32,
    /// Each Γ that a judgement names: its binder's assumption, and the number of the Γ that it extends.
    named: Vec<(Assumption, usize)>,
    recorded: Vec<Type>,
}

#[derive(Clone)]
struct Assumption {
    binder: Rc<Binder>,
    function: Option<Type>,
    variable: Rc<Scheme>,
    /// Of the Γ that ends here; ∅ is 0.
    number: usize,
}

/// One side of a clash: a type, and the text that it comes from.
struct Claim {
    of: Type,
    span: Option<Span>,
}

impl Checker {
    fn new(program: &Term, title: &'static str, limit: usize) -> Self {
        Self {
            program: program.clone(),
            types: Rc::new(RefCell::new(Types::new())),
            derivation: Derivation::new(title, limit),
            stops_at_limit: false,
            context: Vec::new(),
            binders: Binders::default(),
            level: 0,
            named: Vec::new(),
            recorded: Vec::new(),
        }
    }

    fn infer(&mut self, parent: Option<usize>, term: &Term) -> Result<Type, Stopped> {
        let slot = self.derivation.open(parent, self.judgement(term, None));
        if slot.is_none() && self.stops_at_limit {
            return Err(Stopped);
        }
        let found = deeper(|| self.by_rule(slot, term))?;
        if slot.is_some() {
            self.recorded.push(found);
            self.derivation.prove(slot, self.judgement(term, Some(found)));
        }
        Ok(found)
    }

    fn by_rule(&mut self, slot: Option<usize>, term: &Term) -> Result<Type, Stopped> {
        self.derivation.try_rule(slot, rule_for(&term.form).name);
        let given = |of| Claim { of, span: None };
        match &term.form {
            Form::Scalar(Scalar::Int(_)) => Ok(INT),
            Form::Scalar(Scalar::Bool(_)) => Ok(BOOL),
            Form::Bound(distance, name) => {
                let assumed = self.context.iter().nth_back(*distance as usize).ok_or(Stopped)?;
                let instance = match assumed.function.filter(|_| *name == Slot::Function) {
                    Some(function) => Ok(function),
                    None => self.types.borrow_mut().instantiate(&assumed.variable, self.level),
                };
                instance.map_err(|_| self.give_up(slot))
            }
            Form::Free(name) => {
                let hint = unbound::hint(&self.program, name, term.span);
                self.derivation.fail(
                    slot,
                    Diagnostic::new(term.span, format!("T-VAR needs `{name}` to be bound, but nothing binds it"))
                        .hint(hint),
                );
                Err(Stopped)
            }
            Form::Operation(..) | Form::Negation(_) => {
                for operand in term.form.children() {
                    self.premise(slot, operand, given(INT), "T-OP needs each operand to have type")?;
                }
                Ok(if matches!(term.form, Form::Operation(operator, _) if operator.compares()) { BOOL } else { INT })
            }
            Form::If([test, yes, no]) => {
                self.premise(slot, test, given(BOOL), "T-IF needs the test to have type")?;
                let first = Claim { of: self.infer(slot, yes)?, span: Some(yes.span) };
                self.premise(slot, no, first, "T-IF needs the else branch to have the then branch's type,")
            }
            Form::Function(binder, [body]) => {
                let mut types = self.types.borrow_mut();
                let from = binder.annotation.as_ref().map(|annotation| types.written(&annotation.written));
                let (from, to) = (from.unwrap_or_else(|| types.variable(self.level)), types.variable(self.level));
                let arrow = types.arrow(from, to);
                drop(types);
                self.under(binder, Some(arrow), Scheme { variables: Vec::new(), body: from }, |checker| {
                    checker.premise(
                        slot,
                        body,
                        given(to),
                        "T-FUN needs the body to have the type that its own calls return,",
                    )
                })?;
                Ok(arrow)
            }
            Form::Apply([function, argument]) => {
                let mut types = self.types.borrow_mut();
                let (from, to) = (types.variable(self.level), types.variable(self.level));
                let arrow = types.arrow(from, to);
                drop(types);
                let found = self.infer(slot, function)?;
                // Taking a known arrow apart, rather than unifying, keeps a long chain of applications linear.
                let known = self.types.borrow().as_arrow(found);
                if known.is_none() {
                    self.agree(slot, (function, found), given(arrow), "T-APP needs a function, of some type")?;
                }
                let (from, to) = known.unwrap_or((from, to));
                let wanted = Claim { of: from, span: Some(function.span) };
                self.premise(
                    slot,
                    argument,
                    wanted,
                    "T-APP needs the argument to have the type that the function takes,",
                )?;
                Ok(to)
            }
            Form::Let(binder, [bound, body]) => {
                self.level += 1;
                let found = self.infer(slot, bound)?;
                self.level -= 1;
                let scheme = self.types.borrow_mut().generalise(found, self.level);
                let scheme = scheme.map_err(|_| self.give_up(slot))?;
                self.under(binder, None, scheme, |checker| checker.infer(slot, body))
            }
            Form::Annotated(annotation, [inner]) => {
                let written =
                    Claim { of: self.types.borrow_mut().written(&annotation.written), span: Some(annotation.span) };
                self.premise(slot, inner, written, "T-ANNOT needs the annotated type")
            }
        }
    }

    fn premise(&mut self, slot: Option<usize>, part: &Term, wanted: Claim, needs: &str) -> Result<Type, Stopped> {
        let found = self.infer(slot, part)?;
        self.agree(slot, (part, found), wanted, needs).map(|()| found)
    }

    fn agree(
        &mut self,
        slot: Option<usize>,
        (part, found): (&Term, Type),
        wanted: Claim,
        needs: &str,
    ) -> Result<(), Stopped> {
        let unified = self.types.borrow_mut().unify(found, wanted.of);
        let hint = match unified {
            Ok(()) => return Ok(()),
            Err(Failure::OutOfFuel) => return Err(self.give_up(slot)),
            Err(Failure::Circular) => Some("to make them equal, a type would have to contain itself".to_owned()),
            Err(Failure::Different) => None,
        };
        let [wanted_text, found_text] = [wanted.of, found].map(|of| {
            self.types.borrow_mut().name_variables(of);
            type_line(&self.types, of)
        });
        let text = view::print(Printed::under(part, &self.binders), Budget::PHRASE).flat();
        let error =
            Diagnostic::unplaced(format!("{needs} {wanted_text}, but `{text}` has type {found_text}")).hint(hint);
        self.derivation.fail(
            slot,
            match wanted.span {
                Some(span) => error
                    .label(part.span, format!("this has type {found_text}"))
                    .label(span, format!("this asks for {wanted_text}")),
                None => error.label(part.span, format!("this has type {found_text}, where {wanted_text} is needed")),
            },
        );
        Err(Stopped)
    }

    fn give_up(&mut self, slot: Option<usize>) -> Stopped {
        self.derivation.cut(slot);
        Stopped
    }

    fn under<T>(
        &mut self,
        binder: &Rc<Binder>,
        arrow: Option<Type>,
        variable: Scheme,
        infer: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let function = arrow.filter(|_| binder.function.is_some());
        let assumption =
            Assumption { binder: binder.clone(), function, variable: Rc::new(variable), number: self.named.len() + 1 };
        if !self.derivation.is_cut {
            self.named.push((assumption.clone(), self.gamma()));
        }
        self.context.push(assumption);
        let outer = self.binders.clone();
        self.binders = outer.under(binder);
        let inferred = infer(self);
        self.binders = outer;
        self.context.pop();
        inferred
    }

    fn gamma(&self) -> usize {
        self.context.last().map_or(0, |assumption| assumption.number)
    }

    fn judgement(&self, term: &Term, found: Option<Type>) -> impl Fn(Budget) -> Line + use<> {
        let (types, gamma, printed) = (self.types.clone(), self.gamma(), Printed::under(term, &self.binders));
        move |budget| {
            let found = found.map_or_else(|| Line::new(Ink::Bad, "?"), |found| type_line(&types, found));
            say!("{} ⊢ {} : {}", gamma_label(gamma), view::print(printed.clone(), budget), found)
        }
    }

    fn finish(mut self) -> Derivation {
        let assumed = self
            .named
            .iter()
            .flat_map(|(assumption, _)| assumption.function.into_iter().chain([assumption.variable.body]));
        assumed.chain(self.recorded).for_each(|of| self.types.borrow_mut().name_variables(of));
        for (Assumption { binder, function, variable, number }, outer) in self.named {
            let show = |of| type_line(&self.types, of);
            let quantified = Line::join(variable.variables.iter().take(26).copied().map(show), " ");
            let quantifier = if quantified.is_empty() { quantified } else { say!("∀{}. ", quantified) };
            let parts = [
                (outer > 0).then(|| gamma_label(outer).into()),
                Some(say!("{} : {}{}", &binder.variable, quantifier, show(variable.body))),
                binder.function.as_ref().zip(function).map(|(name, of)| say!("{} : {}", name, show(of))),
            ];
            self.derivation.legend.push(say!(
                "{} = {}",
                gamma_label(number),
                Line::join(parts.into_iter().flatten(), ", ")
            ));
        }
        self.derivation
    }
}

fn rule_for(form: &Form) -> &'static Rule {
    match form {
        Form::Scalar(Scalar::Int(_)) => &T_NUM,
        Form::Scalar(Scalar::Bool(true)) => &T_TRUE,
        Form::Scalar(Scalar::Bool(false)) => &T_FALSE,
        Form::Bound(..) | Form::Free(_) => &T_VAR,
        Form::Operation(..) | Form::Negation(_) => &T_OP,
        Form::If(_) => &T_IF,
        Form::Function(binder, _) if binder.function.is_some() => &T_FUN,
        Form::Function(..) => &T_FN,
        Form::Apply(_) => &T_APP,
        Form::Let(..) => &T_LET,
        Form::Annotated(..) => &T_ANNOT,
    }
}

fn gamma_label(number: usize) -> String {
    if number == 0 { "∅".to_owned() } else { label("Γ", number) }
}

fn type_line(types: &RefCell<Types>, of: Type) -> Line {
    view::print(PrintedType(&types.borrow(), of), Budget::ROW).flat()
}
