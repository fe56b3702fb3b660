//! Opens the programs and rule files that a host is given as files or as pasted text, and what the host's own gallery
//! offers.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::examples::{Example, ExampleLanguage};
use crate::lang::{self, LANGUAGES, Language, Program};
use crate::link::Link;
use crate::loading::{FindError, extension_of, has_rules_extension, pathless_file, starter_program};
use crate::rule_file::{EXTENSION, stem_of};
use crate::source::{Encoding, Source};
use crate::tui::app::App;
use crate::tui::document::Document;
use crate::tui::finding::with_finder;
use crate::tui::host::{Host, StoredFile};
use crate::tui::open_request::{OpenRequest, RuleFileDraft, StartScreen, UnsavedDraft};
use crate::tui::request::{LeaveAction, Request};

/// A file that the user has chosen or dropped.
pub struct GivenFile {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

impl GivenFile {
    pub fn holds_rules(&self) -> bool {
        has_rules_extension(&self.name)
    }

    fn stored(&self) -> StoredFile {
        StoredFile { path: PathBuf::from(&self.name), encoding: self.encoding, stamp: None }
    }
}

impl<H: Host> App<H> {
    pub fn open_example(&mut self, example: Example) {
        self.leave_for(LeaveAction::OpenExample(example));
    }

    pub fn open_blank_program(&mut self, language: ExampleLanguage) {
        self.leave_for(LeaveAction::NewProgram(language));
    }

    pub fn open_guided_run(&mut self) {
        self.leave_for(LeaveAction::GuidedRun);
    }

    pub fn open_new_language(&mut self) {
        self.leave_for(LeaveAction::NewLanguage);
    }

    /// Returns from the gallery to the program that is open: to its run, or else to its text.
    pub fn return_to_program(&mut self) {
        self.message = None;
        self.carry_out(Some(if self.workspace.session.is_some() { Request::LeaveGallery } else { Request::Edit }));
    }

    /// Opens a program, a language, or both. The host must be able to read the rule files among these by their names, so
    /// that one can extend another.
    pub fn open_files(&mut self, files: &[GivenFile]) {
        let (rule_files, programs): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.holds_rules());
        let program = programs.first().copied();
        let is_named = |file: &GivenFile| program.is_some_and(|it| has_extension(&it.name, stem_of(&file.name)));
        let chain_length = |file: &GivenFile| {
            let source = pathless_file(0, stem_of(&file.name), &file.text);
            with_finder(&self.host, |finder| finder.gather(source)).map_or(0, |chain| chain.sources.len())
        };
        match (rule_files.into_iter().max_by_key(|file| (is_named(file), chain_length(file))), program) {
            (Some(rules), None) if self.is_now_extended(rules) => {
                self.carry_out(Some(Request::EditRules));
                self.show_message(&format!("Opened {}, which these rules extend.", rules.name));
            }
            (Some(rules), _) => self.open_rules(stem_of(&rules.name), &rules.text, &rules.text, program),
            (None, Some(program)) => self.open_text(Some(program), &program.text),
            (None, None) => {}
        }
        if let [first, _, ..] = programs[..] {
            self.show_message(&format!("Only one program can be open at a time. Of these, that is {}.", first.name));
        }
    }

    /// Opens a pasted text, as rules if it begins as a rule file does, and otherwise as a program.
    pub fn open_pasted_text(&mut self, text: &str) {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        match lines.next().is_some_and(|line| line.starts_with("language ")) {
            true => self.open_rules("untitled", "", text, None),
            false => self.open_text(None, text),
        }
    }

    /// Opens a rule file's text, which is unsaved if it differs from `saved`. Without a program, the one on the screen
    /// stays if it suits the language.
    pub fn open_rules(&mut self, stem: &str, saved: &str, text: &str, file: Option<&GivenFile>) {
        let defined = with_finder(&self.host, |finder| finder.defined_by(pathless_file(0, stem, text)));
        // Until their faults are mended, the rules define no language, and any other can stand in for it.
        let stand_in = || starter_program(self.settings.clone()).map(|program| program.language);
        let has_faults = defined.is_err();
        let language = match defined.or_else(|_| stand_in()) {
            Ok(language) => language,
            Err(error) => return self.show_error(&error.summary()),
        };
        let suits = |source: &Rc<Source>| {
            has_extension(source.name(), stem) || (!has_faults && (language.load)(source, &self.settings).is_ok())
        };
        let source = match (file, self.document_in_view().map(|document| document.program().source).filter(suits)) {
            (Some(file), _) => Source::new(&file.name, &file.text),
            (None, Some(kept)) => {
                Source::new(&Path::new(kept.name()).with_extension(stem).to_string_lossy(), kept.text())
            }
            (None, None) => Source::new(&format!("untitled.{stem}"), ""),
        };
        let program = Program { language, source: Rc::new(source), settings: self.settings.clone() };
        let rules = vec![RuleFileDraft { stem: stem.to_owned(), saved: saved.to_owned(), text: text.to_owned() }];
        let draft = UnsavedDraft { saved: program.clone(), text: program.source.text().to_owned(), rules };
        self.request_open(OpenRequest {
            link: self.link_to_start_of(program),
            stored: file.map(GivenFile::stored),
            draft: Some(draft),
            start_screen: match (has_faults, file) {
                (true, _) => StartScreen::RulesWithoutRunning,
                (false, None) => StartScreen::Rules,
                (false, Some(_)) => StartScreen::Stepper,
            },
        });
    }

