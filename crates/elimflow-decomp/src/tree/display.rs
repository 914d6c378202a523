//! The tree as text, in the two forms of Scholz and Blieberger's paper. Both are linear in the graph.

use alloc::vec;
use core::fmt::{self, Display, Formatter};

use elimflow_graph::{Edge, NodeId};

use super::{DecompositionTree, Interval};

enum Piece<'a> {
    Text(&'static str),
    Interval(Interval<'a>),
}

impl DecompositionTree {
    /// Prints a composition as `[left,right]` and a leaf as its node's `label`. The entry has
    /// brackets of its own.
    pub fn display<D: Display>(&self, label: impl Fn(NodeId) -> D) -> impl Display {
        fmt::from_fn(move |f| {
            let entry = self.root().header();
            let mut pieces = vec![Piece::Interval(self.root())];
            while let Some(piece) = pieces.pop() {
                match piece {
                    Piece::Text(text) => f.write_str(text)?,
                    Piece::Interval(interval) => match interval.parts() {
                        Some(parts) => {
                            let [left, right] = parts.map(Piece::Interval);
                            f.write_str("[")?;
                            pieces.extend([Piece::Text("]"), right, Piece::Text(","), left]);
                        }
                        None if interval.header() == entry => write!(f, "[{}]", label(entry))?,
                        None => label(interval.header()).fmt(f)?,
                    },
                }
            }
            Ok(())
        })
    }

    /// Prints a line for each composition, with its parts and its sets F and B, then a line for each
    /// leaf by ascending node, with its set B.
    ///
    /// ```
    /// use elimflow_decomp::DecompositionTree;
    /// use elimflow_graph::Flowgraph;
    ///
    /// let graph = Flowgraph::from_edges(2, [(0, 1), (1, 0), (1, 1)])?;
    /// let tree = DecompositionTree::new(&graph, graph.entry())?;
    /// let text = tree.display_sets(|node| ["a", "b"][node.index()]).to_string();
    /// assert_eq!(text, "C0 = a ⊕ b  F = {a}  B = {b}\na  B = {}\nb  B = {b}\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display_sets<D: Display>(&self, label: impl Fn(NodeId) -> D) -> impl Display {
        fmt::from_fn(move |f| {
            let leaves = self.leaves.keys().filter_map(|node| self.leaf(node));
            for interval in self.compositions().chain(leaves) {
                name(interval, &label).fmt(f)?;
                if let Some(parts) = interval.parts() {
                    let [left, right] = parts.map(|part| name(part, &label));
                    let sources = sources(interval.forward_edges(), &label);
                    write!(f, " = {left} ⊕ {right}  F = {sources}")?;
                }
                writeln!(f, "  B = {}", sources(interval.back_edges(), &label))?;
            }
            Ok(())
        })
    }
}

impl Display for DecompositionTree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display(|node| node).fmt(f)
    }
}

fn name<D: Display>(interval: Interval<'_>, label: &impl Fn(NodeId) -> D) -> impl Display {
    fmt::from_fn(move |f| match interval.parts() {
        Some(_) => write!(f, "C{}", interval.id()),
        None => label(interval.header()).fmt(f),
    })
}

fn sources<D: Display>(edges: &[Edge], label: &impl Fn(NodeId) -> D) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("{")?;
        for (place, parallel) in edges.chunk_by(|a, b| a.source() == b.source()).enumerate() {
            write!(f, "{}{}", if place == 0 { "" } else { ", " }, label(parallel[0].source()))?;
        }
        f.write_str("}")
    })
}
