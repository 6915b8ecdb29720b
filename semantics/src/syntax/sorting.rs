//! One sort for every type. The standard one is compiled afresh at each use, which adds seconds to a build.

use std::cmp::Ordering;

/// Items with equal keys keep their order.
pub fn sorted_by_key<T: Clone, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Vec<T> {
    let order = positions(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    order.iter().map(|position| items[*position].clone()).collect()
}

pub fn sorted<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    sorted_by_key(items, |item| *item)
}

#[inline(never)]
fn positions(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|a, b| order(*a, *b));
    positions
}
