//! Turns a term into a document by expanding its nodes, nearest to the point of interest first, until a budget of
//! characters is spent. A node that is left unexpanded prints as `…`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;
use std::ops::Range;

use super::doc::DocPiece;
use super::term::LevelItem;
use super::{Budget, Doc, Line, Style, Term, TermWriter, TextKind};

/// A leaf of up to this many characters is printed even past the budget, since it says more than the `…` that would
/// replace it.
const MAX_SHORT_LEAF: usize = 16;

/// Prints a term from the top down, as far as the budget reaches.
pub fn print<T: Term>(term: T, budget: Budget) -> Doc {
    let mut printer = Printer::new();
    let root = printer.queue(term, Style::default(), 0);
    printer.finish(root, budget)
}

/// Prints a term on one line. If the term is too long, its bodies and branches are elided first.
pub fn abridge<T: Term + Clone>(term: T, budget: Budget) -> Line {
    abridge_printed(|budget| print(term.clone(), budget), budget)
}

/// Like [`abridge`], but for anything that can be printed within a budget.
pub(super) fn abridge_printed(print: impl Fn(Budget) -> Doc, budget: Budget) -> Line {
    /// Choosing what to elide costs time, so no longer text than this is printed to choose from.
    const LONGEST_TO_CHOOSE_FROM: usize = 200;
    /// The draft is this many times the budget, so that there are whole bodies and branches in it to elide.
    const DRAFT_FACTOR: usize = 4;
    /// These extra characters let even the smallest budget show a short term whole.
    const SLACK: usize = 8;
    /// A text may overrun its budget by one part in this many, since a budget is rough and an elision loses more.
    const OVERRUN_DIVISOR: usize = 4;
    if budget.0 >= LONGEST_TO_CHOOSE_FROM {
        return print(budget).flat();
    }
    let draft = print(Budget((DRAFT_FACTOR * budget.0 + SLACK).min(LONGEST_TO_CHOOSE_FROM)));
    let width = budget.0 + budget.0 / OVERRUN_DIVISOR + SLACK;
    draft.abridged(width).unwrap_or_else(|_| print(budget).flat())
}

/// Prints a term's bare text from left to right, ending in `…` if the budget runs out.
pub fn print_plain<T: Term>(term: T, budget: Budget) -> String {
    let mut text = String::new();
    let mut waiting = vec![LevelItem::Child(term, Style::default())];
    while let Some(item) = waiting.pop() {
        if text.len() + waiting.len() > budget.0 {
            return text + "…";
        }
        match item {
            LevelItem::Piece(piece) => text.extend(piece.fragment().map(|fragment| fragment.text.as_ref())),
            LevelItem::Hole { .. } => text.push_str("[ ]"),
            LevelItem::Child(term, style) | LevelItem::Rest(term, style) => {
                waiting.extend(TermWriter::from_term(&term, style).items.into_iter().rev());
            }
        }
    }
    text
}

pub(super) struct Printer<T> {
    nodes: Vec<PrinterNode<T>>,
    /// The items of all the expanded nodes.
    items: Vec<NodeItem>,
    /// The distance from the point of interest and the index of each unexpanded node, nearest first.
    unexpanded: BinaryHeap<Reverse<(usize, usize)>>,
}

enum PrinterNode<T> {
    Unexpanded(T, Style),
    /// An expanded node, with the range of its items in [`Printer::items`].
    Expanded(Range<usize>),
}

pub(super) enum NodeItem {
    Piece(DocPiece),
    PrinterNode(usize),
}

impl<T: Term> Printer<T> {
    /// Makes a printer with enough capacity for a short term.
    pub(super) fn new() -> Self {
        Self { nodes: Vec::with_capacity(16), items: Vec::with_capacity(64), unexpanded: BinaryHeap::with_capacity(16) }
    }

    pub(super) fn queue(&mut self, term: T, style: Style, distance: usize) -> usize {
        self.unexpanded.push(Reverse((distance, self.nodes.len())));
        self.push(PrinterNode::Unexpanded(term, style))
    }

    pub(super) fn add_expanded(&mut self, items: impl IntoIterator<Item = NodeItem>) -> usize {
        let first = self.items.len();
        self.items.extend(items);
        self.push(PrinterNode::Expanded(first..self.items.len()))
    }

    /// Adds a context frame, and fills its hole with the node `inner`, or with `[ ]` if there is none.
    pub(super) fn add_frame(&mut self, frame: &T, style: Style, distance: usize, inner: Option<usize>) -> usize {
        let expanded = self.expanded_node(&mut TermWriter::from_term(frame, style), distance, inner);
        self.push(expanded)
    }

