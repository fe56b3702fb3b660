//! Converts a diagram's picture from cells to vector shapes, which the SVG and TikZ writers share. Distances are in
//! cells.

use crate::view::diagram::{
    CONTROL_ARROW_WIDTH, Cell, Emphasis, Heading, NodeOutline, Picture, PlacedNode, Reachability, Route,
};
use crate::view::{Line, TextKind};

/// Half the height of a node of one line. It is just under half a cell, so that two such nodes never touch.
const ONE_LINE_HALF_HEIGHT: f64 = 0.46;
/// How far an arrow goes from the middle of its last cell to meet an outline that runs along that cell's edge. It is
/// just over half a cell, so that no gap shows.
const REACH_PAST_CELL_EDGE: f64 = 0.55;

pub struct VectorFigure {
    pub width: usize,
    pub height: usize,
    /// The shapes, from back to front.
    pub shapes: Vec<(FigureShape, Tone)>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub enum FigureShape {
    Box {
        from: Point,
        to: Point,
        is_round: bool,
    },
    /// A circle whose radius is the width of a cell.
    Circle(Point),
    Dot(Point),
    Arrow {
        points: Vec<Point>,
        is_dotted: bool,
    },
    /// Text that starts at the middle of the left side of its first cell. Text on a border hides the border behind it.
    Text {
        at: Point,
        line: Line,
        is_on_a_border: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// The tone of the current environment, and of the arrows that a lookup follows.
    Strong,
    Faded,
}

fn cell_centre(cell: Cell) -> Point {
    Point { x: cell.x as f64 + 0.5, y: cell.y as f64 + 0.5 }
}

fn cell_left_edge(cell: Cell) -> Point {
    Point { x: cell.x as f64, ..cell_centre(cell) }
}

impl Point {
    fn moved(self, heading: Heading, by: f64) -> Self {
        match heading {
            Heading::Up => Self { y: self.y - by, ..self },
            Heading::Down => Self { y: self.y + by, ..self },
            Heading::Left => Self { x: self.x - by, ..self },
            Heading::Right => Self { x: self.x + by, ..self },
        }
    }
}

pub fn figure(picture: &Picture, footnote: Option<Line>) -> VectorFigure {
    let mut shapes = Vec::new();
    let mut texts = Vec::new();
    for node in &picture.nodes {
        let tone = match node.reachability {
            Reachability::Current => Tone::Strong,
            Reachability::OnStack(_) | Reachability::Reachable => Tone::Plain,
            Reachability::Unreachable => Tone::Faded,
        };
        shapes.extend(node_outline(node).into_iter().map(|shape| (shape, tone)));
        texts.extend(node_texts(node).into_iter().map(|shape| (shape, tone)));
    }
    let mut routes: Vec<_> = picture.routes.iter().collect();
    routes.sort_by_key(|route| route.emphasis);
    for route in routes {
        let tone = match route.emphasis {
            Emphasis::Faded => Tone::Faded,
            Emphasis::Plain => Tone::Plain,
            Emphasis::Lookup => Tone::Strong,
        };
        shapes.extend(route.dot.map(|dot| (FigureShape::Dot(cell_centre(dot)), tone)));
        shapes.push((FigureShape::Arrow { points: points(route, picture), is_dotted: false }, tone));
    }
    shapes.extend(texts);
    let mut width = picture.size.width + 1;
    let mut height = picture.size.height;
    if let Some(line) = footnote {
        width = width.max(line.width() + 1);
        shapes.push((
            FigureShape::Text { at: cell_left_edge(Cell { x: 0, y: height }), line, is_on_a_border: false },
            Tone::Faded,
        ));
        height += 1;
    }
    VectorFigure { width, height, shapes }
}

fn node_outline(node: &PlacedNode) -> Vec<FigureShape> {
    let first = cell_centre(node.area.corner);
    let last = cell_centre(Cell { x: node.area.right() - 1, y: node.area.bottom() - 1 });
    let one_line = |is_round| {
        let from = first.moved(Heading::Up, ONE_LINE_HALF_HEIGHT).moved(Heading::Left, 0.5);
        let to = last.moved(Heading::Down, ONE_LINE_HALF_HEIGHT).moved(Heading::Right, 0.5);
        vec![FigureShape::Box { from, to, is_round }]
    };
    match node.content.outline {
        NodeOutline::Box => vec![FigureShape::Box { from: first, to: last, is_round: false }],
        NodeOutline::Tag => one_line(false),
        NodeOutline::Pill => one_line(true),
        NodeOutline::Circles => node
            .circles()
            .into_iter()
            .flat_map(|at| [FigureShape::Circle(cell_centre(at)), FigureShape::Dot(cell_centre(at))])
            .collect(),
    }
}

fn node_texts(node: &PlacedNode) -> Vec<FigureShape> {
    let text = |cell, line: &Line, is_on_a_border| FigureShape::Text {
        at: cell_left_edge(cell),
        line: line.clone(),
        is_on_a_border,
    };
    let mut shapes: Vec<_> = node.lines().map(|(first, line, _)| text(first, line, false)).collect();
    let x = node.area.corner.x + 2;
    let y = node.area.bottom() - 1;
    let footer = &node.content.footer;
    let title = &node.content.title;
    shapes.extend((!title.is_empty()).then(|| text(Cell { x, ..node.area.corner }, title, true)));
    if node.content.has_control_arrow {
        // A real arrow takes the place of the characters that draw one in text.
        let mut words = Line::spaces(CONTROL_ARROW_WIDTH);
        words.append(footer.columns(CONTROL_ARROW_WIDTH..usize::MAX));
        shapes.push(text(Cell { x, y }, &words, true));
        shapes.push(FigureShape::Arrow {
            points: vec![cell_left_edge(Cell { x, y }), cell_left_edge(Cell { x: x + CONTROL_ARROW_WIDTH, y })],
            is_dotted: true,
        });
    } else if !footer.is_empty() {
        shapes.push(text(Cell { x, y }, &footer.clone().styled(TextKind::Faint), true));
    }
    shapes
}

/// Returns the points of an arrow, from one node's outline to the other's, with a point at each bend.
fn points(route: &Route, picture: &Picture) -> Vec<Point> {
    // A box's border runs through the middles of its cells, and any other outline along their edges.
    let to_outline = |cell: Cell, heading: Heading| {
        let node = cell.next(heading).and_then(|inside| picture.nodes.iter().find(|node| node.area.contains(inside)));
        let is_at_words = node.is_some_and(|node| {
            let words = if heading == Heading::Down { &node.content.title } else { &node.content.footer };
            matches!(heading, Heading::Up | Heading::Down)
                && !words.is_empty()
                && cell.x < node.area.corner.x + words.width() + 3
        });
        let reach = match node.map(|node| node.content.outline) {
            Some(NodeOutline::Box) if !is_at_words => 1.0,
            Some(NodeOutline::Circles) if heading == Heading::Right => 0.0,
            Some(NodeOutline::Circles) if cell == route.cells[0] => 1.0,
            _ => REACH_PAST_CELL_EDGE,
        };
        cell_centre(cell).moved(heading, reach)
    };
    let (Some(&first), Some(&last)) = (route.cells.first(), route.cells.last()) else { return Vec::new() };
    let straight = [Heading::Up.bit() | Heading::Down.bit(), Heading::Left.bit() | Heading::Right.bit()];
    let bends = route.arms().filter(|(_, arms)| !straight.contains(arms)).map(|(cell, _)| cell_centre(cell));
    let beginning = route.dot.map_or_else(|| to_outline(first, route.leaving.reversed()), cell_centre);
    [beginning].into_iter().chain(bends).chain([to_outline(last, route.entering)]).collect()
}
