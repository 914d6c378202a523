; What `clang-22 -g` and `clang-14 -g -O1` make of this names.c, and `rustc -g` of this names.rs:
;
;     int next(int);
;     static inline __attribute__((always_inline)) int square(int x) {
;         return x * x;
;     }
;     int total(int n) {
;         int sum = square(n);
;         for (int i = 0; i < n; i++) {
;             int sum = next(i);
;             n -= square(sum);
;         }
;         return sum;
;     }
;
;     #[no_mangle]
;     pub fn mix(n: u32, again: bool) -> u32 {
;         let mut v = n ^ 1;
;         if again {
;             v ^= n;
;         }
;         let v = v | 2;
;         v & n
;     }

; ModuleID = 'names.c'
source_filename = "names.c"

define dso_local i32 @total(i32 noundef %0) #0 !dbg !9 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  %7 = alloca i32, align 4
  store i32 %0, ptr %4, align 4
    #dbg_declare(ptr %4, !14, !DIExpression(), !15)
    #dbg_declare(ptr %5, !16, !DIExpression(), !17)
  %8 = load i32, ptr %4, align 4, !dbg !18
  store i32 %8, ptr %2, align 4
    #dbg_declare(ptr %2, !19, !DIExpression(), !21)
  %9 = load i32, ptr %2, align 4, !dbg !23
  %10 = load i32, ptr %2, align 4, !dbg !24
  %11 = mul nsw i32 %9, %10, !dbg !25
  store i32 %11, ptr %5, align 4, !dbg !17
    #dbg_declare(ptr %6, !26, !DIExpression(), !28)
  store i32 0, ptr %6, align 4, !dbg !28
  br label %12, !dbg !29

12:                                               ; preds = %25, %1
  %13 = load i32, ptr %6, align 4, !dbg !30
  %14 = load i32, ptr %4, align 4, !dbg !32
  %15 = icmp slt i32 %13, %14, !dbg !33
  br i1 %15, label %16, label %28, !dbg !34

16:                                               ; preds = %12
    #dbg_declare(ptr %7, !35, !DIExpression(), !37)
  %17 = load i32, ptr %6, align 4, !dbg !38
  %18 = call i32 @next(i32 noundef %17), !dbg !39
  store i32 %18, ptr %7, align 4, !dbg !37
  %19 = load i32, ptr %7, align 4, !dbg !40
  store i32 %19, ptr %3, align 4
    #dbg_declare(ptr %3, !19, !DIExpression(), !41)
  %20 = load i32, ptr %3, align 4, !dbg !43
  %21 = load i32, ptr %3, align 4, !dbg !44
  %22 = mul nsw i32 %20, %21, !dbg !45
  %23 = load i32, ptr %4, align 4, !dbg !46
  %24 = sub nsw i32 %23, %22, !dbg !46
  store i32 %24, ptr %4, align 4, !dbg !46
  br label %25, !dbg !47

25:                                               ; preds = %16
  %26 = load i32, ptr %6, align 4, !dbg !48
  %27 = add nsw i32 %26, 1, !dbg !48
  store i32 %27, ptr %6, align 4, !dbg !48
  br label %12, !dbg !49, !llvm.loop !50

28:                                               ; preds = %12
  %29 = load i32, ptr %5, align 4, !dbg !53
  ret i32 %29, !dbg !54
}

