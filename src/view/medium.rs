//! Holds the options that decide how fully a state is spelled out: the medium (a screen is short of room, and a page is
//! not), and folding.

use super::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Screen,
    Page,
}

/// Whether a function that was substituted for a name prints as that name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Folding {
    #[default]
    Unfolded,
    Folded,
}

/// The limits of a page, which only a runaway program reaches.
const PAGE_TERM: usize = 2000;
const PAGE_ITEMS: usize = 200;

impl Medium {
    /// Returns the budget for a term in this medium, given its budget on a screen.
    pub fn budget(self, on_screen: Budget) -> Budget {
        match self {
            Self::Screen => on_screen,
            Self::Page => Budget(on_screen.0.max(PAGE_TERM)),
        }
    }

    /// Returns the budget for a term inside a sentence or a row.
    pub fn phrase_budget(self) -> Budget {
        self.budget(Budget::PHRASE)
    }

    /// Returns how many items of a list to spell out, given how many fit on a screen.
    pub fn max_items(self, on_screen: usize) -> usize {
        match self {
            Self::Screen => on_screen,
            Self::Page => on_screen.max(PAGE_ITEMS),
        }
    }
}
