//! The quiz's pane: a question with its choices, the reason for an answer, or the score.

use ratatui::layout::Rect;

use super::canvas::{inset, room};
use super::stepper::Bottom;
use crate::lesson::{Question, Quiz, Stage, Topic};
use crate::view::{Ink, Line, Mark, Notation, say};

/// Four choices and a reason, so that the panes keep still when the reason appears.
const ROWS: usize = 7;

pub fn pane(quiz: &Quiz, cursor: usize, body: Rect, notation: Notation) -> Bottom {
    let (title, lines) = match quiz.question() {
        Some(question) => asking(quiz, question, cursor),
        None => (say!("Quiz over"), score(quiz)),
    };
    let (width, height) = room(body);
    let lines = inset(lines.iter().flat_map(|line| notation.wrapped(line, width - 2, 5)).collect());
    Bottom { title, rows: lines.len().max(ROWS.min(height / 2)).min(height.saturating_sub(4)), lines }
}

fn asking(quiz: &Quiz, question: &Question, cursor: usize) -> (Line, Vec<Line>) {
    let ask = match question.topic {
        Topic::Redex => "What does the next step work on?",
        Topic::Rule => "Which rule fires?",
        Topic::Term => "What is the next term?",
    };
    let choice = |(index, text): (usize, &Line)| {
        let sign = match quiz.stage {
            Stage::Answered(_) if index == question.answer => Line::new(Ink::Good, "✓"),
            Stage::Answered(Some(chosen)) if index == chosen => Line::new(Ink::Bad, "✗"),
            Stage::Asking if index == cursor => say!("▸"),
            _ => say!(" "),
        };
        let number = Line::from(index + 1).marked_if(quiz.stage == Stage::Asking && index == cursor, Mark::Selected);
        say!("{} {}) {}", sign, number, text)
    };
    let mut lines: Vec<_> = question.choices.iter().enumerate().map(choice).collect();
    if let Stage::Answered(chosen) = quiz.stage {
        let told = chosen.unwrap_or(question.answer);
        let word = match chosen {
            None => say!("It is {}.", question.answer + 1),
            Some(_) if told == question.answer => Line::new(Ink::Good, "Right."),
            Some(_) => say!("{} {}.", Line::new(Ink::Bad, "Not"), told + 1),
        };
        lines.extend(question.reasons.get(told).map(|reason| say!("{} {}", word, reason)));
    }
    (say!("Quiz: {}  ({} of {} right)", ask, quiz.right, quiz.asked), lines)
}

fn score(quiz: &Quiz) -> Vec<Line> {
    let rules = Line::join(quiz.rules_to_revise().into_iter().map(|rule| Line::new(Ink::Rule, rule)), ", ");
    let advice = if rules.is_empty() {
        say!("There is nothing to revise.")
    } else {
        say!("Rules to revise: {}. r opens the rule sheet.", rules)
    };
    vec![say!("Score: {} of {} right.", quiz.right, quiz.asked).inked(Ink::Title), advice]
}
