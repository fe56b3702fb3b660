//! The quiz: a question with its choices, the reason for an answer, or the score, under panes that keep its secret.

use ratatui::layout::Rect;

use super::evidence::{EVIDENCE_PANE, EvidencePanes, Page, is_in_the_usual_panes};
use super::overlay::{Input, Overlay, Reply, closing};
use crate::lesson::{Question, Quiz, Stage, Topic};
use crate::machine::Direction::{Back, Forward};
use crate::machine::LanguageTopic;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, inset, room, split_off};
use crate::tui::event::Key;
use crate::tui::keymap::{Hint, Hints};
use crate::tui::keys::{Action, KEYS, Overlaid};
use crate::tui::panes::{Board, Bottom, Disclosure, Focus, RULE_PANE, Scene};
use crate::tui::request::{Departure, Request};
use crate::view::{Line, Mark, PaneKey, TextKind, say};

/// Four choices and a reason, so that the panes keep still when the reason appears.
const ROWS: usize = 7;
const ROWS_OF_A_REASON: usize = 2;
const PRACTISE: Key = Key::Char('x');

pub struct Questions {
    quiz: Quiz,
    /// The choice under the cursor.
    cursor: usize,
    /// A pane that a click has scrolled, until the next key.
    scrolled: Focus,
    /// The first line of the evidence, once its pages have been turned.
    first_line: Option<usize>,
    /// What is in view of the evidence, if that takes the place of the usual panes.
    page: Option<Page>,
}

impl Questions {
    pub fn new(stepper: &mut Stepper) -> Result<Self, Line> {
        if stepper.program.settings.beside.is_some() {
            return Err(say!("The quiz asks about one machine; :beside off leaves just that."));
        }
        let (grain, step) = (stepper.grain, stepper.step());
        let is_due = stepper.now().begins_a_stride(grain);
        let step = if is_due { step } else { stepper.run.stop_after(step, grain).unwrap_or(step) };
        let quiz = Quiz::new(&stepper.program, stepper.run.as_mut(), step, grain);
        let Some(first) = quiz.question() else {
            return Err(say!("No step is left to ask about; {} goes to the first.", KEYS.key(Action::End(Back))));
        };
        stepper.go_to(first.step);
        Ok(Self { quiz, cursor: 0, scrolled: Focus::default(), first_line: None, page: None })
    }

    fn bottom(&self, scene: &Scene) -> Bottom {
        let (title, paragraphs) = match self.quiz.question() {
            Some(question) => asking(&self.quiz, question, self.cursor),
            None => (say!("Quiz over"), score(&self.quiz)),
        };
        let (_, height) = room(scene.body);
        let mut lines = Vec::new();
        let mut choices = Vec::new();
        for (index, paragraph) in paragraphs.iter().enumerate() {
            for line in wrapped(paragraph, scene) {
                choices.extend(self.choice_in_paragraph(index).map(|choice| (lines.len(), choice)));
                lines.push(line);
            }
        }
        let rows = lines.len().max(self.rows_kept(scene)).min(height.saturating_sub(4));
        Bottom { title, rows, lines: inset(lines), choices }
    }

    /// The rows for the question and for a reason, whether or not that is shown yet.
    fn rows_kept(&self, scene: &Scene) -> usize {
        let (_, height) = room(scene.body);
        let Some(question) = self.quiz.question() else { return ROWS.min(height / 2) };
        let (_, paragraphs) = asking(&self.quiz, question, self.cursor);
        let unanswered = paragraphs.iter().take(question.given.iter().len() + question.choices.len());
        let rows = unanswered.map(|paragraph| wrapped(paragraph, scene).len()).sum::<usize>() + ROWS_OF_A_REASON;
        rows.max(ROWS.min(height / 2)).min(height.saturating_sub(4))
    }

    /// What takes the place of the usual panes, if anything has to, and the area that it leaves to the question.
    fn evidence(&self, scene: &Scene, bottom: &Bottom) -> Option<(EvidencePanes, Rect)> {
        let evidence = &self.quiz.question()?.evidence;
        if is_in_the_usual_panes(evidence, scene, self.rows_kept(scene)) {
            return None;
        }
        // The row of the last step is blank during a question, and so is free.
        let whole = Rect { y: scene.body.y.saturating_sub(1), height: scene.body.height + 1, ..scene.body };
        let (upper, lower) = split_off(whole, bottom.rows);
        Some((EvidencePanes::new(evidence, scene, upper), lower))
    }

