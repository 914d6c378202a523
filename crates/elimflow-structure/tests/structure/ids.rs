//! The code depends on the program alone.

use std::mem::discriminant;

use elimflow_structure::{BlockStep, Blocks, Cfg, NodeList, Options, RegionStep, Regions};
use elimflow_testkit::Scattered;

use crate::graphs;

#[test]
fn other_ids_and_unreachable_nodes_give_the_same_steps() {
    let (mut rng, mut cfg) = (elimflow_testkit::rng(), Cfg::new());
    for graph in graphs() {
        let scattered = Scattered::new(&mut rng, &graph);
        let names = Vec::from_iter(scattered.nodes());
        cfg.read(&scattered, scattered.entry).unwrap();
        for options in [Options::new(), Options::new().with_budget(0)] {
            let plain = Blocks::new(&graph, graph.entry(), options).unwrap();
            let renamed = Blocks::from_cfg(&cfg, options).unwrap();
            let is_same = |pair: (&_, &_)| match pair {
                (BlockStep::Node(old), BlockStep::Node(new)) => names[old.index()] == *new,
                (old, new) => discriminant(old) == discriminant(new),
            };
            assert_eq!(plain.steps().len(), renamed.steps().len(), "{graph:?}");
            assert!(plain.steps().iter().zip(renamed.steps()).all(is_same), "{graph:?}");

            let plain = Regions::new(&graph, graph.entry(), options).unwrap();
            let renamed = Regions::from_cfg(&cfg, options).unwrap();
            let is_same = |pair: (&_, &_)| match pair {
                (RegionStep::Node(old), RegionStep::Node(new)) => names[old.index()] == *new,
                (old, new) => discriminant(old) == discriminant(new),
            };
            assert_eq!(plain.steps().len(), renamed.steps().len(), "{graph:?}");
            assert!(plain.steps().iter().zip(renamed.steps()).all(is_same), "{graph:?}");
        }
    }
}
