//! One question to a cursor at each store, against the analysis that answers it.

use std::collections::BTreeSet;
use std::hint::black_box;

use anyhow::Result;
use elimflow::dataflow::classic::{Analyser, Analysis, Code, Location};
use elimflow::graph::NodeList;

use super::ir::{ENTRY, Function};
use crate::agreement::Agreement;
use crate::timing::{Contest, Referee};

/// A store, and the variable that it writes.
type Store = (Location, u32);

/// Our side makes a cursor and asks whether each store is dead. The other reads the function and solves
/// its liveness.
pub(super) fn contest(functions: &[Function], referee: &mut dyn Referee) -> Result<()> {
    let mut code = Code::new();
    let mut analyse = |function: &Function| -> Result<Analysis<u32>> {
        code.read(function, ENTRY)?;
        Ok(Analyser::new(&code).live_variables()?)
    };
    let solved = functions.iter().map(|it| Ok((it, analyse(it)?, stores(it))));
    let solved = solved.collect::<Result<Vec<_>>>()?;
    let agreement = Agreement::of("store-questions/live", &solved, |(function, live, stores)| {
        Ok((dead_stores(live, stores), dead_stores_by_scanning(function, live)))
    })?;
    let pieces = Vec::from_iter(solved.chunks(64));
    referee.judge(Contest {
        agreement,
        target: Some(1.0),
        pieces: pieces.len(),
        ours: &mut |piece| {
            pieces[piece].iter().for_each(|(_, live, at)| _ = black_box(dead_stores(live, at)));
        },
        other: &mut |piece| pieces[piece].iter().for_each(|(it, ..)| _ = black_box(analyse(it))),
    });
    Ok(())
}

fn stores(function: &Function) -> Vec<Store> {
    let all = function.blocks.iter().flat_map(|(block, instructions)| {
        let stores = instructions.iter().enumerate().filter(|(_, it)| it.is_store);
        stores.filter_map(move |(index, it)| Some((Location::new(block, index), it.writes?)))
    });
    all.collect()
}

fn dead_stores(live: &Analysis<u32>, stores: &[Store]) -> usize {
    let mut cursor = live.cursor();
    let is_dead =
        |(at, variable): &&Store| cursor.after(*at).is_some_and(|it| !it.contains(variable));
    stores.iter().filter(is_dead).count()
}

fn dead_stores_by_scanning(function: &Function, live: &Analysis<u32>) -> usize {
    let mut count = 0;
    for block in function.nodes() {
        let mut values = BTreeSet::from_iter(live.bottom(block).into_iter().flatten().copied());
        for instruction in function.blocks.get(block).iter().rev() {
            let was_live = instruction.writes.is_some_and(|value| values.remove(&value));
            count += usize::from(instruction.is_store && !was_live);
            let plain = function.operands(instruction).iter().filter(|it| it.predecessor.is_none());
            values.extend(plain.map(|operand| operand.value));
        }
    }
    count
}
