//! A state's environments, closures and locations: as a graph, and as boxes and arrows on a grid of cells.

mod builder;
mod graph;
mod grid;
mod node_content;
mod picture;
mod placement;
mod route;
mod stable_layout;
mod text;

pub use builder::{GraphBuilder, GraphItem, GraphTarget, PendingBinding, Roots};
pub use graph::{Control, Dialect, Graph, Id, Kind, Node, NodeBinding, Reachability, Use};
pub use grid::{Cell, Heading, Size};
pub use node_content::{Outline, TextFormat};
pub use picture::{Item, Picture, Placed};
pub use route::{Emphasis, Route};
pub use stable_layout::{Lifetimes, StableLayout};
