//! Brings summaries up to date. The first solve is an update in which every procedure is new.
//!
//! We take the strongly connected components of the call graph, callees first. A component is
//! *outdated* if one of its procedures was edited, has no summary, or calls a procedure whose summary
//! this update has changed. Only such a component is computed, and always from the least summary:
//! round a cycle an old effect would seem to support itself, and could never go away.
//!
//! Say that `main` calls `parse` and `log`, and `parse` calls itself and `read`. An edit of `read`
//! computes `read`. If its summary is the same, that is all. If not, `parse` is iterated afresh, and
//! `main` is computed only if the summary of `parse` then differs. `log` is never touched.

use alloc::vec::Vec;

use elimflow_graph::{ComponentId, Components, IdLists, NodeId, NodeList, NodeMap};
use elimflow_paths::internal::{Schedule, Visit};

use super::{Callees, Options, Problem, SolveError};

/// Computes a summary for each node of the call graph `calls`. The [module](super) has an example.
///
/// Besides your own functions it takes O((n + m) log n) steps, and O(log n) for each caller of a
/// recursive procedure whenever that procedure's summary changes.
///
/// # Errors
///
/// If computing a summary fails, or a recursive component does not settle within the budget.
pub fn solve<P: Problem<E>, E>(
    calls: &impl NodeList,
    problem: &mut P,
    options: &Options,
) -> Result<Summaries<P::Summary>, SolveError<E>> {
    let (summaries, callees) = (NodeMap::new(), IdLists::new());
    let mut summaries = Summaries { summaries, callees, changed: Vec::new(), visit_count: 0 };
    summaries.update(calls, problem, [], options)?;
    Ok(summaries)
}

/// The summary of each procedure, from [`solve`].
#[derive(Clone, Debug)]
pub struct Summaries<S> {
    summaries: NodeMap<Option<S>>,
    /// The callees that each summary was computed from, ascending and without repeats.
    callees: IdLists<NodeId, NodeId>,
    changed: Vec<NodeId>,
    visit_count: usize,
}

impl<S> Summaries<S> {
    /// The summary of `procedure`. `None` if it is not in the call graph, or if a failed
    /// [`update`](Self::update) has left it without one. O(1).
    pub fn get(&self, procedure: NodeId) -> Option<&S> {
        self.summaries.get(procedure)?.as_ref()
    }

    /// The procedures that got a new or a different summary in the latest solve or update, callees
    /// before their callers except in a recursion.
    pub fn changed(&self) -> &[NodeId] {
        &self.changed
    }

    /// How often the latest solve or update called [`Problem::compute`].
    pub fn visit_count(&self) -> usize {
        self.visit_count
    }
}

impl<S: Clone> Summaries<S> {
    /// Computes the `edited` procedures again, and the callers of each summary that then differs. A
    /// summary may grow or shrink. A recursive component is computed as a whole.
    ///
    /// `calls` is the call graph as it now stands, with the same ids. Procedures that are new, or
    /// that call others than before, count as edited without being listed. To find them the whole
    /// graph is read, in O((n + m) log n).
    ///
    /// # Errors
    ///
    /// As [`solve`]. The procedures that were yet to be computed, and their callers, then have no
    /// summary until an update succeeds. It is also an error, which changes nothing, if an edited
    /// procedure is in neither the old call graph nor the new.
    pub fn update<E>(
        &mut self,
        calls: &impl NodeList,
        problem: &mut impl Problem<E, Summary = S>,
        edited: impl IntoIterator<Item = NodeId>,
        options: &Options,
    ) -> Result<(), SolveError<E>> {
        let schedule = Schedule::new(calls, calls.nodes());
        let components = schedule.components().clone();
        let mut states = NodeMap::filled(calls.node_bound(), State::default());
        for procedure in edited {
            if components.component(procedure).is_some() {
                states[procedure].is_edited = true;
            } else if self.get(procedure).is_none() {
                return Err(SolveError::NoSuchProcedure { procedure });
            }
        }
        self.read(calls, &components, &mut states);

        let unknown = problem.unknown();
        let mut update = Update { result: self, problem, options, schedule, states, unknown };
        let mut outcome = Ok(());
        for id in components.topological_order().rev() {
            let members = components.nodes(id);
            if !members.iter().any(|&procedure| update.is_outdated(procedure)) {
                // A component in which nothing changes has one visit for each procedure.
                update.schedule.nth(members.len() - 1);
                continue;
            }
            outcome = outcome.and_then(|()| update.redo(&components, id));
            if outcome.is_err() {
                update.discard(members);
            }
        }
        outcome
    }

