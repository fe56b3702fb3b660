//! Infers the types of Mini-ML's terms by the Hindley–Milner rules, and records the typing derivation.

use std::cell::RefCell;
use std::rc::Rc;

use super::print::{EnclosingBinders, Printed};
use super::rules::{
    T_AND, T_ANNOT, T_APP, T_FALSE, T_FN, T_FUN, T_IF, T_LET, T_LET_TUPLE, T_LETN, T_NUM, T_OP, T_OR, T_TRUE, T_TUPLE,
    T_VAR,
};
use super::syntax::{BinderSlot, Connective, Declaration, Form, Syntax, Term, TermBinder};
use super::types::{BOOL, INT, PrintedType, Scheme, Type, Types, UnifyError};
use super::unbound;
use crate::lang::common::{MAX_TYPE_ERRORS, Scalar, TypeError, TypeErrors, TypingPremise, note_on_well_typed_state};
use crate::machine::{Check, Rule, Shared};
use crate::source::{Diagnostic, Span, with_enough_stack};
use crate::view::{self, Budget, Derivation, Line, Medium, TextKind, say, subscripted};

pub fn check(program: &Term) -> Check {
    let mut checker = Checker::new(program, "", 0);
    match (checker.infer(None, program), checker.derivation.failure) {
        (Ok(found), _) => {
            let mut types = checker.types.borrow_mut();
            types.name_variables(found);
            Check::Passed(view::print_plain(PrintedType::new(&types, found), Budget::RESULT))
        }
        (_, Some(error)) => Check::Failed("ill-typed", error),
        (_, None) => Check::GaveUp(Diagnostic::new(program.span, "its type grows too large to work out")),
    }
}

pub fn all_errors(program: &Term) -> TypeErrors {
    let mut checker = Checker { errors: Some(Vec::new()), ..Checker::new(program, "", 0) };
    let is_complete = checker.infer(None, program).is_ok();
    TypeErrors { found: checker.errors.unwrap_or_default(), is_complete }
}

pub fn derive(program: &Term, limit: usize) -> Derivation {
    Checker::new(program, "Typing derivation", limit).derive(program, None)
}

/// Derives the typing of a state after the first. A state's principal type may be more general than the program's, so
/// it is unified with the program's type, to show that steps preserve the type.
pub fn derive_state(syntax: &Syntax, state: &Term, limit: usize) -> Derivation {
    let program = &syntax.annotated;
    let mut whole = Checker::new(program, "", 0);
    let program_type = whole.infer(None, program).ok();
    let checker = Checker { types: whole.types, ..Checker::new(program, "Typing of this state", limit) };
    let mut derivation = checker.derive(state, program_type);
    let has_a_type = derivation.failure.is_none() && !derivation.is_cut;
    if whole.derivation.failure.is_some() && has_a_type {
        let was_erased = !matches!(check(&syntax.erased), Check::Failed(..));
        let erased = || {
            say!("The program is ill-typed, but its annotations were erased for running, and this state has a type.")
        };
        derivation.legend.insert(0, if was_erased { erased() } else { note_on_well_typed_state() });
    }
    derivation
}

/// Inference has stopped early. The derivation records the reason.
struct Stopped;

struct Checker {
    /// The program as it was written, for hints about unbound names.
    program: Term,
    /// The types, which the judgements share so that each prints its type as inference finally leaves it.
    types: Rc<RefCell<Types>>,
    derivation: Derivation,
    stops_at_limit: bool,
    /// Γ, with one entry for each binder around the term being typed.
    context: Vec<Assumption>,
    binders: EnclosingBinders,
    level: u32,
    /// Each Γ that a judgement names, as its last assumption and the number of the Γ that it extends.
    named_gammas: Vec<(Assumption, usize)>,
    judgement_types: Vec<Type>,
    /// The errors found so far, or `None` if the checker is to stop at the first.
    errors: Option<Vec<TypeError>>,
}

#[derive(Clone)]
struct Assumption {
    binder: Shared<TermBinder>,
    /// The type scheme of each of the binder's names, indexed by slot.
    schemes: Rc<[Scheme]>,
    /// The number of the Γ that ends with this assumption. ∅ is number 0.
    number: usize,
}

/// The type that a rule requires of a subterm, and the span of the code that imposes the requirement.
struct ExpectedType {
    expected: Type,
    span: Option<Span>,
    premise: TypingPremise,
}

