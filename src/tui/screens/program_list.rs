//! Implements a list with a preview, for a topic's examples, the results of a search, or the languages to write in.

use ratatui::layout::Rect;

use super::list_areas::ListAreas;
use super::preview::{Openable, Scrolled};
use super::selection;
use crate::examples::{Example, ExampleLanguage};
use crate::tui::draw::{Canvas, INSET_MARGINS, PanePart, Target, VisibleLines, inner_size};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::keys::{GALLERY_KEYS, GalleryAction};
use crate::tui::request::Request;
use crate::view::{Line, Mark, Notation, PaneKey, TextKind, say};

pub const LIST: PaneKey = PaneKey("list");
/// The blank columns between a title and its language.
const GAP: usize = 2;
/// If a column of languages would leave the titles less than this, each language is put at the right edge instead.
const MIN_TITLE_COLUMN: usize = 30;

pub struct ProgramList {
    rows: Vec<ListRow>,
    selected: usize,
    scrolled: Scrolled,
}

struct ListRow {
    opens: Openable,
    title: String,
    /// The name of an example's language. It is empty if the title is itself a language.
    language: String,
}

impl ProgramList {
    pub fn of_examples(examples: Vec<Example>) -> Self {
        let row = |example: Example| ListRow {
            title: example.title.to_owned(),
            language: example.language.distinct_title(),
            opens: Openable::Example(example),
        };
        Self { rows: examples.into_iter().map(row).collect(), selected: 0, scrolled: None }
    }

    pub fn of_languages() -> Self {
        let row = |language: ExampleLanguage| ListRow {
            title: language.distinct_title(),
            language: String::new(),
            opens: Openable::BlankProgram(language),
        };
        Self { rows: ExampleLanguage::all().into_iter().map(row).collect(), selected: 0, scrolled: None }
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn selected(&self) -> Option<&Openable> {
        self.rows.get(self.selected).map(|row| &row.opens)
    }

    pub fn press(&mut self, key: Key) -> Option<Request> {
        match GALLERY_KEYS.action(key) {
            Some(GalleryAction::Open) => return Some(self.selected()?.open()),
            Some(GalleryAction::New) => return Some(Openable::BlankProgram(self.selected()?.language()).open()),
            _ => self.select(selection::after_key(key, self.selected, self.count())?),
        }
        None
    }

    /// Handles the mouse. A first click selects a row, and a click on the selected row opens it.
    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>) -> Option<Request> {
        match (mouse.action, target) {
            (MouseAction::Scroll(direction), _) => {
                self.select(selection::after_scroll(direction, self.selected, self.count()))
            }
            (MouseAction::Click, Some(Target::Pane(pane, part))) => match (pane, part) {
                (LIST, PanePart::Row(row)) if row == self.selected => return Some(self.selected()?.open()),
                (LIST, PanePart::Row(row) | PanePart::OutOfView(row)) => self.select(row),
                (_, PanePart::OutOfView(place)) => self.scrolled = Some((pane, place)),
                (_, PanePart::Row(_) | PanePart::Background) => {}
            },
            (MouseAction::Click | MouseAction::Drag, _) => {}
        }
        None
    }

    pub fn draw(&self, canvas: &mut Canvas, areas: ListAreas, title: &Line) {
        areas.draw_borders(canvas);
        canvas.fill_pane(LIST, areas.list, title, &self.visible_rows(areas.list, canvas.notation));
        if let Some(selected) = self.selected() {
            selected.draw_preview(canvas, areas.preview, areas.about, self.scrolled);
        }
    }

    /// Lays out the titles with their languages in a column. A title is shortened sooner than its language.
    fn visible_rows(&self, area: Rect, notation: Notation) -> VisibleLines {
        let (width, height) = inner_size(area);
        let room = width.saturating_sub(INSET_MARGINS);
        let width_of = |text: &str| notation.width(&text.to_owned().into());
        let widest_title = self.rows.iter().map(|row| width_of(&row.title)).max().unwrap_or(0);
        let widest_language = self.rows.iter().map(|row| width_of(&row.language)).max().unwrap_or(0);
        let title_column = match room.saturating_sub(GAP + widest_language) {
            spare if spare >= widest_title.min(MIN_TITLE_COLUMN) => widest_title.min(spare),
            _ => room,
        };
        VisibleLines::page_of_rows(self.count(), self.selected, height, 0, |index| {
            let ListRow { title, language, .. } = &self.rows[index];
            let language = if language.is_empty() { String::new() } else { format!("{:GAP$}{language}", "") };
            let title_width = title_column.min(room.saturating_sub(width_of(&language)));
            let title = notation.clipped(title.clone(), title_width).padded(title_width);
            let language = notation.line(language);
            vec![match index == self.selected {
                true => say!(">{}{}", title, language).marked(Mark::Selected),
                false => say!(" {}{}", title, language.styled(TextKind::Faint)),
            }]
        })
    }

    fn select(&mut self, row: usize) {
        self.selected = row;
        self.scrolled = None;
    }
}
