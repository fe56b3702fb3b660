//! The frames and closures of the environment model, as a graph in the course's notation.

use super::environment_panes::{Globals, Marks};
use super::machine::{L3, block_and_body};
use super::print::{env_label, parameters, procedure_name};
use super::state::{Focus, Frame, State};
use super::term::{Env, Extension, Form, Term, number_of};
use super::words::{Words, parts_of};
use crate::lang::common::{DescribeValue, MAX_SCANNED_VALUES};
use crate::machine::{StepContext, When};
use crate::view::diagram::{
    self, ControlLink, Convention, Graph, GraphBuilder, GraphNode, GraphNodeId, GraphTarget, PendingBinding, Roots,
};
use crate::view::{Budget, Line, Origin, Row, TextKind, say};

enum Thing {
    Env(Env),
    Closure(Term),
}

impl diagram::GraphItem for Thing {
    fn id(&self) -> GraphNodeId {
        match self {
            Self::Env(env) => GraphNodeId::environment(number_of(env)),
            Self::Closure(closure) => GraphNodeId::closure(closure.made),
        }
    }
}

fn closure_in(value: &Term) -> Option<Thing> {
    matches!(value.form, Form::Closure(_)).then(|| Thing::Closure(value.clone()))
}

/// Those inside pairs too.
fn closures_in<'a>(values: impl Iterator<Item = &'a Term>) -> impl Iterator<Item = Thing> {
    parts_of(values.filter(|value| value.holds_a_procedure()), MAX_SCANNED_VALUES).into_iter().filter_map(closure_in)
}

pub fn graph(moment: &StepContext<L3>, when: When, purpose: GraphTarget) -> Option<Graph> {
    let state = moment.state(when).filter(|state| !state.way.substitutes())?;
    let focus = if let Focus::Value(value) = &state.focus { Some(value) } else { None };
    let roots = Roots {
        current: Thing::Env(state.env.clone()),
        values: closures_in(focus.into_iter().chain(state.values.iter().take(MAX_SCANNED_VALUES))).collect(),
        on_stack: Box::new(state.frames.iter().filter_map(Frame::saved_env).cloned().map(Thing::Env)),
        stack_depth: state.counts.saved,
        finished: state.finished.iter().map(|(frame, _)| Thing::Env(Some(frame.clone()))).collect(),
    };
    let describer = Describer {
        state,
        words: Words { store: state.store.clone(), ..Words::of(moment) },
        globals: Globals::of(moment),
        marks: Marks::of(moment),
    };
    Some(GraphBuilder::build(purpose, Convention::BenGurion, roots, |thing, explorer| {
        let id = diagram::GraphItem::id(thing);
        match thing {
            Thing::Env(None) => describer.global(id, explorer),
            Thing::Env(Some(frame)) => describer.frame(id, frame, explorer),
            Thing::Closure(closure) => describer.closure(id, closure, explorer),
        }
    }))
}

struct Describer<'a> {
    state: &'a State,
    words: Words,
    globals: Globals,
    marks: Marks,
}

impl Describer<'_> {
    fn global(&self, id: GraphNodeId, explorer: &mut GraphBuilder<Thing>) -> GraphNode {
        let (definitions, cells) = (&self.words.machine.syntax.definitions, &self.state.globals);
        let mut node = GraphNode::new(id, env_label(0), Row::new("GE"));
        explorer.add_bindings(&mut node, cells.len(), self.globals.used.filter(|&cell| cell < cells.len()), |cell| {
            let value = cells.get(cell)?;
            let draft = self.draft(&definitions.get(cell)?.word.name, value);
            Some(PendingBinding { is_changed: self.globals.changed == Some(cell), ..draft })
        });
        node
    }

    fn frame(&self, id: GraphNodeId, frame: &Extension, explorer: &mut GraphBuilder<Thing>) -> GraphNode {
        let (variables, values) = (&frame.block.variables, self.words.store.values(frame));
        let row = Row::value(env_label(frame.number), Origin::Step(frame.made)).with_span(frame.opener.span);
        let mut node = GraphNode::new(id, env_label(frame.number), row).with_caption(block_label(frame.block.number));
        node.link = Some(explorer.link(Thing::Env(frame.parent.clone())));
        let returned = self.state.finished.iter().find(|(finished, _)| finished.number == frame.number);
        node.control = Some(ControlLink {
            to: env_label(frame.control),
            returned: returned.map(|(_, value)| self.returned(value)),
        });
        let used = (0..variables.len()).find(|&index| self.marks.is_used(frame, index));
        explorer.add_bindings(&mut node, variables.len(), used, |index| {
            let value = values.get(index)?;
            let draft = self.draft(&variables[index].name, value);
            Some(PendingBinding { is_changed: self.marks.is_changed(frame, index), ..draft })
        });
        node
    }

    fn draft(&self, name: impl Into<Line>, value: &Term) -> PendingBinding<Thing> {
        let holds = closures_in([value].into_iter().filter(|value| value.lambda().is_none())).collect();
        PendingBinding { holds, ..PendingBinding::new(name, self.words.row(value), closure_in(value)) }
    }

    fn closure(&self, id: GraphNodeId, closure: &Term, explorer: &mut GraphBuilder<Thing>) -> GraphNode {
        let name = closure.lambda().map(|lambda| procedure_name(&self.words.machine, lambda));
        let mut node = GraphNode::new(id, name.unwrap_or_default(), self.words.row(closure));
        if let (Form::Closure(env), Some((block, body))) = (&closure.form, closure.lambda().and_then(block_and_body)) {
            let room = if explorer.target == GraphTarget::Screen { 22 } else { 30 };
            let code = self.words.body(body).clipped(room, "…");
            node.captions = vec![say!("P: {}", parameters(block)), say!("{}: {}", block_label(block.number), code)];
            node.link = Some(explorer.link(Thing::Env(env.clone())));
        }
        node
    }

    /// A closure goes by its block, which is how the picture names it.
    fn returned(&self, value: &Term) -> Line {
        match value.lambda().and_then(block_and_body) {
            Some((block, _)) => say!("⟨{}⟩", block_label(block.number)),
            None => self.words.text(value).clipped(Budget::PHRASE.0 / 2, "…"),
        }
    }
}

fn block_label(number: usize) -> Line {
    Line::new(TextKind::Rule, format!("B{number}"))
}
