//! The program as a text: what was saved, what has been typed since, and what is on disk now.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;
use tempfile::NamedTempFile;

use super::app::{App, Screen};
use super::dialog::file_name;
use super::editor::Editor;
use crate::files::Stored;
use crate::lang::{Language, Program, Settings};
use crate::source::{Source, Span};
use crate::view::{Line, say};

pub struct Document {
    /// Its source is the text as it was opened or last saved.
    saved: Program,
    stored: Option<Stored>,
    editor: Option<Editor>,
    /// Why the file on disk is not what is running.
    pub trouble: Option<Line>,
    /// Where the stepper is to open, while the file has had a syntax error ever since it was opened.
    pub awaited_step: Option<u64>,
    /// A copy of unsaved text, for when mapsto is killed.
    rescue: Option<NamedTempFile>,
    /// The edit that the copy, or the lack of one, is up to.
    rescued_edits: u64,
}

impl Document {
    pub fn new(saved: Program, stored: Option<Stored>) -> Self {
        Self { saved, stored, editor: None, trouble: None, awaited_step: None, rescue: None, rescued_edits: 0 }
    }

    pub fn blank(language: &'static Language, settings: Settings) -> Self {
        let source = Rc::new(Source::new(&format!("untitled.{}", language.extension), ""));
        Self::new(Program { language, source, settings }, None)
    }

    pub fn editor(&mut self) -> &mut Editor {
        self.editor.get_or_insert_with(|| Editor::new(self.saved.source.text()))
    }

    /// The text as it stands now.
    pub fn program(&self) -> Program {
        self.editor.as_ref().map_or_else(|| self.saved.clone(), |editor| self.with_text(&editor.text()))
    }

    /// Puts the cursor on the text's syntax error, if it has one.
    pub fn go_to_error(&mut self) {
        let program = self.program();
        if let Some(span) = program.start().err().and_then(|error| error.span()) {
            let line = program.source.line_of(span.start());
            let before = Span::new(program.source.line_span(line).start(), span.start());
            self.editor().jump(line - 1, program.source.slice(before).chars().count());
        }
    }

    pub fn runs_as(&mut self, program: &Program) {
        (self.saved.settings, self.trouble) = (program.settings.clone(), None);
    }

    pub fn name(&self) -> &str {
        self.saved.short_name()
    }

    pub fn path(&self) -> Option<&Path> {
        self.stored.as_ref().map(|stored| stored.path.as_path())
    }

    pub fn suggested_name(&self) -> String {
        if self.name().starts_with('<') {
            format!("untitled.{}", self.saved.language.extension)
        } else {
            self.name().to_owned()
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.editor.as_ref().is_some_and(|editor| editor.text() != self.saved.source.text())
    }

    /// Whether saving would overwrite what someone else has written.
    pub fn differs_on_disk(&self) -> bool {
        let is_ours = |path| Stored::read(path).is_ok_and(|(text, _)| text == self.saved.source.text());
        self.path().is_some_and(|path| path.exists() && !is_ours(path))
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        let source = self.program().source;
        self.stored = Some(Stored::write(path, source.text(), self.stored.as_ref())?);
        self.saved.source = Rc::new(Source::new(&path.to_string_lossy(), source.text()));
        (self.rescue, self.trouble) = (None, None);
        Ok(())
    }

    /// Brings the copy of unsaved text up to date. It is a safety net, so its own failure is no error.
    pub fn update_rescue(&mut self) -> Option<()> {
        let edits = self.editor.as_ref()?.edits;
        if edits == self.rescued_edits {
            return Some(());
        }
        if !self.is_unsaved() {
            self.rescue = None;
            self.rescued_edits = edits;
            return Some(());
        }
        let suffix = format!(".{}", self.saved.language.extension);
        let new_file = || tempfile::Builder::new().prefix("mapsto-unsaved-").suffix(&suffix).tempfile().ok();
        let mut file = self.rescue.take().or_else(new_file)?;
        let text = self.editor.as_ref()?.text();
        file.rewind()
            .and_then(|()| file.write_all(text.as_bytes()))
            .and_then(|()| file.as_file().set_len(text.len() as u64))
            .ok()?;
        self.rescue = Some(file);
        self.rescued_edits = edits;
        Some(())
    }

    #[cfg(test)]
    pub fn rescue_path(&self) -> Option<PathBuf> {
        self.rescue.as_ref().map(|file| file.path().to_owned())
    }

    /// Leaves unsaved text in a file that outlives mapsto.
    pub fn rescue(&mut self) -> Option<PathBuf> {
        self.update_rescue().filter(|()| self.is_unsaved())?;
        self.rescue.take()?.keep().ok().map(|(_, path)| path)
    }

    fn with_text(&self, text: &str) -> Program {
        Program { source: Rc::new(Source::new(self.saved.source.name(), text)), ..self.saved.clone() }
    }
}

impl App {
    /// Reloads the file if another editor has saved it, and returns whether there is anything new to show.
    pub(super) fn follow_file(&mut self) -> bool {
        let Some(document) = &mut self.document else { return false };
        document.update_rescue();
        let Some(path) =
            document.stored.as_mut().and_then(|stored| stored.notice_change().then(|| stored.path.clone()))
        else {
            return false;
        };
        let trouble = match Stored::read(&path) {
            Ok((text, _)) if text == document.saved.source.text() => return false,
            _ if document.is_unsaved() => say!("it changed on disk; your unsaved text is kept."),
            Err(error) => say!("{}.", Line::message(&error.to_string())),
            Ok((text, stored)) => {
                (document.saved, document.stored) = (document.with_text(&text), Some(stored));
                document.editor.iter_mut().for_each(|editor| editor.replace(&text));
                let program = document.saved.clone();
                let Err(why) = self.rerun(program) else {
                    self.message = Some(say!("Reloaded {}.", file_name(&path)));
                    return true;
                };
                // With no run to keep, the new text is all there is, and the editor says what is wrong with it.
                if let (None, Some(document)) = (&self.session, &mut self.document) {
                    document.trouble = None;
                    document.go_to_error();
                    self.message = Some(say!("Reloaded {}, which cannot run yet.", file_name(&path)));
                    return true;
                }
                why
            }
        };
        let kept = if self.screen == Screen::Stepper { " The last good run stays." } else { "" };
        self.message = None;
        self.document
            .iter_mut()
            .for_each(|document| document.trouble = Some(say!("Not reloaded: {}{}", &trouble, kept)));
        true
    }
}
