//! Exports what the crate in `web/` needs to host the user interface. It is not part of the public API, and may change
//! at any time.

pub use ratatui::layout::{Position, Size};

pub use crate::export::{CellMetrics, Edges, GlyphStroke, Paint, Theme, hex_colour, is_drawn, strokes};
pub use crate::lang::{Program, Settings};
pub use crate::link::Link;
pub use crate::machine::Direction;
pub use crate::source::{MAX_FILE_BYTES, Source, decode, refuse_as_too_deep, suspect_length};
pub use crate::stepper::ViewOptions;
pub use crate::tui::{
    App, Button, Event, FileStamp, Host, HostRequest, InputFocus, Key, KeyPress, Mouse, MouseAction, OpenRequest,
    RuleFileDraft, StartScreen, StoredFile, UnsavedDraft, WindowKind,
};
pub use crate::view::{Cluster, Line, Notation, Style, TextKind};
