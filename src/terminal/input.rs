//! Reads the terminal's events on a separate thread, and groups keys that arrive together into a [`Burst`].
//!
//! Whatever its timeout, crossterm blocks on half an escape sequence, such as Alt+[, until the rest comes. The event
//! loop must go on checking files and signals meanwhile.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};

use super::burst::Burst;
use super::signals;

/// Keys that are closer than this belong to one burst. With `use-dev-tty`, a poll of under 1 ms reads nothing.
const BURST_GAP: Duration = Duration::from_millis(2);
/// A long paste comes in pieces, which may be this far apart.
const PASTE_CHUNK_GAP: Duration = Duration::from_millis(60);
/// How long keys are held back when the reader thread is silent because it is stuck in an escape sequence.
const STUCK_READER_TIMEOUT: Duration = Duration::from_millis(500);
/// How far a flood of input may keep the event loop past its deadline.
const MAX_OVERRUN: Duration = Duration::from_millis(20);

pub struct InputReader {
    receiver: Receiver<io::Result<ReaderMessage>>,
    burst: Burst,
    /// When the current burst ends, unless more input comes.
    burst_ends: Option<Instant>,
}

enum ReaderMessage {
    Event(Event),
    /// No more input is waiting. Only the reader thread can tell: on a busy machine, the times of events say little.
    Pause,
}

impl InputReader {
    pub fn listen() -> io::Result<Self> {
        let (sender, incoming) = mpsc::channel();
        thread::Builder::new().name("input".to_owned()).spawn(move || {
            signals::block_termination_signals();
            if let Err(error) = forward_events(&sender) {
                sender.send(Err(error)).ok();
            }
        })?;
        Ok(Self { receiver: incoming, burst: Burst::default(), burst_ends: None })
    }

    /// Returns the next event, if one comes within `wait`.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<Event>> {
        let deadline = Instant::now() + wait;
        loop {
            if let Some(event) = self.burst.next_event() {
                return Ok(Some(event));
            }
            let now = Instant::now();
            if now > deadline + MAX_OVERRUN {
                return Ok(None);
            }
            let until = self.burst_ends.map_or(deadline, |end| end.min(deadline));
            match self.receiver.recv_timeout(until.saturating_duration_since(now)) {
                Ok(incoming) => self.receive(incoming?),
                Err(RecvTimeoutError::Timeout) if self.burst_ends.is_some_and(|end| end <= Instant::now()) => {
                    self.end_burst()
                }
                Err(RecvTimeoutError::Timeout) => return Ok(None),
                Err(RecvTimeoutError::Disconnected) => return Err(io::Error::other("its keys cannot be read")),
            }
        }
    }

    fn receive(&mut self, incoming: ReaderMessage) {
        match incoming {
            ReaderMessage::Event(event) => {
                self.burst.push(event);
                self.burst_ends = Some(Instant::now() + STUCK_READER_TIMEOUT);
            }
            ReaderMessage::Pause if self.burst.is_paste() => self.burst_ends = Some(Instant::now() + PASTE_CHUNK_GAP),
            ReaderMessage::Pause => self.end_burst(),
        }
    }

    fn end_burst(&mut self) {
        self.burst.end();
        self.burst_ends = None;
    }
}

/// Sends the terminal's events down the channel, until its receiver is dropped.
fn forward_events(sender: &Sender<io::Result<ReaderMessage>>) -> io::Result<()> {
    while sender.send(Ok(ReaderMessage::Event(event::read()?))).is_ok() {
        // A poll that is delayed for its whole timeout returns without checking for input, so there are two.
        if !event::poll(BURST_GAP)? && !event::poll(BURST_GAP)? {
            sender.send(Ok(ReaderMessage::Pause)).ok();
        }
    }
    Ok(())
}
