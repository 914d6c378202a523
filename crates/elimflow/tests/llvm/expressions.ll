; ModuleID = 'expressions.c'
source_filename = "expressions.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.point = type { i32, i32 }

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @both_arms(i32 noundef %a, i32 noundef %b, i32 noundef %c) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  %c.addr = alloca i32, align 4
  %x = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  store i32 %c, ptr %c.addr, align 4
  %0 = load i32, ptr %c.addr, align 4
  %cmp = icmp sgt i32 %0, 0
  br i1 %cmp, label %if.then, label %if.else

if.then:                                          ; preds = %entry
  %1 = load i32, ptr %a.addr, align 4
  %2 = load i32, ptr %b.addr, align 4
  %add = add nsw i32 %1, %2
  store i32 %add, ptr %x, align 4
  br label %if.end

if.else:                                          ; preds = %entry
  %3 = load i32, ptr %a.addr, align 4
  %4 = load i32, ptr %b.addr, align 4
  %add1 = add nsw i32 %3, %4
  %5 = load i32, ptr %c.addr, align 4
  %mul = mul nsw i32 %add1, %5
  store i32 %mul, ptr %x, align 4
  br label %if.end

if.end:                                           ; preds = %if.else, %if.then
  %6 = load i32, ptr %x, align 4
  %7 = load i32, ptr %a.addr, align 4
  %8 = load i32, ptr %b.addr, align 4
  %add2 = add nsw i32 %7, %8
  %sub = sub nsw i32 %6, %add2
  ret i32 %sub
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @loop(i32 noundef %a, i32 noundef %b, i32 noundef %n) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  %n.addr = alloca i32, align 4
  %sum = alloca i32, align 4
  %i = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  store i32 %n, ptr %n.addr, align 4
  %0 = load i32, ptr %a.addr, align 4
  %1 = load i32, ptr %b.addr, align 4
  %mul = mul nsw i32 %0, %1
  store i32 %mul, ptr %sum, align 4
  store i32 0, ptr %i, align 4
  br label %for.cond

for.cond:                                         ; preds = %for.inc, %entry
  %2 = load i32, ptr %i, align 4
  %3 = load i32, ptr %n.addr, align 4
  %cmp = icmp slt i32 %2, %3
  br i1 %cmp, label %for.body, label %for.end

for.body:                                         ; preds = %for.cond
  %4 = load i32, ptr %sum, align 4
  %5 = load i32, ptr %a.addr, align 4
  %6 = load i32, ptr %b.addr, align 4
  %mul1 = mul nsw i32 %5, %6
  %add = add nsw i32 %4, %mul1
  store i32 %add, ptr %sum, align 4
  %7 = load i32, ptr %sum, align 4
  %cmp2 = icmp sgt i32 %7, 100
  br i1 %cmp2, label %if.then, label %if.end

if.then:                                          ; preds = %for.body
  %8 = load i32, ptr %b.addr, align 4
  %sub = sub nsw i32 %8, 1
  store i32 %sub, ptr %b.addr, align 4
  br label %if.end

if.end:                                           ; preds = %if.then, %for.body
  br label %for.inc

for.inc:                                          ; preds = %if.end
  %9 = load i32, ptr %i, align 4
  %inc = add nsw i32 %9, 1
  store i32 %inc, ptr %i, align 4
  br label %for.cond, !llvm.loop !5

for.end:                                          ; preds = %for.cond
  %10 = load i32, ptr %a.addr, align 4
  %11 = load i32, ptr %n.addr, align 4
  %mul3 = mul nsw i32 %10, %11
  ret i32 %mul3
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @store_before_use(i32 noundef %a, i32 noundef %b) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  %0 = load i32, ptr %a.addr, align 4
  %inc = add nsw i32 %0, 1
  store i32 %inc, ptr %a.addr, align 4
  %1 = load i32, ptr %b.addr, align 4
  %add = add nsw i32 %0, %1
  ret i32 %add
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @store_across_blocks(i32 noundef %a, i32 noundef %b, i32 noundef %c) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  %c.addr = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  store i32 %c, ptr %c.addr, align 4
  %0 = load i32, ptr %a.addr, align 4
  %inc = add nsw i32 %0, 1
  store i32 %inc, ptr %a.addr, align 4
  %1 = load i32, ptr %c.addr, align 4
  %cmp = icmp sgt i32 %1, 0
  br i1 %cmp, label %cond.true, label %cond.false

