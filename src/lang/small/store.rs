//! Defines SMALL's store, which maps locations to values and also records how much of the input has been read.

use super::value::{Location, Value};
use crate::lang::common::NodeId;
use crate::machine::{Halt, Slots};

/// The store s. Nothing that outlives a block can hold one of its locations, since the store holds only R-values and a
/// procedure returns nothing. So the live locations form a stack, and the dead ones are merely counted.
#[derive(Clone, Default)]
pub struct Store {
    pub cells: Slots<StoreCell>,
    pub allocated: u32,
    /// How many items have been taken from the input file.
    pub input_read: usize,
    pub changes: u64,
}

#[derive(Clone)]
pub struct StoreCell {
    pub location: Location,
    pub declaration: NodeId,
    /// The assignment that stored the cell's contents, or its declaration if there has been no assignment.
    pub last_writer: NodeId,
    /// The stored value. `None` is the book's `unused`.
    pub contents: Option<Value>,
    block_depth: usize,
}

impl Store {
    /// Allocates an unused location: the book's `new s`.
    pub fn allocate(&mut self, declaration: NodeId, block_depth: usize) -> Location {
        self.allocated = self.allocated.wrapping_add(1);
        let location = Location { index: self.cells.len() as u32, number: self.allocated };
        self.cells.push(StoreCell { location, declaration, last_writer: declaration, contents: None, block_depth });
        location
    }

    #[inline]
    pub fn cell(&self, location: Location) -> Option<&StoreCell> {
        self.cells.get(location.index as usize).filter(|cell| cell.location == location)
    }

    #[inline]
    pub fn contents(&self, location: Location) -> Option<&Value> {
        self.cell(location)?.contents.as_ref()
    }

    /// Stores a value: `s[e/l]`.
    #[inline]
    pub fn update(&mut self, location: Location, value: Value, writer: NodeId) -> Result<(), Halt> {
        let cell =
            self.cells.get_mut(location.index as usize).ok_or(Halt::Fault("a location has outlived its block"))?;
        cell.contents = Some(value);
        cell.last_writer = writer;
        self.changes += 1;
        Ok(())
    }

    /// Drops the first item of the input: `s[tl (s input)/input]`.
    pub fn take_input(&mut self) {
        self.input_read += 1;
        self.changes += 1;
    }

    /// Forgets the locations of the blocks whose continuations have been resumed.
    #[inline]
    pub fn release(&mut self, depth: usize) {
        while self.cells.last().is_some_and(|cell| cell.block_depth > depth) {
            self.cells.truncate(self.cells.len() - 1);
        }
    }
}
