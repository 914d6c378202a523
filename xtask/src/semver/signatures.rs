//! Compares the types in two linked APIs, and the traits that each type implements.
//!
//! Types are compared by name and not by path, because an item may move. A type may become a type
//! parameter, and a type may gain parameters at its end; if that breaks inference, the release's
//! programs show it.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

/// Returns how many signatures and impls of `old` were compared.
pub(super) fn compare(old: &Value, new: &Value) -> Result<usize> {
    let [old, new] = [old, new].map(|json| {
        let mut api = Api { json, entries: BTreeMap::new() };
        api.add_members(api.item(&json["root"]), "");
        api.entries
    });
    ensure!(!old.is_empty(), "rustdoc's JSON has an unknown form");
    let is_kept = |path, shape: &Value| {
        new.get(path).is_some_and(|shapes: &Vec<Value>| shapes.iter().any(|it| fits(shape, it)))
    };
    let broken = old.iter().filter(|(path, shapes)| !shapes.iter().all(|it| is_kept(*path, it)));
    let broken = Vec::from_iter(broken.map(|(path, _)| path.as_str()));
    ensure!(
        broken.is_empty(),
        "these are gone, or their types have changed:\n{}",
        broken.join("\n")
    );
    Ok(old.values().map(Vec::len).sum())
}

struct Api<'a> {
    json: &'a Value,
    /// The types at each public path. There are several if impls differ only in their arguments.
    entries: BTreeMap<String, Vec<Value>>,
}

impl<'a> Api<'a> {
    fn item(&self, id: &Value) -> &'a Value {
        &self.json["index"][id.to_string()]
    }

    /// Adds what can be named inside a module, a type, a variant, a trait or an inherent impl.
    fn add_members(&mut self, parent: &'a Value, path: &str) {
        let (kind, inner) = kind_of(&parent["inner"]);
        let layout = &inner["kind"];
        let lists = [
            &inner["items"],
            &inner["variants"],
            &layout["tuple"],
            &layout["plain"]["fields"],
            &layout["struct"]["fields"],
        ];
        let inherits_visibility = matches!(kind, "enum" | "variant" | "trait");
        for id in lists.into_iter().flat_map(elements) {
            let member = self.item(id);
            if !(inherits_visibility || member["visibility"] == "public") || is_hidden(member) {
                continue;
            }
            match member["inner"].get("use") {
                Some(glob) if glob["is_glob"] == true => {
                    self.add_members(self.item(&glob["id"]), path);
                }
                Some(import) => self.add(self.item(&import["id"]), &joined(path, &import["name"])),
                None => self.add(member, &joined(path, &member["name"])),
            }
        }
        for id in elements(&inner["impls"]).iter().chain(elements(&inner["implementations"])) {
            self.add_impl(self.item(id), path);
        }
    }

    fn add(&mut self, item: &'a Value, path: &str) {
        let types = match kind_of(&item["inner"]) {
            ("function", function) => {
                let inputs = elements(&function["sig"]["inputs"]).iter().map(|input| &input[1]);
                json!([function["sig"]["output"], Vec::from_iter(inputs)])
            }
            ("struct_field", field) => field.clone(),
            ("constant" | "static" | "assoc_const" | "type_alias", inner) => inner["type"].clone(),
            _ => return self.add_members(item, path),
        };
        self.entries.entry(path.to_owned()).or_default().push(types);
    }

    fn add_impl(&mut self, item: &'a Value, path: &str) {
        let block = &item["inner"]["impl"];
        // Auto traits are for cargo-semver-checks, and a blanket impl is listed under its trait.
        if block["is_synthetic"] == true || !block["blanket_impl"].is_null() || is_hidden(item) {
            return;
        }
        if block["trait"].is_null() {
            return self.add_members(item, path);
        }
        let is_private = |named: &Value| {
            let definition = self.item(&named["id"]);
            !definition.is_null() && (definition["visibility"] != "public" || is_hidden(definition))
        };
        let name = last_segment(&block["trait"]["path"]);
        let is_unstable = matches!(name, "StructuralPartialEq" | "TrivialClone");
        let arguments = elements(&block["trait"]["args"]["angle_bracketed"]["args"]);
        let types = arguments.iter().map(|argument| &argument["type"]).chain([&block["for"]]);
        let mut named = types.map(|it| &it["resolved_path"]).chain([&block["trait"]]);
        if !is_unstable && !named.any(is_private) {
            let members = elements(&block["items"]).iter().map(|id| self.item(id));
            let associated = members.filter_map(|member| {
                Some((member["name"].as_str()?, &member["inner"].get("assoc_type")?["type"]))
            });
            let mut shape = Value::from_iter(associated.map(|(name, it)| (name, it.clone())));
            shape["impl"] = json!([block["trait"], block["for"]]);
            self.entries.entry(format!("{path}: impl {name}")).or_default().push(shape);
        }
    }
}

