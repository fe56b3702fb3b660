//! A picture as real shapes, which SVG and TikZ each write in their own words. Distances are in cells.

use crate::view::diagram::{Cell, Emphasis, Heading, Outline, Picture, Placed, Reachability, Route};
use crate::view::{Line, TextKind};

pub struct Figure {
    pub width: usize,
    pub height: usize,
    /// From the back.
    pub shapes: Vec<(Shape, Tone)>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub enum Shape {
    Box {
        from: Point,
        to: Point,
        is_round: bool,
    },
    /// Its radius is the width of a cell.
    Circle(Point),
    Dot(Point),
    Arrow {
        points: Vec<Point>,
        is_dotted: bool,
    },
    /// From the middle of the left side of its first cell. Words on a border clear the ground behind them.
    Text {
        at: Point,
        line: Line,
        is_on_a_border: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// The current environment, and the way that a lookup takes.
    Strong,
    Faded,
}

fn middle(cell: Cell) -> Point {
    Point { x: cell.x as f64 + 0.5, y: cell.y as f64 + 0.5 }
}

fn start(cell: Cell) -> Point {
    Point { x: cell.x as f64, ..middle(cell) }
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

pub fn figure(picture: &Picture, footnote: Option<Line>) -> Figure {
    let mut shapes = Vec::new();
    let mut texts = Vec::new();
    for node in &picture.nodes {
        let tone = match node.standing {
            Reachability::Current => Tone::Strong,
            Reachability::Waiting(_) | Reachability::Reachable => Tone::Plain,
            Reachability::Unreachable => Tone::Faded,
        };
        shapes.extend(outline(node).into_iter().map(|shape| (shape, tone)));
        texts.extend(words(node).into_iter().map(|shape| (shape, tone)));
    }
    let mut routes: Vec<_> = picture.routes.iter().collect();
    routes.sort_by_key(|route| route.emphasis);
    for route in routes {
        let tone = match route.emphasis {
            Emphasis::Faded => Tone::Faded,
            Emphasis::Plain => Tone::Plain,
            Emphasis::Lookup => Tone::Strong,
        };
        shapes.extend(route.dot.map(|dot| (Shape::Dot(middle(dot)), tone)));
        shapes.push((Shape::Arrow { points: points(route, picture), is_dotted: false }, tone));
    }
    shapes.extend(texts);
    let (mut width, mut height) = (picture.size.width + 1, picture.size.height);
    if let Some(line) = footnote {
        width = width.max(line.width() + 1);
        shapes.push((Shape::Text { at: start(Cell { x: 0, y: height }), line, is_on_a_border: false }, Tone::Faded));
        height += 1;
    }
    Figure { width, height, shapes }
}

fn outline(node: &Placed) -> Vec<Shape> {
    let (first, last) =
        (middle(node.area.corner), middle(Cell { x: node.area.right() - 1, y: node.area.bottom() - 1 }));
    let one_line = |is_round| {
        let (from, to) = (
            first.moved(Heading::Up, 0.46).moved(Heading::Left, 0.5),
            last.moved(Heading::Down, 0.46).moved(Heading::Right, 0.5),
        );
        vec![Shape::Box { from, to, is_round }]
    };
    match node.face.outline {
        Outline::Box => vec![Shape::Box { from: first, to: last, is_round: false }],
        Outline::Tag => one_line(false),
        Outline::Pill => one_line(true),
        Outline::Circles => {
            node.circles().into_iter().flat_map(|at| [Shape::Circle(middle(at)), Shape::Dot(middle(at))]).collect()
        }
    }
}

fn words(node: &Placed) -> Vec<Shape> {
    let text = |cell, line: &Line, is_on_a_border| Shape::Text { at: start(cell), line: line.clone(), is_on_a_border };
    let mut shapes: Vec<_> = node.lines().map(|(first, line, _)| text(first, line, false)).collect();
    let (x, y) = (node.area.corner.x + 2, node.area.bottom() - 1);
    let (footer, title) = (&node.face.footer, &node.face.title);
    shapes.extend((!title.is_empty()).then(|| text(Cell { x, ..node.area.corner }, title, true)));
    // In characters, a control link is the three that open its label.
    if footer.to_string().starts_with(['┄', '.']) {
        shapes.push(text(Cell { x, y }, &Line::join([Line::spaces(3), footer.columns(3..usize::MAX)], ""), true));
        shapes.push(Shape::Arrow { points: vec![start(Cell { x, y }), start(Cell { x: x + 3, y })], is_dotted: true });
    } else if !footer.is_empty() {
        shapes.push(text(Cell { x, y }, &footer.clone().styled(TextKind::Faint), true));
    }
    shapes
}

/// From one node's outline to the other's, with a point at each bend.
fn points(route: &Route, picture: &Picture) -> Vec<Point> {
    // A box's border runs through the middles of its cells, and any other outline along their edges.
    let to_outline = |cell: Cell, heading: Heading| {
        let node = cell.next(heading).and_then(|inside| picture.nodes.iter().find(|node| node.area.holds(inside)));
        let is_at_words = node.is_some_and(|node| {
            let words = if heading == Heading::Down { &node.face.title } else { &node.face.footer };
            matches!(heading, Heading::Up | Heading::Down)
                && !words.is_empty()
                && cell.x < node.area.corner.x + words.width() + 3
        });
        let reach = match node.map(|node| node.face.outline) {
            Some(Outline::Box) if !is_at_words => 1.0,
            Some(Outline::Circles) if heading == Heading::Right => 0.0,
            Some(Outline::Circles) if cell == route.cells[0] => 1.0,
            _ => 0.55,
        };
        middle(cell).moved(heading, reach)
    };
    let (Some(&first), Some(&last)) = (route.cells.first(), route.cells.last()) else { return Vec::new() };
    let straight = [Heading::Up.bit() | Heading::Down.bit(), Heading::Left.bit() | Heading::Right.bit()];
    let bends = route.arms().filter(|(_, arms)| !straight.contains(arms)).map(|(cell, _)| middle(cell));
    let beginning = route.dot.map_or_else(|| to_outline(first, route.leaving.reversed()), middle);
    [beginning].into_iter().chain(bends).chain([to_outline(last, route.entering)]).collect()
}