    /// The choice that one of the paragraphs of [`asking`] offers, while there is one to be made.
    fn choice_in_paragraph(&self, index: usize) -> Option<usize> {
        let question = self.quiz.question().filter(|_| self.quiz.stage == Stage::Asking)?;
        index.checked_sub(question.given.iter().len()).filter(|choice| *choice < question.choices.len())
    }
}

impl Overlay for Questions {
    /// Until the score is shown it takes every key, since most of them would give an answer away.
    fn handle(&mut self, input: Input, stepper: &mut Stepper) -> Reply {
        self.scrolled = Focus::default();
        let choices = self.quiz.question().map_or(0, |question| question.choices.len());
        match (self.quiz.stage, input.key, input.action) {
            (Stage::Over, PRACTISE, _) if !self.quiz.rules_to_revise().is_empty() => {
                let request = match self.quiz.fresh_exercise(&stepper.program, stepper.run.as_ref()) {
                    Some(program) => Request::Depart(Departure::Practise(program)),
                    None => Request::Say(say!("No exercise on those rules was found for this machine.")),
                };
                return Reply::Ask(request);
            }
            (Stage::Over, _, Some(Action::Show(Overlaid::Quiz))) => return Reply::Close(None),
            (Stage::Over, _, Some(Action::Select(_))) => {}
            (Stage::Over, ..) => return input.by_default(|| Reply::Passed),
            (_, _, Some(Action::Close | Action::Show(Overlaid::Quiz) | Action::Quit)) => self.quiz.stage = Stage::Over,
            (_, _, Some(Action::Focus(Forward))) => self.first_line = self.page.map(Page::next),
            (_, _, Some(Action::Focus(Back))) => self.first_line = self.page.map(Page::previous),
            (Stage::Asking, Key::Char(digit @ '1'..='9'), _) => self.quiz.answer(Some(digit as usize - '1' as usize)),
            (Stage::Asking, _, Some(Action::Open)) => self.quiz.answer(Some(self.cursor)),
            (Stage::Asking, _, Some(Action::Select(direction))) => {
                self.cursor = direction.moved(self.cursor, input.times).min(choices.saturating_sub(1));
            }
            (Stage::Asking, _, Some(Action::Step(Forward))) => self.quiz.answer(None),
            (Stage::Answered(_), _, Some(Action::Open | Action::Step(Forward))) => {
                let step = stepper.step();
                let next = self.quiz.go_on(stepper.run.as_mut(), step);
                stepper.go_to(next);
                self.cursor = 0;
                self.first_line = None;
            }
            _ => {}
        }
        Reply::Taken(None)
    }

    fn settle(&mut self, scene: &Scene) {
        self.page = self.evidence(scene, &self.bottom(scene)).map(|(evidence, _)| evidence.page(self.first_line));
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let bottom = self.bottom(scene);
        let Some((evidence, lower)) = self.evidence(scene, &bottom) else {
            Board::new(scene, self.scrolled, &bottom).draw(canvas);
            return;
        };
        let first_line_of_question = self.scrolled.selected.filter(|_| self.scrolled.pane == Some(RULE_PANE));
        let question = bottom.window(first_line_of_question.unwrap_or(0), room(lower).1);
        evidence.draw(canvas, evidence.page(self.first_line), (RULE_PANE, lower, &bottom.title, question));
    }

