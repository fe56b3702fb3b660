//! Counts open calls, for machines that push no frame for a call. A call is recorded with the depth of its context, and
//! ends when that context is resumed. Tail calls share an entry, so they take no memory.

use super::Stack;

/// The calls that have begun and not yet ended. `Call` is whatever else a machine records about a call.
#[derive(Clone)]
pub struct OpenCalls<Call: 'static> {
    entries: Stack<CallEntry<Call>>,
    count: usize,
}

#[derive(Clone)]
struct CallEntry<Call> {
    depth: usize,
    count_before: usize,
    first: Call,
    latest_tail_call: Option<Call>,
}

impl<Call> Default for OpenCalls<Call> {
    fn default() -> Self {
        Self { entries: Stack::default(), count: 0 }
    }
}

impl<Call: Clone> OpenCalls<Call> {
    pub fn count(&self) -> usize {
        self.count
    }

    /// Returns how many contexts are waiting for the result of a call.
    pub fn awaited_count(&self) -> usize {
        self.entries.len()
    }

    /// Returns the calls that contexts are waiting for, the newest first.
    pub fn awaited(&self) -> impl Iterator<Item = &Call> {
        self.entries.iter().map(|entry| &entry.first)
    }

    pub fn latest(&self) -> Option<&Call> {
        self.entries.top().map(|entry| entry.latest_tail_call.as_ref().unwrap_or(&entry.first))
    }

    /// Returns the call that the context of this depth is waiting for.
    pub fn awaited_at(&self, depth: usize) -> Option<&Call> {
        let entry = self.entries.iter().find(|entry| entry.depth <= depth)?;
        (entry.depth == depth).then_some(&entry.first)
    }

    #[inline(always)]
    pub fn begin(&mut self, depth: usize, call: Call) {
        match self.entries.top_mut() {
            Some(entry) if entry.depth >= depth => entry.latest_tail_call = Some(call),
            _ => self.entries.push(CallEntry { depth, count_before: self.count, first: call, latest_tail_call: None }),
        }
        self.count += 1;
    }

    /// Ends the calls whose context, `depth` frames deep, has just received its value, and returns the outermost of
    /// them.
    #[inline(always)]
    pub fn resume(&mut self, depth: usize) -> Option<Call> {
        self.entries.top().filter(|entry| entry.depth >= depth)?;
        let entry = self.entries.pop()?;
        self.count = entry.count_before;
        Some(entry.first)
    }
}
