//! Runs a libFuzzer target on the stable toolchain.
//!
//! cargo-fuzz needs nightly only for its sanitizers, which find nothing in safe Rust. Coverage comes
//! from a pass of LLVM, which stable rustc can run.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cargo;

const COVERAGE: &str = "--cfg fuzzing -Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=4 -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table -Cllvm-args=-sanitizer-coverage-trace-compares";

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    #[arg(value_parser = ["llvm", "dot", "json"])]
    target: String,
    /// More folders of seeds
    seeds: Vec<PathBuf>,
    /// How long to run
    #[arg(long, default_value_t = 60)]
    seconds: u32,
}

pub(crate) fn run(Options { target, seeds, seconds }: &Options) -> Result<()> {
    let fuzz = cargo::root().join("fuzz");
    let [corpus, artifacts] = ["corpus", "artifacts"].map(|name| fuzz.join(name).join(target));
    fs::create_dir_all(&corpus)?;
    fs::create_dir_all(&artifacts)?;
    let flag = |name, path: &Path| format!("-{name}={}", path.display());

    // With a target named, the flags stay off build scripts, which are not linked with libFuzzer.
    let mut command = cargo::command("run --quiet --target host-tuple --manifest-path");
    command.arg(fuzz.join("Cargo.toml")).args(["--bin", target, "--"]).env("RUSTFLAGS", COVERAGE);
    command.args([&format!("-max_total_time={seconds}"), "-max_len=8192", "-timeout=10"]);
    command.arg(flag("dict", &fuzz.join(format!("dictionaries/{target}.txt"))));
    command.arg(flag("artifact_prefix", &artifacts.join("")));
    let samples = cargo::root().join("crates/elimflow-formats/tests/data");
    cargo::run(command.arg(corpus).arg(samples).args(seeds))
}
