//! Draws the footer at the bottom of every screen: a question, a message, or hints for the keys that apply.

use ratatui::layout::{Margin, Position, Rect};

use super::dialog::Dialog;
use super::draw::{Canvas, Viewport, WindowKind};
use super::keymap::{FooterHints, KeyHint};
use crate::view::{Line, Mark, Notation, TextKind, say};

const MAX_NOTICE_ROWS: usize = 3;
/// In a window that is narrower than any terminal, a notice gets more rows, so as to have this many cells.
const LEAST_NOTICE_CELLS: usize = 240;
/// The footer leaves a blank column at each edge of the screen.
const SIDE_MARGINS: u16 = 2;

pub struct Footer<'a> {
    /// A message that is shown in place of the hints, or above a dialog.
    pub notice: Option<Line>,
    pub dialog: Option<&'a Dialog>,
    /// The repeat count typed so far, as in `50l`.
    pub count: Option<u64>,
    pub hints: FooterHints,
}

impl Footer<'_> {
    /// Draws a screen with the footer under it. If the window is too small, says so and shows only the dialog, if any.
    pub fn draw_under(&self, screen: impl FnOnce(&mut Canvas), canvas: &mut Canvas, viewport: Viewport) {
        let Viewport { area, notation, .. } = viewport;
        if viewport.is_large_enough() {
            screen(canvas);
            self.draw(canvas, viewport);
        } else {
            let lines = [viewport.too_small_message()].into_iter().chain(self.dialog.map(Dialog::line));
            let lines: Vec<_> = lines.flat_map(|line| notation.wrapped(&line, area.width.into(), 0)).collect();
            canvas.put_all(area, &lines);
        }
    }

    fn draw(&self, canvas: &mut Canvas, viewport: Viewport) {
        let Viewport { area: screen, notation, kind } = viewport;
        let width = usize::from(screen.width - SIDE_MARGINS);
        let mut lines = self.notice_lines(width, viewport);
        match (self.dialog, self.dialog.and_then(Dialog::line_before_cursor)) {
            (Some(dialog), Some(before_cursor)) => {
                // A long line is scrolled just far enough for the cursor to be in view.
                let before_cursor = notation.line(before_cursor);
                let first = (before_cursor.width() + 1).saturating_sub(width);
                let cursor = before_cursor.columns(first..usize::MAX).width() as u16;
                canvas.cursor = Some(Position::new(screen.x + 1 + cursor, screen.bottom() - 1));
                let shown = notation.line(dialog.line()).columns(first..usize::MAX);
                lines.push(shown.clipped(width, notation.ellipsis()));
            }
            (Some(dialog), None) => lines.extend(notation.wrapped(&dialog.line(), width, 0)),
            // A phone has no keys to hint at.
            (None, _) if lines.is_empty() && kind == WindowKind::Ordinary => {
                lines.push(self.hint_line(width, notation))
            }
            (None, _) => {}
        }
        let height = (lines.len() as u16).min(screen.height);
        let area = Rect { y: screen.bottom() - height, height, ..screen };
        canvas.clear(area);
        canvas.put_all(area.inner(Margin::new(1, 0)), &lines);
    }

    fn notice_lines(&self, width: usize, Viewport { notation, kind, .. }: Viewport) -> Vec<Line> {
        let Some(notice) = &self.notice else { return Vec::new() };
        let (most, notice) = match kind {
            WindowKind::Ordinary => (MAX_NOTICE_ROWS, notice.clone()),
            WindowKind::Small => {
                (MAX_NOTICE_ROWS.max(LEAST_NOTICE_CELLS.div_ceil(width)), notice.clone().omitting(Mark::Aside))
            }
        };
        let mut lines = notation.wrapped(&notice, width, 0);
        if lines.len() > most {
            let rest = Line::join(lines.split_off(most - 1), " ");
            lines.push(rest.clipped(width, notation.ellipsis()));
        }
        lines
    }

    /// Returns a line with as many of the optional hints as fit, followed by the hints that are always shown.
    fn hint_line(&self, width: usize, notation: Notation) -> Line {
        let FooterHints { optional, always_shown } = &self.hints;
        let count =
            self.count.map_or_else(Line::default, |count| say!("{}  ", Line::new(TextKind::Title, count.to_string())));
        let line = |shown: usize| {
            notation.line(say!("{}{}", &count, KeyHint::line(optional[..shown].iter().chain(always_shown))))
        };
        (0..=optional.len()).rev().map(line).find(|line| line.width() <= width).unwrap_or_else(|| line(0))
    }
}
