//! Decides what to offer the user when a run has stopped at a limit: to see the state that repeats, or to go on.

use crate::machine::Snapshot;

#[derive(Clone, Copy)]
pub enum LimitOffer {
    SeeTheRepeat { step: u64 },
    GoOn,
}

impl LimitOffer {
    pub fn for_last_state(last: &Snapshot) -> Option<Self> {
        match last.recurrence() {
            Some(recurrence) => Some(Self::SeeTheRepeat { step: recurrence.again }),
            None => last.could_go_on().then_some(Self::GoOn),
        }
    }
}
