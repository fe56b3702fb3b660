//! Prints the code of a Mini Babel-17 state: the remaining statements, the values, and the frames around the redex.

use super::parse::NEGATION_PRECEDENCE;
use super::state::{Focus, Frame, State};
use super::syntax::{Node, Syntax};
use super::value::{List, Value, ValueKind};
use crate::lang::common::{NodeId, Operator, Shadowing, literal, underlined_value};
use crate::machine::Stack;
use crate::view::{self, Breaks, Budget, Line, Mark, Medium, Term, TermWriter, TextKind, Zipper, label, say};

/// The budget for printing a result in full. A list can be far longer than the program that made it.
const WHOLE_LIST: Budget = Budget(16 << 20);

const LIST_IN_A_ROW: Budget = Budget(72);

/// The most shadowing names that the comment after a block's `begin` lists.
const LISTED_NAMES: usize = 4;

const APPLICATION_PRECEDENCE: u8 = NEGATION_PRECEDENCE + 1;
const ATOM_PRECEDENCE: u8 = APPLICATION_PRECEDENCE + 1;

#[derive(Clone)]
pub struct Printed<'a> {
    syntax: &'a Syntax,
    code: Code<'a>,
    digits: Digits,
}

impl Printed<'_> {
    pub fn is_a_value(&self) -> bool {
        matches!(self.code, Code::Value(_) | Code::NewValue(_))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Digits {
    Abridged,
    All,
}

#[derive(Clone)]
enum Code<'a> {
    Text(NodeId),
    /// Source code that is shown for reference, and is not being evaluated.
    Quoted(NodeId),
    /// The members of a block or a list literal, from this index on.
    Members(NodeId, usize),
    Value(Value),
    /// A value that the last step produced.
    NewValue(Value),
    /// The elements of a list, from this index on.
    Elements(List, usize),
    /// The list of the elements that a `for` has yet to take, which start at this index.
    Remaining(List, usize),
    /// The evaluated elements of a list literal: their stack, their number, and how far down the stack the last is.
    Evaluated(&'a Stack<Value>, usize, usize),
    /// A frame, the code inside it, and anything else that the frame holds, such as its first operand.
    Frame(&'a Frame, Box<Code<'a>>, Option<Box<Code<'a>>>),
    /// A hole, with the precedence of the code that fills it.
    Hole(u8),
    Nothing,
}

impl Syntax {
    fn printed<'a>(&'a self, code: Code<'a>) -> Printed<'a> {
        Printed { syntax: self, code, digits: Digits::Abridged }
    }

    pub fn text(&self, node: NodeId) -> Printed<'_> {
        self.printed(Code::Text(node))
    }

    pub fn value(&self, shown: &Value, medium: Medium) -> Line {
        view::print(self.printed(Code::Value(shown.clone())), medium.phrase_budget()).flat()
    }

    /// Prints a value for a pane's row. A row can wrap, so it shows more of a list than a sentence does.
    pub fn value_in_a_row(&self, shown: &Value, medium: Medium) -> Line {
        view::print(self.printed(Code::Value(shown.clone())), medium.budget(LIST_IN_A_ROW)).flat()
    }

    /// Prints a value without mentioning environments, so a closure is "a function of x".
    pub fn brief_value(&self, shown: &Value, medium: Medium) -> Line {
        match &shown.kind {
            ValueKind::Closure(closure) => {
                say!("a function of {}", self.bound_name(closure.function).map(Line::from).unwrap_or_default())
            }
            ValueKind::Scalar(_) | ValueKind::List(_) => self.value(shown, medium),
        }
    }

    pub fn value_in_full(&self, shown: &Value) -> String {
        view::print_plain(Printed { digits: Digits::All, ..self.printed(Code::Value(shown.clone())) }, WHOLE_LIST)
    }

    /// Returns the redex inside the running function's frames. If `is_new`, the innermost value is marked as changed.
    pub fn zipper<'a>(&'a self, state: &'a State, mut is_new: bool, budget: Budget) -> Zipper<Printed<'a>> {
        let mut shown = |value: &Value| {
            if std::mem::take(&mut is_new) { Code::NewValue(value.clone()) } else { Code::Value(value.clone()) }
        };
        let mut frames = state.frames.iter().take_while(|frame| !matches!(frame, Frame::Return { .. }));
        let inner = match &state.focus {
            Focus::Freeze(node) | Focus::Leaf(node) => Code::Text(*node),
            Focus::Value(value) => shown(value),
            Focus::End => Code::Nothing,
        };
        let mut elements_passed = 0;
        let mut is_untouched = matches!(inner, Code::Text(_));
        let mut around = |frame: &'a Frame, inner: Code<'a>| {
            let held = match frame {
                Frame::SecondOperand { first: held, .. } => Some(shown(held)),
                Frame::Element { done: count, .. } => {
                    elements_passed += count;
                    Some(Code::Evaluated(&state.elements, *count, elements_passed - count))
                }
                // A loop will test again, so its original condition is shown too once evaluation has changed it.
                &Frame::Statement { node, .. } if !is_untouched => match self.tree[node] {
                    Node::While(test, _) => Some(Code::Quoted(test)),
                    _ => None,
                },
                _ => None,
            };
            is_untouched &= matches!(frame, Frame::FirstOperand { .. } | Frame::Element { done: 0, .. });
            Code::Frame(frame, Box::new(inner), held.map(Box::new))
        };
        let focus = match (!matches!(inner, Code::Text(_))).then(|| frames.next()).flatten() {
            Some(frame) => around(frame, inner),
            None => inner,
        };
        let mut precedence = self.precedence(&focus);
        let printed = frames.by_ref().take(budget.context_frames()).map(|frame| {
            let code = around(frame, Code::Hole(precedence));
            precedence = self.precedence(&code);
            self.printed(code)
        });
        let printed = printed.collect();
        Zipper::new(self.printed(focus), printed, frames.next().is_some())
    }

    fn precedence(&self, code: &Code) -> u8 {
        let node = match code {
            Code::Text(node) | Code::Frame(Frame::FirstOperand { node } | Frame::SecondOperand { node, .. }, ..) => {
                *node
            }
            Code::Hole(precedence) => return *precedence,
            Code::Value(value) | Code::NewValue(value) if value.is_negative() => return NEGATION_PRECEDENCE,
            _ => return ATOM_PRECEDENCE,
        };
        match self.tree[node] {
            Node::Function(..) => 0,
            Node::Operation(operator, ..) => operator.precedence(),
            Node::Negation(_) => NEGATION_PRECEDENCE,
            Node::Apply(..) => APPLICATION_PRECEDENCE,
            _ => ATOM_PRECEDENCE,
        }
    }
}

type Out<'p, 'a> = &'p mut TermWriter<Printed<'a>>;

/// Starts a new line for the statements that `write` prints. They are elided if there is no room.
fn on_next_line<'p, 'a>(out: Out<'p, 'a>, write: impl for<'q> FnOnce(Out<'q, 'a>) -> Out<'q, 'a>) -> Out<'p, 'a> {
    out.elidable("; …", |out| write(out.line_break(Breaks::Always, "; ")))
}

fn comma<'p, 'a>(out: Out<'p, 'a>) -> Out<'p, 'a> {
    out.text(",").line_break(Breaks::WhenFull, " ")
}

impl<'a> Printed<'a> {
    /// Prints a part, in parentheses if its precedence is below `min_precedence`.
    fn part<'p>(&self, out: Out<'p, 'a>, code: &Code<'a>, min_precedence: u8) -> Out<'p, 'a> {
        let needed = self.syntax.precedence(code) < min_precedence;
        match code {
            Code::Hole(_) => out.hole(needed),
            Code::Nothing => out,
            _ => out.parenthesised_if(needed, |out| out.child(self.with(code.clone()))),
        }
    }

    fn with(&self, code: Code<'a>) -> Self {
        Self { code, ..*self }
    }

    /// Chooses a block's line breaks. It can stay on one line only if it has at most one statement and `owner` was
    /// written on one line.
    fn breaks_in(&self, owner: NodeId, block: NodeId) -> Breaks {
        let span = self.syntax.tree.span(owner);
        let source = &self.syntax.source;
        let is_short =
            self.syntax.members(block).len() <= 1 && source.line_of(span.start()) == source.line_of(span.end());
        if is_short { Breaks::WithGroup } else { Breaks::Always }
    }

    fn block<'p>(&self, out: Out<'p, 'a>, owner: NodeId, block: NodeId) -> Out<'p, 'a> {
        if self.syntax.members(block).is_empty() {
            return out.space();
        }
        let breaks = self.breaks_in(owner, block);
        out.elidable(" … ", |out| {
            out.indented(|out| out.line_break(breaks, " ").rest(self.with(Code::Members(block, 0))));
            out.line_break(breaks, " ")
        })
    }

    /// Prints a node. The entries of `replaced` stand in for its first and second subexpressions.
    fn node<'p>(&self, out: Out<'p, 'a>, id: NodeId, replaced: [Option<&Code<'a>>; 2]) -> Out<'p, 'a> {
        let first = |own: &NodeId| replaced[0].cloned().unwrap_or(Code::Text(*own));
        let second = |own: &NodeId| replaced[1].cloned().unwrap_or(Code::Text(*own));
        match &self.syntax.tree[id] {
            Node::Block(_) => self.block(out, id, id),
            Node::Val(name, value) => self.part(out.keyword("val ").line(name).text(" = "), &first(value), 0),
            Node::Assign(variable, value) => self.part(out.line(&variable.name).text(" = "), &first(value), 0),
            Node::Yield(value) => self.part(out.keyword("yield "), &first(value), 0),
            Node::Begin(block) => out.group(|out| self.block(out.keyword("begin"), id, *block).keyword("end")),
            Node::If { test, yes, no } => out.group(|out| {
                self.block(self.part(out.keyword("if "), &first(test), 0).keyword(" then"), id, *yes);
                if let Some(no) = no {
                    self.block(out.keyword("else"), id, *no);
                }
                out.keyword("end")
            }),
            Node::While(test, body) => out.group(|out| {
                self.block(self.part(out.keyword("while "), &first(test), 0).keyword(" do"), id, *body).keyword("end")
            }),
            Node::For { name, list, body } => out.group(|out| {
                self.part(out.keyword("for ").line(name).keyword(" in "), &first(list), 0);
                self.block(out.keyword(" do"), id, *body).keyword("end")
            }),
            Node::Collect(statement) => self.node(out, *statement, replaced),
            Node::Constant(scalar) => out.line(literal(scalar.abridged())),
            Node::Name(variable) => out.line(&variable.name),
            Node::Function(parameter, body) => self.part(out.line(parameter).text(" => "), &first(body), 0),
            Node::Apply(function, argument) => self.part(
                self.part(out, &first(function), APPLICATION_PRECEDENCE).text(" "),
                &second(argument),
                ATOM_PRECEDENCE,
            ),
            Node::Operation(operator, left, right) => {
                self.part(out, &first(left), operator.precedence()).text(" ");
                let symbol = if *operator == Operator::Equal { "==" } else { operator.symbol() };
                self.part(out.text(symbol).line_break(Breaks::WhenFull, " "), &second(right), operator.precedence() + 1)
            }
            Node::Negation(operand) => self.part(out.text("-"), &first(operand), APPLICATION_PRECEDENCE),
            Node::List(_) => out.text("[").rest(self.with(Code::Members(id, 0))).text("]"),
        }
    }

    fn frame<'p>(&self, out: Out<'p, 'a>, frame: &Frame, inner: &Code<'a>, held: Option<&Code<'a>>) -> Out<'p, 'a> {
        let syntax = self.syntax;
        let remaining = |list: &Value, next: usize| match &list.kind {
            ValueKind::List(elements) if next > 0 => Code::Remaining(elements.clone(), next),
            _ => inner.clone(),
        };
        match (frame, inner) {
            (&Frame::Block { owner, .. }, Code::Nothing) if syntax.is_program(owner) => {
                out.styled(TextKind::Faint, "(the end of the program)")
            }
            (&Frame::Block { owner, block, next, .. }, _) if syntax.is_program(owner) => {
                self.statements(out, inner, block, next as usize)
            }
            (&Frame::Block { owner, block, next, .. }, _) => out.group(|out| {
                out.keyword("begin").line(self.shadowed_names_comment(block, next as usize, inner));
                if matches!(inner, Code::Nothing) {
                    return out.text(" ").keyword("end");
                }
                let breaks = self.breaks_in(owner, block);
                out.indented(|out| self.statements(out.line_break(breaks, " "), inner, block, next as usize));
                out.line_break(breaks, " ").keyword("end")
            }),
            (Frame::Collect { .. }, Code::Nothing) => out.keyword("begin end"),
            // A loop unrolls into several statements, which are one expression only inside a block.
            (Frame::Collect { node, .. }, _) if syntax.is_loop(*node) => out.group(|out| {
                out.keyword("begin").indented(|out| self.part(out.space(), inner, 0)).space().keyword("end")
            }),
            (&Frame::Statement { node, .. }, _) if held.is_some() => self.while_with_current_test(out, node, inner),
            (&Frame::Statement { node, taken: next }, Code::Value(list) | Code::NewValue(list)) => {
                self.node(out, node, [Some(&remaining(list, next)), None])
            }
            (Frame::Statement { node, .. } | Frame::FirstOperand { node }, _) => {
                self.node(out, *node, [Some(inner), None])
            }
            (Frame::WhileBody { node }, _) => {
                on_next_line(self.part(out, inner, 0), |out| out.child(self.with(Code::Text(*node))))
            }
            (Frame::ForBody { node, taken: next, list }, _) => {
                let list = remaining(list, *next as usize);
                on_next_line(self.part(out, inner, 0), |out| self.node(out, *node, [Some(&list), None]))
            }
            (Frame::Thaw { .. }, _) => {
                self.part(out.styled(TextKind::Faint, "freeze("), inner, 0).styled(TextKind::Faint, ")")
            }
            (Frame::SecondOperand { node, .. }, _) => self.node(out, *node, [held, Some(inner)]),
            (&Frame::Element { node, done: count }, _) => {
                out.text("[");
                if let Some(done) = held {
                    out.rest(self.with(done.clone()));
                }
                self.part(out, inner, 0);
                if count + 1 < syntax.members(node).len() {
                    comma(out).rest(self.with(Code::Members(node, count + 1)));
                }
                out.text("]")
            }
            (Frame::Collect { .. } | Frame::Return { .. }, _) => self.part(out, inner, 0),
        }
    }

    /// Prints a `while` with its original condition, and a comment that shows the partly evaluated condition, `now`.
    fn while_with_current_test<'p>(&self, out: Out<'p, 'a>, id: NodeId, now: &Code<'a>) -> Out<'p, 'a> {
        let Node::While(test, body) = self.syntax.tree[id] else { return out };
        out.group(|out| {
            out.keyword("while ").rest(self.with(Code::Quoted(test))).styled(TextKind::Faint, " /* now ");
            self.part(out, now, 0).styled(TextKind::Faint, " */");
            self.block(out.keyword(" do"), id, body).keyword("end")
        })
    }

    /// Prints the running statement of a block, and then its statements from `next` on.
    fn statements<'p>(&self, out: Out<'p, 'a>, running: &Code<'a>, block: NodeId, next: usize) -> Out<'p, 'a> {
        self.part(out, running, 0);
        if next < self.syntax.members(block).len() {
            on_next_line(out, |out| out.rest(self.with(Code::Members(block, next))));
        }
        out
    }

    /// Returns a comment that lists the names a block has shadowed, since a `val` leaves the code once it has run.
    fn shadowed_names_comment(&self, block: NodeId, next: usize, running: &Code<'a>) -> Line {
        let syntax = self.syntax;
        let mut seen = Shadowing::default();
        let start = |node: NodeId| syntax.tree.span(node).start();
        let reached = match (running, syntax.members(block)[..next].last()) {
            (Code::Nothing, _) | (_, None) => usize::MAX,
            (_, Some(&statement)) => start(statement),
        };
        let made = syntax.scoping.shadowing_in(block).iter().take_while(|&&binder| start(binder) < reached);
        let mut names = made.filter_map(|&binder| syntax.bound_name(binder)).filter(|name| !seen.check_shadowed(name));
        let mut listed: Vec<_> = names.by_ref().take(LISTED_NAMES).map(Line::from).collect();
        listed.extend(names.next().map(|_| say!("…")));
        if listed.is_empty() {
            return Line::default();
        }
        say!(" /* its own {} */", Line::join(listed, ", ")).styled(TextKind::Faint)
    }

    fn value<'p>(&self, out: Out<'p, 'a>, shown: &Value) -> Out<'p, 'a> {
        match &shown.kind {
            ValueKind::Scalar(scalar) => out.line(underlined_value(if self.digits == Digits::All {
                scalar.in_full()
            } else {
                scalar.abridged()
            })),
            ValueKind::Closure(closure) => {
                let captured =
                    if closure.captured.bindings.is_empty() { say!("∅") } else { label('ρ', closure.label).into() };
                let parameter = self.syntax.bound_name(closure.function).map(Line::from).unwrap_or_default();
                let tag = self.syntax.disambiguator.tag(closure.function, &self.syntax.source);
                out.line(say!("⟨clos {}{}, {}⟩", parameter, tag, captured).marked(Mark::Value))
            }
            ValueKind::List(elements) => self.list(out, elements, 0),
        }
    }

    fn list<'p>(&self, out: Out<'p, 'a>, elements: &List, first: usize) -> Out<'p, 'a> {
        out.marked_if(true, Mark::Value, |out| {
            out.text("[").rest(self.with(Code::Elements(elements.clone(), first))).text("]")
        })
    }
}

