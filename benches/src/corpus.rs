//! The flowgraphs of real programs.

mod compile;

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use elimflow::dataflow::genkill::{Options, Problem};
use elimflow::formats::{self, Definition, Format, ReadOptions};
use elimflow::graph::Flowgraph;
use elimflow::llvm::Code;

/// The programs that a run measures.
#[derive(Debug)]
pub struct Corpus {
    /// Where they were read from. Their LLVM IR, if any, lies there too.
    pub folder: PathBuf,
    /// The programs, by name.
    pub programs: Vec<Program>,
}

/// One file of the corpus.
#[derive(Debug)]
pub struct Program {
    /// The file's name without its ending.
    pub name: String,
    /// Its functions, in order.
    pub functions: Vec<Function>,
}

/// One function of a program.
#[derive(Debug)]
pub struct Function {
    /// Its name.
    pub name: String,
    /// Its control flow.
    pub graph: Flowgraph,
    /// Its gen/kill problem, if the file has one.
    pub problem: Option<Problem>,
}

impl Corpus {
    /// Reads each `*.graphs.jsonl` file of `folder` or, if it has none, each `*.ll` file.
    pub fn load(folder: &Path) -> Result<Self> {
        let has_graphs = !files(folder, ".graphs.jsonl")?.is_empty();
        Self::read(folder, if has_graphs { ".graphs.jsonl" } else { ".ll" })
    }

    /// The corpus under `target/`, which the first call compiles. Its problems are live variables.
    pub fn built() -> Result<Self> {
        let folder = crate::target_folder().join("corpus");
        compile::compile_missing(&folder).context("cannot build the corpus")?;
        Self::read(&folder, ".ll")
    }

    /// The functions of all programs.
    pub fn functions(&self) -> impl Iterator<Item = &Function> + Clone {
        self.programs.iter().flat_map(|program| &program.functions)
    }

    /// The files of LLVM IR, by name.
    pub fn llvm_files(&self) -> Result<Vec<PathBuf>> {
        Ok(files(&self.folder, ".ll")?.into_iter().map(|(_, file)| file).collect())
    }

    fn read(folder: &Path, ending: &str) -> Result<Self> {
        let mut programs = Vec::new();
        for (name, file) in files(folder, ending)? {
            let functions = functions(&file).with_context(|| format!("in {}", file.display()))?;
            programs.push(Program { name, functions });
        }
        ensure!(!programs.is_empty(), "{} has no *.graphs.jsonl or *.ll file", folder.display());
        Ok(Self { folder: folder.to_owned(), programs })
    }
}

/// The files of `folder` with this ending, each with its name without the ending, ascending.
fn files(folder: &Path, ending: &str) -> Result<Vec<(String, PathBuf)>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let file = entry?.path();
        let name = file.file_name().and_then(|name| name.to_str()?.strip_suffix(ending));
        files.extend(name.map(|name| (name.to_owned(), file.clone())));
    }
    files.sort();
    Ok(files)
}

fn functions(file: &Path) -> Result<Vec<Function>> {
    let bytes = fs::read(file)?;
    let document = formats::read(&bytes, &ReadOptions::new())?;
    document.definitions().map(|definition| function(definition, document.format())).collect()
}

fn function(definition: Definition<'_>, format: Format) -> Result<Function> {
    let read = definition.function()?;
    let problem = match format {
        Format::Llvm => {
            let body = definition.body()?;
            Some(Code::new(&body).live_variables(&Options::default())?.problem())
        }
        _ => elimflow::problem(&read),
    };
    Ok(Function {
        name: read.name().unwrap_or_default().to_owned(),
        graph: read.graph().clone(),
        problem,
    })
}

impl fmt::Display for Corpus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (programs, functions) = (self.programs.len(), self.functions().count());
        let nodes: usize = self.functions().map(|function| function.graph.node_count()).sum();
        write!(f, "Corpus: {programs} programs, {functions} functions, {nodes} nodes")
    }
}
