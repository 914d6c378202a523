//! `!prof` branch weights.

use std::collections::BTreeSet;

use super::lexer::{Kind, Lexer};
use super::statement::Statement;
use crate::error::Fault;

/// The first member of a tuple of weights.
pub(super) const MARK: &str = "\"branch_weights\"";

/// The number of each metadata node that holds weights, with the offset of its mark.
#[derive(Clone, Default)]
pub(super) struct WeightTable(BTreeSet<(u64, usize)>);

impl WeightTable {
    /// Records that the node called `name`, such as `!7`, has its mark at `offset`.
    pub(super) fn insert(&mut self, name: &str, offset: usize) {
        self.0.extend(number(name).map(|number| (number, offset)));
    }

    /// The weights of a terminator with `edge_count` edges, unless it has none that say anything.
    pub(super) fn weights(
        &self,
        file: &str,
        terminator: &Statement<'_, '_>,
        edge_count: usize,
    ) -> Result<Option<Vec<f64>>, Fault> {
        let Some(offset) = self.mark(terminator) else { return Ok(None) };
        let (mut lexer, mut weights) = (Lexer::new(file, offset), Vec::new());
        while !matches!(lexer.next.kind, Kind::Close | Kind::End) {
            if lexer.take().kind == Kind::Word {
                let token = lexer.take();
                // LLVM prints a weight of 2³¹ or more as a negative `i32`.
                let wrapped = token.text.parse().map(|weight: i32| weight.cast_unsigned().into());
                let weight = wrapped.or_else(|_| token.text.parse::<u64>());
                weights.push(weight.map_err(|_| token.unexpected("a branch weight"))? as f64);
            }
        }
        // A single weight on an `invoke` counts its calls.
        if weights.len() != edge_count && weights.len() != 1 {
            let message =
                format!("there are {} branch weights for {edge_count} successors", weights.len());
            return Err(terminator.opcode.fault(message));
        }
        let has_shares = weights.len() == edge_count && weights.iter().any(|&weight| weight > 0.0);
        Ok(has_shares.then_some(weights))
    }

    fn mark(&self, terminator: &Statement<'_, '_>) -> Option<usize> {
        let attachment = terminator.rest.iter().position(|token| token.text == "!prof")?;
        match &terminator.rest[attachment + 1..] {
            [_, _, _, inline, ..] if inline.text == MARK => Some(inline.offset),
            // Where modules follow each other in one file, each one's metadata comes at its end.
            [node, ..] => {
                let number = number(node.text)?;
                let later = self.0.range((number, node.offset)..=(number, usize::MAX)).next();
                let earlier = || self.0.range((number, 0)..(number, node.offset)).next_back();
                later.or_else(earlier).map(|&(_, offset)| offset)
            }
            [] => None,
        }
    }
}

fn number(name: &str) -> Option<u64> {
    name.strip_prefix('!')?.parse().ok()
}
