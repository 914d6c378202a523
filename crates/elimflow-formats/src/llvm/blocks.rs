//! From the statements of a function to its blocks and edges.

use elimflow_graph::{EdgeMap, FlowgraphBuilder, NodeId};
use hashbrown::HashMap;

use super::lexer::{Kind, Lexer, Token, next_line};
use super::module::Module;
use super::name::{Name, Numbering};
use super::opcode::Class;
use super::skim::Line;
use super::statement::Statement;
use super::{header, operands};
use crate::error::{Fault, quoted, suggestion};
use crate::{Function, Labels, Limit, ReadOptions};

/// Is told of a function's values and instructions, in the order of the text.
pub(super) trait Listener<'a> {
    /// An argument, or the result of the instruction that comes next. `token` spells the name,
    /// unless that is implicit.
    fn value(
        &mut self,
        _name: Name<'a>,
        _token: Option<Token<'a>>,
        _offset: usize,
    ) -> Result<(), Fault> {
        Ok(())
    }

    fn instruction(&mut self, _block: NodeId, _statement: &Statement<'a, '_>, _has_result: bool) {}
}

impl Listener<'_> for () {}

/// The graph of a function, with the node of each block's name.
pub(super) struct Blocks<'a> {
    pub(super) function: Function,
    nodes: HashMap<Name<'a>, NodeId>,
}

impl<'a> Blocks<'a> {
    /// Reads every token from the function's name on.
    pub(super) fn read(
        module: &Module,
        lexer: Lexer<'a>,
        options: &ReadOptions,
        listener: &mut impl Listener<'a>,
    ) -> Result<Self, Fault> {
        Parser::new(module, lexer, options, false).run(listener)
    }

    /// Reads labels and terminators only. It fails on a layout other than LLVM's own.
    pub(super) fn skim(
        module: &Module,
        lexer: Lexer<'a>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        Parser::new(module, lexer, options, true).run(&mut ())
    }

    /// The block that a local names.
    pub(super) fn node(&self, token: Token<'a>) -> Result<NodeId, Fault> {
        find_node(&self.nodes, &self.function.labels, token)
    }
}

fn find_node<'a>(
    nodes: &HashMap<Name<'a>, NodeId>,
    labels: &Labels,
    token: Token<'a>,
) -> Result<NodeId, Fault> {
    if token.kind != Kind::Local {
        return Err(token.unexpected("a block such as `%next`"));
    }
    nodes.get(&Name::of(token)).copied().ok_or_else(|| {
        let advice = suggestion(&token.text[1..], labels.iter());
        token.fault(format!("the function has no block {}{advice}", quoted(token.text)))
    })
}

struct Parser<'a, 'm> {
    module: &'m Module,
    options: &'m ReadOptions,
    lexer: Lexer<'a>,
    is_skimming: bool,
    numbering: Numbering,
    nodes: HashMap<Name<'a>, NodeId>,
    labels: Labels,
    /// The block that still lacks its terminator.
    open: Option<NodeId>,
    /// Each edge's source, and the token that names its target.
    edges: Vec<(NodeId, Token<'a>)>,
    /// The weights of each terminator that has some, after the index of its first edge.
    weights: Vec<(usize, Vec<f64>)>,
}

impl<'a, 'm> Parser<'a, 'm> {
    fn new(
        module: &'m Module,
        lexer: Lexer<'a>,
        options: &'m ReadOptions,
        is_skimming: bool,
    ) -> Self {
        let (numbering, nodes, labels, edges, weights) = Default::default();
        Self {
            module,
            options,
            lexer,
            is_skimming,
            numbering,
            nodes,
            labels,
            open: None,
            edges,
            weights,
        }
    }

