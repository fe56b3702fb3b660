//! Defines [`Host`], through which the interface gets the time, files and a clipboard from a terminal or a browser.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;

use crate::export::Theme;
use crate::lang::Program;
use crate::source::{Encoding, Source};

/// Work is done in slices this short, so that a key is answered without a noticeable delay.
const DEFAULT_TIME_SLICE: Duration = Duration::from_millis(25);

pub trait Host {
    /// Returns the time since some fixed moment.
    fn now(&self) -> Duration;

    /// Returns how long the interface may work before it checks for input.
    fn time_slice(&self) -> Duration {
        DEFAULT_TIME_SLICE
    }

    /// Returns the theme that `auto` looks like on this host, for a picture of the screen. A terminal cannot tell.
    fn auto_theme(&self) -> Theme {
        Theme::Auto
    }

    fn read(&self, path: &Path) -> Result<(String, StoredFile)>;

    /// Replaces a file's contents, or keeps the old ones if that fails.
    fn write(&self, path: &Path, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()>;

    /// Whether a write only starts a download, which may be refused or cancelled without our being told.
    fn writes_by_download(&self) -> bool {
        false
    }

    /// Whether the host shows the editor, the gallery, the help and every question in controls of its own. The
    /// interface then draws only the stepper.
    fn has_own_controls(&self) -> bool {
        false
    }

    /// Keeps a copy of a file that was saved as a download, in case it never arrives. Returns whether the copy will
    /// outlast this visit.
    fn keep_copy_of_download(&mut self, _download: Download) -> bool {
        false
    }

    /// Returns `None` if there is no such file.
    fn file_stamp(&self, path: &Path) -> Option<FileStamp>;

    /// Whether anything exists at this path, even a broken symbolic link.
    fn path_exists(&self, path: &Path) -> bool;

    /// Returns the folder that `~/` stands for.
    fn home_folder(&self) -> Option<PathBuf>;

    /// Keeps a copy of unsaved text, in case mapsto is killed. This is only a precaution, so a failure is ignored.
    /// There is one copy for each extension.
    fn keep_rescue_copy(&mut self, text: &str, extension: &str);

    fn drop_rescue_copies(&mut self);

    /// Puts text on the system's clipboard, if the host has one. The editor also has a clipboard of its own.
    fn copy_text(&mut self, _text: &str) {}

    /// Returns the address of the web page, if the host is one.
    fn page_address(&self) -> Option<String> {
        None
    }
}

/// A file that has just been saved as a download.
#[cfg_attr(not(feature = "web-host"), allow(dead_code))]
pub struct Download<'a> {
    pub file: &'a Source,
    /// The file's text before the edits.
    pub previous_text: &'a str,
    /// The program that the file holds, or `None` for a rule file.
    pub program: Option<&'a Program>,
}

/// A file as it was when we last read or wrote it.
pub struct StoredFile {
    pub path: PathBuf,
    pub encoding: Encoding,
    pub stamp: Option<FileStamp>,
}

/// Metadata that changes when a file is written, or replaced by renaming.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileStamp {
    pub modified: Option<Duration>,
    pub length: u64,
    pub inode: Option<u64>,
}

/// Parses a path as people type one: it may be in quotes, and may start with `~/`.
pub fn parse_typed_path(text: &str, host: &dyn Host) -> PathBuf {
    let text = ['"', '\''].iter().find_map(|quote| text.strip_prefix(*quote)?.strip_suffix(*quote)).unwrap_or(text);
    text.strip_prefix("~/").and_then(|rest| Some(host.home_folder()?.join(rest))).unwrap_or_else(|| text.into())
}
