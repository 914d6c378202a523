//! The record of only some of the variables.

use alloc::vec::Vec;

use elimflow_graph::IdMap;

use super::{Definition, EdgeUse, Part, Record, StatementEntry, Use};
use crate::ids::{UseId, ValueId, VariableId};

impl Record {
    /// Becomes what `whole` says of the variables that have a new number, which ascend. Parts, statements and exits
    /// keep their ids. Expressions, parameters, and the lists of arguments and of exposed uses are left out.
    pub fn restrict(&mut self, whole: &Self, numbers: &IdMap<VariableId, Option<VariableId>>) {
        self.clear();
        self.variable_bound = numbers.as_slice().iter().flatten().count();
        let is_kept = |variable: VariableId| numbers[variable].is_some();
        let number = |variable: VariableId| numbers[variable].expect("the variable is kept");
        let (uses, uses_before) = select(whole.uses.as_slice(), |at| is_kept(at.variable));
        let (definitions, definitions_before) =
            select(whole.definitions.as_slice(), |at| is_kept(at.variable));
        let new_use = |id: UseId| UseId::new(uses_before[id.index()] as usize);
        let new_value = |id: ValueId| ValueId::new(definitions_before[id.index()] as usize);

        // A link to a definition is one more than its index. That definition is of the same variable, so
        // it is kept, and counts among those before the next one.
        self.uses.extend(uses.map(|at| Use {
            variable: number(at.variable),
            local: definitions_before[at.local as usize],
            ..*at
        }));
        self.definitions.extend(definitions.map(|at| Definition {
            variable: number(at.variable),
            previous: definitions_before[at.previous as usize],
            ..*at
        }));
        let latest = whole.progress.latest.iter().zip(numbers.as_slice());
        let latest = latest.filter(|(_, number)| number.is_some());
        self.progress.latest.extend(latest.map(|(&link, _)| definitions_before[link as usize]));
        self.parts.extend(whole.parts.as_slice().iter().map(|at| Part {
            first_use: uses_before[at.first_use as usize],
            first_definition: definitions_before[at.first_definition as usize],
            ..*at
        }));
        self.statements.extend(whole.statements.as_slice().iter().map(|at| StatementEntry {
            first_use: uses_before[at.first_use as usize],
            first_definition: definitions_before[at.first_definition as usize],
            ..*at
        }));
        self.exits.clone_from(&whole.exits);

        let is_kept_value = |id: ValueId| is_kept(whole.definitions[id].variable);
        let kept = whole.may_definitions.iter().filter(|&&(id, _)| is_kept_value(id));
        self.may_definitions.extend(kept.map(|&(new, old)| (new_value(new), new_use(old))));
        let kept = whole.bottom_definitions.iter().filter(|&&(_, id)| is_kept_value(id));
        self.bottom_definitions.extend(kept.map(|&(statement, id)| (statement, new_value(id))));
        let kept = whole.edge_uses.iter().filter(|at| is_kept(whole.uses[at.id].variable));
        self.edge_uses.extend(kept.map(|at| EdgeUse { id: new_use(at.id), ..*at }));
    }
}

/// The items that are kept, and for each index up to the length how many of them lie before it.
fn select<T>(items: &[T], is_kept: impl Fn(&T) -> bool) -> (impl Iterator<Item = &T>, Vec<u32>) {
    let (mut kept, mut before) = (alloc::vec![0; items.len() + 1], alloc::vec![0; items.len() + 1]);
    let mut count = 0;
    // Whether an item is kept is hard to predict, so each is listed, and perhaps overwritten.
    for ((item, index), before) in items.iter().zip(0_u32..).zip(&mut before[1..]) {
        kept[count] = index;
        count += usize::from(is_kept(item));
        *before = count as u32;
    }
    kept.truncate(count);
    (kept.into_iter().map(|index| &items[index as usize]), before)
}
