/* A small program to analyse. sort.ll was made from it with:
 *
 *     clang-22 -g -S -emit-llvm -fno-discard-value-names -fno-ident -fdebug-compilation-dir=. sort.c
 */

/* Two nested loops. */
void sort(int *items, int count) {
    for (int i = 1; i < count; i++) {
        int item = items[i];
        int j = i;
        while (j > 0 && items[j - 1] > item) {
            items[j] = items[j - 1];
            j--;
        }
        items[j] = item;
    }
}

/* A loop with two ways out. */
int search(const int *items, int count, int wanted) {
    int low = 0, high = count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (items[middle] == wanted)
            return middle;
        if (items[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

/* A loop with two ways in, which makes the flowgraph irreducible. */
int sum(const int *items, int count) {
    int total = 0;
    if (count % 2)
        goto odd;
    while (count > 0) {
        total += items[--count];
    odd:
        total += items[--count];
    }
    return total;
}

int main(void) {
    int items[] = {5, 3, 8, 1, 4};
    sort(items, 5);
    return search(items, 5, 8) == 4 && sum(items, 5) == 21 ? 0 : 1;
}
