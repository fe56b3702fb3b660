//! Provides a persistent vector, for environments and stores. It is our own trie of [`Shared`] nodes, and not taken
//! from a crate, so that a run is charged for each node that it copies.

use super::{Buffer, Shared};

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
pub struct Slots<T: 'static> {
    root: Shared<TrieNode<T>>,
    len: usize,
}

#[derive(Clone)]
enum TrieNode<T: 'static> {
    Leaf(Buffer<T>),
    /// Each child has room for `1 << shift` items.
    Branch {
        shift: u32,
        children: Buffer<Shared<TrieNode<T>>>,
    },
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self { root: Shared::new(TrieNode::Leaf(Buffer::default())), len: 0 }
    }
}

impl<T: Clone> Slots<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn get(&self, slot: usize) -> Option<&T> {
        (slot < self.len).then(|| self.root.item(slot))
    }

    #[inline]
    pub fn get_mut(&mut self, slot: usize) -> Option<&mut T> {
        (slot < self.len).then(|| self.root.make_mut().item_mut(slot))
    }

    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
    }

    /// Iterates from the oldest item to the newest.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        (0..self.len).map(|slot| self.root.item(slot))
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        let bits = self.root.shift() + BITS;
        if self.len == 1 << bits {
            self.root = Shared::new(TrieNode::Branch { shift: bits, children: vec![self.root.clone()].into() });
        }
        self.root.make_mut().push(self.len, item);
        self.len += 1;
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while self.len > len {
            self.len -= 1;
            self.root.make_mut().pop(self.len);
        }
    }
}

impl<T: Clone> TrieNode<T> {
    #[inline]
    fn shift(&self) -> u32 {
        match self {
            Self::Leaf(_) => 0,
            Self::Branch { shift, .. } => *shift,
        }
    }

    #[inline]
    fn item(&self, slot: usize) -> &T {
        let mut node = self;
        loop {
            match node {
                Self::Leaf(items) => return &items[slot % WIDTH],
                Self::Branch { shift, children } => node = &children[(slot >> shift) % WIDTH],
            }
        }
    }

    fn item_mut(&mut self, slot: usize) -> &mut T {
        match self {
            Self::Leaf(items) => &mut items[slot % WIDTH],
            Self::Branch { shift, children } => children[(slot >> *shift) % WIDTH].make_mut().item_mut(slot),
        }
    }

    fn push(&mut self, slot: usize, item: T) {
        match self {
            Self::Leaf(items) => items.push(item),
            Self::Branch { shift, children } => {
                let index = (slot >> *shift) % WIDTH;
                if index == children.len() {
                    children.push(Shared::new(match *shift - BITS {
                        0 => Self::Leaf(Buffer::default()),
                        shift => Self::Branch { shift, children: Buffer::default() },
                    }));
                }
                children[index].make_mut().push(slot, item);
            }
        }
    }

    /// Removes the last item. A node that becomes empty is kept for the next push.
    fn pop(&mut self, slot: usize) {
        match self {
            Self::Leaf(items) => {
                items.pop();
            }
            Self::Branch { shift, children } => children[(slot >> *shift) % WIDTH].make_mut().pop(slot),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::machine::containers::held_bytes;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn every_clone_keeps_behaving_like_its_own_vector(moves in prop::collection::vec(-90..150_i32, 0..20)) {
            let before = held_bytes();
            let mut slots = Slots::default();
            let mut model = Vec::new();
            let mut clones = Vec::new();
            for count in moves {
                for item in 0..count {
                    slots.push(item);
                    model.push(item);
                }
                model.truncate(model.len().saturating_add_signed(count as isize));
                slots.truncate(model.len());
                let slot = count.unsigned_abs() as usize;
                prop_assert_eq!(slots.get_mut(slot).map(|item| *item += 7), model.get_mut(slot).map(|item| *item += 7));
                clones.push((slots.clone(), model.clone()));
            }
            prop_assert!(held_bytes() - before >= model.len() * size_of::<i32>());
            drop(slots);
            for (slots, model) in clones {
                prop_assert!(slots.iter().eq(&model));
                prop_assert_eq!(slots.last(), model.last());
            }
            prop_assert_eq!(held_bytes(), before);
        }
    }
}
