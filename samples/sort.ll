; ModuleID = 'sort.c'
source_filename = "sort.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@__const.main.items = private unnamed_addr constant [5 x i32] [i32 5, i32 3, i32 8, i32 1, i32 4], align 16

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @sort(ptr noundef %items, i32 noundef %count) #0 !dbg !9 {
entry:
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %i = alloca i32, align 4
  %item = alloca i32, align 4
  %j = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
    #dbg_declare(ptr %items.addr, !15, !DIExpression(), !16)
  store i32 %count, ptr %count.addr, align 4
    #dbg_declare(ptr %count.addr, !17, !DIExpression(), !18)
    #dbg_declare(ptr %i, !19, !DIExpression(), !21)
  store i32 1, ptr %i, align 4, !dbg !21
  br label %for.cond, !dbg !22

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load i32, ptr %i, align 4, !dbg !23
  %1 = load i32, ptr %count.addr, align 4, !dbg !25
  %cmp = icmp slt i32 %0, %1, !dbg !26
  br i1 %cmp, label %for.body, label %for.end, !dbg !27

for.body:                                         ; preds = %for.cond
    #dbg_declare(ptr %item, !28, !DIExpression(), !30)
  %2 = load ptr, ptr %items.addr, align 8, !dbg !31
  %3 = load i32, ptr %i, align 4, !dbg !32
  %idxprom = sext i32 %3 to i64, !dbg !31
  %arrayidx = getelementptr inbounds i32, ptr %2, i64 %idxprom, !dbg !31
  %4 = load i32, ptr %arrayidx, align 4, !dbg !31
  store i32 %4, ptr %item, align 4, !dbg !30
    #dbg_declare(ptr %j, !33, !DIExpression(), !34)
  %5 = load i32, ptr %i, align 4, !dbg !35
  store i32 %5, ptr %j, align 4, !dbg !34
  br label %while.cond, !dbg !36

while.cond:                                       ; preds = %while.body, %for.body
  %6 = load i32, ptr %j, align 4, !dbg !37
  %cmp1 = icmp sgt i32 %6, 0, !dbg !38
  br i1 %cmp1, label %land.rhs, label %land.end, !dbg !39

land.rhs:                                         ; preds = %while.cond
  %7 = load ptr, ptr %items.addr, align 8, !dbg !40
  %8 = load i32, ptr %j, align 4, !dbg !41
  %sub = sub nsw i32 %8, 1, !dbg !42
  %idxprom2 = sext i32 %sub to i64, !dbg !40
  %arrayidx3 = getelementptr inbounds i32, ptr %7, i64 %idxprom2, !dbg !40
  %9 = load i32, ptr %arrayidx3, align 4, !dbg !40
  %10 = load i32, ptr %item, align 4, !dbg !43
  %cmp4 = icmp sgt i32 %9, %10, !dbg !44
  br label %land.end

land.end:                                         ; preds = %land.rhs, %while.cond
  %11 = phi i1 [ false, %while.cond ], [ %cmp4, %land.rhs ], !dbg !45
  br i1 %11, label %while.body, label %while.end, !dbg !36

while.body:                                       ; preds = %land.end
  %12 = load ptr, ptr %items.addr, align 8, !dbg !46
  %13 = load i32, ptr %j, align 4, !dbg !48
  %sub5 = sub nsw i32 %13, 1, !dbg !49
  %idxprom6 = sext i32 %sub5 to i64, !dbg !46
  %arrayidx7 = getelementptr inbounds i32, ptr %12, i64 %idxprom6, !dbg !46
  %14 = load i32, ptr %arrayidx7, align 4, !dbg !46
  %15 = load ptr, ptr %items.addr, align 8, !dbg !50
  %16 = load i32, ptr %j, align 4, !dbg !51
  %idxprom8 = sext i32 %16 to i64, !dbg !50
  %arrayidx9 = getelementptr inbounds i32, ptr %15, i64 %idxprom8, !dbg !50
  store i32 %14, ptr %arrayidx9, align 4, !dbg !52
  %17 = load i32, ptr %j, align 4, !dbg !53
  %dec = add nsw i32 %17, -1, !dbg !53
  store i32 %dec, ptr %j, align 4, !dbg !53
  br label %while.cond, !dbg !36, !llvm.loop !54

