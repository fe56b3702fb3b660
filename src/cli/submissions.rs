//! The files that a class has handed in, and the names by which they pair with their programs.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use unicode_normalization::UnicodeNormalization;

use crate::lang::Language;
use crate::terminal::describe_io_error;

/// A course site gives each student a folder, and a student may hand in a folder too.
const MAX_DEPTH: usize = 4;
/// What Windows and macOS hide, besides names that begin with a dot.
const HIDDEN_SYSTEM_FILES: [&str; 3] = ["thumbs.db", "desktop.ini", "__macosx"];

/// Those in a folder and in the folders inside it, in order, without the hidden ones.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    add_files(folder, MAX_DEPTH, &mut files)
        .map_err(describe_io_error)
        .with_context(|| format!("cannot read {}", folder.display()))?;
    files.sort_by_cached_key(|path| (path.to_string_lossy().to_lowercase(), path.clone()));
    Ok(files)
}

fn add_files(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if name.starts_with('.')
            || name.starts_with("~$")
            || name.ends_with('~')
            || HIDDEN_SYSTEM_FILES.contains(&name.as_str())
        {
            continue;
        }
        // A folder that cannot be looked into gets a row of its own, with the reason.
        let is_a_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if !is_a_folder || depth == 0 || add_files(&entry.path(), depth - 1, files).is_err() {
            files.push(entry.path());
        }
    }
    Ok(())
}

/// A file's name before its extension, and before any that an editor has put after that.
pub fn student_name(path: &Path) -> String {
    let name: String = path.file_name().unwrap_or_default().to_string_lossy().nfc().collect();
    let mut stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
    while let Some((shorter, extension)) = stem.rsplit_once('.')
        && (["txt", "md"].contains(&extension.to_lowercase().as_str()) || Language::of_file(stem).is_some())
    {
        stem = shorter;
    }
    stem.to_owned()
}
