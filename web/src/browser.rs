//! Declares the functions that `web/page/browser.js` provides, and implements the interface's [`Host`] with them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use mapsto::hosting::{Download, Encoding, FileStamp, Host, StoredFile, Theme};
use wasm_bindgen::prelude::*;

use crate::downloads::Downloads;
use crate::drafts::Storage;
use crate::folder::Folder;
use crate::keys::Keystroke;
use crate::palette::{ColourScheme, PagePalette};
use crate::pieces::Font;

/// A slice is short enough for a key's effect to be drawn in the animation frame in which the key arrives.
const TIME_SLICE: Duration = Duration::from_millis(8);
/// A browser measures time in milliseconds.
pub const MILLISECONDS_PER_SECOND: f64 = 1000.0;

#[wasm_bindgen]
extern "C" {
    pub type Browser;

    /// Returns the time in milliseconds.
    #[wasm_bindgen(method)]
    fn now(this: &Browser) -> f64;

    /// Returns the milliseconds since 1970.
    #[wasm_bindgen(method)]
    fn date(this: &Browser) -> f64;

    #[wasm_bindgen(method)]
    fn download(this: &Browser, name: &str, bytes: &[u8]);

    #[wasm_bindgen(method)]
    fn copy(this: &Browser, text: &str);

    /// Returns the page's own address.
    #[wasm_bindgen(method)]
    fn address(this: &Browser) -> String;

    /// Puts `fragment` in the address, and keeps `place` for after a reload. It may go in a new history entry.
    #[wasm_bindgen(method)]
    pub fn remember(this: &Browser, fragment: &str, place: &str, is_a_new_entry: bool);

    #[wasm_bindgen(method, getter, js_name = isFramed)]
    pub fn is_framed(this: &Browser) -> bool;

    /// Returns a JSON object of the stored items whose keys start with `prefix`.
    #[wasm_bindgen(method)]
    fn stored(this: &Browser, prefix: &str) -> String;

    #[wasm_bindgen(method)]
    fn store(this: &Browser, key: &str, value: &str) -> bool;

    /// Whether an item is in the browser's storage, and not only in the page's memory.
    #[wasm_bindgen(method, js_name = isStored)]
    fn is_stored(this: &Browser, key: &str) -> bool;

    #[wasm_bindgen(method)]
    fn forget(this: &Browser, key: &str);

    /// Whether the screen's font has a character at the width of a letter.
    #[wasm_bindgen(method, js_name = fitsACell)]
    fn fits_a_cell(this: &Browser, sign: char) -> bool;

    pub type KeyboardEvent;

    #[wasm_bindgen(method, getter)]
    fn key(this: &KeyboardEvent) -> String;

    #[wasm_bindgen(method, getter)]
    fn code(this: &KeyboardEvent) -> String;

    #[wasm_bindgen(method, js_name = getModifierState)]
    fn is_held(this: &KeyboardEvent, modifier: &str) -> bool;
}

impl From<&KeyboardEvent> for Keystroke {
    fn from(event: &KeyboardEvent) -> Self {
        let [shift, control, alt, meta] = ["Shift", "Control", "Alt", "Meta"].map(|name| event.is_held(name));
        Self { key: event.key(), code: event.code(), shift, control, alt, meta }
    }
}

impl Font for Browser {
    fn fits(&self, sign: char) -> bool {
        self.fits_a_cell(sign)
    }
}

impl Storage for Browser {
    fn items(&self, prefix: &str) -> BTreeMap<String, String> {
        serde_json::from_str(&self.stored(prefix)).unwrap_or_default()
    }

    fn set(&self, key: &str, value: &str) -> bool {
        self.store(key, value)
    }

    fn is_persistent(&self, key: &str) -> bool {
        self.is_stored(key)
    }

    fn remove(&self, key: &str) {
        self.forget(key);
    }

    fn time(&self) -> u64 {
        self.date() as u64
    }
}

/// The host in a browser tab. Writing a file downloads it, and only rule files can be read again.
pub struct BrowserHost {
    pub browser: Browser,
    pub downloads: Downloads,
    pub folder: Folder,
    /// Whether the unsaved text may have changed since it was last stored.
    pub is_edited: bool,
    /// The colour scheme that the user's system prefers.
    pub preferred_scheme: ColourScheme,
}

impl Host for BrowserHost {
    fn now(&self) -> Duration {
        Duration::from_secs_f64(self.browser.now() / MILLISECONDS_PER_SECOND)
    }

    fn time_slice(&self) -> Duration {
        TIME_SLICE
    }

    fn auto_theme(&self) -> Theme {
        PagePalette::new(Theme::Auto, self.preferred_scheme).theme
    }

    fn read(&self, path: &Path) -> Result<(String, StoredFile)> {
        let Some(text) = self.folder.text(path) else { bail!("a page can read only the files that it is given") };
        let stored =
            StoredFile { path: path.to_owned(), encoding: Encoding::default(), stamp: self.folder.stamp(path) };
        Ok((text.to_owned(), stored))
    }

    fn write(&self, path: &Path, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let Some(name) = path.file_name() else { bail!("that is no name for a file") };
        let mut bytes = Vec::new();
        contents(&mut bytes)?;
        self.browser.download(&name.to_string_lossy(), &bytes);
        Ok(())
    }

    fn writes_by_download(&self) -> bool {
        true
    }

    fn has_own_controls(&self) -> bool {
        true
    }

    fn keep_copy_of_download(&mut self, download: Download) -> bool {
        if download.program.is_none() {
            self.folder.put(download.file.name(), download.file.text());
        }
        self.downloads.keep(&self.browser, &download)
    }

    fn file_stamp(&self, path: &Path) -> Option<FileStamp> {
        self.folder.stamp(path)
    }

    fn path_exists(&self, _: &Path) -> bool {
        false
    }

    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    fn keep_rescue_copy(&mut self, _text: &str, _extension: &str) {
        self.is_edited = true;
    }

    fn drop_rescue_copies(&mut self) {
        self.is_edited = true;
    }

    fn copy_text(&mut self, text: &str) {
        self.browser.copy(text);
    }

    fn page_address(&self) -> Option<String> {
        Some(self.browser.address())
    }
}