    /// Takes in the new call graph, and marks each procedure whose callees differ as edited.
    fn read(
        &mut self,
        calls: &impl NodeList,
        components: &Components,
        states: &mut NodeMap<State>,
    ) {
        let (mut summaries, mut callees, mut list) = (NodeMap::new(), IdLists::new(), Vec::new());
        for procedure in states.keys() {
            let exists = components.component(procedure).is_some();
            list.clear();
            if exists {
                list.extend(calls.successors(procedure));
                list.sort_unstable();
                list.dedup();
            }
            states[procedure].is_edited |= list != self.callees.get(procedure);
            callees.push(list.iter().copied());
            let old = self.summaries.get_mut(procedure).and_then(Option::take);
            summaries.push(old.filter(|_| exists));
        }
        *self = Self { summaries, callees, changed: Vec::new(), visit_count: 0 };
    }
}

/// What one update knows of a procedure.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    is_edited: bool,
    /// Its summary is not the one that it had before the update.
    differs: bool,
    /// How often its summary has risen in the iteration of its recursive component.
    rise_count: usize,
}

struct Update<'a, P, S> {
    result: &'a mut Summaries<S>,
    problem: &'a mut P,
    options: &'a Options,
    schedule: Schedule,
    states: NodeMap<State>,
    unknown: S,
}

impl<P, S: Clone> Update<'_, P, S> {
    fn is_outdated(&self, procedure: NodeId) -> bool {
        self.states[procedure].is_edited
            || self.result.summaries[procedure].is_none()
            || self.result.callees.get(procedure).iter().any(|&callee| self.states[callee].differs)
    }

    /// Computes the schedule's next component, and notes which summaries differ from the old ones.
    fn redo<E>(&mut self, components: &Components, id: ComponentId) -> Result<(), SolveError<E>>
    where
        P: Problem<E, Summary = S>,
    {
        let members = components.nodes(id);
        let mut old_summaries = Vec::with_capacity(members.len());
        for &procedure in members {
            let start = components.is_cyclic(id).then(|| self.problem.least());
            old_summaries.push(core::mem::replace(&mut self.result.summaries[procedure], start));
        }

        let budget = self.options.budget;
        let mut visits_left = budget.saturating_mul(members.len() as u64);
        while let Some(visit) = self.schedule.next() {
            debug_assert_eq!(components.component(visit.procedure), Some(id));
            if visit.is_recursive {
                let error = SolveError::OverBudget { procedure: visit.procedure, budget };
                visits_left = visits_left.checked_sub(1).ok_or(error)?;
            }
            self.visit(visit)?;
            if self.schedule.is_settled() {
                break;
            }
        }

        for (&procedure, old) in members.iter().zip(old_summaries) {
            // Two summaries are equal if neither grows by a join with the other.
            let is_same = old.zip(self.result.get(procedure)).is_some_and(|(mut old, new)| {
                !self.problem.join(&mut new.clone(), &old) && !self.problem.join(&mut old, new)
            });
            if !is_same {
                self.states[procedure].differs = true;
                self.result.changed.push(procedure);
            }
        }
        Ok(())
    }

    fn visit<E>(&mut self, Visit { procedure, .. }: Visit) -> Result<(), SolveError<E>>
    where
        P: Problem<E, Summary = S>,
    {
        let Summaries { summaries, callees, visit_count, .. } = &mut *self.result;
        *visit_count += 1;
        let callees =
            Callees { procedures: callees.get(procedure), summaries, unknown: &self.unknown };
        let new = (self.problem.compute(procedure, &callees))
            .map_err(|error| SolveError::Compute { procedure, error })?;

        // Only a recursive procedure has a summary before its visit.
        let Some(summary) = &mut summaries[procedure] else {
            summaries[procedure] = Some(new);
            return Ok(());
        };
        let rise_count = &mut self.states[procedure].rise_count;
        let has_risen = match rise_count.checked_sub(1) {
            None => self.problem.join(summary, &new),
            Some(round) => self.problem.widen(procedure, round, summary, &new),
        };
        if has_risen {
            *rise_count += 1;
            self.schedule.changed(procedure);
        }
        Ok(())
    }

    /// After an error, drops the summaries of an outdated component, which outdates its callers too.
    fn discard(&mut self, members: &[NodeId]) {
        for &procedure in members {
            self.result.summaries[procedure] = None;
            self.states[procedure].differs = true;
        }
    }
}
