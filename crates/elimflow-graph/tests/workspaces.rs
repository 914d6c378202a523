//! The workspaces allocate nothing once they are warm.

use std::hint::black_box;

use elimflow_graph::{ComponentsWorkspace, DepthFirstWorkspace, NodeList, ReversedWorkspace};
use elimflow_testkit::samples;

#[test]
fn warm_runs_allocate_nothing() {
    let graphs = Vec::from_iter(samples(100));
    let (mut search, mut components) = (DepthFirstWorkspace::new(), ComponentsWorkspace::new());
    let mut reversal = ReversedWorkspace::new();
    let mut run = || {
        for graph in &graphs {
            black_box(search.compute(graph, graph.entry()));
            black_box(components.compute(graph, graph.nodes()));
            black_box(reversal.compute(graph));
        }
    };
    assert!(allocation_counter::measure(&mut run).count_total > 0);
    assert_eq!(allocation_counter::measure(&mut run).count_total, 0);
}
