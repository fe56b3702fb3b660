//! Counts the memory that states hold, so that each run is charged for its own memory and for nothing else. Whatever a
//! step allocates adds to a thread-local count until it is freed. A run reads the count before and after each segment
//! of its steps; nothing else happens on its thread in between, so the difference belongs to that run.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// The bytes that a typical allocator adds to each allocation.
const OVERHEAD: usize = 16;

pub fn held_bytes() -> usize {
    HELD.get()
}

#[inline(always)]
pub(super) fn add_charge(bytes: usize) {
    HELD.set(HELD.get().wrapping_add(bytes + OVERHEAD));
}

#[inline(always)]
pub(super) fn remove_charge(bytes: usize) {
    HELD.set(HELD.get().wrapping_sub(bytes + OVERHEAD));
}

/// A guard that adds an allocation of this many bytes to the count until the guard is dropped.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct MemoryCharge(usize);

impl MemoryCharge {
    #[inline]
    pub fn new(bytes: usize) -> Self {
        add_charge(bytes);
        Self(bytes)
    }
}

impl Drop for MemoryCharge {
    #[inline]
    fn drop(&mut self) {
        remove_charge(self.0);
    }
}

/// A vector whose capacity is charged to the run.
pub struct Buffer<T> {
    items: Vec<T>,
    charge: MemoryCharge,
}

impl<T> Buffer<T> {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.items.len() < self.items.capacity()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.has_room() { self.items.push(item) } else { self.grow_and_push(item) }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    /// Removes the first `count` items.
    pub fn drain(&mut self, count: usize) -> impl Iterator<Item = T> {
        self.items.drain(..count)
    }

    /// Removes all but the first `count` items.
    #[inline(always)]
    pub fn drain_after(&mut self, count: usize) -> impl Iterator<Item = T> {
        self.items.drain(count..)
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.items.extend(items);
        self.charge = charge_for(&self.items);
    }

    #[inline(never)]
    fn grow_and_push(&mut self, item: T) {
        self.extend(std::iter::once(item));
    }
}

#[inline]
fn charge_for<T>(items: &Vec<T>) -> MemoryCharge {
    MemoryCharge::new(items.capacity() * size_of::<T>())
}

impl<T> From<Vec<T>> for Buffer<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        Self { charge: charge_for(&items), items }
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

/// A copy is usually made in order to push onto it, so it gets room for one more item.
impl<T: Clone> Clone for Buffer<T> {
    #[inline]
    fn clone(&self) -> Self {
        let mut items = Vec::with_capacity(self.items.len() + 1);
        items.extend_from_slice(&self.items);
        items.into()
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
