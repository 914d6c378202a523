//! The crate's entry point. [`read`] turns bytes into a document, whose functions are parsed on demand.

use std::borrow::Cow;
use std::fmt;

use elimflow_graph::NodeId;

use crate::error::{quoted, suggestion};
use crate::llvm::{Body, Callee, Module, Pass};
use crate::{Format, Function, ReadError, ReadOptions, Warning, decode, detect, dot, json};

/// Decodes `bytes`, tells their format and finds their functions, in linear time. Clean UTF-8 is
/// not copied. See the [crate's example](crate).
///
/// # Errors
///
/// If the input is in none of the formats, holds no function, or is broken around its functions. A
/// fault inside a function may show only when that function is parsed.
pub fn read<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Document<'a>, ReadError> {
    let (text, warning) = decode::decode(bytes, options.encoding.as_deref())?;
    let contents = match detect::detect(&text)? {
        Format::Json => json::outline(&text).map(Contents::Json),
        Format::Llvm => Module::outline(&text).map(Contents::Llvm),
        Format::Dot => dot::read(&text, options).map(Contents::Dot),
    };
    let contents = contents.map_err(|fault| fault.locate(&text).after(warning.as_ref()))?;
    Ok(Document { text, options: options.clone(), warning, contents })
}

/// An input whose functions have been found, ready to be parsed one by one or in parallel.
#[derive(Clone)]
pub struct Document<'a> {
    text: Cow<'a, str>,
    options: ReadOptions,
    warning: Option<Warning>,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    Llvm(Module),
    Dot(Vec<dot::DotFunction>),
    Json(Vec<json::Object>),
}

impl Document<'_> {
    /// The format that the input turned out to have.
    pub fn format(&self) -> Format {
        match self.contents {
            Contents::Llvm(_) => Format::Llvm,
            Contents::Dot(_) => Format::Dot,
            Contents::Json(_) => Format::Json,
        }
    }

    /// The guesses made about the input as a whole. See also [`Definition::warnings`].
    pub fn warnings(&self) -> &[Warning] {
        self.warning.as_slice()
    }

    /// The definition of each function, in the order of the input. There is at least one.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = Definition<'_>> + Clone {
        let count = match &self.contents {
            Contents::Llvm(module) => module.len(),
            Contents::Dot(functions) => functions.len(),
            Contents::Json(objects) => objects.len(),
        };
        (0..count).map(|index| Definition { document: self, index })
    }

    /// Parses every function, on this thread.
    ///
    /// # Errors
    ///
    /// The first error of [`Definition::function`].
    pub fn functions(&self) -> Result<Vec<Function>, ReadError> {
        self.definitions().map(Definition::function).collect()
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("format", &self.format())
            .field("definitions", &Vec::from_iter(self.definitions()))
            .finish_non_exhaustive()
    }
}

/// The part of a [`Document`] that defines one function. It can be sent to another thread.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Definition<'a> {
    /// The name of the function, known without parsing it.
    pub fn name(self) -> Option<&'a str> {
        match &self.document.contents {
            Contents::Llvm(module) => Some(module.name(self.index)),
            Contents::Dot(functions) => functions[self.index].name.as_deref(),
            Contents::Json(objects) => objects[self.index].name.as_deref(),
        }
    }

    /// The guesses made about this function. For LLVM IR, the first call searches its text.
    pub fn warnings(self) -> &'a [Warning] {
        let Document { text, options, .. } = self.document;
        match self.module() {
            Some(module) => module.warnings(self.index, text, options),
            None => self.drawn().map_or(&[], |drawn| &drawn.warnings),
        }
    }

    /// In a log of LLVM's passes, the pass before or after which this copy of the function was
    /// printed. It is known without parsing the function.
    pub fn pass(self) -> Option<&'a Pass> {
        self.module()?.pass(self.index)
    }

    /// Whether [`Body::debug_info`] would find any. Only the function's header is read.
    pub fn has_debug_info(self) -> bool {
        self.module().is_some_and(|module| module.has_debug_info(self.index, &self.document.text))
    }

    /// The target of each `call` and `invoke` of a function in LLVM IR, in the order of the text.
    /// Intrinsics and inline assembly are left out. [`Callee`] has an example.
    ///
    /// In a log of passes, a name means the callee's latest copy up to the caller's own dump, or
    /// else its first. In modules that were joined, it means the caller's own module's function, or
    /// else the first that another exports.
    ///
    /// # Errors
    ///
    /// As [`body`](Self::body), which also gives the cost.
    pub fn calls(self) -> Result<Vec<Callee>, ReadError> {
        let body = self.body()?;
        Ok(self.module().expect("only LLVM IR has bodies").calls(&body))
    }

    /// Parses the function, in time linear in its text.
    ///
    /// # Errors
    ///
    /// If its text is broken or passes a limit, or it lacks the entry that the options name.
    pub fn function(self) -> Result<Function, ReadError> {
        let Document { text, options, contents, .. } = self.document;
        let function = match contents {
            Contents::Llvm(module) => module.function(self.index, text, options),
            Contents::Dot(functions) => functions[self.index].function.clone(),
            Contents::Json(objects) => objects[self.index].function(text, options),
        };
        let mut function = function.map_err(|fault| fault.locate(text))?;
        self.complete(&mut function)?;
        Ok(function)
    }

    /// Parses a function in LLVM IR with its instructions. That takes linear time too, but several
    /// times as long as [`function`](Self::function). [`Body`] has an example.
    ///
    /// # Errors
    ///
    /// As [`function`](Self::function), and if an operand is broken or the input is not LLVM IR.
    pub fn body(self) -> Result<Body<'a>, ReadError> {
        let Document { text, options, contents, .. } = self.document;
        let Contents::Llvm(module) = contents else {
            let format = self.document.format();
            return Err(ReadError::new(&format!(
                "this needs the instructions of LLVM IR, but the input is {format}"
            )));
        };
        let mut body =
            module.body(self.index, text, options).map_err(|fault| fault.locate(text))?;
        self.complete(&mut body.function)?;
        Ok(body)
    }

    /// Gives a parsed function its name, and the entry that the options ask for.
    fn complete(self, function: &mut Function) -> Result<(), ReadError> {
        function.name = self.name().map(str::to_owned);
        self.document.options.entry.as_ref().map_or(Ok(()), |entry| self.enter_at(entry, function))
    }

    fn enter_at(self, entry: &str, function: &mut Function) -> Result<(), ReadError> {
        let labels = function.labels();
        let by_id = || self.drawn()?.ids.position(entry);
        let by_index = || entry.parse().ok().filter(|&index| index < labels.len());
        let index = labels.position(entry).or_else(by_id).or_else(by_index).ok_or_else(|| {
            let owner = self.name().map_or("the graph".into(), quoted);
            let advice = suggestion(entry, labels.iter().take_while(|_| !labels.is_numbered()));
            ReadError::new(&format!("{owner} has no node {} to enter at{advice}", quoted(entry)))
        })?;
        function.set_entry(NodeId::new(index));
        Ok(())
    }

    fn module(self) -> Option<&'a Module> {
        let Contents::Llvm(module) = &self.document.contents else { return None };
        Some(module)
    }

    fn drawn(self) -> Option<&'a dot::DotFunction> {
        let Contents::Dot(functions) = &self.document.contents else { return None };
        Some(&functions[self.index])
    }
}

impl fmt::Debug for Definition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Definition").field("name", &self.name()).finish_non_exhaustive()
    }
}
