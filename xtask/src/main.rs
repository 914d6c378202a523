//! `cargo xtask`: the benchmarks, and the checks that keep the workspace in shape.

mod cargo;
mod features;
mod fuzz;
mod layers;
mod semver;

use std::ffi::OsString;

use anyhow::Result;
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
    /// Fuzz a reader
    Fuzz(fuzz::Options),
    /// Check that each crate depends only on the layers below it
    Layers,
    /// Check that the core crates build without `std`, and every crate with each feature alone
    Features,
    /// Package and verify the published crates, without the workspace's other members
    Package,
    /// Check that programs written against a release still build (needs cargo-semver-checks)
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
        Task::Fuzz(options) => fuzz::run(&options),
        Task::Layers => layers::check(&cargo::published_packages(cargo::root())?),
        Task::Features => features::check(&cargo::published_packages(cargo::root())?),
        Task::Package => {
            let packages = cargo::published_packages(cargo::root())?;
            let chosen = packages.iter().flat_map(|package| ["--package", &package.name]);
            cargo::run(cargo::command("package").args(chosen))
        }
        Task::Semver { revision } => semver::check(&revision),
    }
}
