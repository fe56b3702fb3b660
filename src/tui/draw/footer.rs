//! The bottom of every screen: a question, a message, or the keys that are of use just now.

use ratatui::layout::{Margin, Position, Rect};

use super::canvas::Canvas;
use crate::lesson::Stage;
use crate::machine::Direction;
use crate::tui::app::{App, Screen};
use crate::tui::dialog::{Dialog, Purpose, file_name};
use crate::tui::overlay::Overlay;
use crate::view::{Ink, Line, PaneKey, say};

type Hints = &'static [(&'static str, &'static str)];

const MAX_MESSAGE_ROWS: usize = 3;

pub fn draw(app: &App, canvas: &mut Canvas, screen: Rect) {
    let (notation, width) = (canvas.notation, usize::from(screen.width - 2));
    let progress =
        app.session.as_ref().and_then(|session| session.progress()).map(|line| say!("{}  Esc interrupts", line));
    let trouble = app.document.as_ref().and_then(|document| document.trouble.clone()).map(|line| line.inked(Ink::Bad));
    let notice = match &app.dialog {
        Some(Dialog::Prompt(Purpose::Command, _)) => Some(
            say!("120 · break RULE · break 7 · watch x · clear · input · strategy · export FILE").inked(Ink::Faint),
        ),
        Some(_) => app.message.clone(),
        None => progress.or_else(|| app.message.clone()).or(trouble),
    };
    let mut lines = notice.map(|notice| notation.wrapped(&notice, width, 0)).unwrap_or_default();
    if let Some(cut) = lines.get_mut(MAX_MESSAGE_ROWS - 1..).filter(|rest| rest.len() > 1) {
        cut[0] = Line::join(cut.to_vec(), " ").clipped(width, notation.ellipsis());
    }
    lines.truncate(MAX_MESSAGE_ROWS);
    match &app.dialog {
        Some(dialog @ Dialog::Prompt(..)) => {
            let typed = notation.line(&question(dialog));
            let typed = typed.columns((typed.width() + 1).saturating_sub(width)..usize::MAX);
            canvas.cursor = Some(Position::new(screen.x + 1 + typed.width() as u16, screen.bottom() - 1));
            lines.push(typed);
        }
        Some(dialog) => lines.extend(notation.wrapped(&question(dialog), width, 0)),
        None if lines.is_empty() => lines.push(hint_line(app, width, canvas)),
        None => {}
    }
    let height = (lines.len() as u16).min(screen.height);
    let area = Rect { y: screen.bottom() - height, height, ..screen };
    canvas.clear(area);
    canvas.put_all(area.inner(Margin::new(1, 0)), &lines);
}

pub fn question(dialog: &Dialog) -> Line {
    match dialog {
        Dialog::Prompt(purpose, text) => {
            let prompt = match purpose {
                Purpose::Command => ":",
                Purpose::Search(Direction::Forward) => "Search forward for a rule or redex text: ",
                Purpose::Search(Direction::Back) => "Search back for a rule or redex text: ",
                Purpose::SaveAs(_) => "Save as: ",
            };
            say!("{}{}", Line::new(Ink::Title, prompt), Line::new(Ink::Name, text.clone()))
        }
        Dialog::Unsaved(_) => {
            say!(
                "{}  {}",
                Line::new(Ink::Bad, "The text is unsaved."),
                keys(&[("s", "save"), ("d", "discard"), ("Esc", "cancel")])
            )
        }
        Dialog::Overwrite(path, _) => {
            let ask = Line::new(Ink::Bad, "holds other text. Overwrite it?");
            say!("{} {}  {}", file_name(path), ask, keys(&[("y", "yes"), ("n", "no")]))
        }
    }
}

fn keys(hints: &[(&'static str, &'static str)]) -> Line {
    Line::join(hints.iter().map(|&(key, does)| say!("{} {}", Line::new(Ink::Rule, key), does)), "  ")
}

