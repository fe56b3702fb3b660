//! Tells apart things that would print alike, by where each is written.

use std::collections::HashMap;
use std::hash::Hash;

use super::{NodeId, SyntaxTree};
use crate::source::Source;

#[derive(Clone)]
pub struct Disambiguator<Key = NodeId>(HashMap<Key, DistinguishingPosition>);

#[derive(Clone, Copy)]
enum DistinguishingPosition {
    Line(usize),
    /// A namesake shares its line, so it needs its column too.
    Offset(usize),
}

impl<Key> Default for Disambiguator<Key> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl Disambiguator {
    /// `looks` gives each node with what would be printed of it.
    pub fn for_nodes<Node, Look: Hash + Eq>(
        appearances: impl Iterator<Item = (NodeId, Look)>,
        tree: &SyntaxTree<Node>,
        source: &Source,
    ) -> Self {
        Self::for_offsets(appearances, |node| tree.span(node).start(), source)
    }
}

impl<Key: Copy + Hash + Eq> Disambiguator<Key> {
    /// The same, for things that are written at some `offset`.
    pub fn for_offsets<Look: Hash + Eq>(
        appearances: impl Iterator<Item = (Key, Look)>,
        offset: impl Fn(Key) -> usize,
        source: &Source,
    ) -> Self {
        let mut groups: HashMap<Look, Vec<Key>> = HashMap::new();
        for (node, appearance) in appearances {
            groups.entry(appearance).or_default().push(node);
        }
        let line = |node| source.line_of(offset(node));
        let mut positions = HashMap::new();
        for mut group in groups.into_values().filter(|group| group.len() > 1) {
            group.sort_by_key(|&node| line(node));
            for on_one_line in group.chunk_by(|&a, &b| line(a) == line(b)) {
                match *on_one_line {
                    [only] => positions.extend([(only, DistinguishingPosition::Line(line(only)))]),
                    _ => positions
                        .extend(on_one_line.iter().map(|&node| (node, DistinguishingPosition::Offset(offset(node))))),
                }
            }
        }
        Self(positions)
    }

    /// `2` or `1:22`, for a node that has a namesake.
    pub fn position(&self, node: Key, source: &Source) -> Option<String> {
        Some(match *self.0.get(&node)? {
            DistinguishingPosition::Line(line) => line.to_string(),
            DistinguishingPosition::Offset(offset) => source.position(offset).to_string(),
        })
    }

    /// What follows the node's name: `@2`, `@1:22`, or nothing.
    pub fn tag(&self, node: Key, source: &Source) -> String {
        self.position(node, source).map_or_else(String::new, |place| format!("@{place}"))
    }
}
