//! The verdict on a DivZero: where it was born, and each rule and frame that it passed through.

use super::print::Code;
use super::rules::Step;
use super::state::Frame;
use super::syntax::Syntax;
use super::value::{Birth, Env, Kind, Value};
use crate::lang::common::{Int, Operator};
use crate::machine::Verdict;
use crate::view::{Line, Medium, TextKind, say};

/// How many steps are listed at each end of a long way out.
const LISTED: usize = 100;

struct Passage<'a> {
    /// The step at which the screen shows this rule as the next one.
    step: u64,
    /// What the step consumed.
    frame: &'a Frame,
    /// The environment that it happened in.
    env: &'a Env,
}

/// `made` is the number of the first state that has the DivZero.
pub fn verdict(syntax: &Syntax, birth: &Birth, made: u64, medium: Medium) -> Verdict {
    let born = step_leading_to(made);
    let span = syntax.tree.span(birth.division);
    let division = Frame::Right { node: birth.division, operator: Operator::Div, left: birth.dividend.clone() };
    let zero = Code::Value(Value { kind: Kind::Int(Int::ZERO), made_at: 0 });
    let division = syntax.line(Code::filled(&division, zero), medium.phrase_budget());
    let place = syntax.source.position(span.start()).to_string();
    let mut reason = say!("{} made DivZero at step {}, from {} at {}", Step::DivZero.name(), born, division, place);
    reason.append(if birth.frames.len() == 0 { "." } else { ". Its way out:" });

    let mut verdict = Verdict::error("DivZero", span, reason);
    let unlisted = LISTED..birth.frames.len().saturating_sub(LISTED);
    for (index, passage) in passages(birth, born).enumerate() {
        if !unlisted.contains(&index) {
            verdict = verdict.note(passage.line(syntax, medium));
        } else if index == unlisted.start {
            verdict = verdict.note(say!("+ {} more", unlisted.len()));
        }
    }
    verdict
}

/// A step has the number of the state that it starts from, which is where `w`, a search and a breakpoint stop.
fn step_leading_to(state: u64) -> u64 {
    state.saturating_sub(1)
}

fn passages(birth: &Birth, born: u64) -> impl Iterator<Item = Passage<'_>> {
    let mut waits: Vec<_> = birth.waits.iter().copied().collect();
    let mut step = born;
    let mut env = &birth.env;
    birth.frames.iter().map_while(move |frame| {
        step = if matches!(frame, Frame::Function { .. }) { step_leading_to(waits.pop()?) } else { step + 1 };
        let passage = Passage { step, frame, env };
        env = frame.saved_env().unwrap_or(env);
        Some(passage)
    })
}

impl Passage<'_> {
    fn rule(&self) -> Step {
        match self.frame {
            Frame::Saved { .. } => Step::Return,
            Frame::Right { .. } => Step::PropRight,
            Frame::Left { .. } => Step::PropLeft,
            Frame::Test { .. } => Step::PropIf,
            Frame::Function { .. } => Step::PropFun,
            Frame::Argument { .. } => Step::PropArg,
        }
    }

    fn line(&self, syntax: &Syntax, medium: Medium) -> Line {
        let rule = Line::new(TextKind::Rule, self.rule().name()).padded(10);
        let place = syntax.source.position(syntax.tree.span(self.frame.node()).start()).to_string();
        let left = match (self.frame, self.env) {
            (Frame::Saved { number, .. }, Some(callee)) => {
                say!("frame {}, which waited for {}", *number, syntax.call_that_made(callee))
            }
            (Frame::Function { .. }, _) => say!("the call in which it is the function"),
            (frame, _) => syntax.line(Code::filled(frame, Code::Hole), medium.phrase_budget()),
        };
        say!("step {}  {} out of {}, at {}", self.step, rule, left, place)
    }
}
