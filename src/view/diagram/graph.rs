//! What a machine says of its environments, as data. Every picture is made from this.

use std::fmt;

use foldhash::HashSet;

use crate::view::{Detail, Doc, Line, Row, Rows, TextKind, say};

pub struct Graph {
    /// The current environment first, and then outward from it.
    pub nodes: Vec<Node>,
    /// At least so many nodes and bindings are left out.
    pub omitted: usize,
    pub dialect: Dialect,
}

/// Whose conventions a picture follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Plain,
    /// Bindings are `x:6`, and a closure is two circles.
    BenGurion,
}

/// A node has it for the whole run. Of two nodes of one kind, the older has the lesser number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id {
    pub kind: Kind,
    pub number: u64,
    /// Tells apart nodes that have their number in common.
    pub part: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Environment,
    Closure,
    Location,
}

pub struct Node {
    pub id: Id,
    pub label: Line,
    /// What made an environment, or what a closure's code is.
    pub captions: Vec<Line>,
    /// The environment that an environment extends, or that a closure holds.
    pub link: Option<Id>,
    /// An environment's bindings, the oldest first; or what a location holds.
    pub entries: Vec<NodeBinding>,
    /// How many more it has.
    pub unlisted: usize,
    pub control: Option<Control>,
    pub standing: Reachability,
    /// For opening it, and for asking what made it.
    pub row: Row,
}

/// The environment that was current when a frame was made, and the value that went back to it.
pub struct Control {
    pub to: Line,
    pub returned: Option<Line>,
}

pub struct NodeBinding {
    pub name: Line,
    pub value: Row,
    pub to: Option<Id>,
    /// The closures inside a list or a pair.
    pub holds: Vec<Id>,
    pub note: Option<&'static str>,
    pub used: Use,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Idle,
    /// The next step reads or writes it.
    Next,
    /// The last step wrote it.
    Last,
    /// A later entry has its name.
    Shadowed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reachability {
    Current,
    /// The frame of the stack with this number goes back to it.
    Waiting(usize),
    Reachable,
    Unreachable,
}

impl Id {
    pub fn environment(number: u64) -> Self {
        Self { kind: Kind::Environment, number, part: 0 }
    }

    pub fn closure(number: u64) -> Self {
        Self { kind: Kind::Closure, number, part: 0 }
    }

    pub fn location(number: u64) -> Self {
        Self { kind: Kind::Location, number, part: 0 }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", &self.kind.name()[..1], self.number)?;
        if self.part == 0 { Ok(()) } else { write!(out, "_{}", self.part) }
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Environment => "environment",
            Self::Closure => "closure",
            Self::Location => "location",
        }
    }
}

impl Node {
    pub fn new(id: Id, label: Line, row: Row) -> Self {
        let (captions, entries, standing) = (Vec::new(), Vec::new(), Reachability::Reachable);
        Self { id, label, captions, link: None, entries, unlisted: 0, control: None, standing, row }
    }

    /// Whether it is an environment with nothing in it or behind it.
    fn is_bare(&self) -> bool {
        self.id.kind == Kind::Environment && self.entries.is_empty() && self.link.is_none()
    }

    pub fn captioned(mut self, caption: Line) -> Self {
        self.captions.push(caption);
        self
    }

    /// Its own row. An environment opens to its bindings.
    pub fn selectable(&self) -> Row {
        if self.id.kind != Kind::Environment {
            return self.row.clone();
        }
        let binding = |entry: &NodeBinding| entry.value.clone().worded(|value| say!(" {} = {}", &entry.name, value));
        let more = (self.unlisted > 0).then(|| Row::new(say!(" + {} more", self.unlisted).styled(TextKind::Faint)));
        let detail = Detail {
            title: say!("Environment {}", &self.label),
            code: Doc::stacked(self.captions.iter().cloned().map(Doc::from)),
            rows_title: say!("Its own bindings"),
            rows: Rows::of(self.entries.iter().map(binding).chain(more).collect()).or(" (none)"),
        };
        self.row.clone().opening(move || detail.clone())
    }
}

impl Graph {
    pub fn node(&self, id: Id) -> Option<&Node> {
        self.nodes.iter().find(|node| node.id == id)
    }

    /// The node that an entry's arrow leads to, unless that is left out.
    pub fn target_of(&self, entry: &NodeBinding) -> Option<&Node> {
        self.node(entry.to?)
    }

    /// The closures inside an entry's value that are not left out.
    pub fn held_by<'a>(&'a self, entry: &'a NodeBinding) -> impl Iterator<Item = &'a Node> {
        entry.holds.iter().filter_map(|&held| self.node(held))
    }

    /// The environments that the next lookup passes through and leaves.
    pub fn passed_by_lookup(&self) -> HashSet<Id> {
        let chain = std::iter::successors(self.nodes.first(), |node| self.node(node.link?));
        let chain: Vec<_> = chain.take(self.nodes.len()).collect();
        let found = chain.iter().position(|node| node.entries.iter().any(|entry| entry.used == Use::Next));
        chain[..found.unwrap_or(0)].iter().map(|node| node.id).collect()
    }

    /// An empty environment is only clutter in a picture, unless it is the current one. No arrow is drawn to it.
    pub fn without_empty(mut self, empty: Id) -> Self {
        self.nodes.retain(|node| node.id != empty || node.standing == Reachability::Current);
        for node in &mut self.nodes {
            node.link = node.link.filter(|&link| link != empty);
        }
        self
    }

    /// Without an empty environment that nothing leads to, which is there for too short a time to be given ground.
    pub fn lasting(mut self) -> Self {
        let linked: HashSet<_> = self.nodes.iter().filter_map(|node| node.link).collect();
        self.nodes.retain(|node| !node.is_bare() || linked.contains(&node.id));
        self
    }

    /// With what the state before had and this one has lost, so that it fades before it goes.
    pub fn after(mut self, before: Self) -> Self {
        // Where something is left out, a node may be absent and yet alive.
        if self.omitted == 0 {
            let kept: HashSet<_> = self.nodes.iter().map(|node| node.id).collect();
            for mut lost in before.nodes.into_iter().filter(|node| !kept.contains(&node.id) && !node.is_bare()) {
                lost.standing = Reachability::Unreachable;
                for entry in &mut lost.entries {
                    entry.used = Use::Idle;
                }
                self.nodes.push(lost);
            }
        }
        self
    }
}