cond.true:                                        ; preds = %entry
  %call = call i32 @input()
  br label %cond.end

cond.false:                                       ; preds = %entry
  br label %cond.end

cond.end:                                         ; preds = %cond.false, %cond.true
  %cond = phi i32 [ %call, %cond.true ], [ 2, %cond.false ]
  %2 = load i32, ptr %b.addr, align 4
  %mul = mul nsw i32 %0, %2
  %3 = load i32, ptr %b.addr, align 4
  %4 = load i32, ptr %c.addr, align 4
  %cmp1 = icmp sgt i32 %4, 1
  br i1 %cmp1, label %cond.true2, label %cond.false4

cond.true2:                                       ; preds = %cond.end
  %call3 = call i32 @input()
  br label %cond.end5

cond.false4:                                      ; preds = %cond.end
  br label %cond.end5

cond.end5:                                        ; preds = %cond.false4, %cond.true2
  %cond6 = phi i32 [ %call3, %cond.true2 ], [ 3, %cond.false4 ]
  %5 = load i32, ptr %c.addr, align 4
  %mul7 = mul nsw i32 %3, %5
  %add = add nsw i32 %mul, %mul7
  ret i32 %add
}

declare i32 @input() #1

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @calls(i32 noundef %a, i32 noundef %b) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  %x = alloca i32, align 4
  %escapes = alloca i32, align 4
  %watched = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  %call = call i32 @input()
  %0 = load i32, ptr %a.addr, align 4
  %add = add nsw i32 %call, %0
  store i32 %add, ptr %x, align 4
  %1 = load i32, ptr %a.addr, align 4
  %2 = load i32, ptr %b.addr, align 4
  %sub = sub nsw i32 %1, %2
  store i32 %sub, ptr %escapes, align 4
  %3 = load i32, ptr %x, align 4
  store volatile i32 %3, ptr %watched, align 4
  call void @expose(ptr noundef %escapes)
  %4 = load i32, ptr %escapes, align 4
  %5 = load i32, ptr %a.addr, align 4
  %add1 = add nsw i32 %4, %5
  %6 = load volatile i32, ptr %watched, align 4
  %7 = load i32, ptr %b.addr, align 4
  %add2 = add nsw i32 %6, %7
  %mul = mul nsw i32 %add1, %add2
  ret i32 %mul
}

declare void @expose(ptr noundef) #1

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @endless(i32 noundef %a, i32 noundef %b) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  br label %while.cond

while.cond:                                       ; preds = %entry
  %0 = load i32, ptr %a.addr, align 4
  %1 = load i32, ptr %b.addr, align 4
  %cmp = icmp slt i32 %0, %1
  br i1 %cmp, label %while.body, label %while.end

while.body:                                       ; preds = %while.cond
  br label %for.cond

for.cond:                                         ; preds = %for.cond, %while.body
  %2 = load i32, ptr %a.addr, align 4
  %add = add nsw i32 %2, 1
  store i32 %add, ptr %b.addr, align 4
  br label %for.cond

