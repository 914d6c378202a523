//! Builds of each crate with each feature alone, and without `std`.

use std::fs;

use anyhow::{Result, ensure};

use crate::cargo::{self, Package};

/// The published crates that may need the standard library.
const HOSTED: [&str; 4] = ["elimflow-picture", "elimflow-formats", "elimflow", "elimflow-cli"];

/// A library that brings its own panic handler. That clashes with the one in `std`, so it builds
/// only if no dependency links `std`, and it needs no bare-metal target installed.
const PROBE: &str = "#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }\n";

pub(crate) fn check(packages: &[Package]) -> Result<()> {
    for package in packages {
        let features = package.features.keys().map(String::as_str);
        for feature in features.chain([""]) {
            let mut command = cargo::command("check --quiet --no-default-features --package");
            cargo::run(command.args([&package.name, "--features", feature]))?;
        }
    }
    println!("{} crates build with each feature alone", packages.len());

    let core: Vec<&Package> =
        packages.iter().filter(|package| !HOSTED.contains(&package.name.as_str())).collect();
    build_without_std(&core)?;
    println!("{} crates build without std", core.len());
    Ok(())
}

fn build_without_std(packages: &[&Package]) -> Result<()> {
    ensure!(!packages.is_empty(), "the workspace has no core crates");
    let root = cargo::root();
    let project = root.join("target/no-std");
    let mut manifest =
        String::from("[workspace]\n[package]\nname = 'probe'\nedition = '2024'\n[dependencies]\n");
    let mut source = format!("#![no_std]\n{PROBE}");
    for package in packages {
        let (name, path) = (&package.name, serde_json::to_string(package.folder())?);
        manifest += &format!("{name} = {{ path = {path}, default-features = false }}\n");
        source += &format!("extern crate {};\n", name.replace('-', "_"));
    }
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("src/lib.rs"), source)?;
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock"))?;
    cargo::run(cargo::command("check --quiet").current_dir(project))
}
