//! What is written on a node, and how much room that takes.

use super::graph::{Dialect, Graph, Id, Kind, Node, NodeBinding, Reachability, Use};
use super::grid::Size;
use crate::view::{Line, Mark, Notation, TextKind, say};

/// No line of a node is wider.
const WIDEST_LINE: usize = 34;

/// Puts a line in the form in which it will be set, so that its width is true.
#[derive(Clone, Copy)]
pub struct TextFormat {
    pub notation: Notation,
    pub respell: fn(Line) -> Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outline {
    Box,
    /// One line between brackets.
    Tag,
    /// One line, with round ends.
    Pill,
    /// Two circles, with the text to their right.
    Circles,
}

pub struct NodeContent {
    pub outline: Outline,
    /// In the top and the bottom border of a box.
    pub title: Line,
    pub footer: Line,
    pub lines: Vec<FaceLine>,
}

#[derive(Default)]
pub struct FaceLine {
    pub text: Line,
    /// The node that an arrow from its end leads to.
    pub to: Option<Id>,
    /// Which of the node's entries it shows.
    pub entry: Option<usize>,
}

impl TextFormat {
    pub fn of(notation: Notation) -> Self {
        Self { notation, respell: std::convert::identity }
    }

    fn fitted(self, line: Line) -> Line {
        self.notation.clipped((self.respell)(line.unmarked(Mark::Value)), WIDEST_LINE)
    }
}

impl Outline {
    /// From the node's corner to that of its first line.
    pub fn inset(self) -> Size {
        match self {
            Self::Box => Size { width: 1, height: 1 },
            Self::Tag | Self::Pill => Size { width: 1, height: 0 },
            Self::Circles => Size { width: 4, height: 0 },
        }
    }
}

impl NodeContent {
    pub fn of(node: &Node, graph: &Graph, dress: TextFormat) -> Self {
        let with_arrow = |text: Line, target: Option<&Node>, index: usize| {
            // Two circles take two rows, and the second has the arrow that comes back.
            let is_beside = |closure: &Node| {
                graph.dialect == Dialect::BenGurion && (node.link.is_none() || closure.link == Some(node.id))
            };
            let spacer = target.is_some_and(is_beside).then(FaceLine::default);
            let line = FaceLine { text: dress.fitted(text), to: target.map(|target| target.id), entry: Some(index) };
            [line].into_iter().chain(spacer)
        };
        let entry = |(index, entry): (usize, &NodeBinding)| {
            let target = graph.target_of(entry);
            let mut lines: Vec<_> =
                with_arrow(entry_line(entry, target.is_some(), node, graph.dialect), target, index).collect();
            // A location is one line, and its arrows leave from its edge.
            for held in graph.held_by(entry).filter(|_| node.id.kind == Kind::Environment) {
                lines.extend(with_arrow(say!("   holds ").styled(TextKind::Faint), Some(held), index));
            }
            lines
        };
        let entries = || node.entries.iter().enumerate().flat_map(entry);
        let plain = |line: Line| FaceLine { text: dress.fitted(line), ..FaceLine::default() };
        let (title, footer) = (Line::default(), Line::default());
        match (node.id.kind, graph.dialect) {
            (Kind::Environment, _) => {
                let more =
                    (node.unlisted > 0).then(|| plain(say!(" + {} more", node.unlisted).styled(TextKind::Faint)));
                let captions = node.captions.iter().cloned();
                let title = Line::join([node.label.clone().styled(TextKind::Title)].into_iter().chain(captions), " ");
                let lines = entries().chain(more).collect();
                Self {
                    outline: Outline::Box,
                    title: dress.fitted(title),
                    footer: dress.fitted(footer_of(node, graph)),
                    lines,
                }
            }
            (Kind::Location, _) => Self { outline: Outline::Tag, title, footer, lines: entries().collect() },
            (Kind::Closure, Dialect::Plain) => {
                let line = Line::join(node.captions.iter().cloned(), " ");
                Self { outline: Outline::Pill, title, footer, lines: vec![plain(line)] }
            }
            (Kind::Closure, Dialect::BenGurion) => Self {
                outline: Outline::Circles,
                title,
                footer,
                lines: node.captions.iter().cloned().map(plain).collect(),
            },
        }
    }

