//! Tests the stepper in a real pseudo-terminal, started from an interactive shell.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    shell: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    emulator: Arc<Mutex<vt100::Parser>>,
    folder: tempfile::TempDir,
}

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

impl Terminal {
    fn running(line: &str) -> Self {
        let mut terminal = Self::at_a_prompt();
        terminal.shows(&format!("{line}\n"), "step 0 of");
        terminal
    }

    fn at_a_prompt() -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new("sh");
        let folder = tempfile::tempdir().unwrap();
        command.arg("-i");
        command.cwd(folder.path());
        command.env_remove("NO_COLOR");
        command.env("TMPDIR", folder.path());
        [("TERM", "xterm-256color"), ("PS1", "ready$ "), ("ENV", ""), ("M", crate::BINARY)]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let shell = pair.slave.spawn_command(command).unwrap();
        let emulator = Arc::new(Mutex::new(vt100::Parser::new(24, 80, 0)));
        let mut output = pair.master.try_clone_reader().unwrap();
        let fed = emulator.clone();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                fed.lock().unwrap().process(&bytes[..count]);
            }
        });
        let mut terminal =
            Self { keyboard: pair.master.take_writer().unwrap(), master: pair.master, shell, emulator, folder };
        terminal.shows("", "ready$").shows("stty -g > before; echo noted$?\n", "noted0");
        terminal
    }

    #[track_caller]
    fn type_and_wait_until(&mut self, keys: &str, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let start = Instant::now();
        while !holds(self.emulator.lock().unwrap().screen()) {
            assert!(start.elapsed() < TIMEOUT, "never {what}:\n{}", self.emulator.lock().unwrap().screen().contents());
            std::thread::sleep(Duration::from_millis(10));
        }
        self
    }

    #[track_caller]
    fn shows(&mut self, keys: &str, text: &str) -> &mut Self {
        self.type_and_wait_until(keys, text, |screen| screen.contents().contains(text))
    }

    #[track_caller]
    fn is_restored_after(&mut self, keys: &str) -> &mut Self {
        let is_restored = |screen: &vt100::Screen| {
            let has_no_modes =
                screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None && !screen.alternate_screen();
            has_no_modes && !screen.hide_cursor() && screen.contents().trim_end().ends_with("ready$")
        };
        self.type_and_wait_until(keys, "restored", is_restored).shows("stty -g | cmp - before; echo same$?\n", "same0")
    }

    fn foreground(&self) -> String {
        self.master.process_group_leader().unwrap().to_string()
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        let kill = ["-c", "kill -s $0 $1", name, &self.foreground()];
        assert!(std::process::Command::new("sh").args(kill).status().unwrap().success());
        self
    }

    /// Replaces a file atomically, so that it is never seen half written.
    fn save_elsewhere(&mut self, name: &str, text: &str) -> &mut Self {
        let draft = self.folder.path().join("draft");
        std::fs::write(&draft, text).and_then(|()| std::fs::rename(&draft, self.folder.path().join(name))).unwrap();
        self
    }

    fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.emulator.lock().unwrap().screen_mut().set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.shell.kill().ok();
    }
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < TIMEOUT, "never {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

const ON_A_FILE: &str = "echo '+(1, 2)' > a.minml; \"$M\" a.minml";
const FACTORIAL: &str = "\"$M\" --example minml/factorial";

#[test]
fn a_clicker_steps_a_resize_is_followed_and_quitting_restores() {
    let mut terminal = Terminal::running(FACTORIAL);
    terminal
        .shows("\x1b[6~\x1b[6~\x1b[6~\x1b[5~", "step 2 of 45")
        .shows("G", "The code is the value 6")
        .shows("g", "step 0 of 45");
    terminal.resize(40, 10).shows("", "too small").resize(140, 40).shows("l", "step 1 of 45").is_restored_after("q");
}

