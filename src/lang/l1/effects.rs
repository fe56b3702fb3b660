//! Describes the effect of each L1 step in a short clause. The sentence for a stride (several steps) joins these.

use super::machine::L1;
use super::print::value_line;
use super::rules::Step;
use super::state::Focus;
use crate::lang::common::DivisionByZero;
use crate::machine::EffectKind::{Adds, Routine};
use crate::machine::{Effect, StepContext, View};
use crate::view::{Budget, Line, Mark, TermPart, say};

pub fn effects(context: &StepContext<L1>) -> Vec<Effect> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let after = context.next_state();
    let redex = || context.print(TermPart::Redex, context.medium.budget(Budget(60))).flat().unmarked(Mark::Changed);
    let result = if let Focus::Value(value) = after.focus { Some(value) } else { after.values.top().copied() };
    let effect = match context.next_rule() {
        Some(Step::Var) => result
            .map(|value| Routine.with_clause(say!("{} is {}{}", redex(), value_line(value), binding_origin(context)))),
        Some(Step::Apply) => {
            let remark = DivisionByZero::remark_on_step(after.division_by_zero, context.step);
            result.map(|value| Routine.with_clause(say!("{} is {}{}", redex(), value_line(value), remark)))
        }
        Some(Step::Define) => syntax.definitions.get(state.env.len()).zip(after.env.last()).map(|(defined, value)| {
            let shadows =
                context.look_up(defined.name.as_str()).map(|_| say!(", which hides the older {}", &defined.name));
            Adds.with_clause(say!("define {} as {}{}", &defined.name, value_line(*value), shadows.unwrap_or_default()))
        }),
        Some(Step::Next) => Some(Routine.with_clause(say!("more follows, so drop {}", redex()))),
        Some(Step::Num | Step::Bool | Step::PrimOp | Step::Failure) | None => None,
    };
    effect.into_iter().collect()
}

/// Returns a clause that says where the variable being looked up was defined.
pub fn binding_origin(context: &StepContext<L1>) -> Line {
    let syntax = &context.machine.syntax;
    let Some((name, Some(cell))) = context.current_lookup() else { return Line::default() };
    let line = syntax.source.line_of(syntax.tree.span(syntax.definitions[cell].node).start());
    let hides_older = syntax.definitions[..cell].iter().any(|older| older.shadowed_by == Some(cell));
    let older = if hides_older { say!("; the older {} is never reached", name) } else { Line::default() };
    say!(", defined on line {}{}", line, older).marked(Mark::Elaboration)
}