while.end:                                        ; preds = %while.cond
  %3 = load i32, ptr %a.addr, align 4
  %add1 = add nsw i32 %3, 1
  ret i32 %add1
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @spelling(i32 noundef %a, i32 noundef %b, i32 noundef %u, i8 noundef signext %letter, double noundef %d, float noundef %f, ptr noundef %p, ptr noundef %q) #0 {
entry:
  %a.addr = alloca i32, align 4
  %b.addr = alloca i32, align 4
  %u.addr = alloca i32, align 4
  %letter.addr = alloca i8, align 1
  %d.addr = alloca double, align 8
  %f.addr = alloca float, align 4
  %p.addr = alloca ptr, align 8
  %q.addr = alloca ptr, align 8
  %r = alloca i32, align 4
  %s = alloca double, align 8
  store i32 %a, ptr %a.addr, align 4
  store i32 %b, ptr %b.addr, align 4
  store i32 %u, ptr %u.addr, align 4
  store i8 %letter, ptr %letter.addr, align 1
  store double %d, ptr %d.addr, align 8
  store float %f, ptr %f.addr, align 4
  store ptr %p, ptr %p.addr, align 8
  store ptr %q, ptr %q.addr, align 8
  %0 = load i32, ptr %a.addr, align 4
  %1 = load i32, ptr %b.addr, align 4
  %sub = sub nsw i32 %1, 1
  %2 = load i32, ptr %a.addr, align 4
  %sub1 = sub nsw i32 0, %2
  %mul = mul nsw i32 %sub, %sub1
  %sub2 = sub nsw i32 %0, %mul
  store i32 %sub2, ptr %r, align 4
  %3 = load i32, ptr %a.addr, align 4
  %and = and i32 %3, 1
  %4 = load i32, ptr %b.addr, align 4
  %not = xor i32 %4, -1
  %shl = shl i32 %not, 2
  %or = or i32 %and, %shl
  store i32 %or, ptr %r, align 4
  %5 = load i32, ptr %a.addr, align 4
  %6 = load i32, ptr %b.addr, align 4
  %div = sdiv i32 %5, %6
  store i32 %div, ptr %r, align 4
  %7 = load i32, ptr %a.addr, align 4
  %8 = load i32, ptr %b.addr, align 4
  %div3 = udiv i32 %7, %8
  store i32 %div3, ptr %r, align 4
  %9 = load i32, ptr %u.addr, align 4
  %rem = urem i32 %9, 3
  store i32 %rem, ptr %r, align 4
  %10 = load i32, ptr %a.addr, align 4
  %11 = load i32, ptr %b.addr, align 4
  %cmp = icmp eq i32 %10, %11
  %lnot = xor i1 %cmp, true
  %lnot.ext = zext i1 %lnot to i32
  store i32 %lnot.ext, ptr %r, align 4
  %12 = load i32, ptr %a.addr, align 4
  %13 = load i32, ptr %b.addr, align 4
  %cmp4 = icmp slt i32 %12, %13
  %14 = zext i1 %cmp4 to i64
  %cond = select i1 %cmp4, i32 4, i32 5
  store i32 %cond, ptr %r, align 4
  %15 = load i8, ptr %letter.addr, align 1
  %conv = sext i8 %15 to i32
  %add = add nsw i32 %conv, 1
  store i32 %add, ptr %r, align 4
  %16 = load ptr, ptr %p.addr, align 8
  %17 = load i32, ptr %a.addr, align 4
  %idxprom = sext i32 %17 to i64
  %arrayidx = getelementptr inbounds i32, ptr %16, i64 %idxprom
  %18 = load i32, ptr %arrayidx, align 4
  store i32 %18, ptr %r, align 4
  %19 = load ptr, ptr %q.addr, align 8
  %y = getelementptr inbounds nuw %struct.point, ptr %19, i32 0, i32 1
  %20 = load i32, ptr %y, align 4
  store i32 %20, ptr %r, align 4
  %21 = load double, ptr %d.addr, align 8
  %fneg = fneg double %21
  %mul5 = fmul double %fneg, 1.000000e-01
  store double %mul5, ptr %s, align 8
  %22 = load float, ptr %f.addr, align 4
  %add6 = fadd float %22, 0x3FB99999A0000000
  %conv7 = fpext float %add6 to double
  store double %conv7, ptr %s, align 8
  %23 = load i32, ptr %r, align 4
  %dec = add nsw i32 %23, -1
  store i32 %dec, ptr %r, align 4
  ret void
}

attributes #0 = { noinline nounwind optnone uwtable "frame-pointer"="all" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { "frame-pointer"="all" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }

!llvm.module.flags = !{!0, !1, !2, !3, !4}

!0 = !{i32 1, !"wchar_size", i32 4}
!1 = !{i32 8, !"PIC Level", i32 2}
!2 = !{i32 7, !"PIE Level", i32 2}
!3 = !{i32 7, !"uwtable", i32 2}
!4 = !{i32 7, !"frame-pointer", i32 2}
!5 = distinct !{!5, !6}
!6 = !{!"llvm.loop.mustprogress"}
