//! Divides the body of a screen between a list and the two panes that describe its selected entry.

use ratatui::layout::{Constraint, Layout, Rect, Spacing};

use crate::tui::draw::{Canvas, inner_size, split_off_bottom};

const LIST_WIDTH: u16 = 33;
/// The longest description takes three rows in the narrowest window, and two from [`WIDE_WINDOW`] columns on.
const ABOUT_ROWS: usize = 3;
const WIDE_WINDOW: u16 = 80;
/// A list that is above its preview has room for the longest topic before the preview gets any.
const MIN_LIST_ROWS: usize = 9;
const MIN_PREVIEW_ROWS: usize = 2;

pub struct ListAreas {
    pub list: Rect,
    pub preview: Option<Rect>,
    pub about: Rect,
}

impl ListAreas {
    /// Puts a narrow list to the left of the preview.
    pub fn side_by_side(body: Rect) -> Self {
        let (upper, about) = split_off_bottom(body, ABOUT_ROWS);
        let widths = [Constraint::Length(LIST_WIDTH.min(body.width / 2)), Constraint::Fill(1)];
        let [list, preview] = Layout::horizontal(widths).spacing(Spacing::Overlap(1)).areas(upper);
        Self { list, preview: Some(preview), about }
    }

    /// Puts the list above the preview, so that its rows can be as wide as the window.
    pub fn stacked(body: Rect) -> Self {
        let about_rows = if body.width >= WIDE_WINDOW { ABOUT_ROWS - 1 } else { ABOUT_ROWS };
        let (upper, about) = split_off_bottom(body, about_rows);
        let shared_border = 1;
        let rows = inner_size(upper).1.saturating_sub(shared_border);
        let preview_rows = rows.saturating_sub(MIN_LIST_ROWS.max(rows / 2));
        if preview_rows < MIN_PREVIEW_ROWS {
            return Self { list: upper, preview: None, about };
        }
        let (list, preview) = split_off_bottom(upper, preview_rows);
        Self { list, preview: Some(preview), about }
    }

    pub fn draw_borders(&self, canvas: &mut Canvas) {
        for area in [self.list, self.about].into_iter().chain(self.preview) {
            canvas.draw_border(area);
        }
    }
}
