//! Styled text with places where it may break, and parts that may be left out.
//! A document is a flat list, so that no depth of nesting touches the Rust stack.

use std::borrow::Cow;

use super::{Fragment, Line, Mark, Style, TextKind};

#[derive(Clone, Debug, Default)]
pub struct Doc {
    pub(super) pieces: Vec<DocPiece>,
}

#[derive(Clone, Debug)]
pub(super) enum DocPiece {
    Text(Fragment),
    /// With what stands there when the line goes on.
    Break(Breaks, Fragment),
    Open(Enclosure),
    /// Opens a part that may be left out, with what stands in for it then.
    Elidable(Fragment),
    /// The same, for a whole passage that is to give way before any part of the first one does.
    SecondaryPassage(Fragment),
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

impl DocPiece {
    pub(super) fn styled(kind: TextKind, text: impl Into<Cow<'static, str>>, outer: Style) -> Self {
        Self::Text(Fragment { text: text.into(), style: Style::from(kind).within(outer) })
    }

    pub(super) fn new_line() -> Self {
        Self::Break(Breaks::Always, Fragment { text: " ".into(), style: Style::default() })
    }

    pub(super) fn fragment(&self) -> Option<&Fragment> {
        match self {
            Self::Text(fragment) | Self::Break(_, fragment) => Some(fragment),
            Self::Open(_) | Self::Elidable(_) | Self::SecondaryPassage(_) | Self::Close => None,
        }
    }
}

impl Doc {
    /// All on one line.
    pub fn flat(&self) -> Line {
        let mut fragments = Vec::with_capacity(self.pieces.len());
        fragments.extend(
            self.pieces.iter().filter_map(DocPiece::fragment).filter(|fragment| !fragment.text.is_empty()).cloned(),
        );
        Line { fragments }
    }

    /// About how many characters it has.
    pub fn char_count(&self) -> usize {
        self.pieces.iter().filter_map(DocPiece::fragment).map(|fragment| fragment.text.chars().count()).sum()
    }

    pub fn can_break(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, DocPiece::Break(..)))
    }

    /// How many lines it takes at any width.
    pub fn fewest_lines(&self) -> usize {
        1 + self.pieces.iter().filter(|piece| matches!(piece, DocPiece::Break(Breaks::Always, _))).count()
    }

    pub fn marked(self, mark: Mark) -> Self {
        self.restyled(|style| style.with(mark))
    }

    pub fn unmarked(self, mark: Mark) -> Self {
        self.restyled(|style| style.without(mark))
    }

    /// With its lines kept in line after `before`.
    pub fn surrounded_by(self, before: impl Into<Line>, after: impl Into<Line>) -> Self {
        let mut pieces = Self::from(before.into()).pieces;
        pieces.push(DocPiece::Open(Enclosure::Align));
        pieces.extend(self.pieces);
        pieces.push(DocPiece::Close);
        Self { pieces }.followed_by(after.into())
    }

    /// With a lesser passage under it, whose lines keep in line after `lead`.
    pub fn with_passage_below(mut self, prefix: Line, passage: Self) -> Self {
        let mut pieces =
            vec![DocPiece::SecondaryPassage(Fragment { text: "…".into(), style: TextKind::Faint.into() })];
        pieces.extend(passage.pieces);
        pieces.push(DocPiece::Close);
        self.pieces.push(DocPiece::new_line());
        self.followed_by(Self { pieces }.surrounded_by(prefix, ""))
    }

    /// Each on lines of its own.
    pub fn stacked(docs: impl IntoIterator<Item = Self>) -> Self {
        let mut pieces = Vec::new();
        for (index, doc) in docs.into_iter().enumerate() {
            pieces.extend((index > 0).then(DocPiece::new_line));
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
            if let DocPiece::Text(fragment)
            | DocPiece::Break(_, fragment)
            | DocPiece::Elidable(fragment)
            | DocPiece::SecondaryPassage(fragment) = piece
            {
                fragment.style = change(fragment.style);
            }
        }
        self
    }
}

impl From<Line> for Doc {
    fn from(line: Line) -> Self {
        Self { pieces: line.fragments.into_iter().map(DocPiece::Text).collect() }
    }
}

impl From<Doc> for Line {
    fn from(doc: Doc) -> Self {
        doc.flat()
    }
}
