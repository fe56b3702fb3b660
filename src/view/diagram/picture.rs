//! Makes a picture from a graph, by giving each node its position and each arrow its route on a grid of cells. The
//! screen, SVG and TikZ all draw this same picture.

use super::graph::{BindingUse, Graph, GraphNode, GraphNodeId, GraphNodeKind, Reachability};
use super::grid::{Area, Cell, Heading, Size};
use super::node_content::{ContentLine, NodeContent, NodeOutline, TextFormat};
use super::route::{Emphasis, Route, RouteRequest, routes};
use super::stable_layout::{Lifetimes, MARGIN, StableLayout};
use crate::view::{Line, Rows};

pub struct Picture {
    pub size: Size,
    pub nodes: Vec<PlacedNode>,
    pub routes: Vec<Route>,
}

pub struct PlacedNode {
    pub id: GraphNodeId,
    pub area: Area,
    pub content: NodeContent,
    pub reachability: Reachability,
}

/// Something that the user can select: a node, or one binding of an environment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SelectableItem {
    pub node: GraphNodeId,
    pub binding: Option<usize>,
}

impl Graph {
    /// Lists the selectable items, in an order that does not change as the run goes on.
    pub fn items(&self) -> Vec<SelectableItem> {
        let mut nodes: Vec<_> = self.nodes.iter().collect();
        nodes.sort_by_key(|node| node.id);
        let items = |node: &GraphNode| {
            let bindings = if node.id.kind == GraphNodeKind::Environment { node.bindings.len() } else { 0 };
            let node = node.id;
            [None].into_iter().chain((0..bindings).map(Some)).map(move |binding| SelectableItem { node, binding })
        };
        nodes.into_iter().flat_map(items).collect()
    }

    /// Makes a row for each item, anchored at the binding that the next step uses, or else at the current environment.
    pub fn rows(&self) -> Rows {
        let items = self.items();
        let binding = |item: &SelectableItem| self.node(item.node)?.bindings.get(item.binding?);
        let row = |item: &SelectableItem| {
            binding(item).map(|binding| binding.value.clone()).or_else(|| Some(self.node(item.node)?.selectable_row()))
        };
        let used =
            items.iter().position(|item| binding(item).is_some_and(|binding| binding.usage == BindingUse::ByNextStep));
        let current = || items.iter().position(|item| Some(item.node) == self.nodes.first().map(|node| node.id));
        Rows::from_vec(items.iter().filter_map(row).collect()).anchored_at(used.or_else(current))
    }
}

impl Picture {
    /// Makes the picture of one state, laid out with no regard to the rest of the run.
    pub fn of_one_state(graph: &Graph, room: Size, format: TextFormat) -> Self {
        let mut lifetimes = Lifetimes::default();
        lifetimes.record(0, graph, format);
        Self::with_layout(&StableLayout::new(&lifetimes, room), 0, graph, format).trimmed()
    }

    pub fn with_layout(layout: &StableLayout, step: u64, graph: &Graph, format: TextFormat) -> Self {
        let place = |(node, area): (&GraphNode, Area)| {
            let mut content = NodeContent::new(node, graph, format).narrowed(area.size.width, format.notation);
            content.lines.truncate(area.size.height - 2 * content.outline.inset().height);
            let size = Size { height: content.size().height, ..area.size };
            PlacedNode { id: node.id, area: Area { size, ..area }, content, reachability: node.reachability }
        };
        let mut nodes: Vec<_> = graph.nodes.iter().zip(layout.areas_at(step, graph, format)).map(place).collect();
        // The older arrows are routed first, so that a new arrow does not move them.
        nodes.sort_by_key(|node| node.id);
        let lowest = nodes.iter().map(|node| node.area.bottom()).max().unwrap_or(0);
        let height = if lowest == layout.room.height { lowest } else { lowest + MARGIN };
        let size = Size { width: layout.room.width, height };
        let routes = routes(size, nodes.iter().flat_map(PlacedNode::blocked_cells), route_requests(&nodes, graph));
        Self { size, nodes, routes }
    }

    fn trimmed(self) -> Self {
        let corners = self.nodes.iter().map(|node| Cell { x: node.area.right(), y: node.area.bottom() - 1 });
        let cells: Vec<_> = corners.chain(self.routes.iter().flat_map(|route| route.cells.iter().copied())).collect();
        let past = |part: fn(&Cell) -> usize| cells.iter().map(part).max().map_or(0, |last| last + 1);
        Self { size: Size { width: past(|cell| cell.x), height: past(|cell| cell.y) }, ..self }
    }

    /// Returns the rows of the picture that an item occupies.
    pub fn rows_of(&self, item: SelectableItem) -> Option<std::ops::Range<usize>> {
        let node = self.nodes.iter().find(|node| node.id == item.node)?;
        let row = node.area.corner.y + node.row_of(item.binding)?;
        Some(row..if item.binding.is_some() { row + 1 } else { node.area.bottom() })
    }
}

