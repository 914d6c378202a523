//! `elimflow ssa`.

use serde_json::json;

use crate::{Run, elimflow, json};

/// Parallel edges, an unreachable predecessor, and a path on which `%x` is never stored.
const FUNCTION: &str = "define i32 @f(i32 %n) {
entry:
  %x = alloca i32
  switch i32 %n, label %then [ i32 0, label %end  i32 1, label %end ]
dead:
  %never = load i32, ptr %x
  br label %end
then:
  store i32 1, ptr %x
  store i32 %n, ptr %x
  br label %end
end:
  %result = load i32, ptr %x
  ret i32 %result
}";

#[test]
fn json_has_an_operand_for_each_edge() {
    let values = json!([
        {"variable": "%x", "kind": "store", "node": 2, "index": 0},
        {"variable": "%x", "kind": "store", "node": 2, "index": 1},
        {"variable": "%x", "kind": "phi", "node": 3, "operands": [3, 3, null, 1]},
        {"variable": "%x", "kind": "undefined"},
    ]);
    let expected = json!({"name": "f", "values": values, "loads": {"%result": 2}});
    assert_eq!(json("ssa -", FUNCTION), [expected]);
}

#[test]
fn text_and_pictures_number_the_versions() {
    let phi = "%x#3 = φ(entry: %x#undefined, entry: %x#undefined, then: %x#2)";
    let text = format!(
        "\
f: 1 phi, 2 stores, 1 load
  then   %x#1 = 1
         %x#2 = %n
  end    {phi}
         %result = %x#3
  unreachable: dead
"
    );
    assert_eq!(elimflow("ssa -").prints(FUNCTION), text);
    assert!(elimflow("ssa - --format svg").prints(FUNCTION).contains("%result = %x#3"));
}
