; ModuleID = 'shadow.c'
source_filename = "shadow.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @shadow(i32 noundef %0) #0 !dbg !9 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, ptr %2, align 4
    #dbg_declare(ptr %2, !14, !DIExpression(), !15)
    #dbg_declare(ptr %3, !16, !DIExpression(), !17)
  %5 = load i32, ptr %2, align 4, !dbg !18
  store i32 %5, ptr %3, align 4, !dbg !17
  %6 = load i32, ptr %2, align 4, !dbg !19
  %7 = icmp ne i32 %6, 0, !dbg !19
  br i1 %7, label %8, label %16, !dbg !19

8:                                                ; preds = %1
    #dbg_declare(ptr %4, !21, !DIExpression(), !23)
  %9 = load i32, ptr %2, align 4, !dbg !24
  %10 = add nsw i32 %9, 1, !dbg !25
  store i32 %10, ptr %4, align 4, !dbg !23
  %11 = load i32, ptr %4, align 4, !dbg !26
  %12 = icmp sgt i32 %11, 2, !dbg !28
  br i1 %12, label %13, label %15, !dbg !28

13:                                               ; preds = %8
  %14 = load i32, ptr %4, align 4, !dbg !29
  store i32 %14, ptr %2, align 4, !dbg !30
  br label %15, !dbg !31

15:                                               ; preds = %13, %8
  br label %16, !dbg !32

16:                                               ; preds = %15, %1
  %17 = load i32, ptr %3, align 4, !dbg !33
  %18 = load i32, ptr %2, align 4, !dbg !34
  %19 = add nsw i32 %17, %18, !dbg !35
  ret i32 %19, !dbg !36
}

attributes #0 = { noinline nounwind optnone uwtable "frame-pointer"="all" "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7, !8}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "shadow.c", directory: ".", checksumkind: CSK_MD5, checksum: "26f03a87925c15f82943dd591286e75c")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{i32 7, !"frame-pointer", i32 2}
!9 = distinct !DISubprogram(name: "shadow", scope: !1, file: !1, line: 2, type: !10, scopeLine: 2, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !13)
!10 = !DISubroutineType(types: !11)
!11 = !{!12, !12}
!12 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!13 = !{}
!14 = !DILocalVariable(name: "n", arg: 1, scope: !9, file: !1, line: 2, type: !12)
!15 = !DILocation(line: 2, column: 16, scope: !9)
!16 = !DILocalVariable(name: "s", scope: !9, file: !1, line: 3, type: !12)
!17 = !DILocation(line: 3, column: 9, scope: !9)
!18 = !DILocation(line: 3, column: 13, scope: !9)
!19 = !DILocation(line: 4, column: 9, scope: !20)
!20 = distinct !DILexicalBlock(scope: !9, file: !1, line: 4, column: 9)
!21 = !DILocalVariable(name: "s", scope: !22, file: !1, line: 5, type: !12)
!22 = distinct !DILexicalBlock(scope: !20, file: !1, line: 4, column: 12)
!23 = !DILocation(line: 5, column: 13, scope: !22)
!24 = !DILocation(line: 5, column: 17, scope: !22)
!25 = !DILocation(line: 5, column: 19, scope: !22)
!26 = !DILocation(line: 6, column: 13, scope: !27)
!27 = distinct !DILexicalBlock(scope: !22, file: !1, line: 6, column: 13)
!28 = !DILocation(line: 6, column: 15, scope: !27)
!29 = !DILocation(line: 7, column: 17, scope: !27)
!30 = !DILocation(line: 7, column: 15, scope: !27)
!31 = !DILocation(line: 7, column: 13, scope: !27)
!32 = !DILocation(line: 8, column: 5, scope: !22)
!33 = !DILocation(line: 9, column: 12, scope: !9)
!34 = !DILocation(line: 9, column: 16, scope: !9)
!35 = !DILocation(line: 9, column: 14, scope: !9)
!36 = !DILocation(line: 9, column: 5, scope: !9)