impl Term for Printed<'_> {
    fn expand(&self, out: &mut TermWriter<Self>) {
        match &self.code {
            Code::Text(node) => self.node(out, *node, [None, None]),
            Code::Quoted(node) => out.rest(self.with(Code::Text(*node))),
            &Code::Members(node, index) => {
                let members = self.syntax.members(node);
                if let Some(&member) = members.get(index) {
                    out.child(self.with(Code::Text(member)));
                }
                let rest = self.with(Code::Members(node, index + 1));
                match self.syntax.tree[node] {
                    _ if index + 1 >= members.len() => out,
                    Node::List(_) => comma(out).rest(rest),
                    _ => on_next_line(out, |out| out.rest(rest)),
                }
            }
            Code::Value(shown) => self.value(out, shown),
            Code::NewValue(shown) => out.marked_if(true, Mark::Changed, |out| self.value(out, shown)),
            Code::Remaining(elements, first) => self.list(out, elements, *first),
            Code::Elements(elements, index) => {
                if let Some(element) = elements.get(*index) {
                    self.value(out, element);
                }
                if index + 1 < elements.len() {
                    comma(out).rest(self.with(Code::Elements(elements.clone(), index + 1)))
                } else {
                    out
                }
            }
            &Code::Evaluated(stack, count, skipped) => match stack.iter_from(skipped).next().filter(|_| count > 0) {
                Some(last) => {
                    out.rest(self.with(Code::Evaluated(stack, count - 1, skipped + 1)));
                    comma(out.child(self.with(Code::Value(last.clone()))))
                }
                None => out,
            },
            Code::Frame(frame, inner, held) => self.frame(out, frame, inner, held.as_deref()),
            Code::Hole(_) | Code::Nothing => out,
        };
    }
}
