//! Builds the graph for L1's environment diagram, which is a chain of `extended-env` cells.

use super::machine::L1;
use super::print::value_line;
use super::rules::Step;
use crate::machine::{StepContext, Value, When};
use crate::view::diagram::{
    Convention, Graph, GraphBuilder, GraphItem, GraphNode, GraphNodeId, GraphTarget, PendingBinding, Roots,
};
use crate::view::{Row, say};

/// The environment that consists of the oldest n cells.
struct CellChain(usize);

impl GraphItem for CellChain {
    fn id(&self) -> GraphNodeId {
        GraphNodeId::environment(self.0 as u64)
    }
}

pub fn graph(context: &StepContext<L1>, when: When, target: GraphTarget) -> Option<Graph> {
    let syntax = &context.machine.syntax;
    let env = &context.state(when)?.env;
    let found = context.current_lookup().and_then(|(_, cell)| cell).filter(|_| context.next.is_some());
    let describe = |chain: &CellChain, builder: &mut GraphBuilder<CellChain>| {
        let cell = chain.0.checked_sub(1).and_then(|cell| Some((cell, syntax.definitions.get(cell)?, env.get(cell)?)));
        let Some((cell, definition, value)) = cell else {
            return GraphNode::new(chain.id(), say!("empty-env"), Row::new("empty-env"));
        };
        let row =
            Row::value(value_line(*value), value.identity().origin()).with_span(syntax.tree.span(definition.node));
        let mut node = GraphNode::new(chain.id(), say!("cell {}", chain.0), row.clone());
        node.link = Some(builder.link(CellChain(cell)));
        let is_changed = context.last_rule() == Some(Step::Define) && chain.0 == env.len();
        let pending =
            |_| Some(PendingBinding { is_changed, ..PendingBinding::new(&definition.name, row.clone(), None) });
        builder.add_bindings(&mut node, 1, (found == Some(cell)).then_some(0), pending);
        node
    };
    let mut graph = GraphBuilder::build(target, Convention::PLAIN, Roots::only_current(CellChain(env.len())), describe);
    graph.omitted = env.len() + 1 - graph.nodes.len();
    Some(graph)
}
