//! Works out the text that is written on a node of a diagram, and how many cells the node needs.

use super::graph::{
    BindingUse, ClosureShape, Convention, Graph, GraphNode, GraphNodeId, GraphNodeKind, NodeBinding, Reachability,
};
use super::grid::Size;
use crate::view::{Line, Mark, Notation, TextKind, say};

/// A longer line is clipped, so that two nodes fit side by side in 80 columns.
const MAX_LINE_WIDTH: usize = 34;
/// The cells around a line in a box or a tag: a border on each side, and a space before the right one.
const BOX_PADDING: usize = 3;
/// The cells around the line in a pill, which are its two ends.
const PILL_PADDING: usize = 2;
/// The cells around a title or a footer: a corner and a space on each side.
const BORDER_TEXT_PADDING: usize = 4;

/// The arrow of a control link, as text draws it.
const CONTROL_ARROW: &str = "┄┄▶";
pub const CONTROL_ARROW_WIDTH: usize = 3;

/// Converts a line to the form in which it will be output, so that its measured width is right.
#[derive(Clone, Copy)]
pub struct TextFormat {
    pub notation: Notation,
    pub respell: fn(Line) -> Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeOutline {
    Box,
    /// One line between brackets.
    Tag,
    /// One line with rounded ends.
    Pill,
    /// Two circles, with the text to their right.
    Circles,
}

pub struct NodeContent {
    pub outline: NodeOutline,
    /// The text in the top border of a box.
    pub title: Line,
    /// The text in the bottom border of a box.
    pub footer: Line,
    /// Whether the footer begins with a control link's arrow, which takes [`CONTROL_ARROW_WIDTH`] cells.
    pub has_control_arrow: bool,
    pub lines: Vec<ContentLine>,
}

#[derive(Default)]
pub struct ContentLine {
    pub text: Line,
    /// The target of the arrow that starts at the end of this line.
    pub to: Option<GraphNodeId>,
    /// The index of the binding that this line shows.
    pub binding: Option<usize>,
}

impl TextFormat {
    pub fn new(notation: Notation) -> Self {
        Self { notation, respell: std::convert::identity }
    }

    fn fitted(self, line: Line) -> Line {
        self.notation.clipped((self.respell)(line.unmarked(Mark::Value)), MAX_LINE_WIDTH)
    }
}

impl NodeOutline {
    /// Returns the offset of a node's first line from its top left corner.
    pub fn inset(self) -> Size {
        match self {
            Self::Box => Size { width: 1, height: 1 },
            Self::Tag | Self::Pill => Size { width: 1, height: 0 },
            Self::Circles => Size { width: 4, height: 0 },
        }
    }
}

impl NodeContent {
    pub fn new(node: &GraphNode, graph: &Graph, format: TextFormat) -> Self {
        let with_arrow = |text: Line, target: Option<&GraphNode>, index: usize| {
            // A closure drawn as two circles takes two rows, and the second row has its arrow back to the environment.
            let is_beside = |closure: &GraphNode| {
                graph.convention.closure_shape == ClosureShape::TwoCircles
                    && (node.link.is_none() || closure.link == Some(node.id))
            };
            let spacer = target.is_some_and(is_beside).then(ContentLine::default);
            let line =
                ContentLine { text: format.fitted(text), to: target.map(|target| target.id), binding: Some(index) };
            [line].into_iter().chain(spacer)
        };
        let binding = |(index, binding): (usize, &NodeBinding)| {
            let target = graph.target_of(binding);
            let mut lines: Vec<_> =
                with_arrow(binding_line(binding, target.is_some(), node, graph.convention), target, index).collect();
            // A location is one line, and its arrows leave from its edge.
            for held in graph.held_by(binding).filter(|_| node.id.kind == GraphNodeKind::Environment) {
                lines.extend(with_arrow(say!("   holds ").styled(TextKind::Faint), Some(held), index));
            }
            lines
        };
        let bindings = || node.bindings.iter().enumerate().flat_map(binding);
        let plain = |line: Line| ContentLine { text: format.fitted(line), ..ContentLine::default() };
        let title = Line::default();
        let footer = Line::default();
        match (node.id.kind, graph.convention.closure_shape) {
            (GraphNodeKind::Environment, _) => {
                let more = (node.omitted_bindings > 0)
                    .then(|| plain(say!(" + {} more", node.omitted_bindings).styled(TextKind::Faint)));
                let captions = node.captions.iter().cloned();
                let title = Line::join([node.label.clone().styled(TextKind::Title)].into_iter().chain(captions), " ");
                let lines = bindings().chain(more).collect();
                Self {
                    outline: NodeOutline::Box,
                    title: format.fitted(title),
                    footer: format.fitted(footer_of(node, graph)),
                    has_control_arrow: node.control.is_some(),
                    lines,
                }
            }
            (GraphNodeKind::Location, _) => {
                Self { outline: NodeOutline::Tag, title, footer, has_control_arrow: false, lines: bindings().collect() }
            }
            (GraphNodeKind::Closure, ClosureShape::Pill) => {
                let line = Line::join(node.captions.iter().cloned(), " ");
                Self { outline: NodeOutline::Pill, title, footer, has_control_arrow: false, lines: vec![plain(line)] }
            }
            (GraphNodeKind::Closure, ClosureShape::TwoCircles) => Self {
                outline: NodeOutline::Circles,
                title,
                footer,
                has_control_arrow: false,
                lines: node.captions.iter().cloned().map(plain).collect(),
            },
        }
    }

