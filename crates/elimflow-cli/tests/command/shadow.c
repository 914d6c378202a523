/* shadow.ll was made with: clang-22 -g -S -emit-llvm -fno-ident -fdebug-compilation-dir=. shadow.c */
int shadow(int n) {
    int s = n;
    if (n) {
        int s = n + 1;
        if (s > 2)
            n = s;
    }
    return s + n;
}
