//! Connects a function that was read from a file to the gen/kill and frequency solvers.

mod hints;

use elimflow_dataflow::genkill::{FactId, Problem};
use elimflow_dominance::Cfg;
use elimflow_formats::Function;
use elimflow_formats::llvm::Body;
use elimflow_graph::{Edge, EdgeMap, Graph, NodeList, NodeMap};
use elimflow_paths::Options;
use elimflow_paths::algebras::{self, FrequencyError};

use self::hints::Hints;

/// The gen/kill problem that a function's file states, ready to solve, or `None` if it states none.
/// Facts keep their indexes. The time is linear in the size of the sets.
///
/// ```
/// use elimflow::dataflow::genkill::{self, FactId, Options};
/// use elimflow::formats::{ReadOptions, read};
/// use elimflow::graph::NodeId;
///
/// let file = br#"{"nodes": 2, "edges": [[0, 1]], "problem": {"direction": "forward",
///     "meet": "union", "facts": 1, "boundary": [], "gen": [[0], []], "kill": [[], []]}}"#;
/// let function = read(file, &ReadOptions::new())?.functions()?.remove(0);
///
/// let problem = elimflow::problem(&function).expect("the file states a problem");
/// let graph = function.graph();
/// let solution = genkill::solve(graph, graph.entry(), &problem, &Options::default())?;
/// assert!(solution.top(NodeId::new(1)).is_some_and(|facts| facts.contains(FactId::new(0))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn problem(function: &Function) -> Option<Problem> {
    let stated = function.problem()?;
    let mut problem = Problem::new(stated.direction(), stated.meet(), stated.facts().len());
    problem.set_boundary(stated.boundary().map(FactId::new));
    for node in function.graph().nodes() {
        let (generated, killed) = (stated.generated(node), stated.killed(node));
        problem.set_transfer(node, generated.map(FactId::new), killed.map(FactId::new));
    }
    Some(problem)
}

/// The expected visits to each node of a function for one entry. Edges have their
/// [assumed probabilities](Function::assumed_probabilities). The cost and the meaning of 0 and
/// infinity are those of [`algebras::frequencies`].
///
/// ```
/// use elimflow::formats::{ReadOptions, read};
/// use elimflow::paths::Options;
///
/// let file = br#"{"nodes": 2, "edges": [[0, 0], [0, 1]], "probabilities": [0.75, 0.25]}"#;
/// let function = read(file, &ReadOptions::new())?.functions()?.remove(0);
///
/// let visits = elimflow::frequencies(&function, &Options::default())?;
/// assert_eq!(visits.as_slice(), [4.0, 1.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a node's probabilities do not sum to 1, or solving passes the budget.
pub fn frequencies(function: &Function, options: &Options) -> Result<NodeMap<f64>, FrequencyError> {
    let (graph, probabilities) = (function.graph(), function.assumed_probabilities());
    let probability = |edge: Edge| graph.edge_id(edge).map_or(0.0, |id| probabilities[id]);
    algebras::frequencies(graph, graph.entry(), probability, options)
}

/// The probability of each edge of a function: as its file states it, or else as
/// [`algebras::estimate_probabilities`] guesses it. The time is near-linear.
///
/// Given the function's `body` in LLVM IR, the guess takes in its code. A block is cold if it ends in
/// `unreachable`, handles an exception or makes a `cold` call. A branch follows its `llvm.expect`.
/// Pointers tend to differ, integers to be positive and not some constant, and a value that was
/// tested tends to be used.
///
/// ```
/// use elimflow::formats::{ReadOptions, read};
/// use elimflow::graph::EdgeId;
///
/// let text = "define void @f(i1 %ok) { br i1 %ok, label %a, label %b a: ret void b: unreachable }";
/// let document = read(text.as_bytes(), &ReadOptions::new())?;
/// let body = document.definitions().next().unwrap().body()?;
///
/// let probabilities = elimflow::estimate_probabilities(body.function(), Some(&body));
/// assert!(probabilities[EdgeId::new(1)] < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// If `body` has another graph than `function`.
#[track_caller]
pub fn estimate_probabilities(function: &Function, body: Option<&Body<'_>>) -> EdgeMap<f64> {
    let graph = function.graph();
    let is_own = body.is_none_or(|body| body.function().graph() == graph);
    assert!(is_own, "the body must be that of the function");
    let hints = body.map(Hints::new);
    let evidence = hints.as_ref().map(Hints::evidence).unwrap_or_default();
    let mut cfg = Cfg::new();
    cfg.read(graph, graph.entry()).expect("a flowgraph names only its own nodes");
    let guess = algebras::estimate_probabilities(&cfg, &evidence);

    let mut probabilities = function.assumed_probabilities();
    for (id, &edge) in graph.edges().iter() {
        // Unequal shares without weights are those of an `invoke`.
        let is_equal = probabilities[id] == 1.0 / graph.successors(edge.source()).count() as f64;
        if function.has_weights(edge.source()) || !is_equal {
            continue;
        }
        probabilities[id] = match hints.as_ref().and_then(|hints| hints.expected(edge.source())) {
            Some((expected, rate)) if expected == edge => rate,
            Some((_, rate)) => 1.0 - rate,
            None => guess.get(edge),
        };
    }
    probabilities
}
