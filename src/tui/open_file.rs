//! Tracks the text of one open file: what was last saved, what has been typed since, and what is on disk.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;

use super::host::{Host, StoredFile};
use super::text::TextBuffer;
use crate::source::{Source, Span};
use crate::view::{Line, say};

pub struct OpenFile {
    /// The text as it was opened or last saved.
    saved: Rc<Source>,
    stored: Option<StoredFile>,
    /// The text being edited. It is `None` until the editor is first opened.
    text: Option<TextBuffer>,
}

/// The result of reloading a file that another editor has saved.
pub enum Reload {
    Done(PathBuf),
    /// The file was not reloaded, for this reason.
    Refused(Line),
}

impl OpenFile {
    pub fn new(saved: Rc<Source>, stored: Option<StoredFile>) -> Self {
        Self { saved, stored, text: None }
    }

    pub fn with_edits(self, text: &str) -> Self {
        Self { text: Some(TextBuffer::new(text)), ..self }
    }

    /// Gives the text another name. It then has no file, and is saved as a new one.
    pub fn rename(&mut self, name: &str) {
        self.saved = Rc::new(Source::new(name, self.saved.text()));
        self.stored = None;
    }

    pub fn saved(&self) -> &Rc<Source> {
        &self.saved
    }

    /// Returns the current text, including unsaved edits.
    pub fn source(&self) -> Rc<Source> {
        self.text.as_ref().map_or_else(|| self.saved.clone(), |text| Rc::new(self.saved.with_text(&text.contents())))
    }

    pub fn text(&self) -> Option<&TextBuffer> {
        self.text.as_ref()
    }

    pub fn edit(&mut self) -> &mut TextBuffer {
        self.text.get_or_insert_with(|| TextBuffer::new(self.saved.text()))
    }

    pub fn edit_count(&self) -> u64 {
        self.text.as_ref().map_or(0, TextBuffer::edit_count)
    }

    /// Moves the cursor to a byte offset in `source`, which must have the current text.
    pub fn put_cursor_at(&mut self, source: &Source, offset: usize) {
        let offset = source.next_char_boundary(offset.min(source.text().len()));
        let line = source.line_of(offset);
        let before = Span::new(source.line_span(line).start(), offset);
        self.edit().jump(line - 1, source.slice(before).chars().count());
    }

    pub fn path(&self) -> Option<&Path> {
        self.stored.as_ref().map(|stored| stored.path.as_path())
    }

    /// Whether `path` is this file, even under another name.
    pub fn is_at(&self, path: &Path, host: &dyn Host) -> bool {
        let Some(own) = self.path() else { return false };
        own == path || host.file_stamp(own).is_some_and(|stamp| host.file_stamp(path) == Some(stamp))
    }

    pub fn is_unsaved(&self) -> bool {
        self.text.as_ref().is_some_and(|text| text.contents() != self.saved.text())
    }

    /// Whether saving would overwrite what someone else has written.
    pub fn differs_on_disk(&self, host: &dyn Host) -> bool {
        let is_ours = |path| host.read(path).is_ok_and(|(text, _)| text == self.saved.text());
        self.path().is_some_and(|path| host.file_stamp(path).is_some() && !is_ours(path))
    }

    /// Saves the text. Its own file keeps its encoding and line ends; any other is written in UTF-8.
    pub fn save(&mut self, path: &Path, host: &dyn Host) -> Result<()> {
        let source = self.source();
        let own = self.stored.as_ref().filter(|stored| stored.path == path);
        let encoding = own.map(|stored| stored.encoding).unwrap_or_default();
        let bytes = encoding.encode(source.text())?;
        host.write(path, &mut |file| file.write_all(&bytes))?;
        if let (None, Some(text)) = (own, &mut self.text) {
            // The name was just given at a prompt. If its Enter is still held, it must not replace a selection.
            text.set_selecting(false);
        }
        self.stored = Some(StoredFile { path: path.to_owned(), encoding, stamp: host.file_stamp(path) });
        self.saved = Rc::new(Source::new(&path.to_string_lossy(), source.text()));
        Ok(())
    }

    /// Reloads the file if another editor has saved it, unless that would lose unsaved edits.
    pub fn reload_if_changed(&mut self, host: &dyn Host) -> Option<Reload> {
        let stored = self.stored.as_mut()?;
        // While the file is missing, as it may be in the middle of a save, it has not changed.
        let stamp = host.file_stamp(&stored.path).filter(|stamp| stored.stamp != Some(*stamp))?;
        stored.stamp = Some(stamp);
        let path = stored.path.clone();
        Some(match host.read(&path) {
            Ok((text, stored)) if text == self.saved.text() => {
                self.stored = Some(stored);
                return None;
            }
            _ if self.is_unsaved() => Reload::Refused(say!("it changed on disk; your unsaved text is kept.")),
            Err(error) => Reload::Refused(say!("{}.", Line::message(&error.to_string()))),
            Ok((text, stored)) => {
                self.saved = Rc::new(self.saved.with_text(&text));
                self.stored = Some(stored);
                if let Some(edited) = &mut self.text {
                    edited.replace(&text);
                }
                Reload::Done(path)
            }
        })
    }
}
