//! Moves the focus of a Mini Babel-17 state from one redex to the next. These moves are not steps.

use super::state::{Focus, Frame, State};
use super::syntax::{Node, Syntax};
use super::value::Value;
use crate::lang::common::NodeId;
use crate::source::with_enough_stack;

impl State {
    /// Gives a value to the top frame.
    #[inline(always)]
    pub fn give(&mut self, syntax: &Syntax, value: Value) {
        match self.frames.top_mut() {
            Some(top @ &mut Frame::FirstOperand { node }) => match syntax.tree[node] {
                Node::Apply(_, second) | Node::Operation(_, _, second) => {
                    *top = Frame::SecondOperand { node, first: value };
                    self.descend(syntax, second);
                }
                _ => self.focus = Focus::Value(value),
            },
            Some(top @ &mut Frame::Element { node, done }) if done + 1 < syntax.members(node).len() => {
                *top = Frame::Element { node, done: done + 1 };
                self.elements.push(value);
                self.descend(syntax, syntax.members(node)[done + 1]);
            }
            _ => self.focus = Focus::Value(value),
        }
    }

    /// Implements the paper's `eval_e`, which freezes the linear names unless the expression is a block.
    #[inline(always)]
    pub fn evaluate(&mut self, syntax: &Syntax, expr: NodeId) {
        match syntax.tree[expr] {
            Node::Collect(_) => self.descend(syntax, expr),
            _ => self.evaluate_frozen(syntax, expr),
        }
    }

    /// Implements the paper's `eval_se`, which freezes the linear names first if there are any.
    #[inline(always)]
    fn evaluate_frozen(&mut self, syntax: &Syntax, expr: NodeId) {
        if self.env.has_linear_part() {
            self.focus = Focus::Freeze(expr);
        } else {
            self.descend(syntax, expr);
        }
    }

    /// Moves to the first redex of an expression that needs no freeze, or has already been frozen.
    pub fn descend(&mut self, syntax: &Syntax, mut node: NodeId) {
        loop {
            node = match &syntax.tree[node] {
                &(Node::Apply(first, _) | Node::Operation(_, first, _) | Node::Negation(first)) => {
                    self.frames.push(Frame::FirstOperand { node });
                    first
                }
                Node::List(elements) if !elements.is_empty() => {
                    self.frames.push(Frame::Element { node, done: 0 });
                    elements[0]
                }
                &Node::Collect(statement) => {
                    self.begin_collecting(statement);
                    if syntax.is_loop(statement) {
                        self.gather_yields(node);
                    }
                    return with_enough_stack(|| self.start_statement(syntax, statement));
                }
                _ => break,
            };
        }
        self.focus = Focus::Leaf(node);
    }

    /// Moves to the first redex of a statement.
    pub fn start_statement(&mut self, syntax: &Syntax, node: NodeId) {
        match syntax.tree[node] {
            Node::Begin(block) => {
                self.open_block(node, block);
                with_enough_stack(|| self.start_next_statement(syntax));
            }
            Node::Val(_, expr) | Node::Assign(_, expr) | Node::Yield(expr) => {
                self.frames.push(Frame::Statement { node, taken: 0 });
                self.evaluate(syntax, expr);
            }
            // A condition is frozen even when it is a block.
            Node::If { test: head, .. } | Node::While(head, _) | Node::For { list: head, .. } => {
                self.frames.push(Frame::Statement { node, taken: 0 });
                self.evaluate_frozen(syntax, head);
            }
            // The node is not a statement. The machine will report the fault.
            _ => self.focus = Focus::Leaf(node),
        }
    }

    #[inline(always)]
    pub fn open_block(&mut self, owner: NodeId, block: NodeId) {
        self.frames.push(Frame::Block { owner, block, next: 0, scope: self.env.bindings.len() as u32 });
        self.gather_yields(owner);
    }

    /// Repeats the loop whose body has just ended, or else starts the next statement.
    pub fn continue_after_block(&mut self, syntax: &Syntax) {
        match self.frames.top_mut() {
            Some(&mut Frame::WhileBody { node }) => {
                self.frames.pop();
                self.start_statement(syntax, node);
            }
            Some(&mut Frame::ForBody { node, taken, ref list }) => {
                self.focus = Focus::Value(list.clone());
                self.frames.pop();
                self.frames.push(Frame::Statement { node, taken: taken as usize });
            }
            _ => self.start_next_statement(syntax),
        }
    }

    /// Starts the next statement of the innermost block, or ends the block if it has no more.
    pub fn start_next_statement(&mut self, syntax: &Syntax) {
        if let Some(Frame::Block { block, next, .. }) = self.frames.top_mut()
            && let Some(&statement) = syntax.members(*block).get(*next as usize)
        {
            *next += 1;
            self.start_statement(syntax, statement);
        } else {
            self.focus = Focus::End;
        }
    }
}
