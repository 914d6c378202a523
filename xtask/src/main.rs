//! `cargo xtask`: the benchmarks, and the checks that keep the workspace in shape.

mod cargo;
mod features;
mod layers;

use std::ffi::OsString;

use anyhow::{Context, Result};
use clap::Parser;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask", about = "The workspace's own commands")]
enum Task {
    /// Compare elimflow with its peers; `bench --help` lists the groups
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Check that each crate depends only on the layers below it
    Layers,
    /// Check that the core crates build without `std`, and every crate with each feature alone
    Features,
    /// Package and verify the published crates, without the workspace's other members
    Package,
    /// Check that the public API of a git revision still works (needs cargo-semver-checks)
    Semver {
        /// The release to compare with
        revision: String,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench { arguments } => cargo::run(
            cargo::command("run --release --package elimflow-benches --features cranelift --")
                .args(arguments),
        ),
        Task::Layers => layers::check(&cargo::published_packages()?),
        Task::Features => features::check(&cargo::published_packages()?),
        Task::Package => {
            let packages = cargo::published_packages()?;
            let chosen = packages.iter().flat_map(|package| ["--package", &package.name]);
            cargo::run(cargo::command("package").args(chosen))
        }
        Task::Semver { revision } => {
            cargo::output(&mut cargo::command("semver-checks --version"))
                .context("run `cargo install --locked cargo-semver-checks` first")?;
            // No release may break a program, whatever its version number says.
            let compare = "semver-checks --workspace --release-type minor --baseline-rev";
            cargo::run(cargo::command(compare).arg(revision))
        }
    }
}
