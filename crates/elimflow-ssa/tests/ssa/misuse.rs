//! Bad calls get an error or a documented panic.

use elimflow_ssa::*;
use elimflow_testkit::shapes;

#[test]
fn accesses_that_contradict_the_graph_are_refused() {
    let (graph, x) = (shapes::chain(3), VariableId::new(0));
    let [first, _, last, beyond] = [0, 1, 2, 3].map(NodeId::new);
    let error = |entry, record: &dyn Fn(&mut Accesses)| {
        let mut accesses = Accesses::new();
        record(&mut accesses);
        Ssa::new(&graph, entry, &accesses).unwrap_err().to_string()
    };
    let unknown = "node 3 is not in the graph, whose nodes lie below 3";
    assert_eq!(error(beyond, &|_| {}), unknown);
    assert_eq!(error(first, &|code| _ = code.block(beyond).uses(x)), unknown);
    assert_eq!(error(first, &|code| _ = code.block(last).phi_uses(beyond, x)), unknown);
    assert_eq!(
        error(first, &|code| _ = [last, last].map(|node| code.block(node).uses(x))),
        "the accesses of node 2 were recorded twice"
    );
    assert_eq!(
        error(first, &|code| _ = code.block(first).leaves(1)),
        "node 0 leaves by slot 1, but has no such successor"
    );
    assert_eq!(
        error(first, &|code| _ = code.block(last).phi_uses(first, x)),
        "a phi of node 2 names node 0, which is not a predecessor"
    );
}
