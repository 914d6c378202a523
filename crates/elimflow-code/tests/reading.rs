//! What a context asks of an IR, what it refuses, and what it says of phis and parameters.

use std::cell::Cell;

use elimflow_code::{Block, Code, Graph, Location, NodeId, NodeList, Statements};
use elimflow_graph::{Flowgraph, Rooted};
use elimflow_testkit::{samples, shapes};

const ENTRY: NodeId = NodeId::new(0);

/// A graph with a description, which counts the calls that it gets.
struct Function<D> {
    graph: Flowgraph,
    description: D,
    successor_calls: Cell<usize>,
    describe_calls: Cell<usize>,
}

fn function<D: Fn(usize, &mut Block<char>)>(graph: Flowgraph, description: D) -> Function<D> {
    Function { graph, description, successor_calls: Cell::new(0), describe_calls: Cell::new(0) }
}

impl<D> Graph for Function<D> {
    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successor_calls.update(|count| count + 1);
        self.graph.successors(node)
    }
}

impl<D> NodeList for Function<D> {}

impl<D: Fn(usize, &mut Block<char>)> Statements for Function<D> {
    type Variable = char;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<char>) {
        self.describe_calls.update(|count| count + 1);
        (self.description)(node.index(), block);
    }
}

/// Each block has a parameter and a phi, and a call that may leave by its first edge.
fn with_everything(graph: &Flowgraph) -> Function<impl Fn(usize, &mut Block<char>)> {
    use elimflow_graph::Predecessors;
    function(graph.clone(), |index, block| {
        let node = NodeId::new(index);
        block.statement().parameters(['p']);
        block.statement().phi_uses(graph.predecessors(node).map(|from| (from, 'x'))).defines(['y']);
        let call =
            block.statement().uses(['y']).may_define(['z']).defines(['x']).computes((), ['y']);
        for slot in 0..graph.successors(node).count() {
            call.passes(slot, ['x']).defines_on(slot, ['e']);
            if slot == 0 {
                call.leaves_by(slot);
            }
        }
    })
}

#[test]
fn each_block_is_asked_about_once_and_a_warm_context_allocates_nothing() {
    let mut code = Code::new();
    for graph in samples(40) {
        let function = with_everything(&graph);
        let mut read = || {
            code.read(&function, ENTRY).unwrap();
            let phis: usize = graph.nodes().map(|node| code.phis(node).count()).sum();
            assert_eq!(phis, 2 * graph.node_count());
            code.cfg().frontiers();
        };
        read();
        assert_eq!(
            [function.successor_calls.get(), function.describe_calls.get()],
            [graph.node_count(); 2]
        );
        assert_eq!(allocation_counter::measure(read).count_total, 0);
    }
}

#[test]
fn a_context_can_go_to_another_thread() {
    let mut code = Code::new();
    code.read(&with_everything(&shapes::chain(3)), ENTRY).unwrap();
    assert_eq!(std::thread::spawn(move || code.variables().len()).join().unwrap(), 5);
}

#[test]
fn a_faulty_description_is_refused_and_the_context_can_be_filled_again() {
    let mut code = Code::new();
    let mut refusal = |entry: usize, description: fn(usize, &mut Block<char>)| {
        let error = code.read(&function(shapes::chain(2), description), NodeId::new(entry));
        assert!(code.variables().is_empty() && code.cfg().layout().is_empty());
        assert!(code.statements(ENTRY).len() == 0 && code.ways_in(NodeId::new(1)).is_empty());
        code.read(&with_everything(&shapes::chain(2)), ENTRY).unwrap();
        assert!(code.uses(Location::new(ENTRY, 2)).eq(&['y']));
        error.unwrap_err().to_string()
    };
    assert_eq!(refusal(2, |_, _| {}), "the entry is node 2, which the graph does not have");
    assert_eq!(
        refusal(0, |_, block| _ = block.statement().phi_uses([(ENTRY, 'x')])),
        "the phi at statement 0 of node 0 names node 0, which is not a predecessor"
    );
    let no_edge = "statement 0 of node 1 names successor number 0, which the node does not have";
    assert_eq!(refusal(0, |_, block| _ = block.statement().leaves_by(0)), no_edge);
    assert_eq!(refusal(0, |_, block| _ = block.statement().defines_on(0, ['x'])), no_edge);
    assert_eq!(refusal(0, |_, block| _ = block.statement().passes(0, ['x'])), no_edge);
    assert_eq!(refusal(0, |_, block| _ = block.statement().cannot_split(0)), no_edge);
    assert_eq!(
        refusal(0, |_, block| _ = block.statement().parameters(['a', 'b'])),
        "node 1 has 2 parameters, but successor number 0 of node 0 passes it 0 arguments"
    );
    assert_eq!(
        refusal(0, |node, block| (node..1)
            .for_each(|_| _ = block.statement().passes(0, ['a']).passes(0, ['b']))),
        "statement 0 of node 0 lists the arguments for successor number 0 a second time"
    );
}

