//! MinML's environments and closures, as a graph.

use super::machine::MinMl;
use super::print::env_label;
use super::rules::Step;
use super::state::{Focus, Frame};
use super::syntax::{Bound, Expr};
use super::value::{Closure, Env, Kind, Value};
use crate::lang::common::{DescribeValue, MAX_SCANNED_VALUES};
use crate::machine::{Shared, StepContext, When};
use crate::view::diagram::{
    self, Convention, Graph, GraphBuilder, GraphNode, GraphNodeId, GraphTarget, PendingBinding, Roots,
};
use crate::view::{Origin, Row, TextKind, say};

enum Thing {
    Env(Env),
    Closure(Shared<Closure>),
}

impl diagram::GraphItem for Thing {
    fn id(&self) -> GraphNodeId {
        match self {
            Self::Env(env) => GraphNodeId::environment(env.as_ref().map_or(0, |env| env.label)),
            Self::Closure(closure) => GraphNodeId::closure(closure.made),
        }
    }
}

fn closure_in(value: &Value) -> Option<Thing> {
    if let Kind::Closure(closure) = &value.kind { Some(Thing::Closure(closure.clone())) } else { None }
}

pub fn graph(moment: &StepContext<MinMl>, when: When, purpose: GraphTarget) -> Option<Graph> {
    let state = moment.state(when)?;
    let held = state.frames.iter().take(MAX_SCANNED_VALUES).filter_map(|frame| match frame {
        Frame::Right { left: held, .. } | Frame::Argument { function: held, .. } => Some(held),
        _ => None,
    });
    let roots = Roots {
        current: Thing::Env(state.env.clone()),
        values: state.operands()[1].into_iter().chain(held).filter_map(closure_in).collect(),
        on_stack: Box::new(state.frames.iter().filter_map(Frame::saved_env).cloned().map(Thing::Env)),
        stack_depth: state.depth,
        finished: Vec::new(),
    };
    let graph =
        GraphBuilder::build(purpose, Convention::Plain, roots, |thing, explorer| describe(moment, thing, explorer));
    Some(if purpose == GraphTarget::Data { graph } else { graph.without_empty(GraphNodeId::environment(0)) })
}

fn describe(moment: &StepContext<MinMl>, thing: &Thing, explorer: &mut GraphBuilder<Thing>) -> GraphNode {
    let (syntax, id) = (&moment.machine.syntax, diagram::GraphItem::id(thing));
    let extension = match thing {
        Thing::Env(Some(extension)) => extension,
        Thing::Env(None) => return GraphNode::new(id, env_label(&None).into(), Row::new("∅")),
        Thing::Closure(closure) => {
            let (name, value) = (
                syntax.function_name(closure.function),
                Value { kind: Kind::Closure(closure.clone()), made_at: closure.made },
            );
            let line = syntax.source.line_of(syntax.tree.span(syntax.function(closure.function).node).start());
            let node = GraphNode::new(id, name.clone(), syntax.row(&value)).with_caption(say!("clos {}", name));
            let link = Some(explorer.link(Thing::Env(closure.env.clone())));
            return GraphNode { link, ..node.with_caption(say!("line {}", line).styled(TextKind::Faint)) };
        }
    };
    let (function, label) = (syntax.function(extension.closure.function), env_label(&Some(extension.clone())));
    let row = Row::value(label.clone().into(), Origin::Step(extension.made)).with_span(syntax.tree.span(function.node));
    let mut node = GraphNode::new(id, label.into(), row).with_caption(syntax.plain_call(extension));
    node.link = Some(explorer.link(Thing::Env(extension.closure.env.clone())));

    // A function's name for itself is only clutter in a picture, unless its body uses it.
    let mut bound = vec![(Bound::Parameter, &function.parameter)];
    if function.is_recursive || function.name == function.parameter || explorer.target == GraphTarget::Data {
        bound.push((Bound::Function, &function.name));
    }
    let used = looked_up(moment).filter(|(label, _)| *label == extension.label);
    let used = bound.iter().position(|(names, _)| used.is_some_and(|(_, used)| used == *names));
    explorer.add_bindings(&mut node, bound.len(), used, |index| {
        let (names, name) = bound[index];
        let value = extension.value_of(names);
        let is_changed = moment.last_rule() == Some(Step::Call) && extension.made == moment.step;
        Some(PendingBinding { is_changed, ..PendingBinding::new(name, syntax.row(&value), closure_in(&value)) })
    });
    node
}

/// The label of the environment in which the next step finds a variable, and which of its two names that is.
fn looked_up(moment: &StepContext<MinMl>) -> Option<(u64, Bound)> {
    let (Focus::Leaf(leaf), Some(Step::Var)) = (&moment.state.focus, moment.next_rule()) else { return None };
    let Expr::Var(_, Some(binder)) = moment.machine.syntax.tree[*leaf] else { return None };
    let mut chain = std::iter::successors(moment.state.env.as_ref(), |extension| extension.closure.env.as_ref());
    Some((chain.nth(binder.distance)?.label, binder.names))
}
