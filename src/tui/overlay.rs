//! What can be opened over the panes, and what the keys do there. Stepping goes on underneath.

use crossterm::event::KeyCode;

use super::app::App;
use super::keys::{Action, Key};
use super::session::Session;
use super::stepper::PAGE;
use crate::lesson::{Quiz, Stage};
use crate::machine::{DEFAULT_MAX_PRINTED, Direction};
use crate::view::{Derivation, Detail, Folds, Line, say};

pub enum Overlay {
    /// With the first line shown.
    Help(usize),
    /// With the first line shown, unless that is wherever the current rule is.
    Rules(Option<usize>),
    Trace,
    Tree(Box<Tree>),
    /// Each opened from the one before, with its selected row.
    Details(Vec<(Detail, usize)>),
    /// With the choice under the cursor.
    Quiz(Box<(Quiz, usize)>),
}

pub struct Tree {
    pub derivation: Derivation,
    /// The step whose state it types. `None` for a derivation of the whole program.
    pub of_step: Option<u64>,
    pub folds: Folds,
    /// A place among the visible inferences. Until there is one, the view follows the stepping.
    pub selected: Option<usize>,
    /// The place that the view is following, and the first in view. Drawing keeps both.
    pub followed: usize,
    pub top: usize,
}

impl Overlay {
    pub fn details(detail: Detail) -> Self {
        Self::Details(vec![(detail, 0)])
    }

    pub fn opened_by(action: Action, session: &mut Session) -> Result<Self, Line> {
        let language = session.program.language.name;
        Ok(match action {
            Action::Trace => Self::Trace,
            Action::Rules => Self::Rules(None),
            Action::Derivation => {
                let no_trees = || say!("{} has no derivation trees; t lists its steps.", language);
                let judgement = session.program.language.judgements.first().ok_or_else(no_trees)?;
                let derivation = session.program.derive(judgement, DEFAULT_MAX_PRINTED as usize);
                Tree::overlay(derivation.map_err(|error| Line::message(&error.message))?, None)
            }
            Action::Typing => Tree::overlay(
                session.now().typing().ok_or_else(|| say!("{} has no types.", language))?,
                Some(session.step),
            ),
            Action::Quiz if session.is_at_end() => {
                return Err(say!("No step is left to ask about; g goes to the first."));
            }
            Action::Quiz => {
                session.focus_on(None);
                Self::Quiz(Box::new((Quiz::new(session.run.as_mut(), session.step), 0)))
            }
            _ => Self::Help(0),
        })
    }

    /// What stays open when the program changes.
    pub fn for_another_run(self) -> Option<Self> {
        matches!(self, Self::Help(_) | Self::Rules(_) | Self::Trace).then_some(self)
    }

    fn is_toggled_by(&self, action: Action) -> bool {
        match (self, action) {
            (Self::Tree(tree), _) => action == if tree.of_step.is_some() { Action::Typing } else { Action::Derivation },
            (Self::Help(_), Action::Help) | (Self::Rules(_), Action::Rules) | (Self::Trace, Action::Trace) => true,
            _ => false,
        }
    }
}

impl Tree {
    fn new(derivation: Derivation, of_step: Option<u64>) -> Self {
        Self { derivation, of_step, folds: Folds::hiding_asides(), selected: None, followed: 0, top: 0 }
    }

    fn overlay(derivation: Derivation, of_step: Option<u64>) -> Overlay {
        Overlay::Tree(Box::new(Self::new(derivation, of_step)))
    }

    /// A state's typing is made anew when the state changes.
    pub fn follow(&mut self, session: &Session) {
        if self.of_step.is_some_and(|step| step != session.step)
            && let Some(derivation) = session.now().typing()
        {
            *self = Self::new(derivation, Some(session.step));
        }
    }

    fn toggle_fold(&mut self) {
        let place = *self.selected.get_or_insert(self.followed);
        if let Some(&(index, _)) = self.folds.visible(&self.derivation).get(place) {
            self.folds.toggle(index);
        }
    }
}