#[test]
fn each_way_in_has_its_own_operand() {
    // Three parallel edges, of which the last leaves from two calls.
    let description = |node, block: &mut Block<char>| match node {
        0 => {
            block.statement().leaves_by(2);
            block.statement().leaves_by(2);
            block.statement().passes(0, ['a']).passes(1, [None]).passes(2, ['c']);
        }
        _ => {
            block.statement().parameters(['p']);
            block.statement().phi_uses([(ENTRY, 'x')]).defines(['q']);
            block.statement().phi_uses(['x', 'y', 'z'].map(|name| (ENTRY, name))).defines(['r']);
            block.statement().phi_uses([]).defines(['s']);
        }
    };
    let (mut code, join) = (Code::new(), NodeId::new(1));
    code.read(&function(shapes::graph(2, [(0, 1); 3]), description), ENTRY).unwrap();
    let ways = code
        .ways_in(join)
        .iter()
        .map(|way| (way.edge().slot(), way.leaves_at().map(Location::index)));
    assert_eq!(Vec::from_iter(ways), [(0, None), (1, None), (2, Some(0)), (2, Some(1))]);
    let phis = code.phis(join).map(|phi| {
        (*phi.result(), String::from_iter(phi.operands().map(|operand| operand.unwrap_or(&'-'))))
    });
    let expected = [('p', "a-cc"), ('q', "xxxx"), ('r', "xyzz"), ('s', "----")];
    assert_eq!(Vec::from_iter(phis), expected.map(|(name, operands)| (name, operands.to_owned())));
}

#[test]
fn a_phi_knows_its_statement() {
    let description = |node, block: &mut Block<char>| match node {
        0 => _ = block.statement().passes(0, ['a']),
        _ => {
            block.statement().parameters(['p']);
            block.statement().phi_uses([(ENTRY, 'x')]).defines(['q']);
        }
    };
    let (mut code, join) = (Code::new(), NodeId::new(1));
    code.read(&function(shapes::graph(2, [(0, 1)]), description), ENTRY).unwrap();
    let phis =
        code.phis(join).map(|phi| (phi.statement().index(), phi.is_parameter(), phi.operand(0)));
    assert_eq!(Vec::from_iter(phis), [(0, true, Some(&'a')), (1, false, Some(&'x'))]);
    assert!(code.phis(join).all(|phi| phi.operand(1).is_none()));
}

#[test]
fn many_exits_to_a_handler_with_many_phis_take_linear_memory() {
    for (has_parameters, is_one_edge) in [(true, true), (false, true), (false, false)] {
        let bytes = |count: usize| {
            let names = || (0..count as u32).map(|code| char::from_u32(code).unwrap());
            let edge_count = if is_one_edge { 1 } else { count };
            let graph = shapes::graph(2, vec![(0, 1); edge_count]);
            let function = function(graph, |node, block: &mut Block<char>| match node {
                0 => {
                    (0..count).for_each(|call| _ = block.statement().leaves_by(call % edge_count));
                    if has_parameters {
                        block.statement().passes(0, names());
                    }
                }
                _ if has_parameters => _ = block.statement().parameters(names()),
                _ => names()
                    .for_each(|it| _ = block.statement().phi_uses([(ENTRY, it)]).defines([it])),
            });
            let used = allocation_counter::measure(|| {
                let mut code = Code::new();
                code.read(&function, ENTRY).unwrap();
                assert_eq!(code.ways_in(NodeId::new(1)).len(), count);
            });
            used.bytes_max
        };
        assert!(bytes(2_048) < 12 * bytes(256), "{has_parameters} {is_one_edge}");
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Register(usize),
    Slot(usize),
}

thread_local! {
    static HASHES: Cell<usize> = const { Cell::new(0) };
}

impl std::hash::Hash for Place {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        let (Self::Register(number) | Self::Slot(number)) = self;
        (std::mem::discriminant(self), number).hash(hasher);
        // The probe for a single integer is no table's hasher, and finishes with 0.
        HASHES.set(HASHES.get() + usize::from(hasher.finish() != 0));
    }
}

