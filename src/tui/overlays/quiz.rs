//! Shows the quiz overlay: a question with its choices, the reason for an answer, or the final score. The panes above
//! the question hide whatever would give the answer away.

use ratatui::layout::Rect;

use super::evidence::{EVIDENCE_PANE, EvidencePage, EvidencePanes, is_in_the_usual_panes};
use super::overlay::{Overlay, OverlayInput, OverlayReply, hints_with_close};
use super::question_text::QuestionText;
use crate::lesson::{Quiz, QuizStage, Topic};
use crate::machine::Direction::{self, Back, Forward};
use crate::machine::LanguageTopic;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, INSET_MARGINS, PanePart, WindowKind, inner_size, inset, split_off_bottom};
use crate::tui::event::Key;
use crate::tui::keymap::{FooterHints, KeyHint};
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::panes::{BottomPane, Disclosure, Focus, PlacedPanes, RULE_PANE, Scene};
use crate::tui::request::{LeaveAction, Request};
use crate::view::{Line, PaneKey, TextKind, say};

/// Room for four choices and a reason, so that the panes hold still when the reason appears.
const USUAL_ROWS: usize = 7;
const REASON_ROWS: usize = 2;
const PRACTISE_KEY: Key = Key::Char('x');
/// The rows that a question leaves to the panes above it, however long it is.
const ROWS_LEFT_ABOVE: usize = 4;
/// The width of `▸ 1) `, so that the later lines of a choice line up with its text.
const CHOICE_INDENT: usize = 5;

pub struct QuizOverlay {
    quiz: Quiz,
    /// The choice under the cursor.
    cursor: usize,
    /// The pane that a click has scrolled, and how far. The next key resets this.
    scrolled: Focus,
    /// The first visible line of the evidence (see `evidence.rs`), once the user has turned a page.
    first_evidence_line: Option<usize>,
    /// The visible page of the evidence, if the evidence replaces the usual panes.
    evidence_page: Option<EvidencePage>,
    /// How many lines of the question and its reason do not fit in their pane.
    hidden_question_lines: usize,
}

impl QuizOverlay {
    pub fn new(stepper: &mut Stepper) -> Result<Self, Line> {
        if stepper.program.settings.beside.is_some() {
            return Err(say!("The quiz asks about one machine; :beside off leaves just that."));
        }
        let grain = stepper.grain;
        let step = stepper.step();
        let is_at_a_stop = stepper.now().begins_a_stride(grain);
        let step = if is_at_a_stop { step } else { stepper.run.stop_after(step, grain).unwrap_or(step) };
        let quiz = Quiz::new(&stepper.program, stepper.run.as_mut(), step, grain);
        let Some(first) = quiz.question() else {
            return Err(say!("No step is left to ask about; {} goes to the first.", KEYS.key_name(Action::End(Back))));
        };
        stepper.go_to(first.step);
        Ok(Self {
            quiz,
            cursor: 0,
            scrolled: Focus::default(),
            first_evidence_line: None,
            evidence_page: None,
            hidden_question_lines: 0,
        })
    }

    fn bottom_pane(&self, scene: &Scene) -> BottomPane {
        let (_, height) = inner_size(scene.body);
        let mut lines = Vec::new();
        let mut choices = Vec::new();
        let mut add = |paragraph: &Line, choice: Option<usize>| {
            for line in wrapped(paragraph, scene) {
                choices.extend(choice.map(|choice| (lines.len(), choice)));
                lines.push(line);
            }
        };
        let title = match QuestionText::new(&self.quiz) {
            Some(text) => {
                let (title, lead) = text.title_and_lead(inner_size(scene.body).0, scene.notation);
                for paragraph in &lead {
                    add(paragraph, None);
                }
                for (index, paragraph) in text.numbered_choices(self.cursor).iter().enumerate() {
                    add(paragraph, text.reason.is_none().then_some(index));
                }
                if let Some(reason) = &text.reason {
                    add(reason, None);
                }
                title
            }
            None => {
                for paragraph in score_text(&self.quiz) {
                    add(&paragraph, None);
                }
                say!("Quiz over")
            }
        };
        let rows = lines.len().max(self.reserved_rows(scene)).min(height.saturating_sub(ROWS_LEFT_ABOVE));
        BottomPane { title, rows, lines: inset(lines), choices }
    }

