//! Defines a diagnostic, which is a message about a place in a program, and renders it with a caret under that place.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Source, Span, printable};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    pub message: String,
    /// The places that the message points to. The first is the place to blame, and the rest explain it.
    pub labels: Vec<SpanLabel>,
    pub hint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpanLabel {
    pub span: Span,
    pub text: String,
}

/// The word that opens a rendered message.
#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Stuck,
    Limit,
    Warning,
}

/// The number of bytes of a line that are quoted on either side of a label.
const QUOTED_MARGIN: usize = 60;
/// The renderer is given ample width, since [`QuotedLine`] has already shortened any long line.
const RENDERER_WIDTH: usize = 400;

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self::without_span(message).label(span, "")
    }

    pub fn without_span(message: impl Into<String>) -> Self {
        Self { message: message.into(), labels: Vec::new(), hint: None }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(SpanLabel { span, text: text.into() });
        self
    }

    pub fn hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.hint = match (self.hint, hint.into()) {
            (Some(first), Some(second)) => Some(format!("{first}{} Also, {second}", full_stop(&first))),
            (first, second) => first.or(second),
        };
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// Returns the message on one line, for use where there is no room for a caret.
    pub fn summary(&self, source: &Source) -> String {
        let place = self.span().map(|span| format!("line {}: ", source.line_of(span.start())));
        let hint = self.hint.as_ref().map(|hint| format!(" Hint: {hint}{}", full_stop(hint)));
        format!("{}{}.{}", place.unwrap_or_default(), self.message, hint.unwrap_or_default())
    }

    /// Renders `file:line:column: error: message`, the lines concerned, and the hint. The text ends in a newline.
    pub fn render(&self, source: &Source, severity: Severity, coloured: bool) -> String {
        let place = self.span().map(|span| format!(":{}", source.position(span.start()))).unwrap_or_default();
        let severity = match severity {
            Severity::Error => "error",
            Severity::Stuck => "stuck",
            Severity::Limit => "limit",
            Severity::Warning => "warning",
        };
        let mut text = printable(&format!("{}{place}: {severity}: {}", source.name(), self.message)).into_owned();
        if !self.labels.is_empty() {
            let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
            let report = [Group::with_level(Level::ERROR).elements(self.snippets(source))];
            text.extend(
                renderer.term_width(RENDERER_WIDTH).render(&report).lines().flat_map(|line| ["\n", line.trim_end()]),
            );
        }
        if let Some(hint) = &self.hint {
            text = format!("{text}\nhint: {}", printable(hint));
        }
        text + "\n"
    }

    /// Returns one snippet for each group of labels that start close together on a line.
    fn snippets(&self, source: &Source) -> Vec<Snippet<'static, annotate_snippets::Annotation<'static>>> {
        let line_of = |label: &SpanLabel| source.line_of(label.span.start());
        let mut labels: Vec<_> = self.labels.iter().enumerate().collect();
        labels.sort_by_key(|(_, label)| label.span.start());
        let neighbours = labels
            .chunk_by(|(_, a), (_, b)| line_of(a) == line_of(b) && b.span.start() - a.span.start() < 2 * QUOTED_MARGIN);
        let snippet = |group: &[(usize, &SpanLabel)]| {
            let first = group[0].1;
            let last = group[group.len() - 1].1;
            let quote = QuotedLine::new(source, line_of(first), first.span.start()..last.span.start());
            let annotations = group.iter().map(|(index, label)| {
                let kind = if *index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                let text = (!label.text.is_empty()).then(|| printable(&label.text).into_owned());
                kind.span(quote.offset(label.span.start())..quote.offset(label.span.end())).label(text)
            });
            Snippet::source(quote.text()).line_start(line_of(first)).annotations(annotations)
        };
        neighbours.map(snippet).collect()
    }
}

/// Returns the full stop that ends a hint, or nothing if the hint is a question.
pub fn full_stop(hint: &str) -> &'static str {
    if hint.ends_with('?') { "" } else { "." }
}

/// The part of a line that is quoted: all of it, unless it is very long.
struct QuotedLine<'a> {
    source: &'a Source,
    line: Span,
    shown: Span,
}

impl<'a> QuotedLine<'a> {
    fn new(source: &'a Source, line: usize, around: Range<usize>) -> Self {
        let line = source.line_span(line);
        let start =
            source.next_char_boundary(around.start.saturating_sub(QUOTED_MARGIN).clamp(line.start(), line.end()));
        let end =
            source.next_char_boundary((around.end + QUOTED_MARGIN).max(start + 2 * QUOTED_MARGIN).min(line.end()));
        Self { source, line, shown: Span::new(start, end) }
    }

    fn text_up_to(&self, end: usize) -> String {
        let cut = if self.shown.start() > self.line.start() { "..." } else { "" };
        let part = self.source.slice(Span::new(self.shown.start(), end.min(self.shown.end())));
        format!("{cut}{}", printable(&part.replace('\t', "    ")))
    }

    fn text(&self) -> String {
        self.text_up_to(self.shown.end()) + if self.shown.end() < self.line.end() { "..." } else { " " }
    }

    fn offset(&self, original: usize) -> usize {
        self.text_up_to(original).len()
    }
}
