//! Exports what the crate in `web/` needs to host the user interface. It is not part of the public API, and may change
//! at any time.

pub use ratatui::layout::{Position, Size};

pub use crate::examples::{Example, ExampleLanguage, TOPICS, search};
pub use crate::export::{CellMetrics, Edges, GlyphStroke, Paint, Theme, hex_colour, is_drawn, strokes};
pub use crate::lang::{Language, Program, Settings};
pub use crate::link::Link;
pub use crate::machine::{Direction, Grain};
pub use crate::rule_file::stem_of;
pub use crate::source::{Encoding, MAX_FILE_BYTES, Source, decode, refuse_as_too_deep, suspect_length};
pub use crate::stepper::ViewOptions;
pub use crate::tui::for_own_controls::*;
pub use crate::tui::{App, Event, FileStamp, Host, HostRequest, Key, KeyPress, Mouse, MouseAction, StoredFile};
pub use crate::view::{Cluster, Fragment, Line, Notation, Presentation, Style, TextKind};
