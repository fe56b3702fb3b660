//! Hosts the interface in a browser. The scripts in `web/page/` pass events to a [`Page`], and show the frames (updates
//! to the screen) that it returns.

mod browser;
mod catalogue;
mod downloads;
mod drafts;
mod folder;
mod frame;
mod keys;
mod page;
mod palette;
mod paths;
mod persistence;
mod pieces;
mod recovery;
mod styled;

pub use page::Page;
pub use recovery::{refuse_as_too_deep, rescued_text, suspect_length};

/// Steps allocate all the time, and this allocator is quicker than the standard one.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
