//! Words what a screen reader says about the stepper. The host's own controls speak for themselves.

use ratatui::buffer::Buffer;

use crate::tui::app::App;
use crate::tui::draw::DrawnPane;
use crate::tui::host::Host;
use crate::tui::workspace::Session;
use crate::view::{Line, Mark, PaneKey, say};

impl<H: Host> App<H> {
    /// Returns any message, then the open overlay or the pane with the focus, and then the next step.
    pub fn screen_reader_text(&self) -> String {
        let Some(Session { stepper, screen }) = self.session_in_view().filter(|_| self.viewport.is_large_enough())
        else {
            return String::new();
        };
        let panes = self.spoken_panes(&screen.panes_to_speak());
        let parts =
            self.message.iter().cloned().chain(panes).chain([screen.screen_reader_text(stepper, self.viewport)]);
        self.viewport.notation.with_marks_as_styles().text(&Line::join(parts, " ").with_single_spaces())
    }

    /// Returns each pane's title with its selected lines, or with all that is in view if none is selected.
    fn spoken_panes(&self, keys: &[PaneKey]) -> Vec<Line> {
        if keys.is_empty() {
            return Vec::new();
        }
        let mut buffer = Buffer::empty(self.viewport.area);
        let canvas = self.draw(&mut buffer);
        let spoken = |pane: &DrawnPane| {
            let mut lines = canvas.lines_in(pane.inside);
            if lines.iter().any(|line| line.has(Mark::Selected)) {
                lines.retain(|line| line.has(Mark::Selected));
            }
            say!("{}: {}", &pane.title, Line::join(lines, " ").with_single_spaces())
        };
        canvas.panes.iter().filter(|pane| keys.contains(&pane.key)).map(spoken).collect()
    }
}
