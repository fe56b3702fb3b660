//! A graph with a place for each node and a way for each arrow. The screen, SVG and TikZ all draw this.

use super::graph::{Graph, Id, Kind, Node, Reachability, Use};
use super::grid::{Area, Cell, Heading, Size};
use super::node_content::{FaceLine, NodeContent, Outline, TextFormat};
use super::route::{Emphasis, Route, Wish, routes};
use super::stable_layout::{Lifetimes, MARGIN, StableLayout};
use crate::view::{Line, Rows};

pub struct Picture {
    pub size: Size,
    pub nodes: Vec<Placed>,
    pub routes: Vec<Route>,
}

pub struct Placed {
    pub id: Id,
    pub area: Area,
    pub face: NodeContent,
    pub standing: Reachability,
}

/// What can be selected: a node, or one binding of an environment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Item {
    pub node: Id,
    pub entry: Option<usize>,
}

impl Graph {
    /// In an order that does not change as the run goes on.
    pub fn items(&self) -> Vec<Item> {
        let mut nodes: Vec<_> = self.nodes.iter().collect();
        nodes.sort_by_key(|node| node.id);
        let items = |node: &Node| {
            let entries = if node.id.kind == Kind::Environment { node.entries.len() } else { 0 };
            let node = node.id;
            [None].into_iter().chain((0..entries).map(Some)).map(move |entry| Item { node, entry })
        };
        nodes.into_iter().flat_map(items).collect()
    }

    /// A row for each item. It is anchored at the binding that the next step uses, or else at the current environment.
    pub fn rows(&self) -> Rows {
        let items = self.items();
        let entry = |item: &Item| self.node(item.node)?.entries.get(item.entry?);
        let row = |item: &Item| {
            entry(item).map(|entry| entry.value.clone()).or_else(|| Some(self.node(item.node)?.selectable()))
        };
        let used = items.iter().position(|item| entry(item).is_some_and(|entry| entry.used == Use::Next));
        let current = || items.iter().position(|item| Some(item.node) == self.nodes.first().map(|node| node.id));
        Rows::of(items.iter().filter_map(row).collect()).anchored(used.or_else(current))
    }
}

impl Picture {
    /// Of one state alone.
    pub fn of(graph: &Graph, room: Size, dress: TextFormat) -> Self {
        let mut tenancies = Lifetimes::default();
        tenancies.see(0, graph, dress);
        Self::on(&StableLayout::new(&tenancies, room), 0, graph, dress).trimmed()
    }

    pub fn on(atlas: &StableLayout, step: u64, graph: &Graph, dress: TextFormat) -> Self {
        let place = |(node, area): (&Node, Area)| {
            let mut face = NodeContent::of(node, graph, dress).narrowed(area.size.width, dress.notation);
            face.lines.truncate(area.size.height - 2 * face.outline.inset().height);
            let size = Size { height: face.size().height, ..area.size };
            Placed { id: node.id, area: Area { size, ..area }, face, standing: node.standing }
        };
        let mut nodes: Vec<_> = graph.nodes.iter().zip(atlas.areas_at(step, graph, dress)).map(place).collect();
        // The older arrows are laid first, so a new one does not move them.
        nodes.sort_by_key(|node| node.id);
        let lowest = nodes.iter().map(|node| node.area.bottom()).max().unwrap_or(0);
        let height = if lowest == atlas.room.height { lowest } else { lowest + MARGIN };
        let size = Size { width: atlas.room.width, height };
        let routes = routes(size, nodes.iter().flat_map(Placed::solid), wishes(&nodes, graph));
        Self { size, nodes, routes }
    }

    fn trimmed(self) -> Self {
        let corners = self.nodes.iter().map(|node| Cell { x: node.area.right(), y: node.area.bottom() - 1 });
        let cells: Vec<_> = corners.chain(self.routes.iter().flat_map(|route| route.cells.iter().copied())).collect();
        let past = |part: fn(&Cell) -> usize| cells.iter().map(part).max().map_or(0, |last| last + 1);
        Self { size: Size { width: past(|cell| cell.x), height: past(|cell| cell.y) }, ..self }
    }

    /// The rows that an item takes.
    pub fn rows_of(&self, item: Item) -> Option<std::ops::Range<usize>> {
        let node = self.nodes.iter().find(|node| node.id == item.node)?;
        let row = node.area.corner.y + node.row_of(item.entry)?;
        Some(row..if item.entry.is_some() { row + 1 } else { node.area.bottom() })
    }
}

