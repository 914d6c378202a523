//! What results allocate, and what they keep alive.

use elimflow_dataflow::classic::{self, Analyser, Block, Code, Statements};
use elimflow_dataflow::ssa::CodeSsa;
use elimflow_graph::{Graph, NodeId, NodeList};

const ENTRY: NodeId = NodeId::new(0);

/// A ring of this many blocks, each of which steps one of three variables.
struct Ring(usize);

impl Graph for Ring {
    fn node_bound(&self) -> usize {
        self.0
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::once(NodeId::new((node.index() + 1) % self.0))
    }
}

impl NodeList for Ring {}

impl Statements for Ring {
    type Variable = usize;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<usize>) {
        let variable = [node.index() % 3];
        block.statement().uses(variable).defines(variable);
    }
}

#[test]
fn a_warm_result_allocates_only_its_facts() {
    let mut code = Code::new();
    let mut analyse = |blocks| {
        code.read(&Ring(blocks), ENTRY).unwrap();
        let analyser = Analyser::new(&code);
        let (live, reaching) = (analyser.live_variables(), analyser.reaching_definitions());
        assert_eq!(live.unwrap().top(ENTRY).unwrap().len(), 3);
        assert_eq!(reaching.unwrap().top(ENTRY).unwrap().len(), 3);
        assert_eq!(CodeSsa::new(&code).ssa().phis(ENTRY).len(), 3);
    };
    let sizes = [100, 5, 40];
    sizes.into_iter().for_each(&mut analyse);
    let counts = allocation_counter::measure(|| sizes.into_iter().for_each(&mut analyse));
    assert_eq!(counts.count_total, 3 * sizes.len() as u64);
}

#[test]
fn a_kept_result_does_not_hold_the_buffers_of_a_larger_function() {
    let mut kept = None;
    let counts = allocation_counter::measure(|| {
        let mut code = Code::new();
        for blocks in [200_000, 3] {
            drop(kept.take());
            code.read(&Ring(blocks), ENTRY).unwrap();
            kept = Some((Analyser::new(&code).live_variables().unwrap(), CodeSsa::new(&code)));
        }
    });
    assert!(counts.bytes_current < 20_000, "{counts:?}");
    let (live, form) = kept.unwrap();
    assert_eq!((live.top(ENTRY).unwrap().len(), form.ssa().phis(ENTRY).len()), (3, 3));
}

#[test]
fn single_calls_keep_nothing_of_a_large_function() {
    let mut kept = None;
    let counts = allocation_counter::measure(|| {
        for blocks in [200_000, 3] {
            drop(kept.take());
            kept = Some(classic::live_variables(&Ring(blocks), &Default::default()).unwrap());
        }
    });
    assert!(counts.bytes_current < 20_000, "{counts:?}");
    // The next call must not write into a result that is still alive.
    let later = classic::live_variables(&Ring(1), &Default::default()).unwrap();
    assert_eq!([kept.unwrap(), later].map(|live| live.top(ENTRY).unwrap().len()), [3, 1]);
}
