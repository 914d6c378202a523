// expressions.ll is made from this file by
//   clang -S -emit-llvm -fno-discard-value-names -fno-ident expressions.c

int input(void);
void expose(int *);

int both_arms(int a, int b, int c) {
    int x;
    if (c > 0) {
        x = a + b;
    } else {
        x = (a + b) * c;
    }
    return x - (a + b);
}

int loop(int a, int b, int n) {
    int sum = a * b;
    for (int i = 0; i < n; i++) {
        sum = sum + a * b;
        if (sum > 100) {
            b = b - 1;
        }
    }
    return a * n;
}

// The store to `a` lies between its load and the addition.
int store_before_use(int a, int b) {
    return a++ + b;
}

// Each left operand is loaded some blocks before its product, and `a` changes on the way.
int store_across_blocks(int a, int b, int c) {
    return a++ * (c > 0 ? input() : 2, b) + b * (c > 1 ? input() : 3, c);
}

int calls(int a, int b) {
    int x = input() + a;
    int escapes = a - b;
    volatile int watched = x;
    expose(&escapes);
    return (escapes + a) * (watched + b);
}

int endless(int a, int b) {
    while (a < b) {
        for (;;) {
            b = a + 1;
        }
    }
    return a + 1;
}

struct point {
    int x, y;
};

void spelling(int a, int b, unsigned u, char letter, double d, float f, int *p, struct point *q) {
    int r;
    double s;
    r = a - (b - 1) * -a;
    r = (a & 1) | ~b << 2;
    r = a / b;
    r = (unsigned)a / (unsigned)b;
    r = u % 3;
    r = !(a == b);
    r = a < b ? 4 : 5;
    r = letter + 1;
    r = p[a];
    r = q->y;
    s = -d * 0.1;
    s = f + 0.1f;
    r--;
}