    fn hints(&self) -> Hints {
        let mut useful = match self.quiz.stage {
            Stage::Asking => vec![
                Hint::digits('4', "answer"),
                KEYS.hint(&[Action::Select(Back), Action::Select(Forward), Action::Open], "choose"),
                KEYS.hint(&[Action::Step(Forward)], "reveal"),
            ],
            Stage::Answered(_) => vec![KEYS.hint(&[Action::Open, Action::Step(Forward)], "next question")],
            Stage::Over if self.quiz.rules_to_revise().is_empty() => return closing(Vec::new()),
            Stage::Over => return closing(vec![Hint::new(&[PRACTISE], "fresh exercise")]),
        };
        if self.page.is_some_and(|page| !page.is_the_only_one()) {
            useful.insert(1, KEYS.hint(&[Action::Focus(Forward)], "show more"));
        }
        Hints { useful, ways_out: vec![KEYS.hint(&[Action::Close], "finish")] }
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, _: &mut Stepper) -> Reply {
        match part {
            PanePart::Row(choice) if pane == RULE_PANE => {
                self.quiz.answer(Some(choice));
                self.scrolled = Focus::default();
            }
            PanePart::OutOfView(line) if pane == EVIDENCE_PANE => self.first_line = Some(line),
            PanePart::OutOfView(row) => {
                self.scrolled = Focus { pane: Some(pane), selected: Some(row), ..Focus::default() };
            }
            PanePart::Row(_) | PanePart::Background => {}
        }
        Reply::Taken(None)
    }

    fn stays_until_closed(&self) -> bool {
        true
    }

    fn spoken(&self, scene: &Scene) -> Line {
        let Bottom { title, lines, .. } = self.bottom(scene);
        Line::join([title].into_iter().chain(lines), " ")
    }

    fn disclosure(&self) -> Disclosure {
        match self.quiz.question().map(|question| question.topic) {
            Some(Topic::Ending) => Disclosure::Nothing,
            Some(Topic::Redex) if self.quiz.stage == Stage::Asking => Disclosure::Nothing,
            Some(Topic::OfTheLanguage(LanguageTopic::Continuation)) if self.quiz.stage == Stage::Asking => {
                Disclosure::Notation
            }
            Some(_) => Disclosure::Redex,
            None => Disclosure::Everything,
        }
    }
}

fn wrapped(line: &Line, scene: &Scene) -> Vec<Line> {
    scene.notation.wrapped(line, room(scene.body).0 - 2, 5)
}

fn asking(quiz: &Quiz, question: &Question, cursor: usize) -> (Line, Vec<Line>) {
    let choice = |(index, text): (usize, &Line)| {
        let sign = match quiz.stage {
            Stage::Answered(_) if index == question.answer => Line::new(TextKind::Good, "✓"),
            Stage::Answered(Some(chosen)) if index == chosen => Line::new(TextKind::Bad, "✗"),
            Stage::Asking if index == cursor => say!("▸"),
            _ => say!(" "),
        };
        let number = Line::from(index + 1).marked_if(quiz.stage == Stage::Asking && index == cursor, Mark::Selected);
        say!("{} {}) {}", sign, number, text)
    };
    let choices = question.choices.iter().enumerate().map(choice);
    let mut lines: Vec<_> = question.given.iter().cloned().chain(choices).collect();
    if let Stage::Answered(chosen) = quiz.stage {
        let told = chosen.unwrap_or(question.answer);
        let word = match chosen {
            None => say!("The answer is {}).", question.answer + 1),
            Some(_) if told == question.answer => Line::new(TextKind::Good, "Right."),
            Some(_) => say!("{} {}).", Line::new(TextKind::Bad, "Not"), told + 1),
        };
        lines.extend(question.reasons.get(told).map(|reason| say!("{} {}", word, reason)));
    }
    (say!("Quiz: {}  ({} of {} right)", &question.ask, quiz.right, quiz.asked), lines)
}

fn score(quiz: &Quiz) -> Vec<Line> {
    let rules = Line::join(quiz.rules_to_revise().into_iter().map(|rule| Line::new(TextKind::Rule, rule)), ", ");
    let score = say!("Score: {} of {} right.", quiz.right, quiz.asked).styled(TextKind::Title);
    if rules.is_empty() {
        return vec![score, say!("There is no rule to revise.")];
    }
    let sheet = KEYS.key(Action::Show(Overlaid::Rules));
    let offer = say!(
        "{} opens the rule sheet, and {} a fresh exercise on what you missed most.",
        sheet,
        Line::new(TextKind::Rule, PRACTISE.to_string())
    );
    vec![score, say!("Rules to revise: {}.", rules), offer]
}