    fn run(mut self, listener: &mut impl Listener<'a>) -> Result<Blocks<'a>, Fault> {
        let offset = self.lexer.next.offset;
        for argument in header::arguments(&mut self.lexer)? {
            listener.value(self.numbering.define(argument), argument, offset)?;
        }
        let mut buffer = Vec::new();
        loop {
            if self.is_skimming {
                self.skim_lines()?;
            }
            match self.lexer.next.kind {
                Kind::Close if self.lexer.next.text == "}" => return self.finish(),
                Kind::Label => {
                    let label = self.lexer.take();
                    self.open_block(Some(label), label.offset)?;
                }
                _ => {
                    let statement = Statement::read(&mut self.lexer, &mut buffer)?;
                    if statement.is_instruction() {
                        self.instruction(&statement, listener)?;
                    }
                }
            }
        }
    }

    /// Goes on for as long as the lines need no lexer.
    fn skim_lines(&mut self) -> Result<(), Fault> {
        let (file, mut offset) = (self.lexer.file, self.lexer.next.offset);
        // Searching for the end of a line from each of its statements would take quadratic time.
        if !file[..offset].trim_end_matches(' ').ends_with('\n') {
            return Ok(());
        }
        while offset < file.len() {
            let end = next_line(file, offset);
            match (Line::of(&file[offset..end], offset), self.open) {
                (Line::Blank, _) | (Line::Plain, Some(_)) => {}
                (Line::Label(label), _) => _ = self.open_block(Some(label), offset)?,
                (Line::Branch(first, second), Some(block)) => {
                    self.edges.push((block, first));
                    self.edges.extend(second.map(|second| (block, second)));
                    self.options.check(Limit::Edges, self.edges.len() as u64, offset)?;
                    self.open = None;
                }
                _ => break,
            }
            offset = end + file[end..].bytes().take_while(|&byte| byte == b' ').count();
        }
        self.lexer.jump(offset);
        Ok(())
    }

    fn open_block(&mut self, label: Option<Token<'a>>, offset: usize) -> Result<NodeId, Fault> {
        self.check_closed(offset)?;
        if self.is_skimming && label.is_none() && !self.labels.is_empty() {
            return Err(Fault::new(offset, "this block's number follows from the skipped lines"));
        }
        self.options.check(Limit::Nodes, self.labels.len() as u64 + 1, offset)?;
        let (node, name) = (NodeId::new(self.labels.len()), self.numbering.define(label));
        match (&name, label) {
            (Name::Text(text), _) => self.labels.push(text),
            (Name::Number(_), Some(label)) => self.labels.push(label.text.trim_end_matches(':')),
            (Name::Number(number), None) => self.labels.push(&number.to_string()),
        }
        if self.nodes.insert(name, node).is_some() {
            return Err(Fault::new(
                offset,
                format!("the block {} is defined twice", self.last_block()),
            ));
        }
        Ok(*self.open.insert(node))
    }

    fn check_closed(&self, offset: usize) -> Result<(), Fault> {
        if self.open.is_none() {
            return Ok(());
        }
        let block = self.last_block();
        Err(Fault::new(
            offset,
            format!("the block {block} ends without a terminator such as `br` or `ret`"),
        ))
    }

    fn last_block(&self) -> String {
        quoted(&self.labels.iter().last().unwrap_or_default())
    }

    fn instruction(
        &mut self,
        statement: &Statement<'a, '_>,
        listener: &mut impl Listener<'a>,
    ) -> Result<(), Fault> {
        // A later LLVM may print an opcode that is unknown here. It computes a value like any other.
        if statement.class.is_none() && !(self.module.is_printed && statement.result.is_some()) {
            return Err(statement.unknown());
        }
        let block = self.open.map_or_else(|| self.open_block(None, statement.offset), Ok)?;
        let has_result = statement.result.is_some() || operands::yields_value(statement);
        if has_result {
            listener.value(
                self.numbering.define(statement.result),
                statement.result,
                statement.offset,
            )?;
        }
        listener.instruction(block, statement, has_result);
        if statement.class == Some(Class::Terminator) {
            self.close_block(block, statement)?;
        }
        Ok(())
    }

    fn close_block(&mut self, block: NodeId, terminator: &Statement<'a, '_>) -> Result<(), Fault> {
        let first = self.edges.len();
        let mut parentheses = 0;
        for (index, token) in terminator.rest.iter().enumerate() {
            match token.text {
                "(" => parentheses += 1,
                ")" => parentheses -= 1,
                "label" if parentheses == 0 => {
                    self.edges.push((block, *terminator.rest.get(index + 1).unwrap_or(token)));
                }
                _ => {}
            }
        }
        self.options.check(Limit::Edges, self.edges.len() as u64, terminator.offset)?;
        let edges = &mut self.edges[first..];
        check_successors(terminator, edges.len())?;
        if terminator.opcode.text == "catchswitch" && !has_word(terminator, "caller") {
            edges.rotate_right(1);
        }
        let weights = self.module.weights.weights(self.lexer.file, terminator, edges.len())?;
        self.weights.extend(weights.map(|weights| (first, weights)));
        self.open = None;
        Ok(())
    }

    fn finish(self) -> Result<Blocks<'a>, Fault> {
        let brace = self.lexer.next;
        self.check_closed(brace.offset)?;
        let mut builder = FlowgraphBuilder::with_nodes(self.labels.len());
        for &(source, target) in &self.edges {
            builder.add_edge(source, find_node(&self.nodes, &self.labels, target)?);
        }
        let graph =
            builder.build(NodeId::new(0)).map_err(|_| brace.fault("the function has no block"))?;
        let probabilities = (!self.weights.is_empty()).then(|| self.probabilities());
        let function = Function { probabilities, labels: self.labels, ..Function::new(graph) };
        Ok(Blocks { function, nodes: self.nodes })
    }

    /// Each edge's share of its block's weights, or else an equal share.
    fn probabilities(&self) -> EdgeMap<f64> {
        let mut shares = Vec::with_capacity(self.edges.len());
        for edges in self.edges.chunk_by(|left, right| left.0 == right.0) {
            shares.extend(edges.iter().map(|_| 1.0 / edges.len() as f64));
        }
        for (first, weights) in &self.weights {
            let total: f64 = weights.iter().sum();
            for (share, weight) in shares[*first..].iter_mut().zip(weights) {
                *share = weight / total;
            }
        }
        shares.into()
    }
}

fn has_word(statement: &Statement<'_, '_>, word: &str) -> bool {
    statement.rest.iter().any(|token| token.text == word)
}

/// Refuses a terminator that has lost a `label`, which would otherwise just lose an edge.
fn check_successors(terminator: &Statement<'_, '_>, count: usize) -> Result<(), Fault> {
    let rest = terminator.rest;
    // Every local in the last list is a block.
    let listed = || {
        let list = rest.iter().rev().take_while(|token| token.text != "[");
        list.filter(|token| token.kind == Kind::Local).count()
    };
    let expected = match terminator.opcode.text {
        "br" if rest.first().is_some_and(|token| token.text == "i1") => 2,
        "invoke" => 2,
        "br" | "catchret" => 1,
        "cleanupret" => usize::from(!has_word(terminator, "caller")),
        "switch" | "callbr" => listed() + 1,
        "indirectbr" | "catchswitch" => {
            listed().max(usize::from(terminator.opcode.text == "catchswitch"))
        }
        _ => 0,
    };
    if count == expected {
        return Ok(());
    }
    let opcode = terminator.opcode;
    Err(opcode.fault(format!(
        "this `{}` needs {expected} × `label %block`, but has {count}",
        opcode.text
    )))
}