declare i32 @next(i32 noundef) #1

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7, !8}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "names.c", directory: ".", checksumkind: CSK_MD5, checksum: "1938786f7efc7fef76ba32e45449a87a")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{i32 7, !"frame-pointer", i32 2}
!9 = distinct !DISubprogram(name: "total", scope: !1, file: !1, line: 5, type: !10, scopeLine: 5, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !13)
!10 = !DISubroutineType(types: !11)
!11 = !{!12, !12}
!12 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!13 = !{}
!14 = !DILocalVariable(name: "n", arg: 1, scope: !9, file: !1, line: 5, type: !12)
!15 = !DILocation(line: 5, column: 15, scope: !9)
!16 = !DILocalVariable(name: "sum", scope: !9, file: !1, line: 6, type: !12)
!17 = !DILocation(line: 6, column: 9, scope: !9)
!18 = !DILocation(line: 6, column: 22, scope: !9)
!19 = !DILocalVariable(name: "x", arg: 1, scope: !20, file: !1, line: 2, type: !12)
!20 = distinct !DISubprogram(name: "square", scope: !1, file: !1, line: 2, type: !10, scopeLine: 2, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !0, retainedNodes: !13)
!21 = !DILocation(line: 2, column: 61, scope: !20, inlinedAt: !22)
!22 = distinct !DILocation(line: 6, column: 15, scope: !9)
!23 = !DILocation(line: 3, column: 12, scope: !20, inlinedAt: !22)
!24 = !DILocation(line: 3, column: 16, scope: !20, inlinedAt: !22)
!25 = !DILocation(line: 3, column: 14, scope: !20, inlinedAt: !22)
!26 = !DILocalVariable(name: "i", scope: !27, file: !1, line: 7, type: !12)
!27 = distinct !DILexicalBlock(scope: !9, file: !1, line: 7, column: 5)
!28 = !DILocation(line: 7, column: 14, scope: !27)
!29 = !DILocation(line: 7, column: 10, scope: !27)
!30 = !DILocation(line: 7, column: 21, scope: !31)
!31 = distinct !DILexicalBlock(scope: !27, file: !1, line: 7, column: 5)
!32 = !DILocation(line: 7, column: 25, scope: !31)
!33 = !DILocation(line: 7, column: 23, scope: !31)
!34 = !DILocation(line: 7, column: 5, scope: !27)
!35 = !DILocalVariable(name: "sum", scope: !36, file: !1, line: 8, type: !12)
!36 = distinct !DILexicalBlock(scope: !31, file: !1, line: 7, column: 33)
!37 = !DILocation(line: 8, column: 13, scope: !36)
!38 = !DILocation(line: 8, column: 24, scope: !36)
!39 = !DILocation(line: 8, column: 19, scope: !36)
!40 = !DILocation(line: 9, column: 21, scope: !36)
!41 = !DILocation(line: 2, column: 61, scope: !20, inlinedAt: !42)
!42 = distinct !DILocation(line: 9, column: 14, scope: !36)
!43 = !DILocation(line: 3, column: 12, scope: !20, inlinedAt: !42)
!44 = !DILocation(line: 3, column: 16, scope: !20, inlinedAt: !42)
!45 = !DILocation(line: 3, column: 14, scope: !20, inlinedAt: !42)
!46 = !DILocation(line: 9, column: 11, scope: !36)
!47 = !DILocation(line: 10, column: 5, scope: !36)
!48 = !DILocation(line: 7, column: 29, scope: !31)
!49 = !DILocation(line: 7, column: 5, scope: !31)
!50 = distinct !{!50, !34, !51, !52}
!51 = !DILocation(line: 10, column: 5, scope: !27)
!52 = !{!"llvm.loop.mustprogress"}
!53 = !DILocation(line: 11, column: 12, scope: !9)
!54 = !DILocation(line: 11, column: 5, scope: !9)

; ModuleID = 'names.c'
source_filename = "names.c"

define dso_local i32 @total(i32 noundef %0) local_unnamed_addr #0 !dbg !8 {
  call void @llvm.dbg.value(metadata i32 %0, metadata !13, metadata !DIExpression()), !dbg !20
  call void @llvm.dbg.value(metadata i32 %0, metadata !21, metadata !DIExpression()), !dbg !24
  call void @llvm.dbg.value(metadata !DIArgList(i32 %0, i32 %0), metadata !14, metadata !DIExpression(DW_OP_LLVM_arg, 0, DW_OP_LLVM_arg, 1, DW_OP_mul, DW_OP_stack_value)), !dbg !20
  call void @llvm.dbg.value(metadata i32 0, metadata !15, metadata !DIExpression()), !dbg !26
  %2 = icmp sgt i32 %0, 0, !dbg !27
  br i1 %2, label %5, label %3, !dbg !28

3:                                                ; preds = %5, %1
  %4 = mul nsw i32 %0, %0, !dbg !29
  call void @llvm.dbg.value(metadata i32 %4, metadata !14, metadata !DIExpression()), !dbg !20
  ret i32 %4, !dbg !30