    /// Returns the rows needed for the question and for a reason, whether or not the reason is shown yet.
    fn reserved_rows(&self, scene: &Scene) -> usize {
        let (width, height) = inner_size(scene.body);
        let Some(text) = QuestionText::new(&self.quiz) else { return USUAL_ROWS.min(height / 2) };
        let unanswered = text.title_and_lead(width, scene.notation).1.into_iter().chain(text.numbered_choices(0));
        let rows = unanswered.map(|paragraph| wrapped(&paragraph, scene).len()).sum::<usize>() + REASON_ROWS;
        rows.max(USUAL_ROWS.min(height / 2)).min(height.saturating_sub(ROWS_LEFT_ABOVE))
    }

    /// Returns the evidence panes and any area left for the question, or `None` if the usual panes are enough.
    fn evidence_panes(&self, scene: &Scene, bottom: &BottomPane) -> Option<(EvidencePanes, Option<Rect>)> {
        let evidence = &self.quiz.question()?.evidence;
        // The line about the last step is blank during a question, so its row can be used.
        let whole = Rect { y: scene.body.y.saturating_sub(1), height: scene.body.height + 1, ..scene.body };
        if scene.window == WindowKind::Small {
            // So can the rows of the timeline and the hints, since the host has the question and its buttons.
            return Some((EvidencePanes::new(evidence, scene, Rect { height: whole.height + 2, ..whole }), None));
        }
        if is_in_the_usual_panes(evidence, scene, self.reserved_rows(scene)) {
            return None;
        }
        let (upper, lower) = split_off_bottom(whole, bottom.rows);
        Some((EvidencePanes::new(evidence, scene, upper), Some(lower)))
    }
}

impl Overlay for QuizOverlay {
    /// Consumes every key until the score is shown, since most keys would give an answer away.
    fn handle(&mut self, input: OverlayInput, stepper: &mut Stepper) -> OverlayReply {
        self.scrolled = Focus::default();
        let choices = self.quiz.question().map_or(0, |question| question.choices.len());
        match (self.quiz.stage, input.key, input.action) {
            (QuizStage::Over, PRACTISE_KEY, _) if !self.quiz.rules_to_revise().is_empty() => {
                let request = match self.quiz.fresh_exercise(&stepper.program, stepper.run.as_ref()) {
                    Some(program) => Request::ConfirmAndLeave(LeaveAction::OpenQuiz(program)),
                    None => Request::ShowMessage(say!("No exercise on those rules was found for this machine.")),
                };
                return OverlayReply::Request(request);
            }
            (QuizStage::Over, _, Some(Action::Show(OverlayKind::Quiz))) => return OverlayReply::Close(None),
            (QuizStage::Over, _, Some(Action::Select(_))) => {}
            (QuizStage::Over, ..) => return input.default_reply(|| OverlayReply::PassOn),
            (_, _, Some(Action::Close | Action::Show(OverlayKind::Quiz) | Action::Quit)) => {
                self.quiz.stage = QuizStage::Over
            }
            (_, _, Some(Action::Focus(Forward))) => {
                self.first_evidence_line = self.evidence_page.map(EvidencePage::next_start)
            }
            (_, _, Some(Action::Focus(Back))) => {
                self.first_evidence_line = self.evidence_page.map(EvidencePage::previous_start)
            }
            (QuizStage::Asking, Key::Char(digit @ '1'..='9'), _) => {
                self.quiz.answer(Some(digit as usize - '1' as usize))
            }
            (QuizStage::Asking, _, Some(Action::Open)) => self.quiz.answer(Some(self.cursor)),
            (QuizStage::Asking, _, Some(Action::Select(direction))) => {
                self.cursor = direction.moved(self.cursor, input.times).min(choices.saturating_sub(1));
            }
            (QuizStage::Asking, _, Some(Action::Step(Forward))) => self.quiz.answer(None),
            (QuizStage::Answered(_), _, Some(Action::Open | Action::Step(Forward))) => {
                let step = stepper.step();
                let next = self.quiz.next_question(stepper.run.as_mut(), step);
                stepper.go_to(next);
                self.cursor = 0;
                self.first_evidence_line = None;
            }
            _ => {}
        }
        OverlayReply::Handled(None)
    }

    fn settle(&mut self, scene: &Scene) {
        let bottom = self.bottom_pane(scene);
        self.hidden_question_lines = bottom.lines.len().saturating_sub(bottom.rows);
        self.evidence_page =
            self.evidence_panes(scene, &bottom).map(|(evidence, _)| evidence.page(self.first_evidence_line));
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let bottom = self.bottom_pane(scene);
        let Some((evidence, lower)) = self.evidence_panes(scene, &bottom) else {
            PlacedPanes::new(scene, self.scrolled, &bottom).draw(canvas);
            return;
        };
        let first_line_of_question = self.scrolled.selected.filter(|_| self.scrolled.pane == Some(RULE_PANE));
        let question = |area| {
            let lines = bottom.visible_lines(first_line_of_question.unwrap_or(0), inner_size(area).1);
            (RULE_PANE, area, &bottom.title, lines)
        };
        evidence.draw(canvas, evidence.page(self.first_evidence_line), lower.map(question));
    }

