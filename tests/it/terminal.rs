//! The stepper in a real pseudo-terminal, started from an interactive shell.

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
const PATIENCE: Duration = Duration::from_secs(60);

impl Terminal {
    fn running(line: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let (mut command, folder) = (CommandBuilder::new("sh"), tempfile::tempdir().unwrap());
        command.arg("-i");
        command.cwd(folder.path());
        command.env_remove("NO_COLOR");
        command.env("TMPDIR", folder.path());
        [("TERM", "xterm-256color"), ("PS1", "ready$ "), ("ENV", ""), ("M", crate::BINARY)]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let (shell, emulator) =
            (pair.slave.spawn_command(command).unwrap(), Arc::new(Mutex::new(vt100::Parser::new(24, 80, 0))));
        let (mut output, fed) = (pair.master.try_clone_reader().unwrap(), emulator.clone());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                fed.lock().unwrap().process(&bytes[..count]);
            }
        });
        let mut terminal =
            Self { keyboard: pair.master.take_writer().unwrap(), master: pair.master, shell, emulator, folder };
        terminal
            .shows("", "ready$")
            .shows("stty -g > before; echo noted$?\n", "noted0")
            .shows(&format!("{line}\n"), "step 0 of");
        terminal
    }

    #[track_caller]
    fn until(&mut self, keys: &str, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let start = Instant::now();
        while !holds(self.emulator.lock().unwrap().screen()) {
            assert!(start.elapsed() < PATIENCE, "never {what}:\n{}", self.emulator.lock().unwrap().screen().contents());
            std::thread::sleep(Duration::from_millis(10));
        }
        self
    }

    #[track_caller]
    fn shows(&mut self, keys: &str, text: &str) -> &mut Self {
        self.until(keys, text, |screen| screen.contents().contains(text))
    }

    #[track_caller]
    fn is_restored_after(&mut self, keys: &str) -> &mut Self {
        let is_restored = |screen: &vt100::Screen| {
            let has_no_modes =
                screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None && !screen.alternate_screen();
            has_no_modes && !screen.hide_cursor() && screen.contents().trim_end().ends_with("ready$")
        };
        self.until(keys, "restored", is_restored).shows("stty -g | cmp - before; echo same$?\n", "same0")
    }

    fn foreground(&self) -> String {
        self.master.process_group_leader().unwrap().to_string()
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
    assert!(
        std::process::Command::new("sh").args(["-c", "kill $0", &terminal.foreground()]).status().unwrap().success()
    );
    terminal.is_restored_after("").shows("cat mapsto-unsaved-*\n", "-- pasted\n");
}

#[test]
fn a_saved_file_reloads_by_itself() {
    let mut terminal = Terminal::running("echo '+(1, 2)' > a.minml; \"$M\" a.minml");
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
    Terminal::running(&format!("NO_COLOR=1 {FACTORIAL}")).until("l", "plain but marked", is_plain_but_marked);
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
    // A loop that spins would be charged about a hundred.
    assert!(ticks() - before < 10);
}
