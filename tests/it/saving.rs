//! Tests that saving changes a file's text and nothing else about it, such as its owner, mode or links.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use crate::CommandOutput;

const NOBODY: u32 = 65534;
/// The keys that put a 1 before the text, and save it.
const SAVE: &str = "e1<Ctrl+S>";

/// A folder with `a.minml` in it. An ordinary user owns both: the current user, or `nobody` if the tests run as root,
/// whom no permission would stop.
struct Home {
    top: tempfile::TempDir,
    is_root: bool,
}

impl Home {
    fn new() -> Self {
        let top = tempfile::tempdir().unwrap();
        let home = Self { is_root: top.path().metadata().unwrap().uid() == 0, top };
        fs::create_dir(home.path("")).unwrap();
        fs::write(home.path("a.minml"), "2").unwrap();
        home.set_mode("..", 0o777);
        // The build's own folder may be closed to other users.
        if fs::hard_link(crate::BINARY, home.path("../mapsto")).is_err() {
            assert!(Command::new("cp").arg(crate::BINARY).arg(home.path("../mapsto")).status().unwrap().success());
        }
        if home.is_root {
            for name in ["", "a.minml"] {
                chown(home.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
            }
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.top.path().join("home").join(name)
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn ownership_and_mode(&self) -> (u32, u32, u32) {
        let metadata = self.path("a.minml").metadata().unwrap();
        (metadata.uid(), metadata.gid(), metadata.mode())
    }

    fn press(&self, name: &str, keys: &str) -> CommandOutput {
        self.press_after("true", name, keys)
    }

    fn press_after(&self, setup: &str, name: &str, keys: &str) -> CommandOutput {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{setup}; exec ../mapsto show \"$0\" --keys \"$1\""), name, keys]);
        command.current_dir(self.path("")).env("TMPDIR", self.top.path());
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        let output = crate::run_to_end(&mut command.into());
        for entry in [self.path(""), self.path("..")].iter().flat_map(|folder| folder.read_dir().unwrap()) {
            assert!(!entry.unwrap().file_name().to_string_lossy().contains("mapsto-"), "a draft is left");
        }
        output
    }
}

#[test]
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn a_plain_file_is_replaced_at_one_stroke_and_keeps_its_mode() {
    let home = Home::new();
    home.set_mode("a.minml", 0o640);
    let identity = home.ownership_and_mode();
    let old = fs::File::open(home.path("a.minml")).unwrap();
    home.press("a.minml", SAVE).says(0, "Saved");
    assert_eq!((home.text("a.minml").as_str(), home.ownership_and_mode()), ("12", identity));
    assert_eq!(std::io::read_to_string(old).unwrap(), "2");
}

#[test]
fn every_link_sees_the_new_text() {
    let home = Home::new();
    fs::hard_link(home.path("a.minml"), home.path("hard.minml")).unwrap();
    symlink("a.minml", home.path("soft.minml")).unwrap();
    home.press("soft.minml", SAVE).says(0, "Saved");
    assert_eq!(["a.minml", "hard.minml", "soft.minml"].map(|name| home.text(name)), ["12"; 3]);
    home.press("hard.minml", "e<Delete><Ctrl+S>").says(0, "Saved");
    assert_eq!(home.text("a.minml"), "2");

    symlink("later.txt", home.path("dangling.txt")).unwrap();
    home.press("a.minml", ":export dangling.txt<Enter>y").says(0, "Wrote");
    assert!(home.path("dangling.txt").is_symlink() && home.text("later.txt").contains("Done"));
}

#[test]
fn extended_attributes_stay() {
    let home = Home::new();
    // Not every file system has extended attributes.
    if xattr::set(home.path("a.minml"), "user.mark", b"A").is_ok() {
        home.press("a.minml", SAVE).says(0, "Saved");
        assert_eq!(xattr::get(home.path("a.minml"), "user.mark").unwrap().unwrap(), b"A");
    }
}

#[test]
#[cfg_attr(not(target_os = "macos"), ignore = "needs macOS")]
fn an_access_list_stays_on_macos() {
    let home = Home::new();
    let path = home.path("a.minml");
    assert!(Command::new("/bin/chmod").args(["+a", "everyone deny execute"]).arg(&path).status().unwrap().success());
    home.press("a.minml", SAVE).says(0, "Saved");
    let listing = Command::new("/bin/ls").arg("-le").arg(&path).output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&listing).contains("everyone deny execute"));
    assert_eq!(home.text("a.minml"), "12");
}

#[test]
fn another_owner_or_group_stays() {
    let home = Home::new();
    // Only root can give a file away.
    for (owner, group) in [(1, NOBODY), (NOBODY, 1)].into_iter().filter(|_| home.is_root) {
        chown(home.path("a.minml"), Some(owner), Some(group)).unwrap();
        home.set_mode("a.minml", 0o666);
        home.press("a.minml", SAVE).says(0, "Saved");
        assert_eq!(home.ownership_and_mode(), (owner, group, 0o100666));
    }
}

#[test]
fn a_file_that_we_may_not_write_is_left_alone() {
    let home = Home::new();
    for (mode, why) in [(0o444, "it is read-only"), (0o464, "permission is denied")] {
        home.set_mode("a.minml", mode);
        home.press("a.minml", SAVE).says(0, why);
        assert_eq!(home.text("a.minml"), "2");
    }
}

#[test]
fn our_own_file_in_a_read_only_folder_is_saved() {
    let home = Home::new();
    home.set_mode("", 0o555);
    let output = home.press("a.minml", SAVE);
    home.set_mode("", 0o755);
    output.says(0, "Saved");
    assert_eq!(home.text("a.minml"), "12");
}

#[test]
fn a_save_that_finds_no_room_leaves_the_old_text() {
    let home = Home::new();
    fs::hard_link(home.path("a.minml"), home.path("hard.minml")).unwrap();
    home.press_after("trap '' XFSZ; ulimit -f 0", "a.minml", SAVE).says(0, "Your text is kept");
    assert_eq!(home.text("a.minml"), "2");
}