while.end:                                        ; preds = %land.end
  %18 = load i32, ptr %item, align 4, !dbg !57
  %19 = load ptr, ptr %items.addr, align 8, !dbg !58
  %20 = load i32, ptr %j, align 4, !dbg !59
  %idxprom10 = sext i32 %20 to i64, !dbg !58
  %arrayidx11 = getelementptr inbounds i32, ptr %19, i64 %idxprom10, !dbg !58
  store i32 %18, ptr %arrayidx11, align 4, !dbg !60
  br label %for.inc, !dbg !61

for.inc:                                          ; preds = %while.end
  %21 = load i32, ptr %i, align 4, !dbg !62
  %inc = add nsw i32 %21, 1, !dbg !62
  store i32 %inc, ptr %i, align 4, !dbg !62
  br label %for.cond, !dbg !63, !llvm.loop !64

for.end:                                          ; preds = %for.cond
  ret void, !dbg !66
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @search(ptr noundef %items, i32 noundef %count, i32 noundef %wanted) #0 !dbg !67 {
entry:
  %retval = alloca i32, align 4
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %wanted.addr = alloca i32, align 4
  %low = alloca i32, align 4
  %high = alloca i32, align 4
  %middle = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
    #dbg_declare(ptr %items.addr, !72, !DIExpression(), !73)
  store i32 %count, ptr %count.addr, align 4
    #dbg_declare(ptr %count.addr, !74, !DIExpression(), !75)
  store i32 %wanted, ptr %wanted.addr, align 4
    #dbg_declare(ptr %wanted.addr, !76, !DIExpression(), !77)
    #dbg_declare(ptr %low, !78, !DIExpression(), !79)
  store i32 0, ptr %low, align 4, !dbg !79
    #dbg_declare(ptr %high, !80, !DIExpression(), !81)
  %0 = load i32, ptr %count.addr, align 4, !dbg !82
  store i32 %0, ptr %high, align 4, !dbg !81
  br label %while.cond, !dbg !83

while.cond:                                       ; preds = %if.end7, %entry
  %1 = load i32, ptr %low, align 4, !dbg !84
  %2 = load i32, ptr %high, align 4, !dbg !85
  %cmp = icmp slt i32 %1, %2, !dbg !86
  br i1 %cmp, label %while.body, label %while.end, !dbg !83

while.body:                                       ; preds = %while.cond
    #dbg_declare(ptr %middle, !87, !DIExpression(), !89)
  %3 = load i32, ptr %low, align 4, !dbg !90
  %4 = load i32, ptr %high, align 4, !dbg !91
  %5 = load i32, ptr %low, align 4, !dbg !92
  %sub = sub nsw i32 %4, %5, !dbg !93
  %div = sdiv i32 %sub, 2, !dbg !94
  %add = add nsw i32 %3, %div, !dbg !95
  store i32 %add, ptr %middle, align 4, !dbg !89
  %6 = load ptr, ptr %items.addr, align 8, !dbg !96
  %7 = load i32, ptr %middle, align 4, !dbg !98
  %idxprom = sext i32 %7 to i64, !dbg !96
  %arrayidx = getelementptr inbounds i32, ptr %6, i64 %idxprom, !dbg !96
  %8 = load i32, ptr %arrayidx, align 4, !dbg !96
  %9 = load i32, ptr %wanted.addr, align 4, !dbg !99
  %cmp1 = icmp eq i32 %8, %9, !dbg !100
  br i1 %cmp1, label %if.then, label %if.end, !dbg !100

if.then:                                          ; preds = %while.body
  %10 = load i32, ptr %middle, align 4, !dbg !101
  store i32 %10, ptr %retval, align 4, !dbg !102
  br label %return, !dbg !102

if.end:                                           ; preds = %while.body
  %11 = load ptr, ptr %items.addr, align 8, !dbg !103
  %12 = load i32, ptr %middle, align 4, !dbg !105
  %idxprom2 = sext i32 %12 to i64, !dbg !103
  %arrayidx3 = getelementptr inbounds i32, ptr %11, i64 %idxprom2, !dbg !103
  %13 = load i32, ptr %arrayidx3, align 4, !dbg !103
  %14 = load i32, ptr %wanted.addr, align 4, !dbg !106
  %cmp4 = icmp slt i32 %13, %14, !dbg !107
  br i1 %cmp4, label %if.then5, label %if.else, !dbg !107

