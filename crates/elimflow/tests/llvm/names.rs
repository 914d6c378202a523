use elimflow::llvm::Code;

use crate::for_each_body;

/// `%3` is the parameter `n`, and `%4` and `%5` are two variables called `k`, of which the second is
/// never read.
const NAMED: &str = r#"
define i32 @f(i32 %0, i32 %1) !dbg !1 {
  %3 = alloca i32
  %4 = alloca i32
  %5 = alloca i32
  store i32 %0, ptr %3
    #dbg_declare(ptr %3, !2, !DIExpression(), !5)
    #dbg_declare(ptr %4, !3, !DIExpression(), !5)
    #dbg_declare(ptr %5, !4, !DIExpression(), !5)
  %6 = load i32, ptr %3
  %7 = load i32, ptr %4
  %8 = mul i32 %6, %7
  store i32 %8, ptr %5
  ret i32 %8
}
!1 = distinct !DISubprogram(name: "f")
!2 = !DILocalVariable(name: "n", arg: 1, scope: !1, line: 1)
!3 = !DILocalVariable(name: "k", scope: !1, line: 2)
!4 = !DILocalVariable(name: "k", scope: !1, line: 3)
!5 = !DILocation(line: 1, scope: !1)"#;

#[test]
fn facts_have_the_names_of_the_source_in_the_order_of_the_text() {
    for_each_body(NAMED, |body| {
        let (info, options) = (body.debug_info().unwrap(), Default::default());
        let code = Code::new(body);
        assert_eq!(code.available_expressions(&options).unwrap().facts().as_slice(), ["%3 * %4"]);
        let code = code.with_debug_info(&info);
        let live = code.live_variables(&options).unwrap();
        assert_eq!(
            live.facts().as_slice(),
            ["n(%0)", "%1", "n", "k:2", "k:3(%5)", "%6", "%7", "k:3"]
        );

        let reaching = code.reaching_definitions(&options).unwrap();
        let stores = reaching.facts().as_slice().iter().map(|it| code.store_label(it).unwrap());
        assert!(stores.eq(["n@0.0", "k:3@0.0"]));

        assert_eq!(code.available_expressions(&options).unwrap().facts().as_slice(), ["n * k:2"]);
    });
}

#[test]
fn a_name_that_reads_like_a_constant_stays_out_of_expressions() {
    for_each_body(&NAMED.replace("name: \"n\"", "name: \"null\""), |body| {
        let info = body.debug_info().unwrap();
        let busy =
            Code::new(body).with_debug_info(&info).very_busy_expressions(&Default::default());
        assert_eq!(busy.unwrap().facts().as_slice(), ["%3 * k:2"]);
    });
}
