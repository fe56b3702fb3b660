//! Reading and writing users' files. A write keeps the file's encoding and line ends.

mod replace;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Result, anyhow, bail};

pub use self::replace::write_file;
use crate::source::{Encoding, MAX_FILE_BYTES, decode};

/// A file as it was when we last read or wrote it.
pub struct Stored {
    pub path: PathBuf,
    encoding: Encoding,
    stamp: Option<Stamp>,
}

/// Changes when a file is written, or replaced by renaming.
#[derive(PartialEq, Eq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
    #[cfg(unix)]
    inode: u64,
}

impl Stored {
    pub fn read(path: &Path) -> Result<(String, Self)> {
        if path.is_dir() {
            bail!("it is a folder, not a file");
        }
        let stamp = Stamp::of(path);
        let (text, encoding) = read_text(File::open(path).map_err(in_words)?)?;
        Ok((text, Self { path: path.to_owned(), encoding, stamp }))
    }

    /// Writes `text` to `path`: in the encoding of `like` if that is the same file, else in UTF-8.
    pub fn write(path: &Path, text: &str, like: Option<&Self>) -> Result<Self> {
        let encoding = like.filter(|like| like.path == path).map(|like| like.encoding).unwrap_or_default();
        let bytes = encoding.encode(text)?;
        write_file(path, |file| file.write_all(&bytes))?;
        Ok(Self { path: path.to_owned(), encoding, stamp: Stamp::of(path) })
    }

    /// Whether the file has changed since this was last asked. While it is missing, as it may be
    /// in the middle of another editor's save, it has not.
    pub fn notice_change(&mut self) -> bool {
        let stamp = Stamp::of(&self.path);
        let has_changed = stamp.is_some() && stamp != self.stamp;
        if has_changed {
            self.stamp = stamp;
        }
        has_changed
    }
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self {
            modified: metadata.modified().ok(),
            length: metadata.len(),
            #[cfg(unix)]
            inode: std::os::unix::fs::MetadataExt::ino(&metadata),
        })
    }
}

/// Stops reading once the text is too long, so that an endless input is refused.
pub fn read_text(reader: impl Read) -> Result<(String, Encoding)> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(in_words)?;
    Ok(decode(&bytes)?)
}

fn in_words(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!("there is no such file"),
        io::ErrorKind::PermissionDenied => anyhow!("permission is denied"),
        io::ErrorKind::StorageFull => anyhow!("the disk is full"),
        io::ErrorKind::ReadOnlyFilesystem => anyhow!("the disk is read-only"),
        _ => anyhow!("{error}"),
    }
}
