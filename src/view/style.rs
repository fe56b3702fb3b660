//! Defines the style of a piece of text: its kind, such as a keyword, and its marks, such as being the redex. A style
//! carries only meaning; themes and exports decide how it looks.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub kind: TextKind,
    marks: u8,
}

/// What a piece of text is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextKind {
    #[default]
    Plain,
    Keyword,
    Literal,
    /// The user's own text, which is never converted to ASCII.
    Name,
    /// A string in a program, with its quotes.
    Quoted,
    Comment,
    Hole,
    Rule,
    Title,
    Faint,
    /// The sign in front of a row, which only the screen shows.
    Margin,
    /// The sign in a margin that points to the row that the next step uses.
    Pointer,
    /// The spaces between two premises of a rule, for which LaTeX has a wider space of its own.
    Gap,
    Good,
    Bad,
}

/// What is special about a piece of text at this step. Marks combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// What the next step works on.
    Redex,
    /// A value, as opposed to the constant that looks like it.
    Value,
    /// What the last step made or moved.
    Changed,
    /// What a substitution puts in.
    Substituted,
    /// Text that belongs to the selected row or to the verdict.
    Related,
    Selected,
    /// A gloss for the screen, which a written trace leaves out.
    Aside,
    /// Extra detail about the rest of the line, which is dropped first when room is short.
    Elaboration,
}

impl Style {
    pub fn with(self, mark: Mark) -> Self {
        Self { marks: self.marks | 1 << mark as u8, ..self }
    }

    pub fn without(self, mark: Mark) -> Self {
        Self { marks: self.marks & !(1 << mark as u8), ..self }
    }

    pub fn has(self, mark: Mark) -> bool {
        self.marks & 1 << mark as u8 != 0
    }

    /// Returns this style with the marks of the enclosing style `outer` added.
    pub fn within(self, outer: Self) -> Self {
        Self { marks: self.marks | outer.marks, ..self }
    }

    pub fn is_users_text(self) -> bool {
        matches!(self.kind, TextKind::Name | TextKind::Quoted | TextKind::Comment)
    }
}

impl From<TextKind> for Style {
    fn from(kind: TextKind) -> Self {
        Self { kind, marks: 0 }
    }
}
