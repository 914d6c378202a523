//! Available and very busy expressions by their definitions, walking every path that visits no
//! block more than twice. That is enough: a path that refutes a fact needs one simple part up to a
//! store, and one after it.
//!
//! It knows integer arithmetic over `alloca`s that are only loaded and stored.

use std::collections::BTreeSet;

use elimflow::formats::llvm::{Body, Instruction, Operand};
use elimflow::graph::{Graph, NodeId, NodeList, NodeMap};

/// An expression without its parentheses, so that its words are operators and operands.
pub(crate) type Facts = BTreeSet<String>;

type Place = (NodeId, usize);

pub(crate) struct Oracle<'a>(pub(crate) &'a Body<'a>);

impl<'a> Oracle<'a> {
    /// The facts at the top of each block, if the entry reaches it.
    pub(crate) fn available(&self) -> NodeMap<Option<Facts>> {
        let (computed, mut tops) = (self.computed(), NodeMap::filled(self.nodes().count(), None));
        for path in self.paths(NodeId::new(0)) {
            let (&last, before) = path.split_last().unwrap();
            let mut facts = Facts::new();
            for place in self.places(before) {
                facts.extend(computed[place.0][place.1].clone());
                facts.retain(|fact| !self.kills(place, fact));
            }
            tops[last] =
                Some(tops[last].as_ref().map_or(facts.clone(), |known: &Facts| known & &facts));
        }
        tops
    }

    /// The facts at the top of each block: those that no path kills, or leaves the function,
    /// before it computes them.
    pub(crate) fn busy(&self) -> NodeMap<Option<Facts>> {
        let computed = self.computed();
        let refutes = |path: &[NodeId], fact: &String| {
            let computes = |place: Place| computed[place.0][place.1].as_ref() == Some(fact);
            match self.places(path).find(|&place| computes(place) || self.kills(place, fact)) {
                Some(place) => !computes(place),
                None => self.0.function().graph().successors(path[path.len() - 1]).next().is_none(),
            }
        };
        let all = Facts::from_iter(computed.as_slice().iter().flatten().flatten().cloned());
        let top = |node| {
            let paths = self.paths(node);
            Some(
                all.iter()
                    .filter(|fact| !paths.iter().any(|path| refutes(path, fact)))
                    .cloned()
                    .collect(),
            )
        };
        self.nodes().map(top).collect()
    }

    /// The fact that each instruction computes.
    fn computed(&self) -> NodeMap<Vec<Option<String>>> {
        let is_fact = |text: &String| text.contains(' ') && text.contains(char::is_alphabetic);
        self.nodes()
            .map(|node| {
                self.places(&[node]).map(|place| self.expression(place).filter(is_fact)).collect()
            })
            .collect()
    }

    fn expression(&self, place: Place) -> Option<String> {
        let instruction = self.at(place);
        let symbol = match (instruction.opcode(), instruction.flags().next()) {
            ("load", _) => return self.variable(&instruction.operands()[1]),
            ("add", _) => "+",
            ("sub", _) => "-",
            ("mul", _) => "*",
            ("icmp", Some("slt")) => "<",
            ("icmp", Some("sgt")) => ">",
            _ => return None,
        };
        let [left, right] = [0, 1].map(|index| self.operand(&instruction.operands()[index], place));
        Some(format!("{} {symbol} {}", left?, right?))
    }

    /// What an operand stands for, unless some path changes that before it reaches `user`.
    fn operand(&self, operand: &Operand<'_>, user: Place) -> Option<String> {
        let Some(value) = operand.value() else { return Some(operand.text().into()) };
        let origin = self.all_places().find(|&place| self.at(place).result() == Some(value))?;
        let text = self.expression(origin)?;
        for path in self.paths(origin.0) {
            let onward = self.places(&path).skip(origin.1 + 1).take_while(|&place| place != origin);
            if onward.skip_while(|&place| !self.kills(place, &text)).any(|place| place == user) {
                return None;
            }
        }
        Some(text)
    }

    fn kills(&self, place: Place, fact: &str) -> bool {
        let instruction = self.at(place);
        instruction.opcode() == "store"
            && fact.split(' ').any(|word| word == name(&instruction.operands()[1]))
    }

    fn variable(&self, address: &Operand<'_>) -> Option<String> {
        let mut users = self.all_places().map(|place| self.at(place)).filter(|user| {
            user.operands().iter().any(|operand| operand.value() == address.value())
        });
        let is_plain = |user: &Instruction<'_>| {
            matches!(user.opcode(), "load" | "store") && user.flags().count() == 0
        };
        users.all(is_plain).then(|| name(address).into())
    }

    fn paths(&self, start: NodeId) -> Vec<Vec<NodeId>> {
        let (mut paths, mut done) = (vec![vec![start]], 0);
        while let Some(path) = paths.get(done).cloned() {
            let successors =
                BTreeSet::from_iter(self.0.function().graph().successors(path[path.len() - 1]));
            let onward = successors
                .into_iter()
                .filter(|next| path.iter().filter(|&node| node == next).count() < 2);
            paths.extend(onward.map(|next| [&path[..], &[next]].concat()));
            done += 1;
        }
        paths
    }

    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.function().graph().nodes()
    }

    fn places(&self, path: &[NodeId]) -> impl Iterator<Item = Place> {
        path.iter().flat_map(|&node| self.places_in(node))
    }

    fn all_places(&self) -> impl Iterator<Item = Place> {
        self.nodes().flat_map(|node| self.places_in(node))
    }

    fn places_in(&self, node: NodeId) -> impl Iterator<Item = Place> {
        (0..self.0.instructions(node).len()).map(move |index| (node, index))
    }

    fn at(&self, (node, index): Place) -> &'a Instruction<'a> {
        &self.0.instructions(node)[index]
    }
}

fn name<'a>(address: &Operand<'a>) -> &'a str {
    address.text().trim_start_matches('%').trim_end_matches(".addr")
}