impl App {
    /// Returns whether the overlay took the action.
    pub(super) fn act_in_overlay(&mut self, action: Action, times: u64) -> bool {
        let (Some(overlay), Some(session)) = (&mut self.overlay, &mut self.session) else { return false };
        match (overlay, action) {
            (Overlay::Details(opened), Action::Close) if opened.len() > 1 => drop(opened.pop()),
            (overlay, _) if action == Action::Close || overlay.is_toggled_by(action) => self.overlay = None,
            (Overlay::Help(top), Action::Select(direction)) => *top = direction.moved(*top, times),
            (Overlay::Help(top), Action::Step(direction)) => *top = direction.moved(*top, PAGE),
            (Overlay::Rules(top), Action::Select(direction)) => {
                *top = Some(direction.moved(top.unwrap_or(self.regions.top), times))
            }
            (Overlay::Trace, Action::Select(direction)) => self.message = session.take_steps(direction, times),
            (Overlay::Trace, Action::Open) => self.overlay = None,
            (Overlay::Tree(tree), Action::Select(direction)) => {
                tree.selected = Some(tree.selected.map_or(tree.followed, |place| direction.moved(place, times)));
            }
            (Overlay::Tree(tree), Action::Open) => tree.toggle_fold(),
            (Overlay::Details(opened), Action::Select(_) | Action::Open | Action::Why) => {
                let Some((detail, selected)) = opened.last_mut() else { return false };
                match (action, detail.rows.get(*selected)) {
                    (Action::Select(direction), _) => *selected = direction.moved(*selected, times),
                    (Action::Open, Some(row)) => opened.extend(row.detail().map(|detail| (detail, 0))),
                    (_, Some(row)) => (self.message, self.overlay) = (Some(session.go_to_origin(&row)), None),
                    (_, None) => {}
                }
            }
            (_, Action::Focus(_) | Action::Zoom | Action::Open) => {}
            // Anything else acts on the run. What follows the run does so again; what belonged to one state closes.
            (overlay, _) => {
                match overlay {
                    _ if matches!(action, Action::Command | Action::Quit) => {}
                    Overlay::Rules(top) => *top = None,
                    Overlay::Tree(tree) => tree.selected = None,
                    Overlay::Help(_) | Overlay::Details(_) => self.overlay = None,
                    Overlay::Trace | Overlay::Quiz(_) => {}
                }
                return false;
            }
        }
        true
    }

    /// The quiz takes every key, since most of them would give an answer away.
    pub(super) fn press_in_quiz(&mut self, key: Key) -> bool {
        let (Some(Overlay::Quiz(state)), Some(session)) = (&mut self.overlay, &mut self.session) else { return false };
        let (quiz, cursor) = &mut **state;
        let choices = quiz.question().map_or(0, |question| question.choices.len());
        match (quiz.stage, key, key.action()) {
            (Stage::Over, _, action) => {
                self.overlay = None;
                return !matches!(action, Some(Action::Rules | Action::Quit));
            }
            (_, _, Some(Action::Close | Action::Quiz | Action::Quit)) => quiz.stage = Stage::Over,
            (Stage::Asking, Key::Char(digit @ '1'..='9'), _) => {
                quiz.answer(digit.to_digit(10).map(|choice| choice as usize - 1))
            }
            (Stage::Asking, Key::Code(KeyCode::Enter), _) => quiz.answer(Some(*cursor)),
            (Stage::Asking, _, Some(Action::Select(direction))) => {
                *cursor = direction.moved(*cursor, 1).min(choices.saturating_sub(1))
            }
            (Stage::Asking, _, Some(Action::Step(Direction::Forward))) => quiz.answer(None),
            (Stage::Answered(_), _, Some(Action::Open | Action::Step(Direction::Forward))) => {
                let step = quiz.go_on(session.run.as_mut(), session.step);
                session.go_to(step);
                *cursor = 0;
            }
            _ => {}
        }
        true
    }
}
