//! Exports the functions with which the scripts recover after the WebAssembly module has trapped, as it does when a
//! deeply nested program overflows the stack.

use mapsto::hosting::{self, Link};
use wasm_bindgen::prelude::*;

use crate::browser::Browser;
use crate::drafts::Drafts;
use crate::persistence::ReloadState;

/// Returns the length of the text that may have overflowed the stack. It still works on an instance that has trapped.
#[wasm_bindgen(js_name = suspectLength)]
pub fn suspect_length() -> Option<usize> {
    hosting::suspect_length()
}

#[wasm_bindgen(js_name = refuseAsTooDeep)]
pub fn refuse_as_too_deep(lengths: Vec<usize>) {
    hosting::refuse_as_too_deep(lengths);
}

/// Returns the draft or the link's text, without parsing it, for a page that cannot be opened at all.
#[wasm_bindgen(js_name = rescuedText)]
pub fn rescued_text(browser: &Browser, fragment: &str, place: Option<String>) -> Option<String> {
    let link = Link::read(fragment).ok()?;
    let preferred = ReloadState::read(place).and_then(|place| place.draft);
    let Some(stored) = Drafts::new("").belonging_to(browser, &link, preferred.as_deref()) else {
        return Some(link.program.source.text().to_owned());
    };
    let edited_rules = stored.draft.rules.into_iter().filter(|file| file.text != file.saved).map(|file| file.text);
    Some([stored.draft.text].into_iter().chain(edited_rules).collect::<Vec<_>>().join("\n\n"))
}