    fn push(&mut self, node: PrinterNode<T>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Makes an expanded node from one level of a term, and queues its children.
    fn expanded_node(&mut self, level: &mut TermWriter<T>, distance: usize, inner: Option<usize>) -> PrinterNode<T> {
        let first = self.items.len();
        for item in level.items.drain(..) {
            match (item, inner) {
                (LevelItem::Piece(piece), _) => self.items.push(NodeItem::Piece(piece)),
                (LevelItem::Child(term, style) | LevelItem::Rest(term, style), _) => {
                    let child = self.queue(term, style, distance + 1);
                    self.items.push(NodeItem::PrinterNode(child));
                }
                (LevelItem::Hole { style, .. }, None) => self.items.push(NodeItem::text(TextKind::Hole, "[ ]", style)),
                (LevelItem::Hole { parenthesised: false, .. }, Some(inner)) => {
                    self.items.push(NodeItem::PrinterNode(inner))
                }
                (LevelItem::Hole { parenthesised: true, style }, Some(inner)) => {
                    let bracket = |text| NodeItem::text(TextKind::Plain, text, style);
                    self.items.extend([bracket("("), NodeItem::PrinterNode(inner), bracket(")")]);
                }
            }
        }
        PrinterNode::Expanded(first..self.items.len())
    }

    pub(super) fn finish(mut self, root: usize, budget: Budget) -> Doc {
        let mut spent = 0;
        let mut level = TermWriter::default();
        while let Some(Reverse((distance, index))) = self.unexpanded.pop() {
            let PrinterNode::Unexpanded(term, style) = &self.nodes[index] else { continue };
            term.expand(level.reset(*style));
            let length = |item: &LevelItem<T>| match item {
                LevelItem::Piece(piece) => piece.fragment().map_or(0, |fragment| fragment.text.chars().count()),
                LevelItem::Child(..) | LevelItem::Rest(..) | LevelItem::Hole { .. } => 1,
            };
            let cost: usize = level.items.iter().map(length).sum();
            let is_short_leaf =
                cost <= MAX_SHORT_LEAF && level.items.iter().all(|item| matches!(item, LevelItem::Piece(_)));
            if spent <= budget.0 || is_short_leaf {
                spent += cost;
                self.nodes[index] = self.expanded_node(&mut level, distance, None);
            }
        }
        self.into_doc(root)
    }

    fn into_doc(mut self, root: usize) -> Doc {
        let mut pieces = Vec::with_capacity(self.items.len() + 1);
        // `open` has, for each node on the path to `next`, the items that are still to be written.
        let mut next = Some(NodeItem::PrinterNode(root));
        let mut open = Vec::<Range<usize>>::new();
        while let Some(item) = next {
            match item {
                NodeItem::Piece(piece) => pieces.push(piece),
                NodeItem::PrinterNode(index) => match &self.nodes[index] {
                    PrinterNode::Unexpanded(_, style) => pieces.push(DocPiece::styled(TextKind::Faint, "…", *style)),
                    PrinterNode::Expanded(items) => open.push(items.clone()),
                },
            }
            while open.pop_if(|items| items.start == items.end).is_some() {}
            let place = open.last_mut().and_then(Range::next);
            next = place.map(|place| mem::replace(&mut self.items[place], NodeItem::Piece(DocPiece::Close)));
        }
        Doc { pieces }
    }
}

impl NodeItem {
    pub(super) fn text(kind: TextKind, text: &'static str, outer: Style) -> Self {
        Self::Piece(DocPiece::styled(kind, text, outer))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A complete binary tree of this height.
    struct Doubling(u32);

    impl Term for Doubling {
        fn expand(&self, out: &mut TermWriter<Self>) {
            match self.0.checked_sub(1) {
                None => out.text("x"),
                Some(lower) => out.text("(").child(Self(lower)).space().child(Self(lower)).text(")"),
            };
        }
    }

    #[test]
    fn a_small_term_prints_whole() {
        assert_eq!(print(Doubling(2), Budget(100)).flat().to_string(), "((x x) (x x))");
        assert_eq!(print_plain(Doubling(2), Budget(100)), "((x x) (x x))");
    }

    #[test]
    fn an_exponential_term_is_cut_and_says_so() {
        assert_eq!(print(Doubling(200), Budget(12)).flat().to_string(), "((… …) (… …))");
        assert!(print_plain(Doubling(200), Budget(2000)).ends_with('…'));
    }
}
