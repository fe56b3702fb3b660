//! Gives a host's own editor its files and the faults in them, and takes the text that is typed there. A place in a text
//! is counted in UTF-16 code units, as browsers count it.

use std::rc::Rc;

use serde::Serialize;

use super::colouring::ColouredText;
use crate::examples::ExampleLanguage;
use crate::export::{Format, Output, TextRenderer, write_rules_without};
use crate::lang::{self, Language, Program};
use crate::machine::Check;
use crate::rule_file::Fault;
use crate::source::{Diagnostic, Source, Span};
use crate::tui::app::App;
use crate::tui::document::{Document, WhichFile};
use crate::tui::host::Host;
use crate::tui::open_rules::short_name;
use crate::tui::request::{DialogQuestion, LeaveAction, Request};
use crate::tui::rule_file_lexicon::rule_file_tokens;
use crate::view::{Line, OutputCharset};

/// The result of a check, such as a type, is clipped to this width.
const MAX_CHECK_RESULT_WIDTH: usize = 200;
const RULE_SHEET_WIDTH: usize = 80;
/// The library's language for a text that looks like a term of the λ-calculus.
const LAMBDA_CALCULUS: &str = "lambda";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorTabs {
    /// The program, and then its rule files. A built-in language has none.
    pub tabs: Vec<EditorTab>,
    pub shown: WhichFile,
    pub has_run: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorTab {
    pub file: WhichFile,
    pub name: String,
    pub is_unsaved: bool,
}

/// The result of checking the program and its rules.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorReport {
    pub title: String,
    pub problems: Vec<EditorProblem>,
    /// The name that `--lang` takes for a language that the text is plainly in, if that is not its own.
    pub offer: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorProblem {
    pub file: WhichFile,
    /// The message, after the number of its line.
    pub message: String,
    /// Where the problem starts and ends, if it has a place.
    pub place: Option<[usize; 2]>,
    pub is_warning: bool,
}

impl<H: Host> App<H> {
    pub fn editor_tabs(&self) -> Option<EditorTabs> {
        let document = self.workspace.document.as_ref()?;
        let program = EditorTab {
            file: WhichFile::Program,
            name: document.saved().short_name().to_owned(),
            is_unsaved: document.program_file().is_unsaved(),
        };
        let rules = document.rules().files_of_interest().map(|(index, file)| EditorTab {
            file: WhichFile::Rules(index),
            name: short_name(file.saved()).to_string(),
            is_unsaved: file.is_unsaved(),
        });
        let tabs = [program].into_iter().chain(rules).collect();
        Some(EditorTabs { tabs, shown: document.shown, has_run: self.workspace.session.is_some() })
    }

    pub fn edited_file(&self) -> Option<WhichFile> {
        Some(self.workspace.document.as_ref()?.shown)
    }

    /// Returns the language that the text in the editor is in.
    pub fn edited_language(&self) -> Option<&'static Language> {
        Some(self.workspace.document.as_ref()?.program().language)
    }

    /// Returns the text of the file in the editor, and the place of its cursor.
    pub fn edited_text(&self) -> Option<(Rc<Source>, usize)> {
        let file = self.workspace.document.as_ref()?.shown_file();
        let source = file.source();
        let cursor = file.text().map_or(0, |text| text.cursor().offset_in(&source));
        let cursor = utf16_length(&source, cursor);
        Some((source, cursor))
    }

    /// Takes what has been typed into the file in the editor. Nothing is checked yet, so that typing stays quick.
    pub fn set_edited_text(&mut self, text: &str, cursor: usize) {
        let Some(file) = self.workspace.document.as_mut().map(Document::shown_file_mut) else { return };
        if file.source().text() != text {
            file.edit().replace(text);
            self.message = None;
        }
        let source = file.source();
        file.put_cursor_at(&source, byte_offset(source.text(), cursor));
    }

    pub fn coloured_text(&self) -> Option<ColouredText> {
        let document = self.workspace.document.as_ref()?;
        let source = document.shown_file().source();
        let tokens = match document.shown {
            WhichFile::Program => document.saved().language.or_as_declared_by(&source).lexicon.tokens(&source),
            WhichFile::Rules(_) => rule_file_tokens(&source),
        };
        Some(ColouredText::new(source, tokens))
    }

    /// Checks the rules, and if they have no fault, the program.
    pub fn check_edited_text(&mut self) -> Option<EditorReport> {
        self.read_edited_rules();
        let document = self.workspace.document.as_ref()?;
        let rules = document.rules();
        let has_errors = rules.first_error().is_some();
        let problem = |fault: &Fault| {
            let file = WhichFile::Rules(rules.index_of(fault).unwrap_or(0));
            EditorProblem { is_warning: fault.is_warning, ..EditorProblem::new(file, &fault.diagnostic, &fault.source) }
        };
        let problems: Vec<_> = rules.faults().iter().map(problem).collect();
        if has_errors {
            let title = match problems.iter().filter(|problem| !problem.is_warning).count() {
                1 => "The rules have a fault.".to_owned(),
                count => format!("The rules have {count} faults."),
            };
            return Some(EditorReport { title, problems, offer: None });
        }
        let mut report = EditorReport::of_program(&document.program());
        report.problems.extend(problems);
        Some(report)
    }

    pub fn show_file(&mut self, which: WhichFile) {
        self.message = None;
        self.open_editor(|app| {
            if let Some(document) = &mut app.workspace.document {
                document.show(which, &app.host);
            }
        });
    }

    pub fn edit_unsaved_file(&mut self) {
        if let Some(document) = &self.workspace.document {
            self.show_file(document.first_unsaved().unwrap_or(WhichFile::Program));
        }
    }

    pub fn run_edited_text(&mut self) {
        self.message = None;
        self.carry_out(Some(Request::RunText));
    }

    /// Shows the run as it was, or the gallery if there is none. The text is kept.
    pub fn close_editor(&mut self) {
        self.message = None;
        self.carry_out(Some(Request::LeaveEditor));
    }

    /// Puts the program's text into another language. If the old language's rules are unsaved, asks the user first.
    pub fn change_language(&mut self, language: &'static Language) {
        let change = LeaveAction::ChangeLanguage(language);
        self.message = None;
        self.carry_out(Some(match self.workspace.document.as_ref().is_some_and(|it| it.rules().are_unsaved()) {
            true => Request::Ask(DialogQuestion::Unsaved(change)),
            false => Request::Leave(change),
        }));
    }

    /// Returns the grammar and the rules of the text's language, to be read beside the program.
    pub fn rule_sheet(&self) -> Option<String> {
        let mut bytes = Vec::new();
        let renderer = TextRenderer { charset: OutputCharset::Unicode, theme: None };
        let mut output = Output { sink: &mut bytes, format: Format::Text, renderer, width: RULE_SHEET_WIDTH };
        write_rules_without(self.edited_language()?, None, &[], &mut output).ok()?;
        String::from_utf8(bytes).ok()
    }
}

