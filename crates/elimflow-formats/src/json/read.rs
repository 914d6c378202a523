//! From JSON values to functions.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use elimflow_graph::{Direction, EdgeMap, Flowgraph, FlowgraphBuilder, IdLists, Meet, NodeId};
use hashbrown::HashMap;

use super::value::Value;
use crate::error::{Fault, quoted, suggestion};
use crate::{Function, Labels, Limit, Problem, ReadOptions};

/// The version of an object that does not state one. A change that this reader would misread must
/// come with a higher `version`.
const VERSION: u64 = 1;

const FUNCTION_KEYS: [&str; 8] =
    ["version", "name", "nodes", "entry", "edges", "probabilities", "modifying", "problem"];
const PROBLEM_KEYS: [&str; 6] = ["direction", "meet", "facts", "boundary", "gen", "kill"];

/// The object of one function, with the places of its values.
#[derive(Clone)]
pub(crate) struct Object {
    pub(crate) name: Option<String>,
    offset: usize,
    spans: [Option<Range<usize>>; FUNCTION_KEYS.len()],
}

/// Finds the objects, whether they stand alone or in arrays.
pub(crate) fn outline(file: &str) -> Result<Vec<Object>, Fault> {
    let mut objects = Vec::new();
    let mut add = |value| Object::new(value).map(|object| objects.push(object));
    for value in Value::all(file) {
        let value = value?;
        if value.is_array() { value.elements("objects", &mut add) } else { add(value) }?;
    }
    if objects.is_empty() {
        return Err(Fault::new(file.len(), "the array is empty, so there is no function"));
    }
    Ok(objects)
}

impl Object {
    fn new(object: Value<'_>) -> Result<Self, Fault> {
        let values = fields(object, &FUNCTION_KEYS)?;
        let [_, name, ..] = values;
        let name = name.map(|name| name.string("a string as the name")).transpose()?;
        let spans = values.map(|value| value.map(Value::span));
        Ok(Self { name: name.map(Cow::into_owned), offset: object.offset, spans })
    }

    pub(crate) fn function(&self, file: &str, options: &ReadOptions) -> Result<Function, Fault> {
        let [_, _, nodes, entry, edges, probabilities, modifying, problem] =
            self.spans.clone().map(|span| span.map(|span| Value::at(file, span)));
        let nodes = required(nodes, "nodes", self.offset)?;
        let labels = read_labels(nodes, Limit::Nodes, options)?;
        if labels.is_empty() {
            return Err(nodes.fault("there are no nodes; a graph needs at least its entry"));
        }
        let names = Names::new(&labels, "node");
        let problem =
            problem.map(|value| read_problem(value, labels.len(), options)).transpose()?;
        let graph = read_graph(required(edges, "edges", self.offset)?, entry, &names, options)?;
        let probabilities = probabilities.map(|value| read_probabilities(value, &graph));
        let probabilities = probabilities.transpose()?;
        let modifying = modifying.map(|value| names.set(value)).transpose()?;
        let modifying =
            modifying.map(|set| set.into_iter().map(|node| NodeId::new(node as usize)).collect());
        drop(names);
        Ok(Function { name: None, graph, labels, probabilities, modifying, problem })
    }
}

/// The value of each of `keys`, where `null` counts as absent. Any other key is a fault, unless a
/// later version explains it.
fn fields<'a, const N: usize>(
    object: Value<'a>,
    keys: &[&str; N],
) -> Result<[Option<Value<'a>>; N], Fault> {
    let (mut values, mut bad_key) = ([None; N], None);
    object.entries(&format!("an object with keys such as `{}`", keys[2]), |key, value| {
        match key.one_of(keys, "key") {
            Ok(index) if keys[index] == "version" => check_version(value)?,
            Ok(index) if values[index].replace(value).is_none() => {}
            Ok(index) => return Err(key.fault(format!("the key `{}` is given twice", keys[index]))),
            Err(fault) => _ = bad_key.get_or_insert(fault),
        }
        Ok(())
    })?;
    bad_key.map_or(Ok(values.map(|value| value.filter(|value| !value.is_null()))), Err)
}

fn check_version(value: Value<'_>) -> Result<(), Fault> {
    match value.integer() {
        Some(VERSION) => Ok(()),
        Some(later) if later > VERSION => Err(value.fault(format!(
            "this is version {later} of flowgraph JSON, which needs a newer elimflow; this one \
             reads version {VERSION}"
        ))),
        _ => Err(value.unexpected("version 1")),
    }
}

fn required<'a>(value: Option<Value<'a>>, key: &str, object: usize) -> Result<Value<'a>, Fault> {
    value.ok_or_else(|| Fault::new(object, format!("the object lacks the key `{key}`")))
}

/// Reads a count, or an array of labels.
fn read_labels(value: Value<'_>, limit: Limit, options: &ReadOptions) -> Result<Labels, Fault> {
    if let Some(count) = value.integer() {
        options.check(limit, count, value.offset)?;
        return Ok(Labels::numbered(count as usize));
    }
    let mut labels = Labels::default();
    value.elements(&format!("the number of {limit}, or an array of their labels"), |label| {
        options.check(limit, labels.len() as u64 + 1, label.offset)?;
        labels.push(&label.string("a string as a label")?);
        Ok(())
    })?;
    Ok(labels)
}