    pub fn size(&self) -> Size {
        let widest =
            self.lines.iter().map(|line| line.text.width() + usize::from(line.to.is_some())).max().unwrap_or(0);
        match self.outline {
            NodeOutline::Box => {
                let width = (widest + BOX_PADDING)
                    .max(self.title.width() + BORDER_TEXT_PADDING)
                    .max(self.footer.width() + BORDER_TEXT_PADDING);
                Size { width, height: self.lines.len() + 2 }
            }
            NodeOutline::Tag => Size { width: widest + BOX_PADDING, height: 1 },
            NodeOutline::Pill => Size { width: widest + PILL_PADDING, height: 1 },
            NodeOutline::Circles => {
                Size { width: widest + self.outline.inset().width, height: self.lines.len().max(1) }
            }
        }
    }

    /// Clips every line to fit a node of this width.
    pub fn narrowed(self, width: usize, notation: Notation) -> Self {
        let cut =
            |line: Line, room: usize| if line.width() > room { line.clipped(room, notation.ellipsis()) } else { line };
        let around = match self.outline {
            NodeOutline::Box | NodeOutline::Tag => BOX_PADDING,
            NodeOutline::Pill => PILL_PADDING,
            NodeOutline::Circles => self.outline.inset().width,
        };
        let line = |line: ContentLine| ContentLine {
            text: cut(line.text, width.saturating_sub(around + usize::from(line.to.is_some()))),
            ..line
        };
        let title = cut(self.title, width.saturating_sub(BORDER_TEXT_PADDING));
        let footer = cut(self.footer, width.saturating_sub(BORDER_TEXT_PADDING));
        Self { title, footer, lines: self.lines.into_iter().map(line).collect(), ..self }
    }
}

/// Writes a binding. If the binding has an arrow, the line ends where the arrow begins, and has no value.
fn binding_line(binding: &NodeBinding, has_arrow: bool, node: &GraphNode, convention: Convention) -> Line {
    let margin = match binding.usage {
        BindingUse::ByNextStep => Line::pointer(),
        BindingUse::ByLastStep => Line::margin("+"),
        BindingUse::Unused | BindingUse::Shadowed => Line::margin(" "),
    };
    let note = binding.note.or((binding.usage == BindingUse::Shadowed).then_some("shadowed"));
    let note = note.map(|note| say!(" ({})", note).styled(TextKind::Faint)).unwrap_or_default();
    let name = match node.id.kind {
        GraphNodeKind::Location => say!("{} ", node.label.clone().styled(TextKind::Faint)),
        GraphNodeKind::Environment | GraphNodeKind::Closure => {
            say!("{}{}{}", &binding.name, note, convention.binding_separator)
        }
    };
    let value = if has_arrow { Line::default() } else { binding.value.text.clone() };
    let line = say!("{}{}{}", margin, name, value).marked_if(binding.usage == BindingUse::ByLastStep, Mark::Changed);
    if binding.usage == BindingUse::Shadowed { line.styled(TextKind::Faint) } else { line }
}

fn footer_of(node: &GraphNode, graph: &Graph) -> Line {
    let reachability = match (node.reachability, &node.control) {
        (_, Some(control)) => {
            let returned = control.returned.as_ref().map(|value| say!(" {}", value));
            Some(say!("{} {}{}", CONTROL_ARROW, &control.to, returned.unwrap_or_default()))
        }
        (Reachability::Current, None) => Some(Line::new(TextKind::Good, "current")),
        (Reachability::OnStack(frame), None) if graph.convention.names_stack_frames => {
            Some(say!("◀ frame {}", frame).styled(TextKind::Faint))
        }
        (Reachability::OnStack(_) | Reachability::Reachable | Reachability::Unreachable, None) => None,
    };
    let has_lost_its_parent = node.link.is_some_and(|parent| graph.node(parent).is_none());
    Line::join(
        reachability.into_iter().chain(has_lost_its_parent.then(|| Line::new(TextKind::Faint, "extends …"))),
        ", ",
    )
}
