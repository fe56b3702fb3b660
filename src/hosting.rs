//! What the crate in `web/` needs to host the interface. It is no part of the public API, and may change at any time.

pub use ratatui::layout::{Position, Size};

pub use crate::export::{Edges, Metrics, Paint, Stroke, Theme, hex, is_drawn, strokes};
pub use crate::lang::{Program, Settings};
pub use crate::link::Link;
pub use crate::machine::Direction;
pub use crate::source::{MAX_FILE_BYTES, Source, decode, refuse_as_too_deep, suspect_length};
pub use crate::stepper::Manner;
pub use crate::tui::{
    App, Arrival, Attention, Button, Draft, Event, Host, Key, LEAST_WINDOW, Mouse, MouseAction, Press, Stamp, Stored,
    Welcome, Wish,
};
pub use crate::view::{Cluster, Ink, Line, Notation, Style};