impl ExpectedType {
    fn indirect(expected: Type, span: impl Into<Option<Span>>) -> Self {
        Self { expected, span: span.into(), premise: TypingPremise::Indirect }
    }
}

impl Checker {
    fn new(program: &Term, title: &'static str, limit: usize) -> Self {
        Self {
            program: program.clone(),
            types: Rc::new(RefCell::new(Types::new())),
            derivation: Derivation::new(title, limit),
            stops_at_limit: false,
            context: Vec::new(),
            binders: EnclosingBinders::default(),
            level: 0,
            named_gammas: Vec::new(),
            judgement_types: Vec::new(),
            errors: None,
        }
    }

    fn derive(mut self, term: &Term, program_type: Option<Type>) -> Derivation {
        self.stops_at_limit = true;
        if let Ok(found) = self.infer(None, term) {
            program_type.and_then(|program_type| self.types.borrow_mut().unify(found, program_type).ok());
            self.types.borrow_mut().name_variables(found);
        }
        self.finish()
    }

    fn infer(&mut self, parent: Option<usize>, term: &Term) -> Result<Type, Stopped> {
        let inference_id = self.derivation.start_inference(parent, self.judgement(term, None));
        if inference_id.is_none() && self.stops_at_limit {
            return Err(Stopped);
        }
        let found = with_enough_stack(|| self.apply_rule(inference_id, term))?;
        if inference_id.is_some() {
            self.judgement_types.push(found);
            self.derivation.prove(inference_id, self.judgement(term, Some(found)));
        }
        Ok(found)
    }

