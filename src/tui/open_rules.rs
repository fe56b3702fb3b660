//! Holds the open rule files of one language, and reads the language again when their texts have changed.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::finding::with_finder;
use super::host::{Host, StoredFile};
use super::open_file::{OpenFile, Reload};
use super::open_request::RuleFileDraft;
use crate::lang::Language;
use crate::loading::{LanguageFinder, is_in_library, is_pathless, pathless_file};
use crate::rule_file::{self, EXTENSION, Fault, FileFinder, RuleFiles, stem_of};
use crate::source::{Diagnostic, Encoding, Source};
use crate::view::{Line, TextKind, say};

/// A language that has been read is never freed, so rules are read when typing pauses for this long, not at each key.
const TYPING_PAUSE: Duration = Duration::from_millis(500);

pub struct OpenRules {
    /// The language's own file, and then each file that it has extended since it was opened. A built-in has none.
    files: Vec<OpenRuleFile>,
    /// The language that the files defined when they last had no fault.
    language: &'static Language,
    /// The faults and warnings that the last reading found, or `None` if the files have not been read here yet.
    faults: Option<Vec<Fault>>,
    /// The number of edits to all the files, and the time at which that number was first seen.
    last_edit: (u64, Duration),
}

struct OpenRuleFile {
    file: OpenFile,
    /// The name by which the file was found. A copy of a library's file goes on standing in for that file.
    found_as: String,
    /// The file as it was at the last reading.
    last_read: Rc<Source>,
    /// Whether the language still extends this file, or is its own.
    is_in_use: bool,
}

impl OpenRuleFile {
    fn new(source: Rc<Source>) -> Self {
        let name = source.name().to_owned();
        // Without a stamp, the file is read at the first look for changes, which also finds its encoding.
        let stored = StoredFile { path: name.clone().into(), encoding: Encoding::default(), stamp: None };
        let is_on_disk = !is_in_library(&name) && !is_pathless(&name);
        let file = OpenFile::new(source.clone(), is_on_disk.then_some(stored));
        Self { file, found_as: name, last_read: source, is_in_use: true }
    }

    fn has_changed(&self) -> bool {
        let source = self.file.source();
        (source.name(), source.text()) != (self.last_read.name(), self.last_read.text())
    }
}

impl OpenRules {
    pub fn of(language: &'static Language) -> Self {
        let files = language.rule_files.iter().map(|it| OpenRuleFile::new(Rc::new(Source::new(it.name, it.text))));
        Self { files: files.collect(), language, faults: None, last_edit: (0, Duration::ZERO) }
    }

    /// Restores the files of a draft, which have not been read yet. Until they are, `language` stands for them.
    pub fn from_draft(language: &'static Language, drafts: &[RuleFileDraft]) -> Self {
        let restored = |(position, RuleFileDraft { stem, saved, text }): (usize, &RuleFileDraft)| {
            let open = OpenRuleFile::new(Rc::new(pathless_file(position, stem, saved)));
            OpenRuleFile { last_read: Rc::new(Source::new("", "")), file: open.file.with_edits(text), ..open }
        };
        Self { files: drafts.iter().enumerate().map(restored).collect(), ..Self::of(language) }
    }

    /// Returns the files for a draft, or none if the language that was last read has them all as they are.
    pub fn draft(&self) -> Vec<RuleFileDraft> {
        if !self.are_unsaved() && self.first_error().is_none() && !self.have_changed_since_read() {
            return Vec::new();
        }
        let draft = |file: &OpenFile| RuleFileDraft {
            stem: stem_of(file.saved().name()).to_owned(),
            saved: file.saved().text().to_owned(),
            text: file.source().text().to_owned(),
        };
        self.files_of_interest().map(|(_, file)| draft(file)).collect()
    }

