//! Defines what every abstract machine has in common, and the timeline that seeks and searches in any machine's run.
//! Nothing here depends on a particular language.

mod calls;
mod grain;
mod limit;
mod machine_trait;
mod memory;
mod operand;
mod outcome;
mod outline;
mod pair;
mod profile;
mod question;
mod rule;
mod rule_set;
mod run;
mod search;
mod shared;
mod short_list;
mod slots;
mod stack;
mod stride;
mod timeline;
mod value;
mod view;
mod watch;
mod writable;

pub use calls::OpenCalls;
pub use grain::Grain;
pub use limit::{DEFAULT_MAX_PRINTED, DEFAULT_MAX_STEPS, Limit, MAX_INTEGER_BITS};
pub use machine_trait::{Check, Fingerprint, Halt, Machine, Tick};
pub use memory::{Buffer, MemoryCharge};
pub use operand::{Operand, Relevance};
pub use outcome::{Outcome, Recurrence, Verdict};
pub use outline::OutlineInterval;
pub use pair::{Pair, Side, Sides};
pub use profile::{CodeForm, Counterpart, Model, Profile, Strategy};
pub use question::{Evidence, LanguageQuestion, LanguageTopic, RequiredContent};
pub(crate) use rule::step_rules;
pub use rule::{Rule, RuleId, RuleOverlap, RuleRole};
pub use rule_set::{RuleMask, RuleSet};
pub use run::{NO_ENVIRONMENTS, Run, Snapshot};
pub use search::{Breakpoints, Direction, Query, Search, SearchProgress};
pub use shared::Shared;
pub use short_list::ShortList;
pub use slots::Slots;
pub use stack::Stack;
pub use stride::{Effect, EffectKind, STRIDE_LOOKAHEAD, Stride};
pub use timeline::Timeline;
pub use value::{Identity, Value};
pub use view::{
    FoldedName, MachineView, ResultSpelling, RunResult, StepContext, SubtermPosition, Terms, View, When, WrongTerm,
};
pub use writable::{StateCode, StudentCode, Writable};
