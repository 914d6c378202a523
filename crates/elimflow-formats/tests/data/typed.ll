; As a person might type it. define i32 @commented() { ret i32 0 }
%0 = type { i32, %struct.pair }
%struct.pair = type <{ i8, [2 x i32] }>
@text = constant [22 x i8] c"define void @no() { ;}"
declare i32 @number()
declare void @take(...)
/* define void @hidden() {
  ret void
} */
  define i32 @unnamed(i32, %0, ptr byval(%0) %named) prefix { i32 } { i32 1 } { call i32 @number() call void (...) @take() br label %4
  add i32 %0,
    %3
  br i1 true, label %6, label %"6"
  ret i32 %5 "6": ret i32 add (i32 ptrtoint (ptr @text to i32), i32 1) } define void @"caf\C3\A9 \22x\22"() { ret void }

define ptr @operands(ptr %0, i32 %"a b", <2 x i32> %v, ptr %callee) !note !{} {
"entry":
  %slot = alloca %0, i32 %"a b", align 4
  %whole = load %0, ptr %0
  %field = getelementptr inbounds %0, ptr %0, i32 0, i32 1
  %first = extractvalue %0 %whole, 0
  %old = atomicrmw volatile add ptr %0, i32 %first syncscope("one") seq_cst, align 4
  %made = tail call fastcc noundef %0 %callee(ptr byval(%0) align 8 %field, %0 %whole) nounwind
  %next = va_arg ptr %slot, %0
  %lanes = shufflevector <2 x i32> %v, <2 x i32> <i32 1, i32 2>, <2 x i32> zeroinitializer
  store ptr getelementptr inbounds (i8, ptr @text, i32 1), ptr %slot
  br label %"l\6fop"
loop:
  %array = phi [1 x i32] [ [i32 1], %entry ], [ %array, %loop ]
  %more = icmp samesign ult i32 %old, %first
  br i1 %more, label %loop, label %.end
.end:
  ret ptr %slot
}
