//! Holds the containers that a machine's states are built of. They are cheap to clone, drop without deep recursion, and
//! charge their memory to the run that allocated it.

mod calls;
mod memory;
mod shared;
mod short_list;
mod slots;
mod stack;

pub use calls::OpenCalls;
pub use memory::{Buffer, MemoryCharge, held_bytes};
pub use shared::Shared;
pub use short_list::ShortList;
pub use slots::Slots;
pub use stack::Stack;
