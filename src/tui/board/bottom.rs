//! What goes under the panes: the next rule or the verdict, unless the quiz has put a question there.

use ratatui::layout::Rect;

use crate::machine::{Instant, Outcome, Verdict};
use crate::tui::draw::{inset, room};
use crate::tui::keys::{Action, KEYS};
use crate::view::{Ink, Line, Notation, say};

pub struct Bottom {
    pub title: Line,
    pub lines: Vec<Line>,
    /// The height that it takes.
    pub rows: usize,
}

impl Bottom {
    pub fn rule_or_verdict(now: &Instant, body: Rect, notation: Notation) -> Self {
        let (width, height) = room(body);
        let (title, text, may_grow) = match now.end() {
            Some(verdict) => {
                let ink = if verdict.outcome == Outcome::Value { Ink::Good } else { Ink::Bad };
                (Line::new(ink, verdict.title), verdict_lines(verdict, now), true)
            }
            None => (rule_title(now), rule_lines(now), false),
        };
        let lines = inset(text.iter().flat_map(|line| notation.wrapped(line, width - 2, 2)).collect());
        let least = if height < 16 { 3 } else { 4 };
        // The verdict is what the student came for, so it alone may push the panes up.
        let most = if may_grow { height.saturating_sub(10).max(height * 2 / 5) } else { least };
        Self { title, rows: lines.len().min(most).max(least), lines }
    }
}

fn rule_title(now: &Instant) -> Line {
    let Some((_, rule)) = now.next_rule else { return say!("Next") };
    say!("Next: {}{}", Line::new(Ink::Rule, rule.name), if rule.is_extension { " (extension)" } else { "" })
}

fn rule_lines(now: &Instant) -> Vec<Line> {
    let warning = now.recurrence().map(|recurrence| recurrence.sentence().inked(Ink::Bad));
    now.statement().into_iter().chain([now.sentence()]).chain(warning).collect()
}

fn verdict_lines(verdict: Verdict, now: &Instant) -> Vec<Line> {
    let key = KEYS.key(Action::Open);
    let offer = match now.recurrence() {
        Some(recurrence) => Some(say!("Press {} to see step {}, which repeats.", key, recurrence.again)),
        None => now.could_go_on().then(|| say!("Press {} to go on for as long again.", key)),
    };
    [verdict.reason].into_iter().chain(offer.map(|offer| offer.inked(Ink::Good))).chain(verdict.notes).collect()
}
