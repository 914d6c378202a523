//! The contest with Cranelift's dominator tree.

use std::hint::black_box;

use anyhow::{Result, ensure};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::dominator_tree::DominatorTree;
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::{self, Block, BlockCall, InstBuilder, JumpTableData, types};
use elimflow::dominance::DominatorWorkspace;
use elimflow::graph::{Flowgraph, Graph, NodeId, NodeList};

use super::{convert, each_graph, flowgraphs};
use crate::corpus::{Corpus, Function};
use crate::timing::{Contest, Referee};

fn block(node: NodeId) -> Block {
    Block::from_u32(node.index() as u32)
}

/// A function with a block for each node, which holds only its terminator.
fn to_cranelift(graph: &Flowgraph) -> ir::Function {
    let mut function = ir::Function::new();
    graph.nodes().for_each(|_| _ = function.dfg.make_block());
    let selector = function.dfg.append_block_param(block(graph.entry()), types::I32);
    let others = graph.nodes().filter(|&node| node != graph.entry());

    let mut cursor = FuncCursor::new(&mut function);
    for node in [graph.entry()].into_iter().chain(others) {
        cursor.insert_block(block(node));
        match Vec::from_iter(graph.successors(node).map(block))[..] {
            [] => cursor.ins().return_(&[]),
            [next] => cursor.ins().jump(next, &[]),
            [then, otherwise] => cursor.ins().brif(selector, then, &[], otherwise, &[]),
            ref targets => {
                let pool = &mut cursor.func.dfg.value_lists;
                let calls = Vec::from_iter(targets.iter().map(|&to| BlockCall::new(to, [], pool)));
                let table =
                    cursor.func.create_jump_table(JumpTableData::new(calls[0], &calls[1..]));
                cursor.ins().br_table(selector, table)
            }
        };
    }
    function
}

pub(super) fn contest(corpus: &Corpus, referee: &mut dyn Referee) -> Result<()> {
    let programs = convert(corpus, |Function { name, graph, .. }| {
        let function = to_cranelift(graph);
        let edges = ControlFlowGraph::with_function(&function);
        let theirs = DominatorTree::with_function(&function, &edges);
        let ours = elimflow::dominance::DominatorTree::new(graph, graph.entry());
        let agrees = |node| theirs.idom(block(node)) == ours.idom(node).map(block);
        ensure!(graph.nodes().all(agrees), "Cranelift's dominators differ on {name}");
        Ok((function, edges))
    })?;
    let (mut ours, mut theirs) = (DominatorWorkspace::new(), DominatorTree::new());
    referee.judge(Contest {
        case: "dominators/cranelift",
        target: Some(3.0),
        pieces: programs.len(),
        ours: &mut each_graph(&flowgraphs(corpus)?, |graph| {
            _ = black_box(ours.compute(graph, graph.entry()))
        }),
        other: &mut |program| {
            for (function, edges) in &programs[program] {
                black_box(&mut theirs).compute(function, edges);
            }
        },
    });
    Ok(())
}
