//! The browser as a host. The scripts in `page/` pass its events to a [`Page`], and show the frames that come back.

mod browser;
mod drafts;
mod frame;
mod keys;
mod memory;
mod page;
mod typing;

pub use memory::rescued_text;
pub use page::Page;