impl PlacedNode {
    /// Yields each line with its first cell and, if an arrow begins after the line, that arrow's dot and target.
    pub fn lines(&self) -> impl Iterator<Item = (Cell, &Line, Option<(Cell, GraphNodeId)>)> {
        let corner = self.area.corner;
        let inset = self.content.outline.inset();
        self.content.lines.iter().zip(corner.y + inset.height..).map(move |(ContentLine { text: line, to, .. }, y)| {
            let first = Cell { x: corner.x + inset.width, y };
            (first, line, to.map(|to| (Cell { x: first.x + line.width(), y }, to)))
        })
    }

    /// Yields the item that each row of the node shows, with the row and the columns that it occupies in the picture.
    pub fn items(&self) -> impl Iterator<Item = (SelectableItem, usize, std::ops::Range<usize>)> {
        let corner = self.area.corner;
        let inset = self.content.outline.inset();
        (0..self.area.size.height).map(move |row| {
            let line = row.checked_sub(inset.height).and_then(|index| self.content.lines.get(index));
            let binding = line.and_then(|line| line.binding).filter(|_| self.id.kind == GraphNodeKind::Environment);
            let columns = match self.content.outline {
                NodeOutline::Box | NodeOutline::Tag | NodeOutline::Pill => corner.x..self.area.right(),
                // This kind of node has no border, and arrows run under its circles.
                NodeOutline::Circles => {
                    let text = corner.x + inset.width;
                    let first = if row == 0 { corner.x } else { text };
                    first..text + line.map_or(0, |line| line.text.width())
                }
            };
            (SelectableItem { node: self.id, binding }, corner.y + row, columns)
        })
    }

    /// Returns the row of a binding within the node, or the node's first row if `binding` is `None`.
    pub fn row_of(&self, binding: Option<usize>) -> Option<usize> {
        if binding.is_none() {
            Some(0)
        } else {
            Some(self.content.lines.iter().position(|line| line.binding == binding)? + 1)
        }
    }

    /// Returns the cells that no arrow may cross. The cells under a closure's circles stay free for its own arrow.
    fn blocked_cells(&self) -> impl Iterator<Item = Cell> {
        let under_the_circles =
            Area { corner: Cell { y: self.area.corner.y + 1, ..self.area.corner }, size: Size { width: 3, height: 1 } };
        self.area
            .cells()
            .filter(move |&cell| self.content.outline != NodeOutline::Circles || !under_the_circles.contains(cell))
    }

    /// Returns the cells at which an arrow may begin or end, each with the heading that leads away from the node.
    fn ports(&self) -> Vec<(Cell, Heading)> {
        let [left, right] = self.circles();
        let of_circles = [(left, Heading::Left), (left, Heading::Up), (right, Heading::Up), (left, Heading::Down)];
        match self.content.outline {
            NodeOutline::Circles => {
                of_circles.into_iter().filter_map(|(cell, out)| Some((cell.next(out)?, out))).collect()
            }
            NodeOutline::Box | NodeOutline::Tag | NodeOutline::Pill => self.area.ports().collect(),
        }
    }

    /// Returns the centres of a closure's two circles.
    pub fn circles(&self) -> [Cell; 2] {
        [0, 2].map(|across| Cell { x: self.area.corner.x + across, ..self.area.corner })
    }
}

/// Lists the arrows to route. Arrows from bindings come first, since they have no choice of where to begin.
fn route_requests(nodes: &[PlacedNode], graph: &Graph) -> Vec<RouteRequest> {
    let passed = graph.passed_by_lookup();
    let request = |from: &PlacedNode, to: GraphNodeId, start_ports, dot, is_looked_up: bool| {
        let emphasis = match from.reachability {
            Reachability::Unreachable => Emphasis::Faded,
            _ if is_looked_up => Emphasis::Lookup,
            _ => Emphasis::Plain,
        };
        let target = nodes.iter().find(|node| node.id == to)?;
        Some(RouteRequest { start_ports, dot, to, target: target.area, end_ports: target.ports(), emphasis })
    };
    let mut requests = Vec::new();
    for from in nodes {
        let binding = |line: usize| graph.node(from.id)?.bindings.get(from.content.lines.get(line)?.binding?);
        let is_used = |line: usize| binding(line).is_some_and(|binding| binding.usage == BindingUse::ByNextStep);
        for (index, (dot, to)) in from.lines().enumerate().filter_map(|(index, (.., arrow))| Some((index, arrow?))) {
            let port = (Cell { x: from.area.right(), y: dot.y }, Heading::Right);
            requests.extend(request(from, to, vec![port], Some(dot), is_used(index)));
        }
        if let Some(content) = binding(0).filter(|_| from.id.kind == GraphNodeKind::Location) {
            requests.extend(content.holds.iter().filter_map(|&held| request(from, held, from.ports(), None, false)));
        }
    }
    for from in nodes {
        let Some(to) = graph.node(from.id).and_then(|node| node.link) else { continue };
        let start_ports = match from.content.outline {
            NodeOutline::Circles => {
                from.circles()[1].next(Heading::Down).map(|port| (port, Heading::Down)).into_iter().collect()
            }
            NodeOutline::Box | NodeOutline::Tag | NodeOutline::Pill => from.ports(),
        };
        requests.extend(request(from, to, start_ports, None, passed.contains(&from.id)));
    }
    requests
}
