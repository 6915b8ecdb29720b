//! Proves that a deterministic run never ends.
//!
//! If a machine makes a call, and makes the very same call again before it has touched anything
//! that was on its stack the first time, then it will go on doing so. Brent's method finds such a
//! pair while remembering one call at a time.

#[derive(Clone)]
pub struct LoopWatch<Call> {
    /// A call, and the height of the stack beneath it.
    remembered: Option<(Call, usize)>,
    calls: u64,
}

impl<Call> Default for LoopWatch<Call> {
    fn default() -> Self {
        Self { remembered: None, calls: 0 }
    }
}

impl<Call> LoopWatch<Call> {
    /// Tells the watch that the stack has shrunk to `height`.
    #[inline]
    pub fn popped_to(&mut self, height: usize) {
        if self.remembered.as_ref().is_some_and(|(_, beneath)| height < *beneath) {
            self.remembered = None;
        }
    }

    /// Whether the call now being made, above a stack of `height`, is the remembered one again.
    #[inline]
    pub fn repeats(
        &mut self,
        height: usize,
        is: impl FnOnce(&Call) -> bool,
        call: impl FnOnce() -> Call,
    ) -> bool {
        self.popped_to(height);
        if self.remembered.as_ref().is_some_and(|(earlier, _)| is(earlier)) {
            return true;
        }
        self.calls += 1;
        if self.remembered.is_none() || self.calls.is_power_of_two() {
            self.remembered = Some((call(), height));
        }
        false
    }
}
