//! Single programs that show one rule each.

use elimflow_dataflow::Side;
use elimflow_dataflow::classic::{self, AnalysisError, Block, Chains, Location, Statements};
use elimflow_dataflow::genkill::Options;
use elimflow_graph::{Graph, NodeId, NodeList};
use elimflow_testkit::{on_small_stack, shapes};

use crate::program::{Program, Statement};

/// Node 0 defines `x`, and a phi in node 1 takes `x` from `predecessor`.
fn phi_from(predecessor: usize) -> Program {
    let store = Statement { defines: vec!['x'], ..Statement::default() };
    let phi_uses = vec![(NodeId::new(predecessor), 'x')];
    let phi = Statement { defines: vec!['y'], phi_uses, ..Statement::default() };
    Program { graph: shapes::chain(2), blocks: vec![vec![store], vec![phi]].into() }
}

#[test]
fn a_phi_operand_is_live_only_at_the_bottom_of_the_block_that_defines_it() {
    let (program, [first, second]) = (phi_from(0), [0, 1].map(NodeId::new));
    let live = classic::live_variables(&program, &Options::default()).unwrap();
    assert_eq!(format!("{:?}", live.bottom(first).unwrap()), "{'x'}");
    assert!(live.top(first).unwrap().is_empty() && live.top(second).unwrap().is_empty());

    let below = live.why(&program, &'x', first, Side::Bottom).unwrap();
    assert_eq!(below.blocks().path(), [first]);
    assert_eq!(below.statement(), Some(Location::new(second, 0)));
    let above = live.why(&program, &'x', first, Side::Top).unwrap();
    assert_eq!(above.statement(), Some(Location::new(first, 0)));
}

#[test]
fn a_phi_that_names_no_predecessor_is_refused() {
    for named in [1, 77] {
        let error = classic::live_variables(&phi_from(named), &Options::default()).unwrap_err();
        assert!(matches!(error, AnalysisError::NotAPredecessor { .. }));
        let expected = format!(
            "the phi at statement 0 of node 1 names node {named}, which is not a predecessor"
        );
        assert_eq!(error.to_string(), expected);
    }
}

/// Blocks in the slots 1 and 3. To ask about another slot panics.
struct Slots([Option<(&'static str, &'static [usize])>; 4]);

impl Graph for Slots {
    fn node_bound(&self) -> usize {
        self.0.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.0[node.index()].unwrap().1.iter().copied().map(NodeId::new)
    }
}

impl NodeList for Slots {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        [1, 3].map(NodeId::new).into_iter()
    }
}

impl Statements for Slots {
    type Variable = String;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<String>) {
        block.statement().uses([self.0[node.index()].unwrap().0.to_owned()]);
    }

    fn variables(&self) -> impl Iterator<Item = String> {
        ["unused", "late"].map(str::to_owned).into_iter()
    }
}

#[test]
fn holes_have_no_answer_and_declared_variables_come_first() {
    let slots = Slots([None, Some(("early", &[3])), None, Some(("late", &[]))]);
    let live = classic::live_variables(&slots, &Options::default()).unwrap();
    assert_eq!(live.facts().as_slice(), ["unused", "late", "early"]);
    assert!(live.top(NodeId::new(1)).unwrap().iter().eq(["late", "early"]));
    for hole in [0, 2, 9].map(NodeId::new) {
        assert!(live.top(hole).is_none() && live.cursor().before(Location::new(hole, 0)).is_none());
        assert!(live.why(&slots, &"late".to_owned(), hole, Side::Top).is_none());
    }
}

#[test]
fn one_variable_with_thousands_of_stores() {
    const STORES: usize = 5000;
    let increment = Statement { uses: vec!['x'], defines: vec!['x'], ..Statement::default() };
    for block_count in [1, STORES] {
        let block = vec![increment.clone(); STORES / block_count];
        let program =
            Program { graph: shapes::chain(block_count), blocks: vec![block; block_count].into() };
        let chains =
            on_small_stack(|| Chains::new(&program, NodeId::new(0), &Options::default())).unwrap();
        let stores = Vec::from_iter(program.statements().map(|(location, _)| location));
        assert!(stores.windows(2).all(|pair| chains.definitions(pair[1], &'x').eq([pair[0]])));
    }
}
