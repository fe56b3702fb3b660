//! Stands in for `signals.rs` on systems without Unix signals. Nothing here has any effect.

use std::io;

use crate::tui::HostRequest;

pub struct Signals;

impl Signals {
    pub fn catch() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn is_told_to_end(&self) -> bool {
        false
    }

    pub fn job_control_request(&mut self) -> io::Result<Option<HostRequest>> {
        Ok(None)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        Ok(())
    }

    pub fn die_if_told_to(&self) {}
}

pub fn block_termination_signals() {}
