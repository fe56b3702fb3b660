//! Styled text with places where it may break, laid out to a width by the `pretty` crate.
//! A document is a flat list, so that no depth of nesting touches the Rust stack.

use pretty::{Arena, DocAllocator, Render, RenderAnnotated};

use super::{Line, Mark, Notation, Run, Style};

#[derive(Clone, Debug, Default)]
pub struct Doc {
    pub(super) pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(Run),
    /// A space, or a new line if the enclosing group does not fit.
    Space(Style),
    Open(Enclosure),
    Close,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Enclosure {
    /// Its spaces all break, or none does.
    Group,
    Indent,
}

const INDENT: usize = 2;

/// Enclosures deeper than this are ignored; text so deep is merely wrapped.
const MAX_ENCLOSURES: usize = 48;

impl Doc {
    pub fn flat(&self) -> Line {
        let run = |piece: &Piece| match piece {
            Piece::Text(run) => Some(run.clone()),
            Piece::Space(style) => Some(Run { text: " ".into(), style: *style }),
            Piece::Open(_) | Piece::Close => None,
        };
        Line { runs: self.pieces.iter().filter_map(run).collect() }
    }

    pub fn unmarked(mut self, mark: Mark) -> Self {
        for piece in &mut self.pieces {
            if let Piece::Text(Run { style, .. }) | Piece::Space(style) = piece {
                *style = style.without(mark);
            }
        }
        self
    }

    /// Broken along its structure and indented. No line is wider than `width`.
    pub fn layout(&self, width: usize, notation: Notation) -> Vec<Line> {
        let arena = Arena::<Style>::new();
        let text = |run: Run| arena.text(run.text).annotate(run.style);
        let mut open = Vec::new();
        let mut current = arena.nil();
        let (mut ignored, mut indent, mut previous) = (0, 0, Style::default());
        for piece in &self.pieces {
            if let Piece::Text(Run { style, .. }) | Piece::Space(style) = piece {
                current = current.append(arena.concat(notation.brackets(previous, *style).into_iter().map(text)));
                previous = *style;
            }
            match piece {
                Piece::Text(run) => current = current.append(text(notation.run(run))),
                Piece::Space(style) if ignored > 0 => current = current.append(arena.space().annotate(*style)),
                Piece::Space(style) => {
                    current = current.append(arena.hardline().flat_alt(arena.space().annotate(*style)));
                }
                Piece::Open(_) if open.len() == MAX_ENCLOSURES => ignored += 1,
                Piece::Close if ignored > 0 => ignored -= 1,
                Piece::Open(enclosure) => {
                    open.push((std::mem::replace(&mut current, arena.nil()), *enclosure, indent));
                    indent += if matches!(enclosure, Enclosure::Indent) { INDENT } else { 0 };
                }
                Piece::Close => {
                    let Some((outer, enclosure, outer_indent)) = open.pop() else { continue };
                    current = outer.append(match enclosure {
                        Enclosure::Group => current.group(),
                        Enclosure::Indent if indent <= width / 2 => current.nest(INDENT as isize),
                        Enclosure::Indent => current,
                    });
                    indent = outer_indent;
                }
            }
        }
        current = current.append(arena.concat(notation.brackets(previous, Style::default()).into_iter().map(text)));
        let mut page = Page::default();
        if current.group().render_raw(width, &mut page).is_err() {
            return notation.wrapped(&self.flat(), width, INDENT);
        }
        page.lines.push(page.line);
        let hang = |line: &Line| line.cells().take_while(|cell| cell.0 == " ").count() + INDENT;
        page.lines.iter().flat_map(|line| line.wrapped(width, hang(line))).collect()
    }

    /// As [`Doc::layout`] where that fits in `height`; otherwise filled line by line, which is shorter.
    pub fn fitted(&self, width: usize, height: usize, notation: Notation) -> Vec<Line> {
        let flat = notation.line(&self.flat());
        // Indentation and short lines waste a good third of the room, so a longer text need not be tried.
        let structured = (3 * flat.width() <= 2 * width * height).then(|| self.layout(width, notation));
        structured.filter(|lines| lines.len() <= height).unwrap_or_else(|| flat.wrapped(width, INDENT))
    }
}

impl From<Line> for Doc {
    fn from(line: Line) -> Self {
        Self { pieces: line.runs.into_iter().map(Piece::Text).collect() }
    }
}

impl From<Doc> for Line {
    fn from(doc: Doc) -> Self {
        doc.flat()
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
            self.line.push(self.style, part.to_owned());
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
