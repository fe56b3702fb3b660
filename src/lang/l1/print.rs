//! What is left of an L1 program as text: its expressions, values and frames alike.

use super::primitive::Datum;
use super::state::{Focus, Frame, State, Value};
use super::syntax::{Exp, Syntax};
use crate::lang::common::{NodeId, literal, value};
use crate::view::{Budget, Line, Mark, Parts, Term, Zipper};

#[derive(Clone, Copy)]
pub struct Printed<'a> {
    syntax: &'a Syntax,
    state: &'a State,
    /// Whether the last step put the top value on the stack.
    is_top_fresh: bool,
    code: Code<'a>,
}

#[derive(Clone, Copy)]
enum Code<'a> {
    Text(NodeId),
    /// These expressions, one after another.
    Later(&'a [NodeId]),
    Value(Value, bool),
    /// So many values, the last of them this far down the stack.
    Done(usize, usize),
    /// A compound expression with values for its first parts, this far down the stack, and a hole for the next.
    Frame(Frame, usize),
    /// A hole, and the expressions of the program that come after it.
    Program,
}

pub fn value_line(shown: Value) -> Line {
    value(shown.kind.in_code())
}

pub fn zipper<'a>(syntax: &'a Syntax, state: &'a State, is_top_fresh: bool, budget: Budget) -> Zipper<Printed<'a>> {
    let printed = |code| Printed { syntax, state, is_top_fresh, code };
    let (focus, mut skipped) = match state.focus {
        Focus::Atom(node) | Focus::Failure(node) => (Code::Text(node), 0),
        Focus::Ready(node) => {
            (Code::Frame(Frame { node, done: syntax.parts(node).len() }, 0), syntax.parts(node).len())
        }
        Focus::Value(value) => (Code::Value(value, is_top_fresh), 0),
    };
    let frame = |frame: &Frame| {
        skipped += frame.done;
        printed(Code::Frame(*frame, skipped - frame.done))
    };
    let mut frames: Vec<_> = state.frames.iter().take(budget.frames()).map(frame).collect();
    let elided = frames.len() < state.frames.len();
    frames.extend((!elided && state.index + 1 < syntax.program.len()).then(|| printed(Code::Program)));
    Zipper::new(printed(focus), frames, elided)
}

impl<'a> Printed<'a> {
    fn with(self, code: Code<'a>) -> Self {
        Self { code, ..self }
    }

    fn later<'p>(&self, out: &'p mut Parts<Self>, nodes: Option<&'a [NodeId]>) -> &'p mut Parts<Self> {
        match nodes {
            Some(nodes @ [_, ..]) => out.space().rest(self.with(Code::Later(nodes))),
            Some([]) | None => out,
        }
    }

    fn compound<'p>(
        &self,
        out: &'p mut Parts<Self>,
        node: NodeId,
        parts: impl FnOnce(&mut Parts<Self>),
    ) -> &'p mut Parts<Self> {
        out.text("(");
        if let Exp::Define(name, _) = &self.syntax.tree[node] {
            out.keyword("define ").line(name).text(" ");
        }
        out.group(|out| out.indented(|out| out.with(parts))).text(")")
    }
}

impl Term for Printed<'_> {
    fn unfold(&self, out: &mut Parts<Self>) {
        let syntax = self.syntax;
        match self.code {
            Code::Text(node) => match &syntax.tree[node] {
                Exp::Literal(Datum::Primitive(primitive)) => out.text(primitive.symbol()),
                // Read as a program, `Infinity` would be a variable.
                Exp::Literal(Datum::Number(number)) if number.is_infinite() => {
                    out.line(literal(syntax.source.slice(syntax.tree.span(node)).to_owned()))
                }
                Exp::Literal(datum) => out.line(literal(datum.in_code())),
                Exp::Variable(name, _) => out.line(name),
                _ => self.compound(out, node, |out| {
                    out.rest(self.with(Code::Later(syntax.parts(node))));
                }),
            },
            Code::Later([]) => out,
            Code::Later([first, rest @ ..]) => self.later(out.child(self.with(Code::Text(*first))), Some(rest)),
            Code::Value(shown, is_fresh) => out.line(value_line(shown).marked_if(is_fresh, Mark::Changed)),
            Code::Done(count, skipped) => {
                if count > 1 {
                    out.rest(self.with(Code::Done(count - 1, skipped + 1))).space();
                }
                match self.state.values.iter_from(skipped).next() {
                    Some(&last) => out.child(self.with(Code::Value(last, self.is_top_fresh && skipped == 0))),
                    None => out,
                }
            }
            Code::Frame(Frame { node, done }, skipped) => self.compound(out, node, |out| {
                let parts = syntax.parts(node);
                if done > 0 {
                    out.rest(self.with(Code::Done(done, skipped)));
                }
                if done < parts.len() {
                    self.later(if done > 0 { out.space() } else { out }.hole(false), parts.get(done + 1..));
                }
            }),
            Code::Program => self.later(out.hole(false), syntax.program.get(self.state.index + 1..)),
        };
    }
}
