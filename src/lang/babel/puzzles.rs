//! The quiz's question about Mini Babel-17's linear names.

use super::machine::Babel;
use super::rules::Step;
use super::syntax::Node;
use crate::machine::{Machine, Moment, Puzzle};
use crate::view::{label, say};

const LINEAR: &str = "Yes: it is linear";
const FROZEN: &str = "No: it is bound, but frozen";
const UNBOUND: &str = "No: nothing binds it here";

/// Asked of the name that is about to be assigned to. So that the answer is not always yes, it is also asked of a
/// frozen name, where one has just been frozen or a statement stands inside an expression.
pub fn assignment(moment: &Moment<Babel>) -> Option<Puzzle> {
    let (syntax, state, env) = (&moment.machine.syntax, &moment.state, &moment.state.env);
    let is_at_statement = moment.machine.is_at_statement(state);
    let name_at = |slot| syntax.bound_name(env.bindings.get(slot)?.binder);
    let (name, slot) = match &syntax.tree[state.node()?] {
        Node::Assign(variable, _) if is_at_statement => (&variable.name, variable.slot),
        _ if is_at_statement || matches!(moment.last_rule(), Some(Step::Freeze | Step::Apply)) => {
            let name = name_at(env.frozen.count.checked_sub(1)?)?;
            (name, (0..env.bindings.len()).rfind(|&slot| name_at(slot) == Some(name)))
        }
        _ => return None,
    };
    let (right, because) = match slot.and_then(|slot| Some((slot, env.bindings.get(slot)?))) {
        Some((slot, binding)) if env.is_linear(slot) => {
            (LINEAR, say!("{} is in the linear part, with the cell {}.", name, label("c", binding.cell)))
        }
        Some(_) => {
            (FROZEN, say!("{} was bound outside the simple expression that this is in, so it can only be read.", name))
        }
        None => (UNBOUND, say!("No val, parameter or for binds {} here, and an assignment makes no new name.", name)),
    };
    Some(Puzzle::of_assigning(name.into(), &[LINEAR, FROZEN, UNBOUND], right, because))
}
