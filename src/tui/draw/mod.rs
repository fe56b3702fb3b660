//! The state of the interface to a screen. Lines are laid out first, and only the visible ones are drawn.

mod canvas;
mod editor;
mod footer;
mod gallery;
mod listing;
mod overlays;
mod panes;
mod quiz;
mod stepper;
mod tree;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub use self::canvas::Canvas;
use super::app::{App, Screen};
use crate::view::{PaneKey, say};

const MIN_COLUMNS: u16 = 50;
const MIN_ROWS: u16 = 16;

/// Where things are on the screen.
#[derive(Default)]
pub struct Regions {
    pub screen: Rect,
    pub panes: Vec<PaneRegion>,
    pub timeline: Rect,
    pub is_dragging: bool,
    /// The editor's text.
    pub text: Rect,
    /// The first line of the rule sheet that is in view.
    pub top: usize,
}

pub struct PaneRegion {
    pub key: PaneKey,
    /// With its border.
    pub area: Rect,
    /// What selecting each line of it would select.
    pub rows: Vec<usize>,
}

pub fn draw<'a>(app: &mut App, buffer: &'a mut Buffer) -> Canvas<'a> {
    let area = buffer.area;
    let mut canvas = Canvas::new(buffer, app.notation);
    app.regions = Regions { screen: area, is_dragging: app.regions.is_dragging, ..Regions::default() };
    if area.width < MIN_COLUMNS || area.height < MIN_ROWS {
        let size = |columns: u16, rows: u16| format!("{columns}x{rows}");
        let notice = say!(
            "The window is too small: {}. mapsto needs {}.",
            size(area.width, area.height),
            size(MIN_COLUMNS, MIN_ROWS)
        );
        let lines = [Some(notice), app.dialog.as_ref().map(footer::question)];
        let lines: Vec<_> =
            lines.iter().flatten().flat_map(|line| app.notation.wrapped(line, area.width.into(), 0)).collect();
        canvas.put_all(area, &lines);
        return canvas;
    }
    match app.screen {
        Screen::Gallery => gallery::draw(app, &mut canvas, area),
        Screen::Stepper => stepper::draw(app, &mut canvas, area),
        Screen::Editor => editor::draw(app, &mut canvas, area),
    }
    footer::draw(app, &mut canvas, area);
    canvas
}
