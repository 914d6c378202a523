//! Reads the nodes of debug metadata on demand, each only once.

use hashbrown::HashMap;

use crate::llvm::header;
use crate::llvm::lexer::{Kind, Lexer, Token};
use crate::llvm::name::Name;
use crate::llvm::number;
use crate::llvm::outline::Place;
use crate::llvm::statement::attachment;

/// A node is known by the offset of its contents, since one that is written in line has no number.
pub(super) type NodeOffset = usize;

/// The fields that matter here, of a node of any kind.
#[derive(Clone, Copy, Default)]
pub(super) struct Node<'a> {
    /// Such as `!DILocation`.
    pub(super) kind: &'a str,
    /// The `name` or the `filename`.
    name: Option<Token<'a>>,
    /// `None` for line 0, which marks code that has no line of its own.
    pub(super) line: Option<u32>,
    pub(super) is_argument: bool,
    pub(super) scope: Option<NodeOffset>,
    pub(super) file: Option<NodeOffset>,
    pub(super) inlined_at: Option<NodeOffset>,
}

impl Node<'_> {
    pub(super) fn name(&self) -> String {
        self.name.map(|name| Name::of(name).to_string()).unwrap_or_default()
    }
}

/// The `!DISubprogram` of a function, if its module has it.
pub(in crate::llvm) fn subprogram(place: Place<'_>) -> Option<NodeOffset> {
    let mut lexer = place.lexer();
    lexer.take();
    let trailer = header::read(&mut lexer).ok()?.trailer;
    let node = place.metadata(trailer[attachment(&trailer, "dbg")?])?;
    (open(place.file, node).next.text == "!DISubprogram").then_some(node)
}

/// A lexer at the kind of a node.
fn open(file: &str, node: NodeOffset) -> Lexer<'_> {
    let mut lexer = Lexer::new(file, node);
    if lexer.next.text == "distinct" {
        lexer.take();
    }
    lexer
}

/// A chain of nodes that ends in one that the caller wants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Chain {
    /// From a location through the calls that were inlined, to a location of the function itself.
    Calls,
    /// From a variable or a block through the enclosing scopes, to a function.
    Scopes,
}

pub(super) struct Nodes<'a> {
    pub(super) place: Place<'a>,
    nodes: HashMap<NodeOffset, Node<'a>>,
    /// The end of each chain that has been followed. It is `None` for a chain that has a cycle.
    ends: HashMap<(Chain, NodeOffset), Option<NodeOffset>>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(place: Place<'a>) -> Self {
        Self { place, nodes: HashMap::new(), ends: HashMap::new() }
    }

    pub(super) fn get(&mut self, offset: NodeOffset) -> Node<'a> {
        if !self.nodes.contains_key(&offset) {
            self.parse(offset);
        }
        *self.nodes.entry(offset).or_default()
    }

    /// The last node of the chain from `start`. All chains together take linear time.
    pub(super) fn end_of(&mut self, chain: Chain, start: NodeOffset) -> Option<Node<'a>> {
        let (mut path, mut at) = (Vec::new(), start);
        let end = loop {
            let node = self.get(at);
            let next = match chain {
                Chain::Calls => node.inlined_at,
                Chain::Scopes => node.scope.filter(|_| node.kind != "!DISubprogram"),
            };
            let Some(next) = next else { break Some(at) };
            if let Some(&end) = self.ends.get(&(chain, at)) {
                break end;
            }
            // A cycle that comes back here finds `None`.
            self.ends.insert((chain, at), None);
            path.push(at);
            at = next;
        };
        self.ends.extend(path.into_iter().map(|at| ((chain, at), end)));
        end.map(|end| self.get(end))
    }

    /// Reads `!DIKind(field: value, …)`, and the nodes that are written inside it.
    fn parse(&mut self, offset: NodeOffset) {
        let mut lexer = open(self.place.file, offset);
        let kind = lexer.take().text;
        if lexer.take().text != "(" {
            return;
        }
        // One node for each parenthesis that is open, and where the latest field's value starts.
        let mut stack = vec![(offset, Node { kind, ..Node::default() })];
        let (mut value_start, mut previous) = (offset, "");
        while let Some((start, node)) = stack.last_mut() {
            let token = lexer.take();
            match (token.kind, token.text) {
                (Kind::End | Kind::Equals, _) => return,
                (Kind::Label, field) => {
                    value_start = lexer.next.offset;
                    set_field(self.place, node, field, lexer.next);
                }
                (_, "(") => stack.push((value_start, Node { kind: previous, ..Node::default() })),
                (_, ")") => {
                    self.nodes.insert(*start, *node);
                    stack.pop();
                }
                _ => {}
            }
            previous = token.text;
        }
    }
}

fn set_field<'a>(place: Place<'a>, node: &mut Node<'a>, field: &str, value: Token<'a>) {
    let positive = || u32::try_from(number::unsigned("i64", value.text)?).ok().filter(|&it| it > 0);
    match field {
        "name:" | "filename:" if value.kind == Kind::String => node.name = Some(value),
        "line:" => node.line = positive(),
        "arg:" => node.is_argument = positive().is_some(),
        "scope:" => node.scope = place.metadata(value),
        "file:" => node.file = place.metadata(value),
        "inlinedAt:" => node.inlined_at = place.metadata(value),
        _ => {}
    }
}