if.then5:                                         ; preds = %if.end
  %15 = load i32, ptr %middle, align 4, !dbg !108
  %add6 = add nsw i32 %15, 1, !dbg !109
  store i32 %add6, ptr %low, align 4, !dbg !110
  br label %if.end7, !dbg !111

if.else:                                          ; preds = %if.end
  %16 = load i32, ptr %middle, align 4, !dbg !112
  store i32 %16, ptr %high, align 4, !dbg !113
  br label %if.end7

if.end7:                                          ; preds = %if.else, %if.then5
  br label %while.cond, !dbg !83, !llvm.loop !114

while.end:                                        ; preds = %while.cond
  store i32 -1, ptr %retval, align 4, !dbg !116
  br label %return, !dbg !116

return:                                           ; preds = %while.end, %if.then
  %17 = load i32, ptr %retval, align 4, !dbg !117
  ret i32 %17, !dbg !117
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @sum(ptr noundef %items, i32 noundef %count) #0 !dbg !118 {
entry:
  %items.addr = alloca ptr, align 8
  %count.addr = alloca i32, align 4
  %total = alloca i32, align 4
  store ptr %items, ptr %items.addr, align 8
    #dbg_declare(ptr %items.addr, !121, !DIExpression(), !122)
  store i32 %count, ptr %count.addr, align 4
    #dbg_declare(ptr %count.addr, !123, !DIExpression(), !124)
    #dbg_declare(ptr %total, !125, !DIExpression(), !126)
  store i32 0, ptr %total, align 4, !dbg !126
  %0 = load i32, ptr %count.addr, align 4, !dbg !127
  %rem = srem i32 %0, 2, !dbg !129
  %tobool = icmp ne i32 %rem, 0, !dbg !129
  br i1 %tobool, label %if.then, label %if.end, !dbg !129

if.then:                                          ; preds = %entry
  br label %odd, !dbg !130

if.end:                                           ; preds = %entry
  br label %while.cond, !dbg !131

while.cond:                                       ; preds = %odd, %if.end
  %1 = load i32, ptr %count.addr, align 4, !dbg !132
  %cmp = icmp sgt i32 %1, 0, !dbg !133
  br i1 %cmp, label %while.body, label %while.end, !dbg !131

while.body:                                       ; preds = %while.cond
  %2 = load ptr, ptr %items.addr, align 8, !dbg !134
  %3 = load i32, ptr %count.addr, align 4, !dbg !136
  %dec = add nsw i32 %3, -1, !dbg !136
  store i32 %dec, ptr %count.addr, align 4, !dbg !136
  %idxprom = sext i32 %dec to i64, !dbg !134
  %arrayidx = getelementptr inbounds i32, ptr %2, i64 %idxprom, !dbg !134
  %4 = load i32, ptr %arrayidx, align 4, !dbg !134
  %5 = load i32, ptr %total, align 4, !dbg !137
  %add = add nsw i32 %5, %4, !dbg !137
  store i32 %add, ptr %total, align 4, !dbg !137
  br label %odd, !dbg !138

odd:                                              ; preds = %while.body, %if.then
    #dbg_label(!139, !140)
  %6 = load ptr, ptr %items.addr, align 8, !dbg !141
  %7 = load i32, ptr %count.addr, align 4, !dbg !142
  %dec1 = add nsw i32 %7, -1, !dbg !142
  store i32 %dec1, ptr %count.addr, align 4, !dbg !142
  %idxprom2 = sext i32 %dec1 to i64, !dbg !141
  %arrayidx3 = getelementptr inbounds i32, ptr %6, i64 %idxprom2, !dbg !141
  %8 = load i32, ptr %arrayidx3, align 4, !dbg !141
  %9 = load i32, ptr %total, align 4, !dbg !143
  %add4 = add nsw i32 %9, %8, !dbg !143
  store i32 %add4, ptr %total, align 4, !dbg !143
  br label %while.cond, !dbg !131, !llvm.loop !144

while.end:                                        ; preds = %while.cond
  %10 = load i32, ptr %total, align 4, !dbg !146
  ret i32 %10, !dbg !147
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @main() #0 !dbg !148 {
entry:
  %retval = alloca i32, align 4
  %items = alloca [5 x i32], align 16
  store i32 0, ptr %retval, align 4
    #dbg_declare(ptr %items, !151, !DIExpression(), !155)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %items, ptr align 16 @__const.main.items, i64 20, i1 false), !dbg !155
  %arraydecay = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0, !dbg !156
  call void @sort(ptr noundef %arraydecay, i32 noundef 5), !dbg !157
  %arraydecay1 = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0, !dbg !158
  %call = call i32 @search(ptr noundef %arraydecay1, i32 noundef 5, i32 noundef 8), !dbg !159
  %cmp = icmp eq i32 %call, 4, !dbg !160
  br i1 %cmp, label %land.rhs, label %land.end, !dbg !161

