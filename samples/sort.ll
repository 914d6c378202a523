; ModuleID = 'sort.c'
source_filename = "sort.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@__const.main.items = private unnamed_addr constant [5 x i32] [i32 5, i32 3, i32 8, i32 1, i32 4], align 16

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @sort(ptr noundef %items, i32 noundef %count) #0 {
entry:
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %i = alloca i32, align 4
  %item = alloca i32, align 4
  %j = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
  store i32 %count, ptr %count.addr, align 4
  store i32 1, ptr %i, align 4
  br label %for.cond

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load i32, ptr %i, align 4
  %1 = load i32, ptr %count.addr, align 4
  %cmp = icmp slt i32 %0, %1
  br i1 %cmp, label %for.body, label %for.end

for.body:                                         ; preds = %for.cond
  %2 = load ptr, ptr %items.addr, align 8
  %3 = load i32, ptr %i, align 4
  %idxprom = sext i32 %3 to i64
  %arrayidx = getelementptr inbounds i32, ptr %2, i64 %idxprom
  %4 = load i32, ptr %arrayidx, align 4
  store i32 %4, ptr %item, align 4
  %5 = load i32, ptr %i, align 4
  store i32 %5, ptr %j, align 4
  br label %while.cond

while.cond:                                       ; preds = %while.body, %for.body
  %6 = load i32, ptr %j, align 4
  %cmp1 = icmp sgt i32 %6, 0
  br i1 %cmp1, label %land.rhs, label %land.end

land.rhs:                                         ; preds = %while.cond
  %7 = load ptr, ptr %items.addr, align 8
  %8 = load i32, ptr %j, align 4
  %sub = sub nsw i32 %8, 1
  %idxprom2 = sext i32 %sub to i64
  %arrayidx3 = getelementptr inbounds i32, ptr %7, i64 %idxprom2
  %9 = load i32, ptr %arrayidx3, align 4
  %10 = load i32, ptr %item, align 4
  %cmp4 = icmp sgt i32 %9, %10
  br label %land.end

land.end:                                         ; preds = %land.rhs, %while.cond
  %11 = phi i1 [ false, %while.cond ], [ %cmp4, %land.rhs ]
  br i1 %11, label %while.body, label %while.end

while.body:                                       ; preds = %land.end
  %12 = load ptr, ptr %items.addr, align 8
  %13 = load i32, ptr %j, align 4
  %sub5 = sub nsw i32 %13, 1
  %idxprom6 = sext i32 %sub5 to i64
  %arrayidx7 = getelementptr inbounds i32, ptr %12, i64 %idxprom6
  %14 = load i32, ptr %arrayidx7, align 4
  %15 = load ptr, ptr %items.addr, align 8
  %16 = load i32, ptr %j, align 4
  %idxprom8 = sext i32 %16 to i64
  %arrayidx9 = getelementptr inbounds i32, ptr %15, i64 %idxprom8
  store i32 %14, ptr %arrayidx9, align 4
  %17 = load i32, ptr %j, align 4
  %dec = add nsw i32 %17, -1
  store i32 %dec, ptr %j, align 4
  br label %while.cond, !llvm.loop !5

while.end:                                        ; preds = %land.end
  %18 = load i32, ptr %item, align 4
  %19 = load ptr, ptr %items.addr, align 8
  %20 = load i32, ptr %j, align 4
  %idxprom10 = sext i32 %20 to i64
  %arrayidx11 = getelementptr inbounds i32, ptr %19, i64 %idxprom10
  store i32 %18, ptr %arrayidx11, align 4
  br label %for.inc

for.inc:                                          ; preds = %while.end
  %21 = load i32, ptr %i, align 4
  %inc = add nsw i32 %21, 1
  store i32 %inc, ptr %i, align 4
  br label %for.cond, !llvm.loop !7

for.end:                                          ; preds = %for.cond
  ret void
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @search(ptr noundef %items, i32 noundef %count, i32 noundef %wanted) #0 {
entry:
  %retval = alloca i32, align 4
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %wanted.addr = alloca i32, align 4
  %low = alloca i32, align 4
  %high = alloca i32, align 4
  %middle = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
  store i32 %count, ptr %count.addr, align 4
  store i32 %wanted, ptr %wanted.addr, align 4
  store i32 0, ptr %low, align 4
  %0 = load i32, ptr %count.addr, align 4
  store i32 %0, ptr %high, align 4
  br label %while.cond

while.cond:                                       ; preds = %if.end7, %entry
  %1 = load i32, ptr %low, align 4
  %2 = load i32, ptr %high, align 4
  %cmp = icmp slt i32 %1, %2
  br i1 %cmp, label %while.body, label %while.end

while.body:                                       ; preds = %while.cond
  %3 = load i32, ptr %low, align 4
  %4 = load i32, ptr %high, align 4
  %5 = load i32, ptr %low, align 4
  %sub = sub nsw i32 %4, %5
  %div = sdiv i32 %sub, 2
  %add = add nsw i32 %3, %div
  store i32 %add, ptr %middle, align 4
  %6 = load ptr, ptr %items.addr, align 8
  %7 = load i32, ptr %middle, align 4
  %idxprom = sext i32 %7 to i64
  %arrayidx = getelementptr inbounds i32, ptr %6, i64 %idxprom
  %8 = load i32, ptr %arrayidx, align 4
  %9 = load i32, ptr %wanted.addr, align 4
  %cmp1 = icmp eq i32 %8, %9
  br i1 %cmp1, label %if.then, label %if.end