    fn kind(&self) -> Option<OverlayKind> {
        self.quiz.question().map(|_| OverlayKind::Quiz)
    }

    fn hints(&self) -> FooterHints {
        let mut optional = match self.quiz.stage {
            QuizStage::Asking => vec![
                KeyHint::digits('4', "answer"),
                KEYS.hint(&[Action::Select(Back), Action::Select(Forward), Action::Open], "choose"),
                KEYS.hint(&[Action::Step(Forward)], "reveal"),
            ],
            QuizStage::Answered(_) => vec![KEYS.hint(&[Action::Open, Action::Step(Forward)], "next question")],
            QuizStage::Over if self.quiz.rules_to_revise().is_empty() => return hints_with_close(Vec::new()),
            QuizStage::Over => {
                let rules = KEYS.hint(&[Action::Show(OverlayKind::Rules)], "rule sheet");
                return hints_with_close(vec![rules, KeyHint::new(&[PRACTISE_KEY], "fresh exercise")]);
            }
        };
        if self.evidence_page.is_some_and(|page| !page.is_the_only_one()) {
            optional.insert(1, KEYS.hint(&[Action::Focus(Forward)], "show more"));
        }
        FooterHints { optional, always_shown: vec![KEYS.hint(&[Action::Close], "finish")] }
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, _: &mut Stepper) -> OverlayReply {
        match part {
            PanePart::Row(choice) if pane == RULE_PANE => {
                self.quiz.answer(Some(choice));
                self.scrolled = Focus::default();
            }
            PanePart::OutOfView(line) if pane == EVIDENCE_PANE => self.first_evidence_line = Some(line),
            PanePart::OutOfView(row) => {
                self.scrolled = Focus { pane: Some(pane), selected: Some(row), ..Focus::default() };
            }
            PanePart::Row(_) | PanePart::Background => {}
        }
        OverlayReply::Handled(None)
    }

    fn scroll(&mut self, pane: PaneKey, direction: Direction) {
        if pane == EVIDENCE_PANE {
            self.first_evidence_line = self.evidence_page.map(|page| page.start_after_scrolling(direction));
        } else if pane == RULE_PANE {
            let top = self.scrolled.selected.filter(|_| self.scrolled.pane == Some(pane)).unwrap_or(0);
            let selected = Some(direction.moved(top, 1).min(self.hidden_question_lines));
            self.scrolled = Focus { pane: Some(pane), selected, ..Focus::default() };
        }
    }

    fn question(&self) -> Option<QuestionText> {
        QuestionText::new(&self.quiz)
    }

    fn stays_until_closed(&self) -> bool {
        true
    }

    fn screen_reader_text(&self, scene: &Scene) -> Line {
        let BottomPane { title, lines, .. } = self.bottom_pane(scene);
        Line::join([title].into_iter().chain(lines), " ")
    }

    fn disclosure(&self) -> Disclosure {
        match self.quiz.question().map(|question| question.topic) {
            Some(Topic::Ending) => Disclosure::Nothing,
            Some(Topic::Redex) if self.quiz.stage == QuizStage::Asking => Disclosure::Nothing,
            Some(Topic::LanguageSpecific(LanguageTopic::Continuation)) if self.quiz.stage == QuizStage::Asking => {
                Disclosure::RedexWithoutGlosses
            }
            Some(_) => Disclosure::Redex,
            None => Disclosure::Everything,
        }
    }
}

fn wrapped(line: &Line, scene: &Scene) -> Vec<Line> {
    scene.notation.wrapped(line, inner_size(scene.body).0 - INSET_MARGINS, CHOICE_INDENT)
}

fn score_text(quiz: &Quiz) -> Vec<Line> {
    let rules = Line::join(quiz.rules_to_revise().into_iter().map(|rule| Line::new(TextKind::Rule, rule)), ", ");
    let score = say!("Score: {} of {} right.", quiz.right, quiz.asked).styled(TextKind::Title);
    if rules.is_empty() {
        return vec![score, say!("There is no rule to revise.")];
    }
    let sheet = KEYS.key_name(Action::Show(OverlayKind::Rules));
    let offer = say!(
        "{} opens the rule sheet, and {} a fresh exercise on what you missed most.",
        sheet,
        Line::new(TextKind::Rule, PRACTISE_KEY.to_string())
    );
    vec![score, say!("Rules to revise: {}.", rules), offer]
}