    fn apply_rule(&mut self, inference_id: Option<usize>, term: &Term) -> Result<Type, Stopped> {
        self.derivation.try_rule(inference_id, rule_for(&term.form).name);
        let operand = |index, expected| ExpectedType {
            expected,
            span: None,
            premise: TypingPremise::Operand { of: term.span, index },
        };
        match &term.form {
            Form::Scalar(Scalar::Int(_)) => Ok(INT),
            Form::Scalar(Scalar::Bool(_)) => Ok(BOOL),
            Form::Bound(distance, BinderSlot(index)) => {
                let assumed = self.context.iter().nth_back(*distance as usize).ok_or(Stopped)?;
                let instance = self.types.borrow_mut().instantiate(&assumed.schemes[*index], self.level);
                instance.map_err(|_| self.give_up(inference_id))
            }
            Form::Free(name) => {
                let hint = unbound::hint(&self.program, name, term.span);
                let error =
                    Diagnostic::new(term.span, format!("T-VAR needs `{name}` to be bound, but nothing binds it"));
                self.report_error(inference_id, TypingPremise::Bound(term.span), error.hint(hint))?;
                Ok(self.types.borrow_mut().variable(self.level))
            }
            Form::Operation(..) | Form::Negation(_) => {
                for (index, child) in term.form.children().iter().enumerate() {
                    self.check_premise(
                        inference_id,
                        child,
                        operand(index, INT),
                        "T-OP needs each operand to have type",
                    )?;
                }
                Ok(if matches!(term.form, Form::Operation(operator, _) if operator.is_comparison()) {
                    BOOL
                } else {
                    INT
                })
            }
            Form::If([test, yes, no]) => {
                self.check_premise(inference_id, test, operand(0, BOOL), "T-IF needs the test to have type")?;
                let first = ExpectedType::indirect(self.infer(inference_id, yes)?, yes.span);
                self.check_premise(
                    inference_id,
                    no,
                    first,
                    "T-IF needs the else branch to have the then branch's type,",
                )
            }
            Form::Function(binder, [body]) => {
                let mut types = self.types.borrow_mut();
                let from = binder.annotation.as_ref().map(|annotation| types.add_type_expr(&annotation.type_expr));
                let from = from.unwrap_or_else(|| types.variable(self.level));
                let to = types.variable(self.level);
                let arrow = types.arrow(from, to);
                drop(types);
                let schemes = [from, arrow].into_iter().take(binder.names().len());
                self.under_binder(
                    binder,
                    schemes.map(|body| Scheme { variables: Vec::new(), body }).collect(),
                    |checker| {
                        checker.check_premise(
                            inference_id,
                            body,
                            ExpectedType::indirect(to, None),
                            "T-FUN needs the body to have the type that its own calls return,",
                        )
                    },
                )?;
                Ok(arrow)
            }
            Form::Apply([function, argument]) => {
                let mut types = self.types.borrow_mut();
                let from = types.variable(self.level);
                let to = types.variable(self.level);
                let arrow = types.arrow(from, to);
                drop(types);
                let found = self.infer(inference_id, function)?;
                // Taking a known arrow apart, rather than unifying, keeps a long chain of applications linear.
                let known = self.types.borrow().as_arrow(found);
                if known.is_none() {
                    self.unify_or_report(
                        inference_id,
                        (function, found),
                        operand(0, arrow),
                        "T-APP needs a function, of some type",
                    )?;
                }
                let (from, to) = known.unwrap_or((from, to));
                let wanted = ExpectedType::indirect(from, function.span);
                self.check_premise(
                    inference_id,
                    argument,
                    wanted,
                    "T-APP needs the argument to have the type that the function takes,",
                )?;
                Ok(to)
            }
            Form::Let(declaration, binder, [bound, body]) => {
                self.level += 1;
                let found = match declaration {
                    Declaration::Val | Declaration::Name => vec![self.infer(inference_id, bound)?],
                    Declaration::Tuple => {
                        let mut types = self.types.borrow_mut();
                        let parts: Vec<_> = binder.names().iter().map(|_| types.variable(self.level)).collect();
                        let product = types.product(&parts);
                        drop(types);
                        self.check_premise(
                            inference_id,
                            bound,
                            operand(0, product),
                            "T-LET-TUPLE needs a product of the pattern's length,",
                        )?;
                        parts
                    }
                };
                self.level -= 1;
                let generalised =
                    found.into_iter().map(|expected| self.types.borrow_mut().generalise(expected, self.level));
                let schemes = generalised.collect::<Result<_, _>>().map_err(|_| self.give_up(inference_id))?;
                self.under_binder(binder, schemes, |checker| checker.infer(inference_id, body))
            }
            Form::Tuple(parts) => {
                let found = parts.iter().map(|part| self.infer(inference_id, part)).collect::<Result<Vec<_>, _>>()?;
                Ok(self.types.borrow_mut().product(&found))
            }
            Form::Logic(_, operands) => {
                let needs = format!("{} needs each operand to have type", rule_for(&term.form).name);
                for (index, child) in operands.iter().enumerate() {
                    self.check_premise(inference_id, child, operand(index, BOOL), &needs)?;
                }
                Ok(BOOL)
            }
            Form::Annotated(annotation, [inner]) => {
                let written = ExpectedType::indirect(
                    self.types.borrow_mut().add_type_expr(&annotation.type_expr),
                    annotation.span,
                );
                self.check_premise(inference_id, inner, written, "T-ANNOT needs the annotated type")
            }
        }
    }

    fn check_premise(
        &mut self,
        inference_id: Option<usize>,
        part: &Term,
        wanted: ExpectedType,
        needs: &str,
    ) -> Result<Type, Stopped> {
        let found = self.infer(inference_id, part)?;
        let agreed = wanted.expected;
        self.unify_or_report(inference_id, (part, found), wanted, needs).map(|()| agreed)
    }

    fn unify_or_report(
        &mut self,
        inference_id: Option<usize>,
        (part, found): (&Term, Type),
        wanted: ExpectedType,
        needs: &str,
    ) -> Result<(), Stopped> {
        let unified = self.types.borrow_mut().unify(found, wanted.expected);
        let hint = match unified {
            Ok(()) => return Ok(()),
            Err(UnifyError::OutOfFuel) => return Err(self.give_up(inference_id)),
            Err(UnifyError::Circular) => Some("to make them equal, a type would have to contain itself".to_owned()),
            Err(UnifyError::Different) => None,
        };
        let [wanted_text, found_text] = [wanted.expected, found].map(|of| {
            self.types.borrow_mut().name_variables(of);
            type_line(&self.types, of)
        });
        let text = view::abridge(Printed::under(part, &self.binders), Budget::QUOTATION);
        let error =
            Diagnostic::without_span(format!("{needs} {wanted_text}, but `{text}` has type {found_text}")).hint(hint);
        let error = match wanted.span {
            Some(span) => error
                .label(part.span, format!("this has type {found_text}"))
                .label(span, format!("this asks for {wanted_text}")),
            None => error.label(part.span, format!("this has type {found_text}, where {wanted_text} is needed")),
        };
        self.report_error(inference_id, wanted.premise, error)
    }

