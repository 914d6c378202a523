; Every terminator of the language reference.

declare void @work(...)
declare i32 @personality(...)

define i32 @branches(i1 %c, i32 %n, ptr %to) {
entry:
  br i1 %c, label %cases, label %jump, !prof !0
cases:
  switch i32 %n, label %never [
    i32 0, label %done
    i32 1, label %done
    i32 2, label %cases
  ], !prof !{!"branch_weights", i32 0, i32 1, i32 1, i32 -2147483648}
jump:
  %either = select i1 %c, ptr blockaddress(@branches, %done), ptr %to
  indirectbr ptr %either, [label %assembly, label %done]
assembly:
  %out = callbr i32 asm "jmp ${2:l}; br label %never", "=r,r,!i"(i32 %n)
          to label %done [label %never]
never:
  unreachable
done:
  ret i32 0
}

define void @itanium(i32 %n) personality ptr @personality {
entry:
  invoke void (...) @work(i32 1) [ "deopt"(i32 %n) ]
          to label %done unwind label %pad, !prof !1
pad:
  %caught = landingpad { ptr, i32 }
          cleanup
          catch ptr null
          filter [0 x ptr] zeroinitializer
  resume { ptr, i32 } %caught
done:
  ret void
}

define void @windows(ptr %object) personality ptr @personality {
entry:
  invoke void (...) @work() to label %done unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %first, label %second] unwind label %tidy
first:
  %one = catchpad within %switch [ptr null, i32 64, ptr %object]
  call void (...) @work() [ "funclet"(token %one) ]
  catchret from %one to label %done
second:
  %two = catchpad within %switch []
  unreachable
tidy:
  %cleanup = cleanuppad within none []
  cleanupret from %cleanup unwind label %outer
outer:
  %last = catchswitch within none [label %third] unwind to caller
third:
  %three = catchpad within %last []
  %inner = cleanuppad within %three []
  cleanupret from %inner unwind to caller
done:
  ret void
}

!0 = !{!"branch_weights", !"expected", i32 3, i32 1}
!1 = !{!"branch_weights", i32 500}
