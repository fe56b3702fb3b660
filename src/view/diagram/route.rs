//! Finds a way for each arrow between the nodes, by a shortest-path search in which a bend and a crossing cost extra.
//! Arrows to one node join.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Id;
use super::grid::{Area, Cell, Heading, Size};

const STEP: usize = 2;
const BEND: usize = 5;
const CROSSING: usize = 24;
/// Running along a node's side is harder to follow.
const HUGGING: usize = 2;
/// Only where there is no other way.
const OVERLAP: usize = 400;

#[derive(Clone)]
pub struct Route {
    pub to: Id,
    /// The dot at which it begins, inside its node.
    pub dot: Option<Cell>,
    pub leaving: Heading,
    /// From just outside one node to just outside the other. The last has the arrowhead.
    pub cells: Vec<Cell>,
    pub entering: Heading,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    Faded,
    Plain,
    /// The next lookup goes this way.
    Lookup,
}

pub struct Wish {
    /// Where it may begin, each with the way out.
    pub doors: Vec<(Cell, Heading)>,
    pub dot: Option<Cell>,
    pub to: Id,
    pub target: Area,
    /// Where it may end, likewise.
    pub entrances: Vec<(Cell, Heading)>,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, Default)]
struct Ground {
    is_node: bool,
    is_by_a_node: bool,
    /// Kept for the one arrow that must begin here.
    is_a_door: bool,
    /// The headings in which lines leave it.
    arms: u8,
    /// The first route through it, and its place on that.
    route: Option<(usize, usize)>,
}

/// The least cost of standing on a cell with a heading, and where that came from.
type Visit = Option<(usize, Option<(Cell, Heading)>)>;

struct Router {
    size: Size,
    ground: Vec<Ground>,
    routes: Vec<Route>,
    visits: Vec<Visit>,
    visited: Vec<usize>,
}

pub fn routes(size: Size, solid: impl Iterator<Item = Cell>, wishes: Vec<Wish>) -> Vec<Route> {
    let cells = size.width * size.height;
    let mut router = Router {
        size,
        ground: vec![Ground::default(); cells],
        routes: Vec::new(),
        visits: vec![None; 4 * cells],
        visited: Vec::new(),
    };
    for cell in solid {
        router.change(cell, |ground| ground.is_node = true);
        for beside in Heading::ALL.into_iter().filter_map(|heading| cell.next(heading)) {
            router.change(beside, |ground| ground.is_by_a_node = true);
        }
    }
    for wish in &wishes {
        if let [(only, _)] = *wish.doors {
            router.change(only, |ground| ground.is_a_door = true);
        }
    }
    for wish in wishes {
        if let Some(route) = router.find(&wish) {
            router.lay(route);
        }
    }
    router.routes
}

impl Router {
    fn index(&self, cell: Cell) -> Option<usize> {
        (cell.x < self.size.width && cell.y < self.size.height).then_some(cell.y * self.size.width + cell.x)
    }

    /// `None` off the grid, and inside a node.
    fn open(&self, cell: Cell) -> Option<Ground> {
        Some(self.ground[self.index(cell)?]).filter(|ground| !ground.is_node)
    }

    fn change(&mut self, cell: Cell, change: impl FnOnce(&mut Ground)) {
        if let Some(index) = self.index(cell) {
            change(&mut self.ground[index]);
        }
    }

    fn lay(&mut self, route: Route) {
        let number = self.routes.len();
        for (place, (cell, arms)) in route.arms().enumerate() {
            self.change(cell, |ground| {
                ground.arms |= arms;
                ground.route.get_or_insert((number, place));
            });
        }
        self.routes.push(route);
    }

