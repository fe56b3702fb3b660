//! SMALL's phrases and values as text.

use super::store::Location;
use super::syntax::{NOT, Phrase, Syntax};
use super::value::{Binding, Env, Kind, Value};
use crate::lang::common::{Name, NodeId, Operator, literal};
use crate::view::{self, Budget, Line, Medium, Parts, Term, label, say};

const CALL: u8 = Operator::PRODUCT + 1;
/// How many bindings of a little environment are spelled out.
const SHOWN_BINDINGS: usize = 3;

pub struct Printed<'a>(pub &'a Syntax, pub NodeId);

impl Syntax {
    pub fn phrase(&self, node: NodeId, budget: Budget) -> Line {
        view::print(Printed(self, node), budget).flat()
    }

    /// `C⟦…⟧`, `E⟦…⟧` or `D⟦…⟧`, as the phrase calls for.
    pub fn meaning(&self, node: NodeId, budget: Budget) -> Line {
        let function = match &self.tree[node] {
            phrase if phrase.is_command() => "C",
            phrase if phrase.is_declaration() => "D",
            _ => "E",
        };
        say!("{}⟦{}⟧", function, self.phrase(node, budget))
    }

    pub fn value(&self, value: &Value) -> Line {
        match &value.kind {
            Kind::Scalar(scalar) => literal(scalar.abridged()),
            Kind::Location(at) => location(*at),
            Kind::Routine(closure) => match self.routine(closure.declaration) {
                Some(routine) => {
                    let tag = self.namesakes.tag(closure.declaration, &self.source);
                    say!("⟨{} {}{}, {}⟩", routine.sort.keyword(), &routine.name, tag, env_label(&closure.env))
                }
                None => Line::default(),
            },
        }
    }

    pub fn bound_name(&self, binding: &Binding) -> Option<&Name> {
        match self.routine(binding.declaration) {
            Some(routine) if binding.is_parameter => Some(&routine.parameter),
            _ => self.declared_name(binding.declaration),
        }
    }

    /// The bindings of `env` from the slot `first` on, as in `ℓ₁/x, 2/y`.
    pub fn little_env(&self, env: &Env, first: usize, medium: Medium) -> Line {
        let most = medium.listed(SHOWN_BINDINGS);
        let shown = (first..env.bindings.len()).take(most).filter_map(|slot| env.bindings.get(slot));
        let shown =
            shown.filter_map(|binding| Some(say!("{}/{}", self.value(&binding.value), self.bound_name(binding)?)));
        Line::join(shown.chain((env.bindings.len() > first + most).then(|| say!("…"))), ", ")
    }
}

pub fn location(location: Location) -> Line {
    label("ℓ", location.number).into()
}

pub fn env_label(env: &Env) -> String {
    label("r", env.label)
}

impl Printed<'_> {
    /// An expression that must bind at least as tightly as `least`.
    fn operand<'p>(&self, out: &'p mut Parts<Self>, node: NodeId, least: u8) -> &'p mut Parts<Self> {
        let precedence = match &self.0.tree[node] {
            Phrase::Conditional { .. } => 0,
            Phrase::Operation(binary, ..) => binary.precedence(),
            Phrase::Not(_) => NOT,
            _ => CALL,
        };
        out.parenthesised_if(precedence < least, |out| out.child(Self(self.0, node)))
    }

    /// Where the grammar has room for one command. Before an `else`, one that could take the `else` is bracketed too.
    fn single<'p>(&self, out: &'p mut Parts<Self>, node: NodeId, before_else: bool) -> &'p mut Parts<Self> {
        let needed = match self.0.tree[node] {
            Phrase::Commands(..) => true,
            Phrase::If { .. } | Phrase::While(..) => before_else,
            _ => false,
        };
        out.parenthesised_if(needed, |out| out.child(Self(self.0, node)))
    }
}

impl Term for Printed<'_> {
    fn unfold(&self, out: &mut Parts<Self>) {
        let child = |node| Self(self.0, node);
        match self.0.tree[self.1] {
            Phrase::Constant(ref scalar) => out.line(literal(scalar.abridged())),
            Phrase::Read => out.keyword("read"),
            Phrase::Identifier(ref name, _) => out.line(name),
            Phrase::FunctionCall(callee, argument) | Phrase::ProcedureCall(callee, argument) => {
                self.operand(out, callee, CALL).text("(").child(child(argument)).text(")")
            }
            Phrase::Conditional { test, yes, no } => out
                .keyword("if ")
                .child(child(test))
                .keyword(" then ")
                .child(child(yes))
                .keyword(" else ")
                .child(child(no)),
            Phrase::Operation(binary, left, right) => {
                self.operand(out, left, binary.precedence()).text(" ").text(binary.symbol()).text(" ");
                self.operand(out, right, binary.precedence() + 1)
            }
            Phrase::Not(operand) => self.operand(out.keyword("not "), operand, NOT),
            Phrase::Assignment(target, value) => self.operand(out, target, CALL).text(" := ").child(child(value)),
            Phrase::Output(value) => out.keyword("output ").child(child(value)),
            Phrase::If { test, yes, no } => {
                self.single(out.keyword("if ").child(child(test)).keyword(" then "), yes, no.is_some());
                if let Some(no) = no {
                    self.single(out.keyword(" else "), no, false);
                }
                out
            }
            Phrase::While(test, body) => {
                self.single(out.keyword("while ").child(child(test)).keyword(" do "), body, false)
            }
            Phrase::Block(declarations, body) => out.group(|out| {
                out.keyword("begin")
                    .indented(|out| out.space().child(child(declarations)).text(";").space().child(child(body)));
                out.space().keyword("end")
            }),
            Phrase::Commands(first, rest) | Phrase::Declarations(first, rest) => {
                self.single(out, first, false).text(";").space().child(child(rest))
            }
            Phrase::Const(ref name, value) => out.keyword("const ").line(name).text(" = ").child(child(value)),
            Phrase::Var(ref name, value) => out.keyword("var ").line(name).text(" = ").child(child(value)),
            Phrase::Routine(ref routine) => {
                out.keyword(if routine.is_recursive { "rec " } else { "" }).keyword(routine.sort.keyword()).text(" ");
                self.single(out.line(&routine.name).text("(").line(&routine.parameter).text("); "), routine.body, false)
            }
        };
    }
}
