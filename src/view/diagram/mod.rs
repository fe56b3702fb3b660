//! A state's environments, closures and locations: as a graph, and as boxes and arrows on a grid of cells.

mod atlas;
mod explorer;
mod face;
mod graph;
mod grid;
mod ground;
mod picture;
mod route;
mod text;

pub use atlas::{Atlas, Tenancies};
pub use explorer::{Draft, Explorer, Purpose, Roots, Thing};
pub use face::{Dress, Outline};
pub use graph::{Control, Dialect, Entry, Graph, Id, Kind, Node, Standing, Use};
pub use grid::{Cell, Heading, Size};
pub use picture::{Item, Picture, Placed};
pub use route::{Emphasis, Route};
