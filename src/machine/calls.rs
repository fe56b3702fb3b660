//! Counts open calls for machines that push no frame for one. A call is remembered by the depth of
//! its context, and ends when that context is resumed. Tail calls share an entry, so they take no room.

use super::Stack;

/// `Call` is what else a machine wants to remember of one.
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

    /// How many contexts wait for a call.
    pub fn awaited_count(&self) -> usize {
        self.entries.len()
    }

    /// The calls that they wait for, the newest first.
    pub fn awaited(&self) -> impl Iterator<Item = &Call> {
        self.entries.iter().map(|entry| &entry.first)
    }

    pub fn latest(&self) -> Option<&Call> {
        self.entries.top().map(|entry| entry.latest_tail_call.as_ref().unwrap_or(&entry.first))
    }

    /// The call that the context of this depth waits for.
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

    /// Ends the calls whose context, `depth` frames deep, has just been given what it waited for, and
    /// returns the outermost.
    #[inline(always)]
    pub fn resume(&mut self, depth: usize) -> Option<Call> {
        self.entries.top().filter(|entry| entry.depth >= depth)?;
        let entry = self.entries.pop()?;
        self.count = entry.count_before;
        Some(entry.first)
    }
}
