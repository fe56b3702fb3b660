//! What a machine says of its environments, as data. Every picture is made from this.

use std::fmt;

use foldhash::HashSet;

use crate::view::{Detail, Doc, Line, Row, Rows, TextKind, say};

pub struct Graph {
    /// The current environment first, and then outward from it.
    pub nodes: Vec<GraphNode>,
    /// At least so many nodes and bindings are left out.
    pub omitted: usize,
    pub convention: Convention,
}

/// Whose conventions a picture follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    Plain,
    /// Bindings are `x:6`, and a closure is two circles.
    BenGurion,
}

/// A node has it for the whole run. Of two nodes of one kind, the older has the lesser number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GraphNodeId {
    pub kind: GraphNodeKind,
    pub number: u64,
    /// Tells apart nodes that have their number in common.
    pub part: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GraphNodeKind {
    Environment,
    Closure,
    Location,
}

pub struct GraphNode {
    pub id: GraphNodeId,
    pub label: Line,
    /// What made an environment, or what a closure's code is.
    pub captions: Vec<Line>,
    /// The environment that an environment extends, or that a closure holds.
    pub link: Option<GraphNodeId>,
    /// An environment's bindings, the oldest first; or what a location holds.
    pub bindings: Vec<NodeBinding>,
    /// How many more it has.
    pub omitted_bindings: usize,
    pub control: Option<ControlLink>,
    pub reachability: Reachability,
    /// For opening it, and for asking what made it.
    pub row: Row,
}

/// The environment that was current when a frame was made, and the value that went back to it.
pub struct ControlLink {
    pub to: Line,
    pub returned: Option<Line>,
}

pub struct NodeBinding {
    pub name: Line,
    pub value: Row,
    pub to: Option<GraphNodeId>,
    /// The closures inside a list or a pair.
    pub holds: Vec<GraphNodeId>,
    pub note: Option<&'static str>,
    pub usage: BindingUse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingUse {
    Unused,
    /// The next step reads or writes it.
    ByNextStep,
    /// The last step wrote it.
    ByLastStep,
    /// A later entry has its name.
    Shadowed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reachability {
    Current,
    /// The frame of the stack with this number goes back to it.
    OnStack(usize),
    Reachable,
    Unreachable,
}

impl GraphNodeId {
    pub fn environment(number: u64) -> Self {
        Self { kind: GraphNodeKind::Environment, number, part: 0 }
    }

    pub fn closure(number: u64) -> Self {
        Self { kind: GraphNodeKind::Closure, number, part: 0 }
    }

    pub fn location(number: u64) -> Self {
        Self { kind: GraphNodeKind::Location, number, part: 0 }
    }
}

impl fmt::Display for GraphNodeId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", &self.kind.name()[..1], self.number)?;
        if self.part == 0 { Ok(()) } else { write!(out, "_{}", self.part) }
    }
}

impl GraphNodeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Environment => "environment",
            Self::Closure => "closure",
            Self::Location => "location",
        }
    }
}

impl GraphNode {
    pub fn new(id: GraphNodeId, label: Line, row: Row) -> Self {
        let (captions, bindings, reachability) = (Vec::new(), Vec::new(), Reachability::Reachable);
        Self { id, label, captions, link: None, bindings, omitted_bindings: 0, control: None, reachability, row }
    }

    /// Whether it is an environment with nothing in it or behind it.
    fn is_empty_environment(&self) -> bool {
        self.id.kind == GraphNodeKind::Environment && self.bindings.is_empty() && self.link.is_none()
    }

    pub fn with_caption(mut self, caption: Line) -> Self {
        self.captions.push(caption);
        self
    }

    /// Its own row. An environment opens to its bindings.
    pub fn selectable_row(&self) -> Row {
        if self.id.kind != GraphNodeKind::Environment {
            return self.row.clone();
        }
        let binding_row =
            |binding: &NodeBinding| binding.value.clone().map_text(|value| say!(" {} = {}", &binding.name, value));
        let more = (self.omitted_bindings > 0)
            .then(|| Row::new(say!(" + {} more", self.omitted_bindings).styled(TextKind::Faint)));
        let detail = Detail {
            title: say!("Environment {}", &self.label),
            code: Doc::stacked(self.captions.iter().cloned().map(Doc::from)),
            rows_title: say!("Its own bindings"),
            rows: Rows::from_vec(self.bindings.iter().map(binding_row).chain(more).collect()).if_empty(" (none)"),
        };
        self.row.clone().with_detail(move || detail.clone())
    }
}

impl Graph {
    pub fn node(&self, id: GraphNodeId) -> Option<&GraphNode> {
        self.nodes.iter().find(|node| node.id == id)
    }

    /// The node that an entry's arrow leads to, unless that is left out.
    pub fn target_of(&self, binding: &NodeBinding) -> Option<&GraphNode> {
        self.node(binding.to?)
    }

    /// The closures inside an entry's value that are not left out.
    pub fn held_by<'a>(&'a self, binding: &'a NodeBinding) -> impl Iterator<Item = &'a GraphNode> {
        binding.holds.iter().filter_map(|&held| self.node(held))
    }

    /// The environments that the next lookup passes through and leaves.
    pub fn passed_by_lookup(&self) -> HashSet<GraphNodeId> {
        let chain = std::iter::successors(self.nodes.first(), |node| self.node(node.link?));
        let chain: Vec<_> = chain.take(self.nodes.len()).collect();
        let found =
            chain.iter().position(|node| node.bindings.iter().any(|binding| binding.usage == BindingUse::ByNextStep));
        chain[..found.unwrap_or(0)].iter().map(|node| node.id).collect()
    }

    /// An empty environment is only clutter in a picture, unless it is the current one. No arrow is drawn to it.
    pub fn without_empty(mut self, empty: GraphNodeId) -> Self {
        self.nodes.retain(|node| node.id != empty || node.reachability == Reachability::Current);
        for node in &mut self.nodes {
            node.link = node.link.filter(|&link| link != empty);
        }
        self
    }

    /// Without an empty environment that nothing leads to, which is there for too short a time to be given ground.
    pub fn without_transient_nodes(mut self) -> Self {
        let linked: HashSet<_> = self.nodes.iter().filter_map(|node| node.link).collect();
        self.nodes.retain(|node| !node.is_empty_environment() || linked.contains(&node.id));
        self
    }

    /// With what the state before had and this one has lost, so that it fades before it goes.
    pub fn with_lost_nodes_from(mut self, before: Self) -> Self {
        // Where something is left out, a node may be absent and yet alive.
        if self.omitted == 0 {
            let kept: HashSet<_> = self.nodes.iter().map(|node| node.id).collect();
            for mut lost in
                before.nodes.into_iter().filter(|node| !kept.contains(&node.id) && !node.is_empty_environment())
            {
                lost.reachability = Reachability::Unreachable;
                for binding in &mut lost.bindings {
                    binding.usage = BindingUse::Unused;
                }
                self.nodes.push(lost);
            }
        }
        self
    }
}
