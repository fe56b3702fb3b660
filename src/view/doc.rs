//! Defines [`Doc`]: styled text with places where it may break, and parts that may be elided (left out). A document has
//! a main passage, such as the current term, and may have secondary passages below it, such as the next term. It is
//! stored as a flat list, so that no depth of nesting can overflow the Rust stack.

use std::borrow::Cow;

use super::{Fragment, Line, Mark, Style, TextKind};

#[derive(Clone, Debug, Default)]
pub struct Doc {
    pub(super) pieces: Vec<DocPiece>,
}

#[derive(Clone, Debug)]
pub(super) enum DocPiece {
    Text(Fragment),
    /// A possible line break, with the text that is shown if the line does not break there.
    Break(Breaks, Fragment),
    Open(Enclosure),
    /// Opens a part that may be elided, and holds the placeholder that would replace the part.
    Elidable(Fragment),
    /// Opens a secondary passage, and holds its placeholder. Eliding it is preferred to shortening the main passage.
    SecondaryPassage(Fragment),
    Close,
}

/// The condition under which a break starts a new line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breaks {
    /// Breaks if the enclosing group does not fit on one line.
    WithGroup,
    /// Breaks if what follows does not fit on this line. The new line has a hanging indent.
    WhenFull,
    /// Breaks unless the whole document is flattened to one line.
    Always,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Enclosure {
    Group,
    Indent,
    /// Every line of the enclosed text begins in the same column as the first.
    Align,
}

impl DocPiece {
    pub(super) fn styled(kind: TextKind, text: impl Into<Cow<'static, str>>, outer: Style) -> Self {
        Self::Text(Fragment::new(Style::from(kind).within(outer), text))
    }

    pub(super) fn new_line() -> Self {
        Self::Break(Breaks::Always, Fragment::new(TextKind::Plain, " "))
    }

    pub(super) fn fragment(&self) -> Option<&Fragment> {
        match self {
            Self::Text(fragment) | Self::Break(_, fragment) => Some(fragment),
            Self::Open(_) | Self::Elidable(_) | Self::SecondaryPassage(_) | Self::Close => None,
        }
    }
}

impl Doc {
    /// Returns the whole document on one line.
    pub fn flat(&self) -> Line {
        let mut fragments = Vec::with_capacity(self.pieces.len());
        fragments.extend(
            self.pieces.iter().filter_map(DocPiece::fragment).filter(|fragment| !fragment.text.is_empty()).cloned(),
        );
        Line { fragments }
    }

    /// Counts the characters of the text, which approximates its width.
    pub fn char_count(&self) -> usize {
        self.pieces.iter().filter_map(DocPiece::fragment).map(|fragment| fragment.text.chars().count()).sum()
    }

    pub fn can_break(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, DocPiece::Break(..)))
    }

    /// Returns the number of lines that the document needs however wide its pane is.
    pub fn fewest_lines(&self) -> usize {
        1 + self.pieces.iter().filter(|piece| matches!(piece, DocPiece::Break(Breaks::Always, _))).count()
    }

    pub fn marked(self, mark: Mark) -> Self {
        self.restyled(|style| style.with(mark))
    }

    pub fn unmarked(self, mark: Mark) -> Self {
        self.restyled(|style| style.without(mark))
    }

    /// Puts the document between `before` and `after`, with all its lines aligned to the end of `before`.
    pub fn surrounded_by(self, before: impl Into<Line>, after: impl Into<Line>) -> Self {
        let mut pieces = Self::from(before.into()).pieces;
        pieces.push(DocPiece::Open(Enclosure::Align));
        pieces.extend(self.pieces);
        pieces.push(DocPiece::Close);
        Self { pieces }.followed_by(after.into())
    }

    /// Adds a secondary passage on a new line, with all its lines aligned to the end of `prefix`.
    pub fn with_passage_below(mut self, prefix: Line, passage: Self) -> Self {
        let mut pieces = vec![DocPiece::SecondaryPassage(Fragment::new(TextKind::Faint, "…"))];
        pieces.extend(passage.pieces);
        pieces.push(DocPiece::Close);
        self.pieces.push(DocPiece::new_line());
        self.followed_by(Self { pieces }.surrounded_by(prefix, ""))
    }

    /// Joins documents so that each starts on a new line.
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
