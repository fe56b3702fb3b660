//! The marks of a whole class.

use std::collections::HashMap;

use super::grade::{Due, Finding, Grade};
use crate::view::{Line, say};

/// One student's row.
pub struct Paper {
    pub file: String,
    /// The program's file and the language's id, where there is a program.
    pub program: Option<(String, &'static str)>,
    pub standing: Standing,
}

pub enum Standing {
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
    /// Where the programs differ, only its rule is common to them.
    pub due: Due,
    pub students: usize,
}

impl Paper {
    pub fn grade(&self) -> Option<&Grade> {
        if let Standing::Marked(grade) = &self.standing { Some(grade) } else { None }
    }

    pub fn is_right(&self) -> bool {
        self.grade().is_some_and(|grade| grade.finding() == Finding::Right)
    }

    pub fn score(&self) -> u64 {
        self.grade().map_or(0, Grade::score)
    }

    pub fn out_of(&self) -> Option<u64> {
        match &self.standing {
            Standing::Marked(Grade { out_of, .. })
            | Standing::Unreadable { out_of, .. }
            | Standing::Missing { out_of } => Some(*out_of),
            Standing::Unpaired { .. } => None,
        }
    }

    pub fn verdict(&self) -> &'static str {
        match &self.standing {
            Standing::Marked(grade) => grade.finding().name(),
            Standing::Unreadable { .. } => Finding::Unreadable.name(),
            Standing::Missing { .. } => "missing",
            Standing::Unpaired { .. } => "unpaired",
        }
    }

    /// That of the first mistake.
    pub fn line(&self) -> Option<usize> {
        Some(self.grade()?.mistakes.first()?.line)
    }

    /// In one line. A right answer needs none.
    pub fn reason(&self) -> Option<Line> {
        match &self.standing {
            Standing::Marked(grade) => Some(grade.mistakes.first()?.reason()),
            Standing::Unreadable { why, .. } | Standing::Unpaired { why } => Some(why.clone()),
            Standing::Missing { .. } => Some(say!("No answer has this program's name.")),
        }
    }
}

/// The steps that most got wrong come first. A student counts once for each.
pub fn stumbles(papers: &[Paper]) -> Vec<CommonMistake> {
    let marked: Vec<_> = papers.iter().filter_map(|paper| Some((&paper.program, paper.grade()?))).collect();
    let is_one_program = marked.windows(2).all(|pair| pair[0].0 == pair[1].0);
    let mut stumbles: HashMap<_, CommonMistake> = HashMap::new();
    for (_, grade) in marked.iter().filter(|(_, grade)| grade.entries > 0) {
        let mistakes = grade.mistakes.iter().filter(|mistake| mistake.finding != Finding::Unreadable);
        let dues = mistakes.filter_map(|mistake| mistake.due.as_ref()).filter(|due| due.number.is_some());
        let dues = dues.map(|due| Due { number: due.number.filter(|_| is_one_program), ..due.clone() });
        let distinct: HashMap<_, _> = dues.map(|due| ((due.number, due.rule), due)).collect();
        for (key, due) in distinct {
            stumbles.entry(key).or_insert(CommonMistake { due, students: 0 }).students += 1;
        }
    }
    let mut stumbles: Vec<_> = stumbles.into_values().collect();
    stumbles.sort_by_key(|stumble| (std::cmp::Reverse(stumble.students), stumble.due.number, stumble.due.rule));
    stumbles
}
