//! Compiles pinned crates, and the C that some of them carry, to LLVM IR.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// A project whose only purpose is to make cargo fetch the sources.
const MANIFEST: &str = r#"[workspace]

[package]
name = "corpus"
edition = "2024"

[dependencies]
bzip2-sys = "=0.1.13"
libsqlite3-sys = { version = "=0.41.0", default-features = false }
lua-src = "=551.1.1"
pulldown-cmark = { version = "=0.13.6", default-features = false }
regex-syntax = { version = "=0.8.12", default-features = false }
unsafe-libyaml = "=0.2.11"
"#;

/// Each crate with a cargo profile.
const RUST_PROGRAMS: [(&str, &str); 4] = [
    ("pulldown-cmark", "release"),
    ("regex-syntax", "dev"),
    ("regex-syntax", "release"),
    ("unsafe-libyaml", "release"),
];

/// C files that compile as one unit.
struct CProgram {
    name: &'static str,
    package: &'static str,
    folder: &'static str,
    /// The files without their `.c`.
    files: &'static str,
    macros: &'static [&'static str],
}

const C_PROGRAMS: [CProgram; 3] = [
    CProgram {
        name: "bzip2",
        package: "bzip2-sys",
        folder: "bzip2-1.0.8",
        files: "blocksort bzlib compress crctable decompress huffman randtable",
        macros: &[],
    },
    CProgram {
        name: "lua",
        package: "lua-src",
        folder: "lua-5.4.9",
        files: "lapi lauxlib lbaselib lcode lcorolib lctype ldblib ldebug ldo ldump lfunc lgc \
                liolib llex lmathlib lmem lobject lopcodes lparser lstate lstring lstrlib ltable \
                ltablib ltm lundump lutf8lib lvm lzio",
        macros: &["LUA_CORE", "LUA_LIB", "ltable_c", "lvm_c"],
    },
    CProgram {
        name: "sqlite",
        package: "libsqlite3-sys",
        folder: "sqlite3",
        files: "sqlite3",
        macros: &[],
    },
];

/// Writes a `.ll` file for each program into `folder`, unless it is there already.
pub(super) fn compile_missing(folder: &Path) -> Result<()> {
    let project = folder.join("project");
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), MANIFEST)?;
    fs::write(project.join("src/lib.rs"), "")?;

    for (package, profile) in RUST_PROGRAMS {
        make(&folder.join(format!("{package}-{profile}.ll")), |output| {
            // Cargo would skip a crate that it holds as built, and write no IR.
            run(cargo(&project).args(["clean", "--profile", profile]))?;
            let mut build = cargo(&project);
            build.args(["rustc", "--lib", "--package", package, "--profile", profile, "--"]);
            run(build.arg("-Ccodegen-units=1").arg(format!("--emit=llvm-ir={}", output.display())))
        })?;
    }

    let Some(clang) = find_clang() else {
        eprintln!("No clang found, so the corpus has no C programs.");
        return Ok(());
    };
    for program in &C_PROGRAMS {
        for level in ["-O0", "-O2"] {
            make(&folder.join(format!("{}{level}.ll", program.name)), |output| {
                let unit = project.join(format!("{}.c", program.name));
                let includes =
                    program.files.split(' ').map(|file| format!("#include <{file}.c>\n"));
                fs::write(&unit, String::from_iter(includes))?;
                let sources = package_folder(&project, program.package)?.join(program.folder);
                let mut build = Command::new(&clang);
                build.args([level, "-w", "-S", "-emit-llvm", "-I"]).arg(sources);
                build.args(program.macros.iter().map(|name| format!("-D{name}")));
                run(build.arg(unit).arg("-o").arg(output))
            })?;
        }
    }
    Ok(())
}

/// Makes `file` if it is missing. An interrupted run leaves no partial file under that name.
fn make(file: &Path, write: impl FnOnce(&Path) -> Result<Vec<u8>>) -> Result<()> {
    if !file.exists() {
        eprintln!("Compiling {}", file.display());
        let partial = file.with_extension("partial");
        write(&partial)?;
        fs::rename(partial, file)?;
    }
    Ok(())
}

/// `clang`, or the newest of the versioned names that Debian installs.
fn find_clang() -> Option<String> {
    let versioned = (14..=30).rev().map(|version| format!("clang-{version}"));
    let mut names = std::iter::once("clang".to_owned()).chain(versioned);
    names.find(|name| Command::new(name).arg("--version").output().is_ok())
}

fn package_folder(project: &Path, name: &str) -> Result<PathBuf> {
    let metadata = run(cargo(project).args(["metadata", "--format-version", "1"]))?;
    let metadata: Value = serde_json::from_slice(&metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest =
        packages.find(|package| package["name"] == name).map(|found| &found["manifest_path"]);
    let manifest =
        manifest.and_then(Value::as_str).with_context(|| format!("cargo has no {name}"))?;
    Ok(Path::new(manifest).with_file_name(""))
}

fn cargo(project: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // A target folder of its own, so that `cargo clean` can touch nothing else.
    command.current_dir(project).env("CARGO_TARGET_DIR", project.join("target")).arg("--quiet");
    command
}

/// The standard output of a command that must succeed.
fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(output.stdout)
}
