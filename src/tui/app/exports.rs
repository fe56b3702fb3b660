//! Begins and continues the export of the trace, the screen, the diagram, the rules or a derivation.

use std::io;
use std::path::PathBuf;

use super::App;
use crate::export::{Output, Theme, svg, write_diagram};
use crate::stepper::OverlayKind;
use crate::tui::exporting::{Export, ExportSubject, format_of};
use crate::tui::finding::language_in_force;
use crate::tui::host::Host;
use crate::tui::overlays;
use crate::view::{Line, say};

impl<H: Host> App<H> {
    /// Exports what the screen shows, in the format that the path's extension names.
    pub(super) fn export_what_is_shown(&mut self, path: PathBuf) {
        if let (Some(format), Some(session)) = (format_of(&path), &self.workspace.session) {
            self.begin_export(ExportSubject::on_screen(&session.screen, format), path);
        }
    }

    pub(super) fn begin_export(&mut self, subject: ExportSubject, path: PathBuf) {
        let (Some(format), Some(session)) = (format_of(&path), &self.workspace.session) else { return };
        let mut export = Export::new(path, format, self.viewport.notation.charset, session.stepper.step());
        export.fill_with(|output| match subject {
            ExportSubject::Trace => None,
            ExportSubject::Screen => Some(self.write_screen(output).map(|()| say!("the screen"))),
            ExportSubject::Diagram => Some(self.write_diagram(output)?.map(|()| say!("the diagram"))),
            ExportSubject::Rules => self.write_overlay(OverlayKind::Rules, output),
            ExportSubject::Derivation => self.write_overlay(OverlayKind::Derivation, output),
            ExportSubject::Typing => self.write_overlay(OverlayKind::Typing, output),
        });
        self.export = Some(export);
    }

    fn write_screen(&self, output: &mut Output) -> io::Result<()> {
        let theme = if self.theme == Theme::Auto { self.host.auto_theme() } else { self.theme };
        output.sink.write_all(svg(&self.lines(), self.viewport.area.width.into(), theme).as_bytes())
    }

    fn write_diagram(&self, output: &mut Output) -> Option<io::Result<()>> {
        let stepper = &self.workspace.session.as_ref()?.stepper;
        let why_none = match language_in_force(&stepper.program).rule_files {
            [] => "a run by substitution has no environments to draw",
            [_, ..] => "a run by a rule file has no diagram",
        };
        write_diagram(&stepper.now(), output).or_else(|| Some(Err(io::Error::other(why_none))))
    }

    fn write_overlay(&mut self, kind: OverlayKind, output: &mut Output) -> Option<io::Result<Line>> {
        let stepper = &mut self.workspace.session.as_mut()?.stepper;
        match overlays::open(kind, stepper) {
            Ok(overlay) => overlay.export(stepper, output),
            Err(why) => Some(Err(io::Error::other(why.to_string().trim_end_matches('.')))),
        }
    }

    pub(super) fn continue_export(&mut self) {
        if let (Some(mut export), Some(session)) = (self.export.take(), &mut self.workspace.session) {
            match export.work(&mut session.stepper, &self.host) {
                Some(message) if self.workspace.is_run_stale() => {
                    self.message = Some(say!("{} Your latest edits have not been run.", message));
                }
                Some(message) => self.message = Some(message),
                None => self.export = Some(export),
            }
        }
    }
}
