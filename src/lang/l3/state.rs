//! The states of all three machines. The program's expressions are taken in order. The frames are the compound
//! expressions around the focus, and the values of their finished parts lie on one stack. Moving to the next redex is
//! not a step, and a constant is a value as it stands.
//!
//! In the environment model there is also a current environment, and among the frames are those that wait to be
//! current again. Under substitution there is only the global one.

use super::assignments::Assignments;
use super::atom::Atom;
use super::eval_mode::EvalMode;
use super::store::Store;
use super::term::{Block, Env, EnvFrame, Form, Term};
use crate::lang::common::DivisionByZero;
use crate::machine::{OpenCalls, Shared, ShortList, Slots, Stack};

#[derive(Clone)]
pub struct State {
    pub mode: EvalMode,
    /// Which of the program's expressions is being evaluated.
    pub index: usize,
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub values: Stack<Term>,
    /// One cell for each `define` so far, oldest first.
    pub globals: Slots<Term>,
    pub env: Env,
    pub store: Store,
    pub assignments: Assignments,
    pub counts: Counts,
    pub finished: FinishedFrames,
    /// Under substitution, which leaves no frame for a call.
    pub calls: OpenCalls<()>,
    pub latest_substitution: Option<LatestSubstitution>,
    /// For each name by its number, how many procedures have been folded to it.
    pub alias_counts: Slots<u64>,
    /// The latest, if there has been one.
    pub division_by_zero: Option<DivisionByZero>,
}

#[derive(Clone)]
pub enum Focus {
    /// It steps with none of its parts evaluated: a variable, a `letrec`, or in the environment model a `lambda`.
    Whole(Term),
    /// The parts that it needs are values.
    Ready(Progress),
    /// A body, or one of the program's own expressions, has its value.
    Value(Term),
    /// This variable was not found.
    Failure(Term),
}

#[derive(Clone)]
pub enum Frame {
    Compound(Progress),
    /// A call or a `let` has begun, and `env` waits for it.
    SavedEnv {
        env: Env,
    },
}

/// How far a compound expression has got.
#[derive(Clone)]
pub struct Progress {
    pub term: Term,
    /// How many expressions of a body are over.
    pub dropped: usize,
    /// How many parts after those are on the stack of values.
    pub done: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// Of `Frame::Saved`.
    pub saved: usize,
    /// Of those among them that wait for a call.
    pub calls: usize,
    pub env_frames: u64,
    /// Of the steps that have stored in a box.
    pub stores: u64,
    /// Of the steps that substitution takes too.
    pub reductions: u64,
}

/// The last frames to have been left, each with the value that it gave. The course's diagrams keep them.
#[derive(Clone, Default)]
pub struct FinishedFrames {
    ring: Slots<(Shared<EnvFrame>, Term)>,
    count: usize,
}

impl FinishedFrames {
    const CAPACITY: usize = 50;

    #[inline]
    pub fn add(&mut self, frame: Shared<EnvFrame>, value: Term) {
        match self.ring.get_mut(self.count % Self::CAPACITY) {
            Some(oldest) => *oldest = (frame, value),
            None => self.ring.push((frame, value)),
        }
        self.count += 1;
    }

    /// The newest first.
    pub fn iter(&self) -> impl Iterator<Item = &(Shared<EnvFrame>, Term)> {
        (1..=self.ring.len()).filter_map(|back| self.ring.get((self.count - back) % Self::CAPACITY))
    }
}

/// What the latest substitution put for which names. It is the nearest thing to an environment.
#[derive(Clone)]
pub struct LatestSubstitution {
    pub step: u64,
    pub block: Shared<Block>,
    pub operands: Shared<ShortList<Term>>,
}

impl EvalMode {
    #[inline]
    pub fn is_value(self, term: &Term) -> bool {
        match term.form {
            Form::Atom(_) | Form::Pair(_) | Form::Closure(_) | Form::Named(_) => true,
            Form::Lambda(_) => self.substitutes(),
            _ => false,
        }
    }
}

impl Frame {
    pub fn saved_env(&self) -> Option<&Env> {
        if let Self::SavedEnv { env } = self { Some(env) } else { None }
    }

    /// How many values on the stack are its own.
    fn value_count(&self) -> usize {
        if let Self::Compound(progress) = self { progress.done } else { 0 }
    }
}

impl Progress {
    pub fn at_start(term: Term) -> Self {
        Self { term, dropped: 0, done: 0 }
    }

    /// The term as it stands, given the values of its finished parts and what fills its hole.
    pub fn filled(&self, values: impl IntoIterator<Item = Term>, inner: Option<Term>) -> Term {
        let mut parts: Vec<_> = values.into_iter().chain(inner).collect();
        parts.extend_from_slice(self.term.parts.get(self.dropped + parts.len()..).unwrap_or_default());
        self.term.with_parts(parts)
    }
}

impl State {
    pub fn initial(mode: EvalMode, first: Term) -> Self {
        let mut state = Self {
            mode,
            index: 0,
            focus: Focus::Value(first.clone()),
            frames: Stack::default(),
            values: Stack::default(),
            globals: Slots::default(),
            env: None,
            store: Store::default(),
            assignments: Assignments::default(),
            counts: Counts::default(),
            finished: FinishedFrames::default(),
            calls: OpenCalls::default(),
            latest_substitution: None,
            alias_counts: Slots::default(),
            division_by_zero: None,
        };
        state.evaluate(first);
        state
    }

