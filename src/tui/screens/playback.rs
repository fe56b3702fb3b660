//! Plays a run automatically, taking steps at an adjustable speed by the host's clock.

use std::time::Duration;

use crate::machine::Direction;
use crate::stepper::Stepper;
use crate::view::{Line, say};

const STEPS_PER_SECOND: [f64; 10] = [0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 30.0, 100.0, 1000.0, 10_000.0];
const FRAMES_PER_SECOND: f64 = 30.0;
/// Playback starts at one step a second, which is at this position in [`STEPS_PER_SECOND`].
const INITIAL_SPEED_INDEX: usize = 2;

pub struct Playback {
    /// The time at which the next step is due, or `None` while paused.
    pub due: Option<Duration>,
    speed_index: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self { due: None, speed_index: INITIAL_SPEED_INDEX }
    }
}

impl Playback {
    pub fn toggle(&mut self, now: Duration) {
        self.due = if self.due.is_some() { None } else { Some(now) };
    }

    pub fn change_speed(&mut self, direction: Direction, now: Duration) -> Line {
        self.speed_index = direction.moved(self.speed_index, 1).min(STEPS_PER_SECOND.len() - 1);
        self.due = self.due.map(|_| now + self.interval());
        let unit = if self.rate() == 1.0 { "step" } else { "steps" };
        say!("Playing speed: {} {} a second.", self.rate().to_string(), unit)
    }

    /// Takes the steps that are due, and returns whether there were any.
    pub fn take_due_steps(&mut self, stepper: &mut Stepper, now: Duration) -> bool {
        if self.due.is_none_or(|due| now < due) {
            return false;
        }
        let has_stopped = stepper.play_strides((self.rate() / FRAMES_PER_SECOND).ceil() as u64);
        self.due = (!has_stopped).then(|| now + self.interval());
        true
    }

    fn rate(&self) -> f64 {
        STEPS_PER_SECOND[self.speed_index]
    }

    fn interval(&self) -> Duration {
        Duration::from_secs_f64(1.0 / self.rate().min(FRAMES_PER_SECOND))
    }
}
