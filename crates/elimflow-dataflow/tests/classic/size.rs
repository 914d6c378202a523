//! Long functions, whose memory must follow the code and the answer.

use std::hash::Hash;

use elimflow_dataflow::classic::{self, Analysis, AnalysisError, Chains, Location};
use elimflow_dataflow::genkill::{self, Options, SolveError, Solver};
use elimflow_graph::{NodeId, NodeList};
use elimflow_testkit::{on_small_stack, rng, shapes};

use crate::program::{Program, Statement};

const ENTRY: NodeId = NodeId::new(0);

fn name(index: usize) -> char {
    char::from_u32(0x1_0000 + index as u32).unwrap()
}

/// A chain in loops of five blocks. Each block stores to one of `variable_count` variables, then
/// computes an expression of its own over it.
fn loops(block_count: usize, variable_count: usize) -> Program {
    let edges =
        (1..block_count).flat_map(|next| [(next - 1, next), (next - 1, (next - 1) / 5 * 5)]);
    let mut rng = rng();
    let block = |index| {
        let variable = name(rng.usize(..variable_count));
        let store =
            Statement { uses: vec![variable], defines: vec![variable], ..Statement::default() };
        vec![
            store,
            Statement { computes: vec![[variable, name(100 + index)]], ..Statement::default() },
        ]
    };
    Program {
        graph: shapes::graph(block_count, edges),
        blocks: (0..block_count).map(block).collect(),
    }
}

/// `count` arms in a row that each may store to `x`, and a read in the last `read_count` joins.
fn arms(count: usize, read_count: usize) -> Program {
    let edges =
        (0..count).map(|at| 2 * at).flat_map(|at| [(at, at + 1), (at, at + 2), (at + 1, at + 2)]);
    let block = |index: usize| match index % 2 {
        1 => vec![Statement { defines: vec!['x'], ..Statement::default() }],
        _ if index / 2 + read_count > count => {
            vec![Statement { uses: vec!['x'], ..Statement::default() }]
        }
        _ => vec![],
    };
    Program {
        graph: shapes::graph(2 * count + 1, edges),
        blocks: (0..=2 * count).map(block).collect(),
    }
}

#[test]
fn shared_kill_sets_give_what_written_out_ones_do() {
    fn check<F: Eq + Hash>(
        program: &Program,
        solve: impl Fn(&Options) -> Result<Analysis<F>, AnalysisError>,
    ) {
        let problem = solve(&Options::default()).unwrap().problem();
        let options = Options::default().with_solver(Solver::RoundRobin);
        let expected = genkill::solve(program, ENTRY, &problem, &options).unwrap();
        for solver in [Solver::Auto, Solver::Sparse, Solver::AdtDelayed] {
            let analysis = solve(&Options::default().with_solver(solver)).unwrap();
            for node in program.nodes() {
                assert!(
                    analysis.top(node).unwrap().ids().eq(expected.top(node).unwrap()),
                    "{solver:?}"
                );
            }
        }
    }

    let program = loops(4200, 8);
    check(&program, |options| classic::reaching_definitions(&program, ENTRY, options));
    check(&program, |options| classic::available_expressions(&program, ENTRY, options));
}

#[test]
fn sparse_sets_take_memory_in_step_with_the_code() {
    // A bit for each block and fact would take 15,000 bytes a block.
    const BLOCKS: usize = 60_000;
    let (program, options) = (loops(BLOCKS, 1), Options::default().with_memory_limit(800 * BLOCKS));
    let counts = allocation_counter::measure(|| {
        let reaching = classic::reaching_definitions(&program, ENTRY, &options).unwrap();
        let mut cursor = reaching.cursor();
        assert!(
            program.nodes().all(|node| cursor.after(Location::new(node, 0)).unwrap().len() == 1)
        );
        drop(reaching);
        let available = classic::available_expressions(&program, ENTRY, &options).unwrap();
        assert!(program.nodes().all(|node| available.bottom(node).unwrap().len() == 1));
    });
    assert!(counts.bytes_max < 1200 * BLOCKS as u64, "{counts:?}");
}

#[test]
fn chains_take_memory_in_step_with_their_links() {
    const ARMS: usize = 50_000;
    let (program, options) = (arms(ARMS, 1), Options::default().with_memory_limit(32 * ARMS));
    let chains = on_small_stack(|| Chains::new(&program, ENTRY, &options)).unwrap();
    assert_eq!(chains.definitions(Location::new(NodeId::new(2 * ARMS), 0), &'x').len(), ARMS);
}

#[test]
fn no_analysis_passes_its_memory_limit() {
    let (program, options) = (arms(4000, 4000), Options::default().with_memory_limit(1 << 20));
    let is_too_large = |error| matches!(error, AnalysisError::Solve(SolveError::TooLarge { .. }));
    assert!(is_too_large(Chains::new(&program, ENTRY, &options).unwrap_err()));
    assert!(is_too_large(classic::reaching_definitions(&program, ENTRY, &options).unwrap_err()));
}
