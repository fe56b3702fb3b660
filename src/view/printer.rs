//! Unfolds a term's nodes, the nearest to the point of interest first, until a budget is spent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;
use std::ops::Range;

use super::doc::Piece;
use super::term::Slot;
use super::{Budget, Doc, Parts, Style, Term, TextKind};

pub(super) struct Printer<T> {
    nodes: Vec<Node<T>>,
    /// Those of all the unfolded nodes.
    entries: Vec<Entry>,
    /// Folded nodes by their distance from the point of interest.
    nearest: BinaryHeap<Reverse<(usize, usize)>>,
}

enum Node<T> {
    Folded(T, Style),
    /// With where its entries are.
    Unfolded(Range<usize>),
}

pub(super) enum Entry {
    Piece(Piece),
    Node(usize),
}

impl<T: Term> Printer<T> {
    /// With room for a phrase.
    pub(super) fn new() -> Self {
        Self { nodes: Vec::with_capacity(16), entries: Vec::with_capacity(64), nearest: BinaryHeap::with_capacity(16) }
    }

    pub(super) fn queue(&mut self, term: T, style: Style, distance: usize) -> usize {
        self.nearest.push(Reverse((distance, self.nodes.len())));
        self.push(Node::Folded(term, style))
    }

    pub(super) fn add(&mut self, entries: impl IntoIterator<Item = Entry>) -> usize {
        let first = self.entries.len();
        self.entries.extend(entries);
        self.push(Node::Unfolded(first..self.entries.len()))
    }

    /// Fills the frame's hole with the node `inner`, or else with `[ ]`.
    pub(super) fn add_frame(&mut self, frame: &T, style: Style, distance: usize, inner: Option<usize>) -> usize {
        let unfolded = self.take_in(&mut Parts::of(frame, style), distance, inner);
        self.push(unfolded)
    }

    fn push(&mut self, node: Node<T>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Makes a node of one level, and queues its children.
    fn take_in(&mut self, parts: &mut Parts<T>, distance: usize, inner: Option<usize>) -> Node<T> {
        let first = self.entries.len();
        for slot in parts.slots.drain(..) {
            match (slot, inner) {
                (Slot::Piece(piece), _) => self.entries.push(Entry::Piece(piece)),
                (Slot::Child(term, style) | Slot::Rest(term, style), _) => {
                    let child = self.queue(term, style, distance + 1);
                    self.entries.push(Entry::Node(child));
                }
                (Slot::Hole { style, .. }, None) => self.entries.push(Entry::text(TextKind::Hole, "[ ]", style)),
                (Slot::Hole { parenthesised: false, .. }, Some(inner)) => self.entries.push(Entry::Node(inner)),
                (Slot::Hole { parenthesised: true, style }, Some(inner)) => {
                    let bracket = |text| Entry::text(TextKind::Plain, text, style);
                    self.entries.extend([bracket("("), Entry::Node(inner), bracket(")")]);
                }
            }
        }
        Node::Unfolded(first..self.entries.len())
    }

    pub(super) fn finish(mut self, root: usize, budget: Budget) -> Doc {
        let (mut spent, mut parts) = (0, Parts::default());
        while let Some(Reverse((distance, index))) = self.nearest.pop() {
            let Node::Folded(term, style) = &self.nodes[index] else { continue };
            term.unfold(parts.emptied(*style));
            let length = |slot: &Slot<T>| match slot {
                Slot::Piece(piece) => piece.run().map_or(0, |run| run.text.chars().count()),
                Slot::Child(..) | Slot::Rest(..) | Slot::Hole { .. } => 1,
            };
            let cost: usize = parts.slots.iter().map(length).sum();
            // Past the budget, a short leaf still says more than the `…` that would replace it.
            let is_short_leaf = cost <= 16 && parts.slots.iter().all(|slot| matches!(slot, Slot::Piece(_)));
            if spent <= budget.0 || is_short_leaf {
                spent += cost;
                self.nodes[index] = self.take_in(&mut parts, distance, None);
            }
        }
        self.written_from(root)
    }

    fn written_from(mut self, root: usize) -> Doc {
        let mut pieces = Vec::with_capacity(self.entries.len() + 1);
        // For each node on the way down to `next`, its entries that are still to come.
        let (mut next, mut open) = (Some(Entry::Node(root)), Vec::<Range<usize>>::new());
        while let Some(entry) = next {
            match entry {
                Entry::Piece(piece) => pieces.push(piece),
                Entry::Node(index) => match &self.nodes[index] {
                    Node::Folded(_, style) => pieces.push(Piece::styled(TextKind::Faint, "…", *style)),
                    Node::Unfolded(entries) => open.push(entries.clone()),
                },
            }
            while open.pop_if(|entries| entries.start == entries.end).is_some() {}
            let place = open.last_mut().and_then(Range::next);
            next = place.map(|place| mem::replace(&mut self.entries[place], Entry::Piece(Piece::Close)));
        }
        Doc { pieces }
    }
}

impl Entry {
    pub(super) fn text(ink: TextKind, text: &'static str, outer: Style) -> Self {
        Self::Piece(Piece::styled(ink, text, outer))
    }
}
