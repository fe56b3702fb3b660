//! What every abstract machine has in common, and the timeline that seeks and searches any of them.
//! Nothing here knows any one language.

mod calls;
mod contract;
mod few;
mod grain;
mod limit;
mod memory;
mod operand;
mod outcome;
mod pair;
mod profile;
mod puzzle;
mod rule;
mod run;
mod search;
mod shared;
mod slots;
mod stack;
mod stride;
mod timeline;
mod value;
mod view;
mod watch;

pub use calls::OpenCalls;
pub use contract::{Check, Fingerprint, Halt, Machine, Tick};
pub use few::Few;
pub use grain::Grain;
pub use limit::{DEFAULT_MAX_PRINTED, DEFAULT_MAX_STEPS, Limit, MAX_INTEGER_BITS};
pub use memory::{Buffer, Charge};
pub use operand::{Operand, Suspicion};
pub use outcome::{Outcome, Recurrence, Verdict};
pub use pair::{Pair, Side, Sides};
pub use profile::{CodeForm, Counterpart, Model, Profile, Strategy};
pub use puzzle::{Matter, Puzzle};
pub(crate) use rule::step_rules;
pub use rule::{Dispute, Role, Rule, RuleId, RuleSet};
pub use run::{Instant, NO_ENVIRONMENTS, Run};
pub use search::{Breakpoints, Direction, Progress, Query, Search};
pub use shared::Shared;
pub use slots::Slots;
pub use stack::Stack;
pub use stride::{Deed, DeedKind, LOOKAHEAD, Stride};
pub use timeline::Timeline;
pub use value::{Identity, Value};
pub use view::{Answer, FoldedName, Moment, Spot, Terms, View, When, Wording, Writable};
