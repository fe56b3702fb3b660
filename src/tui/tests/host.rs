//! Provides a [`Host`] for tests, with real files, a clock that a test can put forward, and a readable rescue copy.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;

use crate::terminal::SystemHost;
use crate::tui::{FileStamp, Host, StoredFile};

#[derive(Default)]
pub struct TestHost {
    system: SystemHost,
    pub skipped: Duration,
    stopped_at: Option<Duration>,
    pub rescue_copy: Option<String>,
    pub has_own_controls: bool,
}

impl TestHost {
    /// Stops the clock, so that only `skipped` advances it and a slow machine cannot affect the test.
    pub fn stop_the_clock(&mut self) {
        self.stopped_at = Some(self.system.now());
    }
}

impl Host for TestHost {
    fn now(&self) -> Duration {
        self.stopped_at.unwrap_or_else(|| self.system.now()) + self.skipped
    }

    fn has_own_controls(&self) -> bool {
        self.has_own_controls
    }

    fn read(&self, path: &Path) -> Result<(String, StoredFile)> {
        self.system.read(path)
    }

    fn write(&self, path: &Path, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.system.write(path, contents)
    }

    fn file_stamp(&self, path: &Path) -> Option<FileStamp> {
        self.system.file_stamp(path)
    }

    fn path_exists(&self, path: &Path) -> bool {
        self.system.path_exists(path)
    }

    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    fn keep_rescue_copy(&mut self, text: &str, _extension: &str) {
        self.rescue_copy = Some(text.to_owned());
    }

    fn drop_rescue_copies(&mut self) {
        self.rescue_copy = None;
    }
}
