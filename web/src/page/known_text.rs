//! Records what the editor's text field holds, so that it is sent a text only when the interface has another.

use mapsto::hosting::WhichFile;

#[derive(PartialEq)]
pub struct KnownText {
    /// The value of `App::programs_opened`.
    pub program: u64,
    pub file: WhichFile,
    pub text: String,
}
