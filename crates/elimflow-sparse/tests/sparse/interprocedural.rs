//! Calls drop out exactly when nothing that they lead to modifies.

use elimflow_graph::{FnGraph, NodeId};
use elimflow_sparse::{Form, Procedure, SparseGraph, SparseProgram};
use elimflow_testkit::definitions::reachable;
use elimflow_testkit::{on_small_stack, random, rng, shapes};

use crate::FORMS;

#[test]
fn a_call_modifies_if_its_callee_leads_to_a_modifying_node() {
    const COUNT: usize = 8;
    const SIZE: usize = 10;
    let mut rng = rng();
    let mut outcomes = [0; 2];
    for form in FORMS.into_iter().cycle().take(400) {
        let graphs = [(); COUNT].map(|()| random::arbitrary(&mut rng, SIZE));
        let own = [(); COUNT].map(|()| (rng.u8(..5) == 0).then(|| NodeId::new(rng.usize(..SIZE))));
        let calls = [(); COUNT].map(|()| -> Vec<_> {
            (0..rng.u8(..3)).map(|_| (NodeId::new(rng.usize(..SIZE)), rng.usize(..COUNT))).collect()
        });
        let procedures = Vec::from_iter(graphs.iter().enumerate().map(|(index, graph)| {
            let procedure = Procedure::new(graph, graph.entry()).with_modifying(own[index]);
            procedure.with_calls(calls[index].iter().copied())
        }));
        let program = SparseProgram::new(&procedures, form).unwrap();

        let live = &graphs.each_ref().map(|graph| reachable(graph, graph.entry()));
        let call_graph = FnGraph::new(COUNT, |caller: NodeId| {
            let made = calls[caller.index()].iter();
            made.filter(move |call| live[caller.index()].contains(&call.0))
                .map(|call| NodeId::new(call.1))
        });
        let modifies = |index| {
            let mut called =
                reachable(&call_graph, NodeId::new(index)).into_iter().map(NodeId::index);
            called.any(|callee| own[callee].is_some_and(|node| live[callee].contains(&node)))
        };
        for (index, graph) in graphs.iter().enumerate() {
            let sites = calls[index].iter().filter(|call| modifies(call.1)).map(|call| call.0);
            let expected = SparseGraph::new(graph, graph.entry(), form, sites.chain(own[index]));
            assert_eq!(program.graph(index), modifies(index).then_some(&expected));
            outcomes[usize::from(modifies(index))] += 1;
        }
        assert_eq!(program.graph(COUNT), None);
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn a_long_ring_of_calls_modifies_only_if_one_of_its_procedures_does() {
    const COUNT: usize = 50_000;
    let (graph, site) = (shapes::chain(2), NodeId::new(1));
    let calling = |index| Procedure::new(&graph, graph.entry()).with_calls([(site, index % COUNT)]);
    let kept = |ring: &[Procedure<_>]| {
        let program = SparseProgram::new(ring, Form::Compact).unwrap();
        (0..COUNT).filter_map(|index| program.graph(index)).count()
    };
    let mut ring = Vec::from_iter((1..=COUNT).map(calling));
    assert_eq!(on_small_stack(|| kept(&ring)), 0);
    ring[0] = calling(1).with_modifying([graph.entry()]);
    assert_eq!(on_small_stack(|| kept(&ring)), COUNT);
}

#[test]
fn a_call_to_a_missing_procedure_is_an_error() {
    let graph = shapes::chain(2);
    let caller = Procedure::new(&graph, graph.entry()).with_calls([(NodeId::new(1), 1)]);
    assert_eq!(
        SparseProgram::new(&[caller], Form::Compact).unwrap_err().to_string(),
        "node 1 of procedure 0 calls procedure 1, but the program has 1"
    );
}
