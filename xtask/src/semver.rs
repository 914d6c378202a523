//! Checks that a program written against a release still builds, whatever the version numbers say.
//!
//! No one check sees every break, so there are four:
//!
//! 1. Each released crate and feature is still there.
//! 2. cargo-semver-checks compares the two APIs. It does not follow a re-export into another crate,
//!    so it is given all crates linked into one, by [`rustdoc`].
//! 3. [`signatures`] compares types and trait impls, which cargo-semver-checks does not.
//! 4. [`programs`] builds the release's own tests, examples and doc programs on today's crates,
//!    which also catches changed bounds and broken type inference.

mod programs;
mod rustdoc;
mod signatures;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cargo::{self, Package};

pub(crate) fn check(revision: &str) -> Result<()> {
    cargo::output(&mut cargo::command("semver-checks --version"))
        .context("run `cargo install --locked cargo-semver-checks` first")?;
    let git = |arguments: &[&str]| {
        cargo::output(Command::new("git").current_dir(cargo::root()).args(arguments))
    };
    let commit = git(&["rev-parse", "--verify", &format!("{revision}^{{commit}}")])?;
    let scratch = cargo::root().join("target/semver");
    // The files get the commit's time, so cargo would not notice another commit in the same place.
    let folder = scratch.join(commit.trim());
    fs::create_dir_all(&folder)?;
    let archive = folder.join("release.tar");
    git(&["archive", &format!("--output={}", archive.display()), commit.trim()])?;

    let [release, copy] = ["release", "programs"].map(|name| folder.join(name));
    unpack(&archive, &release)?;
    let (released, current) = (libraries(&release)?, libraries(cargo::root())?);
    let lost = Vec::from_iter(released.iter().flat_map(|old| lost_features(old, &current)));
    ensure!(lost.is_empty(), "the release is broken:\n{}", lost.join("\n"));

    // An item that has moved behind a feature is missing only when that feature is off.
    for features in ["--all-features", "--no-default-features"] {
        let old = rustdoc::linked(&release, &released, features, &scratch)?;
        let new = rustdoc::linked(cargo::root(), &current, features, &scratch)?;
        let [old_file, new_file] = ["released.json", "current.json"].map(|name| scratch.join(name));
        fs::write(&old_file, old.to_string())?;
        fs::write(&new_file, new.to_string())?;
        // A minor release may only add.
        let mut compare = cargo::command("semver-checks --release-type minor --baseline-rustdoc");
        cargo::run(compare.arg(old_file).arg("--current-rustdoc").arg(new_file))?;
        let count = signatures::compare(&old, &new)?;
        println!("{count} released signatures and impls are unchanged with {features}");
    }

    unpack(&archive, &copy)?;
    programs::check(&copy, &released, &current, &scratch)?;
    println!("the release's tests, examples and doc programs build on today's crates");
    Ok(())
}

fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir(folder)?;
    cargo::run(Command::new("tar").arg("-xf").arg(archive).arg("-C").arg(folder))
}

fn libraries(workspace: &Path) -> Result<Vec<Package>> {
    let mut packages = cargo::published_packages(workspace)?;
    packages.retain(Package::is_library);
    Ok(packages)
}

/// What the manifest of `old` offered, and that of its successor in `current` does not.
fn lost_features(old: &Package, current: &[Package]) -> Vec<String> {
    let Some(new) = current.iter().find(|new| new.name == old.name) else {
        return vec![format!("the crate {} is gone", old.name)];
    };
    let mut lost = Vec::new();
    for (feature, implied) in &old.features {
        let Some(still_implied) = new.features.get(feature) else {
            lost.push(format!("{} has lost the feature `{feature}`", old.name));
            continue;
        };
        let own = implied.iter().filter(|&other| old.features.contains_key(other));
        for other in own.filter(|other| !still_implied.contains(other)) {
            lost.push(format!("`{feature}` of {} no longer turns on `{other}`", old.name));
        }
    }
    lost
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::{Package, lost_features};

    fn package(features: Value) -> Package {
        let package = json!({
            "name": "a", "manifest_path": "", "dependencies": [], "features": features,
        });
        serde_json::from_value(package).unwrap()
    }

    #[test]
    fn features_may_only_be_added() {
        let old = package(json!({ "default": ["io"], "io": ["dep:old"] }));
        let lost = |features| lost_features(&old, &[package(features)]).len();
        assert_eq!(lost(json!({ "default": ["io", "more"], "io": ["dep:new"], "more": [] })), 0);
        assert_eq!(lost(json!({ "default": [], "io": [] })), 1);
        assert_eq!(lost(json!({ "default": [] })), 2);
        assert_eq!(lost_features(&old, &[]).len(), 1);
    }
}
