//! Provides a persistent stack that rarely allocates. A stack owns its top few items, and the rest lie in shared,
//! linked chunks, so a clone copies only the top.

use super::{Buffer, Shared, ShortList};

const CHUNK_LENGTH: usize = 16;

#[derive(Clone)]
pub struct Stack<T: 'static> {
    /// The top few items. This buffer is empty only if the whole stack is.
    top: Buffer<T>,
    below: Option<Shared<Chunk<T>>>,
    count_below: usize,
}

struct Chunk<T: 'static> {
    items: Buffer<T>,
    below: Option<Shared<Chunk<T>>>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { top: Buffer::default(), below: None, count_below: 0 }
    }
}

impl<T: Clone> Stack<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.count_below + self.top.len()
    }

    #[inline]
    pub fn top(&self) -> Option<&T> {
        self.top.last()
    }

    #[inline]
    pub fn top_mut(&mut self) -> Option<&mut T> {
        self.top.last_mut()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.top.has_room() && self.top.len() < 2 * CHUNK_LENGTH {
            self.top.push(item);
        } else {
            self.make_room_and_push(item);
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.len() == 1 {
            self.refill();
        }
        self.top.pop()
    }

    /// Pops items until `length` remain, and returns the popped items, lowest first.
    pub fn split_off(&mut self, length: usize) -> Vec<T> {
        let mut items: Vec<_> = (length..self.len()).filter_map(|_| self.pop()).collect();
        items.reverse();
        items
    }

    /// Pops `count` items, and returns them lowest first.
    #[inline(always)]
    pub fn pop_list(&mut self, count: usize) -> ShortList<T> {
        match self.top.len().checked_sub(count) {
            Some(kept) if kept > 0 || self.below.is_none() => self.top.drain_after(kept).collect(),
            Some(_) | None => self.split_off(self.len().saturating_sub(count)).into_iter().collect(),
        }
    }

    /// Returns the items from the bottom up.
    pub fn to_vec(&self) -> Vec<T> {
        let mut items: Vec<_> = self.iter().cloned().collect();
        items.reverse();
        items
    }

    /// Iterates from the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.iter_from(0)
    }

    /// Iterates from the top down, after passing over `skipped` items a chunk at a time.
    pub fn iter_from(&self, skipped: usize) -> impl Iterator<Item = &T> {
        let skipped_below = skipped.saturating_sub(self.top.len());
        let chunks = std::iter::successors(self.below.as_deref(), |chunk| chunk.below.as_deref());
        let below = chunks.skip(skipped_below / CHUNK_LENGTH).flat_map(|chunk| chunk.items.iter().rev());
        self.top.iter().rev().skip(skipped).chain(below.skip(skipped_below % CHUNK_LENGTH))
    }

    /// Returns the item that has `index` items below it.
    pub fn get(&self, index: usize) -> Option<&T> {
        self.iter_from(self.len().checked_sub(index + 1)?).next()
    }

    #[cold]
    #[inline(never)]
    fn make_room_and_push(&mut self, item: T) {
        if self.top.len() == 2 * CHUNK_LENGTH {
            let items = self.top.drain(CHUNK_LENGTH).collect::<Vec<_>>().into();
            self.below = Some(Shared::new(Chunk { items, below: self.below.take() }));
            self.count_below += CHUNK_LENGTH;
        }
        self.top.push(item);
    }

    /// Moves the next chunk's items into `top`, under the one item that is left there.
    #[inline(never)]
    fn refill(&mut self) {
        let Some(mut chunk) = self.below.take() else { return };
        let last = self.top.pop();
        match chunk.mut_if_unshared() {
            Some(own) => self.top.extend(own.items.drain(CHUNK_LENGTH)),
            None => self.top.extend(chunk.items.iter().cloned()),
        }
        self.top.extend(last.into_iter());
        self.below = chunk.below.clone();
        self.count_below -= CHUNK_LENGTH;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn every_clone_keeps_behaving_like_its_own_vector(moves in prop::collection::vec(-40..50_i32, 0..30)) {
            let mut stack = Stack::default();
            let mut model = Vec::new();
            let mut clones = Vec::new();
            for count in moves {
                for item in 0..count {
                    stack.push(item);
                    model.push(item);
                }
                for _ in count..0 {
                    prop_assert_eq!(stack.pop(), model.pop());
                }
                let few = model.len().min(count.unsigned_abs() as usize % 5);
                prop_assert_eq!(&*stack.pop_list(few), &*model.split_off(model.len() - few));
                clones.push((stack.clone(), model.clone()));
            }
            for (stack, model) in clones {
                prop_assert!(stack.iter().eq(model.iter().rev()));
                prop_assert!((0..=model.len()).all(|index| stack.get(index) == model.get(index)));
            }
        }
    }
}
