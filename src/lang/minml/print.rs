//! MinML's run-time expressions as text: program text, values and frames of context alike.

use super::state::{Focus, Frame, State};
use super::syntax::{Expr, FunctionId, Syntax, TypeId};
use super::value::{Env, Extension, Kind, Value};
use crate::lang::common::{Arm, ChainPosition, Name, NodeId, Operator, conditional, literal, underlined_value};
use crate::machine::Shared;
use crate::view::{self, Breaks, Budget, Line, Mark, Term, TermWriter, TextKind, Zipper, label, say};

/// A run-time expression, or a context.
#[derive(Clone)]
pub enum Code {
    Text(NodeId),
    Value(Value),
    /// A value that the last step put here.
    Fresh(Value),
    Filled(Shared<(Frame, Code)>),
    Hole,
}

/// The top level of a [`Code`].
pub enum Shape<'a> {
    Leaf(&'a Expr),
    Primitive(Operator, Code, Code),
    If(Code, Code, Code),
    Apply(Code, Code),
    Value(&'a Value),
    Hole,
}

impl Code {
    pub fn filled(frame: &Frame, inner: Self) -> Self {
        Self::Filled(Shared::new((frame.clone(), inner)))
    }

    pub fn shape<'a>(&'a self, syntax: &'a Syntax) -> Shape<'a> {
        match self {
            Self::Text(node) => match syntax.tree[*node] {
                Expr::Primitive { operator, left, right } => {
                    Shape::Primitive(operator, Self::Text(left), Self::Text(right))
                }
                Expr::If { test, yes, no } => Shape::If(Self::Text(test), Self::Text(yes), Self::Text(no)),
                Expr::Apply { function, argument } => Shape::Apply(Self::Text(function), Self::Text(argument)),
                ref leaf => Shape::Leaf(leaf),
            },
            Self::Value(value) | Self::Fresh(value) => Shape::Value(value),
            Self::Filled(filled) => match (&filled.0, filled.1.clone()) {
                (&Frame::Left { operator, right, .. }, inner) => Shape::Primitive(operator, inner, Self::Text(right)),
                (Frame::Right { operator, left, .. }, inner) => {
                    Shape::Primitive(*operator, Self::Value(left.clone()), inner)
                }
                (&Frame::Test { yes, no, .. }, inner) => Shape::If(inner, Self::Text(yes), Self::Text(no)),
                (&Frame::Function { argument, .. }, inner) => Shape::Apply(inner, Self::Text(argument)),
                (Frame::Argument { function, .. }, inner) => Shape::Apply(Self::Value(function.clone()), inner),
                (Frame::Saved { .. }, _) => filled.1.shape(syntax),
            },
            Self::Hole => Shape::Hole,
        }
    }

    pub fn node(&self) -> Option<NodeId> {
        match self {
            Self::Text(node) => Some(*node),
            Self::Filled(filled) => Some(filled.0.node()),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Printed<'a> {
    syntax: &'a Syntax,
    code: Code,
    /// Whether an `if` fills this frame's hole; applied, it needs parentheses.
    holds_if: bool,
    /// Whether the value that this frame holds was put there by the last step.
    holds_fresh: bool,
    place: ChainPosition,
}

impl Syntax {
    pub fn printed(&self, code: Code) -> Printed<'_> {
        Printed { syntax: self, code, holds_if: false, holds_fresh: false, place: ChainPosition::Alone }
    }

    pub fn line(&self, code: Code, budget: Budget) -> Line {
        view::abridge(self.printed(code), budget)
    }

    pub fn value(&self, shown: &Value) -> Line {
        match &shown.kind {
            Kind::Int(int) => underlined_value(int.abridged()),
            Kind::Bool(truth) => underlined_value(truth.to_string()),
            Kind::Closure(closure) => {
                say!("⟨clos {}, {}⟩", self.function_name(closure.function), env_label(&closure.env)).marked(Mark::Value)
            }
            Kind::DivZero(_) => Line::new(TextKind::Bad, "DivZero").marked(Mark::Value),
        }
    }

    /// With no word of environments: a closure is `the function f`.
    pub fn plain_value(&self, shown: &Value) -> Line {
        match &shown.kind {
            Kind::Closure(closure) => say!("the function {}", self.function_name(closure.function)),
            Kind::Int(_) | Kind::Bool(_) | Kind::DivZero(_) => self.value(shown),
        }
    }

    pub fn function_name(&self, id: FunctionId) -> Line {
        let function = self.function(id);
        say!("{}{}", &function.name, self.namesakes.tag(function.node, &self.source))
    }

    /// As in `f(2)`.
    pub fn call_that_made(&self, env: &Extension) -> Line {
        say!("{}({})", self.function_name(env.closure.function), self.value(&env.argument))
    }

    /// The same, with a function for an argument given by its name alone.
    pub fn plain_call(&self, env: &Extension) -> Line {
        match &env.argument.kind {
            Kind::Closure(given) => {
                say!("{}({})", self.function_name(env.closure.function), self.function_name(given.function))
            }
            Kind::Int(_) | Kind::Bool(_) | Kind::DivZero(_) => self.call_that_made(env),
        }
    }

    pub fn type_line(&self, id: TypeId) -> Line {
        view::print(PrintedType(self, id), Budget::ROW).flat()
    }

    pub fn type_text(&self, id: TypeId) -> String {
        view::print_plain(PrintedType(self, id), Budget::RESULT)
    }

    /// `focus` inside the frames of one activation. With `fresh`, the innermost value is marked as new.
    pub fn zipper<'a, 'f>(
        &'a self,
        focus: Code,
        frames: impl Iterator<Item = &'f Frame>,
        mut fresh: bool,
        budget: Budget,
    ) -> Zipper<Printed<'a>> {
        let holds_value = |frame: &Frame| matches!(frame, Frame::Right { .. } | Frame::Argument { .. });
        let mut holds_if = matches!(focus.shape(self), Shape::If(..));
        let mut frames = frames.take_while(|frame| !frame.is_saved());
        let printed = frames.by_ref().take(budget.context_frames()).map(|frame| {
            let holds_fresh = holds_value(frame) && std::mem::take(&mut fresh);
            let holds_if = std::mem::replace(&mut holds_if, matches!(frame, Frame::Test { .. }));
            Printed { holds_if, holds_fresh, ..self.printed(Code::filled(frame, Code::Hole)) }
        });
        let printed = printed.collect();
        Zipper::new(self.printed(focus), printed, frames.next().is_some())
    }
}

impl State {
    /// The redex, and how many frames it takes up. With `fresh`, its value is marked as new.
    pub fn redex(&self, fresh: bool) -> (Code, usize) {
        let value = match &self.focus {
            Focus::Leaf(leaf) => return (Code::Text(*leaf), 0),
            Focus::Value(value) if fresh => Code::Fresh(value.clone()),
            Focus::Value(value) => Code::Value(value.clone()),
        };
        match self.frames.top().filter(|frame| !frame.is_saved()) {
            Some(frame) => (Code::filled(frame, value), 1),
            None => (value, 0),
        }
    }
}

pub fn env_label(env: &Env) -> String {
    env.as_ref().map_or_else(|| "∅".to_owned(), |extension| label("ρ", extension.label))
}

impl Printed<'_> {
    fn part<'p>(&self, out: &'p mut TermWriter<Self>, code: Code, is_applied: bool) -> &'p mut TermWriter<Self> {
        match code {
            Code::Hole => out.hole(is_applied && self.holds_if),
            Code::Value(value) if self.holds_fresh => out.child(self.syntax.printed(Code::Fresh(value))),
            _ => {
                let needed = is_applied && matches!(code.shape(self.syntax), Shape::If(..));
                out.parenthesised_if(needed, |out| out.child(self.syntax.printed(code)))
            }
        }
    }

    fn function<'p>(&self, out: &'p mut TermWriter<Self>, id: FunctionId) -> &'p mut TermWriter<Self> {
        let (syntax, function) = (self.syntax, self.syntax.function(id));
        let declared = |id: TypeId, name: &Name| say!("{} {}", syntax.type_line(id), name);
        out.group(|out| {
            out.text("(").keyword("fun ").line(declared(function.result, &function.name));
            out.text(" (").line(declared(function.argument, &function.parameter)).text(") {");
            out.elidable("…", |out| {
                out.indented(|out| self.part(out.line_break(Breaks::WithGroup, ""), Code::Text(function.body), false));
                out.line_break(Breaks::WithGroup, "")
            });
            out.text("})")
        })
    }
}

