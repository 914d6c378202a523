//! Pictures from the command, which are those of the library.

use elimflow::Illustrator;
use elimflow::dominance::LoopForest;
use elimflow::formats::{ReadOptions, read};
use elimflow::picture::SvgOptions;

use crate::{EXAMPLE, Run, elimflow, json};

#[test]
fn the_library_draws_the_same() {
    let function =
        read(EXAMPLE.as_bytes(), &ReadOptions::new()).unwrap().functions().unwrap().remove(0);
    let graph = function.graph();
    let picture = Illustrator::of(&function).loops(&LoopForest::new(graph, graph.entry()));
    assert_eq!(elimflow("loops --format dot").prints(EXAMPLE), picture.to_dot());
    let svg = picture.to_svg(&SvgOptions::default()).unwrap();
    assert_eq!(elimflow("loops --format svg").prints(EXAMPLE), svg.to_string());
}

#[test]
fn each_command_draws_its_own_picture() {
    let cases = [
        ("convert", "Flowgraph"),
        ("dom", "Dominator tree"),
        ("dom --post", "virtual exit"),
        ("frontiers", "DF: while.cond"),
        ("frontiers --post", "DF: while.cond"),
        ("control", "Control dependence"),
        ("loops", "irreducible loop at"),
        ("phis", "φ total"),
        ("ssa", "total#1 = 0"),
        ("adt", "B: "),
        ("analyze live", "in: items, count"),
        ("analyze live --why total --at odd", "is live at the top of `odd (line"),
        ("analyze frequency", "× 1"),
        ("sparse", "s0: entry"),
    ];
    for (line, expected) in cases {
        for format in ["dot", "svg"] {
            let picture = elimflow(line).args(["sort.ll", "--format", format]).prints("");
            assert!(picture.contains(expected), "{line} --format {format}: {picture}");
        }
    }
}

#[test]
fn several_functions_make_one_svg_document() {
    let svg = elimflow("dom sort.ll --format svg").prints("");
    assert_eq!((svg.matches("<svg").count(), svg.matches("Dominator tree").count()), (1, 4));
    assert_eq!(elimflow("dom sort.ll --format svg --jobs 1").prints(""), svg);
}

#[test]
fn a_flowgraph_in_dot_reads_back() {
    for command in ["convert", "loops"] {
        let dot = elimflow(command).args(["sort.ll", "--format", "dot"]).prints("");
        assert_eq!(json("dom", &dot), json("dom sort.ll", ""), "{command}");
    }
}
