//! Words what the editor says under its text: whether a program or a rule file is ready to run, and if not, why.

use crate::lang::Language;
use crate::machine::Check;
use crate::rule_file::Fault;
use crate::source::{Diagnostic, Source, Span};
use crate::tui::keys::{EDITOR_KEYS, EditorAction};
use crate::tui::open_rules::{OpenRules, describe_fault};
use crate::view::{Line, TextKind, say};

/// The result of a check, such as a type, is clipped to this width, since the status has only a few rows.
const MAX_CHECK_RESULT_WIDTH: usize = 200;

pub struct EditorStatus {
    pub title: Line,
    pub sentence: Line,
    /// The places in the text that are at fault.
    pub faults: Vec<Span>,
}

impl EditorStatus {
    pub fn of_program(check: &Result<Check, Diagnostic>, source: &Source) -> Self {
        let faulty = |title: Line, error: &Diagnostic| Self {
            title,
            sentence: Line::message(&error.summary(source)),
            faults: error.span().into_iter().collect(),
        };
        let ready = |found: Line| Self::ready(say!("{}{} runs it.", found, run_key()));
        match check {
            _ if source.text().trim().is_empty() => {
                Self { title: say!("Empty"), sentence: say!("Type or paste a program."), faults: Vec::new() }
            }
            Ok(Check::SyntaxOnly) => ready(Line::default()),
            Ok(Check::Passed(result)) => {
                ready(say!("Checked: {}. ", Line::from(result.clone()).clipped(MAX_CHECK_RESULT_WIDTH, "…")))
            }
            Ok(Check::Failed(word, error)) => {
                faulty(say!("It will run, but it is {}", Line::new(TextKind::Bad, *word)), error)
            }
            Ok(Check::GaveUp(error)) => faulty(say!("It will run"), error),
            Err(error) => faulty(Line::new(TextKind::Bad, "Syntax error"), error),
        }
    }

    /// Adds the way to change to the language that the text is plainly in, if there is one.
    pub fn offering(self, language: Option<&Language>) -> Self {
        let Some(Language { name, extension, .. }) = language else { return self };
        let offer = say!("This looks like {}: saving it as a .{} file changes to that.", *name, *extension);
        Self { sentence: say!("{} {}", self.sentence, offer), ..self }
    }

    /// Describes the fault on the cursor's line of `shown`, or else the first. Warnings wait until no fault is left.
    pub fn of_rules(rules: &OpenRules, shown: &Source, cursor_line: usize) -> Self {
        let has_errors = rules.first_error().is_some();
        let faults: Vec<_> = rules.faults().iter().filter(|fault| fault.is_warning != has_errors).collect();
        let is_here = |fault: &Fault| fault.source.name() == shown.name();
        let is_at_cursor = |fault: &&&Fault| {
            is_here(fault) && fault.diagnostic.span().is_some_and(|it| fault.source.line_of(it.start()) == cursor_line)
        };
        let sentence = match faults.iter().find(is_at_cursor).or(faults.first()) {
            Some(fault) if is_here(fault) => Line::message(&fault.diagnostic.summary(&fault.source)),
            Some(fault) => describe_fault(fault),
            None => say!("{} runs the program by these rules.", run_key()),
        };
        // The places of the last reading mean nothing in a text that has changed since.
        if rules.have_changed_since_read() {
            return Self { title: say!("Checking when you pause"), sentence, faults: Vec::new() };
        }
        let title = match (faults.len(), has_errors) {
            (0, _) => return Self::ready(sentence),
            (1, true) => Line::new(TextKind::Bad, "A fault"),
            (count, true) => Line::new(TextKind::Bad, format!("{count} faults")),
            (1, false) => say!("It will run, with a warning"),
            (count, false) => say!("It will run, with {} warnings", count.to_string()),
        };
        let places = faults.into_iter().filter(|fault| is_here(fault)).filter_map(|fault| fault.diagnostic.span());
        Self { title, sentence, faults: places.collect() }
    }

    fn ready(sentence: Line) -> Self {
        Self { title: Line::new(TextKind::Good, "Ready"), sentence, faults: Vec::new() }
    }
}

fn run_key() -> Line {
    say!("{}", EDITOR_KEYS.key_name(EditorAction::Run))
}