/// Whether the type `new` can stand where `old` did.
fn fits(old: &Value, new: &Value) -> bool {
    let is_parameter = new.get("generic").is_some() || new.get("impl_trait").is_some();
    let is_same_kind = kind_of(old).0 == kind_of(new).0;
    if is_parameter && !is_same_kind || old["generic"] == "Self" {
        return true;
    }
    match (old, new) {
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| fits(old, new))
        }
        (Value::Object(old), Value::Object(new)) => old.iter().all(|(key, old)| {
            new.get(key).is_some_and(|new| match key.as_str() {
                "id" | "generic" | "lifetime" => true,
                "path" => last_segment(old) == last_segment(new),
                "args" if old.is_null() => true,
                "args" if old.is_array() => {
                    let (old, new) = (elements(old), elements(new));
                    old.len() <= new.len() && old.iter().zip(new).all(|(old, new)| fits(old, new))
                }
                // What `impl Trait` captures is no trait, and more traits may be promised.
                "impl_trait" => elements(old).iter().all(|bound| {
                    bound.get("trait_bound").is_none()
                        || elements(new).iter().any(|other| fits(bound, other))
                }),
                _ => fits(old, new),
            })
        }),
        _ => old == new,
    }
}

/// The name and the contents of a Rust enum's variant, as serde writes it.
fn kind_of(value: &Value) -> (&str, &Value) {
    let first = value.as_object().and_then(|members| members.iter().next());
    first.map_or(("", &Value::Null), |(kind, inner)| (kind, inner))
}

fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn is_hidden(item: &Value) -> bool {
    item["attrs"].to_string().contains("doc(hidden)")
}

fn joined(path: &str, name: &Value) -> String {
    let separator = if path.is_empty() { "" } else { "::" };
    format!("{path}{separator}{}", name.as_str().unwrap_or_default())
}

fn last_segment(path: &Value) -> &str {
    path.as_str().and_then(|path| path.rsplit("::").next()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    /// An API with the one function `fn f(_: input) -> output`.
    fn api(input: &Value, output: &Value) -> Value {
        let signature = json!({ "inputs": [["_", input]], "output": output });
        json!({ "root": 0, "index": {
            "0": { "inner": { "module": { "items": [1] } } },
            "1": { "name": "f", "visibility": "public", "inner": { "function": { "sig": signature } } },
        } })
    }

    #[test]
    fn a_type_may_move_or_be_generalised_but_not_change() {
        let named = |path| json!({ "resolved_path": { "path": path, "args": null } });
        let [graph, moved, other] = ["Graph", "low::Graph", "Tree"].map(named);
        let parameter = json!({ "generic": "G" });
        let old = api(&graph, &graph);
        assert!(super::compare(&old, &api(&parameter, &moved)).is_ok());
        assert!(super::compare(&old, &api(&other, &graph)).is_err());
        assert!(super::compare(&old, &api(&graph, &other)).is_err());
        assert!(super::compare(&api(&parameter, &graph), &old).is_err());
    }
}
