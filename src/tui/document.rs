//! Holds the texts that make up the open program: its own file, and the rule files of its language.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use super::finding::with_finder;
use super::host::{Host, StoredFile};
use super::open_file::{OpenFile, Reload};
use super::open_request::UnsavedDraft;
use super::open_rules::{self, OpenRules, describe_fault};
use super::text::TextBuffer;
use crate::lang::{Beside, Language, Program, Settings};
use crate::loading::{extension_of, is_in_library};
use crate::rule_file::{EXTENSION, stem_of};
use crate::source::Source;
use crate::view::{Line, TextKind};

pub struct Document {
    /// The program, with its text as it was opened or last saved, in the language that its rules last defined.
    saved: Program,
    file: OpenFile,
    rules: OpenRules,
    /// The rules of the language that runs beside the program's. They are followed on disk, but not edited.
    rules_beside: Option<OpenRules>,
    /// The file that the editor shows, and that is saved next.
    pub shown: WhichFile,
    /// The reason why a file on disk could not be reloaded and run.
    pub reload_error: Option<Line>,
    /// The step at which to open the stepper. It is set only while a program has never run since it was opened.
    pub pending_step: Option<u64>,
    /// The number of edits to all the files when the host's rescue copies were last written, unless they are stale.
    edits_at_last_rescue: Option<u64>,
    /// The files of which the host has rescue copies.
    rescued: Vec<WhichFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum WhichFile {
    Program,
    /// A rule file, by its index among the open ones. The language's own is the first.
    Rules(usize),
}

pub struct DocumentTitle {
    pub name: Line,
    /// A note after the name, such as " (unsaved)". It is shown whole even when the name is shortened.
    pub suffix: &'static str,
}

impl DocumentTitle {
    /// The most columns that a name may take beside other words.
    pub const MAX_NAME_WIDTH: usize = 32;
}

/// The program and its rules.
impl Document {
    pub fn new(saved: Program, stored: Option<StoredFile>) -> Self {
        Self {
            file: OpenFile::new(saved.source.clone(), stored),
            rules: OpenRules::of(saved.language),
            rules_beside: language_beside(&saved.settings).map(OpenRules::of),
            saved,
            shown: WhichFile::Program,
            reload_error: None,
            pending_step: None,
            edits_at_last_rescue: Some(0),
            rescued: Vec::new(),
        }
    }

    pub fn blank(language: &'static Language, settings: Settings) -> Self {
        let source = Rc::new(Source::new(&language.untitled(), ""));
        Self::new(Program { language, source, settings }, None)
    }

    /// Restores the document as it was when the draft was taken.
    pub fn from_draft(UnsavedDraft { saved, text, rules }: UnsavedDraft, stored: Option<StoredFile>) -> Self {
        let mut document = Self::new(saved, stored);
        if !rules.is_empty() {
            document.rules = OpenRules::from_draft(document.saved.language, &rules);
        }
        Self { file: document.file.with_edits(&text), ..document }
    }

    pub fn saved(&self) -> &Program {
        &self.saved
    }

    pub fn rules(&self) -> &OpenRules {
        &self.rules
    }

    /// Returns the program with its current text, including unsaved edits.
    pub fn program(&self) -> Program {
        if self.file.text().is_some() { self.with_source(self.file.source()) } else { self.saved.clone() }
    }

    /// Returns the texts that a link to the saved program would not bring back, if there are any.
    pub fn draft(&self) -> Option<UnsavedDraft> {
        let rules = self.rules.draft();
        let has_edits = self.file.is_unsaved() || !rules.is_empty();
        has_edits.then(|| UnsavedDraft { saved: self.saved.clone(), text: self.file.source().text().to_owned(), rules })
    }

    pub fn has_same_text_as(&self, program: &Program) -> bool {
        let own = self.program();
        let is_same_language = match own.language.is_from_a_rule_file() {
            true => self.rules.define(program.language),
            false => std::ptr::eq(own.language, program.language),
        };
        is_same_language && own.source.text() == program.source.text()
    }

