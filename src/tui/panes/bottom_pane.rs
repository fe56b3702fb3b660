//! Builds the bottom pane, which shows the next rule or the verdict. The quiz puts its question there instead.

use super::commentary::Commentary;
use super::scene::Scene;
use crate::machine::{Check, Outcome, Rule, Snapshot, Stride, Verdict};
use crate::stepper::LimitOffer;
use crate::tui::draw::{HANGING_INDENT, INSET_MARGINS, PanePart, Region, VisibleLines, inner_size, inset};
use crate::tui::keys::{Action, KEYS};
use crate::view::{Line, Mark, TextKind, say};

/// A long verdict leaves this many rows to the other panes, if the window is tall enough.
const ROWS_LEFT_TO_PANES: usize = 10;

pub struct BottomPane {
    pub title: Line,
    pub lines: Vec<Line>,
    /// The pane's height inside its border.
    pub rows: usize,
    /// For each line that shows one of the quiz's choices, the index of the line and the index of the choice.
    pub choices: Vec<(usize, usize)>,
}

impl BottomPane {
    pub fn rule_or_verdict(scene: &Scene) -> Self {
        let context = scene.layout_context();
        let Scene { now, notation, stepper, .. } = scene;
        let (width, height) = inner_size(context.area);
        let usual = context.commentary_rows();
        let (title, lines) = match (now.final_verdict(), stepper.stride_from(now.step)) {
            (Some(verdict), _) => {
                let kind = if verdict.outcome == Outcome::Value { TextKind::Good } else { TextKind::Bad };
                let title = Line::new(kind, verdict.title);
                let text = verdict_lines(verdict, scene);
                let lines = text.iter().flat_map(|line| notation.wrapped(line, width - INSET_MARGINS, HANGING_INDENT));
                (title, lines.collect())
            }
            (None, Some(stride)) => {
                let commentary = Commentary::new(now, &stride, scene.presentation, stepper.grain);
                let lines = commentary.wrapped(width - INSET_MARGINS, *notation);
                let lines = if lines.len() > usual {
                    commentary.without_elaboration().wrapped(width - INSET_MARGINS, *notation)
                } else {
                    lines
                };
                (rule_title(now, &stride), lines)
            }
            (None, None) => (say!("Next"), Vec::new()),
        };
        // The other panes normally hold still, but they shrink rather than let a sentence or a verdict be cut.
        let max_rows = height.saturating_sub(ROWS_LEFT_TO_PANES).max(height / 2);
        Self { title, rows: lines.len().min(max_rows).max(usual), lines: inset(lines), choices: Vec::new() }
    }

    pub fn visible_lines(&self, first_line: usize, height: usize) -> VisibleLines {
        let visible = VisibleLines::scrolled_to(self.lines.clone(), first_line, height);
        let region = |&(line, choice): &(usize, usize)| {
            Some(Region::whole_line(line.checked_sub(visible.hidden_above)?, PanePart::Row(choice)))
        };
        VisibleLines { regions: self.choices.iter().filter_map(region).collect(), ..visible }
    }

    /// Returns the pane's text for a screen reader, which adds the step's number and omits the rule's schema.
    pub fn screen_reader_text(scene: &Scene) -> Line {
        let Scene { now, stepper, .. } = scene;
        let words = match (now.final_verdict(), stepper.stride_from(now.step)) {
            (Some(verdict), _) => say!("{}: {}", verdict.title, verdict.reason),
            (None, Some(stride)) => {
                let Commentary { sentence, .. } = Commentary::new(now, &stride, scene.presentation, stepper.grain);
                say!("{}. {}", rule_title(now, &stride), sentence)
            }
            (None, None) => Line::default(),
        };
        say!("Step {}. {}", now.step, words)
    }
}

fn rule_title(now: &Snapshot, stride: &Stride) -> Line {
    let Some((_, rule)) = now.next_rule else { return say!("Next") };
    let more = match stride.steps {
        Some(1) => Line::default(),
        Some(2) => say!(", and 1 more step"),
        Some(steps) => say!(", and {} more steps", steps - 1),
        None => say!(", and many more steps"),
    };
    say!("{}{}", title_of(rule), more.marked(Mark::Aside))
}

fn title_of(rule: &Rule) -> Line {
    say!("Next: {}{}", Line::new(TextKind::Rule, rule.name), if rule.is_extension { " (extension)" } else { "" })
}

pub fn widest_rule_title(scene: &Scene) -> usize {
    scene.stepper.run.rules().iter().map(|rule| title_of(rule).width()).max().unwrap_or(0)
}

fn verdict_lines(verdict: Verdict, scene: &Scene) -> Vec<Line> {
    let key = KEYS.key_name(Action::Open);
    let offer = LimitOffer::for_last_state(&scene.now).map(|offer| match offer {
        LimitOffer::SeeTheRepeat { step } => say!("Press {} to see step {}, which repeats.", key, step),
        LimitOffer::GoOn => say!("Press {} to go on for as long again.", key),
    });
    // A stuck run's verdict already mentions the failed check.
    let failed_check = match scene.stepper.run.check() {
        Check::Failed(word, error) if verdict.outcome != Outcome::Stuck && error.span() != verdict.span() => {
            let source = &scene.stepper.program.source;
            let place = error.span().map(|span| format!(", at {}", source.position(span.start())));
            let why = Line::message(&error.message);
            Some(say!(
                "The program is {} all the same{}: {}.",
                Line::new(TextKind::Bad, *word),
                place.unwrap_or_default(),
                why
            ))
        }
        _ => None,
    };
    let offer = offer.map(|offer| offer.styled(TextKind::Good));
    [verdict.reason].into_iter().chain(offer).chain(verdict.notes).chain(failed_check).collect()
}
