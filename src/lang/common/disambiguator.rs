//! Tells apart things that would print alike, such as two functions with one name, by their positions in the source.

use std::collections::HashMap;
use std::hash::Hash;

use super::{NodeId, SyntaxTree};
use crate::source::Source;

#[derive(Clone)]
pub struct Disambiguator<Key = NodeId>(HashMap<Key, DistinguishingPosition>);

#[derive(Clone, Copy)]
enum DistinguishingPosition {
    Line(usize),
    /// Another thing that prints alike is on the same line, so the column is needed too.
    Offset(usize),
}

impl<Key> Default for Disambiguator<Key> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl Disambiguator {
    /// Finds the nodes that print alike. `appearances` gives each node with what would be printed for it.
    pub fn for_nodes<Node, Look: Hash + Eq>(
        appearances: impl Iterator<Item = (NodeId, Look)>,
        tree: &SyntaxTree<Node>,
        source: &Source,
    ) -> Self {
        Self::for_offsets(appearances, |node| tree.span(node).start(), source)
    }
}

impl<Key: Copy + Hash + Eq> Disambiguator<Key> {
    /// Finds the keys that print alike, where `offset` gives each key's offset in the source.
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

    /// Returns a position such as `2` or `1:22`, if the node prints like another.
    pub fn position(&self, node: Key, source: &Source) -> Option<String> {
        Some(match *self.0.get(&node)? {
            DistinguishingPosition::Line(line) => line.to_string(),
            DistinguishingPosition::Offset(offset) => source.position(offset).to_string(),
        })
    }

    /// Returns the suffix for the node's name: `@2`, `@1:22`, or nothing.
    pub fn tag(&self, node: Key, source: &Source) -> String {
        self.position(node, source).map_or_else(String::new, |place| format!("@{place}"))
    }
}
