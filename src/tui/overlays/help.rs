//! Every key and command, and what the signs on the screen mean.

use super::overlay::{Input, Overlay, Reply, closing, up_and_down};
use crate::machine::Direction::Forward;
use crate::stepper::Stepper;
use crate::tui::command::commands;
use crate::tui::draw::{Canvas, PanePart, Window, inset, room};
use crate::tui::event::Key;
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, EDITOR_KEYS, KEYS, Overlaid, PAGE};
use crate::tui::panes::Scene;
use crate::view::{Line, Mark, Notation, PaneKey, TextKind, say};

const KEY_COLUMN: usize = 24;

#[derive(Default)]
pub struct Help {
    top: usize,
}

impl Help {
    fn window(&self, scene: &Scene) -> Window {
        let (width, height) = room(scene.body);
        Window::from_line(inset(lines(width - 1, scene.notation)), self.top, height)
    }
}

impl Overlay for Help {
    fn handle(&mut self, input: Input, _: &mut Stepper) -> Reply {
        self.top = match input.action {
            Some(Action::Show(Overlaid::Help)) => return Reply::Close(None),
            Some(Action::Select(direction)) => direction.moved(self.top, input.times),
            Some(Action::Step(direction)) => direction.moved(self.top, PAGE),
            _ => return input.by_default(|| Reply::CloseAndPass),
        };
        Reply::Taken(None)
    }

    fn click(&mut self, _: PaneKey, part: PanePart, _: &mut Stepper) -> Reply {
        if let PanePart::OutOfView(line) = part {
            self.top = line;
        }
        Reply::Taken(None)
    }

    fn settle(&mut self, scene: &Scene) {
        self.top = self.window(scene).above;
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        canvas.boxed(PaneKey("help"), scene.body, &say!("Help"), &self.window(scene));
    }

    fn hints(&self) -> Hints {
        closing(vec![up_and_down("scroll"), KEYS.hint_preferring(Key::Char(' '), Action::Step(Forward), "page")])
    }

    fn outlives_its_run(&self) -> bool {
        true
    }
}

fn lines(width: usize, notation: Notation) -> Vec<Line> {
    let row = |keys: String, help: &'static str| {
        let keys = notation.line(Line::new(TextKind::Rule, keys)).padded(KEY_COLUMN - 1);
        say!("{} {}", keys, help).wrapped(width, KEY_COLUMN)
    };
    let heading = |title: &'static str| [Line::default(), Line::new(TextKind::Title, title)];
    let signs = [
        (Line::from("x").marked(Mark::Redex), "The redex: what the next step works on"),
        (Line::from("2").marked(Mark::Value), "A value, as against the constant that it came from"),
        (Line::from("+ x").marked(Mark::Changed), "What the last step made or changed"),
        (Line::new(TextKind::Margin, "▸"), "The row that the next step uses"),
        (say!("┃ ● ✗"), "On the timeline of depth: here, a breakpoint, an error"),
    ];
    let mut lines: Vec<_> = KEYS.rows(Key::to_string).into_iter().flat_map(|(keys, help)| row(keys, help)).collect();
    lines.extend(heading("Commands"));
    lines.extend(commands().iter().flat_map(|(usage, help)| row(format!(":{usage}"), help)));
    lines.extend(heading("In the editor"));
    lines.extend(EDITOR_KEYS.rows(Key::to_string).into_iter().flat_map(|(keys, help)| row(keys, help)));
    lines.extend(heading("On the screen"));
    lines.extend(signs.iter().flat_map(|(sign, help)| {
        say!("{}{}", notation.line(sign).padded(KEY_COLUMN), *help).wrapped(width, KEY_COLUMN)
    }));
    lines
}