#[test]
fn a_piped_program_gets_the_keyboard_and_control_c_restores() {
    Terminal::running("echo '(fun int f (int x) {f(x)})(0)' | \"$M\" -")
        .shows("50l", "step 50 of")
        .is_restored_after("\x03");
}

#[test]
fn suspending_restores_and_fg_resumes() {
    Terminal::running(FACTORIAL)
        .shows("7l", "step 7 of")
        .is_restored_after("\x1a")
        .shows("fg\n", "step 7 of")
        .shows("l", "step 8 of");
}

#[test]
fn sigterm_restores_and_rescues_unsaved_text() {
    let mut terminal = Terminal::running(FACTORIAL);
    terminal.shows("e\x1b[200~-- pasted\r\x1b[201~", "(unsaved)");
    terminal.signal("TERM").is_restored_after("").shows("cat mapsto-unsaved-*\n", "-- pasted\n");
}

#[test]
fn a_saved_file_reloads_by_itself() {
    let mut terminal = Terminal::running(ON_A_FILE);
    std::fs::write(terminal.folder.path().join("a.minml"), "+(1, +(2, 3))").unwrap();
    terminal.shows("", "step 0 of 5");
}

#[test]
fn without_colour_the_redex_is_still_reversed() {
    let is_plain_but_marked = |screen: &vt100::Screen| {
        let cells: Vec<_> =
            (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column))).collect();
        cells.iter().all(|cell| cell.fgcolor() == vt100::Color::Default)
            && cells.iter().any(|cell| cell.inverse())
            && cells.iter().any(|cell| cell.underline())
    };
    Terminal::running(&format!("NO_COLOR=1 {FACTORIAL}")).type_and_wait_until(
        "l",
        "plain but marked",
        is_plain_but_marked,
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_stepper_does_next_to_nothing() {
    let terminal = Terminal::running(FACTORIAL);
    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", terminal.foreground())).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>()
    };
    let before = ticks();
    std::thread::sleep(Duration::from_secs(1));
    // A busy loop would use about a hundred ticks.
    assert!(ticks() - before < 10);
}

#[test]
fn suspending_stops_a_wrapper_script_too() {
    let mut terminal = Terminal::running(&format!("sh -c '{FACTORIAL}; echo wrapped$?'"));
    for step in ["step 1 of", "step 2 of"] {
        terminal.shows("l", step).is_restored_after("\x1a").shows("printf '\\033[2J'; fg\n", step);
    }
    terminal.shows("q", "wrapped0");
}

#[test]
fn a_session_leader_has_no_shell_to_go_back_to_and_carries_on() {
    Terminal::running(&format!("exec {FACTORIAL}")).shows("\x1al", "step 1 of").shows("\x1al", "step 2 of");
}

#[test]
fn sigtstp_from_elsewhere_restores_and_a_stopped_job_can_be_killed() {
    let mut terminal = Terminal::running(FACTORIAL);
    terminal.signal("TSTP").is_restored_after("").shows("fg\n", "step 0 of").shows("e1", "(unsaved)");
    terminal.signal("TSTP").is_restored_after("").shows("kill %1; bg\n", "your unsaved text is in");
}

#[test]
fn half_an_escape_sequence_holds_up_no_reload_resize_or_signal() {
    let mut terminal = Terminal::running(ON_A_FILE);
    terminal.shows("l\x1b[", "step 1 of 3").save_elsewhere("a.minml", "+(1, +(2, 3))").shows("", "step 1 of 5");
    terminal.resize(40, 10).shows("", "too small").resize(80, 24).signal("TERM").is_restored_after("");
}

/// Returns a text of over 2 KB that is indented, and has letters that would quit if they were read as keys.
fn long_text() -> String {
    (1..=100).map(|line| format!("    -- quite long, λ{line}\n")).collect()
}

