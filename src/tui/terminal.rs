//! The real terminal: the event loop, and the one way of restoring it, whatever ends or suspends us.

use std::io::{self, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event, MouseEventKind,
};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute, style};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use self::signals::Signals;
use super::app::{App, Request};
use super::draw;

/// How often an idle stepper looks at its file and its signals.
const IDLE_WAKE: Duration = Duration::from_millis(200);

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub fn run(mut app: App) -> Result<()> {
    let signals = Signals::catch().context("cannot catch signals")?;
    let ended = while_taken(|| event_loop(&mut app, &signals));
    if app.request != Some(Request::Quit)
        && let Some(path) = app.document.as_mut().and_then(super::document::Document::rescue)
    {
        writeln!(io::stderr(), "mapsto: your unsaved text is in {}", path.display()).ok();
    }
    // Whatever is left to free goes faster with the process.
    drop(app.document.take());
    std::mem::forget(app);
    signals.die_if_told_to();
    ended.unwrap_or_else(|panic| panic::resume_unwind(panic)).context("cannot use the terminal")
}

/// Runs `body` with the terminal taken over. On a panic it is restored before the message is printed.
pub(super) fn while_taken(body: impl FnOnce() -> io::Result<()>) -> std::thread::Result<io::Result<()>> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
    }));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| take().and_then(|()| body())));
    restore();
    ended
}

fn take() -> io::Result<()> {
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    // We have weighed NO_COLOR already; crossterm's own handling of it would drop underlines.
    style::force_color_output(true);
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
    // Older Windows consoles lack this, and pasting then merely types.
    execute!(io::stdout(), EnableBracketedPaste).ok();
    Ok(())
}

/// Each part is tried even if another fails, as the terminal may be half gone.
fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        execute!(io::stdout(), DisableBracketedPaste).ok();
        execute!(io::stdout(), DisableMouseCapture, style::ResetColor, LeaveAlternateScreen, cursor::Show).ok();
        disable_raw_mode().ok();
    }
}

fn event_loop(app: &mut App, signals: &Signals) -> io::Result<()> {
    let mut terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
    let mut is_stale = true;
    while !signals.is_told_to_end() {
        match app.request.or_else(|| signals.request()) {
            Some(Request::Quit) => break,
            Some(request) => {
                if request == Request::Suspend {
                    restore();
                    signals.suspend();
                    take()?;
                }
                // Resizing clears the screen and forgets what was on it, without asking where the cursor is.
                terminal.resize(terminal.size()?.into())?;
                (app.request, is_stale) = (None, true);
            }
            None => {}
        }
        is_stale |= app.tick(Instant::now()) || app.is_busy();
        app.work();
        if std::mem::take(&mut is_stale) {
            terminal.draw(|frame| {
                let cursor = draw::draw(app, frame.buffer_mut()).paint(app.theme);
                cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
            })?;
        }
        let due = app.session.as_ref().and_then(|session| session.playback.due);
        let mut wait = due.map_or(IDLE_WAKE, |due| due.saturating_duration_since(Instant::now()).min(IDLE_WAKE));
        while app.request.is_none() && event::poll(if app.is_busy() { Duration::ZERO } else { wait })? {
            let event = event::read()?;
            is_stale |= !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved);
            let is_typing = app.is_typing();
            app.handle(event);
            // Typing is drawn once it pauses. Any other key may rely on what the last one drew.
            if is_stale && !(is_typing && app.is_typing()) {
                break;
            }
            wait = Duration::ZERO;
        }
    }
    Ok(())
}

#[cfg(unix)]
mod signals {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

    use signal_hook::consts::{SIGCONT, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::{flag, low_level};

    use super::Request;

    /// SIGHUP keeps its default: caught, it can leave crossterm polling a dead terminal for ever.
    #[derive(Default)]
    pub struct Signals {
        ending: Arc<AtomicUsize>,
        stopped: Arc<AtomicBool>,
        continued: Arc<AtomicBool>,
    }

    impl Signals {
        pub fn catch() -> std::io::Result<Self> {
            let signals = Self::default();
            for signal in [SIGTERM, SIGINT, SIGQUIT] {
                flag::register_usize(signal, signals.ending.clone(), signal as usize)?;
            }
            flag::register(SIGTSTP, signals.stopped.clone())?;
            flag::register(SIGCONT, signals.continued.clone())?;
            Ok(signals)
        }

        pub fn is_told_to_end(&self) -> bool {
            self.ending.load(Ordering::SeqCst) != 0
        }

        pub fn request(&self) -> Option<Request> {
            let stopped = self.stopped.swap(false, Ordering::SeqCst).then_some(Request::Suspend);
            stopped.or_else(|| self.continued.swap(false, Ordering::SeqCst).then_some(Request::Repaint))
        }

        /// Returns when the shell says `fg`.
        pub fn suspend(&self) {
            low_level::emulate_default_handler(SIGTSTP).ok();
        }

        pub fn die_if_told_to(&self) {
            if self.is_told_to_end() {
                low_level::emulate_default_handler(self.ending.load(Ordering::SeqCst) as i32).ok();
            }
        }
    }
}

#[cfg(not(unix))]
mod signals {
    use super::Request;

    pub struct Signals;

    impl Signals {
        pub fn catch() -> std::io::Result<Self> {
            Ok(Self)
        }

        pub fn is_told_to_end(&self) -> bool {
            false
        }

        pub fn request(&self) -> Option<Request> {
            None
        }

        pub fn suspend(&self) {}

        pub fn die_if_told_to(&self) {}
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// No input makes mapsto panic, so this test runs itself in a pseudo-terminal and panics there.
    #[test]
    fn a_panic_restores_the_terminal_before_its_message() {
        if std::env::var_os("MAPSTO_TEST_PANICS").is_some() {
            return assert!(super::while_taken(|| panic!("on purpose")).is_err());
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = pair.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--nocapture", "a_panic_restores_the_terminal_before_its_message"]);
        command.env("MAPSTO_TEST_PANICS", "1");
        command.env_remove("RUST_BACKTRACE");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut bytes = Vec::new();
        pair.master.try_clone_reader().unwrap().read_to_end(&mut bytes).ok();
        assert!(child.wait().unwrap().success());

        let mut emulator = vt100::Parser::new(24, 200, 0);
        emulator.process(&bytes);
        let screen = emulator.screen();
        assert!(bytes.windows(8).any(|bytes| bytes == b"\x1b[?1049h"));
        assert!(screen.contents().contains("on purpose") && !screen.alternate_screen() && !screen.bracketed_paste());
        assert_eq!((screen.mouse_protocol_mode(), pair.master.get_termios()), (vt100::MouseProtocolMode::None, modes));
    }
}
