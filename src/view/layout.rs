//! Breaks a document into indented lines of a given width, using the `pretty` crate.

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};

use super::doc::{DocPiece, Enclosure};
use super::{Breaks, Doc, Fragment, Line, Notation, Style};

const INDENT: usize = 2;

/// Enclosures nested deeper than this are ignored, and their text is merely wrapped.
const MAX_ENCLOSURES: usize = 48;

type PrettyDoc<'a> = DocBuilder<'a, Arena<'a, Style>, Style>;

/// An enclosure that is not yet closed, and the document that came before it.
struct OpenEnclosure<'a> {
    enclosure: Option<Enclosure>,
    before: PrettyDoc<'a>,
}

impl Doc {
    /// Breaks the document along its structure, and indents it. No line is wider than `width`.
    pub fn layout(&self, width: usize, notation: Notation) -> Vec<Line> {
        if self.fewest_lines() == 1 && self.char_count() <= width {
            let flat = notation.line(self.flat());
            if flat.fits(width) {
                return vec![flat];
            }
        }
        let lines = self.break_into_lines(width, notation);
        if lines.iter().all(|line| line.fits(width)) {
            lines
        } else {
            self.break_into_lines(width.saturating_sub(1), notation)
        }
    }

    fn break_into_lines(&self, width: usize, notation: Notation) -> Vec<Line> {
        let arena = Arena::new();
        let mut collector = LineCollector::default();
        if self.to_pretty(&arena, width, notation).group().render_raw(width, &mut collector).is_err() {
            return notation.wrapped(&self.flat(), width, INDENT);
        }
        collector.lines.push(collector.line);
        let wrap = |line: Line| {
            if line.width() <= width { vec![line] } else { line.wrapped(width, line.indentation() + INDENT) }
        };
        collector.lines.into_iter().flat_map(wrap).collect()
    }

    fn to_pretty<'a>(&self, arena: &'a Arena<'a, Style>, width: usize, notation: Notation) -> PrettyDoc<'a> {
        let text = |fragment: Fragment| match fragment.style == Style::default() {
            true => arena.text(fragment.text),
            false => arena.text(fragment.text).annotate(fragment.style),
        };
        let mut open: Vec<OpenEnclosure> = Vec::new();
        let mut current = arena.nil();
        let mut depth = 0;
        let mut previous = Style::default();
        for piece in &self.pieces {
            if let Some(fragment) = piece.fragment() {
                for bracket in notation.brackets_between(previous, fragment.style) {
                    current = current.append(text(bracket));
                }
                previous = fragment.style;
            }
            match piece {
                DocPiece::Text(fragment) => current = current.append(text(notation.fragment(fragment))),
                DocPiece::Break(breaks, fragment) => {
                    let optional = || arena.hardline().flat_alt(text(notation.fragment(fragment)));
                    current = current.append(match breaks {
                        Breaks::Always => arena.hardline(),
                        Breaks::WithGroup if depth < MAX_ENCLOSURES => optional(),
                        Breaks::WithGroup | Breaks::WhenFull => optional().nest(INDENT as isize).group(),
                    });
                }
                DocPiece::Open(enclosure) if depth < MAX_ENCLOSURES => {
                    depth += 1;
                    let before = std::mem::replace(&mut current, arena.nil());
                    open.push(OpenEnclosure { enclosure: Some(*enclosure), before });
                }
                DocPiece::Open(_) | DocPiece::Elidable(_) | DocPiece::SecondaryPassage(_) => {
                    open.push(OpenEnclosure { enclosure: None, before: arena.nil() });
                }
                DocPiece::Close => {
                    if let Some(OpenEnclosure { enclosure: Some(enclosure), before }) = open.pop() {
                        depth -= 1;
                        current = before.append(apply_enclosure(current, enclosure, width));
                    }
                }
            }
        }
        current.append(arena.concat(notation.brackets_between(previous, Style::default()).into_iter().map(text)))
    }
}

/// Groups, indents or aligns `inner`. Indentation never takes more than half of the width.
fn apply_enclosure(inner: PrettyDoc<'_>, enclosure: Enclosure, width: usize) -> PrettyDoc<'_> {
    let arena = inner.0;
    match enclosure {
        Enclosure::Group => inner.group(),
        Enclosure::Indent => arena.nesting(move |indentation| {
            let by = if indentation + INDENT <= width / 2 { INDENT } else { 0 };
            inner.clone().nest(by as isize).into_doc()
        }),
        Enclosure::Align => arena.column(move |column| {
            let inner = inner.clone();
            let aligned = move |indentation: usize| {
                let wanted = if column <= width / 2 { column } else { (indentation + INDENT).min(width / 2) };
                inner.clone().nest(wanted as isize - indentation as isize).into_doc()
            };
            arena.nesting(aligned).into_doc()
        }),
    }
}

#[derive(Default)]
struct LineCollector {
    lines: Vec<Line>,
    line: Line,
    style: Style,
}

impl Render for LineCollector {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push(std::mem::take(&mut self.line));
            }
            if !part.is_empty() {
                self.line.push_merged(part, self.style);
            }
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, Style> for LineCollector {
    fn push_annotation(&mut self, style: &Style) -> Result<(), ()> {
        self.style = *style;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.style = Style::default();
        Ok(())
    }
}
