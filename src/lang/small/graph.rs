//! SMALL's environments, closures and locations, as a graph.
//!
//! Each declaration makes an environment, but a box has as many of them as it can: it ends only where a closure's
//! environment does.

use super::machine::Small;
use super::panes::touched;
use super::print::location;
use super::rules::Step;
use super::state::{Control, State};
use super::store::Location;
use super::syntax::{Denotation, Phrase};
use super::value::{Binding, Closure, Env, Kind, Value};
use crate::lang::common::{DescribeValue, MAX_SCANNED_VALUES};
use crate::machine::{Shared, StepContext, When};
use crate::view::diagram::{
    self, Convention, Graph, GraphBuilder, GraphNode, GraphNodeId, GraphTarget, PendingBinding, Roots,
};
use crate::view::{Line, Row, TextKind, label, say};

enum Thing {
    /// The box that ends with the first so many bindings of an environment.
    Box(Env, usize),
    Closure(Shared<Closure>, Value),
    Location(Location),
}

impl Thing {
    fn whole(env: &Env) -> Self {
        Self::Box(env.clone(), env.bindings.len())
    }

    fn of(value: &Value) -> Option<Self> {
        match &value.kind {
            Kind::Scalar(_) => None,
            Kind::Location(at) => Some(Self::Location(*at)),
            Kind::Routine(closure) => Some(Self::Closure(closure.clone(), value.clone())),
        }
    }
}

/// The first and the last binding of a box.
fn ends(env: &Env, count: usize) -> Option<(&Binding, &Binding)> {
    let last = env.bindings.get(count.checked_sub(1)?)?;
    Some((env.bindings.get(last.first_of_box)?, last))
}

impl diagram::GraphItem for Thing {
    fn id(&self) -> GraphNodeId {
        match self {
            Self::Box(env, count) => GraphNodeId::environment(ends(env, *count).map_or(0, |(first, _)| first.label)),
            Self::Closure(_, value) => GraphNodeId::closure(value.made_at),
            Self::Location(at) => GraphNodeId::location(at.number.into()),
        }
    }
}

pub fn graph(moment: &StepContext<Small>, when: When, purpose: GraphTarget) -> Option<Graph> {
    let state = moment.state(when)?;
    let held = state.frames.iter().take(MAX_SCANNED_VALUES).filter_map(|frame| frame.awaits.held());
    // A declaration's location is in the store a few steps before any name has it.
    let newest = state.store.cells.last().map(|cell| Thing::Location(cell.location));
    let mut values: Vec<_> = state.sent().into_iter().chain(held).filter_map(Thing::of).chain(newest).collect();
    if let Control::Declared { env, .. } = &state.control {
        // Where that only lengthens the current box, it is the same node.
        values.push(Thing::whole(env));
    }
    let roots = Roots {
        current: Thing::whole(&state.env),
        values,
        on_stack: Box::new(state.calls.awaited().map(|call| Thing::whole(&call.caller))),
        stack_depth: state.calls.awaited_count(),
        finished: Vec::new(),
    };
    let graph = GraphBuilder::build(purpose, Convention::Plain, roots, |thing, explorer| {
        describe(moment, state, thing, explorer)
    });
    Some(if purpose == GraphTarget::Data { graph } else { graph.without_empty(GraphNodeId::environment(0)) })
}

fn describe(
    moment: &StepContext<Small>,
    state: &State,
    thing: &Thing,
    explorer: &mut GraphBuilder<Thing>,
) -> GraphNode {
    let (syntax, id) = (&moment.machine.syntax, diagram::GraphItem::id(thing));
    match thing {
        Thing::Box(env, count) => environment(moment, id, env, *count, explorer),
        Thing::Closure(closure, value) => {
            let routine = syntax.routine(closure.declaration);
            let name = routine.map(|routine| Line::from(&routine.name)).unwrap_or_default();
            let caption = say!("{} {}", routine.map_or("", |routine| routine.sort.keyword()), &name);
            let link = Some(explorer.link(Thing::whole(&closure.env)));
            GraphNode { link, ..GraphNode::new(id, name, syntax.row(value)).with_caption(caption) }
        }
        &Thing::Location(at) => {
            let row = state
                .store
                .contents(at)
                .map_or_else(|| Row::new(Line::new(TextKind::Faint, "unused")), |it| syntax.row(it));
            let mut node = GraphNode::new(id, location(at), row.clone());
            let is_used = moment.next.is_some() && touched(&moment.state) == Some(at);
            let is_changed =
                moment.last_rule() == Some(Step::Update) && moment.previous_state().and_then(touched) == Some(at);
            explorer.add_bindings(&mut node, 1, is_used.then_some(0), |_| {
                Some(PendingBinding { is_changed, ..PendingBinding::new("", row.clone(), None) })
            });
            node
        }
    }
}

fn environment(
    moment: &StepContext<Small>,
    id: GraphNodeId,
    env: &Env,
    count: usize,
    explorer: &mut GraphBuilder<Thing>,
) -> GraphNode {
    let syntax = &moment.machine.syntax;
    let Some((first, last)) = ends(env, count) else { return GraphNode::new(id, say!("()"), Row::new("()")) };
    let start = last.first_of_box;
    let mut node = GraphNode::new(
        id,
        label("r", last.label).into(),
        syntax.row(&first.value).with_span(syntax.tree.span(first.declaration)),
    );
    if let Some(routine) = syntax.routine(first.declaration).filter(|_| first.is_parameter) {
        node = node.with_caption(say!("in {}", &routine.name));
    }
    node.link = (start > 0).then(|| explorer.link(Thing::Box(env.clone(), start)));

    let used = match (&moment.state.control, moment.next_rule()) {
        (&Control::Phrase(phrase), Some(Step::E4)) => match syntax.tree[phrase] {
            Phrase::Identifier(_, Denotation::Slot(slot)) => Some(slot),
            _ => None,
        },
        _ => None,
    };
    let is_the_one = |&slot: &usize| {
        let [here, there] = [env, &moment.state.env].map(|env| env.bindings.get(slot).map(|binding| binding.label));
        (start..count).contains(&slot) && here == there
    };
    explorer.add_bindings(&mut node, count - start, used.filter(is_the_one).map(|slot| slot - start), |index| {
        let binding = env.bindings.get(start + index)?;
        Some(PendingBinding::new(syntax.bound_name(binding)?, syntax.row(&binding.value), Thing::of(&binding.value)))
    });
    node
}