5:                                                ; preds = %1, %5
  %6 = phi i32 [ %10, %5 ], [ %0, %1 ]
  %7 = phi i32 [ %11, %5 ], [ 0, %1 ]
  call void @llvm.dbg.value(metadata i32 %6, metadata !13, metadata !DIExpression()), !dbg !20
  call void @llvm.dbg.value(metadata i32 %7, metadata !15, metadata !DIExpression()), !dbg !26
  %8 = call i32 @next(i32 noundef %7) #3, !dbg !31
  call void @llvm.dbg.value(metadata i32 %8, metadata !17, metadata !DIExpression()), !dbg !32
  call void @llvm.dbg.value(metadata i32 %8, metadata !21, metadata !DIExpression()), !dbg !33
  %9 = mul nsw i32 %8, %8, !dbg !35
  %10 = sub nsw i32 %6, %9, !dbg !36
  call void @llvm.dbg.value(metadata i32 %10, metadata !13, metadata !DIExpression()), !dbg !20
  %11 = add nuw nsw i32 %7, 1, !dbg !37
  call void @llvm.dbg.value(metadata i32 %11, metadata !15, metadata !DIExpression()), !dbg !26
  %12 = icmp slt i32 %11, %10, !dbg !27
  br i1 %12, label %5, label %3, !dbg !28, !llvm.loop !38
}

declare !dbg !42 i32 @next(i32 noundef) local_unnamed_addr #1

declare void @llvm.dbg.value(metadata, metadata, metadata) #2

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}

!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "names.c", directory: ".", checksumkind: CSK_MD5, checksum: "1938786f7efc7fef76ba32e45449a87a")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 7, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 1}
!8 = distinct !DISubprogram(name: "total", scope: !1, file: !1, line: 5, type: !9, scopeLine: 5, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !12)
!9 = !DISubroutineType(types: !10)
!10 = !{!11, !11}
!11 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!12 = !{!13, !14, !15, !17}
!13 = !DILocalVariable(name: "n", arg: 1, scope: !8, file: !1, line: 5, type: !11)
!14 = !DILocalVariable(name: "sum", scope: !8, file: !1, line: 6, type: !11)
!15 = !DILocalVariable(name: "i", scope: !16, file: !1, line: 7, type: !11)
!16 = distinct !DILexicalBlock(scope: !8, file: !1, line: 7, column: 5)
!17 = !DILocalVariable(name: "sum", scope: !18, file: !1, line: 8, type: !11)
!18 = distinct !DILexicalBlock(scope: !19, file: !1, line: 7, column: 33)
!19 = distinct !DILexicalBlock(scope: !16, file: !1, line: 7, column: 5)
!20 = !DILocation(line: 0, scope: !8)
!21 = !DILocalVariable(name: "x", arg: 1, scope: !22, file: !1, line: 2, type: !11)
!22 = distinct !DISubprogram(name: "square", scope: !1, file: !1, line: 2, type: !9, scopeLine: 2, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !23)
!23 = !{!21}
!24 = !DILocation(line: 0, scope: !22, inlinedAt: !25)
!25 = distinct !DILocation(line: 6, column: 15, scope: !8)
!26 = !DILocation(line: 0, scope: !16)
!27 = !DILocation(line: 7, column: 23, scope: !19)
!28 = !DILocation(line: 7, column: 5, scope: !16)
!29 = !DILocation(line: 3, column: 14, scope: !22, inlinedAt: !25)
!30 = !DILocation(line: 11, column: 5, scope: !8)
!31 = !DILocation(line: 8, column: 19, scope: !18)
!32 = !DILocation(line: 0, scope: !18)
!33 = !DILocation(line: 0, scope: !22, inlinedAt: !34)
!34 = distinct !DILocation(line: 9, column: 14, scope: !18)
!35 = !DILocation(line: 3, column: 14, scope: !22, inlinedAt: !34)
!36 = !DILocation(line: 9, column: 11, scope: !18)
!37 = !DILocation(line: 7, column: 29, scope: !19)
!38 = distinct !{!38, !28, !39, !40, !41}
!39 = !DILocation(line: 10, column: 5, scope: !16)
!40 = !{!"llvm.loop.mustprogress"}
!41 = !{!"llvm.loop.unroll.disable"}
!42 = !DISubprogram(name: "next", scope: !1, file: !1, line: 1, type: !9, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized, retainedNodes: !43)
!43 = !{}

; ModuleID = 'names.98e77c4e7d92839f-cgu.0'
source_filename = "names.98e77c4e7d92839f-cgu.0"

