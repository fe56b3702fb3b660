//! Routes each arrow of a diagram between the nodes, by a shortest-path search in which bends and crossings cost extra.
//! Arrows to the same node merge. A port is a cell just outside a node, at which an arrow can begin or end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::GraphNodeId;
use super::grid::{Area, Cell, Heading, Size};

/// The cost of each cell of an arrow, against which the other costs are weighed.
const STEP_COST: usize = 2;
/// A bend is harder to follow than two more cells in a straight line.
const BEND_COST: usize = 5;
/// A bend in the arrowhead's own cell hides where the arrow comes from, so it counts as several.
const BEND_AT_HEAD_COST: usize = 3 * BEND_COST;
/// Each cell that an arrow shares with another still has a cost, so that it makes no long detour just to merge.
const SHARED_STEP_COST: usize = STEP_COST / 2;
/// An arrow goes a dozen cells out of its way to avoid crossing another.
const CROSSING_COST: usize = 24;
/// An arrow that runs along a node's side is harder to follow.
const BESIDE_NODE_COST: usize = 2;
/// This cost is so high that arrows overlap only where there is no other route.
const OVERLAP_COST: usize = 400;

/// The search tells apart the headings with which a cell can be reached, so it has this many states for each cell.
const HEADINGS: usize = Heading::ALL.len();
/// The set of all headings, with a bit for each.
const ALL_ARMS: u8 = (1 << HEADINGS) - 1;

#[derive(Clone)]
pub struct Route {
    pub to: GraphNodeId,
    /// The dot at which the arrow begins, inside its node.
    pub dot: Option<Cell>,
    pub leaving: Heading,
    /// The cells from just outside one node to just outside the other. The last cell has the arrowhead.
    pub cells: Vec<Cell>,
    pub entering: Heading,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    Faded,
    Plain,
    /// The next lookup follows this arrow.
    Lookup,
}

pub struct RouteRequest {
    /// The ports at which the arrow may begin, each with the heading that leads away from its node.
    pub start_ports: Vec<(Cell, Heading)>,
    pub dot: Option<Cell>,
    pub to: GraphNodeId,
    pub target: Area,
    /// The ports at which the arrow may end, each with the heading that leads away from the target.
    pub end_ports: Vec<(Cell, Heading)>,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, Default)]
struct CellState {
    is_node: bool,
    is_beside_a_node: bool,
    /// Whether the cell is reserved for an arrow that can begin nowhere else.
    is_reserved_port: bool,
    /// The set of headings in which lines leave the cell.
    arms: u8,
    /// The index of the first route through the cell, and the cell's index in that route.
    route: Option<(usize, usize)>,
}

/// The least known cost of reaching a cell with a heading, and the previous cell and heading on that path.
type BestPath = Option<(usize, Option<(Cell, Heading)>)>;

struct Router {
    size: Size,
    grid: Vec<CellState>,
    routes: Vec<Route>,
    best_paths: Vec<BestPath>,
    visited: Vec<usize>,
}

pub fn routes(size: Size, blocked: impl Iterator<Item = Cell>, requests: Vec<RouteRequest>) -> Vec<Route> {
    let cells = size.width * size.height;
    let mut router = Router {
        size,
        grid: vec![CellState::default(); cells],
        routes: Vec::new(),
        best_paths: vec![None; HEADINGS * cells],
        visited: Vec::new(),
    };
    for cell in blocked {
        router.change(cell, |state| state.is_node = true);
        for beside in Heading::ALL.into_iter().filter_map(|heading| cell.next(heading)) {
            router.change(beside, |state| state.is_beside_a_node = true);
        }
    }
    for request in &requests {
        if let [(only, _)] = *request.start_ports {
            router.change(only, |state| state.is_reserved_port = true);
        }
    }
    for request in requests {
        if let Some(route) = router.find(&request) {
            router.add_route(route);
        }
    }
    router.routes
}

impl Router {
    fn index(&self, cell: Cell) -> Option<usize> {
        (cell.x < self.size.width && cell.y < self.size.height).then_some(cell.y * self.size.width + cell.x)
    }

    /// Returns a cell's state, or `None` if the cell is off the grid or inside a node.
    fn free_cell(&self, cell: Cell) -> Option<CellState> {
        Some(self.grid[self.index(cell)?]).filter(|state| !state.is_node)
    }

    fn change(&mut self, cell: Cell, change: impl FnOnce(&mut CellState)) {
        if let Some(index) = self.index(cell) {
            change(&mut self.grid[index]);
        }
    }

    fn add_route(&mut self, route: Route) {
        let number = self.routes.len();
        for (place, (cell, arms)) in route.arms().enumerate() {
            self.change(cell, |state| {
                state.arms |= arms;
                state.route.get_or_insert((number, place));
            });
        }
        self.routes.push(route);
    }