    /// With another term in the place of all its code, which reaches as far as the nearest saved environment.
    pub fn with_code(&self, term: Term) -> Self {
        let mut state = self.clone();
        state.values.pop_list(self.ready_values().len());
        while let Some(Frame::Compound(progress)) = state.frames.top() {
            state.values.pop_list(progress.done);
            state.frames.pop();
        }
        state.evaluate(term);
        state
    }

    /// Puts a term in the place of the redex, and moves on to the next.
    #[inline]
    pub fn evaluate(&mut self, term: Term) {
        if self.mode.is_value(&term) {
            self.give(term);
        } else if steps_as_a_whole(&term) {
            self.focus = Focus::Whole(term);
        } else {
            self.advance_to_redex(Progress::at_start(term));
        }
    }

    /// Gives a value to the innermost frame.
    #[inline]
    pub fn give(&mut self, value: Term) {
        self.calls.resume(self.frames.len());
        match self.frames.pop() {
            Some(Frame::Compound(progress)) => {
                self.values.push(value);
                self.advance_to_redex(Progress { done: progress.done + 1, ..progress });
            }
            Some(saved @ Frame::SavedEnv { .. }) => {
                self.frames.push(saved);
                self.focus = Focus::Value(value);
            }
            None => self.focus = Focus::Value(value),
        }
    }

    /// Goes on through the parts of a compound expression, as far as the next redex.
    pub fn advance_to_redex(&mut self, mut progress: Progress) {
        while let Some(part) = self.skip_values(&mut progress) {
            self.frames.push(Frame::Compound(progress));
            if steps_as_a_whole(&part) {
                self.focus = Focus::Whole(part);
                return;
            }
            progress = Progress::at_start(part);
        }
        self.focus = Focus::Ready(progress);
    }

    /// Moves past the needed parts that are values already, and returns the first that is not.
    #[inline(always)]
    fn skip_values(&mut self, progress: &mut Progress) -> Option<Term> {
        let needed = self.needed_parts(progress);
        for part in progress.term.parts.get(progress.dropped + progress.done..progress.dropped + needed)? {
            if !self.mode.is_value(part) {
                return Some(part.clone());
            }
            self.values.push(part.clone());
            progress.done += 1;
        }
        None
    }

    /// How many of its parts must be values before an expression can take its own step.
    #[inline(always)]
    fn needed_parts(&self, Progress { term, done, .. }: &Progress) -> usize {
        let is_by_name = self.mode == EvalMode::Normal;
        let is_primitive = |operator: &Term| matches!(operator.form, Form::Atom(Atom::Primitive(_)));
        match (&term.form, done) {
            (Form::Apply, 0) if is_by_name && !term.parts.first().is_some_and(is_primitive) => 1,
            (Form::Apply, 1) if is_by_name && !self.values.top().is_some_and(is_primitive) => 1,
            (Form::Apply, _) => term.parts.len(),
            (Form::Let(_), _) if is_by_name => 0,
            (Form::Let(block) | Form::Letrec(block), _) => block.variables.len(),
            _ => 1,
        }
    }

    /// The values of the redex's finished parts.
    pub fn ready_values(&self) -> Vec<Term> {
        let Focus::Ready(progress) = &self.focus else { return Vec::new() };
        let mut values: Vec<_> = self.values.iter().take(progress.done).cloned().collect();
        values.reverse();
        values
    }

    /// The redex as it stands, or the value where there is nothing else.
    pub fn redex(&self) -> Term {
        match &self.focus {
            Focus::Whole(term) | Focus::Value(term) | Focus::Failure(term) => term.clone(),
            Focus::Ready(progress) => progress.filled(self.ready_values(), None),
        }
    }

    /// The frames from the inside out but for the first `skipped`, each with the values of its finished parts.
    pub fn frames_with_values_from(&self, skipped: usize) -> impl Iterator<Item = (&Frame, Vec<Term>)> {
        let held = if let Focus::Ready(progress) = &self.focus { progress.done } else { 0 };
        let mut values =
            self.values.iter_from(held + self.frames.iter().take(skipped).map(Frame::value_count).sum::<usize>());
        self.frames.iter_from(skipped).map(move |frame| {
            let mut own: Vec<_> = values.by_ref().take(frame.value_count()).cloned().collect();
            own.reverse();
            (frame, own)
        })
    }

    /// The evaluation context from the inside out, as far as the nearest saved environment. Each term has one hole.
    pub fn evaluation_context(&self) -> impl Iterator<Item = Term> {
        as_evaluation_context(self.frames_with_values_from(0))
    }

    /// The redex inside at most so many frames of its context.
    pub fn term_within(&self, most: usize) -> Term {
        self.evaluation_context().take(most).fold(self.redex(), |inner, frame| plugged(&frame, inner))
    }
}

#[inline]
fn steps_as_a_whole(term: &Term) -> bool {
    matches!(term.form, Form::Local { .. } | Form::Global(_) | Form::Lambda(_) | Form::Letrec(_))
}

pub fn as_evaluation_context<'a>(frames: impl Iterator<Item = (&'a Frame, Vec<Term>)>) -> impl Iterator<Item = Term> {
    frames
        .map_while(|(frame, values)| match frame {
            Frame::Compound(progress) => Some(progress.filled(values, Some(Term::hole()))),
            Frame::SavedEnv { .. } => None,
        })
        .fuse()
}

pub fn plugged(frame: &Term, inner: Term) -> Term {
    frame.with_parts(frame.parts.iter().map(|part| if let Form::Hole = part.form { &inner } else { part }).cloned())
}