    pub fn size(&self) -> Size {
        let widest =
            self.lines.iter().map(|line| line.text.width() + usize::from(line.to.is_some())).max().unwrap_or(0);
        match self.outline {
            Outline::Box => {
                let width = (widest + 3).max(self.title.width() + 4).max(self.footer.width() + 4);
                Size { width, height: self.lines.len() + 2 }
            }
            Outline::Tag => Size { width: widest + 3, height: 1 },
            Outline::Pill => Size { width: widest + 2, height: 1 },
            Outline::Circles => Size { width: widest + self.outline.inset().width, height: self.lines.len().max(1) },
        }
    }

    /// With every line cut to what a node of this width holds.
    pub fn narrowed(self, width: usize, notation: Notation) -> Self {
        let cut =
            |line: Line, room: usize| if line.width() > room { line.clipped(room, notation.ellipsis()) } else { line };
        let around = match self.outline {
            Outline::Box | Outline::Tag => 3,
            Outline::Pill => 2,
            Outline::Circles => self.outline.inset().width,
        };
        let line = |line: FaceLine| FaceLine {
            text: cut(line.text, width.saturating_sub(around + usize::from(line.to.is_some()))),
            ..line
        };
        let (title, footer) = (cut(self.title, width.saturating_sub(4)), cut(self.footer, width.saturating_sub(4)));
        Self { title, footer, lines: self.lines.into_iter().map(line).collect(), ..self }
    }
}

/// If it has an arrow, it ends where that begins.
fn entry_line(entry: &NodeBinding, has_arrow: bool, node: &Node, dialect: Dialect) -> Line {
    let margin = match entry.used {
        Use::Next => "▸",
        Use::Last => "+",
        Use::Idle | Use::Shadowed => " ",
    };
    let note = entry.note.or((entry.used == Use::Shadowed).then_some("shadowed"));
    let note = note.map(|note| say!(" ({})", note).styled(TextKind::Faint)).unwrap_or_default();
    let name = match (node.id.kind, dialect) {
        (Kind::Location, _) => say!("{} ", node.label.clone().styled(TextKind::Faint)),
        (_, Dialect::Plain) => say!("{}{} = ", &entry.name, note),
        (_, Dialect::BenGurion) => say!("{}{}:", &entry.name, note),
    };
    let value = if has_arrow { Line::default() } else { entry.value.text.clone() };
    let line = say!("{}{}{}", Line::new(TextKind::Margin, margin), name, value)
        .marked_if(entry.used == Use::Last, Mark::Changed);
    if entry.used == Use::Shadowed { line.styled(TextKind::Faint) } else { line }
}

fn footer_of(node: &Node, graph: &Graph) -> Line {
    let standing = match (node.standing, &node.control) {
        (_, Some(control)) => {
            let returned = control.returned.as_ref().map(|value| say!(" {}", value));
            Some(say!("┄┄▶ {}{}", &control.to, returned.unwrap_or_default()))
        }
        (Reachability::Current, None) => Some(Line::new(TextKind::Good, "current")),
        (Reachability::Waiting(frame), None) if graph.dialect == Dialect::Plain => {
            Some(say!("◀ frame {}", frame).styled(TextKind::Faint))
        }
        (Reachability::Waiting(_) | Reachability::Reachable | Reachability::Unreachable, None) => None,
    };
    let has_lost_its_parent = node.link.is_some_and(|parent| graph.node(parent).is_none());
    Line::join(standing.into_iter().chain(has_lost_its_parent.then(|| Line::new(TextKind::Faint, "extends …"))), ", ")
}