    /// Opens a text, in the language that its name or contents indicate, or else in the one on the screen.
    fn open_text(&mut self, file: Option<&GivenFile>, text: &str) {
        let source = Rc::new(Source::new(file.map_or("", |file| &file.name), text));
        let in_view = self.document_in_view().map(|document| document.saved().language);
        let named = match self.language_named_by(&source, in_view) {
            Ok(named) => named,
            Err(error) => return self.show_error(&format!("Cannot open {}: {}", source.name(), error.summary())),
        };
        // A rule file's language is never recognised by its text, so the one on the screen wins if it reads the text.
        let reads_it =
            |language: &&Language| language.is_from_a_rule_file() && (language.load)(&source, &self.settings).is_ok();
        let found = lang::identify(named.or_else(|| in_view.filter(reads_it)), &source);
        let language = found.ok().or(in_view).unwrap_or(LANGUAGES[0]);
        let name = file.map_or_else(|| language.untitled(), |file| file.name.clone());
        let program = Program { language, source: Rc::new(Source::new(&name, text)), settings: self.settings.clone() };
        // Another program in the same language keeps the edits to its rules.
        let same_rules = self.document_in_view().filter(|_| in_view.is_some_and(|it| std::ptr::eq(it, language)));
        let rules = same_rules.map(|document| document.rules().draft()).filter(|rules| !rules.is_empty());
        let loses_nothing = same_rules.is_some_and(|document| !document.program_file().is_unsaved());
        let request = OpenRequest {
            draft: rules.map(|rules| UnsavedDraft { saved: program.clone(), text: text.to_owned(), rules }),
            link: self.link_to_start_of(program),
            stored: file.map(GivenFile::stored),
            start_screen: StartScreen::Stepper,
        };
        if loses_nothing {
            self.open_without_asking(request)
        } else {
            self.request_open(request)
        }
        if let Some(extension) = extension_of(&name).filter(|_| named.is_none() && file.is_some()) {
            let guess = format!("No language has the extension .{extension}, so this is read as {}.", language.name);
            self.show_error(&format!("{guess} If it has a rule file, open {extension}.{EXTENSION} too."));
        }
    }

    /// Returns the language that a file's extension names. The one on the screen counts, since it may have come in a link.
    fn language_named_by(
        &self,
        source: &Rc<Source>,
        in_view: Option<&'static Language>,
    ) -> Result<Option<&'static Language>, FindError> {
        match in_view.filter(|it| it.is_from_a_rule_file() && has_extension(source.name(), it.extension)) {
            Some(language) => Ok(Some(language)),
            None => with_finder(&self.host, |finder| finder.of_program(source)),
        }
    }

    /// Reads faulty rules again, and returns whether they extend this file, which they may have been waiting for.
    fn is_now_extended(&mut self, file: &GivenFile) -> bool {
        let is_faulty = |document: &&mut Document| document.rules().first_error().is_some();
        let Some(document) = self.workspace.document.as_mut().filter(is_faulty) else { return false };
        document.read_rules(&self.host).ok();
        document.rules().files_of_interest().skip(1).any(|(_, open)| open.saved().text() == file.text)
    }

    fn link_to_start_of(&self, program: Program) -> Link {
        let language = program.language;
        let view_options = self.next_view_options().adjusted_for(None, language, language.machines[0].model);
        Link { view_options, theme: self.theme, ..Link::to(program) }
    }

    fn leave_for(&mut self, leave_action: LeaveAction) {
        self.drop_pending_input();
        self.carry_out(Some(Request::ConfirmAndLeave(leave_action)));
    }
}

fn has_extension(name: &str, wanted: &str) -> bool {
    extension_of(name).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
