//! From a function that was read to the inputs and the answers of analyses.

use elimflow_dataflow::genkill::{FactId, Meet, Problem};
use elimflow_formats::{self as formats, Function};
use elimflow_graph::NodeList;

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
    let meet = match stated.meet() {
        formats::Meet::Union => Meet::Union,
        formats::Meet::Intersection => Meet::Intersection,
    };
    let mut problem = Problem::new(stated.direction(), meet, stated.facts().len());
    problem.set_boundary(stated.boundary().map(FactId::new));
    for node in function.graph().nodes() {
        let (generated, killed) = (stated.generated(node), stated.killed(node));
        problem.set_transfer(node, generated.map(FactId::new), killed.map(FactId::new));
    }
    Some(problem)
}