define i32 @mix(i32 %n, i1 zeroext %again) unnamed_addr #0 !dbg !7 {
start:
  %v.dbg.spill = alloca [4 x i8], align 4
  %again.dbg.spill = alloca [1 x i8], align 1
  %n.dbg.spill = alloca [4 x i8], align 4
  %v = alloca [4 x i8], align 4
  store i32 %n, ptr %n.dbg.spill, align 4
    #dbg_declare(ptr %n.dbg.spill, !15, !DIExpression(), !22)
  %0 = zext i1 %again to i8
  store i8 %0, ptr %again.dbg.spill, align 1
    #dbg_declare(ptr %again.dbg.spill, !16, !DIExpression(), !23)
    #dbg_declare(ptr %v, !17, !DIExpression(), !24)
  %1 = xor i32 %n, 1, !dbg !25
  store i32 %1, ptr %v, align 4, !dbg !25
  br i1 %again, label %bb1, label %bb2, !dbg !26

bb2:                                              ; preds = %bb1, %start
  %_5 = load i32, ptr %v, align 4, !dbg !27
  %v1 = or i32 %_5, 2, !dbg !27
  store i32 %v1, ptr %v.dbg.spill, align 4, !dbg !27
    #dbg_declare(ptr %v.dbg.spill, !19, !DIExpression(), !28)
  %_0 = and i32 %v1, %n, !dbg !29
  ret i32 %_0, !dbg !30

bb1:                                              ; preds = %start
  %2 = load i32, ptr %v, align 4, !dbg !31
  %3 = xor i32 %2, %n, !dbg !31
  store i32 %3, ptr %v, align 4, !dbg !31
  br label %bb2, !dbg !32
}

!llvm.module.flags = !{!0, !1, !2, !3}
!llvm.ident = !{!4}
!llvm.dbg.cu = !{!5}

!0 = !{i32 8, !"PIC Level", i32 2}
!1 = !{i32 2, !"RtLibUseGOT", i32 1}
!2 = !{i32 7, !"Dwarf Version", i32 4}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{!"rustc version 1.95.0 (59807616e 2026-04-14)"}
!5 = distinct !DICompileUnit(language: DW_LANG_Rust, file: !6, producer: "clang LLVM (rustc version 1.95.0 (59807616e 2026-04-14))", isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!6 = !DIFile(filename: "names.rs/@/names.98e77c4e7d92839f-cgu.0", directory: ".")
!7 = distinct !DISubprogram(name: "mix", scope: !9, file: !8, line: 2, type: !10, scopeLine: 2, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !5, templateParams: !21, retainedNodes: !14)
!8 = !DIFile(filename: "names.rs", directory: ".", checksumkind: CSK_MD5, checksum: "9188de17368a90a92309c1fd48555fdb")
!9 = !DINamespace(name: "names", scope: null)
!10 = !DISubroutineType(types: !11)
!11 = !{!12, !12, !13}
!12 = !DIBasicType(name: "u32", size: 32, encoding: DW_ATE_unsigned)
!13 = !DIBasicType(name: "bool", size: 8, encoding: DW_ATE_boolean)
!14 = !{!15, !16, !17, !19}
!15 = !DILocalVariable(name: "n", arg: 1, scope: !7, file: !8, line: 2, type: !12)
!16 = !DILocalVariable(name: "again", arg: 2, scope: !7, file: !8, line: 2, type: !13)
!17 = !DILocalVariable(name: "v", scope: !18, file: !8, line: 3, type: !12, align: 32)
!18 = distinct !DILexicalBlock(scope: !7, file: !8, line: 3, column: 5)
!19 = !DILocalVariable(name: "v", scope: !20, file: !8, line: 7, type: !12, align: 32)
!20 = distinct !DILexicalBlock(scope: !18, file: !8, line: 7, column: 5)
!21 = !{}
!22 = !DILocation(line: 2, column: 12, scope: !7)
!23 = !DILocation(line: 2, column: 20, scope: !7)
!24 = !DILocation(line: 3, column: 9, scope: !18)
!25 = !DILocation(line: 3, column: 17, scope: !7)
!26 = !DILocation(line: 4, column: 8, scope: !18)
!27 = !DILocation(line: 7, column: 13, scope: !18)
!28 = !DILocation(line: 7, column: 9, scope: !20)
!29 = !DILocation(line: 8, column: 5, scope: !20)
!30 = !DILocation(line: 9, column: 2, scope: !7)
!31 = !DILocation(line: 5, column: 9, scope: !18)
!32 = !DILocation(line: 4, column: 5, scope: !18)
