//! The real terminal: the event loop, and the one way of restoring it, whatever ends or suspends us.

mod burst;
mod input;
#[cfg_attr(not(unix), path = "terminal/no_signals.rs")]
mod signals;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event, MouseEventKind,
};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute, style};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use self::input::Input;
use self::signals::Signals;
use super::app::{App, Request};
use super::draw;

/// How often an idle stepper looks at its file and its signals.
const IDLE_WAKE: Duration = Duration::from_millis(200);

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub fn run(mut app: App) -> Result<()> {
    let mut signals = Signals::catch().context("cannot catch signals")?;
    let ended = while_taken(|| event_loop(&mut app, &mut signals));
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
    // Older Windows consoles lack this, and a paste is then told from typing by its size.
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

fn event_loop(app: &mut App, signals: &mut Signals) -> io::Result<()> {
    let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
    // Dropping it would only show the cursor, as `restore` does, and panic if the terminal has gone.
    let mut terminal = ManuallyDrop::new(Terminal::new(backend)?);
    let mut input = Input::listen()?;
    let mut is_stale = true;
    while !signals.is_told_to_end() {
        // Where SIGHUP is ignored, nothing else is sure to tell us.
        if !io::stdout().is_terminal() {
            return Err(io::Error::other("it was closed"));
        }
        match app.request.or(signals.request()?) {
            Some(Request::Quit) => break,
            Some(request) => {
                if request == Request::Suspend {
                    restore();
                    signals.suspend()?;
                    // After `kill %1` we are in the background, where taking the terminal would stop us again.
                    if signals.is_told_to_end() {
                        break;
                    }
                    take()?;
                }
                // Resizing clears the screen and forgets what was on it, without asking where the cursor is.
                let size = terminal.size()?;
                terminal.resize(size.into())?;
                (app.request, is_stale) = (None, true);
            }
            None => {}
        }
        // The event for a resize is held up by half an escape sequence.
        is_stale |= terminal.size()? != terminal.get_frame().area().as_size();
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
        while app.request.is_none()
            && let Some(event) = input.next(if app.is_busy() { Duration::ZERO } else { wait })?
        {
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