    /// Brings the languages up to date with their rule files, or returns the first fault in those.
    pub fn read_rules(&mut self, host: &dyn Host) -> Result<(), Line> {
        for rules in [&mut self.rules].into_iter().chain(&mut self.rules_beside) {
            rules.read_if_needed(host);
        }
        self.adopt_languages();
        let fault = [&self.rules].into_iter().chain(&self.rules_beside).find_map(OpenRules::first_error);
        fault.map_or(Ok(()), |fault| Err(describe_fault(fault)))
    }

    /// Reads the rules if they have been edited and typing has paused. Returns whether it did so.
    pub fn read_rules_after_a_pause(&mut self, host: &dyn Host) -> bool {
        let has_read = self.rules.read_after_a_pause(host);
        self.adopt_languages();
        has_read
    }

    fn adopt_languages(&mut self) {
        if self.saved.language.is_from_a_rule_file() {
            let old_name = self.saved.language.untitled();
            self.saved.language = self.rules.language();
            if self.saved.short_name() == old_name
                && self.saved.language.untitled() != old_name
                && self.file.path().is_none()
            {
                self.file.rename(&self.saved.language.untitled());
                self.saved.source = self.file.saved().clone();
            }
        }
        if let Some(rules) = &self.rules_beside {
            self.saved.settings.beside = Some(Beside::Language(rules.language()));
        }
    }

    /// Puts the program's text into another language, with default settings. Edits to the old rules are dropped. The
    /// program's name gets the new extension, and it is saved as a new file.
    pub fn change_language(&mut self, language: &'static Language) {
        let old_name = self.saved.short_name();
        let stem = old_name.split_once('.').map_or(old_name, |(stem, _)| stem);
        self.file.rename(&format!("{stem}.{}", language.extension));
        self.set_language(language);
    }

    fn set_language(&mut self, language: &'static Language) {
        let settings = Settings { max_steps: self.saved.settings.max_steps, ..Settings::default() };
        self.saved = Program { language, source: self.file.saved().clone(), settings };
        self.rules = OpenRules::of(language);
        self.rules_beside = None;
        self.shown = WhichFile::Program;
        self.edits_at_last_rescue = None;
    }

    /// Adopts the language that a newly given extension names, unless that would lose edits to the rules.
    fn follow_extension(&mut self, host: &dyn Host) {
        let source = self.file.saved();
        let extension = extension_of(source.name()).unwrap_or_default();
        if extension.eq_ignore_ascii_case(self.saved.language.extension) || self.rules.are_unsaved() {
            return;
        }
        if let Ok(Some(language)) = with_finder(host, |finder| finder.of_program(source)) {
            self.set_language(language);
        }
    }

    /// Records that `program` is running: adopts its settings, and clears any reload error.
    pub fn note_running(&mut self, program: &Program) {
        self.saved.settings = program.settings.clone();
        self.reload_error = None;
        self.rules_beside = language_beside(&program.settings).map(|language| {
            let followed = self.rules_beside.take().filter(|rules| std::ptr::eq(rules.language(), language));
            followed.unwrap_or_else(|| OpenRules::of(language))
        });
    }

    #[cfg_attr(not(feature = "web-host"), allow(dead_code))]
    pub fn program_file(&self) -> &OpenFile {
        &self.file
    }

    /// Returns the title for the stepper, which says if either the program or its rules are unsaved.
    pub fn title(&self) -> DocumentTitle {
        let suffix = match self.first_unsaved() {
            Some(WhichFile::Program) => " (unsaved)",
            Some(WhichFile::Rules(_)) => " (rules unsaved)",
            None => "",
        };
        DocumentTitle { name: Line::new(TextKind::Name, self.saved.short_name().to_owned()), suffix }
    }

    pub fn is_unsaved(&self) -> bool {
        self.first_unsaved().is_some()
    }

    pub fn first_unsaved(&self) -> Option<WhichFile> {
        self.files().find(|(_, file)| file.is_unsaved()).map(|(which, _)| which)
    }

