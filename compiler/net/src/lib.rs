//! Each definition as an interaction net, and the schedulers that turn nets into code.
//!
//! [`divide`] says which definitions are direct code, and which are [`residual`]. [`Net::of`] makes
//! the graph, in which every wire has one producer and one consumer, so copying and discarding are
//! nodes. [`schedule`] reads the nets of typed definitions as direct code.

mod build;
mod division;
mod dot;
mod graph;
mod print;
pub mod residual;
pub mod schedule;
mod verify;

pub use division::divide;
pub use graph::{Net, Nets, Node, Operation, Wire};