impl EditorReport {
    fn of_program(program: &Program) -> Self {
        let source = &program.source;
        if source.text().trim().is_empty() {
            return Self { title: "Type or paste a program.".to_owned(), problems: Vec::new(), offer: None };
        }
        let problem = |error: &Diagnostic| EditorProblem::new(WhichFile::Program, error, source);
        let warning = |error: &Diagnostic| EditorProblem { is_warning: true, ..problem(error) };
        let check = program.start().map(|run| run.check().clone());
        let (title, mut problems) = match &check {
            Ok(Check::SyntaxOnly) => ("Ready to run.".to_owned(), Vec::new()),
            Ok(Check::Passed(result)) => {
                let result = Line::from(result.clone()).clipped(MAX_CHECK_RESULT_WIDTH, "…");
                (format!("Ready to run. Checked: {result}."), Vec::new())
            }
            Ok(Check::Failed(word, error)) => (format!("It will run, but it is {word}."), vec![warning(error)]),
            Ok(Check::GaveUp(error)) => ("It will run, but it could not be checked.".to_owned(), vec![warning(error)]),
            Err(error) => ("The program cannot run yet.".to_owned(), vec![problem(error)]),
        };
        if check.is_ok() {
            problems.extend(program.warnings().iter().map(warning));
        }
        let is_a_lambda_term = !program.language.is_from_a_rule_file() && lang::has_an_abstraction(source);
        let offer = match lang::language_to_offer(program) {
            None if is_a_lambda_term && check.is_err() => Some(LAMBDA_CALCULUS.to_owned()),
            other => other.map(|language| ExampleLanguage::of(language).id()),
        };
        Self { title, problems, offer }
    }
}

impl EditorProblem {
    fn new(file: WhichFile, diagnostic: &Diagnostic, source: &Source) -> Self {
        let place = diagnostic.span().map(|span| [span.start(), span.end()].map(|offset| utf16_length(source, offset)));
        Self { file, message: Line::message(&diagnostic.summary(source)).to_string(), place, is_warning: false }
    }
}

/// Returns the length of a text up to a byte offset.
fn utf16_length(source: &Source, offset: usize) -> usize {
    source.slice(Span::new(0, offset)).encode_utf16().count()
}

fn byte_offset(text: &str, utf16_offset: usize) -> usize {
    let mut units = 0;
    let is_past = |(_, character): &(usize, char)| {
        units += character.len_utf16();
        units > utf16_offset
    };
    text.char_indices().find(is_past).map_or(text.len(), |(offset, _)| offset)
}
