//! Tells apart things that would print alike, by where each is written.

use std::collections::HashMap;
use std::hash::Hash;

use super::{NodeId, Tree};
use crate::source::Source;

#[derive(Clone)]
pub struct Disambiguator<Key = NodeId>(HashMap<Key, Place>);

#[derive(Clone, Copy)]
enum Place {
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
    pub fn among<Node, Look: Hash + Eq>(
        looks: impl Iterator<Item = (NodeId, Look)>,
        tree: &Tree<Node>,
        source: &Source,
    ) -> Self {
        Self::placed(looks, |node| tree.span(node).start(), source)
    }
}

impl<Key: Copy + Hash + Eq> Disambiguator<Key> {
    /// The same, for things that are written at some `offset`.
    pub fn placed<Look: Hash + Eq>(
        looks: impl Iterator<Item = (Key, Look)>,
        offset: impl Fn(Key) -> usize,
        source: &Source,
    ) -> Self {
        let mut groups: HashMap<Look, Vec<Key>> = HashMap::new();
        for (node, look) in looks {
            groups.entry(look).or_default().push(node);
        }
        let line = |node| source.line_of(offset(node));
        let mut places = HashMap::new();
        for mut group in groups.into_values().filter(|group| group.len() > 1) {
            group.sort_by_key(|&node| line(node));
            for on_one_line in group.chunk_by(|&a, &b| line(a) == line(b)) {
                match *on_one_line {
                    [only] => places.extend([(only, Place::Line(line(only)))]),
                    _ => places.extend(on_one_line.iter().map(|&node| (node, Place::Offset(offset(node))))),
                }
            }
        }
        Self(places)
    }

    /// `2` or `1:22`, for a node that has a namesake.
    pub fn place(&self, node: Key, source: &Source) -> Option<String> {
        Some(match *self.0.get(&node)? {
            Place::Line(line) => line.to_string(),
            Place::Offset(offset) => source.position(offset).to_string(),
        })
    }

    /// What follows the node's name: `@2`, `@1:22`, or nothing.
    pub fn tag(&self, node: Key, source: &Source) -> String {
        self.place(node, source).map_or_else(String::new, |place| format!("@{place}"))
    }
}
