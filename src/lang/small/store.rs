//! SMALL's store, which also holds how much of the input has been read.

use super::value::Value;
use crate::lang::common::NodeId;
use crate::machine::{Halt, Slots};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub index: u32,
    /// Its name, which no other location of the run has.
    pub number: u32,
}

/// Nothing that outlives a block can hold one of its locations: the store holds only R-values, and a
/// procedure returns nothing. So the live locations form a stack, and the rest are merely counted.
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
    /// The assignment that stored its contents, or the declaration if there has been none.
    pub last_writer: NodeId,
    /// `None` is the book's `unused`.
    pub contents: Option<Value>,
    block_depth: usize,
}

impl Store {
    /// `new s`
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

    /// `s[e/l]`
    #[inline]
    pub fn update(&mut self, location: Location, value: Value, writer: NodeId) -> Result<(), Halt> {
        let cell =
            self.cells.get_mut(location.index as usize).ok_or(Halt::Fault("a location has outlived its block"))?;
        cell.contents = Some(value);
        cell.last_writer = writer;
        self.changes += 1;
        Ok(())
    }

    /// `s[tl (s input)/input]`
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
