//! Writes a file safely: only its contents change, not its owner, mode or links, and a failure keeps the old contents.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use tempfile::{Builder, NamedTempFile};

use super::files::describe_io_error;

const TEMP_FILE_PREFIX: &str = ".mapsto-";
/// The most symbolic links that are followed, which is Linux's own limit.
const MAX_LINKS: usize = 40;

/// Writes to a temporary file first, and renames that over the file, which is atomic. Where renaming fails, or would
/// change more than the contents, the temporary file is copied into the file instead.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let path = resolve_symlinks(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        bail!("there is no folder {}", folder.display());
    }
    let metadata = match fs::metadata(&path) {
        Ok(metadata) if !metadata.is_file() => bail!("it is not an ordinary file"),
        Ok(metadata) if metadata.permissions().readonly() => bail!("it is read-only"),
        Ok(metadata) => metadata,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return create(&path, folder, write).map_err(describe_io_error);
        }
        Err(error) => return Err(describe_io_error(error)),
    };
    // A rename needs only the folder's permission, so opening the file checks the file's own.
    let mut file = File::options().read(true).write(true).open(&path).map_err(describe_io_error)?;
    let beside = Builder::new().prefix(TEMP_FILE_PREFIX).tempfile_in(folder);
    let is_beside = beside.is_ok();
    let mut temp_file =
        beside.or_else(|_| Builder::new().prefix(TEMP_FILE_PREFIX).tempfile()).map_err(describe_io_error)?;
    write_and_sync(&mut temp_file, write).map_err(describe_io_error)?;
    if is_beside
        && temp_file.as_file().set_permissions(metadata.permissions()).is_ok()
        && can_stand_for(temp_file.as_file(), &file)
        && have_the_same_access_list(temp_file.path(), &path)
    {
        match temp_file.persist(&path) {
            Ok(_) => return Ok(()),
            // Renaming fails, for example, when the file is mounted into a container by itself.
            Err(refused) => temp_file = refused.file,
        }
    }
    temp_file.rewind().map_err(describe_io_error)?;
    overwrite(&mut file, temp_file.as_file_mut(), folder)
}

/// Returns the path that symbolic links lead to, even if there is no file there yet.
fn resolve_symlinks(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    bail!("its symbolic links go round in a circle")
}

fn create(path: &Path, folder: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // The file is created with the usual permissions, since a temporary file's default ones are private.
    let mut temp_file = Builder::new().prefix(TEMP_FILE_PREFIX).make_in(folder, |path| File::create_new(path))?;
    write_and_sync(&mut temp_file, write)?;
    temp_file.persist(path)?;
    Ok(())
}

fn write_and_sync(
    temp_file: &mut NamedTempFile,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = BufWriter::new(temp_file.as_file_mut());
    write(&mut buffered)?;
    buffered.into_inner()?.sync_all()
}

/// Whether the file has no other hard link, and the temporary file has its owner, group, mode and extended attributes.
#[cfg(unix)]
fn can_stand_for(temp_file: &File, file: &File) -> bool {
    use std::collections::BTreeMap;
    use std::os::unix::fs::MetadataExt;

    use xattr::FileExt;

    let attributes = |file: &File| -> BTreeMap<_, _> {
        let names = file.list_xattr().into_iter().flatten();
        names.map(|name| (name.clone(), file.get_xattr(name).ok())).collect()
    };
    let (Ok(new), Ok(old)) = (temp_file.metadata(), file.metadata()) else { return false };
    old.nlink() == 1
        && (new.uid(), new.gid(), new.mode()) == (old.uid(), old.gid(), old.mode())
        && attributes(temp_file) == attributes(file)
}

/// Hard links and access lists cannot be seen on this system, so the file is assumed to have them.
#[cfg(not(unix))]
fn can_stand_for(_temp_file: &File, _file: &File) -> bool {
    false
}

/// Compares the access lists directly, since macOS does not list them among the extended attributes.
#[cfg(target_os = "macos")]
fn have_the_same_access_list(temp_file: &Path, file: &Path) -> bool {
    match (exacl::getfacl(temp_file, None), exacl::getfacl(file, None)) {
        (Ok(new), Ok(old)) => new == old,
        _ => false,
    }
}

/// On Linux an access list is an extended attribute, and has been compared. Elsewhere we cannot see it.
#[cfg(not(target_os = "macos"))]
fn have_the_same_access_list(_temp_file: &Path, _file: &Path) -> bool {
    cfg!(target_os = "linux")
}

/// Writes in place. The old text is copied aside first, and put back if the write fails.
fn overwrite(file: &mut File, text: &mut dyn Read, folder: &Path) -> Result<()> {
    let mut copy_in = |folder: &Path| {
        let mut backup = Builder::new().prefix("mapsto-backup-").tempfile_in(folder)?;
        file.rewind()?;
        write_and_sync(&mut backup, |sink| io::copy(file, sink).map(drop))?;
        Ok(backup)
    };
    let backup = copy_in(&std::env::temp_dir()).or_else(|_: io::Error| copy_in(folder));
    let mut backup =
        backup.map_err(|error| anyhow!("its old text cannot be kept safe: {}", describe_io_error(error)))?;
    let Err(error) = replace_contents(text, file).map_err(describe_io_error) else { return Ok(()) };
    if backup.rewind().and_then(|()| replace_contents(&mut backup, file)).is_ok() {
        return Err(error);
    }
    let (_, kept) = backup.keep().with_context(|| error.to_string())?;
    bail!("{error}; its old text is in {}", kept.display())
}

/// Writes over the file, and truncates it last, so that the disk space needed to restore the old text is not lost.
fn replace_contents(text: &mut dyn Read, file: &mut File) -> io::Result<()> {
    file.rewind()?;
    let length = io::copy(text, file)?;
    file.set_len(length)?;
    file.sync_all()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
    }

    #[test]
    fn a_write_in_place_that_fails_halfway_puts_the_old_text_back() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "old").unwrap();
        let mut file = File::options().read(true).write(true).open(&path).unwrap();
        let error = overwrite(&mut file, &mut b"a longer text".chain(Failing), folder.path()).unwrap_err();
        assert_eq!(error.to_string(), "the disk is full");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
}