impl Placed {
    /// Each line with its first cell, and with the dot after it if an arrow begins there.
    pub fn lines(&self) -> impl Iterator<Item = (Cell, &Line, Option<(Cell, Id)>)> {
        let (corner, inset) = (self.area.corner, self.face.outline.inset());
        self.face.lines.iter().zip(corner.y + inset.height..).map(move |(FaceLine { text: line, to, .. }, y)| {
            let first = Cell { x: corner.x + inset.width, y };
            (first, line, to.map(|to| (Cell { x: first.x + line.width(), y }, to)))
        })
    }

    /// What is drawn in each of its rows, with the row and the columns that it takes in the picture.
    pub fn items(&self) -> impl Iterator<Item = (Item, usize, std::ops::Range<usize>)> {
        let (corner, inset) = (self.area.corner, self.face.outline.inset());
        (0..self.area.size.height).map(move |row| {
            let line = row.checked_sub(inset.height).and_then(|index| self.face.lines.get(index));
            let entry = line.and_then(|line| line.entry).filter(|_| self.id.kind == Kind::Environment);
            let columns = match self.face.outline {
                Outline::Box | Outline::Tag | Outline::Pill => corner.x..self.area.right(),
                // It has no border, and arrows run under its circles.
                Outline::Circles => {
                    let text = corner.x + inset.width;
                    let first = if row == 0 { corner.x } else { text };
                    first..text + line.map_or(0, |line| line.text.width())
                }
            };
            (Item { node: self.id, entry }, corner.y + row, columns)
        })
    }

    /// Of a binding, or else the first.
    pub fn row_of(&self, entry: Option<usize>) -> Option<usize> {
        if entry.is_none() { Some(0) } else { Some(self.face.lines.iter().position(|line| line.entry == entry)? + 1) }
    }

    /// The cells that no arrow may cross. Under a closure's circles there is room for its own.
    fn solid(&self) -> impl Iterator<Item = Cell> {
        let under_the_circles =
            Area { corner: Cell { y: self.area.corner.y + 1, ..self.area.corner }, size: Size { width: 3, height: 1 } };
        self.area.cells().filter(move |&cell| self.face.outline != Outline::Circles || !under_the_circles.holds(cell))
    }

    /// The cells at which an arrow may begin or end, each with the way out.
    fn doors(&self) -> Vec<(Cell, Heading)> {
        let [left, right] = self.circles();
        let of_circles = [(left, Heading::Left), (left, Heading::Up), (right, Heading::Up), (left, Heading::Down)];
        match self.face.outline {
            Outline::Circles => of_circles.into_iter().filter_map(|(cell, out)| Some((cell.next(out)?, out))).collect(),
            Outline::Box | Outline::Tag | Outline::Pill => self.area.doors().collect(),
        }
    }

    /// The middles of a closure's two circles.
    pub fn circles(&self) -> [Cell; 2] {
        [0, 2].map(|across| Cell { x: self.area.corner.x + across, ..self.area.corner })
    }
}

/// The arrows from bindings come first, since they have no choice of where to begin.
fn wishes(nodes: &[Placed], graph: &Graph) -> Vec<Wish> {
    let passed = graph.passed_by_lookup();
    let wish = |from: &Placed, to: Id, doors, dot, is_looked_up: bool| {
        let emphasis = match from.standing {
            Reachability::Unreachable => Emphasis::Faded,
            _ if is_looked_up => Emphasis::Lookup,
            _ => Emphasis::Plain,
        };
        let target = nodes.iter().find(|node| node.id == to)?;
        Some(Wish { doors, dot, to, target: target.area, entrances: target.doors(), emphasis })
    };
    let mut wishes = Vec::new();
    for from in nodes {
        let entry = |line: usize| graph.node(from.id)?.entries.get(from.face.lines.get(line)?.entry?);
        let is_used = |line: usize| entry(line).is_some_and(|entry| entry.used == Use::Next);
        for (index, (dot, to)) in from.lines().enumerate().filter_map(|(index, (.., arrow))| Some((index, arrow?))) {
            let door = (Cell { x: from.area.right(), y: dot.y }, Heading::Right);
            wishes.extend(wish(from, to, vec![door], Some(dot), is_used(index)));
        }
        if let Some(content) = entry(0).filter(|_| from.id.kind == Kind::Location) {
            wishes.extend(content.holds.iter().filter_map(|&held| wish(from, held, from.doors(), None, false)));
        }
    }
    for from in nodes {
        let Some(to) = graph.node(from.id).and_then(|node| node.link) else { continue };
        let doors = match from.face.outline {
            Outline::Circles => {
                from.circles()[1].next(Heading::Down).map(|door| (door, Heading::Down)).into_iter().collect()
            }
            Outline::Box | Outline::Tag | Outline::Pill => from.doors(),
        };
        wishes.extend(wish(from, to, doors, None, passed.contains(&from.id)));
    }
    wishes
}
