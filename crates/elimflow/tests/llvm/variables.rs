use elimflow::dataflow::classic::{Chains, Definition, Location, Set};
use elimflow::graph::NodeId;
use elimflow::llvm::Code;

use crate::for_each_body;

const SLOTS: &str = r#"
define void @f(i32 %size) {
entry:
  %plain = alloca i32
  %bytes = alloca [4 x i8]
  %"odd \22name" = alloca { i8,i8 }
  %punned = alloca i32
  %watched = alloca i32
  %passed = alloca i32
  %stored = alloca ptr
  %sized = alloca i8, i32 %size
  call void @llvm.lifetime.start.p0(ptr %plain)
  call void @llvm.dbg.declare(metadata ptr %plain, metadata !1, metadata !DIExpression())
    #dbg_declare(ptr %bytes, !1, !DIExpression(), !2)
  store i32 0, ptr %plain
  store i32 0, ptr %bytes
  store i32 1, ptr %bytes
  store { i8,i8 } undef, ptr %"odd \22name"
  store i32 0, ptr %punned
  store volatile i32 0, ptr %watched
  store i32 0, ptr %passed
  store ptr %stored, ptr %stored
  br label %next
next:
  %late = alloca i32
  store i32 0, ptr %late
  store i32 2, ptr %plain
  load float, ptr %punned
  load {i8, i8}, ptr %"odd \22name"
  call void @g(ptr %passed, ptr %sized)
  ret void
}"#;

const LOOP: &str = "
define i32 @f(i32 %n) {
entry:
  %sum = alloca i32
  %scratch = alloca i32
  store i32 0, ptr %sum
  br label %head
head:
  %i = phi i32 [ %n, %entry ], [ %less, %head ]
  store i32 %i, ptr %scratch
  %copy = load i32, ptr %scratch
  %old = load i32, ptr %sum
  store i32 %copy, ptr %sum
  %less = sub i32 %i, 1
    #dbg_value(i32 %n, !1, !DIExpression(), !2)
  br i1 undef, label %head, label %end
end:
  ret i32 %old
}";

fn listed<'a>(set: Option<Set<'_, &'a str>>) -> Vec<&'a str> {
    set.unwrap().iter().copied().collect()
}

#[test]
fn only_slots_that_are_plainly_loaded_and_stored_are_variables() {
    for_each_body(SLOTS, |body| {
        let (code, next) = (Code::new(body), NodeId::new(1));
        let live = code.live_variables(&Default::default()).unwrap();
        assert_eq!(
            live.facts().as_slice(),
            ["%size", "%plain", "%bytes", r#"%"odd \22name""#, "%0", "%1"]
        );
        assert_eq!(listed(live.top(NodeId::new(0))), ["%size"]);
        assert_eq!(listed(live.top(next)), [r#"%"odd \22name""#]);

        let reaching = code.reaching_definitions(&Default::default()).unwrap();
        let stores =
            reaching.bottom(next).unwrap().iter().map(|store| code.store_label(store).unwrap());
        assert!(stores.eq(["%plain@1.0", "%bytes@0.1", r#"%"odd \22name"@0.0"#]));
        assert_eq!(code.store_label(&Definition::new("%bytes", Location::new(next, 2))), None);
    });
}

#[test]
fn a_phi_uses_its_operands_at_the_ends_of_its_predecessors() {
    for_each_body(LOOP, |body| {
        let live = Code::new(body).live_variables(&Default::default()).unwrap();
        let [entry, head] = [0, 1].map(NodeId::new);
        assert_eq!(listed(live.bottom(entry)), ["%n", "%sum"]);
        assert_eq!(listed(live.top(head)), ["%sum"]);
        assert_eq!(listed(live.bottom(head)), ["%sum", "%old", "%less"]);
    });
}

#[test]
fn chains_link_loads_to_stores() {
    for_each_body(LOOP, |body| {
        let [entry, head] = [0, 1].map(NodeId::new);
        let chains = Chains::new(&Code::new(body), entry, &Default::default()).unwrap();
        let stores = chains.definitions(Location::new(head, 3), &"%sum");
        assert!(stores.eq([Location::new(entry, 2), Location::new(head, 4)]));
    });
}

#[test]
fn a_variable_that_is_stored_before_each_load_needs_no_phi() {
    for_each_body(LOOP, |body| {
        assert_eq!(Code::new(body).phis(), [("%sum", vec![NodeId::new(1)])]);
    });
}