    /// Returns the unsaved file to save first. Rules come before the program, whose extension is their file's name.
    pub fn next_to_save(&self) -> Option<WhichFile> {
        self.files()
            .filter(|(_, file)| file.is_unsaved())
            .map(|(which, _)| which)
            .min_by_key(|it| *it == WhichFile::Program)
    }

    /// Returns the open file that is at a path, even under another name.
    pub fn file_at(&self, path: &Path, host: &dyn Host) -> Option<WhichFile> {
        self.files().find(|(_, file)| file.is_at(path, host)).map(|(which, _)| which)
    }

    /// Returns the folder of the program's file, if it has a file.
    pub fn folder(&self) -> Option<&Path> {
        self.file.path()?.parent()
    }

    pub fn update_rescue_copies(&mut self, host: &mut dyn Host) {
        let edits = Some(self.files().map(|(_, file)| file.edit_count()).sum());
        if std::mem::replace(&mut self.edits_at_last_rescue, edits) == edits {
            return;
        }
        let unsaved: Vec<_> = self.files().filter(|(_, file)| file.is_unsaved()).collect();
        let rescued: Vec<_> = unsaved.iter().map(|(which, _)| *which).collect();
        if rescued.is_empty() || self.rescued.iter().any(|which| !rescued.contains(which)) {
            host.drop_rescue_copies();
        }
        for (which, file) in unsaved {
            let extension = match which {
                WhichFile::Program => self.saved.language.extension.to_owned(),
                WhichFile::Rules(index) => format!("{index}.{}.{EXTENSION}", stem_of(file.saved().name())),
            };
            host.keep_rescue_copy(file.source().text(), &extension);
        }
        self.rescued = rescued;
    }

    /// Reloads a file that another editor has saved, unless that would lose unsaved edits.
    pub fn reload_if_changed(&mut self, host: &dyn Host) -> Option<Reload> {
        let Some(reload) = self.file.reload_if_changed(host) else {
            let mut rules = [&mut self.rules].into_iter().chain(&mut self.rules_beside);
            return rules.find_map(|rules| rules.reload_if_changed(host));
        };
        self.saved = self.with_source(self.file.saved().clone());
        Some(reload)
    }

    fn files(&self) -> impl Iterator<Item = (WhichFile, &OpenFile)> {
        let rules = self.rules.files().enumerate().map(|(index, file)| (WhichFile::Rules(index), file));
        [(WhichFile::Program, &self.file)].into_iter().chain(rules)
    }

    fn with_source(&self, source: Rc<Source>) -> Program {
        Program { language: self.saved.language.or_as_declared_by(&source), source, ..self.saved.clone() }
    }
}

/// The file that the editor shows.
impl Document {
    pub fn shown_file(&self) -> &OpenFile {
        match self.shown {
            WhichFile::Program => &self.file,
            WhichFile::Rules(index) => self.rules.file(index).unwrap_or(&self.file),
        }
    }

    pub fn shown_file_mut(&mut self) -> &mut OpenFile {
        match self.shown {
            WhichFile::Program => &mut self.file,
            WhichFile::Rules(index) => self.rules.file_mut(index).unwrap_or(&mut self.file),
        }
    }

    pub fn text(&self) -> Option<&TextBuffer> {
        self.shown_file().text()
    }

    pub fn edit(&mut self) -> &mut TextBuffer {
        self.shown_file_mut().edit()
    }

    /// Opens a file in the editor. The clipboard goes along, so that a rule can be copied from one file to another.
    pub fn show(&mut self, which: WhichFile, host: &dyn Host) {
        let clipboard = self.text().map(|text| text.clipboard.clone());
        if which != WhichFile::Program || self.rules.have_changed_since_read() {
            self.rules.read_at_least_once(host);
            self.adopt_languages();
        }
        self.shown = which;
        let text = self.edit();
        if let Some(clipboard) = clipboard {
            text.clipboard = clipboard;
        }
    }

