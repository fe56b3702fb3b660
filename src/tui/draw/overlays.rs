//! Help, the rule sheet, the trace as a list, and opened closures and frames.

use ratatui::layout::Rect;

use super::canvas::{Canvas, Window, inset, room, split_off};
use super::{Regions, panes, tree};
use crate::export::Sheet;
use crate::machine::Instant;
use crate::tui::command::commands;
use crate::tui::editor::EDITOR_KEYS;
use crate::tui::keys::KEYMAP;
use crate::tui::overlay::Overlay;
use crate::tui::session::Session;
use crate::view::{Budget, Detail, Ink, Line, Mark, Notation, Part, say};

const KEY_COLUMN: usize = 24;

pub fn draw(
    overlay: &mut Overlay,
    session: &mut Session,
    now: &Instant,
    canvas: &mut Canvas,
    area: Rect,
    regions: &mut Regions,
) {
    let ((width, height), notation) = (room(area), canvas.notation);
    match overlay {
        Overlay::Help(top) => {
            let window = Window::from_line(inset(help(width - 1, notation)), *top, height);
            *top = window.above;
            canvas.boxed(area, &say!("Help"), &window);
        }
        Overlay::Rules(top) => {
            let current = now.next_rule.map(|(_, rule)| rule).or(now.last_rule);
            let sheet = Sheet::new(session.program.language, current, width - 2, notation);
            let window =
                Window::from_line(inset(sheet.lines), top.unwrap_or(sheet.current_line.saturating_sub(1)), height);
            (regions.top, *top) = (window.above, top.map(|_| window.above));
            canvas.boxed(area, &say!("The rules of {}", session.program.language.name), &window);
        }
        Overlay::Trace => {
            canvas.boxed(area, &say!("Trace: each state, and the rule that it takes"), &trace(session, area, notation))
        }
        Overlay::Tree(shown) => tree::draw(shown, session, now, canvas, area),
        Overlay::Details(opened) => {
            opened.last_mut().into_iter().for_each(|(shown, selected)| detail(shown, selected, canvas, area))
        }
        Overlay::Quiz(_) => {}
    }
}

fn help(width: usize, notation: Notation) -> Vec<Line> {
    let row = |keys: String, help: &'static str| {
        let keys = notation.line(&Line::new(Ink::Rule, keys)).padded(KEY_COLUMN - 1);
        say!("{} {}", keys, help).wrapped(width, KEY_COLUMN)
    };
    let heading = |title: &'static str| [Line::default(), Line::new(Ink::Title, title)];
    let signs = [
        (Line::from("x").marked(Mark::Redex), "The redex: what the next step works on"),
        (Line::from("2").marked(Mark::Value), "A value, as against the constant that it came from"),
        (Line::from("+ x").marked(Mark::Changed), "What the last step made or changed"),
        (Line::new(Ink::Margin, "▸"), "The row that the next step uses"),
        (say!("┃ ● ✗"), "On the timeline of depth: here, a breakpoint, an error"),
    ];
    let mut lines: Vec<_> = KEYMAP.iter().flat_map(|entry| row(entry.keys(ToString::to_string), entry.help)).collect();
    lines.extend(heading("Commands"));
    lines.extend(commands().iter().flat_map(|(usage, help)| row(format!(":{usage}"), help)));
    lines.extend(heading("In the editor"));
    lines.extend(EDITOR_KEYS.iter().flat_map(|(keys, help)| row((*keys).to_owned(), help)));
    lines.extend(heading("On the screen"));
    lines.extend(signs.iter().flat_map(|(sign, help)| {
        say!("{}{}", notation.line(sign).padded(KEY_COLUMN), *help).wrapped(width, KEY_COLUMN)
    }));
    lines
}

fn trace(session: &mut Session, area: Rect, notation: Notation) -> Window {
    let (width, height) = room(area);
    session.run.reach(session.step + height as u64);
    let digits = session.run.known().to_string().len();
    let name_width = session.run.rules().iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    Window::of_rows(session.run.known() as usize + 1, session.step as usize, height, |step| {
        let state = session.run.at(step as u64);
        let rule =
            state.next_rule.map_or_else(|| state.end().map_or("", |verdict| verdict.title), |(_, rule)| rule.name);
        let is_here = state.step == session.step;
        let head = say!(
            "{}{} {}",
            if is_here { "▸" } else { " " },
            format!("{step:digits$}"),
            Line::new(Ink::Rule, rule).padded(name_width)
        );
        let head = notation.line(&say!("{} ", head.marked_if(is_here, Mark::Selected)));
        let room = width.saturating_sub(head.width());
        let code = notation.line(&state.print(Part::Code, Budget(room)).flat().unmarked(Mark::Changed));
        vec![say!("{}{}", head, code.showing(Mark::Redex, room, notation.ellipsis()))]
    })
}

fn detail(detail: &Detail, selected: &mut usize, canvas: &mut Canvas, area: Rect) {
    let ((width, height), notation) = (room(area), canvas.notation);
    let code_rows = detail.code.layout(width - 1, notation).len();
    let (upper, lower) =
        split_off(area, (height - 1).saturating_sub(code_rows).max(detail.rows.count.clamp(1, height / 2)));
    *selected = (*selected).min(detail.rows.count.saturating_sub(1));
    canvas.border(upper);
    canvas.boxed(lower, &detail.rows_title, &panes::rows(&detail.rows, lower, Some(*selected), true, notation));
    canvas.fill(upper, &detail.title, &panes::term(&detail.code, upper, None, notation));
}
