//! Lays a document out to a width, with the `pretty` crate.

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};

use super::doc::{Enclosure, Piece};
use super::{Breaks, Doc, Fragment, Line, Notation, Style};

const INDENT: usize = 2;

/// Enclosures deeper than this are ignored; text so deep is merely wrapped.
const MAX_ENCLOSURES: usize = 48;

type Built<'a> = DocBuilder<'a, Arena<'a, Style>, Style>;

/// An enclosure that has been opened, and what came before it.
struct Opened<'a> {
    enclosure: Option<Enclosure>,
    before: Built<'a>,
}

impl Doc {
    /// Broken along its structure and indented. No line is wider than `width`.
    pub fn layout(&self, width: usize, notation: Notation) -> Vec<Line> {
        if self.fewest_lines() == 1 && self.size() <= width {
            let flat = notation.line(self.flat());
            if flat.fits(width) {
                return vec![flat];
            }
        }
        let lines = self.broken(width, notation);
        if lines.iter().all(|line| line.fits(width)) { lines } else { self.broken(width.saturating_sub(1), notation) }
    }

    fn broken(&self, width: usize, notation: Notation) -> Vec<Line> {
        let arena = Arena::new();
        let mut page = Page::default();
        if self.built(&arena, width, notation).group().render_raw(width, &mut page).is_err() {
            return notation.wrapped(&self.flat(), width, INDENT);
        }
        page.lines.push(page.line);
        let wrap = |line: Line| {
            if line.width() <= width { vec![line] } else { line.wrapped(width, line.indentation() + INDENT) }
        };
        page.lines.into_iter().flat_map(wrap).collect()
    }

    fn built<'a>(&self, arena: &'a Arena<'a, Style>, width: usize, notation: Notation) -> Built<'a> {
        let text = |run: Fragment| match run.style == Style::default() {
            true => arena.text(run.text),
            false => arena.text(run.text).annotate(run.style),
        };
        let mut open: Vec<Opened> = Vec::new();
        let mut current = arena.nil();
        let mut depth = 0;
        let mut previous = Style::default();
        for piece in &self.pieces {
            if let Some(run) = piece.run() {
                for bracket in notation.brackets(previous, run.style) {
                    current = current.append(text(bracket));
                }
                previous = run.style;
            }
            match piece {
                Piece::Text(run) => current = current.append(text(notation.run(run))),
                Piece::Break(breaks, run) => {
                    let optional = || arena.hardline().flat_alt(text(notation.run(run)));
                    current = current.append(match breaks {
                        Breaks::Always => arena.hardline(),
                        Breaks::WithGroup if depth < MAX_ENCLOSURES => optional(),
                        Breaks::WithGroup | Breaks::WhenFull => optional().nest(INDENT as isize).group(),
                    });
                }
                Piece::Open(enclosure) if depth < MAX_ENCLOSURES => {
                    depth += 1;
                    let before = std::mem::replace(&mut current, arena.nil());
                    open.push(Opened { enclosure: Some(*enclosure), before });
                }
                Piece::Open(_) | Piece::Elidable(_) | Piece::Sequel(_) => {
                    open.push(Opened { enclosure: None, before: arena.nil() });
                }
                Piece::Close => {
                    if let Some(Opened { enclosure: Some(enclosure), before }) = open.pop() {
                        depth -= 1;
                        current = before.append(enclosed(current, enclosure, width));
                    }
                }
            }
        }
        current.append(arena.concat(notation.brackets(previous, Style::default()).into_iter().map(text)))
    }
}

/// No indentation takes more than half of the width.
fn enclosed(inner: Built<'_>, enclosure: Enclosure, width: usize) -> Built<'_> {
    let arena = inner.0;
    match enclosure {
        Enclosure::Group => inner.group(),
        Enclosure::Indent => arena.nesting(move |now| {
            let by = if now + INDENT <= width / 2 { INDENT } else { 0 };
            inner.clone().nest(by as isize).into_doc()
        }),
        Enclosure::Align => arena.column(move |column| {
            let inner = inner.clone();
            let aligned = move |now: usize| {
                let wanted = if column <= width / 2 { column } else { (now + INDENT).min(width / 2) };
                inner.clone().nest(wanted as isize - now as isize).into_doc()
            };
            arena.nesting(aligned).into_doc()
        }),
    }
}

#[derive(Default)]
struct Page {
    lines: Vec<Line>,
    line: Line,
    style: Style,
}

impl Render for Page {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push(std::mem::take(&mut self.line));
            }
            if !part.is_empty() {
                self.line.push_cell(part, self.style);
            }
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, Style> for Page {
    fn push_annotation(&mut self, style: &Style) -> Result<(), ()> {
        self.style = *style;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.style = Style::default();
        Ok(())
    }
}
