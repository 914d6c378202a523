#![no_main]

use elimflow::formats::Format;
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus { elimflow_fuzz::check(bytes, Format::Dot) });
