//! Prints the code of an L1 state: the unevaluated expressions, the values, and the frames around the redex.

use super::primitive::ValueKind;
use super::state::{Focus, Frame, State, Value};
use super::syntax::{Exp, Syntax};
use crate::lang::common::{NodeId, literal, underlined_value};
use crate::view::{Breaks, Budget, Line, Mark, Term, TermWriter, Zipper};

#[derive(Clone, Copy)]
pub struct Printed<'a> {
    syntax: &'a Syntax,
    state: &'a State,
    /// Whether the last step put the top value on the stack.
    is_top_new: bool,
    code: Code<'a>,
}

#[derive(Clone, Copy)]
enum Code<'a> {
    /// An unevaluated expression.
    Text(NodeId),
    /// Unevaluated operands, separated by spaces.
    Operands(&'a [NodeId]),
    /// Top-level expressions, each on a line of its own.
    TopLevel(&'a [NodeId]),
    /// A value, and whether the last step produced it.
    Value(Value, bool),
    /// Values from the stack: their number, and how far down the stack the last one is.
    Evaluated(usize, usize),
    /// A compound expression with a hole after its evaluated parts, and how far down the stack their values are.
    Frame(Frame, usize),
    /// A hole, followed by the remaining top-level expressions.
    RestOfProgram,
}

/// The evaluated parts of an expression. There are `done` of them, and `skipped` values lie above them on the stack.
#[derive(Clone, Copy)]
struct EvaluatedParts {
    done: usize,
    skipped: usize,
}

pub fn value_line(shown: Value) -> Line {
    underlined_value(shown.kind.code_text())
}

pub fn zipper<'a>(syntax: &'a Syntax, state: &'a State, is_top_new: bool, budget: Budget) -> Zipper<Printed<'a>> {
    let printed = |code| Printed { syntax, state, is_top_new, code };
    let (focus, mut skipped) = match state.focus {
        Focus::Atom(node) | Focus::Failure(node) => (Code::Text(node), 0),
        Focus::Ready(node) => {
            (Code::Frame(Frame { node, done: syntax.parts(node).len() }, 0), syntax.parts(node).len())
        }
        Focus::Value(value) => (Code::Value(value, is_top_new), 0),
    };
    let frame = |frame: &Frame| {
        skipped += frame.done;
        printed(Code::Frame(*frame, skipped - frame.done))
    };
    let mut frames: Vec<_> = state.frames.iter().take(budget.context_frames()).map(frame).collect();
    let elided = frames.len() < state.frames.len();
    frames.extend((!elided && state.index + 1 < syntax.program.len()).then(|| printed(Code::RestOfProgram)));
    Zipper::new(printed(focus), frames, elided)
}

impl<'a> Printed<'a> {
    fn with(self, code: Code<'a>) -> Self {
        Self { code, ..self }
    }

    fn remaining_operands<'p>(
        &self,
        out: &'p mut TermWriter<Self>,
        nodes: Option<&'a [NodeId]>,
    ) -> &'p mut TermWriter<Self> {
        match nodes {
            Some(nodes @ [_, ..]) => out.space().rest(self.with(Code::Operands(nodes))),
            Some([]) | None => out,
        }
    }

    fn top_level_lines<'p>(
        &self,
        out: &'p mut TermWriter<Self>,
        nodes: Option<&'a [NodeId]>,
    ) -> &'p mut TermWriter<Self> {
        match nodes {
            Some(nodes @ [_, ..]) => {
                out.elidable(" …", |out| out.line_break(Breaks::Always, " ").rest(self.with(Code::TopLevel(nodes))))
            }
            Some([]) | None => out,
        }
    }

    /// Prints a `define` or an application. The operands are aligned after the operator.
    fn compound<'p>(
        &self,
        out: &'p mut TermWriter<Self>,
        node: NodeId,
        progress: Option<EvaluatedParts>,
    ) -> &'p mut TermWriter<Self> {
        let parts = self.syntax.parts(node);
        let part = |out: &mut TermWriter<Self>, index: usize| {
            match progress {
                Some(EvaluatedParts { done, skipped }) if index < done => {
                    out.rest(self.with(Code::Evaluated(1, skipped + done - 1 - index)))
                }
                Some(EvaluatedParts { done, .. }) if index == done => out.hole(false),
                Some(_) | None => out.child(self.with(Code::Text(parts[index]))),
            };
        };
        out.text("(");
        if let Exp::Define(name, _) = &self.syntax.tree[node] {
            out.keyword("define ").line(name);
            return out.group(|out| out.indented(|out| out.space().with(|out| part(out, 0)))).text(")");
        }
        part(out, 0);
        if parts.len() > 1 {
            out.text(" ").aligned(|out| out.group(|out| self.operands(out, parts, progress)));
        }
        out.text(")")
    }

    fn operands<'p>(
        &self,
        out: &'p mut TermWriter<Self>,
        parts: &'a [NodeId],
        progress: Option<EvaluatedParts>,
    ) -> &'p mut TermWriter<Self> {
        let Some(EvaluatedParts { done: done @ 1.., skipped }) = progress else {
            return out.rest(self.with(Code::Operands(&parts[1..])));
        };
        if done > 1 {
            out.rest(self.with(Code::Evaluated(done - 1, skipped)));
        }
        if done < parts.len() {
            if done > 1 {
                out.space();
            }
            self.remaining_operands(out.hole(false), parts.get(done + 1..));
        }
        out
    }
}

impl Term for Printed<'_> {
    fn expand(&self, out: &mut TermWriter<Self>) {
        let syntax = self.syntax;
        match self.code {
            Code::Text(node) => match &syntax.tree[node] {
                Exp::Literal(ValueKind::Primitive(primitive)) => out.text(primitive.symbol()),
                // The source text is shown, since `Infinity` would read back as a variable.
                Exp::Literal(ValueKind::Number(number)) if number.is_infinite() => {
                    out.line(literal(syntax.source.slice(syntax.tree.span(node)).to_owned()))
                }
                Exp::Literal(kind) => out.line(literal(kind.code_text())),
                Exp::Variable(name, _) => out.line(name),
                _ => self.compound(out, node, None),
            },
            Code::Operands([]) | Code::TopLevel([]) => out,
            Code::TopLevel([first, rest @ ..]) => {
                self.top_level_lines(out.child(self.with(Code::Text(*first))), Some(rest))
            }
            Code::Operands([first, rest @ ..]) => {
                self.remaining_operands(out.child(self.with(Code::Text(*first))), Some(rest))
            }
            Code::Value(shown, is_new) => out.line(value_line(shown).marked_if(is_new, Mark::Changed)),
            Code::Evaluated(count, skipped) => {
                if count > 1 {
                    out.rest(self.with(Code::Evaluated(count - 1, skipped + 1))).space();
                }
                match self.state.values.iter_from(skipped).next() {
                    Some(&last) => out.child(self.with(Code::Value(last, self.is_top_new && skipped == 0))),
                    None => out,
                }
            }
            Code::Frame(Frame { node, done }, skipped) => {
                self.compound(out, node, Some(EvaluatedParts { done, skipped }))
            }
            Code::RestOfProgram => self.top_level_lines(out.hole(false), syntax.program.get(self.state.index + 1..)),
        };
    }
}
