//! Holds the marks of a whole class, and finds the steps that most students got wrong.

use std::collections::HashMap;

use super::grade::{ExpectedStep, Finding, Grade};
use crate::view::{Line, say};

/// One student's result, which is a row in the class's table.
pub struct Paper {
    pub file: String,
    /// The program's file and the language's id, where there is a program.
    pub program: Option<(String, &'static str)>,
    pub status: PaperStatus,
}

pub enum PaperStatus {
    Marked(Grade),
    /// The file is not text, or cannot be opened.
    Unreadable {
        out_of: u64,
        why: Line,
    },
    /// There is a program, and no answer to it.
    Missing {
        out_of: u64,
    },
    /// There is an answer, and no program that it can be marked by.
    Unpaired {
        why: Line,
    },
}

/// A step that some students got wrong.
pub struct CommonMistake {
    /// The right step. If the students had different programs, only its rule applies to them all.
    pub expected: ExpectedStep,
    pub students: usize,
}

impl Paper {
    pub fn grade(&self) -> Option<&Grade> {
        if let PaperStatus::Marked(grade) = &self.status { Some(grade) } else { None }
    }

    pub fn is_right(&self) -> bool {
        self.grade().is_some_and(|grade| grade.finding() == Finding::Right)
    }

    pub fn score(&self) -> u64 {
        self.grade().map_or(0, Grade::score)
    }

    pub fn out_of(&self) -> Option<u64> {
        match &self.status {
            PaperStatus::Marked(Grade { out_of, .. })
            | PaperStatus::Unreadable { out_of, .. }
            | PaperStatus::Missing { out_of } => Some(*out_of),
            PaperStatus::Unpaired { .. } => None,
        }
    }

    pub fn verdict(&self) -> &'static str {
        match &self.status {
            PaperStatus::Marked(grade) => grade.finding().name(),
            PaperStatus::Unreadable { .. } => Finding::Unreadable.name(),
            PaperStatus::Missing { .. } => "missing",
            PaperStatus::Unpaired { .. } => "unpaired",
        }
    }

    /// Returns the line of the first mistake.
    pub fn line(&self) -> Option<usize> {
        Some(self.grade()?.mistakes.first()?.line)
    }

    /// Says in one line why the answer is not right. Returns `None` for a right answer.
    pub fn reason(&self) -> Option<Line> {
        match &self.status {
            PaperStatus::Marked(grade) => Some(grade.mistakes.first()?.reason()),
            PaperStatus::Unreadable { why, .. } | PaperStatus::Unpaired { why } => Some(why.clone()),
            PaperStatus::Missing { .. } => Some(say!("No answer has this program's name.")),
        }
    }
}

/// Lists the steps that students got wrong, the commonest first. A student counts once for each step.
pub fn common_mistakes(papers: &[Paper]) -> Vec<CommonMistake> {
    let marked: Vec<_> = papers.iter().filter_map(|paper| Some((&paper.program, paper.grade()?))).collect();
    let is_one_program = marked.windows(2).all(|pair| pair[0].0 == pair[1].0);
    let mut common: HashMap<_, CommonMistake> = HashMap::new();
    for (_, grade) in marked.iter().filter(|(_, grade)| grade.steps_written > 0) {
        let mistakes = grade.mistakes.iter().filter(|mistake| mistake.finding != Finding::Unreadable);
        let expected_steps =
            mistakes.filter_map(|mistake| mistake.expected.as_ref()).filter(|expected| expected.number.is_some());
        let expected_steps = expected_steps
            .map(|expected| ExpectedStep { number: expected.number.filter(|_| is_one_program), ..expected.clone() });
        let distinct: HashMap<_, _> =
            expected_steps.map(|expected| ((expected.number, expected.rule), expected)).collect();
        for (key, expected) in distinct {
            common.entry(key).or_insert(CommonMistake { expected, students: 0 }).students += 1;
        }
    }
    let mut common: Vec<_> = common.into_values().collect();
    common.sort_by_key(|common_mistake| {
        (std::cmp::Reverse(common_mistake.students), common_mistake.expected.number, common_mistake.expected.rule)
    });
    common
}
