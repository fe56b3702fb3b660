//! Defines a multiple-choice question, and makes one from a draft by picking and ordering its choices.

use crate::machine::{Evidence, LanguageTopic};
use crate::view::{Line, Mark, QuizChoice};

const MAX_CHOICES: usize = 4;
/// 2^64 divided by the golden ratio, which spreads consecutive seeds far apart.
const SEED_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
/// The hash folds its high bits into its low bits by this shift before it multiplies again.
const MIXING_SHIFT: u32 = 29;
/// The hash's second multiplier, which is borrowed from SplitMix64.
const MIXING_MULTIPLIER: u64 = 0xbf58_476d_1ce4_e5b9;
/// The low bits of the hash are dropped, since a multiplication mixes them least.
const DISCARDED_BITS: u32 = 33;

pub struct Question {
    pub topic: Topic,
    /// The number of the state that the question is about.
    pub step: u64,
    pub prompt: Line,
    /// A fact that is needed to answer, and that the evidence does not show.
    pub extra_fact: Option<Line>,
    pub evidence: Evidence,
    pub choices: Vec<Line>,
    pub answer: usize,
    /// For each choice, why it is right or wrong.
    pub reasons: Vec<Line>,
    /// The rule that the student should revise after a wrong answer.
    pub(super) rule: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Ending,
    Redex,
    Rule,
    Term,
    /// In which frame of a chain a name is found.
    Environment,
    /// What a name stands for, now or after a stride.
    Value,
    LanguageSpecific(LanguageTopic),
}

/// A question whose choices are yet to be picked and put in order.
pub struct QuestionDraft {
    pub topic: Topic,
    pub prompt: Line,
    pub extra_fact: Option<Line>,
    pub evidence: Evidence,
    /// The right choice, with the reason why it is right.
    pub right: QuizChoice,
    /// The wrong choices, the most plausible first.
    pub wrong: Vec<QuizChoice>,
    pub rule: Option<&'static str>,
}

impl QuestionDraft {
    /// Makes the question, or returns `None` if it has no wrong choice. The same `seed` always gives the same order.
    pub fn into_question(self, step: u64, seed: u64) -> Option<Question> {
        let mut choices = vec![self.right];
        for wrong_choice in self.wrong {
            if choices.len() < MAX_CHOICES
                && choices.iter().all(|choice| are_distinct(&choice.text, &wrong_choice.text))
            {
                choices.push(wrong_choice);
            }
        }
        // The seed is hashed, so that the right choice's position follows no pattern that a class would notice.
        let mixed = (seed + 1).wrapping_mul(SEED_MULTIPLIER);
        let answer = (((mixed ^ mixed >> MIXING_SHIFT).wrapping_mul(MIXING_MULTIPLIER) >> DISCARDED_BITS)
            % choices.len() as u64) as usize;
        choices.swap(0, answer);
        let unmarked = |line: Line| line.unmarked(Mark::Redex).unmarked(Mark::Changed).unmarked(Mark::Substituted);
        let (choices, reasons): (Vec<_>, _) =
            choices.into_iter().map(|choice| (unmarked(choice.text), choice.reason)).unzip();
        let Self { topic, prompt, extra_fact, evidence, rule, .. } = self;
        (choices.len() > 1).then_some(Question {
            topic,
            step,
            prompt,
            extra_fact,
            evidence,
            choices,
            answer,
            reasons,
            rule,
        })
    }
}

/// Checks whether two choices differ by more than parentheses around the whole.
fn are_distinct(a: &Line, b: &Line) -> bool {
    let a = a.to_string();
    let b = b.to_string();
    a != b && format!("({a})") != b && format!("({b})") != a
}
