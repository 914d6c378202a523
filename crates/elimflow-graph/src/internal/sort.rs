//! A sort in little code, for lists that are nearly always short or in order.
//!
//! The standard sort takes about 8 KB for each type of item. Reading a function has seven lists that only
//! rare statements fill, and every user would link all seven.

/// Up to this many items, insertion is quicker than a heap.
const SHORT: usize = 96;

/// Sorts by insertion or by heapsort (Williams, 1964), unless `items` ascend already. O(n log n).
#[inline(never)]
pub fn sort_compactly<T: Ord>(items: &mut [T]) {
    if items.len() <= SHORT {
        for mut place in 1..items.len() {
            while place > 0 && items[place - 1] > items[place] {
                items.swap(place - 1, place);
                place -= 1;
            }
        }
        return;
    }
    if items.is_sorted() {
        return;
    }
    (0..items.len() / 2).rev().for_each(|root| sift_down(items, root));
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sift_down(&mut items[..end], 0);
    }
}

/// Moves the item at `parent` down until neither child is greater.
#[inline(never)]
fn sift_down<T: Ord>(heap: &mut [T], mut parent: usize) {
    while 2 * parent + 1 < heap.len() {
        let left = 2 * parent + 1;
        let child = left + usize::from(heap.get(left + 1).is_some_and(|right| *right > heap[left]));
        if heap[parent] >= heap[child] {
            return;
        }
        heap.swap(parent, child);
        parent = child;
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut rng = elimflow_testkit::rng();
        for len in (0..2 * super::SHORT).chain([1000]) {
            let mut items = Vec::from_iter((0..len).map(|_| rng.u8(..50)));
            let mut expected = items.clone();
            expected.sort_unstable();
            super::sort_compactly(&mut items);
            assert_eq!(items, expected);
        }
    }
}