    /// Returns the files that are in use or unsaved, each with its index.
    pub fn files_of_interest(&self) -> impl Iterator<Item = (usize, &OpenFile)> {
        let of_interest = self.files.iter().enumerate().filter(|(_, open)| open.is_in_use || open.file.is_unsaved());
        of_interest.map(|(index, open)| (index, &open.file))
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn files(&self) -> impl Iterator<Item = &OpenFile> {
        self.files.iter().map(|open| &open.file)
    }

    pub fn are_unsaved(&self) -> bool {
        self.files().any(OpenFile::is_unsaved)
    }

    pub fn file(&self, index: usize) -> Option<&OpenFile> {
        Some(&self.files.get(index)?.file)
    }

    pub fn file_mut(&mut self, index: usize) -> Option<&mut OpenFile> {
        Some(&mut self.files.get_mut(index)?.file)
    }

    pub fn index_of(&self, fault: &Fault) -> Option<usize> {
        self.files.iter().position(|open| open.last_read.name() == fault.source.name())
    }

    /// Whether the current texts are those that define a language.
    pub fn define(&self, language: &Language) -> bool {
        let is_open = |text| self.files.iter().any(|open| open.is_in_use && open.file.source().text() == text);
        language.is_from_a_rule_file() && language.rule_files.iter().all(|file| is_open(file.text))
    }

    /// Returns the faults and warnings that the last reading found.
    pub fn faults(&self) -> &[Fault] {
        self.faults.as_deref().unwrap_or(&[])
    }

    pub fn first_error(&self) -> Option<&Fault> {
        self.faults().iter().find(|fault| !fault.is_warning)
    }

    pub fn have_changed_since_read(&self) -> bool {
        self.files.iter().any(OpenRuleFile::has_changed)
    }

    /// Reads the files unless that would find nothing new. A fault may be cured on disk, by a file that was missing.
    pub fn read_if_needed(&mut self, host: &dyn Host) {
        if self.have_changed_since_read() || self.first_error().is_some() {
            self.read(host);
        }
    }

    /// Reads the files if they have not been read here yet, which finds their warnings.
    pub fn read_at_least_once(&mut self, host: &dyn Host) {
        if self.faults.is_none() || self.have_changed_since_read() {
            self.read(host);
        }
    }

    /// Reads the files if they have changed and typing has paused. Returns whether it did so.
    pub fn read_after_a_pause(&mut self, host: &dyn Host) -> bool {
        let edits = self.files().map(OpenFile::edit_count).sum();
        if self.last_edit.0 != edits {
            self.last_edit = (edits, host.now());
        }
        let is_due = host.now() >= self.last_edit.1 + TYPING_PAUSE && self.have_changed_since_read();
        if is_due {
            self.read(host);
        }
        is_due
    }

    fn read(&mut self, host: &dyn Host) {
        for open in &mut self.files {
            open.last_read = open.file.source();
        }
        let Some(own) = self.files.first() else { return };
        let gathered = with_finder(host, |on_disk| {
            RuleFiles::gather(copy_of(&own.last_read), &mut OpenFilesFirst { files: &self.files, on_disk })
        });
        self.faults = Some(match gathered {
            Ok(chain) => {
                self.open_chain(&chain);
                let reading = rule_file::read(&chain);
                self.language = reading.language.unwrap_or(self.language);
                reading.faults
            }
            Err(fault) => vec![fault],
        });
    }

    /// Opens the files that a changed `extends` line has brought in, and notes which are no longer used.
    fn open_chain(&mut self, chain: &RuleFiles) {
        for open in &mut self.files {
            open.is_in_use = false;
        }
        for source in &chain.sources {
            match self.files.iter_mut().find(|open| open.last_read.name() == source.name()) {
                Some(open) => open.is_in_use = true,
                None => self.files.push(OpenRuleFile::new(source.clone())),
            }
        }
    }

    /// Reloads the first file that another editor has saved.
    pub fn reload_if_changed(&mut self, host: &dyn Host) -> Option<Reload> {
        // A pipe has no length, and reading it again could wait for ever.
        let has_text = |path: &Path| host.file_stamp(path).is_some_and(|stamp| stamp.length > 0);
        let mut followed =
            self.files.iter_mut().filter(|open| open.is_in_use && open.file.path().is_some_and(has_text));
        followed.find_map(|open| match open.file.reload_if_changed(host)? {
            Reload::Refused(why) => Some(Reload::Refused(say!("{}: {}", short_name(open.file.saved()), why))),
            done @ Reload::Done(_) => Some(done),
        })
    }
}

/// Finds an extended file as the command line does, but takes its text from the editor if it is open.
struct OpenFilesFirst<'a> {
    files: &'a [OpenRuleFile],
    on_disk: LanguageFinder<'a>,
}

impl OpenFilesFirst<'_> {
    /// Finds a file that came with its extender in a link or a draft, and so cannot be looked for on disk.
    fn brought_along(&self, name: &str, extender: &Source) -> Option<&OpenRuleFile> {
        let mut later = self.files.iter().skip_while(|open| open.last_read.name() != extender.name()).skip(1);
        later.find(|open| is_pathless(&open.found_as) && stem_of(&open.found_as).eq_ignore_ascii_case(name))
    }
}

impl FileFinder for OpenFilesFirst<'_> {
    fn find(&mut self, name: &str, extender: &Source) -> Result<Source, Diagnostic> {
        if let Some(open) = self.brought_along(name, extender) {
            return Ok(copy_of(&open.last_read));
        }
        let found = self.on_disk.extended(name, extender)?;
        let is_it = |open: &&OpenRuleFile| open.last_read.name() == found.name();
        // A copy that has been changed to extend its original does not stand in for it.
        let stands_in =
            |open: &&OpenRuleFile| open.found_as == found.name() && open.last_read.name() != extender.name();
        let open = self.files.iter().find(is_it).or_else(|| self.files.iter().skip(1).find(stands_in));
        Ok(open.map_or(found, |open| copy_of(&open.last_read)))
    }
}

fn copy_of(source: &Source) -> Source {
    Source::new(source.name(), source.text())
}

/// Returns a rule file's name without its folders.
pub fn short_name(file: &Source) -> Line {
    Line::new(TextKind::Name, format!("{}.{EXTENSION}", stem_of(file.name())))
}

/// Returns a fault on one line, after the name of its file.
pub fn describe_fault(Fault { source, diagnostic, .. }: &Fault) -> Line {
    let separator = if diagnostic.span().is_some() { ", " } else { ": " };
    say!("{}{}{}", short_name(source), separator, Line::message(&diagnostic.summary(source)))
}
