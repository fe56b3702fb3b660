//! Lists the files that a class has handed in, and finds the student's name by which each pairs with its program.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use unicode_normalization::UnicodeNormalization;

use crate::lang::Language;
use crate::terminal::describe_io_error;

/// How deep to look. A course site gives each student a folder, and a student may hand in a folder too.
const MAX_DEPTH: usize = 4;
/// The names that Windows and macOS hide, besides those that begin with a dot.
const HIDDEN_SYSTEM_FILES: [&str; 3] = ["thumbs.db", "desktop.ini", "__macosx"];

/// Returns the files in a folder and its subfolders, sorted, without the hidden ones.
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
        // A folder that is unreadable or too deep is listed as a file, so that the report has a row for it.
        let is_a_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if !is_a_folder || depth == 0 || add_files(&entry.path(), depth - 1, files).is_err() {
            files.push(entry.path());
        }
    }
    Ok(())
}

/// Returns a file's name without its extensions, as in `ada` for `ada.mml.txt`, where an editor has added `.txt`.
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
