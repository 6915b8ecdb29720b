//! Deep recursion in a browser, whose call stack cannot grow.
//!
//! A browser that has WebAssembly's promise integration runs each "promising" call at once on a stack of
//! its own, so every so many levels go through one. Elsewhere the one stack overflows in the end. That,
//! like passing the limit here, is an exception, from which the page recovers.

use std::cell::Cell;

use wasm_bindgen::prelude::*;

const LEVELS_ON_A_STACK: u32 = 256;
const MOST_LEVELS: u32 = 200_000;

thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
scoped_tls_hkt::scoped_thread_local!(static mut WAITING: for<'a> &'a mut (dyn FnMut() + 'a));

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    /// Calls [`run_waiting`], on a fresh stack if it can.
    #[wasm_bindgen(js_name = onFreshStack)]
    fn on_fresh_stack();
}

/// Wraps a recursive call.
pub fn deep<R>(call: impl FnOnce() -> R) -> R {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    let result = if depth.is_multiple_of(LEVELS_ON_A_STACK) { moved(depth, call) } else { call() };
    DEPTH.set(depth - 1);
    result
}

#[wasm_bindgen]
pub fn run_waiting() {
    WAITING.with(|call| call());
}

#[cold]
#[inline(never)]
fn moved<R>(depth: u32, call: impl FnOnce() -> R) -> R {
    let (mut call, mut result) = (Some(call), None);
    if depth < MOST_LEVELS {
        WAITING.set(&mut || result = call.take().map(|call| call()), on_fresh_stack);
    }
    result.unwrap_or_else(|| wasm_bindgen::throw_str("too deep"))
}
