//! The grammar of DOT, parsed with a stack of open subgraphs rather than by recursion.
//!
//! Every mention of a node goes into one log. The nodes of a subgraph are then ranges of that log,
//! so nesting copies nothing.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use elimflow_graph::NodeId;
use hashbrown::{HashMap, HashSet};

use super::drawing::{Attributes, Drawing, Edge, EdgeStyle, Node, Title};
use super::lexer::{Id, Lexer};
use crate::error::Fault;
use crate::{Limit, ReadOptions};

/// Parses the graph that comes next.
pub(super) fn parse<'a>(
    lexer: &mut Lexer<'a>,
    options: &ReadOptions,
) -> Result<Drawing<'a>, Fault> {
    let offset = lexer.offset();
    let strict_edges = lexer.accept("strict").then(HashMap::new);
    if lexer.is_at("graph") {
        return Err(Fault::new(
            offset,
            "this graph is undirected; a flowgraph is a `digraph`, with `->` edges",
        ));
    }
    lexer.expect("digraph")?;
    let id = name_and_brace(lexer)?.unwrap_or_default();
    let drawing = Drawing { offset, title: Title { id, label: None }, ..Drawing::default() };
    let (ids, mentions, subgraphs, scope, outer_scopes) = Default::default();
    let mut parser = Parser {
        lexer,
        options,
        drawing,
        strict_edges,
        ids,
        mentions,
        subgraphs,
        scope,
        outer_scopes,
        edges_drawn: 0,
    };
    while !(parser.is_between_outermost_statements() && parser.lexer.accept("}")) {
        parser.step()?;
    }
    Ok(parser.drawing)
}

fn name_and_brace<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Cow<'a, str>>, Fault> {
    let name = (!lexer.is_at("{")).then(|| lexer.id("a name or `{`")).transpose()?;
    lexer.expect("{")?;
    Ok(name.map(|name| name.text))
}

/// One end of an edge statement: some nodes, as ranges of the log of mentions.
type End = Vec<Range<usize>>;

/// What `node [..]` and `edge [..]` have set.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: EdgeStyle,
}

/// The graph, or a subgraph that is open.
#[derive(Default)]
struct Scope<'a> {
    name: Option<Cow<'a, str>>,
    first_mention: usize,
    defaults: Defaults<'a>,
    /// The outermost cluster that it is, or lies in.
    cluster: Option<usize>,
    /// The ends before each `->` of the statement that is under way.
    chain: Vec<End>,
}

struct Parser<'a, 'p> {
    lexer: &'p mut Lexer<'a>,
    options: &'p ReadOptions,
    drawing: Drawing<'a>,
    /// In a strict graph, the index of the one edge between two nodes.
    strict_edges: Option<HashMap<(NodeId, NodeId), usize>>,
    ids: HashMap<Cow<'a, str>, NodeId>,
    mentions: Vec<NodeId>,
    /// What each named subgraph has when it is opened again.
    subgraphs: HashMap<Cow<'a, str>, (End, Defaults<'a>)>,
    scope: Scope<'a>,
    outer_scopes: Vec<Scope<'a>>,
    edges_drawn: u64,
}