    /// Returns the file after the shown one: the rules, then each file that they extend, and then the program again.
    pub fn next_file(&self) -> WhichFile {
        let next = match self.shown {
            WhichFile::Program => 0,
            WhichFile::Rules(index) => index + 1,
        };
        let mut indices = self.rules.files_of_interest().map(|(index, _)| index);
        indices.find(|index| *index >= next).map_or(WhichFile::Program, WhichFile::Rules)
    }

    /// Shows the first fault in the rules, with the cursor on it. Returns whether there is one.
    pub fn go_to_fault_in_rules(&mut self, host: &dyn Host) -> bool {
        let place = |fault| Some((self.rules.index_of(fault)?, fault.source.clone(), fault.diagnostic.span()));
        let Some((index, source, span)) = self.rules.first_error().and_then(place) else { return false };
        self.show(WhichFile::Rules(index), host);
        // The editor now explains the fault, and this message would cover the explanation.
        self.reload_error = None;
        if let Some(span) = span {
            self.shown_file_mut().put_cursor_at(&source, span.start());
        }
        true
    }

    /// Puts the program's cursor on its syntax error, if it has one.
    pub fn go_to_error(&mut self) {
        let program = self.program();
        if let Some(span) = program.start().err().and_then(|error| error.span()) {
            self.file.put_cursor_at(&program.source, span.start());
        }
    }

    pub fn shown_title(&self) -> DocumentTitle {
        let file = self.shown_file();
        let name = match self.shown {
            WhichFile::Program => self.title().name,
            WhichFile::Rules(_) => open_rules::short_name(file.saved()),
        };
        let suffix = match (self.shows_a_library_file(), file.is_unsaved()) {
            (true, true) => " (the library's, unsaved)",
            (true, false) => " (the library's)",
            (false, true) => " (unsaved)",
            (false, false) => "",
        };
        DocumentTitle { name, suffix }
    }

    pub fn shows_a_library_file(&self) -> bool {
        self.shown != WhichFile::Program && is_in_library(self.shown_file().saved().name())
    }

    /// Returns the path to which the shown file is saved without a question. A library's file is saved as a copy beside
    /// the program, unless there is a file of that name already.
    pub fn path_to_save(&self, host: &dyn Host) -> Option<PathBuf> {
        match self.shown_file().path() {
            Some(path) => Some(path.to_owned()),
            None if self.shows_a_library_file() && self.folder().is_some() => {
                Some(self.path_of_copy("")).filter(|path| !host.path_exists(path))
            }
            None => None,
        }
    }

    pub fn suggested_name(&self, host: &dyn Host) -> String {
        match self.shown {
            WhichFile::Program if self.saved.source.has_a_file_name() => self.saved.short_name().to_owned(),
            WhichFile::Program => self.saved.language.untitled(),
            WhichFile::Rules(_) => {
                let prefix = if host.path_exists(&self.path_of_copy("")) { "my-" } else { "" };
                self.path_of_copy(prefix).to_string_lossy().into_owned()
            }
        }
    }

    fn path_of_copy(&self, prefix: &str) -> PathBuf {
        let name = format!("{prefix}{}.{EXTENSION}", stem_of(self.shown_file().saved().name()));
        self.folder().unwrap_or(Path::new("")).join(name)
    }

    /// Saves the shown file.
    pub fn save(&mut self, path: &Path, host: &mut dyn Host) -> Result<()> {
        if self.file_at(path, host).is_some_and(|which| which != self.shown) {
            bail!("that file is open here too");
        }
        let has_new_extension = extension_of(self.shown_file().saved().name()) != path.to_str().and_then(extension_of);
        self.shown_file_mut().save(path, host)?;
        if has_new_extension && self.shown == WhichFile::Program {
            self.follow_extension(host);
        }
        self.saved.source = self.file.saved().clone();
        // A rule file's name is its language's name too.
        self.rules.read_if_needed(host);
        self.adopt_languages();
        self.reload_error = None;
        self.edits_at_last_rescue = None;
        self.update_rescue_copies(host);
        Ok(())
    }
}

fn language_beside(settings: &Settings) -> Option<&'static Language> {
    match settings.beside? {
        Beside::Language(language) => Some(language),
        Beside::Machine(_) => None,
    }
}
