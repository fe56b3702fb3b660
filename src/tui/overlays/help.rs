//! Shows the help overlay, which lists every key and command, and explains the symbols on the screen.

use super::overlay::{Overlay, OverlayInput, OverlayReply, hints_with_close, up_and_down_hint};
use crate::machine::Direction::Forward;
use crate::stepper::Stepper;
use crate::tui::command::command_help;
use crate::tui::draw::{Canvas, PanePart, VisibleLines, inner_size, inset};
use crate::tui::event::Key;
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, EDITOR_KEYS, KEYS, OverlayKind, PAGE_ROWS};
use crate::tui::panes::Scene;
use crate::view::{Line, Mark, Notation, PaneKey, TextKind, say};

const KEY_COLUMN: usize = 24;

#[derive(Default)]
pub struct HelpOverlay {
    top: usize,
}

impl HelpOverlay {
    fn visible_lines(&self, scene: &Scene) -> VisibleLines {
        let (width, height) = inner_size(scene.body);
        VisibleLines::scrolled_to(inset(help_lines(width - 1, scene.notation)), self.top, height)
    }
}

impl Overlay for HelpOverlay {
    fn handle(&mut self, input: OverlayInput, _: &mut Stepper) -> OverlayReply {
        self.top = match input.action {
            Some(Action::Show(OverlayKind::Help)) => return OverlayReply::Close(None),
            Some(Action::Select(direction)) => direction.moved(self.top, input.times),
            Some(Action::Step(direction)) => direction.moved(self.top, PAGE_ROWS),
            _ => return input.default_reply(|| OverlayReply::CloseAndPassOn),
        };
        OverlayReply::Handled(None)
    }

    fn click(&mut self, _: PaneKey, part: PanePart, _: &mut Stepper) -> OverlayReply {
        if let PanePart::OutOfView(line) = part {
            self.top = line;
        }
        OverlayReply::Handled(None)
    }

    fn settle(&mut self, scene: &Scene) {
        self.top = self.visible_lines(scene).hidden_above;
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        canvas.draw_pane(PaneKey("help"), scene.body, &say!("Help"), &self.visible_lines(scene));
    }

    fn kind(&self) -> Option<OverlayKind> {
        None
    }

    fn hints(&self) -> FooterHints {
        hints_with_close(vec![
            up_and_down_hint("scroll"),
            KEYS.hint_preferring(Key::Char(' '), Action::Step(Forward), "page"),
        ])
    }

    fn survives_program_change(&self) -> bool {
        true
    }
}

fn help_lines(width: usize, notation: Notation) -> Vec<Line> {
    let row = |keys: String, help: &'static str| {
        let keys = notation.line(Line::new(TextKind::Rule, keys)).padded(KEY_COLUMN - 1);
        say!("{} {}", keys, help).wrapped(width, KEY_COLUMN)
    };
    let heading = |title: &'static str| [Line::default(), Line::new(TextKind::Title, title)];
    let mut lines: Vec<_> =
        KEYS.help_rows(Key::to_string).into_iter().flat_map(|(keys, help)| row(keys, help)).collect();
    lines.extend(heading("Commands"));
    lines.extend(command_help().iter().flat_map(|(usage, help)| row(format!(":{usage}"), help)));
    lines.extend(heading("In the editor"));
    lines.extend(EDITOR_KEYS.help_rows(Key::to_string).into_iter().flat_map(|(keys, help)| row(keys, help)));
    lines.extend(heading("On the screen"));
    lines.extend(screen_signs().iter().flat_map(|(sign, help)| {
        say!("{}{}", notation.line(sign).padded(KEY_COLUMN), *help).wrapped(width, KEY_COLUMN)
    }));
    lines
}

/// Returns a sample of each mark on the screen, with its meaning.
pub fn screen_signs() -> [(Line, &'static str); 5] {
    [
        (Line::from("x").marked(Mark::Redex), "The redex: what the next step works on"),
        (Line::from("2").marked(Mark::Value), "A value, as against the constant that it came from"),
        (Line::from("+ x").marked(Mark::Changed), "What the last step made or changed"),
        (Line::pointer(), "The row that the next step uses"),
        (say!("┃ ● ✗"), "On the timeline of depth: here, a breakpoint, an error"),
    ]
}