    fn find(&mut self, request: &RouteRequest) -> Option<Route> {
        for index in self.visited.drain(..) {
            self.best_paths[index] = None;
        }
        let mut frontier = BinaryHeap::new();
        let reach = |router: &mut Self, frontier: &mut BinaryHeap<_>, at: (Cell, Heading), cost: usize, from| {
            let Some(index) = router.index(at.0).map(|index| HEADINGS * index + at.1 as usize) else { return };
            if router.best_paths[index].is_none_or(|(known, _)| cost < known) {
                router.best_paths[index] = Some((cost, from));
                router.visited.push(index);
                frontier.push(Reverse((cost + STEP_COST * request.target.distance_from(at.0), cost, at, false)));
            }
        };
        for &(cell, heading) in &request.start_ports {
            if let Some(state) = self.free_cell(cell) {
                let is_taken = state.arms != 0 || (state.is_reserved_port && request.start_ports.len() > 1);
                let extra_cost = if heading == Heading::Up { 0 } else { BEND_COST };
                reach(self, &mut frontier, (cell, heading), extra_cost + if is_taken { OVERLAP_COST } else { 0 }, None);
            }
        }
        while let Some(Reverse((_, cost, at @ (cell, heading), is_the_end))) = frontier.pop() {
            if is_the_end {
                return self.trace_back(at, request);
            }
            let here = self.free_cell(cell)?;
            if let Some(extra_cost) = self.cost_of_ending(here, at, request) {
                frontier.push(Reverse((cost + extra_cost, cost, at, true)));
            }
            for onward in Heading::ALL.into_iter().filter(|&onward| onward != heading.reversed()) {
                let Some((next, state)) = cell.next(onward).and_then(|next| Some((next, self.free_cell(next)?))) else {
                    continue;
                };
                // An arrow must cross a line without turning, or the two would seem to be joined.
                let turning = if onward == heading {
                    0
                } else if here.arms == 0 {
                    BEND_COST
                } else {
                    OVERLAP_COST
                };
                let extra_cost = STEP_COST + turning + self.cost_of_entering(state, onward, request);
                reach(self, &mut frontier, (next, onward), cost + extra_cost, Some(at));
            }
        }
        None
    }

    /// Returns the route through a cell and the cell's index in it, if the requested arrow may merge with it there.
    fn joinable(&self, state: CellState, request: &RouteRequest) -> Option<(&Route, usize)> {
        let (number, place) = state.route.filter(|_| state.arms.count_ones() == 2)?;
        Some((&self.routes[number], place)).filter(|(route, _)| route.to == request.to && place + 1 < route.cells.len())
    }

    fn cost_of_entering(&self, state: CellState, heading: Heading, request: &RouteRequest) -> usize {
        let across = ALL_ARMS & !(heading.bit() | heading.reversed().bit());
        let is_a_head = state.route.is_some_and(|(number, place)| place + 1 == self.routes[number].cells.len());
        match state.arms {
            0 if state.is_reserved_port => OVERLAP_COST,
            0 => BESIDE_NODE_COST * usize::from(state.is_beside_a_node),
            arms if arms & heading.reversed().bit() == 0 && self.joinable(state, request).is_some() => 0,
            arms if arms == across && !is_a_head && !state.is_reserved_port => CROSSING_COST,
            _ => OVERLAP_COST,
        }
    }

    fn cost_of_ending(
        &self,
        here: CellState,
        (cell, heading): (Cell, Heading),
        request: &RouteRequest,
    ) -> Option<usize> {
        if let Some((route, place)) = self.joinable(here, request) {
            return Some(SHARED_STEP_COST * (route.cells.len() - place));
        }
        let entering = entering_heading(cell, request)?;
        Some(if here.arms == 0 { 0 } else { OVERLAP_COST } + if entering == heading { 0 } else { BEND_AT_HEAD_COST })
    }

    fn trace_back(&self, end: (Cell, Heading), request: &RouteRequest) -> Option<Route> {
        let before =
            |&(cell, heading): &(Cell, Heading)| self.best_paths[HEADINGS * self.index(cell)? + heading as usize]?.1;
        let mut path: Vec<_> = std::iter::successors(Some(end), before).collect();
        path.reverse();
        let mut cells: Vec<_> = path.iter().map(|(cell, _)| *cell).collect();
        let entering = match self.joinable(self.free_cell(end.0)?, request) {
            Some((route, place)) => {
                cells.extend(&route.cells[place + 1..]);
                route.entering
            }
            None => entering_heading(end.0, request)?,
        };
        Some(Route {
            to: request.to,
            dot: request.dot,
            leaving: path.first()?.1,
            cells,
            entering,
            emphasis: request.emphasis,
        })
    }
}

fn entering_heading(cell: Cell, request: &RouteRequest) -> Option<Heading> {
    if request.target.distance_from(cell) > 1 {
        return None;
    }
    request.end_ports.iter().find(|(port, _)| *port == cell).map(|(_, out)| out.reversed())
}

impl Route {
    /// Yields each cell with its arms: the set of headings in which the line leaves the cell.
    pub fn arms(&self) -> impl Iterator<Item = (Cell, u8)> {
        self.cells.iter().enumerate().map(|(place, &cell)| {
            let back = place.checked_sub(1).and_then(|before| cell.towards(self.cells[before]));
            let on = self.cells.get(place + 1).and_then(|&after| cell.towards(after));
            (cell, back.unwrap_or(self.leaving.reversed()).bit() | on.unwrap_or(self.entering).bit())
        })
    }
}
