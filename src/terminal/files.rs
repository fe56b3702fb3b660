//! Reads the user's files within the size limit, and words I/O errors for the user.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::UNIX_EPOCH;

use anyhow::{Result, anyhow, bail};

use crate::source::{Encoding, MAX_FILE_BYTES, decode};
use crate::tui::{FileStamp, StoredFile};

pub fn read_file(path: &Path) -> Result<(String, StoredFile)> {
    if path.is_dir() {
        bail!("it is a folder, not a file");
    }
    let stamp = stamp_of(path);
    let (text, encoding) = read_text(File::open(path).map_err(describe_io_error)?)?;
    Ok((text, StoredFile { path: path.to_owned(), encoding, stamp }))
}

pub fn stamp_of(path: &Path) -> Option<FileStamp> {
    let metadata = fs::metadata(path).ok()?;
    #[cfg(unix)]
    let inode = Some(std::os::unix::fs::MetadataExt::ino(&metadata));
    #[cfg(not(unix))]
    let inode = None;
    let modified = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Some(FileStamp { modified, length: metadata.len(), inode })
}

/// Reads and decodes a text. Stops once the text is too long, so that an endless input is refused.
pub fn read_text(reader: impl Read) -> Result<(String, Encoding)> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(describe_io_error)?;
    Ok(decode(&bytes)?)
}

pub fn describe_io_error(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!("there is no such file"),
        io::ErrorKind::PermissionDenied => anyhow!("permission is denied"),
        io::ErrorKind::StorageFull => anyhow!("the disk is full"),
        io::ErrorKind::ReadOnlyFilesystem => anyhow!("the disk is read-only"),
        _ => anyhow!("{error}"),
    }
}
