//! Where output goes. A file is written under another name, and renamed once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::TempPath;

use super::source::Source;
use crate::args::WrongCall;
use crate::print;

pub(super) struct Destination {
    /// For messages.
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// The unfinished file, which is deleted when it is dropped, and the path that it is to have.
    draft: Option<(TempPath, PathBuf)>,
    is_terminal: bool,
    has_colour: bool,
}

impl Destination {
    pub(super) fn open(path: Option<&Path>, sources: &[Source]) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != "-") else {
            return Ok(Self::standard_output());
        };
        let name = path.display().to_string();
        if let Some(existing) = path.is_file().then(|| Handle::from_path(path).ok()).flatten() {
            if let Some(source) = sources.iter().find(|source| source.is(&existing)) {
                bail!(WrongCall(format!("--output {name} would overwrite the input {source}")));
            }
            if Handle::stdout().is_ok_and(|stdout| stdout == existing) {
                return Ok(Self::standard_output());
            }
        }
        let (file, draft) = create(path).with_context(|| format!("cannot write {name}"))?;
        let (is_terminal, writer) = (file.is_terminal(), BufWriter::new(Box::new(file) as _));
        Ok(Self { name, writer, draft, is_terminal, has_colour: false })
    }

    fn standard_output() -> Self {
        let has_colour = print::wants_colour(&io::stdout());
        let writer: Box<dyn Write> =
            if has_colour { Box::new(anstream::stdout()) } else { Box::new(io::stdout()) };
        let (name, is_terminal) = ("standard output".to_owned(), io::stdout().is_terminal());
        // A terminal shows each answer at once, without waiting for a buffer to fill.
        let writer =
            if is_terminal { BufWriter::with_capacity(0, writer) } else { BufWriter::new(writer) };
        Self { name, writer, draft: None, is_terminal, has_colour }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(super) fn has_colour(&self) -> bool {
        self.has_colour
    }

    pub(super) fn failure(&self, error: io::Error) -> anyhow::Error {
        anyhow::Error::new(error).context(format!("cannot write {}", self.name))
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.flush().map_err(|error| self.failure(error))?;
        let Some((draft, path)) = self.draft.take() else { return Ok(()) };
        draft.persist(path).map_err(|failed| self.failure(failed.error))
    }
}

/// Opens a draft that is to replace `path`. A device or a pipe is opened itself.
fn create(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let mut permissions = None;
    if let Ok(metadata) = fs::metadata(path) {
        // This also refuses a file that may not be written, which a rename would not.
        let file = File::options().write(true).open(path)?;
        if !metadata.is_file() {
            return Ok((file, None));
        }
        permissions = Some(metadata.permissions());
    }
    // A symbolic link stays a link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let draft = tempfile::Builder::new()
        .prefix(".elimflow-")
        .make_in(folder, |draft| File::create_new(draft));
    let (file, draft) = draft?.into_parts();
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    Ok((file, Some((draft, path))))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
