//! Builds the quiz's questions about Mini Babel-17's names: whether a name may be assigned to, and what binds it.

use super::machine::Babel;
use super::rules::Step;
use super::state::Focus;
use super::syntax::Node;
use super::value::Binding;
use crate::lang::common::NodeId;
use crate::machine::{LanguageQuestion, Machine, StepContext};
use crate::view::{Line, say};

const LINEAR: &str = "Yes: it is linear";
const FROZEN: &str = "No: it is bound, but frozen";
const UNBOUND: &str = "No: nothing binds it here";
/// The most calls on the stack that are searched for wrong answers.
const MAX_CALLS_SEARCHED: usize = 8;

/// Asks whether the target of the next assignment may be assigned to. So that the answer is not always yes, it also
/// asks about a frozen name, just after a freeze or at a statement inside an expression.
pub fn assignment_question(context: &StepContext<Babel>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let env = &context.state.env;
    let is_at_statement = context.machine.is_at_statement(state);
    let name_at = |slot| syntax.bound_name(env.bindings.get(slot)?.binder);
    let (name, slot) = match &syntax.tree[state.node()?] {
        Node::Assign(variable, _) if is_at_statement => (&variable.name, variable.slot),
        _ if is_at_statement || matches!(context.last_rule(), Some(Step::Freeze | Step::Apply)) => {
            let name = name_at(env.frozen.count.checked_sub(1)?)?;
            (name, (0..env.bindings.len()).rfind(|&slot| name_at(slot) == Some(name)))
        }
        _ => return None,
    };
    let (right, because) = match slot {
        // The name is still linear, but the marked code is about to freeze it, so the question would be ambiguous.
        Some(slot) if env.is_linear(slot) && matches!(state.focus, Focus::Freeze(_)) => return None,
        Some(slot) if env.is_linear(slot) => {
            (LINEAR, say!("No simple expression lies between the binding of {} and here, so it is not frozen.", name))
        }
        Some(_) => {
            (FROZEN, say!("{} was bound outside the simple expression that this is in, so it can only be read.", name))
        }
        None => (UNBOUND, say!("No val, parameter or for binds {} here, and an assignment makes no new name.", name)),
    };
    let place = context.machine.redex_span(state)?;
    let question = LanguageQuestion::about_assignment(name.into(), place, &[LINEAR, FROZEN, UNBOUND], right, because);
    Some(LanguageQuestion { extra_fact: Some(say!("Here means in the place of the marked code.")), ..question })
}

/// Asks which binding the name that is about to be looked up refers to.
pub fn binding_question(context: &StepContext<Babel>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let node = state.node().filter(|_| context.next_rule() == Some(Step::Lookup))?;
    let variable = syntax.variable(node)?;
    let right = state.env.bindings.get(variable.slot?)?.binder;
    let other_binder = |binding: &Binding| {
        (binding.binder != right && syntax.bound_name(binding.binder) == Some(&variable.name)).then_some(binding.binder)
    };
    let hidden: Vec<_> = state.env.bindings.iter().rev().filter_map(other_binder).collect();
    let callers = state.calls.iter().take(MAX_CALLS_SEARCHED);
    let of_callers = callers.filter_map(|call| call.caller.bindings.iter().rev().find_map(other_binder));
    let of_callers = of_callers.filter(|binder| !hidden.contains(binder));

    let described = |binder: NodeId| -> Line {
        let form = match syntax.tree[binder] {
            Node::Function(..) => "function",
            Node::For { .. } => "for",
            _ => "val",
        };
        say!("the {} on line {}", form, syntax.source.line_of(syntax.tree.span(binder).start()))
    };
    Some(LanguageQuestion::about_binding(
        (&variable.name).into(),
        syntax.tree.span(node),
        described(right),
        hidden.iter().copied().map(described).collect(),
        of_callers.map(described).collect(),
    ))
}
