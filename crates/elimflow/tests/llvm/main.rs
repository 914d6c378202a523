//! The analyses of LLVM IR.

mod enumeration;
mod estimate;
mod expressions;
mod lint;
mod names;
mod pictures;
mod reuse;
mod variables;

use elimflow::formats::llvm::Body;
use elimflow::formats::{ReadOptions, read};

fn for_each_body(text: &str, mut check: impl FnMut(&Body<'_>)) {
    let document = read(text.as_bytes(), &ReadOptions::new()).unwrap();
    document.definitions().for_each(|definition| check(&definition.body().unwrap()));
}
