//! Turns a state's environments, closures and locations into a diagram. A machine describes them as a [`Graph`], a
//! [`StableLayout`] gives each node a position, and a [`Picture`] holds the boxes and arrows on a grid of cells.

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
pub use graph::{
    BindingUse, ClosureShape, ControlLink, Convention, Graph, GraphNode, GraphNodeId, GraphNodeKind, NodeBinding,
    Reachability,
};
pub use grid::{Cell, Heading, Size};
pub use node_content::{CONTROL_ARROW_WIDTH, NodeOutline, TextFormat};
pub use picture::{Picture, PlacedNode, SelectableItem};
pub use route::{Emphasis, Route};
pub use stable_layout::{Lifetimes, StableLayout};
