//! What must hold for any input. "Fuzzing" in `docs/formats.md` says how to run the targets.

use elimflow::formats::{Definition, Format, Limit, ReadOptions, read};
use elimflow::llvm::Code;
use libfuzzer_sys::Corpus;

/// Reads `bytes`, and keeps them for further mutation unless they turn out to have another format.
pub fn check(bytes: &[u8], format: Format) -> Corpus {
    let options =
        ReadOptions::new().with_limit(Limit::Nodes, 1000).with_limit(Limit::Edges, 10_000);
    match read(bytes, &options) {
        Ok(document) if document.format() != format => return Corpus::Reject,
        Ok(document) => document.definitions().for_each(|definition| {
            survives_conversion(definition);
            can_be_analysed(definition);
        }),
        Err(error) => assert!(!error.message().contains(char::is_control)),
    }
    Corpus::Keep
}

fn survives_conversion(definition: Definition<'_>) {
    let Ok(function) = definition.function() else { return };
    let mut json = Vec::new();
    function.write_json(&mut json).unwrap();
    assert_eq!(read(&json, &ReadOptions::new()).unwrap().functions().unwrap(), [function]);
}

fn can_be_analysed(definition: Definition<'_>) {
    let Ok(body) = definition.body() else { return };
    let (code, options) = (Code::new(&body), Default::default());
    // A phi may name a block that is no predecessor.
    _ = code.live_variables(&options);
    let reaching = code.reaching_definitions(&options).unwrap();
    assert!(reaching.facts().iter().all(|(_, store)| code.store_label(store).is_some()));
    assert!(code.phis().iter().all(|(_, nodes)| nodes.is_sorted()));
    code.available_expressions(&options).unwrap();
    code.very_busy_expressions(&options).unwrap();
}
