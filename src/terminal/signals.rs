//! Handles the Unix signals that end, stop and continue mapsto.
//!
//! SIGHUP keeps its default action. So does SIGTSTP, as only the kernel knows whether there is a shell to continue us;
//! but it is blocked, and waited for by a thread, so that the terminal is restored first.

use std::io;
use std::os::unix::thread::JoinHandleExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, JoinHandle};

use nix::sys::pthread::{Pthread, pthread_kill};
use nix::sys::signal::Signal::{self, SIGCONT, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use nix::sys::signal::{SigSet, kill};
use nix::unistd::Pid;
use signal_hook::{flag, low_level};

use crate::tui::HostRequest;

const TERMINATION_SIGNALS: [Signal; 3] = [SIGTERM, SIGINT, SIGQUIT];
const JOB_CONTROL_SIGNALS: [Signal; 2] = [SIGTSTP, SIGCONT];
const OWN_PROCESS_GROUP: Pid = Pid::from_raw(0);

pub struct Signals {
    /// The number of the termination signal that has been received, or 0 if none has.
    termination_signal: Arc<AtomicUsize>,
    /// A thread that waits for the next job-control signal, and returns it.
    waiter: Option<JoinHandle<nix::Result<Signal>>>,
}

impl Signals {
    /// Starts catching signals. Call it before any other thread starts, so that all threads block the same signals.
    pub fn catch() -> io::Result<Self> {
        let termination_signal = Arc::new(AtomicUsize::new(0));
        for signal in TERMINATION_SIGNALS {
            flag::register_usize(signal as i32, termination_signal.clone(), signal as usize)?;
        }
        SigSet::from_iter(JOB_CONTROL_SIGNALS).thread_block()?;
        Ok(Self { termination_signal, waiter: Some(start_waiter()?) })
    }

    pub fn is_told_to_end(&self) -> bool {
        self.termination_signal.load(Ordering::SeqCst) != 0
    }

    pub fn job_control_request(&mut self) -> io::Result<Option<HostRequest>> {
        let Some(waiter) = self.waiter.take_if(|waiter| waiter.is_finished()) else { return Ok(None) };
        let is_stop = matches!(waiter.join(), Ok(Ok(SIGTSTP)));
        self.waiter = Some(start_waiter()?);
        Ok(Some(if is_stop { HostRequest::Suspend } else { HostRequest::Repaint }))
    }

    /// Stops the whole job, as the terminal would. Returns after `fg`, or at once if there is no shell to continue it.
    pub fn suspend(&mut self) -> io::Result<()> {
        // The waiting thread is ended first, since it would consume the SIGTSTP.
        if let Some(waiter) = self.waiter.take() {
            pthread_kill(waiter.as_pthread_t() as Pthread, SIGCONT).ok();
            waiter.join().ok();
        }
        kill(OWN_PROCESS_GROUP, SIGTSTP)?;
        SigSet::from(SIGTSTP).thread_unblock()?;
        SigSet::from(SIGTSTP).thread_block()?;
        self.waiter = Some(start_waiter()?);
        Ok(())
    }

    pub fn die_if_told_to(&self) {
        if self.is_told_to_end() {
            low_level::emulate_default_handler(self.termination_signal.load(Ordering::SeqCst) as i32).ok();
        }
    }
}

fn start_waiter() -> io::Result<JoinHandle<nix::Result<Signal>>> {
    thread::Builder::new().name("signals".to_owned()).spawn(|| SigSet::from_iter(JOB_CONTROL_SIGNALS).wait())
}

/// Blocks these signals in a thread other than the event loop's, so that the loop sees them as soon as it runs again.
pub fn block_termination_signals() {
    SigSet::from_iter(TERMINATION_SIGNALS).thread_block().ok();
}
