//! A host with real files, a clock that a test can put forward, and a rescue copy that it can read.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;

use crate::terminal::System;
use crate::tui::{Host, Stamp, Stored};

#[derive(Default)]
pub struct TestHost {
    system: System,
    pub skipped: Duration,
    stopped_at: Option<Duration>,
    pub rescue_copy: Option<String>,
}

impl TestHost {
    /// From now on only `skipped` moves it, so a slow machine changes nothing.
    pub fn stop_the_clock(&mut self) {
        self.stopped_at = Some(self.system.now());
    }
}

impl Host for TestHost {
    fn now(&self) -> Duration {
        self.stopped_at.unwrap_or_else(|| self.system.now()) + self.skipped
    }

    fn read(&self, path: &Path) -> Result<(String, Stored)> {
        self.system.read(path)
    }

    fn write(&self, path: &Path, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.system.write(path, contents)
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.system.stamp(path)
    }

    fn is_taken(&self, path: &Path) -> bool {
        self.system.is_taken(path)
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn keep_rescue_copy(&mut self, text: &str, _extension: &str) {
        self.rescue_copy = Some(text.to_owned());
    }

    fn drop_rescue_copy(&mut self) {
        self.rescue_copy = None;
    }
}
