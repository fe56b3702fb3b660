//! A question that only a language can put about its own state, and what any question needs on the screen.

use std::ops::RangeInclusive;

use crate::source::Span;
use crate::view::{Line, PaneKey, QuizChoice, say};

pub struct LanguageQuestion {
    pub topic: LanguageTopic,
    pub prompt: Line,
    /// A fact that it takes to answer, and that the evidence does not show.
    pub extra_fact: Option<Line>,
    pub evidence: Evidence,
    /// With why it is right.
    pub right: QuizChoice,
    pub wrong: Vec<QuizChoice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanguageTopic {
    /// Whether a name may be assigned to.
    Assignment,
    /// Which of the bindings of a name it stands for.
    Binding,
    /// What the continuation does next. The screen's plain words for it would give that away.
    Continuation,
}

/// What a question is answered from.
#[derive(Clone)]
pub enum Evidence {
    /// The whole of the program's text and nothing else, since the machine's panes would give the answer away.
    Program { marked: Option<Span> },
    /// The machine's panes, among which these parts must be in sight.
    State(Vec<RequiredContent>),
}

#[derive(Clone)]
pub enum RequiredContent {
    /// The redex in its code, of which the rest may be shortened.
    Redex,
    WholePane(PaneKey),
    FirstRow(PaneKey),
    /// Counted from 1.
    SourceLines(RangeInclusive<usize>),
}

impl LanguageQuestion {
    /// `right` is one of the `cases`, which are all that could be so of a name at the place.
    pub fn about_assignment(
        name: Line,
        place: Span,
        cases: &[&'static str],
        right: &'static str,
        because: Line,
    ) -> Self {
        let choice = |text: &'static str| QuizChoice { text: text.into(), reason: because.clone() };
        Self {
            topic: LanguageTopic::Assignment,
            prompt: say!("May {} be assigned to here?", name),
            extra_fact: None,
            evidence: Evidence::Program { marked: Some(place) },
            right: choice(right),
            wrong: cases.iter().copied().filter(|case| *case != right).map(choice).collect(),
        }
    }

    /// About the use of a name at a place. Each binding is described in a phrase: the right one, those that it hides,
    /// and those that only a caller has.
    pub fn about_binding(name: Line, place: Span, right: Line, hidden: Vec<Line>, of_callers: Vec<Line>) -> Self {
        let because = say!("The innermost {} around the marked one is bound by {}.", &name, &right);
        let wrong = |why: Line| {
            let reason = say!("{} {}", why, &because);
            move |text| QuizChoice { text, reason: reason.clone() }
        };
        let hidden = hidden.into_iter().map(wrong(say!("That {} is hidden here.", &name)));
        let of_callers = of_callers.into_iter().map(wrong(say!("That is a caller's {}, and scope is static.", &name)));
        Self {
            topic: LanguageTopic::Binding,
            prompt: say!("What bound the marked {}?", &name),
            extra_fact: None,
            evidence: Evidence::Program { marked: Some(place) },
            wrong: of_callers.chain(hidden).collect(),
            right: QuizChoice { text: right, reason: because },
        }
    }
}
