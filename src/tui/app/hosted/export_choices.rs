//! Lists what can be exported from the run and in which formats, for a host's dialog.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::export::Format;
use crate::lang::JudgementKind;
use crate::machine::When;
use crate::tui::app::App;
use crate::tui::exporting::ExportSubject;
use crate::tui::host::Host;
use crate::tui::workspace::Session;
use crate::view::diagram::GraphTarget;

/// A format's name, with the extension that asks for it.
type FormatChoice = (&'static str, &'static str);

const TEXT_FORMATS: &[FormatChoice] = &[("LaTeX", "tex"), ("Markdown", "md"), ("Plain text", "txt"), ("JSON", "json")];
const SCREEN_FORMATS: &[FormatChoice] = &[("SVG picture", "svg")];
const DIAGRAM_FORMATS: &[FormatChoice] = &[
    ("SVG picture", "svg"),
    ("LaTeX (TikZ)", "tex"),
    ("Graphviz DOT", "dot"),
    ("Markdown", "md"),
    ("Plain text", "txt"),
    ("JSON", "json"),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ExportChoices {
    pub choices: Vec<ExportChoice>,
    /// The subject that the screen is showing.
    pub suggested: ExportSubject,
    /// The program's name without its extension.
    pub stem: String,
}

#[derive(Serialize)]
pub struct ExportChoice {
    pub subject: ExportSubject,
    pub label: &'static str,
    pub formats: &'static [FormatChoice],
}

impl<H: Host> App<H> {
    pub fn export_choices(&self) -> Option<ExportChoices> {
        let Session { stepper, screen } = self.session_in_view()?;
        let now = stepper.now();
        let judgements = stepper.program.language.judgements;
        let has_types = judgements.iter().any(|judgement| judgement.kind == JudgementKind::Typing);
        let has_diagram = now.graph(When::Now, GraphTarget::Screen).is_some();
        let all = [
            (true, ExportSubject::Trace, "The trace", TEXT_FORMATS),
            (true, ExportSubject::Screen, "The screen as it is", SCREEN_FORMATS),
            (has_diagram, ExportSubject::Diagram, "This state's diagram", DIAGRAM_FORMATS),
            (!judgements.is_empty(), ExportSubject::Derivation, "The derivation", TEXT_FORMATS),
            (has_types, ExportSubject::Typing, "This state's typing", TEXT_FORMATS),
            (true, ExportSubject::Rules, "The rules", TEXT_FORMATS),
        ];
        let offered = all.into_iter().filter(|(is_offered, ..)| *is_offered);
        Some(ExportChoices {
            choices: offered.map(|(_, subject, label, formats)| ExportChoice { subject, label, formats }).collect(),
            suggested: ExportSubject::on_screen(screen, Format::Text),
            stem: Path::new(stepper.program.short_name()).with_extension("").to_string_lossy().into_owned(),
        })
    }

    /// Exports a subject in the format that the name's extension asks for.
    pub fn export_as(&mut self, subject: ExportSubject, name: &str) {
        self.stop_moving();
        self.message = None;
        self.begin_export(subject, PathBuf::from(name));
    }
}