fn read_graph(
    edges: Value<'_>,
    entry: Option<Value<'_>>,
    nodes: &Names<'_>,
    options: &ReadOptions,
) -> Result<Flowgraph, Fault> {
    const PAIR: &str = "an edge such as [0, 1]";
    let entry = entry.map_or(Ok(0), |entry| nodes.index(entry))?;
    let (mut builder, mut edge_count) = (FlowgraphBuilder::with_nodes(nodes.labels.len()), 0);
    edges.elements("an array of edges", |edge| {
        edge_count += 1;
        options.check(Limit::Edges, edge_count, edge.offset)?;
        let mut ends = [None; 2];
        edge.elements(PAIR, |end| {
            let free = ends.iter_mut().find(|end| end.is_none());
            *free.ok_or_else(|| edge.unexpected(PAIR))? = Some(NodeId::new(nodes.index(end)?));
            Ok(())
        })?;
        let [Some(source), Some(target)] = ends else { return Err(edge.unexpected(PAIR)) };
        builder.add_edge(source, target);
        Ok(())
    })?;
    builder.build(NodeId::new(entry)).map_err(|error| edges.fault(error.to_string()))
}

fn read_probabilities(value: Value<'_>, graph: &Flowgraph) -> Result<EdgeMap<f64>, Fault> {
    let mut probabilities = Vec::new();
    value.elements("an array of probabilities", |element| {
        let probability = element.number().filter(|number| (0.0..=1.0).contains(number));
        probabilities
            .push(probability.ok_or_else(|| element.unexpected("a probability from 0 to 1"))?);
        Ok(())
    })?;
    let (found, needed) = (probabilities.len(), graph.edge_count());
    if found != needed {
        return Err(value.fault(format!("there are {found} probabilities for {needed} edges")));
    }
    Ok(probabilities.into())
}

fn read_problem(
    object: Value<'_>,
    node_count: usize,
    options: &ReadOptions,
) -> Result<Problem, Fault> {
    let [direction, meet, facts, boundary, generated, killed] = fields(object, &PROBLEM_KEYS)?;
    let required = |value, key| required(value, key, object.offset);
    let direction =
        required(direction, "direction")?.one_of(&["forward", "backward"], "direction")?;
    let meet = required(meet, "meet")?.one_of(&["union", "intersection"], "meet")?;
    let facts = read_labels(required(facts, "facts")?, Limit::Facts, options)?;
    options.check(Limit::Cells, node_count as u64 * facts.len() as u64, object.offset)?;
    let names = Names::new(&facts, "fact");
    let boundary = boundary.map_or(Ok(Vec::new()), |value| names.set(value))?;
    let generated = names.sets(required(generated, "gen")?, "gen", node_count)?;
    let killed = names.sets(required(killed, "kill")?, "kill", node_count)?;
    drop(names);
    let direction = [Direction::Forward, Direction::Backward][direction];
    let meet = [Meet::Union, Meet::Intersection][meet];
    Ok(Problem { direction, meet, facts, boundary, generated, killed })
}

/// Resolves references to nodes or to facts, made by index or by label.
struct Names<'a> {
    labels: &'a Labels,
    kind: &'static str,
    /// Built on the first reference by label. A shared label maps to `None`.
    indexes: OnceCell<HashMap<Cow<'a, str>, Option<usize>>>,
}

impl<'a> Names<'a> {
    fn new(labels: &'a Labels, kind: &'static str) -> Self {
        Self { labels, kind, indexes: OnceCell::new() }
    }

    fn index(&self, value: Value<'_>) -> Result<usize, Fault> {
        let (kind, count) = (self.kind, self.labels.len());
        if value.is_string() {
            return self.index_of_label(&value.string("a label")?).map_err(|why| value.fault(why));
        }
        match value.integer() {
            Some(index) if index < count as u64 => Ok(index as usize),
            Some(index) => Err(value
                .fault(format!("there is no {kind} {index}: there are {count}, numbered from 0"))),
            None => Err(value.unexpected(&format!("the index or the label of a {kind}"))),
        }
    }

    fn index_of_label(&self, label: &str) -> Result<usize, String> {
        let Self { labels, kind, .. } = self;
        if labels.is_numbered() {
            let advice = || format!("{} is no {kind}: list the labels in `{kind}s`", quoted(label));
            return labels.position(label).ok_or_else(advice);
        }
        let indexes = self.indexes.get_or_init(|| {
            let mut indexes = HashMap::with_capacity(labels.len());
            for (index, label) in labels.iter().enumerate() {
                indexes.entry(label).and_modify(|shared| *shared = None).or_insert(Some(index));
            }
            indexes
        });
        match indexes.get(label) {
            Some(&Some(index)) => Ok(index),
            Some(None) => {
                Err(format!("several {kind}s are labelled {}; give an index", quoted(label)))
            }
            None => {
                let advice = suggestion(label, labels.iter());
                Err(format!("no {kind} is labelled {}{advice}", quoted(label)))
            }
        }
    }

    fn set(&self, value: Value<'_>) -> Result<Vec<u32>, Fault> {
        let mut set = Vec::new();
        value.elements("a set, written as an array", |member| {
            self.index(member).map(|index| set.push(index as u32))
        })?;
        set.sort_unstable();
        set.dedup();
        Ok(set)
    }

    /// Reads the array under `key`, which has a set for each node.
    fn sets(
        &self,
        value: Value<'_>,
        key: &str,
        needed: usize,
    ) -> Result<IdLists<NodeId, u32>, Fault> {
        let mut sets = IdLists::new();
        let mut found = 0;
        value.elements("an array with a set for each node", |element| {
            let set = self.set(element)?;
            if u32::try_from(sets.values().len() + set.len()).is_err() {
                return Err(element.fault(format!("`{key}` passes the limit of 2³² members")));
            }
            found += 1;
            if found <= needed {
                sets.push(set);
            }
            Ok(())
        })?;
        if found != needed {
            return Err(value.fault(format!("`{key}` has {found} sets for {needed} nodes")));
        }
        Ok(sets)
    }
}
