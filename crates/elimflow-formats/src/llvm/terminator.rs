//! The successors of a terminator.

use super::keyword::Class;
use super::lexer::{Kind, Token};
use super::statement::Statement;
use crate::error::Fault;

/// The tokens that name the successors of `terminator`, in the order of the text.
pub(super) fn targets<'a>(terminator: &Statement<'a, '_>) -> impl Iterator<Item = Token<'a>> {
    let (rest, mut parentheses) = (terminator.rest, 0);
    rest.iter().enumerate().filter_map(move |(index, token)| {
        match token.text {
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            _ => {}
        }
        // A block in parentheses is an argument of a call.
        let is_target = token.class == Class::LabelType && parentheses == 0;
        is_target.then(|| *rest.get(index + 1).unwrap_or(token))
    })
}

/// Whether the successor that the text names last comes first in LLVM's order.
pub(super) fn has_last_target_first(terminator: &Statement<'_, '_>) -> bool {
    terminator.opcode.text == "catchswitch" && !unwinds_to_caller(terminator)
}

/// Refuses a terminator that has lost a `label`, which would otherwise just lose an edge.
pub(super) fn check_count(terminator: &Statement<'_, '_>, count: usize) -> Result<(), Fault> {
    let Statement { opcode, rest, .. } = *terminator;
    let unwind_edges = || usize::from(!unwinds_to_caller(terminator));
    // A comma stands inside each case of a `switch`, and between the blocks of any other list.
    let cases = || last_list(rest).1;
    let blocks = || usize::from(last_list(rest).0) + last_list(rest).1;
    let expected = match opcode.text {
        "br" if rest.first().is_some_and(|token| token.class == Class::LabelType) => 1,
        "br" if rest.iter().any(|token| token.kind == Kind::Comma) => 2,
        "invoke" => 2,
        "br" | "catchret" => 1,
        "cleanupret" => unwind_edges(),
        "switch" => cases() + 1,
        "callbr" => blocks() + 1,
        "indirectbr" => blocks(),
        "catchswitch" => blocks().max(1) + unwind_edges(),
        _ => 0,
    };
    if count == expected {
        return Ok(());
    }
    Err(opcode.fault(format!(
        "this `{}` needs {expected} × `label %block`, but has {count}",
        opcode.text
    )))
}

fn unwinds_to_caller(terminator: &Statement<'_, '_>) -> bool {
    terminator.rest.iter().any(|token| token.text == "caller")
}

/// Whether the last list in square brackets has members, and how many commas of its own it has.
fn last_list(tokens: &[Token<'_>]) -> (bool, usize) {
    let (mut depth, mut is_in_list, mut list) = (0, false, (false, 0));
    for token in tokens {
        depth -= usize::from(token.kind == Kind::Close);
        if depth == 0 {
            is_in_list = token.text == "[";
            list = if is_in_list { (false, 0) } else { list };
        } else if is_in_list && depth == 1 {
            list = (true, list.1 + usize::from(token.kind == Kind::Comma));
        }
        depth += usize::from(token.kind == Kind::Open);
    }
    list
}
