//! Recursion of any depth.

/// Wraps a recursive call. The stack grows on the heap when it runs low, so depth cannot overflow it.
pub fn deep<R>(call: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, call)
}
