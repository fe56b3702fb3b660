//! Styled text with places where it may break, and parts that may be left out.
//! A document is a flat list, so that no depth of nesting touches the Rust stack.

use std::borrow::Cow;

use super::{Fragment, Line, Mark, Style, TextKind};

#[derive(Clone, Debug, Default)]
pub struct Doc {
    pub(super) pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(Fragment),
    /// With what stands there when the line goes on.
    Break(Breaks, Fragment),
    Open(Enclosure),
    /// Opens a part that may be left out, with what stands in for it then.
    Elidable(Fragment),
    /// The same, for a whole passage that is to give way before any part of the first one does.
    Sequel(Fragment),
    Close,
}

/// When a new line begins at a break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breaks {
    /// If the group around it does not fit on one line.
    WithGroup,
    /// If what follows does not fit on this line. The new line hangs.
    WhenFull,
    /// Wherever there is more than one line to be had.
    Always,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Enclosure {
    Group,
    Indent,
    /// Its lines begin in the column where it does.
    Align,
}

impl Piece {
    pub(super) fn styled(ink: TextKind, text: impl Into<Cow<'static, str>>, outer: Style) -> Self {
        Self::Text(Fragment { text: text.into(), style: Style::from(ink).within(outer) })
    }

    pub(super) fn new_line() -> Self {
        Self::Break(Breaks::Always, Fragment { text: " ".into(), style: Style::default() })
    }

    pub(super) fn run(&self) -> Option<&Fragment> {
        match self {
            Self::Text(run) | Self::Break(_, run) => Some(run),
            Self::Open(_) | Self::Elidable(_) | Self::Sequel(_) | Self::Close => None,
        }
    }
}

impl Doc {
    /// All on one line.
    pub fn flat(&self) -> Line {
        let mut fragments = Vec::with_capacity(self.pieces.len());
        fragments.extend(self.pieces.iter().filter_map(Piece::run).filter(|run| !run.text.is_empty()).cloned());
        Line { fragments }
    }

    /// About how many characters it has.
    pub fn size(&self) -> usize {
        self.pieces.iter().filter_map(Piece::run).map(|run| run.text.chars().count()).sum()
    }

    pub fn can_break(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Break(..)))
    }

    /// How many lines it takes at any width.
    pub fn fewest_lines(&self) -> usize {
        1 + self.pieces.iter().filter(|piece| matches!(piece, Piece::Break(Breaks::Always, _))).count()
    }

    pub fn marked(self, mark: Mark) -> Self {
        self.restyled(|style| style.with(mark))
    }

    pub fn unmarked(self, mark: Mark) -> Self {
        self.restyled(|style| style.without(mark))
    }

    /// With its lines kept in line after `before`.
    pub fn between(self, before: impl Into<Line>, after: impl Into<Line>) -> Self {
        let mut pieces = Self::from(before.into()).pieces;
        pieces.push(Piece::Open(Enclosure::Align));
        pieces.extend(self.pieces);
        pieces.push(Piece::Close);
        Self { pieces }.followed_by(after.into())
    }

    /// With a lesser passage under it, whose lines keep in line after `lead`.
    pub fn above(mut self, lead: Line, sequel: Self) -> Self {
        let mut pieces = vec![Piece::Sequel(Fragment { text: "…".into(), style: TextKind::Faint.into() })];
        pieces.extend(sequel.pieces);
        pieces.push(Piece::Close);
        self.pieces.push(Piece::new_line());
        self.followed_by(Self { pieces }.between(lead, ""))
    }

    /// Each on lines of its own.
    pub fn stacked(docs: impl IntoIterator<Item = Self>) -> Self {
        let mut pieces = Vec::new();
        for (index, doc) in docs.into_iter().enumerate() {
            pieces.extend((index > 0).then(Piece::new_line));
            pieces.extend(doc.pieces);
        }
        Self { pieces }
    }

    pub fn followed_by(mut self, more: impl Into<Self>) -> Self {
        self.pieces.extend(more.into().pieces);
        self
    }

    fn restyled(mut self, change: impl Fn(Style) -> Style) -> Self {
        for piece in &mut self.pieces {
            if let Piece::Text(run) | Piece::Break(_, run) | Piece::Elidable(run) | Piece::Sequel(run) = piece {
                run.style = change(run.style);
            }
        }
        self
    }
}

impl From<Line> for Doc {
    fn from(line: Line) -> Self {
        Self { pieces: line.fragments.into_iter().map(Piece::Text).collect() }
    }
}

impl From<Doc> for Line {
    fn from(doc: Doc) -> Self {
        doc.flat()
    }
}
