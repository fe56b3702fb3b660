//! Reading and writing users' files. A write is atomic, and keeps the file's encoding and line ends.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Result, anyhow, bail};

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
        write_atomically(path, |file| file.write_all(&bytes))?;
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

/// Writes beside the file and renames, so that a failure leaves the old file whole.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    // Through a symbolic link, it is the target that is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    match &existing {
        Some(metadata) if !metadata.is_file() => bail!("it is not an ordinary file"),
        Some(metadata) if metadata.permissions().readonly() => bail!("it is read-only"),
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        bail!("there is no folder {}", folder.display());
    }
    let written = (|| {
        let mut draft = tempfile::Builder::new().prefix(".mapsto-").make_in(folder, |path| File::create_new(path))?;
        let mut buffered = BufWriter::new(draft.as_file_mut());
        write(&mut buffered)?;
        buffered.into_inner()?.sync_all()?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        draft.persist(&path).map(drop).map_err(io::Error::from)
    })();
    written.map_err(in_words)
}

fn in_words(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!("there is no such file"),
        io::ErrorKind::PermissionDenied => anyhow!("permission is denied"),
        io::ErrorKind::StorageFull => anyhow!("the disk is full"),
        _ => anyhow!("{error}"),
    }
}
