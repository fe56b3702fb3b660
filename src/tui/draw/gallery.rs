//! The gallery's screen.

use ratatui::layout::{Constraint, Layout, Margin, Rect, Spacing};

use super::canvas::{Canvas, Window, inset, room, split_off};
use super::listing::Listing;
use super::panes;
use crate::lang::{LANGUAGES, Settings};
use crate::tui::app::App;
use crate::tui::session::Marks;
use crate::view::{Ink, Line, Mark, Row, Rows, say};

const LIST_WIDTH: u16 = 33;
const ABOUT_ROWS: usize = 3;

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (gallery, notation, one) = (&app.gallery, canvas.notation, Constraint::Length(1));
    let [header, tabs, body, _] = Layout::vertical([one, one, Constraint::Fill(1), one]).areas(area);
    let title = say!("{}  step through a language by the rules of its text", Line::new(Ink::Title, "mapsto ↦"));
    canvas.write(header.inner(Margin::new(1, 0)), &title);
    let tab = |language: &crate::lang::Language| match language.id == gallery.language().id {
        true => say!("[{}]", language.name).marked(Mark::Selected),
        false => say!(" {} ", language.name),
    };
    canvas.write(tabs.inner(Margin::new(1, 0)), &Line::join(LANGUAGES.iter().copied().map(tab), " "));

    let (upper, about) = split_off(body, ABOUT_ROWS);
    let widths = [Constraint::Length(LIST_WIDTH.min(area.width / 2)), Constraint::Fill(1)];
    let [list, preview] = Layout::horizontal(widths).spacing(Spacing::Overlap(1)).areas(upper);
    [list, preview, about].into_iter().for_each(|area| canvas.border(area));

    let titles = gallery.examples().map(|example| example.title).chain(["Start a blank program"]);
    let rows = Rows::of(titles.map(|title| Row::new(say!("{}{}", Line::new(Ink::Margin, " "), title))).collect());
    canvas.fill(list, &say!("Programs"), &panes::rows(&rows, list, Some(gallery.selected), false, notation));

    let paragraph = |lines: Vec<Line>, area: Rect, hang| {
        let lines = lines.iter().flat_map(|line| notation.wrapped(line, room(area).0 - 2, hang));
        Window::from_line(inset(lines.collect()), 0, room(area).1)
    };
    let Some(example) = gallery.example() else {
        canvas.fill(
            preview,
            &say!("Grammar"),
            &paragraph(gallery.language().grammar.lines().map(Line::schema).collect(), preview, 6),
        );
        return canvas.fill(about, &say!("Defined by"), &paragraph(vec![gallery.language().credit.into()], about, 0));
    };
    let source = &example.program(Settings::default()).source;
    let listing = Listing { source, tokens: &example.language.lexicon.tokens(source), marks: Vec::new() };
    canvas.fill(preview, &example.path().into(), &panes::source(&listing, preview, None, &Marks::default(), notation));
    canvas.fill(about, &say!("What to watch for"), &paragraph(vec![example.watch_for.into()], about, 0));
}
