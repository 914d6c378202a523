//! A file of LLVM IR, as a [`Document`](crate::Document) holds it.

use std::sync::OnceLock;

use super::blocks::Blocks;
use super::body::Body;
use super::calls::{Callee, Directory};
use super::debug;
use super::diagnosis::explained;
use super::log::Pass;
use super::outline::{self, Outline};
use super::warnings::{self, ReturnsTwice};
use crate::error::Fault;
use crate::{Function, ReadOptions, Warning};

/// The outline of a file, and the tables that are built from it when they are first needed. A method
/// that takes a `file` must be given the one that was outlined.
#[derive(Clone)]
pub(crate) struct Module {
    outline: Outline,
    lazy: Box<Lazy>,
}

#[derive(Clone, Default)]
struct Lazy {
    directory: OnceLock<Directory>,
    returns_twice: OnceLock<ReturnsTwice>,
    /// The warnings about each function.
    warnings: OnceLock<Vec<OnceLock<Vec<Warning>>>>,
}

impl Module {
    pub(crate) fn outline(file: &str) -> Result<Self, Fault> {
        let outline = outline::read(file).map_err(|fault| explained(file, fault))?;
        Ok(Self { outline, lazy: Box::default() })
    }

    pub(crate) fn len(&self) -> usize {
        self.outline.sites.len()
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        &self.outline.sites[index].name
    }

    pub(crate) fn pass(&self, index: usize) -> Option<&Pass> {
        self.outline.pass(index)
    }

    pub(crate) fn has_debug_info(&self, index: usize, file: &str) -> bool {
        debug::subprogram(self.outline.place(file, index)).is_some()
    }

    /// Parses just the graph of a function.
    pub(crate) fn function(
        &self,
        index: usize,
        file: &str,
        options: &ReadOptions,
    ) -> Result<Function, Fault> {
        let blocks = Blocks::of(self.outline.place(file, index), options);
        Ok(blocks.map_err(|fault| explained(file, fault))?.function)
    }

    /// Parses a function with its instructions.
    pub(crate) fn body<'a>(
        &'a self,
        index: usize,
        file: &'a str,
        options: &ReadOptions,
    ) -> Result<Body<'a>, Fault> {
        Body::read(self.outline.place(file, index), options).map_err(|fault| explained(file, fault))
    }

    pub(crate) fn calls(&self, body: &Body<'_>) -> Vec<Callee> {
        let directory = || Directory::new(&self.outline, body.place.file);
        self.lazy.directory.get_or_init(directory).calls(body)
    }

    /// A function that cannot be parsed has no warnings: its error says more.
    pub(crate) fn warnings(&self, index: usize, file: &str, options: &ReadOptions) -> &[Warning] {
        let Lazy { returns_twice, warnings, .. } = &*self.lazy;
        warnings.get_or_init(|| vec![OnceLock::new(); self.len()])[index].get_or_init(|| {
            let place = self.outline.place(file, index);
            let returns_twice =
                returns_twice.get_or_init(|| ReturnsTwice::new(&self.outline, file));
            let found =
                [warnings::missing_weights(place, options), returns_twice.warning(place, options)];
            found.into_iter().flatten().collect()
        })
    }
}
