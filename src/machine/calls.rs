//! Counts open calls for machines that push no frame for one. A call is remembered by the depth of
//! its context, and ends when that context is resumed. Tail calls share an entry, so they take no room.

use super::Stack;

#[derive(Clone, Default)]
pub struct OpenCalls {
    entries: Stack<Entry>,
    count: usize,
}

#[derive(Clone)]
struct Entry {
    depth: usize,
    count_before: usize,
}

impl OpenCalls {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn begin(&mut self, depth: usize) {
        if self.entries.top().is_none_or(|entry| entry.depth < depth) {
            self.entries.push(Entry { depth, count_before: self.count });
        }
        self.count += 1;
    }

    /// Ends the calls whose context, `depth` frames deep, has just been given what it waited for.
    #[inline(always)]
    pub fn resume(&mut self, depth: usize) {
        if let Some(entry) = self.entries.top().filter(|entry| entry.depth >= depth) {
            self.count = entry.count_before;
            self.entries.pop();
        }
    }
}