/// One block that reads these places. With `IS_EXACT`, each has an index of its own.
struct Places<const IS_EXACT: bool>(Vec<Place>);

impl<const IS_EXACT: bool> Graph for Places<IS_EXACT> {
    fn node_bound(&self) -> usize {
        1
    }

    fn successors(&self, _: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::empty()
    }
}

impl<const IS_EXACT: bool> NodeList for Places<IS_EXACT> {}

impl<const IS_EXACT: bool> Statements for Places<IS_EXACT> {
    type Variable = Place;
    type Expression = ();

    fn describe(&self, _: NodeId, block: &mut Block<Place>) {
        block.statement().uses(self.0.iter().copied());
    }

    fn variable_index(place: &Place) -> Option<usize> {
        match *place {
            Place::Register(number) => Some(2 * number),
            Place::Slot(number) if IS_EXACT => Some(2 * number + 1),
            Place::Slot(number) => [None, Some(2 * number), Some(usize::MAX)][number % 3],
        }
    }
}

#[test]
fn the_irs_own_index_spares_the_hashing_and_changes_no_answer() {
    let once = Vec::from_iter((0..300).rev().flat_map(|at| [Place::Register(at), Place::Slot(at)]));
    let mut code = Code::new();
    code.read(&Rooted::new(Places::<true>(once.repeat(2)), [ENTRY]), ENTRY).unwrap();
    assert_eq!((code.variables(), HASHES.get()), (&once[..], 0));
    // These indexes are missing, shared, or far too large.
    code.read(&Places::<false>(once.repeat(2)), ENTRY).unwrap();
    assert!(code.variables() == once && HASHES.get() > 0);
    assert!(code.uses(Location::new(ENTRY, 0)).eq(&once.repeat(2)));
}

/// One block that reads some numbers, after it has declared others.
struct Numbers {
    declared: Vec<u64>,
    read: Vec<u64>,
}

impl Graph for Numbers {
    fn node_bound(&self) -> usize {
        1
    }

    fn successors(&self, _: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::empty()
    }
}

impl NodeList for Numbers {}

impl Statements for Numbers {
    type Variable = u64;
    type Expression = ();

    fn describe(&self, _: NodeId, block: &mut Block<u64>) {
        block.statement().uses(self.read.iter().copied());
    }

    fn variables(&self) -> impl Iterator<Item = u64> {
        self.declared.iter().copied()
    }
}

#[test]
fn declared_variables_come_first_wherever_their_indexes_start() {
    let (mut code, mut rng) = (Code::new(), elimflow_testkit::rng());
    for first in [0, 1, 5, 1 << 40, u64::MAX - 2].repeat(40) {
        let step = rng.u64(0..3);
        let near = |distance: u64| first.wrapping_add(distance);
        let declared = Vec::from_iter((0..rng.u64(0..6)).map(|place| near(place * step)));
        let read =
            Vec::from_iter((0..20).map(|_| [near(rng.u64(0..12)), rng.u64(0..8)][rng.usize(0..2)]));
        let mut expected = Vec::new();
        for &variable in declared.iter().chain(&read) {
            if !expected.contains(&variable) {
                expected.push(variable);
            }
        }
        let function = Numbers { declared, read };
        code.read(&function, ENTRY).unwrap();
        assert_eq!(code.variables(), expected);
        assert!(code.uses(Location::new(ENTRY, 0)).eq(&function.read));
    }
}
