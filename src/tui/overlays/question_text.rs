//! Words a quiz's present question, with its choices and, once it is answered, the reason.

use crate::lesson::{Quiz, QuizStage};
use crate::view::{Line, Mark, Notation, TextKind, say};

/// What a title holds besides the prompt. The score is at its widest, so that the prompt stays where it is.
const TITLE_WITHOUT_PROMPT: &str = " Quiz:   (00 of 00 right) ";

pub struct QuestionText {
    pub prompt: Line,
    pub extra_fact: Option<Line>,
    pub choices: Vec<(Line, ChoiceMark)>,
    /// Why the chosen answer is right or wrong. It is `None` until the question is answered.
    pub reason: Option<Line>,
    pub score: Line,
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ChoiceMark {
    Unmarked,
    Right,
    Wrong,
}

impl QuestionText {
    /// Returns `None` if the quiz is over.
    pub fn new(quiz: &Quiz) -> Option<Self> {
        let question = quiz.question()?;
        let mark = |index| match quiz.stage {
            QuizStage::Answered(_) if index == question.answer => ChoiceMark::Right,
            QuizStage::Answered(Some(chosen)) if index == chosen => ChoiceMark::Wrong,
            QuizStage::Answered(_) | QuizStage::Asking | QuizStage::Over => ChoiceMark::Unmarked,
        };
        let reason = |chosen: Option<usize>| {
            let explained = chosen.unwrap_or(question.answer);
            let word = match chosen {
                None => say!("The answer is {}).", question.answer + 1),
                Some(_) if explained == question.answer => Line::new(TextKind::Good, "Right."),
                Some(_) => say!("{} {}).", Line::new(TextKind::Bad, "Not"), explained + 1),
            };
            question.reasons.get(explained).map(|reason| say!("{} {}", word, reason))
        };
        Some(Self {
            prompt: question.prompt.clone(),
            extra_fact: question.extra_fact.clone(),
            choices: question.choices.iter().enumerate().map(|(index, text)| (text.clone(), mark(index))).collect(),
            reason: if let QuizStage::Answered(chosen) = quiz.stage { reason(chosen) } else { None },
            score: say!("{} of {} right", quiz.right, quiz.asked),
        })
    }

    /// Returns the title of a pane that is `width` wide inside, and the paragraphs that come before the choices. The
    /// prompt is in the title if it fits there whole.
    pub fn title_and_lead(&self, width: usize, notation: Notation) -> (Line, Vec<Line>) {
        let fact = self.extra_fact.iter().cloned();
        if notation.width(&self.prompt) + TITLE_WITHOUT_PROMPT.len() <= width {
            return (say!("Quiz: {}  ({})", &self.prompt, &self.score), fact.collect());
        }
        (say!("Quiz: {}", &self.score), [self.prompt.clone().styled(TextKind::Title)].into_iter().chain(fact).collect())
    }

    /// Returns the choices, each after its number and its mark. `cursor` is the one that Enter would choose.
    pub fn numbered_choices(&self, cursor: usize) -> Vec<Line> {
        let numbered = |(index, (text, mark)): (usize, &(Line, ChoiceMark))| {
            let has_cursor = self.reason.is_none() && index == cursor;
            let sign = match mark {
                ChoiceMark::Right => Line::new(TextKind::Good, "✓"),
                ChoiceMark::Wrong => Line::new(TextKind::Bad, "✗"),
                ChoiceMark::Unmarked if has_cursor => say!("▸"),
                ChoiceMark::Unmarked => say!(" "),
            };
            say!("{} {}) {}", sign, Line::from(index + 1).marked_if(has_cursor, Mark::Selected), text)
        };
        self.choices.iter().enumerate().map(numbered).collect()
    }
}