    fn find(&mut self, wish: &Wish) -> Option<Route> {
        for index in self.visited.drain(..) {
            self.visits[index] = None;
        }
        let mut frontier = BinaryHeap::new();
        let reach = |router: &mut Self, frontier: &mut BinaryHeap<_>, at: (Cell, Heading), cost: usize, from| {
            let Some(index) = router.index(at.0).map(|index| 4 * index + at.1 as usize) else { return };
            if router.visits[index].is_none_or(|(known, _)| cost < known) {
                router.visits[index] = Some((cost, from));
                router.visited.push(index);
                frontier.push(Reverse((cost + STEP * wish.target.distance_from(at.0), cost, at, false)));
            }
        };
        for &(cell, heading) in &wish.doors {
            if let Some(ground) = self.open(cell) {
                let is_taken = ground.arms != 0 || (ground.is_a_door && wish.doors.len() > 1);
                let toll = if heading == Heading::Up { 0 } else { BEND };
                reach(self, &mut frontier, (cell, heading), toll + if is_taken { OVERLAP } else { 0 }, None);
            }
        }
        while let Some(Reverse((_, cost, at @ (cell, heading), is_the_end))) = frontier.pop() {
            if is_the_end {
                return self.traced(at, wish);
            }
            let here = self.open(cell)?;
            if let Some(toll) = self.toll_for_ending(here, at, wish) {
                frontier.push(Reverse((cost + toll, cost, at, true)));
            }
            for onward in Heading::ALL.into_iter().filter(|&onward| onward != heading.reversed()) {
                let Some((next, ground)) = cell.next(onward).and_then(|next| Some((next, self.open(next)?))) else {
                    continue;
                };
                // A line is crossed straight over, or else it would seem to be joined.
                let turning = if onward == heading {
                    0
                } else if here.arms == 0 {
                    BEND
                } else {
                    OVERLAP
                };
                let toll = STEP + turning + self.toll_for_entering(ground, onward, wish);
                reach(self, &mut frontier, (next, onward), cost + toll, Some(at));
            }
        }
        None
    }

    /// The route that a cell is on, if an arrow may join it there.
    fn joinable(&self, ground: Ground, wish: &Wish) -> Option<(&Route, usize)> {
        let (number, place) = ground.route.filter(|_| ground.arms.count_ones() == 2)?;
        Some((&self.routes[number], place)).filter(|(route, _)| route.to == wish.to && place + 1 < route.cells.len())
    }

    fn toll_for_entering(&self, ground: Ground, heading: Heading, wish: &Wish) -> usize {
        let across = 0b1111 & !(heading.bit() | heading.reversed().bit());
        let is_a_head = ground.route.is_some_and(|(number, place)| place + 1 == self.routes[number].cells.len());
        match ground.arms {
            0 if ground.is_a_door => OVERLAP,
            0 => HUGGING * usize::from(ground.is_by_a_node),
            arms if arms & heading.reversed().bit() == 0 && self.joinable(ground, wish).is_some() => 0,
            arms if arms == across && !is_a_head && !ground.is_a_door => CROSSING,
            _ => OVERLAP,
        }
    }

    fn toll_for_ending(&self, here: Ground, (cell, heading): (Cell, Heading), wish: &Wish) -> Option<usize> {
        if let Some((route, place)) = self.joinable(here, wish) {
            // Nearly as if it went on alone, so that it does not go out of its way to join.
            return Some(STEP * (route.cells.len() - place) / 2);
        }
        let entering = way_in(cell, wish)?;
        Some(if here.arms == 0 { 0 } else { OVERLAP } + if entering == heading { 0 } else { 3 * BEND })
    }

    fn traced(&self, end: (Cell, Heading), wish: &Wish) -> Option<Route> {
        let before = |&(cell, heading): &(Cell, Heading)| self.visits[4 * self.index(cell)? + heading as usize]?.1;
        let mut way: Vec<_> = std::iter::successors(Some(end), before).collect();
        way.reverse();
        let mut cells: Vec<_> = way.iter().map(|(cell, _)| *cell).collect();
        let entering = match self.joinable(self.open(end.0)?, wish) {
            Some((route, place)) => {
                cells.extend(&route.cells[place + 1..]);
                route.entering
            }
            None => way_in(end.0, wish)?,
        };
        Some(Route { to: wish.to, dot: wish.dot, leaving: way.first()?.1, cells, entering, emphasis: wish.emphasis })
    }
}

fn way_in(cell: Cell, wish: &Wish) -> Option<Heading> {
    if wish.target.distance_from(cell) > 1 {
        return None;
    }
    wish.entrances.iter().find(|(door, _)| *door == cell).map(|(_, out)| out.reversed())
}

impl Route {
    /// Each cell, with the set of headings in which the line leaves it.
    pub fn arms(&self) -> impl Iterator<Item = (Cell, u8)> {
        self.cells.iter().enumerate().map(|(place, &cell)| {
            let back = place.checked_sub(1).and_then(|before| cell.towards(self.cells[before]));
            let on = self.cells.get(place + 1).and_then(|&after| cell.towards(after));
            (cell, back.unwrap_or(self.leaving.reversed()).bit() | on.unwrap_or(self.entering).bit())
        })
    }
}
