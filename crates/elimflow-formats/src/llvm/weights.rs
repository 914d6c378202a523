//! `!prof` branch weights.

use elimflow_graph::{EdgeMap, Flowgraph};

use super::lexer::{Kind, Lexer, Token};
use super::name::Name;
use super::number;
use super::outline::Place;
use super::statement::{Statement, attachment};
use crate::error::Fault;

/// What a terminator says about the shares of its edges.
pub(super) enum Weights<'a> {
    /// It has no weights, or only zeros.
    Equal,
    /// One for each edge.
    Stated(Vec<f64>),
    /// It refers to this node, which the module lacks.
    Missing(Token<'a>),
}

/// The weights of a terminator with `edge_count` edges.
pub(super) fn read<'a>(
    place: Place<'a>,
    terminator: &Statement<'a, '_>,
    edge_count: usize,
) -> Result<Weights<'a>, Fault> {
    let Some(index) = attachment(terminator.rest, "prof") else { return Ok(Weights::Equal) };
    let node = terminator.rest[index];
    let Some(offset) = place.metadata(node) else {
        return Ok(if edge_count > 1 { Weights::Missing(node) } else { Weights::Equal });
    };
    let Some(weights) = members(place, offset)? else { return Ok(Weights::Equal) };
    // A single weight on an `invoke` counts its calls.
    if weights.len() != edge_count && weights.len() != 1 {
        let message =
            format!("there are {} branch weights for {edge_count} successors", weights.len());
        return Err(terminator.opcode.fault(message));
    }
    let has_shares = weights.len() == edge_count && weights.iter().any(|&weight| weight > 0.0);
    Ok(if has_shares { Weights::Stated(weights) } else { Weights::Equal })
}

/// The numbers in the tuple `!{!"branch_weights", i32 1, i32 9}` at `offset`. `None` if the tuple
/// holds another kind of profile.
fn members(place: Place<'_>, offset: usize) -> Result<Option<Vec<f64>>, Fault> {
    let mut lexer = Lexer::new(place.file, offset);
    // Up to LLVM 3.5 the tuple and its string each follow `metadata`.
    for _ in 0..5 {
        if matches!(lexer.next.text, "distinct" | "metadata" | "!" | "{") {
            lexer.take();
        }
    }
    if lexer.next.kind != Kind::String || Name::of(lexer.take()).text() != "branch_weights" {
        return Ok(None);
    }
    let mut weights = Vec::new();
    while !matches!(lexer.next.kind, Kind::Close | Kind::End) {
        let ty = lexer.take();
        if matches!(ty.kind, Kind::Word | Kind::Local) {
            // Weights have no sign, though LLVM prints one of 2³¹ or more as a negative `i32`.
            let token = lexer.take();
            let weight = number::unsigned(&place.scope().aliases.ty(ty.text), token.text);
            weights.push(weight.ok_or_else(|| token.unexpected("a branch weight"))? as f64);
        }
    }
    Ok(Some(weights))
}

/// Each edge's share of its block's weights, or else an equal share. `weights` has those of each
/// terminator that states some, after the index of its first edge.
pub(super) fn probabilities(graph: &Flowgraph, weights: &[(usize, Vec<f64>)]) -> EdgeMap<f64> {
    let mut shares = Vec::with_capacity(graph.edge_count());
    for edges in graph.edges().as_slice().chunk_by(|left, right| left.source() == right.source()) {
        shares.extend(edges.iter().map(|_| 1.0 / edges.len() as f64));
    }
    for (first, weights) in weights {
        let total: f64 = weights.iter().sum();
        for (share, weight) in shares[*first..].iter_mut().zip(weights) {
            *share = weight / total;
        }
    }
    shares.into()
}
