//! Builds a graph outward from the current environment, until there is no more room. So it costs what is shown.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::graph::{Dialect, Graph, Id, Kind, Node, NodeBinding, Reachability, Use};
use crate::view::{Line, Mark, Row};

/// Something of a machine's that is a node of its graph.
pub trait GraphItem {
    fn id(&self) -> Id;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphTarget {
    Screen,
    Page,
    /// For a program to read: every binding that a lookup could find, and no others.
    Data,
}

/// Where to look from, the nearest first.
pub struct Roots<'a, T> {
    pub current: T,
    /// What the code holds.
    pub values: Vec<T>,
    /// The environments on the stack, the newest first.
    pub waiting: Box<dyn Iterator<Item = T> + 'a>,
    pub waiting_count: usize,
    /// Shown though nothing leads to them, the newest first.
    pub finished: Vec<T>,
}

impl<'a, T: 'a> Roots<'a, T> {
    pub fn alone(current: T) -> Self {
        Self {
            current,
            values: Vec::new(),
            waiting: Box::new(std::iter::empty()),
            waiting_count: 0,
            finished: Vec::new(),
        }
    }
}

/// A binding, before it is known whether it will be shown.
pub struct PendingBinding<T> {
    pub name: Line,
    pub value: Row,
    pub to: Option<T>,
    pub holds: Vec<T>,
    pub note: Option<&'static str>,
    pub is_changed: bool,
}

impl<T> PendingBinding<T> {
    pub fn new(name: impl Into<Line>, value: Row, to: Option<T>) -> Self {
        Self { name: name.into(), value, to, holds: Vec::new(), note: None, is_changed: false }
    }
}

pub struct GraphBuilder<T> {
    pub purpose: GraphTarget,
    /// What the node that is being described leads to.
    found: Vec<T>,
}

/// So many frames of the stack come before what the current environment leads to only at a remove.
const NEAREST_FRAMES: usize = 3;

impl GraphTarget {
    /// In cells.
    fn room(self) -> usize {
        match self {
            Self::Screen => 2600,
            Self::Page => 14_000,
            Self::Data => 60_000,
        }
    }

    /// On a screen, finished frames are not to crowd out what matters to the next step.
    fn room_for_the_live(self) -> usize {
        if self == Self::Screen { self.room() / 2 } else { 0 }
    }

    fn most_entries(self) -> usize {
        match self {
            Self::Screen => 12,
            Self::Page => 40,
            Self::Data => 200,
        }
    }
}

impl<T: GraphItem> GraphBuilder<T> {
    pub fn graph(
        purpose: GraphTarget,
        dialect: Dialect,
        roots: Roots<T>,
        describe: impl Fn(&T, &mut Self) -> Node,
    ) -> Graph {
        let mut search = Search {
            explorer: Self { purpose, found: Vec::new() },
            nodes: Vec::new(),
            queue: VecDeque::new(),
            seen: HashSet::default(),
            room: purpose.room(),
        };
        let mut standings = HashMap::from_iter([(roots.current.id(), Reachability::Current)]);
        let mut waiting = roots.waiting.zip((1..=roots.waiting_count).rev()).map(|(env, frame)| {
            standings.entry(env.id()).or_insert(Reachability::Waiting(frame));
            env
        });
        search.enqueue([roots.current].into_iter().chain(roots.values).chain(waiting.by_ref().take(NEAREST_FRAMES)));
        while search.drain(&describe)
            && let Some(env) = waiting.next()
        {
            search.enqueue([env]);
        }
        drop(waiting);

        let live = search.nodes.len();
        let mut finished = roots.finished.into_iter();
        while search.drain(&describe)
            && search.room > purpose.room_for_the_live()
            && let Some(env) = finished.next()
        {
            search.enqueue([env]);
        }
        search.enqueue(finished);

        let Search { mut nodes, queue, .. } = search;
        for (index, node) in nodes.iter_mut().enumerate() {
            let usual = if index < live { Reachability::Reachable } else { Reachability::Unreachable };
            node.standing = standings.get(&node.id).copied().unwrap_or(usual);
        }
        // Each frame of the stack has an environment of its own.
        let environments = nodes.iter().filter(|node| node.id.kind == Kind::Environment).count();
        let unseen = if queue.is_empty() && standings.len() >= roots.waiting_count {
            0
        } else {
            roots.waiting_count.saturating_sub(environments)
        };
        let omitted = queue.len().max(unseen) + nodes.iter().map(|node| node.unlisted).sum::<usize>();
        Graph { nodes, omitted, dialect }
    }

    pub fn link(&mut self, thing: T) -> Id {
        let id = thing.id();
        self.found.push(thing);
        id
    }

    /// Gives a node the newest of its `count` bindings, and the one that the next step uses.
    pub fn bind(
        &mut self,
        node: &mut Node,
        count: usize,
        used: Option<usize>,
        draft: impl Fn(usize) -> Option<PendingBinding<T>>,
    ) {
        let first = count.saturating_sub(self.purpose.most_entries());
        let older = used.filter(|&used| used < first);
        node.unlisted = first - usize::from(older.is_some());
        let mut names = HashSet::default();
        for (index, draft) in (first..count).rev().chain(older).filter_map(|index| Some((index, draft(index)?))) {
            let used = match names.insert(draft.name.to_string()) {
                false if self.purpose == GraphTarget::Data => continue,
                false => Use::Shadowed,
                true if used == Some(index) => Use::Next,
                true if draft.is_changed => Use::Last,
                true => Use::Idle,
            };
            let (value, to) = (draft.value.worded(|text| text.unmarked(Mark::Value)), draft.to.map(|to| self.link(to)));
            let holds = draft.holds.into_iter().map(|held| self.link(held)).collect();
            node.entries.push(NodeBinding { name: draft.name, value, to, holds, note: draft.note, used });
        }
        node.entries.reverse();
    }
}

struct Search<T> {
    explorer: GraphBuilder<T>,
    nodes: Vec<Node>,
    queue: VecDeque<T>,
    seen: HashSet<Id>,
    room: usize,
}

impl<T: GraphItem> Search<T> {
    fn enqueue(&mut self, things: impl IntoIterator<Item = T>) {
        self.queue.extend(things.into_iter().filter(|thing| self.seen.insert(thing.id())));
    }

    /// Returns whether there is room left.
    fn drain(&mut self, describe: impl Fn(&T, &mut GraphBuilder<T>) -> Node) -> bool {
        while self.room > 0
            && let Some(thing) = self.queue.pop_front()
        {
            let node = describe(&thing, &mut self.explorer);
            self.room = self.room.saturating_sub(cells_for(&node));
            for found in std::mem::take(&mut self.explorer.found) {
                // A name is of no use without its location, nor an environment without the one that it extends.
                let is_urgent = found.id().kind == Kind::Location || Some(found.id()) == node.link;
                if is_urgent && let Some(index) = self.queue.iter().position(|queued| queued.id() == found.id()) {
                    self.queue.remove(index);
                    self.queue.push_front(found);
                } else if self.seen.insert(found.id()) {
                    if is_urgent { self.queue.push_front(found) } else { self.queue.push_back(found) }
                }
            }
            self.nodes.push(node);
        }
        self.room > 0
    }
}

/// About how much of a picture a node takes, with the space around it.
fn cells_for(node: &Node) -> usize {
    const USUAL_WIDTH: usize = 26;
    match node.id.kind {
        Kind::Environment => USUAL_WIDTH * (node.entries.len() + 3),
        Kind::Closure => USUAL_WIDTH * (node.captions.len() + 1),
        Kind::Location => USUAL_WIDTH / 2,
    }
}