impl<'a> Parser<'a, '_> {
    fn is_between_outermost_statements(&self) -> bool {
        self.outer_scopes.is_empty() && self.scope.chain.is_empty()
    }

    /// Reads up to the end of a statement, an arrow or a brace, whichever comes first.
    fn step(&mut self) -> Result<(), Fault> {
        if self.lexer.accept("subgraph") || self.lexer.is_at("{") {
            return self.open_subgraph();
        }
        if !self.scope.chain.is_empty() {
            let id = self.lexer.id("a node after `->`")?;
            return self.nodes(id);
        }
        if self.lexer.accept("}") {
            return self.close_subgraph();
        }
        if self.lexer.accept("node") {
            let attributes = self.required_attributes("node")?;
            self.scope.defaults.node.update(&attributes);
        } else if self.lexer.accept("edge") {
            let attributes = self.required_attributes("edge")?;
            self.scope.defaults.edge.update(attributes.edge);
        } else if self.lexer.accept("graph") {
            let attributes = self.required_attributes("graph")?;
            self.set_title(attributes);
        } else if !self.lexer.accept(";") && !self.lexer.accept(",") {
            let id = self.lexer.id("a statement or `}`")?;
            if !self.lexer.accept("=") {
                return self.nodes(id);
            }
            let mut attributes = Attributes::default();
            attributes.set(&id.text, self.lexer.id("a value")?);
            self.set_title(attributes);
        }
        Ok(())
    }

    fn open_subgraph(&mut self) -> Result<(), Fault> {
        self.options.check(
            Limit::Nesting,
            self.outer_scopes.len() as u64 + 1,
            self.lexer.offset(),
        )?;
        let name = name_and_brace(self.lexer)?;
        let earlier = name.as_ref().and_then(|name| self.subgraphs.get(name));
        let defaults = earlier.map_or(&self.scope.defaults, |earlier| &earlier.1).clone();
        let cluster = self.scope.cluster.or_else(|| {
            let id =
                name.clone().filter(|name| name.to_ascii_lowercase().starts_with("cluster"))?;
            self.drawing.clusters.push(Title { id, label: None });
            Some(self.drawing.clusters.len() - 1)
        });
        let inner = Scope {
            name,
            first_mention: self.mentions.len(),
            defaults,
            cluster,
            chain: Vec::new(),
        };
        self.outer_scopes.push(mem::replace(&mut self.scope, inner));
        Ok(())
    }

    fn close_subgraph(&mut self) -> Result<(), Fault> {
        let inner = mem::replace(&mut self.scope, self.outer_scopes.pop().unwrap_or_default());
        let members =
            Some(inner.first_mention..self.mentions.len()).filter(|range| !range.is_empty());
        let is_end_of_edge = self.lexer.is_at("->") || !self.scope.chain.is_empty();
        let end = match inner.name {
            None => Vec::from_iter(members),
            Some(name) => {
                let (all_members, defaults) = self.subgraphs.entry(name).or_default();
                *defaults = inner.defaults;
                all_members.extend(members);
                if is_end_of_edge { all_members.clone() } else { Vec::new() }
            }
        };
        self.continue_statement(end).map(drop)
    }

    /// Reads a list such as `a, b:port`, whose first id has been read.
    fn nodes(&mut self, mut id: Id<'a>) -> Result<(), Fault> {
        let first = self.mentions.len();
        loop {
            self.mention(id.text)?;
            while self.lexer.accept(":") {
                self.lexer.id("a port")?;
            }
            if !self.lexer.accept(",") {
                break;
            }
            id = self.lexer.id("a node after `,`")?;
        }
        let mentions = first..self.mentions.len();
        if let Some(attributes) = self.continue_statement(vec![mentions.clone()])? {
            for &node in &self.mentions[mentions] {
                self.drawing.nodes[node].attributes.update(&attributes);
            }
        }
        Ok(())
    }

    fn mention(&mut self, id: Cow<'a, str>) -> Result<(), Fault> {
        let Scope { defaults, cluster, .. } = &self.scope;
        let nodes = &mut self.drawing.nodes;
        let node = *self.ids.entry(id).or_insert_with_key(|id| {
            nodes.push(Node { id: id.clone(), attributes: defaults.node.clone(), cluster: None })
        });
        if let &Some(cluster) = cluster {
            self.drawing.has_shared_nodes |= *nodes[node].cluster.get_or_insert(cluster) != cluster;
        }
        self.mentions.push(node);
        self.options.check(Limit::Nodes, nodes.len() as u64, self.lexer.offset())
    }

    /// Reads what follows some nodes. If they are the whole statement, returns its attributes.
    fn continue_statement(&mut self, end: End) -> Result<Option<Attributes<'a>>, Fault> {
        let offset = self.lexer.offset();
        if self.lexer.is_at("--") {
            return Err(Fault::new(offset, "`--` is an undirected edge; a digraph needs `->`"));
        }
        if self.lexer.accept("->") {
            self.scope.chain.push(end);
            return Ok(None);
        }
        let attributes = self.attributes()?;
        let mut chain = mem::take(&mut self.scope.chain);
        if chain.is_empty() {
            return Ok(Some(attributes));
        }
        chain.push(end);
        for [tails, heads] in chain.array_windows() {
            self.connect(tails, heads, attributes.edge, offset)?;
        }
        Ok(None)
    }

    fn connect(
        &mut self,
        tails: &End,
        heads: &End,
        style: EdgeStyle,
        offset: usize,
    ) -> Result<(), Fault> {
        // Counting mentions, and no end as less than one, makes the limit bound the work as well.
        let count = |end: &End| end.iter().map(Range::len).sum::<usize>().max(1) as u64;
        self.edges_drawn =
            self.edges_drawn.saturating_add(count(tails).saturating_mul(count(heads)));
        self.options.check(Limit::Edges, self.edges_drawn, offset)?;
        let (heads, edges) = (distinct(&self.mentions, heads), &mut self.drawing.edges);
        for &tail in &*distinct(&self.mentions, tails) {
            for &head in &*heads {
                let strict_edges = self.strict_edges.as_mut();
                let index = strict_edges.map_or(edges.len(), |strict| {
                    *strict.entry((tail, head)).or_insert(edges.len())
                });
                if index == edges.len() {
                    edges.push(Edge { tail, head, style: self.scope.defaults.edge });
                }
                edges[index].style.update(style);
            }
        }
        Ok(())
    }

    fn required_attributes(&mut self, keyword: &str) -> Result<Attributes<'a>, Fault> {
        if !self.lexer.is_at("[") {
            return Err(self
                .lexer
                .unexpected(&format!("`[` after `{keyword}`, which needs quotes as a name")));
        }
        self.attributes()
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, Fault> {
        let mut attributes = Attributes::default();
        while self.lexer.accept("[") {
            while !self.lexer.accept("]") {
                let key = self.lexer.id("an attribute or `]`")?;
                self.lexer.expect("=")?;
                attributes.set(&key.text, self.lexer.id("a value")?);
                _ = self.lexer.accept(",") || self.lexer.accept(";");
            }
        }
        Ok(attributes)
    }

    /// Takes the label of the graph or of an outermost cluster, if one of them is the scope.
    fn set_title(&mut self, attributes: Attributes<'a>) {
        let title = match (self.outer_scopes.last(), self.scope.cluster) {
            (None, _) => &mut self.drawing.title,
            (Some(Scope { cluster: None, .. }), Some(cluster)) => {
                &mut self.drawing.clusters[cluster]
            }
            _ => return,
        };
        title.label = attributes.label.or(title.label.take());
    }
}

/// The nodes of `end`, once each.
fn distinct<'m>(mentions: &'m [NodeId], end: &End) -> Cow<'m, [NodeId]> {
    if let [only] = &**end
        && only.len() == 1
    {
        return mentions[only.clone()].into();
    }
    let (nodes, mut seen) = (end.iter().flat_map(|range| &mentions[range.clone()]), HashSet::new());
    nodes.copied().filter(|&node| seen.insert(node)).collect()
}
