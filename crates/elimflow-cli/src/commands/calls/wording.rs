//! The phrases that the text and the picture of a call graph share.

use elimflow::graph::NodeId;

use super::graph::{CallGraph, Procedure};
use crate::names::demangled;
use crate::print::counted;

pub(super) fn depth(calls: &CallGraph<'_>, node: NodeId) -> String {
    let function = &calls.functions[node];
    match function.depth {
        Some(depth) if function.is_lower_bound => format!("depth at least {depth}"),
        Some(depth) => format!("depth {depth}"),
        None if calls.is_recursive(node) => "unbounded: recursive".to_owned(),
        None => "unbounded: reaches recursion".to_owned(),
    }
}

/// The calls of `function` that cannot be followed.
pub(super) fn unfollowed(function: &Procedure<'_>) -> Vec<String> {
    let refused = function.is_refused.then(|| "all, since it could not be read".to_owned());
    let indirect =
        (function.indirect > 0).then(|| counted(function.indirect, "indirect call").to_string());
    let external = function.external.iter().map(|name| demangled(name).into_owned());
    refused.into_iter().chain(indirect).chain(external).collect()
}
