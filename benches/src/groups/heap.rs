//! Dominators of a graph like a large program's heap: time beside petgraph, and peak memory.

use anyhow::{Result, ensure};
use elimflow::dominance::{DominatorTree, ImmediateDominators};
use elimflow::graph::Flowgraph;
use elimflow_testkit::{Rng, shapes};
use petgraph::algo::dominators::simple_fast;

use super::Group;
use super::dominators::{petgraph_agrees, to_petgraph};
use crate::corpus::Corpus;
use crate::memory;
use crate::report::{Report, Row, Table, duration};
use crate::timing::time;

pub(super) const GROUP: Group = Group { name: "heap", contests: None, studies: Some(studies) };

const NODES: usize = 20_000_000;
const EDGES: usize = 60_000_000;
/// What the tree may take beyond the graph.
const ALLOWED_BYTES: usize = 48 * NODES + 8 * EDGES;
/// The objects that everything points at, such as classes.
const SHARED: usize = 10_000;

/// Each object has an owner, most often allocated just before it. Its other references go to shared
/// objects, to neighbours, back to its owner, or anywhere.
fn heap_graph() -> Flowgraph {
    let mut rng = Rng::with_seed(1);
    let owners = Vec::from_iter((0..NODES).map(|object| {
        let oldest = if rng.u8(..10) == 0 { 0 } else { object.saturating_sub(16) };
        rng.usize(oldest..object.max(1))
    }));
    let owning = (1..NODES).map(|object| (owners[object], object));
    let others = (owning.len()..EDGES).map(|edge| {
        let source = edge % NODES;
        let target = match rng.u8(..20) {
            0..8 => rng.usize(..SHARED),
            8..15 => rng.usize(source.saturating_sub(16)..NODES.min(source + 16)),
            15..19 => owners[source],
            _ => rng.usize(..NODES),
        };
        (source, target)
    });
    shapes::graph(NODES, owning.chain(others))
}

/// Each side runs once, because petgraph takes so long.
fn studies(_: &Corpus, report: &mut Report) -> Result<()> {
    let graph = heap_graph();
    let (copy, entry) = (to_petgraph(&graph), graph.entry());
    let (immediate_bytes, (immediate_time, immediate)) =
        memory::peak(|| time(|| ImmediateDominators::new(&graph, entry)));
    let (tree_bytes, (tree_time, tree)) =
        memory::peak(|| time(|| DominatorTree::new(&graph, entry)));
    let (petgraph_bytes, (petgraph_time, theirs)) =
        memory::peak(|| time(|| simple_fast(&copy, entry.into())));

    ensure!(petgraph_agrees(&graph, &theirs, |node| tree.idom(node)), "the trees differ");
    ensure!(tree.preorder().iter().all(|&node| immediate.idom(node) == tree.idom(node)));
    ensure!(tree_bytes <= ALLOWED_BYTES, "the tree took {tree_bytes} bytes, not {ALLOWED_BYTES}");

    let title = format!("A heap of {NODES} nodes and {EDGES} edges");
    let mut table = Table::new(&title, &["result", "time", "peak MB", "of 48 a node + 8 an edge"]);
    for (name, seconds, bytes) in [
        ("immediate dominators", immediate_time, immediate_bytes),
        ("dominator tree", tree_time, tree_bytes),
        ("petgraph's immediate dominators", petgraph_time, petgraph_bytes),
    ] {
        let share = format!("{}%", 100 * bytes / ALLOWED_BYTES);
        table.push([name.to_owned(), duration(seconds), (bytes / 1_000_000).to_string(), share]);
    }
    report.tables.push(table);
    report.rows.push(Row {
        case: "heap/petgraph".to_owned(),
        ours: immediate_time,
        other: petgraph_time,
        target: None,
        details: vec![("tree_bytes_per_node", tree_bytes as f64 / NODES as f64)],
    });
    Ok(())
}