#[test]
fn an_unmarked_paste_reaches_the_editor_whole() {
    for line_end in ["\r", "\n", "\r\n"] {
        let mut terminal = Terminal::running(ON_A_FILE);
        terminal.shows("e\x01", "Edit").shows(&(long_text() + "7").replace('\n', line_end), "line 101, column 2");
        terminal.shows("\x13", "Saved");
        assert_eq!(std::fs::read_to_string(terminal.folder.path().join("a.minml")).unwrap(), long_text() + "7");
    }
}

#[test]
fn an_unmarked_paste_is_not_keys_to_the_stepper_and_holds_nothing_up() {
    let mut terminal = Terminal::running(ON_A_FILE);
    terminal.shows(&long_text(), "To paste a program, press e first.").shows("", "step 0 of 3");
    terminal.save_elsewhere("a.minml", "+(1, +(2, 3))").shows("", "step 0 of 5").signal("TERM").is_restored_after("");
}

#[test]
fn sixty_four_characters_at_once_are_still_keys() {
    Terminal::running(FACTORIAL).shows(&format!("{}ll", "lh".repeat(31)), "step 2 of");
}

#[test]
fn closing_the_terminal_ends_us_even_with_sighup_ignored() {
    for last_keys in ["", "\x1b["] {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        let folder = tempfile::tempdir().unwrap();
        command.args(["-c", "trap '' HUP; exec \"$0\" --example minml/factorial", crate::BINARY]);
        command.env("TERM", "xterm-256color");
        command.env("TMPDIR", folder.path());
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = pair.master.try_clone_reader().unwrap();
        let mut keyboard = pair.master.take_writer().unwrap();
        let mut emulator = vt100::Parser::new(24, 80, 0);
        let mut bytes = [0; 4096];
        for (keys, text) in [(String::new(), "step 0 of"), (format!("e7{last_keys}"), "(unsaved)")] {
            keyboard.write_all(keys.as_bytes()).unwrap();
            while !emulator.screen().contents().contains(text) {
                let count = output.read(&mut bytes).unwrap();
                assert!(count > 0, "never {text}");
                emulator.process(&bytes[..count]);
            }
        }
        drop((output, keyboard, pair.master));
        wait_until("ended", || child.try_wait().unwrap().is_some());
        assert_eq!(child.wait().unwrap().exit_code(), 2);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1, "the unsaved text is kept");
    }
}

#[test]
fn a_file_with_a_syntax_error_opens_at_it_and_is_followed_until_it_is_mended() {
    let mut terminal = Terminal::at_a_prompt();
    terminal.save_elsewhere("a.minml", "+(1,\n  2 3)").shows("\"$M\" a.minml --step 2\n", "Syntax error");
    terminal.shows("", "line 2, column 5").save_elsewhere("a.minml", "+(1,\n\n ?)").shows("", "line 3, column 2");
    terminal.save_elsewhere("a.minml", "+(1, 2)").shows("", "step 2 of 3").is_restored_after("q");
}

#[test]
fn a_syntax_error_mended_in_the_editor_leads_to_the_stepper() {
    for run_or_save in ["\x12", "\x13"] {
        let mut terminal = Terminal::at_a_prompt();
        terminal.save_elsewhere("a.minml", "+(1, ?2)").shows("\"$M\" a.minml\n", "Syntax error");
        terminal.shows("\x13", "Saved").shows("\x1b[3~", "Ready").shows(run_or_save, "step 0 of 3");
    }
}

#[test]
fn what_the_editor_cannot_mend_is_refused_on_a_terminal_too() {
    let mut terminal = Terminal::at_a_prompt();
    terminal.save_elsewhere("a.small", "output read").save_elsewhere("a.minml", "+(1");
    terminal.shows("\"$M\" a.small --input x; echo input$?\n", "input2");
    terminal.shows("\"$M\" a.minml > out; echo redirected$?\n", "redirected2");
    terminal.shows("\"$M\" show a.minml; echo show$?\n", "show2");
}