land.rhs:                                         ; preds = %entry
  %arraydecay2 = getelementptr inbounds [5 x i32], ptr %items, i64 0, i64 0, !dbg !162
  %call3 = call i32 @sum(ptr noundef %arraydecay2, i32 noundef 5), !dbg !163
  %cmp4 = icmp eq i32 %call3, 21, !dbg !164
  br label %land.end

land.end:                                         ; preds = %land.rhs, %entry
  %0 = phi i1 [ false, %entry ], [ %cmp4, %land.rhs ], !dbg !165
  %1 = zext i1 %0 to i64, !dbg !159
  %cond = select i1 %0, i32 0, i32 1, !dbg !159
  ret i32 %cond, !dbg !166
}

; Function Attrs: nocallback nofree nounwind willreturn memory(argmem: readwrite)
declare void @llvm.memcpy.p0.p0.i64(ptr noalias writeonly captures(none), ptr noalias readonly captures(none), i64, i1 immarg) #1

attributes #0 = { noinline nounwind optnone uwtable "frame-pointer"="all" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nounwind willreturn memory(argmem: readwrite) }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7, !8}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "sort.c", directory: ".", checksumkind: CSK_MD5, checksum: "ed0f068ee7d08bd6ef3c81341eca9a9f")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{i32 7, !"frame-pointer", i32 2}
!9 = distinct !DISubprogram(name: "sort", scope: !1, file: !1, line: 7, type: !10, scopeLine: 7, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !14)
!10 = !DISubroutineType(types: !11)
!11 = !{null, !12, !13}
!12 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !13, size: 64)
!13 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!14 = !{}
!15 = !DILocalVariable(name: "items", arg: 1, scope: !9, file: !1, line: 7, type: !12)
!16 = !DILocation(line: 7, column: 16, scope: !9)
!17 = !DILocalVariable(name: "count", arg: 2, scope: !9, file: !1, line: 7, type: !13)
!18 = !DILocation(line: 7, column: 27, scope: !9)
!19 = !DILocalVariable(name: "i", scope: !20, file: !1, line: 8, type: !13)
!20 = distinct !DILexicalBlock(scope: !9, file: !1, line: 8, column: 5)
!21 = !DILocation(line: 8, column: 14, scope: !20)
!22 = !DILocation(line: 8, column: 10, scope: !20)
!23 = !DILocation(line: 8, column: 21, scope: !24)
!24 = distinct !DILexicalBlock(scope: !20, file: !1, line: 8, column: 5)
!25 = !DILocation(line: 8, column: 25, scope: !24)
!26 = !DILocation(line: 8, column: 23, scope: !24)
!27 = !DILocation(line: 8, column: 5, scope: !20)
!28 = !DILocalVariable(name: "item", scope: !29, file: !1, line: 9, type: !13)
!29 = distinct !DILexicalBlock(scope: !24, file: !1, line: 8, column: 37)
!30 = !DILocation(line: 9, column: 13, scope: !29)
!31 = !DILocation(line: 9, column: 20, scope: !29)
!32 = !DILocation(line: 9, column: 26, scope: !29)
!33 = !DILocalVariable(name: "j", scope: !29, file: !1, line: 10, type: !13)
!34 = !DILocation(line: 10, column: 13, scope: !29)
!35 = !DILocation(line: 10, column: 17, scope: !29)
!36 = !DILocation(line: 11, column: 9, scope: !29)
!37 = !DILocation(line: 11, column: 16, scope: !29)
!38 = !DILocation(line: 11, column: 18, scope: !29)
!39 = !DILocation(line: 11, column: 22, scope: !29)
!40 = !DILocation(line: 11, column: 25, scope: !29)
!41 = !DILocation(line: 11, column: 31, scope: !29)
!42 = !DILocation(line: 11, column: 33, scope: !29)
!43 = !DILocation(line: 11, column: 40, scope: !29)
!44 = !DILocation(line: 11, column: 38, scope: !29)
!45 = !DILocation(line: 0, scope: !29)
!46 = !DILocation(line: 12, column: 24, scope: !47)
!47 = distinct !DILexicalBlock(scope: !29, file: !1, line: 11, column: 46)
!48 = !DILocation(line: 12, column: 30, scope: !47)
!49 = !DILocation(line: 12, column: 32, scope: !47)
!50 = !DILocation(line: 12, column: 13, scope: !47)
!51 = !DILocation(line: 12, column: 19, scope: !47)
!52 = !DILocation(line: 12, column: 22, scope: !47)
!53 = !DILocation(line: 13, column: 14, scope: !47)
!54 = distinct !{!54, !36, !55, !56}
!55 = !DILocation(line: 14, column: 9, scope: !29)
!56 = !{!"llvm.loop.mustprogress"}
!57 = !DILocation(line: 15, column: 20, scope: !29)
!58 = !DILocation(line: 15, column: 9, scope: !29)
!59 = !DILocation(line: 15, column: 15, scope: !29)
!60 = !DILocation(line: 15, column: 18, scope: !29)
!61 = !DILocation(line: 16, column: 5, scope: !29)
!62 = !DILocation(line: 8, column: 33, scope: !24)
!63 = !DILocation(line: 8, column: 5, scope: !24)
!64 = distinct !{!64, !27, !65, !56}
!65 = !DILocation(line: 16, column: 5, scope: !20)
!66 = !DILocation(line: 17, column: 1, scope: !9)
!67 = distinct !DISubprogram(name: "search", scope: !1, file: !1, line: 20, type: !68, scopeLine: 20, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !14)
!68 = !DISubroutineType(types: !69)
!69 = !{!13, !70, !13, !13}
!70 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !71, size: 64)
!71 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !13)
!72 = !DILocalVariable(name: "items", arg: 1, scope: !67, file: !1, line: 20, type: !70)
!73 = !DILocation(line: 20, column: 23, scope: !67)
!74 = !DILocalVariable(name: "count", arg: 2, scope: !67, file: !1, line: 20, type: !13)
!75 = !DILocation(line: 20, column: 34, scope: !67)
!76 = !DILocalVariable(name: "wanted", arg: 3, scope: !67, file: !1, line: 20, type: !13)
!77 = !DILocation(line: 20, column: 45, scope: !67)
!78 = !DILocalVariable(name: "low", scope: !67, file: !1, line: 21, type: !13)
!79 = !DILocation(line: 21, column: 9, scope: !67)
!80 = !DILocalVariable(name: "high", scope: !67, file: !1, line: 21, type: !13)
!81 = !DILocation(line: 21, column: 18, scope: !67)
!82 = !DILocation(line: 21, column: 25, scope: !67)
!83 = !DILocation(line: 22, column: 5, scope: !67)
!84 = !DILocation(line: 22, column: 12, scope: !67)
!85 = !DILocation(line: 22, column: 18, scope: !67)
!86 = !DILocation(line: 22, column: 16, scope: !67)
!87 = !DILocalVariable(name: "middle", scope: !88, file: !1, line: 23, type: !13)
!88 = distinct !DILexicalBlock(scope: !67, file: !1, line: 22, column: 24)
!89 = !DILocation(line: 23, column: 13, scope: !88)
!90 = !DILocation(line: 23, column: 22, scope: !88)
!91 = !DILocation(line: 23, column: 29, scope: !88)
!92 = !DILocation(line: 23, column: 36, scope: !88)
!93 = !DILocation(line: 23, column: 34, scope: !88)
!94 = !DILocation(line: 23, column: 41, scope: !88)
!95 = !DILocation(line: 23, column: 26, scope: !88)
!96 = !DILocation(line: 24, column: 13, scope: !97)
!97 = distinct !DILexicalBlock(scope: !88, file: !1, line: 24, column: 13)
!98 = !DILocation(line: 24, column: 19, scope: !97)
!99 = !DILocation(line: 24, column: 30, scope: !97)
!100 = !DILocation(line: 24, column: 27, scope: !97)
!101 = !DILocation(line: 25, column: 20, scope: !97)
!102 = !DILocation(line: 25, column: 13, scope: !97)
!103 = !DILocation(line: 26, column: 13, scope: !104)
!104 = distinct !DILexicalBlock(scope: !88, file: !1, line: 26, column: 13)
!105 = !DILocation(line: 26, column: 19, scope: !104)
!106 = !DILocation(line: 26, column: 29, scope: !104)
!107 = !DILocation(line: 26, column: 27, scope: !104)
!108 = !DILocation(line: 27, column: 19, scope: !104)
!109 = !DILocation(line: 27, column: 26, scope: !104)
!110 = !DILocation(line: 27, column: 17, scope: !104)
!111 = !DILocation(line: 27, column: 13, scope: !104)
!112 = !DILocation(line: 29, column: 20, scope: !104)
!113 = !DILocation(line: 29, column: 18, scope: !104)
!114 = distinct !{!114, !83, !115, !56}
!115 = !DILocation(line: 30, column: 5, scope: !67)
!116 = !DILocation(line: 31, column: 5, scope: !67)
!117 = !DILocation(line: 32, column: 1, scope: !67)
!118 = distinct !DISubprogram(name: "sum", scope: !1, file: !1, line: 35, type: !119, scopeLine: 35, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !14)
!119 = !DISubroutineType(types: !120)
!120 = !{!13, !70, !13}
!121 = !DILocalVariable(name: "items", arg: 1, scope: !118, file: !1, line: 35, type: !70)
!122 = !DILocation(line: 35, column: 20, scope: !118)
!123 = !DILocalVariable(name: "count", arg: 2, scope: !118, file: !1, line: 35, type: !13)
!124 = !DILocation(line: 35, column: 31, scope: !118)
!125 = !DILocalVariable(name: "total", scope: !118, file: !1, line: 36, type: !13)
!126 = !DILocation(line: 36, column: 9, scope: !118)
!127 = !DILocation(line: 37, column: 9, scope: !128)
!128 = distinct !DILexicalBlock(scope: !118, file: !1, line: 37, column: 9)
!129 = !DILocation(line: 37, column: 15, scope: !128)
!130 = !DILocation(line: 38, column: 9, scope: !128)
!131 = !DILocation(line: 39, column: 5, scope: !118)
!132 = !DILocation(line: 39, column: 12, scope: !118)
!133 = !DILocation(line: 39, column: 18, scope: !118)
!134 = !DILocation(line: 40, column: 18, scope: !135)
!135 = distinct !DILexicalBlock(scope: !118, file: !1, line: 39, column: 23)
!136 = !DILocation(line: 40, column: 24, scope: !135)
!137 = !DILocation(line: 40, column: 15, scope: !135)
!138 = !DILocation(line: 40, column: 9, scope: !135)
!139 = !DILabel(scope: !135, name: "odd", file: !1, line: 41, column: 5)
!140 = !DILocation(line: 41, column: 5, scope: !135)
!141 = !DILocation(line: 42, column: 18, scope: !135)
!142 = !DILocation(line: 42, column: 24, scope: !135)
!143 = !DILocation(line: 42, column: 15, scope: !135)
!144 = distinct !{!144, !131, !145, !56}
!145 = !DILocation(line: 43, column: 5, scope: !118)
!146 = !DILocation(line: 44, column: 12, scope: !118)
!147 = !DILocation(line: 44, column: 5, scope: !118)
!148 = distinct !DISubprogram(name: "main", scope: !1, file: !1, line: 47, type: !149, scopeLine: 47, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !14)
!149 = !DISubroutineType(types: !150)
!150 = !{!13}
!151 = !DILocalVariable(name: "items", scope: !148, file: !1, line: 48, type: !152)
!152 = !DICompositeType(tag: DW_TAG_array_type, baseType: !13, size: 160, elements: !153)
!153 = !{!154}
!154 = !DISubrange(count: 5)
!155 = !DILocation(line: 48, column: 9, scope: !148)
!156 = !DILocation(line: 49, column: 10, scope: !148)
!157 = !DILocation(line: 49, column: 5, scope: !148)
!158 = !DILocation(line: 50, column: 19, scope: !148)
!159 = !DILocation(line: 50, column: 12, scope: !148)
!160 = !DILocation(line: 50, column: 32, scope: !148)
!161 = !DILocation(line: 50, column: 37, scope: !148)
!162 = !DILocation(line: 50, column: 44, scope: !148)
!163 = !DILocation(line: 50, column: 40, scope: !148)
!164 = !DILocation(line: 50, column: 54, scope: !148)
!165 = !DILocation(line: 0, scope: !148)
!166 = !DILocation(line: 50, column: 5, scope: !148)