impl Term for Printed<'_> {
    fn expand(&self, out: &mut TermWriter<Self>) {
        match self.code.shape(self.syntax) {
            Shape::Leaf(Expr::Num(int)) => out.line(literal(int.abridged())),
            Shape::Leaf(Expr::Bool(truth)) => out.line(literal(truth.to_string())),
            Shape::Leaf(Expr::Var(name, _)) => out.line(name),
            Shape::Leaf(Expr::Fun(id)) => self.function(out, *id),
            Shape::Leaf(_) | Shape::Hole => out.styled(TextKind::Hole, "[ ]"),
            Shape::Value(value) => {
                out.line(self.syntax.value(value).marked_if(matches!(self.code, Code::Fresh(_)), Mark::Changed))
            }
            Shape::Primitive(operator, left, right) => out.text(operator.symbol()).text("(").group(|out| {
                out.aligned(|out| {
                    self.part(out, left, false).text(",").space();
                    self.part(out, right, false).text(")")
                })
            }),
            Shape::If(test, yes, no) => conditional(out, self.place, &Arm::ALL, |out, arm| match arm {
                Arm::Test => self.part(out, test.clone(), false),
                Arm::Then => self.part(out, yes.clone(), false),
                Arm::Else => out.child(Self { place: ChainPosition::InChain, ..self.syntax.printed(no.clone()) }),
            }),
            Shape::Apply(function, argument) => {
                self.part(self.part(out, function, true).text("("), argument, false).text(")")
            }
        };
    }
}

struct PrintedType<'a>(&'a Syntax, TypeId);

impl Term for PrintedType<'_> {
    fn expand(&self, out: &mut TermWriter<Self>) {
        let Self(syntax, id) = *self;
        match syntax.types.as_arrow(id) {
            None => out.keyword(if id == TypeId::Int { "int" } else { "bool" }),
            Some((from, to)) => out
                .parenthesised_if(matches!(from, TypeId::Arrow(_)), |out| out.child(Self(syntax, from)))
                .text(" -> ")
                .child(Self(syntax, to)),
        };
    }
}