    /// Records a failed premise and goes on, if all errors are being collected. Otherwise stops the derivation.
    fn report_error(
        &mut self,
        inference_id: Option<usize>,
        premise: TypingPremise,
        diagnostic: Diagnostic,
    ) -> Result<(), Stopped> {
        let Some(errors) = self.errors.as_mut().filter(|errors| errors.len() < MAX_TYPE_ERRORS) else {
            self.derivation.fail(inference_id, diagnostic);
            return Err(Stopped);
        };
        errors.push(TypeError { premise, span: diagnostic.span().unwrap_or_default(), diagnostic });
        Ok(())
    }

    fn give_up(&mut self, inference_id: Option<usize>) -> Stopped {
        self.derivation.cut(inference_id);
        Stopped
    }

    fn under_binder<T>(
        &mut self,
        binder: &Shared<TermBinder>,
        schemes: Rc<[Scheme]>,
        infer: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let assumption = Assumption { binder: binder.clone(), schemes, number: self.named_gammas.len() + 1 };
        if !self.derivation.is_cut {
            self.named_gammas.push((assumption.clone(), self.gamma_number()));
        }
        self.context.push(assumption);
        let outer = self.binders.clone();
        self.binders = outer.under(binder);
        let inferred = infer(self);
        self.binders = outer;
        self.context.pop();
        inferred
    }

    fn gamma_number(&self) -> usize {
        self.context.last().map_or(0, |assumption| assumption.number)
    }

    fn judgement(&self, term: &Term, found: Option<Type>) -> impl Fn(Budget) -> Line + use<> {
        let types = self.types.clone();
        let gamma = self.gamma_number();
        let printed = Printed::under(term, &self.binders);
        move |budget| {
            let found = found.map_or_else(|| Line::new(TextKind::Bad, "?"), |found| type_within(&types, found, budget));
            say!("{} ⊢ {} : {}", gamma_label(gamma), view::print(printed.clone(), budget), found)
        }
    }

    fn finish(mut self) -> Derivation {
        let assumed =
            self.named_gammas.iter().flat_map(|(assumption, _)| assumption.schemes.iter().map(|scheme| scheme.body));
        for of in assumed.chain(self.judgement_types) {
            self.types.borrow_mut().name_variables(of);
        }
        for (Assumption { binder, schemes, number }, outer) in self.named_gammas {
            let show = |of| type_within(&self.types, of, Medium::Page.budget(Budget::ROW));
            let assumed = binder.names().iter().zip(schemes.iter()).map(|(name, scheme)| {
                let quantified = Line::join(scheme.variables.iter().take(26).copied().map(show), " ");
                let quantifier = if quantified.is_empty() { quantified } else { say!("∀{}. ", quantified) };
                say!("{} : {}{}", name, quantifier, show(scheme.body))
            });
            let extended = (outer > 0).then(|| gamma_label(outer).into());
            let parts = Line::join(extended.into_iter().chain(assumed), ", ");
            self.derivation.legend.push(say!("{} = {}", gamma_label(number), parts));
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
        Form::Function(binder, _) if binder.function_name().is_some() => &T_FUN,
        Form::Function(..) => &T_FN,
        Form::Apply(_) => &T_APP,
        Form::Let(Declaration::Val, ..) => &T_LET,
        Form::Let(Declaration::Name, ..) => &T_LETN,
        Form::Let(Declaration::Tuple, ..) => &T_LET_TUPLE,
        Form::Tuple(_) => &T_TUPLE,
        Form::Logic(Connective::And, _) => &T_AND,
        Form::Logic(Connective::Or, _) => &T_OR,
        Form::Annotated(..) => &T_ANNOT,
    }
}

fn gamma_label(number: usize) -> String {
    if number == 0 { "∅".to_owned() } else { subscripted("Γ", number) }
}

fn type_line(types: &RefCell<Types>, of: Type) -> Line {
    type_within(types, of, Budget::ROW)
}

/// Prints a type within a budget, which is raised to at least a row however small the budget of the term beside it.
fn type_within(types: &RefCell<Types>, of: Type, budget: Budget) -> Line {
    view::print(PrintedType::new(&types.borrow(), of), Budget(budget.0.max(Budget::ROW.0))).flat()
}