if.then:                                          ; preds = %while.body
  %10 = load i32, ptr %middle, align 4
  store i32 %10, ptr %retval, align 4
  br label %return

if.end:                                           ; preds = %while.body
  %11 = load ptr, ptr %items.addr, align 8
  %12 = load i32, ptr %middle, align 4
  %idxprom2 = sext i32 %12 to i64
  %arrayidx3 = getelementptr inbounds i32, ptr %11, i64 %idxprom2
  %13 = load i32, ptr %arrayidx3, align 4
  %14 = load i32, ptr %wanted.addr, align 4
  %cmp4 = icmp slt i32 %13, %14
  br i1 %cmp4, label %if.then5, label %if.else

if.then5:                                         ; preds = %if.end
  %15 = load i32, ptr %middle, align 4
  %add6 = add nsw i32 %15, 1
  store i32 %add6, ptr %low, align 4
  br label %if.end7

if.else:                                          ; preds = %if.end
  %16 = load i32, ptr %middle, align 4
  store i32 %16, ptr %high, align 4
  br label %if.end7

if.end7:                                          ; preds = %if.else, %if.then5
  br label %while.cond, !llvm.loop !8

while.end:                                        ; preds = %while.cond
  store i32 -1, ptr %retval, align 4
  br label %return

return:                                           ; preds = %while.end, %if.then
  %17 = load i32, ptr %retval, align 4
  ret i32 %17
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @sum(ptr noundef %items, i32 noundef %count) #0 {
entry:
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %total = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
  store i32 %count, ptr %count.addr, align 4
  store i32 0, ptr %total, align 4
  %0 = load i32, ptr %count.addr, align 4
  %rem = srem i32 %0, 2
  %tobool = icmp ne i32 %rem, 0
  br i1 %tobool, label %if.then, label %if.end

if.then:                                          ; preds = %entry
  br label %odd

if.end:                                           ; preds = %entry
  br label %while.cond

while.cond:                                       ; preds = %odd, %if.end
  %1 = load i32, ptr %count.addr, align 4
  %cmp = icmp sgt i32 %1, 0
  br i1 %cmp, label %while.body, label %while.end

while.body:                                       ; preds = %while.cond
  %2 = load ptr, ptr %items.addr, align 8
  %3 = load i32, ptr %count.addr, align 4
  %dec = add nsw i32 %3, -1
  store i32 %dec, ptr %count.addr, align 4
  %idxprom = sext i32 %dec to i64
  %arrayidx = getelementptr inbounds i32, ptr %2, i64 %idxprom
  %4 = load i32, ptr %arrayidx, align 4
  %5 = load i32, ptr %total, align 4
  %add = add nsw i32 %5, %4
  store i32 %add, ptr %total, align 4
  br label %odd

odd:                                              ; preds = %while.body, %if.then
  %6 = load ptr, ptr %items.addr, align 8
  %7 = load i32, ptr %count.addr, align 4
  %dec1 = add nsw i32 %7, -1
  store i32 %dec1, ptr %count.addr, align 4
  %idxprom2 = sext i32 %dec1 to i64
  %arrayidx3 = getelementptr inbounds i32, ptr %6, i64 %idxprom2
  %8 = load i32, ptr %arrayidx3, align 4
  %9 = load i32, ptr %total, align 4
  %add4 = add nsw i32 %9, %8
  store i32 %add4, ptr %total, align 4
  br label %while.cond, !llvm.loop !9

while.end:                                        ; preds = %while.cond
  %10 = load i32, ptr %total, align 4
  ret i32 %10
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @main() #0 {
entry:
  %retval = alloca i32, align 4
  %items = alloca [5 x i32], align 16
  store i32 0, ptr %retval, align 4
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %items, ptr align 16 @__const.main.items, i64 20, i1 false)
  %arraydecay = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0
  call void @sort(ptr noundef %arraydecay, i32 noundef 5)
  %arraydecay1 = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0
  %call = call i32 @search(ptr noundef %arraydecay1, i32 noundef 5, i32 noundef 8)
  %cmp = icmp eq i32 %call, 4
  br i1 %cmp, label %land.rhs, label %land.end

land.rhs:                                         ; preds = %entry
  %arraydecay2 = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0
  %call3 = call i32 @sum(ptr noundef %arraydecay2, i32 noundef 5)
  %cmp4 = icmp eq i32 %call3, 21
  br label %land.end

land.end:                                         ; preds = %land.rhs, %entry
  %0 = phi i1 [ false, %entry ], [ %cmp4, %land.rhs ]
  %1 = zext i1 %0 to i64
  %cond = select i1 %0, i32 0, i32 1
  ret i32 %cond
}

; Function Attrs: nocallback nofree nounwind willreturn memory(argmem: readwrite)
declare void @llvm.memcpy.p0.p0.i64(ptr noalias writeonly captures(none), ptr noalias readonly captures(none), i64, i1 immarg) #1

attributes #0 = { noinline nounwind optnone uwtable "frame-pointer"="all" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nounwind willreturn memory(argmem: readwrite) }

!llvm.module.flags = !{!0, !1, !2, !3, !4}

!0 = !{i32 1, !"wchar_size", i32 4}
!1 = !{i32 8, !"PIC Level", i32 2}
!2 = !{i32 7, !"PIE Level", i32 2}
!3 = !{i32 7, !"uwtable", i32 2}
!4 = !{i32 7, !"frame-pointer", i32 2}
!5 = distinct !{!5, !6}
!6 = !{!"llvm.loop.mustprogress"}
!7 = distinct !{!7, !6}
!8 = distinct !{!8, !6}
!9 = distinct !{!9, !6}
