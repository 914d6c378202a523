//! Single programs that show one rule each.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use elimflow_dataflow::Side;
use elimflow_dataflow::classic::{self, AnalysisError, Block, Chains, Location, Statements};
use elimflow_dataflow::genkill::Options;
use elimflow_graph::{Graph, NodeId, NodeList};
use elimflow_testkit::{on_small_stack, rng, shapes};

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

/// `x = 1; x = f(); x = 2` with a handler for the call, node 1, which reads `x`. Node 2 follows.
fn call_with_handler(slot: usize) -> Program {
    let store = Statement { defines: vec!['x'], ..Statement::default() };
    let call = Statement { leaves_by: vec![slot], ..store.clone() };
    let read = Statement { uses: vec!['x'], ..Statement::default() };
    let blocks = vec![vec![store.clone(), call, store], vec![read], vec![]].into();
    Program { graph: shapes::graph(3, [(0, 1), (0, 2)]), blocks }
}

#[test]
fn a_handler_sees_the_value_from_before_the_call() {
    let (program, [block, handler]) = (call_with_handler(0), [0, 1].map(NodeId::new));
    let [first, call] = [0, 1].map(|index| Location::new(block, index));
    let live = classic::live_variables(&program, &Options::default()).unwrap();
    let mut cursor = live.cursor();
    assert!(cursor.before(call).unwrap().contains(&'x'));
    assert!(cursor.after(call).unwrap().is_empty() && live.bottom(block).unwrap().is_empty());

    let reaching = classic::reaching_definitions(&program, block, &Options::default()).unwrap();
    let definition = classic::Definition::new('x', first);
    assert!(reaching.top(handler).unwrap().iter().eq([&definition]));
    let why = reaching.why(&program, &definition, handler, Side::Top).unwrap();
    assert_eq!((why.blocks().path(), why.statement()), (&[block, handler][..], Some(first)));
    let why = reaching.why(&program, &definition, block, Side::Bottom).unwrap();
    assert_eq!((why.blocks().path(), why.blocks().holds()), (&[block][..], false));
    assert_eq!(why.statement(), Some(Location::new(block, 2)));
}

#[test]
fn an_edge_that_the_block_does_not_have_is_refused() {
    let (program, options) = (call_with_handler(2), Options::default());
    let error = classic::live_variables(&program, &options).unwrap_err();
    let expected = "statement 1 of node 0 names successor number 2, which the node does not have";
    assert_eq!(error.to_string(), expected);
    assert_eq!(Chains::new(&program, NodeId::new(0), &options).unwrap_err(), error);
}

/// One block that reads some variables, of which it declares the first few.
struct Reads<V> {
    mentions: Vec<V>,
    declared: usize,
}

impl<V> Graph for Reads<V> {
    fn node_bound(&self) -> usize {
        1
    }

    fn successors(&self, _: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::empty()
    }
}

impl<V> NodeList for Reads<V> {}

impl<V: Clone + Eq + Hash> Statements for Reads<V> {
    type Variable = V;
    type Expression = ();

    fn describe(&self, _: NodeId, block: &mut Block<V>) {
        block.statement().uses(self.mentions.iter().cloned());
    }

    fn variables(&self) -> impl Iterator<Item = V> {
        self.mentions[..self.declared].iter().cloned()
    }
}

fn assert_numbered_by_first_mention<V: Clone + Eq + Hash + Debug>(mentions: Vec<V>) {
    let mut seen = HashSet::new();
    let expected = Vec::from_iter(mentions.iter().filter(|&name| seen.insert(name)).cloned());
    for declared in [0, 3, expected.len(), mentions.len()] {
        let reads = Reads { mentions: mentions.clone(), declared };
        let live = classic::live_variables(&reads, &Options::default()).unwrap();
        assert_eq!(live.facts().as_slice(), expected);
        assert!(live.facts().iter().all(|(id, name)| live.fact_id(name) == Some(id)));
        assert_eq!(live.top(NodeId::new(0)).unwrap().len(), expected.len());
    }
}

#[test]
fn integers_of_any_size_are_numbered_by_first_mention() {
    let mut rng = rng();
    // Some are too large for the array at first, and fit once it has grown.
    for bound in [10, 3000, 40_000, u64::MAX] {
        let once = Vec::from_iter((0..2000).map(|_| rng.u64(..bound)));
        assert_numbered_by_first_mention(once.repeat(2));
    }
    assert_numbered_by_first_mention(Vec::from_iter(i8::MIN..=i8::MAX).repeat(2));
    assert_numbered_by_first_mention(Vec::from_iter(0..100).repeat(2));
    assert_numbered_by_first_mention(vec![0, 1, 2, 9, 1, 3, 9, 4]);
}

#[test]
fn variables_that_hash_alike_stay_apart() {
    #[derive(Clone, Debug, PartialEq, Eq)]
    struct Part(u32, u32);

    impl Hash for Part {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            self.0.hash(hasher);
        }
    }

    assert_numbered_by_first_mention((0..200).map(|at| Part(at % 7, at % 11)).collect());
}

#[test]
fn renamed_facts_keep_their_ids_and_sets() {
    let live =
        classic::live_variables(&Reads { mentions: vec![7, 3], declared: 0 }, &Options::default())
            .unwrap();
    let named = live.clone().map_facts(|index| format!("v{index}"));
    let top = named.top(NodeId::new(0)).unwrap();
    assert!(top.iter().eq(["v7", "v3"]) && top.contains("v3") && !top.contains("v4"));
    assert!(std::panic::catch_unwind(|| live.map_facts(|_| ())).is_err());
}