/// As many of the hints as fit, and always those that lead out.
fn hint_line(app: &App, width: usize, canvas: &Canvas) -> Line {
    let (useful, always) = hints(app);
    let count = app.count.map(|count| say!("{}  ", Line::new(Ink::Title, count.to_string()))).unwrap_or_default();
    let line = |shown: usize| canvas.notation.line(&say!("{}{}", &count, keys(&[&useful[..shown], always].concat())));
    (0..=useful.len()).rev().map(line).find(|line| line.width() <= width).unwrap_or_else(|| line(0))
}

#[rustfmt::skip]
fn hints(app: &App) -> (Hints, Hints) {
    const CLOSE: Hints = &[("Esc", "close")];
    const HELP: Hints = &[("?", "help"), ("q", "quit")];
    let session = match (app.screen, &app.session) {
        (Screen::Editor, _) => return (&[("Ctrl+R", "run"), ("Ctrl+S", "save"), ("Ctrl+Z", "undo"), ("Ctrl+Y", "redo"), ("Ctrl+A", "all")], &[("Esc", "back")]),
        (Screen::Stepper, Some(session)) => session,
        (_, Some(_)) => return (&[("↑↓", "choose"), ("←→", "language"), ("Enter", "open"), ("n", "new")], &[("Esc", "back"), ("q", "quit")]),
        (_, None) => return (&[("↑↓", "choose"), ("←→", "language"), ("Enter", "open"), ("n", "new")], &[("q", "quit")]),
    };
    match &app.overlay {
        _ if session.playback.due.is_some() => (&[("p", "pause"), ("+", "faster"), ("-", "slower")], HELP),
        Some(Overlay::Help(_)) => (&[("↑↓", "scroll"), ("Space", "page")], CLOSE),
        Some(Overlay::Rules(_)) => (&[("↑↓", "scroll"), ("Ctrl+D Ctrl+U", "page"), ("←→", "step"), (":export", "FILE")], CLOSE),
        Some(Overlay::Trace) => (&[("↑↓", "move"), ("Ctrl+D Ctrl+U", "page"), ("g G", "ends"), ("/", "search"), (":export", "FILE")], CLOSE),
        Some(Overlay::Tree(_)) => (&[("←→", "step"), ("↑↓", "select"), ("Enter", "fold or unfold"), (":export", "FILE")], CLOSE),
        Some(Overlay::Details(_)) => (&[("↑↓", "select"), ("Enter", "open"), ("w", "why")], CLOSE),
        Some(Overlay::Quiz(state)) => match state.0.stage {
            Stage::Asking => (&[("1-4", "answer"), ("↑↓ Enter", "choose"), ("→", "reveal")], &[("Esc", "finish")]),
            Stage::Answered(_) => (&[("Enter →", "next question")], &[("Esc", "finish")]),
            Stage::Over => (&[], CLOSE),
        },
        None => match session.focus {
            Some(PaneKey::SOURCE) => (&[("↑↓", "line"), ("b", "breakpoint"), ("c", "continue"), ("z", "zoom"), ("Tab", "next"), ("Esc", "done")], HELP),
            Some(_) => (&[("↑↓", "select"), ("Enter", "open"), ("w", "why"), ("z", "zoom"), ("Tab", "next"), ("Esc", "done")], HELP),
            None if session.is_at_end() => (&[("←", "back"), ("g", "start"), ("w", "why"), ("z", "zoom"), ("e", "edit"), ("m", "gallery"), ("t", "trace"), (":", "export…")], HELP),
            None => (&[("→", "step"), ("←", "back"), ("Tab", "pane"), ("e", "edit"), ("Q", "quiz"), ("m", "gallery"), (":", "export…"), ("n", "over"), ("w", "why"), ("t", "trace"), ("r", "rules"), ("p", "play"), ("G", "end")], HELP),
        },
    }
}
