//! The manual has no untested Rust and no dead link.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let files = docs.chain(["README.md", "ARCHITECTURE.md"].map(|name| root().join(name)));
    let pages = files.filter(|file| file.extension().is_some_and(|ending| ending == "md"));
    pages.map(|file| (file.clone(), fs::read_to_string(file).unwrap()))
}

#[test]
fn each_page_with_rust_is_a_doctest() {
    for (file, text) in pages() {
        let is_tested = elimflow_tests::PAGES.iter().any(|page| root().join(page) == file);
        assert_eq!(text.contains("```rust"), is_tested, "{}", file.display());
    }
}

#[test]
fn each_link_leads_to_a_file() {
    for (file, text) in pages() {
        let prose = String::from_iter(text.split("```").step_by(2));
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(file.with_file_name(target).exists(), "{target} in {}", file.display());
        }
    }
}
